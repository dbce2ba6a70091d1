//! The top-level names of a step. An object has one if two places refer to it, or if statements must make it.

use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use super::directive::StepDirective;
use super::graph::{HeapGraph, HeapVariable, Moment};
use super::recipe::{Noun, Recipe};
use crate::rewrite::GlobalContext;
use crate::term::{Ident, Meaning, StoreCell, Symbol, Term};
use crate::trace::identity::Vocabulary;
use crate::trace::named::{Named, address_of};
use crate::trace::naming::{Naming, numbered};

pub struct TopLevelNames<'n> {
    cx: &'n GlobalContext,
    vocabulary: &'n Vocabulary,
    /// By the graph's indices.
    pub variables: Vec<Option<Symbol>>,
    pub objects: Vec<Option<Symbol>>,
    taken: HashSet<Symbol>,
    last_number: HashMap<Symbol, usize>,
}

impl<'n> TopLevelNames<'n> {
    pub fn new(cx: &'n GlobalContext, vocabulary: &'n Vocabulary, graph: &HeapGraph, naming: &mut Naming) -> Self {
        let (variables, objects, taken, last_number) = Default::default();
        let mut names = TopLevelNames { cx, vocabulary, variables, objects, taken, last_number };
        let mut holders: HashMap<usize, Vec<usize>> = HashMap::new();
        for (index, HeapVariable { cell, content, call, .. }) in graph.variables.iter().enumerate() {
            let (own, named) = (cell.name.symbol(), Named::Variable(cell.clone()));
            let name =
                call.is_none().then(|| if is_programs(cx, cell) { own } else { names.lasting(naming, &named, own) });
            names.variables.push(name);
            graph.index(content).into_iter().for_each(|object| holders.entry(object).or_default().push(index));
        }
        let last_owners = std::mem::take(&mut naming.owners_of_objects);
        for (index, object) in graph.objects.iter().enumerate() {
            let holders = holders.get(&index).map_or(&[][..], Vec::as_slice);
            let is_held = holders.iter().any(|&holder| names.variables[holder].is_some());
            if !is_held && object.uses < 2 && !matches!(object.recipe, Recipe::Statements(_)) {
                names.objects.push(None);
                continue;
            }
            let (noun, address) = (Noun::of(cx, &object.value), address_of(&object.value).unwrap_or(0));
            let spelling = |holder: usize| graph.variables[holder].cell.name.symbol();
            let may_own = |&holder: &usize| {
                let is_reliable = match object.last_read {
                    Moment::AtOnce => true,
                    Moment::AfterRedex => !graph.variables[holder].is_assigned,
                    Moment::AnyTime => noun.is_proper,
                };
                is_reliable && (!noun.is_proper || spelling(holder) == noun.stem)
            };
            let owners = holders.iter().copied().filter(may_own).filter_map(|holder| names.variables[holder]);
            let owner = owners.min_by_key(|name| last_owners.get(&address) != Some(name));
            naming.owners_of_objects.extend(owner.map(|owner| (address, owner)));
            let is_plain = !noun.is_proper && !matches!(object.recipe, Recipe::Statements(_));
            let stem = holders.first().filter(|_| is_plain).map_or(noun.stem, |&holder| spelling(holder));
            let name = owner.unwrap_or_else(|| names.lasting(naming, &Named::Object(object.value.clone()), stem));
            names.objects.push(Some(name));
        }
        names
    }

    /// A numbered name, which a thing keeps for as long as it exists.
    fn lasting(&mut self, naming: &mut Naming, named: &Named, stem: Symbol) -> Symbol {
        let stem = self.cx.language.spellings.public(stem);
        let is_reserved = |name| name == stem || self.is_in_program(name);
        let name = naming
            .find(named.key())
            .unwrap_or_else(|| naming.add(&self.cx.language, named.key(), named.holder(), stem, is_reserved));
        self.taken.insert(name);
        name
    }

    /// A numbered name for this step alone.
    pub fn passing(&mut self, stem: Symbol) -> Symbol {
        loop {
            let number = self.last_number.entry(stem).or_default();
            *number += 1;
            let name = numbered(stem, *number);
            if !self.is_in_program(name) && self.taken.insert(name) {
                return name;
            }
        }
    }

    fn is_in_program(&self, name: Symbol) -> bool {
        self.vocabulary.first_place(name).is_some() || self.cx.is_programs_own(name)
    }

    /// A library keeps its name, unless a variable of that name holds something else.
    pub fn of_library(&mut self, graph: &HeapGraph, library: Symbol) -> Symbol {
        let is_the_library = |content: &Term| {
            let reference = address_of(content).and_then(|address| graph.references.get(&address));
            matches!(reference.and_then(StepDirective::of), Some((StepDirective::Library, name)) if name[0].as_symbol() == Some(library))
        };
        let holds_another = |(variable, name): (&HeapVariable, &Option<Symbol>)| {
            *name == Some(library) && !matches!(variable.content, Term::Nil) && !is_the_library(&variable.content)
        };
        if graph.variables.iter().zip(&self.variables).any(holds_another) { self.passing(library) } else { library }
    }
}

/// Whether it is what its name means at the top level of the program.
fn is_programs(cx: &GlobalContext, cell: &Rc<StoreCell>) -> bool {
    cx.meaning(&cx.program_scope(), Ident::plain(cell.name.symbol())).same(&Meaning::Global(cell.clone()))
}
