//! Backslashes and bars, in strings and in names.

/// Which escapes give a character by its code.
#[derive(Clone, Copy, PartialEq)]
pub enum Escapes {
    /// `\x3bb;`
    Terminated,
    /// `\x41`, `\101`, `\u3bb` and `\U1f600`
    C,
}

impl Escapes {
    pub fn summary(self) -> &'static str {
        match self {
            Escapes::Terminated => r#"expected one of \n \t \r \a \b \" \\ \| or a code point such as \x3bb;"#,
            Escapes::C => r#"expected one of \n \t \r \a \b \e \f \v \" \' \\ or a code point such as \u3bb"#,
        }
    }

    /// The text between quotes with its escapes decoded, or the escape that is not one.
    pub fn decode(self, mut text: &str) -> Result<String, String> {
        let mut plain = String::with_capacity(text.len());
        while let Some((before, escape)) = text.split_once('\\') {
            plain.push_str(before);
            if let Some(next_line) = after_line_end(escape.trim_start_matches([' ', '\t'])) {
                text = if self == Escapes::C { next_line } else { next_line.trim_start_matches([' ', '\t']) };
                continue;
            }
            let letter = escape.chars().next().unwrap_or(' ');
            let (meant, rest) = self.one(letter, escape).ok_or_else(|| format!("\\{letter}"))?;
            plain.push(meant);
            text = rest;
        }
        plain.push_str(text);
        Ok(plain)
    }

    /// The character that `escape`, which starts with `letter`, stands for, and the text after it.
    fn one(self, letter: char, escape: &str) -> Option<(char, &str)> {
        let rest = escape.get(letter.len_utf8()..)?;
        let (code, rest) = match (letter, self) {
            ('a', _) => (0x07, rest),
            ('b', _) => (0x08, rest),
            ('t', _) => (0x09, rest),
            ('n', _) => (0x0a, rest),
            ('v', _) => (0x0b, rest),
            ('f', _) => (0x0c, rest),
            ('r', _) => (0x0d, rest),
            ('"' | '\\' | '|' | '(', _) | ('\'', Escapes::C) => (letter.into(), rest),
            ('x' | 'X', Escapes::Terminated) => {
                code(rest, 16, usize::MAX).and_then(|(code, rest)| Some((code, rest.strip_prefix(';')?)))?
            }
            ('0', Escapes::Terminated) => (0, rest),
            ('u', Escapes::Terminated) => code(rest, 16, 4).filter(|(_, after)| after.len() + 4 == rest.len())?,
            ('e', Escapes::C) => (0x1b, rest),
            ('0'..='7', Escapes::C) => code(escape, 8, 3)?,
            ('x', Escapes::C) => code(rest, 16, 2)?,
            ('u', Escapes::C) => match code(rest, 16, 4)? {
                (high @ 0xd800..0xdc00, rest) => {
                    let (low, rest) = code(rest.strip_prefix("\\u")?, 16, 4)?;
                    (char::decode_utf16([high as u16, low as u16]).next()?.ok()?.into(), rest)
                }
                whole => whole,
            },
            ('U', Escapes::C) => code(rest, 16, 8)?,
            _ => return None,
        };
        Some((char::from_u32(code)?, rest))
    }
}

fn after_line_end(text: &str) -> Option<&str> {
    text.strip_prefix("\r\n").or_else(|| text.strip_prefix(['\n', '\r']))
}

/// The number that at most `most` digits spell at the start of `text`, and what follows them.
fn code(text: &str, radix: u32, most: usize) -> Option<(u32, &str)> {
    let (digits, rest) = text.split_at(text.chars().take(most).take_while(|c| c.is_digit(radix)).count());
    Some((u32::from_str_radix(digits, radix).ok()?, rest))
}

pub fn is_delimiter(c: char) -> bool {
    c.is_whitespace() || "()[]{}\";'`,".contains(c)
}

/// The name that starts `text`, any part of which a backslash or two bars may quote, and its length there.
/// There is none if the text ends inside a quoted part.
pub fn escaped_name(text: &str) -> Option<(String, usize)> {
    let (mut name, mut rest) = (String::new(), text.chars());
    loop {
        let length = text.len() - rest.as_str().len();
        match rest.next() {
            Some('\\') => name.push(rest.next()?),
            Some('|') => {
                let (quoted, after) = rest.as_str().split_once('|')?;
                name.push_str(quoted);
                rest = after.chars();
            }
            Some(c) if !is_delimiter(c) => name.push(c),
            _ => return Some((name, length)),
        }
    }
}
