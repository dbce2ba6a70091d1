//! What the commonest primitives come to, for a machine that would rather not call them.

use std::cmp::Ordering;

use super::Primitive;
use super::list::ACCESSORS;
use crate::term::{Term, Variants};

#[derive(Clone, Copy)]
pub enum Intrinsic {
    /// Whether its argument is of these variants.
    Is(Variants),
    /// Whether its arguments are equal atoms, or one object.
    Same,
    /// It gives these variants, and treats alike every first argument that is no object.
    OfObjects(Variants),
    /// What a cell holds.
    Get,
    /// The same as `Same` if either argument is among `PLAIN_ATOMS`.
    Identical,
    /// A part of a part of a mutable pair, with `a` for a first and `d` for a second, from right to left.
    Parts(&'static str),
    /// A new mutable pair.
    Cons,
    /// A new list of its arguments.
    List,
    Arithmetic(Arithmetic),
    /// This primitive, on its argument and 0.
    WithZero(&'static str),
    /// It gives the same atom whenever its arguments are the same.
    Constant,
    /// Nothing is known, but for the variants of its result.
    Gives(Variants),
}

impl Intrinsic {
    pub const PLAIN_ATOMS: Variants =
        Variants::of(&[Variants::SINGLE, Variants::SYMBOL, Variants::MARKER, Variants::CHAR, Variants::INT]);
}

/// An operation on two numbers.
#[derive(Clone, Copy)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    FloorQuotient,
    FloorRemainder,
    Quotient,
    Remainder,
    /// Whether they are in this order.
    Are(Ordering),
    AreNot(Ordering),
}

impl Arithmetic {
    /// The result, if it and its arguments are small integers or floats.
    #[inline(always)]
    pub fn apply(self, a: &Term, b: &Term) -> Option<Term> {
        match (a, b) {
            (Term::Int(a), Term::Int(b)) => self.on_integers(*a, *b),
            (Term::Float(a), Term::Float(b)) => self.on_floats(f64::from_bits(*a), f64::from_bits(*b)),
            _ => None,
        }
    }

    #[inline(always)]
    fn on_floats(self, a: f64, b: f64) -> Option<Term> {
        match self {
            Arithmetic::Add => Some(Term::float(a + b)),
            Arithmetic::Subtract => Some(Term::float(a - b)),
            Arithmetic::Multiply => Some(Term::float(a * b)),
            Arithmetic::Are(order) => Some(Term::boolean(a.partial_cmp(&b)? == order)),
            Arithmetic::AreNot(order) => Some(Term::boolean(a.partial_cmp(&b)? != order)),
            _ => None,
        }
    }

    #[inline(always)]
    fn on_integers(self, a: i64, b: i64) -> Option<Term> {
        match self {
            Arithmetic::Add => a.checked_add(b).map(Term::Int),
            Arithmetic::Subtract => a.checked_sub(b).map(Term::Int),
            Arithmetic::Multiply => a.checked_mul(b).map(Term::Int),
            Arithmetic::FloorQuotient => (b > 0).then(|| Term::Int(a.div_euclid(b))),
            Arithmetic::FloorRemainder => (b > 0).then(|| Term::Int(a.rem_euclid(b))),
            Arithmetic::Quotient => a.checked_div(b).map(Term::Int),
            Arithmetic::Remainder => a.checked_rem(b).map(Term::Int),
            Arithmetic::Are(order) => Some(Term::boolean(a.cmp(&b) == order)),
            Arithmetic::AreNot(order) => Some(Term::boolean(a.cmp(&b) != order)),
        }
    }

    /// What the primitive may give, whatever its arguments.
    pub fn gives(self) -> Variants {
        if matches!(self, Arithmetic::Are(_) | Arithmetic::AreNot(_)) { Variants::BOOLEAN } else { Variants::NUMBER }
    }
}

impl Primitive {
    /// Whether its result is a part of its arguments or a fact about them, and so is the same until they are changed.
    pub fn only_reads(&self) -> bool {
        matches!(
            self.name,
            "record?"
                | "record-of?"
                | "record-ref"
                | "property"
                | "inherited-property"
                | "vector?"
                | "sequence-length"
                | "hashtable?"
                | "hashtable-tag"
                | "hashtable-count"
        )
    }

    pub fn intrinsic(&self, arguments: usize) -> Intrinsic {
        match (self.name, arguments) {
            ("not", 1) => Intrinsic::Is(Variants::FALSE),
            ("string?", 1) => Intrinsic::Is(Variants::STR),
            ("boolean?", 1) => Intrinsic::Is(Variants::BOOLEAN),
            ("exact-integer?", 1) => Intrinsic::Is(Variants::INT | Variants::BIG),
            ("procedure?", 1) => Intrinsic::Is(Variants::FUNCTION),
            ("same?", 2) => Intrinsic::Same,
            ("null?", 1) => Intrinsic::Is(Variants::EMPTY),
            ("pair?", 1) => Intrinsic::Is(Variants::CONS),
            ("symbol?", 1) => Intrinsic::Is(Variants::SYMBOL),
            ("number?", 1) => Intrinsic::Is(Variants::NUMBER),
            ("primitive", 1) => Intrinsic::Constant,
            ("get", 1) => Intrinsic::Get,
            ("char?", 1) => Intrinsic::Is(Variants::CHAR),
            ("eq?" | "eqv?", 2) => Intrinsic::Identical,
            (name, 1) if matches!(name, "car" | "cdr") || ACCESSORS.iter().any(|one| one.name == name) => {
                Intrinsic::Parts(&name[1..name.len() - 1])
            }
            ("record?" | "record-of?" | "vector?", _) => Intrinsic::OfObjects(Variants::BOOLEAN),
            ("record-ref" | "property" | "hashtable-tag", _) => Intrinsic::OfObjects(Variants::ALL),
            ("cons", 2) => Intrinsic::Cons,
            ("list", 0..=4) => Intrinsic::List,
            ("zero?", 1) => Intrinsic::WithZero("="),
            ("positive?", 1) => Intrinsic::WithZero(">"),
            ("negative?", 1) => Intrinsic::WithZero("<"),
            ("+", 2) => Intrinsic::Arithmetic(Arithmetic::Add),
            ("-", 2) => Intrinsic::Arithmetic(Arithmetic::Subtract),
            ("*", 2) => Intrinsic::Arithmetic(Arithmetic::Multiply),
            ("floor-quotient", 2) => Intrinsic::Arithmetic(Arithmetic::FloorQuotient),
            ("floor-remainder" | "modulo", 2) => Intrinsic::Arithmetic(Arithmetic::FloorRemainder),
            ("quotient", 2) => Intrinsic::Arithmetic(Arithmetic::Quotient),
            ("remainder", 2) => Intrinsic::Arithmetic(Arithmetic::Remainder),
            ("=" | "plain=?", 2) => Intrinsic::Arithmetic(Arithmetic::Are(Ordering::Equal)),
            ("<", 2) => Intrinsic::Arithmetic(Arithmetic::Are(Ordering::Less)),
            (">", 2) => Intrinsic::Arithmetic(Arithmetic::Are(Ordering::Greater)),
            ("<=", 2) => Intrinsic::Arithmetic(Arithmetic::AreNot(Ordering::Greater)),
            (">=", 2) => Intrinsic::Arithmetic(Arithmetic::AreNot(Ordering::Less)),
            ("+" | "-" | "*" | "abs", _) => Intrinsic::Gives(Variants::NUMBER),
            ("fl+" | "fl-" | "fl*" | "sequence-length" | "hashtable-count", _) => Intrinsic::Gives(Variants::NUMBER),
            (name, _) if name.ends_with('?') => Intrinsic::Gives(Variants::BOOLEAN),
            _ if self.change.is_some() => Intrinsic::Gives(Variants::MARKER),
            _ => Intrinsic::Gives(Variants::ALL),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::Limits;
    use crate::term::{CellKind, Ident, StoreCell, Symbol};

    fn samples() -> Vec<Term> {
        let (name, integers) = (Symbol::new("a"), [i64::MIN, -1, 0, 2, i64::MAX].map(Term::Int));
        let atoms = [Term::False, Term::True, Term::Empty, Term::character('a'), Term::string("a")];
        let cell = Term::Cell(StoreCell::new(Ident::plain(name), CellKind::Named, Term::Int(3)));
        let list = Term::data_list([Term::Int(1), Term::Int(2)], Term::Empty);
        let others = [Term::data_symbol(name), list.clone(), Term::data_pair(list.clone(), list), cell];
        let floats = [0.5, 0.0, -0.0, f64::INFINITY, f64::NAN].map(Term::float);
        [&integers[..], &floats, &atoms, &others, &[Term::vector(vec![Term::Int(1)])]].concat()
    }

    fn agrees(intrinsic: Intrinsic, arguments: &[&Term], result: Option<&Term>) -> bool {
        let is = |expected: Term| result.is_some_and(|result| result.same(&expected));
        match (intrinsic, arguments) {
            (Intrinsic::Is(variants), [one]) => is(Term::boolean(variants.admit(one))),
            (Intrinsic::Same, _) => is(Term::boolean(arguments[0].same(arguments[1]))),
            (Intrinsic::Get, [Term::Cell(cell)]) => is(cell.get()),
            (Intrinsic::Get | Intrinsic::Is(_), _) => result.is_none(),
            (Intrinsic::OfObjects(variants), _) => {
                (Variants::OBJECT.admit(arguments[0]) || result.is_none() || is(Term::False))
                    && agrees(Intrinsic::Gives(variants), arguments, result)
            }
            (Intrinsic::Identical, _) => {
                !arguments.iter().any(|one| Intrinsic::PLAIN_ATOMS.admit(one))
                    || agrees(Intrinsic::Same, arguments, result)
            }
            (Intrinsic::Parts(letters), _) => {
                let part = |whole: Term, letter| {
                    whole.spine().next().map(|pair| pair.parts.borrow()[usize::from(letter == b'd')].clone())
                };
                letters.bytes().rev().try_fold(arguments[0].clone(), part).map_or(result.is_none(), is)
            }
            (Intrinsic::Cons, _) => {
                result.is_some_and(|pair| pair.contents().iter().zip(arguments).filter(|(a, b)| a.same(b)).count() == 2)
            }
            (Intrinsic::List, _) => result.is_some_and(|list| {
                crate::language::primitive::equal(
                    list,
                    &Term::data_list(arguments.iter().copied().cloned(), Term::Empty),
                )
            }),
            (Intrinsic::WithZero(name), _) => {
                let other = (Primitive::named(name).unwrap().apply)(&[arguments[0], &Term::Int(0)], &Limits::default());
                other.ok().map_or(result.is_none(), is)
            }
            (Intrinsic::Arithmetic(operation), [a, b]) if let Some(quick) = operation.apply(a, b) => is(quick),
            (Intrinsic::Arithmetic(operation), _) => result.is_none_or(|result| operation.gives().admit(result)),
            (Intrinsic::Constant, _) => result.is_none_or(|result| result.identity().is_none()),
            (Intrinsic::Gives(variants), _) => result.is_none_or(|result| variants.admit(result)),
        }
    }

    #[test]
    fn each_intrinsic_is_true_of_its_primitive() {
        let (samples, limits) = (samples(), Limits::default());
        let pairs = samples.iter().flat_map(|a| samples.iter().map(move |b| vec![a, b]));
        for arguments in samples.iter().map(|one| vec![one]).chain(pairs) {
            for primitive in Primitive::all().filter(|primitive| primitive.arity.contains(&arguments.len())) {
                let intrinsic = primitive.intrinsic(arguments.len());
                if !matches!(intrinsic, Intrinsic::Gives(Variants::ALL)) {
                    let result = (primitive.apply)(&arguments, &limits).ok();
                    assert!(agrees(intrinsic, &arguments, result.as_ref()), "{}", primitive.name);
                }
            }
        }
    }
}
