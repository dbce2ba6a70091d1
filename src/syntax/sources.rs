//! The texts that spans point into.

use std::cell::RefCell;
use std::rc::Rc;

use hashbrown::HashMap;

use super::parse::end_of_term;
use super::{Diagnostic, Source};
use crate::term::Span;

/// Its clones share their texts, and those that are added later.
#[derive(Clone, Default)]
pub struct Sources(Rc<RefCell<Texts>>);

#[derive(Clone, Default)]
struct Texts {
    all: Vec<Rc<Source>>,
    /// In texts that are not S-expressions: where the longest form ends that starts at each offset.
    ends: HashMap<u32, u32>,
}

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
        let source = Rc::new(Source::new(name, text, start as u32));
        self.0.borrow_mut().all.push(source.clone());
        Ok(source)
    }

    pub fn all(&self) -> Vec<Rc<Source>> {
        self.0.borrow().all.clone()
    }

    /// A copy that is not added to when this is.
    pub fn apart(&self) -> Sources {
        Sources(Rc::new((*self.0).clone()))
    }

    /// The offset at which the next text will start.
    pub fn end(&self) -> u32 {
        self.0.borrow().all.last().map_or(1, |last| last.start + last.text.len() as u32 + 1)
    }

    pub fn containing(&self, span: Span) -> Option<Rc<Source>> {
        let all = &self.0.borrow().all;
        let source = all[..all.partition_point(|source| source.start <= span.start)].last();
        source.filter(|source| source.range(span).end <= source.text.len()).cloned()
    }

    /// Tells `term_at` of forms that are not written as S-expressions.
    pub fn note_phrases(&self, phrases: &[Span]) {
        let ends = &mut self.0.borrow_mut().ends;
        for span in phrases {
            ends.entry(span.start).and_modify(|end| *end = span.end.max(*end)).or_insert(span.end);
        }
    }

    /// The span of the term that starts at an offset.
    pub fn term_at(&self, start: u32) -> Span {
        if let Some(&end) = self.0.borrow().ends.get(&start) {
            return Span::new(start, end);
        }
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
