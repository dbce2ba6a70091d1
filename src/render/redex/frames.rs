//! The frames that are derived for a sugar.

use super::grammar::guarded;
use super::pattern::{FINISHED, PENDING, PatternMode, Patterns};
use super::{Exported, Module};
use crate::analysis::add_new;
use crate::analysis::rules::{Demand, frames, value_demands};
use crate::language::{Clause, Language, Pattern};
use crate::syntax::declaration::Role;

/// Uses that a rule or a frame must leave alone, by their label in `matches`.
#[derive(Clone)]
pub enum Rival<'c> {
    /// Those that an earlier clause takes.
    Clause(String, &'c Clause),
    Matching(String, Pattern),
}

impl Module<'_> {
    /// Adds the use to the grammar, with frames for what meets its value patterns. Gives the uses that still wait.
    pub(super) fn add_value_contexts(&mut self, name: &str, clause: &Clause) -> Exported<Vec<Rival<'static>>> {
        let language = self.names.language;
        let ((mut left, demands), mut waiting) = (value_demands(language, clause), Vec::new());
        add_new(&mut self.uses, Patterns::new(self.names, PatternMode::Grammar).write(&left)?);
        for (demand, _) in demands {
            self.add_frames(&left, &demand, &[])?;
            let pending = language.metavariable(language.expressions(), "", PENDING);
            let pending = demand.placing(&left, &pending, &finished(language));
            let label = format!("{name} waits in {pending}, at {}", waiting.len() + 1);
            waiting.push(Rival::Matching(label, pending));
            left = demand.replaced(&left, &finished(language));
        }
        Ok(waiting)
    }

    /// Adds the frames of a demand, each of which applies only if `conditions` hold.
    pub(super) fn add_frames(&mut self, left: &Pattern, demand: &Demand, conditions: &[String]) -> Exported<()> {
        for (class, frame) in frames(self.names.language, left, demand, &finished(self.names.language)) {
            let frame = Patterns::new(self.names, PatternMode::Grammar).write(&frame)?;
            add_new(&mut self.frames, (class, guarded(frame, conditions)));
        }
        Ok(())
    }
}

pub fn finished(language: &Language) -> Pattern {
    language.metavariable(language.classes_of(Role::Values).next().unwrap_or(Language::ANY), "", FINISHED)
}
