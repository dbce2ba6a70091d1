//! The frames that are derived for a sugar.

use super::grammar::guarded;
use super::pattern::{FINISHED, PENDING, PatternMode, Patterns};
use super::racket::Racket;
use super::{Exported, Module};
use crate::analysis::add_new;
use crate::analysis::rules::{Demand, frames, having_met, placing, value_demands};
use crate::language::{Clause, Language, Pattern};
use crate::syntax::declaration::Role;

/// Uses that a rule or a frame must leave alone, by their label in `matches`.
#[derive(Clone)]
pub enum Rival<'c> {
    /// The uses that an earlier clause takes.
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
            let pass = [(demand, finished(language))];
            self.add_frames(&left, &pass, &[])?;
            let pending = language.metavariable(language.expressions(), "", PENDING);
            let pending = placing(&left, &pending, &pass, 0);
            let label = format!("{name} waits in {pending}, at {}", waiting.len() + 1);
            waiting.push(Rival::Matching(label, pending));
            left = having_met(&left, &pass);
        }
        Ok(waiting)
    }

    /// Adds the frames of some demands, each of which applies only if `conditions` hold.
    pub(super) fn add_frames(
        &mut self,
        left: &Pattern,
        pass: &[(Demand, Pattern)],
        conditions: &[Racket],
    ) -> Exported<()> {
        for (class, frame) in frames(self.names.language, left, pass) {
            let frame = Patterns::new(self.names, PatternMode::Grammar).write(&frame)?;
            add_new(&mut self.frames, (class, guarded(frame, conditions)));
        }
        Ok(())
    }
}

pub fn finished(language: &Language) -> Pattern {
    language.metavariable(language.classes_of(Role::Values).next().unwrap_or(Language::ANY), "", FINISHED)
}
