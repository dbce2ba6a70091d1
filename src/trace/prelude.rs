//! Running the code that is not traced: preludes, autoloaded definitions and macros' procedures.

use std::cell::Cell;

use super::Printer;
use super::stuck::explain;
use crate::desugar::{Desugarer, check_program};
use crate::machine::{Machine, Pause};
use crate::rewrite::{Evaluator, GlobalContext};
use crate::syntax::{Diagnostic, Severity};
use crate::term::Term;

/// Runs those of the language's preludes that have not been run.
pub fn prepare(cx: &GlobalContext) -> Result<(), Diagnostic> {
    let warm = Cell::new(None);
    let run = Box::new(move |cx: &GlobalContext, code| {
        let mut machine = Machine::new(cx, code);
        machine.expect_a_short_run();
        machine.warm_up(warm.take());
        let value = run(&mut machine)?;
        warm.set(Some(machine.take_warm_caches()));
        Ok(value)
    });
    cx.prepare(Evaluator {
        run,
        expand: |cx, code| Desugarer::new(cx).desugar(code),
        check: check_program,
        judge: crate::search::answers,
    })
}

fn run(machine: &mut Machine) -> Result<Term, Diagnostic> {
    let cx = machine.cx;
    loop {
        cx.limits.signal.poll()?;
        let pause = machine.run(1 << 16);
        for (stream, terms) in [&mut machine.printed, &mut machine.remarked].into_iter().enumerate() {
            if !terms.is_empty() {
                let text = Printer::new(cx).text(&std::mem::take(terms))?;
                cx.world.early_output.borrow_mut()[stream] += &text;
            }
        }
        match pause? {
            Pause::Value(value) => return Ok(value),
            Pause::Step | Pause::Read if machine.steps < cx.limits.steps => {}
            Pause::Step | Pause::Read => {
                return Err(Diagnostic::new(
                    Severity::Limit,
                    format!("this has not ended after {} steps", cx.limits.steps),
                ));
            }
            Pause::Choice => return Err(Diagnostic::invalid("a library's definition cannot have several results")),
            Pause::Stuck(stuck) => return Err(explain(&mut Printer::new(cx), &stuck, None)),
            Pause::Raised(terms, span, _) => {
                return Err(Diagnostic::new(Severity::Failed, Printer::new(cx).text(&terms)?).at(span, "raised here"));
            }
        }
    }
}
