//! Testing a language on generated programs: emulation, laziness and unique decomposition.

mod coverage;
mod decomposition;
mod emulation;
mod generate;
mod laziness;
mod reference;
mod resugaring;
mod shrink;
mod standalone;

use std::cell::RefCell;
use std::rc::Rc;

use hashbrown::HashSet;

use crate::desugar::Desugarer;
use crate::rewrite::GlobalContext;
use crate::syntax::{Diagnostic, Limits, Severity, Source, if_flags, parse_program};
use crate::term::{Code, Term};
use crate::trace::{Engine, Printer};
use emulation::{LockstepRun, RunEnding};
pub(super) use generate::Generator;
pub(super) use shrink::{shrink, weight};

/// How many smaller programs are tried, so that shrinking ends soon.
const SHRINKING_TRIES: usize = 3000;

#[derive(Default)]
pub struct TestReport {
    pub values: u64,
    pub stuck: u64,
    pub unfinished: u64,
    /// The programs that the eager engine cannot desugar.
    pub without_reference: u64,
    pub steps: u64,
    pub unexercised: Vec<String>,
}

struct Violation {
    /// Which property fails, in words.
    claim: &'static str,
    notes: Vec<String>,
}

pub fn test_randomly(
    outer: &GlobalContext,
    engine: Engine,
    programs: u64,
    seed: u64,
) -> Result<TestReport, Diagnostic> {
    let limits =
        Limits { steps: generate::STEPS, expansion_depth: 60, size: 3000, digits: 200, ..outer.limits.clone() };
    let mut cx = outer.with_limits(limits);
    let by_own_rules = (engine == Engine::Standalone).then(|| cx.for_engine(engine)).transpose()?;
    let by_reference = (engine == Engine::Reference).then(|| cx.for_engine(engine)).transpose()?;
    cx.applied = Some(RefCell::default());
    let (mut generator, mut report, mut causes) = (Generator::new(&cx, seed), TestReport::default(), HashSet::new());
    for number in 1..=programs {
        let Some(program) = generator.program() else {
            return Err(Diagnostic::invalid(
                "no program can be generated: the grammar has no finite term that can be written",
            ));
        };
        let test = |program: &Term| {
            cx.world.forget_made_up();
            // These run the program as a top-level form, and what it defines must not reach the next.
            let before = cx.world.save();
            let checked = by_own_rules.iter().try_for_each(|other| standalone::check(&cx, other, program));
            let checked = checked.and_then(|()| resugaring::check(&cx, engine, program));
            let checked = checked
                .and_then(|()| by_reference.iter().try_for_each(|other| reference::check(&cx, other, program, number)));
            cx.world.restore(&before);
            checked.and_then(|()| LockstepRun::of(&cx, program, number))
        };
        let run = test(&program);
        cx.limits.signal.poll()?;
        let run = run.map_err(|violation| failure(&cx, test, program.clone(), violation, seed))?;
        report.steps += run.causes.len() as u64;
        report.without_reference += u64::from(!run.has_reference);
        causes.extend(run.causes.into_iter().chain(run.silent));
        match run.ending {
            RunEnding::Value(value) => {
                report.values += 1;
                generator.remember(program, value);
            }
            RunEnding::Failed => report.stuck += 1,
            RunEnding::Unfinished => report.unfinished += 1,
        }
    }
    Ok(TestReport { unexercised: coverage::unexercised(&cx, &causes), ..report })
}

fn failure(
    cx: &GlobalContext,
    test: impl Fn(&Term) -> Result<LockstepRun, Violation>,
    program: Term,
    violation: Violation,
    seed: u64,
) -> Diagnostic {
    let claim = violation.claim;
    let fails = |smaller: &Term| test(smaller).err().filter(|again| again.claim == claim);
    let (program, violation) = shrink((program, violation), &[Term::Int(0)], SHRINKING_TRIES, fails);
    let mut error = Diagnostic::new(Severity::Invalid, format!("{claim} for this program:\n{}", cx.text(&program)));
    error.notes = violation.notes;
    error.note(format!("found with {}seed {seed}{}", if_flags("--"), if_flags("; `:step` in the REPL shows its steps")))
}

/// A term read again and fully desugared, the arguments of postponed uses included.
fn desugared(cx: &GlobalContext, printer: &mut Printer, term: &Term) -> Option<Term> {
    let mut desugarer = Desugarer::new(cx);
    desugarer.enters_postponed = true;
    printer.program(&desugarer.desugar(&*reread(cx, term)?).ok()?).ok()
}

/// A term as the reader would give it back, so that what is tested is what a user sees. Its spans are in no source.
pub(super) fn reread(cx: &GlobalContext, term: &Term) -> Option<Rc<Code>> {
    let text = term.to_string();
    let start = cx.world.place_for_made_up(text.len());
    let source = Source::new("", text, start);
    let (term, span) = parse_program(&source, Limits::DIGITS).ok()?.pop()?;
    Some(Code::in_scope(term, span, cx.program_scope()))
}
