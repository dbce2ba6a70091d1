//! What an evaluation yields: plain data, which outlives its session.

use std::ops::Range;

use super::error::{Error, Location};
use crate::rewrite::GlobalContext;
use crate::term::{Symbol, Term};
use crate::trace::{self, AppliedRule, Leaf, OutlineEntry, Shown};

/// One thing that has happened in an evaluation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Progress {
    Step(Step),
    /// Output that belongs to no step.
    Output(String),
    /// What the program wrote to its error port.
    ErrorOutput(String),
    /// A top-level form has ended. A definition, for one, has no value to print.
    Value(Option<String>),
    /// A top-level form has ended nondeterministically. These are its steps from the first choice on, depth first.
    Branches(Vec<Branch>),
}

/// A term that the view shows, and how the run came to it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// The rule or sugar that led here. A form's first term has none.
    pub rule: Option<String>,
    /// The procedure or primitive that the rule called, or else the same as `rule`.
    pub label: Option<String>,
    pub term: String,
    /// The bytes of `term` that the next step reduces.
    pub redex: Option<Range<usize>>,
    /// Where the redex was written, or the use of a sugar that made it.
    pub source: Option<Location>,
    /// The name and the contents of each cell that is new or has changed.
    pub store: Vec<(String, String)>,
    /// What was printed on the way here.
    pub output: String,
    /// In [`View::Calls`](crate::View::Calls), where the term stands in the outline.
    pub outline: Option<OutlineEntry>,
}

/// An edge in the tree of a nondeterministic run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Branch {
    /// The index of the branch that this continues. `None` continues the last step before the tree.
    pub from: Option<usize>,
    /// `None` if the branch ends with no term to show.
    pub step: Option<Step>,
    /// Output that belongs to no step.
    pub output: String,
    pub end: Option<BranchEnd>,
}

/// Why no branch continues this one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum BranchEnd {
    Value(Option<String>),
    Error(Error),
    /// The branch at this index reached the same state.
    Repeats(usize),
    NoOutcome,
    /// A limit stopped the search.
    Unexplored,
}

impl Step {
    pub(super) fn new(cx: &GlobalContext, rule: Option<AppliedRule>, shown: &Shown, output: String) -> Step {
        let (term, redex) = shown.term.located(cx);
        let (label, source) = (rule.map(|rule| rule.to_string()), Location::of(&cx.sources, shown.span));
        Step {
            rule: rule.map(|rule| rule.name.to_string()),
            label,
            term,
            redex,
            source,
            store: store(cx, &shown.store),
            output,
            outline: shown.outline,
        }
    }
}

fn store(cx: &GlobalContext, cells: &[(Symbol, Term)]) -> Vec<(String, String)> {
    cells.iter().map(|(name, content)| (Term::symbol(*name).to_string(), cx.text(content))).collect()
}

impl Branch {
    pub(super) fn new(cx: &GlobalContext, trace::TreeRow { from, mut edge, shown, leaf }: trace::TreeRow) -> Branch {
        let step = shown.map(|shown| Step {
            store: store(cx, &edge.store),
            ..Step::new(cx, edge.rule, shown, std::mem::take(&mut edge.output))
        });
        let end = leaf.map(|leaf| match leaf {
            Leaf::Value(value) => BranchEnd::Value(value.map(str::to_owned)),
            Leaf::Diagnostic(error) => BranchEnd::Error(Error::new(&cx.sources, error)),
            Leaf::Repeats(first) => BranchEnd::Repeats(first),
            Leaf::NoOutcome => BranchEnd::NoOutcome,
            Leaf::Unexplored => BranchEnd::Unexplored,
        });
        Branch { from, step, output: edge.output, end }
    }
}
