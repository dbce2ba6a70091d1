//! Colour for an entry as it is typed, and the bracket that matches the one at the cursor.

use std::borrow::Cow;
use std::ops::Range;

use anstyle::{AnsiColor, Style};
use rustyline::highlight::{CmdKind, Highlighter};

use super::completion::Completions;
use crate::parse::{declares, words};
use crate::syntax::Word;

const COMMAND: Style = Style::new().bold();
const KEYWORD: Style = AnsiColor::Blue.on_default().bold();
const SUGAR: Style = AnsiColor::Magenta.on_default();
const LITERAL: Style = AnsiColor::Cyan.on_default();
const TEXT: Style = AnsiColor::Green.on_default();
const COMMENT: Style = Style::new().dimmed();
const WRONG: Style = AnsiColor::Red.on_default().bold();
const PARTNER: Style = AnsiColor::Yellow.on_default().bold().underline();

/// A longer entry has been pasted, and would be coloured anew for each of its characters.
const MAX_LENGTH: usize = 10_000;

impl Highlighter for Completions {
    fn highlight<'l>(&self, entry: &'l str, cursor: usize) -> Cow<'l, str> {
        if entry.len() > MAX_LENGTH {
            return entry.into();
        }
        let cursor = Some(cursor).filter(|_| !self.is_entered.get());
        let (mut text, mut end) = (String::new(), 0);
        for (style, range) in self.styles(entry, cursor) {
            text += &format!("{}{style}{}{style:#}", &entry[end..range.start], &entry[range.clone()]);
            end = range.end;
        }
        (text + &entry[end..]).into()
    }

    /// An entry stays on the screen without its matching brackets marked.
    fn highlight_char(&self, entry: &str, _: usize, kind: CmdKind) -> bool {
        self.is_entered.set(kind == CmdKind::ForcedRefresh);
        entry.len() <= MAX_LENGTH
    }
}

impl Completions {
    fn styles(&self, entry: &str, cursor: Option<usize>) -> Vec<(Style, Range<usize>)> {
        let (is_declaration, mut all) = (declares(&self.language, entry), Vec::<(Style, Range<usize>)>::new());
        // The brackets that are open, and the pairs that have been closed, by their places in `all`.
        let (mut open, mut pairs) = (Vec::<usize>::new(), Vec::new());
        for (index, (word, range)) in words(&self.language, entry).into_iter().enumerate() {
            let text = &entry[range.clone()];
            let style = match word {
                Word::Open => {
                    open.push(index);
                    Style::new()
                }
                Word::Close => match open.pop().filter(|&opening| closes(text, &entry[all[opening].1.clone()])) {
                    Some(opening) => {
                        pairs.push([opening, index]);
                        Style::new()
                    }
                    None => WRONG,
                },
                Word::Name if index == 0 && text.starts_with(':') => COMMAND,
                Word::Declaring if is_declaration && open.is_empty() => COMMAND,
                Word::Name | Word::Declaring if self.syntactic_sugars.contains(text) => SUGAR,
                Word::Name | Word::Declaring if self.keywords.contains(text) => KEYWORD,
                Word::Name | Word::Declaring | Word::Punctuation => Style::new(),
                Word::Keyword => KEYWORD,
                Word::Literal => LITERAL,
                Word::Text => TEXT,
                Word::Comment => COMMENT,
                Word::Unreadable => WRONG,
            };
            all.push((style, range));
        }
        // A bracket that has just been closed comes before one that the cursor is on.
        let closed = pairs.iter().find(|[_, closing]| Some(all[*closing].1.end) == cursor);
        let under =
            || pairs.iter().find(|pair| pair.iter().any(|&one| cursor.is_some_and(|at| all[one].1.contains(&at))));
        closed.or_else(under).into_iter().flatten().for_each(|&bracket| all[bracket].0 = PARTNER);
        all
    }
}

fn closes(closing: &str, opening: &str) -> bool {
    matches!((opening.chars().last(), closing), (Some('('), ")") | (Some('['), "]") | (Some('{'), "}"))
}
