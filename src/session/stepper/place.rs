//! Places in a run, and what is seen at them.
//!
//! How a term reads depends a little on the terms before it, which have used up names of cells. So a form's run is
//! cut into stretches at fixed counts of steps, each of which is read without regard to the others.

use crate::machine::Cause;
use crate::render::{abbreviated, state_label};
use crate::rewrite::GlobalContext;
use crate::syntax::Diagnostic;
use crate::term::{Span, Symbol, Term, deeper};
use crate::trace::{AppliedRule, Framed, OutlineEntry, WalkStatus};

/// As long as a printed trace is by default, so that the two agree on names.
const FIRST_STRETCH: u64 = 10_000;
const LATER_STRETCH: u64 = 500;

/// The lengths of a form's first stretch, and of each other.
#[derive(Clone, Copy)]
pub struct Stretches(pub u64, pub u64);

impl Default for Stretches {
    fn default() -> Stretches {
        Stretches(FIRST_STRETCH, LATER_STRETCH)
    }
}

impl Stretches {
    /// The count of steps after which the stretch that ends with, or holds, this step begins.
    pub fn start(self, steps: u64) -> u64 {
        if steps <= self.0 { 0 } else { steps - 1 - (steps - 1 - self.0) % self.1 }
    }

    pub fn end(self, start: u64) -> u64 {
        if start == 0 { self.0 } else { start + self.1 }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct RunPosition {
    /// The index of a top-level form.
    pub form: usize,
    /// Steps of the mixed relation within it.
    pub steps: u64,
    /// Reading a variable is no step, so several terms may be shown between two steps.
    pub nth: u32,
}

impl RunPosition {
    pub const NEVER: RunPosition = RunPosition { form: usize::MAX, steps: u64::MAX, nth: 0 };

    pub fn at(form: usize, steps: u64) -> RunPosition {
        RunPosition { form, steps, nth: 0 }
    }

    /// The least place after this.
    pub fn next(self) -> RunPosition {
        RunPosition { nth: self.nth + 1, ..self }
    }

    /// A place after all that have this count of steps, and before any other.
    pub fn with_all_its_reads(self) -> RunPosition {
        RunPosition { nth: u32::MAX, ..self }
    }
}

/// A shown term, a branch or the end. It holds no cell, which would keep the cell's name in use.
pub struct Stop {
    pub place: RunPosition,
    /// The rule or sugar that led from the last shown term.
    pub rule: Option<AppliedRule>,
    pub outline: Option<OutlineEntry>,
    /// The term, and the path to its redex.
    pub term: Option<(Term, Option<Vec<u32>>)>,
    pub store: Vec<(Symbol, Term)>,
    pub output: String,
    pub core_steps: u64,
    /// The next step, and where its form was written.
    pub next: Option<(Cause, Span)>,
    pub is_at_a_read: bool,
    pub then: WalkStatus,
}

impl Stop {
    /// How its form ends, if it does here.
    pub fn ending(&self) -> Option<&Result<Option<String>, Diagnostic>> {
        if let WalkStatus::Ends(ending) = &self.then { Some(ending) } else { None }
    }

    /// Roughly, the words of memory that it takes.
    pub fn weight(&self) -> usize {
        let terms = self.term.iter().map(|(term, _)| term).chain(self.store.iter().map(|(_, content)| content));
        let weight = |part: &Term| if let Term::Str(text) = part { 1 + text.chars.borrow().len() / 8 } else { 1 };
        terms.flat_map(parts).map(weight).sum::<usize>() + self.output.len() / 8
    }

    /// Whether a text is in its term, its changes to the store or its output.
    pub fn mentions(&self, cx: &GlobalContext, text: &str) -> bool {
        self.term.iter().any(|(term, _)| cx.text(term).contains(text))
            || self
                .store
                .iter()
                .any(|(name, content)| (state_label(cx, (*name, content), "=") + &cx.text(content)).contains(text))
            || self.output.contains(text)
    }
}

/// A term as it is to be shown, which stays the same whatever the run does next.
pub fn picture(cx: &GlobalContext, term: &Framed) -> (Term, Option<Vec<u32>>) {
    let (short, path) = match term {
        // A run that fails deep in a context has no redex, and is abbreviated around the place where it failed.
        Framed { frames, inner, redex: None } if !frames.is_empty() => {
            abbreviated(cx, &Framed { frames: frames.clone(), inner: inner.clone(), redex: Some(Vec::new()) })
        }
        _ => abbreviated(cx, term),
    };
    (frozen(&short), path.filter(|_| term.redex.is_some()))
}

/// Strings are all that a term which has been read back shares with the run.
pub fn frozen(term: &Term) -> Term {
    if parts(term).any(|part| matches!(part, Term::Str(text) if !text.is_constant)) {
        copied(term)
    } else {
        term.clone()
    }
}

fn parts(term: &Term) -> impl Iterator<Item = &Term> {
    let mut pending = vec![term];
    std::iter::from_fn(move || {
        let part = pending.pop()?;
        pending.extend(part.as_pair().into_iter().flat_map(|pair| [&pair.tail, &pair.head]));
        Some(part)
    })
}

fn copied(term: &Term) -> Term {
    match term {
        Term::Str(text) => Term::string(text.to_string()),
        Term::Pair(first) => {
            let items: Vec<_> = term.cells().map(|cell| (deeper(|| copied(&cell.head)), cell.span)).collect();
            Term::form(items, copied(term.end()), first.stamp())
        }
        atom => atom.clone(),
    }
}
