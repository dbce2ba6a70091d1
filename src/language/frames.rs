//! How two frames relate: whether one form can match both, with their holes in one place or in two.

use super::relate::align;
use super::{Language, Pattern, Shape};
use crate::syntax::declaration::Role;
use crate::term::ClassId;

impl Language {
    /// Whether some form matches both, with the two holes at one position.
    pub fn holes_may_meet(&self, a: &Pattern, b: &Pattern) -> bool {
        match (a.as_list(), b.as_list()) {
            _ if !a.has_hole() || !b.has_hole() => !a.has_hole() && !b.has_hole() && self.overlaps(a, b),
            (Some(x), Some(y)) => {
                self.may_share_a_head(x, y) && align(&x.items, &y.items, |x, y| self.holes_may_meet(x, y))
            }
            (x, y) => x.is_none() && y.is_none(),
        }
    }

    /// Whether some form matches both, with the two holes at different positions. They may be the same frame.
    /// In a rule's left side, a `plug` counts as a hole.
    pub fn holes_may_part(&self, a: &Pattern, b: &Pattern) -> bool {
        let hole = |part: &Pattern| match &part.shape {
            Shape::Var(var) if var.hole => Some(var.class),
            Shape::Plug(context, _) => Some(context.class),
            _ => None,
        };
        match (hole(a), hole(b), a.as_list().zip(b.as_list())) {
            (Some(_), Some(_), _) => false,
            (Some(class), None, _) => self.may_step(b, class),
            (None, Some(class), _) => self.may_step(a, class),
            (None, None, Some((x, y))) => {
                self.may_share_a_head(x, y) && align(&x.items, &y.items, |x, y| self.holes_may_part(x, y))
            }
            (None, None, None) => self.overlaps(a, b),
        }
    }

    /// The declared classes whose contexts are those of both of these, in order.
    pub fn parts_of_union(&self, a: ClassId, b: ClassId) -> Vec<ClassId> {
        let parts = |id| if self.class(id).united.is_empty() { vec![id] } else { self.class(id).united.clone() };
        let mut all = [parts(a), parts(b)].concat();
        all.sort_unstable();
        all.dedup();
        all
    }

    /// The class with the contexts of both. Loading has made one wherever two frames' holes may meet.
    pub fn union(&self, a: ClassId, b: ClassId) -> ClassId {
        if a == b {
            return a;
        }
        let parts = self.parts_of_union(a, b);
        self.classes.iter().position(|class| class.united == parts).map_or(a, |id| id as ClassId)
    }

    /// Whether some frame or rule replaces a form's binders by fresh variables.
    pub fn opens_binders(&self) -> bool {
        fn opens(pattern: &Pattern) -> bool {
            pattern.as_list().is_some_and(|list| list.opens) || pattern.children().any(opens)
        }
        let mut frames = self.classes_of(Role::Contexts).flat_map(|class| &self.class(class).productions);
        self.clauses().any(|clause| clause.opens) || frames.any(|frame| opens(&frame.pattern))
    }

    /// Whether no frame of the first class of contexts leads to that class again, as with `P ::= hole | (state s E)`.
    pub fn has_configurations(&self) -> bool {
        let main = self.main_contexts();
        !self
            .class(main)
            .productions
            .iter()
            .flat_map(|frame| frame.pattern.vars())
            .any(|var| var.hole && var.class == main)
    }

    /// The class of values that evaluation leaves in a hole: the first that a frame names, and so not that of whole
    /// configurations.
    pub fn operand_values(&self) -> Option<ClassId> {
        let frames = || self.classes_of(Role::Contexts).flat_map(|class| &self.class(class).productions);
        let is_named =
            |&values: &ClassId| frames().flat_map(|frame| frame.pattern.vars()).any(|var| var.class == values);
        let mut classes = self.classes_of(Role::Values);
        classes.clone().find(|class| self.has_one_value_class || is_named(class)).or_else(|| classes.next())
    }

    pub fn has_unions(&self) -> bool {
        self.classes.last().is_some_and(|class| !class.united.is_empty())
    }
}
