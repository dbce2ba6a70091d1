//! The refocusing machine, which makes `semantics` fast. It keeps the evaluation context as frames, so a step never
//! searches from the root. `cache` keeps each answer from `semantics`, and `superblock` compiles the hot ones.

mod cache;
mod capture;
mod collect;
mod counts;
mod effect;
mod extent;
mod fast_forward;
mod fork;
mod interleaving;
mod observe;
mod peek;
mod reference;
mod refocus;
mod snapshot;
mod superblock;
mod warm;

use std::rc::Rc;

pub use crate::semantics::Cause;
pub use capture::PendingForm;
pub use extent::Return;
pub use fast_forward::FastForward;
pub use fork::Fork;
pub use observe::{ObservedStep, Observer};
pub use snapshot::Snapshot;
pub use warm::WarmCaches;

use crate::rewrite::{GlobalContext, Registers};
use crate::semantics::{Hiding, Selection};
use crate::syntax::Diagnostic;
use crate::term::{Blame, CellKind, ClassId, Code, Context, Env, Ident, Span, StoreCell, Symbol, Term};
use cache::{Action, CacheEntry, Caches, InlineCache, OperandSequence, StepKind};
use collect::Collector;
use counts::Counts;
use extent::DynamicExtents;
use fork::Journal;
use interleaving::Interleavings;
use superblock::{Scratch, Superblocks};

pub struct Machine<'s> {
    pub cx: &'s GlobalContext,
    pub steps: u64,
    /// Those of the steps that expanded a sugar.
    pub expansions: u64,
    pub counts: Counts,
    /// What has been printed since the caller last took it.
    pub printed: Vec<Term>,
    pub remarked: Vec<Term>,
    /// If set, gathers the cells that are assigned.
    pub assigned: Option<Vec<Rc<StoreCell>>>,
    /// Set when a datum is changed in place, or an assignment may change how other terms print.
    pub has_changed_data: bool,
    /// Whether to pause before the user's variables are read, though that is no step.
    pub pauses_at_reads: bool,
    pub fast_forward: FastForward,
    pub observer: Option<Observer>,
    /// What may be fast-forwarded over.
    pub hiding: Option<Hiding>,
    /// `None` if every step is selected.
    pub selection: Option<Selection<'s>>,
    pub extents: DynamicExtents,
    /// Whether to pause before a call that begins a region.
    breaks: bool,

    focus: Focus,
    /// The evaluation context, innermost last. It goes on in `rest`, the part that has been captured.
    frames: Vec<Frame>,
    rest: Context,
    /// The evaluated operands of every frame, and then of the focus.
    operands: Vec<Term>,
    /// The step that the machine has paused before, and which of its results is to be taken.
    ready: Option<(Rc<CacheEntry>, Option<usize>)>,
    interleavings: Interleavings,
    /// The first form to get stuck since the step of this number.
    culprit: Option<(u64, Term, Span)>,
    /// Its context, in a language that has definitions.
    stuck_in: Context,
    /// The count of steps at which to pause.
    pause_at: u64,
    expansions_in_a_row: usize,
    /// Since the last step.
    pub silent_steps: u32,
    blame: Blame,
    local: Term,
    caches: Caches,
    /// The count of steps before which no superblock is compiled or followed.
    compiles_from: u64,
    /// Taken out while they are followed.
    superblocks: Option<Box<Superblocks>>,
    scratch: Scratch,
    collector: Collector,
    journal: Option<Journal>,
}

#[derive(Clone)]
struct Focus {
    cache: Rc<InlineCache>,
    env: Env,
    /// Where its operands start.
    base: usize,
    class: ClassId,
}

/// A form, one of whose operands is being evaluated.
struct Frame {
    sequence: Rc<OperandSequence>,
    env: Env,
    base: u32,
    index: u32,
    blame: Blame,
}

pub enum Pause {
    /// There is another step. Those that were asked for are taken, or a selected call begins or has ended.
    Step,
    /// A variable of the user's is about to be read.
    Read,
    /// The next step has several results, or none.
    Choice,
    Value(Term),
    Stuck(Stuck),
    /// A rule called `error`, with these arguments, on the form at this place; and in a library, at that.
    Raised(Vec<Term>, Span, Span),
}

pub struct Stuck {
    /// The innermost form that no rule could use.
    pub culprit: Term,
    pub span: Span,
    /// Where it was, if the language has definitions.
    pub context: Context,
}

impl<'s> Machine<'s> {
    pub fn new(cx: &'s GlobalContext, program: Rc<Code>) -> Machine<'s> {
        let language = &cx.language;
        let cache = InlineCache::new(program, Vec::new(), true);
        Machine {
            cx,
            steps: 0,
            expansions: 0,
            counts: Counts::default(),
            has_changed_data: false,
            pauses_at_reads: false,
            fast_forward: FastForward::default(),
            observer: None,
            hiding: None,
            selection: None,
            extents: DynamicExtents::default(),
            breaks: false,
            silent_steps: 0,
            blame: Blame::default(),
            local: Term::Cell(StoreCell::new(Ident::new(Symbol::new("local"), 1), CellKind::Named, Term::False)),
            printed: Vec::new(),
            remarked: Vec::new(),
            assigned: None,
            focus: Focus { cache, env: Env::default(), base: 0, class: language.main_contexts() },
            frames: Vec::new(),
            rest: Context::default(),
            operands: Vec::new(),
            ready: None,
            interleavings: Interleavings::default(),
            culprit: None,
            stuck_in: Context::default(),
            pause_at: 0,
            expansions_in_a_row: 0,
            caches: Caches::default(),
            compiles_from: if cx.caches_nothing() { u64::MAX } else { 0 },
            superblocks: None,
            scratch: Scratch::default(),
            collector: Collector::new(),
            journal: None,
        }
    }

    /// Takes `steps` steps at most, and then finds the next. The machine can be read back even after an error.
    pub fn run(&mut self, steps: u64) -> Result<Pause, Diagnostic> {
        (self.pause_at, self.scratch.must_check_globals) = (self.steps.saturating_add(steps), true);
        self.arm_breakpoints();
        let pause = self.run_to_a_pause();
        self.settle_tallies();
        pause
    }

    fn run_to_a_pause(&mut self) -> Result<Pause, Diagnostic> {
        let mut has_resumed = self.ready.is_some();
        let (mut entry, mut choice) = match self.ready.take() {
            Some(ready) => ready,
            None => (self.select()?, None),
        };
        loop {
            let result = match &entry.action {
                Action::Step(step)
                    if step.kind == StepKind::UsersRead
                        && self.pauses_at_reads
                        && !has_resumed
                        && !self.passes_over(step) =>
                {
                    self.ready = Some((entry, choice));
                    return Ok(Pause::Read);
                }
                Action::Step(step)
                    if (step.results.len() != 1 && choice.is_none())
                        || (step.is_breakpoint && !has_resumed && self.region_entered().is_some())
                        || (self.steps >= self.pause_at && !step.is_silent() && !self.passes_over(step)) =>
                {
                    let pause = if step.results.len() != 1 && choice.is_none() { Pause::Choice } else { Pause::Step };
                    self.ready = Some((entry, choice));
                    return Ok(pause);
                }
                Action::Step(step) => {
                    let result = &step.results[choice.take().unwrap_or(0)];
                    if step.is_breakpoint {
                        self.open_call();
                    }
                    self.count(step)?;
                    let observation = self.is_observed().then(|| self.begin_observation(result));
                    for effect in &result.effects {
                        if let Some(raised) = self.perform_here(effect) {
                            return raised;
                        }
                    }
                    let value = match &result.context {
                        None => self.go(&result.goto),
                        Some(context) => self.jump(context, &result.goto),
                    };
                    if let Some(observation) = observation {
                        self.end_observation(observation, value.as_ref());
                    }
                    value
                }
                Action::Evaluate(sequence) => {
                    if sequence.is_breakpoint {
                        self.open_use();
                    }
                    self.begin(sequence)?;
                    None
                }
                Action::Value(value) => Some(value.make(&self.registers())),
                Action::Stuck { form, blameless } => {
                    let form = form.make(&self.registers());
                    if let Some(stuck) = self.give_stuck(form, *blameless)? {
                        return Ok(Pause::Stuck(stuck));
                    }
                    if let Some(ready) = self.ready.take() {
                        (entry, choice) = ready;
                        continue;
                    }
                    None
                }
                Action::Move(goto) => self.go(goto),
                Action::Restate(cache, operands) => {
                    let made: Vec<Term> = operands.iter().map(|operand| operand.make(&self.registers())).collect();
                    self.drop_temporaries();
                    self.operands.extend(made);
                    self.focus.cache = cache.clone();
                    None
                }
                Action::Capture => {
                    self.drop_temporaries();
                    self.capture();
                    None
                }
            };
            if let Some(value) = result.and_then(|value| self.give(value)).or_else(|| self.follow_superblocks()) {
                return Ok(Pause::Value(value));
            }
            (entry, has_resumed) = (self.select()?, false);
        }
    }

    /// Frees the cycles that nothing holds, if that is quick, so that their names are free again.
    pub fn tidy(&mut self) {
        self.collector.collect_if_small();
    }

    #[inline(always)]
    fn registers(&self) -> Registers<'_> {
        Registers {
            env: &self.focus.env,
            operands: &self.operands[self.focus.base..],
            context: &self.rest,
            blame: self.blame,
        }
    }
}

impl Drop for Machine<'_> {
    fn drop(&mut self) {
        (self.focus.env, self.rest, self.ready, self.culprit, self.journal, self.superblocks) = Default::default();
        self.frames.clear();
        self.operands.clear();
        (self.extents, self.stuck_in, self.interleavings) = Default::default();
        self.local = Term::Nil;
        self.collector.finish();
    }
}
