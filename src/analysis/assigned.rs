//! Which variables a program assigns, so that they can be printed by name from the start.
//!
//! Only the printer asks. A variable that is missed here prints by name once it has been assigned.

use super::Shapes;
use crate::primitive::Primitive;
use crate::rewrite::{Assigned, Setup};
use crate::term::{Env, Ident, Meaning, Scope, Term, Terms};

/// Searches the top-level forms that have been declared since the last call.
pub fn find_assignments(setup: &Setup) {
    let forms = setup.world.unsearched.take().into_iter();
    // Each local variable is bound to where its binder starts.
    let mut pending: Vec<_> =
        forms.map(|code| (code.syntax.clone(), code.span, code.scope.clone(), Env::default())).collect();
    let mut shapes = Shapes::default();
    let flag = |name: Ident, scope: &Scope, env: &Env| {
        if let Meaning::Local(address) = setup.meaning(scope, name)
            && let Term::Int(start) = env.get(address)
        {
            setup.world.assigned.borrow_mut().insert(Assigned::Bound(*start as u32));
        }
    };
    while let Some((form, span, scope, env)) = pending.pop().filter(|_| setup.limits.signal.poll().is_ok()) {
        if let Some(name) = changed_by(setup, &form, &scope) {
            flag(name, &scope, &env);
        }
        let roles = shapes.roles(setup, &form, span, &scope);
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
            link.names_in_templates(setup).for_each(|name| flag(name, inside, &inner));
            envs.push(inner);
        }
        for (part, &chain) in roles.parts.iter().flat_map(|part| part.chains.iter().map(move |chain| (part, chain))) {
            let (scope, env) = chain.map_or((&scope, &env), |link| (&scopes[link], &envs[link]));
            match part.term {
                Term::Name(name) if part.is_assigned => {
                    flag(name, scope, env);
                    setup.world.assigned.borrow_mut().extend(definition_of(setup, name, scope, env));
                }
                Term::Pair(_) => pending.push((part.term.clone(), part.span, scope.clone(), env.clone())),
                _ => {}
            }
        }
    }
}

fn definition_of(setup: &Setup, name: Ident, scope: &Scope, env: &Env) -> Option<Assigned> {
    match setup.meaning(scope, name) {
        Meaning::Global(cell) => Some(Assigned::Global(cell.name.symbol())),
        Meaning::Local(address) if matches!(env.get(address), Term::Nil) => Some(Assigned::Defined(name.symbol())),
        _ => None,
    }
}

/// The variable whose datum a call changes in place.
fn changed_by(setup: &Setup, form: &Term, scope: &Scope) -> Option<Ident> {
    let (Term::Name(operator), Term::Name(operand)) = (form.at(&[0])?, form.at(&[1])?) else { return None };
    let Meaning::Global(cell) = setup.meaning(scope, *operator) else { return None };
    let Term::Primitive(name) = cell.get() else { return None };
    Primitive::named(name.symbol().text())?.change.map(|_| *operand)
}
