//! One text that spans point into.

use std::cell::OnceCell;

use crate::term::Span;

/// Stands for bytes that could not be decoded. It is a noncharacter, since a text may hold U+FFFD on purpose.
pub const UNDECODABLE: char = '\u{fdd0}';

pub struct Source {
    pub name: String,
    pub text: String,
    /// The offset of its first byte.
    pub start: u32,
    /// The offsets in `text` at which its lines start.
    lines: OnceCell<Vec<usize>>,
}

impl Source {
    /// What the names of the files that are compiled in start with.
    pub const BUILT_IN: &str = "stdlib/";

    pub fn new(name: &str, text: String, start: u32) -> Source {
        Source { name: name.to_owned(), text, start, lines: OnceCell::new() }
    }

    /// A text that is read by itself, and that no message will quote.
    pub fn unnamed(text: impl Into<String>) -> Source {
        Source::new("", text.into(), 1)
    }

    pub fn is_built_in(&self) -> bool {
        self.name.starts_with(Source::BUILT_IN)
    }

    pub fn range(&self, span: Span) -> std::ops::Range<usize> {
        (span.start - self.start) as usize..(span.end - self.start) as usize
    }

    /// The line and column where `span` starts, counted from 1.
    pub fn locate(&self, span: Span) -> (usize, usize) {
        let starts = || [0].into_iter().chain(self.text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        let (lines, offset) = (self.lines.get_or_init(starts), self.range(span).start);
        let line = lines.partition_point(|&start| start <= offset);
        (line, self.text[lines[line - 1]..offset].chars().count() + 1)
    }

    /// The lines and columns of a span's start and end.
    pub fn locate_ends(&self, span: Span) -> [(usize, usize); 2] {
        [span.start, span.end].map(|at| self.locate(Span::new(at, at)))
    }
}
