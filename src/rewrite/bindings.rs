//! What a match found.

use smallvec::SmallVec;

use super::{Hole, Subject};
use crate::language::Repeat;
use crate::term::Origin;

#[derive(Clone, Default)]
pub enum Binding<'s> {
    #[default]
    Unbound,
    One(Subject),
    Many(Vec<Binding<'s>>),
    /// The rest of a list, known to match this ellipsis and not yet taken apart.
    Rest(Subject, &'s Repeat),
}

/// Why a match could not be decided. A doubtful match carries on as if the doubtful part had matched.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Doubt {
    /// It depends on a value that is not there yet.
    Unsure,
    /// It depends on a term that evaluation, or a closer look, would reveal.
    Blocked,
}

pub struct Bindings<'s> {
    pub terms: Vec<Binding<'s>>,
    pub doubt: Option<Doubt>,
    /// The user's, if every form that was taken apart is.
    pub origin: Origin,
    pub hole: Option<Box<Hole<'s>>>,
    /// Whether the match might go otherwise in another scope.
    pub(super) depends_on_scope: bool,
}

impl<'s> Bindings<'s> {
    pub fn new(variables: usize) -> Bindings<'s> {
        let terms = std::iter::repeat_with(Binding::default).take(variables).collect();
        Bindings { terms, doubt: None, origin: Origin::USER, hole: None, depends_on_scope: false }
    }

    /// Always true, as a doubtful match goes on.
    pub(super) fn doubt(&mut self, doubt: Doubt) -> bool {
        self.doubt = self.doubt.max(Some(doubt));
        true
    }
}

impl Binding<'_> {
    /// Every term bound, under any depth of ellipses that have been taken apart.
    pub fn subjects(&self) -> SmallVec<[&Subject; 2]> {
        match self {
            Binding::One(subject) => smallvec::smallvec![subject],
            Binding::Many(all) => all.iter().flat_map(Binding::subjects).collect(),
            Binding::Unbound | Binding::Rest(..) => SmallVec::new(),
        }
    }
}
