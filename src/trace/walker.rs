//! Walking a run from one shown term to the next.

use std::collections::VecDeque;
use std::rc::{Rc, Weak};

use hashbrown::HashMap;

use super::framed::Framed;
use super::printer::{Printer, Reading};
use super::readback::Wanted;
use super::stuck::explain;
use crate::language::View;
use crate::machine::{Machine, Pause};
use crate::rewrite::{Inspection, Setup};
use crate::syntax::{Fault, Severity};
use crate::term::{Scope, Span, StoreCell, Symbol, Term};

/// With nothing to show, the machine still comes up this often, for output and signals.
const STRIDE: u64 = 1 << 15;

pub struct Walker<'s> {
    pub machine: Machine<'s>,
    pub printer: Printer<'s>,
    pub coverage: Coverage,
    /// `None` shows nothing.
    view: Option<View>,
    /// The program, for as long as the run can be replayed from it.
    pub(super) replayable: Option<(Term, Span)>,
    /// Steps that may be taken in all.
    limit: u64,
    has_begun: bool,
    /// The first step since the last shown term.
    rule: Option<Symbol>,
    /// What each cell was last shown to hold. The weak reference keeps its address from being used again.
    pub(super) contents: HashMap<*const StoreCell, (Weak<StoreCell>, Option<String>)>,
}

/// Of the steps that reduced a form that the user wrote, how many were shown.
#[derive(Clone, Copy, Default)]
pub struct Coverage {
    pub shown: u64,
    pub all: u64,
}

pub struct Shown {
    pub term: Framed,
    /// The cells that are new to the reader, or have changed, and what they hold.
    pub store: Vec<(Symbol, Term)>,
}

/// A place where a walk stops, and how it got there.
pub struct Arrival {
    /// The rule or sugar that reduced the last shown term's redex.
    pub rule: Option<Symbol>,
    pub output: String,
    pub shown: Option<Shown>,
    pub then: Then,
}

pub enum Then {
    Continues,
    Branches,
    /// With a value, read back, or with the reason that there is none.
    Ends(Result<Term, Fault>),
}

impl<'s> Walker<'s> {
    pub fn new(setup: &'s Setup, program: Term, span: Span, view: Option<View>, limit: u64) -> Walker<'s> {
        let mut machine = Machine::new(setup, program.clone(), span);
        machine.assigned = view.map(|_| Vec::new());
        let (printer, replayable) = (Printer::new(setup), Some((program, span)));
        Walker {
            machine,
            printer,
            coverage: Coverage::default(),
            view,
            replayable,
            limit,
            has_begun: false,
            rule: None,
            contents: HashMap::new(),
        }
    }

    /// Goes on to the next shown term, output, branch or end.
    pub fn advance(&mut self) -> Arrival {
        let mut output = String::new();
        loop {
            match self.step(&mut output) {
                Ok((None, Then::Continues)) if output.is_empty() || self.view.is_some() => {}
                Ok((shown, then)) => return Arrival { rule: self.rule.take(), output, shown, then },
                Err(fault) => {
                    return Arrival { rule: self.rule.take(), output, shown: None, then: Then::Ends(Err(fault)) };
                }
            }
        }
    }

    fn step(&mut self, output: &mut String) -> Result<(Option<Shown>, Then), Fault> {
        let (setup, is_first) = (self.machine.setup, !std::mem::replace(&mut self.has_begun, true));
        setup.limits.signal.poll()?;
        let allowed = self.limit.saturating_sub(self.machine.steps);
        if allowed == 0 && !is_first {
            let fault = Fault::limit(format!("stopped after {} steps", setup.limits.steps), "--max-steps");
            return Err(fault.at(self.machine.span(), "the next step is here"));
        }
        self.rule = self.rule.or(self.machine.next_cause().map(|cause| cause.name(&setup.language)));
        let steps_before = self.machine.steps;
        let pause = self.machine.run(if is_first {
            0
        } else if self.view.is_some() {
            1
        } else {
            STRIDE.min(allowed)
        });
        *output += &self.printer.text(&std::mem::take(&mut self.machine.printed))?;

        let is_last = matches!(pause, Ok(Pause::Value(_) | Pause::Stuck(_)));
        let is_new_term = is_first || (self.machine.steps > steps_before && !matches!(pause, Ok(Pause::Raised(..))));
        let shown = match self.view.filter(|_| is_new_term) {
            Some(view) => self.show(view, is_first || is_last)?,
            None => None,
        };
        let then = match pause {
            Ok(Pause::Step) => Then::Continues,
            Ok(Pause::Choice) => Then::Branches,
            Ok(Pause::Value(value)) => Then::Ends(self.printer.read(&value).map(|reading| reading.term.inner)),
            Ok(Pause::Stuck(stuck)) => {
                let replay = self
                    .replayable
                    .clone()
                    .map(|(program, span)| (Machine::new(setup, program, span), self.machine.steps));
                Then::Ends(Err(explain(&mut self.printer, &stuck, replay)))
            }
            Ok(Pause::Raised(terms, span)) => {
                Then::Ends(Err(Fault::new(Severity::Failed, self.printer.text(&terms)?).at(span, "raised here")))
            }
            Err(fault) => Then::Ends(Err(fault)),
        };
        Ok((shown, then))
    }

    fn show(&mut self, view: View, always: bool) -> Result<Option<Shown>, Fault> {
        let will_step = self.machine.next_cause().is_some();
        let reduces_users_form = will_step && self.machine.is_at_users_form();
        let wanted = match view {
            _ if always => Wanted::Any,
            View::Folded if reduces_users_form => Wanted::Folded,
            View::Surface | View::Folded => Wanted::Surface,
            View::Grammar | View::Mixed | View::Core => Wanted::Any,
        };
        // Captured layers keep their identity from step to step, and with it their reading.
        self.machine.capture();
        let reading = self.printer.state(&self.machine, wanted)?;
        let reading =
            reading.filter(|reading| always || view != View::Grammar || self.fits_display(&reading.term.whole()));
        self.coverage.all += u64::from(reduces_users_form);
        self.coverage.shown += u64::from(reduces_users_form && reading.is_some());
        let Some(Reading { mut term, cells, .. }) = reading else { return Ok(None) };
        let store = self.store_changes(cells, matches!(view, View::Mixed | View::Core))?;
        term.redex.take_if(|_| !will_step);
        Ok(Some(Shown { term, store }))
    }

    fn fits_display(&self, term: &Term) -> bool {
        let mut inspection = Inspection::of_syntax(self.machine.setup, Scope::default());
        inspection.memberships = Some(HashMap::new());
        inspection.is_in(inspection.language.display, &inspection.root(term, Span::NONE))
    }

    /// In the surface views, a cell that holds a sugar's machinery is known only by its name.
    fn store_changes(&mut self, named: Vec<Rc<StoreCell>>, shows_all: bool) -> Result<Vec<(Symbol, Term)>, Fault> {
        let assigned = self.machine.assigned.iter_mut().flat_map(|assigned| assigned.drain(..));
        let mut pending: VecDeque<_> =
            assigned.map(|cell| (cell, true)).chain(named.into_iter().map(|cell| (cell, false))).collect();
        let mut changes = Vec::new();
        while let Some((cell, was_assigned)) = pending.pop_front() {
            if (!was_assigned && self.contents.contains_key(&Rc::as_ptr(&cell)))
                || (!shows_all && cell.name.mark() != 0)
            {
                continue;
            }
            let content = self.printer.read_if(&cell.get(), if shows_all { Wanted::Any } else { Wanted::Surface })?;
            let text = content.as_ref().map(|content| content.term.to_string());
            let before = self.contents.insert(Rc::as_ptr(&cell), (Rc::downgrade(&cell), text.clone()));
            if let Some(content) = content.filter(|_| before.is_none_or(|(_, before)| before != text)) {
                changes.push((self.printer.name_of(&cell), content.term.inner));
                pending.extend(content.cells.into_iter().map(|cell| (cell, false)));
            }
        }
        if self.contents.len() == self.contents.capacity() {
            self.contents.retain(|_, (cell, _)| cell.strong_count() > 0);
            self.contents.reserve(self.contents.len() + 16);
        }
        Ok(changes)
    }
}
