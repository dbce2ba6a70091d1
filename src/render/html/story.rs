//! The steps that a page shows, in the order of its slider.

use std::mem::{replace, take};

use serde_json::{Value, json};

use super::terms::{FocusedTerm, Id, TermTable};
use crate::render::json::ending;
use crate::rewrite::GlobalContext;
use crate::syntax::{Diagnostic, Severity};
use crate::term::{Span, Symbol, Term};
use crate::trace::{AppliedRule, Distance, Event, Leaf, OutlineEntry, Shown, StateTree, TreeRow, Walker};

/// The top-level variables are read again for each form: so many of them, until so many parts have been read in all.
const MAX_VARIABLES: usize = 40;
const MAX_WORK_ON_VARIABLES: usize = 2_000_000;

pub struct Story<'s> {
    cx: &'s GlobalContext,
    pub(super) entries: Vec<PageStep>,
    /// How many entries have been given to the page, and have not changed since.
    pub given: usize,
    /// Where each top-level form that has begun was written.
    forms: Vec<Span>,
    /// The last entry outside any tree, and how far into its form it is.
    trunk: Option<usize>,
    last: Distance,
    /// Whether the current form has an entry that the next can go on from.
    is_under_way: bool,
    /// Output waits for the term of the step that made it.
    output: String,
    /// The parts of terms that have been looked at for top-level variables.
    work_on_variables: usize,
}

/// A term, with the step that led to it; or the end of a run, with no term.
#[derive(Default)]
pub(super) struct PageStep {
    pub form: usize,
    /// The entry before it in time.
    pub from: Option<usize>,
    /// Whether no step of this form leads here from that one.
    pub starts: bool,
    pub rule: Option<AppliedRule>,
    pub state: Option<FocusedTerm>,
    /// The source to light up for this entry, and for those that go on from it.
    pub lit: Span,
    pub next: Span,
    pub depth: usize,
    pub kept_depth: Option<usize>,
    pub outline: Option<OutlineEntry>,
    pub store: Vec<[Id; 2]>,
    /// At the start of a form: the top-level variables, and the state that they lead to.
    pub variables: Option<Vec<[Id; 2]>>,
    pub output: String,
    pub distance: Distance,
    pub choices: Vec<usize>,
    /// Whether it is on the shortest path to a failure.
    pub is_on_path: bool,
    pub end: Value,
}

impl<'s> Story<'s> {
    pub fn new(cx: &'s GlobalContext) -> Story<'s> {
        Story {
            cx,
            entries: Vec::new(),
            given: 0,
            forms: Vec::new(),
            trunk: None,
            last: Distance::default(),
            is_under_way: false,
            output: String::new(),
            work_on_variables: 0,
        }
    }

    pub fn begin_form(&mut self, span: Span) {
        self.forms.push(span);
        (self.last, self.is_under_way) = Default::default();
    }

    pub fn record(&mut self, terms: &mut TermTable, event: &Event) {
        match *event {
            Event::Term { rule, shown } => {
                let entry = PageStep {
                    rule,
                    store: self.store(terms, &shown.store),
                    output: take(&mut self.output),
                    distance: Distance::to(shown) - replace(&mut self.last, Distance::to(shown)),
                    ..self.showing(terms, None, Some(shown))
                };
                (self.trunk, self.is_under_way) = (Some(self.entries.len()), true);
                self.entries.push(entry);
            }
            Event::Output(text) => self.output += text,
            Event::Tree(tree) => self.tree(terms, tree),
            Event::Value(value) => {
                if let Some(last) = self.entries.last_mut().filter(|_| self.is_under_way) {
                    last.end = ending(&Leaf::Value(value), &self.cx.sources);
                    last.output += &take(&mut self.output);
                    self.given = self.given.min(self.entries.len() - 1);
                }
            }
            Event::Form | Event::Remark(_) => {}
        }
    }

    /// Gives a form's first entry the top-level variables, if the walker is still at its term.
    pub fn note_variables(&mut self, terms: &mut TermTable, walker: &Walker) {
        let is_first = |last: &PageStep| last.starts && last.form + 1 == self.forms.len() && last.variables.is_none();
        if !self.entries.last().is_some_and(is_first) {
            return;
        }
        let (work, most) = (terms.work, if self.work_on_variables < MAX_WORK_ON_VARIABLES { MAX_VARIABLES } else { 0 });
        let variables = Some(self.store(terms, &walker.data_variables(most)));
        self.work_on_variables += terms.work - work;
        self.entries.last_mut().into_iter().for_each(|first| first.variables = variables.clone());
    }

    /// `gone` is how far the last form ran.
    pub fn close(&mut self, error: Option<&Diagnostic>, gone: Distance) {
        let mut entry = PageStep { output: take(&mut self.output), distance: gone - self.last, ..self.after(None) };
        match error {
            Some(error) => self.end(&mut entry, &Leaf::Diagnostic(error)),
            None if entry.output.is_empty() && !self.entries.is_empty() => return,
            None => entry.end = json!({ "kind": "done" }),
        }
        self.entries.push(entry);
    }

    #[cfg(feature = "browser")]
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    pub fn hides_steps(&self) -> bool {
        self.entries.iter().any(|entry| !entry.starts && entry.distance.mixed > 1)
    }

    pub(super) fn first_form(&self) -> Span {
        self.forms.iter().copied().find(|&span| span != Span::NONE).unwrap_or_default()
    }

    /// A blank entry that goes on from a branch, or else from the trunk.
    fn after(&self, branch: Option<usize>) -> PageStep {
        let (from, starts) = (branch.or(self.trunk), branch.is_none() && !self.is_under_way);
        let lit = match from {
            Some(from) if !starts => self.entries[from].next,
            _ => self.forms.last().copied().unwrap_or_default(),
        };
        PageStep { form: self.forms.len().saturating_sub(1), from, starts, lit, ..PageStep::default() }
    }

    /// An entry that goes on from a branch or from the trunk, with a term if there is one.
    fn showing(&self, terms: &mut TermTable, branch: Option<usize>, shown: Option<&Shown>) -> PageStep {
        let blank = self.after(branch);
        let Some(&Shown { ref term, span, depth, kept_depth, outline, .. }) = shown else { return blank };
        // An outline shows a call itself, and not what a step has made of it.
        let lit = if outline.is_some() { span } else { blank.lit };
        PageStep { state: Some(terms.state(self.cx, term)), lit, next: span, depth, kept_depth, outline, ..blank }
    }

    fn tree(&mut self, terms: &mut TermTable, tree: &StateTree) {
        let (first, branches) = (self.entries.len(), tree.outline(self.last));
        let before = if branches.is_empty() { String::new() } else { take(&mut self.output) };
        let has_branches = !branches.is_empty();
        for TreeRow { from, edge, shown, leaf } in branches {
            let mut entry = PageStep {
                rule: edge.rule,
                store: self.store(terms, &edge.store),
                output: if from.is_none() { before.clone() + &edge.output } else { edge.output },
                distance: edge.distance,
                choices: edge.choices,
                is_on_path: edge.is_on_path,
                ..self.showing(terms, from.map(|from| first + from), shown)
            };
            entry.lit = edge.departure.map_or(entry.lit, |departure| departure.span);
            match leaf {
                Some(Leaf::Repeats(earlier)) => self.end(&mut entry, &Leaf::Repeats(first + earlier)),
                Some(leaf) => self.end(&mut entry, &leaf),
                None => {}
            }
            self.entries.push(entry);
        }
        self.is_under_way &= !has_branches;
    }

    fn end(&self, entry: &mut PageStep, leaf: &Leaf) {
        entry.end = ending(leaf, &self.cx.sources);
        let Leaf::Diagnostic(error) = leaf else { return };
        if entry.state.is_none() {
            entry.lit = error.labels.first().map_or(entry.lit, |(span, _)| *span);
        }
        // The one place of an error at run time is lit, and needs no words.
        if error.labels.len() > 1 || error.severity == Severity::Invalid {
            let label = |(span, label): &(Span, String)| format!("{}: {label}", self.cx.sources.describe(*span));
            entry.end["labels"] = error.labels.iter().map(label).collect();
        }
    }

    fn store(&self, terms: &mut TermTable, news: &[(Symbol, Term)]) -> Vec<[Id; 2]> {
        news.iter()
            .map(|(name, value)| [terms.atom(Term::symbol(*name).to_string()), terms.term(self.cx, value)])
            .collect()
    }
}
