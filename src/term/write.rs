//! A term on one line, spelled so that the reader gives it back.

use std::fmt::{self, Write};

use super::Term;

impl fmt::Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let mut tails = Vec::new();
        let mut next = self;
        loop {
            while let Term::Pair(pair) = next {
                out.write_char('(')?;
                tails.push(&pair.tail);
                next = &pair.head;
            }
            write_atom(next, out)?;
            next = loop {
                match tails.pop() {
                    None => return Ok(()),
                    Some(Term::Nil) => out.write_char(')')?,
                    Some(Term::Pair(pair)) => {
                        out.write_char(' ')?;
                        tails.push(&pair.tail);
                        break &pair.head;
                    }
                    Some(end) => {
                        out.write_str(" . ")?;
                        write_atom(end, out)?;
                        out.write_char(')')?;
                    }
                }
            };
        }
    }
}

impl Term {
    /// The term on one line, cut short if it is too long for a message.
    pub fn excerpt(&self) -> String {
        self.within(160).unwrap_or_else(|start| start + " …")
    }

    pub fn fits_in(&self, bytes: usize) -> bool {
        self.within(bytes).is_ok()
    }

    /// The term's text, or else as much of it as fits.
    fn within(&self, bytes: usize) -> Result<String, String> {
        struct Limited(String, usize);
        impl Write for Limited {
            fn write_str(&mut self, text: &str) -> fmt::Result {
                let kept = text.floor_char_boundary(self.1 - self.0.len());
                self.0.push_str(&text[..kept]);
                if kept == text.len() { Ok(()) } else { Err(fmt::Error) }
            }
        }
        let mut text = Limited(String::new(), bytes);
        if write!(text, "{self}").is_ok() { Ok(text.0) } else { Err(text.0) }
    }
}

fn write_atom(atom: &Term, out: &mut fmt::Formatter) -> fmt::Result {
    match atom {
        Term::Nil => out.write_str("()"),
        Term::False => out.write_str("#f"),
        Term::True => out.write_str("#t"),
        Term::Int(value) => write!(out, "{value}"),
        Term::Big(value) => write!(out, "{value}"),
        Term::Str(text) => write_quoted(&text.to_string(), '"', out),
        Term::Name(ident) => write_name(ident.symbol().text(), out),
        Term::Fresh(variable) => write_name(variable.symbol.get().text(), out),
        Term::Cell(cell) => write_name(cell.name.symbol().text(), out),
        // Terms are read back before they are shown, which leaves none of the rest.
        _ => out.write_char('_'),
    }
}

fn write_name(name: &str, out: &mut fmt::Formatter) -> fmt::Result {
    let digits = name.strip_prefix(['+', '-']).unwrap_or(name);
    let reads_otherwise = matches!(name, "" | ".")
        || name.starts_with('#')
        || (!digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()))
        || name.contains(|c: char| c.is_whitespace() || c.is_control() || "()[]{}\";'`,".contains(c));
    if reads_otherwise { write_quoted(name, '|', out) } else { out.write_str(name) }
}

fn write_quoted(text: &str, quote: char, out: &mut fmt::Formatter) -> fmt::Result {
    out.write_char(quote)?;
    for c in text.chars() {
        match c {
            '\n' => out.write_str("\\n")?,
            '\t' => out.write_str("\\t")?,
            '\r' => out.write_str("\\r")?,
            c if c == quote || c == '\\' => write!(out, "\\{c}")?,
            c if c.is_control() || (quote == '|' && "()[]".contains(c)) => write!(out, "\\x{:x};", u32::from(c))?,
            c => out.write_char(c)?,
        }
    }
    out.write_char(quote)
}
