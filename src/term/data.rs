//! Data that a program makes and may change: bytevectors, mutable pairs, vectors and records.

use std::cell::{Cell, RefCell};
use std::mem::take;
use std::rc::Rc;

use super::weight::{Weight, gain, lose};
use super::{Ident, Symbol, Term, release};

pub struct Bytes {
    pub bytes: RefCell<Vec<u8>>,
    /// A literal is part of the program's syntax, and so must not be changed.
    pub is_constant: bool,
    _weight: Weight,
}

/// A mutable pair. A [`super::Pair`] is syntax, and never changes.
pub struct Cons {
    pub parts: RefCell<[Term; 2]>,
    /// Whether the cycle collector is watching it.
    pub watched: Cell<bool>,
    /// Its hash code as a key that is compared by identity, or 0 until it first is one.
    pub identity_code: Cell<u32>,
}

pub struct Object {
    pub kind: Kind,
    pub fields: RefCell<Vec<Term>>,
    /// Whether the cycle collector is watching it.
    pub watched: Cell<bool>,
    /// Its hash code as a key that is compared by identity, or 0 until it first is one.
    pub identity_code: Cell<u32>,
    _weight: Weight,
}

#[derive(Clone)]
pub enum Kind {
    Vector,
    /// A hashtable, with the tag that it was made with. Only the primitives on hashtables know what its fields mean.
    Table(Symbol),
    Record(Rc<RecordType>),
    /// The type itself, as a value. It has no fields.
    Type(Rc<RecordType>),
}

impl Kind {
    /// Whether it is a record of a type with no labels, which has any length.
    #[inline]
    pub fn is_tuple(&self) -> bool {
        matches!(self, Kind::Record(its) if its.labels.is_empty() && !its.is_opaque)
    }
}

pub struct RecordType {
    pub name: Symbol,
    pub labels: Vec<Symbol>,
    /// A function that takes all the fields in order, by which a step can spell a record.
    pub maker: Option<Symbol>,
    /// The type that this one extends. Its labels come first among `labels`.
    pub parent: Option<Rc<RecordType>>,
    /// Whether two of its records are equal only if they are one record.
    pub is_opaque: bool,
    /// The form that defined it, as data, by which a step can define it again.
    pub definition: Option<Term>,
}

/// What a keyword's name starts with, among the names of markers.
const KEYWORD: &str = "#:";
/// The same, for a marker that stands for some text. The reader makes no marker with a space in its name.
const VERBATIM: &str = " ";

impl Term {
    pub fn constant_bytes(bytes: Vec<u8>) -> Term {
        Term::Bytes(Rc::new(Bytes { _weight: Weight::of(&bytes), bytes: RefCell::new(bytes), is_constant: true }))
    }

    pub fn mutable_bytes(bytes: Vec<u8>) -> Term {
        Term::Bytes(Rc::new(Bytes { _weight: Weight::of(&bytes), bytes: RefCell::new(bytes), is_constant: false }))
    }

    pub fn as_byte(&self) -> Option<u8> {
        if let Term::Int(value) = self { u8::try_from(*value).ok() } else { None }
    }

    #[inline]
    pub fn float(value: f64) -> Term {
        Term::Float(value.to_bits())
    }

    #[inline]
    pub fn character(value: char) -> Term {
        Term::Char(value.into())
    }

    #[inline]
    pub fn as_character(&self) -> Option<char> {
        if let Term::Char(code) = self { char::from_u32(*code as u32) } else { None }
    }

    pub fn marker(name: &str) -> Term {
        Term::Marker(Ident::plain(Symbol::new(name)))
    }

    /// The marker that is written `#:name`.
    pub fn keyword(name: &str) -> Term {
        Term::marker(&[KEYWORD, name].concat())
    }

    pub fn as_keyword(&self) -> Option<&'static str> {
        if let Term::Marker(name) = self { name.symbol().text().strip_prefix(KEYWORD) } else { None }
    }

    /// A marker that is written as exactly this text.
    pub fn verbatim(text: &str) -> Term {
        Term::marker(&[VERBATIM, text].concat())
    }

    /// What stands for a part of a term, or for the rest of a list, that there is no room to print.
    pub fn omitted() -> Term {
        Term::verbatim("⋯")
    }

    pub fn as_verbatim(&self) -> Option<&'static str> {
        if let Term::Marker(name) = self { name.symbol().text().strip_prefix(VERBATIM) } else { None }
    }

    /// The result of an operation that is done for its effect.
    pub fn unspecified() -> Term {
        thread_local!(static NAME: Symbol = Symbol::new("unspecified"));
        Term::Marker(Ident::plain(NAME.with(|name| *name)))
    }

    pub fn data_symbol(symbol: Symbol) -> Term {
        Term::Symbol(Ident::plain(symbol))
    }

    pub fn vector(items: Vec<Term>) -> Term {
        Term::object(Kind::Vector, items)
    }

    /// The mutable pairs of this list. It ends even on a cycle, having given each pair at least once.
    pub fn spine(&self) -> Spine {
        let mut spine = Spine { next: None, end: Term::Empty, landmark: std::ptr::null(), count: 0 };
        spine.go_to(self);
        spine
    }

    /// Where a mutable pair or an object lives, which identifies it for as long as it does.
    pub fn address(&self) -> Option<usize> {
        match self {
            Term::Cons(pair) => Some(Rc::as_ptr(pair).addr()),
            Term::Object(object) => Some(Rc::as_ptr(object).addr()),
            _ => None,
        }
    }

    #[inline]
    pub fn data_pair(first: Term, second: Term) -> Term {
        gain(size_of::<Cons>());
        Term::Cons(Rc::new(Cons {
            parts: RefCell::new([first, second]),
            watched: Cell::new(false),
            identity_code: Cell::new(0),
        }))
    }

    /// Mutable pairs that hold `items`, and end in `tail`.
    pub fn data_list(items: impl IntoIterator<Item = Term, IntoIter: DoubleEndedIterator>, tail: Term) -> Term {
        items.into_iter().rev().fold(tail, |tail, item| Term::data_pair(item, tail))
    }

    pub fn object(kind: Kind, fields: Vec<Term>) -> Term {
        Term::Object(Rc::new(Object {
            kind,
            _weight: Weight::of(&fields),
            fields: RefCell::new(fields),
            watched: Cell::new(false),
            identity_code: Cell::new(0),
        }))
    }

    /// Whether it is of a kind that only primitives make and take apart.
    pub fn is_datum(&self) -> bool {
        matches!(
            self,
            Term::Empty
                | Term::Symbol(_)
                | Term::Marker(_)
                | Term::Primitive(_)
                | Term::Cons(_)
                | Term::Object(_)
                | Term::Bytes(_)
        )
    }
}

impl Cons {
    #[inline]
    pub fn first(&self) -> Term {
        self.parts.borrow()[0].duplicate()
    }

    #[inline]
    pub fn second(&self) -> Term {
        self.parts.borrow()[1].duplicate()
    }
}

/// A walk along a list. It finds a cycle by Brent's method: a landmark that moves at each power of two.
pub struct Spine {
    next: Option<Rc<Cons>>,
    /// What follows the last pair that was given, if there is no next.
    end: Term,
    landmark: *const Cons,
    count: usize,
}

impl Spine {
    /// What has not been walked. Once the walk ends, that is the list's end, or a pair if it has none.
    pub fn rest(&self) -> Term {
        self.next.clone().map_or_else(|| self.end.duplicate(), Term::Cons)
    }

    #[inline(always)]
    fn go_to(&mut self, rest: &Term) {
        match rest {
            Term::Cons(pair) if Rc::as_ptr(pair) != self.landmark => self.next = Some(pair.clone()),
            Term::Empty => {}
            end => self.end = end.clone(),
        }
    }

    /// The length of the cycle that ended the walk, if one did.
    pub fn period(&self) -> Option<usize> {
        let is_back = matches!(self.end, Term::Cons(_));
        is_back.then(|| self.count + 1 - (1 << self.count.ilog2()))
    }
}

impl Iterator for Spine {
    type Item = Rc<Cons>;

    #[inline(always)]
    fn next(&mut self) -> Option<Rc<Cons>> {
        let pair = self.next.take()?;
        self.count += 1;
        if self.count.is_power_of_two() {
            self.landmark = Rc::as_ptr(&pair);
        }
        self.go_to(&pair.parts.borrow()[1]);
        Some(pair)
    }
}

impl Drop for Cons {
    #[inline]
    fn drop(&mut self) {
        lose(size_of::<Cons>());
        let parts = self.parts.get_mut();
        if !parts.iter().all(Term::owns_nothing) {
            drop_list(take(parts));
        }
    }
}

/// Drops a pair's parts, and in a loop the pairs after it that die with it.
fn drop_list([mut first, mut rest]: [Term; 2]) {
    loop {
        match first {
            Term::Cons(pair) if Rc::strong_count(&pair) > 1 => drop(pair),
            part if part.owns_nothing() => part.discard(),
            part => release(part),
        }
        match rest {
            Term::Cons(pair) if Rc::strong_count(&pair) > 1 => return,
            Term::Cons(pair) => [first, rest] = pair.parts.take(),
            part if part.owns_nothing() => return part.discard(),
            part => return release(part),
        }
    }
}

impl Drop for Object {
    fn drop(&mut self) {
        release(take(self.fields.get_mut()));
    }
}
