//! Finding the runs of a judgment's rules that begin alike.

use crate::language::judgment::{Antecedent, AntecedentKind, InferenceRule, Judgment, JudgmentKind, SharedPrefix};
use crate::language::{Language, Pattern};

pub fn forks(language: &Language, judgment: &Judgment) -> Vec<SharedPrefix> {
    let (rules, mut forks, mut start) = (&judgment.rules, Vec::new(), 0);
    while start + 1 < rules.len() && judgment.kind == JudgmentKind::Declared {
        let shared = |end: usize| fork_of(language, judgment, start..end);
        let longest = (start + 2..=rules.len()).map_while(shared).last();
        start = longest.as_ref().map_or(start + 1, |fork| fork.rules.end);
        forks.extend(longest);
    }
    forks
}

/// `None` unless the rules have the same inputs, and begin with some premise about a judgment in common.
fn fork_of(language: &Language, judgment: &Judgment, range: std::ops::Range<usize>) -> Option<SharedPrefix> {
    let (first, others) = judgment.rules[range.clone()].split_first()?;
    let all_agree = |text: &dyn Fn(&InferenceRule) -> Option<String>| {
        text(first).is_some_and(|own| others.iter().all(|other| text(other).as_ref() == Some(&own)))
    };
    let written = |patterns: Vec<&Pattern>| patterns.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ");
    let of_kind = |premise: &Antecedent, at: usize| first.premises.get(at).is_some_and(|own| own.kind == premise.kind);
    all_agree(&|rule| Some(written(inputs(judgment, &rule.conclusion)))).then_some(())?;
    let is_shared =
        |at: &usize| all_agree(&|rule| Some(rule.premises.get(*at).filter(|one| of_kind(one, *at))?.parts.to_string()));
    let premises = (0..).take_while(is_shared).count();
    let has_a_test = all_agree(&|rule| {
        Some(written(test_inputs(language, rule.premises.get(premises).filter(|one| of_kind(one, premises))?)?))
    });
    let is_costly = |premise: &Antecedent| matches!(premise.kind, AntecedentKind::Holds(_));
    (has_a_test || first.premises[..premises].iter().any(is_costly)).then_some(())?;

    let mut shared = inputs(judgment, &first.conclusion);
    shared.extend(first.premises[..premises].iter().map(|premise| &premise.parts));
    shared.extend(has_a_test.then(|| test_inputs(language, &first.premises[premises])).flatten().into_iter().flatten());
    let variables = shared.iter().flat_map(|pattern| pattern.vars()).map(|var| var.index + 1).max().unwrap_or(0);
    let depths = |rule: &InferenceRule| {
        format!("{:?}", rule.variables.iter().take(variables).map(|one| one.ellipses.len()).collect::<Vec<_>>())
    };
    all_agree(&|rule| Some(depths(rule))).then_some(SharedPrefix { rules: range, premises, has_a_test, variables })
}

fn inputs<'p>(judgment: &Judgment, arguments: &'p [Pattern]) -> Vec<&'p Pattern> {
    arguments
        .iter()
        .zip(judgment.positions())
        .filter(|(_, (_, is_output))| !is_output)
        .map(|(input, _)| input)
        .collect()
}

/// The inputs of a premise that asks once for the outputs of a declared judgment.
fn test_inputs<'p>(language: &Language, premise: &'p Antecedent) -> Option<Vec<&'p Pattern>> {
    let AntecedentKind::Holds(index) = premise.kind else { return None };
    let judgment = &language.judgments[index];
    (judgment.kind == JudgmentKind::Declared && !premise.is_repeated() && !premise.is_circular)
        .then(|| inputs(judgment, premise.arguments()))
}
