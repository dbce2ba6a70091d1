//! What a match found.

use smallvec::SmallVec;

use super::Scrutinee;
use crate::language::{Pattern, Repeat};
use crate::term::{ClassId, Origin, Position};

#[derive(Clone, Default)]
pub enum Binding<'s> {
    #[default]
    Unbound,
    One(Scrutinee),
    Many(Vec<Binding<'s>>),
    /// The rest of a list, known to match this ellipsis and not yet taken apart.
    Rest(Scrutinee, &'s Repeat),
}

/// Why a match could not be decided. A doubtful match carries on as if the doubtful part had matched.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Doubt {
    /// It depends on a value that is not there yet.
    Unsure,
    /// It depends on a term that evaluation, or expanding it, would reveal.
    Blocked,
}

pub struct Bindings<'s> {
    pub terms: Vec<Binding<'s>>,
    pub doubt: Option<Doubt>,
    /// The user's, if every form that was taken apart is.
    pub origin: Origin,
    pub hole: Option<Box<Hole<'s>>>,
    /// Whether the result could differ in another scope.
    pub(super) depends_on_scope: bool,
    /// Positions where the hole may not be.
    pub(super) taken: Vec<Position>,
    /// What the term that was last examined expands to, if it is a sugar's use.
    pub(super) expansion: Option<Box<Scrutinee>>,
}

pub struct Hole<'s> {
    pub scrutinee: Scrutinee,
    pub class: ClassId,
    /// The forms around it whose binders reach it, innermost first.
    pub binding_forms: Vec<Scrutinee>,
    pub(super) run: Option<HoleRun<'s>>,
}

impl Hole<'_> {
    pub fn new(scrutinee: Scrutinee, class: ClassId) -> Box<Self> {
        Box::new(Hole { scrutinee, class, binding_forms: Vec::new(), run: None })
    }
}

/// A place in `done ... item later ...`, where `item` holds the hole.
pub(super) struct HoleRun<'s> {
    pub done: &'s Pattern,
    pub item: &'s Pattern,
    pub rest: Scrutinee,
    pub variables: usize,
}

impl<'s> Bindings<'s> {
    pub fn new(variables: usize) -> Bindings<'s> {
        let terms = std::iter::repeat_with(Binding::default).take(variables).collect();
        Bindings {
            terms,
            doubt: None,
            origin: Origin::USER,
            hole: None,
            depends_on_scope: false,
            taken: Vec::new(),
            expansion: None,
        }
    }

    /// Records a doubt. Gives true, since a doubtful match goes on.
    pub(super) fn doubt(&mut self, doubt: Doubt) -> bool {
        self.doubt = self.doubt.max(Some(doubt));
        true
    }
}

impl Binding<'_> {
    /// Every term bound, under any depth of ellipses that have been taken apart.
    pub fn scrutinees(&self) -> SmallVec<[&Scrutinee; 2]> {
        match self {
            Binding::One(scrutinee) => smallvec::smallvec![scrutinee],
            Binding::Many(all) => all.iter().flat_map(Binding::scrutinees).collect(),
            Binding::Unbound | Binding::Rest(..) => SmallVec::new(),
        }
    }
}
