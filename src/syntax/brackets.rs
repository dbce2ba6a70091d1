//! Brackets that do not match. The place where that shows is seldom the place of the slip, so the indentation is
//! asked where the writer meant each form to end.

use logos::Logos;

use super::lexeme::Lexeme;
use super::{Diagnostic, Source};
use crate::term::Span;

const TAB_WIDTH: usize = 8;
const LONG_ENTRY: usize = 2000;

pub fn partner(bracket: u8) -> char {
    match bracket {
        b'(' => ')',
        b'[' => ']',
        _ => '}',
    }
}

/// `open` has the brackets that are still open at the end, outermost first, and `innermost` is the last of them.
pub fn never_closed(source: &Source, open: &[(u8, Span)], (bracket, span): (u8, Span)) -> Diagnostic {
    let error = Diagnostic::invalid(format!("this `{}` is never closed", bracket as char))
        .at(span, format!("expected a `{}` to match it", partner(bracket)));
    match missing_after(source, open[0].1) {
        Some((last, closer)) => error.at(last, format!("by the indentation, a `{closer}` is missing after this")),
        None if open.len() > 1 => error.note(format!("{} brackets are still open at the end", open.len())),
        None => error,
    }
}

pub fn closes_nothing(source: &Source, found: &str, span: Span) -> Diagnostic {
    let error = Diagnostic::invalid(format!("this `{found}` closes nothing")).at(span, "no bracket is open here");
    match closed_early(source, span) {
        Some(closer) => {
            error.at(closer, "the form ends here already").note("remove a bracket up to there, or this one")
        }
        None => error.note("remove it, or add the opening bracket that it lacks"),
    }
}

pub fn mismatched(found: &str, span: Span, (bracket, opened): (u8, Span)) -> Diagnostic {
    let closer = partner(bracket);
    Diagnostic::invalid(format!("`{found}` cannot close `{}`", bracket as char))
        .at(span, format!("expected `{closer}`"))
        .at(opened, "opened here")
        .note(format!("change it to `{closer}`, or add a `{closer}` before it"))
}

/// A lexeme, and where it stands on its line.
#[derive(Clone, Copy)]
struct Placed {
    lexeme: Lexeme,
    span: Span,
    last_byte: u8,
    column: usize,
    indentation: usize,
}

impl Placed {
    fn starts_line(&self) -> bool {
        self.column == self.indentation
    }
}

fn placed(source: &Source) -> impl Iterator<Item = Placed> {
    let (mut counted, mut column, mut indentation) = (0, 0_usize, None);
    Lexeme::lexer(&source.text).spanned().filter_map(move |(lexeme, range)| {
        for character in source.text[std::mem::replace(&mut counted, range.start)..range.start].chars() {
            match character {
                '\n' => (column, indentation) = (0, None),
                '\t' => column = (column + 1).next_multiple_of(TAB_WIDTH),
                _ => column += 1,
            }
        }
        Some(Placed {
            lexeme: lexeme.ok()?,
            span: Span::new(source.start + range.start as u32, source.start + range.end as u32),
            last_byte: source.text.as_bytes()[range.end - 1],
            column,
            indentation: *indentation.get_or_insert(column),
        })
    })
}

/// The last lexeme before the first line of a form that is not indented as a part of the bracket around it.
fn missing_after(source: &Source, form: Span) -> Option<(Span, char)> {
    let (mut open, mut previous) = (Vec::<Placed>::new(), form);
    for next in placed(source).skip_while(|one| one.span.start < form.start) {
        if let Some(around) = open.last().filter(|_| next.starts_line() && next.lexeme != Lexeme::Close)
            && (next.column == around.column || next.column <= around.indentation)
        {
            return Some((previous, partner(around.last_byte)));
        }
        match next.lexeme {
            Lexeme::Open => open.push(next),
            Lexeme::Close => drop(open.pop()),
            _ => {}
        }
        previous = next.span;
    }
    None
}

/// The bracket that closed the last unindented form, if more follows it than the stray bracket.
fn closed_early(source: &Source, stray: Span) -> Option<Span> {
    let (mut depth, mut is_unindented, mut closer, mut previous) = (0_usize, false, None, stray);
    for next in placed(source).take_while(|one| one.span.start < stray.start) {
        if depth == 0 && next.column == 0 {
            (is_unindented, closer) = (next.lexeme == Lexeme::Open, None);
        }
        match next.lexeme {
            Lexeme::Open => depth += 1,
            Lexeme::Close => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth == 0 && std::mem::take(&mut is_unindented) {
            closer = Some(next.span);
        }
        previous = next.span;
    }
    closer.filter(|&closer| closer != previous)
}

/// The brackets that are open in a text that grows by whole lines, found without reading it all again.
#[derive(Default)]
pub struct Nesting {
    read: usize,
    open: Vec<u8>,
}

impl Nesting {
    /// Whether a text is too long to parse again at every line, and has a bracket open and none mismatched.
    pub fn is_long_and_open(&mut self, text: &str) -> bool {
        if text.len() < LONG_ENTRY {
            return false;
        }
        let start = self.read;
        for (lexeme, range) in Lexeme::lexer(&text[start..]).spanned() {
            let last_byte = text.as_bytes()[start + range.end - 1];
            match lexeme {
                Ok(Lexeme::Open) => self.open.push(last_byte),
                Ok(Lexeme::Close) if self.open.pop_if(|open| partner(*open) == last_byte as char).is_some() => {}
                Ok(Lexeme::Close) | Err(_) => return false,
                Ok(_) => {}
            }
            self.read = start + range.end;
        }
        self.read = text.len();
        !self.open.is_empty()
    }
}
