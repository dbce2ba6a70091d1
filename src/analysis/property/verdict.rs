//! Whether a property holds of one case and, if it does not, why.

use std::cell::RefCell;
use std::rc::Rc;

use super::explore::{ExploredState, Horizon, Obstacle};
use super::relations::Relations;
use crate::language::judgment::{AntecedentKind, InferenceRule};
use crate::language::property::{Property, Relation};
use crate::language::{Pattern, Variable};
use crate::rewrite::GlobalContext;
use crate::search::Search;
use crate::syntax::{Diagnostic, Severity};
use crate::term::Term;
use crate::trace::up_to_bound_names;

/// A search that takes more tasks than this decides nothing.
const MAX_TASKS: usize = 200_000;
/// Premises that can be met in more ways than this are taken to have no end of them.
const MAX_WAYS: usize = 2000;

pub enum Verdict {
    Holds,
    /// The case does not meet the premises.
    Unmet,
    Undecided(Obstacle),
    /// With a term for each of the premises' metavariables.
    Fails(Vec<Term>),
}

impl Verdict {
    pub fn word(&self) -> &'static str {
        match self {
            Verdict::Holds => "passed",
            Verdict::Unmet => "unmet",
            Verdict::Undecided(_) => "undecided",
            Verdict::Fails(_) => "failed",
        }
    }
}

pub struct PropertyChecker<'s> {
    cx: &'s GlobalContext,
    property: &'s Property,
    relations: Rc<RefCell<Relations<'s>>>,
    premises: Search<'s>,
    conclusion: Search<'s>,
}

impl<'s> PropertyChecker<'s> {
    pub fn new(cx: &'s GlobalContext, property: &'s Property) -> PropertyChecker<'s> {
        let relations = Rc::new(RefCell::new(Relations::new(cx)));
        let [premises, conclusion] = [relations.clone(), relations.clone()].map(|relations| {
            let mut search = Search::new(cx);
            search.limit = MAX_TASKS;
            search.external = Some(Box::new(move |judgment, inputs| {
                relations.borrow_mut().answer(Relation::of(judgment).expect("only relations are external"), inputs)
            }));
            search
        });
        PropertyChecker { cx, property, relations, premises, conclusion }
    }

    /// `case` has a term for each of the property's inputs.
    pub fn verdict(&mut self, case: &[Term]) -> Result<Verdict, Diagnostic> {
        let verdict = self.search(case);
        self.cx.limits.signal.poll()?;
        match verdict {
            Err(error) if error.severity == Severity::Limit => Ok(Verdict::Undecided(Obstacle::Limit)),
            // The search cannot take the case apart, since it has a malformed use of a sugar.
            Err(error) if error.severity == Severity::Invalid && !self.is_well_formed(case) => Ok(Verdict::Unmet),
            verdict => verdict,
        }
    }

    /// The case that was judged last, after the step that the property has asked for. It is often of a kind that is
    /// hard to generate, and it costs nothing.
    pub fn next_case(&self, case: &[Term]) -> Option<Vec<Term>> {
        let relations = self.relations.borrow();
        let (at, next) = case.iter().enumerate().find_map(|(at, term)| Some((at, relations.known_successor(term)?)))?;
        let class = self.property.given.variables[self.property.inputs[at]].class;
        self.cx.language.is_unexamined(class).then(|| [&case[..at], &[next], &case[at + 1..]].concat())
    }

    fn is_well_formed(&self, case: &[Term]) -> bool {
        case.iter().all(|term| self.relations.borrow_mut().expands(term))
    }

    fn search(&mut self, case: &[Term]) -> Result<Verdict, Diagnostic> {
        let Property { inputs, premises, .. } = self.property;
        self.premises.start(premises, &inputs.iter().copied().zip(case.iter().cloned()).collect::<Vec<_>>());
        let (mut verdict, mut missed) = (Verdict::Unmet, None);
        self.relations.borrow_mut().begin_case();
        for _ in 0..MAX_WAYS {
            let is_met = self.premises.next_answer()?;
            missed = missed.or(self.take_obstacle());
            if !is_met {
                return Ok(missed.filter(|_| matches!(verdict, Verdict::Unmet)).map_or(verdict, Verdict::Undecided));
            }
            let values = self.premises.values()?;
            match (self.conclude(&values)?, missed.filter(|_| negates(premises))) {
                (_, Some(obstacle)) | (Verdict::Undecided(obstacle), _) => return Ok(Verdict::Undecided(obstacle)),
                (Verdict::Holds, _) => verdict = Verdict::Holds,
                (failure, _) => return Ok(failure),
            }
        }
        Ok(verdict)
    }

    /// A term that is to be reached is mostly near, even if the runs have no end.
    fn conclude(&mut self, values: &[Term]) -> Result<Verdict, Diagnostic> {
        self.relations.borrow_mut().looks_near = true;
        let verdict = self.try_conclusions(values);
        self.relations.borrow_mut().looks_near = false;
        if let Ok(Verdict::Undecided(Obstacle::Limit)) = verdict { self.try_conclusions(values) } else { verdict }
    }

    fn try_conclusions(&mut self, values: &[Term]) -> Result<Verdict, Diagnostic> {
        let mut missed = None;
        for (rule, _) in &self.property.conclusions {
            let holds = self.holds(rule, values)?;
            match self.take_obstacle() {
                obstacle if holds && (obstacle.is_none() || !negates(rule)) => return Ok(Verdict::Holds),
                obstacle => missed = missed.or(obstacle),
            }
        }
        Ok(missed.map_or_else(|| Verdict::Fails(values.to_vec()), Verdict::Undecided))
    }

    fn holds(&mut self, conclusion: &'s InferenceRule, values: &[Term]) -> Result<bool, Diagnostic> {
        let is_used = |&(index, _): &(usize, Term)| conclusion.premises.iter().any(|one| mentions(&one.parts, index));
        self.conclusion.start(conclusion, &values.iter().cloned().enumerate().filter(is_used).collect::<Vec<_>>());
        self.conclusion.next_answer()
    }

    fn take_obstacle(&mut self) -> Option<Obstacle> {
        self.relations.borrow_mut().obstacle.take()
    }

    /// The failure of the property, for these values of its premises' metavariables.
    pub fn explain(&mut self, values: &[Term], severity: Severity) -> Result<Diagnostic, Diagnostic> {
        let Property { name, premises, conclusions, .. } = self.property;
        let lines: String =
            self.equations(0..values.len(), values).iter().map(|equation| format!("\n  {equation}")).collect();
        let message = format!("the property `{name}` fails{}{lines}", if lines.is_empty() { "" } else { " for" });
        let mut error = Diagnostic::new(severity, message);
        for (rule, span) in conclusions {
            self.relations.borrow_mut().begin_case();
            self.holds(rule, values)?;
            let why = self.conclusion.why_not_with(&rule.variables)?;
            error = error.at(*span, "this does not hold");
            let endings = std::mem::take(&mut self.relations.borrow_mut().endings);
            if endings.is_empty() {
                error.notes.extend([why.message.trim_start_matches("no derivation: ").to_owned()]);
                error.notes.extend(why.notes.iter().cloned());
            }
            error.notes.extend(endings);
        }
        let reaches =
            |kind| matches!(kind, AntecedentKind::Holds(index) if Relation::of(index) == Some(Relation::Reaches));
        for premise in premises.premises.iter().filter(|premise| reaches(premise.kind) && !premise.is_repeated()) {
            if let [Some(start), Some(end)] = [0, 1].map(|at| premise.arguments()[at].as_var()) {
                error.notes.extend(self.path(&values[start.index], &values[end.index])?);
            }
        }
        Ok(error)
    }

    /// Such as `e = 1`, for each of these metavariables that has a name.
    pub fn equations(&self, indices: impl Iterator<Item = usize>, values: &[Term]) -> Vec<String> {
        let named = indices.map(|index| &self.property.premises.variables[index]).zip(values);
        let equation = |(variable, value): (&Variable, _)| {
            let ellipses = variable.ellipses.len();
            format!("{}{} = {}", variable.name, " ...".repeat(ellipses), self.text(value, ellipses))
        };
        named.filter(|(variable, _)| variable.name.text() != "_").map(equation).collect()
    }

    fn text(&self, value: &Term, ellipses: usize) -> String {
        if ellipses == 0 {
            return self.cx.text(value);
        }
        let items: Vec<String> = value.cells().map(|cell| self.text(&cell.head, ellipses - 1)).collect();
        format!("[{}]", items.join(", "))
    }

    /// A shortest run from one term to another, if it takes any step.
    fn path(&mut self, start: &Term, end: &Term) -> Result<Option<String>, Diagnostic> {
        self.relations.borrow_mut().begin_case();
        let found = self.relations.borrow_mut().explore(start, Horizon::EveryStep)?;
        let end = self.relations.borrow_mut().explore(end, Horizon::EveryStep)?.states[0].term.clone();
        let key = |term: &Result<Term, Obstacle>| term.as_ref().ok().map(up_to_bound_names);
        let Some(last @ 1..) = found.states.iter().position(|state| key(&state.term) == key(&end)) else {
            return Ok(None);
        };
        let path = found.path_to(last);
        let rule = |state: &ExploredState| {
            state.source.map_or(String::new(), |(_, cause)| format!("{} →", cause.name(self.cx)))
        };
        let width = path.iter().map(|state| rule(state).chars().count()).max().unwrap_or(0);
        let line = |state: &&ExploredState| {
            let term = state.term.as_ref().map_or("⋯".to_owned(), |term| self.cx.text(term));
            format!("\n  {:>width$} {term}", rule(state))
        };
        Ok(Some(format!("by these steps:{}", path.iter().map(line).collect::<String>())))
    }
}

/// Whether a rule has a negated premise, which a search that was cut short may wrongly find to hold.
fn negates(rule: &InferenceRule) -> bool {
    rule.premises.iter().any(|premise| matches!(premise.kind, AntecedentKind::Fails(_)))
}

fn mentions(pattern: &Pattern, variable: usize) -> bool {
    pattern.as_var().is_some_and(|var| var.index == variable) || pattern.children().any(|part| mentions(part, variable))
}
