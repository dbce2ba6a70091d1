//! What rules demand of types beyond their shape. A condition waits while an unknown keeps it from being decided, so
//! the order in which a proof is made does not matter. Those still waiting after a derivation are premises of its rule.

use std::collections::VecDeque;

use hashbrown::HashMap;

use super::checker::{Checker, Goal};
use super::mismatch::Blame;
use super::store::{Clash, Node, Type};
use crate::syntax::Fault;
use crate::term::{Term, deeper};

/// In each, what was found comes first.
#[derive(Clone, Copy)]
pub(super) enum Relation {
    Equal(Type, Type),
    Below(Type, Type),
    /// The pattern is a list with gaps.
    Fits {
        found: Type,
        pattern: Type,
    },
    Opens {
        binding: Type,
        by: Type,
        body: Type,
    },
}

impl Relation {
    pub fn found(self) -> Type {
        let (Relation::Equal(found, _)
        | Relation::Below(found, _)
        | Relation::Fits { found, .. }
        | Relation::Opens { binding: found, .. }) = self;
        found
    }
}

pub(super) enum Verdict {
    /// It holds if these do.
    Needs(Vec<Relation>),
    Waits(Type),
    Fails(Clash),
}

#[derive(Clone)]
struct Condition {
    relation: Relation,
    /// The one that a term's rule demanded, of which this may be only a part.
    whole: Relation,
    blame: Blame,
    /// The subtype rules that led to it.
    depth: usize,
}

#[derive(Default)]
pub(super) struct Conditions {
    /// `None` once it is met.
    all: Vec<Option<Condition>>,
    ready: VecDeque<usize>,
    waiting_for: HashMap<Type, Vec<usize>>,
}

impl Conditions {
    pub fn count(&self) -> usize {
        self.all.len()
    }

    pub fn unmet(&self) -> impl Iterator<Item = Relation> {
        self.all.iter().flatten().map(|condition| condition.relation)
    }

    fn add(&mut self, condition: Condition) {
        self.ready.push_back(self.all.len());
        self.all.push(Some(condition));
    }
}

impl Checker<'_> {
    pub(super) fn compare(&mut self, found: Type, expected: Type, blame: &Blame) -> Result<(), Fault> {
        self.store
            .unify(found, expected)
            .map_err(|clash| self.mismatch(Relation::Equal(found, expected), clash, blame))?;
        self.settle()
    }

    pub(super) fn demand(&mut self, relations: Vec<Relation>, blame: &Blame) {
        for relation in relations {
            self.conditions.add(Condition { relation, whole: relation, blame: blame.clone(), depth: 0 });
        }
    }

    /// Lays each condition from the `first` on at the door of the premise whose type it is about, if there is one.
    pub(super) fn blame_arguments(&mut self, first: usize, premises: &[Goal]) {
        if first == self.conditions.count() {
            return;
        }
        let by_type: HashMap<Type, &Goal> =
            premises.iter().rev().map(|goal| (self.store.root(goal.expected), goal)).collect();
        for condition in self.conditions.all[first..].iter_mut().flatten() {
            if let Some(goal) = by_type.get(&self.store.root(condition.whole.found())) {
                condition.blame = goal.blame();
            }
        }
    }

    /// Decides all that can be decided with what is known.
    pub(super) fn settle(&mut self) -> Result<(), Fault> {
        loop {
            for unknown in self.store.solved.drain(..) {
                self.conditions.ready.extend(self.conditions.waiting_for.remove(&unknown).unwrap_or_default());
            }
            let Some(index) = self.conditions.ready.pop_front() else { return Ok(()) };
            let Some(condition) = self.conditions.all[index].take() else { continue };
            self.count(condition.blame.span())?;
            match self.decide(condition.relation)? {
                Verdict::Needs(_) if condition.depth >= self.setup.limits.expansion_depth => {
                    let message = format!("the subtype rules have not ended after {} levels", condition.depth);
                    return Err(Fault::limit(message, "--max-expansion-depth")
                        .at(condition.blame.span(), "while checking this"));
                }
                Verdict::Needs(parts) => {
                    for relation in parts {
                        self.conditions.add(Condition { relation, depth: condition.depth + 1, ..condition.clone() });
                    }
                }
                Verdict::Waits(unknown) => {
                    self.conditions.waiting_for.entry(self.store.root(unknown)).or_default().push(index);
                    self.conditions.all[index] = Some(condition);
                }
                Verdict::Fails(clash) => return Err(self.mismatch(condition.whole, clash, &condition.blame)),
            }
        }
    }

    /// At the end of a program, an unknown that only has bounds is taken to be one: a lower bound if possible.
    pub(super) fn settle_the_rest(&mut self) -> Result<(), Fault> {
        let mut start = 0;
        while start < self.conditions.count() {
            let end = self.conditions.count();
            for (index, takes_any) in
                [false, true].into_iter().flat_map(|any| (start..end).map(move |index| (index, any)))
            {
                if let Some(condition) = &mut self.conditions.all[index]
                    && let Relation::Below(lower, upper) = condition.relation
                    && (takes_any || !self.store.is_unknown(lower))
                {
                    condition.relation = Relation::Equal(lower, upper);
                    self.conditions.ready.push_back(index);
                    self.settle()?;
                }
            }
            start = end;
        }
        let unmet = self.conditions.all.iter().flatten().next();
        unmet.map_or(Ok(()), |condition| Err(self.undetermined(condition.relation, &condition.blame)))
    }

    fn decide(&mut self, relation: Relation) -> Result<Verdict, Fault> {
        Ok(match relation {
            Relation::Equal(a, b) => {
                self.store.unify(a, b).map_or_else(Verdict::Fails, |()| Verdict::Needs(Vec::new()))
            }
            Relation::Below(lower, upper) => return self.subtype(lower, upper),
            _ if self.store.is_unknown(relation.found()) => Verdict::Waits(relation.found()),
            Relation::Opens { binding, by, body } => match self.store.open(binding, by) {
                Some(opened) => Verdict::Needs(vec![Relation::Equal(opened, body)]),
                None => Verdict::Fails(Clash::Differ),
            },
            Relation::Fits { found, pattern } => match (self.store.node(found), self.store.node(pattern)) {
                (Node::List(found), Node::List(pattern)) => self.align(found, pattern),
                _ => Verdict::Fails(Clash::Differ),
            },
        })
    }

    /// The first way to fill a pattern's gaps in which its names and numbers agree with what was found.
    fn align(&self, found: &[Type], pattern: &[Type]) -> Verdict {
        let fails = Verdict::Fails(Clash::Differ);
        let Some((&first, rest)) = pattern.split_first() else {
            return if found.is_empty() { Verdict::Needs(Vec::new()) } else { fails };
        };
        match *self.store.node_as_made(first) {
            Node::Gap if rest.is_empty() => Verdict::Needs(Vec::new()),
            Node::Gap => {
                let mut ways = (0..=found.len()).map(|length| self.align(&found[length..], rest));
                ways.find(|way| !matches!(way, Verdict::Fails(_))).unwrap_or(fails)
            }
            Node::Skip(count) => match *self.store.node(count) {
                Node::Unknown => Verdict::Waits(count),
                Node::Atom(Term::Int(count)) => {
                    let after = usize::try_from(count).ok().and_then(|count| found.get(count..));
                    after.map_or(fails, |after| self.align(after, rest))
                }
                _ => fails,
            },
            _ => match found.first().map(|&item| (item, self.agrees(item, first))) {
                None | Some((_, Ok(false))) => fails,
                Some((_, Err(unknown))) => Verdict::Waits(unknown),
                Some((item, Ok(true))) => match deeper(|| self.align(&found[1..], rest)) {
                    Verdict::Needs(mut others) => {
                        others.push(Relation::Equal(item, first));
                        Verdict::Needs(others)
                    }
                    other => other,
                },
            },
        }
    }

    /// Whether a type has the names and numbers that a pattern was made with, or the unknown that this depends on. What
    /// has been learnt of the pattern's own unknowns is left out, or the choice would depend on when it is made.
    fn agrees(&self, found: Type, pattern: Type) -> Result<bool, Type> {
        let is_given =
            || self.schematic.iter().flat_map(|schematic| schematic.given.values()).any(|&given| given == pattern);
        match (self.store.node(found), self.store.node_as_made(pattern)) {
            _ if self.store.root(found) == self.store.root(pattern) => Ok(true),
            (_, Node::Unknown) if is_given() && self.store.is_unknown(pattern) => Err(pattern),
            (_, Node::Unknown) => Ok(true),
            (Node::Unknown, _) => Err(found),
            (Node::Atom(a), Node::Atom(b)) => Ok(a.same(b)),
            (Node::List(found), Node::List(pattern)) if found.len() == pattern.len() => {
                let mut parts = found.iter().zip(&**pattern).map(|(&a, &b)| deeper(|| self.agrees(a, b)));
                parts.find(|agreement| *agreement != Ok(true)).unwrap_or(Ok(true))
            }
            (Node::Binder(_), Node::Binder(_)) | (Node::Bound(_), Node::Bound(_)) => Ok(true),
            _ => Ok(false),
        }
    }
}
