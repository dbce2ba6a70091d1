//! A term in the outer layers of its context, which are shared with the steps before and after it.

mod redex;

use std::fmt;
use std::rc::Rc;

use super::named::Mention;
use crate::term::Term;

#[derive(Default)]
pub struct Framed {
    /// Outermost first.
    pub frames: Vec<Rc<PrintedLayer>>,
    pub inner: Term,
    /// The path within `inner` to the form that the next step reduces.
    pub redex: Option<Vec<u32>>,
}

/// A layer that reads the same whatever is in its hole.
pub struct PrintedLayer {
    term: Term,
    hole: Vec<u32>,
    before: String,
    after: String,
    pub(super) mentions: Vec<Mention>,
}

impl PrintedLayer {
    pub(super) fn new(term: Term, hole: Vec<u32>, mentions: Vec<Mention>) -> PrintedLayer {
        // Anywhere else, a control character is written as an escape.
        let mut text = String::new();
        term.fill_one(&hole, Term::marker("\0")).write(&mut text).expect("a string takes any text");
        let (before, after) = text.split_once("#!\0").expect("a frame has a hole");
        PrintedLayer { before: before.to_owned(), after: after.to_owned(), term, hole, mentions }
    }

    /// `inward` is a path, innermost first, which is extended to start outside this frame.
    pub fn plug(&self, inner: Term, inward: &mut Option<Vec<u32>>) -> Term {
        inward.iter_mut().for_each(|path| path.extend(self.hole.iter().rev()));
        self.term.fill_one(&self.hole, inner)
    }
}

impl Framed {
    pub fn write(&self, out: &mut impl fmt::Write) -> fmt::Result {
        self.frames.iter().try_for_each(|frame| out.write_str(&frame.before))?;
        self.inner.write(out)?;
        self.frames.iter().rev().try_for_each(|frame| out.write_str(&frame.after))
    }

    pub fn whole(&self) -> Term {
        self.frames.iter().rev().fold(self.inner.clone(), |inner, frame| frame.plug(inner, &mut None))
    }
}

impl From<Term> for Framed {
    fn from(inner: Term) -> Framed {
        Framed { inner, ..Framed::default() }
    }
}

impl fmt::Display for Framed {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.write(out)
    }
}
