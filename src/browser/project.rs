//! A language and a program, with the files and the input that they are given.

use std::cell::RefCell;
use std::io::{BufRead, Cursor};
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use hashbrown::HashMap;
use serde::Deserialize;

use super::reply::Platform;
use crate::load::Loader;
use crate::rewrite::GlobalContext;
use crate::session::Session;
use crate::session::command::{Console, Failure, Program};
use crate::syntax::{File, Host, Limits, Services};

/// The most frames of evaluation context that fit in the worker's memory.
const MAX_DEPTH: usize = 2_500_000;

#[derive(Deserialize)]
pub struct Project {
    language: LanguageChoice,
    program: TextFile,
    #[serde(default)]
    files: Vec<TextFile>,
    #[serde(default)]
    input: String,
    /// Whether expansions are limited to what fits on the stack. Most take none of it, so the page first tries without.
    #[serde(default, rename = "isShallow")]
    is_shallow: bool,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum LanguageChoice {
    BuiltIn(String),
    File(TextFile),
}

#[derive(Deserialize)]
struct TextFile {
    name: String,
    text: String,
}

impl Project {
    /// Loads the language and reads the program. A run that `is_repeated` needs a journal.
    pub fn open(
        &self,
        console: &mut Console,
        limits: Limits,
        platform: Platform,
        is_repeated: bool,
    ) -> Result<(Session, Program), Failure> {
        let host = Rc::new(self.host(platform));
        let mut loader = Loader::new(host.clone());
        let language = match &self.language {
            LanguageChoice::BuiltIn(name) => loader.load(name),
            LanguageChoice::File(TextFile { name, text }) => loader.load_text(name, text),
        };
        let services = if is_repeated { Services::new(host) } else { Services::unrecorded(host) };
        let limits = match (Limits { depth: MAX_DEPTH, ..limits }) {
            limits if self.is_shallow => {
                Limits { expansion_depth: Limits::SHALLOW_EXPANSION_DEPTH, allows_for_width: false, ..limits }
            }
            limits => limits,
        };
        let session = language.and_then(|language| {
            Session::start(GlobalContext { services, ..GlobalContext::new(Rc::new(language), Limits::default()) })
        });
        let mut session = console.settle(&loader.sources, session)?;
        let program = session.read(&self.program.name, &self.program.text, limits);
        console.settle(&session.cx.sources, program).map(|program| (session, program))
    }

    fn host(&self, platform: Platform) -> MemoryHost {
        let language = if let LanguageChoice::File(file) = &self.language { Some(file) } else { None };
        let files = self.files.iter().chain(language).chain([&self.program]);
        MemoryHost {
            files: RefCell::new(files.map(|file| (identity(file.name.as_ref()), file.text.clone().into())).collect()),
            input: RefCell::new(Cursor::new(self.input.clone())),
            program: self.program.name.clone(),
            platform,
        }
    }
}

/// What a program writes lasts until its run ends.
struct MemoryHost {
    files: RefCell<HashMap<PathBuf, Vec<u8>>>,
    input: RefCell<Cursor<String>>,
    program: String,
    platform: Platform,
}

const NO_FILE: &str = "there is no such file";

fn identity(path: &Path) -> PathBuf {
    path.components().fold(PathBuf::new(), |mut whole, part| {
        match part {
            Component::CurDir => {}
            Component::ParentDir if whole.file_name().is_some() => drop(whole.pop()),
            _ => whole.push(part),
        }
        whole
    })
}

impl Host for MemoryHost {
    fn read_source(&self, path: &Path) -> Result<File, String> {
        Ok(File { identity: identity(path), text: String::from_utf8_lossy(&self.read_file(path)?).into() })
    }

    fn read_file(&self, path: &Path) -> Result<Vec<u8>, String> {
        Ok(self.files.borrow().get(&identity(path)).ok_or(NO_FILE)?.clone())
    }

    fn create_file(&self, path: &Path) -> Result<(), String> {
        self.files.borrow_mut().insert(identity(path), Vec::new());
        Ok(())
    }

    fn append_to_file(&self, path: &Path, bytes: &[u8]) -> Result<(), String> {
        self.files.borrow_mut().get_mut(&identity(path)).map(|file| file.extend(bytes)).ok_or(NO_FILE.into())
    }

    fn delete_file(&self, path: &Path) -> Result<(), String> {
        self.files.borrow_mut().remove(&identity(path)).map(drop).ok_or(NO_FILE.into())
    }

    fn file_exists(&self, path: &Path) -> bool {
        self.files.borrow().contains_key(&identity(path))
    }

    fn read_line(&self) -> Result<Vec<u8>, String> {
        let mut line = Vec::new();
        self.input.borrow_mut().read_until(b'\n', &mut line).map(|_| line).map_err(|error| error.to_string())
    }

    fn now(&self) -> Result<Duration, String> {
        Ok(Duration::from_millis((self.platform.now)() as u64))
    }

    fn arguments(&self) -> Vec<String> {
        vec![self.program.clone()]
    }
}
