//! The reference stepper: the mixed relation on a whole term, asked afresh at every layer of every step.
//!
//! It evaluates one operand at a time and keeps no answer. `--engine reference` runs it, and
//! `check --engine reference --random N` compares the machine with it.

use std::rc::Rc;

use super::mixed::{Cause, Next, is_a_better_culprit, is_blameless, next_in, whole_program_step};
use crate::rewrite::{Effect, GlobalContext, Matcher, RuleResult, Scrutinee, Status};
use crate::syntax::Diagnostic;
use crate::term::{Blame, ClassId, Code, Context, Env, Position, Span, Term};

/// A whole term, as `context[focus]`.
pub struct Configuration {
    pub context: Context,
    pub focus: Subterm,
    /// The cell that the top-level form has to itself.
    pub local: Term,
    /// The innermost form to get stuck since the last step.
    pub culprit: Option<(Term, Span)>,
    /// Its context, in a language that has definitions.
    pub stuck_in: Context,
    /// The holes of `context` that the search has filled: the depth of each, and its value unless it is stuck.
    pub filled: Vec<(usize, Option<Term>)>,
}

/// A form, some of whose operands have been evaluated. They stand in its syntax as `Term::Operand`.
pub struct Subterm {
    pub code: Rc<Code>,
    pub env: Env,
    pub operands: Vec<Term>,
    pub statuses: Vec<Status>,
    /// The class of contexts that it is evaluated in.
    pub class: ClassId,
    pub blame: Blame,
}

pub enum Transition {
    /// With one reduct, unless the rule is nondeterministic.
    Step(Cause, Vec<Reduct>),
    Value(Term),
    Stuck(Term),
}

/// The whole term after a step, `context[term]`, and what the step does to the store and the output.
#[derive(Clone)]
pub struct Reduct {
    pub effects: Vec<Effect>,
    pub context: Context,
    pub term: Term,
}

/// A form that the focus has moved into, the position of its hole, and the hole's class.
type Around = (Subterm, Position, ClassId);

impl Configuration {
    /// Moves the focus to the next redex, and contracts it.
    pub fn step(&mut self, cx: &GlobalContext) -> Result<Transition, Diagnostic> {
        let mut around = Vec::new();
        let transition = self.search(cx, &mut around);
        self.capture(cx, &mut around);
        transition
    }

    fn search(&mut self, cx: &GlobalContext, around: &mut Vec<Around>) -> Result<Transition, Diagnostic> {
        loop {
            cx.limits.signal.poll()?;
            let Subterm { code, class, blame, .. } = &self.focus;
            let (mut matcher, form) = self.focus.matcher(cx);
            matcher.set_machine_state(&self.local, *blame, around.is_empty().then(|| self.context.clone()));
            let (term, status) = match next_in(&mut matcher, &form, *class)? {
                next @ (Next::Reduce { .. } | Next::Expand { .. }) if around.is_empty() => {
                    return self.contract(&mut matcher, next);
                }
                Next::Reduce { .. } | Next::Expand { .. } | Next::Capture => {
                    self.capture(cx, around);
                    continue;
                }
                Next::Evaluate(mut operands) => {
                    let first = operands.swap_remove(0);
                    if around.len() + self.context.depth() >= cx.limits.depth {
                        return Err(cx.limits.too_deep().at(code.span, "while evaluating this"));
                    }
                    let (hole, target) = (first.scrutinee.position.clone(), matcher.target(first.scrutinee));
                    let inner = Subterm::of(matcher.term_at(target), first.class, *blame);
                    around.push((std::mem::replace(&mut self.focus, inner), hole, first.class));
                    let Some(value) = self.focus.known_value(cx) else { continue };
                    (value, Status::Value)
                }
                Next::Move(term) => {
                    self.focus = Subterm::of(matcher.make(&term), *class, *blame);
                    let Some(value) = self.focus.known_value(cx) else { continue };
                    (value, Status::Value)
                }
                Next::Restate(syntax, operands) => {
                    let operands: Vec<_> =
                        operands.iter().map(|(term, status)| (matcher.make(term), *status)).collect();
                    self.focus.restate(syntax, operands);
                    continue;
                }
                Next::Value(value) => (matcher.make(&value), Status::Value),
                Next::Stuck => {
                    let term = matcher.term_of(form.clone());
                    let is_better = |(first, _): &(Term, Span)| is_a_better_culprit(&term, &self.focus.statuses, first);
                    if !is_blameless(&mut matcher, &form, *class) && self.culprit.as_ref().is_none_or(is_better) {
                        self.culprit = Some((term.clone(), code.span));
                        if cx.language.has_definitions() {
                            self.capture(cx, around);
                            self.stuck_in = self.context.clone();
                        }
                    }
                    (term, Status::Stuck)
                }
            };
            // A stuck term goes to its context too, where a handler's rule may be waiting for it.
            if let Some(whole) = self.plug(term, status, around) {
                return self.finish(cx, whole, status);
            }
        }
    }

    /// Puts a finished term in the innermost hole, and focuses on the form around it. Gives it back if there is none.
    fn plug(&mut self, term: Term, status: Status, around: &mut Vec<Around>) -> Option<Term> {
        let (mut form, hole) = if let Some((form, hole, _)) = around.pop() {
            (form, hole)
        } else if let Some(layer) = self.context.0.take() {
            self.context = layer.outer.clone();
            self.filled.push((layer.depth, (status == Status::Value).then(|| term.clone())));
            let form = Term::closure(layer.code.clone(), layer.env.clone());
            (Subterm::of(form, layer.class, layer.blame), layer.hole_position.clone())
        } else {
            return Some(term);
        };
        form.restate(form.code.syntax.fill([(&hole, Term::Operand(form.operands.len()))]), [(term, status)]);
        self.focus = form;
        None
    }

    fn finish(&mut self, cx: &GlobalContext, whole: Term, status: Status) -> Result<Transition, Diagnostic> {
        self.focus = Subterm::holding(whole.clone(), status, self.focus.class, self.focus.blame);
        if status == Status::Value {
            return Ok(Transition::Value(whole));
        }
        let (mut matcher, mut program) = self.focus.matcher(cx);
        program.span = self.culprit.as_ref().map_or(Span::NONE, |(_, span)| *span);
        whole_program_step(&mut matcher, &program)?
            .map_or(Ok(Transition::Stuck(whole)), |step| self.contract(&mut matcher, step))
    }

    fn contract(&self, matcher: &mut Matcher, step: Next) -> Result<Transition, Diagnostic> {
        let (cause, outcomes) = step.into_step(matcher).expect("only a step is contracted");
        let reducts = outcomes.into_iter().map(|result| Reduct::of(matcher, result, &self.context)).collect();
        matcher.error.take().map_or(Ok(Transition::Step(cause, reducts)), Err)
    }

    /// Adds the forms that the focus has moved into to `context`.
    fn capture(&mut self, cx: &GlobalContext, around: &mut Vec<Around>) {
        for (outer, hole, hole_class) in around.drain(..) {
            let (mut matcher, form) = outer.matcher(cx);
            matcher.set_machine_state(&self.local, outer.blame, None);
            self.context = matcher.layer(&form, hole, (outer.class, hole_class), std::mem::take(&mut self.context));
        }
    }
}

impl Reduct {
    /// For a result of a step in the context `around`, which the rule may replace.
    pub(super) fn of(
        matcher: &Matcher,
        RuleResult { effects, context, target }: RuleResult,
        around: &Context,
    ) -> Reduct {
        let context = context.map(|path| matcher.with_registers(|registers| path.get(registers).clone()));
        let context = if let Some(Term::Context(other)) = context { other } else { around.clone() };
        Reduct { effects, context, term: matcher.term_at(target) }
    }
}

impl Subterm {
    fn of(term: Term, class: ClassId, blame: Blame) -> Subterm {
        match &term {
            Term::Closure(closure) if closure.value_class.is_none() => {
                let (code, env) = (closure.code.clone(), closure.env.clone());
                Subterm { code, env, operands: Vec::new(), statuses: Vec::new(), class, blame }
            }
            _ => Subterm::holding(term, Status::Open, class, blame),
        }
    }

    /// A term that was made at run time, as the one operand of a form that is nothing else.
    fn holding(term: Term, status: Status, class: ClassId, blame: Blame) -> Subterm {
        let code = Code::top(Term::Operand(0), Span::NONE);
        Subterm { code, env: Env::default(), operands: vec![term], statuses: vec![status], class, blame }
    }

    fn known_value(&self, cx: &GlobalContext) -> Option<Term> {
        self.operands.first().filter(|term| cx.language.value_class(term).is_some()).cloned()
    }

    fn restate(&mut self, syntax: Term, operands: impl IntoIterator<Item = (Term, Status)>) {
        self.code = Rc::new(Code { syntax, ..(*self.code).clone() });
        for (term, status) in operands {
            self.operands.push(term);
            self.statuses.push(status);
        }
    }

    fn matcher<'s>(&'s self, cx: &'s GlobalContext) -> (Matcher<'s>, Scrutinee) {
        let matcher = Matcher::of_run(cx, (&self.code, true), &self.env, &self.operands, &self.statuses);
        let form = matcher.root(&self.code.syntax, self.code.span);
        (matcher, form)
    }
}
