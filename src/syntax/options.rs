//! The ways in which the readers of different languages disagree.

use super::Diagnostic;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ReaderOption {
    /// `{` and `}` are brackets like the others.
    Braces,
    /// `0.1` is the exact tenth. `#i0.1` is still a float.
    ExactDecimals,
    /// `(a . op . b)` is `(op a b)`.
    InfixDots,
    /// Anything may stand between bars, as in `|a (b) c|`. Without this, `(a | b | c)` has five elements.
    BarNames,
    /// Bars and backslashes quote any part of a name, and `'` ends one.
    EscapedNames,
    /// Strings have C's escapes, such as `\x41`, `\101` and `\u3bb`, which no `;` ends.
    CEscapes,
    /// `#<<END` starts a string of the following lines, up to one that is `END`.
    HereStrings,
    FoldCase,
    /// `#tag"text"`, `#tag(…)` and `#&term` are lists of the tag, as a name, and the term.
    Tags,
    /// Steps spell the booleans `#true` and `#false`. Both spellings are always read.
    LongBooleans,
    /// Equal string literals are one object.
    SharedStrings,
}

const WORDS: [(&str, ReaderOption); 11] = [
    ("braces", ReaderOption::Braces),
    ("exact-decimals", ReaderOption::ExactDecimals),
    ("infix-dots", ReaderOption::InfixDots),
    ("bar-names", ReaderOption::BarNames),
    ("escaped-names", ReaderOption::EscapedNames),
    ("c-escapes", ReaderOption::CEscapes),
    ("here-strings", ReaderOption::HereStrings),
    ("fold-case", ReaderOption::FoldCase),
    ("tags", ReaderOption::Tags),
    ("long-booleans", ReaderOption::LongBooleans),
    ("shared-strings", ReaderOption::SharedStrings),
];

/// A set of options.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct ReaderOptions(u16);

impl ReaderOptions {
    /// For finding where terms end, in a text whose language is not known.
    pub const LENIENT: ReaderOptions = ReaderOptions(0)
        .with(ReaderOption::Braces, true)
        .with(ReaderOption::InfixDots, true)
        .with(ReaderOption::BarNames, true)
        .with(ReaderOption::CEscapes, true)
        .with(ReaderOption::HereStrings, true)
        .with(ReaderOption::Tags, true);

    pub const fn with(&self, option: ReaderOption, is_on: bool) -> ReaderOptions {
        ReaderOptions(self.0 & !(1 << option as u16) | (is_on as u16) << option as u16)
    }

    pub fn has(&self, option: ReaderOption) -> bool {
        self.0 & 1 << option as u16 != 0
    }

    /// Turns on the option that a language file calls `word`. An error has no span.
    pub fn enable(&mut self, word: &str) -> Result<(), Diagnostic> {
        let Some(&(_, option)) = WORDS.iter().find(|(known, _)| *known == word) else {
            let known = WORDS.map(|(known, _)| known);
            let error = Diagnostic::invalid(format!("the reader has no option `{word}`"));
            return Err(error.note(format!("its options are: {}", known.join(", "))).suggest(word, known));
        };
        *self = self.with(option, true);
        Ok(())
    }
}
