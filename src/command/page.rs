//! `step --format html`.

use super::{Console, Outcome, Program, StepOptions};
use crate::rewrite::Setup;

pub fn page(_: &mut Console, _: &Setup, _: &Program, _: StepOptions) -> Outcome {
    todo!()
}
