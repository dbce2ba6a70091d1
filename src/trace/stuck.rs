//! Why a run cannot go on, in the user's syntax.

use super::printer::Printer;
use crate::analysis::{Roles, misfit, misuse, unbound};
use crate::language::{ClassKind, Heads, Language, Pattern, Shape};
use crate::machine::{Cause, Machine, Pause, Stuck};
use crate::rewrite::{Inspection, Miss, Mode, Status, Subject};
use crate::syntax::declaration::Role;
use crate::syntax::{Fault, FaultKind, Severity, plural};
use crate::term::{Code, Env, Span, Symbol, Term};

const MAX_RULES: usize = 4;
/// So many frames take enough memory to be worth a mention.
const GREAT_DEPTH: usize = 100_000;

/// An endless recursion may run out of memory before it is too deep, and more memory would not help it.
pub fn with_depth(fault: Fault, machine: &Machine) -> Fault {
    let depth = machine.depth();
    if fault.kind != Some(FaultKind::OutOfMemory) || depth < GREAT_DEPTH {
        return fault;
    }
    let note = format!("the evaluation context is {depth} frames deep: a recursion may never end");
    fault.or_at(machine.span(), "while evaluating this").note(note)
}

/// `replay` is a machine at the start of the run, and how many steps the run took.
pub fn explain(printer: &mut Printer, Stuck { culprit, span }: &Stuck, replay: Option<(Machine, u64)>) -> Fault {
    let (setup, language) = (printer.setup, &*printer.setup.language);
    let (syntax, scope) = match culprit {
        Term::Closure(closure) => (&closure.code.syntax, closure.code.scope.clone()),
        data => (data, Default::default()),
    };
    let (code, operands) = (Code::top(Term::Operand(0), *span), [culprit.clone()]);
    let mut inspection = Inspection::of_run(setup, (&code, true), &Env::default(), &operands, &[Status::Open]);
    inspection.mode = Mode::Exact;
    let form = inspection.with_own_position(inspection.root(&code.syntax, *span));
    let head = inspection.head_name(&form);

    let maker = syntax.origin().maker();
    if head.is_some_and(|head| language.is_keyword(head)) {
        let roles = Roles::of(setup, syntax, *span, &scope);
        if let Some(fault) = misuse(setup, syntax, *span, &scope, &roles) {
            return fault;
        }
        if maker.is_none() && roles.misfit {
            return misfit(setup, syntax, *span, &scope);
        }
    }
    let core = printer.excerpt(culprit);
    let surface = maker
        .and(replay)
        .and_then(|(machine, steps)| last_use_at(machine, steps, *span))
        .map(|term| printer.excerpt(&term));
    let mut fault = Fault::new(Severity::Failed, format!("stuck at {}", surface.as_ref().unwrap_or(&core)))
        .of_kind(FaultKind::Stuck);
    if let Some(maker) = maker {
        fault = fault.note(format!("`{maker}` has led to {core}"));
    }
    if let (Term::Name(name), false) = (syntax, head.is_some_and(|head| language.is_reserved(head))) {
        fault.notes.extend(unbound(setup, *name, *span, &scope).notes.iter().cloned());
        let origin = if name.mark() == 0 { "" } else { "; it comes from this sugar's template" };
        return fault.at(*span, format!("`{}` is a free variable{origin}", name.symbol()));
    }
    if let Some(sugar) = inspection.sugar_of(&form) {
        fault.notes.extend(inspection.no_clause(sugar, &form).notes.iter().cloned());
        return fault.at(*span, format!("no clause of `{}` matches these values", setup.sugar(sugar).name));
    }
    let mut reasons = nearest_rules(printer, &mut inspection, &form);
    reasons.extend(rules_for_a_context(language, head));
    if let (Some(head), true) = (head.filter(|&head| !language.is_reserved(head)), syntax.as_pair().is_some()) {
        fault = fault
            .note(format!("`{head}` is not a keyword, a sugar or a bound variable"))
            .suggest(head.text(), language.reserved_names());
    }
    fault.notes.extend(reasons);
    fault.at(*span, "this is not a value, and no rule applies to it")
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
        pause = machine.setup.limits.signal.poll().and_then(|()| machine.run(1));
    }
    found.map(|form| form.get(machine.setup))
}

/// What the rules that came closest to applying needed, and what they found.
fn nearest_rules<'s>(printer: &mut Printer, inspection: &mut Inspection<'s>, form: &Subject) -> Vec<String> {
    let language = inspection.language;
    let mut misses = Vec::new();
    for rule in language.form(inspection.head_name(form)).rules.iter().map(|&rule| &language.rules[rule]) {
        if let Some((progress, miss)) = inspection.why_not(rule, form) {
            let is_whole_form =
                matches!(&miss, Miss::Mismatch(pattern, _) if std::ptr::eq(*pattern, &rule.clause.left));
            misses.extend((!is_whole_form || progress > 0).then_some((progress, rule, miss)));
        }
    }
    let furthest = misses.iter().map(|(progress, ..)| *progress).max();
    let nearest = misses.into_iter().filter(|(progress, ..)| Some(*progress) == furthest).take(MAX_RULES);
    let reasons = nearest.map(|(_, rule, miss)| {
        let mut show = |subject: Subject| printer.excerpt(&inspection.term_of(subject));
        let reason = match miss {
            Miss::Mismatch(pattern, found) => {
                format!("needs {}, and found {}", describe(language, pattern), show(found))
            }
            Miss::Unequal(a, b) => format!("needs {} and {} to be equal", show(a), show(b)),
            Miss::Lengths((a, count), (b, other)) => {
                format!("needs as many `{b}` as `{a}`, and found {} for {count}", plural(other, "term"))
            }
            Miss::Condition(condition) => format!("needs {condition}, which is false here"),
            Miss::Undefined(call, arguments) => {
                format!(
                    "needs {{{} {}}}, which is undefined",
                    call.name,
                    arguments.into_iter().map(show).collect::<Vec<_>>().join(" ")
                )
            }
        };
        format!("rule `{}`, for {}, {reason}", rule.name, rule.clause.left)
    });
    reasons.collect()
}

/// The rules that would take a form with this head, if it were in the right context.
fn rules_for_a_context(language: &Language, head: Option<Symbol>) -> impl Iterator<Item = String> {
    let plugs_it = move |part: &Pattern| matches!(&part.shape, Shape::Plug(_, inner) if matches!(language.heads(inner), Heads::Keywords(all) if all.iter().any(|&one| Some(one) == head)));
    let rules = language.rules.iter().filter(move |rule| rule.clause.left.parts().into_iter().any(plugs_it));
    rules.take(MAX_RULES).map(|rule| format!("rule `{}` needs it to be inside {}", rule.name, rule.clause.left))
}

fn describe(language: &Language, pattern: &Pattern) -> String {
    let Shape::Var(var) = &pattern.shape else { return pattern.to_string() };
    match language.class(var.class).kind {
        ClassKind::Builtin(builtin) => builtin.description().to_owned(),
        ClassKind::Declared(Role::Values) => "a value".to_owned(),
        ClassKind::Declared(_) => format!("a member of `{}`", language.class(var.class).name),
    }
}
