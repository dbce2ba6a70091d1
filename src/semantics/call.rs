//! What a step calls. A call is a form that steps while its head is a procedure or a sugar, unless the language says
//! otherwise.

use std::rc::Rc;

use crate::language::{Home, Phrase};
use crate::rewrite::GlobalContext;
use crate::term::{CellKind, Closure, Code, Env, Meaning, Scope, Span, Symbol, Term, deeper};

pub struct Application {
    pub callee: Operator,
    /// The name that heads the form, unless it is a parameter of a template's or a library's.
    written: Option<Symbol>,
    reference: CalleeReference,
    is_in_users_code: bool,
}

/// How the head of a form leads to its callee.
#[derive(PartialEq)]
enum CalleeReference {
    /// It is a name that is defined as the callee.
    Direct,
    /// It is the procedure's own text.
    Inline,
    /// It is a parameter or an operand, which holds the callee for now.
    Indirect,
}

pub enum Operator {
    /// A sugar, or a keyword of the core.
    Syntax {
        name: Symbol,
        is_users: bool,
    },
    Primitive(Symbol),
    Procedure(Rc<Closure>),
    /// What the language's `callee` phrase has found.
    Spelled {
        name: Option<Symbol>,
        is_users: bool,
    },
}

impl Application {
    /// `operands` are the form's evaluated parts.
    pub fn of(
        cx: &GlobalContext,
        Code { syntax, scope, .. }: &Code,
        env: &Env,
        operands: &[Term],
    ) -> Option<Application> {
        let is_in_users_code = cx.maker(syntax.origin()).is_none();
        if let Some((callee, written)) = spelled_callee(cx, (syntax, scope), env, operands) {
            return Some(Application { callee, written, reference: CalleeReference::Direct, is_in_users_code });
        }
        let head = syntax.as_pair().map_or(syntax, |form| &form.head);
        let written = if let Term::Name(name) = head { Some(name.symbol()) } else { None };
        let of_syntax = |name, is_users| {
            let callee = Operator::Syntax { name, is_users };
            Some(Application { callee, written, reference: CalleeReference::Direct, is_in_users_code })
        };
        let held = match head {
            Term::Name(name) | Term::Slot(name) => match cx.meaning(scope, *name) {
                Meaning::Local(address) => env.get(address).clone(),
                Meaning::Global(cell) => Term::Cell(cell),
                Meaning::Free(name) => return of_syntax(name, false),
                Meaning::Sugar(sugar) => {
                    let sugar = cx.sugar(sugar);
                    let top = if let Home::Top(top) = sugar.home { top } else { scope.top() };
                    return of_syntax(sugar.name, !top.is_library);
                }
            },
            Term::Operand(index) => operands.get(*index)?.clone(),
            Term::Pair(_) => {
                Term::closure(Code::in_scope(head.clone(), Default::default(), scope.clone()), env.clone())
            }
            other => other.clone(),
        };
        syntax.as_pair()?;
        let cell = if let Term::Cell(cell) = &held { Some(cell) } else { None };
        let is_direct = cell.is_some_and(|cell| matches!(cell.kind.get(), CellKind::Global | CellKind::Defined));
        let written = written.or(cell.map(|cell| cell.name.symbol())).filter(|_| is_direct || is_in_users_code);
        let callee = match cell.map_or(held.clone(), |cell| cell.get()) {
            Term::Closure(closure) => Operator::Procedure(closure),
            Term::Primitive(name) => Operator::Primitive(name.symbol()),
            _ => return None,
        };
        let reference = match head {
            _ if is_direct => CalleeReference::Direct,
            Term::Pair(_) => CalleeReference::Inline,
            _ => CalleeReference::Indirect,
        };
        Some(Application { callee, written, reference, is_in_users_code })
    }

    pub fn own_name(&self) -> Option<Symbol> {
        match &self.callee {
            Operator::Syntax { name, .. } | Operator::Primitive(name) => Some(*name),
            Operator::Procedure(closure) => closure.name(),
            Operator::Spelled { name, .. } => *name,
        }
    }

    /// The name that a reader knows the procedure or primitive by. Where a language has no definitions, no procedure
    /// has one.
    pub fn label(&self, cx: &GlobalContext) -> Option<Symbol> {
        let name = self.written.filter(|_| self.reference == CalleeReference::Direct).or_else(|| self.own_name());
        match &self.callee {
            Operator::Syntax { .. } => None,
            Operator::Procedure(closure) if name.is_none() && cx.language.has_definitions() => {
                let keyword = closure.code.syntax.as_pair().and_then(|form| form.head.as_symbol());
                self.written.filter(|_| closure.code.scope.top().is_library).or(keyword)
            }
            Operator::Primitive(_) | Operator::Procedure(_) | Operator::Spelled { .. } => name,
        }
    }

    /// Whether the form starts with this name, or with a procedure that is known by it, whoever wrote it.
    pub fn is_headed_by(&self, name: Symbol) -> bool {
        self.written == Some(name) || self.own_name() == Some(name)
    }

    /// Whether the user defined the callee, or has opened it.
    fn has_users_callee(&self, cx: &GlobalContext) -> bool {
        match &self.callee {
            _ if self.own_name().is_some_and(|name| cx.opened.contains(&name)) => true,
            Operator::Syntax { is_users, .. } | Operator::Spelled { is_users, .. } => *is_users,
            Operator::Primitive(_) => false,
            Operator::Procedure(closure) if closure.code.scope.top().is_library => false,
            Operator::Procedure(closure) => match closure.home() {
                Some(home) => home.name.mark() == 0,
                None => cx.maker(closure.code.syntax.origin()).is_none(),
            },
        }
    }

    /// Whether the user also wrote what the callee does, as is not so for the constructor that a structure's
    /// definition makes.
    pub fn has_users_body(&self, cx: &GlobalContext) -> bool {
        let Operator::Procedure(closure) = &self.callee else { return self.has_users_callee(cx) };
        let syntax = &closure.code.syntax;
        let is_the_languages = |maker| cx.language.sugars.iter().any(|sugar| sugar.name == maker);
        let body = syntax.cells().last().map(|cell| &cell.head);
        self.has_users_callee(cx)
            && (!cx.maker(syntax.origin()).is_some_and(is_the_languages) || body.is_some_and(holds_written_form))
    }

    /// The names by which the user may select this call. What libraries and templates call among themselves has none.
    pub fn names(&self, cx: &GlobalContext) -> impl Iterator<Item = Symbol> + use<> {
        let (own, is_known) = (self.own_name(), self.is_in_users_code || self.has_users_callee(cx));
        let written = self.written.filter(|_| self.reference == CalleeReference::Direct || own.is_none());
        own.into_iter().chain(written).filter(move |_| is_known)
    }

    /// Whether the same form may call a procedure of another name when it is next reached.
    pub fn may_vary(&self) -> bool {
        // A procedure with no variables of its own is the only one that has its code.
        let is_unique = matches!(&self.callee, Operator::Procedure(closure) if closure.env.top().is_none());
        matches!(self.callee, Operator::Spelled { .. }) || (self.reference == CalleeReference::Indirect && !is_unique)
    }
}

/// In a language whose calls do not all start with their procedure: the callee, and another name for it.
fn spelled_callee(
    cx: &GlobalContext,
    (syntax, scope): (&Term, &Scope),
    env: &Env,
    operands: &[Term],
) -> Option<(Operator, Option<Symbol>)> {
    cx.language.spellings.function(Phrase::Callee).and(syntax.as_pair())?;
    let evaluated = &mut |atom: &Term| match atom {
        Term::Operand(index) => operands.get(*index).cloned().unwrap_or_default(),
        _ => atom.clone(),
    };
    let syntax = if syntax.is_provisional() { syntax.map_atoms(evaluated) } else { syntax.clone() };
    let found =
        cx.respell(Phrase::Callee, &[Term::closure(Code::in_scope(syntax, Span::NONE, scope.clone()), env.clone())])?;
    let name =
        |index| if let Term::Str(text) = found.at(&[index])? { Some(Symbol::new(&text.to_string())) } else { None };
    Some((Operator::Spelled { name: name(1), is_users: matches!(found.at(&[0]), Some(Term::True)) }, name(2)))
}

fn holds_written_form(syntax: &Term) -> bool {
    syntax.as_pair().is_some()
        && (!syntax.is_generated() || syntax.cells().any(|cell| deeper(|| holds_written_form(&cell.head))))
}
