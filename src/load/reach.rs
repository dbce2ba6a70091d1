//! Which binders reach each part of a pattern or template, according to the core's `binding` declarations.

use hashbrown::HashMap;

use crate::language::{Call, Callee, Pattern, Shape};
use crate::rewrite::sample;
use crate::rewrite::{GlobalContext, Matcher};
use crate::term::Scope;

/// Parts are numbered in the order of `Pattern::parts`.
pub type PartId = usize;

#[derive(Clone, Default)]
pub struct Reach {
    /// If the part is in a binder position: the form, or the `subst`, that it binds for.
    pub binds_for: Option<PartId>,
    /// The binders that reach it.
    pub binders: Vec<PartId>,
    /// Binders around a call that it is an argument of. They reach the call's result, and not it.
    pub beyond_call: Vec<PartId>,
    /// Only its spelling is used, as the first argument of `new` or `fresh`.
    pub is_hint: bool,
}

pub fn reach(cx: &GlobalContext, pattern: &Pattern) -> Vec<Reach> {
    let parts = pattern.parts();
    let mut all = vec![Reach::default(); parts.len()];
    if !parts.iter().any(|part| takes_a_name(cx, part)) {
        return all;
    }
    let ids: HashMap<*const Pattern, PartId> =
        parts.iter().enumerate().map(|(id, &part)| (std::ptr::from_ref(part), id)).collect();
    let id_of = |part: &Pattern| ids[&std::ptr::from_ref(part)];
    let mut is_substituted = vec![false; parts.len()];
    for (id, &part) in parts.iter().enumerate() {
        let Reach { mut binders, mut beyond_call, .. } = all[id].clone();
        match &part.shape {
            Shape::Call(Call { callee, arguments, .. }) => {
                // The result of `subst` can be substituted into again, but no form's binder can reach into it.
                let is_subst = callee.substitutes();
                let kept = if is_subst && is_substituted[id] { binders.clone() } else { Vec::new() };
                beyond_call.append(&mut binders);
                if is_subst {
                    let names: Vec<PartId> =
                        arguments[1..].iter().filter_map(|pair| pair.at(&[0])).map(id_of).collect();
                    names.iter().for_each(|&name| all[name].binds_for = Some(id));
                    all[id_of(&arguments[0])].binders.extend(kept.into_iter().chain(names));
                    is_substituted[id_of(&arguments[0])] = true;
                } else if let (Callee::Fresh, [hint]) | (Callee::New | Callee::Bind, [hint, _]) =
                    (callee, &arguments[..])
                {
                    all[id_of(hint)].is_hint = true;
                }
            }
            Shape::List(_) if may_bind(cx, part) => {
                let mut matcher = Matcher::of_syntax(cx, Scope::default());
                let form = sample(&mut matcher, part, &Pattern::clone);
                let layout = matcher.layout(&form);
                for inner in &layout.parts {
                    let Some(target) = part.at(&inner.scrutinee.position.path).map(id_of) else { continue };
                    all[target].binds_for = all[target].binds_for.or(inner.is_binder.then_some(id));
                    let links = inner.chains.iter().flat_map(|&chain| layout.chain(chain));
                    all[target]
                        .binders
                        .extend(links.filter_map(|link| part.at(&layout.links[link].binder.position.path)).map(id_of));
                }
            }
            _ => {}
        }
        for child in part.children().map(id_of) {
            all[child].binders.extend(&binders);
            all[child].beyond_call.extend(&beyond_call);
        }
    }
    all
}

/// Whether a part may have a binder or a hint in it. Most patterns have neither.
fn takes_a_name(cx: &GlobalContext, part: &Pattern) -> bool {
    match &part.shape {
        Shape::Call(Call { callee, .. }) => {
            callee.substitutes() || matches!(callee, Callee::Fresh | Callee::New | Callee::Bind)
        }
        Shape::List(_) => may_bind(cx, part),
        _ => false,
    }
}

fn may_bind(cx: &GlobalContext, pattern: &Pattern) -> bool {
    let language = &cx.language;
    match language.heads(pattern) {
        _ if language.types.bindings.iter().any(|binding| binding.form.pattern.head() == pattern.head()) => true,
        crate::language::Heads::Keywords(keywords) => {
            keywords.iter().any(|&keyword| !language.form(Some(keyword)).bindings.is_empty())
        }
        _ => !language.plain_form.bindings.is_empty(),
    }
}

/// Visits each part with its number.
pub fn revise(pattern: &mut Pattern, mut visit: impl FnMut(PartId, &mut Pattern)) {
    let mut id = 0;
    pattern.each_part_mut(&mut |part| {
        visit(id, part);
        id += 1;
    });
}
