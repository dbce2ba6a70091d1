//! What a matcher learned about the environment, in a form that can be checked again quickly.

use std::rc::Rc;

use super::replace::replace;
use super::{Path, Registers, Residual, with_terms};
use crate::language::Language;
use crate::language::primitive::{Primitive, Refusal};
use crate::syntax::Limits;
use crate::term::{CellKind, ClassId, Code, Ident, Origin, StoreCell, Term, Variants};

pub enum Guard {
    Test(Path, Test),
    /// Succeeds if the operation is defined, and adds its result to the operands.
    Let(Operation),
    /// Succeeds if the primitive is undefined, as it was for a clause that was passed over.
    Undefined(&'static Primitive, Box<[Path]>),
    /// Whether the whole evaluation context is captured as data.
    Captured(bool),
}

#[derive(Clone)]
#[repr(u8)]
pub enum Test {
    Code(Rc<Code>, Option<ClassId>),
    Value(Option<ClassId>),
    Pair {
        origin: Origin,
        value_class: Option<ClassId>,
        proper: bool,
    },
    Kind(Variants),
    AnyValue,
    /// The cell of a template's variable that prints by its name. A cell never stops being one.
    TemplatesCell,
    Same(Term, bool),
}

/// A computation with no effect that anything could observe, so a failed rule may abandon it.
pub enum Operation {
    Primitive(&'static Primitive, Box<[Path]>),
    Make(Residual),
    Fresh(Ident),
    New(Ident, CellKind, Residual),
    Where,
    Plug(Path, Residual),
    Replace { term: Residual, variable: Path, by: Residual },
}

impl Test {
    /// The test for having the same outermost constructor as this term.
    pub(super) fn shape_of(term: &Term) -> Test {
        match term {
            Term::Name(_) | Term::Primitive(_) => Test::Same(term.clone(), true),
            Term::Closure(closure) => Test::Code(closure.code.clone(), closure.value_class),
            Term::Pair(pair) => {
                Test::Pair { origin: pair.stamp().origin, value_class: pair.value_class(), proper: pair.is_proper() }
            }
            _ => Test::Kind(term.variant()),
        }
    }

    #[inline(always)]
    pub fn holds(&self, term: &Term, language: &Language) -> bool {
        match self {
            Test::Code(code, class) => {
                matches!(term, Term::Closure(closure) if Rc::ptr_eq(&closure.code, code) && closure.value_class == *class)
            }
            Test::Value(class) => language.value_class(term) == *class,
            Test::Pair { origin, value_class, proper } => term.as_pair().is_some_and(|pair| {
                (pair.stamp().origin, pair.value_class(), pair.is_proper()) == (*origin, *value_class, *proper)
            }),
            Test::Kind(variants) => variants.admit(term),
            Test::TemplatesCell => {
                matches!(term, Term::Cell(cell) if cell.name.mark() != 0 && !matches!(cell.kind.get(), CellKind::Bound(_)))
            }
            Test::AnyValue => language.value_class(term).is_some(),
            Test::Same(other, expected) => term.same(other) == *expected,
        }
    }

    /// The variants that are sure to pass, and those that may.
    pub fn variants(&self, language: &Language) -> (Variants, Variants) {
        let classed = Variants::CLOSURE | Variants::PAIR | Variants::NAME;
        match self {
            Test::Code(..) => (Variants::NONE, Variants::CLOSURE),
            Test::Pair { .. } => (Variants::NONE, Variants::PAIR),
            Test::TemplatesCell => (Variants::NONE, Variants::CELL),
            Test::Kind(variants) => (*variants, Variants::NONE),
            Test::Value(class) => (language.atoms_whose_class(|its| its == *class) & !classed, classed),
            Test::AnyValue => (language.atoms_whose_class(|its| its.is_some()), classed),
            Test::Same(term, true) => (term.variant() & Variants::SINGLE, term.variant() & !Variants::SINGLE),
            Test::Same(term, false) => (!term.variant(), term.variant() & !Variants::SINGLE),
        }
    }

    /// Whether a term that has passed this passes `other`, if that follows.
    pub fn decides(&self, other: &Test, language: &Language) -> Option<bool> {
        match (self, other) {
            (Test::Same(term, true), _) => Some(other.holds(term, language)),
            (Test::Same(a, false), Test::Same(b, expected)) if a.same(b) => Some(!expected),
            (Test::Code(a, x), Test::Code(b, y)) => Some(Rc::ptr_eq(a, b) && x == y),
            (Test::Code(_, class) | Test::Value(class) | Test::Pair { value_class: class, .. }, _) => match other {
                Test::Value(expected) => Some(class == expected),
                Test::AnyValue => Some(class.is_some()),
                _ => None,
            },
            (Test::AnyValue, Test::AnyValue) | (Test::TemplatesCell, Test::TemplatesCell) => Some(true),
            (Test::AnyValue, Test::Value(class)) if language.has_one_value_class => Some(class.is_some()),
            _ => None,
        }
    }

    /// Given that one term passed both, whether every term that passes this passes `other`.
    pub(super) fn implies(&self, other: &Test) -> bool {
        match (self, other) {
            (Test::Same(a, x), Test::Same(b, y)) => *x || (!y && a.same(b)),
            (Test::Same(_, same), _) => *same,
            (_, Test::Same(..)) => false,
            (Test::Value(_), other) => matches!(other, Test::Value(_)),
            _ => true,
        }
    }
}

impl Operation {
    #[inline(always)]
    pub fn run(&self, registers: &Registers, limits: &Limits) -> Result<Term, Refusal> {
        match self {
            Operation::Primitive(primitive, paths) => with_terms(
                paths,
                #[inline(always)]
                |path| path.get(registers),
                #[inline(always)]
                |terms| (primitive.apply)(terms, limits),
            ),
            _ => self.build(registers),
        }
    }

    fn build(&self, registers: &Registers) -> Result<Term, Refusal> {
        match self {
            Operation::Primitive(..) => unreachable!("`run` applies a primitive"),
            Operation::Make(residual) => Ok(residual.make(registers)),
            Operation::Fresh(name) => Ok(Term::fresh(*name)),
            Operation::New(name, kind, content) => {
                Ok(Term::Cell(StoreCell::new(*name, *kind, content.make(registers))))
            }
            Operation::Where => Ok(Term::Int(registers.blame.0 as i64)),
            Operation::Plug(context, term) => match context.get(registers) {
                Term::Context(context) => Ok(context.plug(term.make(registers))),
                _ => Err(Refusal::Expected(0, &"a context")),
            },
            Operation::Replace { term, variable, by } => match variable.get(registers) {
                Term::Fresh(variable) => Ok(replace(&term.make(registers), variable, &by.make(registers))),
                _ => Err(Refusal::Expected(1, &"a variable")),
            },
        }
    }
}
