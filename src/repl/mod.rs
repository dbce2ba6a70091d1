//! The REPL: a [`Session`], and the two ways of feeding it.

mod completion;
mod editor;
mod session;

use std::io::{IsTerminal, stdin};
use std::path::Path;

pub use session::{Session, load_language};

use crate::command::{Console, Failure, Outcome};
use crate::syntax::{Nesting, Severity, Sources};

pub fn start(console: &mut Console, mut session: Session, file: Option<&Path>) -> Outcome {
    let signal = session.setup.limits.signal.clone();
    // Without a handler Ctrl-C ends the REPL, which is all that is lost.
    drop(ctrlc::set_handler(move || signal.interrupt()));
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
pub fn step_interactively(
    _: &mut Console,
    _: &crate::rewrite::Setup,
    _: &crate::command::Program,
    _: crate::command::StepOptions,
) -> Outcome {
    todo!()
}
