//! What a step is, and which steps are shown: the method of *A Lazy Desugaring System for Evaluating Programs with
//! Sugars*, by Ziyi Yang and others.
//!
//! | file | in the paper |
//! | --- | --- |
//! | `decompose.rs` | section 3.1: the core's rules, contexts and values |
//! | `get_rules.rs` | section 4.1: getRules, which derives a sugar's contexts |
//! | `mixed.rs` | section 3.2: the mixed relation |
//! | `display.rs` | section 2, step 3: the display filter |
//! | `call.rs` | not in the paper: what a step calls, for labels and for selection |
//! | `decompose/outside/` | section 3.1 of the earlier draft: a core that is another program |
//! | `configuration.rs` | not in the paper: sugars under a rule on the whole configuration |
//! | `interleaving.rs` | not in the paper: the relation in which every decomposition is a step |
//! | `reference.rs` | the relation applied to a whole term, one step at a time |
//!
//! Nothing here is cached. `machine` keeps these answers, and has none of its own.

mod call;
mod configuration;
mod decompose;
mod display;
mod get_rules;
mod hiding;
mod interleaving;
mod mixed;
mod reference;
mod termination;

pub use call::Application;
pub use decompose::outside::find_probes;
pub use display::{
    DisplayFilter, FormKind, Occasion, Region, Selection, Wanted, fits_display_grammar, is_private, may_change_nothing,
};
pub use get_rules::{Operand, later_operands};
pub use hiding::{Hiding, is_machinery, is_misfit};
pub use interleaving::{Interleaving, every_step, is_an_answer};
pub use mixed::{Cause, Next, is_a_better_culprit, is_blameless, next_in, whole_program_step};
pub use reference::{Configuration, Reduct, Subterm, Transition};
