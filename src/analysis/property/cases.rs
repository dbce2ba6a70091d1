//! A property's cases: generating them, and shrinking one that fails.

use std::cmp::min_by_key;

use super::verdict::{PropertyChecker, Verdict};
use crate::analysis::random::{Generator, shrink, weight};
use crate::desugar::check_program;
use crate::language::Variable;
use crate::language::property::Property;
use crate::rewrite::{GlobalContext, Matcher, sugar_used};
use crate::search::{Rng, Search};
use crate::syntax::{Diagnostic, DiagnosticKind};
use crate::term::{Code, Span, Term};
use crate::trace::Printer;

/// Most candidates fail the premises at once, so many can be tried.
const SHRINKING_TRIES: usize = 20_000;
/// How many small cases are generated to shrink with, and how many of their parts are kept.
const SMALL_CASES: usize = 40;
const SPARES: usize = 30;
const OTHER_COUNTEREXAMPLES: usize = 3;

pub struct Counterexample {
    pub case: Vec<Term>,
    /// A term for each of the premises' metavariables.
    pub values: Vec<Term>,
}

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

    /// Tries once to generate a case, from a derivation of about `size` rules.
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

    /// As small a counterexample as can be found. Types tie the parts of a term together, so that shrinking one may
    /// stop short, and a few more are sought among so many small cases.
    pub fn least(
        &mut self,
        checker: &mut PropertyChecker,
        first: Counterexample,
        cases: usize,
    ) -> Result<Counterexample, Diagnostic> {
        let (spares, weight) = (self.spares()?, |found: &Counterexample| found.case.iter().map(weight).sum::<usize>());
        let (mut least, mut others) = (self.shrunk(checker, first, &spares), 0..OTHER_COUNTEREXAMPLES);
        for number in 0..cases {
            let Some(case) = self.generate(1 + number % 6)? else { continue };
            let Ok(Verdict::Fails(values)) = checker.verdict(&case) else { continue };
            least = min_by_key(least, self.shrunk(checker, Counterexample { case, values }, &spares), weight);
            if others.next().is_none() {
                break;
            }
        }
        self.cx.limits.signal.poll().map(|()| least)
    }

    /// Every smaller case must meet the premises too.
    fn shrunk(&self, checker: &mut PropertyChecker, found: Counterexample, spares: &[Term]) -> Counterexample {
        let original = found.case.clone();
        let fails = |smaller: &Term| {
            let case: Vec<Term> = smaller.cells().map(|cell| cell.head.clone()).collect();
            let verdict = (case.len() == original.len()).then(|| checker.verdict(&case).ok()).flatten();
            let Some(Verdict::Fails(values)) = verdict else { return None };
            self.is_as_fit(&case, &original).then_some(Counterexample { case, values })
        };
        shrink((Term::list(original.clone()), found), spares, SHRINKING_TRIES, fails).1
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

    /// Whether each term of a case is in its class, and is odd only if that of the `original` is.
    fn is_as_fit(&self, case: &[Term], original: &[Term]) -> bool {
        let variables = self.property.inputs.iter().map(|&index| &self.property.given.variables[index]);
        variables.zip(case.iter().zip(original)).all(|(variable, (term, original))| {
            let depth = variable.ellipses.len();
            term.same_syntax(original)
                || self.fitness(variable, term, depth) >= self.fitness(variable, original, depth).max(Fitness::Odd)
        })
    }

    fn fitness(&self, variable: &Variable, term: &Term, ellipses: usize) -> Fitness {
        let (cx, scope) = (self.cx, self.cx.program_scope());
        if ellipses > 0 {
            let items = term.cells().map(|cell| self.fitness(variable, &cell.head, ellipses - 1));
            return items.fold(if term.is_list() { Fitness::Closed } else { Fitness::Malformed }, Fitness::min);
        }
        let mut matcher = Matcher::of_membership(cx, scope.clone(), None);
        let is_a_use = cx.language.is_unexamined(variable.class) && sugar_used(cx, term, &scope).is_some();
        if !is_a_use && !matcher.is_in(variable.class, &matcher.root(term, Span::NONE)) {
            return Fitness::Malformed;
        }
        if !variable.is_term {
            return Fitness::Closed;
        }
        let code = Code::in_scope(term.clone(), Span::NONE, scope);
        let faults = check_program(cx, &code);
        let hides_a_keyword =
            |part: &Term| matches!(part, Term::Fresh(one) if cx.language.is_reserved(one.symbol.get()));
        match Printer::new(cx).program(&code) {
            _ if faults.iter().any(|fault| fault.kind != Some(DiagnosticKind::Unbound)) => Fitness::Malformed,
            Ok(read) if faults.is_empty() && !read.subterms().any(hides_a_keyword) => Fitness::Closed,
            _ => Fitness::Odd,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fitness {
    Malformed,
    /// It has a free variable, or one that is named as a keyword is.
    Odd,
    Closed,
}
