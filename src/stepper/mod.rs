//! The stepper, apart from any terminal: it takes keys, and gives a screen as lines of text.
//!
//! Nothing is kept of the steps that have been passed. Evaluation is deterministic, so any step is found again by
//! running on from a checkpoint.

mod checkpoint;
mod keys;
mod moves;
mod place;
mod quest;
mod replay;
mod scene;
mod screen;
mod seek;
mod store;
#[cfg(test)]
mod tests;
mod text;
mod trail;
mod walk;
mod why;

use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use elsa::FrozenVec;

pub use keys::Key;
pub use text::{Ink, Line};

use crate::command::Program;
use crate::language::{Language, View};
use crate::rewrite::Setup;
use crate::syntax::{Fault, Limits};
use crate::trace::Engine;
use keys::{Prompt, Question};
use moves::Anchor;
use quest::Quest;
use replay::Replay;
use scene::Scene;
use screen::{Pane, Panel};

/// Reading a term back takes longer the deeper it is, so an endless recursion is stopped sooner than in a plain run.
const MAX_DEPTH: usize = 100_000;

/// Each choice of open sugars has its own setup, which must outlive the machines that run in it.
pub type Setups = FrozenVec<Box<Setup>>;

pub struct Stepper<'s> {
    pub has_quit: bool,
    setups: &'s Setups,
    first_view: View,
    /// With its sugars, which the standalone engine has replaced and the core view needs.
    language: Rc<Language>,
    replay: Replay<'s>,
    /// What is on the screen. There is none until the first move has ended.
    scene: Option<Scene>,
    /// Where the last move led, which changes of view try to stay near.
    anchor: Anchor,
    has_seen_the_end: bool,
    last_quest: Option<Quest>,
    question: Option<Question>,
    message: String,
    panel: Option<Panel>,
    /// How the terms and the panel are scrolled.
    panes: [Pane; 2],
}

/// How a run came out.
pub struct Ending {
    /// What it printed, or the last of that.
    pub output: String,
    /// The last form's value, if it has one to print.
    pub result: Result<Option<String>, Fault>,
}

impl<'s> Stepper<'s> {
    /// Nothing is run until the first key, which should be `Key::Home`.
    pub fn new(
        setups: &'s Setups,
        setup: &Setup,
        program: &'s Program,
        (engine, view): (Engine, View),
    ) -> Result<Stepper<'s>, Fault> {
        if engine.uses_tags() {
            let fault = Fault::invalid(format!("the stepper cannot use the engine `{}`", engine.name()));
            return Err(fault.note("expected lazy, standalone or eager"));
        }
        if program.is_empty() {
            return Err(Fault::invalid("the program has no term to step"));
        }
        let (language, mut setup) = (setup.language.clone(), setup.for_engine(engine)?);
        if setup.limits.depth == Limits::DEPTH {
            setup.limits.depth = MAX_DEPTH;
        }
        Ok(Stepper {
            has_quit: false,
            setups,
            first_view: view,
            language,
            replay: Replay::new(setups.push_get(Box::new(setup)), program, engine, view),
            scene: None,
            anchor: Anchor::default(),
            has_seen_the_end: false,
            last_quest: None,
            question: None,
            message: String::new(),
            panel: None,
            panes: Default::default(),
        })
    }

    /// The step that a move has come to, for another thread to show.
    pub fn progress(&self) -> Arc<AtomicU64> {
        self.replay.progress.clone()
    }

    /// If the end has been seen, leaves the definitions and the store as one evaluation does. Otherwise leaves them
    /// as they were found.
    pub fn finish(mut self) -> Option<Ending> {
        let replay = &mut self.replay;
        let ending = self.has_seen_the_end.then(|| {
            replay.change(&self.setups[0], self.first_view);
            replay.last().ok()?;
            Some(Ending { output: replay.output.to_string(), result: replay.stop()?.ending().cloned()? })
        });
        ending.flatten().or_else(|| {
            replay.undo();
            None
        })
    }

    fn ask(&mut self, prompt: Prompt) {
        self.question = Some(Question { prompt, answer: String::new() });
    }
}
