//! Runs as a user sees them: which terms are shown, how they read, and how a run ends.

mod framed;
mod naming;
mod printer;
mod readback;
mod stuck;
mod tree;
mod walker;

pub use framed::Framed;
pub use printer::Printer;
pub use readback::Wanted;
pub use tree::{Edge, Tree};
pub use walker::{Arrival, Coverage, Shown, Then, Walker};

use crate::analysis::Desugarer;
use crate::language::View;
use crate::rewrite::{Inspection, Setup};
use crate::syntax::{Fault, Spanned};
use crate::term::{Scope, Span, Symbol, Term};

/// How sugars are evaluated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// By their derived rules, expanding each only when it must.
    #[default]
    Lazy,
    /// By desugaring the whole program first.
    Eager,
}

pub enum Event<'e> {
    /// A top-level form is about to run.
    Form,
    Term {
        rule: Option<Symbol>,
        shown: &'e Shown,
    },
    Output(&'e str),
    /// The rest of a form's run, from where it first branched.
    Tree(&'e Tree),
    Value(&'e Term),
}

/// Counts over all the forms of a program.
#[derive(Default)]
pub struct Statistics {
    pub steps: u64,
    /// For each rule, and then each sugar.
    pub counts: Vec<u64>,
    pub coverage: Coverage,
}

/// An error from a sink, such as a closed pipe, ends the run.
pub type Sink<'k> = &'k mut dyn FnMut(Event) -> Result<(), Fault>;

/// Runs each top-level form in turn, as far as the first that fails. With no view, no term is shown.
pub fn run(
    setup: &Setup,
    forms: &[Spanned<Term>],
    engine: Engine,
    view: Option<View>,
    statistics: &mut Statistics,
    sink: Sink,
) -> Result<(), Fault> {
    statistics.counts.resize(setup.language.rules.len() + setup.language.sugars.len(), 0);
    for (form, span) in forms {
        let form = if engine == Engine::Eager || view == Some(View::Core) {
            Desugarer::new(setup).desugar(form, *span)?
        } else {
            form.clone()
        };
        let mut walker = Walker::new(setup, form, *span, view, setup.limits.steps - statistics.steps);
        let ended = walk(&mut walker, sink);
        statistics.steps += walker.machine.steps;
        statistics.counts.iter_mut().zip(&walker.machine.counts).for_each(|(all, more)| *all += more);
        statistics.coverage.shown += walker.coverage.shown;
        statistics.coverage.all += walker.coverage.all;
        ended.map_err(|fault| fault.or_at(*span, "while evaluating this"))?;
    }
    Ok(())
}

/// Whether a value that has been read back is worth printing.
pub fn is_result(setup: &Setup, value: &Term) -> bool {
    let mut inspection = Inspection::of_syntax(setup, Scope::default());
    !setup.language.unprinted.iter().any(|&class| inspection.is_in(class, &inspection.root(value, Span::NONE)))
}

fn walk(walker: &mut Walker, sink: Sink) -> Result<(), Fault> {
    sink(Event::Form)?;
    loop {
        let Arrival { rule, output, shown, then } = walker.advance();
        if !output.is_empty() {
            sink(Event::Output(&output))?;
        }
        if let Some(shown) = &shown {
            sink(Event::Term { rule, shown })?;
        }
        match then {
            Then::Continues => {}
            Then::Ends(ending) => return sink(Event::Value(&ending?)),
            Then::Branches => {
                let tree = Tree::explore(walker);
                return sink(Event::Tree(&tree)).and_then(|()| tree.verdict());
            }
        }
    }
}
