//! A term as the user reads it: in the language's own syntax, if it has one.

use std::ops::Range;

use super::GlobalContext;
use crate::language::{Pattern, stem};
use crate::term::{Span, Symbol, Term, text_within};
use crate::unparse::{PhraseTree, Unparsed, unparse};

/// The bytes that a term may take in a message.
const EXCERPT_ROOM: usize = 160;

/// How terms are printed. Programs are always read in the language's own syntax.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum OutputSyntax {
    /// By the language's `syntax` declarations, or as S-expressions if it has none.
    #[default]
    Own,
    /// As the S-expressions that rules and sugars are written about.
    Sexp,
}

impl GlobalContext {
    /// Whether terms are printed by `syntax` declarations.
    pub fn prints_concretely(&self) -> bool {
        self.language.syntax.is_some() && self.output_syntax == OutputSyntax::Own
    }

    /// `None` if terms are printed as S-expressions.
    pub fn unparsed(&self, tree: impl FnOnce() -> PhraseTree) -> Option<Unparsed<'_>> {
        let syntax = self.language.syntax.as_ref().filter(|_| self.prints_concretely())?;
        Some(unparse(&self.language, syntax, tree()))
    }

    /// On one line, but for the breaks that carry meaning.
    pub fn text(&self, term: &Term) -> String {
        self.unparsed(|| PhraseTree::of_term(term)).map_or_else(|| term.to_string(), |unparsed| unparsed.text(None).0)
    }

    /// The same, with the bytes that the part at a path takes. `None` if terms are printed as S-expressions.
    pub fn located(&self, term: &Term, path: Option<&[u32]>) -> Option<(String, Option<Range<usize>>)> {
        let unparsed = self.unparsed(|| PhraseTree::of_term(term))?;
        Some(unparsed.text(path.map(|path| unparsed.phrase_at(path).0)))
    }

    /// The text, or else as much of its start as fits. Little more of the term than that is looked at.
    pub fn text_within(&self, term: &Term, bytes: usize) -> Result<String, String> {
        match self.unparsed(|| PhraseTree::of_start(term, bytes.saturating_mul(16))) {
            Some(unparsed) => text_within(unparsed.text(None).0, bytes),
            None => text_within(term, bytes),
        }
    }

    /// On one line, and cut short if it is too long for a message.
    pub fn excerpt(&self, term: &Term) -> String {
        match self.text_within(term, EXCERPT_ROOM) {
            Ok(whole) if !whole.contains('\n') => whole,
            Ok(start) | Err(start) => start.lines().next().unwrap_or_default().to_owned() + " …",
        }
    }

    /// A pattern for terms, on one line. `None` if it is to be printed as its language file has it.
    pub fn unparsed_pattern(&self, pattern: &Pattern) -> Option<Unparsed<'_>> {
        self.unparsed(|| PhraseTree::of_pattern(pattern)).filter(Unparsed::is_readable).map(Unparsed::on_one_line)
    }

    pub fn pattern_text(&self, pattern: &Pattern) -> String {
        self.unparsed_pattern(pattern).map_or_else(|| pattern.to_string(), |unparsed| unparsed.text(None).0)
    }

    /// Whether the text of a term is one that the language can read.
    pub fn can_write(&self, term: &Term) -> bool {
        self.unparsed(|| PhraseTree::of_term(term)).is_none_or(|unparsed| unparsed.is_readable())
    }

    /// A type or a part of a judgment, ready to print, if the syntax can write it. Its unknowns stand as they are spelled.
    pub fn writable(&self, term: &Term) -> Option<Term> {
        let classes = self.language.types.classes.iter().map(|&class| self.language.class(class).name.text());
        let is_unknown = |name: &&str| *name != stem(name) && classes.clone().any(|class| class == stem(name));
        let term = term.replacing(Span::NONE, &mut |part, _| {
            part.as_symbol().map(Symbol::text).filter(is_unknown).map(Term::verbatim)
        });
        (self.prints_concretely() && self.can_write(&term)).then_some(term)
    }
}
