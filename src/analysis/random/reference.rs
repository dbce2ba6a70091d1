//! The machine takes the reference stepper's steps, whether it pauses after each or runs on through superblocks.

use super::emulation::Execution;
use super::{Violation, reread};
use crate::rewrite::GlobalContext;
use crate::term::Term;

/// Both make the same nondeterministic `choices`.
pub fn check(cx: &GlobalContext, reference: &GlobalContext, program: &Term, choices: u64) -> Result<(), Violation> {
    let Some(code) = reread(cx, program) else { return Ok(()) };
    let [mut fast, mut plain] = [cx, reference].map(|cx| Execution::new(cx, code.clone(), choices));
    loop {
        agree(&mut fast, &mut plain)?;
        if plain.machine.steps >= cx.limits.steps || !fast.step() | !plain.step() {
            break;
        }
    }
    let mut unpaused = Execution::new(cx, code, choices);
    while unpaused.machine.steps < plain.machine.steps && unpaused.run(plain.machine.steps - unpaused.machine.steps) {}
    agree(&mut unpaused, &mut plain)
}

fn agree<'s>(fast: &mut Execution<'s>, plain: &mut Execution<'s>) -> Result<(), Violation> {
    let [found, expected] = [fast, plain].map(|run| {
        let (steps, term) = (run.machine.steps, run.describe_afresh());
        format!("after {steps} steps is at {term}, has printed {:?} and {}", run.output, run.next())
    });
    if found == expected {
        return Ok(());
    }
    let notes = vec![format!("the machine {found}"), format!("the reference stepper {expected}")];
    Err(Violation { claim: "the machine departs from the reference stepper", notes })
}
