//! Slips in a clause's use of the metalanguage, which the notation takes for plain terms.

use crate::language::{Call, Callee, Clause, Language, List, Pattern, Premise, Shape, stem};
use crate::primitive::Primitive;
use crate::syntax::Fault;

pub fn slips(language: &Language, clause: &Clause) -> Vec<Fault> {
    let premises = clause.premises.iter().filter_map(|premise| term_meant_as_call(language, premise));
    let parts = clause.rights().into_iter().flat_map(Pattern::parts);
    premises.chain(parts.filter_map(|part| name_meant_as_metavariable(clause, part))).collect()
}

fn term_meant_as_call(language: &Language, premise: &Premise) -> Option<Fault> {
    let (Premise::When(term) | Premise::Where { term, .. }) = premise;
    let list = term.as_list()?;
    let fault = match premise {
        Premise::When(_) => {
            Fault::warning("this condition always holds").at(term.span, "this is a list, so never `#f`")
        }
        Premise::Where { pattern, .. } if language.may_become(term, pattern) => return None,
        Premise::Where { pattern, .. } => {
            Fault::warning("this `where` never matches").at(term.span, format!("this is a list, unlike `{pattern}`"))
        }
    };
    Some(match callable_head(language, list) {
        Some(name) => fault.note(format!("braces make a call, as in `{{{name} …}}`")),
        None => fault,
    })
}

fn callable_head(language: &Language, list: &List) -> Option<&'static str> {
    let name = list.head_name()?;
    let is_a_function = language.functions.iter().any(|function| function.name == name);
    (is_a_function || Primitive::named(name.text()).is_some()).then(|| name.text())
}

/// Elsewhere such a name may well be a template's own variable.
fn name_meant_as_metavariable(clause: &Clause, part: &Pattern) -> Option<Fault> {
    let Shape::Call(Call { callee: Callee::Primitive(_), arguments, .. }) = &part.shape else { return None };
    arguments.iter().find_map(|argument| {
        // `{literal x}` says that the name is meant, and has only its span to show for it.
        let name =
            argument.as_name().filter(|name| name.text().len() as u32 == argument.span.end - argument.span.start)?;
        let bound =
            clause.variables.iter().find(|one| stem(one.name.text()) == stem(name.text()) && one.name != name)?;
        let fault = Fault::warning(format!("`{name}` is spelled like a metavariable, but nothing binds it"));
        Some(fault.at(argument.span, "so it is passed as a mere name").note(format!("did you mean `{}`?", bound.name)))
    })
}
