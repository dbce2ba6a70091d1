//! One sample use, and what a speculative expansion made of each name in it.

use super::sketch::{Lengths, Sketch, SketchName};
use crate::desugar::{Findings, Roles};
use crate::rewrite::{Chain, GlobalContext};
use crate::term::{Ident, SugarId, Symbol, Term};

#[derive(Clone)]
pub struct Probe {
    pub outcome: ProbeResult,
    /// How often its ellipses repeat, at the least.
    pub length: usize,
    pub leaves: Vec<(SketchName, Occurrences)>,
    /// The names that each body of the expansion defines.
    pub bodies: Vec<Vec<Ident>>,
    pub exports: Vec<Ident>,
    /// Captured names that the expansion refers to and does not bind.
    pub needs: Vec<Symbol>,
    pub findings: Findings,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ProbeResult {
    Expands,
    /// It is a use of some other clause.
    Elsewhere,
    /// It is bad syntax.
    Fails,
}

#[derive(Clone, Default)]
pub struct Occurrences {
    /// Whether the expansion has it at all.
    pub is_placed: bool,
    pub is_binder: bool,
    pub is_assigned: bool,
    /// For each way that it occurs as a term, the names that are bound there.
    pub copies: Vec<Vec<Ident>>,
}

impl Occurrences {
    /// A binder's copies are the template's references to it, and no place for the user's code.
    pub fn is_term(&self) -> bool {
        !self.is_binder && !self.copies.is_empty()
    }
}

impl Probe {
    pub fn of(cx: &GlobalContext, (sugar, clause): (SugarId, usize), sketch: &Sketch, lengths: &Lengths) -> Probe {
        let (form, leaves) = sketch.instance(&cx.language, lengths);
        let (roles, findings) = Findings::of(cx, sugar, &form, sketch.left.span);
        let defined = |link: usize| Some(roles.links[link].defined.as_ref()?.names.clone());
        let exports = findings.exports.and_then(defined).unwrap_or_default();
        let inner_links = (0..roles.links.len()).filter(|&link| Some(link) != findings.exports);
        let bodies: Vec<Vec<Ident>> = inner_links.filter_map(defined).collect();
        let with_occurrences = |leaf: SketchName| {
            let is_defined = bodies.iter().chain([&exports]).any(|names| names.contains(&leaf.name));
            let occurs = occurs(&roles, &leaf, is_defined);
            (leaf, occurs)
        };
        let leaves: Vec<_> = leaves.into_iter().map(with_occurrences).collect();
        // A refusal that loses nothing is an error for a run to meet, as at the end of a conditional with no default.
        let loses_a_leaf = findings.was_refused && leaves.iter().any(|(_, occurs)| !occurs.is_placed);
        let outcome = match roles.clauses.first() {
            Some(&(_, chosen)) if chosen != clause => ProbeResult::Elsewhere,
            Some(_) if roles.error.is_none() && !findings.has_misfit && !loses_a_leaf => ProbeResult::Expands,
            _ => ProbeResult::Fails,
        };
        let needs = roles.captured.iter().filter(|(name, chain)| {
            !cx.language.is_reserved(name.symbol()) && !bound_by(&roles, *chain).contains(name)
        });
        let needs = needs.map(|(name, _)| name.symbol()).collect();
        Probe { outcome, length: lengths.usual, leaves, bodies, exports, needs, findings }
    }

    /// Whether it expands, and leaves no metavariable out.
    pub fn is_complete(&self) -> bool {
        self.outcome == ProbeResult::Expands && self.length > 0
    }

    pub fn binds(&self) -> bool {
        self.leaves.iter().any(|(_, occurs)| occurs.is_binder || occurs.copies.iter().any(|bound| !bound.is_empty()))
    }

    pub fn binds_inside(&self) -> bool {
        self.leaves.iter().any(|(leaf, occurs)| occurs.is_binder && leaf.source.is_inside)
    }

    /// The leaves that could be something other than a name.
    pub fn shapeable_leaves(&self) -> impl Iterator<Item = &SketchName> {
        self.leaves.iter().filter(|(leaf, occurs)| leaf.is_open && !occurs.is_binder).map(|(leaf, _)| leaf)
    }

    pub fn leaf_named(&self, name: Ident) -> Option<&SketchName> {
        self.leaves.iter().map(|(leaf, _)| leaf).find(|leaf| leaf.name == name)
    }
}

fn occurs(roles: &Roles, leaf: &SketchName, is_defined: bool) -> Occurrences {
    let part = roles.parts.iter().find(|part| part.position.encloses(&leaf.position) && !part.is_dropped);
    let Some(part) = part else { return Occurrences::default() };
    Occurrences {
        is_placed: true,
        is_binder: part.is_binder || is_defined,
        is_assigned: part.is_assigned,
        copies: part.chains.iter().map(|&chain| bound_by(roles, chain)).collect(),
    }
}

fn bound_by(roles: &Roles, chain: Chain) -> Vec<Ident> {
    let mut names = Vec::new();
    for link in roles.chain(chain) {
        match (&link.defined, &link.binder) {
            (Some(defined), _) => names.extend(&defined.names),
            (None, Term::Name(name)) => names.push(*name),
            _ => {}
        }
    }
    names
}
