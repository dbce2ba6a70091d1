//! The one matcher and the one instantiator, for grammars, rules, sugars and metafunctions alike.
//!
//! An [`Inspection`] matches real terms, and writes down as [`Check`]s whatever it had to learn about
//! the environment on the way. What it builds comes out as a [`Recipe`]. The machine keeps the two, and
//! follows the recipe without matching again wherever the checks hold. Given no environment, the same
//! code serves the static analyses and the printer.

mod bindings;
mod call;
mod check;
mod class;
mod clause;
mod close;
mod hole;
mod inspection;
mod layout;
mod matcher;
mod open;
mod plug;
mod recipe;
mod replace;
mod seal;
mod subject;
mod sugar;
mod template;

use std::cell::RefCell;
use std::rc::Rc;

use hashbrown::HashSet;

pub use bindings::{Binding, Bindings, Doubt};
pub use check::{Check, Operation};
pub use clause::{Attempt, Miss, Outcome};
pub use hole::{Hole, HoleTest};
pub use inspection::{Inspection, Mode};
pub use layout::Chain;
pub use plug::LayerRecipe;
pub use recipe::{Effect, EnvRecipe, Path, Recipe, Registers, Target};
pub use subject::{At, Sight, Status, Subject};
pub use sugar::Expansion;

use crate::language::{Clause, Language};
use crate::syntax::{Limits, Sources};
use crate::term::Interner;

/// What stays the same throughout a run or an analysis.
pub struct Setup {
    pub language: Rc<Language>,
    /// The language's sources, and the program's.
    pub sources: Sources,
    pub limits: Limits,
    /// The sugars whose forms count as the user's.
    pub opened: Vec<usize>,
    pub interner: Interner,
    /// If set, gathers the clauses of metafunctions and helpers that have applied, though they take no step.
    pub applied: Option<RefCell<HashSet<*const Clause>>>,
}

impl Setup {
    pub fn new(language: Rc<Language>, limits: Limits) -> Setup {
        Setup {
            sources: language.sources.clone(),
            language,
            limits,
            opened: Vec::new(),
            interner: Interner::default(),
            applied: None,
        }
    }
}
