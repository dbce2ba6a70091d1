//! The mixed relation: what happens next in a form, be it the core's or a sugar's.

mod get_rules;
mod sample;
mod schema;
mod spelling;

pub use get_rules::{Next, next_in};
pub use sample::{sample, unroll, unroll_by};
pub use schema::{derived_rules, value_contexts};
pub use spelling::Line;
