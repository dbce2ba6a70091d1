//! Steps that leave the text of the term as it was.

use super::Walker;
use super::label::PendingLabel;
use super::read::Shown;
use crate::language::View;
use crate::machine::{Cause, Machine};
use crate::rewrite::{Expansion, Matcher, Scrutinee};
use crate::semantics::may_change_nothing;

/// How many sugars may stand between a dialect's spelling of a value and the value.
const MAX_SPELLINGS: usize = 4;

impl Walker<'_> {
    /// Leaves out a term that reads as the last did, after a step that `may_change_nothing`.
    pub(super) fn unless_recurring(&mut self, view: View, shown: Shown) -> Option<Shown> {
        let (machine, before) = (&self.machine, self.may_recur.take());
        let call = || machine.next_cause().and_then(|_| machine.call());
        self.may_recur = may_change_nothing(machine.cx, view, self.printer.identities.has_data(), call)
            .then(|| shown.term.text(machine.cx));
        let recurs = before.is_some_and(|before| shown.store.is_empty() && before == shown.term.text(machine.cx));
        if recurs {
            self.label = PendingLabel::None;
        }
        (!recurs).then_some(shown)
    }
}

/// Whether the next step only expands a dialect's spelling of a value, which is no reason to trace a definition.
pub(super) fn expands_to_a_value(machine: &Machine, view: View) -> bool {
    matches!(machine.next_cause(), Some(Cause::Sugar { .. }))
        && may_change_nothing(machine.cx, view, false, || machine.call())
        && machine.inspect(|matcher, form| is_a_value_once_expanded(matcher, form.clone()))
}

fn is_a_value_once_expanded(matcher: &mut Matcher, mut form: Scrutinee) -> bool {
    for _ in 0..MAX_SPELLINGS {
        match matcher.sugar_of(&form).map(|sugar| matcher.expand(sugar, &form)) {
            Some(Expansion::To(expansion, _)) => form = expansion,
            Some(_) => return false,
            None => return matcher.is_value(&form),
        }
    }
    false
}
