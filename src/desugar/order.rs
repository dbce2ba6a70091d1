//! What the tag engines ask of a language's sugars.

use crate::language::{Clause, Language, Pattern};
use crate::syntax::Diagnostic;
use crate::term::{Span, Symbol};

pub(super) fn outside_in_error(sugar: Symbol, span: Span, reason: &str) -> Diagnostic {
    Diagnostic::invalid(format!("`{sugar}` needs outside-in expansion, so the inside-out engine cannot run it"))
        .at(span, reason)
        .note("the lazy and the tagged engines can")
}

/// The first sugar that looks at syntax which would have been expanded already, were the innermost sugars to go first.
pub fn needs_outside_in(language: &Language) -> Option<Diagnostic> {
    let is_a_sugar = |part: &&Pattern| {
        part.as_name().and_then(|name| language.sugar_named.get(&name)).is_some_and(|&at| !language.sugars[at].helper)
    };
    let takes_any_syntax =
        |clause: &&Clause| language.has_definitions() && clause.left.vars().any(|var| var.class == Language::ANY);
    language.sugars.iter().find_map(|sugar| {
        let mut inner = sugar.clauses.iter().flat_map(|clause| clause.left.children().skip(1)).flat_map(Pattern::parts);
        match (inner.find(is_a_sugar), sugar.clauses.iter().find(takes_any_syntax)) {
            (Some(name), _) => {
                Some(outside_in_error(sugar.name, name.span, "this matches another sugar, as it was written"))
            }
            (_, Some(clause)) => Some(outside_in_error(
                sugar.name,
                clause.left.span,
                "this takes syntax that is not yet known to be a term",
            )),
            _ => None,
        }
    })
}

/// Where a language is outside what tag-based resugaring was published for. The engines check at each step instead.
pub fn check_for_tags(language: &Language) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    for sugar in &language.sugars {
        for (index, clause) in sugar.clauses.iter().enumerate() {
            let uses = |variable: usize| clause.right[0].vars().filter(|var| var.index == variable).count();
            let mut copied =
                clause.variables.iter().enumerate().filter(|&(at, variable)| variable.is_term && uses(at) > 1);
            diagnostics.extend(copied.next().map(|(_, variable)| {
                Diagnostic::warning(format!("`{}` copies `{}`", sugar.name, variable.name))
                    .at(variable.span, "a step resugars only while all the copies are equal")
            }));
            let rival = sugar.clauses[..index].iter().find(|earlier| language.overlaps(&earlier.left, &clause.left));
            diagnostics.extend(rival.map(|earlier| {
                Diagnostic::warning(format!("the clauses of `{}` are not disjoint", sugar.name))
                    .at(clause.left.span, "a step resugars only if it would expand by this clause again")
                    .at(earlier.left.span, "and not by this")
            }));
        }
    }
    diagnostics
}
