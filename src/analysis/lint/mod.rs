//! Errors in a language that loads: what can never apply, what is ambiguous, and what builds no term.

mod contexts;
mod metalanguage;

pub use contexts::ambiguous_decompositions;

use crate::analysis::rules::derived_rules;
use crate::desugar::expected_forms;
use crate::language::{Call, Callee, Clause, Language, List, Pattern, Shape, Whole};
use crate::rewrite::{GlobalContext, Matcher, sample};
use crate::syntax::declaration::Role;
use crate::syntax::{Diagnostic, DiagnosticKind};
use crate::term::{ClassId, Ident, Scope, Span, Symbol, Term};

/// The errors and warnings that point at no place or at one that `is_wanted`, in the order of the source.
pub fn check_language(cx: &GlobalContext, is_wanted: impl Fn(Span) -> bool) -> Vec<Diagnostic> {
    let (language, mut diagnostics) = (&*cx.language, Vec::new());
    rules(language, &mut diagnostics);
    contexts::check(language, &mut diagnostics);
    for (index, sugar) in language.sugars.iter().enumerate() {
        diagnostics.extend(sugar.clauses.iter().filter_map(|clause| literal_meant_as_metavariable(language, clause)));
        // A cycle is met once for each sugar on it.
        let is_new = |error: &Diagnostic| {
            !matches!(error.kind, Some(DiagnosticKind::ContextCycle(_)))
                || diagnostics.iter().all(|known| known.kind != error.kind)
        };
        if sugar.clauses.iter().any(|clause| is_wanted(clause.left.span))
            && let Some(error) = derived_rules(cx, index).err().filter(is_new)
        {
            diagnostics.push(error);
        }
    }
    let functions = language.functions.iter().map(|function| (function.name, &function.clauses));
    for (name, clauses) in language.sugars.iter().map(|sugar| (sugar.name, &sugar.clauses)).chain(functions) {
        let named: Vec<_> = clauses.iter().map(|clause| (name, clause)).collect();
        diagnostics.extend((0..named.len()).filter_map(|at| conflict(language, &named[..at], named[at], false)));
    }
    let sugars = language.sugars.iter().flat_map(|sugar| &sugar.clauses);
    for clause in language.rules.iter().map(|rule| &rule.clause).chain(sugars) {
        clause.right.iter().for_each(|right| template(cx, right.unrepeated(), &mut diagnostics));
    }
    diagnostics.extend(metalanguage::check(language));
    diagnostics.retain(|error| error.labels.is_empty() || error.labels.iter().any(|&(span, _)| is_wanted(span)));
    diagnostics.sort_by_key(|error| error.labels.first().map(|(span, _)| span.start));
    diagnostics
}

/// Whether a clause applies to all that its left side matches.
fn is_total(clause: &Clause) -> bool {
    let mut parts = clause.right.iter().flat_map(Pattern::parts);
    clause.premises.is_empty() && clause.equal.is_empty() && !parts.any(|part| may_fail(clause, part))
}

/// Whether a part of a clause's right side may have no instance.
fn may_fail(clause: &Clause, part: &Pattern) -> bool {
    match &part.shape {
        Shape::Call(Call { callee: Callee::Primitive(primitive), .. }) => !primitive.is_total(),
        Shape::Call(call) => matches!(call.callee, Callee::Function(_) | Callee::Expand | Callee::Top(_)),
        Shape::Repeat(repeat) => {
            let ellipses = |index: usize| clause.variables[index].ellipses.first();
            repeat.vars.iter().any(|var| ellipses(var.index) != ellipses(repeat.vars[0].index))
        }
        _ => false,
    }
}

/// Warns of a rule or a clause that an earlier one hides or crosses. A special case before a general one is fine.
fn conflict(
    language: &Language,
    earlier: &[(Symbol, &Clause)],
    (name, later): (Symbol, &Clause),
    are_rules: bool,
) -> Option<Diagnostic> {
    let (kind, matched) = if are_rules { ("rules", "redexes") } else { ("clauses", "uses") };
    // A dialect's clauses are there to override those of the language under it.
    let dialect_of = |clause: &Clause| language.declaration_at(clause.left.span).map(|(unit, _)| unit.module);
    let mut earlier =
        earlier.iter().filter(|(_, one)| language.dialects.len() < 2 || dialect_of(one) == dialect_of(later));
    if let Some((other, clause)) =
        earlier.clone().find(|(_, one)| is_total(one) && language.covers(&one.left, &later.left))
    {
        let [this, that] = match are_rules {
            true => [format!("rule `{name}`"), format!("`{other}`")],
            false => [format!("this clause of `{name}`"), "this earlier clause".to_owned()],
        };
        let error = Diagnostic::warning(format!("{this} can never apply")).at(later.left.span, "never reached");
        let error = error.at(clause.left.span, format!("{that} takes all its {matched}"));
        return Some(error.note(format!("{kind} are tried in order")));
    }
    // Where a language interleaves, each of two rules that cross is a step.
    let (other, clause) =
        earlier.find(|(_, one)| !(are_rules && language.interleaves) && crosses(language, one, later))?;
    let error = Diagnostic::warning(match are_rules {
        true => format!("rules `{other}` and `{name}` overlap"),
        false => format!("two clauses of `{name}` overlap, and neither is a special case of the other"),
    });
    Some(
        error
            .at(later.left.span, format!("some {matched} match this"))
            .at(clause.left.span, "and this, which is tried first"),
    )
}

/// Whether both apply to some term, and the earlier is not plainly a special case of the later.
fn crosses(language: &Language, earlier: &Clause, later: &Clause) -> bool {
    // A clause that is picked out by a word of its own, such as `else`, is plainly meant to come first.
    let words = |clause: &Clause| -> Vec<_> {
        let names = clause.left.parts().into_iter().filter_map(Pattern::as_name);
        names.filter(|&name| !language.is_reserved(name)).collect()
    };
    is_total(earlier)
        && words(earlier).iter().all(|word| words(later).contains(word))
        && later.premises.is_empty()
        && language.overlaps(&earlier.left, &later.left)
        && !language.covers(&later.left, &earlier.left)
}

fn rules(language: &Language, diagnostics: &mut Vec<Diagnostic>) {
    for (index, later) in language.rules.iter().enumerate() {
        let rivals = language.rules[..index]
            .iter()
            .filter(|one| (one.whole == Whole::WhenStuck) == (later.whole == Whole::WhenStuck));
        let rivals: Vec<_> = rivals.map(|one| (one.name, &one.clause)).collect();
        diagnostics.extend(conflict(language, &rivals, (later.name, &later.clause), true));
        if later.whole == Whole::No && language.takes_only_values(&later.clause.left) {
            let error = Diagnostic::warning(format!("rule `{}` reduces a value", later.name));
            diagnostics.push(error.at(later.clause.left.span, "a value is not evaluated any further"));
        }
        diagnostics.extend(later.clause.calls().find_map(|(call, _)| undeclared_binder(&later.clause, call)));
    }
}

fn undeclared_binder(clause: &Clause, call: &Call) -> Option<Diagnostic> {
    let Call { callee: Callee::Subst, arguments, .. } = call else { return None };
    let mut binders = arguments[1..].iter().filter_map(|pair| pair.at(&[0])?.as_var());
    let binder = binders.find(|binder| clause.left.vars().any(|var| var.index == binder.index && !var.binds))?;
    let error =
        Diagnostic::warning(format!("`{}` is substituted for, but no `binding` makes it a binder", binder.name));
    Some(error.at(clause.variables[binder.index].span, "without one, this rule fails where the name is already bound"))
}

fn literal_meant_as_metavariable(language: &Language, clause: &Clause) -> Option<Diagnostic> {
    fn is_used_as_a_term(language: &Language, template: &Pattern, name: Symbol) -> bool {
        let head = template.as_list().and_then(List::head_name);
        let passes_it_on = matches!(template.shape, Shape::Call(_))
            || head.is_some_and(|head| language.sugar_named.contains_key(&head));
        template.as_name() == Some(name)
            || (!passes_it_on && template.children().any(|child| is_used_as_a_term(language, child, name)))
    }
    let operands =
        clause.left.parts().into_iter().flat_map(|part| part.children().skip(part.as_list().is_some().into()));
    let literals = operands.filter_map(|part| Some((part.as_name()?, part.span)));
    let (name, span) = literals
        .filter(|&(name, _)| !language.is_reserved(name))
        .find(|&(name, _)| is_used_as_a_term(language, &clause.right[0], name))?;
    let terms = language.class(language.classes_of(Role::Terms).next()?).name;
    let error = Diagnostic::warning(format!("`{name}` is not a metavariable, so it matches only the name `{name}`"));
    Some(error.at(span, format!("for any term, write `{terms}1` or `{terms}_{name}`")))
}

/// Warns of each form of a template that is no core form and no sugar's use, whatever its metavariables match.
fn template(cx: &GlobalContext, part: &Pattern, diagnostics: &mut Vec<Diagnostic>) {
    let language = &*cx.language;
    // What a call puts at the head may be any keyword.
    let Some(list) = part.as_list().filter(|list| list.items.first().is_none_or(|head| head.as_call().is_none()))
    else {
        return;
    };
    // A name that a dialect has qualified is resolved only when it is reached.
    if let Some(Shape::Literal(Term::Name(name))) = list.items.first().map(|head| &head.shape)
        && *name != Ident::plain(name.symbol())
    {
        return;
    }
    let head = list.head_name();
    if let Some(sugar) = head
        .and_then(|head| language.sugar_named.get(&head))
        .map(|&sugar| &language.sugars[sugar])
        .filter(|sugar| sugar.heads_forms)
    {
        if !sugar.clauses.iter().any(|clause| language.may_become(part, &clause.left)) {
            let clauses: Vec<String> = sugar.clauses.iter().map(|clause| cx.pattern_text(&clause.left)).collect();
            let error = Diagnostic::invalid(format!(
                "this template uses `{}` in a way that fits none of its clauses",
                sugar.name
            ));
            diagnostics.push(error.at(part.span, format!("expected {}", clauses.join(" or "))));
        }
        return;
    }
    let mut classes = language.classes_of(Role::Terms).chain(language.classes_of(Role::Values));
    // A form may hold one that is no term, as a machine's state holds a continuation.
    let is_held = |class: ClassId| language.class(class).holds_terms && language.may_be_form_of(class, part);
    if !classes.any(|class| language.may_be_form_of(class, part)) && !language.classes_of(Role::Plain).any(is_held) {
        let error = Diagnostic::invalid("this template fits no production")
            .at(part.span, "expected a form of the core, or a sugar's use");
        return diagnostics.push(match head {
            Some(keyword) if language.is_keyword(keyword) => error.note(expected_forms(cx, keyword)),
            Some(name) => error.suggest(name.text(), language.reserved_names()),
            None => error,
        });
    }
    let mut matcher = Matcher::of_syntax(cx, Scope::default());
    let form = sample(&mut matcher, part, &Pattern::clone);
    let layout = matcher.layout(&form);
    let subterms = layout.parts.iter().filter(|inner| layout.fits && !inner.chains.is_empty());
    subterms
        .filter_map(|inner| part.at(&inner.scrutinee.position.path))
        .for_each(|inner| template(cx, inner, diagnostics));
}
