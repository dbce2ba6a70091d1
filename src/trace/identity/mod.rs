//! What is known of a run before it happens: which objects will be changed or compared by identity, and their names.
//!
//! A run is deterministic, so it is first made as a dry run, which is then undone. The dry run's objects are not the
//! real run's. Each is known by the step at which it first appears, and is named when the real run takes that step.

mod access_path;
mod dry_run;
mod names;
mod usage;
mod vocabulary;

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::{Rc, Weak};

use hashbrown::{HashMap, HashSet};

pub use vocabulary::{Vocabulary, symbols_in};

use super::Engine;
use super::named::allocation;
use crate::language::View;
use crate::machine::{Machine, ObservedStep, Observer};
use crate::rewrite::GlobalContext;
use crate::syntax::Spanned;
use crate::term::{Symbol, Term};
use access_path::AccessPath;

/// A top-level form's index, and a count of steps within it.
type StepIndex = (usize, u64);
/// A step, and a count of the silent steps since.
pub type StepTime = (StepIndex, u32);
/// The weak reference keeps the address from being used again.
type ByAddress = HashMap<usize, (Weak<dyn Any>, Identity)>;

#[derive(Default)]
pub struct Identities {
    pub(super) vocabulary: Vocabulary,
    /// How the forms are run, which decides how their steps are counted.
    engine: Engine,
    view: Option<View>,
    /// Whether the steps are not all walked in order, so that even a pure program's local functions need names ahead.
    is_for_jumps: bool,
    plan: RefCell<Plan>,
    known: RefCell<ByAddress>,
    forget_at: Cell<usize>,
}

/// What is known of a variable that prints by name, or of an object whose identity matters.
#[derive(Clone, Copy, Default)]
pub struct Identity {
    /// A variable of a template or of a library has none.
    pub name: Option<Symbol>,
    /// Until then the term holds the only reference to the object, which needs no name yet.
    pub shared_from: StepTime,
    pub is_assigned: bool,
}

/// What the dry runs have found.
#[derive(Default)]
struct Plan {
    /// The stretches of the run that they have seen well beyond.
    covered: Vec<Range<StepIndex>>,
    births: BTreeMap<StepTime, Vec<Birth>>,
    names: HashSet<Symbol>,
    reassignments: Reassignments,
    has_data: bool,
}

/// The top-level variables whose functions are replaced.
#[derive(Default)]
struct Reassignments {
    /// Each with the form that does so.
    within: HashSet<(usize, Symbol)>,
    /// For those whose old function lives on: the last form that does so.
    outlived: HashMap<Symbol, usize>,
}

/// An object that first appears at a step, and that matters or leads to one that does.
struct Birth {
    path: AccessPath,
    identity: Option<Identity>,
}

impl Identities {
    /// For a program that is about to start.
    pub fn of(forms: &[Spanned<Term>], engine: Engine, view: View, is_for_jumps: bool) -> Rc<Identities> {
        let (vocabulary, view) = (Vocabulary::of(forms), Some(view));
        Rc::new(Identities { vocabulary, engine, view, is_for_jumps, ..Identities::default() })
    }

    pub(super) fn is_of_any_forms(&self) -> bool {
        !self.vocabulary.forms.is_empty()
    }

    /// Looks ahead from a form that is about to be declared, if it is the first to be. The world is left as it is.
    pub fn look_from_form(&self, cx: &GlobalContext, form: usize) {
        if self.is_needed(cx) && self.plan.borrow().covered.is_empty() {
            self.look_ahead(cx, form, None);
        }
    }

    /// In any other language only cells have an identity, and they print by name anyway. Statements name their objects
    /// step by step.
    fn is_needed(&self, cx: &GlobalContext) -> bool {
        let has_objects = cx.language.has_definitions() || cx.language.atoms.data.is_some();
        self.is_of_any_forms() && has_objects && !cx.language.spellings.has_statements()
    }

    /// Has a machine that runs this form name its objects as they are made, up to a count of steps.
    pub fn attend(self: &Rc<Self>, form: usize, until: u64, machine: &mut Machine) {
        let plan = self.plan.borrow();
        let last = plan.births.range(((form, 0), 0)..=((form, until), u32::MAX)).next_back();
        let identities = self.clone();
        let hear = Box::new(move |step: &ObservedStep| identities.identify_births(form, step));
        machine.observer = last.map(|(&((_, until), _), _)| Observer { until, hear });
    }

    /// Looks ahead from the step that a machine has paused before, if no dry run has. Says whether it did.
    pub(super) fn look_further(self: &Rc<Self>, form: usize, machine: &mut Machine) -> bool {
        let is_covered = |stretch: &Range<StepIndex>| stretch.contains(&(form, machine.steps));
        if !self.is_needed(machine.cx) || self.plan.borrow().covered.iter().any(is_covered) || machine.results() != 1 {
            return false;
        }
        self.look_ahead(machine.cx, form, Some(machine));
        self.attend(form, u64::MAX, machine);
        true
    }

    fn identify_births(&self, form: usize, step: &ObservedStep) {
        let plan = self.plan.borrow();
        let Some(births) = plan.births.get(&((form, step.time.0), step.time.1)) else { return };
        let mut reached = Vec::new();
        for Birth { path, identity } in births {
            let object = path.follow(step, &reached);
            if let Some((holder, identity)) = allocation(&object).zip(*identity) {
                self.settle(Rc::downgrade(&holder), identity);
            }
            reached.push(object);
        }
    }

    /// An object keeps the first identity that it is given.
    fn settle(&self, object: Weak<dyn Any>, identity: Identity) {
        let mut known = self.known.borrow_mut();
        if known.len() >= self.forget_at.get() {
            known.retain(|_, (object, _)| object.strong_count() > 0);
            self.forget_at.set(2 * known.len() + 64);
        }
        known.entry(object.as_ptr().addr()).or_insert((object, identity)).1.is_assigned |= identity.is_assigned;
    }

    #[inline]
    pub(super) fn identity_at(&self, address: usize) -> Option<Identity> {
        let known = self.known.borrow();
        if known.is_empty() { None } else { known.get(&address).map(|&(_, identity)| identity) }
    }

    pub(super) fn has_found_anything(&self) -> bool {
        !self.known.borrow().is_empty()
    }

    /// Whether the identity of any datum or function matters, at any time in the run.
    pub(super) fn has_data(&self) -> bool {
        self.plan.borrow().has_data
    }

    /// Whether some object has this name, at any time in the run.
    pub(super) fn has_given(&self, name: Symbol) -> bool {
        self.plan.borrow().names.contains(&name)
    }

    /// Whether a top-level variable may lose its function while a term of this form still holds the function.
    pub(super) fn is_reassigned(&self, name: Symbol, form: usize) -> bool {
        let Reassignments { within, outlived } = &self.plan.borrow().reassignments;
        !within.is_empty() && (within.contains(&(form, name)) || outlived.get(&name).is_some_and(|&last| form <= last))
    }
}
