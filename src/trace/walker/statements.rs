//! Which steps are shown in a language of statements: those of the user's own that change what is written.

use std::mem::take;

use super::label::PendingLabel;
use super::{AppliedRule, Phase, Shown, Walker};
use crate::language::View;
use crate::term::{Span, Symbol, Term};
use crate::trace::framed::Framed;
use crate::trace::printer::Detail;
use crate::trace::statements::{Foreseen, StatementCache, StatementStep, ToldState, is_in_a_library, labelled};

#[derive(Default)]
pub struct StatementWalk {
    told: ToldState,
    foreseen: Foreseen,
    cache: StatementCache,
    last_term: Option<Term>,
    /// The label of the step that the machine has paused before, if that is one to show.
    pub next_label: Option<AppliedRule>,
    /// Whether anything has been printed since the last shown term.
    pub has_printed: bool,
    pub makes_programs: bool,
}

impl Walker<'_> {
    pub(super) fn shows_statements(&self) -> bool {
        self.view.is_some_and(|view| view != View::Calls) && self.machine.cx.language.spellings.has_statements()
    }

    pub(super) fn show_statements(&mut self, view: View, is_last: bool) -> Option<Shown> {
        let (cx, detail, rule) = (self.machine.cx, self.detail(), AppliedRule::next_in(&self.machine));
        let shows_all = detail == Detail::All;
        let is_users = rule.is_some() && self.machine.is_at_users_form();
        let is_shown = if shows_all { !is_in_a_library(cx, self.machine.code_in_focus()) } else { is_users };
        if self.is_definition || !(is_shown || is_last) {
            return None;
        }
        self.machine.capture();
        let mut focus = self.machine.form().get(cx);
        let mut label = rule;
        if let Some(rule) = rule.filter(|_| !shows_all) {
            let (name, other) = labelled(&self.printer, rule.name, &focus)?;
            (label, focus) =
                (Some(AppliedRule { procedure: Some(name).filter(|&name| name != rule.name), ..rule }), other);
        }
        let step = self.statement_step(&focus, true);
        if step.reads_quietly && !shows_all {
            return None;
        }
        let is_users_step = u64::from(is_users && !self.is_at_a_read());
        (self.statements.next_label, self.coverage.all) = (label, self.coverage.all + is_users_step);
        self.budget.spend(u64::from(!is_last), 0);
        if !step.is_a_program() && !is_last && matches!(view, View::Surface | View::Grammar) {
            return None;
        }
        self.coverage.shown += is_users_step;
        let (store, last) = (self.statements.told.news(cx, &step), self.statements.last_term.as_ref());
        let is_last_term =
            |term: &Term| last.is_some_and(|last| last.digest() == term.digest() && cx.text(last) == cx.text(term));
        let is_done = is_last && self.phase != Phase::Unbegun && matches!(self.printer.result(&focus), Ok(None));
        let is_old_news = match () {
            () if shows_all || self.statements.has_printed => false,
            // An assignment that has just been shown says what its line would.
            () if is_done => store.iter().all(|(_, line)| last.is_some_and(|last| cx.text(last) == cx.text(line))),
            () => store.is_empty() && is_last_term(&step.term),
        };
        if is_old_news {
            self.label = PendingLabel::None;
            return None;
        }
        self.statements.told.tell(&step, &store);
        self.statements.last_term = Some(step.term.clone());
        Some(Shown {
            program: self.statements.makes_programs.then(|| step.program()).flatten(),
            span: if rule.is_some() { self.machine.span() } else { Span::NONE },
            depth: self.machine.depth(),
            kept_depth: self.machine.extents.least_left.take().map(|least| least.saturating_sub(1)),
            ..self.shown(step.term, rule.map(|_| step.redex.unwrap_or_default()), store)
        })
    }

    /// A call or a result in an outline, with the objects that it names.
    pub(super) fn part_in_statements(&mut self, part: &Term) -> Shown {
        let step = self.statement_step(part, false);
        let store = self.statements.told.news(self.machine.cx, &step);
        self.statements.told.tell(&step, &store);
        self.shown(step.term, None, store)
    }

    /// The state at the machine's pause. It has no bearing on the walk.
    pub(super) fn state_in_statements(&self, has_definitions: bool) -> Vec<(Symbol, Term)> {
        let (cx, context) = (self.machine.cx, self.machine.context());
        let term = (Some(&context), &self.machine.form().get(cx));
        let foresight = &mut |object: &Term, depth| self.statements.foreseen.is_known_unchanged(object, depth);
        StatementStep::of((&mut self.printer.aside(), &mut StatementCache::default()), term, self.detail(), foresight)
            .whole_state(cx, has_definitions)
    }

    fn statement_step(&mut self, focus: &Term, is_in_context: bool) -> StatementStep {
        if take(&mut self.machine.has_changed_data) {
            self.statements.cache.forget_data();
        }
        self.machine.assigned.iter_mut().for_each(Vec::clear);
        let (detail, context) = (self.detail(), is_in_context.then(|| self.machine.context()));
        let foresight =
            &mut |object: &Term, depth| self.statements.foreseen.is_unchanged(&mut self.machine, object, depth);
        StatementStep::of((&mut self.printer, &mut self.statements.cache), (context.as_ref(), focus), detail, foresight)
    }

    fn shown(&self, inner: Term, redex: Option<Vec<u32>>, store: Vec<(Symbol, Term)>) -> Shown {
        let (term, core_steps) = (Framed { inner, redex, ..Framed::default() }, self.machine.core_steps());
        Shown { term, store, core_steps, steps: self.machine.steps, ..Shown::default() }
    }
}
