//! What the screen says of the keys.

use super::text::{Ink, Line};

/// A key in the bottom line, its word, and how soon it is left out when there is no room.
pub type Hint = (&'static str, &'static str, u8);

pub const HINTS: [Hint; 12] = [
    ("←→", "step", 2),
    ("o", "over", 4),
    ("u", "out", 10),
    ("g", "go", 6),
    ("r", "run", 9),
    ("/", "find", 7),
    ("w", "why", 3),
    ("s", "store", 8),
    ("v", "view", 5),
    ("e", "expand", 11),
    ("?", "keys", 0),
    ("q", "quit", 1),
];

pub const HELP: [(&str, &str); 17] = [
    ("→ ←", "forward and back; also Space and Backspace, or l and h"),
    ("< >", "the first step and the last; also Home and End"),
    ("g", "go to a step by its number"),
    ("o u", "step over the redex, or out of the form around it"),
    ("r R", "run on, or back, to a use of a sugar, rule or function"),
    ("/ \\", "search forward, or backward, for some text"),
    ("n N", "repeat the last search or run, or do so the other way"),
    ("1-9 c", "at a branch, take that result; c asks for any number"),
    ("e", "open a sugar to see it expand, or close it again"),
    ("v V", "the next view, or the one before"),
    ("t", "the tree of calls and results, or the steps again"),
    ("w", "why this step: its contexts, its rule and the bindings"),
    ("s p", "the store, or what has been printed"),
    ("a", "show all of each large value, or elide them again"),
    ("↑ ↓", "scroll; also PgUp and PgDn, or k and j"),
    ("Ctrl-C", "stop a long move; like Esc, it closes a question or panel"),
    ("q", "quit; also Ctrl-D"),
];

/// As many of the keys as fit.
pub fn hints(all: &[Hint], width: usize) -> Line {
    let line = |most: u8| {
        let kept = all.iter().filter(|(.., rank)| *rank <= most).enumerate();
        kept.fold(Line::default(), |line, (index, (key, word, _))| {
            let gap = if index > 0 { "  " } else { "" };
            line.and(Ink::Plain, gap).and(Ink::Strong, key).and(Ink::Aside, &format!(" {word}"))
        })
    };
    (1..all.len() as u8).rev().map(line).find(|line| line.width() <= width).unwrap_or_else(|| line(0))
}

/// A line for each key, with its purpose.
pub fn help(all: &[(&str, &str)]) -> Vec<Line> {
    all.iter().map(|(keys, purpose)| Line::of(Ink::Strong, &format!("{keys:8}")).and(Ink::Plain, purpose)).collect()
}
