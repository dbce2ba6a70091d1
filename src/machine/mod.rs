//! The refocusing machine. It matches nothing: each site asks `derive` what to do on its first visit,
//! and keeps the answer with the checks under which it holds. Code that runs once pays for that in full.

mod capture;
mod collect;
mod effect;
mod fork;
mod plan;
mod site;

use std::rc::Rc;

pub use fork::Fork;
pub use plan::Cause;

use crate::rewrite::{Check, Registers, Setup, Status};
use crate::syntax::Fault;
use crate::term::{ClassId, Code, Context, Env, Span, StoreCell, Term};
use collect::Collector;
use fork::Journal;
use plan::{Action, Case, Goto, Step, Sweep};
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
            expansions_in_a_row: 0,
            sites: Sites::default(),
            collector: Collector::default(),
            journal: None,
        }
    }

    /// Takes `steps` steps at most, and then finds the next. The machine can be read back even after a fault.
    pub fn run(&mut self, steps: u64) -> Result<Pause, Fault> {
        let last = self.steps.saturating_add(steps);
        let (mut case, mut choice) = match self.ready.take() {
            Some(ready) => ready,
            None => (self.select()?, None),
        };
        loop {
            let result = match &case.action {
                Action::Step(step) if self.steps == last || (step.results.len() != 1 && choice.is_none()) => {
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
                Action::Value(value) => Some(value.make(self.registers())),
                Action::Stuck { form, blameless } => {
                    let form = form.make(self.registers());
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
                    let made: Vec<Term> = operands.iter().map(|operand| operand.make(self.registers())).collect();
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
            if let Some(value) = result.and_then(|value| self.give(value)) {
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
        [self.focus.site.code.span].into_iter().chain(around).find(|&span| span != Span::NONE).unwrap_or(Span::NONE)
    }

    /// Whether the form in focus is the user's, and not a template's.
    pub fn is_at_users_form(&self) -> bool {
        let syntax = &self.focus.site.code.syntax;
        match if let Term::Operand(index) = syntax { &self.operands[self.focus.base + *index as usize] } else { syntax }
        {
            Term::Name(name) => name.mark == 0,
            Term::Cell(cell) => cell.name.mark == 0,
            form => form.origin() == crate::term::Origin::USER,
        }
    }

    #[inline(always)]
    fn registers(&self) -> Registers<'_> {
        Registers { env: &self.focus.env, operands: &self.operands[self.focus.base..], context: &self.rest }
    }

    /// The first of the site's cases whose checks pass, or else a new one. Its temporaries follow the operands.
    #[inline(always)]
    fn select(&mut self) -> Result<Rc<Case>, Fault> {
        let Focus { site, env, base, class } = &self.focus;
        let height = self.operands.len();
        'cases: for case in site.cases.borrow().iter().filter(|case| case.class == *class) {
            for check in &case.checks {
                let registers = Registers { env, operands: &self.operands[*base..], context: &self.rest };
                let passes = match check {
                    Check::Test(path, test) => test.holds(path.get(registers), &self.setup.language),
                    Check::Let(operation) => {
                        operation.run(registers, &self.setup.limits).map(|term| self.operands.push(term)).is_ok()
                    }
                    Check::Captured(captured) => self.frames.is_empty() == *captured,
                };
                if !passes {
                    self.operands.truncate(height);
                    continue 'cases;
                }
            }
            return Ok(case.clone());
        }
        self.plan()
    }

    #[inline(always)]
    fn count(&mut self, step: &Step) -> Result<(), Fault> {
        self.expansions_in_a_row = if step.unrolls { self.expansions_in_a_row + 1 } else { 0 };
        if self.expansions_in_a_row > self.setup.limits.expansion_depth {
            return Err(self
                .setup
                .limits
                .endless_expansion(step.cause.name(&self.setup.language))
                .at(self.span(), "in this use"));
        }
        self.steps += 1;
        self.counts[step.counter] += 1;
        Ok(())
    }

    /// Replaces the form in focus. Gives the new one if it is known to be a value.
    #[inline(always)]
    fn go(&mut self, goto: &Goto) -> Option<Term> {
        match goto {
            Goto::Site(site, env) => {
                if !env.is_here() {
                    self.focus.env = env.make(self.registers());
                }
                self.focus.site = site.clone();
                self.operands.truncate(self.focus.base);
                None
            }
            Goto::Term(recipe) => {
                let term = recipe.make(self.registers());
                if self.setup.language.value_class(&term).is_some() {
                    return Some(term);
                }
                self.operands.truncate(self.focus.base);
                self.focus_on(term);
                None
            }
        }
    }

    /// Moves to a term that was made at run time. The operands of the last focus are gone.
    fn focus_on(&mut self, term: Term) {
        self.focus.base = self.operands.len();
        if let Term::Closure(closure) = &term {
            (self.focus.site, self.focus.env) = (self.sites.of(&closure.code), closure.env.clone());
        } else {
            (self.focus.site, self.focus.env) = (self.sites.for_data(), Env::default());
            self.operands.push(term);
        }
    }

    #[inline(always)]
    fn drop_temporaries(&mut self) {
        self.operands.truncate(self.focus.base + self.focus.site.statuses.len());
    }

    #[inline(always)]
    fn begin(&mut self, sweep: &Rc<Sweep>) -> Result<(), Fault> {
        self.drop_temporaries();
        if self.frames.len() >= self.setup.limits.depth {
            let message = format!("the evaluation context is more than {} frames deep", self.setup.limits.depth);
            return Err(Fault::limit(message, "--max-depth").at(self.span(), "while evaluating this"));
        }
        let frame =
            Frame { sweep: sweep.clone(), env: std::mem::take(&mut self.focus.env), base: self.focus.base, index: 0 };
        self.sweep(frame);
        Ok(())
    }

    /// Moves to a frame's next operand that is not a value, or back to its form if there is none.
    #[inline(always)]
    fn sweep(&mut self, mut frame: Frame) {
        while let Some(operand) = frame.sweep.operands.get(frame.index) {
            let registers = Registers { env: &frame.env, operands: &self.operands[frame.base..], context: &self.rest };
            match &operand.goto {
                Goto::Site(site, env) => {
                    self.focus = Focus {
                        site: site.clone(),
                        env: env.make(registers),
                        base: self.operands.len(),
                        class: operand.class,
                    };
                }
                Goto::Term(recipe) => {
                    let term = recipe.make(registers);
                    if self.setup.language.value_class(&term).is_some() {
                        self.operands.push(term);
                        frame.index += 1;
                        continue;
                    }
                    self.focus.class = operand.class;
                    self.focus_on(term);
                }
            }
            return self.frames.push(frame);
        }
        self.focus =
            Focus { site: frame.sweep.finished().clone(), env: frame.env, base: frame.base, class: frame.sweep.class };
    }

    /// Hands the focus's value to its context. Gives it back if there is none.
    #[inline(always)]
    fn give(&mut self, value: Term) -> Option<Term> {
        self.operands.truncate(self.focus.base);
        let Some(mut frame) = self.frames.pop() else { return self.give_to_rest(value, Status::Value) };
        self.operands.push(value);
        frame.index += 1;
        self.sweep(frame);
        None
    }

    /// A stuck form goes to its context too: a rule there may have been waiting for it, as a handler is.
    fn give_stuck(&mut self, form: Term, blameless: bool) -> Result<Option<Stuck>, Fault> {
        if !blameless && self.culprit.as_ref().is_none_or(|(step, ..)| *step != self.steps) {
            self.culprit = Some((self.steps, form.clone(), self.span()));
        }
        self.operands.truncate(self.focus.base);
        if let Some(Frame { sweep, env, base, index }) = self.frames.pop() {
            self.operands.push(form);
            self.focus = Focus { site: sweep.stuck_at(index).clone(), env, base, class: sweep.class };
            return Ok(None);
        }
        let Some(program) = self.give_to_rest(form, Status::Stuck) else { return Ok(None) };
        self.ready = self.plan_for_whole_program()?.map(|case| (case, None));
        let culprit = self.culprit.clone().filter(|(step, ..)| *step == self.steps);
        let (culprit, span) = culprit.map_or((program, Span::NONE), |(_, culprit, span)| (culprit, span));
        Ok(self.ready.is_none().then_some(Stuck { culprit, span }))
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
