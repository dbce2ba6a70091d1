//! Running the lazy and the eager engine in step. Each mixed step, fully desugared, must be one core
//! step or none, with the same effects; and one engine is stuck just when the other is.

use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use super::shrink::descendants;
use super::{Property, Violation, decomposition, laziness, reread};
use crate::analysis::{Desugarer, check_program};
use crate::language::{Callee, Pattern, Shape};
use crate::machine::{Cause, Machine, Pause};
use crate::rewrite::Setup;
use crate::syntax::{Fault, FaultKind, Severity};
use crate::term::{Code, Ident, Meaning, Span, Symbol, Term};
use crate::trace::{Printer, Wanted};

pub struct Trial {
    pub causes: Vec<Cause>,
    /// The silent rules that fired.
    pub silent: Vec<Cause>,
    pub ending: Ending,
    pub has_reference: bool,
}

pub enum Ending {
    Value(Term),
    Failed,
    Unfinished,
}

struct Run<'s> {
    machine: Machine<'s>,
    printer: Printer<'s>,
    pause: Result<Pause, Fault>,
    output: String,
    choices: fastrand::Rng,
    _withheld: Vec<Rc<()>>,
}

impl Trial {
    /// Both engines make the same nondeterministic `choices`.
    pub fn of(setup: &Setup, program: &Term, choices: u64) -> Result<Trial, Violation> {
        let program = reread(setup, program).unwrap_or_else(|| Code::top(Term::Nil, Span::NONE));
        let written = program.clone();
        let mut eager = Desugarer::new(setup).desugar(&program).ok().map(|core| Run::new(setup, core, choices));
        let (mut lazy, mut causes, mut core) = (Run::new(setup, program, choices), Vec::new(), None);
        let has_silent_rules = setup.language.rules.iter().any(|rule| rule.is_silent);
        let ending = loop {
            let cause = lazy.machine.next_cause();
            if core.is_none() {
                core = Some(eager.as_mut().and_then(Run::desugared));
                let term = if eager.is_some() { core.clone().flatten() } else { lazy.state() };
                term.iter().try_for_each(|term| decomposition::check(setup, term))?;
            }
            // The eager engine may have fired silent rules that wait for this expansion in the lazy one.
            let is_in_step = !has_silent_rules || !matches!(cause, Some(Cause::Sugar { .. }));
            // Both engines run a prelude lazily, and its private names do not read back.
            let is_comparable = is_in_step && !lazy.machine.code_in_focus().scope.top().is_library;
            if let (Some(Some(core)), Some(mixed)) =
                (&core, eager.as_ref().filter(|_| is_comparable).and_then(|_| lazy.desugared()))
                && !are_alike(setup, &mixed, core)
                && is_well_formed(setup, &written)
            {
                return Err(differ(
                    format!("the lazy engine is at {}", lazy.describe()),
                    format!("that desugars to {mixed}, but the eager engine is at {core}"),
                ));
            }
            if causes.len() as u64 >= setup.limits.steps || lazy.has_met_a_limit() {
                break Ending::Unfinished;
            }
            if let Some(Cause::Sugar { .. }) = cause {
                lazy.printer
                    .read(&lazy.machine.form().get(setup))
                    .iter()
                    .filter(|form| form.exact)
                    .try_for_each(|form| laziness::check(setup, &form.term.inner))?;
            } else if let Some(eager) = &mut eager {
                eager.expand_what_was_postponed();
                if eager.has_met_a_limit() {
                    break Ending::Unfinished;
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
        let is_silent = |cause: &&Cause| matches!(cause, Cause::Rule(rule) if setup.language.rules[*rule].is_silent);
        let silent = lazy.machine.counts.causes().iter().filter(is_silent).copied().collect();
        Ok(Trial { causes, silent, ending, has_reference: eager.is_some() })
    }
}

/// A cell that printed as a free variable of the program, or as a literal of a sugar's pattern, would read back as that.
pub(super) fn withhold_names(setup: &Setup, printer: &mut Printer, program: &Term) -> Vec<Rc<()>> {
    let patterns = setup.language.sugars.iter().flat_map(|sugar| &sugar.clauses).flat_map(|clause| clause.left.parts());
    let names =
        patterns.filter_map(Pattern::as_name).chain(descendants(program).into_iter().filter_map(|one| one.as_symbol()));
    // A sugar's use reaches a cell by the name that it captures, so that cell must keep it.
    let templates =
        setup.language.sugars.iter().flat_map(|sugar| &sugar.clauses).flat_map(|clause| clause.right[0].parts());
    let captures =
        templates.filter(|part| matches!(&part.shape, Shape::Call(call) if matches!(call.callee, Callee::Capture)));
    let captured: Vec<Symbol> = captures.flat_map(Pattern::parts).filter_map(Pattern::as_name).collect();
    let names = names.filter(|name| !captured.contains(name));
    let is_free = |&name: &Symbol| {
        matches!(setup.meaning(&setup.program_scope(), Ident::plain(name)), Meaning::Free(_))
            && !setup.language.is_reserved(name)
    };
    names.filter(is_free).collect::<HashSet<_>>().into_iter().map(|name| printer.withhold(name)).collect()
}

/// The parts of a malformed form have no roles, so it cannot be said to read back as anything. The steps, the output
/// and the ending of a program that has one are compared all the same.
fn is_well_formed(setup: &Setup, program: &Code) -> bool {
    let core = Desugarer::new(setup).desugar(program).ok();
    let mut faults = [program].into_iter().chain(core.as_deref()).flat_map(|code| check_program(setup, code));
    faults.all(|fault| fault.kind == Some(FaultKind::Unbound))
}

fn differ(lazy: String, eager: String) -> Violation {
    Violation { property: Property::Emulation, notes: vec![lazy, eager] }
}

impl<'s> Run<'s> {
    fn new(setup: &'s Setup, program: Rc<Code>, choices: u64) -> Run<'s> {
        let (mut machine, mut printer) = (Machine::new(setup, program.clone()), Printer::new(setup));
        let _withheld = withhold_names(setup, &mut printer, &program.syntax);
        Run {
            pause: machine.run(0),
            machine,
            printer,
            _withheld,
            output: String::new(),
            choices: fastrand::Rng::with_seed(choices),
        }
    }

    /// False if there is no step to take.
    fn step(&mut self) -> bool {
        match self.pause {
            Ok(Pause::Step) => {}
            Ok(Pause::Choice) => match self.choices.choice(self.machine.fork()) {
                Some(fork) => self.machine.resume(&fork),
                None => return false,
            },
            _ => return false,
        }
        self.pause = self.machine.run(1);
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
        self.pause.as_ref().is_err_and(|fault| fault.severity != Severity::Invalid)
    }

    fn next(&self) -> String {
        match (&self.pause, self.machine.next_cause()) {
            (_, Some(cause)) => format!("goes on by `{}`", cause.name(self.machine.setup)),
            (Ok(Pause::Value(_)), _) => "has a value".to_owned(),
            (Ok(Pause::Raised(..)), _) => "has raised an error".to_owned(),
            (Ok(_), _) => "is stuck".to_owned(),
            (Err(fault), _) => format!("finds {}", fault.message),
        }
    }

    fn ending(&mut self) -> Ending {
        match &self.pause {
            Ok(Pause::Value(value)) => {
                self.printer.read(value).map_or(Ending::Unfinished, |value| Ending::Value(value.term.inner))
            }
            _ => Ending::Failed,
        }
    }

    /// The whole term, if it has a spelling that means exactly the same.
    fn state(&mut self) -> Option<Term> {
        self.printer
            .state(&self.machine, Wanted::Any)
            .ok()
            .flatten()
            .filter(|state| state.exact)
            .map(|state| state.term.whole())
    }

    fn describe(&mut self) -> String {
        self.printer
            .state(&self.machine, Wanted::Any)
            .ok()
            .flatten()
            .map_or_else(String::new, |state| state.term.to_string())
    }

    fn desugared(&mut self) -> Option<Term> {
        let program = reread(self.machine.setup, &self.state()?)?;
        let mut desugarer = Desugarer::new(self.machine.setup);
        desugarer.enters_postponed = true;
        let core = desugarer.desugar(&program).ok()?;
        self.printer.program(&core).ok()
    }
}

/// Equality up to the names of bound variables, and of cells, which each engine names for itself.
pub(super) fn are_alike(setup: &Setup, a: &Term, b: &Term) -> bool {
    let identity = |term: &Term| match term {
        Term::Fresh(variable) => Some((Rc::as_ptr(variable).addr(), None)),
        Term::Name(name) if !setup.language.is_reserved(name.symbol()) => Some((0, Some(name.symbol()))),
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
