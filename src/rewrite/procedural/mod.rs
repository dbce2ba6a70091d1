//! Sugars that a procedure expands. The procedure runs once for a use, and that run becomes a sugar with one ordinary
//! clause. Hygiene, getRules and resugaring then need to know nothing of procedures.

mod clause;
mod object;
mod tried;
mod usage;

use std::rc::Rc;

use super::world::{MacroProcedure, MacroUse, ProcedureRun, RunKey};
use super::{GlobalContext, Matcher, Scrutinee, Sight};
use crate::syntax::{Diagnostic, Limits, Severity, Source};
use crate::term::{Code, Span, SugarId, Term, Top};

/// A procedure's own code may use procedural sugars, and so on to this depth.
const MAX_RUNNING: usize = 100;
/// The limit on the steps of a trace is too low for a procedure, which gets at least these.
const MIN_STEPS: u64 = 20_000_000;

impl Matcher<'_> {
    /// The sugar that is derived from one use of `sugar`, if that is procedural.
    pub(super) fn for_this_use(&mut self, sugar: SugarId, form: &Scrutinee) -> SugarId {
        let procedures = &self.cx.world.procedures;
        let Some(procedure) = procedures.borrow().defined.get(&sugar).cloned() else { return sugar };
        let form = &form.clone().seen_as(Sight::Syntax);
        let mut rest = self.enter(form.clone());
        let length = std::iter::from_fn(|| self.pop(&mut rest)).count();
        // Two uses that look alike are expanded apart, since the procedure may count them.
        let span = form.term.as_pair().map_or(Span::NONE, |cell| cell.span).or(form.span);
        let anywhere: RunKey = (sugar, length, None);
        let time = self.scope_of(form).top().time;
        let here = (sugar, length, (span != Span::NONE && time != Top::NONE.time).then_some((span, time)));
        let known = procedures.borrow().history.runs.get(&here).cloned().unwrap_or_default();
        if let Some(derivation) = known.iter().rfind(|derivation| self.repeats(derivation, form)) {
            return derivation.sugar;
        }
        // A form that is nowhere in the program was made to try something out, and must not cause effects.
        let Some(usage) = (here != anywhere).then(|| MacroUse::of(self, sugar, form)).flatten() else { return sugar };
        match self.cx.derivation(&procedure, usage, form.span.or(span)) {
            Ok(derivation) => {
                let derivations = &mut procedures.borrow_mut().history.runs;
                [here, anywhere]
                    .into_iter()
                    .for_each(|key| derivations.entry(key).or_default().push(derivation.clone()));
                derivation.sugar
            }
            Err(error) => self.fail(error).unwrap_or(sugar),
        }
    }

    /// As `sugar_of`, for a caller that meets each use exactly once. Uses that a template has copied look alike, and
    /// so share a run. In a full expansion, the program's procedure runs again for each.
    pub fn sugar_of_occurrence(&mut self, form: &Scrutinee) -> Option<SugarId> {
        let (shared, cx) = (self.sugar_of(form)?, self.cx);
        let Some((sugar, procedure)) = cx.procedure_to_repeat(shared) else { return Some(shared) };
        let usage = MacroUse::of(self, sugar, &form.clone().seen_as(Sight::Syntax))?;
        let own = cx.derivation(&procedure, usage, form.span).map_or_else(|error| self.fail(error), Some)?.sugar;
        let template = |sugar| cx.sugar(sugar).clauses.first().map(|clause| clause.right[0].to_string());
        cx.world.procedures.borrow_mut().full_expansion.as_mut()?.has_diverged |= template(own) != template(shared);
        Some(own)
    }
}

impl GlobalContext {
    /// A procedure may print or count, so each runs for its uses in the order written, whenever those are reached.
    /// Gives the code to run, which is expanded already if a later look at it could not tell its uses apart.
    /// A faulty use is still reported only when it is reached.
    pub(super) fn run_procedures_in(&self, code: &Rc<Code>) -> Result<Rc<Code>, Diagnostic> {
        let procedures = &self.world.procedures;
        if !procedures.borrow().history.has_programs_own || code.scope.top().is_in_language() {
            return Ok(code.clone());
        }
        let expand = self.evaluator()?.expand;
        let outer = procedures.borrow_mut().full_expansion.replace(Default::default());
        let expanded = expand(self, code);
        let expansion = std::mem::replace(&mut procedures.borrow_mut().full_expansion, outer);
        match expanded {
            Ok(expanded) if expansion.is_some_and(|expansion| expansion.has_diverged) => Ok(expanded),
            Err(error) if !matches!(error.severity, Severity::Invalid | Severity::Limit) => Err(error),
            _ => Ok(code.clone()),
        }
    }

    /// The program's sugar and procedure behind a derived sugar, if the full expansion has used that before.
    fn procedure_to_repeat(&self, derived: SugarId) -> Option<(SugarId, Rc<MacroProcedure>)> {
        let procedures = &mut *self.world.procedures.borrow_mut();
        let (expansion, &(sugar, _)) = (procedures.full_expansion.as_mut()?, procedures.derived.get(&derived)?);
        let procedure = procedures.defined.get(&sugar).filter(|one| !one.expression.scope.top().is_in_language())?;
        (!expansion.used.insert(derived)).then(|| (sugar, procedure.clone()))
    }

    /// A fault in the procedure or the use is kept for when the use is reached. Any other error, such as a limit, is given.
    fn derivation(
        &self,
        procedure: &MacroProcedure,
        usage: MacroUse,
        span: Span,
    ) -> Result<Rc<ProcedureRun>, Diagnostic> {
        let (name, usage, procedures) = (self.sugar(usage.sugar).name, &Rc::new(usage), &self.world.procedures);
        if procedures.borrow().running.len() >= MAX_RUNNING {
            return Err(
                Diagnostic::invalid(format!("the procedure of `{name}` needs `{name}` itself")).at(span, "here")
            );
        }
        if !procedure.expression.scope.top().is_in_language() {
            self.for_procedures().catch_up()?;
        }
        procedures.borrow_mut().running.push(usage.clone());
        let result = self.call_procedure(procedure, usage);
        procedures.borrow_mut().running.pop();
        let clause = match result.and_then(|result| clause::derive(self, usage, &result, span)) {
            Err(error) if !matches!(error.severity, Severity::Failed | Severity::Invalid) => {
                return Err(error.or_at(span, "while expanding this"));
            }
            clause => clause.map_err(|error| self.blamed_on_use(error, span)),
        };
        let failure = clause.as_ref().err().cloned();
        let sugar = self.world.sugars.derive(usage.sugar, clause.ok());
        procedures.borrow_mut().derived.insert(sugar, (usage.sugar, failure));
        procedures.borrow_mut().tried.insert(sugar, usage.tried.take());
        Ok(Rc::new(ProcedureRun { observed: usage.observed(0), comparisons: usage.comparisons.take(), sugar }))
    }

    fn for_procedures(&self) -> GlobalContext {
        let steps = self.limits.steps.max(MIN_STEPS);
        self.with_limits(Limits { steps, signal: self.limits.signal.clone(), ..Limits::default() })
    }

    fn call_procedure(
        &self,
        MacroProcedure { caller, expression }: &MacroProcedure,
        usage: &MacroUse,
    ) -> Result<Term, Diagnostic> {
        let cx = self.for_procedures();
        let Code { scope, span, .. } = &**expression;
        cx.load_name(scope.top().module, *caller)?;
        let known = self.world.procedures.borrow().history.values.get(&usage.sugar).cloned();
        let procedure = known.map_or_else(|| cx.run(expression.clone()), Ok)?;
        self.world.procedures.borrow_mut().history.values.insert(usage.sugar, procedure.clone());
        cx.run(Code::in_scope(
            Term::list([Term::symbol(*caller), procedure, usage.nodes[0].object.clone()]),
            *span,
            scope.clone(),
        ))
    }

    /// Whether two identifiers mean the same where the running procedure's use is. `None` if either is no identifier.
    pub(super) fn mean_the_same(&self, a: &Term, b: &Term) -> Option<bool> {
        let Some(usage) = self.world.procedures.borrow().running.last().cloned() else {
            let [a, b] = [a, b].map(|one| object::field(one, object::SyntaxField::Content));
            return Some(a?.same(&b?));
        };
        let (a, b) = (usage.reference(self, a)?, usage.reference(self, b)?);
        let are_same = usage.meaning(self, a).same(&usage.meaning(self, b));
        usage.comparisons.borrow_mut().push((a, b, are_same));
        Some(are_same)
    }

    /// The error of the procedure that a sugar with no clause was derived by.
    pub(super) fn failure_of(&self, sugar: SugarId) -> Option<Diagnostic> {
        self.world.procedures.borrow().derived.get(&sugar)?.1.clone()
    }

    /// Whether a procedure expands a sugar, so that it has no clauses of its own.
    pub fn is_procedural(&self, sugar: SugarId) -> bool {
        self.world.procedures.borrow().defined.contains_key(&sugar)
    }

    /// Where the procedure is written that expands a sugar, or that it was derived by.
    pub fn place_of_procedure(&self, sugar: SugarId) -> Option<Span> {
        let procedures = self.world.procedures.borrow();
        let named = procedures.derived.get(&sugar).map_or(sugar, |(named, _)| *named);
        procedures.defined.get(&named).map(|procedure| procedure.expression.span)
    }

    /// Where a sugar is written: its procedure, or its first clause.
    pub fn place_of_sugar(&self, sugar: SugarId) -> Option<Span> {
        self.place_of_procedure(sugar).or_else(|| Some(self.sugar(sugar).clauses.first()?.left.span))
    }

    /// A procedure's error is a fault in the use, and is reported there first. Where in the library it arose is noise.
    fn blamed_on_use(&self, mut error: Diagnostic, span: Span) -> Diagnostic {
        let library = self.language.preludes.iter().chain(self.language.units.iter().flat_map(|unit| &unit.autoloads));
        let is_programs = |source: Rc<Source>| library.clone().all(|other| other.start != source.start);
        error.labels.retain(|&(place, _)| self.sources.containing(place).is_some_and(is_programs));
        match error.labels.first_mut() {
            Some((place, label)) if (span.start..span.end).contains(&place.start) => *label = "here".to_owned(),
            _ => error.labels.insert(0, (span, "while expanding this".to_owned())),
        }
        error.severity = Severity::Invalid;
        error
    }
}
