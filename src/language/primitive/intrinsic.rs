//! What the commonest primitives come to, for a machine that would rather not call them.

use std::cmp::Ordering;

use super::Primitive;
use crate::term::{Term, Variants};

#[derive(Clone, Copy)]
pub enum Intrinsic {
    /// Whether its argument is of these variants.
    Is(Variants),
    /// Whether its arguments are equal atoms, or one object.
    Same,
    /// What a cell holds.
    Get,
    /// This part of a mutable pair.
    Part(usize),
    OnIntegers(OnIntegers),
    /// It gives the same atom whenever its arguments are the same.
    Constant,
    /// Nothing is known, but for the variants of its result.
    Gives(Variants),
}

/// An operation on two small integers.
#[derive(Clone, Copy)]
pub enum OnIntegers {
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

impl OnIntegers {
    /// The result, if it is small too.
    #[inline(always)]
    pub fn apply(self, a: i64, b: i64) -> Option<Term> {
        match self {
            OnIntegers::Add => a.checked_add(b).map(Term::Int),
            OnIntegers::Subtract => a.checked_sub(b).map(Term::Int),
            OnIntegers::Multiply => a.checked_mul(b).map(Term::Int),
            OnIntegers::FloorQuotient => (b > 0).then(|| Term::Int(a.div_euclid(b))),
            OnIntegers::FloorRemainder => (b > 0).then(|| Term::Int(a.rem_euclid(b))),
            OnIntegers::Quotient => a.checked_div(b).map(Term::Int),
            OnIntegers::Remainder => a.checked_rem(b).map(Term::Int),
            OnIntegers::Are(order) => Some(Term::boolean(a.cmp(&b) == order)),
            OnIntegers::AreNot(order) => Some(Term::boolean(a.cmp(&b) != order)),
        }
    }

    /// What the primitive may give, whatever its arguments.
    pub fn gives(self) -> Variants {
        if matches!(self, OnIntegers::Are(_) | OnIntegers::AreNot(_)) { Variants::BOOLEAN } else { Variants::NUMBER }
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
            ("car", 1) => Intrinsic::Part(0),
            ("cdr", 1) => Intrinsic::Part(1),
            ("+", 2) => Intrinsic::OnIntegers(OnIntegers::Add),
            ("-", 2) => Intrinsic::OnIntegers(OnIntegers::Subtract),
            ("*", 2) => Intrinsic::OnIntegers(OnIntegers::Multiply),
            ("floor-quotient", 2) => Intrinsic::OnIntegers(OnIntegers::FloorQuotient),
            ("floor-remainder" | "modulo", 2) => Intrinsic::OnIntegers(OnIntegers::FloorRemainder),
            ("quotient", 2) => Intrinsic::OnIntegers(OnIntegers::Quotient),
            ("remainder", 2) => Intrinsic::OnIntegers(OnIntegers::Remainder),
            ("=" | "plain=?", 2) => Intrinsic::OnIntegers(OnIntegers::Are(Ordering::Equal)),
            ("<", 2) => Intrinsic::OnIntegers(OnIntegers::Are(Ordering::Less)),
            (">", 2) => Intrinsic::OnIntegers(OnIntegers::Are(Ordering::Greater)),
            ("<=", 2) => Intrinsic::OnIntegers(OnIntegers::AreNot(Ordering::Greater)),
            (">=", 2) => Intrinsic::OnIntegers(OnIntegers::AreNot(Ordering::Less)),
            ("+" | "-" | "*" | "abs", _) => Intrinsic::Gives(Variants::NUMBER),
            ("fl+" | "fl-" | "fl*" | "sequence-length" | "hashtable-count", _) => Intrinsic::Gives(Variants::NUMBER),
            ("cons", _) => Intrinsic::Gives(Variants::CONS),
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
        let atoms = [Term::False, Term::True, Term::Empty, Term::float(0.5), Term::character('a'), Term::string("a")];
        let cell = Term::Cell(StoreCell::new(Ident::plain(name), CellKind::Named, Term::Int(3)));
        let others = [Term::data_symbol(name), Term::data_pair(Term::Int(1), Term::Empty), cell];
        [&integers[..], &atoms, &others, &[Term::vector(vec![Term::Int(1)])]].concat()
    }

    fn agrees(intrinsic: Intrinsic, arguments: &[&Term], result: Option<&Term>) -> bool {
        let is = |expected: Term| result.is_some_and(|result| result.same(&expected));
        match (intrinsic, arguments) {
            (Intrinsic::Is(variants), [one]) => is(Term::boolean(variants.admit(one))),
            (Intrinsic::Same, _) => is(Term::boolean(arguments[0].same(arguments[1]))),
            (Intrinsic::Get, [Term::Cell(cell)]) => is(cell.get()),
            (Intrinsic::Part(index), [Term::Cons(pair)]) => is(pair.parts.borrow()[index].clone()),
            (Intrinsic::Get | Intrinsic::Part(_) | Intrinsic::Is(_), _) => result.is_none(),
            (Intrinsic::OnIntegers(operation), [Term::Int(a), Term::Int(b)])
                if let Some(small) = operation.apply(*a, *b) =>
            {
                is(small)
            }
            (Intrinsic::OnIntegers(operation), _) => result.is_none_or(|result| operation.gives().admit(result)),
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
