//! What the REPL knows and does, apart from how its entries are read.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::reload::{Addition, Record};
use super::stepping;
use crate::analysis::check_language;
use crate::command::{self, Console, Derivation, Failure, Outcome, Program, RunOptions, StepOptions};
use crate::host;
use crate::language::{Language, View};
use crate::load::Loader;
use crate::render::Format;
use crate::rewrite::Setup;
use crate::syntax::{Entry, Fault, Limits, Severity, Sources, classify, plural};
use crate::term::{Ident, Meaning, Symbol};
use crate::trace::{self, Engine};

/// Each command, its argument, and what it does.
pub const COMMANDS: [(&str, &str, &str); 13] = [
    (":step", "TERM", "step through the term by single keys; from a pipe, print its steps"),
    (":print", "TERM", "print the term's steps"),
    (":rules", "[SUGAR...]", "print the derived rules; also --standalone, --scope and --types"),
    (":type", "TERM", "print the term's type"),
    (":expand", "TERM", "print the term fully desugared"),
    (":check", "[TERM]", "look for faults in the language, and in the term"),
    (":show", "[VIEW]", "choose the steps to show: surface, folded, grammar, mixed or core"),
    (":open", "[SUGAR...]", "show what these sugars expand to, as if you had written it"),
    (":lang", "[NAME|FILE]", "start afresh in a built-in language, or one from a file"),
    (":load", "FILE", "take a file's declarations, or run its terms"),
    (":reload", "", "read the language and the loaded files again"),
    (":help", "", "print this"),
    (":quit", "", "leave, as Ctrl-D does"),
];

pub const PROMPT_NAME: &str = "<repl>";

pub struct Session {
    /// The language and all that has been defined in it, with the limits for running.
    pub setup: Setup,
    pub has_quit: bool,
    /// Whether `:step` can open the stepper.
    pub has_a_screen: bool,
    pub(super) record: Record,
    view: Option<View>,
    stepping_limits: Limits,
    /// If the last entry was a declaration: the language before it, and its text.
    last_declaration: Option<(Rc<Language>, String)>,
}

/// Whether these lines can be entered, or more must follow.
pub fn is_finished(entry: &str) -> bool {
    match split_command(entry) {
        Some((command, term)) if takes_a_term(command) => classify(term) != Entry::Unfinished,
        Some(_) => true,
        None => classify(entry) != Entry::Unfinished,
    }
}

fn takes_a_term(command: &str) -> bool {
    matches!(command, ":step" | ":print" | ":expand" | ":check" | ":type")
}

/// A command, with an unambiguous beginning completed, and its argument.
fn split_command(entry: &str) -> Option<(&str, &str)> {
    let entry = Some(entry.trim()).filter(|entry| entry.starts_with(':'))?;
    let (typed, argument) = entry.split_at(entry.find(|c: char| c.is_whitespace() || c == '(').unwrap_or(entry.len()));
    let typed = if typed == ":r" { ":rules" } else { typed };
    let matches: Vec<&str> = COMMANDS.iter().map(|(name, ..)| *name).filter(|name| name.starts_with(typed)).collect();
    Some((if let [only] = matches[..] { only } else { typed }, argument.trim()))
}

impl Session {
    pub fn new(setup: Setup, stepping_limits: Limits) -> Session {
        let record = Record::default();
        Session {
            setup,
            has_quit: false,
            has_a_screen: false,
            record,
            view: None,
            stepping_limits,
            last_declaration: None,
        }
    }

    /// Tells it what its setup was loaded from, for `:reload`.
    pub fn loaded_from(mut self, language: &str, libraries: &[PathBuf]) -> Session {
        self.record.language = language.to_owned();
        libraries.iter().for_each(|file| self.record.add_file(file.clone(), true));
        self
    }

    /// Reports its own faults, and changes nothing if it meets one.
    pub fn enter(&mut self, console: &mut Console, entry: &str) -> Outcome {
        self.setup.limits.signal.clear();
        let goes_on = entry.split_whitespace().next().is_some_and(|word| {
            matches!(word, "|" | "when" | "where" | "except" | "binds" | "assigns" | "encloses" | "distinct")
        });
        match (self.last_declaration.take().filter(|_| goes_on), split_command(entry)) {
            (_, Some((command, argument))) => self.command(console, command, argument),
            (Some((before, start)), _) => {
                let text = format!("{}\n{entry}", start.trim_end());
                self.declare(console, before, PROMPT_NAME, &text)?;
                self.record.additions.pop_if(|last| *last == Addition::Declaration(start));
                self.record.additions.push(Addition::Declaration(text));
                Ok(())
            }
            (None, _) => self.text(console, PROMPT_NAME, entry, false),
        }
    }

    pub fn load(&mut self, console: &mut Console, file: &Path, as_library: bool) -> Outcome {
        let (name, text) = console.settle(&Sources::default(), host::read_input(file))?;
        // A faulty file is noted too, so that `:reload` takes it once it is mended.
        if name != host::STANDARD_INPUT {
            self.record.add_file(file.to_owned(), as_library);
        }
        self.text(console, &name, &text, as_library)
    }

    pub(super) fn text(&mut self, console: &mut Console, name: &str, text: &str, as_library: bool) -> Outcome {
        if crate::syntax::declares(text) && !self.is_variable(text) {
            self.declare(console, self.setup.language.clone(), name, text)?;
            self.record.additions.extend((name == PROMPT_NAME).then(|| Addition::Declaration(text.to_owned())));
            return Ok(());
        }
        let (setup, program) = self.read(console, name, text, false)?;
        let options = RunOptions { as_library, ends_its_line: !as_library, ..RunOptions::default() };
        command::run(console, &setup, &program, options)?;
        if name == PROMPT_NAME {
            self.record.add_terms(&setup, text, &program);
        }
        Ok(())
    }

    /// Whether an entry is only the name of a variable, such as `display`, and so no unfinished declaration.
    pub fn is_variable(&self, entry: &str) -> bool {
        let name = Ident::plain(Symbol::new(entry.trim().get(..entry.trim().len().min(20)).unwrap_or("")));
        matches!(self.setup.meaning(&self.setup.program_scope(), name), Meaning::Global(_))
    }

    fn declare(&mut self, console: &mut Console, before: Rc<Language>, name: &str, text: &str) -> Outcome {
        let (sources, start) = (self.setup.sources.clone(), self.setup.sources.end());
        let language =
            Rc::new(console.settle(&sources, Loader::extending(&before, host::read_file).declare(name, text))?);
        // A file that starts with `language` starts afresh.
        let is_same_language =
            language.preludes.first().zip(before.preludes.first()).is_some_and(|(a, b)| Rc::ptr_eq(a, b));
        let world =
            if is_same_language || before.preludes.is_empty() { self.setup.world.clone() } else { Rc::default() };
        let setup = Setup { language, world, ..self.setup.with_limits(self.setup.limits.clone()) };
        console.settle(&sources, trace::prepare(&setup))?;
        self.setup = setup;
        // The next declaration may mend what is wrong, so for now it is only a warning.
        for mut fault in check_language(&self.setup) {
            if fault.labels.iter().any(|(span, _)| span.start >= start) {
                fault.severity = Severity::Warning;
                console.report(&sources, &fault);
            }
        }
        self.last_declaration = Some((before, text.to_owned()));
        Ok(())
    }

    fn read(
        &self,
        console: &mut Console,
        name: &str,
        text: &str,
        prints_steps: bool,
    ) -> Result<(Setup, Program), Failure> {
        let mut setup =
            self.setup.with_limits(if prints_steps { &self.stepping_limits } else { &self.setup.limits }.clone());
        let program = command::read_program(&mut setup, name, text);
        console.settle(&setup.sources, program).map(|program| (setup, program))
    }

    fn command(&mut self, console: &mut Console, command: &str, argument: &str) -> Outcome {
        let takes_a_term = takes_a_term(command);
        let prints_steps = command == ":print" || (command == ":step" && !self.has_a_screen);
        let (setup, program) =
            self.read(console, PROMPT_NAME, if takes_a_term { argument } else { "" }, prints_steps)?;
        let words: Vec<String> = argument.split_whitespace().map(str::to_owned).collect();
        let path = argument.trim_matches('"');
        let done = match (command, argument) {
            (":step" | ":print" | ":expand" | ":type" | ":load", "") => {
                Err(Fault::invalid(format!("`{command}` needs {}", if takes_a_term { "a term" } else { "a file" })))
            }
            (":step" | ":print", _) if path.contains('.') && Path::new(path).is_file() => {
                Err(Fault::invalid(format!("`{command}` takes a term, and `{path}` is a file"))
                    .note(format!("`:load {path}` takes its definitions, and `treacle step -i` steps all of it")))
            }
            (":step" | ":print", _) => {
                let options = StepOptions { engine: Engine::Lazy, view: self.view, statistics: false };
                if prints_steps {
                    command::step(console, &setup, &program, options, Format::Text)?;
                } else if !stepping::step(console, &setup, &program, options)? {
                    console.remark("left before the end, so nothing has changed\n");
                    return Ok(());
                }
                self.record.add_terms(&setup, argument, &program);
                Ok(())
            }
            (":check", _) => return command::check(console, &setup, &program, Engine::Lazy, None),
            (":type", _) => return command::type_of(console, &setup, &program),
            (":load", _) => return self.load(console, Path::new(path), false),
            (":reload", "") => return self.reload(console),
            (":reload", _) => Err(Fault::invalid("`:reload` takes no argument").note("`:load FILE` adds a file")),
            (":lang", _) => return self.switch(console, path),
            (":expand", _) => command::expand(console, &setup, &program, &[], false),
            (":rules", _) => rules(console, &setup, &words),
            (":show", "") => console.print(&format!("{}\n", self.view.unwrap_or(setup.language.view()).name())),
            (":show", name) => View::named(name).map(|view| self.view = Some(view)),
            (":open", _) => command::makers_named(&setup, &program, &words).map(|opened| self.setup.opened = opened),
            (":help" | ":?", _) => console.print(&help()),
            (":quit", _) => {
                self.has_quit = true;
                Ok(())
            }
            _ => Err(Fault::invalid(format!("there is no command `{command}`"))
                .suggest(command, COMMANDS.map(|(name, ..)| name))
                .note("`:help` lists them")),
        };
        console.settle(&setup.sources, done)
    }

    fn switch(&mut self, console: &mut Console, name: &str) -> Outcome {
        if !name.is_empty() {
            self.setup = load_language(console, name, self.setup.limits.clone())?;
            self.record = Record { language: name.to_owned(), additions: Vec::new() };
        }
        let Language { name, rules, sugars, .. } = &*self.setup.language;
        console.remark(&format!("{name}: {}, {}\n", plural(rules.len(), "rule"), plural(sugars.len(), "sugar")));
        Ok(())
    }
}

/// A built-in language or a language file, with its preludes run.
pub fn load_language(console: &mut Console, name: &str, limits: Limits) -> Result<Setup, Failure> {
    let mut loader = Loader::new(host::read_file);
    let loaded = loader.load(name);
    let setup =
        Setup { read_file: host::read_file, ..Setup::new(Rc::new(console.settle(&loader.sources, loaded)?), limits) };
    console.settle(&setup.sources, trace::prepare(&setup)).map(|()| setup)
}

fn rules(console: &mut Console, setup: &Setup, words: &[String]) -> Result<(), Fault> {
    let (flags, names): (Vec<String>, Vec<String>) = words.iter().cloned().partition(|word| word.starts_with("--"));
    let derivation = |flag: &String| {
        let known = Derivation::FLAGS.iter().find(|(name, _)| name == flag).map(|&(_, derivation)| derivation);
        known.ok_or_else(|| {
            Fault::invalid(format!("`:rules` has no option `{flag}`"))
                .note(format!("expected one of: {}", Derivation::FLAGS.map(|(name, _)| name).join(", ")))
        })
    };
    command::rules(console, setup, &names, &flags.iter().map(derivation).collect::<Result<Vec<_>, _>>()?)
}

fn help() -> String {
    let commands =
        COMMANDS.iter().map(|(name, argument, purpose)| format!("  {:20}{purpose}\n", format!("{name} {argument}")));
    let introduction = "Type a term to evaluate it, or a declaration to add it to the language:\n  sugar (Nor e1 e2) = (if e1 #f (if e2 #f #t))\n\n";
    format!("{introduction}{}\nTab completes a name. Ctrl-C stops an evaluation.\n", commands.collect::<String>())
}
