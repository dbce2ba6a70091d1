//! Runs as a user sees them: which terms are shown, how they read, and how a run ends.

mod backtrace;
mod canonical;
mod engine;
mod framed;
mod identity;
mod named;
mod naming;
mod prelude;
mod printer;
mod program;
mod resugar;
mod statements;
mod statistics;
mod store;
mod stuck;
mod tree;
mod two_roles;
mod walker;

pub use crate::semantics::Wanted;
pub use canonical::up_to_bound_names;
pub use engine::Engine;
pub use framed::{Framed, PrintedLayer};
pub use identity::Identities;
pub use named::{Mention, Named};
pub use naming::unnumbered;
pub use prelude::prepare;
pub use printer::{Printer, Reading};
pub use resugar::Resugarer;
pub use statistics::Statistics;
pub use tree::{Distance, Edge, Leaf, StateNode, StateTree, TreeRow};
pub use walker::{AppliedRule, Arrival, Coverage, OutlineEntry, Shown, WalkStatus, Walker};

use std::rc::Rc;

use crate::language::{Phrase, View};
use crate::machine::WarmCaches;
use crate::rewrite::{Chosen, Declared, GlobalContext};
use crate::syntax::{Diagnostic, Severity, Spanned, if_flags};
use crate::term::{Code, Ident, ModuleId, Span, Symbol, Term, Top};
use naming::Naming;
use program::Programs;

pub enum Event<'e> {
    /// A top-level form's trace begins.
    Form,
    Term {
        rule: Option<AppliedRule>,
        shown: &'e Shown,
    },
    Output(&'e str),
    /// Output for standard error.
    Remark(&'e str),
    /// The rest of a form's run, from where it first branched.
    Tree(&'e StateTree),
    /// A form's value, unless it is not one to print.
    Value(Option<&'e str>),
}

/// An error from a sink, such as a closed pipe, ends the run.
pub type Sink<'k> = &'k mut dyn FnMut(Event) -> Result<(), Diagnostic>;

/// A run of top-level forms, as far as the first that fails.
pub struct Run<'s> {
    cx: &'s GlobalContext,
    engine: Engine,
    /// With none, no term is shown.
    view: Option<View>,
    pub statistics: Statistics,
    /// What is left of the limit on steps.
    steps_left: u64,
    /// How many of the forms to come run silently.
    silent_forms: usize,
    /// Whether any form so far was neither silent nor a definition.
    pub has_met_a_term: bool,
    /// A function may outlive its form, and its tags with it.
    resugarer: Rc<Resugarer>,
    /// The form that has begun and not ended.
    walk: Option<Walk<'s>>,
    /// How many forms have begun.
    begun: usize,
    identities: Rc<Identities>,
    /// The names that earlier forms have given.
    naming: Naming,
    /// If each step is to come with its whole program.
    programs: Option<Programs>,
    /// What the last form's machine planned.
    warm: Option<WarmCaches>,
}

struct Walk<'s> {
    walker: Walker<'s>,
    span: Span,
    has_shown: bool,
}

impl<'s> Run<'s> {
    pub fn new(cx: &'s GlobalContext, engine: Engine, view: Option<View>) -> Run<'s> {
        Run {
            cx,
            engine,
            view,
            statistics: Statistics::default(),
            steps_left: cx.limits.steps,
            silent_forms: cx.chosen.silent_forms,
            has_met_a_term: false,
            resugarer: Rc::default(),
            walk: None,
            begun: 0,
            identities: Rc::default(),
            naming: Naming::default(),
            programs: None,
            warm: None,
        }
    }

    /// A run that is to be given just these forms, and so can name their objects by what becomes of them.
    pub fn of(cx: &'s GlobalContext, forms: &[Spanned<Term>], engine: Engine, view: Option<View>) -> Run<'s> {
        let identities = view.map(|view| Identities::of(forms, engine, view, false)).unwrap_or_default();
        Run { identities, ..Run::new(cx, engine, view) }
    }

    pub fn make_programs(&mut self) -> Result<(), Diagnostic> {
        if self.view == Some(View::Calls) {
            return Err(Diagnostic::invalid("the `calls` view shows no whole terms, and so no programs"));
        }
        self.programs = Some(Programs::of(self.cx, &self.identities.vocabulary.forms)?);
        Ok(())
    }

    pub fn program(&mut self, forms: &[Spanned<Term>], sink: Sink) -> Result<(), Diagnostic> {
        for (form, span) in forms {
            self.begin(form, *span, sink)?;
            while self.advance(sink)? {}
        }
        Ok(())
    }

    /// Declares a top-level form, for `advance` to run.
    pub fn begin(&mut self, form: &Term, span: Span, sink: Sink) -> Result<(), Diagnostic> {
        let index = self.begun;
        self.begun += 1;
        if self.silent_forms == 0 {
            self.identities.look_from_form(self.cx, index);
            let (code, is_definition) = self.declared(form, span, sink)?;
            self.has_met_a_term |= !is_definition;
            self.start(code, self.view, is_definition)?;
            if let Some(Walk { walker, .. }) = &mut self.walk {
                walker.use_identities(&self.identities, index);
                walker.statements.makes_programs = self.programs.is_some();
                walker.store.mentioned = self.programs.as_ref().map(|_| Vec::new());
                // In any other language nothing outlives its form.
                if self.cx.language.has_definitions() {
                    walker.printer.naming = std::mem::take(&mut self.naming);
                }
            }
            return Ok(());
        }
        self.silent_forms -= 1;
        let remarks = &mut |event: Event| if let Event::Remark(_) = event { sink(event) } else { Ok(()) };
        let ran = self.declared(form, span, remarks).and_then(|(code, _)| self.quietly(code, remarks));
        self.statistics = Statistics::default();
        // A file may end by exiting, as it does when a test fails. The term is stepped all the same.
        ran.or_else(|error| if let Severity::Exit(_) = error.severity { Ok(()) } else { Err(error) })?;
        sink(Event::Value(None))
    }

    /// Runs the form that has begun to its next shown term or output, and says whether it goes on after that.
    pub fn advance(&mut self, sink: Sink) -> Result<bool, Diagnostic> {
        let keeps_caches = self.keeps_caches();
        let Some(walk) = &mut self.walk else { return Ok(false) };
        deliver_early_output(self.cx, sink)?;
        let goes_on =
            walk.advance(self.programs.as_mut(), sink).map_err(|error| error.or_at(walk.span, "while evaluating this"));
        if !matches!(goes_on, Ok(true)) {
            self.statistics.add(&walk.walker);
            self.steps_left = walk.walker.budget.left;
            self.warm = keeps_caches.then(|| walk.walker.machine.take_warm_caches());
            if walk.walker.printer.identities.is_of_any_forms() {
                self.naming = std::mem::take(&mut walk.walker.printer.naming);
            }
            (self.statistics.matches, self.walk) = (self.resugarer.matches.get(), None);
        }
        goes_on
    }

    /// Most of what a short form plans is the code of a library, or of an earlier definition.
    fn keeps_caches(&self) -> bool {
        self.view.is_none() && self.cx.language.has_definitions()
    }

    /// The form that has begun and not ended.
    pub fn walker(&self) -> Option<&Walker<'s>> {
        self.walk.as_ref().map(|walk| &walk.walker)
    }

    /// The code that the machine is to run for a top-level form, and whether it is a definition.
    pub fn ready(&mut self, form: &Term, span: Span, sink: Sink) -> Result<(Rc<Code>, bool), Diagnostic> {
        let (code, is_definition) = self.declared(form, span, sink)?;
        Ok((self.core(&code, self.view)?, is_definition))
    }

    /// Declares a form, and runs the libraries that it defines.
    fn declared(&mut self, form: &Term, span: Span, sink: Sink) -> Result<(Rc<Code>, bool), Diagnostic> {
        let declared = self.cx.declare(form, span, Top::PROGRAM, false);
        deliver_early_output(self.cx, sink)?;
        let declared = declared?;
        self.programs.iter_mut().for_each(|programs| programs.begin(self.cx, &declared));
        let Declared { libraries, code, mut is_definition } = declared;
        // Most statements define something, so the language says which have no steps.
        if self.cx.language.spellings.has_statements() {
            is_definition = self.cx.respell(Phrase::Silent, std::slice::from_ref(form)).is_some();
        }
        libraries.into_iter().try_for_each(|code| self.quietly(code, sink))?;
        Ok((code, is_definition))
    }

    /// Runs forms for their definitions and their output.
    pub fn library(&mut self, forms: &[Spanned<Term>], module: ModuleId, sink: Sink) -> Result<(), Diagnostic> {
        for (form, span) in forms {
            let Declared { libraries, code, .. } = self.cx.declare(form, *span, module, true)?;
            libraries.into_iter().chain([code]).try_for_each(|code| self.quietly(code, sink))?;
        }
        Ok(())
    }

    fn quietly(&mut self, code: Rc<Code>, sink: Sink) -> Result<(), Diagnostic> {
        let sink =
            &mut |event: Event| if let Event::Output(_) | Event::Remark(_) = event { sink(event) } else { Ok(()) };
        self.start(code, None, false)?;
        while self.advance(sink)? {}
        Ok(())
    }

    fn start(&mut self, code: Rc<Code>, view: Option<View>, is_definition: bool) -> Result<(), Diagnostic> {
        let (cx, span) = (self.cx, code.span);
        let core = self.core(&code, view)?;
        let has_lost_its_tag =
            self.engine.uses_tags() && core.syntax.as_pair().is_none() && !core.syntax.same(&code.syntax);
        let mut walker = Walker::new(cx, core, view, self.steps_left);
        if self.keeps_caches() {
            walker.machine.warm_up(self.warm.take());
        }
        walker.budget.is_silent = view.is_none() && self.view.is_some();
        walker.written = self.engine.uses_tags().then(|| code.clone());
        walker.preface = (has_lost_its_tag
            && view.is_some_and(|view| !matches!(view, View::Mixed | View::Core | View::Calls)))
        .then_some(code);
        walker.is_definition = is_definition;
        walker.stops_at_each_state = cx.language.interleaves && !is_definition;
        if cx.language.interleaves && walker.machine.selection.is_some() {
            return Err(Diagnostic::invalid(format!(
                "a language that interleaves has no {}`calls` view",
                if_flags("--only, --skip or ")
            )));
        }
        walker.printer.resugarer = self.engine.uses_tags().then(|| self.resugarer.clone());
        self.walk = Some(Walk { walker, span, has_shown: false });
        Ok(())
    }

    fn core(&mut self, code: &Rc<Code>, view: Option<View>) -> Result<Rc<Code>, Diagnostic> {
        if matches!(self.engine, Engine::Lazy | Engine::Standalone | Engine::Reference) && view != Some(View::Core) {
            return Ok(code.clone());
        }
        let (cx, Chosen { skipped, only, .. }) = (self.cx, &self.cx.chosen);
        let is_a_sugar =
            |name: &&Symbol| cx.sugar_meant(&cx.meaning(&cx.program_scope(), Ident::plain(**name))).is_some();
        if let Some(name) = skipped.iter().chain(only).find(is_a_sugar) {
            let error =
                Diagnostic::invalid(format!("the sugar `{name}` is expanded before the run, and cannot be selected"));
            return Err(
                error.note(if_flags("--skip and --only take sugars with the lazy engine, in any view but `core`"))
            );
        }
        let resugarer = Rc::get_mut(&mut self.resugarer).expect("a form begins only when the last has ended");
        let mut desugarer = resugarer.desugarer(self.cx, self.engine)?;
        let core = desugarer.desugar(code);
        self.statistics.expansions += desugarer.expansions;
        core
    }
}

/// What macros' procedures have printed.
fn deliver_early_output(cx: &GlobalContext, sink: Sink) -> Result<(), Diagnostic> {
    let [output, remarks] = cx.world.early_output.take();
    let events =
        [(!output.is_empty()).then(|| Event::Output(&output)), (!remarks.is_empty()).then(|| Event::Remark(&remarks))];
    events.into_iter().flatten().try_for_each(sink)
}

impl Walk<'_> {
    fn advance(&mut self, programs: Option<&mut Programs>, sink: Sink) -> Result<bool, Diagnostic> {
        let Arrival { rule, output, remarks, mut shown, then } = self.walker.advance();
        if let Some(programs) = programs {
            programs.note(&output, shown.is_some());
            if let Some(shown) = shown.as_mut().filter(|_| self.walker.machine.cx.language.spellings.has_statements()) {
                shown.program.iter_mut().for_each(|program| program.extend(programs.later_forms()));
            } else if let Some(shown) = &mut shown {
                let (mentions, detail) =
                    (self.walker.store.mentioned.clone().unwrap_or_default(), self.walker.detail());
                shown.program = programs.around(&mut self.walker.printer, (shown.term.whole(), mentions), detail)?;
            }
        }
        if shown.is_some() && !std::mem::replace(&mut self.has_shown, true) {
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
            WalkStatus::Continues => Ok(true),
            WalkStatus::Ends(ending) => sink(Event::Value(ending?.as_deref())).map(|()| false),
            WalkStatus::Branches => {
                let tree = StateTree::explore(&mut self.walker, rule, shown);
                sink(Event::Tree(&tree)).and_then(|()| tree.verdict()).map(|()| false)
            }
        }
    }
}
