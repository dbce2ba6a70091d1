//! A session that remembers the files and entries that it was built from, so that it can be built again.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use hashbrown::HashSet;

use super::host;
use crate::language::Language;
use crate::load::Loader;
use crate::parse::declares;
use crate::rewrite::{Body, GlobalContext};
use crate::session::Session;
use crate::session::command::{self, Console, Failure, Outcome, PROMPT_NAME, Program, RunAs, RunOptions};
use crate::syntax::{Limits, Services, Severity, plural};
use crate::term::{Ident, Meaning, Symbol, Term, Top};

pub struct Workspace {
    pub session: Session,
    /// For running files and entries.
    pub limits: Limits,
    /// A built-in language's name, or a path.
    language: String,
    additions: Vec<Addition>,
}

#[derive(PartialEq)]
enum Addition {
    File {
        path: PathBuf,
        run_as: RunAs,
    },
    /// An entry with declarations or definitions, and the variables that it defines.
    Entry(String, Vec<Symbol>),
}

impl Workspace {
    /// Starts in a built-in language, or that of a file.
    pub fn open(
        console: &mut Console,
        language: &str,
        limits: Limits,
        services: Services,
    ) -> Result<Workspace, Failure> {
        // The language is the user's choice, and so no sandbox holds for it.
        let mut loader = Loader::new(Rc::new(host::NativeHost::default()));
        let session = loader.load(language).and_then(|language| {
            let cx = GlobalContext::new(Rc::new(language), limits.clone());
            Session::start(GlobalContext { services, ..cx })
        });
        let session = console.settle(&loader.sources, session)?;
        Ok(Workspace { session, limits, language: language.to_owned(), additions: Vec::new() })
    }

    /// A workspace with nothing defined, and the same limits, host and flags.
    pub fn start_again(&self, console: &mut Console, language: &str) -> Result<Workspace, Failure> {
        let cx = &self.session.cx;
        let mut new = Workspace::open(console, language, self.limits.clone(), Services::new(cx.host()))?;
        (new.session.cx.library_path, new.session.cx.submodules) = (cx.library_path.clone(), cx.submodules.clone());
        new.session.cx.output_syntax = cx.output_syntax;
        Ok(new)
    }

    pub fn load(&mut self, console: &mut Console, path: &Path, run_as: RunAs) -> Outcome {
        let (name, text) = console.settle(&self.session.cx.sources, host::read_input(path))?;
        // A faulty file is noted too, so that `:reload` takes it once it is mended.
        let file = Addition::File { path: path.to_owned(), run_as };
        if name != host::STANDARD_INPUT && !self.additions.contains(&file) {
            self.additions.push(file);
        }
        self.take(console, &name, &text, run_as)
    }

    /// Adds a text's declarations to the language, or runs its terms.
    pub fn take(&mut self, console: &mut Console, name: &str, text: &str, run_as: RunAs) -> Outcome {
        if self.session.cx.language.syntax_of(name).is_none() && self.is_declaration(text) {
            return self.declare(console, &self.session.cx.language.clone(), name, text);
        }
        let program = self.session.read(name, text, self.limits.clone());
        let program = console.settle(&self.session.cx.sources, program)?;
        let options = RunOptions { run_as, ..RunOptions::default() };
        let read_so_far = self.session.cx.sources.end();
        if name != PROMPT_NAME {
            return command::run(console, &mut self.session, &program, options);
        }
        let entered = console.settle(&self.session.cx.sources, self.session.cx.as_entered(&program))?;
        command::run(console, &mut self.session, &entered, options)?;
        self.note_definitions(text, &program, read_so_far);
        Ok(())
    }

    /// A variable such as `display` may be spelled as a keyword of declarations.
    pub fn is_declaration(&self, text: &str) -> bool {
        let cx = &self.session.cx;
        let name = || Ident::plain(Symbol::new(&text.trim()[..text.trim().floor_char_boundary(20)]));
        declares(&cx.language, text) && !matches!(cx.meaning(&cx.program_scope(), name()), Meaning::Global(_))
    }

    /// Makes the language `base` with these declarations added.
    pub fn declare(&mut self, console: &mut Console, base: &Language, name: &str, text: &str) -> Outcome {
        let warnings = self.session.extend(base, name, text);
        for warning in console.settle(&self.session.cx.sources, warnings)? {
            console.report(&self.session.cx.sources, &warning);
        }
        if name == PROMPT_NAME {
            // A declaration that goes on for another line replaces its own beginning.
            self.additions
                .pop_if(|last| matches!(last, Addition::Entry(start, _) if text.starts_with(&format!("{start}\n"))));
            self.additions.push(Addition::Entry(text.trim_end().to_owned(), Vec::new()));
        }
        Ok(())
    }

    /// Remembers an entry that has been run, if it defines anything, or loaded a file after the sources ended at `end`.
    pub fn note_definitions(&mut self, text: &str, program: &Program, end: u32) {
        let mut body = Body::new(&self.session.cx, &self.session.cx.program_scope(), 0);
        // An import or a library is an error in a body.
        let links = program.iter().filter(|(form, span)| body.scan(form, *span).is_err()).count() > 0;
        let loads = self.session.cx.sources.end() > end;
        if links || loads || body.has_definitions || text.trim_start().starts_with("#lang") {
            let names = body.defined.names.iter().filter(|name| name.mark() == 0).map(|name| name.symbol());
            self.additions.push(Addition::Entry(text.to_owned(), names.collect()));
        }
    }

    /// The forms of the entries that have defined variables.
    pub fn definitions(&self) -> Program {
        let cx = &self.session.cx;
        let forms = |addition: &Addition| match addition {
            Addition::Entry(text, names) if !names.is_empty() => {
                let source = cx.sources.add(command::PROMPT_NAME, text).ok()?;
                cx.forms_in(&source, cx.language.dialect(cx.language.main_dialect)).ok()
            }
            _ => None,
        };
        self.additions.iter().filter_map(forms).flatten().collect()
    }

    /// Builds a new workspace from the files as they are now, and from the entries. It replaces this one unless a
    /// file is faulty, or fails at run time before it has defined all that it did.
    pub fn reload(&mut self, console: &mut Console) -> Outcome {
        let mut new = self.rebuilt(console).inspect_err(|_| console.remark("the old definitions are kept\n"))?;
        new.session.cx.opened = std::mem::take(&mut self.session.cx.opened);
        new.session.cx.chosen = std::mem::take(&mut self.session.cx.chosen);
        *self = new;
        let files = self.additions.iter().filter(|one| matches!(one, Addition::File { .. })).count();
        let others = if files == 0 { String::new() } else { format!(" and {}", plural(files, "file")) };
        console.remark(&format!("reloaded {}{others}\n", self.language));
        Ok(())
    }

    fn rebuilt(&self, console: &mut Console) -> Result<Workspace, Failure> {
        let mut new = self.start_again(console, &self.language)?;
        let (mut of_files, mut dropped, mut stopped) = (HashSet::new(), Vec::new(), None);
        for addition in &self.additions {
            match addition {
                Addition::File { path, run_as } => {
                    let before = new.names();
                    match new.load(console, path, *run_as) {
                        Err(failure @ Failure(Severity::Failed)) => stopped = Some(failure),
                        loaded => loaded?,
                    }
                    of_files.extend(new.names().difference(&before).copied());
                }
                // An edit to the file would otherwise be hidden by what was typed before it.
                Addition::Entry(text, names) if names.iter().any(|name| of_files.contains(name)) => {
                    dropped.push((text, "a file defines it"));
                }
                Addition::Entry(text, _) => {
                    let before = new.session.cx.world.save();
                    if new.take(&mut console.silenced(), PROMPT_NAME, text, RunAs::Entry).is_err() {
                        new.session.cx.world.restore(&before);
                        console.settle(&new.session.cx.sources, self.limits.signal.poll())?;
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

    /// The top-level names that have a value or a sugar. One whose definition has not yet run is left out.
    fn names(&self) -> HashSet<Symbol> {
        let cx = &self.session.cx;
        let names: Vec<_> = cx.world.modules.borrow().names(Top::PROGRAM).collect();
        let is_empty = |name| matches!(cx.meaning(&cx.program_scope(), Ident::plain(name)), Meaning::Global(cell) if matches!(cell.get(), Term::Nil));
        names.into_iter().filter(|&name| !is_empty(name)).collect()
    }
}
