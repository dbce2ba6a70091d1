//! The steps that a page shows, in the order of its slider.

use std::mem::{replace, take};

use serde_json::{Value, json};

use super::terms::{Id, State, Terms};
use crate::render::json::{Places, ending};
use crate::rewrite::Setup;
use crate::syntax::Fault;
use crate::term::{Span, Symbol, Term};
use crate::trace::{Branch, Distance, Event, Leaf, Tree};

pub struct Story<'s> {
    setup: &'s Setup,
    pub(super) entries: Vec<Entry>,
    places: Places,
    /// Where each top-level form that has begun was written.
    forms: Vec<Span>,
    /// The last entry outside any tree, and how far into its form it is.
    trunk: Option<usize>,
    last: Distance,
    /// Whether the current form has an entry that the next can go on from.
    is_under_way: bool,
    /// Output waits for the term of the step that made it.
    output: String,
}

/// A term, with the step that led to it; or the end of a run, with no term.
#[derive(Default)]
pub(super) struct Entry {
    pub form: usize,
    /// The entry before it in time.
    pub from: Option<usize>,
    /// Whether no step of this form leads here from that one.
    pub starts: bool,
    pub rule: Option<Symbol>,
    pub state: Option<State>,
    /// The source to light up for this entry, and for those that go on from it.
    pub lit: Span,
    pub next: Span,
    pub store: Vec<[Id; 2]>,
    pub output: String,
    pub distance: Distance,
    pub choices: Vec<usize>,
    pub end: Value,
}

impl<'s> Story<'s> {
    pub fn new(setup: &'s Setup) -> Story<'s> {
        Story {
            setup,
            entries: Vec::new(),
            places: Places::new(&setup.sources),
            forms: Vec::new(),
            trunk: None,
            last: Distance::default(),
            is_under_way: false,
            output: String::new(),
        }
    }

    pub fn begin_form(&mut self, span: Span) {
        self.forms.push(span);
        (self.last, self.is_under_way) = Default::default();
    }

    pub fn record(&mut self, terms: &mut Terms, event: &Event) {
        match *event {
            Event::Term { rule, shown } => {
                let entry = Entry {
                    rule,
                    state: Some(terms.state(self.setup, &shown.term)),
                    next: shown.span,
                    store: self.store(terms, &shown.store),
                    output: take(&mut self.output),
                    distance: Distance::to(shown) - replace(&mut self.last, Distance::to(shown)),
                    ..self.after(None)
                };
                (self.trunk, self.is_under_way) = (Some(self.entries.len()), true);
                self.entries.push(entry);
            }
            Event::Output(text) => self.output += text,
            Event::Tree(tree) => self.tree(terms, tree),
            Event::Value(value) => {
                if let Some(last) = self.entries.last_mut().filter(|_| self.is_under_way) {
                    last.end = ending(&Leaf::Value(value), &mut self.places);
                    last.output += &take(&mut self.output);
                }
            }
            Event::Form | Event::Remark(_) => {}
        }
    }

    /// `gone` is how far the last form ran.
    pub fn close(&mut self, fault: Option<&Fault>, gone: Distance) {
        let mut entry = Entry { output: take(&mut self.output), distance: gone - self.last, ..self.after(None) };
        match fault {
            Some(fault) => self.end(&mut entry, &Leaf::Fault(fault)),
            None if entry.output.is_empty() && !self.entries.is_empty() => return,
            None => entry.end = json!({ "kind": "done" }),
        }
        self.entries.push(entry);
    }

    pub fn hides_steps(&self) -> bool {
        self.entries.iter().any(|entry| !entry.starts && entry.distance.mixed > 1)
    }

    pub(super) fn first_form(&self) -> Span {
        self.forms.first().copied().unwrap_or_default()
    }

    /// A blank entry that goes on from a branch, or else from the trunk.
    fn after(&self, branch: Option<usize>) -> Entry {
        let (from, starts) = (branch.or(self.trunk), branch.is_none() && !self.is_under_way);
        let lit = match from {
            Some(from) if !starts => self.entries[from].next,
            _ => self.forms.last().copied().unwrap_or_default(),
        };
        Entry { form: self.forms.len().saturating_sub(1), from, starts, lit, ..Entry::default() }
    }

    fn tree(&mut self, terms: &mut Terms, tree: &Tree) {
        let (first, branches) = (self.entries.len(), tree.outline(self.last));
        let before = if branches.is_empty() { String::new() } else { take(&mut self.output) };
        let has_branches = !branches.is_empty();
        for Branch { from, edge, shown, leaf } in branches {
            let mut entry = Entry {
                rule: edge.rule,
                state: shown.map(|shown| terms.state(self.setup, &shown.term)),
                next: shown.map_or(Span::NONE, |shown| shown.span),
                store: self.store(terms, &edge.store),
                output: if from.is_none() { before.clone() + &edge.output } else { edge.output },
                distance: edge.distance,
                choices: edge.choices,
                ..self.after(from.map(|from| first + from))
            };
            match leaf {
                Some(Leaf::Repeats(earlier)) => self.end(&mut entry, &Leaf::Repeats(first + earlier)),
                Some(leaf) => self.end(&mut entry, &leaf),
                None => {}
            }
            self.entries.push(entry);
        }
        self.is_under_way &= !has_branches;
    }

    fn end(&mut self, entry: &mut Entry, leaf: &Leaf) {
        entry.end = ending(leaf, &mut self.places);
        if let (Leaf::Fault(fault), None) = (leaf, entry.state) {
            entry.lit = fault.labels.first().map_or(entry.lit, |(span, _)| *span);
        }
    }

    fn store(&self, terms: &mut Terms, news: &[(Symbol, Term)]) -> Vec<[Id; 2]> {
        news.iter()
            .map(|(name, value)| [&Term::symbol(*name), value].map(|term| terms.term(self.setup, term)))
            .collect()
    }
}
