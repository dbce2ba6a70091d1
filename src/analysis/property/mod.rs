//! Testing the properties that a language declares, on generated cases or on the states of a run.

mod cases;
mod explore;
mod relations;
mod verdict;

use std::collections::BTreeMap;
use std::fmt;

use hashbrown::HashSet;

use crate::language::Language;
use crate::language::property::Property;
use crate::rewrite::{GlobalContext, Invariant};
use crate::syntax::{Diagnostic, Limits, Severity, plural};
use crate::term::{Term, hash_of};
use cases::{Cases, Counterexample};
use explore::Obstacle;
use verdict::{PropertyChecker, Verdict};

/// How far a term is run, over all its branches, unless `--max-steps` says.
const STEPS: u64 = 300;
/// Attempts at generation for each case that is wanted.
const ATTEMPTS: u64 = 10;
/// The sizes of derivations go round these, so that small counterexamples are met first and large ones soon.
const SIZES: [usize; 12] = [3, 4, 6, 3, 8, 5, 4, 12, 6, 3, 5, 24];

/// How many steps of a generated term are further cases.
const STEPS_FOLLOWED: usize = 5;

/// Is told of each case, in a line.
pub type Listener<'l> = &'l mut dyn FnMut(&str) -> Result<(), Diagnostic>;

/// What came of the distinct cases that were generated.
#[derive(Default)]
pub struct CaseCounts {
    pub passed: u64,
    unmet: u64,
    undecided: BTreeMap<Obstacle, u64>,
}

pub struct PropertyReport {
    pub tally: CaseCounts,
    /// A counterexample, or a warning that nothing was tested.
    pub fault: Option<Diagnostic>,
}

/// The properties of these names or, with no names, all whose cases are generated.
pub fn chosen<'l>(language: &'l Language, names: &[String]) -> Result<Vec<&'l Property>, Diagnostic> {
    let named = |name: &String| match language.properties.iter().find(|property| property.name.text() == name) {
        None => Err(Diagnostic::invalid(format!("`{}` has no property `{name}`", language.name))
            .suggest(name, language.properties.iter().map(|property| property.name.text()))),
        Some(property) if property.is_invariant => {
            Err(Diagnostic::invalid(format!("`{name}` is about the states of a run"))
                .at(property.span, "`run` and `step` test this"))
        }
        Some(property) => Ok(property),
    };
    if names.is_empty() {
        return Ok(language.properties.iter().filter(|property| !property.is_invariant).collect());
    }
    names.iter().map(named).collect()
}

pub fn test_property(
    outer: &GlobalContext,
    property: &Property,
    wanted: u64,
    seed: u64,
    listener: Option<Listener>,
) -> Result<PropertyReport, Diagnostic> {
    let cx = with_small_limits(outer);
    let mut trial = Trial::new(&cx, property, seed);
    let fault = match trial.run(wanted, listener)? {
        Some(first) => {
            let least = trial.cases.least(&mut trial.checker, first, 50 + 2 * trial.tally.passed as usize)?;
            Some(trial.checker.explain(&least.values, Severity::Invalid)?)
        }
        None => (trial.tally.passed == 0 && wanted > 0).then(|| vacuous(property, &trial.tally)),
    };
    Ok(PropertyReport { tally: trial.tally, fault })
}

/// Whether a counterexample is found before so many cases have passed. It is not shrunk.
pub fn is_refuted(outer: &GlobalContext, property: &Property, wanted: u64, seed: u64) -> Result<bool, Diagnostic> {
    Ok(Trial::new(&with_small_limits(outer), property, seed).run(wanted, None)?.is_some())
}

/// What tests a state of a run, if the language has properties of those.
pub fn invariant_of(language: &Language) -> Option<Invariant> {
    language.properties.iter().any(|property| property.is_invariant).then_some(check_state)
}

fn check_state(cx: &GlobalContext, state: &Term) -> Result<(), Diagnostic> {
    for property in cx.language.properties.iter().filter(|property| property.is_invariant) {
        let mut checker = PropertyChecker::new(cx, property);
        match checker.verdict(std::slice::from_ref(state))? {
            Verdict::Holds | Verdict::Unmet => {}
            Verdict::Fails(values) => return Err(checker.explain(&values, Severity::Failed)?),
            Verdict::Undecided(obstacle) => {
                let message = format!("the property `{}` cannot be decided for {}", property.name, cx.excerpt(state));
                return Err(Diagnostic::new(Severity::Limit, message).at(property.span, obstacle.to_string()));
            }
        }
    }
    Ok(())
}

/// A generated term that is still going has nothing new to show.
fn with_small_limits(cx: &GlobalContext) -> GlobalContext {
    let steps = if cx.limits.steps == Limits::default().steps { STEPS } else { cx.limits.steps };
    cx.with_limits(Limits { steps, expansion_depth: 200, size: 200_000, digits: 200, ..cx.limits.clone() })
}

fn vacuous(property: &Property, tally: &CaseCounts) -> Diagnostic {
    let reason = match tally.undecided.keys().next() {
        Some(obstacle) => format!("no case was decided, since {obstacle}"),
        None if tally.unmet > 0 => "no case met its premises".to_owned(),
        None => "no case could be generated".to_owned(),
    };
    Diagnostic::warning(format!("the property `{}` was never tested", property.name)).at(property.span, reason)
}

struct Trial<'s> {
    property: &'s Property,
    cases: Cases<'s>,
    checker: PropertyChecker<'s>,
    tally: CaseCounts,
}

impl<'s> Trial<'s> {
    fn new(cx: &'s GlobalContext, property: &'s Property, seed: u64) -> Trial<'s> {
        Trial {
            property,
            cases: Cases::new(cx, property, seed),
            checker: PropertyChecker::new(cx, property),
            tally: CaseCounts::default(),
        }
    }

    fn run(&mut self, wanted: u64, mut listener: Option<Listener>) -> Result<Option<Counterexample>, Diagnostic> {
        let (mut seen, mut next, mut steps) = (HashSet::new(), None, 0);
        let mut sizes =
            SIZES.iter().cycle().take(usize::try_from(wanted.saturating_mul(ATTEMPTS)).unwrap_or(usize::MAX));
        while self.tally.passed < wanted {
            steps = if next.is_some() { steps + 1 } else { 0 };
            let case = match next.take() {
                Some(case) => Some(case),
                None if let Some(&size) = sizes.next() => self.cases.generate(size)?,
                None => break,
            };
            let Some(case) = case.filter(|case| seen.insert(hash_of(Term::list(case.clone()).to_string()))) else {
                continue;
            };
            let verdict = self.checker.verdict(&case)?;
            if let Some(listener) = &mut listener {
                let equations = self.checker.equations(self.property.inputs.iter().copied(), &case);
                listener(&format!("{:<9} {}", verdict.word(), equations.join(", ")))?;
            }
            match verdict {
                Verdict::Holds => {
                    self.tally.passed += 1;
                    next = self.checker.next_case(&case).filter(|_| steps < STEPS_FOLLOWED);
                }
                // A run has to end somewhere, and that says nothing of the generator.
                Verdict::Unmet => self.tally.unmet += u64::from(steps == 0),
                Verdict::Undecided(obstacle) => *self.tally.undecided.entry(obstacle).or_default() += 1,
                Verdict::Fails(values) => return Ok(Some(Counterexample { case, values })),
            }
        }
        Ok(None)
    }
}

impl fmt::Display for CaseCounts {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} passed", plural(self.passed, "case"))?;
        if self.unmet > 0 {
            write!(out, "; {} more did not meet the premises", self.unmet)?;
        }
        self.undecided.iter().try_for_each(|(obstacle, count)| write!(out, "; {count} undecided, since {obstacle}"))
    }
}

impl fmt::Display for Obstacle {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Obstacle::Limit => "a run or a search was cut short",
            Obstacle::Store => "a term held a cell of the store",
            Obstacle::Capture => "a step had no spelling that means the same",
        })
    }
}
