//! The files that a program includes.

use std::path::{Path, PathBuf};

use hashbrown::HashMap;

use super::Setup;
use crate::syntax::{Fault, parse_within};
use crate::term::{Span, Stamp, Term};

#[derive(Default)]
pub struct Included {
    /// By where the source that names it starts, its path there, and whether case is folded.
    terms: HashMap<(u32, PathBuf, bool), Term>,
    /// By where its source starts.
    origins: HashMap<u32, Inclusion>,
}

struct Inclusion {
    identity: PathBuf,
    name: String,
    /// Where the source that names it starts.
    asker: u32,
}

impl Included {
    /// The files from one with this identity to the source at `asker`, if the one led to the other.
    fn circle(&self, asker: u32, identity: &Path) -> Option<Vec<&str>> {
        let chain = std::iter::successors(self.origins.get(&asker), |file| self.origins.get(&file.asker));
        let length = chain.clone().position(|file| file.identity == identity)? + 1;
        let mut names: Vec<&str> = chain.take(length).map(|file| &*file.name).collect();
        names.reverse();
        names.push(names[0]);
        Some(names)
    }
}

impl Setup {
    /// The list of a file's terms. Its path is relative to the source that `span` is in.
    pub(super) fn terms_in_file(&self, path: &str, folds_case: bool, span: Span) -> Result<Term, Fault> {
        let (asker, name) = self.sources.containing(span).map(|one| (one.start, one.name.clone())).unwrap_or_default();
        let key = (asker, Path::new(&name).with_file_name("").join(path), folds_case);
        let (name, mut included) = (key.1.display().to_string(), self.world.included.borrow_mut());
        if let Some(terms) = included.terms.get(&key) {
            return Ok(terms.clone());
        }
        let file =
            (self.read_file)(&key.1).map_err(|reason| Fault::unreadable(&name, &reason).at(span, "named here"))?;
        if let Some(circle) = included.circle(asker, &file.identity) {
            let fault = Fault::invalid(format!("these files include each other in a circle: {}", circle.join(" → ")));
            return Err(fault.at(span, "this closes the circle"));
        }
        let source = self.sources.add(&name, &file.text)?;
        self.language.prelude_for(&source)?;
        let terms = Term::form(parse_within(&source, &self.limits, folds_case)?, Term::Nil, Stamp::WRITTEN);
        included.origins.insert(source.start, Inclusion { identity: file.identity, name, asker });
        included.terms.insert(key, terms.clone());
        Ok(terms)
    }
}
