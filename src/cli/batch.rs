//! Running several files at once. Terms stay on their thread, so each run loads the language for itself.
//!
//! The first file that has not ended prints as it goes. The later ones run ahead, until their output fills its buffer.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use indicatif::ProgressBar;

use super::arguments::Common;
use super::host::{self, Watchdog};
use crate::session::command::{self, Console, Failure, Outcome, RunOptions};
use crate::syntax::{Severity, Signal, Sources};

/// A run waits while this much of its output is yet to be printed.
const BUFFERED_BYTES: usize = 1 << 20;
const WAIT: Duration = Duration::from_millis(2);

#[derive(Clone, Copy, PartialEq)]
enum Stream {
    Out,
    Err,
}

enum Message {
    Wrote(Stream, Vec<u8>),
    Ended(Outcome),
}

/// The end of a pipe that a run writes to.
#[derive(Clone)]
struct Outlet {
    stream: Stream,
    to: Sender<Message>,
    buffered: Arc<AtomicUsize>,
    signal: Signal,
    /// The memory limit is on the whole process, so beside other runs it is no fault of this one's, and goes unreported.
    is_alone: bool,
}

/// Dropping it stops the run.
struct Inlet {
    from: Receiver<Message>,
    buffered: Arc<AtomicUsize>,
    signal: Signal,
}

fn pipe(watchdog: &Watchdog, is_alone: bool) -> (Outlet, Inlet) {
    let ((to, from), buffered, signal) = (channel(), Arc::<AtomicUsize>::default(), watchdog.new_signal());
    let inlet = Inlet { from, buffered: buffered.clone(), signal: signal.clone() };
    (Outlet { stream: Stream::Out, to, buffered, signal, is_alone }, inlet)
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
    let run_one = |file: &Path, outlet: Outlet| {
        let (out, err) = (Box::new(outlet.clone()), Box::new(Outlet { stream: Stream::Err, ..outlet.clone() }));
        let console = &mut Console { out, err, page, colours_messages, is_terminal: false, reporter: None };
        let outcome =
            common.open(console, Some(file), &outlet.signal, common.services_in_batch(file)).and_then(|mut own| {
                let program =
                    host::read_input(file).and_then(|(name, text)| own.session.read(&name, &text, own.limits));
                let program = console.settle(&own.session.cx.sources, program)?;
                command::run(console, &mut own.session, &program, options)
            });
        host::release_if_stopped(&outlet.signal);
        if !outlet.is_called_off() {
            progress.inc(1);
            outlet.to.send(Message::Ended(outcome)).ok();
        }
    };
    let (outlets, inlets): (Vec<_>, Vec<_>) = files.iter().map(|_| pipe(watchdog, false)).unzip();
    let queue = Mutex::new(files.iter().zip(outlets));
    let work = || {
        let runs = std::iter::from_fn(|| queue.lock().ok()?.next()).filter(|(_, outlet)| !outlet.is_called_off());
        runs.for_each(|(file, outlet)| run_one(file, outlet));
    };
    std::thread::scope(|scope| {
        let count = std::thread::available_parallelism().map_or(1, usize::from).min(files.len());
        let (mut workers, mut outcome) = ((0..count).map(|_| scope.spawn(work)).collect::<Vec<_>>(), Ok(()));
        for (file, inlet) in files.iter().zip(inlets) {
            if console.is_terminal {
                progress.suspend(|| console.remark(&format!("{}:\n", file.display())));
            }
            let mut relay = Relay { console, progress: &progress, printed: [0; 2] };
            let mut ended = relay.follow(&inlet)?;
            if ended.is_none() {
                // Memory ran short, and that has called off every run that had not ended.
                workers.drain(..).for_each(|worker| drop(worker.join()));
                let (outlet, alone) = pipe(watchdog, true);
                scope.spawn(|| run_one(file, outlet));
                ended = relay.follow(&alone)?;
            }
            let ended = ended.unwrap_or(Err(Failure(Severity::Limit)));
            if ended != Err(Failure(Severity::Exit(0))) {
                outcome = outcome.and(ended);
            }
        }
        outcome
    })
}

/// Prints one file's output.
struct Relay<'r, 'c> {
    console: &'r mut Console<'c>,
    progress: &'r ProgressBar,
    /// How many bytes of each stream are printed, which a second run of the file must not print again.
    printed: [usize; 2],
}

impl Relay<'_, '_> {
    /// The run's outcome, or `None` if it was called off. It fails if the output cannot be written.
    fn follow(&mut self, inlet: &Inlet) -> Result<Option<Outcome>, Failure> {
        let mut seen = [0; 2];
        for message in &inlet.from {
            let (stream, bytes) = match message {
                Message::Wrote(stream, bytes) => (stream, bytes),
                Message::Ended(outcome) => return Ok(Some(outcome)),
            };
            inlet.buffered.fetch_sub(bytes.len() + size_of::<Message>(), Relaxed);
            let (seen, printed) = (&mut seen[stream as usize], &mut self.printed[stream as usize]);
            let text = String::from_utf8_lossy(bytes.get(printed.saturating_sub(*seen)..).unwrap_or_default());
            *seen += bytes.len();
            *printed = (*printed).max(*seen);
            self.progress.suspend(|| {
                if stream == Stream::Err {
                    self.console.remark(&text);
                    return Ok(());
                }
                let written = self.console.print(&text);
                self.console.settle(&Sources::default(), written)
            })?;
        }
        Ok(None)
    }
}

impl Drop for Inlet {
    fn drop(&mut self) {
        self.signal.interrupt();
    }
}

impl Outlet {
    fn is_called_off(&self) -> bool {
        !self.is_alone && self.signal.poll().is_err()
    }
}

impl Write for Outlet {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        while self.buffered.load(Relaxed) > BUFFERED_BYTES && self.signal.poll().is_ok() {
            std::thread::sleep(WAIT);
        }
        self.buffered.fetch_add(bytes.len() + size_of::<Message>(), Relaxed);
        let is_sent = !self.is_called_off() && self.to.send(Message::Wrote(self.stream, bytes.to_vec())).is_ok();
        if is_sent { Ok(bytes.len()) } else { Err(io::ErrorKind::BrokenPipe.into()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
