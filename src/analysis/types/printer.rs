//! Types as terms. An unknown is first spelled as a marked name, which `name_unknowns` then replaces.

use hashbrown::{HashMap, HashSet};

use super::store::{Type, TypeNode, TypeStore};
use crate::language::Language;
use crate::term::{Ident, Span, Symbol, Term, deeper};

pub(super) struct TypePrinter<'c> {
    store: &'c TypeStore,
    /// What each unknown that has been met is spelled as.
    pub unknowns: HashMap<Type, Term>,
    binders: Vec<Symbol>,
    /// How many more parts may be spelled. Types share parts, so a small one in the store can be vast as a term.
    pub room: usize,
}

impl<'c> TypePrinter<'c> {
    pub fn new(store: &'c TypeStore, room: usize) -> TypePrinter<'c> {
        TypePrinter { store, unknowns: HashMap::new(), binders: Vec::new(), room }
    }

    pub fn is_cut_short(&self) -> bool {
        self.room == 0
    }

    pub fn spell(&mut self, of: Type) -> Term {
        if self.is_cut_short() {
            return Term::name("…");
        }
        self.room -= 1;
        match self.store.node(of) {
            TypeNode::Unknown => {
                let fresh = Term::Name(Ident::new(Symbol::new("?"), self.unknowns.len() as u32 + 1));
                self.unknowns.entry(self.store.root(of)).or_insert(fresh).clone()
            }
            TypeNode::Atom(atom) => atom.clone(),
            TypeNode::Abstract(name) | TypeNode::Binder(name) => Term::symbol(*name),
            TypeNode::Bound(index) => {
                self.binders.iter().rev().nth(*index as usize).map_or(Term::name("_"), |&name| Term::symbol(name))
            }
            TypeNode::List(items) => deeper(|| self.list(items)),
            TypeNode::Gap => Term::name("_"),
            TypeNode::Skip(count) => Term::list([Term::name("skip"), self.spell(*count)]),
        }
    }

    fn list(&mut self, items: &[Type]) -> Term {
        let (outer, mut spelled) = (self.binders.len(), Vec::new());
        for &item in items {
            if let TypeNode::Binder(name) = *self.store.node(item) {
                let is_taken = self.binders.contains(&name);
                self.binders.push(if is_taken { Symbol::new(&format!("{name}_{}", self.binders.len())) } else { name });
            }
        }
        let mut own = outer..self.binders.len();
        for &item in items {
            match *self.store.node(item) {
                TypeNode::Binder(_) => spelled.extend(own.next().map(|index| Term::symbol(self.binders[index]))),
                TypeNode::Gap => spelled.extend(["_", "..."].map(Term::name)),
                TypeNode::Skip(count) if let TypeNode::Atom(Term::Int(count @ 0..=8)) = *self.store.node(count) => {
                    spelled.extend((0..count).map(|_| Term::name("_")));
                }
                _ => spelled.push(self.spell(item)),
            }
        }
        self.binders.truncate(outer);
        Term::list(spelled)
    }
}

/// Names the unknowns as metavariables for types, numbered in order, and apart from every other name in the term.
pub(super) fn name_unknowns(language: &Language, term: &Term) -> Term {
    let stem = language.types.classes.first().map_or("t", |&class| language.class(class).name.text());
    let taken: HashSet<_> = names_in(term).filter_map(|name| name.symbol().text().split('_').next()).collect();
    let mut free = (1..).map(|number| format!("{stem}{number}")).filter(|name| !taken.contains(name.as_str()));
    let mut names = HashMap::new();
    rename(term, &mut |name| match name.mark() {
        0 => name,
        _ => *names.entry(name).or_insert_with(|| Ident::plain(Symbol::new(&free.next().unwrap_or_default()))),
    })
}

/// Visits the names from left to right.
pub(super) fn rename(term: &Term, by: &mut dyn FnMut(Ident) -> Ident) -> Term {
    term.replacing(Span::NONE, &mut |part, _| {
        if let Term::Name(name) = part { Some(Term::Name(by(*name))) } else { None }
    })
}

pub(super) fn names_in(term: &Term) -> impl Iterator<Item = Ident> {
    term.subterms().filter_map(|part| if let Term::Name(name) = part { Some(*name) } else { None })
}
