//! One layer of a core form: it is a redex, or it has a hole to evaluate, or it is a value, or it is stuck.

pub mod outside;

use crate::language::{Production, Rule};
use crate::rewrite::{Attempt, Bindings, Doubt, Hole, Matcher, Mode, Scrutinee};
use crate::syntax::declaration::Role;
use crate::term::{ClassId, Term};

pub enum Decomposition<'s, R> {
    /// The index of a rule, and what trying it gave.
    Redex(usize, R),
    Hole(Box<Hole<'s>>),
    Value(ClassId, &'s Production, Bindings<'s>),
    /// `by_itself` unless one of its operands is stuck.
    Stuck {
        by_itself: bool,
    },
    /// An outside core takes the form to this term.
    Reduct(Term),
    /// It depends on a value that is not there yet.
    Unsure,
}

/// A sugar's use among the operands is opaque at first, so that a context can step it as a sugar. Only if that leaves
/// no step do the patterns see through it.
pub fn decompose<'s, R>(
    matcher: &mut Matcher<'s>,
    form: &Scrutinee,
    class: ClassId,
    try_rule: impl Fn(&mut Matcher<'s>, &'s Rule) -> Attempt<R>,
) -> Decomposition<'s, R> {
    if let Some(core) = &matcher.cx.outside {
        return outside::decompose(matcher, core, form, class);
    }
    let mut is_blocked = false;
    match first_that_applies(matcher, form, class, &try_rule, &mut is_blocked) {
        Decomposition::Stuck { .. } | Decomposition::Value(..) if is_blocked => {
            matcher.in_mode(Mode::Exact, |matcher| first_that_applies(matcher, form, class, &try_rule, &mut false))
        }
        decomposition => decomposition,
    }
}

/// Rules come first, then contexts, then values. Sets `is_blocked` if an opaque operand stopped any of them.
fn first_that_applies<'s, R>(
    matcher: &mut Matcher<'s>,
    form: &Scrutinee,
    class: ClassId,
    try_rule: &impl Fn(&mut Matcher<'s>, &'s Rule) -> Attempt<R>,
    is_blocked: &mut bool,
) -> Decomposition<'s, R> {
    let (language, questions) = (matcher.language, matcher.probes.questions.len());
    let (by_head, outline) = (language.form(matcher.head_name(form)), matcher.outline(form));
    let (may_match, mut misfit) = (|pattern| outline.may_match(pattern, language), None);
    for &rule in by_head
        .rules
        .iter()
        .filter(|&&rule| language.class(class).has_hole && may_match(&language.rules[rule].clause.left))
    {
        let is_ruled_out = language.rules[rule].repeats_left && misfit == Some(rule - 1);
        match if is_ruled_out { Attempt::Misfit } else { try_rule(matcher, &language.rules[rule]) } {
            Attempt::Misfit => misfit = Some(rule),
            Attempt::No => {}
            Attempt::Yes(result) => return Decomposition::Redex(rule, result),
            Attempt::Doubtful(Doubt::Unsure) => return Decomposition::Unsure,
            Attempt::Doubtful(Doubt::Blocked) => {
                *is_blocked = true;
                break;
            }
        }
    }
    matcher.probes.questions.truncate(questions);

    let mut is_unsure = false;
    matcher.speculation.met_stuck = false;
    for production in language.candidates(by_head, class).filter(|one| may_match(&one.pattern)) {
        match matcher.hole_by(production, form) {
            Ok(Some(hole)) if !is_unsure && language.has_unions() => {
                return with_every_frame(matcher, form, class, hole);
            }
            Ok(Some(hole)) if !is_unsure => return Decomposition::Hole(hole),
            Ok(_) => {}
            Err(Doubt::Unsure) => is_unsure = true,
            Err(Doubt::Blocked) => *is_blocked = true,
        }
    }
    if is_unsure {
        return Decomposition::Unsure;
    }

    let has_stuck_operand = matcher.speculation.met_stuck;
    for values in language.classes_of(Role::Values) {
        for production in language.candidates(by_head, values).filter(|one| may_match(&one.pattern)) {
            match matcher.match_production(production, form) {
                Some(Bindings { doubt: Some(Doubt::Unsure), .. }) => return Decomposition::Unsure,
                Some(Bindings { doubt: Some(Doubt::Blocked), .. }) => *is_blocked = true,
                Some(bindings) => return Decomposition::Value(values, production, bindings),
                None => {}
            }
        }
    }
    Decomposition::Stuck { by_itself: !has_stuck_operand && !*is_blocked }
}

/// If several frames have their hole in one place, the contexts of each may go on from there.
fn with_every_frame<'s, R>(
    matcher: &mut Matcher<'s>,
    form: &Scrutinee,
    class: ClassId,
    mut hole: Box<Hole<'s>>,
) -> Decomposition<'s, R> {
    for production in matcher.candidates(class, form) {
        let find =
            |matcher: &mut Matcher<'s>| matcher.in_mode(Mode::Exact, |matcher| matcher.hole_by(production, form));
        match matcher.with_hole_at(&hole.scrutinee.position, find) {
            Ok(Some(other)) => hole.class = matcher.language.union(hole.class, other.class),
            Ok(None) => {}
            Err(_) => return Decomposition::Unsure,
        }
    }
    Decomposition::Hole(hole)
}
