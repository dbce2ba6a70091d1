//! The rules and clauses that no random program has exercised.

use hashbrown::HashSet;

use crate::language::judgment::{AntecedentKind, InferenceRule};
use crate::language::{Callee, Clause, Function, Language, Pattern};
use crate::machine::Cause;
use crate::rewrite::GlobalContext;

pub fn unexercised(cx: &GlobalContext, causes: &HashSet<Cause>) -> Vec<String> {
    let language = &cx.language;
    let rules = language.rules.iter().enumerate().filter(|(rule, _)| !causes.contains(&Cause::Rule(*rule)));
    let mut names: Vec<String> = rules.map(|(_, rule)| format!("rule {} {}", rule.name, rule.clause.left)).collect();
    for (sugar, clauses) in language.sugars.iter().map(|sugar| &sugar.clauses).enumerate() {
        let unused = clauses.iter().enumerate().filter(|&(clause, _)| {
            !causes.contains(&Cause::Sugar { sugar, clause }) && !was_applied(cx, &clauses[clause])
        });
        names.extend(unused.map(|(_, clause)| format!("sugar {}", clause.left)));
    }
    for function in functions_to_exercise(language) {
        let unused = function.clauses.iter().filter(|clause| !was_applied(cx, clause));
        let call = |clause: &Clause| {
            clause.left.children().fold(function.name.to_string(), |call, one| format!("{call} {one}"))
        };
        names.extend(unused.map(|clause| format!("function {{{}}}", call(clause))));
    }
    names
}

/// All but those that only judgments, properties and spellings call, where no step of a program asks for those.
fn functions_to_exercise(language: &Language) -> impl Iterator<Item = &Function> {
    let of_sugars = language.sugars.iter().flat_map(|sugar| &sugar.clauses);
    let steps = language.rules.iter().map(|rule| &rule.clause).chain(of_sugars);
    let by_steps = functions_reached(language, steps.flat_map(Clause::rights).collect(), Vec::new());
    let of_properties =
        language.properties.iter().flat_map(|one| one.conclusions.iter().map(|(rule, _)| rule).chain([&one.premises]));
    let inferences = language.judgments.iter().flat_map(|one| &one.rules).chain(of_properties);
    let by_others = functions_reached(
        language,
        inferences.flat_map(InferenceRule::patterns).collect(),
        language.spellings.functions().collect(),
    );
    let is_wanted = move |index: &usize| by_steps.contains(index) || !by_others.contains(index);
    (0..language.functions.len()).filter(is_wanted).map(|index| &language.functions[index])
}

/// These metafunctions, and those that they or the templates call, directly or through others or through judgments.
fn functions_reached<'l>(
    language: &'l Language,
    mut templates: Vec<&'l Pattern>,
    mut functions: Vec<usize>,
) -> HashSet<usize> {
    let (mut reached, mut asked, mut judgments) = (HashSet::new(), HashSet::new(), Vec::new());
    loop {
        if let Some(template) = templates.pop() {
            for call in template.parts().into_iter().filter_map(Pattern::as_call) {
                judgments.extend(call.callee.judgment());
                if let Callee::Function(index) = call.callee {
                    functions.push(index);
                }
            }
        } else if let Some(index) = functions.pop() {
            let clauses = reached.insert(index).then_some(&language.functions[index].clauses);
            templates.extend(clauses.into_iter().flatten().flat_map(Clause::rights));
        } else if let Some(index) = judgments.pop() {
            for rule in asked.insert(index).then_some(&language.judgments[index].rules).into_iter().flatten() {
                templates.extend(rule.patterns());
                judgments.extend(rule.premises.iter().filter_map(|premise| match premise.kind {
                    AntecedentKind::Holds(index) | AntecedentKind::Fails(index) => Some(index),
                    _ => None,
                }));
            }
        } else {
            return reached;
        }
    }
}

fn was_applied(cx: &GlobalContext, clause: &Clause) -> bool {
    cx.applied.as_ref().is_some_and(|applied| applied.borrow().contains(&std::ptr::from_ref(clause)))
}
