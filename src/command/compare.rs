//! What `compare` finds out about one engine, apart from its time and its memory.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::Program;
use crate::language::View;
use crate::rewrite::Setup;
use crate::syntax::{Fault, Severity};
use crate::trace::{Engine, Event, Run, Shown, Statistics, unnumbered};

/// Terms that grow make a trace quadratic, so its text is limited to this many times `--max-size`.
const BYTES_PER_PART: usize = 25;

/// A shown term: its top-level form, the core steps before it, and a hash of its text.
pub type Sighting = (usize, u64, u64);

pub struct Survey {
    pub statistics: Statistics,
    /// In order, each with its text, cut short.
    pub shown: Vec<(Sighting, String)>,
    /// Why the program has no value, if it got stuck or raised an error.
    pub failure: Option<String>,
}

/// A program that gets stuck has still been stepped. An engine that cannot step it gives the reason.
fn step(
    setup: &Setup,
    program: &Program,
    engine: Engine,
    view: Option<View>,
    mut see: impl FnMut((usize, u64), &Shown) -> Result<(), Fault>,
) -> Result<(Statistics, Option<String>), Fault> {
    let mut run = Run::new(setup, engine, view);
    let mut form = 0;
    let ended = run.program(program, &mut |event| {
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
    match ended {
        Err(fault) if fault.severity != Severity::Failed => Err(fault),
        ended => Ok((run.statistics, ended.err().map(|fault| fault.message.clone()))),
    }
}

pub fn survey(setup: &Setup, program: &Program, engine: Engine) -> Result<Survey, Fault> {
    let (mut all, mut bytes, most) = (Vec::new(), 0, setup.limits.size.saturating_mul(BYTES_PER_PART));
    let (statistics, failure) = step(setup, program, engine, Some(View::Surface), |(form, core_steps), shown| {
        let (text, mut hasher) = (shown.term.to_string(), DefaultHasher::new());
        // The number in a name depends on what the engine has named before.
        unnumbered(&text).hash(&mut hasher);
        bytes += text.len();
        if bytes > most {
            return Err(Fault::limit(format!("the steps to compare have more than {most} bytes in all"), "--max-size"));
        }
        let excerpt = if text.len() > 80 { format!("{} …", &text[..text.floor_char_boundary(78)]) } else { text };
        all.push(((form, core_steps, hasher.finish()), excerpt));
        Ok(())
    })?;
    Ok(Survey { statistics, shown: all, failure })
}

/// The job that is timed.
#[derive(Clone, Copy)]
pub enum Job<'j> {
    /// Evaluate, and show nothing.
    Run,
    /// Find and build every term that the engine can show, and turn those that are flagged into text.
    Step(&'j [bool]),
}

/// Gives the bytes of text that it made.
pub fn perform(setup: &Setup, program: &Program, engine: Engine, job: Job) -> Result<usize, Fault> {
    let (view, flags) = if let Job::Step(flags) = job { (Some(View::Surface), flags) } else { (None, &[][..]) };
    let (mut flags, mut bytes) = (flags.iter(), 0);
    step(setup, program, engine, view, |_, shown| {
        if flags.next() == Some(&true) {
            bytes += shown.term.to_string().len();
        }
        Ok(())
    })?;
    Ok(bytes)
}
