//! Where a file is: in `stdlib/`, which is compiled in, or with the host.

use std::path::{Component, Path, PathBuf};

use include_dir::{Dir, DirEntry, include_dir};

use crate::syntax::{Diagnostic, File, Host};
use crate::term::Span;

static STDLIB: Dir = include_dir!("$CARGO_MANIFEST_DIR/stdlib");

/// The name and text of each built-in language.
pub fn built_in() -> impl Iterator<Item = (&'static str, &'static str)> {
    STDLIB.files().filter_map(|file| Some((file.path().to_str()?.strip_suffix(".lang")?, file.contents_utf8()?)))
}

/// `Dir::get_file` would search every folder, which slows each start.
fn built_in_text(path: &Path) -> Option<&'static str> {
    let (mut folder, text) = (&STDLIB, path.as_os_str().as_encoded_bytes());
    let is_within = |entry: &Path| {
        entry.as_os_str().as_encoded_bytes().last() == text.get(entry.as_os_str().len() - 1) && path.starts_with(entry)
    };
    loop {
        match folder.entries().iter().find(|entry| is_within(entry.path()))? {
            DirEntry::Dir(inner) => folder = inner,
            DirEntry::File(file) => return file.contents_utf8().filter(|_| file.path() == path),
        }
    }
}

/// The built-in language that has the extension of a file. No language is loaded to find it, so the declaration must be
/// in the language's main file, on a line of its own.
pub fn built_in_for(file: &Path) -> Option<&'static str> {
    let line = format!("\nextension \".{}\"", file.extension()?.to_str()?.to_ascii_lowercase());
    built_in().find(|(_, text)| text.contains(&line)).map(|(name, _)| name)
}

#[derive(Clone)]
pub enum SourcePath {
    /// Relative to `stdlib/`.
    BuiltIn(PathBuf),
    Host(PathBuf),
}

impl SourcePath {
    /// The built-in file at this path, if there is one.
    pub fn in_stdlib(path: impl AsRef<Path>) -> Option<SourcePath> {
        built_in_text(path.as_ref()).map(|_| SourcePath::BuiltIn(path.as_ref().to_owned()))
    }

    /// A path as this file would mean it.
    pub fn beside(&self, relative: &str) -> SourcePath {
        match self {
            SourcePath::Host(path) => SourcePath::Host(path.with_file_name("").join(relative)),
            SourcePath::BuiltIn(path) => {
                let mut joined = path.with_file_name("");
                for part in Path::new(relative).components().filter(|part| *part != Component::CurDir) {
                    if part != Component::ParentDir || !joined.pop() {
                        joined.push(part);
                    }
                }
                SourcePath::BuiltIn(joined)
            }
        }
    }

    /// What messages call it.
    pub fn name(&self) -> String {
        match self {
            SourcePath::BuiltIn(path) => format!("{}{}", crate::syntax::Source::BUILT_IN, path.display()),
            SourcePath::Host(path) => path.display().to_string(),
        }
    }

    pub fn is_language_file(&self) -> bool {
        let (SourcePath::BuiltIn(path) | SourcePath::Host(path)) = self;
        path.extension().is_some_and(|extension| extension == "lang")
    }

    /// `span` is where the file is named.
    pub fn read(&self, host: &dyn Host, span: Span) -> Result<File, Diagnostic> {
        let file = match self {
            SourcePath::Host(path) => host.read_source(path),
            SourcePath::BuiltIn(path) => built_in_text(path)
                .map(|text| File { identity: self.built_in_identity(), text: text.to_owned() })
                .ok_or_else(|| "there is no such file".to_owned()),
        };
        file.map_err(|reason| Diagnostic::unreadable(&self.name(), &reason).at(span, "named here"))
    }

    /// What is the same for every path to one file. A built-in file is not read for it.
    pub fn identity(&self, host: &dyn Host, span: Span) -> Result<PathBuf, Diagnostic> {
        match self {
            SourcePath::BuiltIn(_) => Ok(self.built_in_identity()),
            SourcePath::Host(_) => self.read(host, span).map(|file| file.identity),
        }
    }

    fn built_in_identity(&self) -> PathBuf {
        format!("<{}>", self.name()).into()
    }
}
