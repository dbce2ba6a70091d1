//! Keeping rules free of capture.
//!
//! A term that stays under the same binders is moved as syntax. One that was under none and goes under some is sealed,
//! so that they cannot capture it. Otherwise the rule opens its binding forms with fresh variables, which is slower.

use std::collections::BTreeSet;

use super::reach::{Reach, reach, revise};
use crate::language::{Pattern, Production, Shape, Var};
use crate::rewrite::GlobalContext;
use crate::term::Symbol;

/// Every class's productions, with their binders marked, and the forms that a hole is in the scope of.
pub fn in_grammar(cx: &GlobalContext) -> Vec<Vec<Production>> {
    let mut classes: Vec<_> = cx.language.classes.iter().map(|class| class.productions.clone()).collect();
    for production in classes.iter_mut().flatten() {
        production.except.iter_mut().for_each(|except| drop(mark(cx, &mut except.pattern)));
        let reach = mark(cx, &mut production.pattern);
        let hole = production.pattern.parts().iter().position(|part| part.as_var().is_some_and(|var| var.hole));
        let forms: Vec<_> =
            hole.iter().flat_map(|&hole| &reach[hole].binders).filter_map(|&binder| reach[binder].binds_for).collect();
        revise(&mut production.pattern, |id, part| set_opens(part, forms.contains(&id)));
    }
    classes
}

/// Marks the metavariables in binder positions.
pub fn mark(cx: &GlobalContext, pattern: &mut Pattern) -> Vec<Reach> {
    let reach = reach(cx, pattern);
    revise(pattern, |id, part| {
        if let Shape::Var(var) = &mut part.shape {
            var.binds = reach[id].binds_for.is_some();
        }
    });
    reach
}

fn set_opens(part: &mut Pattern, opens: bool) {
    if let Shape::List(list) = &mut part.shape {
        list.opens = opens;
    }
}

/// The names that a template binds itself and passes to a call, which would cut them off from their binder.
pub fn passed_to_calls(cx: &GlobalContext, template: &Pattern) -> Vec<Symbol> {
    let parts = template.parts();
    if !parts.iter().any(|part| matches!(part.shape, Shape::Call(_)))
        || !parts.iter().any(|part| part.as_name().is_some())
    {
        return Vec::new();
    }
    let reach = reach(cx, template);
    let is_among = |binders: &[usize], name| binders.iter().any(|&binder| parts[binder].as_name() == Some(name));
    let references = parts.iter().zip(&reach).filter(|(_, reach)| reach.binds_for.is_none());
    let names = references.filter_map(|(part, reach)| {
        part.as_name().filter(|&name| is_among(&reach.beyond_call, name) && !is_among(&reach.binders, name))
    });
    names.collect()
}

/// A binding form of a left side: which pattern it is in, and which part of it.
type FormId = (usize, usize);

/// Decides how each term is moved from `lefts` to `rights`. True if some form must be opened.
pub fn in_rule(cx: &GlobalContext, variables: usize, lefts: &mut [&mut Pattern], rights: &mut [&mut Pattern]) -> bool {
    let mut form_of: Vec<Option<FormId>> = vec![None; variables];
    let mut was_under: Vec<BTreeSet<usize>> = vec![BTreeSet::new(); variables];
    for (number, left) in lefts.iter_mut().enumerate() {
        let reach = mark(cx, left);
        let parts = left.parts();
        for (var, reach) in parts.iter().zip(&reach).filter_map(|(part, reach)| Some((occurrence(part)?, reach))) {
            form_of[var.index] = reach.binds_for.map(|form| (number, form));
            was_under[var.index] =
                reach.binders.iter().filter_map(|&binder| parts[binder].as_var()).map(|binder| binder.index).collect();
        }
    }
    let (mut opened, mut rebuilt, mut rebuilds_a_form) = (BTreeSet::new(), BTreeSet::new(), false);
    for right in rights.iter_mut() {
        let reach = mark(cx, right);
        let parts = right.parts();
        let mut sealed = vec![false; parts.len()];
        for (id, part) in parts.iter().enumerate() {
            let binders =
                reach[id].binders.iter().filter_map(|&binder| parts[binder].as_var()).map(|binder| binder.index);
            let is_under: BTreeSet<usize> = binders.filter(|&binder| form_of[binder].is_some()).collect();
            let Some(var) = part.as_var().filter(|_| !reach[id].is_hint) else {
                sealed[id] = !is_under.is_empty();
                continue;
            };
            match (form_of[var.index], reach[id].binds_for) {
                (Some(form), Some(new_form)) => {
                    rebuilt.insert(form);
                    rebuilds_a_form |= parts[new_form].as_list().is_some();
                }
                (Some(form), None) => opened.extend((!is_under.contains(&var.index)).then_some(form)),
                (None, _) if was_under[var.index].is_empty() => sealed[id] = !is_under.is_empty(),
                (None, _) if was_under[var.index] == is_under => {}
                (None, _) => opened.extend(was_under[var.index].union(&is_under).filter_map(|&binder| form_of[binder])),
            }
        }
        revise(right, |id, part| match &mut part.shape {
            Shape::Var(var) => var.sealed = sealed[id],
            Shape::Call(call) => call.sealed = sealed[id],
            _ => {}
        });
    }
    // Two forms may be in different scopes, and one template can be in only one.
    if !opened.is_empty() || (rebuilds_a_form && rebuilt.len() > 1) {
        opened.extend(rebuilt);
    }
    for (number, left) in lefts.iter_mut().enumerate() {
        revise(left, |id, part| set_opens(part, opened.contains(&(number, id))));
    }
    !opened.is_empty()
}

fn occurrence(part: &Pattern) -> Option<&Var> {
    match &part.shape {
        Shape::Var(var) | Shape::Plug(var, _) => Some(var),
        _ => None,
    }
}
