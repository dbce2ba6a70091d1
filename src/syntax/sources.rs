//! The texts that spans point into.

use std::rc::Rc;

use super::Fault;
use crate::term::Span;

pub struct Source {
    pub name: String,
    pub text: String,
    /// The offset of its first byte.
    pub start: u32,
}

#[derive(Clone, Default)]
pub struct Sources(Vec<Rc<Source>>);

impl Sources {
    pub fn add(&mut self, name: &str, text: &str) -> Result<Rc<Source>, Fault> {
        let start = self.0.last().map_or(1, |last| last.start as usize + last.text.len() + 1);
        if u32::try_from(start + text.len() + 1).is_err() {
            return Err(Fault::invalid(format!("{name} is too large: all sources together must stay under 4 GiB")));
        }
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        let text = if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.to_owned() };
        let source = Rc::new(Source { name: name.to_owned(), text, start: start as u32 });
        self.0.push(source.clone());
        Ok(source)
    }

    pub fn containing(&self, span: Span) -> Option<&Rc<Source>> {
        let source = self.0[..self.0.partition_point(|source| source.start <= span.start)].last();
        source.filter(|source| source.range(span).end <= source.text.len())
    }

    /// Whether `span` is in a source that was added after all of these.
    pub fn ends_before(&self, span: Span) -> bool {
        self.0.last().is_none_or(|last| last.start as usize + last.text.len() < span.start as usize)
    }

    /// `file:line:column`.
    pub fn describe(&self, span: Span) -> String {
        self.containing(span).map_or_else(String::new, |source| {
            let (line, column) = source.locate(span);
            format!("{}:{line}:{column}", source.name)
        })
    }
}

impl Source {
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
