//! Running several files at once. Terms stay on their thread, so each run loads the language for itself.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, mpsc};

use super::arguments::Common;
use super::host::{self, Watchdog};
use crate::session::command::{self, Console, Failure, Outcome, RunOptions};
use crate::syntax::{Severity, Sources};

struct Report {
    out: Vec<u8>,
    err: Vec<u8>,
    outcome: Outcome,
    /// The memory limit is on the whole process, so another file may have been the cause. It is run again alone.
    ran_out_of_memory: bool,
}

/// Reports in the order given. The outcome is that of the first file to fail.
pub fn run(
    console: &mut Console,
    common: &Common,
    watchdog: &Watchdog,
    files: &[PathBuf],
    options: RunOptions,
) -> Outcome {
    let (page, colours_messages, progress) = (console.page, console.colours_messages, host::progress(files.len()));
    let run_one = |file: &Path| {
        let (mut out, mut err, signal) = (Vec::new(), Vec::new(), watchdog.new_signal());
        let mut console =
            Console { out: Box::new(&mut out), err: Box::new(&mut err), page, colours_messages, is_terminal: false };
        let outcome =
            common.open(&mut console, Some(file), &signal, common.services_in_batch(file)).and_then(|mut own| {
                let program =
                    host::read_input(file).and_then(|(name, text)| own.session.read(&name, &text, own.limits));
                let program = console.settle(&own.session.cx.sources, program)?;
                command::run(&mut console, &mut own.session, &program, options)
            });
        drop(console);
        progress.inc(1);
        Report { out, err, outcome, ran_out_of_memory: outcome.is_err() && signal.poll().is_err() }
    };
    let (senders, reports): (Vec<_>, Vec<_>) = files.iter().map(|_| mpsc::channel()).unzip();
    let queue = Mutex::new(files.iter().zip(senders));
    let work = || std::iter::from_fn(|| queue.lock().ok()?.next()).all(|(file, to)| to.send(run_one(file)).is_ok());
    std::thread::scope(|scope| {
        let count = std::thread::available_parallelism().map_or(1, usize::from).min(files.len());
        let (mut workers, mut outcome) = ((0..count).map(|_| scope.spawn(work)).collect::<Vec<_>>(), Ok(()));
        for (file, report) in files.iter().zip(reports) {
            let report = report.recv().ok().filter(|report| !report.ran_out_of_memory).unwrap_or_else(|| {
                workers.drain(..).for_each(|worker| drop(worker.join()));
                run_one(file)
            });
            progress.suspend(|| {
                if console.is_terminal {
                    console.remark(&format!("{}:\n", file.display()));
                }
                let printed = console.print(&String::from_utf8_lossy(&report.out));
                console.remark(&String::from_utf8_lossy(&report.err));
                console.settle(&Sources::default(), printed)
            })?;
            if report.outcome != Err(Failure(Severity::Exit(0))) {
                outcome = outcome.and(report.outcome);
            }
        }
        outcome
    })
}
