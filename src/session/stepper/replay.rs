//! A run that can be taken up again from any step, and hurried on without showing anything.

use std::mem::take;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::checkpoint::{Checkpoint, Checkpoints, RecentOutput};
use super::place::{RunPosition, Stretches};
use super::trail::Trail;
use crate::language::View;
use crate::machine::{Machine, Pause, Snapshot};
use crate::rewrite::GlobalContext;
use crate::syntax::{Diagnostic, Limits, Spanned};
use crate::term::{Code, Env, Heap, Term};
use crate::trace::{Engine, Event, Identities, Run, Walker};

/// The machine comes up this often, for output, signals and checkpoints.
const STRIDE: u64 = 1 << 15;
/// The steps between two checkpoints, for each term that one records. It keeps their share of the time small.
const STEPS_PER_TERM: u64 = 64;
/// A recursive sugar has no core view. Unless a limit is given, this many levels are enough to tell.
const DESUGARING_DEPTH: usize = 2000;

pub struct Replay<'s> {
    pub cx: &'s GlobalContext,
    pub program: &'s [Spanned<Term>],
    engine: Engine,
    pub view: View,
    identities: Rc<Identities>,
    pub stretches: Stretches,
    pub progress: Arc<AtomicU64>,
    pub(super) checkpoints: Checkpoints,
    /// The steps before each form that has been reached.
    pub starts: Vec<u64>,
    /// The result to take at each branch that has been settled.
    pub choices: Vec<usize>,

    pub form: usize,
    /// Unless the form has yet to be declared.
    pub running: Option<Running<'s>>,
    /// How many of `choices` have been followed.
    pub chosen: usize,
    pub output: RecentOutput,
    /// Unless it is empty, the machine is at its last stop.
    pub trail: Trail,
    /// The total of steps at which the next checkpoint is due.
    due: u64,
}

pub struct Running<'s> {
    pub walker: Walker<'s>,
    code: Rc<Code>,
    /// Where the stretch that is being walked ends.
    pub until: u64,
}

/// Why a hurried run stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ReplayEnd {
    Arrived,
    Found,
    /// At the end, or at a branch that has not been settled.
    Barred,
}

/// What a hurried run asks before each step, with the index of the form.
pub type Watch<'w> = Option<&'w mut dyn FnMut(usize, &Machine) -> bool>;

impl<'s> Replay<'s> {
    pub fn new(cx: &'s GlobalContext, program: &'s [Spanned<Term>], engine: Engine, view: View) -> Replay<'s> {
        Replay {
            cx,
            program,
            engine,
            view,
            identities: Identities::of(program, engine, view, true),
            stretches: Stretches::default(),
            progress: Arc::default(),
            checkpoints: Checkpoints::new(checkpoint(cx, None)),
            starts: vec![0],
            choices: Vec::new(),
            form: 0,
            running: None,
            chosen: 0,
            output: RecentOutput::default(),
            trail: Trail::default(),
            due: 0,
        }
    }

    pub fn place(&self) -> RunPosition {
        RunPosition::at(self.form, self.running.as_ref().map_or(0, |running| running.walker.machine.steps))
    }

    /// The steps of all forms up to a place that has been reached.
    pub fn total(&self, place: RunPosition) -> u64 {
        self.starts[place.form] + place.steps
    }

    /// Takes another view, or other open sugars. Where that is another run, only the choices are kept.
    pub fn change(&mut self, cx: &'s GlobalContext, view: View) {
        let has_own_run = |view| matches!(view, View::Core | View::Calls);
        if cx.opened != self.cx.opened || (view != self.view && (has_own_run(view) || has_own_run(self.view))) {
            self.checkpoints.keep(|_| false);
            self.starts.truncate(1);
            (self.running, self.cx) = (None, cx);
            self.identities = Identities::of(self.program, self.engine, view, true);
        }
        self.view = view;
        self.trail.clear();
    }

    /// Settles the branch that the run is at. If it was settled otherwise, all that followed is forgotten.
    pub fn choose(&mut self, result: usize) {
        if self.choices.get(self.chosen) != Some(&result) {
            self.choices.truncate(self.chosen);
            self.choices.push(result);
            self.checkpoints.keep(|one| one.chosen <= self.chosen);
            self.starts.truncate(self.form + 1);
        }
    }

    /// False if the branch that the machine is at has not been settled.
    pub(super) fn follow_choice(&mut self) -> bool {
        let (Some(&result), Some(running)) = (self.choices.get(self.chosen), &mut self.running) else { return false };
        running.walker.machine.choose(result);
        running.walker.forget_program();
        self.chosen += 1;
        true
    }

    /// Leaves the definitions and the store as they were before the run.
    pub fn undo(&mut self) {
        self.restore_world(&self.checkpoints.last(|_| false));
    }

    fn restore_world(&mut self, checkpoint: &Checkpoint) {
        self.cx.world.restore(&checkpoint.world);
        checkpoint.heap.restore();
        // Only now can the old machine's collector tell that what it made is garbage.
        self.running = None;
        self.trail.clear();
    }

    /// Goes back, or on, to the last checkpoint that is early enough.
    pub(super) fn rewind(&mut self, is_early_enough: impl Fn(&Checkpoint) -> bool) -> Result<(), Diagnostic> {
        let checkpoint = self.checkpoints.last(is_early_enough);
        self.restore_world(&checkpoint);
        (self.form, self.chosen, self.output) = (checkpoint.place.form, checkpoint.chosen, checkpoint.output.clone());
        self.due = due_after(&checkpoint);
        if let Some((code, is_definition, snapshot)) = &checkpoint.inside {
            let machine = snapshot.machine(self.cx, self.view)?;
            let (identities, form) = (self.identities.clone(), self.form);
            let walker = &mut self.start(code.clone(), *is_definition, None).walker;
            walker.machine = machine;
            walker.use_identities(&identities, form);
        }
        Ok(())
    }

    pub(super) fn save(&mut self) {
        let place = self.place();
        let inside = self
            .running
            .as_mut()
            .map(|Running { walker, code, .. }| (code.clone(), walker.is_definition, walker.machine.snapshot()));
        let (total, chosen, output) = (self.total(place), self.chosen, self.output.clone());
        let checkpoint = Checkpoint { place, total, chosen, output, ..checkpoint(self.cx, inside) };
        self.due = due_after(&checkpoint);
        self.checkpoints.add(checkpoint);
    }

    /// Declares the next form, and makes ready to walk it or, with no view, to hurry through it.
    pub(super) fn begin_form(&mut self, view: Option<View>) -> Result<(), Diagnostic> {
        let (form, span) = &self.program[self.form];
        let sink = &mut |event: Event| {
            if let Event::Output(text) | Event::Remark(text) = event {
                self.output.push(text);
            }
            Ok(())
        };
        let mut limits = self.cx.limits.clone();
        if self.view == View::Core && limits.allows_for_width {
            limits.expansion_depth -= Limits::EXPANSION_DEPTH - DESUGARING_DEPTH;
        }
        let cx = &self.cx.with_limits(limits);
        self.identities.look_from_form(cx, self.form);
        let (code, is_definition) = Run::new(cx, self.engine, Some(self.view)).ready(form, *span, sink)?;
        self.start(code, is_definition, view);
        Ok(())
    }

    fn start(&mut self, code: Rc<Code>, is_definition: bool, view: Option<View>) -> &mut Running<'s> {
        let until = self.stretches.end(0);
        let mut walker = Walker::new(self.cx, code.clone(), view, u64::MAX);
        (walker.is_definition, walker.budget.until) = (is_definition, until.min(self.allowed()));
        // A machine that hurries now may walk later, with the same caches.
        walker.machine.set_view(self.view);
        walker.use_identities(&self.identities, self.form);
        if self.chosen > 0 {
            walker.forget_program();
        }
        self.running.insert(Running { walker, code, until })
    }

    pub(super) fn end_form(&mut self) {
        let total = self.total(self.place());
        (self.running, self.form) = (None, self.form + 1);
        self.starts.extend((self.starts.len() == self.form).then_some(total));
    }

    /// The steps that this form may take.
    pub(super) fn allowed(&self) -> u64 {
        self.cx.limits.steps - self.starts[self.form]
    }

    /// Runs on until `goal`, or until the steps of all forms come to `total`. Only a signal is an error here.
    pub(super) fn hurry(&mut self, goal: RunPosition, total: u64, mut watch: Watch) -> Result<ReplayEnd, Diagnostic> {
        self.trail.clear();
        let mut stride = 0;
        loop {
            self.cx.limits.signal.poll()?;
            let Some(Running { walker, .. }) = &mut self.running else {
                if self.place() >= goal {
                    return Ok(ReplayEnd::Arrived);
                }
                self.save_if_due();
                if self.begin_form(None).is_err() {
                    return self.barred();
                }
                stride = 0;
                continue;
            };
            let machine = &mut walker.machine;
            (machine.assigned, machine.pauses_at_reads) = (None, false);
            // An observer slows the machine, so it has one only for a stride in which some object is born.
            self.identities.attend(self.form, machine.steps + stride, machine);
            let pause = machine.run(take(&mut stride));
            machine.extents.returns.clear();
            for terms in [take(&mut machine.printed), take(&mut machine.remarked)] {
                self.output.push(&walker.printer.text(&terms).unwrap_or_default());
            }
            match pause {
                Ok(Pause::Step | Pause::Choice) if watch.as_mut().is_some_and(|watch| watch(self.form, machine)) => {
                    return Ok(ReplayEnd::Found);
                }
                Ok(Pause::Step) => {}
                Ok(Pause::Choice) if self.follow_choice() => {}
                Ok(Pause::Value(_)) if self.form + 1 < self.program.len() => {
                    self.end_form();
                    continue;
                }
                _ => return self.barred(),
            }
            let place = self.place();
            self.progress.store(self.total(place), Ordering::Relaxed);
            if place.steps >= self.allowed() {
                return self.barred();
            }
            if place >= goal || self.total(place) >= total {
                return Ok(ReplayEnd::Arrived);
            }
            // A form's start is saved before it is declared, and not here.
            if place.steps > 0 {
                self.save_if_due();
            }
            let to_goal = if goal.form == place.form { goal.steps - place.steps } else { u64::MAX };
            let most = to_goal.min(total - self.total(place)).min(self.allowed() - place.steps);
            stride = most.min(if watch.is_some() { 1 } else { STRIDE });
        }
    }

    pub(super) fn save_if_due(&mut self) {
        if self.total(self.place()) >= self.due {
            self.save();
        }
    }

    fn barred(&self) -> Result<ReplayEnd, Diagnostic> {
        self.cx.limits.signal.poll().map(|()| ReplayEnd::Barred)
    }
}

/// The world as it is now, as if the run started here.
fn checkpoint(cx: &GlobalContext, inside: Option<(Rc<Code>, bool, Snapshot)>) -> Checkpoint {
    let world = cx.world.save();
    let heap = match &inside {
        Some((.., snapshot)) => snapshot.heap(world.roots()),
        None => Heap::reached_from(world.roots(), &Env::default()),
    };
    Checkpoint {
        place: RunPosition::default(),
        total: 0,
        chosen: 0,
        output: RecentOutput::default(),
        world,
        heap,
        inside,
    }
}

fn due_after(checkpoint: &Checkpoint) -> u64 {
    checkpoint.total + STRIDE.max(STEPS_PER_TERM * checkpoint.heap.size as u64)
}
