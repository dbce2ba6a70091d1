//! What is doubtful about a sugar's scope. Evaluation never depends on it, so none of this is an error.

use super::probe::Probe;
use super::rule::{Binder, ScopeClaim, ScopeExtent, ScopeFacts, ScopeRule, VariableIndex};
use crate::desugar::FreeName;
use crate::language::{Builtin, Clause, Home, Language, Pattern, Shape, Sugar};
use crate::rewrite::{GlobalContext, unroll};
use crate::syntax::Diagnostic;
use crate::term::{Span, Symbol};

/// The names that a template refers to, and that nothing binds in any of the uses that were tried.
pub fn unbound_references(cx: &GlobalContext, sugar: &Sugar, clause: &Clause, probes: &[Probe]) -> Vec<Diagnostic> {
    let mut complete = probes.iter().filter(|probe| probe.is_complete());
    let Some(first) = complete.next() else { return Vec::new() };
    // A name that the left side has too was meant as a metavariable, and there is a warning for that.
    let mut covered: Vec<Symbol> = clause.left.parts().into_iter().filter_map(Pattern::as_name).collect();
    let mut diagnostics = Vec::new();
    for free in &first.findings.free_names {
        let name = free.name.symbol();
        let is_free_in = |probe: &Probe| probe.findings.free_names.iter().any(|other| other.name.symbol() == name);
        if covered.contains(&name) || !complete.clone().all(is_free_in) {
            continue;
        }
        covered.push(name);
        let metavariables = clause.variables.iter().map(|variable| variable.name.text());
        let error = Diagnostic::warning(format!("`{name}` is not bound in this template of `{}`", sugar.name))
            .at(place_of(free, &clause.right[0], first.length), "an unbound reference")
            .suggest(name.text(), metavariables.chain(cx.visible_names(&free.scope, free.name.mark())));
        diagnostics.push(if error.notes.is_empty() && sugar.home == Home::Language {
            error.note(format!("a template sees none of the user's variables, unless it says {{capture {name}}}"))
        } else {
            error
        });
    }
    for &name in &first.findings.lost_captures {
        if !covered.contains(&name) && complete.clone().all(|probe| probe.findings.lost_captures.contains(&name)) {
            covered.push(name);
            diagnostics.push(lost_capture(sugar, clause, name));
        }
    }
    diagnostics
}

fn lost_capture(sugar: &Sugar, clause: &Clause, name: Symbol) -> Diagnostic {
    Diagnostic::warning(format!("nothing can bind the `{name}` that is captured in this template of `{}`", sugar.name))
        .at(clause.right[0].span, format!("a sugar that is used here says {{capture {name}}}"))
        .note(format!("it gets this template's `{name}`, and never the user's"))
        .note("to pass the user's on, capture the name of that sugar too")
}

fn place_of(free: &FreeName, template: &Pattern, length: usize) -> Span {
    let is_named = |part: &&Pattern| part.as_name() == Some(free.name.symbol());
    let unrolled = unroll(template, length, &mut Vec::new());
    let exact = unrolled.at(&free.position.path).filter(is_named);
    exact.or_else(|| template.parts().into_iter().rfind(is_named)).unwrap_or(template).span
}

/// Binders that a template leaves out, though it keeps terms that could refer to them.
pub fn dropped_binders(language: &Language, sugar: &Sugar, rules: &[ScopeRule]) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    for (clause, facts) in with_facts(rules) {
        for var in clause.left.vars().filter(|var| !is_used(clause, var.index)) {
            let mut namesakes = with_facts(rules).filter_map(|(other, facts)| {
                let namesake = other.left.vars().find(|one| one.name == var.name && is_used(other, one.index))?;
                Some((other, facts, Binder::Whole(namesake.index)))
            });
            let keeps = |name| facts.terms.iter().any(|&term| clause.variables[term].name == name);
            // Clauses that do use it show what its scope is. With none, there is only its class to go by.
            let is_binder = if namesakes.clone().next().is_some() {
                namesakes.any(|(other, facts, binder)| {
                    facts.claims.iter().any(|claim| claim.binder == binder && keeps(other.variables[claim.term].name))
                })
            } else {
                language.is_builtin(var.class, &[Builtin::Variable])
                    && facts.terms.iter().any(|&term| clause.variables[term].is_term)
            };
            diagnostics.extend(is_binder.then(|| {
                Diagnostic::warning(format!("`{}` drops the binder `{}`", sugar.name, var.name))
                    .at(clause.variables[var.index].span, "dropped: the template never mentions this")
                    .note("a reference to it in the other arguments would be unbound, or mean an outer variable")
            }));
        }
    }
    diagnostics
}

fn with_facts<'r>(rules: &'r [ScopeRule]) -> impl Iterator<Item = (&'r Clause, &'r ScopeFacts)> + Clone {
    rules.iter().filter_map(|rule| Some((rule.clause, rule.facts.as_ref()?)))
}

fn is_used(clause: &Clause, variable: VariableIndex) -> bool {
    clause.equal.iter().any(|&(a, b)| a == variable || b == variable)
        || clause.rights().into_iter().flat_map(Pattern::vars).any(|var| var.index == variable)
}

/// Uses of one shape, each of which binds where the other does not.
pub fn inconsistency(sugar: &Sugar, rules: &[ScopeRule]) -> Option<Diagnostic> {
    let labels = between_clauses(rules).or_else(|| with_facts(rules).find_map(within_clause))?;
    let error = Diagnostic::warning(format!("`{}` has no consistent scope", sugar.name));
    let error = labels.into_iter().fold(error, |error, (span, label)| error.at(span, label));
    Some(error.note("the shape of a use does not tell what is bound where"))
}

/// A helper or a metafunction may make the choice that two clauses would.
fn within_clause((clause, facts): (&Clause, &ScopeFacts)) -> Option<Vec<(Span, String)>> {
    let irregular = facts.claims.iter().filter_map(|claim| match *claim {
        ScopeClaim { binder: Binder::Whole(binder), term, extent: ScopeExtent::Irregular } if binder != term => {
            Some((binder, term))
        }
        _ => None,
    });
    let (a, b) = irregular.clone().find(|&(a, b)| irregular.clone().any(|other| other == (b, a)))?;
    let [a, b] = [a, b].map(|variable| clause.variables[variable].name);
    Some(vec![(clause.left.span, format!("this binds `{a}` in `{b}` in some uses, and `{b}` in `{a}` in others"))])
}

fn between_clauses(rules: &[ScopeRule]) -> Option<Vec<(Span, String)>> {
    let mut pairs = with_facts(rules)
        .enumerate()
        .flat_map(|(index, later)| with_facts(rules).take(index).map(move |earlier| (earlier, later)));
    pairs.find_map(|((earlier, earlier_facts), (later, later_facts))| {
        let mut places = Vec::new();
        align(&later.left, &earlier.left, &mut places).then_some(())?;
        let here = unshared_claim(later, later_facts, earlier_facts, &places)?;
        let places: Vec<_> = places.into_iter().map(|(a, b)| (b, a)).collect();
        let there = unshared_claim(earlier, earlier_facts, later_facts, &places)?;
        Some(vec![
            (later.left.span, format!("this clause {here}")),
            (earlier.left.span, format!("this one, of the same shape, {there}")),
        ])
    })
}

/// Whether two patterns have the same lists and ellipses. Gathers the metavariables that are in the same place.
fn align(a: &Pattern, b: &Pattern, places: &mut Vec<(VariableIndex, VariableIndex)>) -> bool {
    match (&a.shape, &b.shape) {
        (Shape::Var(a), Shape::Var(b)) => {
            places.push((a.index, b.index));
            true
        }
        (Shape::Var(_) | Shape::Literal(_), Shape::Var(_) | Shape::Literal(_)) => true,
        // A list's keyword says what form it is, as the sugar's own name does.
        _ if keyword(a).zip(keyword(b)).is_some_and(|(a, b)| a != b) => false,
        (Shape::List(_), Shape::List(_)) | (Shape::Repeat(_), Shape::Repeat(_)) => {
            a.children().count() == b.children().count()
                && a.children().zip(b.children()).all(|(a, b)| align(a, b, places))
        }
        _ => false,
    }
}

fn keyword(form: &Pattern) -> Option<Symbol> {
    form.as_list().filter(|list| !list.ignores_head)?.head_name()
}

/// A claim of one clause that another does not make of the same two places, in words.
fn unshared_claim(
    clause: &Clause,
    facts: &ScopeFacts,
    other: &ScopeFacts,
    places: &[(VariableIndex, VariableIndex)],
) -> Option<String> {
    let counterpart = |variable| places.iter().find(|(own, _)| *own == variable).map(|&(_, theirs)| theirs);
    facts.claims.iter().find_map(|&ScopeClaim { binder, term, .. }| {
        let Binder::Whole(binder) = binder else { return None };
        let wanted = (Binder::Whole(counterpart(binder)?), counterpart(term)?);
        let is_shared = other.claims.iter().any(|claim| (claim.binder, claim.term) == wanted);
        (!is_shared).then(|| format!("binds `{}` in `{}`", clause.variables[binder].name, clause.variables[term].name))
    })
}
