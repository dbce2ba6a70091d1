//! The REPL: its entries, from a terminal or from a pipe.

mod commands;
mod completion;
mod editor;
mod highlight;

use std::io::{IsTerminal, stdin};
use std::path::Path;
use std::rc::Rc;

use super::arguments::Common;
use super::host;
use super::workspace::Workspace;
use crate::language::{Language, View};
use crate::parse::declares;
use crate::session::command::{Console, Failure, Outcome, PROMPT_NAME, RunAs};
use crate::syntax::{Nesting, Severity};
use commands::{is_finished, split_command};

struct Repl {
    workspace: Workspace,
    /// Whether `:step` can open the stepper.
    has_a_screen: bool,
    view: Option<View>,
    common: Common,
    /// If the last entry was a declaration: the language before it, and its text.
    last_declaration: Option<(Rc<Language>, String)>,
}

pub fn start(console: &mut Console, mut workspace: Workspace, common: &Common, file: Option<&Path>) -> Outcome {
    host::catch_interrupts(&workspace.limits.signal);
    let loaded = file.map_or(Ok(()), |file| workspace.load(console, file, RunAs::Entry));
    let repl = Repl { workspace, has_a_screen: false, view: None, common: common.clone(), last_declaration: None };
    // On a terminal a faulty file can be mended and reloaded.
    if stdin().is_terminal() && !matches!(loaded, Err(Failure(Severity::Exit(_)))) {
        return editor::converse(console, repl);
    }
    loaded.and_then(|()| repl.read_pipe(console))
}

impl Repl {
    /// The line editor would drop an unfinished last entry in silence, so a pipe is read without it.
    fn read_pipe(mut self, console: &mut Console) -> Outcome {
        let (mut entry, mut nesting) = (String::new(), Nesting::default());
        for line in host::input_lines() {
            entry += &console.settle(&self.workspace.session.cx.sources, line)?;
            let language = &self.workspace.session.cx.language;
            let is_variable = || declares(language, &entry) && !self.workspace.is_declaration(&entry);
            let is_open = language.syntax.is_none() && nesting.is_long_and_open(&entry);
            if !is_open && (is_finished(entry.strip_suffix('\n').unwrap_or(&entry), language) || is_variable()) {
                nesting = Nesting::default();
                let outcome = self.enter(console, &std::mem::take(&mut entry));
                if let Err(Failure(
                    Severity::Unheard | Severity::Unwritten | Severity::Interrupted | Severity::Exit(_),
                )) = outcome
                {
                    return outcome;
                }
            }
        }
        self.enter(console, &entry)
    }

    /// Reports its own errors.
    fn enter(&mut self, console: &mut Console, entry: &str) -> Outcome {
        self.workspace.limits.signal.clear();
        let outcome = self.perform(console, entry);
        host::release_if_stopped(&self.workspace.limits.signal);
        outcome
    }

    fn perform(&mut self, console: &mut Console, entry: &str) -> Outcome {
        let goes_on = entry.split_whitespace().next().is_some_and(|word| {
            matches!(word, "|" | "when" | "where" | "except" | "binds" | "assigns" | "encloses" | "distinct")
        });
        let (base, text) = match (self.last_declaration.take().filter(|_| goes_on), split_command(entry)) {
            (_, Some((command, argument))) => return self.command(console, command, argument),
            (Some((base, start)), _) => (base, format!("{}\n{entry}", start.trim_end())),
            _ if self.workspace.is_declaration(entry) => (self.workspace.session.cx.language.clone(), entry.to_owned()),
            _ => return self.workspace.take(console, PROMPT_NAME, entry, RunAs::Entry),
        };
        self.workspace.declare(console, &base, PROMPT_NAME, &text)?;
        self.last_declaration = Some((base, text));
        Ok(())
    }
}
