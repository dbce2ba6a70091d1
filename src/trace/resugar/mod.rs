//! The second half of the tag engines: turning a core term back into the uses that it came from.
//!
//! What comes out is a term such as the lazy engine runs, a use with slots where its arguments have been
//! evaluated. So one printer prints for both, and a comparison measures the methods and not their printers.

mod context;
mod reverse;

use std::cell::Cell;

use super::Engine;
use crate::desugar::tags::{NodeId, TagShape, Tags};
use crate::desugar::{Desugarer, needs_outside_in};
use crate::rewrite::GlobalContext;
use crate::syntax::Diagnostic;
use crate::term::{Stamp, Term};

pub use context::Resugared;
pub use reverse::{Reversal, ScopedEnv};

#[derive(Default)]
pub struct Resugarer {
    pub tags: Tags,
    /// Whether every tag is undone afresh at every step, as the method was published.
    pub(super) is_whole: bool,
    is_inside_out: bool,
    /// How many reverse matches have succeeded, and how many have failed.
    pub matches: Cell<(u64, u64)>,
}

impl Resugarer {
    /// The desugarer for an engine, which records its tags here if it has any.
    pub fn desugarer<'s>(&'s mut self, cx: &'s GlobalContext, engine: Engine) -> Result<Desugarer<'s>, Diagnostic> {
        (self.is_whole, self.is_inside_out) = (engine == Engine::TaggedWhole, engine == Engine::InsideOut);
        let mut desugarer = Desugarer::new(cx);
        (desugarer.tags, desugarer.is_inside_out) =
            (engine.uses_tags().then_some(&mut self.tags), engine == Engine::InsideOut);
        desugarer.is_inside_out.then(|| needs_outside_in(&cx.language)).flatten().map_or(Ok(desugarer), Err)
    }

    /// The outermost use that came to a core form and that the user may see.
    fn use_of(&self, cx: &GlobalContext, form: &Term) -> Option<NodeId> {
        let mut id = self.tags.head(form)?;
        loop {
            let node = self.tags.node(id);
            let TagShape::Use { expansion, .. } = node.shape else { return None };
            // A use that came to no more than its argument is gone once a step is taken in that.
            let core = self.tags.node(form.tag());
            let is_intact = matches!(&core.shape, TagShape::Core { form: tagged, .. } if tagged.same(form));
            let lasts = core.root == node.root || (is_intact && !(self.is_inside_out && node.source.is_generated()));
            if lasts && is_visible(cx, &node.source) {
                return Some(id);
            }
            id = expansion;
        }
    }

    /// An atom cannot carry a tag, so the form around it says which of its atoms were uses.
    fn with_atoms_undone(&self, cx: &GlobalContext, form: &Term) -> Option<Term> {
        let TagShape::Core { parts, .. } = &self.tags.node(form.tag()).shape else { return None };
        let atoms = parts.iter().filter(|(at, node)| {
            let (core, node) = (self.tags.core_of(*node), self.tags.node(*node));
            core.as_pair().is_none()
                && form.at(&at.path).is_some_and(|now| now.same(core))
                && is_visible(cx, &node.source)
        });
        let atoms: Vec<_> = atoms.map(|(at, node)| (at, self.tags.node(*node).source.clone())).collect();
        self.matches.update(|(yes, no)| (yes + atoms.len() as u64, no));
        let filled = (!atoms.is_empty()).then(|| form.fill(atoms))?;
        filled
            .as_pair()
            .map(|cell| Term::cons(cell.head.clone(), cell.span, cell.tail.clone(), Stamp { tag: 0, ..cell.stamp() }))
    }

    fn root_of(&self, form: &Term) -> Option<u32> {
        self.tags.head(form).map(|head| self.tags.node(head).root)
    }
}

fn is_visible(cx: &GlobalContext, source: &Term) -> bool {
    cx.maker(source.origin()).is_none() && !matches!(source, Term::Name(name) if name.mark() != 0)
}
