//! A property's cases: generating them, and shrinking one that fails.

use fastrand::Rng;

use super::verdict::{Judge, Verdict};
use crate::analysis::random::{Generator, shrink, weight};
use crate::desugar::check_program;
use crate::language::Variable;
use crate::language::property::Property;
use crate::rewrite::{GlobalContext, Matcher, sugar_used};
use crate::search::Search;
use crate::syntax::{Diagnostic, DiagnosticKind};
use crate::term::{Code, Span, Term};

/// Most candidates fail the premises at once, so many can be tried.
const SHRINKING_TRIES: usize = 20_000;
/// How many small cases are generated to shrink with, and how many of their parts are kept.
const SMALL_CASES: usize = 40;
const SPARES: usize = 30;

pub struct Cases<'s> {
    cx: &'s GlobalContext,
    property: &'s Property,
    rng: Rng,
    from_rules: Search<'s>,
    from_grammar: Option<Generator<'s>>,
}

impl<'s> Cases<'s> {
    pub fn new(cx: &'s GlobalContext, property: &'s Property, seed: u64) -> Cases<'s> {
        let from_grammar = (property.given.matched > 0).then(|| Generator::new(cx, seed));
        Cases { cx, property, rng: Rng::with_seed(seed), from_rules: Search::new(cx), from_grammar }
    }

    /// One attempt, at a derivation of about this many rules.
    pub fn generate(&mut self, size: usize) -> Result<Option<Vec<Term>>, Diagnostic> {
        let Property { given, inputs, .. } = self.property;
        let alone = self.from_grammar.as_mut().map(|generator| generator.members(&given.variables[..given.matched]));
        let Some(alone) = alone.unwrap_or(Some(Vec::new())) else { return Ok(None) };
        if inputs.len() == alone.len() {
            return Ok(Some(alone));
        }
        let alone: Vec<_> = alone.into_iter().enumerate().collect();
        if !self.from_rules.generate(given, &alone, &mut self.rng, size)? {
            return Ok(None);
        }
        Ok(self.from_rules.values_of(inputs).ok())
    }

    /// The values of the premises' metavariables, for as small a case as can be found that still meets them and fails.
    pub fn shrunk(&mut self, judge: &mut Judge, case: Vec<Term>, values: Vec<Term>) -> Result<Vec<Term>, Diagnostic> {
        let spares = self.spares()?;
        let fails = |smaller: &Term| {
            let smaller: Vec<Term> = smaller.cells().map(|cell| cell.head.clone()).collect();
            let verdict = (smaller.len() == case.len()).then(|| judge.verdict(&smaller).ok()).flatten();
            let Some(Verdict::Fails(values)) = verdict else { return None };
            self.is_as_fit(&smaller, &case).then_some(values)
        };
        let (_, values) = shrink((Term::list(case.clone()), values), &spares, SHRINKING_TRIES, fails);
        self.cx.limits.signal.poll().map(|()| values)
    }

    /// The smallest parts of some small cases.
    fn spares(&mut self) -> Result<Vec<Term>, Diagnostic> {
        let mut spares = vec![Term::Int(0)];
        for number in 0..SMALL_CASES {
            for part in self.generate(number % 3)?.iter().flatten().flat_map(Term::subterms) {
                spares.extend(spares.iter().all(|known| !known.same_syntax(part)).then(|| part.clone()));
            }
        }
        spares.sort_by_cached_key(weight);
        spares.truncate(SPARES);
        Ok(spares)
    }

    /// Whether each term of a case is in its class, and has a free variable only if that of the `original` has.
    fn is_as_fit(&self, case: &[Term], original: &[Term]) -> bool {
        let variables = self.property.inputs.iter().map(|&index| &self.property.given.variables[index]);
        variables.zip(case.iter().zip(original)).all(|(variable, (term, original))| {
            let depth = variable.ellipses.len();
            term.same_syntax(original)
                || self.fitness(variable, term, depth) >= self.fitness(variable, original, depth).max(Fitness::Open)
        })
    }

    fn fitness(&self, variable: &Variable, term: &Term, ellipses: usize) -> Fitness {
        let (cx, scope) = (self.cx, self.cx.program_scope());
        if ellipses > 0 {
            let items = term.cells().map(|cell| self.fitness(variable, &cell.head, ellipses - 1));
            return items
                .chain([if term.is_list() { Fitness::Closed } else { Fitness::Malformed }])
                .min()
                .unwrap_or(Fitness::Closed);
        }
        let mut matcher = Matcher::of_membership(cx, scope.clone(), None);
        let is_a_use = cx.language.is_unexamined(variable.class) && sugar_used(cx, term, &scope).is_some();
        if !is_a_use && !matcher.is_in(variable.class, &matcher.root(term, Span::NONE)) {
            return Fitness::Malformed;
        }
        let faults = variable.is_term.then(|| check_program(cx, &Code::in_scope(term.clone(), Span::NONE, scope)));
        let fitness = |fault: Diagnostic| {
            if fault.kind == Some(DiagnosticKind::Unbound) { Fitness::Open } else { Fitness::Malformed }
        };
        faults.into_iter().flatten().map(fitness).min().unwrap_or(Fitness::Closed)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fitness {
    Malformed,
    Open,
    Closed,
}
