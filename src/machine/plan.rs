//! A site's cases: what `derive` answered, turned into something to do without asking again.

use std::cell::OnceCell;
use std::rc::Rc;

use super::counts::Counts;
use super::site::{Site, Sites};
use super::unseen::Unseen;
use super::{Focus, Machine};
use crate::derive::{Next, next_in};
use crate::language::Whole;
use crate::rewrite::{
    Attempt, Check, Effect, EnvRecipe, Inspection, LayerRecipe, Mode, Outcome, Path, Recipe, Setup, Status, Subject,
    Target,
};
use crate::syntax::Fault;
use crate::term::{Blame, BlameChange, ClassId, Code, Position, Span, Symbol, Term, Top};

/// A site with more cases than this would spend longer on checks than on asking again.
const MAX_CASES: usize = 64;

pub struct Case {
    pub class: ClassId,
    pub checks: Box<[Check]>,
    pub action: Action,
}

pub enum Action {
    Evaluate(Rc<Sweep>),
    Step(Step),
    Value(Recipe),
    /// It is `blameless` if it is only in a context that does not evaluate it, as a function's in normal order.
    Stuck {
        form: Recipe,
        blameless: bool,
    },
    /// On to the term that a variable stands for. It is no step.
    Move(Goto),
    Restate(Rc<Site>, Vec<Recipe>),
    Capture,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Cause {
    Rule(usize),
    Sugar { sugar: usize, clause: usize },
}

pub struct Step {
    pub cause: Cause,
    pub counter: usize,
    /// It expands a use that an expansion made.
    pub unrolls: bool,
    pub is_silent: bool,
    /// It is silent, and reads a variable that the user wrote.
    pub is_users_read: bool,
    /// It is a library's call of a function that the user wrote.
    pub calls_back: bool,
    /// Whether its redex is hidden, whatever it holds.
    pub is_unseen: bool,
    /// Whether its redex is the user's, if that is the same every time.
    pub is_users: Option<bool>,
    pub blame: BlameChange,
    pub results: Vec<StepResult>,
}

pub struct StepResult {
    pub effects: Vec<Effect>,
    pub context: Option<Path>,
    pub goto: Goto,
}

pub enum Goto {
    Site(Rc<Site>, EnvRecipe),
    Term(Recipe),
}

/// A form's operands, to be evaluated in turn.
pub struct Sweep {
    pub code: Rc<Code>,
    statuses: Box<[Status]>,
    once: bool,
    pub is_unseen: bool,
    pub class: ClassId,
    pub operands: Box<[Operand]>,
    finished: OnceCell<Rc<Site>>,
}

pub struct Operand {
    pub goto: Goto,
    pub class: ClassId,
    pub span: Span,
    pub position: Position,
    pub layer: OnceCell<Box<LayerRecipe>>,
    stuck: OnceCell<Rc<Site>>,
}

impl Cause {
    pub fn name(self, setup: &Setup) -> Symbol {
        match self {
            Cause::Rule(rule) => setup.language.rules[rule].name,
            Cause::Sugar { sugar, .. } => setup.sugar(sugar).name,
        }
    }
}

impl Sweep {
    #[inline(always)]
    pub fn finished(&self) -> &Rc<Site> {
        self.finished.get_or_init(|| self.after(self.operands.len(), None))
    }

    pub fn stuck_at(&self, index: usize) -> &Rc<Site> {
        self.operands[index].stuck.get_or_init(|| self.after(index, Some(Status::Stuck)))
    }

    /// The form once its first `values` operands are values, and the next is `last`.
    pub fn after(&self, values: usize, last: Option<Status>) -> Rc<Site> {
        let statuses: Vec<Status> =
            self.statuses.iter().copied().chain(std::iter::repeat_n(Status::Value, values)).chain(last).collect();
        let evaluated = self.operands.iter().zip(self.statuses.len()..statuses.len());
        let syntax = self.code.syntax.fill(evaluated.map(|(operand, index)| (&operand.position, Term::Operand(index))));
        Site::new(Rc::new(Code { syntax, ..(*self.code).clone() }), statuses, self.once)
    }
}

impl Machine<'_> {
    #[cold]
    #[inline(never)]
    pub(super) fn plan(&mut self) -> Result<Rc<Case>, Fault> {
        self.setup.limits.signal.poll()?;
        let Focus { site, env, base, class } = &self.focus;
        let is_users = (!matches!(site.code.syntax, Term::Operand(_))).then(|| self.is_at_users_form());
        let mut inspection =
            Inspection::of_run(self.setup, (&site.code, site.once), env, &self.operands[*base..], &site.statuses);
        (inspection.local, inspection.blame) = (Some(&self.local), self.blame);
        inspection.context = self.frames.is_empty().then(|| self.rest.clone());
        let form = inspection.root(&site.code.syntax, site.code.span);
        let unfolded =
            matches!(form.term, Term::Operand(_)).then(|| inspection.restate_unfolded(&form, &form.position));
        let next = match unfolded.flatten() {
            Some((syntax, operands)) => Ok(Next::Restate(syntax, operands)),
            None if let Some(term) = inspection.term_behind(&form) => Ok(Next::Move(term)),
            None => next_in(&mut inspection, &form, *class),
        };
        let next = next.map_err(|fault| fault.or_at(self.span(), "here"))?;
        let unseen = match &next {
            Next::Evaluate(operands) if self.hiding.is_some() => {
                self.why_unseen(&operands.iter().map(|operand| &operand.subject.position).collect::<Vec<_>>())
            }
            Next::Reduce { .. } | Next::Expand { .. } => self.why_unseen(&[]),
            _ => None,
        };
        let is_unseen = unseen.is_some();
        if let Some(Unseen::Given(check)) = unseen {
            inspection.checks.push(check);
        }
        let action = Planner {
            inspection: &mut inspection,
            sites: &mut self.sites,
            counts: &mut self.counts,
            site,
            is_users,
            is_unseen,
            class: *class,
        }
        .action(next, form);
        inspection.fault.take().map_or(Ok(()), Err)?;
        let case = Rc::new(Case { class: *class, checks: std::mem::take(&mut inspection.checks).into(), action });
        if inspection.reusable {
            let mut cases = site.cases.borrow_mut();
            cases.truncate(MAX_CASES - 1);
            cases.push(case.clone());
        }
        self.operands.extend(inspection.operands.drain(site.statuses.len()..));
        Ok(case)
    }

    /// A step by a rule for the whole program, which is stuck and in focus.
    pub(super) fn plan_for_whole_program(&mut self) -> Result<Option<Rc<Case>>, Fault> {
        let Focus { site, env, class, .. } = &self.focus;
        for (index, rule) in
            self.setup.language.rules.iter().enumerate().filter(|(_, rule)| rule.whole == Whole::WhenStuck)
        {
            let mut inspection =
                Inspection::of_run(self.setup, (&site.code, true), env, &self.operands, &site.statuses);
            inspection.mode = Mode::Exact;
            let span = self.culprit.as_ref().map_or(Span::NONE, |(.., span)| *span);
            let program = inspection.root(&site.code.syntax, span);
            if let Attempt::Yes(Some(outcomes)) = inspection.apply_rule(rule, &program) {
                let mut planner = Planner {
                    inspection: &mut inspection,
                    sites: &mut self.sites,
                    counts: &mut self.counts,
                    site,
                    is_users: None,
                    is_unseen: false,
                    class: *class,
                };
                let action = planner.action(Next::Reduce { rule: index, outcomes }, program);
                return Ok(Some(Rc::new(Case { class: *class, checks: Box::default(), action })));
            }
            inspection.fault.map_or(Ok(()), Err)?;
        }
        Ok(None)
    }
}

struct Planner<'p, 's> {
    inspection: &'p mut Inspection<'s>,
    sites: &'p mut Sites,
    counts: &'p mut Counts,
    site: &'p Site,
    is_unseen: bool,
    is_users: Option<bool>,
    class: ClassId,
}

impl Planner<'_, '_> {
    fn action(&mut self, next: Next, form: Subject) -> Action {
        let (language, Site { code, statuses, once, .. }) = (self.inspection.language, self.site);
        match next {
            Next::Evaluate(operands) => {
                let operands = operands.into_iter().map(|operand| {
                    let (span, position) = (operand.subject.span, operand.subject.position.clone());
                    let target = self.inspection.target(operand.subject);
                    Operand {
                        goto: self.goto(target),
                        class: operand.class,
                        span,
                        position,
                        layer: OnceCell::new(),
                        stuck: OnceCell::new(),
                    }
                });
                let (operands, code, statuses) = (operands.collect(), code.clone(), statuses.clone());
                Action::Evaluate(Rc::new(Sweep {
                    code,
                    statuses,
                    once: *once,
                    is_unseen: self.is_unseen,
                    class: self.class,
                    operands,
                    finished: OnceCell::new(),
                }))
            }
            Next::Reduce { rule, outcomes } => {
                let is_users_code = |Outcome { target, .. }: &Outcome| matches!(target, Target::Code { code, .. } if !code.scope.top().is_library);
                let calls_back = code.scope.top().is_library && outcomes.iter().any(is_users_code);
                let result =
                    |Outcome { effects, context, target }| StepResult { effects, context, goto: self.goto(target) };
                let results = outcomes.into_iter().map(result).collect();
                let is_silent = language.rules[rule].is_silent;
                let is_users_read = is_silent
                    && matches!(code.syntax, Term::Name(name) if name.mark() == 0 && !code.scope.top().is_library);
                Action::Step(Step { is_silent, is_users_read, calls_back, ..self.step(Cause::Rule(rule), results) })
            }
            Next::Expand { sugar, clause, expansion } => {
                let target = self.inspection.target(expansion);
                let results = vec![StepResult { effects: Vec::new(), context: None, goto: self.goto(target) }];
                let unrolls = code.syntax.as_pair().is_none() || code.syntax.is_generated();
                Action::Step(Step { unrolls, ..self.step(Cause::Sugar { sugar, clause }, results) })
            }
            Next::Move(term) => Action::Move(Goto::Term(term)),
            Next::Value(value) => Action::Value(value),
            Next::Stuck => {
                let main = language.main_contexts();
                let blameless = self.class != main
                    && self.inspection.binds_anything(&form)
                    && self.inspection.candidates(main, &form).next().is_some();
                Action::Stuck { form: self.inspection.seal(form), blameless }
            }
            Next::Restate(syntax, operands) => {
                let statuses = statuses.iter().copied().chain(operands.iter().map(|(_, status)| *status)).collect();
                let site = Site::new(Rc::new(Code { syntax, ..(**code).clone() }), statuses, *once);
                Action::Restate(site, operands.into_iter().map(|(recipe, _)| recipe).collect())
            }
            Next::Capture => Action::Capture,
        }
    }

    fn step(&mut self, cause: Cause, results: Vec<StepResult>) -> Step {
        let Code { scope, span, syntax, .. } = &*self.site.code;
        // A variable that is read leaves the blame with the form around it, unless it is the fault itself.
        let is_a_read = syntax.as_pair().is_none() && results.iter().all(|result| matches!(result.goto, Goto::Term(_)));
        let (keeps, sets) = match scope.top() {
            top if top.module == Top::BASE
                || is_a_read
                || self.inspection.setup.sources.containing(*span).is_none() =>
            {
                (Blame(u64::MAX), Blame(0))
            }
            top if top.is_library => (Blame::new(u32::MAX, 0), Blame::new(0, span.start)),
            _ => (Blame(0), Blame::new(span.start, 0)),
        };
        let (counter, blame) = (self.counts.counter(cause), BlameChange { keeps, sets });
        Step {
            cause,
            counter,
            unrolls: false,
            is_silent: false,
            is_users_read: false,
            calls_back: false,
            is_unseen: self.is_unseen,
            is_users: self.is_users,
            blame,
            results,
        }
    }

    fn goto(&mut self, target: Target) -> Goto {
        match target {
            Target::Code { code, env, shared: true } => Goto::Site(self.sites.of(&code), env),
            Target::Code { code, env, shared: false } => Goto::Site(Site::new(code, Vec::new(), true), env),
            Target::Term(recipe) => Goto::Term(recipe),
        }
    }
}
