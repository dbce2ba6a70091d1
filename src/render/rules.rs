//! Derived rules, in the notation of language files.

use unicode_width::UnicodeWidthStr;

use super::{ASIDE, Page};
use crate::derive::Line;

pub fn rules(page: Page, lines: &[Line]) -> String {
    let is_context = |line: &Line| matches!(line, Line::Context { .. });
    let mut text = String::new();
    for run in lines.chunk_by(|a, b| is_context(a) && is_context(b)) {
        text += &match &run[0] {
            Line::Context { .. } => contexts(page, run),
            line @ (Line::Comment(_) | Line::Declaration(_)) => page.paint(ASIDE, &line.declaration()) + "\n",
            Line::Rule { name, left, right, premises } => {
                let start = format!("rule {name}");
                let gap = if start.width() + left.width() + right.width() + 6 > page.width { "\n  " } else { " " };
                let premises: String = premises.iter().map(|premise| format!("\n  {premise}")).collect();
                format!("{} {left}{gap}--> {right}{premises}\n", page.paint(ASIDE, &start))
            }
        };
    }
    text
}

/// One declaration for each class, with a frame a line.
fn contexts(page: Page, lines: &[Line]) -> String {
    let mut classes: Vec<(String, Vec<&str>)> = Vec::new();
    for line in lines {
        let Line::Context { class, frame } = line else { continue };
        let start = format!("contexts {class} ::=");
        match classes.iter_mut().find(|(known, _)| *known == start) {
            Some((_, frames)) => frames.push(frame),
            None => classes.push((start, vec![frame])),
        }
    }
    let declaration = |(start, frames): &(String, Vec<&str>)| {
        let bar = format!("\n{}{} ", " ".repeat(start.width() - 1), page.paint(ASIDE, "|"));
        format!("{} {}\n", page.paint(ASIDE, start), frames.join(&bar))
    };
    classes.iter().map(declaration).collect()
}
