//! The names that a template binds itself, which Redex must make fresh. `reach` finds them in core forms and calls,
//! and `Roles` in sugars' uses.

use crate::desugar::Roles;
use crate::language::{Callee, Language, Pattern, Shape};
use crate::load::reach;
use crate::rewrite::GlobalContext;
use crate::term::{Span, Symbol, Term};

#[derive(Default)]
pub struct OwnNames<'p> {
    pub binders: Vec<Symbol>,
    /// Names that are no variables where they stand, such as labels, whatever the template binds.
    labels: Vec<&'p Pattern>,
}

impl<'p> OwnNames<'p> {
    pub fn of(cx: &GlobalContext, templates: &[&'p Pattern]) -> OwnNames<'p> {
        let mut own = OwnNames::default();
        for template in templates {
            let bound = template.parts().into_iter().zip(reach(cx, template));
            bound.filter(|(_, reach)| reach.binds_for.is_some()).for_each(|(part, _)| own.add(part));
            own.visit(cx, template);
        }
        own
    }

    pub fn is_label(&self, part: &Pattern) -> bool {
        self.labels.iter().any(|label| std::ptr::eq(*label, part))
    }

    /// Whether all that a template does with a metavariable is to put it where no term goes.
    pub fn is_only_a_label(&self, template: &Pattern, index: usize) -> bool {
        let mut uses = template.parts();
        uses.retain(|part| part.as_var().is_some_and(|var| var.index == index));
        !uses.is_empty() && uses.iter().all(|part| self.is_label(part))
    }

    fn add(&mut self, binder: &Pattern) {
        self.binders.extend(binder.as_name().filter(|name| !self.binders.contains(name)));
    }

    fn visit(&mut self, cx: &GlobalContext, form: &'p Pattern) {
        let language = &*cx.language;
        let head =
            form.as_list().and_then(|list| list.items.first()).and_then(|head| stand_in(language, head).as_symbol());
        let roles = head.filter(|&head| language.is_reserved(head));
        let roles = roles.map(|_| Roles::of(cx, &stand_in(language, form), Span::NONE, &cx.program_scope()));
        let Some(roles) = roles.filter(|roles| !roles.misfit && roles.error.is_none()) else {
            return form.children().for_each(|child| self.visit(cx, child));
        };
        let parts: Vec<_> = roles.parts.iter().filter_map(|part| Some((form.at(&part.position.path)?, part))).collect();
        for &(pattern, part) in &parts {
            if part.is_binder { self.add(pattern) } else { self.visit(cx, pattern) }
        }
        // What a call or a sugar makes of its arguments is not known here.
        let has_calls = form.parts().iter().any(|part| matches!(part.shape, Shape::Call(_)));
        let placed: Vec<&Pattern> = parts.iter().flat_map(|(pattern, _)| pattern.parts()).collect();
        let is_label = |leaf: &&Pattern| !has_calls && !placed.iter().any(|part| std::ptr::eq(*part, *leaf));
        let leaves = form.parts().into_iter().filter(|leaf| leaf.as_name().is_some() || leaf.as_var().is_some());
        self.labels.extend(leaves.filter(is_label));
    }
}

/// An instance of a template, with each ellipsis taken once.
fn stand_in(language: &Language, template: &Pattern) -> Term {
    template.to_term(&mut |leaf, _| match &leaf.shape {
        Shape::Var(var) => language.member(var.class, 1).unwrap_or_else(|| Term::name(&format!("?{}", var.name))),
        Shape::Call(call) if matches!(call.callee, Callee::Capture) => stand_in(language, &call.arguments[0]),
        _ => Term::name("?"),
    })
}
