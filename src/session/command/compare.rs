//! `compare`: the same jobs for each engine, timed, and the steps in which their traces differ.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::ops::Range;
use std::time::{Duration, Instant};

use hashbrown::HashSet;

use super::Program;
use super::afresh::afresh;
use crate::language::View;
use crate::render::{Compared, Difference, Measured};
use crate::rewrite::GlobalContext;
use crate::session::Session;
use crate::syntax::{Diagnostic, Severity, Word, words};
use crate::trace::{Engine, Event, Shown, Statistics, unnumbered};

pub const ENGINES: [Engine; 4] = [Engine::Lazy, Engine::Tagged, Engine::TaggedWhole, Engine::InsideOut];
/// Terms that grow make a trace quadratic, so its text is limited to this many times `--max-size`.
const BYTES_PER_PART: usize = 25;
/// A job is repeated for this long, or this often, and its best time is taken.
const PATIENCE: Duration = Duration::from_millis(300);
const MAX_REPEATS: usize = 15;
const MAX_DIFFERENCES: usize = 5;

pub struct Comparison<'c> {
    pub cx: &'c GlobalContext,
    pub program: &'c Program,
}

/// Identifies a shown term: its top-level form, the core steps before it, and a hash of its text.
type StepKey = (usize, u64, u64);

/// What one run came to.
#[derive(Default)]
struct RunSummary {
    statistics: Statistics,
    time: Duration,
    /// Why the program has no value, if it got stuck or raised an error.
    failure: Option<String>,
    /// The shown terms in order, each with its text, cut short.
    shown: Vec<(StepKey, String)>,
    keys: HashSet<StepKey>,
}

impl Comparison<'_> {
    /// A row for each engine, and the error at which the program stops, if any. `begin` is told of each stage, and
    /// `peak_of` gives the peak memory of a run.
    pub fn rows(
        &self,
        begin: impl Fn(&str, Engine),
        peak_of: impl Fn(&mut dyn FnMut()) -> u64,
    ) -> Result<(Vec<Compared>, Option<String>), Diagnostic> {
        // This run reads the files that the program loads. The surveys report any error.
        drop(self.run(Engine::Lazy, None, |_, _| Ok(())));
        let (sources, mut surveys) = (self.cx.sources.all(), Vec::new());
        let written =
            sources.iter().flat_map(|source| numbered_names(&source.text).map(|at| &source.text[at])).collect();
        for engine in ENGINES {
            begin("tracing", engine);
            surveys.push(match self.survey(engine, &written) {
                Err(error) if engine == Engine::Lazy || error.severity == Severity::Interrupted => return Err(error),
                survey => survey.map_err(|error| error.message.clone()),
            });
        }
        let (all, mut rows): (Vec<&RunSummary>, _) = (surveys.iter().flatten().collect(), Vec::new());
        for (engine, survey) in ENGINES.into_iter().zip(&surveys) {
            begin("timing", engine);
            let measured = match survey {
                Ok(survey) => {
                    let peak_bytes = peak_of(&mut || drop(self.run(engine, Some(View::Surface), |_, _| Ok(()))));
                    Ok(Measured { peak_bytes, ..self.measure(engine, survey, &all)? })
                }
                Err(reason) => Err(reason.clone()),
            };
            rows.push(Compared { engine, measured });
        }
        Ok((rows, all.iter().find_map(|survey| survey.failure.clone())))
    }

    /// A program that gets stuck has still been stepped. An engine that cannot step it gives the reason.
    fn run(
        &self,
        engine: Engine,
        view: Option<View>,
        mut see: impl FnMut((usize, u64), &Shown) -> Result<(), Diagnostic>,
    ) -> Result<RunSummary, Diagnostic> {
        // A run changes what the program has defined, so each starts afresh.
        let cx = if self.cx.language.has_definitions() { &afresh(self.cx)? } else { self.cx };
        let (mut session, start) = (Session::start(cx.with_limits(self.cx.limits.clone()))?, Instant::now());
        let (mut evaluation, mut form) = (session.evaluate(self.program.clone(), engine, view)?, 0);
        let ended = evaluation.finish(&mut |event| {
            match &event {
                Event::Term { shown, .. } => see((form, shown.core_steps), shown)?,
                Event::Tree(tree) => {
                    for (node, distance) in tree.depth_first() {
                        node.shown.iter().try_for_each(|shown| see((form, distance.core), shown))?;
                    }
                }
                _ => {}
            }
            form += usize::from(matches!(event, Event::Value(_) | Event::Tree(_)));
            Ok(())
        });
        let failure = match ended {
            Err(error) if matches!(error.severity, Severity::Exit(_)) => None,
            Err(error) if error.severity != Severity::Failed => return Err(error),
            ended => ended.err().map(|error| error.message.clone()),
        };
        Ok(RunSummary {
            statistics: evaluation.run.statistics,
            time: start.elapsed(),
            failure,
            ..RunSummary::default()
        })
    }

    fn survey(&self, engine: Engine, written: &HashSet<&str>) -> Result<RunSummary, Diagnostic> {
        let (mut all, mut bytes, most) = (Vec::new(), 0, self.cx.limits.size.saturating_mul(BYTES_PER_PART));
        let survey = self.run(engine, Some(View::Surface), |(form, core_steps), shown| {
            let text = shown.term.text(self.cx);
            bytes += text.len();
            if bytes > most {
                let message = format!("the steps to compare have more than {most} bytes in all");
                return Err(Diagnostic::limit(message, "--max-size"));
            }
            let key = (form, core_steps, fingerprint(&text, written));
            let text = text.lines().map(str::trim_start).collect::<Vec<_>>().join(" ⏎ ");
            all.push((
                key,
                if text.len() > 80 { format!("{} …", &text[..text.floor_char_boundary(78)]) } else { text },
            ));
            Ok(())
        })?;
        Ok(RunSummary { keys: all.iter().map(|(key, _)| *key).collect(), shown: all, ..survey })
    }

    /// `all` starts with the lazy engine's survey.
    fn measure(&self, engine: Engine, own: &RunSummary, all: &[&RunSummary]) -> Result<Measured, Diagnostic> {
        // A term that an expansion leaves as it was counts once.
        let mut met = HashSet::new();
        let is_common = |(key, _): &(StepKey, _)| all.iter().all(|one| one.keys.contains(key)) && met.insert(*key);
        let (common, view): (Vec<bool>, _) = (own.shown.iter().map(is_common).collect(), Some(View::Surface));
        let time = |view, printed| self.best_time(engine, view, printed);
        Ok(Measured {
            seconds: [time(None, &[])?, time(view, &[])?, time(view, &common)?],
            peak_bytes: 0,
            statistics: own.statistics.clone(),
            shown: own.shown.len() as u64,
            common: met.len() as u64,
            only_lazy: all[0].without(own),
            only_this: own.without(all[0]),
        })
    }

    /// Of runs that build every term in the view, and turn into text those that `printed` flags.
    fn best_time(&self, engine: Engine, view: Option<View>, printed: &[bool]) -> Result<f64, Diagnostic> {
        let (mut best, began) = (Duration::MAX, Instant::now());
        for _ in (0..MAX_REPEATS).take_while(|&repeat| repeat == 0 || began.elapsed() < PATIENCE) {
            let mut flags = printed.iter();
            let survey = self.run(engine, view, |_, shown| {
                std::hint::black_box((flags.next() == Some(&true)).then(|| shown.term.text(self.cx)));
                Ok(())
            })?;
            best = best.min(survey.time);
        }
        Ok(best.as_secs_f64())
    }
}

impl RunSummary {
    fn without(&self, other: &RunSummary) -> Difference {
        let terms = self.shown.iter().filter(|(key, _)| !other.keys.contains(key));
        (terms.clone().count(), terms.take(MAX_DIFFERENCES).map(|((_, step, _), text)| (*step, text.clone())).collect())
    }
}

/// Where a text has a name that `unnumbered` could change.
fn numbered_names(text: &str) -> impl Iterator<Item = Range<usize>> {
    let words = if text.contains('_') { words(text) } else { Vec::new() };
    words.into_iter().filter(|(word, at)| *word == Word::Name && text[at.clone()].contains('_')).map(|(_, at)| at)
}

/// The number in a generated name depends on what the engine has named before, so it does not count.
fn fingerprint(text: &str, written: &HashSet<&str>) -> u64 {
    let (mut plain, mut end) = (String::new(), 0);
    for at in numbered_names(text).filter(|at| !written.contains(&text[at.clone()])) {
        plain.extend([&text[end..at.start], &unnumbered(&text[at.clone()])]);
        end = at.end;
    }
    BuildHasherDefault::<DefaultHasher>::new().hash_one(plain + &text[end..])
}
