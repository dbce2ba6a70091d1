//! What the line editor asks of the language: names to complete, and whether an entry is finished.

use std::rc::Rc;

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Context, Helper, highlight::Highlighter, hint::Hinter};

use super::session::{COMMANDS, is_finished};
use crate::language::{Language, View};
use crate::load::BUILT_IN;

pub struct Names(pub Rc<Language>);

impl Completer for Names {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<Pair>)> {
        let typed = line[..cursor].rsplit(|c: char| c.is_whitespace() || "()[]{}".contains(c)).next().unwrap_or("");
        let start = cursor - typed.len();
        let mut names: Vec<&str> = match line[..start].split_whitespace().next() {
            None if typed.starts_with(':') => COMMANDS.iter().map(|(name, ..)| *name).collect(),
            Some(":load") => return FilenameCompleter::new().complete_path(line, cursor),
            Some(":lang") if !BUILT_IN.iter().any(|(name, _)| name.starts_with(typed)) => {
                return FilenameCompleter::new().complete_path(line, cursor);
            }
            Some(":lang") => BUILT_IN.iter().map(|(name, _)| *name).collect(),
            Some(":show") => View::NAMED.iter().map(|(name, _)| *name).collect(),
            Some(":rules" | ":open") => self.0.sugars.iter().map(|sugar| sugar.name.text()).collect(),
            _ => self.0.reserved_names().collect(),
        };
        names.retain(|name| name.starts_with(typed));
        names.sort_unstable();
        Ok((
            start,
            names.into_iter().map(|name| Pair { display: name.to_owned(), replacement: name.to_owned() }).collect(),
        ))
    }
}

impl Validator for Names {
    /// Never `Invalid`: a faulty entry is entered, so that its fault is reported with its place.
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        Ok(if is_finished(context.input()) { ValidationResult::Valid(None) } else { ValidationResult::Incomplete })
    }
}

impl Hinter for Names {
    type Hint = String;
}

impl Highlighter for Names {}

impl Helper for Names {}
