//! Filling in the index from a form's head to what may apply to it.

use crate::language::{AtomValues, Builtin, Class, ClassKind, Form, Heads, Language, Pattern, Shape, Whole};
use crate::syntax::declaration::Role;
use crate::term::{ClassId, Span, Symbol, Term};

pub fn grammar(language: &mut Language) {
    let of_class = |class: &Class| admissions(language, class.productions.iter().map(|one| &one.pattern));
    let classes: Vec<_> = language.classes.iter().map(of_class).collect();
    let bindings = admissions(language, language.bindings.iter().map(|binding| &binding.form.pattern));
    for head in heads(language) {
        let value_class = head.and_then(|keyword| atom_class(language, Term::symbol(keyword)));
        let productions = classes.iter().map(|class| admitted(head, value_class, class)).collect();
        let bindings = admitted(head, value_class, &bindings);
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
    for index in 1..language.rules.len() {
        let [before, rule] = [index - 1, index].map(|index| &language.rules[index].clause);
        let shape = |left: &Pattern| left.spelled(&|var| format!("{}:{}", var.index, var.class));
        let length = |left: &Pattern| left.span.end - left.span.start;
        language.rules[index].repeats_left = length(&before.left) == length(&rule.left)
            && (shape(&before.left), &before.equal) == (shape(&rule.left), &rule.equal);
    }
    let lefts = admissions(language, language.rules.iter().map(|rule| &rule.clause.left));
    for head in heads(language) {
        let mut rules = admitted(head, language.form(head).value_class, &lefts);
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

/// Each pattern's heads, and whether it is an application.
fn admissions<'p>(language: &Language, patterns: impl Iterator<Item = &'p Pattern>) -> Vec<(Heads, bool)> {
    patterns.map(|one| (language.heads(one), one.as_list().is_some_and(|list| list.keyword_free))).collect()
}

fn admitted(head: Option<Symbol>, value_class: Option<ClassId>, patterns: &[(Heads, bool)]) -> Vec<usize> {
    // A keyword that is a value may be applied, as any value may.
    let admits =
        |(heads, is_an_application): &(Heads, bool)| heads.admit(head) || (value_class.is_some() && *is_an_application);
    (0..patterns.len()).filter(|&index| admits(&patterns[index])).collect()
}

fn atom_class(language: &Language, atom: Term) -> Option<ClassId> {
    value_class(language, &Pattern { shape: Shape::Literal(atom), span: Span::NONE })
}

/// The class of values that holds all that a pattern matches.
pub fn value_class(language: &Language, pattern: &Pattern) -> Option<ClassId> {
    language.classes_of(Role::Values).find(|&values| language.class_covers(values, pattern))
}
