//! `check`.

use super::{Console, Failure, Outcome, Program, all_sugars};
use crate::analysis::check_language;
use crate::analysis::property::{PropertyReport, chosen, test_property};
use crate::analysis::random::{TestReport, test_randomly};
use crate::analysis::scope::SugarScope;
use crate::desugar::{check_for_tags, check_program, endless_form, needs_outside_in};
use crate::language::{Home, Sugar};
use crate::rewrite::{Declared, GlobalContext};
use crate::syntax::{Severity, if_flags, plural};
use crate::term::{Span, SugarId};
use crate::trace::Engine;

pub struct Random {
    pub programs: u64,
    pub seed: u64,
    /// If there are any, only these are tested.
    pub properties: Vec<String>,
    pub prints_cases: bool,
}

pub fn check(
    console: &mut Console,
    cx: &GlobalContext,
    program: &Program,
    engine: Engine,
    random: Option<Random>,
) -> Outcome {
    let language = &cx.language;
    // A user cannot mend the built-in files, so those are judged only when nothing else is given.
    let has_only_built_in = cx.sources.all().iter().all(|source| source.is_built_in() || source.text.is_empty());
    let is_open_to_check =
        |span: Span| has_only_built_in || cx.sources.containing(span).is_none_or(|one| !one.is_built_in());
    let mut declarations = language.units.iter().flat_map(|unit| unit.declarations.iter());
    let mut diagnostics = if declarations.any(|&(_, span)| is_open_to_check(span)) {
        check_language(cx, is_open_to_check)
    } else {
        Vec::new()
    };

    diagnostics.extend(engine.uses_tags().then(|| check_for_tags(language)).into_iter().flatten());
    diagnostics.extend((engine == Engine::InsideOut).then(|| needs_outside_in(language)).flatten());
    // A function may mention a variable that is defined after it.
    let declared: Vec<_> = program.iter().map(|(form, span)| cx.declare_unrun(form, *span)).collect();
    // So may a template.
    let is_the_users = |&sugar: &SugarId| {
        // A program's sugar with a private name was made by a library, and its template may be mere data.
        let Sugar { name, home, .. } = *cx.sugar(sugar);
        (home == Home::Language || language.spellings.public(name) == name)
            && cx.place_of_sugar(sugar).is_some_and(is_open_to_check)
    };
    for sugar in all_sugars(cx, true).into_iter().filter(is_the_users) {
        diagnostics.extend(console.settle(&cx.sources, SugarScope::of(cx, sugar))?.warnings);
    }
    for declared in declared {
        match declared {
            Ok(_) if language.spellings.checker.is_some() => {}
            Ok(Declared { libraries, code, .. }) => {
                for code in libraries.iter().filter(|code| is_open_to_check(code.span)).chain([&code]) {
                    let errors = check_program(cx, code);
                    let may_not_end = errors.is_empty() && cx.world.has_own_sugars();
                    diagnostics.extend(may_not_end.then(|| endless_form(cx, code)).flatten());
                    diagnostics.extend(errors);
                }
            }
            Err(error) => diagnostics.push(error),
        }
    }
    for error in &diagnostics {
        console.report(&cx.sources, error);
        console.remark("\n");
    }
    if let Some(error) = diagnostics.iter().find(|error| error.severity != Severity::Warning) {
        return Err(Failure(error.severity));
    }
    let found =
        if diagnostics.is_empty() { "no faults".to_owned() } else { plural(diagnostics.len(), "doubtful point") };
    let forms = if program.is_empty() {
        String::new()
    } else {
        format!(", and a program of {}", plural(program.len(), "form"))
    };
    let printed = console.print(&format!(
        "{}: {}, {}{forms}: {found}\n",
        language.name,
        plural(language.rules.len(), "rule"),
        plural(language.sugars.len(), "sugar")
    ));
    console.settle(&cx.sources, printed)?;
    let Some(random @ Random { programs, seed, .. }) = &random else { return Ok(()) };
    test_properties(console, cx, random)?;
    if !random.properties.is_empty() {
        return Ok(());
    }
    let tested = test_randomly(cx, engine, *programs, *seed).and_then(|report| console.print(&summary(&report, *seed)));
    console.settle(&cx.sources, tested)
}

/// A failure of one does not keep the next from being tested.
fn test_properties(console: &mut Console, cx: &GlobalContext, random: &Random) -> Outcome {
    let mut outcome = Ok(());
    for property in console.settle(&cx.sources, chosen(&cx.language, &random.properties))? {
        let mut print = |line: &str| console.print(&format!("{line}\n"));
        let tested =
            test_property(cx, property, random.programs, random.seed, random.prints_cases.then_some(&mut print));
        let PropertyReport { tally, fault } = console.settle(&cx.sources, tested)?;
        let verdict = match &fault {
            Some(fault) if fault.severity != Severity::Warning => {
                outcome = Err(Failure(fault.severity));
                format!("failed after {}", plural(tally.passed, "case"))
            }
            _ => tally.to_string(),
        };
        let printed =
            console.print(&format!("property {}: {verdict} ({}seed {})\n", property.name, if_flags("--"), random.seed));
        console.settle(&cx.sources, printed)?;
        fault.iter().for_each(|fault| _ = console.report(&cx.sources, fault));
    }
    outcome
}

fn summary(report: &TestReport, seed: u64) -> String {
    let TestReport { values, stuck, unfinished, without_reference, steps, unexercised } = report;
    let mut text = format!(
        "{} passed, in {} ({}seed {seed})\n",
        plural(values + stuck + unfinished, "random program"),
        plural(*steps, "step"),
        if_flags("--")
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
