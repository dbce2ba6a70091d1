//! Racket's syntax: atoms and comments that stay what they are whatever they hold, and indentation.

use crate::render::layout::{Breaks, Doc};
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
    let filled = Doc::words(text.split_whitespace().map(Doc::text)).lay_out(WIDTH - start.len() - 1).text;
    filled.split('\n').map(|line| format!("{start} {line}")).collect::<Vec<_>>().join("\n")
}

/// A form that is written on one line, indented and broken to fit the page.
pub fn laid_out(indent: usize, form: &str) -> String {
    Doc::Row(vec![Doc::text(" ".repeat(indent)), as_doc(form)]).lay_out(WIDTH).text
}

/// A form whose first line is `head`, and whose other parts are laid out already.
pub fn block(head: &str, parts: &[String]) -> String {
    let close = if parts.last().is_some_and(|last| last.trim_start().starts_with(";;")) { "\n  )" } else { ")" };
    format!("({head}\n{}{close}\n", parts.join("\n").trim_end())
}

fn as_doc(form: &str) -> Doc<'static> {
    let (prefix, list) = form.split_at(form.len() - form.trim_start_matches([',', '\'']).len());
    if !list.starts_with(['(', '[']) {
        return Doc::Name(form.to_owned());
    }
    let (elements, close) = (elements(&list[1..list.len() - 1]), if list.starts_with('(') { ")" } else { "]" });
    let (open, elements, breaks) = match &elements[..] {
        [name, "::=", alternatives @ ..] => (format!("({name} ::= "), alternatives, Breaks::Fill),
        all => (list[..1].to_owned(), all, Breaks::Call),
    };
    let mut items = Vec::new();
    for element in elements {
        let item = match items.pop_if(|_| element.starts_with("...")) {
            Some(repeated) => Doc::Row(vec![repeated, Doc::text(format!(" {element}"))]),
            None => deeper(|| as_doc(element)),
        };
        items.push(item);
    }
    Doc::Row(vec![Doc::text(prefix), Doc::list(&open, items, close, breaks)])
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
