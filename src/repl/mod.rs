//! The REPL: a [`Session`], and the two ways of feeding it.

mod completion;
mod editor;
mod highlight;
mod reload;
mod session;
mod stepping;

use std::io::{IsTerminal, stdin};
use std::path::Path;

pub use session::{Session, load_language};

use crate::command::{Console, Failure, Outcome, Program, StepOptions};
use crate::host::Screen;
use crate::rewrite::Setup;
use crate::syntax::{Fault, Nesting, Severity, Sources};

pub fn start(console: &mut Console, mut session: Session, file: Option<&Path>) -> Outcome {
    catch_interrupts(&session.setup);
    let loaded = file.map_or(Ok(()), |file| session.load(console, file, false));
    if stdin().is_terminal() {
        editor::converse(console, session)
    } else {
        loaded.and_then(|()| read_pipe(console, session))
    }
}

/// The line editor would drop an unfinished last entry in silence, so a pipe is read without it.
fn read_pipe(console: &mut Console, mut session: Session) -> Outcome {
    let (mut entry, mut nesting) = (String::new(), Nesting::default());
    for line in crate::host::input_lines() {
        entry += &console.settle(&Sources::default(), line)?;
        if !nesting.is_long_and_open(&entry) && (session::is_finished(&entry) || session.is_variable(&entry)) {
            nesting = Nesting::default();
            match session.enter(console, &std::mem::take(&mut entry)) {
                Err(failure @ Failure(Severity::Unheard | Severity::Interrupted)) => return Err(failure),
                _ if session.has_quit => break,
                _ => {}
            }
        }
    }
    session.enter(console, &entry)
}

/// `step --interactive`.
pub fn step_interactively(console: &mut Console, setup: &Setup, program: &Program, options: StepOptions) -> Outcome {
    if !Screen::is_available() {
        let fault = Fault::invalid("--interactive needs a terminal").note("without it, `step` prints the steps");
        return Err(console.report(&setup.sources, &fault));
    }
    catch_interrupts(setup);
    stepping::step(console, setup, program, options).map(drop)
}

fn catch_interrupts(setup: &Setup) {
    let signal = setup.limits.signal.clone();
    // Without a handler Ctrl-C ends the process, which is all that is lost.
    drop(ctrlc::set_handler(move || signal.interrupt()));
}
