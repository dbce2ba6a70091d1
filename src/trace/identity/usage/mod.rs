//! A dry run's record of each object: where it first appears, when it is shared, and whether its identity matters.

mod sharing;

use std::any::Any;
use std::rc::{Rc, Weak};

use hashbrown::{HashMap, HashSet};

use super::access_path::{AccessPath, parts};
use super::{Reassignments, StepTime, Vocabulary};
use crate::language::primitive::equal;
use crate::machine::ObservedStep;
use crate::rewrite::{Assigned, GlobalContext, World};
use crate::term::{CellKind, Comparisons, Ident, Kind, StoreCell, Symbol, Term};
use crate::trace::named::{address_of, allocation, defined_type, is_a_context, is_library_object};
use sharing::{Access, is_opaque};

/// Each birth pays for looking at this many of the living, to see whether they have died.
const POLLS_PER_BIRTH: usize = 32;

#[derive(Default)]
pub struct Usage {
    world: Rc<World>,
    /// Pairs need no record if nothing is changed or compared.
    has_pairs: bool,
    /// In the order of their births.
    pub entries: Vec<Tracked>,
    by_address: HashMap<usize, usize>,
    /// Those that matter, and are not known to be dead.
    alive: Vec<usize>,
    polls_due: usize,
    /// The top-level variables that have a value of their own.
    initialised: HashSet<usize>,
    pub reassignments: Reassignments,
    /// The addresses of the data that a quotation has given more than once.
    pub quoted_again: HashSet<usize>,
    now: StepTime,
    last_capture: StepTime,
}

pub struct Tracked {
    pub object: Weak<dyn Any>,
    /// When it first appeared, and the way to it then. An object that is older than the dry run may have none.
    pub birth: Option<(StepTime, AccessPath)>,
    pub usage: UsageKind,
    /// Whether it is a variable that prints by name, or an object that is changed or compared.
    pub matters: bool,
    /// How many entries there were when it was found dead.
    pub death: Option<usize>,
}

pub enum UsageKind {
    Variable(VariableUsage),
    Object(DatumUsage),
}

#[derive(Clone, Copy)]
pub struct VariableUsage {
    pub name: Ident,
    pub kind: CellKind,
    pub is_users: bool,
    pub is_assigned: bool,
}

#[derive(Clone, Copy, Default)]
pub struct DatumUsage {
    /// What to call it if no variable holds it. It is set once the object matters.
    pub noun: Option<Symbol>,
    pub is_function: bool,
    access: Access,
    is_in_another: bool,
    /// Since when there may be two references to it.
    pub shared_from: Option<StepTime>,
    /// The first of the user's variables to hold it.
    pub holder: Option<usize>,
    /// The variable that it is the definition of, a top-level one for choice, and when that was defined.
    pub definer: Option<(usize, StepTime)>,
}

impl Usage {
    pub fn new(cx: &GlobalContext, vocabulary: &Vocabulary, has_pairs: bool) -> Usage {
        let mut usage = Usage { world: cx.world.clone(), has_pairs, ..Usage::default() };
        let modules = cx.world.modules.borrow();
        let full = modules.cells().filter(|cell| !matches!(cell.get(), Term::Nil));
        usage.initialised = full.map(|cell| Rc::as_ptr(cell).addr()).collect();
        drop(modules);
        for cell in vocabulary.variables(cx) {
            usage.expose(&cell.get());
            usage.note_definition(&cell);
        }
        usage
    }

    pub fn hear(&mut self, form: usize, step: &ObservedStep) {
        self.now = ((form, step.time.0), step.time.1);
        // A string that a step gives may be a literal, which has been in the term all along.
        if !matches!(&step.result, Term::Str(text) if text.is_constant) {
            self.hear_of_result(step);
        }
        for term in step.new_frames().flatten() {
            if let (Term::Cell(cell), None) = (term, self.find(term)) {
                self.hear_of_variable(step, cell, term);
            }
        }
        // What a library stores in an object of the program's is as private as that object's other parts.
        let keeper = step.changed.first().and_then(|datum| Some((self.standing_for(datum)?, datum)));
        let access = match keeper {
            Some((entry, datum)) if is_opaque(datum) || !self.is_programs(datum) => Some(Access::Within(entry)),
            _ => (keeper.is_some() || !step.was_in_library).then_some(Access::Program),
        };
        for (index, stored) in step.stored.iter().enumerate() {
            self.register(stored, || AccessPath::Stored(index));
            access.into_iter().for_each(|access| self.share(stored, access, self.now));
        }
        for [a, b] in Comparisons::take() {
            // Two literals that look alike may be one object in another implementation.
            let look_alike = || matches!(a, Term::Cons(_)) && !step.was_in_library && equal(&a, &b);
            if address_of(&a) == address_of(&b) || look_alike() {
                self.note_use(step, &a);
                self.note_use(step, &b);
            }
        }
        step.changed.iter().for_each(|datum| self.note_use(step, datum));
        (0..step.assigned.len()).for_each(|index| self.hear_of_assignment(step, index));
    }

    fn hear_of_result(&mut self, step: &ObservedStep) {
        match self.find(&step.result) {
            // A quotation gives the same datum each time, so that was shared from the start.
            Some(entry) if step.is_quotation && !step.was_in_library => {
                self.quoted_again.extend(address_of(&step.result));
                self.share(&step.result, Access::Program, self.entries[entry].birth.map_or(self.now, |(time, _)| time));
            }
            Some(_) => {}
            None => {
                let entry = self.register(&step.result, || AccessPath::Result);
                if let (Some(entry), Term::Cell(cell)) = (entry, &step.result) {
                    self.note_variable(entry, cell, !step.was_in_library);
                }
            }
        }
    }

    fn hear_of_variable(&mut self, step: &ObservedStep, cell: &Rc<StoreCell>, term: &Term) {
        let content = cell.get();
        if is_a_context(&content) {
            self.last_capture = self.now;
        }
        if let Some(entry) = self.register(term, || AccessPath::to_variable(step, cell)) {
            if !(step.was_in_library && step.is_in_library) {
                self.expose(&content);
            }
            self.note_variable(entry, cell, !step.is_in_library);
        }
    }

    fn note_variable(&mut self, entry: usize, cell: &Rc<StoreCell>, is_in_program: bool) {
        if !is_in_program || cell.name.mark() != 0 {
            return;
        }
        if let UsageKind::Variable(variable) = &mut self.entries[entry].usage {
            variable.is_users = true;
        }
        self.note_holder(entry, &cell.get());
        // A function that a sugar has made cannot be shown in place.
        let is_a_sugars = |value: &Term| {
            let Term::Closure(made) = value else { return false };
            made.code.syntax.is_generated() && made.code.syntax.origin().maker().is_some() && made.home().is_none()
        };
        let prints_by_name = match cell.kind.get() {
            CellKind::Bound(binder) => {
                self.world.assigned.borrow().contains(&Assigned::Bound(binder.get())) || is_a_sugars(&cell.get())
            }
            kind => kind != CellKind::Global,
        };
        if prints_by_name {
            self.mark(entry);
        }
    }

    /// Enters a term and those of its parts that are new. Gives its entry, if that is new.
    fn register(&mut self, root: &Term, path: impl FnOnce() -> AccessPath) -> Option<usize> {
        if address_of(root).is_none() || self.find(root).is_some() {
            return None;
        }
        self.polls_due += POLLS_PER_BIRTH;
        if self.polls_due >= self.alive.len() {
            self.note_deaths();
        }
        let (first, mut pending) = (self.entries.len(), vec![(root.clone(), path(), false)]);
        while let Some((term, path, is_in_a_datum)) = pending.pop() {
            let known = self.entries.len();
            let Some(entry) = self.enter(&term) else { continue };
            if let (UsageKind::Object(datum), true) = (&mut self.entries[entry].usage, is_in_a_datum)
                && std::mem::replace(&mut datum.is_in_another, true)
            {
                datum.shared_from.get_or_insert(self.now);
            }
            if entry == known {
                self.entries[entry].birth = Some((self.now, path));
                let parts = parts(&term).into_iter().enumerate().rev().filter(|(_, part)| address_of(part).is_some());
                pending.extend(
                    parts.map(|(index, part)| (part, AccessPath::Part(entry, index), term.address().is_some())),
                );
            }
        }
        (self.entries.len() > first).then_some(first)
    }

    fn find(&self, term: &Term) -> Option<usize> {
        self.by_address.get(&address_of(term)?).copied()
    }

    fn enter(&mut self, term: &Term) -> Option<usize> {
        if let Some(entry) = self.find(term) {
            return Some(entry);
        }
        let object = Rc::downgrade(&allocation(term).filter(|_| self.has_pairs || !matches!(term, Term::Cons(_)))?);
        let usage = match term {
            Term::Cell(cell) => UsageKind::Variable(VariableUsage {
                name: cell.name,
                kind: cell.kind.get(),
                is_users: false,
                is_assigned: false,
            }),
            _ => {
                UsageKind::Object(DatumUsage { is_function: matches!(term, Term::Closure(_)), ..DatumUsage::default() })
            }
        };
        self.by_address.insert(object.as_ptr().addr(), self.entries.len());
        self.entries.push(Tracked { object, birth: None, usage, matters: false, death: None });
        Some(self.entries.len() - 1)
    }

    fn mark(&mut self, entry: usize) {
        if !std::mem::replace(&mut self.entries[entry].matters, true) {
            self.alive.push(entry);
        }
    }

    fn hear_of_assignment(&mut self, step: &ObservedStep, index: usize) {
        let ((cell, old), form) = (&step.assigned[index], self.now.0.0);
        let (variable, is_global) = (Term::Cell(cell.clone()), cell.kind.get() == CellKind::Global);
        let is_first =
            if is_global { self.initialised.insert(Rc::as_ptr(cell).addr()) } else { matches!(old, Term::Nil) };
        if let (Term::Closure(function), true) = (old, is_global && !is_first) {
            self.reassignments.within.insert((form, cell.name.symbol()));
            // `old` is one of the references. A constructor's records outlive it.
            let is_outlived = Rc::strong_count(function) > 1 || is_library_object(old);
            self.reassignments.outlived.extend(is_outlived.then_some((cell.name.symbol(), form)));
        }
        if is_first {
            if !step.was_in_library {
                self.note_definition(cell);
            }
            return;
        }
        self.register(&variable, || AccessPath::Assigned(index));
        let Some(entry) = self.find(&variable) else { return };
        if let UsageKind::Variable(variable) = &mut self.entries[entry].usage {
            variable.is_assigned = true;
            variable.is_users |= !step.was_in_library && cell.name.mark() == 0;
            if variable.is_users {
                self.note_holder(entry, &cell.get());
            }
        }
        self.mark(entry);
    }

    fn note_holder(&mut self, variable: usize, content: &Term) {
        if let Some(UsageKind::Object(datum)) = self.find(content).map(|object| &mut self.entries[object].usage) {
            datum.holder.get_or_insert(variable);
        }
    }

    fn note_definition(&mut self, cell: &Rc<StoreCell>) {
        let content = cell.get();
        let Some(object) = self.find(&content).filter(|_| cell.name.mark() == 0) else { return };
        let Some(variable) = self.enter(&Term::Cell(cell.clone())) else { return };
        // A record type's definition names its functions.
        let is_record = matches!(&content, Term::Object(object) if matches!(object.kind, Kind::Record(_)));
        self.entries[variable].matters &= is_record || defined_type(&content).is_none();
        self.note_holder(variable, &content);
        let is_global = |entry: usize| {
            matches!(self.entries[entry].usage, UsageKind::Variable(VariableUsage { kind: CellKind::Global, .. }))
        };
        let UsageKind::Object(DatumUsage { definer, .. }) = self.entries[object].usage else { return };
        let best = definer.filter(|&(earlier, _)| is_global(earlier) || !is_global(variable));
        if let UsageKind::Object(datum) = &mut self.entries[object].usage {
            datum.definer = best.or(Some((variable, self.now)));
        }
    }

    pub fn note_deaths(&mut self) {
        let (entries, now) = (&mut self.entries, self.by_address.len());
        self.alive.retain(|&entry| {
            let entry = &mut entries[entry];
            entry.death = (entry.object.strong_count() == 0).then_some(now);
            entry.death.is_none()
        });
        self.polls_due = 0;
    }
}
