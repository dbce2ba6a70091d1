//! `:reload`: building the session again from its files as they are now, and from what has been typed.
//!
//! The new session is built beside the old one. It replaces that if every file loads, or stops only at an error of its
//! own run, with nothing lost by it.

use std::path::PathBuf;

use hashbrown::HashSet;

use super::session::{PROMPT_NAME, Session, load_language};
use crate::command::{Console, Failure, Outcome, Program};
use crate::rewrite::{Body, Setup};
use crate::syntax::{Severity, plural};
use crate::term::{Ident, Meaning, Symbol, Term, Top};

/// All that has made a session what it is, but for assignments.
#[derive(Clone, Default)]
pub struct Record {
    pub language: String,
    pub additions: Vec<Addition>,
}

#[derive(Clone, PartialEq)]
pub enum Addition {
    File {
        path: PathBuf,
        as_library: bool,
    },
    Declaration(String),
    /// An entry with definitions, and the names that they define.
    Definition(String, Vec<Symbol>),
}

impl Record {
    pub fn add_file(&mut self, path: PathBuf, as_library: bool) {
        let file = Addition::File { path, as_library };
        if !self.additions.contains(&file) {
            self.additions.push(file);
        }
    }

    /// Notes terms that have been run, if they define anything.
    pub fn add_terms(&mut self, setup: &Setup, text: &str, program: &Program) {
        let mut body = Body::new(setup, &setup.program_scope(), 0);
        // An import or a library is a fault in a body.
        let links = program.iter().filter(|(form, span)| body.look_at(form, *span).is_err()).count() > 0;
        if links || body.has_definitions || text.trim_start().starts_with("#lang") {
            let names = body.defined.names.iter().filter(|name| name.mark() == 0).map(|name| name.symbol());
            self.additions.push(Addition::Definition(text.to_owned(), names.collect()));
        }
    }
}

impl Session {
    pub(super) fn reload(&mut self, console: &mut Console) -> Outcome {
        let rebuilt = self.rebuilt(console).inspect_err(|_| console.remark("the old definitions are kept\n"))?;
        let opened = std::mem::take(&mut self.setup.opened);
        (self.setup, self.record) = (Setup { opened, ..rebuilt.setup }, rebuilt.record);
        let files = self.record.additions.iter().filter(|one| matches!(one, Addition::File { .. })).count();
        let others = if files == 0 { String::new() } else { format!(" and {}", plural(files, "file")) };
        console.remark(&format!("reloaded {}{others}\n", self.record.language));
        Ok(())
    }

    fn rebuilt(&self, console: &mut Console) -> Result<Session, Failure> {
        let (Record { language, additions }, limits) = (&self.record, &self.setup.limits);
        let mut new = Session::new(load_language(console, language, limits.clone())?, limits.clone());
        new.record.language = language.clone();
        let (mut of_files, mut dropped, mut stopped) = (HashSet::new(), Vec::new(), None);
        for addition in additions {
            match addition {
                Addition::File { path, as_library } => {
                    let before = new.names();
                    match new.load(console, path, *as_library) {
                        Err(failure @ Failure(Severity::Failed)) => stopped = Some(failure),
                        loaded => loaded?,
                    }
                    of_files.extend(new.names().difference(&before).copied());
                }
                // An edit to the file would otherwise be hidden by what was typed before it.
                Addition::Definition(text, names) if names.iter().any(|name| of_files.contains(name)) => {
                    dropped.push((text, "a file defines it"));
                }
                Addition::Definition(text, _) | Addition::Declaration(text) => {
                    let before = new.setup.world.save();
                    if new.text(&mut console.silenced(), PROMPT_NAME, text, false).is_err() {
                        new.setup.world.restore(&before);
                        console.settle(&new.setup.sources, limits.signal.poll())?;
                        dropped.push((text, "it fails now"));
                    }
                }
            }
        }
        stopped.filter(|_| !self.names().is_subset(&new.names())).map_or(Ok(()), Err)?;
        for (text, reason) in dropped {
            console.remark(&format!("dropped, since {reason}: {}\n", text.trim().lines().next().unwrap_or("")));
        }
        Ok(new)
    }

    /// Those that have been given a meaning, and not only declared.
    fn names(&self) -> HashSet<Symbol> {
        let (setup, names) = (&self.setup, self.setup.world.modules.borrow().names(Top::PROGRAM).collect::<Vec<_>>());
        let is_empty = |name| matches!(setup.meaning(&setup.program_scope(), Ident::plain(name)), Meaning::Global(cell) if matches!(cell.get(), Term::Nil));
        names.into_iter().filter(|&name| !is_empty(name)).collect()
    }
}
