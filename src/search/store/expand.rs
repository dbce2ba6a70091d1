//! A sugar's use, which is kept with its environment and expanded when something looks inside it.

use std::rc::Rc;

use super::{Node, NodeKind, Solved, Store};
use crate::rewrite::{Matcher, expand_once};
use crate::syntax::{Diagnostic, Spanned};
use crate::term::{Env, Ident, Scope, SugarId, Term};

/// A scope and what its names stand for. A node is held as a `Term::Piece`.
#[derive(Clone, Default)]
pub struct Lexical {
    pub scope: Scope,
    pub(super) env: Env,
    /// At least that of each of its nodes.
    pub(super) rank: u32,
}

#[derive(Clone)]
pub struct DelayedUse {
    pub sugar: SugarId,
    pub form: Spanned<Term>,
    pub lexical: Lexical,
}

impl Lexical {
    pub fn of(scope: Scope) -> Lexical {
        Lexical { scope, ..Lexical::default() }
    }

    pub fn extend(&self, bound: &[(Ident, Node)]) -> Lexical {
        let scope = self.scope.extend(bound.iter().map(|&(name, _)| name).collect::<Box<[Ident]>>());
        Lexical { scope, env: self.env.clone().extend_by(bound, |(_, node)| Term::Piece(node.0 as usize)), ..*self }
    }

    pub fn find(&self, name: Ident) -> Option<Node> {
        as_node(self.env.get(self.scope.find(name)?))
    }

    /// Innermost first.
    pub fn nodes(&self) -> impl Iterator<Item = Node> {
        self.env.frames().flat_map(|frame| frame.terms.iter().rev()).filter_map(as_node)
    }
}

fn as_node(term: &Term) -> Option<Node> {
    if let Term::Piece(index) = *term { Some(Node(index as u32)) } else { None }
}

impl Store<'_> {
    pub fn add_use(&mut self, used: DelayedUse) -> Node {
        let rank = used.lexical.rank;
        self.uses.push(used);
        self.add_ranked(NodeKind::Use(self.uses.len() as u32 - 1, None), rank)
    }

    pub fn as_use(&self, node: Node) -> Option<&DelayedUse> {
        if let NodeKind::Use(index, _) = self.kind(node) { Some(&self.uses[index as usize]) } else { None }
    }

    /// What the names in a use's scope stand for.
    pub(super) fn captured(&self, index: u32) -> Vec<Node> {
        self.uses[index as usize].lexical.nodes().collect()
    }

    /// The same use, with the names in its scope standing for other things.
    pub(super) fn with_captured(
        &mut self,
        node: Node,
        index: u32,
        change: &mut dyn FnMut(&mut Self, Node) -> Solved<Node>,
    ) -> Solved<Node> {
        let mut used = self.uses[index as usize].clone();
        let frames: Vec<_> = used.lexical.env.frames().cloned().collect();
        let (mut env, mut is_changed) = (Env::default(), false);
        for frame in frames.iter().rev() {
            let mut terms = frame.terms.clone();
            for term in terms.iter_mut() {
                let Some(old) = as_node(term) else { continue };
                let new = change(self, old)?;
                is_changed |= self.root(new) != self.root(old);
                used.lexical.rank = used.lexical.rank.max(self.entry(self.root(new)).rank);
                *term = Term::Piece(new.0 as usize);
            }
            env = env.extend(terms);
        }
        if !is_changed {
            return Ok(node);
        }
        used.lexical.env = env;
        let copy = self.add_use(used);
        self.entries[copy.0 as usize].source = self.entry(node).source;
        Ok(copy)
    }

    pub(super) fn is_same_use(&self, a: u32, b: u32) -> bool {
        let (this, that) = (&self.uses[a as usize], &self.uses[b as usize]);
        let frames = |used: &DelayedUse| used.lexical.env.top().map(Rc::as_ptr);
        frames(this) == frames(that) && this.form.0.same_syntax(&that.form.0)
    }

    /// A node's root, with the sugars at its head expanded.
    #[inline]
    pub fn expose(&mut self, node: Node) -> Solved<Node> {
        let (mut node, mut expansions) = (self.root(node), 0);
        while let NodeKind::Use(index, _) = self.entry(node).kind {
            self.allow_expansion(index, expansions)?;
            let expansion = self.expand(node)?;
            (node, expansions) = (self.root(expansion), expansions + 1);
        }
        Ok(node)
    }

    pub(super) fn allow_expansion(&self, index: u32, expansions: usize) -> Solved {
        let (cx, used) = (self.cx, &self.uses[index as usize]);
        if expansions < cx.limits.expansion_depth {
            return Ok(cx.limits.signal.poll()?);
        }
        Err(cx.limits.endless_expansion(cx.sugar(used.sugar).name).at(used.form.1, "in this use").into())
    }

    /// A use, expanded once.
    pub fn expand(&mut self, node: Node) -> Solved<Node> {
        let node = self.root(node);
        let NodeKind::Use(index, known) = self.entry(node).kind else { return Ok(node) };
        if let Some(expansion) = known {
            return Ok(expansion);
        }
        let used = self.uses[index as usize].clone();
        let ((term, span), _) = self.expansion_of(&used)?;
        self.expanded.iter_mut().for_each(|all| all.push((used.sugar, used.form.0.clone())));
        let expansion = self.import(&term, span, self.language.main_terms(), &used.lexical);
        self.change(node).kind = NodeKind::Use(index, Some(expansion));
        Ok(expansion)
    }

    /// A use's expansion, and the number of the clause that made it.
    pub fn expansion_of(
        &mut self,
        DelayedUse { sugar, form, lexical }: &DelayedUse,
    ) -> Result<(Spanned<Term>, usize), Diagnostic> {
        let mut matcher = Matcher::of_syntax(self.cx, lexical.scope.clone());
        let root = matcher.root(&form.0, form.1);
        self.last_mark = self.last_mark.max(lexical.scope.greatest_mark()).max(form.0.marks().greatest());
        let Some((expansion, clause)) = expand_once(&mut matcher, *sugar, &root, &mut self.last_mark)? else {
            let name = self.cx.sugar(*sugar).name;
            let message = format!("the clause of `{name}` depends on a value, which only a run can find");
            return Err(Diagnostic::invalid(message).at(form.1, "so no rule can be derived for this"));
        };
        let span = expansion.span;
        Ok(((matcher.flatten(expansion), span), clause))
    }
}
