//! From what became of the names in made-up uses to the facts that hold of them all.

use std::cmp::Ordering;

use super::probe::{Fate, Probe};
use super::rule::{Binder, Claim, Extent, Facts, Metavariable};
use super::search::Evidence;
use super::sketch::Leaf;
use crate::term::Ident;

/// One binder and one term of one use.
struct Sample<'p> {
    binder_turns: &'p [usize],
    term_turns: &'p [usize],
    /// `None` if it reaches some of the term's copies and not others.
    reaches: Option<bool>,
}

pub fn facts(Evidence { probes, with_definitions }: &Evidence) -> Option<Facts> {
    probes.iter().find(|probe| probe.is_complete())?;
    let leaves = || probes.iter().flat_map(|probe| &probe.leaves);
    let owners = |test: &dyn Fn(&Leaf, &Fate) -> bool| {
        sorted(leaves().filter(|(leaf, fate)| test(leaf, fate)).map(|(leaf, _)| leaf.source.owner))
    };
    let escapes = |leaf: &Leaf, fate: &Fate| {
        !leaf.source.is_inside && fate.copies.iter().any(|bound| !bound.contains(&leaf.name))
    };
    let mut facts = Facts {
        binders: in_order(probes.iter().flat_map(binders)),
        terms: owners(&|_, fate| fate.is_term()),
        also_references: owners(&|leaf, fate| fate.is_binder && escapes(leaf, fate)),
        assigned: owners(&|leaf, fate| fate.is_assigned && escapes(leaf, fate)),
        exports: in_order(probes.iter().flat_map(|probe| probe.exports.iter().map(|&name| binder_named(probe, name)))),
        needs: distinct(probes.iter().flat_map(|probe| probe.needs.iter().copied())),
        ..Facts::default()
    };
    for &binder in &facts.binders {
        for &term in &facts.terms {
            let samples: Vec<Sample> = probes.iter().flat_map(|probe| samples(probe, binder, term)).collect();
            facts.claims.extend(extent(&samples).map(|extent| Claim { binder, term, extent }));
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
fn definers(probe: &Probe, names: &[Ident], binders: &[Binder]) -> Vec<Metavariable> {
    let sources = names.iter().filter_map(|&name| probe.leaf_named(name)).map(|leaf| leaf.source);
    let planted = sources.filter(|source| source.is_inside && !binders.contains(&Binder::Inside(source.owner)));
    sorted(planted.map(|source| source.owner))
}

fn binders(probe: &Probe) -> impl Iterator<Item = Binder> {
    let own = probe.leaves.iter().filter(|(_, fate)| fate.is_binder).map(|(leaf, _)| as_binder(leaf));
    let bound = distinct(probe.leaves.iter().flat_map(|(_, fate)| fate.copies.iter().flatten().copied()));
    own.chain(bound.into_iter().map(|name| binder_named(probe, name)))
}

fn as_binder(leaf: &Leaf) -> Binder {
    if leaf.source.is_inside { Binder::Inside(leaf.source.owner) } else { Binder::Whole(leaf.source.owner) }
}

fn binder_named(probe: &Probe, name: Ident) -> Binder {
    probe.leaf_named(name).map_or(Binder::Captured(name.symbol()), as_binder)
}

fn samples(probe: &Probe, binder: Binder, term: Metavariable) -> Vec<Sample<'_>> {
    let names: Vec<(Ident, &[usize])> = match binder {
        Binder::Captured(name) => vec![(Ident::plain(name), &[])],
        _ => {
            // A whole metavariable that binds in one use and is a term in another counts against the claim.
            let counts = |leaf: &Leaf, fate: &Fate| fate.is_binder || (fate.is_placed && !leaf.source.is_inside);
            let leaves = probe.leaves.iter().filter(|(leaf, fate)| as_binder(leaf) == binder && counts(leaf, fate));
            leaves.map(|(leaf, _)| (leaf.name, &leaf.turns[..])).collect()
        }
    };
    // A use in which the binder and the term have changed places counts against it too.
    let is_idle = binder != Binder::Whole(term) && !binders(probe).any(|other| other == binder);
    let counts =
        |leaf: &Leaf, fate: &Fate| leaf.source.owner == term && (fate.is_term() || (is_idle && fate.is_binder));
    let mut samples = Vec::new();
    for (leaf, fate) in probe.leaves.iter().filter(|(leaf, fate)| counts(leaf, fate)) {
        // How one piece of syntax scopes its own parts is for the rule of the sugar that takes it apart.
        let is_same_piece = |turns: &[usize]| binder == Binder::Inside(term) && turns == leaf.turns;
        for &(name, binder_turns) in names.iter().filter(|(_, turns)| !is_same_piece(turns)) {
            let reached = fate.copies.iter().filter(|bound| bound.contains(&name)).count();
            let reaches = (reached == 0 || reached == fate.copies.len()).then_some(reached > 0);
            samples.push(Sample { binder_turns, term_turns: &leaf.turns, reaches });
        }
    }
    samples
}

/// The simplest description that fits every sample. `None` if the binder never reaches the term.
fn extent(samples: &[Sample]) -> Option<Extent> {
    let count = |reaches| samples.iter().filter(|sample| sample.reaches == reaches).count();
    match (count(Some(true)), count(None), count(Some(false))) {
        (0, 0, _) => None,
        (_, 0, 0) => Some(Extent::Every),
        (_, 1.., _) => Some(Extent::SomeCopies),
        _ => {
            let deepest = samples[0].binder_turns.len().min(samples[0].term_turns.len());
            (1..=deepest).find_map(|depth| by_turn(samples, depth)).or(Some(Extent::Irregular))
        }
    }
}

fn by_turn(samples: &[Sample], depth: usize) -> Option<Extent> {
    let verdict = |order: Ordering| {
        let alike = samples.iter().filter(|one| one.term_turns[..depth].cmp(&one.binder_turns[..depth]) == order);
        let mut verdicts = alike.map(|sample| sample.reaches == Some(true));
        let first = verdicts.next().unwrap_or(false);
        verdicts.all(|other| other == first).then_some(first)
    };
    let (earlier, same, later) = (verdict(Ordering::Less)?, verdict(Ordering::Equal)?, verdict(Ordering::Greater)?);
    Some(Extent::ByTurn { depth, earlier, same, later })
}

fn distinct<T: PartialEq>(items: impl Iterator<Item = T>) -> Vec<T> {
    items.fold(Vec::new(), |mut kept, item| {
        kept.extend((!kept.contains(&item)).then_some(item));
        kept
    })
}

fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items = distinct(items);
    items.sort();
    items
}

/// As the left side has them, and then the captured names.
fn in_order(binders: impl Iterator<Item = Binder>) -> Vec<Binder> {
    let mut binders = distinct(binders);
    binders.sort_by_key(|binder| match *binder {
        Binder::Whole(variable) | Binder::Inside(variable) => variable,
        Binder::Captured(_) => Metavariable::MAX,
    });
    binders
}
