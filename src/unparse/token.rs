//! An atom as a token of a class: a name, a number, or a string with its quotes and escapes.

use std::borrow::Cow;

use regex_lite::Regex;
use smallvec::SmallVec;

use super::Unparser;
use super::item::{PrintedToken, TokenStyle};
use super::matching::{Filling, HoleRow};
use crate::language::concrete::{
    EscapeMeaning, LiteralId, Quoted, Spelling, Terminal, TokenClassId, TokenForm, TokenValue,
};
use crate::syntax::decimal;
use crate::term::{Symbol, Term, number};

/// The strings with holes that a phrase is in.
#[derive(Clone, Default)]
pub struct EnclosingStrings<'s> {
    /// Outermost first.
    pub quotes: SmallVec<[&'s str; 1]>,
    /// What would start text again in a hole of the innermost, such as `:`.
    pub text_start: Option<LiteralId>,
    /// How many brackets are open in the innermost, counting that of the hole.
    pub brackets: usize,
}

impl<'s> Unparser<'s, '_> {
    /// `None` if the atom is of another kind than the class's. A name that the class cannot spell is a fault.
    pub(super) fn token_faults(&self, class: TokenClassId, atom: &Term) -> Option<usize> {
        let takes_names = |form: &TokenForm| matches!(form.value, TokenValue::Variable | TokenValue::Symbol);
        match name_of(atom) {
            Some(_) if !self.syntax.tokens[class].forms.iter().any(takes_names) => None,
            Some(_) => Some(self.token(class, atom, &[]).is_none().into()),
            None => self.token(class, atom, &[]).map(|_| 0),
        }
    }

    pub(super) fn token(&self, class: TokenClassId, atom: &Term, quotes: &[&str]) -> Option<PrintedToken<'s>> {
        let (forms, lexeme) = (&self.syntax.tokens[class].forms, Some(Terminal::Class(class)));
        if let Some(name) = name_of(atom) {
            let is_keyword =
                matches!(atom, Term::Name(_)) && (name == Symbol::VECTOR || self.language.is_reserved(name));
            let is_symbol = || forms.iter().any(|form| form.value == TokenValue::Symbol);
            let is_spelled = *self
                .inverse
                .names
                .borrow_mut()
                .entry((class, name))
                .or_insert_with(|| self.spells(forms, name.text()));
            return (is_spelled && (!is_keyword || is_symbol()))
                .then(|| PrintedToken::new(name.text(), TokenStyle::Name, lexeme));
        }
        let Term::Str(text) = atom else {
            return forms
                .iter()
                .find_map(|form| numeral(form, atom))
                .map(|text| PrintedToken::new(text, TokenStyle::Number, lexeme));
        };
        let (text, mut strings) = (text.to_string(), self.strings(class).peekable());
        let is_bare = |form: &TokenForm| matches!((&form.spelling, &form.value), (Spelling::Regex(regex), TokenValue::String) if is_all(regex, &text));
        if forms.iter().any(is_bare) && !self.is_reserved(&text) {
            return Some(PrintedToken::new(text, TokenStyle::Name, lexeme));
        }
        if let Some(quoted) = strings.next_if(|quoted| quoted.holes.is_some()) {
            let quote = quotes.last().copied().or(quoted.quotes.first().map(|quote| &quote[..]))?;
            return Some(PrintedToken::new(self.escaped(quoted, quote, &text)?, TokenStyle::Text, None));
        }
        let spellings = |quoted: &'s Quoted| {
            let prefix = quoted.prefixes.first().map_or("", |prefix| prefix);
            let spelled =
                |quote: &String| Some(format!("{prefix}{quote}{}{quote}", self.escaped(quoted, quote, &text)?));
            // Of those that end no string around it, the shortest.
            let rank = |text: &String| (quotes.iter().any(|outer| text.contains(outer)), text.len());
            quoted.quotes.iter().filter_map(spelled).min_by_key(rank).map(|text| (rank(&text).0, text))
        };
        let mut all = strings.filter_map(spellings);
        let first = all.next()?;
        let (_, text) = if first.0 { all.find(|(clashes, _)| !clashes).unwrap_or(first) } else { first };
        Some(PrintedToken::new(text, TokenStyle::Text, lexeme))
    }

    /// The macro stepper's subscripts are no part of a name.
    fn spells(&self, forms: &[TokenForm], name: &str) -> bool {
        let stem = name.trim_end_matches(|letter| matches!(letter, '₀'..='₉' | '′'));
        let spells = |form: &TokenForm| match (&form.spelling, &form.value) {
            (Spelling::Regex(regex), TokenValue::Variable | TokenValue::Symbol) => is_all(regex, stem),
            _ => false,
        };
        !self.is_reserved(name) && forms.iter().any(spells)
    }

    fn is_reserved(&self, word: &str) -> bool {
        self.syntax.literals.iter().any(|literal| !literal.is_soft && literal.text == word)
    }

    fn strings(&self, class: TokenClassId) -> impl Iterator<Item = &'s Quoted> + Clone {
        self.syntax.tokens[class].forms.iter().filter_map(|form| match (&form.spelling, &form.value) {
            (Spelling::Quoted(quoted), TokenValue::String) => Some(quoted),
            _ => None,
        })
    }

    /// The spelling and the quote of a string with holes: if possible, one that is in no string inside it or around it.
    pub(super) fn quote_around(
        &self,
        class: TokenClassId,
        row: &HoleRow,
        quotes: &[&str],
    ) -> Option<(&'s Quoted, &'s str)> {
        let (mut fillings, mut nodes, mut inside) = (row.to_vec(), Vec::new(), String::new());
        while let Some(filling) = fillings.pop() {
            nodes.extend(filling.node());
            fillings.extend(filling.items().iter().map(|(item, _): &(Filling, bool)| item));
        }
        while let Some(node) = nodes.pop().filter(|_| quotes.len() < MAX_NESTED_QUOTES) {
            nodes.extend(self.tree[node].parts.clone());
            if let Some(Term::Str(text)) = self.tree.atom(node) {
                inside.extend(text.chars.borrow().iter());
            }
        }
        let all = self.strings(class).flat_map(|quoted| quoted.quotes.iter().map(move |quote| (quoted, &quote[..])));
        all.min_by_key(|(_, quote)| (quotes.iter().any(|outer| quote.contains(outer)), inside.contains(quote)))
    }

    /// `None` if some character can neither stand for itself nor be escaped.
    fn escaped(&self, quoted: &Quoted, quote: &str, text: &str) -> Option<String> {
        let brackets = quoted.holes.iter().flat_map(|holes| [holes.open, holes.close]);
        let brackets = brackets.map(|literal| &self.syntax.literals[literal].text[..]);
        let special: Vec<&str> = quoted.escapes.iter().map(|escape| &escape.written[..]).chain(brackets).collect();
        // A string with a prefix and no escape for a greater code, as `b'\xff'` has none, is one of bytes.
        let is_bytes = quoted.prefixes.iter().all(|prefix| !prefix.is_empty()) && escape(quoted, '\u{200}').is_none();
        let mut spelled = String::with_capacity(text.len());
        for (at, letter) in text.char_indices() {
            let rest = &text[at..];
            // What follows the text is the quote, which could complete an escape or a longer quote.
            let is_misread =
                special.iter().chain([&quote]).any(|start| rest.starts_with(start) || start.starts_with(rest))
                    || (matches!(letter, '\n' | '\r') && !quoted.is_multiline);
            let is_invisible =
                letter.is_control() || (letter != ' ' && letter.is_whitespace()) || (is_bytes && !letter.is_ascii());
            let wants_escape = is_misread || is_invisible || special.iter().any(|start| start.starts_with(letter));
            match wants_escape.then(|| escape(quoted, letter)).flatten() {
                Some(escape) => spelled += &escape,
                None if is_misread => return None,
                None => spelled.push(letter),
            }
        }
        Some(spelled)
    }
}

/// Deeper than this the quotes have run out, and looking inside each string would take quadratic time.
const MAX_NESTED_QUOTES: usize = 4;

fn escape(quoted: &Quoted, letter: char) -> Option<Cow<'_, str>> {
    let spelled = quoted.escapes.iter().filter_map(|escape| match escape.meaning {
        EscapeMeaning::Text(ref text) => text.chars().eq([letter]).then(|| (0, Cow::from(&escape.written))),
        // All the digits are written, so that no digit after them is taken for one.
        EscapeMeaning::Code { radix, most, .. } => {
            let digits =
                number::format(&Term::Int(u32::from(letter).into()), radix).filter(|digits| digits.len() <= most)?;
            Some((if radix == 16 { 1 } else { 2 }, format!("{}{digits:0>most$}", escape.written).into()))
        }
        EscapeMeaning::Refused(_) => None,
    });
    spelled.min_by_key(|(rank, _)| *rank).map(|(_, text)| text)
}

fn name_of(atom: &Term) -> Option<Symbol> {
    match atom {
        Term::Name(name) | Term::Symbol(name) | Term::Primitive(name) => Some(name.symbol()),
        Term::Fresh(variable) => Some(variable.symbol.get()),
        Term::Cell(cell) => Some(cell.name.symbol()),
        _ => None,
    }
}

fn numeral(form: &TokenForm, atom: &Term) -> Option<String> {
    let Spelling::Regex(regex) = &form.spelling else { return None };
    let fitting = |text: String| is_all(regex, &text).then_some(text);
    match (&form.value, atom) {
        (TokenValue::Integer { radix, prefix }, Term::Int(_) | Term::Big(_)) => {
            fitting(format!("{prefix}{}", number::format(atom, *radix)?))
        }
        (TokenValue::Exact, Term::Int(_) | Term::Big(_)) => fitting(atom.to_string()),
        (TokenValue::Exact, Term::Ratio(ratio)) => fitting(atom.to_string()).or_else(|| fitting(decimal(ratio)?)),
        (TokenValue::Float { prefix }, Term::Float(_)) if atom.to_float().is_finite() => {
            let (value, point) = (atom.to_float(), if atom.to_float().fract() == 0.0 { ".0" } else { "" });
            fitting(format!("{prefix}{value:?}")).or_else(|| fitting(format!("{prefix}{value}{point}")))
        }
        _ => None,
    }
}

fn is_all(regex: &Regex, text: &str) -> bool {
    regex.find(text).is_some_and(|found| found.end() == text.len())
}
