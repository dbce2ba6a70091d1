//! A sugar's derived rules, written out. They come from the same getRules that evaluation uses, run on
//! schematic uses: one for each clause, at several lengths if it has an ellipsis.

use super::sample::{Leaf, sample, unroll};
use super::spelling::{Line, Speller};
use super::{Next, next_in};
use crate::language::{Clause, Pattern};
use crate::rewrite::{Expansion, Inspection, Mode, Setup, Status, Subject};
use crate::syntax::Fault;
use crate::syntax::declaration::Role;
use crate::term::{ClassId, Position};

/// The length at which a schema is guessed. It is then checked against all the others.
const GUESSED_AT: usize = 3;
pub(super) const LONGEST: usize = 4;
/// Cases are split within cases this deep at most.
pub const MAX_ASSUMPTIONS: usize = 2;

/// One step of getRules, on a leaf or, in a schema, on a metavariable.
#[derive(Clone)]
pub struct Event {
    pub subject: usize,
    pub kind: EventKind,
    /// In a schema: it goes through an ellipsis from right to left.
    pub backwards: bool,
}

#[derive(Clone)]
pub enum EventKind {
    /// A context rule: for each class that has it, the class of its hole.
    Evaluate(Vec<(ClassId, ClassId)>),
    /// A case: the term is taken to match this.
    Assume(Pattern),
}

/// The derivation at one length: for each case, its events. The last case assumes nothing.
pub(super) struct Derivation {
    leaves: Vec<Leaf>,
    left: Pattern,
    pub(super) cases: Vec<Vec<Event>>,
}

/// The contexts for the arguments that meet value patterns.
pub fn value_contexts(setup: &Setup, sugar: usize) -> Vec<Line> {
    let mut lines = Vec::new();
    for clause in &setup.sugar(sugar).clauses {
        Speller::new(&setup.language, setup.sugar(sugar).name, clause).value_contexts(&mut lines);
    }
    lines
}

pub fn derived_rules(setup: &Setup, sugar: usize) -> Result<Vec<Line>, Fault> {
    let mut lines = value_contexts(setup, sugar);
    for (number, clause) in setup.sugar(sugar).clauses.iter().enumerate() {
        let speller = Speller::new(&setup.language, setup.sugar(sugar).name, clause);
        let ellipses = clause.variables.iter().map(|variable| variable.ellipses.len()).max().unwrap_or(0);
        let longest = [0, LONGEST, LONGEST, 1].get(ellipses).copied().unwrap_or(1);
        let derivations = (0..=longest).map(|length| derive(setup, (sugar, number), clause, length));
        let derivations = derivations.collect::<Result<Vec<_>, _>>()?;
        if let Some(cases) = schema(&derivations) {
            speller.schema(&cases, &mut lines);
        } else if derivations.iter().all(|derivation| derivation.cases.is_empty()) {
            lines.push(Line::Comment(format!("{} never applies: an earlier clause takes all its uses.", clause.left)));
        } else {
            lines.push(Line::Comment(format!(
                "No one schema fits {}. These are its first few arities only.",
                clause.left
            )));
            for (length, Derivation { leaves, left, cases }) in derivations.into_iter().enumerate().take(LONGEST) {
                speller.arity(length, left, leaves, &cases, &mut lines);
            }
        }
    }
    Ok(lines)
}

pub(super) fn derive(
    setup: &Setup,
    which: (usize, usize),
    clause: &Clause,
    length: usize,
) -> Result<Derivation, Fault> {
    let mut leaves = Vec::new();
    let left = unroll(&clause.left, length, &mut leaves);
    let mut cases = Vec::new();
    Deriver { setup, which, left: &left }.cases(Vec::new(), &mut cases)?;
    Ok(Derivation { leaves, left, cases })
}

struct Deriver<'d> {
    setup: &'d Setup,
    which: (usize, usize),
    left: &'d Pattern,
}

impl Deriver<'_> {
    fn cases(&self, mut events: Vec<Event>, cases: &mut Vec<Vec<Event>>) -> Result<(), Fault> {
        let language = &*self.setup.language;
        let mut finished: Vec<Position> = Vec::new();
        let questions = loop {
            let mut inspection = Inspection::of_syntax(self.setup, self.setup.scope_of_sugar(self.which.0));
            let form = sample(&mut inspection, self.left, &|leaf| self.known(leaf, &events));
            let awaited =
                inspection.awaited_arguments(self.which.0, &form).into_iter().map(|argument| argument.position);
            let values: Vec<_> =
                awaited.chain(finished.clone()).map(|position| (position, Some(Status::Value))).collect();
            inspection.foreseen.extend(values.clone());
            inspection.mode = Mode::Hasty;
            inspection.assumed = Some(&self.setup.sugar(self.which.0).clauses[self.which.1]);
            if let Expansion::NoClause { .. } = inspection.expand(self.which.0, &form) {
                // The clause depends on more than a schematic use can say.
                break Vec::new();
            }
            let main = language.main_contexts();
            let operand = match next_in(&mut inspection, &form, main)? {
                Next::Evaluate(operands) if self.is_chosen(&mut inspection, &form, &values) => {
                    operands.into_iter().next()
                }
                Next::Expand { clause, .. } if clause == self.which.1 => break self.questions(&inspection),
                Next::Stuck if self.is_chosen(&mut inspection, &form, &values) => break Vec::new(),
                _ => None,
            };
            let Some(operand) = operand else { return Ok(()) };
            let position = &operand.subject.position;
            finished.push(position.clone());
            let Some(var) =
                self.left.at(&position.path).and_then(Pattern::as_var).filter(|var| language.is_unexamined(var.class))
            else {
                continue;
            };
            let mut classes = vec![(main, operand.class)];
            for class in language.classes_of(Role::Contexts).skip(1) {
                let holes = inspection.holes(&form, class);
                classes.extend(
                    holes.iter().find(|(hole, _)| hole.position == *position).map(|(_, inner)| (class, *inner)),
                );
            }
            events.push(Event { subject: var.index, kind: EventKind::Evaluate(classes), backwards: false });
        };
        let assumptions = events.iter().filter(|event| matches!(event.kind, EventKind::Assume(_))).count();
        for assumption in questions.into_iter().filter(|_| assumptions < MAX_ASSUMPTIONS) {
            let mut split = Vec::new();
            self.cases([&events[..], &[assumption]].concat(), &mut split)?;
            // A case is worth stating only if it leads to another context rule.
            cases.extend(
                split
                    .into_iter()
                    .filter(|case| case.last().is_some_and(|last| matches!(last.kind, EventKind::Evaluate(_)))),
            );
        }
        cases.push(events);
        Ok(())
    }

    fn is_chosen(&self, inspection: &mut Inspection, form: &Subject, values: &[(Position, Option<Status>)]) -> bool {
        inspection.foreseen.extend(values.iter().cloned());
        match inspection.expand(self.which.0, form) {
            Expansion::To(_, clause) => clause == self.which.1,
            _ => true,
        }
    }

    fn questions(&self, inspection: &Inspection) -> Vec<Event> {
        let mut asked: Vec<(usize, &Pattern)> = Vec::new();
        for (position, pattern) in &inspection.questions {
            let var = self.left.at(&position.path).and_then(Pattern::as_var).filter(|_| position.root == 0);
            if let Some(var) = var.filter(|var| {
                !asked.iter().any(|(leaf, known)| *leaf == var.index && inspection.language.covers(known, pattern))
            }) {
                asked.push((var.index, pattern));
            }
        }
        asked
            .into_iter()
            .map(|(subject, pattern)| Event { subject, kind: EventKind::Assume(pattern.clone()), backwards: false })
            .collect()
    }

    /// What the events so far say of a leaf.
    fn known(&self, leaf: &Pattern, events: &[Event]) -> Pattern {
        let language = &self.setup.language;
        let latest = events.iter().rfind(|event| leaf.as_var().is_some_and(|var| var.index == event.subject));
        match (latest.map(|event| &event.kind), language.classes_of(Role::Values).next()) {
            (Some(EventKind::Assume(pattern)), _) => pattern.clone(),
            (Some(EventKind::Evaluate(_)), Some(values)) => language.class(values).reference.clone(),
            _ => leaf.clone(),
        }
    }
}

/// The cases in terms of metavariables, if one description fits every length.
pub(super) fn schema(derivations: &[Derivation]) -> Option<Vec<Vec<Event>>> {
    let guide = derivations.get(GUESSED_AT).or(derivations.last()).filter(|guide| !guide.cases.is_empty())?;
    let generalise = |case: &Vec<Event>| {
        let runs =
            case.chunk_by(|a, b| a.subject != b.subject && guide.leaves[a.subject].0 == guide.leaves[b.subject].0);
        let runs = runs.map(|run| {
            let (subject, turns) = &guide.leaves[run[0].subject];
            Event { subject: *subject, backwards: turns.iter().any(|&turn| turn > 0), ..run[0].clone() }
        });
        runs.collect::<Vec<_>>()
    };
    let cases: Vec<Vec<Event>> = guide.cases.iter().map(generalise).collect();
    let predicts = |schema: &Vec<Event>, actual: &Vec<Event>, leaves: &[Leaf]| {
        let predicted = schema.iter().flat_map(|event| {
            let mut run: Vec<_> = (0..leaves.len()).filter(|&leaf| leaves[leaf].0 == event.subject).collect();
            if event.backwards {
                run.reverse();
            }
            run
        });
        predicted.eq(actual.iter().map(|event| event.subject))
    };
    let fits = |(length, Derivation { leaves, cases: actual, .. }): (usize, &Derivation)| {
        let comparable = length == 0 || actual.is_empty() || actual.len() == cases.len();
        comparable
            && cases.iter().rev().zip(actual.iter().rev()).all(|(schema, actual)| predicts(schema, actual, leaves))
    };
    let is_flat = |event: &Event| guide.leaves.iter().all(|(index, turns)| *index != event.subject || turns.len() <= 1);
    (derivations.iter().enumerate().all(fits) && cases.iter().flatten().all(is_flat)).then_some(cases)
}
