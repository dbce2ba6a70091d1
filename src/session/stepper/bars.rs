//! The single lines that the stepper's screen and the macro stepper's both have.

use super::text::{Ink, Line};

pub fn title(parts: &[String], width: usize) -> Line {
    filled(Ink::Title, &format!(" {}", parts.join(" · ")), " ", width)
}

pub fn divider(title: &str, width: usize) -> Line {
    filled(Ink::Aside, &format!("──{title}"), "─", width)
}

/// The end of a question and its answer so far, with a cursor.
pub fn question(wording: &str, answer: &str, width: usize) -> Line {
    let line = Line::of(Ink::Strong, &format!("{wording}: ")).and(Ink::Plain, answer);
    line.and(Ink::Title, " ").wrapped(width).pop().unwrap_or_default()
}

fn filled(ink: Ink, text: &str, filler: &str, width: usize) -> Line {
    let line = Line::of(ink, text);
    let rest = filler.repeat(width.saturating_sub(line.width()));
    line.and(ink, &rest)
}
