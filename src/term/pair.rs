//! The list cells of syntax. Each caches facts about the list that it starts, so a shared tail is not walked twice.

use std::cell::Cell;
use std::mem::take;

use super::{ClassId, MarkSet, Origin, Span, Term, release};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Stamp {
    pub origin: Origin,
    /// Built from a template, not read from a source. A generated form may still count as the user's.
    pub generated: bool,
    /// For the tag engines: the form's node in the record of its desugaring, or 0. A rule's result has none.
    /// With `FROM_TEMPLATE` set, it is the form's place in a template instead: a pair has no room for both.
    pub tag: u32,
}

const FROM_TEMPLATE: u32 = 1 << 31;

impl Stamp {
    pub const WRITTEN: Stamp = Stamp { origin: Origin::USER, generated: false, tag: 0 };

    pub fn generated(origin: Origin) -> Stamp {
        Stamp { origin, generated: true, tag: 0 }
    }

    pub fn in_template_at(self, start: u32) -> Stamp {
        Stamp { tag: if start < FROM_TEMPLATE { start | FROM_TEMPLATE } else { 0 }, ..self }
    }

    /// Where the form starts in the template that wrote it, if that is a program's.
    pub fn template(self) -> Option<u32> {
        self.tag.checked_sub(FROM_TEMPLATE)
    }
}

pub struct Pair {
    pub head: Term,
    pub tail: Term,
    /// Where `head` was written; in a template's instance, where the use was.
    pub span: Span,
    /// The ellipsis pattern that this list last matched, or 0.
    pub matched: Cell<u16>,
    pub marks: MarkSet,
    tag: u32,
    origin: Origin,
    digest: u16,
    value_class: ClassId,
    flags: u8,
}

const GENERATED: u8 = 1;
const IMPROPER: u8 = 2;
const PROVISIONAL: u8 = 4;
const UNEVALUATED: u8 = 8;
const HOLDS_OBJECTS: u8 = 16;
const NO_CLASS: ClassId = ClassId::MAX;

impl Pair {
    pub fn new(head: Term, span: Span, tail: Term, stamp: Stamp) -> Pair {
        let mut flags = (head.flags() & !IMPROPER) | tail.flags();
        if matches!(head, Term::Name(_) | Term::Pair(_) | Term::Piece(_) | Term::Nil) {
            flags |= UNEVALUATED;
        }
        if !matches!(tail, Term::Nil | Term::Pair(_)) {
            flags |= IMPROPER | UNEVALUATED;
        }
        if stamp.generated {
            flags |= GENERATED;
        }
        let parts = head.digest().wrapping_mul(0x9e35).wrapping_add(tail.digest().wrapping_mul(0x6c8d));
        let digest = parts ^ 0x5bd1 ^ span.start as u16;
        let marks = head.marks().union(tail.marks());
        let (origin, matched) = (stamp.origin, Cell::new(0));
        Pair { head, tail, span, matched, marks, tag: stamp.tag, origin, digest, value_class: NO_CLASS, flags }
    }

    /// Records that this list is a value of `class`, which then never needs checking.
    pub fn into_value(mut self, class: Option<ClassId>) -> Pair {
        self.value_class = class.unwrap_or(NO_CLASS);
        self
    }

    #[inline]
    pub fn value_class(&self) -> Option<ClassId> {
        (self.value_class != NO_CLASS).then_some(self.value_class)
    }

    pub fn stamp(&self) -> Stamp {
        Stamp { origin: self.origin, generated: self.flags & GENERATED != 0, tag: self.tag }
    }

    pub fn is_proper(&self) -> bool {
        self.flags & IMPROPER == 0
    }

    /// Whether every element is a literal, a slot or an operand.
    pub fn is_evaluated(&self) -> bool {
        self.flags & UNEVALUATED == 0
    }

    /// Whether a closure, fresh variable, store cell or context occurs at any depth.
    pub fn holds_objects(&self) -> bool {
        self.flags & HOLDS_OBJECTS != 0
    }

    pub(super) fn looks_like(&self, other: &Pair) -> bool {
        self.digest == other.digest && self.span == other.span && self.stamp() == other.stamp()
    }
}

impl Term {
    pub fn marks(&self) -> MarkSet {
        match self {
            Term::Name(id) | Term::Slot(id) | Term::BinderSlot(id) if !id.is_provisional() => MarkSet::of(id.mark()),
            Term::Pair(pair) => pair.marks,
            _ => MarkSet::default(),
        }
    }

    /// Whether an operand, a piece or a provisional mark occurs at any depth. Code has none.
    pub fn is_provisional(&self) -> bool {
        self.flags() & PROVISIONAL != 0
    }

    /// A short hash of the syntax, and of where it was written.
    pub fn digest(&self) -> u16 {
        match self {
            Term::Pair(pair) => pair.digest,
            Term::Name(id) | Term::Slot(id) | Term::BinderSlot(id) => id.digest(),
            Term::Int(value) => !*value as u16,
            Term::False => 0x8000,
            Term::True => 0x8001,
            _ => 0,
        }
    }

    fn flags(&self) -> u8 {
        match self {
            Term::Pair(pair) => pair.flags & !GENERATED,
            Term::Name(id) if id.is_provisional() => PROVISIONAL,
            Term::Operand(_) | Term::Piece(_) => PROVISIONAL,
            Term::Closure(_) | Term::Fresh(_) | Term::Cell(_) | Term::Context(_) => HOLDS_OBJECTS,
            Term::Cons(_) | Term::Object(_) => HOLDS_OBJECTS,
            _ => 0,
        }
    }
}

impl Drop for Pair {
    fn drop(&mut self) {
        release((take(&mut self.head), take(&mut self.tail)));
    }
}
