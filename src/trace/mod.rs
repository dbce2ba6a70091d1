//! Runs as a user sees them: which terms are shown, how they read, and how a run ends.

mod framed;
mod naming;
mod printer;
mod readback;
mod resugar;
mod store;
mod stuck;
mod tree;
mod walker;
mod withhold;

pub use framed::{Frame, Framed};
pub use naming::unnumbered;
pub use printer::Printer;
pub use readback::Wanted;
pub use resugar::Resugarer;
pub use tree::{Branch, Distance, Edge, Leaf, Node, Tree};
pub use walker::{Arrival, Coverage, Shown, Then, Walker};

use std::rc::Rc;

use crate::language::View;
use crate::machine::Cause;
use crate::rewrite::{Declared, Setup};
use crate::syntax::{Fault, Limits, Source, Spanned, parse_program};
use crate::term::{Code, ModuleId, Span, Symbol, Term, Top};

/// How sugars are evaluated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// By their derived rules, expanding each only when it must.
    #[default]
    Lazy,
    /// By their standalone rules, and lazily where they have none.
    Standalone,
    /// By desugaring the whole program first.
    Eager,
    /// Eagerly, from the outside in, with tags by which each step is resugared.
    Tagged,
    /// The same, but resugaring the whole term afresh at each step, as the method was published.
    TaggedWhole,
    /// With tags, expanding the innermost sugars first.
    InsideOut,
}

impl Engine {
    pub(crate) const NAMED: [(&str, Engine, &str); 6] = [
        ("lazy", Engine::Lazy, "expand a sugar only when evaluation must"),
        ("standalone", Engine::Standalone, "use standalone rules, and lazy ones for a sugar that has none"),
        ("eager", Engine::Eager, "desugar the whole program first"),
        ("tagged", Engine::Tagged, "desugar with tags, and resugar what each step changed"),
        ("tagged-whole", Engine::TaggedWhole, "desugar with tags, and resugar the whole term at each step"),
        ("inside-out", Engine::InsideOut, "as tagged, but desugar the innermost sugars first"),
    ];

    pub(crate) fn name(self) -> &'static str {
        Engine::NAMED.iter().find(|(_, engine, _)| *engine == self).map_or("", |(name, ..)| name)
    }

    pub(crate) fn uses_tags(self) -> bool {
        matches!(self, Engine::Tagged | Engine::TaggedWhole | Engine::InsideOut)
    }
}

pub enum Event<'e> {
    /// A top-level form's trace begins.
    Form,
    Term {
        rule: Option<Symbol>,
        shown: &'e Shown,
    },
    Output(&'e str),
    /// Output for standard error.
    Remark(&'e str),
    /// The rest of a form's run, from where it first branched.
    Tree(&'e Tree),
    /// A form's value, unless it is not one to print.
    Value(Option<&'e str>),
}

/// Counts over all the forms of a program.
#[derive(Default)]
pub struct Statistics {
    pub steps: u64,
    /// The steps of each rule and, with `true`, of each sugar, in the order of first use.
    pub counts: Vec<((Symbol, bool), u64)>,
    pub coverage: Coverage,
    pub core_steps: u64,
    /// Whether as steps, or before the run.
    pub expansions: u64,
    /// The reverse matches that succeeded, and those that failed.
    pub matches: (u64, u64),
}

/// An error from a sink, such as a closed pipe, ends the run.
pub type Sink<'k> = &'k mut dyn FnMut(Event) -> Result<(), Fault>;

/// A run of top-level forms, as far as the first that fails.
pub struct Run<'s> {
    setup: &'s Setup,
    engine: Engine,
    /// With none, no term is shown.
    view: Option<View>,
    pub statistics: Statistics,
    /// A function may outlive its form, and its tags with it.
    resugarer: Resugarer,
}

impl<'s> Run<'s> {
    pub fn new(setup: &'s Setup, engine: Engine, view: Option<View>) -> Run<'s> {
        Run { setup, engine, view, statistics: Statistics::default(), resugarer: Resugarer::default() }
    }

    pub fn program(&mut self, forms: &[Spanned<Term>], sink: Sink) -> Result<(), Fault> {
        for (form, span) in forms {
            let (code, is_definition) = self.declared(form, *span, sink)?;
            self.form(code, self.view, is_definition, sink)?;
        }
        Ok(())
    }

    /// The code that the machine is to run for a top-level form, and whether it is a definition.
    pub fn ready(&mut self, form: &Term, span: Span, sink: Sink) -> Result<(Rc<Code>, bool), Fault> {
        let (code, is_definition) = self.declared(form, span, sink)?;
        Ok((self.core(&code, self.view)?, is_definition))
    }

    /// Declares a form, and runs the libraries that it defines.
    fn declared(&mut self, form: &Term, span: Span, sink: Sink) -> Result<(Rc<Code>, bool), Fault> {
        let Declared { libraries, code, is_definition } = self.setup.declare(form, span, Top::PROGRAM, false)?;
        libraries.into_iter().try_for_each(|code| self.quietly(code, sink))?;
        Ok((code, is_definition))
    }

    /// Runs forms for their definitions and their output.
    pub fn library(&mut self, forms: &[Spanned<Term>], module: ModuleId, sink: Sink) -> Result<(), Fault> {
        for (form, span) in forms {
            let Declared { libraries, code, .. } = self.setup.declare(form, *span, module, true)?;
            libraries.into_iter().chain([code]).try_for_each(|code| self.quietly(code, sink))?;
        }
        Ok(())
    }

    fn quietly(&mut self, code: Rc<Code>, sink: Sink) -> Result<(), Fault> {
        let sink =
            &mut |event: Event| if let Event::Output(_) | Event::Remark(_) = event { sink(event) } else { Ok(()) };
        self.form(code, None, false, sink)
    }

    fn form(&mut self, code: Rc<Code>, view: Option<View>, is_definition: bool, sink: Sink) -> Result<(), Fault> {
        let (setup, span) = (self.setup, code.span);
        let core = self.core(&code, view)?;
        let has_lost_its_tag =
            self.engine.uses_tags() && core.syntax.as_pair().is_none() && !core.syntax.same(&code.syntax);
        let mut walker = Walker::new(setup, core, view, setup.limits.steps - self.statistics.steps);
        walker.written = self.engine.uses_tags().then(|| code.clone());
        walker.preface =
            (has_lost_its_tag && view.is_some_and(|view| !matches!(view, View::Mixed | View::Core))).then_some(code);
        walker.is_definition = is_definition;
        walker.printer.resugarer = self.engine.uses_tags().then_some(&self.resugarer);
        let ended = walk(&mut walker, sink);
        self.statistics.add(&walker);
        self.statistics.matches = self.resugarer.matches.get();
        ended.map_err(|fault| fault.or_at(span, "while evaluating this"))
    }

    fn core(&mut self, code: &Rc<Code>, view: Option<View>) -> Result<Rc<Code>, Fault> {
        if matches!(self.engine, Engine::Lazy | Engine::Standalone) && view != Some(View::Core) {
            return Ok(code.clone());
        }
        let mut desugarer = self.resugarer.desugarer(self.setup, self.engine)?;
        let core = desugarer.desugar(code);
        self.statistics.expansions += desugarer.expansions;
        core
    }
}

impl Statistics {
    fn add(&mut self, Walker { machine, coverage, .. }: &Walker) {
        self.steps += machine.steps;
        self.core_steps += machine.core_steps();
        self.expansions += machine.expansions;
        self.coverage.shown += coverage.shown;
        self.coverage.all += coverage.all;
        for (cause, steps) in machine.counts.iter() {
            let key = (cause.name(machine.setup), matches!(cause, Cause::Sugar { .. }));
            match self.counts.iter_mut().find(|(known, _)| *known == key) {
                Some((_, all)) => *all += steps,
                None => self.counts.push((key, steps)),
            }
        }
    }
}

/// Runs those of the language's preludes that have not been run.
pub fn prepare(setup: &Setup) -> Result<(), Fault> {
    while let Some(prelude) = setup.language.preludes.get(setup.world.preludes.get()) {
        setup.world.preludes.update(|count| count + 1);
        run_prelude(setup, prelude)?;
    }
    Ok(())
}

/// The user's limits are not meant for it.
pub fn run_prelude(setup: &Setup, prelude: &Source) -> Result<(), Fault> {
    let setup = &setup.with_limits(Limits { signal: setup.limits.signal.clone(), ..Limits::default() });
    let forms = parse_program(prelude, setup.limits.digits)?;
    Run::new(setup, Engine::Lazy, None).library(&forms, Top::BASE, &mut |_| Ok(()))
}

fn walk(walker: &mut Walker, sink: Sink) -> Result<(), Fault> {
    let mut has_shown = false;
    loop {
        let Arrival { rule, output, remarks, shown, then } = walker.advance();
        if shown.is_some() && !std::mem::replace(&mut has_shown, true) {
            sink(Event::Form)?;
        }
        if !output.is_empty() {
            sink(Event::Output(&output))?;
        }
        if !remarks.is_empty() {
            sink(Event::Remark(&remarks))?;
        }
        if let Some(shown) = &shown {
            sink(Event::Term { rule, shown })?;
        }
        match then {
            Then::Continues => {}
            Then::Ends(ending) => return sink(Event::Value(ending?.as_deref())),
            Then::Branches => {
                let tree = Tree::explore(walker, rule.filter(|_| shown.is_none()));
                return sink(Event::Tree(&tree)).and_then(|()| tree.verdict());
            }
        }
    }
}
