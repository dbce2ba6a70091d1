//! `binding` declarations.

use super::names::Names;
use super::reader::{Reader, Side};
use crate::language::{
    BindingForm, Builtin, ClassKind, Language, Pattern, Production, Scoping, Shape, Unit, Var, Variable, annotate,
};
use crate::syntax::declaration::{self, Claim, Declaration, Role};
use crate::syntax::{Diagnostic, Spanned};
use crate::term::{ClassId, Symbol};

pub fn compile(language: &mut Language, units: &[Unit], names: &mut Names) -> Result<(), Diagnostic> {
    let types = language.types.classes.iter().flat_map(|&class| &language.class(class).productions);
    let constructors =
        types.clone().flat_map(|production| production.pattern.parts()).filter_map(Pattern::as_name).collect();
    let implied: Vec<BindingForm> = types.filter_map(|production| implied(language, production)).collect();
    language.types.constructors = constructors;
    // Declarations of one form add up.
    let mut merged: Vec<(usize, String, declaration::WrittenBinding)> = Vec::new();
    for (number, unit) in units.iter().enumerate() {
        for (declaration, _) in unit.declarations.iter() {
            let Declaration::Binding(binding) = declaration else { continue };
            let form = binding.form.0.to_string();
            match merged.iter_mut().find(|(_, known, _)| *known == form) {
                Some((_, _, earlier)) => earlier.claims.extend(binding.claims.iter().cloned()),
                None => merged.push((number, form, binding.clone())),
            }
        }
    }
    let bindings = merged.into_iter().map(|(unit, _, binding)| {
        names.unit = unit;
        one(language, names, &binding)
    });
    let is_of_terms = |binding: &BindingForm| binding.form.pattern.head().is_none_or(|head| language.is_keyword(head));
    let (of_terms, of_types): (_, Vec<_>) = bindings.collect::<Result<Vec<_>, _>>()?.into_iter().partition(is_of_terms);
    (language.bindings, language.types.bindings) = (of_terms, of_types.into_iter().chain(implied).collect());
    Ok(())
}

/// In a production of types, a variable that is directly in the form is a binder for the other parts.
fn implied(language: &Language, production: &Production) -> Option<BindingForm> {
    let mut form = production.clone();
    form.pattern.as_list()?.head_name()?;
    for part in form.pattern.children_mut() {
        if let Shape::Var(var) = &mut part.shape {
            var.binds = language.is_builtin(var.class, &[Builtin::Variable]);
        }
    }
    let (binders, bodies): (Vec<&Var>, Vec<_>) = form.pattern.vars().partition(|var| var.binds);
    let scoping =
        |binder: &Var, body: &Var| Scoping { binder: binder.index, body: body.index, paired: 0, patterns: None };
    let scopes: Vec<_> = binders.iter().flat_map(|binder| bodies.iter().map(|body| scoping(binder, body))).collect();
    (!scopes.is_empty()).then(|| BindingForm { form, scopes, assigned: Vec::new(), body: None, is_distinct: false })
}

fn one(
    language: &Language,
    names: &mut Names,
    binding: &declaration::WrittenBinding,
) -> Result<BindingForm, Diagnostic> {
    let mut reader = Reader::new(names);
    let mut pattern = reader.read(Side::Grammar(Role::Plain), &binding.form)?;
    let head = pattern.as_list().and_then(|list| list.items.first());
    if head.is_none_or(|head| {
        head.as_name().is_some_and(|name| !language.is_keyword(name) && !language.types.constructors.contains(&name))
    }) {
        let error = Diagnostic::invalid("`binding` describes a form of the core")
            .at(pattern.span, "expected a form that `terms` or `values` has");
        return Err(error.note("a sugar needs no declaration: it binds what its expansion binds"));
    }
    let variables = reader.variables;
    let (mut scopes, mut assigned, mut enclosed) = (Vec::new(), Vec::new(), None);
    for claim in &binding.claims {
        let (binders, bodies) = match claim {
            Claim::Binds { binders, bodies } => (binders, bodies),
            Claim::Distinct => continue,
            Claim::Assigns(name) => {
                assigned.push(find(&variables, name)?);
                continue;
            }
            Claim::Encloses(name) => {
                enclosed = Some(find(&variables, name)?);
                continue;
            }
        };
        for (place, binder) in binders.iter().enumerate().filter(|(_, (name, _))| name.text() != "...") {
            let binder = find(&variables, binder)?;
            let all_at_once = binders.get(place + 1).is_some_and(|(next, _)| next.text() == "...");
            for body in bodies.iter().filter(|(name, _)| name.text() != "...") {
                let body = find(&variables, body)?;
                let shared = variables[binder]
                    .ellipses
                    .iter()
                    .zip(&variables[body].ellipses)
                    .take_while(|(a, b)| a == b)
                    .count();
                let patterns = Some(variables[binder].class).filter(|&class| is_of_patterns(language, class));
                scopes.push(Scoping { binder, body, paired: if all_at_once { 0 } else { shared }, patterns });
            }
        }
    }
    // Binders that meet in one body, as `letrec`'s do, go together everywhere.
    for index in 0..scopes.len() {
        let same_binder = scopes.iter().filter(|other| other.binder == scopes[index].binder);
        scopes[index].paired = same_binder.map(|other| other.paired).min().unwrap_or(0);
    }
    pattern.each_part_mut(&mut |part| {
        if let Shape::Var(var) = &mut part.shape {
            var.binds = scopes.iter().any(|scoping| scoping.binder == var.index);
        }
    });
    annotate::pattern(language, &mut pattern, annotate::Purpose::Grammar);
    Ok(BindingForm {
        form: Production { pattern, variables: variables.len(), equal: Vec::new(), except: Vec::new() },
        scopes,
        assigned,
        body: enclosed,
        is_distinct: binding.claims.iter().any(|claim| matches!(claim, Claim::Distinct)),
    })
}

/// Whether a class has names that are no variables, at any depth.
fn is_of_patterns(language: &Language, class: ClassId) -> bool {
    let mut reached = Vec::from_iter((language.role(class) == Some(Role::Plain)).then_some(class));
    for next in 0.. {
        let Some(&class) = reached.get(next) else { break };
        for part in language.class(class).productions.iter().flat_map(|one| one.pattern.parts()) {
            match part.as_var().map(|var| (var.class, language.class(var.class).kind)) {
                Some((class, ClassKind::Declared(Role::Plain))) if !reached.contains(&class) => reached.push(class),
                Some((_, ClassKind::Declared(Role::Terms | Role::Values) | ClassKind::Builtin(Builtin::Symbol))) => {
                    return true;
                }
                None if part.as_name().is_some() => return true,
                _ => {}
            }
        }
    }
    false
}

fn find(variables: &[Variable], &(name, span): &Spanned<Symbol>) -> Result<usize, Diagnostic> {
    let found: Vec<usize> = (0..variables.len()).filter(|&index| variables[index].name == name).collect();
    match found[..] {
        [only] => Ok(only),
        [] => Err(Diagnostic::invalid(format!("the form has no metavariable `{name}`"))
            .at(span, "expected one of the form's metavariables")),
        _ => Err(Diagnostic::invalid(format!("the form has more than one `{name}`"))
            .at(span, format!("number them, as in `{name}1` and `{name}2`"))),
    }
}
