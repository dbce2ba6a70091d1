//! What `compare` finds out about one engine, apart from its time and its memory.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::Program;
use crate::language::View;
use crate::rewrite::Setup;
use crate::syntax::{Fault, Severity};
use crate::trace::{Engine, Event, Run, Statistics};

/// A shown term: its top-level form, the core steps before it, and a hash of its text.
pub type Sighting = (usize, u64, u64);

pub struct Survey {
    pub statistics: Statistics,
    /// In order, each with its text, cut short.
    pub shown: Vec<(Sighting, String)>,
}

/// A program that gets stuck has still been stepped. An engine that cannot step it gives the reason.
fn step(
    setup: &Setup,
    program: &Program,
    engine: Engine,
    view: Option<View>,
    mut see: impl FnMut(Event),
) -> Result<Statistics, Fault> {
    let mut run = Run::new(setup, engine, view);
    let ended = run.program(program, &mut |event| {
        see(event);
        Ok(())
    });
    ended.err().filter(|fault| fault.severity != Severity::Failed).map_or(Ok(run.statistics), Err)
}

pub fn survey(setup: &Setup, program: &Program, engine: Engine) -> Result<Survey, Fault> {
    let (mut form, mut all) = (0, Vec::new());
    let statistics = step(setup, program, engine, Some(View::Surface), |event| match event {
        Event::Value(_) => form += 1,
        Event::Term { shown, .. } => {
            let (text, mut hasher) = (shown.term.to_string(), DefaultHasher::new());
            text.hash(&mut hasher);
            let excerpt = if text.len() > 80 { format!("{} …", &text[..text.floor_char_boundary(78)]) } else { text };
            all.push(((form, shown.core_steps, hasher.finish()), excerpt));
        }
        _ => {}
    })?;
    Ok(Survey { statistics, shown: all })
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
    step(setup, program, engine, view, |event| {
        if let Event::Term { shown, .. } = event
            && flags.next() == Some(&true)
        {
            bytes += shown.term.to_string().len();
        }
    })?;
    Ok(bytes)
}
