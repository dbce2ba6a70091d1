//! One text that spans point into.

use crate::term::Span;

/// Stands for bytes that could not be decoded. It is a noncharacter, since a text may hold U+FFFD on purpose.
pub const UNDECODABLE: char = '\u{fdd0}';

pub struct Source {
    pub name: String,
    pub text: String,
    /// The offset of its first byte.
    pub start: u32,
}

impl Source {
    /// What the names of the files that are compiled in start with.
    pub const BUILT_IN: &str = "stdlib/";

    pub fn is_built_in(&self) -> bool {
        self.name.starts_with(Source::BUILT_IN)
    }

    pub fn range(&self, span: Span) -> std::ops::Range<usize> {
        (span.start - self.start) as usize..(span.end - self.start) as usize
    }

    /// The line and column where `span` starts, counted from 1.
    pub fn locate(&self, span: Span) -> (usize, usize) {
        let before = &self.text[..self.range(span).start];
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        (before.bytes().filter(|&byte| byte == b'\n').count() + 1, before[line_start..].chars().count() + 1)
    }
}
