//! Equivalence of data, from the finest to the coarsest.

use std::rc::Rc;

use hashbrown::HashMap;

use super::{Primitive, pure};
use crate::term::{Comparisons, Kind, Term};

pub static PRIMITIVES: &[Primitive] = &[
    pure("eq?", 2..=2, |all, _| Ok(Term::boolean(eqv(all[0], all[1])))),
    pure("eqv?", 2..=2, |all, _| Ok(Term::boolean(eqv(all[0], all[1])))),
    pure("equal?", 2..=2, |all, _| Ok(Term::boolean(equal(all[0], all[1])))),
];

/// Most data is small and has no cycle, so this many parts are compared before any is remembered.
const UNREMEMBERED: usize = 10_000;

#[inline(always)]
pub fn eqv(a: &Term, b: &Term) -> bool {
    if let (Term::Symbol(a), Term::Symbol(b)) = (a, b) {
        return a == b;
    }
    if matches!(a, Term::Cons(_) | Term::Object(_) | Term::Closure(_) | Term::Str(_) | Term::Bytes(_))
        && std::mem::discriminant(a) == std::mem::discriminant(b)
    {
        Comparisons::note(a, b);
    }
    is_eqv(a, b)
}

#[inline]
fn is_eqv(a: &Term, b: &Term) -> bool {
    match (a, b) {
        (Term::Int(a), Term::Int(b)) => a == b,
        (Term::Str(a), Term::Str(b)) => Rc::ptr_eq(a, b),
        (Term::Bytes(a), Term::Bytes(b)) => Rc::ptr_eq(a, b),
        (Term::Complex(a), Term::Complex(b)) => eqv(&a.re, &b.re) && eqv(&a.im, &b.im),
        (Term::Float(x), Term::Float(y)) => x == y || (a.to_float().is_nan() && b.to_float().is_nan()),
        // The library's own comparison recurses on the length of a continued fraction.
        (Term::Ratio(a), Term::Ratio(b)) => a.numer() == b.numer() && a.denom() == b.denom(),
        (Term::Object(a), Term::Object(b)) => match (&a.kind, &b.kind) {
            (Kind::Type(a), Kind::Type(b)) => Rc::ptr_eq(a, b),
            _ => Rc::ptr_eq(a, b),
        },
        _ => a.same(b),
    }
}

/// Whether two values unfold into the same tree, which may be infinite.
pub fn equal(a: &Term, b: &Term) -> bool {
    let (mut pending, mut assumed, mut compared) = (Vec::new(), Classes::default(), 0);
    let mut next = Some((a.clone(), b.clone()));
    while let Some((a, b)) = next.take().or_else(|| pending.pop()) {
        compared += 1;
        // Only functions and opaque records have nothing but their identity to be equal by.
        let is_opaque =
            matches!(&a, Term::Object(object) if matches!(&object.kind, Kind::Record(its) if its.is_opaque));
        let is_same = if is_opaque || matches!(a, Term::Closure(_)) { eqv(&a, &b) } else { is_eqv(&a, &b) };
        if is_same || (compared > UNREMEMBERED && assumed.were_joined(&a, &b)) {
            continue;
        }
        match (&a, &b) {
            (Term::Str(a), Term::Str(b)) if a.chars == b.chars => {}
            (Term::Bytes(a), Term::Bytes(b)) if a.bytes == b.bytes => {}
            (Term::Cons(a), Term::Cons(b)) => {
                pending.push((a.second(), b.second()));
                next = Some((a.first(), b.first()));
            }
            (Term::Object(a), Term::Object(b)) if are_alike(&a.kind, &b.kind) => {
                let (a, b) = (a.fields.borrow(), b.fields.borrow());
                if a.len() != b.len() {
                    return false;
                }
                compared += a.len();
                pending.extend(a.iter().cloned().zip(b.iter().cloned()).rev());
            }
            _ => return false,
        }
    }
    true
}

fn are_alike(a: &Kind, b: &Kind) -> bool {
    match (a, b) {
        (Kind::Vector, Kind::Vector) => true,
        (Kind::Record(a), Kind::Record(b)) => Rc::ptr_eq(a, b) && !a.is_opaque,
        _ => false,
    }
}

/// A union-find of the addresses that are taken to be equal. If any two are not, the comparison fails anyway.
#[derive(Default)]
struct Classes(HashMap<usize, usize>);

impl Classes {
    /// Joins the classes of two containers, and says whether they were one already.
    fn were_joined(&mut self, a: &Term, b: &Term) -> bool {
        let Some((a, b)) = a.address().zip(b.address()) else { return false };
        let (a, b) = (self.root(a), self.root(b));
        if a != b {
            self.0.insert(a, b);
        }
        a == b
    }

    fn root(&mut self, mut address: usize) -> usize {
        while let Some(&parent) = self.0.get(&address) {
            let Some(&grandparent) = self.0.get(&parent) else { return parent };
            self.0.insert(address, grandparent);
            address = grandparent;
        }
        address
    }
}
