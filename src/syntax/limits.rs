//! How far a run may go, and how it is stopped from outside.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::{Diagnostic, DiagnosticKind, Severity};

#[derive(Clone)]
pub struct Limits {
    pub steps: u64,
    /// Frames of evaluation context.
    pub depth: usize,
    /// Expansions, or calls of metafunctions, one within another.
    pub expansion_depth: usize,
    /// Whether every two bytes of a program add a level to that, since a sugar may take one for each part of a wide use.
    pub allows_for_width: bool,
    /// Elements of a term that is printed or desugared, and bytes of a string.
    pub size: usize,
    pub digits: usize,
    /// States of a nondeterministic run.
    pub states: usize,
    /// Bytes of the whole process. The host enforces it, through `signal`.
    pub memory: usize,
    pub signal: Signal,
}

impl Limits {
    pub const DEPTH: usize = 25_000_000;
    pub const EXPANSION_DEPTH: usize = 50_000;
    /// The nested expansions that fit on a browser's stack, which cannot grow.
    pub const SHALLOW_EXPANSION_DEPTH: usize = 100;
    pub const SIZE: usize = 10_000_000;
    pub const DIGITS: usize = 1_000_000;
    pub const STATES: usize = 100_000;

    /// Printed steps are for reading, so they stop much sooner.
    pub const STEPS_SHOWN: u64 = 10_000;

    pub fn for_stepping() -> Limits {
        Limits { steps: Limits::STEPS_SHOWN, states: 1000, ..Limits::default() }
    }

    /// The macro stepper keeps every state of a form.
    pub fn for_macro_stepping() -> Limits {
        Limits { steps: 1000, ..Limits::default() }
    }

    pub fn endless_expansion(&self, sugar: impl std::fmt::Display) -> Diagnostic {
        let message = format!("the expansion of `{sugar}` has not ended after {} levels", self.expansion_depth);
        Diagnostic::limit(message, "--max-expansion-depth")
    }

    pub fn too_deep(&self) -> Diagnostic {
        Diagnostic::limit(format!("the evaluation context is more than {} frames deep", self.depth), "--max-depth")
    }

    pub fn too_large(&self, what: &str) -> Diagnostic {
        Diagnostic::limit(format!("{what} has more than {} parts", self.size), "--max-size")
    }

    /// How much longer than all the sources a list in an expansion may be. An element costs far more there than in print.
    pub fn width(&self) -> usize {
        self.size / 100
    }

    pub fn too_wide(&self, length: usize) -> Diagnostic {
        Diagnostic::limit(format!("an expansion has grown to a list of {length} elements"), "--max-size")
    }
}

impl Default for Limits {
    fn default() -> Limits {
        Limits {
            steps: u64::MAX,
            depth: Limits::DEPTH,
            expansion_depth: Limits::EXPANSION_DEPTH,
            allows_for_width: true,
            size: Limits::SIZE,
            digits: Limits::DIGITS,
            states: Limits::STATES,
            memory: usize::MAX,
            signal: Signal::default(),
        }
    }
}

/// Why there is no more memory.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shortage {
    Limit,
    System,
}

impl Shortage {
    #[cold]
    pub fn error(self) -> Diagnostic {
        let error = match self {
            Shortage::Limit => Diagnostic::limit("the memory limit was reached", "--max-memory"),
            Shortage::System => Diagnostic::new(Severity::Limit, "the memory limit of the system was reached")
                .note("`ulimit`, a container or the machine itself allows less than --max-memory does"),
        };
        error.of_kind(DiagnosticKind::OutOfMemory)
    }
}

/// Raised by the host, from any thread; polled by everything that can take long.
#[derive(Clone, Default)]
pub struct Signal(Arc<AtomicUsize>);

impl Signal {
    const INTERRUPTED: usize = 1;
    const OVER_LIMIT: usize = 2;
    const OVER_CAP: usize = 3;

    pub fn interrupt(&self) {
        self.0.store(Signal::INTERRUPTED, Ordering::Relaxed);
    }

    /// The variable and the value that `interrupt` stores, for a signal handler to store.
    pub fn interrupt_flag(&self) -> (Arc<AtomicUsize>, usize) {
        (self.0.clone(), Signal::INTERRUPTED)
    }

    pub fn exhaust_memory(&self, shortage: Shortage) {
        self.0
            .store(if shortage == Shortage::Limit { Signal::OVER_LIMIT } else { Signal::OVER_CAP }, Ordering::Relaxed);
    }

    pub fn clear(&self) {
        self.0.store(0, Ordering::Relaxed);
    }

    #[inline]
    pub fn poll(&self) -> Result<(), Diagnostic> {
        match self.0.load(Ordering::Relaxed) {
            0 => Ok(()),
            Signal::INTERRUPTED => Err(Diagnostic::new(Severity::Interrupted, "interrupted")),
            Signal::OVER_LIMIT => Err(Shortage::Limit.error()),
            _ => Err(Shortage::System.error()),
        }
    }
}
