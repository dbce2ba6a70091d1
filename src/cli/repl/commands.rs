//! The REPL's commands, which start with a colon.

use std::path::Path;

use clap::{CommandFactory, FromArgMatches};

use super::Repl;
use crate::cli::choices::SYNTAXES;
use crate::cli::interactive;
use crate::cli::rules::RulesFlags;
use crate::language::{Language, View};
use crate::parse;
use crate::render::Format;
use crate::rewrite::{GlobalContext, OutputSyntax};
use crate::session::command::{self, Console, Failure, Outcome, PROMPT_NAME, RunAs, StepOptions};
use crate::syntax::{Diagnostic, Limits, Severity, plural};
use crate::trace::Engine;

/// Each command, its argument, and what it does.
pub const COMMANDS: [(&str, &str, &str); 18] = [
    (":step", "TERM", "step through the term by single keys; from a pipe, print its steps"),
    (":print", "TERM", "print the term's steps"),
    (":rules", "[SUGAR...]", "print the derived rules; it takes the flags of `treacle rules`"),
    (":type", "TERM", "print the term's type"),
    (":derive", "TERM", "print a derivation of this instance of a judgment, or of the term's type"),
    (":expand", "TERM", "print the term fully desugared"),
    (":macros", "TERM", "step through the term's expansions; from a pipe, print them"),
    (":check", "[TERM]", "look for faults in the language, and in the term"),
    (":show", "[VIEW]", "choose the steps to show: surface, folded, grammar, mixed, core or calls"),
    (":syntax", "[own|sexp]", "print terms in the language's own syntax, or as the S-expressions beneath"),
    (":open", "[SUGAR...]", "show what these sugars expand to, as if you had written it"),
    (":skip", "[NAME...]", "make each call of these procedures, or use of these sugars, one step"),
    (":only", "[NAME...]", "show only the steps inside these procedures or sugars"),
    (":lang", "[NAME|FILE]", "start afresh in a built-in language, or one from a file"),
    (":load", "FILE", "take a file's declarations, or run its terms"),
    (":reload", "", "read the language and the loaded files again"),
    (":help", "", "print this"),
    (":quit", "", "leave, as Ctrl-D does"),
];

/// Whether these lines can be entered, or more must follow.
pub fn is_finished(entry: &str, language: &Language) -> bool {
    match split_command(entry) {
        Some((command, term)) if takes_a_term(command) => {
            parse::is_finished(language, &entry[entry.trim_end().len() - term.len()..])
        }
        Some(_) => true,
        None => parse::is_finished(language, entry),
    }
}

fn takes_a_term(command: &str) -> bool {
    matches!(command, ":step" | ":print" | ":expand" | ":macros" | ":check" | ":type" | ":derive")
}

/// A command, with an unambiguous beginning completed, and its argument.
pub fn split_command(entry: &str) -> Option<(&str, &str)> {
    let entry = Some(entry.trim()).filter(|entry| entry.starts_with(':'))?;
    let (typed, argument) = entry.split_at(entry.find(|c: char| c.is_whitespace() || c == '(').unwrap_or(entry.len()));
    let typed = match typed {
        ":r" => ":rules",
        ":o" => ":open",
        _ => typed,
    };
    let matches: Vec<&str> = COMMANDS.iter().map(|(name, ..)| *name).filter(|name| name.starts_with(typed)).collect();
    Some((if let [only] = matches[..] { only } else { typed }, argument.trim()))
}

impl Repl {
    pub(super) fn command(&mut self, console: &mut Console, command: &str, argument: &str) -> Outcome {
        let takes_a_term = takes_a_term(command);
        let prints_steps = command == ":print" || (matches!(command, ":step" | ":macros") && !self.has_a_screen);
        let defaults = match command {
            _ if prints_steps => Limits::for_stepping(),
            ":macros" => Limits::for_macro_stepping(),
            _ => Limits::default(),
        };
        let limits = self.common.limits(defaults, &self.workspace.limits.signal);
        let session = &mut self.workspace.session;
        let program = session.read(PROMPT_NAME, if takes_a_term { argument } else { "" }, limits);
        let (program, cx) = (console.settle(&session.cx.sources, program)?, &session.cx);
        let words: Vec<String> = argument.split_whitespace().map(str::to_owned).collect();
        let path = argument.trim_matches('"');
        let named = || command::makers_named(cx, &program, &words);
        let done = match (command, argument) {
            (":step" | ":print" | ":expand" | ":macros" | ":type" | ":derive" | ":load", "") => Err(
                Diagnostic::invalid(format!("`{command}` needs {}", if takes_a_term { "a term" } else { "a file" })),
            ),
            (":step" | ":print", _) if path.contains('.') && Path::new(path).is_file() => {
                Err(Diagnostic::invalid(format!("`{command}` takes a term, and `{path}` is a file"))
                    .note(format!("`:load {path}` takes its definitions, and `treacle step -i` steps all of it")))
            }
            (":step" | ":print", _) => {
                let options = StepOptions { view: self.view, ..StepOptions::default() };
                let read_so_far = cx.sources.end();
                if prints_steps {
                    command::step(console, session, &program, options, Format::Text)?;
                } else if !interactive::step(console, cx, &program, options)? {
                    console.remark("left before the end, so nothing has changed\n");
                    return Ok(());
                }
                self.workspace.note_definitions(argument, &program, read_so_far);
                Ok(())
            }
            (":check", _) => return command::check(console, cx, &program, Engine::Lazy, None),
            (":derive", _) => return command::derive(console, cx, &program, &Default::default()),
            (":type", _) => {
                let earlier = self.workspace.definitions();
                return command::type_of(console, &self.workspace.session.cx, &program, &earlier);
            }
            (":load", _) => return self.workspace.load(console, Path::new(path), RunAs::Entry),
            (":reload", "") => return self.workspace.reload(console),
            (":reload", _) => Err(Diagnostic::invalid("`:reload` takes no argument").note("`:load FILE` adds a file")),
            (":lang", _) => return self.switch(console, path),
            (":expand", _) => command::expand(console, cx, &program, &[], false),
            (":macros", _) if prints_steps => command::expand(console, cx, &program, &[], true),
            (":macros", _) => {
                let opened: Vec<String> = cx.opened.iter().map(ToString::to_string).collect();
                command::stepwise(cx, &program, [&[], &opened]).and_then(interactive::expand)
            }
            (":rules", _) => rules(console, cx, &words),
            (":show", "") => console.print(&format!("{}\n", self.view.unwrap_or(cx.language.view()).name())),
            (":show", name) => View::named(name).map(|view| self.view = Some(view)),
            (":syntax", "") => console.print(if cx.output_syntax == OutputSyntax::Own { "own\n" } else { "sexp\n" }),
            (":syntax", name) => syntax_named(name).map(|syntax| session.cx.output_syntax = syntax),
            (":open", _) => named().map(|opened| session.cx.opened = opened),
            (":skip", _) => named().map(|names| session.cx.chosen.skipped = names),
            (":only", _) => named().map(|names| session.cx.chosen.only = names),
            (":help" | ":?", _) => console.print(&help()),
            (":quit", _) => return Err(Failure(Severity::Exit(0))),
            _ => Err(Diagnostic::invalid(format!("there is no command `{command}`"))
                .suggest(command, COMMANDS.map(|(name, ..)| name))
                .note("`:help` lists them")),
        };
        console.settle(&self.workspace.session.cx.sources, done)
    }

    fn switch(&mut self, console: &mut Console, name: &str) -> Outcome {
        if !name.is_empty() {
            self.workspace = self.workspace.start_again(console, name)?;
        }
        let Language { name, rules, sugars, .. } = &*self.workspace.session.cx.language;
        console.remark(&format!("{name}: {}, {}\n", plural(rules.len(), "rule"), plural(sugars.len(), "sugar")));
        Ok(())
    }
}

fn rules(console: &mut Console, cx: &GlobalContext, words: &[String]) -> Result<(), Diagnostic> {
    let parser = RulesFlags::command().no_binary_name(true).disable_help_flag(true);
    let flags =
        parser.try_get_matches_from(words).and_then(|found| RulesFlags::from_arg_matches(&found)).map_err(|error| {
            let complaint = error.to_string().lines().next().unwrap_or("").replacen("error: ", "", 1);
            Diagnostic::invalid(complaint)
                .note("`:rules` takes --standalone, --scope, --types, --judgments and --format")
        })?;
    flags.print(console, cx)
}

fn syntax_named(name: &str) -> Result<OutputSyntax, Diagnostic> {
    let unknown = || Diagnostic::invalid(format!("`{name}` is not a syntax")).note("expected `own` or `sexp`");
    SYNTAXES.iter().find(|(known, ..)| *known == name).map(|&(_, syntax, _)| syntax).ok_or_else(unknown)
}

fn help() -> String {
    let commands =
        COMMANDS.iter().map(|(name, argument, purpose)| format!("  {:20}{purpose}\n", format!("{name} {argument}")));
    let introduction = "Type a term to evaluate it, or a declaration to add it to the language:\n  sugar (Nor e1 e2) = (if e1 #f (if e2 #f #t))\n\n";
    format!("{introduction}{}\nTab completes a name. Ctrl-C stops an evaluation.\n", commands.collect::<String>())
}
