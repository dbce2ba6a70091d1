//! What can be known of a language or a program without running anything.

mod assigned;
mod desugar;
mod lint;
mod order;
mod program;
mod roles;
mod shapes;
mod slips;
pub mod tags;
mod trial;

pub use assigned::find_assignments;
pub use desugar::Desugarer;
pub use lint::check_language;
pub use order::{check_for_tags, needs_outside_in};
pub use program::{check_program, misfit, misuse, unbound};
pub use roles::{Link, Part, Roles};
pub use shapes::Shapes;
pub use trial::{Findings, FreeName};
