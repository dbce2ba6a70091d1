//! Placeholders, as terms that the core knows.
//!
//! Two terms that the core steps serve for any number of placeholders. A question is put several times, with the one
//! or the other for each placeholder according to the bits of its number. Whatever differs between the answers is then
//! a placeholder or its reduct, and nothing that the core computes can be mistaken for one.

use crate::language::{Language, Pattern};
use crate::rewrite::{GlobalContext, Matcher, OutsideCore, ProbePair, unroll};
use crate::syntax::Diagnostic;
use crate::syntax::declaration::Role;
use crate::term::{Ident, Scope, Span, Symbol, Term, deeper};

pub enum Reply {
    NoStep,
    /// It has stepped the placeholder of this number.
    Evaluates(usize),
    /// It has stepped to this term, which may hold placeholders.
    Steps(Term),
}

pub fn placeholder(number: usize) -> Term {
    Term::Primitive(Ident::new(Symbol::new("placeholder"), number as u32))
}

pub fn number_of(term: &Term) -> Option<usize> {
    if let Term::Primitive(name) = term { Some(name.mark() as usize) } else { None }
}

/// What the core does with a term that holds `count` placeholders.
pub fn ask(cx: &GlobalContext, core: &OutsideCore, question: &Term, count: usize) -> Result<Reply, Diagnostic> {
    // A placeholder's bits are its number plus one, so that they are never all alike.
    let rounds = (count + 2).next_power_of_two().ilog2();
    let round = |bit: u32| {
        let probe = |number: usize| core.probes.terms[(number + 1) >> bit & 1].clone();
        question.map_atoms(&mut |atom| number_of(atom).map_or_else(|| atom.clone(), probe))
    };
    let questions: Vec<Term> = (0..rounds).map(round).collect();
    let answers = questions.iter().map(|one| core.step(one, &cx.limits)).collect::<Result<Vec<_>, _>>()?;
    if answers.iter().all(Option::is_none) {
        return Ok(Reply::NoStep);
    }
    let mut decoder = Decoder { language: &cx.language, probes: &core.probes, count, stepped: None };
    let all: Option<Vec<&Term>> = answers.iter().map(Option::as_ref).collect();
    let Some(answer) = all.and_then(|all| decoder.merge(&all)) else {
        let error = Diagnostic::invalid("the outside core's step depends on an operand that it has not evaluated");
        return Err(questions.iter().zip(&answers).take(2).fold(error, |error, (one, next)| noting(error, one, next)));
    };
    if let Some(number) = decoder.stepped {
        return Ok(Reply::Evaluates(number));
    }
    check_locality(cx, core, &questions[0], answers[0].as_ref().expect("every round has an answer"))?;
    Ok(Reply::Steps(answer))
}

/// A form is stepped apart from its context, so a rule that captures or drops the context would give a wrong term.
fn check_locality(cx: &GlobalContext, core: &OutsideCore, redex: &Term, reduct: &Term) -> Result<(), Diagnostic> {
    let ProbePair { terms: [frame, _], hole, .. } = &core.probes;
    let whole = frame.fill_one(hole, redex.clone());
    match core.step(&whole, &cx.limits)? {
        Some(next) if !alike(&cx.language, &next, &frame.fill_one(hole, reduct.clone())) => {
            let error = Diagnostic::invalid("the outside core's step depends on its context, which is not supported");
            Err(noting(noting(error, redex, &Some(reduct.clone())), &whole, &Some(next)))
        }
        _ => Ok(()),
    }
}

fn noting(error: Diagnostic, question: &Term, answer: &Option<Term>) -> Diagnostic {
    let outcome = answer.as_ref().map_or("has no step".to_owned(), |next| format!("steps to {}", next.excerpt()));
    error.note(format!("{} {outcome}", question.excerpt()))
}

struct Decoder<'d> {
    language: &'d Language,
    probes: &'d ProbePair,
    count: usize,
    stepped: Option<usize>,
}

impl Decoder<'_> {
    /// The one term with placeholders that each round's answer is an instance of.
    fn merge(&mut self, terms: &[&Term]) -> Option<Term> {
        if let Some(number) = self.spelled_by(terms, &self.probes.terms) {
            return Some(placeholder(number));
        }
        if let Some(number) = self.spelled_by(terms, &self.probes.reducts) {
            self.stepped = Some(number);
            return Some(placeholder(number));
        }
        let Some(pair) = terms[0].as_pair() else {
            return terms.iter().all(|other| alike(self.language, terms[0], other)).then(|| terms[0].clone());
        };
        let (mut rests, mut items) = (terms.to_vec(), Vec::new());
        while let Some(cells) = rests.iter().map(|rest| rest.as_pair()).collect::<Option<Vec<_>>>() {
            let heads: Vec<_> = cells.iter().map(|cell| &cell.head).collect();
            items.push((deeper(|| self.merge(&heads))?, Span::NONE));
            rests = cells.iter().map(|cell| &cell.tail).collect();
        }
        let ends_alike = rests.iter().all(|rest| rest.as_pair().is_none() && rest.same(rests[0]));
        ends_alike.then(|| Term::form(items, rests[0].clone(), pair.stamp()))
    }

    /// The number whose bits these terms are, if each is one of the two.
    fn spelled_by(&self, terms: &[&Term], two: &[Term; 2]) -> Option<usize> {
        let bits = terms
            .iter()
            .enumerate()
            .map(|(round, term)| Some(two.iter().position(|one| alike(self.language, term, one))? << round));
        bits.sum::<Option<usize>>()?.checked_sub(1).filter(|&number| number < self.count)
    }
}

/// Equality up to the names of variables, which a core may choose afresh in each answer.
fn alike(language: &Language, a: &Term, b: &Term) -> bool {
    match (a, b) {
        (Term::Name(a), Term::Name(b)) => {
            a == b || !(language.is_keyword(a.symbol()) || language.is_keyword(b.symbol()))
        }
        (Term::Pair(a), Term::Pair(b)) => {
            deeper(|| alike(language, &a.head, &b.head) && alike(language, &a.tail, &b.tail))
        }
        _ => a.same(b),
    }
}

/// Tries the grammar's forms on small values until two step, to different terms, both alone and in a context.
pub fn find_probes(cx: &GlobalContext, core: &OutsideCore) -> Result<ProbePair, Diagnostic> {
    let (language, mut steps) = (&*cx.language, Vec::<[Term; 2]>::new());
    let candidates = candidates(cx);
    for term in &candidates {
        let Some(reduct) = core.step(term, &cx.limits)? else { continue };
        for [other, others] in &steps {
            let all = [term, &reduct, other, others];
            let (terms, reducts) = ([term.clone(), other.clone()], [reduct.clone(), others.clone()]);
            if (0..4).all(|later| (0..later).all(|earlier| !alike(language, all[earlier], all[later])))
                && let Some(hole) = hole_for_both(cx, core, &terms, &reducts)?
            {
                return Ok(ProbePair { terms, reducts, hole });
            }
        }
        steps.push([term.clone(), reduct]);
    }
    let error = Diagnostic::invalid("the outside core steps too few of the language's forms to be probed");
    let asked = candidates.first().map_or(String::new(), |first| format!(", such as {}", first.excerpt()));
    Err(error.note(format!(
        "of {} small terms{asked}, no two step to different terms, alone and as operands",
        candidates.len()
    )))
}

/// Each form of the grammar that is no value, with one value for its first operand and one for the others.
fn candidates(cx: &GlobalContext) -> Vec<Term> {
    let language = &*cx.language;
    let fill = |pattern: &Pattern, operand: &mut dyn FnMut() -> Term| {
        unroll(pattern, 1, &mut Vec::new()).to_term(&mut |leaf, _| match leaf.as_var() {
            Some(var) if language.is_term_class(var.class) => operand(),
            var => var.and_then(|var| language.member(var.class, 1)).unwrap_or(Term::name("x")),
        })
    };
    let productions = |role| language.classes_of(role).flat_map(|class| &language.class(class).productions);
    let members = |pattern: &Pattern| match pattern.as_var() {
        Some(var) => language.members(var.class, &[1, 2]),
        None => vec![pattern.clone()],
    };
    let shapes: Vec<Pattern> = productions(Role::Values).flat_map(|one| members(&one.pattern)).collect();
    let mut values: Vec<Term> = shapes.iter().map(|shape| fill(shape, &mut || Term::name("x"))).collect();
    // With only one shape of value, as in the pure λ-calculus, a second value is that shape twice over.
    values.extend(shapes.first().zip(values.first().cloned()).map(|(shape, inner)| fill(shape, &mut || inner.clone())));
    let pairs = || values.iter().flat_map(|first| values.iter().map(move |other| (first, other)));
    let forms = productions(Role::Terms).filter(|one| one.pattern.as_list().is_some()).flat_map(|one| {
        pairs().map(|(first, other)| {
            let mut first = Some(first);
            fill(&one.pattern, &mut || first.take().unwrap_or(other).clone())
        })
    });
    let is_value = |term: &Term| {
        let mut matcher = Matcher::of_syntax(cx, Scope::default());
        matcher.is_value(&matcher.root(term, Span::NONE))
    };
    let mut forms: Vec<Term> = forms.filter(|term| !is_value(term)).collect();
    forms.sort_by_cached_key(|term| term.to_string().len());
    forms
}

/// The path to an operand of the first term at which the core steps either term as it does alone.
fn hole_for_both(
    cx: &GlobalContext,
    core: &OutsideCore,
    terms: &[Term; 2],
    reducts: &[Term; 2],
) -> Result<Option<Vec<u32>>, Diagnostic> {
    let mut matcher = Matcher::of_syntax(cx, Scope::default());
    for part in matcher.layout(&matcher.root(&terms[0], Span::NONE)).parts {
        let plug = |inner: &Term| terms[0].fill_one(&part.scrutinee.position.path, inner.clone());
        let steps_in_place = |which: usize| {
            let next = core.step(&plug(&terms[which]), &cx.limits)?;
            Ok::<_, Diagnostic>(next.is_some_and(|next| alike(&cx.language, &next, &plug(&reducts[which]))))
        };
        if steps_in_place(0)? && steps_in_place(1)? {
            return Ok(Some(part.scrutinee.position.path.to_vec()));
        }
    }
    Ok(None)
}
