//! The judgments that are built in for properties, which are answered by running terms.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::explore::{Exploration, ExploredState, Explorer, Halt, Horizon, Obstacle, plain};
use crate::desugar::Desugarer;
use crate::language::property::Relation;
use crate::rewrite::{Effect, GlobalContext};
use crate::semantics::{Reduct, every_step};
use crate::syntax::{Diagnostic, Severity};
use crate::term::{CellKind, Env, Ident, StoreCell, Symbol, Term};
use crate::trace::up_to_bound_names;

/// How many full runs one case may make.
const RUNS: u64 = 4;
/// The steps that `steps*` takes when it looks near.
const NEAR: u64 = 12;

/// The outputs of each way that a judgment holds.
pub type Answers = Vec<Vec<Term>>;

/// A description of each outcome, by a key that two outcomes share just if they agree.
type Outcomes = BTreeMap<String, String>;

pub struct Relations<'s> {
    cx: &'s GlobalContext,
    explorer: Explorer<'s>,
    /// Set when an answer may be incomplete. Whoever asks clears it.
    pub obstacle: Option<Obstacle>,
    /// How each of the last two terms to disagree ends, or the last term to have no value.
    pub endings: Vec<String>,
    /// A property often asks several things of one term.
    explored: Vec<(Term, Horizon, Rc<Exploration>)>,
    /// The steps that the case may still take, or be told of again.
    fuel: u64,
    /// Whether `steps*` is to give only the nearest terms.
    pub looks_near: bool,
}

impl<'s> Relations<'s> {
    pub fn new(cx: &'s GlobalContext) -> Relations<'s> {
        Relations {
            cx,
            explorer: Explorer::new(cx),
            obstacle: None,
            endings: Vec::new(),
            explored: Vec::new(),
            fuel: 0,
            looks_near: false,
        }
    }

    pub fn answer(&mut self, relation: Relation, inputs: &[Term]) -> Result<Answers, Diagnostic> {
        let (term, truth) = (&inputs[0], |holds: bool| Vec::from_iter(holds.then(Vec::new)));
        let each = |terms: Vec<Term>| terms.into_iter().map(|term| vec![term]).collect();
        let ends = |ending: Halt| move |state: &ExploredState| state.ending.as_ref() == Some(&ending);
        let is_next = |state: &ExploredState| state.source.is_some() && !state.has_raised();
        Ok(match relation {
            Relation::Value => truth(ends(Halt::Value)(&self.explore(term, Horizon::OneStep)?.states[0])),
            Relation::Stuck => truth(ends(Halt::Stuck)(&self.explore(term, Horizon::OneStep)?.states[0])),
            Relation::Steps => each(self.terms(term, Horizon::OneStep, is_next)?),
            Relation::Reaches | Relation::MayStep if self.fuel == 0 => {
                self.obstacle = Some(Obstacle::Limit);
                Vec::new()
            }
            Relation::Reaches => {
                let reached = self.terms(term, Horizon::EveryStep, |state| !state.has_raised())?;
                self.fuel = self.fuel.saturating_sub(reached.len() as u64);
                each(reached)
            }
            Relation::Successors => {
                let earlier = self.obstacle.take();
                let all = self.terms(term, Horizon::OneStep, is_next)?;
                let answer = self.obstacle.is_none().then(|| vec![Term::list(all)]);
                self.obstacle = self.obstacle.or(earlier);
                Vec::from_iter(answer)
            }
            Relation::MayStep => each(self.every_step(term)?),
            Relation::Evaluates => {
                let values = self.terms(term, Horizon::Endings, ends(Halt::Value))?;
                if values.is_empty() {
                    self.endings = Vec::from_iter(self.outcomes(term)?.map(|outcomes| self.describe(term, outcomes)));
                }
                each(values)
            }
            Relation::GetsStuck => each(self.terms(term, Horizon::Endings, ends(Halt::Stuck))?),
            Relation::Raises => {
                truth(self.explore(term, Horizon::Endings)?.states.iter().any(ExploredState::has_raised))
            }
            Relation::Agree => truth(self.agree([term, &inputs[1]])?),
            Relation::Desugars => each(Vec::from_iter(self.desugared(term))),
        })
    }

    /// Forgets the last case.
    pub fn begin_case(&mut self) {
        self.explored.clear();
        self.endings.clear();
        (self.obstacle, self.fuel) = (None, self.cx.limits.steps.saturating_mul(RUNS));
    }

    pub fn explore(&mut self, term: &Term, horizon: Horizon) -> Result<Rc<Exploration>, Diagnostic> {
        let most = if self.looks_near && horizon == Horizon::EveryStep { NEAR } else { u64::MAX };
        let steps = most.min(self.cx.limits.steps).min(self.fuel);
        let found = match self.explored(term, horizon).filter(|found| found.is_complete || found.allowed >= steps) {
            Some(found) => found.clone(),
            None => {
                let found = Rc::new(self.explorer.explore(term, horizon, steps)?);
                self.fuel = self.fuel.saturating_sub(found.steps);
                self.explored.push((term.clone(), horizon, found.clone()));
                found
            }
        };
        self.obstacle = self.obstacle.or((!found.is_complete).then_some(Obstacle::Limit));
        Ok(found)
    }

    fn explored(&self, term: &Term, horizon: Horizon) -> Option<&Rc<Exploration>> {
        let found =
            self.explored.iter().rfind(|(known, its_horizon, _)| *its_horizon == horizon && known.same_syntax(term));
        found.map(|(.., found)| found)
    }

    /// What a term steps to, if that has been asked.
    pub fn known_successor(&self, term: &Term) -> Option<Term> {
        let next = self.explored(term, Horizon::OneStep)?.states.get(1).filter(|next| !next.has_raised())?;
        next.term.as_ref().ok().map(plain)
    }

    fn terms(
        &mut self,
        term: &Term,
        horizon: Horizon,
        is_wanted: impl Fn(&ExploredState) -> bool,
    ) -> Result<Vec<Term>, Diagnostic> {
        let found = self.explore(term, horizon)?;
        Ok(found
            .states
            .iter()
            .filter(|state| is_wanted(state))
            .filter_map(|state| self.known(state.term.clone()))
            .collect())
    }

    fn known<T>(&mut self, answer: Result<T, Obstacle>) -> Option<T> {
        answer.map_err(|obstacle| self.obstacle = Some(obstacle)).ok()
    }

    fn every_step(&mut self, term: &Term) -> Result<Vec<Term>, Diagnostic> {
        let whole = Term::closure(self.explorer.code(term), Env::default());
        let local = Term::Cell(StoreCell::new(Ident::plain(Symbol::new("local")), CellKind::Named, Term::False));
        let steps = match every_step(self.cx, &whole, &local) {
            Err(error) if error.severity == Severity::Invalid => Vec::new(),
            steps => steps?,
        };
        self.fuel = self.fuel.saturating_sub(steps.len() as u64);
        let reducts = steps.into_iter().flat_map(|step| step.reducts);
        let reducts = reducts.filter(|reduct| !reduct.effects.iter().any(|effect| matches!(effect, Effect::Error(..))));
        let spell = |Reduct { context, term, .. }| {
            let spelled = self.explorer.spell(&context.plug(term));
            self.known(spelled)
        };
        Ok(reducts.filter_map(spell).collect())
    }

    fn agree(&mut self, terms: [&Term; 2]) -> Result<bool, Diagnostic> {
        let (Some(left), Some(right)) = (self.outcomes(terms[0])?, self.outcomes(terms[1])?) else { return Ok(false) };
        if left.keys().eq(right.keys()) {
            return Ok(true);
        }
        self.endings = vec![self.describe(terms[0], left), self.describe(terms[1], right)];
        Ok(false)
    }

    fn describe(&self, term: &Term, outcomes: Outcomes) -> String {
        let words: Vec<String> = outcomes.into_values().collect();
        let words = if words.is_empty() { "never ends".to_owned() } else { words.join(", or ") };
        format!("`{}` {words}", self.cx.text(term))
    }

    /// How the runs of a term end. `None` if some are not known.
    fn outcomes(&mut self, term: &Term) -> Result<Option<Outcomes>, Diagnostic> {
        let (found, mut outcomes) = (self.explore(term, Horizon::Endings)?, Outcomes::new());
        for ExploredState { term, output, ending, .. } in &found.states {
            let (key, words) = match ending {
                None => continue,
                Some(Halt::Stuck) => {
                    let place = term.as_ref().map_or(String::new(), |term| format!(" at {}", self.cx.excerpt(term)));
                    (String::new(), format!("gets stuck{place}"))
                }
                Some(Halt::Raised(message)) => (format!("!{message}"), format!("raises {message:?}")),
                Some(Halt::Value) => {
                    let Some(value) = self.known(term.clone()) else { return Ok(None) };
                    let Some(core) = self.desugared(&value) else { return Ok(None) };
                    (format!("={}", up_to_bound_names(&core)), format!("gives {}", self.cx.excerpt(&value)))
                }
            };
            let words = if output.is_empty() { words } else { format!("prints {output:?} and {words}") };
            outcomes.insert(format!("{output:?}{key}"), words);
        }
        Ok(found.is_complete.then_some(outcomes))
    }

    pub fn expands(&self, term: &Term) -> bool {
        Desugarer::new(self.cx).desugar(&self.explorer.code(term)).is_ok()
    }

    fn desugared(&mut self, term: &Term) -> Option<Term> {
        let core = match Desugarer::new(self.cx).desugar(&self.explorer.code(term)) {
            Err(error) if error.severity == Severity::Invalid => return None,
            core => core.and_then(|core| self.explorer.printer.program(&core)),
        };
        self.known(core.map_err(|_| Obstacle::Limit))
    }
}
