//! The one way that tests run the command.

use std::io::Write;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

pub struct Run {
    pub out: String,
    pub err: String,
    /// `None` if a signal killed it.
    pub status: Option<i32>,
}

pub fn command(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_treacle"));
    command.args(shlex::split(arguments).expect("the arguments are quoted properly")).current_dir(folder);
    command.env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
    command
}

pub fn treacle_in(folder: &Path, arguments: &str, input: &str) -> Run {
    finish(command(folder, arguments), input.as_bytes())
}

pub fn finish(mut command: Command, input: &[u8]) -> Run {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // The command may end without reading it all.
        scope.spawn(move || stdin.write_all(input).is_ok());
        child.wait_with_output().unwrap()
    });
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { out: text(output.stdout), err: text(output.stderr), status: output.status.code() }
}

/// `None` if it has to be killed.
pub fn status_within(patience: Duration, mut child: Child) -> Option<i32> {
    let start = Instant::now();
    while child.try_wait().unwrap().is_none() && start.elapsed() < patience {
        std::thread::sleep(Duration::from_millis(20));
    }
    child.kill().unwrap();
    child.wait().unwrap().code()
}

pub fn treacle(arguments: &str, input: &str) -> Run {
    treacle_in(Path::new(ROOT), arguments, input)
}

/// Those that are named for a built-in language.
pub fn example_folders() -> impl Iterator<Item = std::fs::DirEntry> {
    let entries = std::fs::read_dir(Path::new(ROOT).join("examples")).unwrap().map(Result::unwrap);
    entries.filter(|entry| built_in_languages().iter().any(|name| entry.file_name() == name.as_str()))
}

pub fn built_in_languages() -> Vec<String> {
    let files = std::fs::read_dir(Path::new(ROOT).join("stdlib")).unwrap().map(|file| file.unwrap().file_name());
    files.filter_map(|name| Some(name.to_str()?.strip_suffix(".lang")?.to_owned())).collect()
}

/// Those that `check --random` tests quickly. A random term of Python's core mostly loads and runs the library to raise
/// an exception, so `cpython.rs` generates its programs.
pub fn randomly_tested_languages() -> Vec<String> {
    built_in_languages().into_iter().filter(|name| name != "python").collect()
}

impl Run {
    #[track_caller]
    pub fn ends_with(self, status: i32) -> Run {
        assert_eq!(self.status, Some(status), "{}", &self.err[..self.err.floor_char_boundary(2000)]);
        self
    }
}

pub fn is_a_program(file: &Path) -> bool {
    file.extension().is_some_and(|extension| ["tr", "scm", "arr", "py"].map(std::ffi::OsStr::new).contains(&extension))
}

/// Whether a built-in language has a library that runs before its programs.
pub fn has_a_library(language: &str) -> bool {
    matches!(language, "scheme" | "pyret" | "python")
}
