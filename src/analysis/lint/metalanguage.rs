//! Mistakes in a clause's use of the metalanguage, which the notation takes for plain terms.

use crate::language::primitive::Primitive;
use crate::language::{Call, Callee, Clause, Language, Premise, stem};
use crate::syntax::Diagnostic;
use crate::syntax::declaration::Declaration;
use crate::syntax::declaration::WrittenPremise::{When, Where};
use crate::term::{Span, Symbol, Term};

pub fn check(language: &Language) -> Vec<Diagnostic> {
    let (meant, mut diagnostics) = (explicit_literals(language), Vec::new());
    for clause in language.clauses() {
        diagnostics.extend(clause.premises.iter().filter_map(|premise| term_meant_as_call(language, premise)));
        diagnostics.extend(clause.calls().filter_map(|(call, _)| name_meant_as_metavariable(clause, call, &meant)));
    }
    diagnostics
}

/// Where the templates say `{literal x}`, which loading reduces to the bare name.
fn explicit_literals(language: &Language) -> Vec<Span> {
    let declarations = language.units.iter().flat_map(|unit| unit.declarations.iter());
    let clauses = declarations.filter_map(|(declaration, _)| match declaration {
        Declaration::Rule { clause, .. } | Declaration::Sugar { clause, .. } | Declaration::Function(clause) => {
            Some(clause)
        }
        _ => None,
    });
    let templates = clauses.flat_map(|clause| {
        let premises = clause.premises.iter().map(|(When(term) | Where(_, term))| term);
        premises.chain(clause.right.iter().map(|result| &result.template))
    });
    let cells = templates.flat_map(|(template, _)| template.subterms()).flat_map(Term::cells);
    let head = |term: &Term| [0, 1].map(|index| term.at(&[index]).and_then(Term::as_symbol));
    cells
        .filter(|cell| head(&cell.head) == [Symbol::CALL, Symbol::new("literal")].map(Some))
        .map(|cell| cell.span)
        .collect()
}

fn term_meant_as_call(language: &Language, premise: &Premise) -> Option<Diagnostic> {
    let term = premise.term();
    let list = term.as_list()?;
    let error = match premise {
        Premise::When(_) => {
            Diagnostic::warning("this condition always holds").at(term.span, "this is a list, so never `#f`")
        }
        Premise::Where { pattern, .. } if language.may_become(term, pattern) => return None,
        Premise::Where { pattern, .. } => Diagnostic::warning("this `where` never matches")
            .at(term.span, format!("this is a list, unlike `{pattern}`")),
    };
    let is_callable = |&name: &Symbol| {
        language.functions.iter().any(|function| function.name == name) || Primitive::named(name.text()).is_some()
    };
    let advice = list.head_name().filter(is_callable).map(|name| format!("braces make a call, as in `{{{name} …}}`"));
    Some(advice.into_iter().fold(error, Diagnostic::note))
}

/// Only a primitive's arguments are checked. Elsewhere such a name may be a template's own variable.
fn name_meant_as_metavariable(clause: &Clause, call: &Call, meant: &[Span]) -> Option<Diagnostic> {
    call.arguments.iter().filter(|_| matches!(call.callee, Callee::Primitive(_))).find_map(|argument| {
        let name = argument.as_name().filter(|_| !meant.contains(&argument.span))?;
        let bound =
            clause.variables.iter().find(|one| stem(one.name.text()) == stem(name.text()) && one.name != name)?;
        let error = Diagnostic::warning(format!("`{name}` is spelled like a metavariable, but nothing binds it"));
        Some(error.at(argument.span, "so it is passed as a mere name").note(format!("did you mean `{}`?", bound.name)))
    })
}
