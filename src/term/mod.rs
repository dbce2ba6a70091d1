//! Terms: the one data type behind programs, expansions and run-time values.
//!
//! Syntax is immutable and never substituted into. It is paired with an environment instead, so a
//! term's meaning is always "this syntax, with these identifiers bound".

mod closure;
mod compared;
mod context;
mod data;
mod env;
mod heap;
mod intern;
mod module;
mod mutable;
mod name;
pub mod number;
mod origin;
mod pair;
mod position;
mod release;
mod scope;
mod span;
mod store;
mod text;
mod top;
mod variants;
mod walk;
mod weight;
mod write;
mod written;

use std::rc::Rc;

use num_bigint::BigInt;
use num_complex::Complex;
use num_rational::BigRational;

pub use closure::{Closure, Code};
pub use compared::Comparisons;
pub use context::{Context, Layer};
pub use data::{Bytes, Cons, Kind, Object, RecordType};
pub use env::{Env, EnvFrame, Terms};
pub use heap::Heap;
pub use intern::{Interner, WeakSet, hash_of};
pub use module::{Meaning, Modules};
pub use name::{Fresh, Ident, Mark, MarkSet, Symbol};
pub use origin::Origin;
pub use pair::{Pair, Stamp};
pub use position::{Indices, Position};
pub use release::release;
pub use scope::{Address, Scope};
pub use span::{Blame, BlameChange, Span};
pub use store::{CellKind, StoreCell};
pub use text::{Chars, Text};
pub use top::{ModuleId, Top};
pub use variants::Variants;
pub use weight::bytes_in_use;
pub use write::{APOSTROPHE, CHARACTER_NAMES, Opening, is_tag, text_within, write_quoted};

/// A nonterminal's index in its language.
pub type ClassId = u8;

/// A sugar's index: among its language's own, or, above them all, among those that a program defines.
pub type SugarId = usize;

/// Every payload is one word, so that a term travels in two registers.
#[derive(Clone, Default)]
pub enum Term {
    #[default]
    Nil,
    False,
    True,
    Int(i64),
    /// Only for integers that do not fit `Int`.
    Big(Rc<BigInt>),
    /// Only for numbers that are not integers.
    Ratio(Rc<BigRational>),
    /// The bits of an `f64`.
    Float(u64),
    Char(u64),
    Str(Rc<Text>),
    /// A constant that is only itself, such as `#!eof`.
    Marker(Ident),
    Name(Ident),
    Pair(Rc<Pair>),

    /// In syntax: a term that lives in the environment, such as a sugar's evaluated argument.
    /// No binder can reach into it and no sugar pattern can see it.
    Slot(Ident),
    /// A slot in a binder position, which holds a fresh variable.
    BinderSlot(Ident),
    /// In syntax: an operand that the machine has evaluated and still holds on its stack.
    Operand(usize),
    /// In a template's instance: a matched term, held by the matcher that made the instance.
    Piece(usize),

    Closure(Rc<Closure>),
    Fresh(Rc<Fresh>),
    Cell(Rc<StoreCell>),
    Context(Context),

    /// The empty list, as data.
    Empty,
    /// A name as data, which nothing binds.
    Symbol(Ident),
    /// A primitive as a value, by its name.
    Primitive(Ident),
    Cons(Rc<Cons>),
    Object(Rc<Object>),
    Bytes(Rc<Bytes>),
    /// Both parts are exact, or both are floats. The imaginary part is never the exact zero.
    Complex(Rc<Complex<Term>>),
}

impl Term {
    pub fn name(text: &str) -> Term {
        Term::symbol(Symbol::new(text))
    }

    pub fn symbol(symbol: Symbol) -> Term {
        Term::Name(Ident::plain(symbol))
    }

    #[inline(always)]
    pub fn boolean(truth: bool) -> Term {
        if truth { Term::True } else { Term::False }
    }

    pub fn integer(value: BigInt) -> Term {
        i64::try_from(&value).map_or_else(|_| Term::Big(Rc::new(value)), Term::Int)
    }

    /// `items` followed by `tail`, each item with its place in the source.
    pub fn form<I>(items: I, tail: Term, stamp: Stamp) -> Term
    where
        I: IntoIterator<Item = (Term, Span), IntoIter: DoubleEndedIterator>,
    {
        items.into_iter().rev().fold(tail, |tail, (head, span)| Term::cons(head, span, tail, stamp))
    }

    pub fn list(items: impl IntoIterator<Item = Term, IntoIter: DoubleEndedIterator>) -> Term {
        Term::form(items.into_iter().map(|item| (item, Span::NONE)), Term::Nil, Stamp::WRITTEN)
    }

    pub fn cons(head: Term, span: Span, tail: Term, stamp: Stamp) -> Term {
        Term::Pair(Rc::new(Pair::new(head, span, tail, stamp)))
    }

    /// `clone`, with no call for the commonest terms.
    #[inline(always)]
    pub fn duplicate(&self) -> Term {
        match self {
            Term::Int(value) => Term::Int(*value),
            Term::Closure(closure) => Term::Closure(closure.clone()),
            Term::Cell(cell) => Term::Cell(cell.clone()),
            Term::Cons(cons) => Term::Cons(cons.clone()),
            Term::Object(object) => Term::Object(object.clone()),
            Term::Float(bits) => Term::Float(*bits),
            Term::Primitive(name) => Term::Primitive(*name),
            Term::Symbol(name) => Term::Symbol(*name),
            Term::Empty => Term::Empty,
            Term::True => Term::True,
            Term::False => Term::False,
            _ => self.clone(),
        }
    }

    /// `drop`, with no call for the commonest terms.
    #[inline(always)]
    pub fn discard(self) {
        if self.owns_nothing() { std::mem::forget(self) } else { self.release() }
    }

    /// `drop`, for a term that is known to own something.
    #[inline(always)]
    pub fn release(self) {
        match self {
            Term::Cons(pair) => drop(pair),
            Term::Closure(closure) => drop(closure),
            other => drop(other),
        }
    }

    #[inline(always)]
    pub fn owns_nothing(&self) -> bool {
        Variants::IMMEDIATE.admit(self)
    }

    /// A new variable, for one that is spelled and marked as this is.
    pub fn fresh(like: Ident) -> Term {
        Term::Fresh(Fresh::new(like.symbol(), like.mark() != 0))
    }

    /// False only if no cycle can pass through it.
    #[inline(always)]
    pub fn may_hold_cells(&self) -> bool {
        Variants::of(&[
            Variants::PAIR,
            Variants::CLOSURE,
            Variants::CELL,
            Variants::CONTEXT,
            Variants::CONS,
            Variants::OBJECT,
        ])
        .admit(self)
    }

    pub fn as_pair(&self) -> Option<&Rc<Pair>> {
        match self {
            Term::Pair(pair) => Some(pair),
            _ => None,
        }
    }

    #[inline]
    pub fn as_symbol(&self) -> Option<Symbol> {
        match self {
            Term::Name(ident) => Some(ident.symbol()),
            _ => None,
        }
    }

    pub fn cells(&self) -> impl Iterator<Item = &Rc<Pair>> {
        std::iter::successors(self.as_pair(), |pair| pair.tail.as_pair())
    }

    /// What ends this list: `Nil`, or the term after its dot.
    pub fn end(&self) -> &Term {
        self.cells().last().map_or(self, |pair| &pair.tail)
    }

    pub fn is_literal(&self) -> bool {
        self.is_number()
            || matches!(
                self,
                Term::False | Term::True | Term::Str(_) | Term::Char(_) | Term::Marker(_) | Term::Bytes(_)
            )
    }

    pub fn is_number(&self) -> bool {
        self.is_real() || matches!(self, Term::Complex(_))
    }

    pub fn is_real(&self) -> bool {
        matches!(self, Term::Int(_) | Term::Big(_) | Term::Ratio(_) | Term::Float(_))
    }

    pub fn is_list(&self) -> bool {
        self.as_pair().map_or(matches!(self, Term::Nil), |pair| pair.is_proper())
    }

    pub fn is_generated(&self) -> bool {
        self.as_pair().is_some_and(|pair| pair.stamp().generated)
    }

    pub fn tag(&self) -> u32 {
        self.as_pair().map(|pair| pair.stamp()).filter(|stamp| stamp.template().is_none()).map_or(0, |stamp| stamp.tag)
    }

    pub fn origin(&self) -> Origin {
        self.as_pair().map_or(Origin::USER, |pair| pair.stamp().origin)
    }

    /// Equality of atoms, and identity of everything else.
    pub fn same(&self, other: &Term) -> bool {
        match (self, other) {
            (Term::Nil, Term::Nil) | (Term::False, Term::False) | (Term::True, Term::True) => true,
            (Term::Int(a), Term::Int(b)) => a == b,
            (Term::Big(a), Term::Big(b)) => a == b,
            (Term::Ratio(a), Term::Ratio(b)) => a == b,
            (Term::Float(a), Term::Float(b)) | (Term::Char(a), Term::Char(b)) => a == b,
            (Term::Str(a), Term::Str(b)) => a.chars == b.chars,
            (Term::Bytes(a), Term::Bytes(b)) => a.bytes == b.bytes,
            (Term::Complex(a), Term::Complex(b)) => a.re.same(&b.re) && a.im.same(&b.im),
            (Term::Name(a), Term::Name(b)) | (Term::Symbol(a), Term::Symbol(b)) => a == b,
            (Term::Marker(a), Term::Marker(b)) | (Term::Primitive(a), Term::Primitive(b)) => a == b,
            (Term::Empty, Term::Empty) => true,
            (Term::Cons(a), Term::Cons(b)) => Rc::ptr_eq(a, b),
            (Term::Object(a), Term::Object(b)) => Rc::ptr_eq(a, b),
            (Term::Slot(a), Term::Slot(b)) | (Term::BinderSlot(a), Term::BinderSlot(b)) => a == b,
            (Term::Operand(a), Term::Operand(b)) | (Term::Piece(a), Term::Piece(b)) => a == b,
            (Term::Pair(a), Term::Pair(b)) => Rc::ptr_eq(a, b),
            (Term::Closure(a), Term::Closure(b)) => Rc::ptr_eq(a, b),
            (Term::Fresh(a), Term::Fresh(b)) => Rc::ptr_eq(a, b),
            (Term::Cell(a), Term::Cell(b)) => Rc::ptr_eq(a, b),
            (Term::Context(a), Term::Context(b)) => a.same(b),
            _ => false,
        }
    }

    /// Whether two terms are the same syntax, from the same place.
    pub fn same_syntax(&self, other: &Term) -> bool {
        let mut pending = smallvec::SmallVec::<[_; 8]>::from_elem((self, other), 1);
        // A template that copies its argument makes a graph whose tree is exponential, so large terms remember pairs.
        let (mut visits, mut compared) = (0_usize, hashbrown::HashSet::new());
        while let Some(terms) = pending.pop() {
            match terms {
                (a, b) if a.same(b) => {}
                (Term::Pair(a), Term::Pair(b)) if a.looks_like(b) => {
                    visits += 1;
                    if visits < 256 || compared.insert((Rc::as_ptr(a), Rc::as_ptr(b))) {
                        pending.extend([(&a.tail, &b.tail), (&a.head, &b.head)]);
                    }
                }
                _ => return false,
            }
        }
        true
    }
}

/// Runs `work` with room on the stack. Every recursion on the depth of a user's term goes through here.
#[inline]
pub fn deeper<T>(work: impl FnOnce() -> T) -> T {
    // A browser keeps the calls on a stack of its own, which cannot grow.
    #[cfg(target_family = "wasm")]
    return work();
    #[cfg(not(target_family = "wasm"))]
    stacker::maybe_grow(256 << 10, 8 << 20, work)
}
