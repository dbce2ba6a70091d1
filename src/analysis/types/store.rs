//! Types with unknowns in them, and their unification.
//!
//! A type is an atom or a list, whatever the language. A variable that a type binds is a de Bruijn index, and an
//! unknown only ever stands for a closed type.

use std::cell::Cell;
use std::rc::Rc;

use hashbrown::HashMap;

use crate::term::{Symbol, Term, deeper};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Type(u32);

#[derive(Clone)]
pub enum TypeNode {
    Unknown,
    Atom(Term),
    List(Rc<[Type]>),
    /// A type that equals only itself, and exists only within one premise.
    Abstract(Symbol),
    /// In a list: where it binds a variable. The name is only for printing.
    Binder(Symbol),
    Bound(u32),
    /// In a list that is searched for: any number of elements.
    Gap,
    /// Likewise, this number of elements.
    Skip(Type),
}

struct TypeEntry {
    node: TypeNode,
    /// A type that it has been found equal to, or itself.
    link: Cell<Type>,
    /// At least that of every unknown in it. Newer unknowns rank lower, so the occurs check skips a type made after the
    /// unknown that is being solved. That is the usual case, and keeps deep programs linear.
    rank: u32,
    /// At least the number of abstract types around any unknown or abstract type in it.
    level: u32,
    /// How many binders it needs around it.
    loose: u32,
}

pub enum Clash {
    Differ,
    Circular,
    Escapes(Symbol),
}

#[derive(Default)]
pub struct TypeStore {
    entries: Vec<TypeEntry>,
    names: HashMap<Symbol, Type>,
    /// The unknowns that have been solved since this was last emptied.
    pub solved: Vec<Type>,
}

impl TypeStore {
    fn add(&mut self, node: TypeNode, rank: u32, level: u32, loose: u32) -> Type {
        let id = Type(self.entries.len() as u32);
        self.entries.push(TypeEntry { node, link: Cell::new(id), rank, level, loose });
        id
    }

    pub fn unknown(&mut self, level: u32) -> Type {
        self.add(TypeNode::Unknown, u32::MAX - self.entries.len() as u32, level, 0)
    }

    pub fn abstract_type(&mut self, name: Symbol, level: u32) -> Type {
        self.add(TypeNode::Abstract(name), 0, level, 0)
    }

    pub fn atom(&mut self, atom: &Term) -> Type {
        let Some(name) = atom.as_symbol() else { return self.leaf(TypeNode::Atom(atom.clone())) };
        let id = self.names.get(&name).copied().unwrap_or_else(|| self.leaf(TypeNode::Atom(Term::symbol(name))));
        self.names.insert(name, id);
        id
    }

    pub fn leaf(&mut self, node: TypeNode) -> Type {
        let loose = if let TypeNode::Bound(index) = node { index + 1 } else { 0 };
        self.add(node, 0, 0, loose)
    }

    pub fn list(&mut self, items: Vec<Type>) -> Type {
        let greatest = |of: fn(&TypeEntry) -> u32| items.iter().map(|&item| of(self.entry(item))).max().unwrap_or(0);
        let (rank, level) = (greatest(|entry| entry.rank), greatest(|entry| entry.level));
        let loose = greatest(|entry| entry.loose).saturating_sub(self.binders(&items));
        self.add(TypeNode::List(items.into()), rank, level, loose)
    }

    fn binders(&self, items: &[Type]) -> u32 {
        items.iter().filter(|&&item| matches!(self.node(item), TypeNode::Binder(_))).count() as u32
    }

    /// The one type that stands for all that have been found equal to this.
    pub fn root(&self, of: Type) -> Type {
        let link = |id: Type| &self.entries[id.0 as usize].link;
        let mut at = of;
        while link(at).get() != at {
            link(at).set(link(link(at).get()).get());
            at = link(at).get();
        }
        at
    }

    fn entry(&self, of: Type) -> &TypeEntry {
        &self.entries[self.root(of).0 as usize]
    }

    pub fn node(&self, of: Type) -> &TypeNode {
        &self.entry(of).node
    }

    /// What a type was when it was made, whatever has been learnt since.
    pub fn node_as_made(&self, of: Type) -> &TypeNode {
        &self.entries[of.0 as usize].node
    }

    pub fn is_unknown(&self, of: Type) -> bool {
        matches!(self.node(of), TypeNode::Unknown)
    }

    pub fn unify(&mut self, a: Type, b: Type) -> Result<(), Clash> {
        let (a, b) = (self.root(a), self.root(b));
        match (self.node(a).clone(), self.node(b).clone()) {
            _ if a == b => Ok(()),
            (TypeNode::Unknown, _) => self.solve(a, b),
            (_, TypeNode::Unknown) => self.solve(b, a),
            (TypeNode::List(these), TypeNode::List(those)) if these.len() == those.len() => {
                these.iter().zip(&*those).try_for_each(|(&a, &b)| deeper(|| self.unify(a, b)))?;
                // Shared parts are then compared only once.
                self.entries[self.root(a).0 as usize].link.set(self.root(b));
                Ok(())
            }
            (TypeNode::Atom(a), TypeNode::Atom(b)) if a.same(&b) => Ok(()),
            (TypeNode::Bound(a), TypeNode::Bound(b)) if a == b => Ok(()),
            (TypeNode::Binder(_), TypeNode::Binder(_)) => Ok(()),
            _ => Err(Clash::Differ),
        }
    }

    fn solve(&mut self, unknown: Type, solution: Type) -> Result<(), Clash> {
        if self.entry(solution).loose > 0 {
            return Err(Clash::Differ);
        }
        self.lower(solution, unknown)?;
        self.entry(unknown).link.set(solution);
        self.solved.push(unknown);
        Ok(())
    }

    /// Brings a type within the rank and level of the unknown that will stand for it.
    fn lower(&mut self, part: Type, unknown: Type) -> Result<(), Clash> {
        let (part, &TypeEntry { rank, level, .. }) = (self.root(part), self.entry(unknown));
        let entry = self.entry(part);
        match entry.node.clone() {
            _ if part == unknown => return Err(Clash::Circular),
            _ if entry.rank < rank && entry.level <= level => return Ok(()),
            TypeNode::Abstract(name) => return Err(Clash::Escapes(name)),
            TypeNode::List(items) => items.iter().try_for_each(|&item| deeper(|| self.lower(item, unknown)))?,
            _ => {}
        }
        let entry = &mut self.entries[part.0 as usize];
        (entry.rank, entry.level) = (entry.rank.min(rank - 1), entry.level.min(level));
        Ok(())
    }

    /// The last part of a type that binds one variable, with `by` for that variable.
    pub fn open(&mut self, binding: Type, by: Type) -> Option<Type> {
        let TypeNode::List(items) = self.node(binding) else { return None };
        let body = *items.last().filter(|_| self.binders(items) == 1)?;
        Some(self.replace(body, 0, by))
    }

    fn replace(&mut self, within: Type, index: u32, by: Type) -> Type {
        match self.node(within).clone() {
            _ if self.entry(within).loose <= index => within,
            TypeNode::List(items) => {
                let index = index + self.binders(&items);
                let items = items.iter().map(|&item| deeper(|| self.replace(item, index, by))).collect();
                self.list(items)
            }
            _ => by,
        }
    }
}
