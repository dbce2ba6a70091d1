//! Running several files at once. Terms stay on their thread, so each run loads the language for itself.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;

use super::Common;
use crate::command::{Console, Outcome, RunOptions};
use crate::host;
use crate::host::Watchdog;
use crate::syntax::Sources;

struct Report {
    out: Vec<u8>,
    err: Vec<u8>,
    outcome: Outcome,
    /// The memory limit is on the whole process, so another file may have been the cause.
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
    let (page, colours_messages, next) = (console.page, console.colours_messages, AtomicUsize::new(0));
    let progress = host::progress(files.len());
    let run_one = |file: &Path| {
        let (mut out, mut err, limits) = (Vec::new(), Vec::new(), common.limits(false));
        watchdog.watch(&limits.signal);
        let mut console =
            Console { out: Box::new(&mut out), err: Box::new(&mut err), page, colours_messages, is_terminal: false };
        let outcome = super::run_file(&mut console, common, limits.clone(), file, options);
        drop(console);
        progress.inc(1);
        Report { out, err, outcome, ran_out_of_memory: outcome.is_err() && limits.signal.poll().is_err() }
    };
    std::thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        for sender in vec![sender; std::thread::available_parallelism().map_or(1, usize::from).min(files.len())] {
            let (next, run_one) = (&next, &run_one);
            scope.spawn(move || {
                let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
                    .take_while(|&index| index < files.len());
                indices.map(|index| (index, run_one(&files[index]))).try_for_each(|report| sender.send(report)).is_ok()
            });
        }
        let (mut reports, mut outcome): (Vec<Option<Report>>, _) = (files.iter().map(|_| None).collect(), Ok(()));
        for (index, file) in files.iter().enumerate() {
            while reports[index].as_ref().is_none_or(|report| report.ran_out_of_memory)
                && let Ok((done, report)) = receiver.recv()
            {
                reports[done] = Some(report);
            }
            let report =
                reports[index].take().filter(|report| !report.ran_out_of_memory).unwrap_or_else(|| run_one(file));
            progress.suspend(|| {
                if console.is_terminal {
                    console.remark(&format!("{}:\n", file.display()));
                }
                let printed = console.print(&String::from_utf8_lossy(&report.out));
                console.remark(&String::from_utf8_lossy(&report.err));
                console.settle(&Sources::default(), printed)
            })?;
            outcome = outcome.and(report.outcome);
        }
        outcome
    })
}
