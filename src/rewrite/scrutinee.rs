//! A term that is being matched, with all that is known about where it came from.

use std::rc::Rc;

use super::Path;
use crate::language::Pattern;
use crate::term::{Closure, Env, Position, Scope, Span, Term};

#[derive(Clone)]
pub struct Scrutinee {
    pub term: Term,
    pub at: At,
    pub position: Position,
    pub span: Span,
    pub sight: Sight,
    pub status: Status,
    /// Reached through a variable, so `position` is only that of something around it.
    pub indirect: bool,
    /// Part of an operand that has been evaluated as far as it goes.
    pub settled: bool,
    /// Part of a sugar's argument that cannot be reduced in place.
    pub pinned: bool,
    /// How many levels of it, from its own down, a sugar's pattern has matched and will match again.
    pub rigid: u8,
    /// It has met a value pattern, so later sugars see its value.
    pub transparent: bool,
    /// The rest of a list, and not an element. `position` is that of its next element.
    pub is_rest: bool,
    pub placement: Placement,
}

/// Where a template has put a term.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Placement {
    Plain,
    /// In a binder position.
    Binder,
    /// Under a binder that must not reach it.
    Sealed,
}

#[derive(Clone)]
pub enum At {
    /// Syntax, in the scope of this place.
    Code(PlaceId),
    /// Syntax that a template has just made, whose names nothing binds yet.
    Template,
    /// A run-time term, with the path that reads it, or `None` for a constant.
    Data(Option<Rc<Path>>),
    /// A term that is not there yet.
    Unknown,
    /// Any term that matches this pattern.
    Schematic(Rc<Pattern>),
}

/// What a pattern sees of an identifier.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sight {
    /// The identifier itself, and nothing of a slot. A sugar's pattern sees this.
    Syntax,
    /// The identifier itself, or the fresh variable in a slot.
    Binder,
    /// What it is bound to.
    Value,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Status {
    Open,
    Value,
    /// Evaluated, and not a value.
    Stuck,
    /// The fresh variable that the form's binder was opened with.
    Binder,
}

pub type PlaceId = usize;

/// The place of the form that a matcher is about.
pub const HERE: PlaceId = 0;

pub(super) struct Place {
    pub scope: Scope,
    pub anchor: u32,
    pub env: PlaceEnv,
}

pub(super) enum PlaceEnv {
    Here(Env),
    Of(Rc<Closure>, Option<Rc<Path>>),
    /// No environment: the scope says which names are bound, and nothing says to what.
    Absent,
    /// Another place's, less `up` frames, and with one more unless `terms` is empty.
    Extended {
        parent: PlaceId,
        up: u32,
        terms: Vec<Scrutinee>,
        for_template: bool,
    },
}

impl Scrutinee {
    pub fn new(term: Term, at: At, position: Position, span: Span) -> Scrutinee {
        Scrutinee {
            term,
            at,
            position,
            span,
            sight: Sight::Value,
            status: Status::Open,
            indirect: false,
            settled: false,
            pinned: false,
            rigid: 0,
            transparent: false,
            is_rest: false,
            placement: Placement::Plain,
        }
    }

    pub fn data(term: Term, path: Option<Path>) -> Scrutinee {
        Scrutinee {
            indirect: true,
            ..Scrutinee::new(term, At::Data(path.map(Rc::new)), Position::default(), Span::NONE)
        }
    }

    pub fn unknown() -> Scrutinee {
        Scrutinee { at: At::Unknown, ..Scrutinee::data(Term::Nil, None) }
    }

    pub fn seen_as(mut self, sight: Sight) -> Scrutinee {
        self.sight = sight;
        self
    }

    /// Whether it is syntax, as opposed to a term made at run time or one that is not known.
    pub fn is_syntax(&self) -> bool {
        match self.at {
            At::Code(_) => true,
            At::Template => self.term.as_pair().is_none_or(|pair| pair.value_class().is_none()),
            At::Data(_) | At::Unknown | At::Schematic(_) => false,
        }
    }

    pub(super) fn is_binder(&self) -> bool {
        self.placement == Placement::Binder
    }

    pub(super) fn is_sealed(&self) -> bool {
        self.placement == Placement::Sealed
    }

    pub(super) fn is_from_value_pattern(&self) -> bool {
        self.transparent || matches!(self.term, Term::Slot(id) if id.symbol().is_value_slot())
    }

    /// Becomes the term that a variable here stands for.
    pub(super) fn become_indirect(&mut self, term: Term, at: At) {
        (self.term, self.at, self.indirect) = (term, at, true);
    }

    /// The path that reads an atom or a run-time term.
    pub(super) fn path(&self) -> Path {
        match (&self.at, &self.term) {
            (At::Data(Some(path)), _) => (**path).clone(),
            (_, Term::Name(name)) => Path::Constant(Term::symbol(name.symbol())),
            (_, term) => Path::Constant(term.clone()),
        }
    }
}
