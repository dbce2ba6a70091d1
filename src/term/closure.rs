use std::cell::Cell;
use std::rc::{Rc, Weak};

use super::{ClassId, Env, Scope, Span, StoreCell, Symbol, Term};

/// Syntax in a static scope.
#[derive(Clone)]
pub struct Code {
    pub syntax: Term,
    pub scope: Scope,
    pub span: Span,
    /// The depth of the scope where the source was last left for generated syntax. The frames above
    /// it belong to expansions, and are dropped once nothing mentions them.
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

/// Code with its identifiers bound: a substitution that has not been carried out, and never will be.
pub struct Closure {
    pub code: Rc<Code>,
    pub env: Env,
    /// Set once the closure is known to be a value.
    pub value_class: Option<ClassId>,
    /// The variable that it is known by.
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

    pub(super) fn first_home(&self) -> Option<Weak<StoreCell>> {
        let home = self.home.take();
        self.home.set(home.clone());
        home
    }

    /// The variable that it is known by, for as long as that holds it.
    pub fn home(&self) -> Option<Rc<StoreCell>> {
        let holds_it = |cell: &Rc<StoreCell>| matches!(cell.get(), Term::Closure(held) if std::ptr::eq(&*held, self));
        self.first_home()?.upgrade().filter(holds_it)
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
