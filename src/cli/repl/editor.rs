//! The REPL on a terminal.

use std::path::PathBuf;

use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{ColorMode, CompletionType, Config, Editor};

use super::Repl;
use super::completion::Completions;
use crate::cli::host::{self, Screen};
use crate::session::command::{Console, Failure, Outcome};
use crate::syntax::{Diagnostic, Severity, Sources};

pub(super) fn converse(console: &mut Console, mut repl: Repl) -> Outcome {
    let unusable = |error: ReadlineError| Diagnostic::invalid(format!("cannot use the terminal: {error}"));
    repl.has_a_screen = Screen::is_available();
    #[cfg(unix)]
    host::prompt_on_standard_error(console)
        .map_err(|error| console.report(&Sources::default(), &unusable(error.into())))?;
    let colours = if console.page.colour { ColorMode::Enabled } else { ColorMode::Disabled };
    let config = Config::builder().completion_type(CompletionType::List).color_mode(colours);
    let config = config.auto_add_history(true).max_history_size(1000);
    let editor = config.and_then(|config| Editor::<Completions, FileHistory>::with_config(config.build()));
    let mut editor = console.settle(&Sources::default(), editor.map_err(unusable))?;
    // The REPL works as well with no history, so a failure to read or keep it is passed over.
    let history = history_file();
    history.iter().for_each(|file| drop(editor.load_history(file)));
    console.remark(&format!("Treacle {}. `:help` lists the commands.\n", env!("CARGO_PKG_VERSION")));
    loop {
        editor.set_helper(Some(Completions::of(&repl.workspace.session.cx)));
        match editor.readline(&format!("{}> ", repl.workspace.session.cx.language.name)) {
            Ok(entry) => {
                history.iter().for_each(|file| drop(editor.append_history(file)));
                // Any other error has been reported, and the session goes on.
                if let exit @ Err(Failure(Severity::Exit(_) | Severity::Unheard | Severity::Unwritten)) =
                    repl.enter(console, &entry)
                {
                    return exit;
                }
            }
            Err(ReadlineError::Interrupted) => {}
            Err(ReadlineError::Eof) => return Ok(()),
            Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                console.remark("that was not UTF-8 text\n")
            }
            Err(error) => return Err(console.report(&Sources::default(), &unusable(error))),
        }
    }
}

fn history_file() -> Option<PathBuf> {
    let state = std::env::var_os("XDG_STATE_HOME").filter(|folder| !folder.is_empty()).map(PathBuf::from);
    let folder = state.or_else(|| Some(std::env::home_dir()?.join(".local/state")))?.join("treacle");
    std::fs::create_dir_all(&folder).ok().map(|()| folder.join("history"))
}
