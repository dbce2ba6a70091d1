//! The mixed relation of a language that says `contexts interleave`, in which every decomposition is a step.
//!
//! ```text
//! C[t] → C[t']    for each context C, each rule that takes t to t', and each way that the rule matches
//! ```
//!
//! `C` may pass through a sugar's use by a derived context, or else through its expansion. So a use is expanded only by
//! a step that needs it, and a term has the same steps as its desugaring, in the same order.
//!
//! Two kinds of step go before any other, and so are no choice: the expansion of a use that stands for a value, which no
//! rule should store as it is; and a silent rule that leaves the store alone, which only rearranges the term.

use super::mixed::Cause;
use super::reference::Reduct;
use crate::language::{Language, Pattern, Rule, Shape, Whole};
use crate::rewrite::{Descent, GlobalContext, Matcher, Mode, Reached, Scrutinee, Status, Thoroughness, Way};
use crate::syntax::Diagnostic;
use crate::syntax::declaration::Role;
use crate::term::{Blame, ClassId, Code, Context, Env, Span, Term};

/// One step of the term `context[redex]`.
#[derive(Clone)]
pub struct Interleaving {
    pub cause: Cause,
    pub context: Context,
    /// The form that the rule reduces, or the use whose expansion has it.
    pub redex: Term,
    /// The class of contexts that the redex is in.
    pub class: ClassId,
    /// One, unless the rule is nondeterministic.
    pub reducts: Vec<Reduct>,
}

/// The steps of a whole term, outermost and leftmost first. `local` is the cell that its top-level form has to itself.
pub fn every_step(cx: &GlobalContext, term: &Term, local: &Term) -> Result<Vec<Interleaving>, Diagnostic> {
    with_matcher(cx, term, local, |matcher, whole| {
        let mut descent = Descent::new(whole, cx.language.main_contexts(), Thoroughness::Full);
        let (mut uses, mut core_forms) = (Vec::new(), Vec::new());
        while let Some(reached) = descent.next(matcher) {
            let form = matcher.with_own_position(reached.scrutinee.clone());
            if matcher.sugar_of(&form).is_some() { &mut uses } else { &mut core_forms }.push((reached, form));
        }
        if let Some((reached, _)) = uses.into_iter().find(|(_, form)| stands_for_a_value(matcher, form)) {
            return Vec::from_iter(expansion(matcher, &descent, &reached));
        }
        let steps = core_forms.iter().flat_map(|(reached, form)| reductions(matcher, &descent, reached, form));
        let mut steps: Vec<Interleaving> = steps.collect();
        match steps.iter().position(|step| only_rearranges(&cx.language, step.cause)) {
            Some(first) => vec![steps.swap_remove(first)],
            None => steps,
        }
    })
}

/// Whether a whole term with no steps is a value. If not, it is stuck.
pub fn is_an_answer(cx: &GlobalContext, term: &Term, local: &Term) -> Result<bool, Diagnostic> {
    with_matcher(cx, term, local, |matcher, whole| stands_for_a_value(matcher, &whole))
}

fn with_matcher<T>(
    cx: &GlobalContext,
    term: &Term,
    local: &Term,
    work: impl FnOnce(&mut Matcher, Scrutinee) -> T,
) -> Result<T, Diagnostic> {
    let code = Code::top(Term::Operand(0), Span::NONE);
    let mut matcher = Matcher::of_run(cx, (&code, true), &Env::default(), std::slice::from_ref(term), &[Status::Open]);
    matcher.mode = Mode::Exact;
    matcher.set_machine_state(local, Blame::default(), None);
    let whole = matcher.root(&code.syntax, code.span);
    let result = work(&mut matcher, whole);
    matcher.error.map_or(Ok(result), Err)
}

fn only_rearranges(language: &Language, cause: Cause) -> bool {
    let Cause::Rule(rule) = cause else { return false };
    let uses_the_store = |part: &Pattern| matches!(&part.shape, Shape::Call(call) if call.callee.uses_the_store());
    let Rule { is_silent, clause, .. } = &language.rules[rule];
    *is_silent && !clause.rights().into_iter().flat_map(Pattern::parts).any(uses_the_store)
}

fn stands_for_a_value(matcher: &mut Matcher, term: &Scrutinee) -> bool {
    matcher.language.classes_of(Role::Values).any(|values| matcher.is_in(values, term))
}

impl Interleaving {
    fn new(matcher: &mut Matcher, descent: &Descent, at: &Reached, cause: Cause, reducts: Vec<Reduct>) -> Interleaving {
        let Reached { scrutinee, class, .. } = descent.as_written(at);
        let context = descent.context_of(matcher, descent.as_written(at));
        Interleaving { cause, context, redex: matcher.term_of(scrutinee.clone()), class: *class, reducts }
    }
}

/// The step that expands a use or, if another's expansion made it, that other.
fn expansion(matcher: &mut Matcher, descent: &Descent, reached: &Reached) -> Option<Interleaving> {
    let reached = descent.as_written(reached);
    let (sugar, clause, expansion) = matcher.expansion_of(&reached.scrutinee)?;
    let (context, term) = (descent.context_of(matcher, reached), matcher.term_of(expansion));
    let reducts = vec![Reduct { effects: Vec::new(), context, term }];
    Some(Interleaving::new(matcher, descent, reached, Cause::Sugar { sugar, clause }, reducts))
}

/// Each rule that applies to one core form, in each way that no earlier rule has taken.
fn reductions(matcher: &mut Matcher, descent: &Descent, reached: &Reached, form: &Scrutinee) -> Vec<Interleaving> {
    let (language, class) = (matcher.language, reached.class);
    let mut rules = language.form(matcher.head_name(form)).rules.clone();
    if descent.is_at_the_top(reached) {
        rules.extend((0..language.rules.len()).filter(|&rule| language.rules[rule].whole == Whole::WhenStuck));
    }
    let mut taken: Vec<(&Rule, Vec<Vec<u32>>)> = Vec::new();
    let mut steps = Vec::new();
    matcher.machine.context = None;
    for index in rules.into_iter().filter(|_| language.class(class).has_hole) {
        let rule = &language.rules[index];
        let ways = matcher.every_way(rule, form).or_else(|| {
            matcher.machine.context = Some(descent.context_of(matcher, reached));
            matcher.every_way(rule, form)
        });
        let earlier = taken.len();
        for Way { choices, results } in ways.unwrap_or_default() {
            let has_taken_it = |(first, its): &(&Rule, Vec<_>)| {
                choices.iter().all(|choice| its.contains(choice)) && are_tried_in_order(matcher, first, rule)
            };
            if taken[..earlier].iter().any(has_taken_it) {
                continue;
            }
            taken.push((rule, choices));
            let context = matcher.machine.context.clone().unwrap_or_else(|| descent.context_of(matcher, reached));
            let reducts = results.into_iter().map(|result| Reduct::of(matcher, result, &context)).collect();
            steps.push(Interleaving::new(matcher, descent, reached, Cause::Rule(index), reducts));
        }
    }
    steps
}

/// A special case and its general case keep their order, as `(if #f e1 e2)` and `(if v e1 e2)` do.
fn are_tried_in_order(matcher: &Matcher, a: &Rule, b: &Rule) -> bool {
    let (language, a, b) = (matcher.language, &a.clause.left, &b.clause.left);
    language.covers(a, b) || language.covers(b, a)
}
