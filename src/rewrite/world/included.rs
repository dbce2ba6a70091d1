//! The files that have been included, and which named which.

use std::path::{Path, PathBuf};

use hashbrown::HashMap;

use crate::term::Term;

#[derive(Default)]
pub struct Included {
    /// By where the source that names it starts, its path there, and whether case is folded.
    pub terms: HashMap<(u32, PathBuf, bool), Term>,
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
    /// Notes that the source at `asker` named the file whose source is at `start`.
    pub fn add(&mut self, start: u32, identity: PathBuf, name: String, asker: u32) {
        self.origins.insert(start, Inclusion { identity, name, asker });
    }

    /// The files from one with this identity to the source at `asker`, if the one led to the other.
    pub fn circle(&self, asker: u32, identity: &Path) -> Option<Vec<&str>> {
        let chain = std::iter::successors(self.origins.get(&asker), |file| self.origins.get(&file.asker));
        let length = chain.clone().position(|file| file.identity == identity)? + 1;
        let mut names: Vec<&str> = chain.take(length).map(|file| &*file.name).collect();
        names.reverse();
        names.push(names[0]);
        Some(names)
    }
}
