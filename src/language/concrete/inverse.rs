//! A syntax's table, indexed for printing: from terms to the productions that may write them.

use std::cell::RefCell;

use hashbrown::HashMap;

use super::{ConcreteSyntax, Direction, Item, Level, Notation, SortId, TokenClassId};
use crate::language::Shape;
use crate::term::Symbol;

pub struct Inverse {
    /// The productions for lists with each head, together with those of `headless`, in the order declared.
    pub by_head: HashMap<Symbol, Vec<usize>>,
    /// The productions for lists that start with no particular name.
    pub headless: Vec<usize>,
    pub atoms: Vec<usize>,
    /// The productions such as `"-" e`, which write a negative number if nothing else does.
    pub negations: Vec<usize>,
    /// Whether `{- n}` reads a sign and a numeral as one number.
    pub reads_negatives: bool,
    /// The injections of each sort.
    pub injections: Vec<Vec<Injection>>,
    /// For each production, what each of its holes takes.
    pub holes: Vec<Vec<HoleKind>>,
    /// For each sort, those that its injections lead to, and itself.
    pub includes: Vec<Vec<SortId>>,
    /// For each sort, whether one of its productions starts with a line break, as an arm of a `match` may.
    pub starts_a_line: Vec<bool>,
    /// For each sort, whether it is just a block of another.
    pub is_body: Vec<bool>,
    /// Whether a class of tokens can spell a name. A regular expression is slow to ask.
    pub names: RefCell<HashMap<(TokenClassId, Symbol), bool>>,
    /// The answers of `unparse::lookahead`.
    pub continuations: RefCell<HashMap<(Continued, Lookahead), bool>>,
}

/// A production whose term is just its one phrase, such as `"(" e ")"`.
pub struct Injection {
    pub notation: usize,
    /// Where the phrase is among its items.
    pub at: usize,
    pub sort: SortId,
    pub level: Level,
    pub has_tokens: bool,
}

#[derive(Clone, Default)]
pub struct HoleKind {
    pub content: HoleContent,
    /// The least and the greatest length of each repetition around it, outermost first.
    pub lengths: Vec<(usize, usize)>,
    pub is_block: bool,
}

#[derive(Clone, Copy, Default)]
pub enum HoleContent {
    Phrase(SortId),
    Token(TokenClassId),
    /// What `_` matches, which is not printed.
    #[default]
    Anything,
}

/// What a parser has read, when it looks at the next token.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Continued {
    /// The start of a phrase of this sort and at least this level.
    Phrase(SortId, Level),
    Production(usize),
}

/// The token after a phrase.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Lookahead {
    pub lexeme: Terminal,
    pub is_spaced: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Terminal {
    Literal(super::LiteralId),
    Class(TokenClassId),
    /// What stands for any phrase, such as a metavariable.
    Placeholder,
}

impl ConcreteSyntax {
    pub fn inverse(&self) -> &Inverse {
        self.inverse.get_or_init(|| Inverse::new(self))
    }
}

impl Inverse {
    fn new(syntax: &ConcreteSyntax) -> Inverse {
        let mut inverse = Inverse {
            by_head: HashMap::new(),
            headless: Vec::new(),
            atoms: Vec::new(),
            negations: Vec::new(),
            injections: syntax.sorts.iter().map(|_| Vec::new()).collect(),
            holes: syntax.notations.iter().map(holes).collect(),
            includes: Vec::new(),
            starts_a_line: vec![false; syntax.sorts.len()],
            is_body: vec![false; syntax.sorts.len()],
            reads_negatives: false,
            names: RefCell::default(),
            continuations: RefCell::default(),
        };
        for (index, notation) in syntax.notations.iter().enumerate() {
            if notation.direction != Direction::ParseOnly {
                inverse.add(syntax, index, notation);
            }
        }
        for all in inverse.by_head.values_mut() {
            all.extend(&inverse.headless);
            all.sort_unstable();
        }
        inverse.includes = (0..syntax.sorts.len()).map(|sort| inverse.included_in(sort)).collect();
        inverse
    }

    fn add(&mut self, syntax: &ConcreteSyntax, index: usize, notation: &Notation) {
        let phrase = notation.items.iter().enumerate().find_map(|(at, item)| match *item {
            Item::Phrase { sort, level, .. } => Some((at, sort, level)),
            _ => None,
        });
        match (&notation.term.shape, phrase) {
            (Shape::Var(_), Some((at, sort, level))) => {
                let has_tokens = notation.items.iter().any(|item| matches!(item, Item::Literal(_)));
                self.injections[notation.sort].push(Injection { notation: index, at, sort, level, has_tokens });
            }
            (Shape::List(list), _) => match list.head_name() {
                Some(head) => self.by_head.entry(head).or_default().push(index),
                None => self.headless.push(index),
            },
            _ => self.atoms.push(index),
        }
        self.starts_a_line[notation.sort] |= matches!(notation.items.first(), Some(Item::Break(_)));
        self.is_body[notation.sort] |=
            matches!(notation.items[..], [Item::Block { sort, .. }] if sort != notation.sort);
        self.reads_negatives |= notation.direction == Direction::Both && matches!(notation.term.shape, Shape::Call(_));
        if let [Item::Literal(sign), Item::Phrase { .. }] = notation.items[..]
            && syntax.literals[sign].text == "-"
        {
            self.negations.push(index);
        }
    }

    fn included_in(&self, sort: SortId) -> Vec<SortId> {
        let (mut all, mut pending) = (Vec::new(), vec![sort]);
        while let Some(sort) = pending.pop() {
            if !all.contains(&sort) {
                all.push(sort);
                pending.extend(self.injections[sort].iter().map(|injection| injection.sort));
            }
        }
        all
    }
}

fn holes(notation: &Notation) -> Vec<HoleKind> {
    fn gather(items: &[Item], lengths: &[(usize, usize)], all: &mut [HoleKind]) {
        let hole = |content, inner: &[_]| HoleKind {
            content,
            lengths: [lengths, inner].concat(),
            is_block: !inner.is_empty(),
        };
        for item in items {
            match *item {
                Item::Phrase { variable, sort, .. } => all[variable] = hole(HoleContent::Phrase(sort), &[]),
                Item::Token { variable, class } => all[variable] = hole(HoleContent::Token(class), &[]),
                Item::Block { variable, sort } => all[variable] = hole(HoleContent::Phrase(sort), &[(0, usize::MAX)]),
                Item::Repetition(ref one) => gather(&one.items, &[lengths, &[(one.least, one.most)]].concat(), all),
                Item::Not(_) => {}
                _ => gather(item.children(), lengths, all),
            }
        }
    }
    let mut all = vec![HoleKind::default(); notation.variables.len()];
    gather(&notation.items, &[], &mut all);
    all
}
