//! Precedence climbing over the table. The longest reading wins, and each phrase is remembered, so that productions
//! which start alike read their common part once.

use hashbrown::HashMap;
use smallvec::SmallVec;

use super::build::{Capture, instantiate};
use super::lexeme::{ScannedToken, TokenKind};
use crate::language::concrete::{
    ATOMIC, ConcreteSyntax, Fixity, Item, LayoutStyle, Level, LiteralId, Notation, Repetition, SortId, TokenClassId,
};
use crate::syntax::{Diagnostic, Limits, Severity, Source};
use crate::term::{Span, Term, deeper};

/// Phrases, one within another.
const MAX_DEPTH: usize = 10_000;

/// An index of the tokens.
pub type TokenIndex = usize;

type Captures = SmallVec<[Capture; 4]>;

#[derive(Clone)]
pub struct Parsed {
    pub term: Term,
    pub end: TokenIndex,
    /// The production that read it. A hole in an example has none.
    pub notation: Option<usize>,
}

/// What could have come next.
#[derive(Clone, Copy, PartialEq)]
pub enum Expectation {
    Literal(LiteralId),
    Token(TokenClassId),
    Sort(SortId),
    Operator,
    Described(&'static str),
}

pub struct Parser<'p> {
    pub syntax: &'p ConcreteSyntax,
    pub lexemes: &'p [ScannedToken],
    /// With none, the tokens are an example, and no terms are built.
    source: Option<&'p Source>,
    limits: &'p Limits,
    pub known: HashMap<(TokenIndex, SortId, Level), Option<Parsed>>,
    depth: usize,
    pub phrases: Vec<Span>,
    /// The furthest place at which anything has failed.
    pub furthest: TokenIndex,
    /// What was expected there. It is gathered only once an error is certain.
    pub expected: Option<Vec<Expectation>>,
    /// The last operator that could not take the operand before it: where that starts, and where the rest starts and ends.
    pub misplaced: Option<(TokenIndex, TokenIndex, TokenIndex)>,
    /// An error that no other reading can mend.
    pub error: Option<Diagnostic>,
}

impl<'p> Parser<'p> {
    pub fn new(
        syntax: &'p ConcreteSyntax,
        lexemes: &'p [ScannedToken],
        source: Option<&'p Source>,
        limits: &'p Limits,
    ) -> Parser<'p> {
        let (known, phrases, expected, misplaced, error) = Default::default();
        Parser { syntax, lexemes, source, limits, known, depth: 0, phrases, furthest: 0, expected, misplaced, error }
    }

    /// The place after `at` if `holds`. Otherwise it notes what was expected.
    #[inline]
    pub fn expect(&mut self, holds: bool, at: TokenIndex, expectation: Expectation) -> Option<TokenIndex> {
        if !holds {
            self.furthest = self.furthest.max(at);
            if let Some(expected) = self.expected.as_mut().filter(|_| at == self.furthest) {
                expected.push(expectation);
            }
        }
        holds.then_some(at + 1)
    }

    pub fn span(&self, start: TokenIndex, end: TokenIndex) -> Span {
        let first = self.lexemes[start].span.start;
        Span::new(first, if end > start { self.lexemes[end - 1].span.end } else { first })
    }

    pub fn phrase(&mut self, sort: SortId, level: Level, at: TokenIndex) -> Option<Parsed> {
        if let Some(known) = self.known.get(&(at, sort, level)) {
            return known.clone();
        }
        if self.depth == MAX_DEPTH {
            let error = Diagnostic::new(Severity::Limit, format!("phrases may nest {MAX_DEPTH} deep at most"));
            self.error.get_or_insert(error.at(self.lexemes[at].span, "this is deeper"));
        }
        if self.error.is_some() {
            return None;
        }
        let before = self.expectations();
        self.depth += 1;
        let phrase = deeper(|| self.climb(sort, level, at));
        self.depth -= 1;
        if phrase.is_none() && self.syntax.sorts[sort].description.is_some() {
            self.summarise(before, at, Expectation::Sort(sort));
        }
        self.known.insert((at, sort, level), phrase.clone());
        phrase
    }

    fn expectations(&self) -> usize {
        self.expected.as_ref().map_or(0, Vec::len)
    }

    /// Replaces the expectations after the first `kept`, if they are about the token at `at`.
    fn summarise(&mut self, kept: usize, at: TokenIndex, summary: Expectation) {
        if let Some(expected) = self.expected.as_mut().filter(|_| at == self.furthest) {
            expected.truncate(kept);
            expected.push(summary);
        }
    }

    fn climb(&mut self, sort: SortId, level: Level, start: TokenIndex) -> Option<Parsed> {
        let before = self.expectations();
        let mut phrase = match self.lexemes[start].kind {
            TokenKind::Phrase(any) if any == sort => Parsed { term: Term::Nil, end: start + 1, notation: None },
            _ => self.longest(sort, level, start, None)?,
        };
        while self.may_go_on(start, phrase.end)
            && let Some(longer) = self.longest(sort, level, start, Some(&phrase))
        {
            phrase = longer;
        }
        if self.expectations() > before {
            self.summarise(before, phrase.end, Expectation::Operator);
        }
        Some(phrase)
    }

    fn may_go_on(&self, start: TokenIndex, next: TokenIndex) -> bool {
        let next = &self.lexemes[next];
        self.syntax.layout.style != LayoutStyle::Lines || !next.starts_line || next.indent > self.lexemes[start].indent
    }

    /// The longest phrase that has `operand` as its first operand, or that has no first operand.
    fn longest(&mut self, sort: SortId, level: Level, start: TokenIndex, operand: Option<&Parsed>) -> Option<Parsed> {
        let syntax = self.syntax;
        let (at, candidates) = match operand {
            Some(operand) => (operand.end, &syntax.sorts[sort].continuing),
            None => (start, &syntax.sorts[sort].starting),
        };
        let mut best: Option<(TokenIndex, usize, Captures)> = None;
        // What was expected is gathered only on a second reading, and the first need only know how far it came.
        let (next, is_gathering) = (&self.lexemes[at].kind, self.expected.is_some());
        for &index in candidates {
            if let Some(literal) = syntax.first_literals[index].filter(|&literal| !next.is_literal(literal)) {
                if is_gathering || self.furthest < at {
                    self.literal(literal, at);
                }
                continue;
            }
            let notation = &syntax.notations[index];
            let items = &notation.items[usize::from(operand.is_some())..];
            if notation.level < level && (operand.is_some() || notation.fixity != Some(Fixity::Open)) {
                continue;
            }
            if let Some(item @ (Item::Token { class, .. } | Item::Within { class, .. })) = items.first()
                && next.value_in(*class).is_none()
                && !matches!(next, TokenKind::OpenString(_))
            {
                self.item(item, at, &mut []);
                continue;
            }
            let mut captures: Captures = notation.variables.iter().map(|_| Capture::default()).collect();
            let Some(end) = self.items(items, at, &mut captures).filter(|&end| end > at || operand.is_none()) else {
                continue;
            };
            if let Some(operand) = operand {
                if !self.takes_first(index, notation, operand) {
                    self.misplaced = Some((start, at, end));
                    continue;
                }
                captures[0] = Capture::One(operand.term.clone(), self.span(start, at));
            }
            if best.as_ref().is_none_or(|(longest, ..)| end > *longest) {
                best = Some((end, index, captures));
            }
        }
        let (end, index, captures) = best?;
        let term = self.build(&syntax.notations[index], &captures, self.span(start, end))?;
        Some(Parsed { term, end, notation: Some(index) })
    }

    fn takes_first(&self, index: usize, notation: &Notation, operand: &Parsed) -> bool {
        let level = operand.notation.map_or(ATOMIC, |other| self.syntax.notations[other].level);
        let is_mixed =
            notation.fixity == Some(Fixity::Unmixed) && level == notation.level && operand.notation != Some(index);
        notation.first_operand().is_some_and(|least| level >= least) && !is_mixed
    }

    fn build(&mut self, notation: &Notation, captures: &[Capture], span: Span) -> Option<Term> {
        if self.source.is_none() {
            return Some(Term::Nil);
        }
        self.phrases.extend(notation.term.as_var().is_none().then_some(span));
        let polled = self.limits.signal.poll().map_err(|error| error.at(span, "while reading this"));
        let built = polled.and_then(|()| instantiate(&notation.term, captures, span, self.limits));
        built.map_err(|error| self.error = self.error.take().or(Some(error))).ok()
    }

    pub fn literal(&mut self, literal: LiteralId, at: TokenIndex) -> Option<TokenIndex> {
        self.expect(self.lexemes[at].kind.is_literal(literal), at, Expectation::Literal(literal))
    }

    fn items(&mut self, items: &[Item], at: TokenIndex, captures: &mut [Capture]) -> Option<TokenIndex> {
        items.iter().try_fold(at, |at, item| self.item(item, at, captures))
    }

    fn item(&mut self, item: &Item, at: TokenIndex, captures: &mut [Capture]) -> Option<TokenIndex> {
        let next = &self.lexemes[at];
        match *item {
            Item::Space | Item::Break(_) => Some(at),
            Item::Literal(literal) => self.literal(literal, at),
            Item::Phrase { variable, sort, level } => {
                let Parsed { term, end, .. } = self.phrase(sort, level, at)?;
                captures[variable] = Capture::One(term, self.span(at, end));
                Some(end)
            }
            Item::Token { variable, class } => {
                let value = next.kind.value_in(class);
                let end = self.expect(value.is_some(), at, Expectation::Token(class))?;
                captures[variable] = Capture::One(value?.clone(), next.span);
                Some(end)
            }
            Item::Repetition(ref repetition) => self.repetition(repetition, at, captures),
            Item::Block { variable, sort } => {
                let mut members = Vec::new();
                let end = self.block(sort, at, &mut members)?;
                captures[variable] =
                    Capture::Many(members.into_iter().map(|(term, span)| Capture::One(term, span)).collect());
                Some(end)
            }
            Item::Newline => self.newline(at),
            Item::Glued => self.expect(!next.is_spaced, at, Expectation::Described("no space before it")).map(|_| at),
            Item::Spaced => self.expect(next.is_spaced, at, Expectation::Described("a space before it")).map(|_| at),
            Item::Not(ref items) => {
                let (furthest, expected) = (self.furthest, self.expected.take());
                let found = self.items(items, at, captures);
                (self.furthest, self.expected) = (furthest, expected);
                found.is_none().then_some(at)
            }
            Item::Within { class, ref items } => {
                let opens = matches!(next.kind, TokenKind::OpenString(opened) if opened == class);
                let inside = self.expect(opens, at, Expectation::Token(class))?;
                let end = self.items(items, inside, captures)?;
                let closes = matches!(self.lexemes[end].kind, TokenKind::CloseString);
                self.expect(closes, end, Expectation::Described("the end of the string"))
            }
            Item::Written { variable, ref items } => {
                let end = self.items(items, at, captures)?;
                let span = Span::new(
                    self.lexemes[at.saturating_sub(1)].span.end.min(next.span.start),
                    self.lexemes[end].span.start,
                );
                let text = self.source.map_or("", |source| &source.text[source.range(span)]);
                captures[variable] = Capture::One(Term::string(text), span);
                Some(end)
            }
        }
    }

    fn repetition(
        &mut self,
        repetition: &Repetition,
        mut at: TokenIndex,
        captures: &mut [Capture],
    ) -> Option<TokenIndex> {
        let Repetition { items, separator, allows_trailing, least, most, variables } = repetition;
        let (mut sequences, mut count) = (SmallVec::<[Vec<Capture>; 2]>::new(), 0);
        sequences.resize_with(variables.len(), Vec::new);
        while count < *most {
            let Some(start) = (if count == 0 { Some(at) } else { self.items(separator, at, captures) }) else { break };
            // Only what is optional may be empty, since anything else would repeat for ever.
            let Some(end) = self.items(items, start, captures).filter(|&end| end > at || *most == 1) else {
                at = if *allows_trailing { start } else { at };
                break;
            };
            let found = captures[variables.clone()].iter_mut().map(std::mem::take);
            sequences.iter_mut().zip(found).for_each(|(sequence, one)| sequence.push(one));
            (at, count) = (end, count + 1);
        }
        captures[variables.clone()].iter_mut().zip(sequences).for_each(|(capture, all)| *capture = Capture::Many(all));
        (count >= *least).then_some(at)
    }
}
