//! All the terms of a page, with each distinct part stored once. A term is a context and what is in its hole, and
//! a list is a chain of cells, so a step adds only what it changed, however deep or wide the term is.
//! `assets/terms.js` reads these tables.

mod phrases;

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::hash::Hash;
use std::rc::Rc;

use hashbrown::{DefaultHashBuilder, HashMap};
use indexmap::IndexSet;
use serde_json::{Value, json};

use crate::render::abbreviated;
use crate::render::layout::header;
use crate::rewrite::GlobalContext;
use crate::term::{Ident, Opening, Symbol, Term, deeper};
use crate::trace::{Framed, PrintedLayer};
use crate::unparse::PhraseTree;

/// In a language's own syntax each step is unparsed whole, so a context of more frames than this is abbreviated.
const MAX_UNPARSED_FRAMES: usize = 100;

/// A row of a table, counted from 1. Row 0 is the empty list, or the empty context.
pub type Id = u32;

#[derive(Clone, Copy)]
pub struct FocusedTerm {
    /// The context of the redex, if there is one.
    pub context: Option<Id>,
    pub focus: Id,
}

#[derive(Default)]
pub struct TermTable {
    styles: Table<ListStyle>,
    terms: Table<SharedTerm>,
    /// A term, and the cell after it.
    cells: Table<[Id; 2]>,
    /// The layer around it, its style, the terms before its hole from right to left, and those after.
    layers: Table<[Id; 4]>,
    /// The style of each list, by its prefix and its two chains of cells. Finding one takes a speculative expansion.
    known_styles: HashMap<(Cow<'static, str>, Id, Option<Id>), Id>,
    known_atoms: HashMap<Atom, Id>,
    /// The frames of the last term, each with the context that it ends.
    frames: Vec<(Rc<PrintedLayer>, Id)>,
    /// How many parts of terms have been looked at.
    pub work: usize,
}

/// The commonest atoms, which are not spelled out each time that they are met.
#[derive(PartialEq, Eq, Hash)]
enum Atom {
    Int(i64),
    Name(Symbol),
}

#[derive(PartialEq, Eq, Hash)]
enum SharedTerm {
    Atom(String),
    List { style: Id, cells: Id },
}

#[derive(Default, PartialEq, Eq, Hash)]
struct ListStyle {
    prefix: String,
    suffix: &'static str,
    /// How many parts come before a body.
    header: Option<usize>,
    /// Whether the first part is a keyword or a sugar.
    is_syntax: bool,
    /// In a language's own syntax: its kind, a token's class, and a region's indentation.
    piece: Option<(&'static str, &'static str, usize)>,
}

pub(super) struct Table<Row> {
    rows: IndexSet<Row, DefaultHashBuilder>,
    /// How many have been given to the page.
    given: usize,
}

impl TermTable {
    pub fn state(&mut self, cx: &GlobalContext, term: &Framed) -> FocusedTerm {
        if cx.prints_concretely() {
            let is_deep = term.frames.len() > MAX_UNPARSED_FRAMES;
            let (whole, path) = if is_deep { abbreviated(cx, term) } else { (term.whole(), term.whole_path()) };
            if let Some(unparsed) = cx.unparsed(|| PhraseTree::of_term(&whole)) {
                return self.phrases(&unparsed, path.map(|path| unparsed.phrase_at(&path).0));
            }
        }
        self.around_redex(cx, term)
            .unwrap_or_else(|| FocusedTerm { context: None, focus: self.term(cx, &term.whole()) })
    }

    pub fn term(&mut self, cx: &GlobalContext, term: &Term) -> Id {
        if let Some(unparsed) = cx.unparsed(|| PhraseTree::of_term(term)) {
            return self.phrases(&unparsed, None).focus;
        }
        self.work += 1;
        let Some(opening) = term.opening() else {
            let mut spelled = || self.terms.id(SharedTerm::Atom(term.to_string()));
            return match *term {
                Term::Int(number) => *self.known_atoms.entry(Atom::Int(number)).or_insert_with(spelled),
                Term::Name(name) => *self.known_atoms.entry(Atom::Name(name.symbol())).or_insert_with(spelled),
                _ => spelled(),
            };
        };
        let cells = deeper(|| self.chain(cx, opening.parts().into_iter().rev()));
        let style = self.style(cx, term, opening, (cells, None));
        self.terms.id(SharedTerm::List { style, cells })
    }

    pub fn atom(&mut self, text: String) -> Id {
        self.terms.id(SharedTerm::Atom(text))
    }

    /// How many rows there are.
    pub fn size(&self) -> usize {
        self.terms.rows.len() + self.cells.rows.len() + self.layers.rows.len()
    }

    fn around_redex(&mut self, cx: &GlobalContext, Framed { frames, inner, redex }: &Framed) -> Option<FocusedTerm> {
        let path = redex.as_ref()?;
        let kept =
            self.frames.iter().zip(frames.iter()).take_while(|((known, _), frame)| Rc::ptr_eq(known, frame)).count();
        self.frames.truncate(kept);
        let mut context = self.frames.last().map_or(0, |(_, context)| *context);
        for frame in &frames[kept..] {
            let mut inward = Some(Vec::new());
            let layer = frame.plug(Term::Int(0), &mut inward);
            (context, _) = self.descend(cx, context, &layer, inward?.into_iter().rev())?;
            self.frames.push((frame.clone(), context));
        }
        let (context, redex) = self.descend(cx, context, inner, path.iter().copied())?;
        Some(FocusedTerm { context: Some(context), focus: self.term(cx, redex) })
    }

    /// Adds to a context the layers of a term along a path, and gives what is at its end.
    fn descend<'t>(
        &mut self,
        cx: &GlobalContext,
        context: Id,
        term: &'t Term,
        mut path: impl Iterator<Item = u32>,
    ) -> Option<(Id, &'t Term)> {
        path.try_fold((context, term), |(outer, term), index| {
            let (opening, parts, at) = term.written_parts(index)?;
            let before = self.chain(cx, parts[..at].iter().copied());
            let after = self.chain(cx, parts[at + 1..].iter().rev().copied());
            let style = self.style(cx, term, opening, (before, Some(after)));
            Some((self.layers.id([outer, style, before, after]), parts[at]?))
        })
    }

    /// The chain that ends with the first of these, and starts with the last.
    fn chain<'t>(&mut self, cx: &GlobalContext, parts: impl Iterator<Item = Option<&'t Term>>) -> Id {
        parts.fold(0, |rest, part| {
            let term = match part {
                Some(part) => self.term(cx, part),
                None => self.atom(".".to_owned()),
            };
            self.cells.id([term, rest])
        })
    }

    fn style(&mut self, cx: &GlobalContext, list: &Term, opening: Opening, (cells, after): (Id, Option<Id>)) -> Id {
        let work_out = || {
            let (scope, is_form) = (cx.program_scope(), opening.prefix == "(" && list.is_list());
            let head = list.at(&[0]).and_then(Term::as_symbol).filter(|_| is_form);
            let is_syntax = head.is_some_and(|head| cx.is_syntactic(&cx.meaning(&scope, Ident::plain(head))));
            let header = is_syntax.then(|| {
                header(cx, list, list.cells().count()).or_else(|| cx.is_definition(list, &scope).then_some(2))
            });
            self.styles.id(ListStyle {
                prefix: opening.prefix.to_string(),
                suffix: opening.suffix,
                header: header.flatten(),
                is_syntax,
                piece: None,
            })
        };
        *self.known_styles.entry((opening.prefix.clone(), cells, after)).or_insert_with(work_out)
    }

    /// The rows that have been added since this was last called.
    pub fn new_rows(&mut self, cx: &GlobalContext) -> Value {
        let drawings = cx.drawings.iter().flat_map(|drawings| drawings.all());
        let row =
            |atom| self.terms.rows.get_index_of(&SharedTerm::Atom(atom)).filter(|&index| index >= self.terms.given);
        let drawings: BTreeMap<usize, String> =
            drawings.filter_map(|(atom, svg)| Some((row(atom)? + 1, svg))).collect();
        let style = |ListStyle { prefix, suffix, header, is_syntax, piece }: &ListStyle| match piece {
            Some((kind, class, indent)) => {
                json!({ "prefix": prefix, "suffix": "", "kind": kind, "className": class, "indent": indent })
            }
            None => json!({ "prefix": prefix, "suffix": suffix, "header": header, "isSyntax": is_syntax }),
        };
        let term = |node: &SharedTerm| match node {
            SharedTerm::Atom(text) => json!(text),
            SharedTerm::List { style, cells } => json!([style, cells]),
        };
        json!({
            "styles": self.styles.new_rows().map(style).collect::<Value>(),
            "terms": self.terms.new_rows().map(term).collect::<Value>(),
            "drawings": drawings,
            "cells": self.cells.new_rows().flatten().copied().collect::<Value>(),
            "layers": self.layers.new_rows().flatten().copied().collect::<Value>(),
        })
    }
}

impl From<FocusedTerm> for Value {
    fn from(FocusedTerm { context, focus }: FocusedTerm) -> Value {
        json!([context, focus])
    }
}

impl<Row> Default for Table<Row> {
    fn default() -> Table<Row> {
        Table { rows: IndexSet::default(), given: 0 }
    }
}

impl<Row: Eq + Hash> Table<Row> {
    pub fn id(&mut self, row: Row) -> Id {
        self.rows.insert_full(row).0 as Id + 1
    }

    pub fn new_rows(&mut self) -> impl Iterator<Item = &Row> {
        self.rows[std::mem::replace(&mut self.given, self.rows.len())..].iter()
    }
}
