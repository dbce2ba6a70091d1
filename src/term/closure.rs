use std::rc::Rc;

use super::{ClassId, Env, Scope, Span, Term};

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
        Rc::new(Code { syntax, scope: Scope::default(), span, anchor: 0 })
    }
}

/// Code with its identifiers bound: a substitution that has not been carried out, and never will be.
pub struct Closure {
    pub code: Rc<Code>,
    pub env: Env,
    /// Set once the closure is known to be a value.
    pub value_class: Option<ClassId>,
}

impl Closure {
    /// The name that a definition has given it.
    pub fn name(&self) -> Option<super::Symbol> {
        None
    }
}

impl Term {
    pub fn closure(code: Rc<Code>, env: Env) -> Term {
        Term::Closure(Rc::new(Closure { code, env, value_class: None }))
    }
}
