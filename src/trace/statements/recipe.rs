//! How the language makes each object again.

use std::rc::Rc;

use hashbrown::HashMap;

use super::code::CodeReader;
use super::directive::{StepDirective, elements, fold, name_in};
use crate::language::Phrase;
use crate::rewrite::GlobalContext;
use crate::term::{Meaning, StoreCell, Symbol, Term, Top};
use crate::trace::named::{address_of, noun};

#[derive(Clone)]
pub enum Recipe {
    /// An expression for a value that is not its own: each use may have a copy.
    Reference(Term),
    Expression(Term),
    /// The first defines its name, and the others complete it. The object itself stands for the name.
    Statements(Vec<Term>),
}

/// What an object is called if no variable gives it a name.
#[derive(Clone, Copy)]
pub struct Noun {
    pub stem: Symbol,
    /// Whether it knows its own name, as a function does, and so takes no other variable's.
    pub is_proper: bool,
}

/// The recipes of the last step are good for the next, unless some data has changed.
#[derive(Default)]
pub struct Recipes {
    last: HashMap<usize, (Term, Recipe)>,
    next: HashMap<usize, (Term, Recipe)>,
}

impl Recipes {
    pub fn forget_data(&mut self) {
        self.next.clear();
    }

    pub fn begin_step(&mut self) {
        self.last = std::mem::take(&mut self.next);
    }

    pub fn of(&mut self, reader: &mut CodeReader, value: &Term) -> Recipe {
        let address = address_of(value).unwrap_or(0);
        let find = || self.last.remove(&address).unwrap_or_else(|| (value.clone(), find(reader, value)));
        self.next.entry(address).or_insert_with(find).1.clone()
    }
}

fn find(reader: &mut CodeReader, value: &Term) -> Recipe {
    let (Noun { stem, .. }, arguments) = (Noun::of(reader.cx, value), std::slice::from_ref(value));
    if original(reader.cx, stem).is_some_and(|cell| cell.get().same(value)) {
        return Recipe::Reference(StepDirective::Original.with([Term::symbol(stem)]));
    }
    (reader.spelled(Phrase::Reference, arguments).map(Recipe::Reference))
        .or_else(|| reader.spelled(Phrase::Expression, arguments).map(Recipe::Expression))
        .or_else(|| construction(reader, value))
        .unwrap_or_else(|| Recipe::Expression(fold(stem, None)))
}

pub fn construction(reader: &mut CodeReader, value: &Term) -> Option<Recipe> {
    let statements = reader.spelled(Phrase::Construction, std::slice::from_ref(value))?;
    statements.as_pair().map(|_| Recipe::Statements(elements(&statements).cloned().collect()))
}

impl Noun {
    /// The phrase gives a string for a kind of thing, and a name for an individual.
    pub fn of(cx: &GlobalContext, value: &Term) -> Noun {
        let given = cx.respell(Phrase::Noun, std::slice::from_ref(value));
        let is_proper = given.as_ref().is_some_and(|given| !matches!(given, Term::Str(_)));
        Noun { stem: given.as_ref().and_then(name_in).unwrap_or_else(|| noun(value)), is_proper }
    }
}

pub fn is_object(term: &Term) -> bool {
    matches!(term, Term::Object(_) | Term::Cons(_) | Term::Closure(_) | Term::Bytes(_))
}

/// The language's own variable of this name.
pub fn original(cx: &GlobalContext, name: Symbol) -> Option<Rc<StoreCell>> {
    if let Meaning::Global(cell) = cx.world.modules.borrow().inherited(Top::PROGRAM, name) { Some(cell) } else { None }
}
