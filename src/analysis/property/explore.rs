//! The states that a term can reach, breadth first, with equal ones merged.

use std::collections::VecDeque;
use std::rc::Rc;

use hashbrown::HashSet;

use crate::analysis::random::reread;
use crate::language::{Callee, Clause};
use crate::machine::{Cause, Machine, Pause};
use crate::rewrite::GlobalContext;
use crate::semantics::Wanted;
use crate::syntax::{Diagnostic, Severity};
use crate::term::{CellKind, Code, Span, Term};
use crate::trace::{Mention, Named, Printer, up_to_bound_names};

/// A run is not followed from a term that has grown longer than this, in characters.
const MAX_LENGTH: usize = 1500;

/// Which states are wanted.
#[derive(Clone, Copy, PartialEq)]
pub enum Horizon {
    OneStep,
    EveryStep,
    Endings,
}

/// Why an answer may be incomplete.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Obstacle {
    Limit,
    Store,
    Capture,
}

pub struct Exploration {
    /// The first is the start. None is further from it than a later one.
    pub states: Vec<ExploredState>,
    /// Whether every run was followed as far as was wanted.
    pub is_complete: bool,
    /// The steps that it was allowed over all its branches, and those that it took.
    pub allowed: u64,
    pub steps: u64,
}

pub struct ExploredState {
    pub term: Result<Term, Obstacle>,
    /// The state before it, and the step from there.
    pub source: Option<(usize, Cause)>,
    /// All that was printed on the way here.
    pub output: String,
    pub ending: Option<Halt>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Halt {
    Value,
    Stuck,
    Raised(String),
}

pub struct Explorer<'s> {
    cx: &'s GlobalContext,
    pub printer: Printer<'s>,
    /// Whether the language tells variables apart by where they are bound, so that a term needs places.
    needs_places: bool,
}

impl<'s> Explorer<'s> {
    pub fn new(cx: &'s GlobalContext) -> Explorer<'s> {
        let binds_cells =
            cx.language.clauses().flat_map(Clause::calls).any(|(call, _)| matches!(call.callee, Callee::Bind));
        Explorer { cx, printer: Printer::new(cx), needs_places: binds_cells || cx.language.has_definitions() }
    }

    pub fn code(&self, term: &Term) -> Rc<Code> {
        let term = if term.as_pair().is_some_and(|form| form.holds_objects()) { plain(term) } else { term.clone() };
        let placed = self.needs_places.then(|| reread(self.cx, &term)).flatten();
        placed.unwrap_or_else(|| Code::in_scope(term, Span::NONE, self.cx.program_scope()))
    }

    pub fn explore(&mut self, start: &Term, horizon: Horizon, allowed: u64) -> Result<Exploration, Diagnostic> {
        let mut machine = Machine::new(self.cx, self.code(start));
        let mut found = Exploration { states: Vec::new(), is_complete: true, allowed, steps: 0 };
        let (mut pending, mut known, mut source) = (VecDeque::new(), HashSet::new(), None);
        let mut pause = machine.run(0);
        loop {
            let before = source.map_or("", |(state, _): (usize, _)| &found.states[state].output);
            let output = before.to_owned() + &self.printer.text(&std::mem::take(&mut machine.printed))?;
            let goes_on = matches!(pause, Ok(Pause::Step | Pause::Choice));
            let ending = match pause {
                Ok(Pause::Step | Pause::Choice | Pause::Read) => None,
                Ok(Pause::Value(_)) => Some(Halt::Value),
                Ok(Pause::Stuck(_)) => Some(Halt::Stuck),
                Ok(Pause::Raised(message, ..)) => Some(Halt::Raised(self.printer.text(&message)?)),
                Err(error) => match error.severity {
                    Severity::Invalid => Some(Halt::Stuck),
                    Severity::Failed | Severity::Exit(_) => Some(Halt::Raised(error.message.clone())),
                    _ => None,
                },
            };
            self.cx.limits.signal.poll()?;
            found.steps = machine.steps;
            found.is_complete &= goes_on || ending.is_some();

            let term =
                if source.is_none() && horizon == Horizon::OneStep { Ok(start.clone()) } else { self.read(&machine) };
            let is_last = horizon == Horizon::OneStep && source.is_some();
            let has_outgrown = || {
                source.is_some()
                    && term
                        .as_ref()
                        .map_or_else(|&obstacle| obstacle == Obstacle::Limit, |term| !term.fits_in(MAX_LENGTH))
            };
            let is_dropped = goes_on && !is_last && has_outgrown();
            found.is_complete &= !is_dropped;
            let is_alone = horizon == Horizon::OneStep && pending.is_empty() && known.is_empty();
            let key = match &term {
                _ if is_alone => None,
                Ok(term) => Some(up_to_bound_names(term)),
                Err(_) => self.printer.identity(&machine).ok().flatten(),
            };
            if key.is_none_or(|key| known.insert((key, output.clone(), ending.clone()))) {
                let forks = (goes_on && !is_last && !is_dropped).then(|| machine.fork()).into_iter().flatten();
                pending.extend(forks.map(|fork| (found.states.len(), fork)));
                found.states.push(ExploredState { term, source, output, ending });
            }

            let Some((state, fork)) = pending.pop_front() else { return Ok(found) };
            let Some(left @ 1..) = allowed.checked_sub(machine.steps) else {
                return Ok(Exploration { is_complete: false, ..found });
            };
            machine.resume(&fork);
            source = machine.next_cause().map(|cause| (state, cause));
            pause = machine.run(if horizon == Horizon::Endings { left } else { 1 });
        }
    }

    fn read(&mut self, machine: &Machine) -> Result<Term, Obstacle> {
        self.spell(&machine.context().plug(machine.form().get(self.cx)))
    }

    /// A term of a run as syntax, if that alone means the same.
    pub fn spell(&mut self, term: &Term) -> Result<Term, Obstacle> {
        let Ok(Some(reading)) = self.printer.read_if(term, Wanted::Any) else { return Err(Obstacle::Limit) };
        let is_everywhere = |mention: &Mention| match &mention.named {
            Named::Variable(cell) => cell.kind.get() == CellKind::Global,
            _ => false,
        };
        match reading.exact {
            false => Err(Obstacle::Capture),
            true if reading.mentions.iter().all(is_everywhere) => Ok(reading.term.inner),
            true => Err(Obstacle::Store),
        }
    }
}

impl ExploredState {
    /// A step that raises an error leads to no term.
    pub fn has_raised(&self) -> bool {
        matches!(self.ending, Some(Halt::Raised(_)))
    }
}

impl Exploration {
    /// The states on a shortest way from the start to this one.
    pub fn path_to(&self, state: usize) -> Vec<&ExploredState> {
        let back = std::iter::successors(Some(&self.states[state]), |state| Some(&self.states[state.source?.0]));
        let mut path: Vec<&ExploredState> = back.collect();
        path.reverse();
        path
    }
}

/// A term that was read back, with names for its bound variables.
pub fn plain(term: &Term) -> Term {
    term.map_atoms(&mut |atom| {
        if let Term::Fresh(variable) = atom { Term::symbol(variable.symbol.get()) } else { atom.clone() }
    })
}
