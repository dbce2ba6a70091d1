//! What is doubtful about a sugar's scope. Evaluation never depends on it, so none of this is an error.

use super::probe::Probe;
use super::rule::{Binder, Claim, Facts, Metavariable, ScopeRule};
use crate::analysis::FreeName;
use crate::derive::unroll;
use crate::language::{Builtin, ClassKind, Clause, Home, Language, Pattern, Shape, Sugar};
use crate::rewrite::Setup;
use crate::syntax::Fault;
use crate::term::{Span, Symbol};

/// The names that a template refers to, and that nothing binds in any of the uses that were tried.
pub fn unbound_references(setup: &Setup, sugar: &Sugar, clause: &Clause, probes: &[Probe]) -> Vec<Fault> {
    let mut complete = probes.iter().filter(|probe| probe.is_complete());
    let Some(first) = complete.next() else { return Vec::new() };
    // A name that the left side has too was meant as a metavariable, and there is a warning for that.
    let mut covered: Vec<Symbol> = clause.left.parts().into_iter().filter_map(Pattern::as_name).collect();
    let mut faults = Vec::new();
    for free in &first.findings.free_names {
        let name = free.name.symbol();
        let is_free_in = |probe: &Probe| probe.findings.free_names.iter().any(|other| other.name.symbol() == name);
        if covered.contains(&name) || !complete.clone().all(is_free_in) {
            continue;
        }
        covered.push(name);
        let metavariables = clause.variables.iter().map(|variable| variable.name.text());
        let fault = Fault::warning(format!("`{name}` is not bound in this template of `{}`", sugar.name))
            .at(place_of(free, &clause.right[0], first.length), "an unbound reference")
            .suggest(name.text(), metavariables.chain(setup.visible_names(&free.scope, free.name.mark())));
        faults.push(if fault.notes.is_empty() && sugar.home == Home::Language {
            fault.note(format!("a template sees none of the user's variables, unless it says {{capture {name}}}"))
        } else {
            fault
        });
    }
    faults
}

fn place_of(free: &FreeName, template: &Pattern, length: usize) -> Span {
    let is_named = |part: &&Pattern| part.as_name() == Some(free.name.symbol());
    let unrolled = unroll(template, length, &mut Vec::new());
    let exact = unrolled.at(&free.position.path).filter(is_named);
    exact.or_else(|| template.parts().into_iter().rfind(is_named)).unwrap_or(template).span
}

/// Binders that a template leaves out, though it keeps terms that could refer to them.
pub fn dropped_binders(language: &Language, sugar: &Sugar, rules: &[ScopeRule]) -> Vec<Fault> {
    let mut faults = Vec::new();
    for (clause, facts) in with_facts(rules) {
        for var in clause.left.vars().filter(|var| !is_used(clause, var.index)) {
            let mut elsewhere = with_facts(rules).filter_map(|(other, facts)| {
                let namesake = other.left.vars().find(|one| one.name == var.name && is_used(other, one.index))?;
                Some((other, facts, Binder::Whole(namesake.index)))
            });
            let keeps = |name| facts.terms.iter().any(|&term| clause.variables[term].name == name);
            // The class shows that it is a binder, unless other clauses disagree. With no class, only they can.
            let is_binder = if language.class(var.class).kind == ClassKind::Builtin(Builtin::Variable) {
                facts.terms.iter().any(|&term| clause.variables[term].is_term)
                    && elsewhere.all(|(_, facts, binder)| facts.binders.contains(&binder))
            } else {
                elsewhere.any(|(other, facts, binder)| {
                    facts.claims.iter().any(|claim| claim.binder == binder && keeps(other.variables[claim.term].name))
                })
            };
            faults.extend(is_binder.then(|| {
                Fault::warning(format!("`{}` drops the binder `{}`", sugar.name, var.name))
                    .at(clause.variables[var.index].span, "dropped: the template never mentions this")
                    .note("a reference to it in the other arguments would be unbound, or mean an outer variable")
            }));
        }
    }
    faults
}

fn with_facts<'r>(rules: &'r [ScopeRule]) -> impl Iterator<Item = (&'r Clause, &'r Facts)> + Clone {
    rules.iter().filter_map(|rule| Some((rule.clause, rule.facts.as_ref()?)))
}

fn is_used(clause: &Clause, variable: Metavariable) -> bool {
    clause.equal.iter().any(|&(a, b)| a == variable || b == variable)
        || clause.rights().into_iter().flat_map(Pattern::vars).any(|var| var.index == variable)
}

/// Two clauses whose uses have one shape, each of which binds where the other does not.
pub fn inconsistency(sugar: &Sugar, rules: &[ScopeRule]) -> Option<Fault> {
    let mut pairs = with_facts(rules)
        .enumerate()
        .flat_map(|(index, later)| with_facts(rules).take(index).map(move |earlier| (earlier, later)));
    pairs.find_map(|((earlier, earlier_facts), (later, later_facts))| {
        let mut places = Vec::new();
        align(&later.left, &earlier.left, &mut places).then_some(())?;
        let here = unshared_claim(later, later_facts, earlier_facts, &places)?;
        let places: Vec<_> = places.into_iter().map(|(a, b)| (b, a)).collect();
        let there = unshared_claim(earlier, earlier_facts, later_facts, &places)?;
        let fault = Fault::warning(format!("`{}` has no consistent scope", sugar.name))
            .at(later.left.span, format!("this clause {here}"))
            .at(earlier.left.span, format!("this one, of the same shape, {there}"));
        Some(fault.note("the shape of a use does not tell what is bound where"))
    })
}

/// Whether two patterns have the same lists and ellipses. Gathers the metavariables that are in the same place.
fn align(a: &Pattern, b: &Pattern, places: &mut Vec<(Metavariable, Metavariable)>) -> bool {
    match (&a.shape, &b.shape) {
        (Shape::Var(a), Shape::Var(b)) => {
            places.push((a.index, b.index));
            true
        }
        (Shape::Var(_) | Shape::Literal(_), Shape::Var(_) | Shape::Literal(_)) => true,
        (Shape::List(_), Shape::List(_)) | (Shape::Repeat(_), Shape::Repeat(_)) => {
            a.children().count() == b.children().count()
                && a.children().zip(b.children()).all(|(a, b)| align(a, b, places))
        }
        _ => false,
    }
}

/// A claim of one clause that another does not make of the same two places, in words.
fn unshared_claim(
    clause: &Clause,
    facts: &Facts,
    other: &Facts,
    places: &[(Metavariable, Metavariable)],
) -> Option<String> {
    let counterpart = |variable| places.iter().find(|(own, _)| *own == variable).map(|&(_, theirs)| theirs);
    facts.claims.iter().find_map(|&Claim { binder, term, .. }| {
        let Binder::Whole(binder) = binder else { return None };
        let wanted = (Binder::Whole(counterpart(binder)?), counterpart(term)?);
        let is_shared = other.claims.iter().any(|claim| (claim.binder, claim.term) == wanted);
        (!is_shared).then(|| format!("binds `{}` in `{}`", clause.variables[binder].name, clause.variables[term].name))
    })
}
