//! Nonterminals.

use super::Pattern;
use crate::syntax::declaration::Role;
use crate::term::{ClassId, Symbol, Term};

pub struct Class {
    pub name: Symbol,
    pub kind: ClassKind,
    /// The alternatives, with references to other classes replaced by theirs where that loses nothing.
    pub productions: Vec<Production>,
    /// The alternatives as they were written.
    pub declared: Vec<Production>,
    /// A pattern that is just a metavariable of this class.
    pub reference: Pattern,
    /// Whether its members are subterms, in a form that has one.
    pub holds_terms: bool,
    /// Whether a sugar's use may stand for a member: they are terms or atoms, and not bare lists of parts.
    pub holds_forms: bool,
    /// For contexts: whether `hole` is an alternative, so that a rule may fire here.
    pub has_hole: bool,
    /// For a class that loading made as the union of declared classes of contexts: those, in order.
    pub united: Vec<ClassId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ClassKind {
    Builtin(Builtin),
    Declared(Role),
}

#[derive(Clone)]
pub struct Production {
    pub pattern: Pattern,
    pub variables: usize,
    /// Metavariables that must match equal terms.
    pub equal: Vec<(usize, usize)>,
    /// For contexts: frames that are left out, though they match `pattern`.
    pub except: Vec<Production>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Builtin {
    Any,
    /// Anything, as it was written: it is no term, and nothing is substituted into it.
    Syntax,
    Variable,
    Symbol,
    Number,
    Integer,
    Natural,
    Character,
    Datum,
    Primitive,
    String,
    Boolean,
    StoreCell,
}

impl Builtin {
    pub const NAMED: [(&str, Builtin); 13] = [
        ("_", Builtin::Any),
        ("variable", Builtin::Variable),
        ("symbol", Builtin::Symbol),
        ("number", Builtin::Number),
        ("integer", Builtin::Integer),
        ("raw-syntax", Builtin::Syntax),
        ("char-value", Builtin::Character),
        ("data-value", Builtin::Datum),
        ("primitive-value", Builtin::Primitive),
        ("natural", Builtin::Natural),
        ("string", Builtin::String),
        ("boolean", Builtin::Boolean),
        ("store-cell", Builtin::StoreCell),
    ];

    /// Whether it admits this atom, leaving aside what a name is bound to.
    pub fn admits(self, atom: &Term) -> bool {
        match (self, atom) {
            (Builtin::Natural, Term::Int(value)) => *value >= 0,
            (Builtin::Natural, Term::Big(value)) => value.sign() != num_bigint::Sign::Minus,
            (Builtin::Number, _) => atom.is_number(),
            (Builtin::Datum, _) => atom.is_datum(),
            (Builtin::Any | Builtin::Syntax, _)
            | (Builtin::Character, Term::Char(_))
            | (Builtin::Primitive, Term::Primitive(_))
            | (Builtin::Variable, Term::Name(_) | Term::Fresh(_))
            | (Builtin::Symbol, Term::Name(_))
            | (Builtin::Integer, Term::Int(_) | Term::Big(_))
            | (Builtin::String, Term::Str(_))
            | (Builtin::Boolean, Term::False | Term::True)
            | (Builtin::StoreCell, Term::Cell(_)) => true,
            _ => false,
        }
    }

    pub fn includes(self, other: Builtin) -> bool {
        self == other
            || matches!(
                (self, other),
                (Builtin::Any | Builtin::Syntax, _)
                    | (Builtin::Number | Builtin::Integer, Builtin::Natural | Builtin::Integer)
                    | (Builtin::Datum, Builtin::Primitive)
            )
    }

    pub fn description(self) -> &'static str {
        match self {
            Builtin::Any | Builtin::Syntax => "anything",
            Builtin::Integer => "an integer",
            Builtin::Character => "a character",
            Builtin::Datum => "a datum",
            Builtin::Primitive => "a primitive",
            Builtin::Variable => "a variable",
            Builtin::Symbol => "a name",
            Builtin::Number => "a number",
            Builtin::Natural => "a natural number",
            Builtin::String => "a string",
            Builtin::Boolean => "a boolean",
            Builtin::StoreCell => "a cell of the store",
        }
    }
}
