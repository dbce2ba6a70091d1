//! A term in the outer layers of its context, which are shared with the steps before and after it.

mod redex;

use std::fmt;
use std::ops::Deref;
use std::rc::Rc;

use crate::term::Term;

#[derive(Default)]
pub struct Framed {
    pub frames: PrintedContext,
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
}

/// Layers, outermost first. The next step's are made from these in place, unless the step has been kept.
#[derive(Clone, Default)]
pub struct PrintedContext(Option<Rc<LayersWithText>>);

#[derive(Clone, Default)]
struct LayersWithText {
    layers: Vec<Rc<PrintedLayer>>,
    before: String,
    after: String,
}

impl PrintedContext {
    pub(super) fn truncate(&mut self, length: usize) {
        let Some(all) = self.0.as_mut().filter(|all| all.layers.len() > length) else { return };
        let LayersWithText { layers, before, after } = Rc::make_mut(all);
        let lengths = layers.drain(length..).map(|layer| (layer.before.len(), layer.after.len()));
        let (opening, closing) = lengths.fold((0, 0), |(a, b), (c, d)| (a + c, b + d));
        before.truncate(before.len() - opening);
        after.drain(..closing);
    }

    /// Adds layers inside the others. They are given innermost first.
    pub(super) fn extend(&mut self, inner: Vec<Rc<PrintedLayer>>) {
        if !inner.is_empty() {
            let LayersWithText { layers, before, after } = Rc::make_mut(self.0.get_or_insert_default());
            before.extend(inner.iter().rev().map(|layer| &*layer.before));
            after.insert_str(0, &inner.iter().map(|layer| &*layer.after).collect::<String>());
            layers.extend(inner.into_iter().rev());
        }
    }

    /// The text on each side of the hole.
    fn text(&self) -> (&str, &str) {
        self.0.as_ref().map_or(("", ""), |all| (&all.before, &all.after))
    }
}

impl Deref for PrintedContext {
    type Target = [Rc<PrintedLayer>];

    fn deref(&self) -> &Self::Target {
        self.0.as_ref().map_or(&[], |all| &all.layers)
    }
}

impl PrintedLayer {
    pub(super) fn new(term: Term, hole: Vec<u32>) -> PrintedLayer {
        // Anywhere else, a control character is written as an escape.
        let mut text = String::new();
        term.fill_one(&hole, Term::marker("\0")).write(&mut text).expect("a string takes any text");
        let (before, after) = text.split_once("#!\0").expect("a frame has a hole");
        PrintedLayer { before: before.to_owned(), after: after.to_owned(), term, hole }
    }

    /// `inward` is a path, innermost first, which is extended to start outside this frame.
    pub fn plug(&self, inner: Term, inward: &mut Option<Vec<u32>>) -> Term {
        inward.iter_mut().for_each(|path| path.extend(self.hole.iter().rev()));
        self.term.fill_one(&self.hole, inner)
    }
}

impl Framed {
    pub fn write(&self, out: &mut impl fmt::Write) -> fmt::Result {
        let (before, after) = self.frames.text();
        out.write_str(before)?;
        self.inner.write(out)?;
        out.write_str(after)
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
