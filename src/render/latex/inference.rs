//! Type rules, with their premises over a line and their conclusion under it.

use super::COLUMNS;
use super::escape::{width, words};
use super::notation::{Notation, tokens};
use crate::render::inference::{assumed, repeatable};
use crate::typing::{InferenceRule, Judgement};

impl Notation<'_> {
    pub(super) fn inference(&self, InferenceRule { name, premises, conclusion }: &InferenceRule) -> String {
        let room = (COLUMNS + 14).saturating_sub(width(name.text())).max(COLUMNS / 2);
        let mut rows: Vec<(usize, String)> = Vec::new();
        for premise in premises.iter().map(|premise| repeatable(premise, judgement)) {
            match rows.last_mut() {
                Some((used, row)) if *used + 4 + width(&premise) <= room => {
                    *used += 4 + width(&premise);
                    *row += &format!("\\qquad{}", self.rows(&premise, room));
                }
                _ => rows.push((width(&premise), self.rows(&premise, room))),
            }
        }
        let premises = rows.into_iter().map(|(_, row)| row).collect::<Vec<_>>().join("\\\\[2pt]\n   ");
        format!(
            "\\trInfer{{{}}}\n  {{{premises}}}\n  {{{}}}\n",
            words(name.text()),
            self.rows(&judgement(conclusion), room)
        )
    }

    /// A judgement, in as many rows of a table as it needs.
    fn rows(&self, judgement: &str, room: usize) -> String {
        let (mut text, mut used) = ("{}".to_owned(), 0);
        for token in tokens(judgement) {
            used += width(token);
            if used > room && token == " " {
                (text, used) = (text + "\\\\{}", 0);
            } else {
                text += &SIGNS
                    .iter()
                    .find(|(sign, _)| *sign == token)
                    .map_or_else(|| self.token(token, true), |(_, set)| (*set).to_owned());
            }
        }
        text
    }
}

/// In a judgement's text. Control characters stand for its own signs, since no term is written with one.
const SIGNS: [(&str, &str); 7] = [
    ("\u{1}", "$\\Gamma$"),
    ("\u{2}", "${}\\vdash{}$"),
    ("\u{3}", "${}:{}$"),
    ("\u{4}", "${}<:{}$"),
    ("\u{5}", "${}={}$"),
    ("\u{6}", "${}\\notin{}$"),
    ("\u{7}", "$,{}$"),
];

fn judgement(judgement: &Judgement) -> String {
    let [context, turnstile, has, below, equals, absent, comma] = SIGNS.map(|(sign, _)| sign);
    match judgement {
        Judgement::Has { assumptions, term, of_type } => {
            let assumptions =
                assumptions.iter().map(|one| format!("{comma}{}", repeatable(one, assumed).replacen(" : ", has, 1)));
            format!("{context}{}{turnstile}{term}{has}{of_type}", assumptions.collect::<String>())
        }
        Judgement::Below(lower, upper) => format!("{lower}{below}{upper}"),
        Judgement::Equal(a, b) => format!("{a}{equals}{b}"),
        Judgement::Opens { binding, by, body } => format!("{body}{equals}{{open {binding} {by}}}"),
        Judgement::Absent(name, of_type) => format!("{name}{absent}{of_type}"),
    }
}
