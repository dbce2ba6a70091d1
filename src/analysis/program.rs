//! Faults in a program that can be found without running it, or expanding it in full.

use super::{Part, Roles, Shapes};
use crate::language::{Language, Pattern, Shape};
use crate::rewrite::{Inspection, Setup};
use crate::syntax::declaration::Role;
use crate::syntax::{Fault, FaultKind};
use crate::term::{Code, Ident, Meaning, Scope, Span, Term};

/// Past this many, one mistake is usually being counted again and again.
const MAX_FAULTS: usize = 20;

pub fn check_program(setup: &Setup, program: &Code) -> Vec<Fault> {
    let (language, mut faults, mut shapes) = (&*setup.language, Vec::new(), Shapes::default());
    let mut pending = vec![(program.syntax.clone(), program.span, program.scope.clone())];
    while faults.len() < MAX_FAULTS
        && let Some((term, span, scope)) = pending.pop()
    {
        if let Err(fault) = setup.limits.signal.poll() {
            return vec![fault];
        }
        let roles = shapes.roles(setup, &term, span, &scope);
        let scopes = roles.scopes(&scope);
        let inside = |chain: Option<usize>| chain.map_or(&scope, |link| &scopes[link]);
        let fault = match &term {
            _ if let Some(fault) = misuse(setup, &term, span, &scope, &roles) => Some(fault),
            _ if roles.sugar.is_some() => roles.fault.clone(),
            Term::Name(name) => match setup.meaning(&scope, *name) {
                Meaning::Free(keyword) if language.is_keyword(keyword) => None,
                Meaning::Free(_) => Some(unbound(setup, *name, span, &scope)),
                _ => None,
            },
            Term::Pair(_) if is_stray_definition(setup, &term, span, &scope) => Some(
                Fault::invalid("a definition cannot be part of an expression")
                    .at(span, "expected this in a body, or at the top level"),
            ),
            Term::Pair(_) => roles
                .misfit
                .then(|| misfit(setup, &term, span, &scope))
                .or(roles.fault.clone())
                .or_else(|| missorted(setup, &term, span, &scope)),
            atom => (!is_term(language, atom)).then(|| misfit(setup, atom, span, &scope)),
        };
        let captured = roles
            .captured
            .iter()
            .filter(|(name, chain)| matches!(setup.meaning(inside(*chain), *name), Meaning::Free(name) if !language.is_reserved(name)));
        faults.extend(captured.take(1).map(|(name, _)| {
            Fault::invalid(format!("this needs `{}`, which nothing around it binds", name.symbol()))
                .at(span, "used out of place")
        }));
        match fault {
            Some(fault) => faults.push(fault),
            None => {
                // Where programs define sugars, what an expansion drops may be any syntax at all.
                let is_a_term = |part: &&Part| !(part.is_dropped && language.has_definitions());
                let occurrences = roles
                    .parts
                    .iter()
                    .rev()
                    .filter(is_a_term)
                    .flat_map(|part| part.chains.iter().map(move |&chain| (part, chain)));
                pending.extend(occurrences.map(|(part, chain)| (part.term.clone(), part.span, inside(chain).clone())));
            }
        }
    }
    faults.dedup_by(|a, b| a.message == b.message && a.labels == b.labels);
    faults
}

/// The fault of a name that cannot be where it is: a keyword alone, a repeated binder, or syntax that is assigned.
pub fn misuse(setup: &Setup, term: &Term, span: Span, scope: &Scope, roles: &Roles) -> Option<Fault> {
    let language = &*setup.language;
    let Term::Name(head) = term.as_pair().map_or(term, |cell| &cell.head) else { return None };
    let keyword = match setup.meaning(scope, *head) {
        Meaning::Free(keyword) if language.is_keyword(keyword) && roles.bound_twice.is_none() => keyword,
        _ => return roles.bound_twice.clone(),
    };
    if term.as_pair().is_none() {
        return (!is_term(language, &Term::symbol(keyword))).then(|| {
            Fault::invalid(format!("bad syntax in a use of `{}`", head.symbol()))
                .at(span, "a keyword is not a value")
                .note(expected_forms(language, keyword))
        });
    }
    language.form(Some(keyword)).bindings.iter().find(|&&one| !language.bindings[one].assigned.is_empty())?;
    let mut inspection = Inspection::of_syntax(setup, scope.clone());
    let name = inspection.assigned_syntax(&inspection.root(term, span))?;
    let kind = if setup.sugar_meant(&inspection.meaning(&name)?).is_some() { "sugar" } else { "keyword" };
    Some(
        Fault::invalid(format!("`{}` is a {kind}, and cannot be assigned", name.term))
            .at(name.span, "expected a variable"),
    )
}

fn missorted(setup: &Setup, form: &Term, span: Span, scope: &Scope) -> Option<Fault> {
    setup.language.classes_of(Role::Terms).nth(1)?;
    let mut inspection = Inspection::of_syntax(setup, scope.clone());
    let (part, sort) = inspection.missorted(&inspection.root(form, span))?;
    let fault = Fault::invalid(format!("{} is of the wrong sort", part.term.excerpt()));
    Some(fault.at(part.span, format!("expected a member of `{}`", setup.language.class(sort).name)))
}

fn is_stray_definition(setup: &Setup, form: &Term, span: Span, scope: &Scope) -> bool {
    setup.language.has_definitions() && !setup.world.is_declared(span) && setup.is_definition(form, scope)
}

pub fn unbound(setup: &Setup, name: Ident, span: Span, scope: &Scope) -> Fault {
    let fault = Fault::invalid(format!("`{}` is not bound", name.symbol()))
        .of_kind(FaultKind::Unbound)
        .at(span, "expected a variable in scope, a keyword or a sugar");
    setup.advice(name, scope).into_iter().fold(fault, Fault::note)
}

fn term_productions(language: &Language) -> impl Iterator<Item = &Pattern> {
    let classes = language.classes_of(Role::Terms).chain(language.classes_of(Role::Values));
    classes.flat_map(|class| &language.class(class).productions).map(|production| &production.pattern)
}

fn is_term(language: &Language, atom: &Term) -> bool {
    let atom = Pattern {
        shape: if matches!(atom, Term::Nil) { Shape::List(Default::default()) } else { Shape::Literal(atom.clone()) },
        span: Span::NONE,
    };
    let mut productions = term_productions(language)
        .filter(|one| one.as_var().is_none_or(|var| language.role(var.class) != Some(Role::Terms)));
    productions.any(|production| language.covers(production, &atom))
}

/// The fault of a term that fits no production.
pub fn misfit(setup: &Setup, term: &Term, span: Span, scope: &Scope) -> Fault {
    let language = &*setup.language;
    let mut inspection = Inspection::of_syntax(setup, scope.clone());
    let head = inspection.head_name(&inspection.root(term, span));
    let Some(keyword) = head.filter(|&head| language.is_keyword(head)) else {
        let fault = Fault::invalid(format!("{} is not a term of `{}`", term.excerpt(), language.name))
            .at(span, "this fits no production");
        return head.map_or(fault.clone(), |head| fault.suggest(head.text(), language.reserved_names()));
    };
    Fault::invalid(format!("bad syntax in a use of `{keyword}`"))
        .at(span, "this fits no production")
        .note(expected_forms(language, keyword))
}

pub fn expected_forms(language: &Language, keyword: crate::term::Symbol) -> String {
    let own =
        term_productions(language).filter(|one| one.as_list().is_some() && language.heads(one).admit(Some(keyword)));
    let mut forms: Vec<&Pattern> = Vec::new();
    for form in own {
        forms.extend((!forms.iter().any(|earlier| language.covers(earlier, form))).then_some(form));
    }
    let forms: Vec<String> = forms.iter().map(|form| form.to_string()).collect();
    match &forms[..] {
        [] => format!("`{keyword}` is only a part of other forms"),
        [only] => format!("expected {only}"),
        _ => format!("expected one of\n{}", forms.join("\n")),
    }
}
