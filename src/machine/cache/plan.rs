//! A cache miss: asking `semantics` what comes next, and keeping the answer with the guards under which it holds.

use std::cell::OnceCell;
use std::rc::Rc;

use super::entry::PlannedOperand;
use super::hidden::Hidden;
use super::shared::FlatForm;
use super::{Action, CacheEntry, Caches, Goto, InlineCache, OperandSequence, PlannedStep, StepKind, StepResult};
use crate::machine::{Counts, Focus, Machine};
use crate::rewrite::{GlobalContext, Matcher, RuleResult, Scrutinee, Target};
use crate::semantics::{Cause, Next, Operand, is_blameless, later_operands, next_in, whole_program_step};
use crate::syntax::Diagnostic;
use crate::term::{Blame, BlameChange, ClassId, Code, Span, Term};

impl Machine<'_> {
    /// With a `key`, the entry goes to the cache's overflow.
    #[cold]
    #[inline(never)]
    pub(super) fn plan(&mut self, key: Option<(usize, usize)>) -> Result<Rc<CacheEntry>, Diagnostic> {
        if self.cx.language.interleaves {
            return self.ask_for_every_step();
        }
        if self.cx.steps_by_reference {
            return self.ask_reference();
        }
        self.cx.limits.signal.poll()?;
        let flat = FlatForm::of(self.cx, &self.focus.cache, self.focus.class);
        let known = flat.as_ref().and_then(|flat| self.first_shared_to_pass(flat));
        let (Focus { cache, env, base, class }, epoch) = (&self.focus, self.cx.world.epoch.get());
        let is_users = (!matches!(cache.code.syntax, Term::Operand(_))).then(|| self.is_at_users_form());
        let mut matcher =
            Matcher::of_run(self.cx, (&cache.code, cache.once), env, &self.operands[*base..], &cache.statuses);
        matcher.set_machine_state(&self.local, self.blame, self.frames.is_empty().then(|| self.rest.clone()));
        self.operands.truncate(base + cache.statuses.len());
        let form = matcher.root(&cache.code.syntax, cache.code.span);
        let next = match &known {
            Some(answer) => answer.for_form(&mut matcher, &form),
            None => match next_in(&mut matcher, &form, *class).map_err(|error| self.located(error))? {
                Next::Evaluate(mut first) if matcher.sugar_named_in(&form).is_none() => {
                    Next::Evaluate(later_operands(&mut matcher, &form, *class, first.swap_remove(0)))
                }
                next => next,
            },
        };
        if let (Some(flat), None) = (flat, &known) {
            self.caches.shared.offer(flat, &matcher, &next);
        }
        let hidden = match &next {
            Next::Evaluate(operands) if self.hiding.is_some() => {
                self.why_hidden(&operands.iter().map(|operand| &operand.scrutinee.position).collect::<Vec<_>>())
            }
            Next::Reduce { .. } | Next::Expand { .. } => self.why_hidden(&[]),
            _ => None,
        };
        let is_breakpoint = match next {
            Next::Reduce { .. } | Next::Expand { .. } => self.is_breakpoint(),
            Next::Evaluate(_) => self.are_operands_a_breakpoint(),
            _ => false,
        };
        let (caches, counts, is_hidden) = (&mut self.caches, &mut self.counts, hidden.is_some());
        if let Some(Hidden::Given(guard)) = hidden {
            matcher.recorder.guards.push(guard);
        }
        let mut planner = Planner { cx: self.cx, caches, counts, cache, is_users, is_hidden, is_breakpoint };
        let action = planner.action(&mut matcher, next, form, *class);
        matcher.error.take().map_or(Ok(()), |error| Err(error.or_at(cache.code.span, "here")))?;
        let entry =
            Rc::new(CacheEntry { class: *class, guards: std::mem::take(&mut matcher.recorder.guards).into(), action });
        if matcher.recorder.reusable {
            self.caches.keep(cache, key, entry.clone());
        }
        self.operands.extend(matcher.machine.operands.drain(cache.statuses.len()..));
        if self.cx.world.epoch.get() != epoch {
            self.forget_entries();
        }
        Ok(entry)
    }

    /// A name has a new meaning, and the program's entries may rest on the old one.
    /// Frames lead to entries, so they become data.
    fn forget_entries(&mut self) {
        self.capture();
        self.caches.forget_programs_entries();
        self.focus.cache.entries.take();
        (self.superblocks, self.caches.shared) = Default::default();
    }

    /// A step by a rule for the whole program, which is stuck and in focus.
    pub fn plan_for_whole_program(&mut self) -> Result<Option<Rc<CacheEntry>>, Diagnostic> {
        let Focus { cache, env, .. } = &self.focus;
        let mut matcher = Matcher::of_run(self.cx, (&cache.code, true), env, &self.operands, &cache.statuses);
        let program = matcher.root(&cache.code.syntax, self.culprit.as_ref().map_or(Span::NONE, |(.., span)| *span));
        let step = whole_program_step(&mut matcher, &program)?.and_then(|next| next.into_step(&mut matcher));
        Ok(step.map(|(cause, outcomes)| self.plan_once(cause, outcomes)))
    }

    /// An entry that is not kept, for a step of the form in focus.
    pub fn plan_once(&mut self, cause: Cause, outcomes: Vec<RuleResult>) -> Rc<CacheEntry> {
        let is_breakpoint = self.is_breakpoint();
        let (caches, counts, cache) = (&mut self.caches, &mut self.counts, &self.focus.cache);
        let mut planner =
            Planner { cx: self.cx, caches, counts, cache, is_users: None, is_hidden: false, is_breakpoint };
        CacheEntry::unguarded(self.focus.class, Action::Step(planner.step(cause, outcomes)))
    }
}

struct Planner<'p> {
    cx: &'p GlobalContext,
    caches: &'p mut Caches,
    counts: &'p mut Counts,
    cache: &'p InlineCache,
    is_hidden: bool,
    is_users: Option<bool>,
    is_breakpoint: bool,
}

impl Planner<'_> {
    fn action(&mut self, matcher: &mut Matcher, next: Next, form: Scrutinee, class: ClassId) -> Action {
        let InlineCache { code, statuses, once, .. } = self.cache;
        match next {
            Next::Evaluate(operands) => {
                let planned = |Operand { scrutinee, class }| {
                    let (span, position) = (scrutinee.span, scrutinee.position.clone());
                    let goto = self.goto(matcher.target(scrutinee));
                    PlannedOperand { goto, class, span, position, layer: OnceCell::new(), stuck: OnceCell::new() }
                };
                let operands = operands.into_iter().map(planned).collect();
                let (code, statuses, once, is_hidden) = (code.clone(), statuses.clone(), *once, self.is_hidden);
                let (is_breakpoint, finished) = (self.is_breakpoint, OnceCell::new());
                let sequence =
                    OperandSequence { code, statuses, once, is_hidden, is_breakpoint, class, operands, finished };
                Action::Evaluate(Rc::new(sequence))
            }
            Next::Reduce { .. } | Next::Expand { .. } => {
                let (cause, outcomes) = next.into_step(matcher).expect("it is a step");
                Action::Step(self.step(cause, outcomes))
            }
            Next::Move(term) => Action::Move(Goto::Term(term)),
            Next::Value(value) => Action::Value(value),
            Next::Stuck => Action::Stuck { blameless: is_blameless(matcher, &form, class), form: matcher.seal(form) },
            Next::Restate(syntax, operands) => {
                let statuses = statuses.iter().copied().chain(operands.iter().map(|(_, status)| *status)).collect();
                let cache = InlineCache::new(Rc::new(Code { syntax, ..(**code).clone() }), statuses, *once);
                Action::Restate(cache, operands.into_iter().map(|(residual, _)| residual).collect())
            }
            Next::Capture => Action::Capture,
        }
    }

    fn step(&mut self, cause: Cause, outcomes: Vec<RuleResult>) -> PlannedStep {
        let Code { scope, syntax, .. } = &*self.cache.code;
        let is_users_code = |RuleResult { target, .. }: &RuleResult| matches!(target, Target::Code { code, .. } if !code.scope.top().is_library);
        let is_library = scope.top().is_library;
        let kind = match cause {
            Cause::Rule(rule) if self.cx.language.rules[rule].is_silent => match syntax {
                Term::Name(name) if name.mark() == 0 && !is_library => StepKind::UsersRead,
                _ => StepKind::Silent,
            },
            Cause::Rule(_) if is_library && outcomes.iter().any(is_users_code) => StepKind::Callback,
            Cause::Sugar { .. } if syntax.as_pair().is_none() || syntax.is_generated() => StepKind::Unrolling,
            Cause::Rule(_) | Cause::Sugar { .. } => StepKind::Plain,
        };
        PlannedStep {
            cause,
            counter: self.counts.counter(cause),
            kind,
            is_breakpoint: self.is_breakpoint && !matches!(kind, StepKind::UsersRead | StepKind::Silent),
            is_hidden: self.is_hidden,
            is_users: self.is_users,
            blame: self.blame(&outcomes),
            results: outcomes.into_iter().map(|outcome| self.result(outcome)).collect(),
        }
    }

    /// How a step changes the place at which a later error is reported.
    fn blame(&self, outcomes: &[RuleResult]) -> BlameChange {
        let Code { scope, span, syntax, .. } = &*self.cache.code;
        // A variable that is read leaves the blame with the form around it, unless it is the error itself.
        let is_a_read = syntax.as_pair().is_none() && outcomes.iter().all(|one| matches!(one.target, Target::Term(_)));
        // A rule's call of the prelude, as to raise an error, leaves it with the form that the rule reduced.
        let head = syntax.at(&[0]).and_then(Term::as_symbol);
        let is_a_rules_call = syntax.origin().is_library() && syntax.origin().maker() == head;
        let (keeps, sets) = match scope.top() {
            _ if is_a_rules_call && !scope.top().is_library => (Blame(u64::MAX), Blame(0)),
            top if top.is_in_language() || is_a_read || self.cx.sources.containing(*span).is_none() => {
                (Blame(u64::MAX), Blame(0))
            }
            top if top.is_library => (Blame::new(u32::MAX, 0), Blame::new(0, span.start)),
            _ => (Blame(0), Blame::new(span.start, self.cx.place_in_template(syntax).unwrap_or(0))),
        };
        BlameChange { keeps, sets }
    }

    fn result(&mut self, RuleResult { effects, context, target }: RuleResult) -> StepResult {
        StepResult { effects, context, goto: self.goto(target) }
    }

    fn goto(&mut self, target: Target) -> Goto {
        match target {
            Target::Code { code, env, shared: true } => Goto::InlineCache(self.caches.of(&code), env),
            Target::Code { code, env, shared: false } => {
                Goto::InlineCache(InlineCache::new(code, Vec::new(), true), env)
            }
            Target::Term(residual) => Goto::Term(residual),
        }
    }
}
