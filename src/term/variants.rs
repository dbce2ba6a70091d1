//! Sets of `Term`'s variants, as bit masks, so that a guard on several is one test.

use std::ops::{BitAnd, BitOr, Not};

use super::Term;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Variants(u32);

macro_rules! variants {
    ($($name:ident $bit:literal $pattern:pat,)*) => {
        #[allow(dead_code, reason = "each variant has a name, whether or not anything asks for it")]
        impl Variants {
            $(pub const $name: Variants = Variants(1 << $bit);)*
        }

        impl Term {
            #[inline(always)]
            pub fn variant(&self) -> Variants {
                Variants(1 << match self { $($pattern => $bit,)* })
            }
        }
    };
}

// In the order of declaration, so that the match compiles to a read of the tag.
variants! {
    NIL 0 Term::Nil,
    FALSE 1 Term::False,
    TRUE 2 Term::True,
    INT 3 Term::Int(_),
    BIG 4 Term::Big(_),
    RATIO 5 Term::Ratio(_),
    FLOAT 6 Term::Float(_),
    CHAR 7 Term::Char(_),
    STR 8 Term::Str(_),
    MARKER 9 Term::Marker(_),
    NAME 10 Term::Name(_),
    PAIR 11 Term::Pair(_),
    SLOT 12 Term::Slot(_),
    BINDER_SLOT 13 Term::BinderSlot(_),
    OPERAND 14 Term::Operand(_),
    PIECE 15 Term::Piece(_),
    CLOSURE 16 Term::Closure(_),
    FRESH 17 Term::Fresh(_),
    CELL 18 Term::Cell(_),
    CONTEXT 19 Term::Context(_),
    EMPTY 20 Term::Empty,
    SYMBOL 21 Term::Symbol(_),
    PRIMITIVE 22 Term::Primitive(_),
    CONS 23 Term::Cons(_),
    OBJECT 24 Term::Object(_),
    BYTES 25 Term::Bytes(_),
    COMPLEX 26 Term::Complex(_),
}

impl Variants {
    pub const NONE: Variants = Variants(0);
    pub const ALL: Variants = Variants(u32::MAX);
    pub const BOOLEAN: Variants = Variants::of(&[Variants::FALSE, Variants::TRUE]);
    pub const NUMBER: Variants =
        Variants::of(&[Variants::INT, Variants::BIG, Variants::RATIO, Variants::FLOAT, Variants::COMPLEX]);
    pub const FUNCTION: Variants = Variants::of(&[Variants::CLOSURE, Variants::PRIMITIVE]);
    pub const DATUM: Variants = Variants::of(&[
        Variants::EMPTY,
        Variants::SYMBOL,
        Variants::MARKER,
        Variants::PRIMITIVE,
        Variants::CONS,
        Variants::OBJECT,
        Variants::BYTES,
    ]);
    /// The commonest of those that hold no reference.
    pub const IMMEDIATE: Variants = Variants::of(&[
        Variants::SINGLE,
        Variants::INT,
        Variants::FLOAT,
        Variants::CHAR,
        Variants::MARKER,
        Variants::SYMBOL,
        Variants::PRIMITIVE,
    ]);
    /// Those that have only one term.
    pub const SINGLE: Variants = Variants::of(&[Variants::NIL, Variants::BOOLEAN, Variants::EMPTY]);

    pub const fn of(parts: &[Variants]) -> Variants {
        match parts {
            [] => Variants::NONE,
            [first, rest @ ..] => Variants(first.0 | Variants::of(rest).0),
        }
    }

    #[inline(always)]
    pub fn admit(self, term: &Term) -> bool {
        self & term.variant() != Variants::NONE
    }

    pub fn are_among(self, others: Variants) -> bool {
        self & others == self
    }

    pub fn only_if(self, condition: bool) -> Variants {
        if condition { self } else { Variants::NONE }
    }
}

impl BitAnd for Variants {
    type Output = Variants;

    #[inline(always)]
    fn bitand(self, other: Variants) -> Variants {
        Variants(self.0 & other.0)
    }
}

impl BitOr for Variants {
    type Output = Variants;

    fn bitor(self, other: Variants) -> Variants {
        Variants(self.0 | other.0)
    }
}

impl Not for Variants {
    type Output = Variants;

    fn not(self) -> Variants {
        Variants(!self.0)
    }
}
