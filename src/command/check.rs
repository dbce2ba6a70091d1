//! `check`.

use super::{Console, Failure, Outcome, Program, all_sugars};
use crate::analysis::{check_for_tags, check_language, check_program, needs_outside_in};
use crate::rewrite::{Declared, Setup};
use crate::scoping::SugarScope;
use crate::syntax::{Severity, plural};
use crate::term::Top;
use crate::trace::Engine;
use crate::verify::{Report, test_randomly};

#[derive(Clone, Copy)]
pub struct Random {
    pub programs: u64,
    pub seed: u64,
}

pub fn check(
    console: &mut Console,
    setup: &Setup,
    program: &Program,
    engine: Engine,
    random: Option<Random>,
) -> Outcome {
    let language = &setup.language;
    let mut faults = check_language(setup);
    faults.extend(engine.uses_tags().then(|| check_for_tags(language)).into_iter().flatten());
    faults.extend((engine == Engine::InsideOut).then(|| needs_outside_in(language)).flatten());
    // A function may mention a variable that is defined after it.
    let declared: Vec<_> = program.iter().map(|(form, span)| setup.declare(form, *span, Top::PROGRAM, false)).collect();
    // So may a template.
    for sugar in all_sugars(setup, true) {
        faults.extend(console.settle(&setup.sources, SugarScope::of(setup, sugar))?.warnings);
    }
    for declared in declared {
        match declared {
            Ok(Declared { libraries, code, .. }) => {
                faults.extend(libraries.iter().chain([&code]).flat_map(|code| check_program(setup, code)))
            }
            Err(fault) => faults.push(fault),
        }
    }
    for fault in &faults {
        console.report(&setup.sources, fault);
        console.remark("\n");
    }
    if let Some(error) = faults.iter().find(|fault| fault.severity != Severity::Warning) {
        return Err(Failure(error.severity));
    }
    let found = if faults.is_empty() { "no faults".to_owned() } else { plural(faults.len(), "doubtful point") };
    let forms = if program.is_empty() {
        String::new()
    } else {
        format!(", and a program of {}", plural(program.len(), "form"))
    };
    let mut printed = console.print(&format!(
        "{}: {}, {}{forms}: {found}\n",
        language.name,
        plural(language.rules.len(), "rule"),
        plural(language.sugars.len(), "sugar")
    ));
    if let Some(Random { programs, seed }) = random {
        printed = printed.and_then(|()| console.print(&summary(&test_randomly(setup, engine, programs, seed)?, seed)));
    }
    console.settle(&setup.sources, printed)
}

fn summary(report: &Report, seed: u64) -> String {
    let Report { values, stuck, unfinished, without_reference, steps, unexercised } = report;
    let mut text = format!(
        "{} passed, in {} (--seed {seed})\n",
        plural(values + stuck + unfinished, "random program"),
        plural(*steps, "step")
    );
    text += &format!("  {values} gave a value, {stuck} got stuck or raised an error, {unfinished} were cut short\n");
    if *without_reference > 0 {
        text += &format!(
            "  {without_reference} do not expand in full, so only their decomposition and laziness were tested\n"
        );
    }
    if unexercised.is_empty() {
        text + "every rule and clause was exercised\n"
    } else {
        format!("{text}never exercised:\n  {}\n", unexercised.join("\n  "))
    }
}
