//! The metalanguage's operations on data. Each may be called in braces, or handed to a program as a value.

mod argument;
mod bitwise;
mod bytes;
mod character;
mod complex;
mod conversion;
mod datum;
pub mod drawing;
mod equality;
mod explain;
mod float;
mod hash;
mod hashtable;
mod integer;
mod intrinsic;
mod list;
mod meta;
mod number;
mod plain;
mod property;
mod read;
mod real;
mod record;
mod reflection;
mod regex;
mod search;
mod sequence;
mod system;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod vector;
mod write;

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use hashbrown::HashMap;

use crate::syntax::{Diagnostic, Limits};
use crate::term::Term;

pub use equality::equal;
pub use explain::explain;
pub use intrinsic::{Arithmetic, Intrinsic};
pub use write::excerpt;

pub struct Primitive {
    pub name: &'static str,
    pub arity: RangeInclusive<usize>,
    /// Checks the arguments and gives the result. It changes nothing, since its rule may yet fail.
    pub apply: fn(&[&Term], &Limits) -> Computed,
    /// Changes the first argument. It runs once the rule is certain to fire, and only if `apply` succeeded.
    pub change: Option<fn(&[&Term])>,
}

#[derive(Clone, Copy)]
pub enum Refusal {
    /// The argument at this index is not what the words describe, as in `(0, "a pair")`.
    Expected(u32, &'static &'static str),
    /// It is undefined here for a reason of its own, as in `"division by zero"`.
    Because(&'static &'static str),
    TooManyDigits,
    TooLong,
}

impl Refusal {
    /// The error, if it is one that ends a run and does not merely make a rule fail.
    pub fn past_a_limit(self, limits: &Limits) -> Option<Diagnostic> {
        let too_many_digits = || format!("an integer has more than {} digits", limits.digits);
        match self {
            Refusal::Expected(..) | Refusal::Because(_) => None,
            Refusal::TooLong => Some(limits.too_large("a string, a list or a vector")),
            Refusal::TooManyDigits => Some(Diagnostic::limit(too_many_digits(), "--max-digits")),
        }
    }
}

pub type Computed = Result<Term, Refusal>;

const fn pure(name: &'static str, arity: RangeInclusive<usize>, apply: fn(&[&Term], &Limits) -> Computed) -> Primitive {
    Primitive { name, arity, apply, change: None }
}

/// A primitive of one argument that says whether it matches a pattern.
macro_rules! predicate {
    ($name:literal, $pattern:pat $(if $guard:expr)?) => {
        $crate::language::primitive::pure($name, 1..=1, |all, _| Ok(Term::boolean(matches!(all[0], $pattern $(if $guard)?))))
    };
}

/// A primitive that changes its first argument. `$prepare` checks the arguments and returns the change as a closure,
/// so that what is checked and what is done cannot drift apart.
macro_rules! mutator {
    ($name:literal, $arity:expr, $prepare:expr) => {
        Primitive {
            name: $name,
            arity: $arity,
            apply: |all, _| $prepare(all).map(|_| Term::unspecified()),
            change: Some(|all| {
                if let Ok(change) = $prepare(all) {
                    change();
                }
            }),
        }
    };
}

use {mutator, predicate};

const ANY: usize = usize::MAX;

impl Primitive {
    pub fn all() -> impl Iterator<Item = &'static Primitive> {
        let tables = [
            bitwise::PRIMITIVES,
            bytes::PRIMITIVES,
            character::PRIMITIVES,
            complex::PRIMITIVES,
            conversion::PRIMITIVES,
            datum::PRIMITIVES,
            equality::PRIMITIVES,
            drawing::PRIMITIVES,
            regex::PRIMITIVES,
            float::PRIMITIVES,
            hash::PRIMITIVES,
            hashtable::PRIMITIVES,
            integer::PRIMITIVES,
            list::PRIMITIVES,
            meta::PRIMITIVES,
            number::PRIMITIVES,
            plain::PRIMITIVES,
            property::PRIMITIVES,
            read::PRIMITIVES,
            real::PRIMITIVES,
            record::PRIMITIVES,
            reflection::PRIMITIVES,
            search::PRIMITIVES,
            sequence::PRIMITIVES,
            system::PRIMITIVES,
            table::PRIMITIVES,
            text::PRIMITIVES,
            vector::PRIMITIVES,
            write::PRIMITIVES,
            list::ACCESSORS,
        ];
        tables.into_iter().flatten()
    }

    pub fn named(name: &str) -> Option<&'static Primitive> {
        static BY_NAME: LazyLock<HashMap<&str, &Primitive>> =
            LazyLock::new(|| Primitive::all().map(|primitive| (primitive.name, primitive)).collect());
        BY_NAME.get(name).copied()
    }

    /// A limit that it meets is an error, and not a reason to try the next clause.
    #[inline(always)]
    pub fn is_undefined(&self, arguments: &[&Term], limits: &Limits) -> bool {
        matches!((self.apply)(arguments, limits), Err(Refusal::Expected(..) | Refusal::Because(_)))
    }

    /// Whether it is defined on all arguments of the right kinds.
    pub fn is_total(&self) -> bool {
        matches!(self.name, "+" | "-" | "*" | "<" | ">" | "<=" | ">=" | "=" | "not" | "and" | "or" | "same?" | "get")
    }
}
