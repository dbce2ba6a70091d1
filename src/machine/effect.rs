//! What a step does besides replacing its redex.

use std::rc::Rc;

use smallvec::SmallVec;

use super::superblock::may_be_assumed;
use super::{Machine, Pause};
use crate::language::primitive::Primitive;
use crate::rewrite::Effect;
use crate::syntax::{Diagnostic, DiagnosticKind, Severity};
use crate::term::{Blame, CellKind, Span, Term, Variants};

/// What can be printed with no pause.
pub const PLAIN_OUTPUT: Variants = Variants::of(&[
    Variants::NUMBER,
    Variants::BOOLEAN,
    Variants::STR,
    Variants::CHAR,
    Variants::NAME,
    Variants::SYMBOL,
]);

/// Whether the machine may have to stop after this effect, which it cannot do inside a superblock.
pub fn may_pause(effect: &Effect) -> bool {
    matches!(effect, Effect::Error(..)) || matches!(effect, Effect::Change(primitive, _) if primitive.asks_host())
}

/// The status, if the arguments of an `error` are the one pair `(#!exit . STATUS)`.
fn exit_status(arguments: &[&Term]) -> Option<u8> {
    let [Term::Cons(pair)] = arguments else { return None };
    pair.second().as_byte().filter(|_| pair.first().same(&Term::marker("exit")))
}

impl Machine<'_> {
    /// Performs an effect of the form in focus. Gives what ends the run, if that is an error or an exit.
    pub(super) fn perform_here(&mut self, effect: &Effect) -> Option<Result<Pause, Diagnostic>> {
        let mut terms = SmallVec::<[Term; 4]>::new();
        effect.each_path(|path| terms.push(path.get(&self.registers()).duplicate()));
        let is_in_library = self.focus.cache.code.scope.top().is_library;
        let ending = self.perform(effect, &terms.iter().collect::<SmallVec<[_; 4]>>(), is_in_library);
        self.collect_if_due();
        ending
    }

    #[inline(always)]
    pub(super) fn perform(
        &mut self,
        effect: &Effect,
        arguments: &[&Term],
        is_in_library: bool,
    ) -> Option<Result<Pause, Diagnostic>> {
        match effect {
            Effect::Set { .. } => {
                let &[holder @ Term::Cell(cell), content] = arguments else { unreachable!("a rule checks its cell") };
                if let Some(journal) = &mut self.journal {
                    journal.note(holder);
                }
                // A library's own variables are not for the user to see.
                if let (Some(assigned), false) = (&mut self.assigned, is_in_library) {
                    // A hidden loop may assign the same few cells millions of times.
                    let is_recent = assigned.iter().rev().take(8).any(|other| Rc::ptr_eq(other, cell));
                    assigned.extend((!is_recent).then(|| cell.clone()));
                    self.has_changed_data |= cell.would_be_reassigned();
                }
                // Only assignment can close a cycle, and a global variable is never garbage.
                let may_close_a_cycle = content.may_hold_cells() && cell.kind.get() != CellKind::Global;
                self.has_changed_data |= matches!(cell.kind.get(), CellKind::Bound(_));
                self.scratch.must_check_globals |= may_be_assumed(cell);
                cell.assign(content.duplicate());
                if may_close_a_cycle {
                    self.collector.watch(holder, self.cx.limits.memory);
                }
            }
            Effect::Change(primitive, _) => {
                if !self.change(primitive, arguments) {
                    let error = Diagnostic::new(Severity::Interrupted, "a dry run has no effects");
                    return Some(Err(error.of_kind(DiagnosticKind::EffectAhead)));
                }
                // A prompt must be delivered before a later request waits for input.
                if primitive.asks_host() && !(self.printed.is_empty() && self.remarked.is_empty()) {
                    (self.pause_at, self.fast_forward.until) = (self.pause_at.min(self.steps), 0);
                }
            }
            Effect::Print(_) | Effect::Remark(_) => {
                let terms: SmallVec<[_; 4]> = arguments.iter().map(|&term| self.as_it_is_now(term.clone())).collect();
                if let Effect::Print(_) = effect { &mut self.printed } else { &mut self.remarked }.extend(terms);
            }
            Effect::Error(place, _) => {
                let (place, terms) = arguments.split_at(usize::from(place.is_some()));
                if let Some(status) = exit_status(terms) {
                    return Some(Err(Diagnostic::new(Severity::Exit(status), format!("exited with status {status}"))));
                }
                let culprit = self.culprit.as_ref().filter(|(step, ..)| step + 1 == self.steps).map(|(.., span)| *span);
                let blame = if let &[&Term::Int(place)] = place { Blame(place as u64) } else { Blame::default() };
                let [user, library] = [blame.user(), blame.library()].map(|start| self.cx.sources.term_at(start));
                let span = user.or(library).or(self.span()).or(culprit.unwrap_or_default());
                return Some(Ok(Pause::Raised(
                    terms.iter().copied().cloned().collect(),
                    span,
                    if library == span { Span::NONE } else { library },
                )));
            }
        }
        None
    }

    /// False if a dry run must stop here instead.
    #[inline(always)]
    pub(super) fn change(&mut self, primitive: &Primitive, arguments: &[&Term]) -> bool {
        if let Some(journal) = &mut self.journal {
            journal.note(arguments[0]);
        }
        if !primitive.perform(arguments, &self.cx.services) {
            return false;
        }
        self.has_changed_data = true;
        if arguments[1..].iter().any(|argument| argument.may_hold_cells()) {
            self.collector.watch(arguments[0], self.cx.limits.memory);
        }
        true
    }

    /// Output becomes text only at the next pause. A string is copied; if anything else could change by then, the
    /// pause comes before the next step.
    fn as_it_is_now(&mut self, term: Term) -> Term {
        match &term {
            Term::Str(text) if !text.is_constant => return Term::mutable_string(text.chars.borrow().to_vec()),
            _ if PLAIN_OUTPUT.admit(&term) => {}
            _ => (self.pause_at, self.fast_forward.until) = (self.pause_at.min(self.steps), 0),
        }
        term
    }
}
