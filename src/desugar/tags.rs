//! The record of a desugaring, which the tag engines consult to undo it.
//!
//! A core form's tag is the number of its node here. A node for a use is a Head tag: it keeps the use, which shares
//! all its syntax with the program, and says where each argument went. Opaque Body tags are the forms' origins.

use crate::rewrite::{At, Matcher, Scrutinee};
use crate::term::{Indices, Position, Stamp, SugarId, Term, deeper};

pub type NodeId = u32;

#[derive(Default)]
pub struct Tags {
    nodes: Vec<TagNode>,
    roots: u32,
}

pub struct TagNode {
    /// As it was before anything in it was expanded.
    pub source: Term,
    /// The same for all the nodes that came of the templates of one use that the user wrote.
    pub root: u32,
    pub shape: TagShape,
}

pub enum TagShape {
    /// `head` is the outermost use that came to this form, or else the form itself.
    Core {
        form: Term,
        parts: Vec<(Position, NodeId)>,
        head: NodeId,
    },
    Use {
        expansion: NodeId,
        used: Box<Use>,
    },
}

pub struct Use {
    pub sugar: SugarId,
    pub clause: usize,
    /// In the order of the expansion.
    pub pieces: Vec<ArgumentCopy>,
    /// The positions that the choice of clause depended on.
    pub examined: Vec<Position>,
}

/// Where some of a use's syntax is in its expansion. For the rest of a list, both paths are to its first element.
pub struct ArgumentCopy {
    pub to: Indices,
    pub from: Indices,
    pub is_rest: bool,
    pub may_be_copied: bool,
}

impl Tags {
    pub fn node(&self, id: NodeId) -> &TagNode {
        &self.nodes[id as usize - 1]
    }

    /// The core term that a node came to.
    pub fn core_of(&self, mut id: NodeId) -> &Term {
        loop {
            match &self.node(id).shape {
                TagShape::Core { form, .. } => return form,
                TagShape::Use { expansion, .. } => id = *expansion,
            }
        }
    }

    /// The outermost node for a form that has a tag.
    pub fn head(&self, form: &Term) -> Option<NodeId> {
        match self.nodes.get((form.tag() as usize).checked_sub(1)?)?.shape {
            TagShape::Core { head, .. } => Some(head),
            TagShape::Use { .. } => None,
        }
    }

    pub(super) fn new_root(&mut self) -> u32 {
        self.roots += 1;
        self.roots
    }

    /// Gives the form with its tag. It counts as written from now on, so that no frame of its scope is ever dropped.
    pub(super) fn add_core(
        &mut self,
        source: Term,
        root: u32,
        form: Term,
        parts: Vec<(Position, NodeId)>,
    ) -> (Term, NodeId) {
        let id = self.nodes.len() as NodeId + 1;
        let tagged = |cell: &crate::term::Pair| {
            Term::cons(
                cell.head.clone(),
                cell.span,
                cell.tail.clone(),
                Stamp { generated: false, tag: id, ..cell.stamp() },
            )
        };
        let form = form.as_pair().map_or(form.clone(), |cell| tagged(cell));
        self.nodes.push(TagNode { source, root, shape: TagShape::Core { form: form.clone(), parts, head: id } });
        (form, id)
    }

    pub(super) fn add_use(
        &mut self,
        source: Term,
        root: u32,
        used: Box<Use>,
        (form, expansion): (&Term, NodeId),
    ) -> NodeId {
        self.nodes.push(TagNode { source, root, shape: TagShape::Use { expansion, used } });
        let id = self.nodes.len() as NodeId;
        if let Some(TagShape::Core { head, .. }) =
            (form.tag() as usize).checked_sub(1).map(|index| &mut self.nodes[index].shape)
        {
            *head = id;
        }
        id
    }

    /// A piece of a form whose `parts` have been desugared, as pieces of the form that was written. If a helper
    /// made it, they are whatever arguments it holds.
    pub(super) fn trace_back(
        &self,
        form: &Term,
        parts: &[(Position, NodeId)],
        piece: ArgumentCopy,
        pieces: &mut Vec<ArgumentCopy>,
    ) {
        if let Some(from) = self.before(parts, &piece.from) {
            return pieces.push(ArgumentCopy { from, ..piece });
        }
        let ArgumentCopy { mut to, mut from, is_rest, may_be_copied } = piece;
        if !is_rest {
            if form.at(&from).and_then(Term::as_pair).is_none() {
                return;
            }
            to.push(0);
            from.push(0);
        }
        while form.at(&from).is_some() {
            let element = ArgumentCopy { to: to.clone(), from: from.clone(), is_rest: false, may_be_copied };
            deeper(|| self.trace_back(form, parts, element, pieces));
            to.last_mut().into_iter().chain(from.last_mut()).for_each(|index| *index += 1);
        }
    }

    /// Where a place in a form whose `parts` have been desugared was before, if it was anywhere. A pattern that
    /// reaches into a desugared argument specialises that argument's tags in this way.
    fn before(&self, parts: &[(Position, NodeId)], path: &[u32]) -> Option<Indices> {
        let index = parts.partition_point(|(at, _)| at.path[..] <= *path).checked_sub(1);
        match index.map(|index| &parts[index]).and_then(|(at, node)| Some((at, node, path.strip_prefix(&at.path[..])?)))
        {
            Some((at, &node, inner)) if !inner.is_empty() => {
                Some(at.path.iter().copied().chain(self.in_source(node, inner)?).collect())
            }
            _ => Some(path.into()),
        }
    }

    fn in_source(&self, node: NodeId, path: &[u32]) -> Option<Indices> {
        deeper(|| match &self.node(node).shape {
            TagShape::Core { parts, .. } => self.before(parts, path),
            TagShape::Use { expansion, used } => used.in_use(&self.in_source(*expansion, path)?).map(|(path, _)| path),
        })
    }
}

impl Use {
    /// The place in the use that a place in the expansion came from, and the piece that it is in.
    pub fn in_use(&self, path: &[u32]) -> Option<(Indices, &ArgumentCopy)> {
        let piece = &self.pieces[self.pieces.partition_point(|piece| piece.to[..] <= *path).checked_sub(1)?];
        Some((moved(path, &piece.to, &piece.from, piece.is_rest)?, piece))
    }
}

impl ArgumentCopy {
    /// Where a place in the use is in the expansion, if this piece holds it.
    pub fn in_expansion(&self, path: &[u32]) -> Option<Indices> {
        moved(path, &self.from, &self.to, self.is_rest)
    }

    /// The pieces of a use's expansion.
    pub(super) fn all_in(matcher: &mut Matcher, expansion: Scrutinee) -> Vec<ArgumentCopy> {
        let mut pieces = Vec::new();
        gather(matcher, expansion, &mut Indices::new(), &mut pieces);
        pieces
    }
}

fn moved(path: &[u32], old: &[u32], new: &[u32], is_rest: bool) -> Option<Indices> {
    if !is_rest {
        return Some(new.iter().chain(path.strip_prefix(old)?).copied().collect());
    }
    let ((old_first, old_list), (new_first, new_list)) = (old.split_last()?, new.split_last()?);
    let (index, inner) = path.strip_prefix(old_list)?.split_first()?;
    Some(
        new_list
            .iter()
            .copied()
            .chain([new_first + index.checked_sub(*old_first)?])
            .chain(inner.iter().copied())
            .collect(),
    )
}

fn gather(matcher: &mut Matcher, part: Scrutinee, to: &mut Indices, pieces: &mut Vec<ArgumentCopy>) {
    let is_of_the_use = |part: &Scrutinee| matches!(part.at, At::Code(_)) && part.position.root == 0 && !part.indirect;
    let piece = |part: &Scrutinee, to: &Indices, is_rest| ArgumentCopy {
        to: to.clone(),
        from: part.position.path.clone(),
        is_rest,
        may_be_copied: part.pinned,
    };
    if is_of_the_use(&part) && !part.is_rest {
        return pieces.push(piece(&part, to, false));
    }
    let mut rest = matcher.enter(part);
    to.push(0);
    while rest.term.as_pair().is_some() {
        if is_of_the_use(&rest) {
            pieces.push(piece(&rest, to, true));
            break;
        }
        let Some(element) = matcher.pop(&mut rest) else { break };
        deeper(|| gather(matcher, element, to, pieces));
        to.last_mut().into_iter().for_each(|index| *index += 1);
    }
    to.pop();
}
