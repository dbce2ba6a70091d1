//! The order in which a clause's arguments are evaluated. It comes from the same getRules that evaluation uses, run on
//! sample uses: one for each clause, at several lengths if it has an ellipsis.

use crate::language::Pattern;
use crate::rewrite::{Expansion, GlobalContext, Matcher, Mode, SampleLeaf, Scrutinee, Status, sample, unroll};
use crate::semantics::{Next, next_in};
use crate::syntax::Diagnostic;
use crate::syntax::declaration::Role;
use crate::term::{ClassId, Position};

/// The length at which a schema is guessed. It is then checked against all the others.
const GUESSED_AT: usize = 3;
const LONGEST: usize = 4;
/// Cases are split within cases this deep at most.
pub const MAX_ASSUMPTIONS: usize = 2;

/// What getRules asks of one argument. In a schema that is a metavariable, and at one length it is a leaf.
#[derive(Clone)]
pub struct Demand {
    pub argument: usize,
    pub kind: DemandKind,
    /// In a schema: it goes through an ellipsis from right to left.
    pub backwards: bool,
}

#[derive(Clone)]
pub enum DemandKind {
    /// A context rule: for each class that has it, the class of its hole.
    Evaluate(Vec<(ClassId, ClassId)>),
    /// A case: the term is taken to match this.
    Assume(Pattern),
}

pub enum Order {
    /// For each case, its demands in order. The last case assumes nothing.
    Cases(Vec<Vec<Demand>>),
    /// An earlier clause takes all its uses.
    Shadowed,
    /// No one schema fits every length. These are the shortest, from 0 up.
    Irregular(Vec<Unrolled>),
}

/// A left side at one length of its ellipses, and its cases.
pub struct Unrolled {
    pub leaves: Vec<SampleLeaf>,
    pub left: Pattern,
    pub cases: Vec<Vec<Demand>>,
}

/// `which` is a sugar and one of its clauses. `left` is that clause's left side, or one that takes only some of its uses.
pub fn evaluation_order(cx: &GlobalContext, which: (usize, usize), left: &Pattern) -> Result<Order, Diagnostic> {
    let mut all = Vec::new();
    for length in 0..=[0, LONGEST, LONGEST].get(left.nesting()).copied().unwrap_or(1) {
        let (mut leaves, mut cases) = (Vec::new(), Vec::new());
        let left = unroll(left, length, &mut leaves);
        Deriver { cx, which, left: &left }.cases(Vec::new(), &mut cases)?;
        all.push(Unrolled { leaves, left, cases });
    }
    Ok(match schema(&all) {
        Some(cases) => Order::Cases(cases),
        None if all.iter().all(|one| one.cases.is_empty()) => Order::Shadowed,
        None => Order::Irregular(all.into_iter().take(LONGEST).collect()),
    })
}

struct Deriver<'d> {
    cx: &'d GlobalContext,
    which: (usize, usize),
    left: &'d Pattern,
}

impl Deriver<'_> {
    fn cases(&self, mut demands: Vec<Demand>, cases: &mut Vec<Vec<Demand>>) -> Result<(), Diagnostic> {
        let language = &*self.cx.language;
        let mut finished: Vec<Position> = Vec::new();
        let questions = loop {
            let mut matcher = Matcher::of_syntax(self.cx, self.cx.scope_of_sugar(self.which.0));
            let form = sample(&mut matcher, self.left, &|leaf| self.known(leaf, &demands));
            let awaited = matcher.awaited_arguments(self.which.0, &form).into_iter().map(|argument| argument.position);
            let values: Vec<_> =
                awaited.chain(finished.clone()).map(|position| (position, Some(Status::Value))).collect();
            matcher.speculation.evaluated.extend(values.clone());
            matcher.mode = Mode::Deferring;
            matcher.probes.assumed = Some(&self.cx.sugar(self.which.0).clauses[self.which.1]);
            if let Expansion::NoClause { .. } = matcher.expand(self.which.0, &form) {
                // The clause depends on more than a sample use can say.
                break Vec::new();
            }
            let main = language.main_contexts();
            let operand = match next_in(&mut matcher, &form, main)? {
                Next::Evaluate(operands) if self.is_chosen(&mut matcher, &form, &values) => operands.into_iter().next(),
                Next::Expand { clause, .. } if clause == self.which.1 => break self.questions(&matcher),
                Next::Stuck if self.is_chosen(&mut matcher, &form, &values) => break Vec::new(),
                _ => None,
            };
            let Some(operand) = operand else { return Ok(()) };
            let position = &operand.scrutinee.position;
            finished.push(position.clone());
            let Some(var) =
                self.left.at(&position.path).and_then(Pattern::as_var).filter(|var| language.is_unexamined(var.class))
            else {
                continue;
            };
            let mut classes = vec![(main, operand.class)];
            for class in language.classes_of(Role::Contexts).skip(1) {
                let holes = matcher.holes(&form, class);
                classes.extend(
                    holes.iter().find(|(hole, _)| hole.position == *position).map(|(_, inner)| (class, *inner)),
                );
            }
            demands.push(Demand { argument: var.index, kind: DemandKind::Evaluate(classes), backwards: false });
        };
        let assumptions = demands.iter().filter(|demand| matches!(demand.kind, DemandKind::Assume(_))).count();
        for assumption in questions.into_iter().filter(|_| assumptions < MAX_ASSUMPTIONS) {
            let mut split = Vec::new();
            self.cases([&demands[..], &[assumption]].concat(), &mut split)?;
            // A case is worth stating only if it leads to another context rule.
            cases.extend(
                split
                    .into_iter()
                    .filter(|case| case.last().is_some_and(|last| matches!(last.kind, DemandKind::Evaluate(_)))),
            );
        }
        cases.push(demands);
        Ok(())
    }

    fn is_chosen(&self, matcher: &mut Matcher, form: &Scrutinee, values: &[(Position, Option<Status>)]) -> bool {
        matcher.speculation.evaluated.extend(values.iter().cloned());
        match matcher.expand(self.which.0, form) {
            Expansion::To(_, clause) => clause == self.which.1,
            _ => true,
        }
    }

    /// The patterns that the expansion tested an argument against, as cases to assume.
    fn questions(&self, matcher: &Matcher) -> Vec<Demand> {
        let mut asked: Vec<(usize, &Pattern)> = Vec::new();
        for (position, pattern) in &matcher.probes.questions {
            let var = self.left.at(&position.path).and_then(Pattern::as_var).filter(|_| position.root == 0);
            if let Some(var) = var.filter(|var| {
                !asked.iter().any(|(leaf, known)| *leaf == var.index && matcher.language.covers(known, pattern))
            }) {
                asked.push((var.index, pattern));
            }
        }
        asked
            .into_iter()
            .map(|(argument, pattern)| Demand { argument, kind: DemandKind::Assume(pattern.clone()), backwards: false })
            .collect()
    }

    /// What the demands so far say of a leaf.
    fn known(&self, leaf: &Pattern, demands: &[Demand]) -> Pattern {
        let language = &self.cx.language;
        let latest = demands.iter().rfind(|demand| leaf.as_var().is_some_and(|var| var.index == demand.argument));
        match (latest.map(|demand| &demand.kind), language.classes_of(Role::Values).next()) {
            (Some(DemandKind::Assume(pattern)), _) => pattern.clone(),
            (Some(DemandKind::Evaluate(_)), Some(values)) => language.class(values).reference.clone(),
            _ => leaf.clone(),
        }
    }
}

/// The cases in terms of metavariables, if one description fits every length.
fn schema(lengths: &[Unrolled]) -> Option<Vec<Vec<Demand>>> {
    let guide = lengths.get(GUESSED_AT).or(lengths.last()).filter(|guide| !guide.cases.is_empty())?;
    let generalise = |case: &Vec<Demand>| {
        let runs =
            case.chunk_by(|a, b| a.argument != b.argument && guide.leaves[a.argument].0 == guide.leaves[b.argument].0);
        let runs = runs.map(|run| {
            let (argument, turns) = &guide.leaves[run[0].argument];
            Demand { argument: *argument, backwards: turns.iter().any(|&turn| turn > 0), ..run[0].clone() }
        });
        runs.collect::<Vec<_>>()
    };
    let cases: Vec<Vec<Demand>> = guide.cases.iter().map(generalise).collect();
    let predicts = |schema: &Vec<Demand>, actual: &Vec<Demand>, leaves: &[SampleLeaf]| {
        let predicted = schema.iter().flat_map(|demand| {
            let mut run: Vec<_> = (0..leaves.len()).filter(|&leaf| leaves[leaf].0 == demand.argument).collect();
            if demand.backwards {
                run.reverse();
            }
            run
        });
        predicted.eq(actual.iter().map(|demand| demand.argument))
    };
    let fits = |(length, Unrolled { leaves, cases: actual, .. }): (usize, &Unrolled)| {
        let comparable = length == 0 || actual.is_empty() || actual.len() == cases.len();
        comparable
            && cases.iter().rev().zip(actual.iter().rev()).all(|(schema, actual)| predicts(schema, actual, leaves))
    };
    let is_flat =
        |demand: &Demand| guide.leaves.iter().all(|(index, turns)| *index != demand.argument || turns.len() <= 1);
    (lengths.iter().enumerate().all(fits) && cases.iter().flatten().all(is_flat)).then_some(cases)
}
