//! The state of a step as statements, in an order in which they can run.

use hashbrown::{HashMap, HashSet};

use super::graph::{HeapGraph, Moment};
use super::recipe::{Noun, Recipe, original};
use super::writer::{StatementWriter, Written};
use crate::language::Phrase;
use crate::rewrite::GlobalContext;
use crate::term::{Symbol, Term, deeper};
use crate::trace::identity::symbols_in;

/// The statements for one top-level name.
pub struct StateEntry {
    pub name: Symbol,
    pub definition: Written,
    /// These may need the name itself.
    pub completion: Written,
    /// Gives an object its own name back, which only a program needs.
    renaming: Option<Term>,
    /// Whether the program's text has the definition: that of a function under its own name, say.
    pub is_as_written: bool,
}

pub struct StepState {
    pub entries: Vec<StateEntry>,
    by_name: HashMap<Symbol, usize>,
    /// How many of the first entries are imports.
    libraries: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum CallProgress {
    Waiting,
    Begun,
    Defined,
}

/// The statements so far, and the entries whose completion must wait for a cycle to be closed.
struct Ordering<'o> {
    state: &'o StepState,
    placements: Vec<CallProgress>,
    statements: Vec<Term>,
    incomplete: Vec<usize>,
}

impl StateEntry {
    pub fn statements(&self) -> impl Iterator<Item = &Term> {
        self.definition.statements.iter().chain(&self.completion.statements)
    }

    pub fn mentions(&self) -> impl Iterator<Item = Symbol> {
        self.definition.mentions().chain(self.completion.mentions())
    }
}

impl Written {
    pub fn mentions(&self) -> impl Iterator<Item = Symbol> {
        self.variables.iter().chain(&self.needs).copied()
    }
}

impl StepState {
    pub fn of(cx: &GlobalContext, graph: &HeapGraph, writer: &mut StatementWriter) -> StepState {
        let mut entries = Vec::new();
        let entry = |name, definition| StateEntry {
            name,
            definition,
            completion: Written::default(),
            renaming: None,
            is_as_written: false,
        };
        let defined = |writer: &mut StatementWriter, name, expression: &Term| {
            let mut written = writer.statements(std::slice::from_ref(expression), Moment::AnyTime);
            let expression = written.statements.pop().filter(|expression| expression.as_symbol() != Some(name))?;
            written.statements.extend(cx.respell(Phrase::Definition, &[Term::symbol(name), expression]));
            Some(entry(name, written))
        };
        let of_object = |writer: &mut StatementWriter, index: usize| {
            let (name, value) = (writer.names.objects[index]?, &graph.objects[index].value);
            let statements = match &graph.objects[index].recipe {
                Recipe::Reference(expression) | Recipe::Expression(expression) => {
                    return defined(writer, name, expression);
                }
                Recipe::Statements(statements) => statements,
            };
            let [mut definition, completion] =
                [&statements[..1], &statements[1..]].map(|all| writer.statements(all, Moment::AnyTime));
            definition.needs.retain(|&other| other != name);
            let Noun { stem, is_proper } = Noun::of(cx, value);
            let renaming = || cx.respell(Phrase::Renaming, &[Term::symbol(name), Term::string(stem.text())]);
            let renaming = (is_proper && name != stem).then(renaming).flatten();
            Some(StateEntry {
                completion,
                renaming,
                is_as_written: is_proper && name == stem,
                ..entry(name, definition)
            })
        };
        let mut is_written = vec![false; graph.objects.len()];
        for (index, variable) in graph.variables.iter().enumerate() {
            let Some(name) = writer.names.variables[index] else { continue };
            // A variable that hides one of the language's holds what that does, until it is assigned.
            let is_unassigned = matches!(variable.content, Term::Nil)
                || original(cx, name).is_some_and(|own| own.get().same(&variable.content));
            match graph.index(&variable.content).filter(|&object| writer.names.objects[object] == Some(name)) {
                Some(object) => {
                    is_written[object] = true;
                    entries.extend(of_object(writer, object));
                }
                None if is_unassigned => {}
                None => entries.extend(defined(writer, name, &variable.content)),
            }
        }
        entries.extend(
            (0..graph.objects.len())
                .filter(|&object| !is_written[object])
                .filter_map(|object| of_object(writer, object)),
        );
        let imports = writer.libraries.iter().map(|&(library, name)| {
            let statements = Vec::from_iter(cx.respell(Phrase::Import, &[library, name].map(Term::symbol)));
            StateEntry {
                is_as_written: cx.is_programs_own(name),
                ..entry(name, Written { statements, ..Written::default() })
            }
        });
        let entries: Vec<StateEntry> = imports.chain(entries).collect();
        let by_name = entries.iter().enumerate().map(|(index, entry)| (entry.name, index)).collect();
        StepState { entries, by_name, libraries: writer.libraries.len() }
    }

    /// The entries that some names lead to, each after those that it leads to.
    pub fn reached<I: Iterator<Item = Symbol>>(
        &self,
        names: impl Iterator<Item = Symbol>,
        next: impl Fn(usize) -> I,
    ) -> Vec<usize> {
        let (mut seen, mut reached) = (HashSet::new(), Vec::new());
        let entries = |names: &mut dyn Iterator<Item = Symbol>| {
            let mut all: Vec<_> = names.filter_map(|name| Some((*self.by_name.get(&name)?, false))).collect();
            all.reverse();
            all
        };
        let mut pending = entries(&mut { names });
        while let Some((index, is_leaving)) = pending.pop() {
            if is_leaving {
                reached.push(index);
            } else if seen.insert(index) {
                pending.push((index, true));
                pending.extend(entries(&mut next(index)));
            }
        }
        reached
    }

    /// All that a program with these names may use. Its text decides, so this may be more than it does use.
    pub fn needed_by(&self, names: impl Iterator<Item = Symbol>) -> Vec<usize> {
        self.reached(names, |index| self.entries[index].statements().flat_map(symbols_in))
    }

    /// `None` if some cycle cannot be opened.
    pub fn in_order(&self, wanted: &[usize]) -> Option<Vec<Term>> {
        let placements = vec![CallProgress::Waiting; self.entries.len()];
        let mut ordering = Ordering { state: self, placements, statements: Vec::new(), incomplete: Vec::new() };
        // What a definition needs is not all known if it is as it was written, so data waits for those.
        let is_data = |entry: &StateEntry| {
            let is_made = |name| self.by_name.get(&name).is_some_and(|&other| other >= self.libraries);
            !entry.is_as_written && entry.definition.needs.iter().chain(&entry.completion.needs).copied().any(is_made)
        };
        let mut wanted = wanted.to_vec();
        wanted.sort_by_key(|&index| (is_data(&self.entries[index]), index));
        wanted.iter().all(|&index| ordering.place(index)).then_some(())?;
        while let Some(index) = ordering.incomplete.pop() {
            ordering.add(&self.entries[index].completion).then_some(())?;
        }
        Some(ordering.statements)
    }
}

impl Ordering<'_> {
    /// False if it needs an entry that is waiting for it.
    fn place(&mut self, index: usize) -> bool {
        if self.placements[index] != CallProgress::Waiting {
            return self.placements[index] == CallProgress::Defined;
        }
        let entry = &self.state.entries[index];
        self.placements[index] = CallProgress::Begun;
        let is_defined = self.add(&entry.definition);
        self.placements[index] = if is_defined { CallProgress::Defined } else { CallProgress::Waiting };
        if is_defined {
            self.statements.extend(entry.renaming.clone());
            if !self.add(&entry.completion) {
                self.incomplete.push(index);
            }
        }
        is_defined
    }

    fn add(&mut self, written: &Written) -> bool {
        let state = self.state;
        let is_ready =
            written.needs.iter().filter_map(|name| state.by_name.get(name)).all(|&other| deeper(|| self.place(other)));
        self.statements.extend(written.statements.iter().filter(|_| is_ready).cloned());
        is_ready
    }
}
