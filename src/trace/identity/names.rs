//! Choosing a name for each object that a dry run found to matter, and planning how the real run is to find it.

use std::ops::Range;

use hashbrown::{HashMap, HashSet};

use super::access_path::AccessPath;
use super::usage::{Tracked, Usage, UsageKind, VariableUsage};
use super::{Birth, Identities, Identity, Plan, StepIndex, StepTime};
use crate::language::View;
use crate::rewrite::GlobalContext;
use crate::term::{CellKind, Ident, Meaning, Symbol};
use crate::trace::naming::numbered;

/// The names of dead objects are looked for among this many numbers.
const REUSED_NUMBERS: usize = 8;

/// A name passes to another object only if that is born after the first has died.
struct NameAssignment<'a> {
    cx: &'a GlobalContext,
    entries: &'a [Tracked],
    is_taken: &'a dyn Fn(Symbol) -> bool,
    owners: HashMap<Symbol, usize>,
    last_suffix: HashMap<Symbol, usize>,
    names: HashMap<usize, Symbol>,
}

impl Identities {
    /// The world must be as the dry run left it, with all the program's definitions.
    pub(super) fn assign_names(&self, cx: &GlobalContext, usage: Usage, covered: Range<StepIndex>) {
        let Usage { entries, reassignments, .. } = usage;
        let older = self.known.borrow();
        let living = older.values().filter(|(object, _)| object.strong_count() > 0);
        let in_use: HashSet<Symbol> = living.filter_map(|(_, identity)| identity.name).collect();
        let wanting = (0..entries.len())
            .filter(|&entry| entries[entry].matters && !older.contains_key(&entries[entry].object.as_ptr().addr()));
        let (variables, objects): (Vec<usize>, _) =
            wanting.partition(|&entry| matches!(entries[entry].usage, UsageKind::Variable(_)));
        drop(older);

        // A surface step may be read without its state, so none of its names may pass for the language's.
        let is_ambiguous = |name| {
            self.view == Some(View::Surface)
                && matches!(cx.meaning(&cx.program_scope(), Ident::plain(name)), Meaning::Global(_))
        };
        let is_taken = &|name| in_use.contains(&name) || is_ambiguous(name) || self.vocabulary.is_taken(cx, name);
        let (owners, last_suffix, names) = Default::default();
        let mut assignment = NameAssignment { cx, entries: &entries, is_taken, owners, last_suffix, names };
        let namesakes: HashMap<usize, usize> =
            objects.iter().filter_map(|&entry| Some((assignment.namesake(entry)?, entry))).collect();
        variables.into_iter().for_each(|entry| assignment.name_variable(entry, namesakes.get(&entry).copied()));
        objects.into_iter().for_each(|entry| assignment.name_object(entry));

        let mut plan = self.plan.borrow_mut();
        plan.has_data |= entries.iter().any(|entry| entry.matters && matches!(entry.usage, UsageKind::Object(_)));
        plan.covered.push(covered.clone());
        plan.names.extend(assignment.names.values());
        plan.reassignments.within.extend(reassignments.within);
        plan.reassignments.outlived.extend(reassignments.outlived);
        plan.add_births(&assignment, covered);
        // An object that is older than the dry run is the real run's own, and may be shared already.
        for entry in (0..entries.len()).filter(|&entry| entries[entry].object.strong_count() > 0) {
            if let Some(identity) = assignment.identity(entry) {
                self.settle(entries[entry].object.clone(), Identity { shared_from: StepTime::default(), ..identity });
            }
        }
    }
}

impl NameAssignment<'_> {
    fn identity(&self, entry: usize) -> Option<Identity> {
        let name = self.names.get(&entry).copied();
        self.entries[entry].matters.then(|| match self.entries[entry].usage {
            UsageKind::Variable(VariableUsage { is_assigned, .. }) => {
                Identity { name, is_assigned, ..Identity::default() }
            }
            UsageKind::Object(datum) => {
                Identity { name, shared_from: datum.shared_from.unwrap_or_default(), is_assigned: false }
            }
        })
    }

    fn variable(&self, entry: usize) -> Option<VariableUsage> {
        if let UsageKind::Variable(variable) = self.entries[entry].usage { Some(variable) } else { None }
    }

    /// A datum has the name of the variable that it is the definition of, if that is never assigned.
    fn namesake(&self, entry: usize) -> Option<usize> {
        let UsageKind::Object(datum) = self.entries[entry].usage else { return None };
        let (definer, defined_at) = datum.definer.filter(|_| !datum.is_function)?;
        let VariableUsage { name, kind, .. } = self.variable(definer).filter(|variable| !variable.is_assigned)?;
        let shared_from = datum.shared_from.unwrap_or_default();
        // If it needs the name before its definition ends, that defines the name again, as only a top level may.
        let may_define_again = kind == CellKind::Global
            && shared_from.0.0 == defined_at.0.0
            && self.cx.whole.is_none()
            && !self.cx.is_inherited(name.symbol());
        (shared_from >= defined_at || may_define_again).then_some(definer)
    }

    fn name_variable(&mut self, entry: usize, namesake: Option<usize>) {
        let Some(VariableUsage { name, kind, is_users: true, .. }) = self.variable(entry) else { return };
        if kind != CellKind::Global {
            let name = self.give(entry, name.symbol(), 0);
            self.names.extend(namesake.map(|datum| (datum, name)));
            let death = |entry: usize| self.entries[entry].death.unwrap_or(usize::MAX);
            self.owners.extend(namesake.filter(|&datum| death(datum) > death(entry)).map(|datum| (name, datum)));
        }
    }

    fn name_object(&mut self, entry: usize) {
        match self.namesake(entry).and_then(|definer| self.variable(definer)) {
            _ if self.names.contains_key(&entry) => {}
            Some(VariableUsage { name, kind: CellKind::Global, .. }) => drop(self.names.insert(entry, name.symbol())),
            _ => {
                let (stem, first_number) = self.stem(entry);
                self.give(entry, stem, first_number);
            }
        }
    }

    /// What to name an object after, and the least number to add: its own variable's name needs none.
    fn stem(&self, entry: usize) -> (Symbol, usize) {
        let datum =
            |entry: usize| if let UsageKind::Object(datum) = self.entries[entry].usage { Some(datum) } else { None };
        let whole = |&part: &usize| match self.entries[part].birth {
            Some((_, AccessPath::Part(whole, _))) => Some(whole),
            _ => None,
        };
        let held = |object: usize| {
            let holder = datum(object)?.holder?;
            let VariableUsage { name, kind, .. } = self.variable(holder)?;
            let is_free = object == entry && !self.entries[holder].matters && kind != CellKind::Global;
            Some((name.symbol(), usize::from(!is_free)))
        };
        let held = std::iter::successors(Some(entry), whole).take(64).find_map(held);
        held.unwrap_or_else(|| (datum(entry).and_then(|datum| datum.noun).unwrap_or_else(|| Symbol::new("object")), 1))
    }

    fn give(&mut self, entry: usize, stem: Symbol, first_number: usize) -> Symbol {
        let is_free = |name: &Symbol| {
            let has_died = |&owner: &usize| self.entries[owner].death.is_some_and(|death| death <= entry);
            self.owners.get(name).is_none_or(has_died) && !(self.is_taken)(*name)
        };
        let candidate = |number| if number == 0 { stem } else { numbered(stem, number) };
        let name = (first_number..=REUSED_NUMBERS).map(candidate).find(is_free).unwrap_or_else(|| {
            let last = self.last_suffix.entry(stem).or_insert(REUSED_NUMBERS);
            *last = (*last + 1..).find(|&number| is_free(&candidate(number))).unwrap_or_default();
            candidate(*last)
        });
        self.owners.insert(name, entry);
        self.names.insert(entry, name);
        name
    }
}

impl Plan {
    /// Those past the end of what is covered are left to the next dry run, which will know more.
    fn add_births(&mut self, assignment: &NameAssignment, covered: Range<StepIndex>) {
        let entries = assignment.entries;
        let mut is_on_the_way = vec![false; entries.len()];
        for mut entry in (0..entries.len()).filter(|&entry| entries[entry].matters) {
            while !std::mem::replace(&mut is_on_the_way[entry], true)
                && let Some((_, AccessPath::Part(whole, _))) = entries[entry].birth
            {
                entry = whole;
            }
        }
        // A part is born at the same step as its whole, and after it.
        let mut birth_of = HashMap::new();
        for entry in (0..entries.len()).filter(|&entry| is_on_the_way[entry]) {
            let Some((time, path)) = entries[entry].birth.filter(|((step, _), _)| *step < covered.end) else {
                continue;
            };
            let path = match path {
                AccessPath::Part(whole, index) => AccessPath::Part(birth_of[&whole], index),
                other => other,
            };
            let births = self.births.entry(time).or_default();
            birth_of.insert(entry, births.len());
            births.push(Birth { path, identity: assignment.identity(entry) });
        }
    }
}
