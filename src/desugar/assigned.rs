//! Which variables a program assigns, so that they can be printed by name from the start.
//!
//! Only the printer asks. A variable that is missed here prints by name once it has been assigned.

use super::Shapes;
use crate::rewrite::{Assigned, GlobalContext};
use crate::term::{Env, Ident, Meaning, Scope, Term, Terms};

/// Searches the top-level forms that have been declared since the last call.
#[inline]
pub fn find_assignments(cx: &GlobalContext) {
    if !cx.world.unsearched.borrow().is_empty() {
        search_new_forms(cx);
    }
}

fn search_new_forms(cx: &GlobalContext) {
    let forms = cx.world.unsearched.take().into_iter();
    // Each local variable is bound to where its binder starts.
    let mut pending: Vec<_> =
        forms.map(|code| (code.syntax.clone(), code.span, code.scope.clone(), Env::default())).collect();
    let mut shapes = Shapes::default();
    let flag = |name: Ident, scope: &Scope, env: &Env| {
        if let Meaning::Local(address) = cx.meaning(scope, name)
            && let Term::Int(start) = env.get(address)
        {
            cx.world.assigned.borrow_mut().insert(Assigned::Bound(*start as u32));
        }
    };
    while let Some((form, span, scope, env)) = pending.pop().filter(|_| cx.limits.signal.poll().is_ok()) {
        let roles = shapes.roles(cx, &form, span, &scope);
        let (scopes, mut envs) = (roles.scopes(&scope), Vec::<Env>::new());
        for (link, inside) in roles.links.iter().zip(&scopes) {
            let outer = link.outer.map_or(&env, |outer| &envs[outer]).clone();
            let binder =
                link.position.as_ref().and_then(|at| roles.parts.binary_search_by(|part| part.position.cmp(at)).ok());
            let inner = match (&link.defined, &link.binder) {
                (Some(defined), _) => outer.extend(Terms::Many(vec![Term::Nil; defined.names.len()].into())),
                (_, Term::Name(_)) => outer.extend(Terms::One([
                    binder.map_or(Term::Nil, |part| Term::Int(roles.parts[part].span.start.into()))
                ])),
                _ => outer,
            };
            // Nothing is substituted into a local sugar's templates, so what they mention keeps its name.
            link.names_in_templates(cx).for_each(|name| flag(name, inside, &inner));
            envs.push(inner);
        }
        for (part, &chain) in roles.parts.iter().flat_map(|part| part.chains.iter().map(move |chain| (part, chain))) {
            let (scope, env) = chain.map_or((&scope, &env), |link| (&scopes[link], &envs[link]));
            match part.term {
                Term::Name(name) if part.is_assigned => {
                    flag(name, scope, env);
                    cx.world.assigned.borrow_mut().extend(definition_of(cx, name, scope, env));
                }
                Term::Pair(_) => pending.push((part.term.clone(), part.span, scope.clone(), env.clone())),
                _ => {}
            }
        }
    }
}

fn definition_of(cx: &GlobalContext, name: Ident, scope: &Scope, env: &Env) -> Option<Assigned> {
    match cx.meaning(scope, name) {
        Meaning::Global(cell) => Some(Assigned::Global(cell.name.symbol())),
        Meaning::Local(address) if matches!(env.get(address), Term::Nil) => Some(Assigned::Defined(name.symbol())),
        _ => None,
    }
}
