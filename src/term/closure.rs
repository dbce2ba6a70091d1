use std::cell::Cell;
use std::rc::{Rc, Weak};

use super::{ClassId, Env, Scope, Span, StoreCell, Symbol, Term};

/// Syntax in a static scope.
#[derive(Clone)]
pub struct Code {
    pub syntax: Term,
    pub scope: Scope,
    pub span: Span,
    /// How many frames of the scope the source's own binders made. The deeper frames belong to expansions,
    /// and are dropped once nothing mentions them.
    pub anchor: u32,
}

impl Code {
    /// A top-level form.
    pub fn top(syntax: Term, span: Span) -> Rc<Code> {
        Code::in_scope(syntax, span, Scope::default())
    }

    pub fn in_scope(syntax: Term, span: Span, scope: Scope) -> Rc<Code> {
        Rc::new(Code { syntax, anchor: scope.depth(), scope, span })
    }
}

/// Code with an environment: an explicit substitution, which only readback carries out.
pub struct Closure {
    pub code: Rc<Code>,
    pub env: Env,
    /// Set once the closure is known to be a value.
    pub value_class: Option<ClassId>,
    /// The variable that first held it, whose name it prints as.
    pub(super) home: Cell<Option<Weak<StoreCell>>>,
}

impl Closure {
    #[inline]
    pub fn new(code: Rc<Code>, env: Env, value_class: Option<ClassId>) -> Closure {
        Closure { code, env, value_class, home: Cell::new(None) }
    }

    pub fn name_after(&self, cell: &Rc<StoreCell>) {
        self.home.set(self.home.take().or_else(|| Some(Rc::downgrade(cell))));
    }

    /// The variable whose definition gave it its name, whatever that holds now.
    pub fn first_home(&self) -> Option<Weak<StoreCell>> {
        let home = self.home.take();
        self.home.set(home.clone());
        home
    }

    /// The variable that first held it, if that still does.
    pub fn home(&self) -> Option<Rc<StoreCell>> {
        let holds_it = |cell: &Rc<StoreCell>| matches!(cell.get(), Term::Closure(held) if std::ptr::eq(&*held, self));
        self.first_home()?.upgrade().filter(holds_it)
    }

    /// Its variables that are not top-level, innermost first, with what they hold.
    pub fn captured(&self) -> impl Iterator<Item = (Symbol, Term)> {
        let frames = self.code.scope.frames().zip(self.env.frames());
        let bound = frames.flat_map(|(names, frame)| names.iter().zip(frame.terms.iter()));
        let content = |term: &Term| if let Term::Cell(cell) = term { cell.get() } else { term.clone() };
        bound.filter(|(name, _)| !name.symbol().is_slot()).map(move |(name, term)| (name.symbol(), content(term)))
    }

    /// The name that a definition has given it.
    pub fn name(&self) -> Option<Symbol> {
        self.home().map(|cell| cell.name.symbol())
    }
}

impl Term {
    pub fn closure(code: Rc<Code>, env: Env) -> Term {
        Term::Closure(Rc::new(Closure::new(code, env, None)))
    }
}
