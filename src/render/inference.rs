//! Derived type rules, with their premises over a line and their conclusion under it.

use unicode_width::UnicodeWidthStr;

use super::{ASIDE, Page};
use crate::typing::{Assumed, Derived, InferenceRule, Judgement, Repeatable};

const BETWEEN_PREMISES: &str = "    ";

pub fn inference_rules(page: Page, derived: &[Derived]) -> String {
    let block = |one: &Derived| match one {
        Derived::Rule(one) => rule(page, one),
        Derived::Remark(remark) => page.paint(ASIDE, &format!("; {remark}")) + "\n",
    };
    derived.iter().map(block).collect::<Vec<_>>().join("\n")
}

fn rule(page: Page, InferenceRule { name, premises, conclusion }: &InferenceRule) -> String {
    let room = page.narrowed(name.text().width() + 1).width;
    let mut rows: Vec<String> = Vec::new();
    for premise in premises.iter().map(|premise| repeatable(premise, judgement)) {
        match rows.last_mut() {
            Some(row) if row.width() + BETWEEN_PREMISES.len() + premise.width() <= room => {
                *row = format!("{row}{BETWEEN_PREMISES}{premise}");
            }
            _ => rows.push(premise),
        }
    }
    let conclusion = judgement(conclusion);
    let width = rows.iter().map(|row| row.width()).fold(conclusion.width(), usize::max);
    let centred = |row: &String| format!("{}{row}\n", " ".repeat((width - row.width()) / 2));
    let line = page.paint(ASIDE, &format!("{} {name}", "─".repeat(width)));
    format!("{}{line}\n{}", rows.iter().map(centred).collect::<String>(), centred(&conclusion))
}

pub(super) fn repeatable<T>(Repeatable { item, is_repeated }: &Repeatable<T>, text: fn(&T) -> String) -> String {
    text(item) + if *is_repeated { " ..." } else { "" }
}

fn judgement(judgement: &Judgement) -> String {
    match judgement {
        Judgement::Has { assumptions, term, of_type } => {
            let assumptions: String = assumptions.iter().map(|one| format!(", {}", repeatable(one, assumed))).collect();
            format!("Γ{assumptions} ⊢ {term} : {of_type}")
        }
        Judgement::Below(lower, upper) => format!("{lower} <: {upper}"),
        Judgement::Equal(a, b) => format!("{a} = {b}"),
        Judgement::Opens { binding, by, body } => format!("{body} = {{open {binding} {by}}}"),
        Judgement::Absent(name, of_type) => format!("{name} ∉ {of_type}"),
    }
}

pub(super) fn assumed(Assumed { name, of_type }: &Assumed) -> String {
    of_type.as_ref().map_or(name.to_string(), |of_type| format!("{name} : {of_type}"))
}
