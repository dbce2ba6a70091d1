//! Walking a run from one shown term to the next.

mod budget;
mod label;
mod outline;
mod read;
mod recurring;
mod statements;
mod stretch;
#[cfg(test)]
mod tests;

use std::mem::take;
use std::rc::Rc;

pub use label::AppliedRule;
pub use read::{OutlineEntry, Shown};

use super::backtrace::with_backtrace;
use super::printer::Printer;
use super::store::KnownStore;
use super::stuck::{explain, with_depth};
use crate::language::View;
use crate::machine::{FastForward, Machine, Pause, PendingForm};
use crate::rewrite::GlobalContext;
use crate::semantics::Region;
use crate::syntax::{Diagnostic, Severity};
use crate::term::{Code, Term, Top};
use budget::StepBudget;
use label::PendingLabel;
use outline::PendingOutline;
use recurring::expands_to_a_value;
use statements::StatementWalk;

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
    /// Whether every state is taken for a branch, so that a tree has a node for each.
    pub stops_at_each_state: bool,
    /// `None` shows nothing.
    view: Option<View>,
    /// The top-level form.
    program: Rc<Code>,
    /// Whether the run can be made again from that alone.
    is_replayable: bool,
    pub(super) store: KnownStore,
    pub(super) statements: StatementWalk,
    pub budget: StepBudget,
    phase: Phase,
    before: Before,
    /// Whether the term may read otherwise than when it was last looked at.
    has_changed: bool,
    label: PendingLabel,
    /// The text of the last shown term, if its step may leave that as it is.
    may_recur: Option<String>,
    outline: PendingOutline,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    /// No term has been shown.
    Unbegun,
    Begun,
    /// A selected call has returned. The next term that the view allows shows its result, and so is selected too.
    Returned,
}

/// What the machine has paused before.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Before {
    Step,
    /// The read of a variable that prints as its value already.
    QuietRead,
    /// A read that changes how the term prints.
    VisibleRead,
}

/// Of the steps that reduced a form that the user wrote, how many were shown.
#[derive(Clone, Copy, Default)]
pub struct Coverage {
    pub shown: u64,
    pub all: u64,
}

/// A place where a walk stops, and how it got there.
pub struct Arrival {
    /// The rule or sugar that led from the last shown term.
    pub rule: Option<AppliedRule>,
    pub output: String,
    pub remarks: String,
    pub shown: Option<Shown>,
    pub then: WalkStatus,
}

pub enum WalkStatus {
    Continues,
    Branches,
    /// With a value's text, if it is one to print, or with the reason that there is no value.
    Ends(Result<Option<String>, Diagnostic>),
}

impl<'s> Walker<'s> {
    pub fn new(cx: &'s GlobalContext, program: Rc<Code>, view: Option<View>, limit: u64) -> Walker<'s> {
        let mut machine = Machine::new(cx, program.clone());
        machine.assigned = view.map(|_| Vec::new());
        view.into_iter().for_each(|view| machine.set_view(view));
        let mut printer = Printer::new(cx);
        printer.is_strict = view == Some(View::Surface);
        Walker {
            machine,
            printer,
            coverage: Coverage::default(),
            is_definition: false,
            preface: None,
            written: None,
            stops_at_each_state: false,
            view,
            outline: PendingOutline::headed_by((view == Some(View::Calls)).then(|| program.clone())),
            // A replay would do again to the global variables what has been done.
            is_replayable: !cx.language.has_definitions(),
            program,
            store: KnownStore::default(),
            statements: StatementWalk::default(),
            budget: StepBudget::new(limit),
            phase: Phase::Unbegun,
            before: Before::Step,
            has_changed: true,
            label: PendingLabel::None,
            may_recur: None,
        }
    }

    /// Goes on to the next shown term, output, branch or end.
    pub fn advance(&mut self) -> Arrival {
        let mut arrival = Arrival {
            rule: None,
            output: String::new(),
            remarks: String::new(),
            shown: None,
            then: WalkStatus::Continues,
        };
        while arrival.shown.is_none()
            && matches!(arrival.then, WalkStatus::Continues)
            && (self.view.is_some() || arrival.output.len() + arrival.remarks.len() == 0)
        {
            arrival.then =
                self.step(&mut arrival).unwrap_or_else(|error| WalkStatus::Ends(Err(with_depth(error, &self.machine))));
        }
        Arrival { rule: take(&mut self.label).rule(), ..arrival }
    }

    fn step(&mut self, arrival: &mut Arrival) -> Result<WalkStatus, Diagnostic> {
        self.machine.cx.limits.signal.poll()?;
        if let Some(program) = self.preface.take() {
            arrival.shown =
                Some(Shown { term: self.printer.program(&program)?.into(), span: program.span, ..Shown::default() });
            return Ok(WalkStatus::Continues);
        }
        if let Some((shown, then)) = self.next_in_outline()? {
            arrival.shown = shown;
            return Ok(then);
        }
        let pause = self.run_machine()?;
        if let Some(assigned) = self.machine.assigned.as_mut().filter(|all| all.len() > all.capacity() / 2 + 64) {
            self.store.sift(assigned);
            assigned.reserve(3 * assigned.len());
        }
        if !(self.machine.printed.is_empty() && self.machine.remarked.is_empty()) {
            arrival.output += &self.printer.text(&take(&mut self.machine.printed))?;
            arrival.remarks += &self.printer.text(&take(&mut self.machine.remarked))?;
        }
        match self.view {
            None => {}
            Some(View::Calls) => {
                let then =
                    self.after(pause).unwrap_or_else(|error| WalkStatus::Ends(Err(with_depth(error, &self.machine))));
                self.add_to_outline(then);
                return Ok(WalkStatus::Continues);
            }
            Some(view) => {
                self.may_recur.take_if(|_| !arrival.output.is_empty());
                self.statements.has_printed = !arrival.output.is_empty();
                arrival.shown = self.look(view, &pause)?.and_then(|shown| self.unless_recurring(view, shown));
            }
        }
        self.after(pause)
    }

    /// Takes one step, or as many as cannot be shown. The outer error is a limit that allows none.
    fn run_machine(&mut self) -> Result<Result<Pause, Diagnostic>, Diagnostic> {
        let (hurries, taken) = (self.hurries(), self.machine.steps);
        let is_silent =
            self.budget.is_silent || (self.is_definition && self.view.is_some() && self.phase == Phase::Unbegun);
        let is_silent = is_silent && self.view != Some(View::Calls);
        // Of the steps that a selection hurries through, only the selected call counts.
        let counts_all = !is_silent && (!hurries || self.view.is_none());
        let counts_first = counts_all || (!is_silent && self.machine.is_selected());
        let allowed = self.budget.allowed(&self.machine.cx.limits, taken, counts_first);
        let stride = allowed.as_ref().map_or(0, |&allowed| allowed.min(STRIDE));
        // A dialect's library does in hundreds of hidden steps what its users take for one primitive.
        let is_in_a_dialect = self.view.is_some() && self.machine.cx.language.main_dialect != Top::BASE;
        let stride = if counts_all && !is_in_a_dialect && !self.shows_statements() {
            stride.min(self.budget.left)
        } else {
            stride
        };
        let steps = if self.is_at_a_read() || self.machine.next_cause().is_none() {
            0
        } else {
            allowed.map_err(|error| error.at(self.machine.span(), "the next step is here"))?;
            if hurries && !self.stops_at_each_state { stride } else { 1 }
        };
        if self.view.is_some_and(|view| view != View::Calls) && (steps > 0 || self.before == Before::VisibleRead) {
            if self.shows_statements() {
                self.label.settle(self.statements.next_label.take());
            } else {
                self.label.note(&self.machine);
            }
            if hurries && self.machine.region() == Region::Outside && !self.machine.is_selected() {
                self.label.note_omission();
            }
        }
        self.machine.pauses_at_reads = !hurries;
        self.machine.fast_forward = if hurries { FastForward::default() } else { self.fast_forward(stride) };
        let pause = self.machine.run(steps);
        let users_steps = take(&mut self.machine.fast_forward).users_steps;
        self.coverage.all += users_steps;

        let taken = self.machine.steps - taken;
        let counted = match (counts_all, is_in_a_dialect) {
            // Those that may be shown are counted then.
            _ if self.shows_statements() => 0,
            (true, false) => taken,
            (true, true) => taken.min(1 + users_steps),
            (false, _) => taken.min(counts_first.into()),
        };
        self.budget.spend(counted, taken - counted);
        self.has_changed |= taken > 0;
        Ok(pause)
    }

    /// Whether no term can be shown until a selected call begins or ends.
    fn hurries(&self) -> bool {
        let machine = &self.machine;
        let region = machine.next_cause().and_then(|_| machine.region_entered()).unwrap_or(machine.region());
        match (self.view, region, self.phase) {
            (None | Some(View::Calls), ..) | (_, Region::Skipped, _) | (_, Region::Outside, Phase::Begun) => true,
            (_, Region::Outside, Phase::Unbegun) => self.is_definition,
            (_, Region::Outside, Phase::Returned) | (_, Region::Stepped, _) => false,
        }
    }

    /// The term at a pause, if it is new, selected, and shown by the view.
    fn look(&mut self, view: View, pause: &Result<Pause, Diagnostic>) -> Result<Option<Shown>, Diagnostic> {
        let machine = &mut self.machine;
        if !take(&mut machine.extents.returns).is_empty() && self.phase == Phase::Begun {
            self.phase = Phase::Returned;
        }
        let is_skipped = machine.region() == Region::Skipped;
        let mut is_visible = || {
            !is_skipped
                && machine.is_at_users_form()
                && (machine.is_inside_users_form() || machine.cx.language.spellings.has_statements())
                && machine.variable_in_focus().is_some_and(|cell| self.printer.reads_otherwise(&cell))
        };
        self.before = match pause {
            Ok(Pause::Read) if is_visible() => Before::VisibleRead,
            Ok(Pause::Read) => Before::QuietRead,
            _ => Before::Step,
        };
        let is_new = match self.before {
            Before::Step => self.has_changed && !matches!(pause, Ok(Pause::Raised(..))),
            // A skipped use is shown as it was before anything in it was read.
            Before::QuietRead => is_skipped && self.has_changed,
            Before::VisibleRead => true,
        };
        let is_last = matches!(pause, Ok(Pause::Value(_) | Pause::Stuck(_)));
        let is_owed = self.phase == Phase::Returned || (self.phase == Phase::Unbegun && !self.is_definition);
        let is_selected =
            is_last || machine.is_selected() || (is_owed && (!is_skipped || machine.sugar_being_skipped().is_some()));
        let ends_a_definition = self.is_definition
            && matches!(pause, Ok(Pause::Value(value)) if matches!(self.printer.result(value), Ok(None)));
        let is_premature = self.is_definition && self.phase == Phase::Unbegun && expands_to_a_value(machine, view);
        if !is_new || !is_selected || ends_a_definition || is_premature {
            return Ok(None);
        }
        let shown = self.show(view, is_last)?;
        self.has_changed = self.before == Before::VisibleRead;
        if shown.is_some() && std::mem::replace(&mut self.phase, Phase::Begun) == Phase::Unbegun {
            self.label = PendingLabel::None;
        }
        Ok(shown)
    }

    /// What follows a pause.
    fn after(&mut self, pause: Result<Pause, Diagnostic>) -> Result<WalkStatus, Diagnostic> {
        let (cx, steps) = (self.machine.cx, self.machine.steps);
        let (error, context) = match pause {
            Ok(Pause::Step) if self.stops_at_each_state => return Ok(WalkStatus::Branches),
            Ok(Pause::Step | Pause::Read) => return Ok(WalkStatus::Continues),
            Ok(Pause::Choice) => return Ok(WalkStatus::Branches),
            Ok(Pause::Value(value)) => return Ok(WalkStatus::Ends(self.printer.result(&value))),
            Ok(Pause::Stuck(stuck)) => {
                let replay = self.is_replayable.then(|| (Machine::new(cx, self.program.clone()), steps));
                (explain(&mut self.printer, &stuck, replay), Some(stuck.context))
            }
            Ok(Pause::Raised(mut terms, span, by_way_of)) => {
                let context =
                    if let Some(Term::Context(context)) = terms.last() { Some(context.clone()) } else { None };
                terms.truncate(terms.len() - usize::from(context.is_some()));
                let text = self.printer.text(&terms)?;
                let (message, note) =
                    text.split_once("\n= ").map_or((&*text, None), |(message, note)| (message, Some(note)));
                let mut error = Diagnostic::new(Severity::Failed, message).at(span, "raised here");
                error.notes.extend(note.map(str::to_owned));
                (cx.by_way_of(error, by_way_of), context)
            }
            // A search of the context would need memory, or keep a user waiting.
            Err(error) if cx.limits.signal.poll().is_err() => return Err(error),
            Err(error) => (error, None),
        };
        let run = (cx, &*self.program);
        Ok(WalkStatus::Ends(Err(match &context {
            Some(context) => with_backtrace(error, run, PendingForm::all_in(context)),
            None => with_backtrace(error, run, self.machine.pending()),
        })))
    }

    /// Whether the machine has paused before reading a variable, which is no step.
    pub fn is_at_a_read(&self) -> bool {
        self.before != Before::Step
    }

    /// A tag engine cannot know that a step is hidden until it has tried to resugar it.
    fn may_fast_forward(&self) -> bool {
        self.machine.hiding.is_some() && self.printer.resugarer.is_none()
    }

    /// Hidden steps need no pause once the next shown term's label is known, or before a definition's first term.
    fn fast_forward(&mut self, steps: u64) -> FastForward {
        let is_unbegun = self.phase == Phase::Unbegun;
        let may_pass = if is_unbegun { self.is_definition } else { matches!(self.label, PendingLabel::Settled(_)) };
        if !self.may_fast_forward() || !(may_pass || self.shows_statements()) {
            return FastForward::default();
        }
        FastForward {
            until: self.machine.steps + steps,
            stops_for_users: self.view == Some(View::Folded) || is_unbegun || self.shows_statements(),
            hidden_layer: self.printer.frames.folded_layer(self.machine.captured()),
            users_steps: 0,
        }
    }
}
