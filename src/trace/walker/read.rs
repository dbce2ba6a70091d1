//! Reading the machine's term back, if the view shows it, with the state that goes with it.

use std::mem::take;
use std::rc::Rc;

use super::{Phase, Walker};
use crate::language::View;
use crate::rewrite::Body;
use crate::semantics::{Occasion, Wanted, fits_display_grammar};
use crate::syntax::Diagnostic;
use crate::term::{Code, Env, Span, Symbol, Term};
use crate::trace::framed::Framed;
use crate::trace::identity::Identities;
use crate::trace::printer::{Detail, Reading};

#[derive(Default)]
pub struct Shown {
    pub term: Framed,
    /// The state that is new to the reader, or has changed: each name, and what it stands for.
    pub store: Vec<(Symbol, Term)>,
    /// How many steps of the core's rules came before it, which is the same for every engine.
    pub core_steps: u64,
    /// How many steps of the mixed relation came before it, in its top-level form.
    pub steps: u64,
    /// Where the form that the next step reduces was written, or the use that made it.
    pub span: Span,
    /// How many layers of context are around that form.
    pub depth: usize,
    /// How many layers of the last shown term's context are still there, if it has lost any.
    pub kept_depth: Option<usize>,
    /// In the `calls` view, where the term is one call or one result and not the whole program.
    pub outline: Option<OutlineEntry>,
    /// The top-level forms of a program that goes on as the run does, if that was asked for and there is one.
    pub program: Option<Vec<Term>>,
}

/// A term's place in the outline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OutlineEntry {
    /// How many calls are in progress around it. A tail call has its caller's level, and they share one result.
    pub level: usize,
    pub is_result: bool,
}

impl Walker<'_> {
    /// Has the objects named as they were foreseen for the top-level form of this index.
    pub fn use_identities(&mut self, identities: &Rc<Identities>, form: usize) {
        (self.printer.identities, self.printer.now) = (identities.clone(), ((form, 0), 0));
        identities.attend(form, u64::MAX, &mut self.machine);
    }

    pub(super) fn show(&mut self, view: View, is_last: bool) -> Result<Option<Shown>, Diagnostic> {
        if self.shows_statements() {
            return Ok(self.show_statements(view, is_last));
        }
        let has_begun = self.phase != Phase::Unbegun;
        let will_step = self.machine.next_cause().is_some();
        let reduces_users_form = will_step && self.machine.is_at_users_form();
        if self.is_definition && !has_begun && (!reduces_users_form || self.is_at_a_definition()) {
            return Ok(None);
        }
        let always = is_last || (!has_begun && !self.is_definition);
        let is_tagged = self.printer.resugarer.is_some();
        let occasion = match () {
            () if is_last && has_begun && self.machine.cx.language.has_definitions() => Occasion::LastWithLibraries,
            () if always => Occasion::Boundary,
            () if reduces_users_form => Occasion::UsersStep,
            () if self.machine.calls_back() => Occasion::Callback,
            () => Occasion::OtherStep,
        };
        let wanted = Wanted::of(view, occasion, is_tagged);
        let is_users_step = reduces_users_form && !self.is_at_a_read();
        if self.may_fast_forward()
            && has_begun
            && !always
            && matches!(wanted, Wanted::Surface | Wanted::Any)
            && self.machine.is_at_hidden_step()
        {
            self.coverage.all += u64::from(is_users_step);
            return Ok(None);
        }
        // Captured layers keep their identity from step to step, and with it their reading.
        self.machine.capture();
        self.machine.tidy();
        self.catch_up();
        let mut reading = self.printer.state(&self.machine, wanted)?;
        if always && reading.is_none() {
            reading = match self.written.as_ref().filter(|_| !has_begun) {
                Some(program) => Some(self.printer.read(&Term::closure(program.clone(), Env::default()))?),
                None => self.printer.state(&self.machine, Wanted::Any)?,
            };
        }
        let reading = reading.filter(|reading| {
            always || is_tagged || view != View::Grammar || fits_display_grammar(self.machine.cx, &reading.term.whole())
        });
        self.coverage.all += u64::from(is_users_step);
        self.coverage.shown += u64::from(is_users_step && reading.is_some());
        let Some(reading) = reading else { return Ok(None) };
        let mut shown = self.with_state(reading)?;
        if take(&mut self.printer.has_lifted) {
            self.printer.forget_frames();
            shown.term = self.printer.state(&self.machine, wanted)?.map_or(shown.term, |reading| reading.term);
        }
        shown.term.redex.take_if(|_| !will_step);
        let span = if will_step { self.machine.span() } else { Span::NONE };
        let kept_depth = self.machine.extents.least_left.take().map(|least| least.saturating_sub(1));
        Ok(Some(Shown { span, depth: self.machine.depth(), kept_depth, ..shown }))
    }

    /// A shown term again, now that one of its interleavings has been chosen. If it has folds, no part of it is marked.
    pub(in crate::trace) fn with_chosen_redex(&self, shown: &Shown) -> Result<Option<Rc<Shown>>, Diagnostic> {
        if self.machine.interleavings().is_empty() {
            return Ok(None);
        }
        let (cx, reading) = (self.machine.cx, self.printer.aside().state(&self.machine, Wanted::Any)?);
        let term = reading.map(|reading| reading.term).filter(|term| term.text(cx) == shown.term.text(cx));
        let term = term.unwrap_or_else(|| shown.term.whole().into());
        Ok(Some(Rc::new(Shown { term, span: self.machine.span(), ..Shown::default() })))
    }

    /// Makes the printer ready for the machine's present state.
    pub(super) fn catch_up(&mut self) {
        let (identities, form) = (self.printer.identities.clone(), self.printer.now.0.0);
        if identities.look_further(form, &mut self.machine) {
            self.printer.forget_frames();
        }
        self.printer.expect_a_step(self.machine.assigned.as_deref().unwrap_or_default(), self.machine.has_changed_data);
        self.printer.now = ((form, self.machine.steps), self.machine.silent_steps);
    }

    /// Adds what is news in the state.
    pub(super) fn with_state(&mut self, Reading { term, mentions, .. }: Reading) -> Result<Shown, Diagnostic> {
        let mut assigned = self.machine.assigned.as_mut().map(take).unwrap_or_default();
        self.store.sift(&mut assigned);
        self.store.omits_functions = self.view == Some(View::Calls);
        let (changes, detail) = ((assigned, take(&mut self.machine.has_changed_data)), self.detail());
        let store = self.store.news(&mut self.printer, changes, mentions, detail)?;
        Ok(Shown { term, store, core_steps: self.machine.core_steps(), steps: self.machine.steps, ..Shown::default() })
    }

    pub(in crate::trace) fn detail(&self) -> Detail {
        if matches!(self.view, Some(View::Mixed | View::Core)) { Detail::All } else { Detail::Surface }
    }

    /// All the state that the term or a top-level variable leads to, as far as `most` lines. Top-level functions
    /// seldom change, so they come last. A variable that has no value yet has `None`.
    pub fn whole_state(&self, most: usize) -> Result<Vec<(Symbol, Option<Term>)>, Diagnostic> {
        if self.machine.cx.language.spellings.has_statements() {
            return Ok(self
                .state_in_statements(true)
                .into_iter()
                .take(most)
                .map(|(name, line)| (name, Some(line)))
                .collect());
        }
        let (mut printer, detail) = (self.printer.aside(), self.detail());
        let term = printer.state(&self.machine, if detail == Detail::All { Wanted::Any } else { Wanted::Folded })?;
        let mut lines = printer.whole_state(&term.map_or(Vec::new(), |term| term.mentions), detail, most)?;
        lines.retain(|line| line.content.is_some() || line.is_undefined());
        lines.sort_by_key(|line| line.is_top_level_code());
        Ok(lines.into_iter().map(|line| (line.name, line.content.map(|content| content.term.inner))).collect())
    }

    /// The part of that which the top-level variables with data lead to. It is empty if it is too large to read.
    pub fn data_variables(&self, most: usize) -> Vec<(Symbol, Term)> {
        if self.machine.cx.language.spellings.has_statements() {
            return self.state_in_statements(false).into_iter().take(most).collect();
        }
        let says_something = |(name, content): &(Symbol, Term)| name.text() != content.excerpt();
        let lines = self.printer.aside().data_variables(self.detail(), most).unwrap_or_default();
        lines
            .into_iter()
            .filter_map(|line| Some((line.name, line.content?.term.inner)))
            .filter(says_something)
            .collect()
    }

    fn is_at_a_definition(&self) -> bool {
        let Code { syntax, scope, span, .. } = self.machine.code_in_focus();
        let mut body = Body::new(self.machine.cx, scope, 0);
        body.scan(syntax, *span).is_err() || body.has_definitions
    }
}
