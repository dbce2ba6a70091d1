//! Generated programs mean the same to Treacle and to Guile, and so do their steps.

use std::fmt::Write;

use super::generate::{Effects, Program, program};
use super::guile;
use crate::support::{Run, treacle};

/// Guile's answer for each term of each group, given the group's definitions. See `batch.scm`.
fn answers<'p>(groups: impl Iterator<Item = (&'p str, Vec<&'p str>)>) -> Vec<String> {
    let mut script = "(primitive-load \"batch.scm\")\n".to_owned();
    for (definitions, terms) in groups {
        let terms: Vec<String> = terms.iter().map(|term| format!("{term:?}")).collect();
        writeln!(script, "(answer-each {definitions:?} {})", terms.join(" ")).unwrap();
    }
    guile(&script).lines().map(str::to_owned).collect()
}

fn programs_with_answers(count: u64, effects: Effects) -> Vec<(Program, String)> {
    let programs: Vec<Program> = (0..count).map(|seed| program(seed, effects)).collect();
    let answers = answers(programs.iter().map(|program| (&*program.definitions, vec![&*program.term])));
    assert_eq!(answers.len(), programs.len());
    programs.into_iter().zip(answers).collect()
}

fn source(Program { definitions, term }: &Program) -> String {
    format!("{definitions}{term}\n")
}

/// The shortest faults are the easiest to read, so only they are printed.
#[track_caller]
fn assert_none(mut faults: Vec<String>) {
    faults.sort_by_key(String::len);
    assert!(faults.is_empty(), "{} faults, such as:\n\n{}", faults.len(), faults[..faults.len().min(5)].join("\n\n"));
}

fn agrees_on(engine: &str) {
    let mut faults = Vec::new();
    for (program, answer) in [Effects::None, Effects::All].into_iter().flat_map(|all| programs_with_answers(150, all)) {
        let Run { out, err, .. } = treacle(&format!("run --max-steps 10000000 --engine {engine} -"), &source(&program));
        // Treacle may start a new line for the value.
        if out.replace('\n', "") != answer {
            faults.push(format!("{}Guile: {answer}\nTreacle: {out}{err}", source(&program)));
        }
    }
    assert_none(faults);
}

#[test]
#[ignore = "needs Guile"]
fn the_lazy_engine_gives_the_same_values_and_output() {
    agrees_on("lazy");
}

#[test]
#[ignore = "needs Guile"]
fn the_eager_engine_gives_the_same_values_and_output() {
    agrees_on("eager");
}

#[test]
#[ignore = "needs Guile"]
fn each_surface_step_of_a_pure_program_has_its_value() {
    let programs = programs_with_answers(200, Effects::None);
    let step = |program| treacle("step --show surface --format lines --max-steps 1000000 -", &source(program));
    let traces: Vec<String> = programs.iter().map(|(program, _)| step(program).ends_with(0).out).collect();
    let groups = programs.iter().zip(&traces);
    let answers = answers(groups.clone().map(|((program, _), trace)| (&*program.definitions, trace.lines().collect())));
    assert_eq!(answers.len(), traces.iter().map(|trace| trace.lines().count()).sum::<usize>());

    // A step may name a local procedure or macro, whose definition Guile has not been given.
    let could_run = |answer: &&String| *answer != "unbound-variable";
    let (mut faults, mut rest) = (Vec::new(), answers.iter());
    for ((program, value), trace) in groups {
        let steps: Vec<_> = trace.lines().zip(&mut rest).collect();
        if let Some((step, answer)) = steps.iter().find(|(_, answer)| could_run(answer) && *answer != value) {
            faults.push(format!("{}is {value}, but its step\n{step}\nis {answer}", source(program)));
        }
    }
    assert_none(faults);
    let (run, all) = (answers.iter().filter(could_run).count(), answers.len());
    assert!(all > 5 * programs.len() && 2 * run > all, "Guile could run {run} of {all} steps");
}
