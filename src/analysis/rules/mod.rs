//! The rules that getRules derives for a sugar, as schemas over all its uses.

mod frames;
mod interleaved;
mod lazy;
mod order;
mod split;

pub use frames::{frames, having_met, placing, value_demands};
pub use lazy::{derived_rules, value_contexts};
pub use order::{Demand, DemandKind, MAX_ASSUMPTIONS, Order, evaluation_order, passes};
pub use split::{as_declared, schemas};
