//! What rules demand of types beyond their shape. A constraint waits while an unknown keeps it from being decided, so
//! the order in which a proof is made does not matter. Those still waiting after a derivation are premises of its rule.

use std::collections::VecDeque;

use hashbrown::HashMap;

use super::{Checker, Culprit, Goal};
use crate::analysis::types::store::{Clash, Type, TypeNode};
use crate::syntax::Diagnostic;
use crate::term::{Term, deeper};

/// In each, what was found comes first.
#[derive(Clone, Copy)]
pub enum Constraint {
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

impl Constraint {
    pub fn found(self) -> Type {
        let (Constraint::Equal(found, _)
        | Constraint::Below(found, _)
        | Constraint::Fits { found, .. }
        | Constraint::Opens { binding: found, .. }) = self;
        found
    }
}

pub(super) enum Decision {
    /// It holds if these do.
    Needs(Vec<Constraint>),
    Waits(Type),
    Fails(Clash),
}

#[derive(Clone)]
struct Obligation {
    relation: Constraint,
    /// The one that a term's rule demanded, of which this may be only a part.
    whole: Constraint,
    blame: Culprit,
    /// The subtype rules that led to it.
    depth: usize,
}

#[derive(Default)]
pub struct Obligations {
    /// `None` once it is met.
    all: Vec<Option<Obligation>>,
    ready: VecDeque<usize>,
    waiting_for: HashMap<Type, Vec<usize>>,
}

impl Obligations {
    pub fn count(&self) -> usize {
        self.all.len()
    }

    pub fn unmet(&self) -> impl Iterator<Item = Constraint> {
        self.all.iter().flatten().map(|obligation| obligation.relation)
    }

    fn add(&mut self, obligation: Obligation) {
        self.ready.push_back(self.all.len());
        self.all.push(Some(obligation));
    }
}

impl Checker<'_> {
    pub(super) fn compare(&mut self, found: Type, expected: Type, blame: &Culprit) -> Result<(), Diagnostic> {
        self.store
            .unify(found, expected)
            .map_err(|clash| self.mismatch(Constraint::Equal(found, expected), clash, blame))?;
        self.settle()
    }

    pub(super) fn demand(&mut self, relations: Vec<Constraint>, blame: &Culprit) {
        for relation in relations {
            self.obligations.add(Obligation { relation, whole: relation, blame: blame.clone(), depth: 0 });
        }
    }

    /// Blames each constraint, from the `first` on, on the premise whose type it is about, if there is one.
    pub(super) fn blame_arguments(&mut self, first: usize, premises: &[Goal]) {
        if first == self.obligations.count() {
            return;
        }
        let by_type: HashMap<Type, &Goal> =
            premises.iter().rev().map(|goal| (self.store.root(goal.expected), goal)).collect();
        for obligation in self.obligations.all[first..].iter_mut().flatten() {
            if let Some(goal) = by_type.get(&self.store.root(obligation.whole.found())) {
                obligation.blame = goal.blame();
            }
        }
    }

    /// Decides all that can be decided with what is known.
    pub(super) fn settle(&mut self) -> Result<(), Diagnostic> {
        loop {
            for unknown in self.store.solved.drain(..) {
                self.obligations.ready.extend(self.obligations.waiting_for.remove(&unknown).unwrap_or_default());
            }
            let Some(index) = self.obligations.ready.pop_front() else { return Ok(()) };
            let Some(obligation) = self.obligations.all[index].take() else { continue };
            self.count(obligation.blame.span())?;
            match self.decide(obligation.relation)? {
                Decision::Needs(_) if obligation.depth >= self.cx.limits.expansion_depth => {
                    let message = format!("the subtype rules have not ended after {} levels", obligation.depth);
                    return Err(Diagnostic::limit(message, "--max-expansion-depth")
                        .at(obligation.blame.span(), "while checking this"));
                }
                Decision::Needs(parts) => {
                    for relation in parts {
                        self.obligations.add(Obligation {
                            relation,
                            depth: obligation.depth + 1,
                            ..obligation.clone()
                        });
                    }
                }
                Decision::Waits(unknown) => {
                    self.obligations.waiting_for.entry(self.store.root(unknown)).or_default().push(index);
                    self.obligations.all[index] = Some(obligation);
                }
                Decision::Fails(clash) => return Err(self.mismatch(obligation.whole, clash, &obligation.blame)),
            }
        }
    }

    /// At the end of a program, an unknown that only has bounds is taken to be one: a lower bound if possible.
    pub(super) fn settle_the_rest(&mut self) -> Result<(), Diagnostic> {
        let mut start = 0;
        while start < self.obligations.count() {
            let end = self.obligations.count();
            for (index, takes_any) in
                [false, true].into_iter().flat_map(|any| (start..end).map(move |index| (index, any)))
            {
                if let Some(obligation) = &mut self.obligations.all[index]
                    && let Constraint::Below(lower, upper) = obligation.relation
                    && (takes_any || !self.store.is_unknown(lower))
                {
                    obligation.relation = Constraint::Equal(lower, upper);
                    self.obligations.ready.push_back(index);
                    self.settle()?;
                }
            }
            start = end;
        }
        let unmet = self.obligations.all.iter().flatten().next();
        unmet.map_or(Ok(()), |obligation| Err(self.undetermined(obligation.relation, &obligation.blame)))
    }

    fn decide(&mut self, relation: Constraint) -> Result<Decision, Diagnostic> {
        Ok(match relation {
            Constraint::Equal(a, b) => {
                self.store.unify(a, b).map_or_else(Decision::Fails, |()| Decision::Needs(Vec::new()))
            }
            Constraint::Below(lower, upper) => return self.subtype(lower, upper),
            _ if self.store.is_unknown(relation.found()) => Decision::Waits(relation.found()),
            Constraint::Opens { binding, by, body } => match self.store.open(binding, by) {
                Some(opened) => Decision::Needs(vec![Constraint::Equal(opened, body)]),
                None => Decision::Fails(Clash::Differ),
            },
            Constraint::Fits { found, pattern } => match (self.store.node(found), self.store.node(pattern)) {
                (TypeNode::List(found), TypeNode::List(pattern)) => self.align(found, pattern),
                _ => Decision::Fails(Clash::Differ),
            },
        })
    }

    /// The first way to fill a pattern's gaps in which its names and numbers agree with what was found.
    fn align(&self, found: &[Type], pattern: &[Type]) -> Decision {
        let fails = Decision::Fails(Clash::Differ);
        let Some((&first, rest)) = pattern.split_first() else {
            return if found.is_empty() { Decision::Needs(Vec::new()) } else { fails };
        };
        match *self.store.node_as_made(first) {
            TypeNode::Gap if rest.is_empty() => Decision::Needs(Vec::new()),
            TypeNode::Gap => {
                let mut ways = (0..=found.len()).map(|length| self.align(&found[length..], rest));
                ways.find(|way| !matches!(way, Decision::Fails(_))).unwrap_or(fails)
            }
            TypeNode::Skip(count) => match *self.store.node(count) {
                TypeNode::Unknown => Decision::Waits(count),
                TypeNode::Atom(Term::Int(count)) => {
                    let after = usize::try_from(count).ok().and_then(|count| found.get(count..));
                    after.map_or(fails, |after| self.align(after, rest))
                }
                _ => fails,
            },
            _ => match found.first().map(|&item| (item, self.agrees(item, first))) {
                None | Some((_, Ok(false))) => fails,
                Some((_, Err(unknown))) => Decision::Waits(unknown),
                Some((item, Ok(true))) => match deeper(|| self.align(&found[1..], rest)) {
                    Decision::Needs(mut others) => {
                        others.push(Constraint::Equal(item, first));
                        Decision::Needs(others)
                    }
                    other => other,
                },
            },
        }
    }

    /// Whether a type has the names and numbers that a pattern was made with, or the unknown that this depends on. What
    /// has been learnt of the pattern's own unknowns is left out, or the choice would depend on when it is made.
    fn agrees(&self, found: Type, pattern: Type) -> Result<bool, Type> {
        let is_given = || self.sample.iter().flat_map(|sample| sample.given.values()).any(|&given| given == pattern);
        match (self.store.node(found), self.store.node_as_made(pattern)) {
            _ if self.store.root(found) == self.store.root(pattern) => Ok(true),
            (_, TypeNode::Unknown) if is_given() && self.store.is_unknown(pattern) => Err(pattern),
            (_, TypeNode::Unknown) => Ok(true),
            (TypeNode::Unknown, _) => Err(found),
            (TypeNode::Atom(a), TypeNode::Atom(b)) => Ok(a.same(b)),
            (TypeNode::List(found), TypeNode::List(pattern)) if found.len() == pattern.len() => {
                let mut parts = found.iter().zip(&**pattern).map(|(&a, &b)| deeper(|| self.agrees(a, b)));
                parts.find(|agreement| *agreement != Ok(true)).unwrap_or(Ok(true))
            }
            (TypeNode::Binder(_), TypeNode::Binder(_)) | (TypeNode::Bound(_), TypeNode::Bound(_)) => Ok(true),
            _ => Ok(false),
        }
    }
}
