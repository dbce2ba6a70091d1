//! `syntax`: a production's items, and the levels of its operands.

use super::term::{is_refusal, term, variable};
use super::{braces, elements, literal, malformed, soft_literal};
use crate::language::concrete::{ATOMIC, ConcreteSyntax, Direction, Fixity, Item, Level, Notation, Repetition, SortId};
use crate::language::{Variable, stem};
use crate::load::names::Names;
use crate::syntax::declaration::WrittenNotation;
use crate::syntax::{Diagnostic, Spanned};
use crate::term::{Span, Symbol, Term};

/// So that there is always a level above, which is below `ATOMIC`.
const MAX_LEVEL: i64 = 10_000;

/// The level of a hole with no `@`, until it is known whether it is an operand.
const UNSTATED: Level = ATOMIC - 1;

pub fn add(
    syntax: &mut ConcreteSyntax,
    names: &mut Names,
    sort: Symbol,
    options: &[Spanned<Term>],
    productions: &[Spanned<WrittenNotation>],
) -> Result<(), Diagnostic> {
    let sort = syntax.sort_named(sort).expect("every sort's name has been declared");
    let (mut level, mut fixity, mut direction) = (ATOMIC, None, Direction::Both);
    let mut options = options.iter();
    while let Some((option, span)) = options.next() {
        match (option, option.as_symbol().map_or("", Symbol::text)) {
            (Term::Str(words), _) => syntax.sorts[sort].description = Some(words.to_string()),
            (_, "parse-only") => direction = Direction::ParseOnly,
            (_, "print-only") => direction = Direction::PrintOnly,
            (_, word) => match (Fixity::NAMED.iter().find(|(name, _)| *name == word), options.next()) {
                (Some(&(_, named)), Some((Term::Int(number @ 0..=MAX_LEVEL), _))) => {
                    (level, fixity) = (*number as Level, Some(named))
                }
                (Some(_), _) => {
                    return Err(malformed("level", *span, &format!("a number up to {MAX_LEVEL} after this")));
                }
                (None, _) => {
                    let fixities = Fixity::NAMED.map(|(name, _)| format!("`{name}`")).join(", ");
                    return Err(malformed(
                        "option",
                        *span,
                        &format!("{fixities}, `parse-only`, `print-only` or `::=`"),
                    ));
                }
            },
        }
    }
    for (written, span) in productions {
        let mut holes = ItemReader { syntax, direction, variables: Vec::new(), repetitions: Vec::new(), count: 0 };
        let mut items = holes.items(&written.items)?;
        let (term, variables) = term(names, holes.variables, written.term.as_ref(), direction, *span)?;
        set_levels(&mut items, sort, level, fixity);
        let direction = if is_refusal(&term) { Direction::ParseOnly } else { direction };
        syntax.add(Notation { sort, level, fixity, direction, items, term, variables, span: *span });
    }
    Ok(())
}

struct ItemReader<'r> {
    syntax: &'r mut ConcreteSyntax,
    direction: Direction,
    variables: Vec<Variable>,
    /// The numbers of the repetitions around the current item, and how many there have been.
    repetitions: Vec<u16>,
    count: u16,
}

impl ItemReader<'_> {
    fn items(&mut self, mut written: &[Spanned<Term>]) -> Result<Vec<Item>, Diagnostic> {
        let least = |(term, _): &Spanned<Term>| ["...", "...+"].iter().position(|dots| term.same(&Term::name(dots)));
        let mut items = Vec::new();
        while let Some(first) = written.first() {
            let is_repeated = !matches!(first.0, Term::Str(_));
            let (separator, least, rest) = match &written[1..] {
                [dots, rest @ ..] if is_repeated && let Some(least) = least(dots) => (None, least, rest),
                [separator, dots, rest @ ..]
                    if is_repeated && let Some((separator, least)) = as_separator(separator).zip(least(dots)) =>
                {
                    (Some(separator), least, rest)
                }
                rest => {
                    self.item(first, &mut items)?;
                    written = rest;
                    continue;
                }
            };
            let mut repetition = self.repetition(std::slice::from_ref(first), least, usize::MAX)?;
            if let Some((text, allows_trailing)) = separator {
                self.item(&text, &mut repetition.separator)?;
                repetition.allows_trailing = allows_trailing;
            }
            items.push(Item::Repetition(repetition));
            written = rest;
        }
        Ok(items)
    }

    fn repetition(&mut self, written: &[Spanned<Term>], least: usize, most: usize) -> Result<Repetition, Diagnostic> {
        let first = self.variables.len();
        let items = self.repeated(|reader| reader.items(written))?;
        let variables = first..self.variables.len();
        Ok(Repetition { items, separator: Vec::new(), allows_trailing: false, least, most, variables })
    }

    fn repeated<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        self.count = self.count.wrapping_add(1);
        self.repetitions.push(self.count);
        let result = read(self);
        self.repetitions.pop();
        result
    }

    fn item(&mut self, (term, span): &Spanned<Term>, items: &mut Vec<Item>) -> Result<(), Diagnostic> {
        match term {
            Term::Str(text) => self.literals(&text.to_string(), *span, items, false)?,
            Term::Name(name) => items.push(self.hole(name.symbol().text(), *span)?),
            _ if let Some((name, arguments)) = braces(term) => self.directive(name, &arguments, *span, items)?,
            Term::Pair(_) => items.extend(self.items(&elements(term))?),
            _ => return Err(malformed("production", *span, "a string, a hole, a group or braces")),
        }
        Ok(())
    }

    fn literals(&mut self, text: &str, span: Span, items: &mut Vec<Item>, is_soft: bool) -> Result<(), Diagnostic> {
        for piece in text.split_inclusive(char::is_whitespace) {
            if !piece.trim().is_empty() {
                items.push(Item::Literal(if is_soft { soft_literal } else { literal }(self.syntax, piece, span)?));
            }
            match (piece, items.last_mut()) {
                (" ", Some(Item::Break(indent))) => *indent += 1,
                _ if piece.ends_with('\n') => items.push(Item::Break(0)),
                _ => items.extend(piece.ends_with(char::is_whitespace).then_some(Item::Space)),
            }
        }
        Ok(())
    }

    fn directive(
        &mut self,
        name: &str,
        arguments: &[Spanned<Term>],
        span: Span,
        items: &mut Vec<Item>,
    ) -> Result<(), Diagnostic> {
        let first_name = arguments.first().and_then(|(first, _)| first.as_symbol());
        items.push(match (name, arguments, first_name) {
            ("soft", [(Term::Str(text), _)], _) => return self.literals(&text.to_string(), span, items, true),
            ("optional", [_, ..], _) => Item::Repetition(self.repetition(arguments, 0, 1)?),
            ("block", [_], Some(hole))
                if let Item::Phrase { variable, sort, .. } =
                    self.repeated(|reader| reader.hole(hole.text(), span))? =>
            {
                Item::Block { variable, sort }
            }
            ("newline", [], _) => Item::Newline,
            ("glued", [], _) => Item::Glued,
            ("spaced", [], _) => Item::Spaced,
            ("not", [_, ..], _) => {
                // What it reads is not kept, and so its holes have no names.
                let (first, items) = (self.variables.len(), self.items(arguments)?);
                self.variables[first..].iter_mut().for_each(|variable| variable.name = Symbol::new("_"));
                Item::Not(items)
            }
            ("within", [_, rest @ ..], Some(name)) if let Some(class) = self.syntax.token_named(name) => {
                Item::Within { class, items: self.items(rest)? }
            }
            ("written", [_, rest @ ..], Some(name)) if self.direction == Direction::ParseOnly => {
                Item::Written { variable: self.bind(name, span)?, items: self.items(rest)? }
            }
            _ => {
                let forms = "`{optional ITEM…}`, `{block SORT}`, `{soft STRING}`, `{newline}`, `{glued}`, `{spaced}`, \
                    `{not ITEM…}`, `{within TOKEN ITEM…}` or, with `parse-only`, `{written NAME ITEM…}`";
                return Err(malformed("production", span, forms));
            }
        });
        Ok(())
    }

    fn hole(&mut self, written: &str, span: Span) -> Result<Item, Diagnostic> {
        let (name, level) = match written.split_once('@').map(|(name, level)| (name, level.parse())) {
            None => (written, UNSTATED),
            Some((name, Ok(level @ 0..=MAX_LEVEL))) => (name, level as Level),
            Some(_) => return Err(malformed("level", span, &format!("a number up to {MAX_LEVEL} after the `@`"))),
        };
        for known in [name, name.trim_end_matches(|c: char| c.is_ascii_digit()), stem(name)].map(Symbol::new) {
            if let Some(sort) = self.syntax.sort_named(known) {
                return Ok(Item::Phrase { variable: self.bind(Symbol::new(name), span)?, sort, level });
            }
            if let Some(class) = self.syntax.token_named(known) {
                return Ok(Item::Token { variable: self.bind(Symbol::new(name), span)?, class });
            }
        }
        if name.starts_with("...") {
            return Err(malformed("production", span, "a hole, a group or braces before this"));
        }
        let known =
            self.syntax.sorts.iter().map(|sort| sort.name).chain(self.syntax.tokens.iter().map(|class| class.name));
        let error = Diagnostic::invalid(format!("`{name}` is no sort or token"));
        Err(error
            .at(span, "expected a hole, or a string in double quotes")
            .suggest(stem(name), known.map(Symbol::text)))
    }

    fn bind(&mut self, name: Symbol, span: Span) -> Result<usize, Diagnostic> {
        if let Some(first) = self.variables.iter().find(|known| known.name == name) {
            return Err(Diagnostic::bound_twice(name, first.span, span));
        }
        self.variables.push(variable(name, self.repetitions.clone(), span));
        Ok(self.variables.len() - 1)
    }
}

/// Its string, and whether it may trail.
fn as_separator(written: &Spanned<Term>) -> Option<(Spanned<Term>, bool)> {
    match (&written.0, braces(&written.0)) {
        (Term::Str(_), _) => Some((written.clone(), false)),
        (_, Some(("trailing", arguments))) if matches!(arguments[..], [(Term::Str(_), _)]) => {
            Some((arguments[0].clone(), true))
        }
        _ => None,
    }
}

fn set_levels(items: &mut [Item], sort: SortId, level: Level, fixity: Option<Fixity>) {
    let above_unless = |same: bool| if same { level } else { level + 1 };
    if let Some(Item::Phrase { sort: own, level: first @ UNSTATED, .. }) = items.first_mut()
        && *own == sort
    {
        *first = above_unless(matches!(fixity, None | Some(Fixity::Left | Fixity::Unmixed)));
    }
    if let Some(fixity) = fixity {
        set_last(items, sort, above_unless(matches!(fixity, Fixity::Right | Fixity::Prefix | Fixity::Open)));
    }
    set_others(items);
}

/// Sets the level of each hole of the sort that can come last. It gives whether what is before the items can too.
fn set_last(items: &mut [Item], sort: SortId, last: Level) -> bool {
    items.iter_mut().rev().all(|item| match item {
        Item::Phrase { sort: own, level, .. } if *own == sort && *level == UNSTATED => {
            *level = last;
            false
        }
        Item::Repetition(Repetition { items, least, .. }) => set_last(items, sort, last) || *least == 0,
        Item::Written { items, .. } => set_last(items, sort, last),
        other => other.reads_nothing(),
    })
}

fn set_others(items: &mut [Item]) {
    for item in items {
        match item {
            Item::Phrase { level: level @ UNSTATED, .. } => *level = 0,
            Item::Repetition(Repetition { items, .. }) | Item::Not(items) => set_others(items),
            Item::Within { items, .. } | Item::Written { items, .. } => set_others(items),
            _ => {}
        }
    }
}
