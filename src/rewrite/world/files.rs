//! The files that a program has required or loaded.

use std::path::PathBuf;
use std::rc::Rc;

use hashbrown::HashMap;

use crate::language::SourcePath;
use crate::syntax::{Diagnostic, File, Source, Sources, Spanned};
use crate::term::{Term, hash_of};

pub struct ProgramFile {
    pub location: SourcePath,
    pub identity: PathBuf,
    pub source: Rc<Source>,
    pub forms: std::cell::OnceCell<Rc<[Spanned<Term>]>>,
}

#[derive(Default)]
pub struct Files {
    /// By identity and the hash of the text, so that a file which has been edited is a new one.
    by_content: HashMap<(PathBuf, u64), Rc<ProgramFile>>,
    by_start: HashMap<u32, Rc<ProgramFile>>,
}

impl Files {
    pub fn add(&mut self, location: SourcePath, file: File, sources: &Sources) -> Result<Rc<ProgramFile>, Diagnostic> {
        let key = (file.identity.clone(), hash_of(&file.text));
        if let Some(known) = self.by_content.get(&key) {
            return Ok(known.clone());
        }
        let source = sources.add(&location.name(), &file.text)?;
        let file = Rc::new(ProgramFile { location, identity: file.identity, source, forms: Default::default() });
        self.by_start.insert(file.source.start, file.clone());
        self.by_content.insert(key, file.clone());
        Ok(file)
    }

    /// The file whose source starts at an offset.
    pub fn at(&self, start: u32) -> Option<Rc<ProgramFile>> {
        self.by_start.get(&start).cloned()
    }
}
