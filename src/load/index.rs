//! Filling in the index from a form's head to what may apply to it.

use crate::language::{AtomValues, Builtin, ClassKind, Form, Language, Pattern, Shape, Whole};
use crate::syntax::declaration::Role;
use crate::term::{ClassId, Span, Symbol, Term};

pub fn grammar(language: &mut Language) {
    for head in heads(language) {
        let value_class = head.and_then(|keyword| atom_class(language, Term::symbol(keyword)));
        form(language, head).value_class = value_class;
        let classes = language
            .classes
            .iter()
            .map(|class| admitted(language, head, class.productions.iter().map(|one| &one.pattern)));
        let productions = classes.collect();
        let bindings = admitted(language, head, language.bindings.iter().map(|binding| &binding.form.pattern));
        *form(language, head) = Form { rules: Vec::new(), bindings, productions, value_class };
    }
    let of_builtin = |builtin| {
        value_class(
            language,
            &language.classes.iter().find(|class| class.kind == ClassKind::Builtin(builtin))?.reference,
        )
    };
    language.atoms = AtomValues {
        booleans: [false, true].map(|truth| atom_class(language, Term::boolean(truth))),
        integers: of_builtin(Builtin::Integer),
        numbers: of_builtin(Builtin::Number),
        characters: of_builtin(Builtin::Character),
        data: of_builtin(Builtin::Datum),
        strings: of_builtin(Builtin::String),
        cells: of_builtin(Builtin::StoreCell),
    };
}

pub fn rules(language: &mut Language) {
    for head in heads(language) {
        let mut rules = admitted(language, head, language.rules.iter().map(|rule| &rule.clause.left));
        rules.retain(|&rule| language.rules[rule].whole != Whole::WhenStuck);
        form(language, head).rules = rules;
    }
}

fn heads(language: &Language) -> Vec<Option<Symbol>> {
    language.keywords.keys().copied().map(Some).chain([None]).collect()
}

fn form(language: &mut Language, head: Option<Symbol>) -> &mut Form {
    head.and_then(|keyword| language.keywords.get_mut(&keyword)).unwrap_or(&mut language.plain_form)
}

fn admitted<'p>(language: &Language, head: Option<Symbol>, patterns: impl Iterator<Item = &'p Pattern>) -> Vec<usize> {
    // A keyword that is a value may be applied, as any value may.
    let is_operand = head.is_some() && language.form(head).value_class.is_some();
    let admits = |pattern: &Pattern| {
        language.heads(pattern).admit(head) || (is_operand && pattern.as_list().is_some_and(|list| list.keyword_free))
    };
    patterns.enumerate().filter(|(_, pattern)| admits(pattern)).map(|(index, _)| index).collect()
}

fn atom_class(language: &Language, atom: Term) -> Option<ClassId> {
    value_class(language, &Pattern { shape: Shape::Literal(atom), span: Span::NONE })
}

/// The class of values that holds all that a pattern matches.
pub fn value_class(language: &Language, pattern: &Pattern) -> Option<ClassId> {
    language.classes_of(Role::Values).find(|&values| language.class_covers(values, pattern))
}
