//! The order in which a clause's arguments are evaluated. It comes from the same getRules that evaluation uses, run on
//! sample uses: one for each clause, at several lengths if it has an ellipsis.

use hashbrown::HashSet;

use crate::language::Pattern;
use crate::rewrite::{Expansion, GlobalContext, Matcher, Mode, SampleLeaf, Scrutinee, Status, sample, unroll};
use crate::semantics::{Next, next_in};
use crate::syntax::Diagnostic;
use crate::syntax::declaration::Role;
use crate::term::{ClassId, Position, Span};

/// The length at which a schema is guessed. It is then checked against all the others.
const GUESSED_AT: usize = 3;
const LONGEST: usize = 4;
/// Cases are split within cases this deep at most. One assumption about several turns of a metavariable counts once.
pub const MAX_ASSUMPTIONS: usize = 2;

/// What getRules asks of one argument. In a schema that is a metavariable, and at one length it is a leaf.
#[derive(Clone)]
pub struct Demand {
    pub argument: usize,
    pub kind: DemandKind,
    /// In a schema: it goes through an ellipsis from right to left.
    pub backwards: bool,
    /// In a schema: each turn of an ellipsis meets the demand before this one, and then this one.
    pub shares_turns: bool,
}

impl Demand {
    pub fn new(argument: usize, kind: DemandKind) -> Demand {
        Demand { argument, kind, backwards: false, shares_turns: false }
    }
}

/// A case's demands, in groups that go through an ellipsis together.
pub fn passes(case: &[Demand]) -> impl Iterator<Item = &[Demand]> {
    case.chunk_by(|_, next| next.shares_turns)
}

#[derive(Clone)]
pub enum DemandKind {
    /// A context rule: for each class that has it, the class of its hole.
    Evaluate(Vec<(ClassId, ClassId)>),
    /// A case: the term is taken to match this.
    Assume(Pattern),
}

#[derive(Clone)]
pub enum Order {
    /// For each case, its demands in order. The last case assumes nothing.
    Cases(Vec<Vec<Demand>>),
    /// An earlier clause takes all its uses.
    Shadowed,
    /// No one schema fits every length. These are the shortest, from 0 up.
    Irregular(Vec<Unrolled>),
}

/// A left side at one length of its ellipses, and its cases.
#[derive(Clone)]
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
        OrderDeriver { cx, which, left: &left, leaves: &leaves }.cases(Vec::new(), &mut cases)?;
        all.push(Unrolled { leaves, left, cases });
    }
    Ok(match schema(left, &all) {
        Some(cases) => Order::Cases(cases),
        None if all.iter().all(|one| one.cases.is_empty()) => Order::Shadowed,
        None => Order::Irregular(all.into_iter().take(LONGEST).collect()),
    })
}

struct OrderDeriver<'d> {
    cx: &'d GlobalContext,
    which: (usize, usize),
    left: &'d Pattern,
    leaves: &'d [SampleLeaf],
}

impl OrderDeriver<'_> {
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
            let (mut main, mut next) =
                (language.main_contexts(), next_in(&mut matcher, &form, language.main_contexts())?);
            // The first class may be only for whole configurations, and have no frames for the terms in them.
            for class in language.classes_of(Role::Contexts).skip(1).filter(|_| language.has_configurations()) {
                if matches!(next, Next::Expand { .. }) {
                    matcher.speculation.evaluated.extend(values.clone());
                    (main, next) = (class, next_in(&mut matcher, &form, class)?);
                }
            }
            let operand = match next {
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
            for class in language.classes_of(Role::Contexts).filter(|&class| class > main) {
                let holes = matcher.holes(&form, class);
                classes.extend(
                    holes.iter().find(|(hole, _)| hole.position == *position).map(|(_, inner)| (class, *inner)),
                );
            }
            demands.push(Demand::new(var.index, DemandKind::Evaluate(classes)));
        };
        let assumed = demands.iter().filter(|demand| matches!(demand.kind, DemandKind::Assume(_))).count();
        // Past the usual depth, only an assumption that gave a context rule is followed by another.
        let has_gained = demands.last().is_some_and(|last| matches!(last.kind, DemandKind::Evaluate(_)));
        let most = if has_gained { MAX_ASSUMPTIONS.max(LONGEST) } else { MAX_ASSUMPTIONS };
        let is_allowed = |next: &Demand| {
            let distinct: HashSet<_> = demands.iter().chain([next]).filter_map(|one| self.assumption(one)).collect();
            assumed < most && distinct.len() <= MAX_ASSUMPTIONS
        };
        for assumption in questions.into_iter().filter(is_allowed) {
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

    /// What a demand assumes, and of which metavariable. The turns under a single ellipsis are not told apart.
    fn assumption(&self, demand: &Demand) -> Option<(Result<usize, usize>, Span)> {
        let DemandKind::Assume(pattern) = &demand.kind else { return None };
        let repeated = self.leaves.get(demand.argument).filter(|(_, turns)| turns.len() == 1);
        Some((repeated.map(|(variable, _)| *variable).ok_or(demand.argument), pattern.span))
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
            .map(|(argument, pattern)| Demand::new(argument, DemandKind::Assume(pattern.clone())))
            .collect()
    }

    /// What the demands so far say of a leaf.
    fn known(&self, leaf: &Pattern, demands: &[Demand]) -> Pattern {
        let language = &self.cx.language;
        let latest = demands.iter().rfind(|demand| leaf.as_var().is_some_and(|var| var.index == demand.argument));
        match (latest.map(|demand| &demand.kind), language.operand_values()) {
            (Some(DemandKind::Assume(pattern)), _) => pattern.clone(),
            (Some(DemandKind::Evaluate(_)), Some(values)) => language.class(values).reference.clone(),
            _ => leaf.clone(),
        }
    }
}

/// The cases in terms of metavariables, if one description fits every length.
fn schema(left: &Pattern, lengths: &[Unrolled]) -> Option<Vec<Vec<Demand>>> {
    let guide = lengths.get(GUESSED_AT).or(lengths.last()).filter(|guide| !guide.cases.is_empty())?;
    let cases: Vec<Vec<Demand>> = guide.cases.iter().map(|case| generalised(case, &guide.leaves)).collect();
    let predicts = |schema: &Vec<Demand>, actual: &Vec<Demand>, leaves: &[SampleLeaf]| {
        passes(schema).flat_map(|pass| leaves_in_order(pass, leaves)).eq(actual.iter().map(|demand| demand.argument))
    };
    let fits = |(length, Unrolled { leaves, cases: actual, .. }): (usize, &Unrolled)| {
        let comparable = length == 0 || actual.is_empty() || actual.len() == cases.len();
        comparable
            && cases.iter().rev().zip(actual.iter().rev()).all(|(schema, actual)| predicts(schema, actual, leaves))
    };
    // A frame cannot say that two lists are evaluated equally far.
    let is_in_one_ellipsis = |pass: &[Demand]| {
        let holds_all = |part: &Pattern| pass.iter().all(|demand| part.vars().any(|var| var.index == demand.argument));
        pass.len() == 1 || left.parts().into_iter().filter(|part| part.is_repeat()).any(holds_all)
    };
    (lengths.iter().enumerate().all(fits) && cases.iter().flat_map(|case| passes(case)).all(is_in_one_ellipsis))
        .then_some(cases)
}

/// One demand for all the leaves of a metavariable, where the first of them has its own.
fn generalised(case: &[Demand], leaves: &[SampleLeaf]) -> Vec<Demand> {
    // A leaf may have several demands, which are told apart by how many came before.
    let key = |at: usize| {
        (leaves[case[at].argument].0, case[..at].iter().filter(|other| other.argument == case[at].argument).count())
    };
    let (mut schema, mut busy_until) = (Vec::new(), 0);
    for at in (0..case.len()).filter(|&at| (0..at).all(|earlier| key(earlier) != key(at))) {
        let (argument, turns) = &leaves[case[at].argument];
        let backwards = turns.iter().any(|&turn| turn > 0);
        schema.push(Demand {
            argument: *argument,
            kind: case[at].kind.clone(),
            backwards,
            shares_turns: at < busy_until,
        });
        busy_until = (0..case.len()).rfind(|&later| key(later) == key(at)).unwrap_or(at).max(busy_until);
    }
    schema
}

fn leaves_in_order(pass: &[Demand], leaves: &[SampleLeaf]) -> Vec<usize> {
    let mut found = Vec::new();
    for (place, demand) in pass.iter().enumerate() {
        for (leaf, (_, turns)) in leaves.iter().enumerate().filter(|(_, (argument, _))| *argument == demand.argument) {
            let turns: Vec<_> = turns.iter().map(|&turn| if demand.backwards { !turn } else { turn }).collect();
            found.push((turns.first().copied(), place, turns, leaf));
        }
    }
    found.sort();
    found.into_iter().map(|(.., leaf)| leaf).collect()
}
