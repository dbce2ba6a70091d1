//! The files that a program includes.

use std::path::Path;

use crate::rewrite::GlobalContext;
use crate::syntax::{Diagnostic, ReaderOption};
use crate::term::{Span, Stamp, Term};

impl GlobalContext {
    /// The list of a file's terms. Its path is relative to the source that `span` is in.
    pub(super) fn terms_in_file(&self, path: &str, folds_case: bool, span: Span) -> Result<Term, Diagnostic> {
        let (asker, name) = self.sources.containing(span).map(|one| (one.start, one.name.clone())).unwrap_or_default();
        let key = (asker, Path::new(&name).with_file_name("").join(path), folds_case);
        let (name, mut included) = (key.1.display().to_string(), self.world.included.borrow_mut());
        if let Some(terms) = included.terms.get(&key) {
            return Ok(terms.clone());
        }
        let file = self
            .host()
            .read_source(&key.1)
            .map_err(|reason| Diagnostic::unreadable(&name, &reason).at(span, "named here"))?;
        if let Some(circle) = included.circle(asker, &file.identity) {
            let error =
                Diagnostic::invalid(format!("these files include each other in a circle: {}", circle.join(" → ")));
            return Err(error.at(span, "this closes the circle"));
        }
        let source = self.sources.add(&name, &file.text)?;
        let options =
            self.dialect_of(&source, self.language.main_dialect)?.reader.with(ReaderOption::FoldCase, folds_case);
        let terms = Term::form(self.parse_file(&source, &options)?, Term::Nil, Stamp::WRITTEN);
        included.add(source.start, file.identity, name, asker);
        included.terms.insert(key, terms.clone());
        Ok(terms)
    }
}
