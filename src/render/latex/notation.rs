//! The text of a pattern or a template, with its metavariables set as mathematics.

use hashbrown::HashSet;

use super::escape::{code, prose, width, words};
use crate::language::{Sugar, stem};
use crate::term::deeper;

/// The words of a `binding` declaration and of a premise, outside brackets.
const WORDS: [&str; 7] = ["binds", "in", "assigns", "encloses", "distinct", "when", "where"];

/// How one sugar's rules are written.
pub struct Notation<'n> {
    /// The names of the classes, as metavariables start with them.
    pub classes: &'n HashSet<&'static str>,
    pub sugar: &'n Sugar,
}

impl Notation<'_> {
    pub fn pattern(&self, text: &str) -> String {
        self.set(text, &|_| true)
    }

    pub fn set(&self, text: &str, may_be_metavariable: &dyn Fn(&str) -> bool) -> String {
        let (mut depth, mut set) = (0, String::new());
        for token in tokens(text) {
            depth += nesting(token);
            if depth == 0 && WORDS.contains(&token) && token != text {
                set += &format!("\\trWord{{{token}}}");
            } else {
                set += &self.token(token, may_be_metavariable(token));
            }
        }
        set
    }

    pub fn token(&self, token: &str, may_be_metavariable: bool) -> String {
        // A program's pattern variable has no class in its name, and is numbered where its ellipsis is unrolled.
        let is_unclassed = self.is_own(token) || token.rsplit_once('_').is_some_and(|(name, _)| self.is_own(name));
        let is_metavariable = is_unclassed || self.classes.contains(subscripted(token).0);
        match token {
            "..." => "$\\ldots$".to_owned(),
            _ if may_be_metavariable && is_metavariable && token != self.sugar.name.text() => metavariable(token),
            _ => code(token),
        }
    }

    fn is_own(&self, name: &str) -> bool {
        name != "_" && self.sugar.clauses.iter().flat_map(|one| &one.variables).any(|one| one.name.text() == name)
    }

    /// A sentence may have one of the sugar's left sides in it. One that is indented speaks of its metavariables.
    pub fn remark(&self, remark: &str) -> String {
        let lefts = self.sugar.clauses.iter().map(|clause| clause.left.to_string());
        let is_mentioned =
            |left: &String| remark.starts_with(&format!("{left} ")) || (left.starts_with('(') && remark.contains(left));
        let left = lefts.filter(is_mentioned).max_by_key(String::len);
        let text = match left.as_ref().and_then(|left| Some((left, remark.split_once(left.as_str())?))) {
            Some((left, (before, after))) => {
                format!("{}\\trForm{{{}}}{}", prose(before), self.pattern(left), prose(after))
            }
            None if remark.starts_with(' ') => {
                let word =
                    |word| if self.is_own(word) { format!("\\trForm{{{}}}", metavariable(word)) } else { prose(word) };
                format!("\\quad {}", remark.split_whitespace().map(word).collect::<Vec<_>>().join(" "))
            }
            None => prose(remark),
        };
        format!("\\trRemark{{{text}}}\n")
    }
}

/// Brackets, spaces, strings and names, which together are the whole text.
pub fn tokens(mut text: &str) -> impl Iterator<Item = &str> {
    let is_apart = |c: char| " (){}'`,".contains(c) || c.is_control();
    std::iter::from_fn(move || {
        let (first, mut is_escaped) = (text.chars().next()?, false);
        let closes = |c| {
            let is_plain = !is_escaped;
            is_escaped = is_plain && c == '\\';
            is_plain && c == first
        };
        let end = match first {
            '"' | '|' => text[1..].find(closes).map(|at| at + 2),
            '#' if text.starts_with("#\\") => text.char_indices().skip(3).find(|&(_, c)| is_apart(c)).map(|(at, _)| at),
            _ if is_apart(first) => Some(first.len_utf8()),
            _ => text.find(is_apart),
        };
        let (token, rest) = text.split_at(end.unwrap_or(text.len()));
        text = rest;
        Some(token)
    })
}

fn nesting(token: &str) -> i32 {
    i32::from(matches!(token, "(" | "{")) - i32::from(matches!(token, ")" | "}"))
}

/// A template in lines, each with its indentation. A form that does not fit has a line for each argument but the first.
pub fn laid_out(text: &str, room: usize) -> Vec<(usize, String)> {
    let open = text.len() - text.trim_start_matches('!').len();
    if width(text) <= room || room < 12 || !text[open..].starts_with(['(', '{']) {
        return vec![(0, text.to_owned())];
    }
    let (mut items, mut depth) = (vec![String::new()], 0);
    for token in tokens(&text[open + 1..text.len() - 1]) {
        depth += nesting(token);
        if depth == 0 && token == " " {
            items.push(String::new());
        } else if depth == 0 && token == "..." && items.len() > 1 {
            items.pop();
            items.last_mut().into_iter().for_each(|item| *item += " ...");
        } else {
            items.last_mut().into_iter().for_each(|item| *item += token);
        }
    }
    let mut start = text[..=open].to_owned();
    let mut lines = Vec::new();
    if items.len() > 1 && !items[0].contains('(') {
        start += &(items.remove(0) + " ");
        // With little room left, a first argument that must be broken starts on the next line.
        if room < 45 && width(&start) + width(&items[0]) > room {
            lines.push((0, String::new()));
        }
    }
    let under_first = if lines.is_empty() { width(&start) } else { 2 };
    for (place, item) in items.iter().enumerate() {
        let indent = if place == 0 || under_first <= 4 { under_first } else { 2 };
        let (form, dots) = item.split_at(item.trim_end_matches(" ...").len());
        let inner = deeper(|| laid_out(form, room.saturating_sub(indent + 1)));
        lines.extend(inner.into_iter().map(|(inner, line)| (indent + inner, line)));
        lines.last_mut().into_iter().for_each(|(_, line)| *line += dots);
    }
    lines[0] = (0, start + &lines[0].1);
    lines.last_mut().into_iter().for_each(|(_, line)| *line += &text[text.len() - 1..]);
    lines
}

/// A metavariable's class, and the rest of its name.
pub fn subscripted(name: &str) -> (&str, &str) {
    let class = stem(name);
    (class, name[class.len()..].trim_start_matches('_'))
}

pub fn metavariable(name: &str) -> String {
    let (class, subscript) = if subscripted(name).0.is_empty() { (name, "") } else { subscripted(name) };
    format!("\\trMeta{{{}}}{{{}}}", words(class), words(&subscript.replace('_', ",")))
}
