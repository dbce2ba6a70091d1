//! The operating system, as a program's host.

use std::cell::{Cell, RefCell};
use std::fs;
use std::io::{self, BufRead, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, SystemTime};

use super::files::{describe, read_file};
use super::sandbox::Sandbox;
use super::screen::with_line_editing;
use crate::syntax::{File, Host};

/// A device or a pipe may never end, and a string takes four bytes for each character.
const MAX_BYTES: usize = 128 << 20;

#[derive(Default)]
pub struct NativeHost {
    /// The program's name, and then its arguments.
    pub arguments: Vec<String>,
    pub sandbox: Option<Sandbox>,
    /// Whether the command must leave no mark: it then writes no file and consumes no input.
    pub only_observes: bool,
    /// If several programs are each to get the whole of standard input: how many lines this one has had.
    pub lines_had: Option<Cell<usize>>,
    /// The file that was last written, which is likely to be written next.
    pub(in crate::cli) last_written: RefCell<Option<(PathBuf, fs::File)>>,
}

impl NativeHost {
    fn may_write(&self) -> Result<(), String> {
        match (&self.sandbox, self.only_observes) {
            (Some(_), _) => Err("--sandbox lets no file be changed".into()),
            (_, true) => Err("this command changes no files".into()),
            _ => Ok(()),
        }
    }
}

impl Host for NativeHost {
    fn read_source(&self, path: &Path) -> Result<File, String> {
        self.sandbox.as_ref().map_or(Ok(()), |sandbox| sandbox.admit_source(path))?;
        read_file(path)
    }

    fn read_file(&self, path: &Path) -> Result<Vec<u8>, String> {
        self.sandbox.as_ref().map_or(Ok(()), |sandbox| sandbox.admit(path))?;
        let file = fs::File::open(path).map_err(describe)?;
        within_limit(|bytes| file.take(MAX_BYTES as u64).read_to_end(bytes))
    }

    fn create_file(&self, path: &Path) -> Result<(), String> {
        self.may_write()?;
        self.last_written.take();
        fs::File::create(path).map(drop).map_err(describe)
    }

    fn append_to_file(&self, path: &Path, bytes: &[u8]) -> Result<(), String> {
        self.may_write()?;
        let (path, mut file) = match self.last_written.take().filter(|(last, _)| last == path) {
            Some(last) => last,
            None => (path.to_owned(), fs::File::options().append(true).open(path).map_err(describe)?),
        };
        file.write_all(bytes).map_err(describe)?;
        self.last_written.replace(Some((path, file)));
        Ok(())
    }

    fn delete_file(&self, path: &Path) -> Result<(), String> {
        self.may_write()?;
        self.last_written.take();
        fs::remove_file(path).map_err(describe)
    }

    fn file_exists(&self, path: &Path) -> bool {
        self.sandbox.as_ref().is_none_or(|sandbox| sandbox.admit(path).is_ok()) && path.exists()
    }

    fn read_line(&self) -> Result<Vec<u8>, String> {
        if self.only_observes {
            return Ok(Vec::new());
        }
        let Some(had) = &self.lines_had else { return next_line() };
        static LINES: Mutex<Vec<Vec<u8>>> = Mutex::new(Vec::new());
        let mut lines = LINES.lock().unwrap_or_else(PoisonError::into_inner);
        if had.get() == lines.len() {
            lines.push(next_line()?);
        }
        Ok(lines[had.replace(had.get() + 1)].clone())
    }

    fn now(&self) -> Result<Duration, String> {
        SystemTime::UNIX_EPOCH.elapsed().map_err(|_| "the clock is set before 1970".into())
    }

    fn arguments(&self) -> Vec<String> {
        self.arguments.clone()
    }

    fn environment(&self) -> Vec<(String, String)> {
        // Only a shell keeps `PWD` true, and programs learn their folder from it.
        let folder = std::env::current_dir().map(|folder| ("PWD".into(), folder.into_os_string()));
        let inherited = std::env::vars_os().filter(|(name, _)| name != "PWD");
        let variables = inherited.chain(folder).filter(|_| self.sandbox.is_none());
        variables.map(|(name, value)| (name.display().to_string(), value.display().to_string())).collect()
    }
}

fn next_line() -> Result<Vec<u8>, String> {
    within_limit(|bytes| with_line_editing(|| io::stdin().lock().take(MAX_BYTES as u64).read_until(b'\n', bytes)))
}

fn within_limit(read: impl FnOnce(&mut Vec<u8>) -> io::Result<usize>) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    if read(&mut bytes).map_err(describe)? >= MAX_BYTES {
        return Err(format!("it has {} MiB or more", MAX_BYTES >> 20));
    }
    Ok(bytes)
}
