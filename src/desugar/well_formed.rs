//! Errors in a program that can be found without running it, or expanding it in full.

use std::cell::LazyCell;
use std::collections::BTreeSet;

use super::endless::endless_use;
use super::{Part, Roles, Shapes};
use crate::language::{Home, Language, Pattern, Shape};
use crate::rewrite::{GlobalContext, Matcher};
use crate::syntax::declaration::Role;
use crate::syntax::{Diagnostic, DiagnosticKind};
use crate::term::{Code, Ident, Meaning, Position, Scope, Span, Term};

/// Past this many, one mistake is usually being counted again and again.
const MAX_ERRORS: usize = 20;

pub fn check_program(cx: &GlobalContext, program: &Code) -> Vec<Diagnostic> {
    let (language, mut diagnostics, mut shapes) = (&*cx.language, Vec::new(), Shapes::default());
    let mut pending = vec![(program.syntax.clone(), program.span, program.scope.clone())];
    while diagnostics.len() < MAX_ERRORS
        && let Some((term, span, scope)) = pending.pop()
    {
        if let Err(error) = cx.limits.signal.poll() {
            return vec![error];
        }
        let roles = shapes.roles(cx, &term, span, &scope);
        let scopes = roles.scopes(&scope);
        let inside = |chain: Option<usize>| chain.map_or(&scope, |link| &scopes[link]);
        let error = match &term {
            _ if let Some(error) = misuse(cx, &term, span, &scope, &roles) => Some(error),
            _ if let Some(sugar) = roles.sugar.map(|sugar| cx.sugar(sugar)) => {
                let is_the_programs = sugar.home != Home::Language && !sugar.helper;
                roles.error.clone().or_else(|| is_the_programs.then(|| endless_use(cx, &term, span, &scope))?)
            }
            Term::Name(name) => match cx.meaning(&scope, *name) {
                Meaning::Free(keyword) if language.is_keyword(keyword) => None,
                Meaning::Free(_) => Some(unbound(cx, *name, span, &scope)),
                _ => None,
            },
            Term::Pair(_) if is_stray_definition(cx, &term, span, &scope) => Some(
                Diagnostic::invalid("a definition cannot be part of an expression")
                    .at(span, "expected this in a body, or at the top level"),
            ),
            Term::Pair(_) => roles
                .misfit
                .then(|| misfit(cx, &term, span, &scope))
                .or(roles.error.clone())
                .or_else(|| missorted(cx, &term, span, &scope)),
            atom => (!is_term(language, atom)).then(|| misfit(cx, atom, span, &scope)),
        };
        let captured = roles
            .captured
            .iter()
            .filter(|(name, chain)| matches!(cx.meaning(inside(*chain), *name), Meaning::Free(name) if !language.is_reserved(name)));
        diagnostics.extend(captured.take(1).map(|(name, _)| {
            Diagnostic::invalid(format!("this needs `{}`, which nothing around it binds", name.symbol()))
                .at(span, "used out of place")
        }));
        match error.or_else(|| roles.defined_twice.clone()) {
            Some(error) => diagnostics.push(error),
            None => {
                // What an expansion drops may be any syntax at all where programs define sugars, or a word that
                // chose a clause.
                let examined = LazyCell::new(|| BTreeSet::from_iter(&roles.examined));
                let is_examined = |Part { position, .. }: &Part| {
                    examined.range::<&Position, _>(position..).next().is_some_and(|at| position.encloses(at))
                };
                let is_a_term = |part: &&Part| !(part.is_dropped && (language.has_definitions() || is_examined(part)));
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
    diagnostics.dedup_by(|a, b| a.message == b.message && a.labels == b.labels);
    diagnostics
}

/// The error of a name that cannot be where it is: a keyword alone, a repeated binder, or syntax that is assigned.
pub fn misuse(cx: &GlobalContext, term: &Term, span: Span, scope: &Scope, roles: &Roles) -> Option<Diagnostic> {
    let language = &*cx.language;
    let Term::Name(head) = term.as_pair().map_or(term, |cell| &cell.head) else { return None };
    let keyword = match cx.meaning(scope, *head) {
        Meaning::Free(keyword) if language.is_keyword(keyword) && roles.bound_twice.is_none() => keyword,
        _ => return roles.bound_twice.clone(),
    };
    if term.as_pair().is_none() {
        return (!is_term(language, &Term::symbol(keyword))).then(|| {
            Diagnostic::invalid(format!("bad syntax in a use of `{}`", head.symbol()))
                .at(span, "a keyword is not a value")
                .note(expected_forms(cx, keyword))
        });
    }
    language.form(Some(keyword)).bindings.iter().find(|&&one| !language.bindings[one].assigned.is_empty())?;
    let mut matcher = Matcher::of_syntax(cx, scope.clone());
    let name = matcher.assigned_syntax(&matcher.root(term, span))?;
    let kind = if cx.sugar_meant(&matcher.meaning(&name)?).is_some() { "sugar" } else { "keyword" };
    Some(
        Diagnostic::invalid(format!("`{}` is a {kind}, and cannot be assigned", name.term))
            .at(name.span, "expected a variable"),
    )
}

fn missorted(cx: &GlobalContext, form: &Term, span: Span, scope: &Scope) -> Option<Diagnostic> {
    cx.language.classes_of(Role::Terms).nth(1)?;
    let mut matcher = Matcher::of_syntax(cx, scope.clone());
    let (part, sort) = matcher.missorted(&matcher.root(form, span))?;
    let error = Diagnostic::invalid(format!("{} is of the wrong sort", cx.excerpt(&part.term)));
    Some(error.at(part.span, format!("expected a member of `{}`", cx.language.class(sort).name)))
}

fn is_stray_definition(cx: &GlobalContext, form: &Term, span: Span, scope: &Scope) -> bool {
    cx.language.has_definitions() && !cx.world.is_declared(span) && cx.is_definition(form, scope)
}

pub fn unbound(cx: &GlobalContext, name: Ident, span: Span, scope: &Scope) -> Diagnostic {
    let error = Diagnostic::invalid(format!("`{}` is not bound", name.symbol()))
        .of_kind(DiagnosticKind::Unbound)
        .at(span, "expected a variable in scope, a keyword or a sugar");
    cx.advice(name, scope).into_iter().fold(error, Diagnostic::note)
}

fn term_productions(language: &Language) -> impl Iterator<Item = &Pattern> {
    let classes = language.classes_of(Role::Terms).chain(language.classes_of(Role::Values));
    classes.flat_map(|class| &language.class(class).productions).map(|production| &production.pattern)
}

fn is_term(language: &Language, atom: &Term) -> bool {
    // Code that a program has put together may hold one of its functions.
    if matches!(atom, Term::Closure(_)) {
        return true;
    }
    let atom = Pattern {
        shape: if matches!(atom, Term::Nil) { Shape::List(Default::default()) } else { Shape::Literal(atom.clone()) },
        span: Span::NONE,
    };
    let mut productions = term_productions(language)
        .filter(|one| one.as_var().is_none_or(|var| language.role(var.class) != Some(Role::Terms)));
    productions.any(|production| language.covers(production, &atom))
}

/// The error of a term that fits no production.
pub fn misfit(cx: &GlobalContext, term: &Term, span: Span, scope: &Scope) -> Diagnostic {
    let language = &*cx.language;
    let mut matcher = Matcher::of_syntax(cx, scope.clone());
    let head = matcher.head_name(&matcher.root(term, span));
    let Some(keyword) = head.filter(|&head| language.is_keyword(head)) else {
        let error = Diagnostic::invalid(format!("{} is not a term of `{}`", cx.excerpt(term), language.name))
            .at(span, "this fits no production");
        return head.map_or(error.clone(), |head| error.suggest(head.text(), cx.public_syntax()));
    };
    Diagnostic::invalid(format!("bad syntax in a use of `{keyword}`"))
        .at(span, "this fits no production")
        .note(expected_forms(cx, keyword))
}

pub fn expected_forms(cx: &GlobalContext, keyword: crate::term::Symbol) -> String {
    let language = &*cx.language;
    let own =
        term_productions(language).filter(|one| one.as_list().is_some() && language.heads(one).admit(Some(keyword)));
    let mut forms: Vec<&Pattern> = Vec::new();
    for form in own {
        forms.extend((!forms.iter().any(|earlier| language.covers(earlier, form))).then_some(form));
    }
    let forms: Vec<String> = forms.iter().map(|form| cx.pattern_text(form)).collect();
    match &forms[..] {
        [] => format!("`{keyword}` is only a part of other forms"),
        [only] => format!("expected {only}"),
        _ => format!("expected one of\n{}", forms.join("\n")),
    }
}
