//! Racket's syntax: atoms and comments that stay what they are whatever they hold, and indentation.

use unicode_width::UnicodeWidthStr;

use crate::term::{Term, deeper};

const WIDTH: usize = 100;

pub fn symbol(name: &str) -> String {
    let is_plain = |c: char| !c.is_whitespace() && !c.is_control() && !"()[]{}\",'`;|\\".contains(c);
    let unsigned = name.strip_prefix(['+', '-']);
    let digits = unsigned.unwrap_or(name).trim_start_matches('.');
    let may_be_a_number = digits.starts_with(|c: char| c.is_ascii_digit())
        || unsigned.is_some_and(|rest| rest.starts_with(['i', 'I', 'n', 'N']));
    match name.strip_prefix("#:") {
        _ if name.is_empty() => "||".to_owned(),
        Some(rest) if !rest.is_empty() && rest.chars().all(is_plain) => name.to_owned(),
        _ => {
            let starts_badly = may_be_a_number || name == "." || name.starts_with(['#', '@']);
            let escape = |(at, c)| if !is_plain(c) || (at == 0 && starts_badly) { format!("\\{c}") } else { c.into() };
            name.char_indices().map(escape).collect()
        }
    }
}

pub fn string(text: &str) -> String {
    let escape = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        '\n' => "\\n".to_owned(),
        _ if breaks_a_line(c) => format!("\\u{:04x}", u32::from(c)),
        _ => c.into(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

/// An atom other than a name, if Racket has its like.
pub fn constant(atom: &Term) -> Option<String> {
    match atom {
        Term::Str(text) => Some(string(&text.to_string())),
        Term::Char(code) => Some(format!("#\\U{code:06x}")),
        Term::Nil | Term::True | Term::False => Some(atom.to_string()),
        _ => atom.is_number().then(|| atom.to_string()),
    }
}

fn breaks_a_line(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}' | '\u{2029}')
}

/// Lines of comment, filled to the width of the page.
pub fn comment(indent: usize, text: &str) -> String {
    let text = text.replace(breaks_a_line, " ");
    let start = format!("{};;", " ".repeat(indent));
    let mut lines = vec![start.clone()];
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if *line == start || line.width() + word.width() < WIDTH => *line += &format!(" {word}"),
            _ => lines.push(format!("{start} {word}")),
        }
    }
    lines.join("\n")
}

/// A form that is written on one line, indented and broken to fit the page.
pub fn laid_out(indent: usize, form: &str) -> String {
    " ".repeat(indent) + &broken(indent, form)
}

/// A form whose first line is `head`, and whose other parts are laid out already.
pub fn block(head: &str, parts: &[String]) -> String {
    let close = if parts.last().is_some_and(|last| last.trim_start().starts_with(";;")) { "\n  )" } else { ")" };
    format!("({head}\n{}{close}\n", parts.join("\n").trim_end())
}

fn broken(column: usize, form: &str) -> String {
    let open = form.len() - form.trim_start_matches([',', '\'']).len();
    if column + form.width() <= WIDTH - 2 || column > WIDTH || !form[open..].starts_with(['(', '[']) {
        return form.to_owned();
    }
    let items = elements(&form[open + 1..form.len() - 1]);
    let is_grammar = items.get(1) == Some(&"::=");
    let are_atoms = items.iter().all(|item| !item.ends_with(')'));
    let is_named = items.len() > 1 && !are_atoms && !items[0].ends_with(')') && items[0].width() <= 14;
    let on_first_line = if is_grammar { 2 } else { usize::from(is_named) };
    let mut text =
        form[..=open].to_owned() + &items[..on_first_line].iter().flat_map(|item| [item, " "]).collect::<String>();
    let margin = column + text.width();
    let mut reached = margin;
    for (place, item) in items[on_first_line..].iter().enumerate() {
        let fits = (is_grammar || are_atoms) && reached + item.width() < WIDTH - 2;
        if place > 0 && (fits || item.starts_with("...")) {
            text.push(' ');
            reached += 1;
        } else if place > 0 {
            text += &format!("\n{}", " ".repeat(margin));
            reached = margin;
        }
        text += &deeper(|| broken(reached, item));
        reached += item.width();
    }
    text + &form[form.len() - 1..]
}

/// Splits at the spaces that are outside brackets and strings, and not escaped.
fn elements(text: &str) -> Vec<&str> {
    let (mut depth, mut is_in_string, mut is_escaped) = (0, false, false);
    let is_separator = |c: char| {
        match c {
            _ if std::mem::take(&mut is_escaped) => {}
            '\\' => is_escaped = true,
            '"' => is_in_string = !is_in_string,
            _ if is_in_string => {}
            '(' | '[' => depth += 1,
            ')' | ']' => depth -= 1,
            _ => return c == ' ' && depth == 0,
        }
        false
    };
    text.split(is_separator).filter(|item| !item.is_empty()).collect()
}

/// The items that are not empty, with spaces between them.
pub fn spaced<S: AsRef<str>>(items: impl IntoIterator<Item = S>) -> String {
    let items: Vec<S> = items.into_iter().filter(|item| !item.as_ref().is_empty()).collect();
    items.iter().map(S::as_ref).collect::<Vec<_>>().join(" ")
}

/// `item` under this many ellipses, as one list: `((x ...) ...)`.
pub fn nested(item: &str, depth: usize) -> String {
    format!("{}{item}{}", "(".repeat(depth), " ...)".repeat(depth))
}
