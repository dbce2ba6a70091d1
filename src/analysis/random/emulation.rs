//! Running the lazy and the eager engine in step. Each mixed step, fully desugared, must be one core
//! step or none, with the same effects; and one engine is stuck just when the other is.

use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use super::{Violation, decomposition, desugared, laziness, reread};
use crate::desugar::{Desugarer, check_program};
use crate::language::{Callee, Clause, Pattern};
use crate::machine::{Cause, Machine, Pause};
use crate::rewrite::GlobalContext;
use crate::search::Rng;
use crate::syntax::{Diagnostic, DiagnosticKind, Severity};
use crate::term::{Code, Ident, Meaning, Span, Symbol, Term};
use crate::trace::{Printer, Reading, Wanted};

pub struct LockstepRun {
    pub causes: Vec<Cause>,
    /// The silent rules that fired.
    pub silent: Vec<Cause>,
    pub ending: RunEnding,
    pub has_reference: bool,
}

pub enum RunEnding {
    Value(Term),
    Failed,
    Unfinished,
}

pub struct Execution<'s> {
    pub machine: Machine<'s>,
    printer: Printer<'s>,
    pause: Result<Pause, Diagnostic>,
    pub output: String,
    choices: Rng,
    _withheld: Vec<Rc<()>>,
}

impl LockstepRun {
    /// Both engines make the same nondeterministic `choices`.
    pub fn of(cx: &GlobalContext, program: &Term, choices: u64) -> Result<LockstepRun, Violation> {
        let program = reread(cx, program).unwrap_or_else(|| Code::top(Term::Nil, Span::NONE));
        let written = program.clone();
        let mut eager = Desugarer::new(cx).desugar(&program).ok().map(|core| Execution::new(cx, core, choices));
        let (mut lazy, mut causes, mut core) = (Execution::new(cx, program, choices), Vec::new(), None);
        let has_silent_rules = cx.language.rules.iter().any(|rule| rule.is_silent);
        let ending = loop {
            let cause = lazy.machine.next_cause();
            if core.is_none() {
                core = Some(eager.as_mut().and_then(Execution::desugared));
                let term = if eager.is_some() { core.clone().flatten() } else { lazy.state() };
                term.iter().try_for_each(|term| decomposition::check(cx, term))?;
            }
            // The eager engine may have fired silent rules that wait for this expansion in the lazy one.
            let is_in_step = !has_silent_rules || !matches!(cause, Some(Cause::Sugar { .. }));
            // Both engines run a prelude lazily, and its private names do not read back.
            let is_comparable = is_in_step && !lazy.machine.code_in_focus().scope.top().is_library;
            if let (Some(Some(core)), Some(mixed)) =
                (&core, eager.as_ref().filter(|_| is_comparable).and_then(|_| lazy.desugared()))
                && !are_alike(cx, &mixed, core)
                && is_well_formed(cx, &written)
                && reread(cx, core).is_none_or(|core| is_well_formed(cx, &core))
            {
                return Err(differ(
                    format!("the lazy engine is at {}", lazy.describe()),
                    format!("that desugars to {}, but the eager engine is at {}", cx.text(&mixed), cx.text(core)),
                ));
            }
            if causes.len() as u64 >= cx.limits.steps || lazy.has_met_a_limit() {
                break RunEnding::Unfinished;
            }
            if let Some(Cause::Sugar { .. }) = cause {
                lazy.printer
                    .read(&lazy.machine.form().get(cx))
                    .iter()
                    .filter(|form| form.exact)
                    .try_for_each(|form| laziness::check(cx, &form.term.inner))?;
            } else if let Some(eager) = &mut eager {
                eager.expand_what_was_postponed();
                if eager.has_met_a_limit() {
                    break RunEnding::Unfinished;
                }
                let (next, expected) = (lazy.next(), eager.next());
                if next != expected || lazy.output != eager.output {
                    return Err(differ(
                        format!("at {}, the lazy engine has printed {:?} and {next}", lazy.describe(), lazy.output),
                        format!(
                            "at {}, the eager engine has printed {:?} and {expected}",
                            eager.describe(),
                            eager.output
                        ),
                    ));
                }
                eager.step();
            }
            if matches!(cause, Some(Cause::Rule(_))) {
                core = None;
            }
            causes.extend(cause);
            if !lazy.step() {
                break lazy.ending();
            }
        };
        let is_silent = |cause: &&Cause| matches!(cause, Cause::Rule(rule) if cx.language.rules[*rule].is_silent);
        let silent = lazy.machine.counts.causes().iter().filter(is_silent).copied().collect();
        Ok(LockstepRun { causes, silent, ending, has_reference: eager.is_some() })
    }
}

/// A cell that printed as a free variable of the program, or as a literal of a sugar's pattern, would read back as that.
pub(super) fn withhold_names(cx: &GlobalContext, printer: &mut Printer, program: &Term) -> Vec<Rc<()>> {
    let clauses = || cx.language.sugars.iter().flat_map(|sugar| &sugar.clauses);
    let patterns = clauses().flat_map(|clause| clause.left.parts());
    let names = patterns.filter_map(Pattern::as_name).chain(program.subterms().filter_map(Term::as_symbol));
    // A sugar's use reaches a cell by the name that it captures, so that cell must keep it.
    let captures = clauses().flat_map(Clause::calls).filter(|(call, _)| matches!(call.callee, Callee::Capture));
    let captured: Vec<Symbol> = captures.flat_map(|(_, call)| call.parts()).filter_map(Pattern::as_name).collect();
    let names = names.filter(|name| !captured.contains(name));
    let is_free = |&name: &Symbol| {
        matches!(cx.meaning(&cx.program_scope(), Ident::plain(name)), Meaning::Free(_))
            && !cx.language.is_reserved(name)
    };
    names.filter(is_free).collect::<HashSet<_>>().into_iter().map(|name| printer.withhold(name)).collect()
}

/// The parts of a malformed form have no roles, so it cannot be said to read back as anything. The steps, the output
/// and the ending of a program that has one, or comes to have one, are compared all the same.
fn is_well_formed(cx: &GlobalContext, program: &Code) -> bool {
    let core = Desugarer::new(cx).desugar(program).ok();
    let mut diagnostics = [program].into_iter().chain(core.as_deref()).flat_map(|code| check_program(cx, code));
    diagnostics.all(|error| error.kind == Some(DiagnosticKind::Unbound))
}

fn differ(lazy: String, eager: String) -> Violation {
    Violation { claim: "emulation fails", notes: vec![lazy, eager] }
}

impl<'s> Execution<'s> {
    pub fn new(cx: &'s GlobalContext, program: Rc<Code>, choices: u64) -> Execution<'s> {
        let (mut machine, mut printer) = (Machine::new(cx, program.clone()), Printer::new(cx));
        let _withheld = withhold_names(cx, &mut printer, &program.syntax);
        Execution {
            pause: machine.run(0),
            machine,
            printer,
            _withheld,
            output: String::new(),
            choices: Rng::with_seed(choices),
        }
    }

    /// False if there is no step to take.
    pub fn step(&mut self) -> bool {
        self.run(1)
    }

    /// Takes up to so many steps, of which only the first may be a choice.
    pub fn run(&mut self, steps: u64) -> bool {
        match self.pause {
            Ok(Pause::Step) => {}
            Ok(Pause::Choice) => match self.choices.choice(self.machine.fork()) {
                Some(fork) => self.machine.resume(&fork),
                None => return false,
            },
            _ => return false,
        }
        self.pause = self.machine.run(steps);
        self.output += &self
            .printer
            .text(&self.machine.printed.drain(..).filter(Term::is_literal).collect::<Vec<_>>())
            .unwrap_or_default();
        true
    }

    fn expand_what_was_postponed(&mut self) {
        while matches!(self.machine.next_cause(), Some(Cause::Sugar { .. })) && self.step() {}
    }

    fn has_met_a_limit(&self) -> bool {
        self.pause.as_ref().is_err_and(|error| error.severity != Severity::Invalid)
    }

    pub fn next(&self) -> String {
        match (&self.pause, self.machine.next_cause()) {
            (_, Some(cause)) => format!("goes on by `{}`", cause.name(self.machine.cx)),
            (Ok(Pause::Value(_)), _) => "has a value".to_owned(),
            (Ok(Pause::Raised(..)), _) => "has raised an error".to_owned(),
            (Ok(_), _) => "is stuck".to_owned(),
            (Err(error), _) => format!("finds {}", error.message),
        }
    }

    fn ending(&mut self) -> RunEnding {
        match &self.pause {
            Ok(Pause::Value(value)) => {
                self.printer.read(value).map_or(RunEnding::Unfinished, |value| RunEnding::Value(value.term.inner))
            }
            _ => RunEnding::Failed,
        }
    }

    /// The whole term, if it has a spelling that means exactly the same.
    fn state(&mut self) -> Option<Term> {
        self.read_back().filter(|state| state.exact).map(|state| state.term.whole())
    }

    fn read_back(&mut self) -> Option<Reading> {
        self.printer.state(&self.machine, Wanted::Any).ok().flatten()
    }

    /// The term and its store, with names that do not depend on what was printed before.
    pub fn describe_afresh(&mut self) -> String {
        self.printer.identity(&self.machine).ok().flatten().unwrap_or_default()
    }

    fn describe(&mut self) -> String {
        self.read_back().map_or_else(String::new, |state| state.term.text(self.machine.cx))
    }

    fn desugared(&mut self) -> Option<Term> {
        let state = self.state()?;
        desugared(self.machine.cx, &mut self.printer, &state)
    }
}

/// Equality up to the names of bound variables, and of cells, which each engine names for itself.
pub(super) fn are_alike(cx: &GlobalContext, a: &Term, b: &Term) -> bool {
    let identity = |term: &Term| match term {
        Term::Fresh(variable) => Some((Rc::as_ptr(variable).addr(), None)),
        Term::Name(name) if !cx.language.is_reserved(name.symbol()) => Some((0, Some(name.symbol()))),
        _ => None,
    };
    let (mut pending, mut forth, mut back) = (vec![(a, b)], HashMap::new(), HashMap::new());
    while let Some(terms) = pending.pop() {
        match (terms, identity(terms.0).zip(identity(terms.1))) {
            // A quoted name is no cell's, and a quoted literal is itself.
            ((a, b), _)
                if let (Some(a), Some(b)) = (quoted(a), quoted(b))
                    && a.to_string() == b.to_string() => {}
            ((Term::Pair(a), Term::Pair(b)), _) => pending.extend([(&a.head, &b.head), (&a.tail, &b.tail)]),
            (_, Some((a, b)))
                if a.1.is_some() == b.1.is_some()
                    && *forth.entry(a).or_insert(b) == b
                    && *back.entry(b).or_insert(a) == a => {}
            // Binders have been renamed apart, so a mark that is left means nothing.
            ((Term::Name(a), Term::Name(b)), None) if a.symbol() == b.symbol() => {}
            ((a, b), None) if a.same(b) => {}
            _ => return false,
        }
    }
    true
}

/// What follows the reader's `'`, or a literal that needs none.
fn quoted(term: &Term) -> Option<&Term> {
    let opening = term.opening().filter(|opening| opening.prefix == "'");
    opening.and_then(|opening| opening.elements.at(&[0])).or(Some(term).filter(|term| term.is_literal()))
}
