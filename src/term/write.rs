//! A term on one line, spelled so that the reader gives it back.

use std::borrow::Cow;
use std::fmt::{self, Write};

use smallvec::SmallVec;

use super::{Pair, Symbol, Term, number};

/// The name that the reader's `'` stands for.
pub const APOSTROPHE: &str = "quote";

pub const CHARACTER_NAMES: [(&str, char); 9] = [
    ("alarm", '\x07'),
    ("backspace", '\x08'),
    ("delete", '\x7f'),
    ("escape", '\x1b'),
    ("newline", '\n'),
    ("null", '\0'),
    ("return", '\r'),
    ("space", ' '),
    ("tab", '\t'),
];

/// How a list is written: the prefix, the elements with spaces between them, and the suffix.
pub struct Opening<'t> {
    pub prefix: Cow<'static, str>,
    /// The list without any head that the prefix stands for. It goes on until a tail that [`Term::follows_a_dot`].
    pub elements: &'t Term,
    pub suffix: &'static str,
}

impl Term {
    /// How this is written, if it is a pair: as `(…)`, `#(…)`, `'…`, `#0=…` or `#0#`.
    #[inline]
    pub fn opening(&self) -> Option<Opening<'_>> {
        let plain = Opening { prefix: "(".into(), elements: self, suffix: ")" };
        self.as_pair().map(|_| self.abbreviation().unwrap_or(plain))
    }

    /// Whether, as the tail of a list, this is written whole after a dot.
    #[inline]
    pub fn follows_a_dot(&self) -> bool {
        match self {
            Term::Nil => false,
            Term::Pair(pair) => {
                let is_unquotation = |head: Symbol| {
                    pair.tail.as_pair().is_some_and(|last| matches!(last.tail, Term::Nil)) && head.text() == "unquote"
                };
                pair.head
                    .as_symbol()
                    .is_some_and(|head| matches!(head, Symbol::VECTOR | Symbol::LABEL) || is_unquotation(head))
                    && self.abbreviation().is_some()
            }
            _ => true,
        }
    }

    fn can_follow_a_tag(&self) -> bool {
        let is_abbreviated = |head: &Term| matches!(head.as_symbol(), Some(Symbol::VECTOR | Symbol::LABEL));
        self.as_pair().map_or(matches!(self, Term::Str(_) | Term::Nil), |pair| !is_abbreviated(&pair.head))
    }

    fn abbreviation(&self) -> Option<Opening<'_>> {
        let pair = self.as_pair().filter(|pair| pair.is_proper())?;
        let head = pair.head.as_symbol()?;
        if head == Symbol::VECTOR {
            return Some(Opening { prefix: "#(".into(), elements: &pair.tail, suffix: ")" });
        }
        let second = pair.tail.as_pair()?;
        let is_last = matches!(second.tail, Term::Nil);
        if let (Symbol::LABEL, Term::Int(label)) = (head, &second.head) {
            let prefix = format!("#{label}{}", if is_last { '#' } else { '=' });
            return Some(Opening { prefix: prefix.into(), elements: &second.tail, suffix: "" });
        }
        let prefix = match is_last.then(|| head.text())? {
            APOSTROPHE => "'",
            "quasiquote" => "`",
            "unquote" if !second.head.as_symbol().is_some_and(|name| name.text().starts_with('@')) => ",",
            "unquote-splicing" => ",@",
            "syntax" => "#'",
            "quasisyntax" => "#`",
            "unsyntax" if !second.head.as_symbol().is_some_and(|name| name.text().starts_with('@')) => "#,",
            "unsyntax-splicing" => "#,@",
            tag if is_tag(tag) && (tag == "#&" || second.head.can_follow_a_tag()) => tag,
            _ => return None,
        };
        Some(Opening { prefix: prefix.into(), elements: &pair.tail, suffix: "" })
    }
}

impl Pair {
    /// False only if no abbreviation can stand for the list that this starts.
    #[inline(always)]
    fn may_be_abbreviated(&self) -> bool {
        self.head.as_symbol().is_some_and(|head| {
            matches!(head, Symbol::VECTOR | Symbol::LABEL)
                || matches!(&self.tail, Term::Pair(second) if matches!(second.tail, Term::Nil))
        })
    }
}

/// Whether a name is one that the reader may put at the head of the term that follows it, as `#hash` and `#&`.
pub fn is_tag(name: &str) -> bool {
    let is_a_word = |word: &str| !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_lowercase());
    name.strip_prefix('#')
        .is_some_and(|rest| rest == "&" || (rest != "reader" && is_a_word(rest.trim_end_matches('#'))))
}

impl fmt::Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.write(out)
    }
}

impl Term {
    /// Quicker than `Display`, which calls through a pointer for each bracket.
    pub fn write(&self, out: &mut impl Write) -> fmt::Result {
        // For each list still open: what is left of it, and its suffix.
        let mut open: SmallVec<[(&Term, &str); 16]> = SmallVec::new();
        let (mut next, mut rest, mut suffix) = (self, &Term::Nil, "");
        loop {
            match next {
                Term::Pair(first) => {
                    open.push((rest, suffix));
                    let first = match first.may_be_abbreviated().then(|| next.abbreviation()).flatten() {
                        None => {
                            suffix = ")";
                            out.write_char('(')?;
                            Some(first)
                        }
                        Some(opening) => {
                            suffix = opening.suffix;
                            out.write_str(&opening.prefix)?;
                            opening.elements.as_pair()
                        }
                    };
                    rest = first.map_or(&Term::Nil, |first| &first.tail);
                    if let Some(first) = first {
                        next = &first.head;
                        continue;
                    }
                }
                Term::Name(name) => write_name(name.symbol().text(), out)?,
                atom => write_atom(atom, out)?,
            }
            while let Term::Nil = rest {
                write_short(suffix, out)?;
                let Some(outer) = open.pop() else { return Ok(()) };
                (rest, suffix) = outer;
            }
            (next, rest) = match rest {
                Term::Pair(pair) if !(pair.may_be_abbreviated() && rest.follows_a_dot()) => {
                    out.write_char(' ')?;
                    (&pair.head, &pair.tail)
                }
                end => {
                    out.write_str(" . ")?;
                    (end, &Term::Nil)
                }
            };
        }
    }
}

impl Term {
    /// The term on one line, cut short if it is too long for a message.
    pub fn excerpt(&self) -> String {
        text_within(self, 160).unwrap_or_else(|start| start + " …")
    }

    pub fn fits_in(&self, bytes: usize) -> bool {
        struct Room(usize);
        impl Write for Room {
            fn write_str(&mut self, text: &str) -> fmt::Result {
                self.0 = self.0.checked_sub(text.len()).ok_or(fmt::Error)?;
                Ok(())
            }
        }
        self.write(&mut Room(bytes)).is_ok()
    }

    /// As `to_string`, but a plain name is not copied.
    pub fn written(&self) -> Cow<'static, str> {
        self.as_symbol().map(Symbol::text).filter(|name| is_plain(name)).map(Cow::Borrowed).unwrap_or_else(|| {
            let mut text = String::with_capacity(if self.as_pair().is_some() { 64 } else { 0 });
            self.write(&mut text).expect("a string takes any text");
            text.into()
        })
    }
}

/// The text of `shown`, or else as much of it as fits.
pub fn text_within(shown: impl fmt::Display, bytes: usize) -> Result<String, String> {
    struct Limited(String, usize);
    impl Write for Limited {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            let kept = text.floor_char_boundary(self.1 - self.0.len());
            self.0.push_str(&text[..kept]);
            if kept == text.len() { Ok(()) } else { Err(fmt::Error) }
        }
    }
    let mut text = Limited(String::new(), bytes);
    if write!(text, "{shown}").is_ok() { Ok(text.0) } else { Err(text.0) }
}

#[inline(always)]
fn write_short(text: &str, out: &mut impl Write) -> fmt::Result {
    if let &[byte] = text.as_bytes() { out.write_char(char::from(byte)) } else { out.write_str(text) }
}

fn write_atom(atom: &Term, out: &mut impl Write) -> fmt::Result {
    match atom {
        Term::Nil | Term::Empty => out.write_str("()"),
        Term::False => out.write_str("#f"),
        Term::True => out.write_str("#t"),
        Term::Int(value) => write_short(itoa::Buffer::new().format(*value), out),
        Term::Big(_) | Term::Ratio(_) | Term::Float(_) | Term::Complex(_) => {
            out.write_str(&number::format(atom, 10).unwrap_or_default())
        }
        Term::Char(_) => write_character(atom.as_character().unwrap_or_default(), out),
        Term::Str(text) => write_quoted(&text.to_string(), '"', "", out),
        Term::Bytes(bytes) => {
            out.write_str("#u8(")?;
            for (at, byte) in bytes.bytes.borrow().iter().enumerate() {
                write!(out, "{}{byte}", if at == 0 { "" } else { " " })?;
            }
            out.write_char(')')
        }
        Term::Marker(_) if let Some(text) = atom.as_verbatim() => out.write_str(text),
        Term::Marker(name) if atom.as_keyword().is_some() => out.write_str(name.symbol().text()),
        Term::Marker(name) => write!(out, "#!{}", name.symbol()),
        Term::Name(name) | Term::Symbol(name) | Term::Primitive(name) => write_name(name.symbol().text(), out),
        Term::Fresh(variable) => write_name(variable.symbol.get().text(), out),
        Term::Cell(cell) => write_name(cell.name.symbol().text(), out),
        // Terms are read back before they are shown, which leaves none of the rest.
        _ => out.write_char('_'),
    }
}

fn write_character(c: char, out: &mut impl Write) -> fmt::Result {
    // Debug escapes what would be invisible alone: controls, odd spaces, combining marks and unassigned codes.
    let is_visible = c.is_ascii_graphic() || c.escape_debug().len() == 1;
    match CHARACTER_NAMES.iter().find(|(_, named)| *named == c) {
        Some((name, _)) => write!(out, "#\\{name}"),
        None if is_visible => write!(out, "#\\{c}"),
        None => write!(out, "#\\x{:x}", u32::from(c)),
    }
}

/// Most names are settled by a glance at their bytes.
#[inline]
fn is_plain(name: &str) -> bool {
    let is_sign = |byte: &u8| matches!(byte, b'-' | b'?' | b'!' | b'*' | b'/' | b'<' | b'>' | b'=' | b'+' | b'_');
    match name.as_bytes() {
        [only] => only.is_ascii_alphabetic() || is_sign(only),
        [first, rest @ ..] => {
            first.is_ascii_alphabetic() && rest.iter().all(|byte| byte.is_ascii_alphanumeric() || is_sign(byte))
        }
        [] => false,
    }
}

#[inline]
fn write_name(name: &str, out: &mut impl Write) -> fmt::Result {
    if is_plain(name) { write_short(name, out) } else { write_odd_name(name, out) }
}

fn write_odd_name(name: &str, out: &mut impl Write) -> fmt::Result {
    if !name.is_empty() && name.chars().all(char::is_alphabetic) {
        return out.write_str(name);
    }
    let reads_otherwise = matches!(name, "" | ".")
        || (name.starts_with('#') && !name.starts_with("#%"))
        || number::looks_numeric(name)
        || name.rfind('|').is_some_and(|at| at > 0)
        || name.contains(|c: char| c.is_whitespace() || c.is_control() || "()[]{}\";'`,“”‘’".contains(c));
    // Not every language's reader lets a bracket stand between bars.
    if reads_otherwise { write_quoted(name, '|', "()[]", out) } else { out.write_str(name) }
}

/// Writes text between quotes. Controls, and the characters of `coded`, are given by their codes.
pub fn write_quoted(text: &str, quote: char, coded: &str, out: &mut impl Write) -> fmt::Result {
    out.write_char(quote)?;
    for c in text.chars() {
        match c {
            '\n' => out.write_str("\\n")?,
            '\t' => out.write_str("\\t")?,
            '\r' => out.write_str("\\r")?,
            '\x07' => out.write_str("\\a")?,
            '\x08' => out.write_str("\\b")?,
            c if c == quote || c == '"' || c == '\\' => write!(out, "\\{c}")?,
            c if c.is_control() || coded.contains(c) => write!(out, "\\x{:x};", u32::from(c))?,
            c => out.write_char(c)?,
        }
    }
    out.write_char(quote)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn form<const N: usize>(head: Symbol, rest: [Term; N]) -> Term {
        Term::list([Term::symbol(head)].into_iter().chain(rest))
    }

    #[test]
    fn lists_are_abbreviated_only_where_they_would_read_back() {
        let (quote, unquote, x) = (Symbol::new("quote"), Symbol::new("unquote"), || Term::name("x"));
        let ring = Term::list([x(), Term::symbol(Symbol::LABEL), Term::Int(0)]);
        let cases = [
            (form(quote, [form(unquote, [x()])]), "',x"),
            (form(quote, [x(), x()]), "(quote x x)"),
            (form(unquote, [Term::name("@x")]), "(unquote @x)"),
            (form(Symbol::VECTOR, []), "#()"),
            (form(Symbol::VECTOR, [Term::symbol(quote), x()]), "#(quote x)"),
            (Term::list([x(), Term::symbol(Symbol::VECTOR), x()]), "(x . #(x))"),
            (form(Symbol::LABEL, [Term::Int(0), ring]), "#0=(x . #0#)"),
            (Term::list(["1.5", "+i", "1/0", "1+", "a|b"].map(Term::name)), r"(|1.5| |+i| |1/0| 1+ |a\|b|)"),
        ];
        for (term, expected) in cases {
            assert_eq!(term.to_string(), expected);
        }
    }
}
