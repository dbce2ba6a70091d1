//! What lies outside a run: files, standard input, the clock, the command line and the environment.

use std::path::{Path, PathBuf};
use std::time::Duration;

/// A file's text, as the host has read it.
#[derive(Clone)]
pub struct File {
    /// A path that is the same however the file was named, such as its canonical one.
    pub identity: PathBuf,
    pub text: String,
}

/// All that the library may ask of the program that it runs in. Whatever a host does not implement is refused, or
/// empty. An error is the reason, in words.
#[allow(unused_variables)]
pub trait Host {
    /// The text of a program or a language file.
    fn read_source(&self, path: &Path) -> Result<File, String> {
        let text = String::from_utf8(self.read_file(path)?).map_err(|_| "it is not UTF-8 text")?;
        Ok(File { identity: path.to_owned(), text })
    }

    /// The bytes of a file that a program opens.
    fn read_file(&self, path: &Path) -> Result<Vec<u8>, String> {
        Err("no files can be read here".into())
    }

    /// Makes an empty file, in place of any that has this path.
    fn create_file(&self, path: &Path) -> Result<(), String> {
        Err("no files can be written here".into())
    }

    fn append_to_file(&self, path: &Path, bytes: &[u8]) -> Result<(), String> {
        Err("no files can be written here".into())
    }

    fn delete_file(&self, path: &Path) -> Result<(), String> {
        Err("no files can be deleted here".into())
    }

    fn file_exists(&self, path: &Path) -> bool {
        false
    }

    /// The next line of standard input, with its line end. It is empty at the end of the input.
    fn read_line(&self) -> Result<Vec<u8>, String> {
        Ok(Vec::new())
    }

    /// The time since the start of 1970.
    fn now(&self) -> Result<Duration, String> {
        Err("there is no clock here".into())
    }

    /// The program's name, and then its arguments.
    fn arguments(&self) -> Vec<String> {
        Vec::new()
    }

    fn environment(&self) -> Vec<(String, String)> {
        Vec::new()
    }
}

/// The host that refuses everything.
pub struct NoHost;

impl Host for NoHost {}
