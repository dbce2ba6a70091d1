//! The classes of a language, and the names that they and the sugars reserve.

use std::cmp::Reverse;

use hashbrown::HashMap;

use super::names::{Names, as_literal, defined_by, grammars};
use super::reader::{Reader, Side};
use crate::language::{
    AtomValues, Class, ClassKind, Dialect, Form, Function, Home, Language, Pattern, Production, Shape, Spellings,
    Sugar, TypeSystem, Unit, Var,
};
use crate::syntax::declaration::{Alternative, Declaration, Role};
use crate::syntax::{Diagnostic, Sources, Spanned};
use crate::term::{ClassId, Origin, Span, Symbol, Term, Top};

/// A language with its grammars, and with sugars and metafunctions that have no clauses yet.
pub fn compile(name: String, sources: Sources, units: &[Unit], names: &mut Names) -> Result<Language, Diagnostic> {
    let of_role = |names: &Names, role| names.class_of_kind(ClassKind::Declared(role));
    if of_role(names, Role::Terms).is_none() && !units.last().is_some_and(|unit| unit.replaces) {
        let start = units.last().and_then(|unit| unit.declarations.first()).map_or(Span::NONE, |(_, span)| *span);
        return Err(Diagnostic::invalid("this language has no terms")
            .at(start, "expected `terms e ::= …` or `extends NAME` after this"));
    }
    let mut written = vec![Vec::new(); names.classes.len()];
    for (unit, grammar) in grammars(units) {
        names.unit = unit;
        let class = names.named(grammar.name.0).filter(|&class| matches!(names.kind(class), ClassKind::Declared(_)));
        for (class, alternative) in
            class.into_iter().flat_map(|class| grammar.alternatives.iter().map(move |one| (class, one)))
        {
            written[usize::from(class)].push(alternative_of(names, grammar.role, alternative)?);
        }
    }
    if of_role(names, Role::Contexts).is_none() {
        names.add_class(Symbol::new("E"), ClassKind::Declared(Role::Contexts));
        written.push(vec![alone(Shape::Literal(Term::name("hole")))]);
    }
    let display = of_role(names, Role::Display).unwrap_or_else(|| {
        let values = (0..).zip(&names.classes).filter(|(_, (_, kind))| *kind == ClassKind::Declared(Role::Values));
        let values = values.map(|(class, (name, _))| alone(Shape::Var(Var::new(*name, class))));
        written.push([alone(Shape::AnySugar { of_program: false })].into_iter().chain(values).collect());
        names.add_class(Symbol::new("d"), ClassKind::Declared(Role::Display))
    });

    let classes = (0..names.classes.len() as ClassId).map(|id| class(names, &written, id)).collect();
    let mut language = Language {
        name,
        sources,
        units: Vec::new(),
        classes,
        bindings: Vec::new(),
        rules: Vec::new(),
        sugars: Vec::new(),
        functions: names
            .functions
            .iter()
            .map(|&(name, _)| Function { name, clauses: Vec::new(), judgment: Default::default() })
            .collect(),
        definitions: Vec::new(),
        preludes: Vec::new(),
        spellings: Spellings::default(),
        syntax: None,
        types: TypeSystem {
            classes: grammars(units)
                .filter(|(_, one)| one.of_types)
                .filter_map(|(_, one)| names.named(one.name.0))
                .collect(),
            ..TypeSystem::default()
        },
        judgments: Vec::new(),
        properties: Vec::new(),
        dialects: Dialect::all_in(units),
        main_dialect: Top::BASE,
        repeats_from: 0,
        last_repeat: 0,
        display,
        unprinted: grammars(units)
            .filter(|(_, one)| one.unprinted)
            .filter_map(|(_, one)| names.named(one.name.0))
            .collect(),
        default_view: None,
        sugar_named: HashMap::new(),
        keywords: HashMap::new(),
        plain_form: Form::default(),
        atoms: AtomValues::default(),
        has_one_value_class: false,
        interleaves: units
            .iter()
            .flat_map(|unit| unit.declarations.iter())
            .any(|(one, _)| matches!(one, Declaration::Interleave)),
    };
    language.has_one_value_class = language.classes_of(Role::Values).count() == 1;
    let keywords = keywords(&language);
    language.keywords = keywords.keys().map(|&keyword| (keyword, Form::default())).collect();
    declare_sugars(&mut language, units, &keywords)?;
    Ok(language)
}

fn alone(shape: Shape) -> Production {
    Production { pattern: Pattern { shape, span: Span::NONE }, variables: 1, equal: Vec::new(), except: Vec::new() }
}

fn is_hole(pattern: &Pattern) -> bool {
    pattern.as_name().is_some_and(|name| name.text() == "hole")
}

fn alternative_of(
    names: &mut Names,
    role: Role,
    Alternative { pattern, except }: &Alternative,
) -> Result<Production, Diagnostic> {
    if let (Some((_, span)), false) = (except.first(), role == Role::Contexts) {
        return Err(Diagnostic::invalid("`except` leaves a frame out of a class of contexts")
            .at(*span, "this is not in `contexts`"));
    }
    let except = except.iter().map(|frame| production(names, role, frame, 0)).collect::<Result<_, _>>()?;
    Ok(Production { except, ..production(names, role, pattern, 1)? })
}

/// An `except` may have no hole: it then leaves out every frame of the forms that match it.
fn production(
    names: &mut Names,
    role: Role,
    written: &Spanned<Term>,
    least_holes: usize,
) -> Result<Production, Diagnostic> {
    let mut reader = Reader::new(names);
    let pattern = reader.read(Side::Grammar(role), written)?;
    if role == Role::Contexts && !is_hole(&pattern) {
        let holes = pattern.vars().filter(|var| var.hole).map(|var| if var.depth == 0 { 1 } else { 2 }).sum::<usize>();
        if !(least_holes..=1).contains(&holes) {
            let found = if holes == 0 { "no hole" } else { "more than one hole" };
            let error = Diagnostic::invalid(format!("this context has {found}"));
            return Err(error.at(
                pattern.span,
                "expected `hole`, or a form with one metavariable for contexts, as in `(if E e e)`",
            ));
        }
    }
    Ok(Production { pattern, variables: reader.variables.len(), equal: reader.equal, except: Vec::new() })
}

fn class(names: &Names, written: &[Vec<Production>], id: ClassId) -> Class {
    let (name, kind) = names.classes[usize::from(id)];
    let mut productions = flattened(names, written, id, &mut vec![id]);
    let is_contexts = kind == ClassKind::Declared(Role::Contexts);
    let has_hole = is_contexts && productions.iter().any(|one| is_hole(&one.pattern));
    if is_contexts {
        productions.retain(|one| !is_hole(&one.pattern));
        // A hole inside an element is tried before the element is evaluated whole, after which the hole could not be found.
        productions.sort_by_key(|one| Reverse(hole_depth(&one.pattern)));
    }
    let reference = alone(Shape::Var(Var::new(name, id))).pattern;
    let declared = written[usize::from(id)].clone();
    Class {
        name,
        kind,
        productions,
        declared,
        reference,
        holds_terms: false,
        holds_forms: false,
        has_hole,
        united: Vec::new(),
    }
}

pub fn hole_depth(pattern: &Pattern) -> usize {
    pattern.children().find(|child| child.has_hole()).map_or(0, |child| 1 + hole_depth(child))
}

/// A class's alternatives, with each that only names another class replaced by that one's. `path` leads here.
fn flattened(names: &Names, written: &[Vec<Production>], id: ClassId, path: &mut Vec<ClassId>) -> Vec<Production> {
    let mut all = Vec::new();
    for production in &written[usize::from(id)] {
        let is_replaced = |var: &&Var| match names.kind(var.class) {
            ClassKind::Builtin(_) | ClassKind::Declared(Role::Terms) => false,
            ClassKind::Declared(Role::Values | Role::Contexts) => names.kind(path[0]) == names.kind(var.class),
            ClassKind::Declared(Role::Plain | Role::Display) => true,
        };
        let Some(&Var { class: other, .. }) = production.pattern.as_var().filter(is_replaced) else {
            all.push(production.clone());
            continue;
        };
        if path.contains(&other) {
            continue;
        }
        path.push(other);
        let mut inherited = flattened(names, written, other, path);
        for frame in inherited.iter_mut().filter(|_| !production.except.is_empty()) {
            frame.except.extend(production.except.iter().cloned());
            frame.pattern.each_part_mut(&mut |part| match &mut part.shape {
                Shape::Var(var) if var.hole && var.class == other => {
                    (var.class, var.name) = (id, names.classes[usize::from(id)].0)
                }
                _ => {}
            });
        }
        all.extend(inherited);
    }
    all
}

/// The literal names in terms and values, directly or through a class, each with a place where it is written.
fn keywords(language: &Language) -> HashMap<Symbol, Span> {
    let mut reached: Vec<ClassId> = language.classes_of(Role::Terms).chain(language.classes_of(Role::Values)).collect();
    let (mut keywords, mut next) = (HashMap::new(), 0);
    while let Some(&class) = reached.get(next) {
        for part in language.class(class).productions.iter().flat_map(|production| production.pattern.parts()) {
            if let Some(name) = part.as_name() {
                keywords.entry(name).or_insert(part.span);
            } else if let Some(var) = part
                .as_var()
                .filter(|var| language.role(var.class) == Some(Role::Plain) && !reached.contains(&var.class))
            {
                reached.push(var.class);
            }
        }
        next += 1;
    }
    keywords
}

fn declare_sugars(language: &mut Language, units: &[Unit], keywords: &HashMap<Symbol, Span>) -> Result<(), Diagnostic> {
    for (module, (declaration, _)) in
        units.iter().flat_map(|unit| unit.declarations.iter().map(|one| (unit.module, one)))
    {
        let Declaration::Sugar { clause, helper } = declaration else { continue };
        let (name, (left, span)) = (defined_by(clause)?.homonym(module), &clause.left);
        if let Some(&keyword) = keywords.get(&name) {
            let error = Diagnostic::invalid(format!("`{name}` is a keyword of the core, so it cannot be a sugar"));
            return Err(error.at(*span, "expected another name").at(keyword, "the grammar makes it a keyword here"));
        }
        let index = *language.sugar_named.entry(name).or_insert(language.sugars.len());
        if index == language.sugars.len() {
            language.sugars.push(Sugar {
                name,
                clauses: Vec::new(),
                helper: false,
                heads_forms: false,
                has_value_patterns: false,
                origin: Origin::of(name, false),
                home: Home::Language,
            });
        }
        language.sugars[index].helper |= helper;
        language.sugars[index].heads_forms |= left.as_pair().is_some() && as_literal(left).is_none();
    }
    Ok(())
}
