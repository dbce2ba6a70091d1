//! What a prompt asks about text that is still being typed, in any language.

use std::ops::Range;

use super::lexeme::{Scanned, TokenKind};
use super::parser::Parser;
use super::scanner::scan;
use crate::language::Language;
use crate::language::concrete::{ConcreteSyntax, LayoutStyle};
use crate::syntax::{self, Entry, Limits, Source, Word};
use crate::term::Term;

#[derive(PartialEq)]
enum Completeness {
    Whole,
    Unfinished,
    Faulty,
}

fn scanned(language: &Language, syntax: &ConcreteSyntax, text: &str) -> (Source, Scanned) {
    let source = Source::unnamed(text);
    let scanned = scan(language, syntax, &source, &Limits::default());
    (source, scanned)
}

/// How complete a text is, and whether the parser took all of it.
fn attempt(language: &Language, syntax: &ConcreteSyntax, text: &str) -> (Completeness, bool) {
    let ((source, scanned), limits) = (scanned(language, syntax, &text.replace('\r', "")), Limits::default());
    let mut parser = Parser::new(syntax, &scanned.lexemes, Some(&source), &limits);
    if parser.program().is_ok() {
        return (Completeness::Whole, true);
    }
    let left = &scanned.lexemes[parser.furthest..];
    let completeness = match left.iter().map(|one| &one.kind).find(|kind| !matches!(kind, TokenKind::Dedent)) {
        _ if parser.error.is_some() => Completeness::Faulty,
        Some(TokenKind::End) => Completeness::Unfinished,
        Some(TokenKind::Faulty) if scanned.is_cut_short => Completeness::Unfinished,
        _ => Completeness::Faulty,
    };
    (completeness, source.range(left[0].span).start >= source.text.len())
}

fn reading(language: &Language, syntax: &ConcreteSyntax, text: &str) -> Completeness {
    attempt(language, syntax, text).0
}

/// Whether a further line could belong to the last form, as one that starts with `else` does.
fn may_go_on(language: &Language, syntax: &ConcreteSyntax, text: &str) -> bool {
    let is_taken = |text: &str| attempt(language, syntax, text).1;
    let mut words = syntax.literals.iter().map(|one| &one.text).filter(|word| word.starts_with(char::is_alphabetic));
    syntax.layout.style == LayoutStyle::Offside
        && words.any(|word| !is_taken(word) && is_taken(&format!("{text}\n{word}")))
}

/// Whether a text is declarations, and not a program. In a language's own syntax, a program may start as they do.
pub fn declares(language: &Language, text: &str) -> bool {
    let Some(own) = &language.syntax else { return syntax::declares(text) };
    let is_meant = || {
        own.longest_token(text.trim_start()).literal.is_none() && reading(language, own, text) == Completeness::Faulty
    };
    let source = || Source::unnamed(text.trim_start_matches('\u{feff}').replace('\r', "\n"));
    syntax::declares(text) && (syntax::parse_declarations(&source()).is_ok() || is_meant())
}

/// Faulty text counts as finished, so that its error is reported at once. `text` has no line end after its last line.
pub fn is_finished(language: &Language, text: &str) -> bool {
    match language.syntax.as_ref().filter(|_| !declares(language, text)) {
        None => syntax::classify(text, &language.dialect(language.main_dialect).reader) != Entry::Unfinished,
        Some(own) => match text.rsplit_once('\n') {
            // An indented line may have more like it to follow, so an empty line ends the entry.
            Some((_, last)) if last.starts_with([' ', '\t']) && !last.trim().is_empty() => false,
            Some((_, last)) if last.trim().is_empty() => reading(language, own, text) != Completeness::Unfinished,
            _ => match reading(language, own, text) {
                Completeness::Whole => !may_go_on(language, own, text),
                other => other == Completeness::Faulty,
            },
        },
    }
}

/// All of a text but the space between its words, in order.
pub fn words(language: &Language, text: &str) -> Vec<(Word, Range<usize>)> {
    let Some(own) = language.syntax.as_ref().filter(|_| !declares(language, text)) else { return syntax::words(text) };
    let command = text.strip_prefix(':').map(|rest| 1 + rest.find(char::is_whitespace).unwrap_or(rest.len()));
    let mut all: Vec<_> = command.map(|length| (Word::Name, 0..length)).into_iter().collect();
    let (start, mut end) = (command.unwrap_or(0), command.unwrap_or(0));
    let (source, scanned) = scanned(language, own, &text[start..]);
    for one in scanned.lexemes.iter().filter(|one| one.span.end > one.span.start) {
        let range = start + source.range(one.span).start..start + source.range(one.span).end;
        all.extend((!text[end..range.start].trim().is_empty()).then_some((Word::Comment, end..range.start)));
        let word = match (&one.kind, &text[range.clone()]) {
            (TokenKind::Word(_, values), _) if let Some((_, value)) = values.first() => match value {
                Term::Name(_) => Word::Name,
                Term::Str(_) => Word::Text,
                _ => Word::Literal,
            },
            (TokenKind::Word(..), "(" | "[" | "{") => Word::Open,
            (TokenKind::Word(..), ")" | "]" | "}") => Word::Close,
            (TokenKind::Word(..), word) if word.starts_with(char::is_alphabetic) => Word::Keyword,
            (TokenKind::Word(..), _) => Word::Punctuation,
            _ => Word::Text,
        };
        end = range.end;
        all.push((word, range));
    }
    let last = if scanned.fault.is_some() { Word::Unreadable } else { Word::Comment };
    all.extend((!text[end..].trim().is_empty()).then_some((last, end..text.len())));
    all
}
