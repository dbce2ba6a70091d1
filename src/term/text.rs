//! A string's characters.

use std::cell::{Ref, RefCell};
use std::fmt::{self, Write};
use std::rc::Rc;

use super::Term;
use super::weight::Weight;

/// A shorter string is quicker to copy than to share.
const LEAST_SHARED: usize = 128;

pub struct Text {
    pub chars: Chars,
    /// A literal is part of the program's syntax, and so must not be changed.
    pub is_constant: bool,
    _weight: Weight,
}

pub enum Chars {
    Own(RefCell<Vec<char>>),
    /// So many from the start of a buffer that only grows. A loop that appends to a string then takes linear time.
    Prefix(Rc<RefCell<Vec<char>>>, usize),
}

impl Chars {
    #[inline]
    pub fn borrow(&self) -> Ref<'_, [char]> {
        match self {
            Chars::Own(chars) => Ref::map(chars.borrow(), Vec::as_slice),
            Chars::Prefix(buffer, length) => Ref::map(buffer.borrow(), |buffer| &buffer[..*length]),
        }
    }
}

impl PartialEq for Chars {
    #[inline]
    fn eq(&self, other: &Chars) -> bool {
        *self.borrow() == *other.borrow()
    }
}

impl Text {
    /// A constant string of its characters and then these.
    pub fn followed_by(&self, more: &[char]) -> Term {
        let shared = |buffer, length, _weight| {
            Term::Str(Rc::new(Text { chars: Chars::Prefix(buffer, length), is_constant: true, _weight }))
        };
        if let Chars::Prefix(buffer, length) = &self.chars
            && let Ok(mut chars) = buffer.try_borrow_mut()
            && chars.len() == *length
        {
            chars.extend_from_slice(more);
            return shared(buffer.clone(), chars.len(), Weight::of(&chars));
        }
        let chars = [&self.chars.borrow()[..], more].concat();
        if chars.len() < LEAST_SHARED {
            return Term::constant_string(chars);
        }
        let (length, weight) = (chars.len(), Weight::of(&chars));
        shared(Rc::new(chars.into()), length, weight)
    }
}

impl Term {
    /// A string that cannot be changed.
    pub fn string(text: impl AsRef<str>) -> Term {
        Term::constant_string(text.as_ref().chars().collect())
    }

    pub fn constant_string(chars: Vec<char>) -> Term {
        Term::Str(Rc::new(Text { _weight: Weight::of(&chars), chars: Chars::Own(chars.into()), is_constant: true }))
    }

    pub fn mutable_string(chars: Vec<char>) -> Term {
        Term::Str(Rc::new(Text { _weight: Weight::of(&chars), chars: Chars::Own(chars.into()), is_constant: false }))
    }
}

impl fmt::Display for Text {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.chars.borrow().iter().try_for_each(|&c| out.write_char(c))
    }
}
