//! The texts that spans point into.

use std::cell::RefCell;
use std::rc::Rc;

use super::parse::end_of_term;
use super::{Diagnostic, Source};
use crate::term::Span;

/// Its clones share their texts, and those that are added later.
#[derive(Clone, Default)]
pub struct Sources(Rc<RefCell<Vec<Rc<Source>>>>);

impl Sources {
    pub fn add(&self, name: &str, text: &str) -> Result<Rc<Source>, Diagnostic> {
        let start = self.end() as usize;
        if u32::try_from(start + text.len() + 1).is_err() {
            return Err(Diagnostic::invalid(format!(
                "{name} is too large: all sources together must stay under 4 GiB"
            )));
        }
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        let text = if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.to_owned() };
        let source = Rc::new(Source { name: name.to_owned(), text, start: start as u32 });
        self.0.borrow_mut().push(source.clone());
        Ok(source)
    }

    pub fn all(&self) -> Vec<Rc<Source>> {
        self.0.borrow().clone()
    }

    /// A copy that is not added to when this is.
    pub fn apart(&self) -> Sources {
        Sources(Rc::new((*self.0).clone()))
    }

    /// The offset at which the next text will start.
    pub fn end(&self) -> u32 {
        self.0.borrow().last().map_or(1, |last| last.start + last.text.len() as u32 + 1)
    }

    pub fn containing(&self, span: Span) -> Option<Rc<Source>> {
        let all = self.0.borrow();
        let source = all[..all.partition_point(|source| source.start <= span.start)].last();
        source.filter(|source| source.range(span).end <= source.text.len()).cloned()
    }

    /// The span of the term that starts at an offset.
    pub fn term_at(&self, start: u32) -> Span {
        self.containing(Span::new(start, start))
            .map_or(Span::NONE, |source| Span::new(start, end_of_term(&source, start)))
    }

    /// `file:line:column`.
    pub fn describe(&self, span: Span) -> String {
        self.containing(span).map_or_else(String::new, |source| {
            let (line, column) = source.locate(span);
            format!("{}:{line}:{column}", source.name)
        })
    }
}
