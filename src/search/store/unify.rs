//! Unification, up to the names of bound variables.

use smallvec::SmallVec;

use super::{Constraint, Items, Node, NodeKind, Solved, Store, Unknown, Unsolved};
use crate::language::Language;
use crate::term::deeper;

impl Store<'_> {
    pub fn unify(&mut self, a: Node, b: Node) -> Solved {
        self.unify_within(a, b, 0)
    }

    /// `expansions` counts the sugars that were expanded to reach these two, since some never end.
    fn unify_within(&mut self, written_a: Node, written_b: Node, expansions: usize) -> Solved {
        let (a, b) = (self.root(written_a), self.root(written_b));
        match (self.entry(a).kind, self.entry(b).kind) {
            _ if a == b => Ok(()),
            (NodeKind::Unknown(this), NodeKind::Unknown(that)) => {
                let keeps_a = (this.role, b.0) > (that.role, a.0);
                if keeps_a { self.solve(b, that, a) } else { self.solve(a, this, b) }
            }
            (NodeKind::Unknown(unknown), _) => self.solve(a, unknown, written_b),
            (_, NodeKind::Unknown(unknown)) => self.solve(b, unknown, written_a),
            (NodeKind::List(these), NodeKind::List(those)) if these.len() == those.len() => {
                let those = self.with_binders_of(a, b)?.unwrap_or(those);
                self.unify_items(these, those, expansions)?;
                // Shared parts are then compared only once.
                let (a, b) = (self.root(a), self.root(b));
                let (newer, older) = if a.0 > b.0 { (a, b) } else { (b, a) };
                if a != b && self.entry(newer).source == 0 && self.entry(older).rank <= self.entry(newer).rank {
                    self.link(newer, older);
                }
                Ok(())
            }
            (NodeKind::Use(this, _), NodeKind::Use(that, _)) if self.is_same_use(this, that) => Ok(()),
            (NodeKind::Use(index, _), _) | (_, NodeKind::Use(index, _)) => {
                self.allow_expansion(index, expansions)?;
                let (a, b) = (self.expose(a)?, self.expose(b)?);
                self.unify_within(a, b, expansions + 1)
            }
            (NodeKind::Dotted(these), NodeKind::List(those) | NodeKind::Dotted(those))
            | (NodeKind::List(these), NodeKind::Dotted(those)) => {
                let count = self.fixed(a).min(self.fixed(b));
                if count == 0 {
                    return Err(Unsolved::Differs);
                }
                self.unify_items(these.slice(0, count), those.slice(0, count), expansions)?;
                let (a, b) = (self.after(a, count), self.after(b, count));
                deeper(|| self.unify_within(a, b, expansions))
            }
            _ if self.is_same_atom(a, b) => Ok(()),
            _ => Err(Unsolved::Differs),
        }
    }

    fn unify_items(&mut self, these: Items, those: Items, expansions: usize) -> Solved {
        deeper(|| {
            (0..these.len())
                .try_for_each(|at| self.unify_within(self.item(these, at), self.item(those, at), expansions))
        })
    }

    /// Names are the same if they are spelled alike, as free variables are in a run.
    pub fn is_same_atom(&self, a: Node, b: Node) -> bool {
        match (self.kind(a), self.kind(b)) {
            (NodeKind::Int(a), NodeKind::Int(b)) => a == b,
            (NodeKind::Boolean(a), NodeKind::Boolean(b)) => a == b,
            (NodeKind::Name(a), NodeKind::Name(b)) => a.symbol() == b.symbol(),
            (NodeKind::Variable(a, _), NodeKind::Variable(b, _)) => a == b,
            (NodeKind::Atom(a), NodeKind::Atom(b)) => self.atoms[a as usize].same(&self.atoms[b as usize]),
            _ => self.root(a) == self.root(b),
        }
    }

    /// How many elements a list has before its tail.
    pub(super) fn fixed(&self, list: Node) -> usize {
        match self.kind(list) {
            NodeKind::List(items) => items.len(),
            NodeKind::Dotted(items) => items.len() - 1,
            _ => 0,
        }
    }

    /// A list without its first elements.
    pub(super) fn after(&mut self, list: Node, count: usize) -> Node {
        let rank = self.entry(self.root(list)).rank;
        match self.kind(list) {
            NodeKind::Dotted(items) if count + 1 == items.len() => self.item(items, count),
            NodeKind::Dotted(items) => self.add_ranked(NodeKind::Dotted(items.slice(count, items.len())), rank),
            NodeKind::List(items) => self.add_ranked(NodeKind::List(items.slice(count, items.len())), rank),
            _ => list,
        }
    }

    /// A list with the lists in its tail taken into it.
    pub fn flattened(&mut self, list: Node) -> Node {
        if !matches!(self.kind(list), NodeKind::Dotted(_)) {
            return self.root(list);
        }
        let (mut all, mut rest) = (SmallVec::<[Node; 8]>::new(), list);
        while let NodeKind::Dotted(items) = self.kind(rest) {
            all.extend_from_slice(self.items(items));
            rest = all.pop().unwrap_or(rest);
        }
        if let NodeKind::List(items) = self.kind(rest) {
            all.extend_from_slice(self.items(items));
            return self.list(&all);
        }
        all.push(rest);
        let items = self.gather(&all);
        self.add(NodeKind::Dotted(items))
    }

    fn solve(&mut self, node: Node, unknown: Unknown, solution: Node) -> Solved {
        match self.as_unknown(solution) {
            Some(other) if other.class == Language::ANY => {
                let root = self.root(solution);
                self.change(root).kind = NodeKind::Unknown(Unknown { role: other.role, ..unknown });
            }
            _ if unknown.is_checked => self.require(solution, unknown.class)?,
            _ => {}
        }
        self.lower(solution, node)?;
        self.link(node, solution);
        Ok(())
    }

    /// Brings a term under the rank of the unknown that will stand for it, and gives its rank.
    fn lower(&mut self, part: Node, unknown: Node) -> Solved<u32> {
        let (part, limit) = (self.root(part), self.entry(unknown).rank);
        let rank = match self.entry(part).kind {
            _ if part == unknown => return Err(Unsolved::Circular),
            _ if self.entry(part).rank < limit => return Ok(self.entry(part).rank),
            NodeKind::List(items) | NodeKind::Dotted(items) => deeper(|| {
                (0..items.len())
                    .try_fold(0, |rank, at| Solved::Ok(rank.max(self.lower(self.item(items, at), unknown)?)))
            })?,
            NodeKind::Use(index, _) => deeper(|| {
                self.captured(index)
                    .into_iter()
                    .try_fold(0, |rank, one| Solved::Ok(rank.max(self.lower(one, unknown)?)))
            })?,
            _ => limit - 1,
        };
        self.change(part).rank = rank;
        Ok(rank)
    }

    /// If two forms bind different variables: the items of the second, with the variables of the first for its own.
    fn with_binders_of(&mut self, a: Node, b: Node) -> Solved<Option<Items>> {
        let Some((these, those)) = self.scopes(a).and_then(|these| Some((these, self.scopes(b)?))) else {
            return Ok(None);
        };
        let is_variable = |node| matches!(self.kind(node), NodeKind::Variable(..));
        let pairs = those.binders.iter().copied().zip(these.binders.iter().copied());
        let renaming: SmallVec<[_; 2]> =
            pairs.filter(|&(old, new)| is_variable(old) && is_variable(new) && !self.is_same_atom(old, new)).collect();
        if renaming.is_empty() {
            return Ok(None);
        }
        // Renaming waits at an unknown, so it is done to the side that has none, if there is one.
        if self.unknowns_in(&[a]).is_empty() && !self.unknowns_in(&[b]).is_empty() {
            self.unify(b, a)?;
            return Ok(if let NodeKind::List(items) = self.kind(a) { Some(items) } else { None });
        }
        for &(_, new) in &renaming {
            self.require_absent(new, b).map_err(|_| Unsolved::Differs)?;
        }
        let renamed = self.rename_binders(b, &renaming)?;
        Ok(if let NodeKind::List(items) = self.kind(renamed) { Some(items) } else { None })
    }

    /// Whether two terms are equal. It waits if that depends on an unknown.
    pub fn are_equal(&mut self, a: Node, b: Node) -> Solved<bool> {
        if self.as_atom(a).is_some() && self.as_atom(b).is_some() {
            return Ok(self.is_same_atom(a, b));
        }
        let outer = (self.barrier, std::mem::take(&mut self.woken), std::mem::take(&mut self.deferred));
        let mark = self.mark();
        let outcome = self.unify(a, b);
        let is_waiting = |one: &Constraint| !matches!(one, Constraint::Member(..));
        let is_decided = self.learnt_since(mark).next().is_none() && !self.deferred.iter().any(is_waiting);
        self.undo(mark);
        (self.barrier, self.woken, self.deferred) = outer;
        match outcome {
            Ok(()) if is_decided => Ok(true),
            Ok(()) => self.wait_for_any_in(&[a, b]),
            Err(Unsolved::Error(error)) => Err(Unsolved::Error(error)),
            Err(_) => Ok(false),
        }
    }

    pub fn wait_for_any_in<T>(&mut self, terms: &[Node]) -> Solved<T> {
        self.awaited = self.unknowns_in(terms);
        Err(Unsolved::Waits)
    }

    /// The unknowns in some terms, each once, from left to right.
    pub fn unknowns_in(&self, terms: &[Node]) -> Vec<Node> {
        let may_have_any = |node: &Node| self.entry(self.root(*node)).rank > 0;
        let mut pending: SmallVec<[Node; 16]> = terms.iter().rev().copied().filter(may_have_any).collect();
        let (mut found, mut seen) = (Vec::new(), hashbrown::HashSet::new());
        while let Some(node) = pending.pop().map(|node| self.root(node)) {
            match self.entry(node).kind {
                _ if !seen.insert(node) => {}
                NodeKind::Unknown(_) => found.push(node),
                NodeKind::List(items) | NodeKind::Dotted(items) => {
                    pending.extend(self.items(items).iter().rev().copied().filter(may_have_any));
                }
                NodeKind::Use(index, _) => pending.extend(self.captured(index).into_iter().filter(may_have_any)),
                _ => {}
            }
        }
        found
    }
}
