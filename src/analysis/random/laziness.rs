//! A sugar must not expand if the next step of its expansion is inside one of its arguments.

use super::{Violation, reread};
use crate::desugar::{Desugarer, Part, Roles};
use crate::language::{Builtin, Clause, Language, List, Pattern, Var, Whole};
use crate::machine::{Cause, Machine, Pause};
use crate::rewrite::{GlobalContext, Matcher};
use crate::syntax::declaration::Role;
use crate::term::{Scope, Span, Term};

/// `form` is a use that is about to expand.
pub fn check(cx: &GlobalContext, form: &Term) -> Result<(), Violation> {
    missed_argument(cx, form).map_or(Ok(()), |argument| {
        let (form, argument) = (cx.text(form), cx.text(&argument));
        let notes = vec![format!("{form} expands, though the next step is inside its argument {argument}")];
        Err(Violation { claim: "laziness fails", notes })
    })
}

fn missed_argument(cx: &GlobalContext, form: &Term) -> Option<Term> {
    let code = reread(cx, form)?;
    let (mut machine, span) = (Machine::new(cx, code.clone()), code.span);
    machine.run(0).ok().filter(|_| machine.span() == span)?;
    let Cause::Sugar { sugar, clause } = machine.next_cause()? else { return None };
    machine.run(1).ok().filter(|pause| matches!(pause, Pause::Step | Pause::Choice) && machine.silent_steps == 0)?;
    let redex = machine.span();
    let roles = Roles::of(cx, &code.syntax, span, &code.scope);
    let argument = roles.parts.iter().find(|part| encloses(part.span, redex))?;

    let expansion = Desugarer::new(cx).expand_one(&code).ok()??.0.syntax.clone();
    let is_copied = |part: &Part| occurrences(&expansion, part.span) > 1 && !is_value(cx, part);
    let is_excused = roles.parts.iter().any(is_copied)
        || is_stuck(cx, &argument.term)
        || examines_its_arguments(&cx.language, &cx.sugar(sugar).clauses[clause])
        || (!roles.links.is_empty() && evaluates_under_binders(&cx.language))
        || !is_plain_context(cx, &expansion, span, argument.span);
    (!is_excused).then(|| argument.term.clone())
}

/// Only the expansion can do anything with such an argument, as a handler does.
fn is_stuck(cx: &GlobalContext, argument: &Term) -> bool {
    let Some(code) = reread(cx, argument) else { return false };
    let mut machine = Machine::new(cx, code);
    let mut pause = machine.run(0);
    while matches!(machine.next_cause(), Some(Cause::Sugar { .. })) && machine.steps < cx.limits.steps {
        pause = machine.run(1);
    }
    let is_rescued =
        matches!(machine.next_cause(), Some(Cause::Rule(rule)) if cx.language.rules[rule].whole == Whole::WhenStuck);
    is_rescued || matches!(pause, Ok(Pause::Stuck(_)))
}

/// No context is derived through a binder that the user names.
fn evaluates_under_binders(language: &Language) -> bool {
    let frames = language.classes_of(Role::Contexts).flat_map(|class| &language.class(class).productions);
    frames.flat_map(|frame| frame.pattern.parts()).filter_map(Pattern::as_list).any(|list| list.opens)
}

fn encloses(outer: Span, inner: Span) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

fn occurrences(term: &Term, span: Span) -> usize {
    term.cells().map(|cell| if cell.span == span { 1 } else { occurrences(&cell.head, span) }).sum()
}

fn is_value(cx: &GlobalContext, part: &Part) -> bool {
    let mut matcher = Matcher::of_syntax(cx, Scope::default());
    matcher.is_value(&matcher.root(&part.term, part.span))
}

/// Whether the clause looks inside a term, or copies one that it then drops. It could not do so to one half reduced.
fn examines_its_arguments(language: &Language, clause: &Clause) -> bool {
    let has_classes =
        clause.left.vars().any(|var| language.role(var.class).is_some() && !language.is_term_class(var.class));
    let has_tail = clause.left.parts().into_iter().filter_map(Pattern::as_list).any(|list| list.tail.is_some());
    let is_reference = |var: &Var| language.is_builtin(var.class, &[Builtin::Variable]) && !var.binds;
    let is_operator = |list: &List| list.items.first().and_then(Pattern::as_var).is_some_and(is_reference);
    let applies_a_name = clause.right[0].as_list().is_some_and(is_operator);
    clause.computes() || has_classes || has_tail || applies_a_name
}

/// Whether the argument at `target` is in the term once, in a context that is not empty.
fn is_plain_context(cx: &GlobalContext, term: &Term, span: Span, target: Span) -> bool {
    let roles = Roles::of(cx, term, span, &Scope::default());
    let mut holders = roles.parts.iter().filter(|part| part.span == target || occurrences(&part.term, target) > 0);
    match (holders.next(), holders.next()) {
        (Some(part), None) if term.is_generated() && part.chains.len() == 1 => {
            part.span == target || is_plain_context(cx, &part.term, part.span, target)
        }
        _ => false,
    }
}
