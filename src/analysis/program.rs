//! Faults in a program that can be found without running it, or expanding it in full.

use super::Shapes;
use crate::language::{Language, Pattern, Shape};
use crate::rewrite::{Inspection, Setup};
use crate::syntax::Fault;
use crate::syntax::declaration::Role;
use crate::term::{Ident, Scope, Span, Term};

/// Past this many, one mistake is usually being counted again and again.
const MAX_FAULTS: usize = 20;

pub fn check_program(setup: &Setup, program: &Term, span: Span) -> Vec<Fault> {
    let (language, mut faults, mut shapes) = (&*setup.language, Vec::new(), Shapes::default());
    let mut pending = vec![(program.clone(), span, Scope::default())];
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
            _ if roles.sugar.is_some() => roles.fault.clone(),
            Term::Name(name) if scope.find(*name).is_some() => None,
            Term::Name(name) if !language.is_keyword(name.symbol()) => Some(unbound(language, *name, span, &scope)),
            Term::Pair(_) => roles.misfit.then(|| misfit(setup, &term, span, &scope)),
            atom => (!is_term(language, atom)).then(|| misfit(setup, atom, span, &scope)),
        };
        let captured = roles
            .captured
            .iter()
            .filter(|(name, chain)| inside(*chain).find(*name).is_none() && !language.is_reserved(name.symbol()));
        faults.extend(captured.take(1).map(|(name, _)| {
            Fault::invalid(format!("this needs `{}`, which nothing around it binds", name.symbol()))
                .at(span, "used out of place")
        }));
        match fault {
            Some(fault) => faults.push(fault),
            None => {
                let occurrences =
                    roles.parts.iter().rev().flat_map(|part| part.chains.iter().map(move |&chain| (part, chain)));
                pending.extend(occurrences.map(|(part, chain)| (part.term.clone(), part.span, inside(chain).clone())));
            }
        }
    }
    faults.dedup_by(|a, b| a.message == b.message && a.labels == b.labels);
    faults
}

pub fn unbound(language: &Language, name: Ident, span: Span, scope: &Scope) -> Fault {
    let bound = scope.frames().flatten().filter(|bound| bound.mark() == name.mark()).map(|bound| bound.symbol().text());
    let fault = Fault::invalid(format!("`{}` is not bound", name.symbol()))
        .at(span, "expected a variable in scope, a keyword or a sugar");
    fault.suggest(name.symbol().text(), bound.chain(language.reserved_names()))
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
