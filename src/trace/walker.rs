//! Walking a run from one shown term to the next.

mod stretch;
#[cfg(test)]
mod tests;

use std::mem::take;
use std::rc::Rc;

use hashbrown::HashMap;

use super::framed::Framed;
use super::printer::{Printer, Reading};
use super::readback::Wanted;
use super::store::KnownStore;
use super::stuck::{explain, with_depth};
use crate::language::View;
use crate::machine::{Cause, Hiding, Machine, Pause, Skim};
use crate::rewrite::{Body, Inspection, Setup};
use crate::syntax::{Fault, Severity, plural};
use crate::term::{Code, Env, Span, Symbol, Term};

/// With nothing to show, the machine still comes up this often, for output and signals.
const STRIDE: u64 = 1 << 15;

pub struct Walker<'s> {
    pub machine: Machine<'s>,
    pub printer: Printer<'s>,
    pub coverage: Coverage,
    /// A definition's trace starts at the first step of the user's own inside it, and does not end in a value.
    pub is_definition: bool,
    /// The program as it was written, to be shown first, if the machine's term cannot be read back as that.
    pub preface: Option<Rc<Code>>,
    /// For a tag engine: the program as it was written, which stands for a first term that does not resugar.
    pub written: Option<Rc<Code>>,
    /// `None` shows nothing.
    view: Option<View>,
    /// The program, for as long as the run can be replayed from it.
    pub(super) replayable: Option<Rc<Code>>,
    pub(super) store: KnownStore,
    /// Steps that may be taken in all.
    limit: u64,
    has_begun: bool,
    is_at_a_read: bool,
    /// Whether that read changes how the term reads.
    is_telling: bool,
    /// Whether the term may read otherwise than when it was last looked at.
    has_changed: bool,
    /// The step that best explains the change since the last shown term, and whether it only read a variable.
    rule: Option<(Symbol, bool)>,
}

/// Of the steps that reduced a form that the user wrote, how many were shown.
#[derive(Clone, Copy, Default)]
pub struct Coverage {
    pub shown: u64,
    pub all: u64,
}

#[derive(Default)]
pub struct Shown {
    pub term: Framed,
    /// The cells that are new to the reader, or have changed, and what they hold.
    pub store: Vec<(Symbol, Term)>,
    /// How many steps of the core's rules came before it, which is the same for every engine.
    pub core_steps: u64,
    /// How many steps of the mixed relation came before it, in its top-level form.
    pub steps: u64,
    /// Where the form that the next step reduces was written, or the use that made it.
    pub span: Span,
}

/// A place where a walk stops, and how it got there.
pub struct Arrival {
    /// The rule or sugar that led from the last shown term.
    pub rule: Option<Symbol>,
    pub output: String,
    pub remarks: String,
    pub shown: Option<Shown>,
    pub then: Then,
}

pub enum Then {
    Continues,
    Branches,
    /// With a value's text, if it is one to print, or with the reason that there is no value.
    Ends(Result<Option<String>, Fault>),
}

impl<'s> Walker<'s> {
    pub fn new(setup: &'s Setup, program: Rc<Code>, view: Option<View>, limit: u64) -> Walker<'s> {
        let mut machine = Machine::new(setup, program.clone());
        (machine.assigned, machine.pauses_at_reads) = (view.map(|_| Vec::new()), view.is_some());
        machine.hiding = view.and_then(|view| Hiding::of(view, &setup.language));
        let mut printer = Printer::new(setup);
        printer.is_strict = view == Some(View::Surface);
        Walker {
            machine,
            printer,
            coverage: Coverage::default(),
            is_definition: false,
            preface: None,
            written: None,
            view,
            // A replay would do again to the global variables what has been done.
            replayable: (!setup.language.has_definitions()).then_some(program),
            store: KnownStore::default(),
            limit,
            has_begun: false,
            is_at_a_read: false,
            is_telling: false,
            has_changed: true,
            rule: None,
        }
    }

    /// Goes on to the next shown term, output, branch or end.
    pub fn advance(&mut self) -> Arrival {
        let mut arrival =
            Arrival { rule: None, output: String::new(), remarks: String::new(), shown: None, then: Then::Continues };
        while arrival.shown.is_none()
            && matches!(arrival.then, Then::Continues)
            && (self.view.is_some() || arrival.output.len() + arrival.remarks.len() == 0)
        {
            arrival.then =
                self.step(&mut arrival).unwrap_or_else(|fault| Then::Ends(Err(with_depth(fault, &self.machine))));
        }
        Arrival { rule: self.rule.take().map(|(rule, _)| rule), ..arrival }
    }

    fn step(&mut self, arrival: &mut Arrival) -> Result<Then, Fault> {
        let setup = self.machine.setup;
        setup.limits.signal.poll()?;
        if let Some(program) = self.preface.take() {
            arrival.shown =
                Some(Shown { term: self.printer.program(&program)?.into(), span: program.span, ..Shown::default() });
            return Ok(Then::Continues);
        }
        let allowed = self.limit.saturating_sub(self.machine.steps);
        let steps = match self.view {
            _ if self.is_at_a_read || self.machine.next_cause().is_none() => 0,
            _ if allowed == 0 => {
                let fault =
                    Fault::limit(format!("stopped after {}", plural(setup.limits.steps, "step")), "--max-steps");
                return Err(fault.at(self.machine.span(), "the next step is here"));
            }
            Some(_) => 1,
            None => STRIDE.min(allowed),
        };
        if steps == 1 || self.is_telling {
            self.note_rule();
        }
        let steps_before = self.machine.steps;
        self.machine.skim = self.skim(STRIDE.min(allowed));
        let pause = self.machine.run(steps);
        self.coverage.all += take(&mut self.machine.skim).users_steps;
        if let Some(assigned) = self.machine.assigned.as_mut().filter(|all| all.len() > all.capacity() / 2 + 64) {
            self.store.sift(assigned);
            assigned.reserve(3 * assigned.len());
        }
        arrival.output += &self.printer.text(&take(&mut self.machine.printed))?;
        arrival.remarks += &self.printer.text(&take(&mut self.machine.remarked))?;

        self.has_changed |= self.machine.steps > steps_before;
        self.is_at_a_read = matches!(pause, Ok(Pause::Read));
        self.is_telling = self.is_at_a_read
            && self.machine.is_at_users_form()
            && self.machine.is_inside_users_form()
            && self.machine.variable_in_focus().is_some_and(|cell| self.printer.reads_otherwise(&cell));
        let is_new_term =
            self.is_telling || (self.has_changed && !self.is_at_a_read && !matches!(pause, Ok(Pause::Raised(..))));
        let ends_a_definition = self.is_definition
            && matches!(&pause, Ok(Pause::Value(value)) if matches!(self.printer.result(value), Ok(None)));
        if let Some(view) = self.view.filter(|_| is_new_term && !ends_a_definition) {
            arrival.shown = self.show(view, matches!(pause, Ok(Pause::Value(_) | Pause::Stuck(_))))?;
            self.has_changed = self.is_telling;
        }
        Ok(match pause? {
            Pause::Step | Pause::Read => Then::Continues,
            Pause::Choice => Then::Branches,
            Pause::Value(value) => Then::Ends(self.printer.result(&value)),
            Pause::Stuck(stuck) => {
                let replay = self.replayable.clone().map(|program| (Machine::new(setup, program), self.machine.steps));
                Then::Ends(Err(explain(&mut self.printer, &stuck, replay)))
            }
            Pause::Raised(terms, span, in_library) => {
                let text = self.printer.text(&terms)?;
                let (message, note) =
                    text.split_once("\n= ").map_or((&*text, None), |(message, note)| (message, Some(note)));
                let mut fault =
                    Fault::new(Severity::Failed, message).at(span, "raised here").at(in_library, "by way of this");
                fault.notes.extend(note.map(str::to_owned));
                Then::Ends(Err(fault))
            }
        })
    }

    /// A tag engine cannot know that a step is hidden until it has tried to resugar it.
    fn may_skim(&self) -> bool {
        self.machine.hiding.is_some() && self.printer.resugarer.is_none() && self.has_begun
    }

    /// Once it is known which rule the next shown term will be put down to, hidden steps need no pause.
    fn skim(&mut self, steps: u64) -> Skim {
        if !self.may_skim() || !matches!(self.rule, Some((_, false))) {
            return Skim::default();
        }
        Skim {
            until: self.machine.steps + steps,
            stops_for_users: self.view == Some(View::Folded),
            hidden_layer: self.printer.frames.folded_layer(self.machine.captured()),
            users_steps: 0,
        }
    }

    /// Reading a variable explains less than any step that follows it.
    fn note_rule(&mut self) {
        let is_a_read = self.machine.code_in_focus().syntax.as_pair().is_none()
            && matches!(self.machine.next_cause(), Some(Cause::Rule(_)));
        if self.rule.is_none_or(|(_, was_a_read)| was_a_read && !is_a_read) {
            self.rule = self
                .machine
                .next_cause()
                .map(|cause| (self.machine.setup.language.spellings.public(cause.name(self.machine.setup)), is_a_read));
        }
    }

    fn show(&mut self, view: View, is_last: bool) -> Result<Option<Shown>, Fault> {
        let will_step = self.machine.next_cause().is_some();
        let reduces_users_form = will_step && self.machine.is_at_users_form();
        if self.is_definition && !self.has_begun && (!reduces_users_form || self.is_at_a_definition()) {
            return Ok(None);
        }
        let always = is_last || (!self.has_begun && !self.is_definition);
        let is_tagged = self.printer.resugarer.is_some();
        let wanted = match view {
            View::Surface | View::Folded | View::Grammar if is_tagged => Wanted::Surface,
            View::Surface | View::Folded
                if is_last && self.has_begun && self.machine.setup.language.has_definitions() =>
            {
                Wanted::Folded
            }
            _ if always => Wanted::Any,
            View::Folded if reduces_users_form => Wanted::Folded,
            View::Folded if self.machine.calls_back() => Wanted::Callback,
            View::Surface | View::Folded => Wanted::Surface,
            View::Grammar | View::Mixed | View::Core => Wanted::Any,
        };
        if self.may_skim()
            && !always
            && matches!(wanted, Wanted::Surface | Wanted::Any)
            && self.machine.is_at_hidden_step()
        {
            self.coverage.all += u64::from(reduces_users_form && !self.is_at_a_read);
            return Ok(None);
        }
        // Captured layers keep their identity from step to step, and with it their reading.
        self.machine.capture();
        self.machine.tidy();
        if self.machine.has_changed_data {
            self.printer.forget_frames();
        }
        let mut reading = self.printer.state(&self.machine, wanted)?;
        if always && reading.is_none() {
            reading = match self.written.as_ref().filter(|_| !self.has_begun) {
                Some(program) => Some(self.printer.read(&Term::closure(program.clone(), Env::default()))?),
                None => self.printer.state(&self.machine, Wanted::Any)?,
            };
        }
        let reading = reading
            .filter(|reading| always || is_tagged || view != View::Grammar || self.fits_display(&reading.term.whole()));
        self.coverage.all += u64::from(reduces_users_form && !self.is_at_a_read);
        self.coverage.shown += u64::from(reduces_users_form && !self.is_at_a_read && reading.is_some());
        let Some(Reading { mut term, cells, .. }) = reading else { return Ok(None) };
        if !std::mem::replace(&mut self.has_begun, true) {
            self.rule = None;
        }

        let mut changed = self.machine.assigned.as_mut().map(take).unwrap_or_default();
        self.store.sift(&mut changed);
        changed.extend(take(&mut self.machine.has_changed_data).then(|| self.store.cells()).into_iter().flatten());
        let store = self.store.news(&mut self.printer, changed, cells, matches!(view, View::Mixed | View::Core))?;
        term.redex.take_if(|_| !will_step);
        let (steps, span) = (self.machine.steps, if will_step { self.machine.span() } else { Span::NONE });
        Ok(Some(Shown { term, store, core_steps: self.machine.core_steps(), steps, span }))
    }

    fn is_at_a_definition(&self) -> bool {
        let Code { syntax, scope, span, .. } = self.machine.code_in_focus();
        let mut body = Body::new(self.machine.setup, scope, 0);
        body.look_at(syntax, *span).is_err() || body.has_definitions
    }

    fn fits_display(&self, term: &Term) -> bool {
        let mut inspection = Inspection::of_syntax(self.machine.setup, self.machine.setup.program_scope());
        inspection.memberships = Some(HashMap::new());
        inspection.is_in(inspection.language.display, &inspection.root(term, Span::NONE))
    }
}
