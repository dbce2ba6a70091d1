//! Expansion without evaluation: full desugaring, and what expanding a form shows about its binders.

mod assigned;
mod eager;
mod endless;
mod inference;
mod order;
mod roles;
mod shapes;
pub mod stepwise;
pub mod tags;
mod well_formed;

pub use assigned::find_assignments;
pub use eager::Desugarer;
pub use endless::endless_form;
pub use inference::{Findings, FreeName};
pub use order::{check_for_tags, needs_outside_in};
pub use roles::{Link, Part, Rest, Roles};
pub use shapes::Shapes;
pub use well_formed::{check_program, expected_forms, misfit, misuse, unbound};
