//! Steps in a language of statements, where every variable may be assigned and every object changed.
//!
//! Each step is written from the heap as it is, with no dry run. A variable prints by its name. An object prints in
//! place unless two places refer to it. A call in progress puts statements inside an expression, so it is taken out as
//! a function of its own, and a call of that is left in the term.

mod code;
mod directive;
mod foresight;
mod graph;
mod names;
mod news;
mod recipe;
mod state;
mod writer;

use hashbrown::{HashMap, HashSet};

pub use code::is_in_a_library;
pub use foresight::Foreseen;
pub use news::ToldState;

use super::identity::symbols_in;
use super::printer::{Detail, Printer};
use crate::language::Phrase;
use crate::rewrite::GlobalContext;
use crate::term::{Context, Symbol, Term};
use code::{CodeReader, ReadFunctions};
use directive::{elements, located_redex, name_in};
use graph::{Foresight, GraphBuilder, first_moment};
use names::TopLevelNames;
use recipe::Recipes;
use state::{StateEntry, StepState};
use writer::StatementWriter;

/// A term and its state.
pub struct StatementStep {
    pub term: Term,
    pub redex: Option<Vec<u32>>,
    /// Whether the redex is a variable whose value is written just as it is.
    pub reads_quietly: bool,
    state: StepState,
    /// The entries that the term leads to.
    reached: Vec<usize>,
    /// Those of its program, if it has one.
    in_program: Option<Vec<usize>>,
}

/// What is kept from one step to the next, to spare work.
#[derive(Default)]
pub struct StatementCache {
    functions: ReadFunctions,
    recipes: Recipes,
    /// The statements that each name last had, and whether they could be written.
    writable: HashMap<Symbol, (Term, bool)>,
}

impl StatementCache {
    /// After an object has been changed.
    pub fn forget_data(&mut self) {
        self.recipes.forget_data();
    }

    /// The entries that have a fold, or a form with no syntax.
    fn unwritable(&mut self, cx: &GlobalContext, state: &StepState) -> HashSet<usize> {
        let last = std::mem::take(&mut self.writable);
        let is_unwritable = |&index: &usize| {
            let entry = &state.entries[index];
            let statements = Term::list(Vec::from_iter(entry.statements().cloned()));
            let known = last.get(&entry.name).filter(|(old, _)| old.same_syntax(&statements));
            let is_writable = known.map_or_else(|| entry.statements().all(|one| can_write(cx, one)), |known| known.1);
            self.writable.insert(entry.name, (statements, is_writable));
            !is_writable
        };
        (0..state.entries.len()).filter(is_unwritable).collect()
    }
}

/// What the language calls the step of this rule and redex, and the redex to show. `None` if the step is not shown.
pub fn labelled(printer: &Printer, rule: Symbol, redex: &Term) -> Option<(Symbol, Term)> {
    let redex = CodeReader::new(printer.cx, &printer.identities.vocabulary, Detail::All).resolved(redex);
    let Some(given) = printer.cx.respell(Phrase::Label, &[Term::string(rule.text()), redex.clone()]) else {
        return Some((rule, redex));
    };
    match elements(&given).collect::<Vec<_>>()[..] {
        [label, other] => Some((name_in(label)?, other.clone())),
        _ => Some((name_in(&given)?, redex)),
    }
}

impl StatementStep {
    /// With no context, the term is a part of the run, and has no program.
    pub fn of(
        (printer, cache): (&mut Printer, &mut StatementCache),
        (context, focus): (Option<&Context>, &Term),
        detail: Detail,
        foresight: Foresight,
    ) -> Self {
        let (cx, identities, globals) = (printer.cx, printer.identities.clone(), printer.programs_variables());
        let mut reader = CodeReader::new(cx, &identities.vocabulary, detail);
        reader.functions = std::mem::take(&mut cache.functions);
        let term = reader.in_context(context.unwrap_or(&Context::default()), focus);
        cache.recipes.begin_step();
        let graph = GraphBuilder::new(&mut reader, &mut cache.recipes, foresight).build(&globals, &term);
        cache.functions = reader.functions;
        let names = TopLevelNames::new(cx, &identities.vocabulary, &graph, &mut printer.naming);
        let (earlier, later) =
            identities.vocabulary.forms.split_at((printer.now.0.0 + 1).min(identities.vocabulary.forms.len()));
        let mut writer = StatementWriter::new(cx, &graph, names, earlier);
        let written = writer.statements(std::slice::from_ref(&term), first_moment(&term));
        let state = StepState::of(cx, &graph, &mut writer);
        let reached = state.reached(written.mentions(), |index| state.entries[index].mentions());
        let unwritable = cache.unwritable(cx, &state);
        let mut statements = written.statements;
        let mut in_program = None;
        if context.is_some() && statements.iter().all(|statement| can_write(cx, &located_redex(statement.clone()).0)) {
            let mut wanted = Vec::from_iter(0..state.entries.len());
            if !unwritable.is_empty() {
                let later = later.iter().map(|(form, _)| form);
                wanted = state.needed_by(statements.iter().chain(later).flat_map(symbols_in));
            }
            // The term must show that it is no program, if its state is the reason.
            let lacking = wanted.iter().filter(|index| unwritable.contains(*index)).map(|&index| &state.entries[index]);
            let lacking: Vec<Term> = lacking.flat_map(StateEntry::statements).cloned().collect();
            in_program = lacking.is_empty().then_some(wanted);
            statements.splice(0..0, lacking);
        }
        let term = if context.is_some() { sequence(cx, &statements) } else { statements.pop().unwrap_or_default() };
        let (term, redex) = located_redex(term);
        StatementStep { term, redex, reads_quietly: writer.reads_quietly, state, reached, in_program }
    }

    pub fn is_a_program(&self) -> bool {
        self.in_program.is_some()
    }

    /// The statements that make the state, and then the term.
    pub fn program(&self) -> Option<Vec<Term>> {
        Some([self.state.in_order(self.in_program.as_ref()?)?, vec![self.term.clone()]].concat())
    }

    /// All the state. What the program's text has comes last, if at all.
    pub fn whole_state(&self, cx: &GlobalContext, has_definitions: bool) -> Vec<(Symbol, Term)> {
        let (written, other): (Vec<_>, Vec<_>) = self.state.entries.iter().partition(|entry| entry.is_as_written);
        let entries = other.into_iter().chain(written.into_iter().filter(|_| has_definitions));
        entries.map(|entry| (entry.name, sequence(cx, &Vec::from_iter(entry.statements().cloned())))).collect()
    }
}

fn sequence(cx: &GlobalContext, statements: &[Term]) -> Term {
    cx.respell(Phrase::Sequence, statements).unwrap_or_else(|| Term::list(statements.to_vec()))
}

fn can_write(cx: &GlobalContext, statement: &Term) -> bool {
    !symbols_in(statement).any(|name| name.text() == "⋯") && cx.can_write(statement)
}
