//! Timing whole processes.

use std::io::{Seek, Write};
use std::process::Command;
use std::time::Instant;

use crate::workloads::in_project;

pub const TREACLE: &str = env!("CARGO_BIN_EXE_treacle");

pub struct Run {
    pub seconds: f64,
    pub peak_kib: f64,
    pub output: String,
}

pub fn run(command: &[&str], input: &str) -> Run {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(input.as_bytes()).and_then(|()| file.rewind()).unwrap();
    let start = Instant::now();
    let done = Command::new("time").args(["-f", "%M"]).args(command).current_dir(in_project("")).stdin(file).output();
    let (seconds, done) = (start.elapsed().as_secs_f64(), done.expect("GNU time is installed"));
    let remarks = String::from_utf8_lossy(&done.stderr);
    assert!(done.status.success(), "{command:?} failed: {remarks}");
    let peak_kib = remarks.lines().last().and_then(|line| line.parse().ok()).expect("time gives the peak memory");
    Run { seconds, peak_kib, output: String::from_utf8(done.stdout).unwrap() }
}

/// The quickest of three runs, each of which must print the answer.
pub fn best(command: &[&str], input: &str, answer: &str) -> Run {
    let runs = (0..3).map(|_| run(command, input));
    let runs = runs.inspect(|run| assert!(run.output.contains(answer), "{command:?} did not give {answer}"));
    runs.min_by(|a, b| a.seconds.total_cmp(&b.seconds)).unwrap()
}
