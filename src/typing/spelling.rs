//! Types as terms. An unknown is first spelled as a marked name, and gets its printed name once all around it is known.

use hashbrown::{HashMap, HashSet};

use super::checker::Checker;
use super::store::{Node, Store, Type};
use crate::language::Language;
use crate::term::{Ident, Stamp, Symbol, Term, deeper};

pub(super) struct Speller<'c> {
    store: &'c Store,
    language: &'c Language,
    /// What each unknown that has been met is spelled as.
    pub unknowns: HashMap<Type, Term>,
    binders: Vec<Symbol>,
    /// How many more parts may be spelled. Types share parts, so a small one in the store can be vast as a term.
    room: usize,
}

impl<'c> Speller<'c> {
    pub fn new(checker: &'c Checker, room: usize) -> Speller<'c> {
        let (store, language) = (&checker.store, &*checker.setup.language);
        Speller { store, language, unknowns: HashMap::new(), binders: Vec::new(), room }
    }

    pub fn with_room(&mut self, room: usize) -> &mut Self {
        self.room = room;
        self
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
            Node::Unknown => {
                let fresh = Term::Name(Ident::new(Symbol::new("?"), self.unknowns.len() as u32 + 1));
                self.unknowns.entry(self.store.root(of)).or_insert(fresh).clone()
            }
            Node::Atom(atom) => atom.clone(),
            Node::Abstract(name) | Node::Binder(name) => Term::symbol(*name),
            Node::Bound(index) => {
                self.binders.iter().rev().nth(*index as usize).map_or(Term::name("_"), |&name| Term::symbol(name))
            }
            Node::List(items) => deeper(|| self.list(items)),
            Node::Gap => Term::name("_"),
            Node::Skip(count) => Term::list([Term::name("skip"), self.spell(*count)]),
        }
    }

    fn list(&mut self, items: &[Type]) -> Term {
        let (outer, mut spelled) = (self.binders.len(), Vec::new());
        for &item in items {
            if let Node::Binder(name) = *self.store.node(item) {
                let is_taken = self.binders.contains(&name);
                self.binders.push(if is_taken { Symbol::new(&format!("{name}_{}", self.binders.len())) } else { name });
            }
        }
        let mut own = outer..self.binders.len();
        for &item in items {
            match *self.store.node(item) {
                Node::Binder(_) => spelled.extend(own.next().map(|index| Term::symbol(self.binders[index]))),
                Node::Gap => spelled.extend(["_", "..."].map(Term::name)),
                Node::Skip(count) if let Node::Atom(Term::Int(count @ 0..=8)) = *self.store.node(count) => {
                    spelled.extend((0..count).map(|_| Term::name("_")));
                }
                _ => spelled.push(self.spell(item)),
            }
        }
        self.binders.truncate(outer);
        Term::list(spelled)
    }

    pub fn name_unknowns(&self, term: &Term) -> Term {
        name_unknowns(self.language, term)
    }
}

/// Names the unknowns as metavariables for types, numbered in order, and apart from every other name in the term.
pub(super) fn name_unknowns(language: &Language, term: &Term) -> Term {
    let stem = language.types.classes.first().map_or("t", |&class| language.class(class).name.text());
    let mut taken = HashSet::new();
    rename(term, &mut |name| {
        taken.insert(name.symbol().text().split('_').next().unwrap_or_default());
        name
    });
    let mut free = (1..).map(|number| format!("{stem}{number}")).filter(|name| !taken.contains(name.as_str()));
    let mut names = HashMap::new();
    rename(term, &mut |name| match name.mark() {
        0 => name,
        _ => *names.entry(name).or_insert_with(|| Ident::plain(Symbol::new(&free.next().unwrap_or_default()))),
    })
}

/// Visits the names from left to right.
pub(super) fn rename(term: &Term, by: &mut dyn FnMut(Ident) -> Ident) -> Term {
    match term {
        Term::Name(name) => Term::Name(by(*name)),
        Term::Pair(_) => {
            let items: Vec<_> = term.cells().map(|cell| (deeper(|| rename(&cell.head, by)), cell.span)).collect();
            Term::form(items, rename(term.end(), by), Stamp::WRITTEN)
        }
        atom => atom.clone(),
    }
}
