//! Who can get at each object, and so whose business it is when the object is changed or compared.

use super::{Tracked, Usage, UsageKind};
use crate::machine::ObservedStep;
use crate::term::{Kind, Term};
use crate::trace::identity::StepTime;
use crate::trace::identity::access_path::parts;
use crate::trace::named::{address_of, defined_type, holds_a_context, is_library_object, noun};

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Access {
    /// What a library does to it is part of making it.
    #[default]
    Library,
    /// It is a private part of the library object at this index, so a change to it is a change to that.
    Within(usize),
    /// The program has kept it in a variable or a datum.
    Program,
}

impl Usage {
    fn access(&self, term: &Term) -> Option<(usize, Access)> {
        let entry = self.find(term)?;
        if let UsageKind::Object(datum) = &self.entries[entry].usage { Some((entry, datum.access)) } else { None }
    }

    pub(super) fn is_programs(&self, term: &Term) -> bool {
        matches!(self.access(term), Some((_, Access::Program)))
    }

    /// The entry of the program's object that this is, or is a private part of.
    pub(super) fn standing_for(&self, term: &Term) -> Option<usize> {
        match self.access(term)? {
            (entry, Access::Program) | (_, Access::Within(entry)) => Some(entry),
            (_, Access::Library) => None,
        }
    }

    pub(super) fn expose(&mut self, root: &Term) {
        if address_of(root).is_some() && !self.is_programs(root) {
            self.share(root, Access::Program, self.now);
        }
    }

    /// Notes that the program keeps an object, or a library object does, and so all that is in it.
    pub(super) fn share(&mut self, root: &Term, access: Access, time: StepTime) {
        let (mut pending, is_for_program) = (vec![(root.clone(), access)], access == Access::Program);
        while let Some((term, access)) = pending.pop() {
            let Some(entry) = self.enter(&term) else { continue };
            let Tracked { usage: UsageKind::Object(datum), birth, .. } = &mut self.entries[entry] else { continue };
            // A captured context may hold the reference that the term had.
            let born = birth.map(|(born, _)| born).filter(|&born| born < self.last_capture);
            let since = born.map_or(time, |born| born.min(time));
            let is_news = match (datum.access, access) {
                (Access::Library, _) | (Access::Within(_), Access::Program) => true,
                // It belongs to the innermost object that the program has.
                (Access::Within(outer), Access::Within(inner)) => outer != inner && is_for_program,
                (Access::Program, Access::Program) => time < self.now && datum.shared_from > Some(since),
                _ => false,
            };
            if !is_news {
                continue;
            }
            (datum.access, datum.shared_from) =
                (access, Some(datum.shared_from.map_or(since, |known| known.min(since))));
            let is_private = access == Access::Program && is_library_object(&term);
            if is_private {
                datum.noun = Some(noun(&term));
            }
            let inner = if is_private && is_opaque(&term) { Access::Within(entry) } else { access };
            match &term {
                Term::Closure(closure) if is_private => {
                    pending.extend(closure.captured().map(|(_, value)| (value, inner)));
                    // A context is too long to repeat wherever its continuation is mentioned.
                    if holds_a_context(&term) {
                        self.mark(entry);
                    }
                }
                _ => pending.extend(parts(&term).into_iter().map(|part| (part, inner))),
            }
        }
    }

    /// Notes a change of an object, or a comparison that depended on its identity.
    pub(super) fn note_use(&mut self, step: &ObservedStep, object: &Term) {
        if matches!(object, Term::Object(object) if matches!(object.kind, Kind::Type(_))) {
            return;
        }
        if !step.was_in_library {
            self.expose(object);
        }
        let Some(entry) = self.standing_for(object) else { return };
        if let UsageKind::Object(datum) = &mut self.entries[entry].usage {
            datum.noun.get_or_insert_with(|| noun(object));
        }
        self.mark(entry);
    }
}

/// Whether the program cannot get at its parts as they are.
pub fn is_opaque(object: &Term) -> bool {
    is_library_object(object) && (matches!(object, Term::Closure(_)) || defined_type(object).is_none())
}
