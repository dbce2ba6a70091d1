//! From what became of the names in sample uses to the facts that hold of them all.

use std::cmp::Ordering;

use super::probe::{Occurrences, Probe};
use super::rule::{Binder, ScopeClaim, ScopeExtent, ScopeFacts, VariableIndex};
use super::search::Evidence;
use super::sketch::SketchName;
use crate::analysis::distinct;
use crate::term::Ident;

/// Whether one binder reached one term in a sample use.
struct Observation<'p> {
    binder_turns: &'p [usize],
    term_turns: &'p [usize],
    /// `None` if it reaches some of the term's copies and not others.
    reaches: Option<bool>,
}

pub fn facts(Evidence { probes, with_definitions }: &Evidence) -> Option<ScopeFacts> {
    probes.iter().find(|probe| probe.is_complete())?;
    let leaves = || probes.iter().flat_map(|probe| &probe.leaves);
    let owners = |test: &dyn Fn(&SketchName, &Occurrences) -> bool| {
        sorted(leaves().filter(|(leaf, occurs)| test(leaf, occurs)).map(|(leaf, _)| leaf.source.owner))
    };
    let escapes = |leaf: &SketchName, occurs: &Occurrences| {
        !leaf.source.is_inside && occurs.copies.iter().any(|bound| !bound.contains(&leaf.name))
    };
    let mut facts = ScopeFacts {
        binders: in_order(probes.iter().flat_map(binders)),
        terms: owners(&|_, occurs| occurs.is_term()),
        also_references: owners(&|leaf, occurs| occurs.is_binder && escapes(leaf, occurs)),
        assigned: owners(&|leaf, occurs| occurs.is_assigned && escapes(leaf, occurs)),
        exports: in_order(probes.iter().flat_map(|probe| probe.exports.iter().map(|&name| binder_named(probe, name)))),
        needs: distinct(probes.iter().flat_map(|probe| probe.needs.iter().copied())),
        ..ScopeFacts::default()
    };
    for &binder in &facts.binders {
        for &term in &facts.terms {
            let observations: Vec<Observation> =
                probes.iter().flat_map(|probe| observations(probe, binder, term)).collect();
            facts.claims.extend(extent(&observations).map(|extent| ScopeClaim { binder, term, extent }));
        }
    }
    if let Some(probe) = with_definitions {
        facts.spliced = definers(probe, &probe.exports, &facts.binders);
        let bodies = probe.bodies.iter().map(|names| definers(probe, names, &facts.binders));
        facts.bodies = sorted(bodies.filter(|body| !body.is_empty()));
    }
    Some(facts)
}

/// The terms in whose place the definitions of these names were planted. The other names are `binders` anyway.
fn definers(probe: &Probe, names: &[Ident], binders: &[Binder]) -> Vec<VariableIndex> {
    let sources = names.iter().filter_map(|&name| probe.leaf_named(name)).map(|leaf| leaf.source);
    let planted = sources.filter(|source| source.is_inside && !binders.contains(&Binder::Inside(source.owner)));
    sorted(planted.map(|source| source.owner))
}

fn binders(probe: &Probe) -> impl Iterator<Item = Binder> {
    let own = probe.leaves.iter().filter(|(_, occurs)| occurs.is_binder).map(|(leaf, _)| as_binder(leaf));
    let bound = distinct(probe.leaves.iter().flat_map(|(_, occurs)| occurs.copies.iter().flatten().copied()));
    own.chain(bound.into_iter().map(|name| binder_named(probe, name)))
}

fn as_binder(leaf: &SketchName) -> Binder {
    if leaf.source.is_inside { Binder::Inside(leaf.source.owner) } else { Binder::Whole(leaf.source.owner) }
}

fn binder_named(probe: &Probe, name: Ident) -> Binder {
    probe.leaf_named(name).map_or(Binder::Captured(name.symbol()), as_binder)
}

fn observations(probe: &Probe, binder: Binder, term: VariableIndex) -> Vec<Observation<'_>> {
    let names: Vec<(Ident, &[usize])> = match binder {
        Binder::Captured(name) => vec![(Ident::plain(name), &[])],
        _ => {
            // A whole metavariable that binds in one use and is a term in another counts against the claim.
            let counts = |leaf: &SketchName, occurs: &Occurrences| {
                occurs.is_binder || (occurs.is_placed && !leaf.source.is_inside)
            };
            let leaves = probe.leaves.iter().filter(|(leaf, occurs)| as_binder(leaf) == binder && counts(leaf, occurs));
            leaves.map(|(leaf, _)| (leaf.name, &leaf.turns[..])).collect()
        }
    };
    // A use in which the binder and the term have changed places counts against it too.
    let is_idle = binder != Binder::Whole(term) && !binders(probe).any(|other| other == binder);
    let counts = |leaf: &SketchName, occurs: &Occurrences| {
        leaf.source.owner == term && (occurs.is_term() || (is_idle && occurs.is_binder))
    };
    let mut observations = Vec::new();
    for (leaf, occurs) in probe.leaves.iter().filter(|(leaf, occurs)| counts(leaf, occurs)) {
        // How one piece of syntax scopes its own parts is for the rule of the sugar that takes it apart.
        let is_same_piece = |turns: &[usize]| binder == Binder::Inside(term) && turns == leaf.turns;
        for &(name, binder_turns) in names.iter().filter(|(_, turns)| !is_same_piece(turns)) {
            let reached = occurs.copies.iter().filter(|bound| bound.contains(&name)).count();
            let reaches = (reached == 0 || reached == occurs.copies.len()).then_some(reached > 0);
            observations.push(Observation { binder_turns, term_turns: &leaf.turns, reaches });
        }
    }
    observations
}

/// The simplest description that fits every observation. `None` if the binder never reaches the term.
fn extent(observations: &[Observation]) -> Option<ScopeExtent> {
    let count = |reaches| observations.iter().filter(|observation| observation.reaches == reaches).count();
    match (count(Some(true)), count(None), count(Some(false))) {
        (0, 0, _) => None,
        (_, 0, 0) => Some(ScopeExtent::Every),
        (_, 1.., _) => Some(ScopeExtent::SomeCopies),
        _ => {
            let deepest = observations[0].binder_turns.len().min(observations[0].term_turns.len());
            (1..=deepest).find_map(|depth| by_turn(observations, depth)).or(Some(ScopeExtent::Irregular))
        }
    }
}

fn by_turn(observations: &[Observation], depth: usize) -> Option<ScopeExtent> {
    let verdict = |order: Ordering| {
        let alike = observations.iter().filter(|one| one.term_turns[..depth].cmp(&one.binder_turns[..depth]) == order);
        let mut verdicts = alike.map(|observation| observation.reaches == Some(true));
        let first = verdicts.next().unwrap_or(false);
        verdicts.all(|other| other == first).then_some(first)
    };
    let (earlier, same, later) = (verdict(Ordering::Less)?, verdict(Ordering::Equal)?, verdict(Ordering::Greater)?);
    Some(ScopeExtent::ByTurn { depth, earlier, same, later })
}

fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items = distinct(items);
    items.sort();
    items
}

/// Sorts binders by their place in the left side, with the captured names last.
fn in_order(binders: impl Iterator<Item = Binder>) -> Vec<Binder> {
    let mut binders = distinct(binders);
    binders.sort_by_key(|binder| match *binder {
        Binder::Whole(variable) | Binder::Inside(variable) => variable,
        Binder::Captured(_) => VariableIndex::MAX,
    });
    binders
}
