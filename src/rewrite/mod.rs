//! The one matcher and the one instantiator, for grammars, rules, sugars and metafunctions alike.
//!
//! An [`Inspection`] matches real terms, and writes down as [`Check`]s whatever it had to learn about
//! the environment on the way. What it builds comes out as a [`Recipe`]. The machine keeps the two, and
//! follows the recipe without matching again wherever the checks hold. Given no environment, the same
//! code serves the static analyses and the printer.

mod advice;
mod bindings;
mod call;
mod check;
mod class;
mod clause;
mod close;
mod definitions;
mod grounds;
mod hole;
mod include;
mod inspection;
mod layout;
mod matcher;
mod open;
mod plug;
mod primitive;
mod recipe;
mod replace;
mod seal;
mod setup;
mod subject;
mod substitute;
mod sugar;
mod template;
mod top_level;
mod world;

pub use bindings::{Binding, Bindings, Doubt};
pub use check::{Check, Operation, Test};
pub use clause::{Attempt, Miss, Outcome};
pub use hole::{Hole, HoleTest};
pub use inspection::{Inspection, Mode};
pub use layout::{Chain, repeated};
pub use plug::LayerRecipe;
pub use recipe::{Effect, EnvRecipe, Path, Recipe, Registers, Target};
pub use subject::{At, Sight, Status, Subject};
pub use sugar::Expansion;

pub use definitions::{Body, Defined};
pub use setup::Setup;
pub use top_level::Declared;
pub use world::{Assigned, SavedWorld, World};
