//! Evaluation contexts as data. Layers are shared, so capturing a context twice costs no more than once.

use std::mem::take;
use std::rc::Rc;

use smallvec::SmallVec;

use super::{Blame, ClassId, Code, Env, Position, Symbol, Term, release};

/// The innermost layer, linked outwards.
#[derive(Clone, Default)]
pub struct Context(pub Option<Rc<Layer>>);

/// One form with a hole in it. The hole is a slot in the top frame of `env`.
#[derive(Clone)]
pub struct Layer {
    pub code: Rc<Code>,
    pub env: Env,
    pub hole_slot: usize,
    pub hole_position: Position,
    /// The class of contexts that the form was being evaluated in.
    pub class: ClassId,
    /// The class that its hole was.
    pub hole_class: ClassId,
    pub blame: Blame,
    pub outer: Context,
    /// How many layers there are, with this one.
    pub depth: usize,
}

impl Context {
    pub fn of(layer: Layer) -> Context {
        Context(Some(Rc::new(layer)))
    }

    #[inline]
    pub fn depth(&self) -> usize {
        self.0.as_ref().map_or(0, |layer| layer.depth)
    }

    pub fn layers(&self) -> impl Iterator<Item = &Rc<Layer>> {
        std::iter::successors(self.0.as_ref(), |layer| layer.outer.0.as_ref())
    }

    pub fn plug(&self, term: Term) -> Term {
        self.layers().fold(term, |inner, layer| layer.plug(inner))
    }

    /// The layers inside the innermost one that has this head, and the rest.
    pub fn split(&self, head: Symbol) -> Option<(Context, Context)> {
        let has_head = |layer: &&Rc<Layer>| layer.code.syntax.at(&[0]).and_then(Term::as_symbol) == Some(head);
        let delimiter = self.layers().find(has_head)?;
        let inside: SmallVec<[_; 8]> = self.layers().take(self.depth() - delimiter.depth).collect();
        let inner = inside.into_iter().rev().fold(Context::default(), |outer, layer| {
            let mut copy = Layer::clone(layer);
            (copy.depth, copy.outer) = (outer.depth() + 1, outer);
            Context::of(copy)
        });
        Some((inner, Context(Some(delimiter.clone()))))
    }

    /// How many outer layers two contexts share.
    pub fn shared_depth(&self, other: &Context) -> usize {
        let mut both = [self, other];
        while !both[0].same(both[1]) {
            let deeper = usize::from(both[0].depth() < both[1].depth());
            both[deeper] = &both[deeper].0.as_ref().expect("empty contexts are the same").outer;
        }
        both[0].depth()
    }

    pub(super) fn same(&self, other: &Context) -> bool {
        self.0.as_ref().map(Rc::as_ptr) == other.0.as_ref().map(Rc::as_ptr)
    }
}

impl Layer {
    pub fn plug(&self, term: Term) -> Term {
        Term::closure(self.code.clone(), self.env_with(term))
    }

    pub fn env_with(&self, term: Term) -> Env {
        let top = self.env.top().expect("a layer's top frame holds its hole");
        let mut terms = top.terms.clone();
        terms[self.hole_slot] = term;
        top.parent.clone().extend(terms)
    }
}

impl Drop for Layer {
    fn drop(&mut self) {
        release(take(&mut self.outer));
    }
}
