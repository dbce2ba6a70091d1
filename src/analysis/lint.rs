//! Faults in a language that loads: what can never apply, what is ambiguous, and what builds no term.

use super::program::expected_forms;
use super::slips::slips;
use crate::derive::{derived_rules, sample};
use crate::language::{Call, Callee, Clause, Language, List, Pattern, Production, Shape, Whole};
use crate::rewrite::{Inspection, Setup};
use crate::syntax::declaration::Role;
use crate::syntax::{Fault, FaultKind};
use crate::term::{Scope, Span};

/// Errors and warnings, in the order of the source.
pub fn check_language(setup: &Setup) -> Vec<Fault> {
    let (language, mut faults) = (&*setup.language, Vec::new());
    rules(language, &mut faults);
    contexts(language, &mut faults);
    idle_contexts(language, &mut faults);
    for (index, sugar) in language.sugars.iter().enumerate() {
        unreachable_clauses(language, &format!("`{}`", sugar.name), &sugar.clauses, &mut faults);
        faults.extend(sugar.clauses.iter().filter_map(|clause| literal_meant_as_metavariable(language, clause)));
        // A cycle is met once for each sugar on it.
        let is_new = |fault: &Fault| {
            !matches!(fault.kind, Some(FaultKind::ContextCycle(_)))
                || faults.iter().all(|known| known.kind != fault.kind)
        };
        if let Some(fault) = derived_rules(setup, index).err().filter(is_new) {
            faults.push(fault);
        }
    }
    for function in &language.functions {
        unreachable_clauses(language, &format!("`{}`", function.name), &function.clauses, &mut faults);
    }
    let sugars = language.sugars.iter().flat_map(|sugar| &sugar.clauses);
    for clause in language.rules.iter().map(|rule| &rule.clause).chain(sugars) {
        clause.right.iter().for_each(|right| template(setup, right.unrepeated(), &mut faults));
    }
    faults.extend(language.clauses().flat_map(|clause| slips(language, clause)));
    faults.sort_by_key(|fault| fault.labels.first().map(|(span, _)| span.start));
    faults
}

/// Whether a clause applies to all that its left side matches.
fn is_total(clause: &Clause) -> bool {
    let may_fail = |part: &Pattern| match &part.shape {
        Shape::Call(Call { callee: Callee::Primitive(primitive), .. }) => !primitive.is_total(),
        Shape::Call(call) => matches!(call.callee, Callee::Function(_) | Callee::Expand),
        Shape::Repeat(repeat) => {
            let ellipses = |index: usize| clause.variables[index].ellipses.first();
            repeat.vars.iter().any(|var| ellipses(var.index) != ellipses(repeat.vars[0].index))
        }
        _ => false,
    };
    clause.premises.is_empty() && clause.equal.is_empty() && !clause.right.iter().flat_map(Pattern::parts).any(may_fail)
}

fn hides(language: &Language, earlier: &Clause, later: &Clause) -> bool {
    is_total(earlier) && language.covers(&earlier.left, &later.left)
}

/// Clauses are meant to overlap, a special case before a general one. Only one that is wholly hidden is a fault.
fn unreachable_clauses(language: &Language, owner: &str, clauses: &[Clause], faults: &mut Vec<Fault>) {
    for (index, later) in clauses.iter().enumerate() {
        if let Some(earlier) = clauses[..index].iter().find(|earlier| hides(language, earlier, later)) {
            let fault =
                Fault::warning(format!("this clause of {owner} can never apply")).at(later.left.span, "never reached");
            faults.push(
                fault
                    .at(earlier.left.span, "this earlier clause takes all its uses")
                    .note("clauses are tried in order"),
            );
        } else if let Some(earlier) = clauses[..index].iter().find(|earlier| crosses(language, earlier, later)) {
            let fault =
                Fault::warning(format!("two clauses of {owner} overlap, and neither is a special case of the other"));
            faults.push(
                fault
                    .at(later.left.span, "some uses match this")
                    .at(earlier.left.span, "and this, which is tried first"),
            );
        }
    }
}

/// Whether both apply to some term, and the earlier is not plainly a special case of the later.
fn crosses(language: &Language, earlier: &Clause, later: &Clause) -> bool {
    // A clause that is picked out by a word of its own, such as `else`, is plainly meant to come first.
    let words = |clause: &Clause| {
        clause
            .left
            .parts()
            .into_iter()
            .filter_map(Pattern::as_name)
            .filter(|&name| !language.is_reserved(name))
            .collect::<Vec<_>>()
    };
    is_total(earlier)
        && words(earlier).iter().all(|word| words(later).contains(word))
        && later.premises.is_empty()
        && language.overlaps(&earlier.left, &later.left)
        && !language.covers(&later.left, &earlier.left)
}

fn rules(language: &Language, faults: &mut Vec<Fault>) {
    for (index, later) in language.rules.iter().enumerate() {
        let span = later.clause.left.span;
        let mut rivals = language.rules[..index]
            .iter()
            .filter(|earlier| (earlier.whole == Whole::WhenStuck) == (later.whole == Whole::WhenStuck));
        if let Some(earlier) = rivals.clone().find(|earlier| hides(language, &earlier.clause, &later.clause)) {
            let fault = Fault::warning(format!("rule `{}` can never apply", later.name)).at(span, "never reached");
            faults.push(
                fault
                    .at(earlier.clause.left.span, format!("`{}` takes all its redexes", earlier.name))
                    .note("rules are tried in order"),
            );
        } else if let Some(earlier) = rivals.find(|earlier| crosses(language, &earlier.clause, &later.clause)) {
            let fault = Fault::warning(format!("rules `{}` and `{}` overlap", earlier.name, later.name));
            faults.push(
                fault
                    .at(span, "some redexes match this")
                    .at(earlier.clause.left.span, "and this, which is tried first"),
            );
        }
        let mut values = language.classes_of(Role::Values);
        if later.whole == Whole::No && values.any(|values| language.class_covers(values, &later.clause.left)) {
            faults.push(
                Fault::warning(format!("rule `{}` reduces a value", later.name))
                    .at(span, "a value is not evaluated any further"),
            );
        }
        let substitution = later
            .clause
            .rights()
            .into_iter()
            .flat_map(Pattern::parts)
            .find_map(|part| undeclared_binder(&later.clause, part));
        faults.extend(substitution);
    }
}

fn undeclared_binder(clause: &Clause, part: &Pattern) -> Option<Fault> {
    let Shape::Call(Call { callee: Callee::Subst, arguments, .. }) = &part.shape else { return None };
    let mut binders = arguments[1..].iter().filter_map(|pair| pair.at(&[0])?.as_var());
    let binder = binders.find(|binder| clause.left.vars().any(|var| var.index == binder.index && !var.binds))?;
    let fault = Fault::warning(format!("`{}` is substituted for, but no `binding` makes it a binder", binder.name));
    Some(fault.at(clause.variables[binder.index].span, "without one, this rule fails where the name is already bound"))
}

/// A term has one decomposition if no two frames, and no frame and rule, match it at once.
fn contexts(language: &Language, faults: &mut Vec<Fault>) {
    let mut reported: Vec<(Span, Span)> = Vec::new();
    let mut report = |overlap: String, later: &Pattern, earlier: &Pattern, label: &str| {
        if !reported.contains(&(later.span, earlier.span)) {
            reported.push((later.span, earlier.span));
            faults.push(
                Fault::warning(format!("ambiguous decomposition: {overlap}"))
                    .of_kind(FaultKind::AmbiguousDecomposition)
                    .at(later.span, "a term may match this")
                    .at(earlier.span, format!("and {label}, which is tried first")),
            );
        }
    };
    for class in language.classes_of(Role::Contexts).map(|class| language.class(class)) {
        // Where a frame leaves out whole forms, only random testing can tell what is left of it.
        let is_plain = |one: &&Production| {
            language.is_plain_frame(&one.pattern) && one.except.iter().all(|except| except.pattern.has_hole())
        };
        let frames: Vec<&Pattern> = class.productions.iter().filter(is_plain).map(|one| &one.pattern).collect();
        for (index, &frame) in frames.iter().enumerate() {
            if let Some(earlier) = frames[..index]
                .iter()
                .find(|earlier| language.overlaps(earlier, frame) && language.holes_differ(earlier, frame))
            {
                report(format!("two frames of `{}` overlap", class.name), frame, earlier, "this");
            }
            let mut rules = language.rules.iter().filter(|rule| class.has_hole && is_total(&rule.clause));
            if let Some(rule) = rules.find(|rule| language.overlaps(&rule.clause.left, frame)) {
                let overlap = format!("rule `{}` overlaps a frame of `{}`", rule.name, class.name);
                report(overlap, frame, &rule.clause.left, "this redex");
            }
        }
    }
}

/// Contexts in which nothing can happen, and exceptions that leave nothing out.
fn idle_contexts(language: &Language, faults: &mut Vec<Fault>) {
    let main = language.class(language.main_contexts());
    if let Some(frame) = main.productions.first().filter(|_| !main.has_hole) {
        let fault = Fault::invalid(format!("`{}` has no `hole`, so no rule can apply to a whole program", main.name));
        faults.push(fault.at(frame.pattern.span, "expected `hole` as another alternative"));
    }
    for class in language.classes_of(Role::Contexts).map(|class| language.class(class)) {
        let mut exceptions: Vec<&Pattern> =
            class.productions.iter().flat_map(|frame| &frame.except).map(|one| &one.pattern).collect();
        exceptions.sort_by_key(|exception| exception.span.start);
        exceptions.dedup_by_key(|exception| exception.span);
        exceptions.retain(|exception| {
            exception.has_hole() && !class.productions.iter().any(|frame| language.overlaps(&frame.pattern, exception))
        });
        faults.extend(exceptions.iter().map(|idle| {
            Fault::warning("this `except` leaves nothing out").at(idle.span, "no frame of the class is like this")
        }));
    }
}

fn literal_meant_as_metavariable(language: &Language, clause: &Clause) -> Option<Fault> {
    fn is_used_as_a_term(language: &Language, template: &Pattern, name: crate::term::Symbol) -> bool {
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
    let fault = Fault::warning(format!("`{name}` is not a metavariable, so it matches only the name `{name}`"));
    Some(fault.at(span, format!("for any term, write `{terms}1` or `{terms}_{name}`")))
}

/// Warns of each form of a template that is no core form and no sugar's use, whatever its metavariables match.
fn template(setup: &Setup, part: &Pattern, faults: &mut Vec<Fault>) {
    let language = &*setup.language;
    let Some(list) = part.as_list() else { return };
    let head = list.head_name();
    if let Some(sugar) = head
        .and_then(|head| language.sugar_named.get(&head))
        .map(|&sugar| &language.sugars[sugar])
        .filter(|sugar| sugar.heads_forms)
    {
        if !sugar.clauses.iter().any(|clause| language.may_become(part, &clause.left)) {
            let clauses: Vec<String> = sugar.clauses.iter().map(|clause| clause.left.to_string()).collect();
            let fault =
                Fault::invalid(format!("this template uses `{}` in a way that fits none of its clauses", sugar.name));
            faults.push(fault.at(part.span, format!("expected {}", clauses.join(" or "))));
        }
        return;
    }
    let classes = language.classes_of(Role::Terms).chain(language.classes_of(Role::Values));
    if !classes
        .flat_map(|class| &language.class(class).productions)
        .any(|one| one.pattern.as_list().is_some() && language.may_become(part, &one.pattern))
    {
        let fault = Fault::invalid("this template fits no production")
            .at(part.span, "expected a form of the core, or a sugar's use");
        return faults.push(match head {
            Some(keyword) if language.is_keyword(keyword) => fault.note(expected_forms(language, keyword)),
            Some(name) => fault.suggest(name.text(), language.reserved_names()),
            None => fault,
        });
    }
    let mut inspection = Inspection::of_syntax(setup, Scope::default());
    let form = sample(&mut inspection, part, &Pattern::clone);
    let layout = inspection.layout(&form);
    let subterms = layout.parts.iter().filter(|inner| layout.fits && !inner.chains.is_empty());
    subterms.filter_map(|inner| part.at(&inner.subject.position.path)).for_each(|inner| template(setup, inner, faults));
}
