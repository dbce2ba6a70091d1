//! `{plug E p}`: the ways to split a term into a context and what is in its hole, and filling a hole again.

use smallvec::SmallVec;

use super::class::Membership;
use super::{CONTEXT, Node, NodeKind, Solved, Store, Unsolved};
use crate::language::{Pattern, Shape};
use crate::syntax::Diagnostic;
use crate::term::{ClassId, Term, deeper};

pub type NodePath = SmallVec<[u32; 8]>;

impl<'s> Store<'s> {
    /// Each subterm that may match a pattern and has a context of a class around it, outermost first.
    pub fn decompositions(&mut self, term: Node, class: ClassId, inner: &Pattern) -> Solved<Vec<(NodePath, Node)>> {
        let (mut found, mut pending) = (Vec::new(), vec![(NodePath::new(), term, class, 0)]);
        while let Some((path, written, class, expansions)) = pending.pop() {
            if let NodeKind::Use(index, _) = self.kind(written) {
                self.allow_expansion(index, expansions)?;
            }
            let (expansions, node) = (expansions + usize::from(self.as_use(written).is_some()), self.known(written)?);
            let class = self.language.class(class);
            if class.has_hole && self.may_match(inner, node) && !found.iter().any(|(known, _)| *known == path) {
                found.push((path.clone(), written));
            }
            for production in class.productions.iter().rev() {
                let mut holes = self.holes(&production.pattern, node)?;
                for except in &production.except {
                    let is_whole =
                        !except.pattern.has_hole() && self.is_certain(|this| this.fits(&except.pattern, node), node)?;
                    let left_out = self.holes(&except.pattern, node)?;
                    holes.retain(|(own, ..)| !is_whole && left_out.iter().all(|(other, ..)| other != own));
                }
                let deeper = |(inside, part, class): (NodePath, _, _)| {
                    ([&path[..], &inside].concat().into(), part, class, expansions)
                };
                pending.extend(holes.into_iter().rev().map(deeper));
            }
        }
        Ok(found)
    }

    /// Where a frame can have its hole in a term, with what is there and the class of contexts that goes on.
    fn holes(&mut self, frame: &'s Pattern, written: Node) -> Solved<Vec<(NodePath, Node, ClassId)>> {
        let list = match &frame.shape {
            Shape::Var(var) if var.hole => return Ok(vec![(NodePath::new(), written, var.class)]),
            Shape::List(list) if frame.has_hole() => list,
            _ => return Ok(Vec::new()),
        };
        let node = self.known(written)?;
        let (NodeKind::List(items), Some(at)) = (self.kind(node), list.items.iter().position(Pattern::has_hole)) else {
            return Ok(Vec::new());
        };
        if !self.may_match(frame, node) || (list.keyword_free && self.is_headed_by_a_keyword(node)) {
            return Ok(Vec::new());
        }
        if frame.parts().iter().any(|part| matches!(part.shape, Shape::Plug(..))) {
            let error = Diagnostic::invalid("a judgment cannot use a frame that has `plug` in it");
            return Err(error.at(frame.span, "an inference rule has led to this").into());
        }
        let mut found = Vec::new();
        for place in 0..items.len() {
            let fits = |this: &mut Self| {
                let before = this.items_fit(&list.items[..at], items.slice(0, place))?;
                Ok(before.min(this.items_fit(&list.items[at + 1..], items.slice(place + 1, items.len()))?))
            };
            if self.is_certain(fits, node)? {
                for (mut path, part, class) in self.holes(&list.items[at], self.item(items, place))? {
                    path.insert(0, place as u32);
                    found.push((path, part, class));
                }
            }
        }
        Ok(found)
    }

    fn is_certain(&mut self, test: impl FnOnce(&mut Self) -> Solved<Membership>, term: Node) -> Solved<bool> {
        match test(self)? {
            Membership::Maybe => self.wait_for_any_in(&[term]),
            verdict => Ok(verdict == Membership::Yes),
        }
    }

    /// The context that is left of a term without the part at a path.
    pub fn context(&mut self, term: Node, path: &[u32]) -> Solved<Node> {
        let hole = self.atom(&Term::name("□"));
        let mut parts = vec![self.atom(&Term::symbol(CONTEXT)), self.replaced(term, path, hole)?];
        parts.extend(path.iter().map(|&index| self.atom(&Term::Int(index.into()))).collect::<Vec<_>>());
        Ok(self.list(&parts))
    }

    pub fn plug(&mut self, context: Node, term: Node) -> Solved<Node> {
        let context = self.known(context)?;
        let (Some(CONTEXT), &[_, around, ref path @ ..]) = (self.head_name(context), self.elements(context)) else {
            return Err(Diagnostic::invalid("a judgment can fill only a context that a judgment has matched").into());
        };
        let index = |&index: &Node| if let NodeKind::Int(index) = self.kind(index) { index as u32 } else { 0 };
        let path: NodePath = path.iter().map(index).collect();
        self.replaced(around, &path, term)
    }

    fn replaced(&mut self, term: Node, path: &[u32], by: Node) -> Solved<Node> {
        let Some((&first, rest)) = path.split_first() else { return Ok(by) };
        let form = self.expose(term)?;
        let mut parts = SmallVec::<[Node; 8]>::from_slice(self.elements(form));
        let part = parts.get_mut(first as usize).ok_or(Unsolved::Differs)?;
        *part = deeper(|| self.replaced(*part, rest, by))?;
        Ok(self.list(&parts))
    }
}
