//! The refocusing machine. It matches nothing: each site asks `derive` what to do on its first visit,
//! and keeps the answer with the checks under which it holds. Code that runs once pays for that in full.

mod capture;
mod collect;
mod counts;
mod effect;
mod fork;
mod moment;
mod peek;
mod plan;
mod refocus;
mod route;
mod select;
mod site;
mod skim;
mod unseen;

use std::rc::Rc;

pub use fork::Fork;
pub use moment::Moment;
pub use plan::Cause;
pub use skim::Skim;
pub use unseen::Hiding;

use crate::rewrite::{Registers, Setup};
use crate::syntax::Fault;
use crate::term::{Blame, CellKind, ClassId, Code, Context, Env, Ident, Meaning, Span, StoreCell, Symbol, Term};
use collect::Collector;
use counts::Counts;
use fork::Journal;
use plan::{Action, Case, Step, Sweep};
use route::{Routes, Scratch};
use site::{Site, Sites};

/// Silent rules that fire this often with no step between them are going round in a circle.
const MAX_SILENT_STEPS: u32 = 100_000_000;

pub struct Machine<'s> {
    pub setup: &'s Setup,
    pub steps: u64,
    /// Those of the steps that expanded a sugar.
    pub expansions: u64,
    pub counts: Counts,
    /// What has been printed since the caller last took it.
    pub printed: Vec<Term>,
    pub remarked: Vec<Term>,
    /// If set, gathers the cells that are assigned.
    pub assigned: Option<Vec<Rc<StoreCell>>>,
    /// Set when a datum is changed in place.
    pub has_changed_data: bool,
    /// Whether to pause before the user's variables are read, though that is no step.
    pub pauses_at_reads: bool,
    pub skim: Skim,
    /// What may be skimmed. Cases depend on it, so it is set before the first step.
    pub hiding: Option<Hiding>,

    focus: Focus,
    /// The evaluation context, innermost last. It goes on in `rest`, the part that has been captured.
    frames: Vec<Frame>,
    rest: Context,
    /// The evaluated operands of every frame, and then of the focus.
    operands: Vec<Term>,
    /// The step that the machine has paused before, and which of its results is to be taken.
    ready: Option<(Rc<Case>, Option<usize>)>,
    /// The first form to get stuck since the step of this number.
    culprit: Option<(u64, Term, Span)>,
    /// The count of steps at which to pause.
    pause_at: u64,
    expansions_in_a_row: usize,
    /// Since the last step.
    pub silent_steps: u32,
    blame: Blame,
    local: Term,
    sites: Sites,
    /// Taken out while they are followed.
    routes: Option<Box<Routes>>,
    scratch: Scratch,
    collector: Collector,
    journal: Option<Journal>,
}

#[derive(Clone)]
struct Focus {
    site: Rc<Site>,
    env: Env,
    /// Where its operands start.
    base: usize,
    class: ClassId,
}

/// A form, one of whose operands is being evaluated.
struct Frame {
    sweep: Rc<Sweep>,
    env: Env,
    base: u32,
    index: u32,
    blame: Blame,
}

pub enum Pause {
    /// The steps that were asked for are taken, and there is another.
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
}

impl<'s> Machine<'s> {
    pub fn new(setup: &'s Setup, program: Rc<Code>) -> Machine<'s> {
        let language = &setup.language;
        let site = Site::new(program, Vec::new(), true);
        Machine {
            setup,
            steps: 0,
            expansions: 0,
            counts: Counts::default(),
            has_changed_data: false,
            pauses_at_reads: false,
            skim: Skim::default(),
            hiding: None,
            silent_steps: 0,
            blame: Blame::default(),
            local: Term::Cell(StoreCell::new(Ident::new(Symbol::new("local"), 1), CellKind::Named, Term::False)),
            printed: Vec::new(),
            remarked: Vec::new(),
            assigned: None,
            focus: Focus { site, env: Env::default(), base: 0, class: language.main_contexts() },
            frames: Vec::new(),
            rest: Context::default(),
            operands: Vec::new(),
            ready: None,
            culprit: None,
            pause_at: 0,
            expansions_in_a_row: 0,
            sites: Sites::default(),
            routes: None,
            scratch: Scratch::default(),
            collector: Collector::default(),
            journal: None,
        }
    }

    /// Takes `steps` steps at most, and then finds the next. The machine can be read back even after a fault.
    pub fn run(&mut self, steps: u64) -> Result<Pause, Fault> {
        (self.pause_at, self.scratch.must_check_globals) = (self.steps.saturating_add(steps), true);
        let pause = self.run_to_a_pause();
        self.settle_tallies();
        pause
    }

    fn run_to_a_pause(&mut self) -> Result<Pause, Fault> {
        let mut has_resumed = self.ready.is_some();
        let (mut case, mut choice) = match self.ready.take() {
            Some(ready) => ready,
            None => (self.select()?, None),
        };
        loop {
            let result = match &case.action {
                Action::Step(step)
                    if step.is_users_read && self.pauses_at_reads && !has_resumed && !self.skims(step) =>
                {
                    self.ready = Some((case, choice));
                    return Ok(Pause::Read);
                }
                Action::Step(step)
                    if (step.results.len() != 1 && choice.is_none())
                        || (self.steps >= self.pause_at && !step.is_silent && !self.skims(step)) =>
                {
                    let pause = if step.results.len() != 1 && choice.is_none() { Pause::Choice } else { Pause::Step };
                    self.ready = Some((case, choice));
                    return Ok(pause);
                }
                Action::Step(step) => {
                    let result = &step.results[choice.take().unwrap_or(0)];
                    self.count(step)?;
                    for effect in &result.effects {
                        if let Some(raised) = self.perform(effect, self.focus.site.code.scope.top().is_library) {
                            return Ok(raised);
                        }
                    }
                    match &result.context {
                        None => self.go(&result.goto),
                        Some(context) => self.jump(context, &result.goto),
                    }
                }
                Action::Evaluate(sweep) => {
                    self.begin(sweep)?;
                    None
                }
                Action::Value(value) => Some(value.make(&self.registers())),
                Action::Stuck { form, blameless } => {
                    let form = form.make(&self.registers());
                    if let Some(stuck) = self.give_stuck(form, *blameless)? {
                        return Ok(Pause::Stuck(stuck));
                    }
                    if let Some(ready) = self.ready.take() {
                        (case, choice) = ready;
                        continue;
                    }
                    None
                }
                Action::Move(goto) => self.go(goto),
                Action::Restate(site, operands) => {
                    let made: Vec<Term> = operands.iter().map(|operand| operand.make(&self.registers())).collect();
                    self.drop_temporaries();
                    self.operands.extend(made);
                    self.focus.site = site.clone();
                    None
                }
                Action::Capture => {
                    self.drop_temporaries();
                    self.capture();
                    None
                }
            };
            if let Some(value) = result.and_then(|value| self.give(value)).or_else(|| self.follow_routes()) {
                return Ok(Pause::Value(value));
            }
            (case, has_resumed) = (self.select()?, false);
        }
    }

    fn next_step(&self) -> Option<&Step> {
        if let Action::Step(step) = &self.ready.as_ref()?.0.action { Some(step) } else { None }
    }

    /// What the step that the machine has paused before is a use of.
    pub fn next_cause(&self) -> Option<Cause> {
        self.next_step().map(|step| step.cause)
    }

    /// The steps so far that were no expansions.
    pub fn core_steps(&self) -> u64 {
        self.steps - self.expansions
    }

    /// Whether that step is a library's call of the user's function.
    pub fn calls_back(&self) -> bool {
        self.next_step().is_some_and(|step| step.calls_back)
    }

    /// Where the form in focus was written, or the use that made it, or the user's call of its library.
    pub fn span(&self) -> Span {
        let code = &self.focus.site.code;
        let blamed = code.scope.top().is_library.then(|| self.setup.sources.term_at(self.blame.user()));
        let around = self.frames.iter().rev().map(|frame| frame.sweep.operands[frame.index as usize].span);
        let mut spans =
            blamed.into_iter().chain([code.span]).chain(around).chain(self.rest.layers().map(|layer| layer.code.span));
        spans.find(|&span| span != Span::NONE).unwrap_or(Span::NONE)
    }

    /// Whether the form in focus is the user's, and not a template's or a library's.
    pub fn is_at_users_form(&self) -> bool {
        let Code { syntax, scope, .. } = &*self.focus.site.code;
        match if let Term::Operand(index) = syntax { &self.operands[self.focus.base + *index] } else { syntax } {
            Term::Name(name) => {
                let is_a_templates_cell = matches!(self.variable_in_focus(), Some(cell) if cell.name.mark() != 0);
                name.mark() == 0 && !scope.top().is_library && !is_a_templates_cell
            }
            Term::Cell(cell) => cell.name.mark() == 0,
            form => self.setup.maker(form.origin()).is_none(),
        }
    }

    pub fn is_inside_users_form(&self) -> bool {
        let around =
            self.frames.last().map(|frame| &frame.sweep.code).or(self.rest.0.as_ref().map(|layer| &layer.code));
        around.is_none_or(|code| self.setup.maker(code.syntax.origin()).is_none())
    }

    /// The cell that the form in focus names, if it is a variable.
    pub fn variable_in_focus(&self) -> Option<Rc<StoreCell>> {
        let Code { syntax: Term::Name(name), scope, .. } = &*self.focus.site.code else { return None };
        match self.setup.meaning(scope, *name) {
            Meaning::Global(cell) => Some(cell),
            Meaning::Local(address) if let Term::Cell(cell) = self.focus.env.get(address) => Some(cell.clone()),
            _ => None,
        }
    }

    pub fn code_in_focus(&self) -> &Code {
        &self.focus.site.code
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

    #[inline(always)]
    fn count(&mut self, step: &Step) -> Result<(), Fault> {
        self.blame = step.blame.apply(self.blame);
        if step.is_silent {
            self.silent_steps += 1;
            return if self.silent_steps > MAX_SILENT_STEPS { Err(self.endless_silence(step)) } else { Ok(()) };
        }
        self.silent_steps = 0;
        self.expansions_in_a_row = if step.unrolls { self.expansions_in_a_row + 1 } else { 0 };
        if self.expansions_in_a_row > self.setup.limits.expansion_depth {
            return Err(self.endless_expansion(step));
        }
        self.steps += 1;
        self.expansions += u64::from(matches!(step.cause, Cause::Sugar { .. }));
        self.counts.steps[step.counter] += 1;
        Ok(())
    }

    #[cold]
    fn endless_silence(&self, step: &Step) -> Fault {
        Fault::invalid(format!("the silent rule `{}` fires without end", step.cause.name(self.setup)))
            .at(self.span(), "here")
    }

    #[cold]
    fn endless_expansion(&self, step: &Step) -> Fault {
        self.setup.limits.endless_expansion(step.cause.name(self.setup)).at(self.span(), "in this use")
    }
}

impl Drop for Machine<'_> {
    fn drop(&mut self) {
        (self.focus.env, self.rest, self.ready, self.culprit, self.journal, self.routes) = Default::default();
        self.frames.clear();
        self.operands.clear();
        self.local = Term::Nil;
        self.collector.finish();
    }
}
