//! The refocusing machine. It matches nothing: each site asks `derive` what to do on its first visit,
//! and keeps the answer with the checks under which it holds. Code that runs once pays for that in full.

mod capture;
mod collect;
mod effect;
mod fork;
mod plan;
mod refocus;
mod select;
mod site;

use std::rc::Rc;

pub use fork::Fork;
pub use plan::Cause;

use crate::rewrite::{Registers, Setup};
use crate::syntax::Fault;
use crate::term::{ClassId, Code, Context, Env, Span, StoreCell, Term};
use collect::Collector;
use fork::Journal;
use plan::{Action, Case, Step, Sweep};
use site::{Site, Sites};

pub struct Machine<'s> {
    pub setup: &'s Setup,
    pub steps: u64,
    /// How many steps each rule has taken, and then each sugar.
    pub counts: Vec<u64>,
    /// What has been printed since the caller last took it.
    pub printed: Vec<Term>,
    /// If set, gathers the cells that are assigned.
    pub assigned: Option<Vec<Rc<StoreCell>>>,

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
    sites: Sites,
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
    base: usize,
    index: usize,
}

pub enum Pause {
    /// The steps that were asked for are taken, and there is another.
    Step,
    /// The next step has several results, or none.
    Choice,
    Value(Term),
    Stuck(Stuck),
    /// A rule called `error`, with these arguments, on the form at this place.
    Raised(Vec<Term>, Span),
}

pub struct Stuck {
    /// The innermost form that no rule could use.
    pub culprit: Term,
    pub span: Span,
}

impl<'s> Machine<'s> {
    pub fn new(setup: &'s Setup, program: Term, span: Span) -> Machine<'s> {
        let language = &setup.language;
        let site = Site::new(Code::top(program, span), Vec::new(), true);
        Machine {
            setup,
            steps: 0,
            counts: vec![0; language.rules.len() + language.sugars.len()],
            printed: Vec::new(),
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
            collector: Collector::default(),
            journal: None,
        }
    }

    /// Takes `steps` steps at most, and then finds the next. The machine can be read back even after a fault.
    pub fn run(&mut self, steps: u64) -> Result<Pause, Fault> {
        self.pause_at = self.steps.saturating_add(steps);
        let (mut case, mut choice) = match self.ready.take() {
            Some(ready) => ready,
            None => (self.select()?, None),
        };
        loop {
            let result = match &case.action {
                Action::Step(step) if self.steps == self.pause_at || (step.results.len() != 1 && choice.is_none()) => {
                    let pause = if step.results.len() != 1 && choice.is_none() { Pause::Choice } else { Pause::Step };
                    self.ready = Some((case, choice));
                    return Ok(pause);
                }
                Action::Step(step) => {
                    let result = &step.results[choice.take().unwrap_or(0)];
                    self.count(step)?;
                    if !result.effects.is_empty()
                        && let Some(raised) = self.perform(&result.effects)
                    {
                        return Ok(raised);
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
            if let Some(value) = result
                && let Some(value) = self.give(value)
            {
                return Ok(Pause::Value(value));
            }
            case = self.select()?;
        }
    }

    /// What the step that the machine has paused before is a use of.
    pub fn next_cause(&self) -> Option<Cause> {
        match &self.ready.as_ref()?.0.action {
            Action::Step(step) => Some(step.cause),
            _ => None,
        }
    }

    /// Where the form in focus was written, or the use that made it.
    pub fn span(&self) -> Span {
        let around = self.frames.iter().rev().map(|frame| frame.sweep.operands[frame.index].span);
        [self.focus.site.code.span]
            .into_iter()
            .chain(around)
            .chain(self.rest.layers().map(|layer| layer.code.span))
            .find(|&span| span != Span::NONE)
            .unwrap_or(Span::NONE)
    }

    /// Whether the form in focus is the user's, and not a template's.
    pub fn is_at_users_form(&self) -> bool {
        let syntax = &self.focus.site.code.syntax;
        match if let Term::Operand(index) = syntax { &self.operands[self.focus.base + *index] } else { syntax } {
            Term::Name(name) => name.mark() == 0,
            Term::Cell(cell) => cell.name.mark() == 0,
            form => form.origin() == crate::term::Origin::USER,
        }
    }

    #[inline(always)]
    fn registers(&self) -> Registers<'_> {
        Registers { env: &self.focus.env, operands: &self.operands[self.focus.base..], context: &self.rest }
    }

    #[inline(always)]
    fn count(&mut self, step: &Step) -> Result<(), Fault> {
        self.expansions_in_a_row = if step.unrolls { self.expansions_in_a_row + 1 } else { 0 };
        if self.expansions_in_a_row > self.setup.limits.expansion_depth {
            return Err(self.endless_expansion(step));
        }
        self.steps += 1;
        self.counts[step.counter] += 1;
        Ok(())
    }

    #[cold]
    fn endless_expansion(&self, step: &Step) -> Fault {
        self.setup.limits.endless_expansion(step.cause.name(&self.setup.language)).at(self.span(), "in this use")
    }
}

impl Drop for Machine<'_> {
    fn drop(&mut self) {
        (self.focus.env, self.rest, self.ready, self.culprit, self.journal) = Default::default();
        self.frames.clear();
        self.operands.clear();
        self.collector.collect();
    }
}
