//! One layer of a core that another program implements, as in figures 6 and 7 of the paper's earlier draft.
//!
//! The core is asked to step the form with a placeholder for each operand that is no value.
//!
//! ```text
//! (if ① ② ③)  →  (if ①′ ② ③)     it has stepped a placeholder, so that operand is to be evaluated
//! (if #t ① ②)  →  ①               it has stepped the form, so the operands are put back in its answer
//! ```
//!
//! A placeholder that the core had to see into is opened, and the core is asked again.

mod probes;
mod question;

pub use probes::find_probes;

use super::Decomposition;
use crate::rewrite::{At, Hole, Matcher, Mode, OutsideCore, Path, ResidualEnv, RuleResult, Scrutinee, Sight, Target};
use crate::syntax::Diagnostic;
use crate::syntax::declaration::Role;
use crate::term::{ClassId, Code, Env, Span, Term, deeper};
use probes::Reply;
use question::{Question, ShownSubterm};

pub fn decompose<'s, R>(
    matcher: &mut Matcher<'s>,
    core: &OutsideCore,
    form: &Scrutinee,
    class: ClassId,
) -> Decomposition<'s, R> {
    // The core's answer may depend on any part of the form, and no guard says which.
    matcher.recorder.reusable = false;
    matcher.speculation.met_stuck = false;
    let Some(term) = as_syntax(matcher, form.clone()) else { return Decomposition::Unsure };
    if let Some(value) = matcher.in_mode(Mode::Literal, |matcher| as_value(matcher, form)) {
        return value;
    }
    ask_until_settled(matcher, core, (form, class), &term).unwrap_or_else(|error| {
        matcher.fail::<()>(error.or_at(form.span, "while stepping this"));
        Decomposition::Unsure
    })
}

fn as_value<'s, R>(matcher: &mut Matcher<'s>, form: &Scrutinee) -> Option<Decomposition<'s, R>> {
    matcher.language.classes_of(Role::Values).find_map(|values| {
        matcher.candidates(values, form).find_map(|production| {
            Some(Decomposition::Value(values, production, matcher.match_production(production, form)?))
        })
    })
}

fn ask_until_settled<'s, R>(
    matcher: &mut Matcher<'s>,
    core: &OutsideCore,
    (form, class): (&Scrutinee, ClassId),
    term: &Term,
) -> Result<Decomposition<'s, R>, Diagnostic> {
    let (cx, mut openings) = (matcher.cx, Vec::new());
    loop {
        let question = Question::new(cx, (term, form.span), &openings)?;
        match probes::ask(cx, core, &question.term, question.placeholders.len())? {
            Reply::NoStep => return Ok(Decomposition::Stuck { by_itself: !matcher.speculation.met_stuck }),
            Reply::Evaluates(index) => {
                let placeholder = &question.placeholders[index];
                let operand = placeholder.is_an_operand.then(|| part_at(matcher, form, &placeholder.path)).flatten();
                match operand.filter(|operand| matcher.may_fill_hole(operand) && !operand.indirect) {
                    Some(operand) => return Ok(Decomposition::Hole(Hole::new(operand, class))),
                    None => openings.push(ShownSubterm { path: placeholder.path.clone(), variable: None }),
                }
            }
            Reply::Steps(_) if matcher.speculation.is_on => return Ok(Decomposition::Unsure),
            Reply::Steps(answer) => match question.read(&answer) {
                Ok(reduct) => return Ok(Decomposition::Reduct(reduct)),
                Err(further) => openings.extend(further),
            },
        }
    }
}

/// A reduct as the result of the language's one rule.
pub fn result(reduct: Term, span: Span) -> RuleResult {
    let code = Code::top(reduct, span);
    let env = ResidualEnv::Of { closure: Path::Constant(Term::closure(code.clone(), Env::default())), up: 0 };
    RuleResult { effects: Vec::new(), context: None, target: Target::Code { code, env, shared: false } }
}

/// A form with its evaluated operands written in. `None` if one of them is not there yet.
fn as_syntax(matcher: &mut Matcher, form: Scrutinee) -> Option<Term> {
    let form = matcher.look(form.seen_as(Sight::Value));
    if matches!(form.at, At::Unknown | At::Schematic(_)) {
        return None;
    }
    let Some(stamp) = form.term.as_pair().map(|pair| pair.stamp()) else { return Some(form.term) };
    let (mut rest, mut items) = (matcher.enter(form), Vec::new());
    while let Some(element) = matcher.pop(&mut rest) {
        let span = element.span;
        items.push((deeper(|| as_syntax(matcher, element))?, span));
    }
    Some(Term::form(items, as_syntax(matcher, rest)?, stamp))
}

fn part_at(matcher: &mut Matcher, form: &Scrutinee, path: &[u32]) -> Option<Scrutinee> {
    path.iter().try_fold(form.clone(), |outer, &index| {
        let list = matcher.look(outer.seen_as(Sight::Value));
        let mut rest = matcher.enter(list);
        std::iter::from_fn(|| matcher.pop(&mut rest)).nth(index as usize)
    })
}
