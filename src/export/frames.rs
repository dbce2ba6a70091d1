//! The frames that are derived for a sugar.

use super::grammar::guarded;
use super::pattern::{ANONYMOUS, FINISHED, Mode, PENDING, Patterns};
use super::sugars::Rival;
use super::variants::any_term;
use super::{Module, Said};
use crate::derive::{Event, EventKind, put_hole, replace};
use crate::language::{Clause, Language, Pattern, Shape, Var};
use crate::syntax::declaration::Role;
use crate::term::{ClassId, Span};

impl Module<'_> {
    /// Adds the use to the grammar, with frames for what meets its value patterns. Gives the uses that still wait.
    pub(super) fn add_value_contexts(&mut self, name: &str, clause: &Clause) -> Said<Vec<Rival>> {
        let language = self.names.language;
        let (mut left, mut awaited) = (clause.left.clone(), clause.variables.len()..clause.variables.len());
        left.each_part_mut(&mut |part| {
            if language.is_value_pattern(part) {
                *part = metavariable(language, any_term(language), awaited.end);
                awaited.end += 1;
            }
        });
        let form = Patterns::new(self.names, Mode::Grammar).write(&left)?;
        if !self.uses.contains(&form) {
            self.uses.push(form);
        }
        let (classes, mut waiting) =
            (language.classes_of(Role::Contexts).map(|class| (class, class)).collect::<Vec<_>>(), Vec::new());
        for subject in awaited {
            let (event, mut pending) =
                (Event { subject, kind: EventKind::Evaluate(classes.clone()), backwards: false }, left.clone());
            self.add_frames(&left, &event, &[])?;
            put_hole(&mut pending, &event, &metavariable(language, any_term(language), PENDING), &finished(language));
            let label = format!("{name} waits in {pending}, at {}", waiting.len() + 1);
            waiting.push(Rival { label, left: pending, clause: None });
            replace(&mut left, subject, &finished(language));
        }
        Ok(waiting)
    }

    /// Adds the frames of an event, each of which applies only if `conditions` hold.
    pub(super) fn add_frames(&mut self, left: &Pattern, event: &Event, conditions: &[String]) -> Said<()> {
        let (language, EventKind::Evaluate(classes)) = (self.names.language, &event.kind) else { return Ok(()) };
        for &(class, inner) in classes {
            let (mut frame, name) = (left.clone(), language.class(inner).name);
            let hole = Pattern {
                shape: Shape::Var(Var { hole: true, index: ANONYMOUS, ..Var::new(name, inner) }),
                span: Span::NONE,
            };
            put_hole(&mut frame, event, &hole, &finished(language));
            let frame = Patterns::new(self.names, Mode::Grammar).write(&frame)?;
            let frame = (class, guarded(frame, conditions));
            if !self.frames.contains(&frame) {
                self.frames.push(frame);
            }
        }
        Ok(())
    }
}

fn metavariable(language: &Language, class: ClassId, index: usize) -> Pattern {
    Pattern { shape: Shape::Var(Var { index, ..Var::new(language.class(class).name, class) }), span: Span::NONE }
}

pub fn finished(language: &Language) -> Pattern {
    metavariable(language, language.classes_of(Role::Values).next().unwrap_or(Language::ANY), FINISHED)
}
