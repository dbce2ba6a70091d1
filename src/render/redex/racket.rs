//! Racket code as data, and its layout. Names, strings and comments are escaped, so none can be read as code.

use std::sync::LazyLock;

use regex_lite::Regex;

use crate::render::layout::{Breaks, Doc};
use crate::term::Term;

const WIDTH: usize = 100;

#[derive(Clone, PartialEq)]
pub enum Racket {
    Atom(String),
    /// The opening bracket with any quotes before it, and the elements.
    List(String, Vec<Racket>),
    /// Any number of forms, which become elements of the list that they are put in.
    Splice(Vec<Racket>),
    /// It has lines of its own among the parts of a `block`.
    Comment(String),
    BlankLine,
}

/// Quasiquotation: the code of a template, with a part in place of each `{}`. A part that is text is one atom.
macro_rules! code {
    ($template:literal $(, $part:expr)* $(,)?) => {
        Racket::quasiquoted($template, vec![$(Racket::from($part)),*])
    };
}
pub(super) use code;

impl Racket {
    pub fn quasiquoted(template: &'static str, parts: Vec<Racket>) -> Racket {
        static TOKEN: LazyLock<Regex> =
            LazyLock::new(|| Regex::new(r"[\[\](),']|[^\[\](),' ]+").expect("the expression is valid"));
        read(&mut TOKEN.find_iter(template).map(|token| token.as_str()), &mut parts.into_iter()).collect()
    }

    /// An atom's text, and otherwise the empty string.
    pub fn text(&self) -> &str {
        if let Racket::Atom(text) = self { text } else { "" }
    }

    pub fn elements(&self) -> &[Racket] {
        if let Racket::List(_, elements) | Racket::Splice(elements) = self { elements } else { &[] }
    }

    pub fn has_head(&self, name: &str) -> bool {
        self.elements().first().is_some_and(|head| head.text() == name)
    }

    pub fn contains(&self, part: &Racket) -> bool {
        self == part || self.elements().iter().any(|element| element.contains(part))
    }

    pub fn doc(&self) -> Doc<'static> {
        let (open, elements) = match self {
            Racket::List(open, elements) => (open, elements),
            Racket::Splice(forms) => return Doc::words(docs(forms)),
            _ => return Doc::Name(self.text().to_owned().into()),
        };
        let (quotes, open) = open.split_at(open.len() - 1);
        let list = Doc::list(open, docs(elements), if open == "(" { ")" } else { "]" }, Breaks::Call);
        Doc::Row(vec![Doc::text(quotes), list])
    }

    /// Indented, and broken to fit the page.
    pub fn laid_out(&self, indent: usize) -> String {
        match self {
            Racket::Comment(text) => comment(indent, text),
            Racket::BlankLine => String::new(),
            _ => indented(indent, self.doc()),
        }
    }
}

/// The forms up to a closing bracket, or the end.
fn read<'r>(
    tokens: &'r mut dyn Iterator<Item = &'static str>,
    parts: &'r mut dyn Iterator<Item = Racket>,
) -> impl Iterator<Item = Racket> + use<'r> {
    std::iter::from_fn(|| read_form(tokens, parts))
}

fn read_form(
    tokens: &mut dyn Iterator<Item = &'static str>,
    parts: &mut dyn Iterator<Item = Racket>,
) -> Option<Racket> {
    match tokens.next()? {
        ")" | "]" => None,
        open @ ("(" | "[") => Some(Racket::List(open.to_owned(), spliced(read(tokens, parts)))),
        quote @ ("," | "'") => read_form(tokens, parts).map(|mut form| {
            if let Racket::Atom(start) | Racket::List(start, _) = &mut form {
                start.insert_str(0, quote);
            }
            form
        }),
        "{}" => Some(parts.next().expect("each hole has a part")),
        atom => Some(atom.into()),
    }
}

fn spliced(parts: impl Iterator<Item = Racket>) -> Vec<Racket> {
    parts.flat_map(|part| if let Racket::Splice(forms) = part { forms } else { vec![part] }).collect()
}

impl<Part: Into<Racket>> FromIterator<Part> for Racket {
    fn from_iter<Parts: IntoIterator<Item = Part>>(parts: Parts) -> Racket {
        let forms = spliced(parts.into_iter().map(Part::into));
        <[Racket; 1]>::try_from(forms).map_or_else(Racket::Splice, |[only]| only)
    }
}

impl From<&str> for Racket {
    fn from(atom: &str) -> Racket {
        Racket::Atom(atom.to_owned())
    }
}

impl From<String> for Racket {
    fn from(atom: String) -> Racket {
        Racket::Atom(atom)
    }
}

impl<Part: Into<Racket> + Clone> From<&Part> for Racket {
    fn from(part: &Part) -> Racket {
        part.clone().into()
    }
}

impl<Part: Into<Racket>> From<Vec<Part>> for Racket {
    fn from(parts: Vec<Part>) -> Racket {
        parts.into_iter().collect()
    }
}

impl<Part: Into<Racket>> From<Option<Part>> for Racket {
    fn from(part: Option<Part>) -> Racket {
        part.into_iter().collect()
    }
}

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

/// A form whose first line is `head`, and whose other parts are laid out already.
pub fn block(head: &str, parts: impl IntoIterator<Item = String>) -> String {
    let parts: Vec<String> = parts.into_iter().collect();
    let close = if parts.last().is_some_and(|last| last.trim_start().starts_with(";;")) { "\n  )" } else { ")" };
    format!("({head}\n{}{close}\n", parts.join("\n").trim_end())
}

pub fn metafunction(clauses: &[Racket]) -> String {
    block("define-metafunction Machine", clauses.iter().map(|clause| clause.laid_out(2)))
}

pub fn indented(indent: usize, doc: Doc) -> String {
    Doc::Row(vec![Doc::text(" ".repeat(indent)), doc]).lay_out(WIDTH).text
}

/// An ellipsis stays on the line of what it repeats.
pub fn docs(forms: &[Racket]) -> Vec<Doc<'static>> {
    let with_ellipses = |run: &[Racket]| {
        run[1..].iter().fold(run[0].doc(), |doc, dots| Doc::Row(vec![doc, Doc::text(format!(" {}", dots.text()))]))
    };
    forms.chunk_by(|_, next| next.text().starts_with("...")).map(with_ellipses).collect()
}

/// `item` under this many ellipses, as one list: `((x ...) ...)`.
pub fn nested(item: impl Into<Racket>, depth: usize) -> Racket {
    (0..depth).fold(item.into(), |item, _| code!("({} ...)", item))
}

/// `item` before this many ellipses: `x ... ...`.
pub fn repeated(item: impl Into<Racket>, depth: usize) -> Racket {
    code!("{} {}", item.into(), vec!["..."; depth])
}
