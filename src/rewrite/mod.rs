//! The one matcher and the one instantiator, for grammars, rules, sugars and metafunctions alike.
//!
//! A [`Matcher`] matches real terms, and records as [`Guard`]s whatever it learns about the environment. What it builds
//! comes out as a [`Residual`]. The machine keeps the two, and runs the residual code without matching again wherever
//! the guards hold. Given no environment, the same code serves the static analyses and the printer.

mod advice;
mod binder;
mod bindings;
mod blame;
mod call;
mod class;
mod clause;
mod close;
mod context;
mod definitions;
mod descent;
mod directives;
mod drawings;
mod explanation;
mod guard;
mod hole;
mod judge;
mod justify;
mod layer;
mod layout;
mod lookup;
mod matcher;
mod modules;
mod once;
mod open;
mod outline;
mod outside;
mod plug;
mod primitive;
mod procedural;
mod recorder;
mod replace;
mod residual;
mod resolve;
mod sample;
mod scrutinee;
mod seal;
mod sort;
mod spell;
mod structure;
mod substitute;
mod sugar;
mod template;
mod text;
mod types;
mod ways;
mod world;

pub use bindings::{Binding, Bindings, Doubt, Hole};
pub use blame::{BY_WAY_OF, IN_THIS_USE};
pub use clause::{Attempt, RuleResult};
pub use descent::{Descent, Reached, Thoroughness};
pub use explanation::Miss;
pub use guard::{Guard, Operation, Test};
pub use layer::ResidualLayer;
pub use layout::{Chain, repeated};
pub use matcher::{HoleTest, Matcher, Mode};
pub use once::{expand_once, sugar_used};
pub use outside::{Exchange, OutsideCore, ProbePair};
pub use residual::{Effect, Path, Registers, Residual, ResidualEnv, Target, with_terms};
pub use sample::{SampleLeaf, sample, unroll, unroll_by};
pub use scrutinee::{At, Placement, Scrutinee, Sight, Status};
pub use sugar::Expansion;
pub use text::OutputSyntax;
pub use ways::Way;

pub use context::{Chosen, Evaluator, GlobalContext, Invariant};
pub use definitions::{Body, Defined};
pub use modules::Declared;
pub use world::{Assigned, SavedWorld, World};
