//! The names that a template binds itself, which Redex must make fresh.

use crate::analysis::Roles;
use crate::language::{Builtin, Callee, ClassKind, Language, Pattern, Shape};
use crate::load::reach;
use crate::rewrite::Setup;
use crate::term::{ClassId, Span, Symbol, Term};

/// A grammar is followed this deep in search of a member.
const MEMBER_DEPTH: usize = 4;

#[derive(Default)]
pub struct OwnNames<'p> {
    pub binders: Vec<Symbol>,
    /// Names that are no variables where they stand, such as labels, whatever the template binds.
    labels: Vec<&'p Pattern>,
}

impl<'p> OwnNames<'p> {
    pub fn of(setup: &Setup, templates: &[&'p Pattern]) -> OwnNames<'p> {
        let mut own = OwnNames::default();
        for template in templates {
            let bound = template.parts().into_iter().zip(reach(setup, template));
            bound.filter(|(_, reach)| reach.binds_for.is_some()).for_each(|(part, _)| own.add(part));
            own.visit(setup, template);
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
        let name = binder.as_name().filter(|name| !self.binders.contains(name));
        self.binders.extend(name);
    }

    fn visit(&mut self, setup: &Setup, form: &'p Pattern) {
        let language = &*setup.language;
        let head =
            form.as_list().and_then(|list| list.items.first()).and_then(|head| stand_in(language, head).as_symbol());
        let roles = head.filter(|&head| language.is_reserved(head));
        let roles = roles.map(|_| Roles::of(setup, &stand_in(language, form), Span::NONE, &setup.program_scope()));
        let Some(roles) = roles.filter(|roles| !roles.misfit && roles.fault.is_none()) else {
            return form.children().for_each(|child| self.visit(setup, child));
        };
        let parts: Vec<_> = roles.parts.iter().filter_map(|part| Some((form.at(&part.position.path)?, part))).collect();
        for &(pattern, part) in &parts {
            if part.is_binder { self.add(pattern) } else { self.visit(setup, pattern) }
        }
        // What a call or a sugar makes of its arguments is not known here.
        let has_calls = form.parts().iter().any(|part| matches!(part.shape, Shape::Call(_)));
        let placed: Vec<&Pattern> = parts.iter().flat_map(|(pattern, _)| pattern.parts()).collect();
        let is_label = |leaf: &&Pattern| !has_calls && !placed.iter().any(|part| std::ptr::eq(*part, *leaf));
        self.labels.extend(
            form.parts()
                .into_iter()
                .filter(|leaf| leaf.as_name().is_some() || leaf.as_var().is_some())
                .filter(is_label),
        );
    }
}

/// An instance of a template, with each ellipsis taken once.
fn stand_in(language: &Language, template: &Pattern) -> Term {
    instance(language, template, MEMBER_DEPTH)
}

fn instance(language: &Language, template: &Pattern, depth: usize) -> Term {
    match &template.unrepeated().shape {
        Shape::Literal(atom) => atom.clone(),
        Shape::List(list) => Term::list(list.items.iter().map(|item| instance(language, item, depth))),
        Shape::Var(var) => member(language, var.class, depth).unwrap_or_else(|| Term::name(&format!("?{}", var.name))),
        Shape::Call(call) if matches!(call.callee, Callee::Capture) => instance(language, &call.arguments[0], depth),
        _ => Term::name("?"),
    }
}

/// A member of a class that a name would not stand for.
fn member(language: &Language, class: ClassId, depth: usize) -> Option<Term> {
    match language.class(class).kind {
        ClassKind::Builtin(Builtin::Number | Builtin::Integer | Builtin::Natural) => Some(Term::Int(1)),
        ClassKind::Builtin(Builtin::String) => Some(Term::string("")),
        ClassKind::Builtin(Builtin::Boolean) => Some(Term::True),
        _ if language.is_unexamined(class) || depth == 0 => None,
        _ => Some(instance(language, &language.class(class).productions.first()?.pattern, depth - 1)),
    }
}
