//! Testing a language on generated programs: emulation, laziness and unique decomposition.

mod decomposition;
mod emulation;
mod generate;
mod laziness;
mod resugaring;
mod shrink;
mod standalone;

use std::cell::RefCell;
use std::rc::Rc;

use hashbrown::HashSet;

use crate::language::Clause;
use crate::machine::Cause;
use crate::rewrite::Setup;
use crate::syntax::{Fault, Limits, Severity, Source, parse_program};
use crate::term::{Code, Term};
use crate::trace::Engine;
use emulation::{Ending, Trial};
use generate::Generator;

#[derive(Default)]
pub struct Report {
    pub values: u64,
    pub stuck: u64,
    pub unfinished: u64,
    /// Those that the eager engine cannot desugar.
    pub without_reference: u64,
    pub steps: u64,
    pub unexercised: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Property {
    Emulation,
    Laziness,
    Decomposition,
    Resugaring,
    Standalone,
}

struct Violation {
    property: Property,
    notes: Vec<String>,
}

pub fn test_randomly(outer: &Setup, engine: Engine, programs: u64, seed: u64) -> Result<Report, Fault> {
    // Small limits, since a generated program that is still going has nothing new to show.
    let limits = Limits { steps: 60, expansion_depth: 60, size: 3000, digits: 200, ..outer.limits.clone() };
    let mut setup = outer.with_limits(limits);
    let by_own_rules = (engine == Engine::Standalone).then(|| setup.for_engine(engine)).transpose()?;
    setup.applied = Some(RefCell::default());
    let (mut generator, mut report, mut causes) = (Generator::new(&setup, seed), Report::default(), HashSet::new());
    for number in 1..=programs {
        let Some(program) = generator.program() else {
            return Err(Fault::invalid(
                "no program can be generated: the grammar has no finite term that can be written",
            ));
        };
        let test = |program: &Term| {
            setup.world.forget_made_up();
            // These run the program as a top-level form, and what it defines must not reach the next.
            let before = setup.world.save();
            let checked = by_own_rules.iter().try_for_each(|other| standalone::check(&setup, other, program));
            let checked = checked.and_then(|()| resugaring::check(&setup, engine, program));
            setup.world.restore(&before);
            checked.and_then(|()| Trial::of(&setup, program, number))
        };
        let trial = test(&program);
        setup.limits.signal.poll()?;
        let trial = trial.map_err(|violation| failure(test, program.clone(), violation, seed))?;
        report.steps += trial.causes.len() as u64;
        report.without_reference += u64::from(!trial.has_reference);
        causes.extend(trial.causes.into_iter().chain(trial.silent));
        match trial.ending {
            Ending::Value(value) => {
                report.values += 1;
                generator.remember(program, value);
            }
            Ending::Failed => report.stuck += 1,
            Ending::Unfinished => report.unfinished += 1,
        }
    }
    Ok(Report { unexercised: unexercised(&setup, &causes), ..report })
}

fn failure(test: impl Fn(&Term) -> Result<Trial, Violation>, program: Term, violation: Violation, seed: u64) -> Fault {
    let property = violation.property;
    let fails = |smaller: &Term| test(smaller).err().filter(|again| again.property == property);
    let (program, violation) = shrink::shrink(program, violation, fails);
    let claim = match property {
        Property::Emulation => "emulation fails",
        Property::Laziness => "laziness fails",
        Property::Resugaring => "resugaring fails",
        Property::Standalone => "the standalone rules fail",
        Property::Decomposition => "decomposition is ambiguous",
    };
    let mut fault = Fault::new(Severity::Invalid, format!("{claim} for this program:\n{program}"));
    fault.notes = violation.notes;
    fault.note(format!("found with --seed {seed}; `:step` in the REPL shows its steps"))
}

fn unexercised(setup: &Setup, causes: &HashSet<Cause>) -> Vec<String> {
    let language = &setup.language;
    let rules = language.rules.iter().enumerate().filter(|(rule, _)| !causes.contains(&Cause::Rule(*rule)));
    let mut names: Vec<String> = rules.map(|(_, rule)| format!("rule {} {}", rule.name, rule.clause.left)).collect();
    for (sugar, clauses) in language.sugars.iter().map(|sugar| &sugar.clauses).enumerate() {
        let unused = clauses.iter().enumerate().filter(|&(clause, _)| {
            !causes.contains(&Cause::Sugar { sugar, clause }) && !was_applied(setup, &clauses[clause])
        });
        names.extend(unused.map(|(_, clause)| format!("sugar {}", clause.left)));
    }
    for function in &language.functions {
        let unused = function.clauses.iter().filter(|clause| !was_applied(setup, clause));
        names.extend(unused.map(|clause| {
            format!(
                "function {{{}}}",
                clause.left.children().fold(function.name.to_string(), |call, argument| format!("{call} {argument}"))
            )
        }));
    }
    names
}

fn was_applied(setup: &Setup, clause: &Clause) -> bool {
    setup.applied.as_ref().is_some_and(|applied| applied.borrow().contains(&std::ptr::from_ref(clause)))
}

/// A term as the reader would give it back, so that what is tested is what a user sees. Its spans are in no source.
fn reread(setup: &Setup, term: &Term) -> Option<Rc<Code>> {
    let text = term.to_string();
    let source = Source { name: String::new(), start: setup.world.place_for_made_up(text.len()), text };
    let (term, span) = parse_program(&source, Limits::DIGITS).ok()?.pop()?;
    Some(Code::in_scope(term, span, setup.program_scope()))
}
