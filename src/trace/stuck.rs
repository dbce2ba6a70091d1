//! Why a run cannot go on, in the user's syntax.

use super::printer::Printer;
use crate::desugar::{Roles, misfit, misuse, unbound};
use crate::language::{Heads, Pattern, Shape};
use crate::machine::{Cause, Machine, Pause, Stuck};
use crate::rewrite::{GlobalContext, Matcher, Miss, Mode, Scrutinee, Status};
use crate::syntax::{Diagnostic, DiagnosticKind, Severity};
use crate::term::{Code, Env, Span, Symbol, Term};

const MAX_RULES: usize = 4;
/// So many frames take enough memory to be worth a mention.
const GREAT_DEPTH: usize = 100_000;

/// An endless recursion may run out of memory before it is too deep, and more memory would not help it.
pub fn with_depth(error: Diagnostic, machine: &Machine) -> Diagnostic {
    let depth = machine.depth();
    if error.kind != Some(DiagnosticKind::OutOfMemory) || depth < GREAT_DEPTH {
        return error;
    }
    let note = format!("the evaluation context is {depth} frames deep: a recursion may never end");
    error.or_at(machine.span(), "while evaluating this").note(note)
}

/// `replay` is a machine at the start of the run, and how many steps the run took.
pub fn explain(
    printer: &mut Printer,
    Stuck { culprit, span, .. }: &Stuck,
    replay: Option<(Machine, u64)>,
) -> Diagnostic {
    let (cx, language) = (printer.cx, &*printer.cx.language);
    let (syntax, scope) = match culprit {
        Term::Closure(closure) => (&closure.code.syntax, closure.code.scope.clone()),
        data => (data, Default::default()),
    };
    let (code, operands) = (Code::top(Term::Operand(0), *span), [culprit.clone()]);
    let mut matcher = Matcher::of_run(cx, (&code, true), &Env::default(), &operands, &[Status::Open]);
    matcher.mode = Mode::Exact;
    let form = matcher.with_own_position(matcher.root(&code.syntax, *span));
    let head = matcher.head_name(&form);

    let maker = syntax.origin().maker();
    if head.is_some_and(|head| language.is_keyword(head)) {
        let roles = Roles::of(cx, syntax, *span, &scope);
        if let Some(error) = misuse(cx, syntax, *span, &scope, &roles) {
            return cx.blaming_template(error, syntax);
        }
        if roles.misfit && (maker.is_none() || cx.place_in_template(syntax).is_some()) {
            return cx.blaming_template(misfit(cx, syntax, *span, &scope), syntax);
        }
    }
    let core = printer.excerpt(culprit);
    let surface = maker
        .and(replay)
        .and_then(|(machine, steps)| last_use_at(machine, steps, *span))
        .map(|term| printer.excerpt(&term));
    let mut error = Diagnostic::new(Severity::Failed, format!("stuck at {}", surface.as_ref().unwrap_or(&core)))
        .of_kind(DiagnosticKind::Stuck);
    if let Some(maker) = maker {
        error = error.note(format!("`{maker}` has led to {core}"));
    }
    if let (Term::Name(name), false) = (syntax, head.is_some_and(|head| language.is_reserved(head))) {
        error.notes.extend(unbound(cx, *name, *span, &scope).notes.iter().cloned());
        let origin = if name.mark() == 0 { "" } else { "; it comes from this sugar's template" };
        return error.at(*span, format!("`{}` is a free variable{origin}", name.symbol()));
    }
    // Where a language interleaves, the whole term is blamed, whatever its head.
    if let Some(sugar) = matcher.sugar_of(&form).filter(|_| !language.interleaves) {
        error.notes.extend(matcher.no_clause(sugar, &form).notes.iter().cloned());
        return error.at(*span, format!("no clause of `{}` matches these values", cx.sugar(sugar).name));
    }
    let mut reasons = nearest_rules(printer, &mut matcher, &form);
    reasons.extend(rules_for_a_context(cx, head));
    if let (Some(head), true) = (head.filter(|&head| !language.is_reserved(head)), syntax.as_pair().is_some()) {
        error = error
            .note(format!("`{head}` is not a keyword, a sugar or a bound variable"))
            .suggest(head.text(), cx.public_syntax());
    }
    error.notes.extend(reasons);
    cx.blaming_template(error.at(*span, "this is not a value, and no rule applies to it"), syntax)
}

/// The last use of a sugar that the user wrote at `span`, as it was when it expanded.
fn last_use_at(mut machine: Machine, steps: u64, span: Span) -> Option<Term> {
    let (mut found, mut pause) = (None, machine.run(0));
    while machine.steps < steps && matches!(pause, Ok(Pause::Step)) {
        if matches!(machine.next_cause(), Some(Cause::Sugar { .. }))
            && machine.span() == span
            && machine.is_at_users_form()
        {
            found = Some(machine.form());
        }
        machine.printed.clear();
        pause = machine.cx.limits.signal.poll().and_then(|()| machine.run(1));
    }
    found.map(|form| form.get(machine.cx))
}

/// What the rules that came closest to applying needed, and what they found.
fn nearest_rules<'s>(printer: &mut Printer, matcher: &mut Matcher<'s>, form: &Scrutinee) -> Vec<String> {
    let (cx, language) = (printer.cx, matcher.language);
    let mut misses = Vec::new();
    for rule in language.form(matcher.head_name(form)).rules.iter().map(|&rule| &language.rules[rule]) {
        // Where a rule could take any thread, the nearest miss says nothing of why each one waits.
        if !(language.interleaves && rule.clause.left.branches())
            && let Some((progress, miss)) = matcher.why_not(rule, form)
        {
            let is_whole_form =
                matches!(&miss, Miss::Mismatch(pattern, _) if std::ptr::eq(*pattern, &rule.clause.left));
            misses.extend((!is_whole_form || progress > 0).then_some((progress, rule, miss)));
        }
    }
    let furthest = misses.iter().map(|(progress, ..)| *progress).max();
    let nearest = misses.into_iter().filter(|(progress, ..)| Some(*progress) == furthest).take(MAX_RULES);
    let reasons = nearest.map(|(_, rule, miss)| {
        let reason = miss.reason(language, |scrutinee| printer.excerpt(&matcher.term_of(scrutinee)));
        format!("rule `{}`, for {}, {reason}", rule.name, cx.pattern_text(&rule.clause.left))
    });
    reasons.collect()
}

/// The rules that would take a form with this head, if it were in the right context.
fn rules_for_a_context(cx: &GlobalContext, head: Option<Symbol>) -> impl Iterator<Item = String> {
    let language = &cx.language;
    let plugs_it = move |part: &Pattern| matches!(&part.shape, Shape::Plug(_, inner) if matches!(language.heads(inner), Heads::Keywords(all) if all.iter().any(|&one| Some(one) == head)));
    let rules = language.rules.iter().filter(move |rule| rule.clause.left.parts().into_iter().any(plugs_it));
    rules
        .take(MAX_RULES)
        .map(|rule| format!("rule `{}` needs it to be inside {}", rule.name, cx.pattern_text(&rule.clause.left)))
}
