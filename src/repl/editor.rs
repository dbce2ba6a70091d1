//! The REPL on a terminal.

use std::path::PathBuf;

use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{ColorMode, CompletionType, Config, Editor};

use super::Session;
use super::completion::Names;
use crate::command::{Console, Outcome};
use crate::host::Screen;
use crate::syntax::{Fault, Sources};

pub fn converse(console: &mut Console, mut session: Session) -> Outcome {
    let unusable = |error: ReadlineError| Fault::invalid(format!("cannot use the terminal: {error}"));
    let colours = if console.page.colour { ColorMode::Enabled } else { ColorMode::Disabled };
    let config = Config::builder().completion_type(CompletionType::List).color_mode(colours);
    let config = config.auto_add_history(true).max_history_size(1000);
    let editor = config.and_then(|config| Editor::<Names, FileHistory>::with_config(config.build()));
    let mut editor = console.settle(&Sources::default(), editor.map_err(unusable))?;
    // The REPL works as well with no history, so a failure to read or keep it is passed over.
    let history = history_file();
    history.iter().for_each(|file| drop(editor.load_history(file)));
    console.remark(&format!("Treacle {}. `:help` lists the commands.\n", env!("CARGO_PKG_VERSION")));
    session.has_a_screen = Screen::is_available();
    while !session.has_quit {
        editor.set_helper(Some(Names::of(&session.setup)));
        match editor.readline(&format!("{}> ", session.setup.language.name)) {
            Ok(entry) => {
                history.iter().for_each(|file| drop(editor.append_history(file)));
                // The fault has been reported, and the session goes on.
                let _ = session.enter(console, &entry);
            }
            Err(ReadlineError::Interrupted) => {}
            Err(ReadlineError::Eof) => break,
            Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                console.remark("that was not UTF-8 text\n")
            }
            Err(error) => return Err(console.report(&Sources::default(), &unusable(error))),
        }
    }
    Ok(())
}

fn history_file() -> Option<PathBuf> {
    let state = std::env::var_os("XDG_STATE_HOME").filter(|folder| !folder.is_empty()).map(PathBuf::from);
    let folder = state.or_else(|| Some(std::env::home_dir()?.join(".local/state")))?.join("treacle");
    std::fs::create_dir_all(&folder).ok().map(|()| folder.join("history"))
}
