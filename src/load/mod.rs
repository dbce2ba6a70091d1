//! From language files to a [`Language`]. The grammar is finished first; clauses are then compiled against it.

mod binders;
mod binding;
mod clause;
mod files;
mod grammar;
mod index;
mod names;
mod reach;
mod reader;
mod retire;
mod type_rule;

use std::rc::Rc;

pub use files::{Loader, built_in};
pub use reach::reach;

use crate::language::{Clause, Language, Rule, Unit, View, annotate};
use crate::rewrite::Setup;
use crate::syntax::declaration::Declaration;
use crate::syntax::{Fault, Limits, Sources};
use clause::Kind;
use names::Names;

fn compile(name: String, sources: Sources, mut units: Vec<Unit>) -> Result<Language, Fault> {
    retire::retire_sugars(&mut units);
    let mut names = Names::declared_in(&units)?;
    let mut language = grammar::compile(name, sources, &units, &mut names)?;
    language.bindings = binding::compile(&language, &units, &mut names)?;
    annotate::grammar(&mut language);
    index::grammar(&mut language);

    let mut setup = Setup::new(Rc::new(language), Limits::default());
    let productions = binders::in_grammar(&setup);
    let language = only(&mut setup);
    language.classes.iter_mut().zip(productions).for_each(|(class, productions)| class.productions = productions);
    annotate::grammar(language);

    for (number, unit) in units.iter().enumerate() {
        names.unit = number;
        for (declaration, _) in unit.declarations.iter() {
            add(&mut setup, &mut names, declaration, unit.replaces)?;
        }
    }
    let mut language = Rc::into_inner(setup.language).expect("nothing else holds a language while it loads");
    index::rules(&mut language);
    language.preludes = units.iter().flat_map(|unit| unit.preludes.clone()).collect();
    (language.units, language.last_repeat) = (units, names.repeats);
    Ok(language)
}

fn add(setup: &mut Setup, names: &mut Names, declaration: &Declaration, replaces: bool) -> Result<(), Fault> {
    match declaration {
        Declaration::Rule { name, clause: rewrite, silent } => {
            let (clause, whole) = clause::compile(setup, names, Kind::Rule, rewrite)?;
            let rules = &mut only(setup).rules;
            let is_unique = rules.iter().filter(|rule| rule.name == *name).count() == 1;
            put(rules, Rule { name: *name, clause, whole, is_silent: *silent }, |old, new| {
                replaces && old.name == new.name && (is_unique || supersedes(&new.clause, &old.clause))
            });
        }
        Declaration::Sugar { clause: rewrite, .. } => {
            let (clause, _) = clause::compile(setup, names, Kind::Sugar, rewrite)?;
            let language = only(setup);
            let awaits = clause.left.vars().any(|var| language.is_value_class(var.class));
            let sugar = &mut language.sugars[language.sugar_named[&names::defined_by(rewrite)?]];
            sugar.has_value_patterns |= awaits;
            put(&mut sugar.clauses, clause, |old, new| replaces && supersedes(new, old));
        }
        Declaration::Function(rewrite) => {
            let (clause, _) = clause::compile(setup, names, Kind::Function, rewrite)?;
            let function = &mut only(setup).functions[names.function(names::defined_by(rewrite)?).unwrap_or_default()];
            put(&mut function.clauses, clause, |old, new| replaces && supersedes(new, old));
        }
        Declaration::Definition(rewrite) => {
            let (clause, _) = clause::compile(setup, names, Kind::Definition, rewrite)?;
            only(setup).definitions.push(clause);
        }
        Declaration::Type(inference) => {
            let rule = type_rule::typing(&setup.language, names, inference)?;
            put(&mut only(setup).types.rules, rule, |old, new| old.rule.is_replaced_by(&new.rule, replaces));
        }
        Declaration::Subtype(inference) => {
            let rule = type_rule::subtyping(&setup.language, names, inference)?;
            put(&mut only(setup).types.subtyping, rule, |old, new| old.rule.is_replaced_by(&new.rule, replaces));
        }
        Declaration::Spell((kind, span), (name, name_span)) => {
            let spellings = &mut only(setup).spellings;
            match kind.text() {
                "list" => spellings.list = Some(*name),
                "pair" => spellings.pair = Some(*name),
                "vector" => spellings.vector = Some(*name),
                "private" => spellings.private = Some(*name),
                "result" => {
                    let unknown =
                        || Fault::invalid(format!("there is no metafunction `{name}`")).at(*name_span, "named here");
                    spellings.result = Some(names.function(*name).ok_or_else(unknown)?);
                }
                _ => {
                    return Err(Fault::invalid(format!("`{kind}` has no spelling"))
                        .at(*span, "expected `list`, `pair`, `vector`, `private` or `result`"));
                }
            }
        }
        Declaration::Show((name, span)) => {
            only(setup).default_view = Some(View::named(name.text()).map_err(|fault| fault.at(*span, "named here"))?);
        }
        Declaration::Language(_) | Declaration::Extends(_) | Declaration::Prelude(_) | Declaration::Variant(..) => {}
        Declaration::Grammar(_) | Declaration::Binding(_) => {}
    }
    Ok(())
}

fn put<T>(all: &mut Vec<T>, new: T, is_replaced: impl Fn(&T, &T) -> bool) {
    match all.iter().position(|old| is_replaced(old, &new)) {
        Some(index) => all[index] = new,
        None => all.push(new),
    }
}

/// Whether the old clause would take every use of the new one, being the same but for its metavariables' names.
fn supersedes(new: &Clause, old: &Clause) -> bool {
    let shape = |clause: &Clause| clause.left.spelled(&|var| format!("#{}", var.class));
    old.premises.is_empty() && new.premises.is_empty() && old.equal == new.equal && shape(old) == shape(new)
}

fn only(setup: &mut Setup) -> &mut Language {
    Rc::get_mut(&mut setup.language).expect("nothing else holds a language while it loads")
}
