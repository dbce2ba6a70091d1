//! The primitives that Racket computes as Treacle does.

use super::racket::Racket;

/// Defined for any arguments.
const TOTAL: &str =
    "not and or equal? eq? eqv? same? boolean? number? real? rational? integer? exact-integer? string? char?";
/// Defined for any numbers, and giving one.
const ARITHMETIC: &str = "+ - * abs max min square floor ceiling truncate round";
/// Defined for any numbers.
const COMPARISONS: &str = "= < > <= >= zero? positive? negative?";
const PARTIAL: &str = "/ even? odd? quotient remainder modulo gcd lcm numerator denominator exact? inexact? \
    exact->inexact inexact->exact exact inexact truncate-quotient truncate-remainder floor-remainder \
    integer-sqrt string-length string-append substring string-ref string-take string-drop \
    string-upcase string-downcase string=? string<? string>? string<=? string>=? \
    char->integer integer->char char-upcase char-downcase char=? char<? char>? char<=? char>=?";

/// The primitives that Racket lacks, or defines otherwise. `arithmetic.rkt` has the helpers.
const SPELLED: [(&str, &str); 26] = [
    ("and", "(λ all (and (andmap values all) #t))"),
    ("or", "(λ all (and (ormap values all) #t))"),
    ("eq?", "equal?"),
    ("eqv?", "equal?"),
    ("same?", "equal?"),
    ("+", "(contagious +)"),
    ("-", "(contagious -)"),
    ("*", "(contagious *)"),
    ("/", "(λ all (if (memv 0 (cdr all)) undefined (apply (contagious /) all)))"),
    ("max", "(contagious (λ all (argmax values all)))"),
    ("min", "(contagious (λ all (argmin values all)))"),
    ("square", "(λ (n) (* n n))"),
    ("exact", "inexact->exact"),
    ("inexact", "exact->inexact"),
    ("numerator", "(exactly rational? numerator)"),
    ("quotient", "(exactly integer? quotient)"),
    ("remainder", "(exactly integer? remainder)"),
    ("modulo", "(exactly integer? modulo)"),
    ("truncate-quotient", "(exactly integer? quotient)"),
    ("truncate-remainder", "(exactly integer? remainder)"),
    ("floor-remainder", "(exactly integer? modulo)"),
    ("gcd", "(exactly integer? gcd)"),
    ("lcm", "(exactly integer? lcm)"),
    ("integer-sqrt", "(λ (n) (if (exact-nonnegative-integer? n) (integer-sqrt n) undefined))"),
    ("string-take", "(λ (s n) (substring s 0 n))"),
    ("string-drop", "(λ (s n) (substring s n))"),
];

#[derive(Clone, Copy, PartialEq)]
pub enum Domain {
    Total,
    Arithmetic,
    Comparison,
    Partial,
}

pub fn kind(name: &str) -> Option<Domain> {
    let kinds = [
        (TOTAL, Domain::Total),
        (ARITHMETIC, Domain::Arithmetic),
        (COMPARISONS, Domain::Comparison),
        (PARTIAL, Domain::Partial),
    ];
    kinds.into_iter().find(|(names, _)| names.split_whitespace().any(|one| one == name)).map(|(_, kind)| kind)
}

/// Whether it tells two equal lists apart, which a Redex term cannot.
pub fn compares_identity(name: &str) -> bool {
    matches!(name, "eq?" | "eqv?" | "same?")
}

pub fn procedure(name: &str) -> Racket {
    let spelled = SPELLED.iter().find(|(known, _)| *known == name);
    spelled.map_or(name.into(), |(_, procedure)| Racket::quasiquoted(procedure, Vec::new()))
}
