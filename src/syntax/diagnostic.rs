//! What went wrong and where, as data. `render` puts it into words on a page.

use std::collections::BTreeSet;
use std::ops::{Deref, DerefMut};

use crate::term::{Span, SugarId, Symbol};

const MAX_TYPOS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Warning,
    /// The program got stuck or raised an error.
    Failed,
    /// A language, or a program's syntax, is faulty.
    Invalid,
    Limit,
    Interrupted,
    /// Nothing reads the output any more.
    Unheard,
    /// The output cannot be written, as when its disk is full.
    Unwritten,
    /// The program asked to end, with this status. There is nothing to report.
    Exit(u8),
}

impl Severity {
    pub fn exit_status(self) -> u8 {
        match self {
            Severity::Warning | Severity::Unheard => 0,
            Severity::Failed => 1,
            Severity::Invalid | Severity::Unwritten => 2,
            Severity::Limit => 3,
            Severity::Interrupted => 130,
            Severity::Exit(status) => status,
        }
    }
}

/// The errors that other code must tell apart, whatever their wording.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DiagnosticKind {
    /// A program failed because no rule applies, and not by raising an error.
    Stuck,
    Unbound,
    /// A premise has the form of no judgment.
    NoJudgment,
    OutOfMemory,

    /// A dry run has come to an effect that the user's run has not yet had.
    EffectAhead,
    /// Sugars whose contexts depend on each other.
    ContextCycle(BTreeSet<SugarId>),
}

/// Boxed, because it is rare and travels in every `Result`.
#[derive(Clone, Debug)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone, Debug)]
pub struct Details {
    pub severity: Severity,
    pub message: String,
    /// The first is where the error is; the others are related places.
    pub labels: Vec<(Span, String)>,
    pub notes: Vec<String>,
    pub kind: Option<DiagnosticKind>,
    /// Other errors that were found in the same text, to be reported after this one.
    pub further: Vec<Diagnostic>,
}

impl Diagnostic {
    pub fn new(severity: Severity, message: impl Into<String>) -> Diagnostic {
        let message = message.into();
        Diagnostic(Box::new(Details {
            severity,
            message,
            labels: Vec::new(),
            notes: Vec::new(),
            kind: None,
            further: Vec::new(),
        }))
    }

    pub fn invalid(message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Invalid, message)
    }

    pub fn warning(message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Warning, message)
    }

    pub fn limit(message: impl Into<String>, flag: &str) -> Diagnostic {
        Diagnostic::new(Severity::Limit, message).note(if_flags(&format!("{flag} raises this limit")))
    }

    /// The lines of `reason` after the first are notes.
    pub fn unreadable(file: &str, reason: &str) -> Diagnostic {
        let mut lines = reason.lines();
        let error = Diagnostic::invalid(format!("cannot read {file}: {}", lines.next().unwrap_or_default()));
        lines.fold(error, Diagnostic::note)
    }

    pub fn bound_twice(name: Symbol, first: Span, second: Span) -> Diagnostic {
        let error = Diagnostic::invalid(format!("`{name}` is bound twice")).at(second, "expected another name");
        if first == second { error } else { error.at(first, "first bound here") }
    }

    /// Its message and its notes, for a status line.
    pub fn on_one_line(&self) -> String {
        [&self.message].into_iter().chain(&self.notes).cloned().collect::<Vec<_>>().join("; ")
    }

    pub fn of_kind(mut self, kind: DiagnosticKind) -> Diagnostic {
        self.kind = Some(kind);
        self
    }

    pub fn at(mut self, span: Span, label: impl Into<String>) -> Diagnostic {
        if span != Span::NONE {
            self.labels.push((span, label.into()));
        }
        self
    }

    /// Locates an error that has no place of its own.
    pub fn or_at(self, span: Span, label: &str) -> Diagnostic {
        if self.labels.is_empty() { self.at(span, label) } else { self }
    }

    pub fn note(mut self, note: impl Into<String>) -> Diagnostic {
        self.notes.extend(Some(note.into()).filter(|note| !note.is_empty()));
        self
    }

    /// Says how to mend a file that is not in UTF-8, and may be in this encoding.
    pub fn note_encoding(self, advice: &str, likely: &str) -> Diagnostic {
        self.note(format!("{advice}{}", if_flags(&format!(", or name its encoding, as in --encoding {likely}"))))
    }

    pub fn suggest<'a>(self, misspelt: &str, known: impl IntoIterator<Item = &'a str>) -> Diagnostic {
        match closest(misspelt, known) {
            Some(name) => self.note(format!("did you mean `{name}`?")),
            None => self,
        }
    }
}

impl Deref for Diagnostic {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

impl DerefMut for Diagnostic {
    fn deref_mut(&mut self) -> &mut Details {
        &mut self.0
    }
}

/// Words about the command line, which are left out in a browser.
pub fn if_flags(words: &str) -> &str {
    if cfg!(target_family = "wasm") { "" } else { words }
}

/// Replaces the typeset signs for a hyphen and a star, which come with text that is copied from a page.
pub fn as_typed(text: &str) -> String {
    text.replace(['−', '–', '‐', '‑'], "-").replace(['∗', '×'], "*")
}

/// The known name that `misspelt` most resembles, if any does.
pub fn closest<'a>(misspelt: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let lower = as_typed(&misspelt.to_lowercase());
    let tolerance = (misspelt.chars().count() / 3).min(MAX_TYPOS);
    let candidates =
        known.into_iter().filter(|name| *name != misspelt && name.len().abs_diff(misspelt.len()) <= MAX_TYPOS);
    // The distance takes quadratic time.
    let candidates = candidates.filter(|name| name.len() <= 200);
    let lowered = candidates.map(|name| (name.to_lowercase(), name));
    let near = lowered.filter(|(other, _)| other.chars().count().abs_diff(lower.chars().count()) <= tolerance);
    let scored = near.map(|(other, name)| (strsim::osa_distance(&lower, &other), name));
    scored.filter(|(distance, _)| *distance <= tolerance).min().map(|(_, name)| name)
}

pub fn plural(count: impl TryInto<u64>, noun: &str) -> String {
    let count = count.try_into().unwrap_or(u64::MAX);
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
