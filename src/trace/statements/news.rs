//! What the reader has been told of the state, and what must be said at the next step.

use hashbrown::{HashMap, HashSet};

use super::state::StateEntry;
use super::{StatementStep, sequence};
use crate::rewrite::GlobalContext;
use crate::term::{Symbol, Term};

/// It lasts for one top-level form.
#[derive(Default)]
pub struct ToldState {
    /// All that there was at the last shown step.
    last: Option<HashMap<Symbol, Vec<Term>>>,
    told: HashSet<Symbol>,
}

impl ToldState {
    /// The entries that have changed, and those that the term leads to for the first time.
    pub fn news(&self, cx: &GlobalContext, step: &StatementStep) -> Vec<(Symbol, Term)> {
        self.entries(step).into_iter().map(|(name, statements)| (name, sequence(cx, &statements))).collect()
    }

    pub fn tell(&mut self, step: &StatementStep, news: &[(Symbol, Term)]) {
        let entries = step.state.entries.iter().map(|entry| (entry.name, entry.statements().cloned().collect()));
        let last: &HashMap<_, _> = self.last.insert(entries.collect());
        self.told.retain(|name| last.contains_key(name));
        self.told.extend(news.iter().map(|(name, _)| *name));
    }

    fn entries(&self, StatementStep { state, reached, .. }: &StatementStep) -> Vec<(Symbol, Vec<Term>)> {
        let are_same =
            |old: &[Term], new: &[Term]| old.len() == new.len() && old.iter().zip(new).all(|(a, b)| a.same_syntax(b));
        let has_changed = |entry: &StateEntry, count: usize| {
            let now: Vec<Term> = entry.statements().take(count).cloned().collect();
            let differs = |old: &Vec<Term>| !are_same(&old[..count.min(old.len())], &now);
            self.last.as_ref().is_some_and(|last| last.get(&entry.name).map_or(!entry.is_as_written, differs))
        };
        let changed = state.entries.iter().filter(|entry| has_changed(entry, usize::MAX)).map(|entry| entry.name);
        let changed: Vec<Symbol> = changed.collect();
        let roots = changed.iter().copied().chain(reached.iter().map(|&index| state.entries[index].name));
        let entries = state
            .reached(roots, |index| state.entries[index].mentions())
            .into_iter()
            .map(|index| &state.entries[index]);
        let changed: HashSet<Symbol> = changed.into_iter().collect();
        let news =
            entries.filter(|entry| changed.contains(&entry.name) || !self.told.contains(&entry.name)).map(|entry| {
                let count = entry.definition.statements.len();
                let skipped = if entry.is_as_written && !has_changed(entry, count) { count } else { 0 };
                (entry.name, Vec::from_iter(entry.statements().skip(skipped).cloned()))
            });
        news.filter(|(_, statements)| !statements.is_empty()).collect()
    }
}
