//! `judgment` declarations, and the judgments that every language has.

use super::names::Names;
use crate::language::judgment::{FormPart, Judgment, JudgmentKind};
use crate::language::property::Relation;
use crate::language::{Language, Unit, Var};
use crate::syntax::Diagnostic;
use crate::syntax::declaration::{Declaration, WrittenJudgment};
use crate::term::Symbol;

pub fn compile(language: &Language, units: &[Unit], names: &mut Names) -> Result<Vec<Judgment>, Diagnostic> {
    let mut judgments = built_in(language);
    let first = judgments.len();
    for (number, unit) in units.iter().enumerate() {
        names.unit = number;
        for (declaration, _) in unit.declarations.iter() {
            let Declaration::Judgment(written) = declaration else { continue };
            let judgment = declared(language, names, written)?;
            let is_alike = |other: &&Judgment| {
                other.arguments_in(&written.form.0).is_some() || judgment.arguments_in(&other.declared()).is_some()
            };
            if let Some(earlier) = judgments[first..].iter().find(is_alike) {
                return Err(Diagnostic::invalid(format!("this judgment cannot be told from `{}`", earlier.declared()))
                    .at(written.form.1, "expected other words, or another number of parts"));
            }
            judgments.push(judgment);
        }
    }
    Ok(judgments)
}

/// In the order of `Judgment::TYPING` and `Judgment::SUBTYPING`, and then of `Relation::ALL`.
fn built_in(language: &Language) -> Vec<Judgment> {
    let (terms, types) = (language.main_terms(), language.types.main_class());
    let (var, word) = (|name, class| Var::new(Symbol::new(name), class), |text| FormPart::Word(Symbol::new(text)));
    let typing = vec![FormPart::Input(var("e", terms)), word(":"), FormPart::Output(var("t", types))];
    let subtyping = vec![FormPart::Input(var("t1", types)), word("<:"), FormPart::Input(var("t2", types))];
    let relations = Relation::ALL.iter().map(|&(relation, name, inputs, outputs)| {
        let class = if relation == Relation::Successors { Language::ANY } else { terms };
        let inputs = inputs.iter().map(|name| FormPart::Input(var(name, terms)));
        let outputs = outputs.iter().map(|name| FormPart::Output(var(name, class)));
        let form = [word(name)].into_iter().chain(inputs).chain(outputs).collect();
        Judgment::new(form, JudgmentKind::External, None)
    });
    let mut judgments = vec![
        Judgment::new(typing, JudgmentKind::Typing, Some(0)),
        Judgment::new(subtyping, JudgmentKind::Subtyping, None),
    ];
    judgments.extend(relations);
    judgments
}

fn declared(
    language: &Language,
    names: &Names,
    WrittenJudgment { form: (form, span), outputs }: &WrittenJudgment,
) -> Result<Judgment, Diagnostic> {
    let (mut parts, mut seen) = (Vec::new(), Vec::new());
    for cell in form.cells() {
        let Some(name) = cell.head.as_symbol().filter(|name| name.text() != "..." && !name.is_slot()) else {
            return Err(Diagnostic::invalid("a judgment's form is a list of words and metavariables")
                .at(cell.span.or(*span), "expected a name")
                .note("a position that holds a list needs a class of its own: class Γ ::= ((x t) ...)"));
        };
        parts.push(match names.metavariable(name) {
            None => FormPart::Word(name),
            Some(class) if outputs.iter().any(|(output, _)| *output == name) => FormPart::Output(Var::new(name, class)),
            Some(class) => FormPart::Input(Var::new(name, class)),
        });
        seen.extend(names.metavariable(name).map(|_| name));
    }
    if seen.len() == parts.len() || !form.is_list() {
        return Err(Diagnostic::invalid("a judgment's form needs a word to be known by")
            .at(*span, "expected a list with a name that is no metavariable, as in `(e ⇓ v)`"));
    }
    for &(output, span) in outputs {
        let label = match seen.iter().filter(|&&name| name == output).count() {
            0 => "expected one of the form's metavariables".to_owned(),
            1 => continue,
            _ => format!("number them, as in `{output}1` and `{output}2`"),
        };
        return Err(Diagnostic::invalid(format!("`{output}` names no one position of the judgment")).at(span, label));
    }
    let judgment = Judgment::new(parts, JudgmentKind::Declared, None);
    let subject = judgment.positions().position(|(var, is_output)| !is_output && language.is_term_class(var.class));
    Ok(Judgment { subject, ..judgment })
}
