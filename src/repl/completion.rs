//! What the line editor asks of the language: names to complete, and whether an entry is finished.

use std::cell::Cell;

use hashbrown::HashSet;
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Context, Helper, hint::Hinter};

use super::session::{COMMANDS, is_finished};
use crate::command::all_sugars;
use crate::language::View;
use crate::load::built_in;
use crate::rewrite::Setup;
use crate::term::{Ident, Symbol};

pub struct Names {
    sugars: Vec<&'static str>,
    all: Vec<&'static str>,
    /// The names that mean a keyword or a sugar now, since no definition hides them.
    pub(super) keywords: HashSet<&'static str>,
    pub(super) syntactic_sugars: HashSet<&'static str>,
    pub(super) is_entered: Cell<bool>,
}

impl Names {
    pub fn of(setup: &Setup) -> Names {
        let sugars = all_sugars(setup, true).into_iter().map(|sugar| setup.sugar(sugar).name.text()).collect();
        let all = setup.visible_names(&setup.program_scope(), 0);
        let meaning = |name: &str| setup.meaning(&setup.program_scope(), Ident::plain(Symbol::new(name)));
        let syntactic = all.iter().copied().filter(|name| setup.is_syntactic(&meaning(name)));
        let (syntactic_sugars, keywords) = syntactic.partition(|name| setup.sugar_meant(&meaning(name)).is_some());
        Names { sugars, all, keywords, syntactic_sugars, is_entered: Cell::new(false) }
    }
}

impl Completer for Names {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<Pair>)> {
        let typed = line[..cursor].rsplit(|c: char| c.is_whitespace() || "()[]{}".contains(c)).next().unwrap_or("");
        let start = cursor - typed.len();
        let mut names: Vec<&str> = match line[..start].split_whitespace().next() {
            None if typed.starts_with(':') => COMMANDS.iter().map(|(name, ..)| *name).collect(),
            Some(":load") => return FilenameCompleter::new().complete_path(line, cursor),
            Some(":lang") if !built_in().any(|(name, _)| name.starts_with(typed)) => {
                return FilenameCompleter::new().complete_path(line, cursor);
            }
            Some(":lang") => built_in().map(|(name, _)| name).collect(),
            Some(":show") => View::NAMED.iter().map(|(name, _)| *name).collect(),
            Some(":rules") => self.sugars.clone(),
            _ => self.all.clone(),
        };
        names.retain(|name| name.starts_with(typed));
        names.sort_unstable();
        names.dedup();
        Ok((
            start,
            names.into_iter().map(|name| Pair { display: name.to_owned(), replacement: name.to_owned() }).collect(),
        ))
    }
}

impl Validator for Names {
    /// Never `Invalid`: a faulty entry is entered, so that its fault is reported with its place.
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        Ok(if is_finished(context.input()) || self.all.contains(&context.input().trim()) {
            ValidationResult::Valid(None)
        } else {
            ValidationResult::Incomplete
        })
    }
}

impl Hinter for Names {
    type Hint = String;
}

impl Helper for Names {}
