//! `compare`: the same jobs for each engine, timed in this process, and measured for memory in one of their own.

use std::io::Write;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use hashbrown::HashSet;

use super::arguments::{Common, ProgramSource};
use crate::command::compare::{Job, Sighting, Survey, perform, survey};
use crate::command::{self, Console, Failure, Outcome, Program};
use crate::host;
use crate::render::{self, Compared, Measured, TableFormat};
use crate::rewrite::Setup;
use crate::syntax::Severity;
use crate::trace::Engine;

const ENGINES: [Engine; 4] = [Engine::Lazy, Engine::Tagged, Engine::TaggedWhole, Engine::InsideOut];
pub const MAX_STEPS: u64 = 1_000_000;
/// A job is repeated for this long, or this often, and its best time is taken.
const PATIENCE: Duration = Duration::from_millis(300);
const MAX_REPEATS: usize = 15;
const MAX_DIFFERENCES: usize = 5;

pub fn compare(
    console: &mut Console,
    common: &Common,
    setup: &Setup,
    source: ProgramSource,
    format: TableFormat,
    peak_of: Option<Engine>,
) -> Outcome {
    let (name, text) = console.settle(&setup.sources, source.input())?;
    // A run changes what the program has defined, so each starts afresh.
    let fresh = |console: &mut Console| -> Result<(Setup, Program), Failure> {
        let mut setup = if setup.language.has_definitions() {
            super::load(&mut console.silenced(), common, None, &setup.limits.signal)?.with_limits(setup.limits.clone())
        } else {
            setup.with_limits(setup.limits.clone())
        };
        let program = command::read_program(&mut setup, &name, &text);
        console.settle(&setup.sources, program).map(|program| (setup, program))
    };
    if let Some(engine) = peak_of {
        let (setup, program) = fresh(console)?;
        let printed = perform(&setup, &program, engine, Job::Step(&[]))
            .and_then(|_| console.print(&format!("\n{}", host::peak_memory())));
        return console.settle(&setup.sources, printed);
    }

    let progress = host::progress(2 * ENGINES.len());
    let mut surveys = Vec::new();
    for engine in ENGINES {
        progress.set_message(format!("tracing {}", engine.name()));
        let (setup, program) = fresh(console)?;
        surveys.push(match survey(&setup, &program, engine) {
            Err(fault) if engine == Engine::Lazy || fault.severity == Severity::Interrupted => {
                progress.finish_and_clear();
                return Err(console.report(&setup.sources, &fault));
            }
            survey => survey.map_err(|fault| fault.message.clone()),
        });
        progress.inc(1);
    }
    let sightings: Vec<HashSet<Sighting>> =
        surveys.iter().flatten().map(|survey| survey.shown.iter().map(|(one, _)| *one).collect()).collect();
    let mut rows = Vec::new();
    for (engine, survey) in ENGINES.into_iter().zip(&surveys) {
        progress.set_message(format!("timing {}", engine.name()));
        let measured = match survey {
            Ok(survey) => {
                // A term that an expansion leaves as it was counts once.
                let mut met = HashSet::new();
                let is_common: Vec<bool> = survey
                    .shown
                    .iter()
                    .map(|(one, _)| sightings.iter().all(|all| all.contains(one)) && met.insert(*one))
                    .collect();
                let mut seconds = [0.0; 3];
                for (best, job) in seconds.iter_mut().zip([Job::Run, Job::Step(&[]), Job::Step(&is_common)]) {
                    *best = best_time(|| fresh(console), engine, job)?;
                }
                Ok(measured(
                    survey,
                    &sightings[0],
                    surveys[0].as_ref().unwrap_or(survey),
                    &is_common,
                    seconds,
                    peak_memory(engine, &name, &text),
                ))
            }
            Err(reason) => Err(reason.clone()),
        };
        rows.push(Compared { engine, measured });
        progress.inc(1);
    }
    progress.finish_and_clear();
    if let Some(failure) = surveys.iter().flatten().find_map(|survey| survey.failure.as_ref()) {
        console.remark(&format!("note: the program was stepped as far as this error: {failure}\n"));
    }
    let printed = console.print(&render::comparison(&rows, format));
    console.settle(&setup.sources, printed)
}

fn best_time(
    mut fresh: impl FnMut() -> Result<(Setup, Program), Failure>,
    engine: Engine,
    job: Job,
) -> Result<f64, Failure> {
    let (mut best, began) = (Duration::MAX, Instant::now());
    for _ in (0..MAX_REPEATS).take_while(|&repeat| repeat == 0 || began.elapsed() < PATIENCE) {
        let ((setup, program), start) = (fresh()?, Instant::now());
        perform(&setup, &program, engine, job).map_err(|fault| Failure(fault.severity))?;
        best = best.min(start.elapsed());
    }
    Ok(best.as_secs_f64())
}

fn measured(
    survey: &Survey,
    lazy_shows: &HashSet<Sighting>,
    lazy: &Survey,
    is_common: &[bool],
    seconds: [f64; 3],
    peak_bytes: Option<u64>,
) -> Measured {
    let own: HashSet<Sighting> = survey.shown.iter().map(|(one, _)| *one).collect();
    let lacking = |survey: &Survey, other: &HashSet<Sighting>| {
        let mut terms = survey.shown.iter().filter(|(one, _)| !other.contains(one));
        let first: Vec<(u64, String)> =
            terms.by_ref().take(MAX_DIFFERENCES).map(|((_, step, _), text)| (*step, text.clone())).collect();
        (first.len() + terms.count(), first)
    };
    let statistics = &survey.statistics;
    Measured {
        seconds,
        peak_bytes,
        core_steps: statistics.core_steps,
        expansions: statistics.expansions,
        matches: statistics.matches,
        shown: survey.shown.len(),
        common: is_common.iter().filter(|&&is_common| is_common).count(),
        coverage: statistics.coverage,
        only_lazy: lacking(lazy, &own),
        only_this: lacking(survey, lazy_shows),
    }
}

/// Runs this command again, for one engine. Standard input has been read, so it is passed on.
fn peak_memory(engine: Engine, name: &str, text: &str) -> Option<u64> {
    let mut command = Command::new(std::env::current_exe().ok()?);
    command.args(std::env::args_os().skip(1)).args(["--peak-of", engine.name()]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().ok()?;
    child.stdin.take()?.write_all(if name == host::STANDARD_INPUT { text.as_bytes() } else { &[] }).ok()?;
    String::from_utf8(child.wait_with_output().ok()?.stdout).ok()?.rsplit('\n').next()?.parse().ok()
}
