//! The stepper, apart from any terminal: it takes keys, and gives a screen as lines of text.
//!
//! Nothing is kept of the steps that have been passed. Evaluation is deterministic, so any step is found again by
//! running on from a checkpoint.

mod bars;
mod checkpoint;
mod help;
mod keys;
mod macros;
mod moves;
mod pane;
mod panel;
mod place;
mod replay;
mod scene;
mod screen;
mod search;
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
pub use macros::MacroStepper;
pub use text::{Ink, Line};

use crate::language::{Language, View};
use crate::rewrite::GlobalContext;
use crate::session::command::Program;
use crate::syntax::{Diagnostic, Limits};
use crate::trace::{Engine, Run};
use keys::{PendingPrompt, Prompt};
use moves::Anchor;
use pane::Pane;
use panel::Panel;
use replay::Replay;
use scene::{StopView, Values};
use search::SearchQuery;

/// Reading a term back takes longer the deeper it is, so an endless recursion is stopped sooner than in a plain run.
const MAX_DEPTH: usize = 100_000;

/// Each choice of open sugars has its own context, which must outlive the machines that run in it.
pub type Contexts = FrozenVec<Box<GlobalContext>>;

/// What a terminal needs of a stepper.
pub trait Interactive {
    fn press(&mut self, key: Key);

    /// Exactly `height` lines, none wider than `width`.
    fn screen(&self, width: usize, height: usize) -> Vec<Line>;

    fn has_quit(&self) -> bool;
}

impl Interactive for Stepper<'_> {
    fn press(&mut self, key: Key) {
        Stepper::press(self, key);
    }

    fn screen(&self, width: usize, height: usize) -> Vec<Line> {
        Stepper::screen(self, width, height)
    }

    fn has_quit(&self) -> bool {
        self.has_quit
    }
}

pub struct Stepper<'s> {
    pub has_quit: bool,
    contexts: &'s Contexts,
    first_view: View,
    /// With its sugars, which the standalone engine has replaced and the core view needs.
    language: Rc<Language>,
    replay: Replay<'s>,
    /// What is on the screen. There is none until the first move has ended.
    scene: Option<StopView>,
    /// Where the last move led, which changes of view try to stay near.
    anchor: Anchor,
    has_seen_the_end: bool,
    last_search: Option<SearchQuery>,
    question: Option<PendingPrompt>,
    message: String,
    panel: Option<Panel>,
    values: Values,
    /// How the terms and the panel are scrolled.
    panes: [Pane; 2],
}

/// How a run came out.
pub struct Ending {
    /// What it printed, or the last of that.
    pub output: String,
    /// The last form's value, if it has one to print.
    pub result: Result<Option<String>, Diagnostic>,
}

impl<'s> Stepper<'s> {
    /// Nothing is run until the first key, which should be `Key::Home`.
    pub fn new(
        contexts: &'s Contexts,
        cx: &GlobalContext,
        program: &'s Program,
        (engine, view): (Engine, View),
    ) -> Result<Stepper<'s>, Diagnostic> {
        if engine.uses_tags() {
            let error = Diagnostic::invalid(format!("the stepper cannot use the engine `{}`", engine.name()));
            return Err(error.note("expected lazy, standalone or eager"));
        }
        let (silent, program) = program.split_at(cx.chosen.silent_forms);
        if program.is_empty() {
            return Err(Diagnostic::invalid("the program has no term to step"));
        }
        let (language, mut cx) = (cx.language.clone(), cx.for_engine(engine)?);
        Run::new(&cx, engine, Some(view)).program(silent, &mut |_| Ok(()))?;
        if cx.limits.depth == Limits::DEPTH {
            cx.limits.depth = MAX_DEPTH;
        }
        Ok(Stepper {
            has_quit: false,
            contexts,
            first_view: view,
            language,
            replay: Replay::new(contexts.push_get(Box::new(cx)), program, engine, view),
            scene: None,
            anchor: Anchor::default(),
            has_seen_the_end: false,
            last_search: None,
            question: None,
            message: String::new(),
            panel: None,
            values: Values::default(),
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
            replay.change(&self.contexts[0], self.first_view);
            replay.last().ok()?;
            Some(Ending { output: replay.output.to_string(), result: replay.stop()?.ending().cloned()? })
        });
        ending.flatten().or_else(|| {
            replay.undo();
            None
        })
    }

    fn ask(&mut self, prompt: Prompt) {
        self.question = Some(PendingPrompt { prompt, answer: String::new() });
    }
}
