//! The names in a whole program. A step's state is defined at the top level, so its names must not be the program's.

use std::cell::RefCell;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use crate::desugar::Roles;
use crate::language::{Shape, Sugar};
use crate::rewrite::GlobalContext;
use crate::syntax::Spanned;
use crate::term::{Ident, Meaning, StoreCell, Symbol, Term, Top};

#[derive(Default)]
pub struct Vocabulary {
    pub forms: Vec<Spanned<Term>>,
    /// In the order of their first occurrences.
    pub symbols: Vec<Symbol>,
    /// The forms that each is in.
    occurrences: HashMap<Symbol, Vec<usize>>,
    /// What the program defines at the top level, sooner or later.
    defined: RefCell<HashSet<Symbol>>,
    /// The names that sugars' patterns match literally.
    literals: RefCell<HashSet<Symbol>>,
    /// For the language's own names that have been asked about: whether the program refers to them.
    used: RefCell<HashMap<Symbol, bool>>,
}

impl Vocabulary {
    pub fn of(forms: &[Spanned<Term>]) -> Vocabulary {
        let mut vocabulary = Vocabulary { forms: forms.to_vec(), ..Vocabulary::default() };
        for (index, (form, _)) in forms.iter().enumerate() {
            for name in symbols_in(form) {
                let places = vocabulary.occurrences.entry(name).or_default();
                vocabulary.symbols.extend(places.is_empty().then_some(name));
                places.extend((places.last() != Some(&index)).then_some(index));
            }
        }
        vocabulary
    }

    /// The top-level variables that the forms name, as they stand now, other than the language's own.
    pub fn variables(&self, cx: &GlobalContext) -> Vec<Rc<StoreCell>> {
        let scope = cx.program_scope();
        let own = |&name: &Symbol| match cx.meaning(&scope, Ident::plain(name)) {
            Meaning::Global(cell) if cx.is_programs_own(name) => Some(cell),
            _ => None,
        };
        self.symbols.iter().filter_map(own).collect()
    }

    /// Notes what the world has come to hold, at the end of a dry run.
    pub(super) fn note_definitions(&self, cx: &GlobalContext) {
        let names = Vec::from_iter(cx.world.modules.borrow().names(Top::PROGRAM));
        self.defined.borrow_mut().extend(names.into_iter().filter(|&name| cx.is_programs_own(name)));
        let is_used = |sugar: &&Sugar| self.occurrences.contains_key(&Symbol::new(sugar.name.text()));
        let sugars = cx.language.sugars.iter().chain(cx.world.top_level_sugars().map(|(_, sugar)| sugar));
        let parts = sugars.filter(is_used).flat_map(|sugar| &sugar.clauses).flat_map(|clause| clause.left.parts());
        let literal = |shape: &Shape| if let Shape::Literal(atom) = shape { atom.as_symbol() } else { None };
        self.literals.borrow_mut().extend(parts.filter_map(|part| literal(&part.shape)));
    }

    /// The first form that has a name, if any does.
    pub fn first_place(&self, name: Symbol) -> Option<usize> {
        self.occurrences.get(&name)?.first().copied()
    }

    pub fn is_defined(&self, name: Symbol) -> bool {
        self.defined.borrow().contains(&name)
    }

    /// Whether a top-level definition of this name would change the meaning of the program, or of a step.
    pub fn is_taken(&self, cx: &GlobalContext, name: Symbol) -> bool {
        let spellings = &cx.language.spellings;
        match cx.meaning(&cx.program_scope(), Ident::plain(name)) {
            _ if self.is_defined(name) || self.literals.borrow().contains(&name) => true,
            Meaning::Global(_) if !cx.is_programs_own(name) => {
                [spellings.list, spellings.pair, spellings.vector].contains(&Some(name)) || self.refers_to(cx, name)
            }
            Meaning::Global(_) => true,
            meaning => cx.is_syntactic(&meaning),
        }
    }

    /// Whether some form has this name where nothing binds it.
    fn refers_to(&self, cx: &GlobalContext, name: Symbol) -> bool {
        let Some(places) = self.occurrences.get(&name) else { return false };
        *self.used.borrow_mut().entry(name).or_insert_with(|| {
            let mut pending = Vec::from_iter(places.iter().map(|&at| (self.forms[at].clone(), cx.program_scope())));
            while let Some(((form, span), scope)) = pending.pop() {
                if form.as_pair().is_none() {
                    match cx.meaning(&scope, Ident::plain(name)) {
                        Meaning::Global(_) => return true,
                        _ => continue,
                    }
                }
                let roles = Roles::of(cx, &form, span, &scope);
                let (scopes, is_definition) = (roles.scopes(&scope), cx.is_definition(&form, &scope));
                for part in roles.parts.iter().filter(|part| symbols_in(&part.term).any(|other| other == name)) {
                    // What a definition takes as it is written may be a sugar's template.
                    if part.chains.is_empty() && !part.is_binder && is_definition {
                        return true;
                    }
                    let inside = part.chains.iter().map(|chain| chain.map_or(&scope, |link| &scopes[link]).clone());
                    pending.extend(inside.map(|scope| ((part.term.clone(), part.span), scope)));
                }
            }
            false
        })
    }
}

/// From left to right.
pub fn symbols_in(syntax: &Term) -> impl Iterator<Item = Symbol> {
    let mut pending = vec![syntax];
    std::iter::from_fn(move || {
        loop {
            match pending.pop()? {
                Term::Pair(cell) => pending.extend([&cell.tail, &cell.head]),
                Term::Name(name) => return Some(name.symbol()),
                _ => {}
            }
        }
    })
}
