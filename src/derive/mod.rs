//! The mixed relation: what happens next in a form, be it the core's or a sugar's.

mod get_rules;
mod order;
mod sample;
mod schema;
mod spelling;

pub use get_rules::{Next, next_in};
pub use order::{Order, evaluation_order};
pub use sample::{sample, unroll, unroll_by};
pub use schema::{Event, EventKind, MAX_ASSUMPTIONS, derived_rules, value_contexts};
pub use spelling::{Line, put_hole, replace};
