//! The process of an outside core.

use std::cell::RefCell;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel, sync_channel};
use std::time::{Duration, Instant};

use crate::syntax::{Diagnostic, Signal};

/// How often a wait for an answer looks for Ctrl-C.
const POLL: Duration = Duration::from_millis(50);

/// Each pipe has a thread, so that a process which stops reading or writing cannot hold up the run.
pub struct CoreProcess {
    child: RefCell<Child>,
    questions: Sender<String>,
    answers: Receiver<std::io::Result<String>>,
    patience: Duration,
    signal: Signal,
}

impl CoreProcess {
    pub fn start(command: &str, patience: Duration, signal: Signal) -> Result<CoreProcess, Diagnostic> {
        let words = shlex::split(command).unwrap_or_default();
        let (program, arguments) =
            words.split_first().ok_or_else(|| Diagnostic::invalid("--core needs a command, with its quotes closed"))?;
        let started = Command::new(program).args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut child = started
            .map_err(|error| Diagnostic::invalid(format!("cannot start the outside core `{program}`: {error}")))?;
        let (mut input, output) = child.stdin.take().zip(child.stdout.take()).expect("both are piped");
        let ((questions, to_send), (received, answers)) = (channel::<String>(), sync_channel(1));
        std::thread::spawn(move || to_send.iter().try_for_each(|line| input.write_all(line.as_bytes())));
        std::thread::spawn(move || BufReader::new(output).lines().try_for_each(|line| received.send(line)).is_ok());
        Ok(CoreProcess { child: child.into(), questions, answers, patience, signal })
    }

    pub fn answer(&self, question: &str) -> Result<String, Diagnostic> {
        if let Ok(Ok(extra)) = self.answers.try_recv() {
            let error = Diagnostic::invalid("the outside core wrote a line that answers no question");
            return Err(error.note(format!("it wrote: {:.80}", extra.escape_debug().to_string())));
        }
        // If it reads no more, the wait below says why.
        self.questions.send(format!("{question}\n")).ok();
        let start = Instant::now();
        while start.elapsed() < self.patience {
            self.signal.poll()?;
            match self.answers.recv_timeout(POLL) {
                Ok(line) => {
                    return line.map_err(|error| Diagnostic::invalid(format!("cannot read the outside core: {error}")));
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => match self.child.borrow_mut().try_wait() {
                    Ok(Some(status)) => {
                        return Err(Diagnostic::invalid(format!(
                            "the outside core ended without answering ({status})"
                        )));
                    }
                    _ => std::thread::sleep(POLL),
                },
            }
        }
        let message = format!("the outside core gave no answer in {} s", self.patience.as_secs());
        Err(Diagnostic::limit(message, "--max-wait").note("it must end each answer with a newline, and flush it"))
    }
}

impl Drop for CoreProcess {
    fn drop(&mut self) {
        let child = self.child.get_mut();
        child.kill().and_then(|()| child.wait()).ok();
    }
}
