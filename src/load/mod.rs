//! From language files to a [`Language`]. The grammar is finished first; clauses are then compiled against it.

mod binders;
mod binding;
mod clause;
mod concrete;
mod configuration;
mod files;
mod fork;
mod grammar;
mod index;
pub mod inference;
mod judgment;
pub mod modes;
mod names;
mod property;
mod reach;
mod reader;
mod retire;
mod spell;
mod union;

use std::rc::Rc;

pub use crate::language::built_in;
pub use files::{Loader, built_in_languages};
pub use reach::reach;

use crate::language::{Clause, Language, Rule, Unit, annotate};
use crate::rewrite::GlobalContext;
use crate::syntax::declaration::Declaration;
use crate::syntax::{Diagnostic, Limits, Sources};
use crate::term::{ModuleId, Top};
use clause::ClauseKind;
use names::{Names, defined_by};

fn compile(sources: Sources, mut units: Vec<Unit>, main: ModuleId, repeats_from: u16) -> Result<Language, Diagnostic> {
    retire::retire_sugars(&mut units);
    let mut names = Names::declared_in(&units)?;
    names.repeats = repeats_from;
    let name = units.iter().filter(|unit| unit.module == main).filter_map(Unit::name).next_back();
    let mut language =
        grammar::compile(name.map(|name| name.to_string()).unwrap_or_default(), sources, &units, &mut names)?;
    (language.main_dialect, language.repeats_from) = (main, repeats_from);
    names.reserved = language.keywords.keys().chain(language.sugar_named.keys()).copied().collect();
    language.syntax = concrete::compile(&units, &mut names)?.map(Rc::new);
    binding::compile(&mut language, &units, &mut names)?;
    language.judgments = judgment::compile(&language, &units, &mut names)?;
    annotate::grammar(&mut language);
    index::grammar(&mut language);

    let mut cx = GlobalContext::new(Rc::new(language), Limits::default());
    let productions = binders::in_grammar(&cx);
    let language = only(&mut cx);
    language.classes.iter_mut().zip(productions).for_each(|(class, productions)| class.productions = productions);
    annotate::grammar(language);
    union::add_unions(language)?;
    if language.has_unions() {
        index::grammar(language);
    }

    let lineage = names.lineage(main).to_vec();
    let is_main = |unit: &Unit| unit.module == Top::BASE || lineage.contains(&unit.module);
    let printer = spell::printer(units.iter().filter(|unit| is_main(unit)));
    for (number, unit) in by_precedence(&names, main, &units) {
        names.unit = number;
        // A dialect that is loaded only for a required file has no say in how the program's values print.
        let prints =
            |one: &Declaration| matches!(one, Declaration::Function(clause) if defined_by(clause).ok() == printer);
        for (declaration, _) in unit.declarations.iter().filter(|(one, _)| is_main(unit) || !prints(one)) {
            add(&mut cx, &mut names, declaration, unit.replaces)?;
        }
    }
    let mut language = Rc::into_inner(cx.language).expect("nothing else holds a language while it loads");
    index::rules(&mut language);
    for index in 0..language.judgments.len() {
        language.judgments[index].forks = fork::forks(&language, &language.judgments[index]);
    }
    language.dialects = std::mem::take(&mut names.dialects);
    spell::compile(&mut language, &units, &mut names)?;
    language.preludes = units.iter().flat_map(|unit| unit.preludes.clone()).collect();
    (language.units, language.last_repeat) = (units, names.repeats);
    Ok(language)
}

/// A dialect's clauses are tried before those that it inherits, and the program's dialect's before another's.
fn by_precedence<'u>(names: &Names, main: ModuleId, units: &'u [Unit]) -> Vec<(usize, &'u Unit)> {
    let others = names.dialects.iter().map(|dialect| dialect.module).filter(|&module| module != Top::BASE);
    let order: Vec<ModuleId> = names.lineage(main).iter().copied().chain(others).chain([Top::BASE]).collect();
    let mut numbered: Vec<_> = units.iter().enumerate().collect();
    numbered.sort_by_key(|(_, unit)| order.iter().position(|&module| module == unit.module));
    numbered
}

fn add(cx: &mut GlobalContext, names: &mut Names, declaration: &Declaration, replaces: bool) -> Result<(), Diagnostic> {
    match declaration {
        Declaration::Rule { name, clause: rewrite, silent } => {
            let (clause, whole) = clause::compile(cx, names, ClauseKind::Rule, rewrite)?;
            let rules = &mut only(cx).rules;
            let is_unique = rules.iter().filter(|rule| rule.name == *name).count() == 1;
            put(rules, Rule { name: *name, clause, whole, is_silent: *silent, repeats_left: false }, |old, new| {
                replaces && old.name == new.name && (is_unique || supersedes(&new.clause, &old.clause))
            });
        }
        Declaration::Sugar { clause: rewrite, .. } => {
            let (clause, _) = clause::compile(cx, names, ClauseKind::Sugar, rewrite)?;
            let language = only(cx);
            let awaits = clause.left.vars().any(|var| language.is_value_class(var.class));
            let sugar = &mut language.sugars[language.sugar_named[&names.sugar(defined_by(rewrite)?)]];
            sugar.has_value_patterns |= awaits;
            put(&mut sugar.clauses, clause, |old, new| replaces && supersedes(new, old));
        }
        Declaration::Function(rewrite) => {
            let (clause, _) = clause::compile(cx, names, ClauseKind::Function, rewrite)?;
            let function = &mut only(cx).functions[names.function(defined_by(rewrite)?).unwrap_or_default()];
            put(&mut function.clauses, clause, |old, new| replaces && supersedes(new, old));
        }
        Declaration::Definition(rewrite) => {
            let (clause, _) = clause::compile(cx, names, ClauseKind::Definition, rewrite)?;
            only(cx).definitions.push(clause);
        }
        Declaration::Inference(written) => {
            let (judgment, rule) = inference::rule(&cx.language, names, written)?;
            put(&mut only(cx).judgments[judgment].rules, rule, |old, new| old.is_replaced_by(new, replaces));
        }
        Declaration::Property(written) => {
            let property = property::compile(&cx.language, names, written, replaces)?;
            put(&mut only(cx).properties, property, |old, new| old.name == new.name);
        }
        Declaration::Language(_) | Declaration::Dialect(_) | Declaration::Extends(_) | Declaration::Variant(..) => {}
        Declaration::Prelude(_) | Declaration::Autoload(_) | Declaration::Spell(..) | Declaration::Show(_) => {}
        Declaration::Interleave => {}
        Declaration::Grammar(_) | Declaration::Concrete(_) | Declaration::Binding(_) | Declaration::Judgment(_) => {}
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

fn only(cx: &mut GlobalContext) -> &mut Language {
    Rc::get_mut(&mut cx.language).expect("nothing else holds a language while it loads")
}
