//! Running ahead, and then undoing all that the run did.
//!
//! The first attempt runs at full speed, and ends as soon as anything is changed or compared by identity. Only then is
//! the run made again, step by step, with a record of how each object is used. A stepper needs the names of local variables
//! in any case, and so makes a short second run with a record of all but the pairs.

use std::cell::RefCell;
use std::rc::Rc;

use hashbrown::HashSet;

use super::usage::Usage;
use super::{Identities, StepIndex};
use crate::desugar::find_assignments;
use crate::language::View;
use crate::language::primitive::equal;
use crate::machine::{Machine, ObservedStep, Observer, Pause, Snapshot};
use crate::rewrite::GlobalContext;
use crate::syntax::{DiagnosticKind, Limits};
use crate::term::{Comparisons, Env, Heap, Term, Top};
use crate::trace::Run;
use crate::trace::named::address_of;

/// A dry run takes this many times the steps that the real one may, within these bounds.
const FACTOR: u64 = 8;
const MIN_STEPS: u64 = 1 << 12;
const MAX_STEPS: u64 = 1 << 18;
/// Whether a variable needs a name is known at its birth, so a run that is made only for those need not be long.
const STEPS_FOR_VARIABLES: u64 = 1 << 15;
/// A record of this many objects ends its run.
const MAX_ENTRIES: usize = 1 << 19;
const STRIDE: u64 = 1 << 10;

struct DryRun<'d> {
    cx: &'d GlobalContext,
    /// The first attempt has none.
    usage: Option<Rc<RefCell<Usage>>>,
    steps: u64,
    /// Where it was after each stride, with its count of steps.
    milestones: Vec<(u64, StepIndex)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Recorded {
    Nothing,
    AllButPairs,
    All,
}

enum DryRunEnd {
    /// The real run ends here too, or branches. Nothing can be foreseen past a branch.
    End,
    /// At a step that writes a file or reads input, which the real run must be the first to do.
    Effect(StepIndex),
    Horizon,
    NeedsUsage,
}

impl Identities {
    /// Runs from the start of a form, or from the step in it that a machine has paused before.
    pub(super) fn look_ahead(&self, cx: &GlobalContext, form: usize, machine: Option<&mut Machine>) {
        let start = (form, machine.as_ref().map_or(0, |machine| machine.steps));
        // Definitions that are loaded on demand are loaded once, and not for each run.
        let forms = self.vocabulary.forms.iter().filter(|_| machine.is_none() && cx.whole.is_none());
        forms.for_each(|(form, _)| drop(cx.load_names_in(form, Top::PROGRAM)));
        let (mut world, snapshot) = (cx.world.save(), machine.map(Machine::snapshot));
        let heap = match &snapshot {
            Some(snapshot) => snapshot.heap(world.roots()),
            None => Heap::reached_from(world.roots(), &Env::default()),
        };
        let early_output = cx.world.early_output.take();
        let steps = cx.limits.steps.saturating_mul(FACTOR).clamp(MIN_STEPS, MAX_STEPS);
        let was_needed = if self.is_for_jumps { self.has_data() } else { self.has_found_anything() };
        let mut next = Some(if was_needed { Recorded::All } else { Recorded::Nothing });
        while let Some(recording) = next {
            let steps = if recording == Recorded::AllButPairs { steps.min(STEPS_FOR_VARIABLES) } else { steps };
            let mut cx = cx.with_limits(Limits { steps, ..cx.limits.clone() });
            cx.services = cx.services.looking_ahead();
            let usage = (recording != Recorded::Nothing)
                .then(|| Rc::new(RefCell::new(Usage::new(&cx, &self.vocabulary, recording == Recorded::All))));
            let dry_run = DryRun { cx: &cx, usage, steps: 0, milestones: Vec::new() };
            let found = self.attempt(dry_run, start, snapshot.as_ref());
            next = found.as_ref().err().copied();
            let repeated = found.unwrap_or_default();
            // A step may show a quotation twice before it is first evaluated, so its datum must have its name by then.
            cx.world.keep_quotations(&mut world, |syntax, datum| {
                let is_unchanged = || cx.syntax_of(datum).is_some_and(|now| now.to_string() == syntax.to_string());
                address_of(datum)
                    .is_some_and(|address| repeated.contains(&address) && self.identity_at(address).is_some())
                    && is_unchanged()
            });
            cx.world.restore(&world);
            heap.restore();
        }
        cx.world.early_output.replace(early_output);
    }

    /// Gives the addresses of the data that were quoted more than once, or else what another attempt must record.
    fn attempt(
        &self,
        mut dry_run: DryRun,
        start: StepIndex,
        snapshot: Option<&Snapshot>,
    ) -> Result<HashSet<usize>, Recorded> {
        let (cx, listening) = (dry_run.cx, Comparisons::listen());
        let (mut run, mut forms) =
            (Run::new(cx, self.engine, self.view), (0..).zip(&self.vocabulary.forms).skip(start.0));
        let mut resumed = snapshot.map(|snapshot| snapshot.machine(cx, View::Mixed));
        let halt = loop {
            let Some((index, (syntax, span))) = forms.next() else { break DryRunEnd::End };
            let begin = || run.ready(syntax, *span, &mut |_| Ok(())).map(|(code, _)| Machine::new(cx, code));
            let machine = resumed.take().unwrap_or_else(begin);
            if let Some(halt) = machine.map_or(Some(DryRunEnd::End), |machine| dry_run.run(index, machine)) {
                break halt;
            }
        };
        drop(listening);
        let end = match halt {
            DryRunEnd::NeedsUsage => return Err(Recorded::All),
            _ if self.is_for_jumps && dry_run.usage.is_none() => return Err(Recorded::AllButPairs),
            DryRunEnd::End => (usize::MAX, 0),
            DryRunEnd::Effect(step) => step,
            DryRunEnd::Horizon => dry_run.half_way(),
        };
        let end = end.max((start.0, start.1 + 1));

        // A name that the program goes on to define is not free, whether or not the run gets so far.
        if snapshot.is_none() {
            forms.for_each(|(_, (syntax, span))| drop(cx.declare(syntax, *span, Top::PROGRAM, false)));
        }
        self.vocabulary.note_definitions(cx);
        let mut usage = dry_run.usage.map(|usage| usage.take()).unwrap_or_default();
        let repeated = std::mem::take(&mut usage.quoted_again);
        self.assign_names(cx, usage, start..end);
        Ok(repeated)
    }
}

impl DryRun<'_> {
    /// Runs a form to its value, or else says why not.
    fn run(&mut self, form: usize, mut machine: Machine) -> Option<DryRunEnd> {
        machine.selection = None;
        if let Some(usage) = self.usage.clone() {
            find_assignments(self.cx);
            usage.borrow_mut().note_deaths();
            let hear = Box::new(move |step: &ObservedStep| usage.borrow_mut().hear(form, step));
            machine.observer = Some(Observer { until: u64::MAX, hear });
        }
        loop {
            let before = machine.steps;
            machine.assigned = self.usage.is_none().then(Vec::new);
            let pause = self.cx.limits.signal.poll().and_then(|()| machine.run(STRIDE));
            (machine.printed, machine.remarked) = Default::default();
            self.steps += machine.steps - before;
            self.milestones.push((self.steps, (form, machine.steps)));
            let is_full = self.usage.as_ref().is_some_and(|usage| usage.borrow().entries.len() > MAX_ENTRIES);
            let may_need_names = || machine.has_changed_data || has_compared_objects();
            match pause {
                _ if self.usage.is_none() && may_need_names() => return Some(DryRunEnd::NeedsUsage),
                Ok(Pause::Value(_) | Pause::Step) if self.steps >= self.cx.limits.steps || is_full => {
                    return Some(DryRunEnd::Horizon);
                }
                Ok(Pause::Value(_)) => return None,
                Ok(Pause::Step | Pause::Read) => {}
                Err(error) if error.kind == Some(DiagnosticKind::EffectAhead) => {
                    return Some(DryRunEnd::Effect((form, machine.steps)));
                }
                _ => return Some(DryRunEnd::End),
            }
        }
    }

    fn half_way(&self) -> StepIndex {
        self.milestones.iter().find(|(steps, _)| 2 * steps >= self.steps).map_or((0, 0), |&(_, step)| step)
    }
}

fn has_compared_objects() -> bool {
    let may_matter = |[a, b]: &[Term; 2]| address_of(a) == address_of(b) || (matches!(a, Term::Cons(_)) && equal(a, b));
    Comparisons::take().iter().any(may_matter)
}
