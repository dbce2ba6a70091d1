//! What the line editor asks of the language: names to complete, and whether an entry is finished.

use std::cell::Cell;
use std::rc::Rc;

use hashbrown::HashSet;
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Context, Helper, hint::Hinter};

use super::commands::{COMMANDS, is_finished};
use crate::language::{Language, View};
use crate::load::built_in;
use crate::rewrite::GlobalContext;
use crate::session::command::all_sugars;
use crate::term::{Ident, Symbol};

pub struct Completions {
    sugars: Vec<&'static str>,
    all: Vec<&'static str>,
    pub(super) language: Rc<Language>,
    /// The names that mean a keyword or a sugar now, since no definition hides them.
    pub(super) keywords: HashSet<&'static str>,
    pub(super) syntactic_sugars: HashSet<&'static str>,
    pub(super) is_entered: Cell<bool>,
}

impl Completions {
    pub fn of(cx: &GlobalContext) -> Completions {
        let sugars = all_sugars(cx, true).into_iter().map(|sugar| cx.sugar(sugar).name.text()).collect();
        let mut all = cx.visible_names(&cx.program_scope(), 0);
        let meaning = |name: &str| cx.meaning(&cx.program_scope(), Ident::plain(Symbol::new(name)));
        let syntactic = all.iter().copied().filter(|name| cx.is_syntactic(&meaning(name)));
        let (mut syntactic_sugars, mut keywords): (HashSet<_>, HashSet<_>) =
            syntactic.partition(|name| cx.sugar_meant(&meaning(name)).is_some());
        if let Some(syntax) = &cx.language.syntax {
            // The heads of the terms beneath are not what is typed.
            all.retain(|name| !syntactic_sugars.remove(name) && !keywords.remove(name) && syntax.is_one_token(name));
            let words = syntax.literals.iter().filter(|literal| literal.text.starts_with(char::is_alphabetic));
            all.extend(words.map(|literal| Symbol::new(&literal.text).text()));
        }
        Completions {
            sugars,
            all,
            language: cx.language.clone(),
            keywords,
            syntactic_sugars,
            is_entered: Cell::new(false),
        }
    }
}

impl Completer for Completions {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<Pair>)> {
        let typed = line[..cursor].rsplit(|c: char| c.is_whitespace() || "()[]{}".contains(c)).next().unwrap_or("");
        let typed = match &self.language.syntax {
            // A name may follow an operator with no space between them.
            Some(syntax) if !line.starts_with(':') => {
                typed.char_indices().map(|(at, _)| &typed[at..]).find(|end| syntax.is_one_token(end)).unwrap_or("")
            }
            _ => typed,
        };
        let start = cursor - typed.len();
        let is_built_in = built_in().any(|(name, _)| name.starts_with(typed));
        let mut names: Vec<&str> = match line[..start].split_whitespace().next() {
            None if typed.starts_with(':') => COMMANDS.iter().map(|(name, ..)| *name).collect(),
            Some(":lang") if is_built_in => built_in().map(|(name, _)| name).collect(),
            Some(":lang" | ":load") => return FilenameCompleter::new().complete_path(line, cursor),
            Some(":show") => View::names(),
            Some(":rules") => self.sugars.clone(),
            _ => self.all.clone(),
        };
        names.retain(|name| name.starts_with(typed));
        names.sort_unstable();
        names.dedup();
        Ok((start, names.into_iter().map(|name| Pair { display: name.into(), replacement: name.into() }).collect()))
    }
}

impl Validator for Completions {
    /// Never `Invalid`: a faulty entry is entered, so that its error is reported with its place.
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let is_whole = is_finished(context.input(), &self.language)
            || (self.language.syntax.is_none() && self.all.contains(&context.input().trim()));
        Ok(if is_whole { ValidationResult::Valid(None) } else { ValidationResult::Incomplete })
    }
}

impl Hinter for Completions {
    type Hint = String;
}

impl Helper for Completions {}
