//! Compiling a `property`.

use super::inference::query;
use super::modes::Modes;
use super::names::Names;
use crate::language::judgment::{AntecedentKind, InferenceRule};
use crate::language::property::{Property, Relation};
use crate::language::{Builtin, Language, Variable};
use crate::syntax::declaration::{Role, WrittenAntecedent, WrittenGiven, WrittenProperty, WrittenStatement};
use crate::syntax::{Diagnostic, DiagnosticKind, Spanned};
use crate::term::{Span, Symbol};

pub fn compile(
    language: &Language,
    names: &mut Names,
    written: &WrittenProperty,
    replaces: bool,
) -> Result<Property, Diagnostic> {
    let (name, span) = written.name;
    let is_a_namesake = |earlier: &&Property| earlier.name == name && earlier.given.unit == names.unit && !replaces;
    if let Some(earlier) = language.properties.iter().find(is_a_namesake) {
        let error = Diagnostic::invalid(format!("the property `{name}` is declared twice"));
        return Err(error.at(span, "expected another name").at(earlier.span, "first declared here"));
    }
    let (mut alone, statements) = split(&written.givens)?;
    let is_invariant =
        alone.len() > 1 && alone[0].0.0.text() == "reachable" && names.metavariable(alone[0].0.0).is_none();
    let reachable = is_invariant.then(|| alone.remove(0).0.1);
    let mut variables = Vec::new();
    for one in alone {
        variables.push(metavariable(language, names, one, &variables)?);
    }
    reachable.map_or(Ok(()), |span| check_invariant(language, span, &variables, &statements))?;

    let mut read = |written: &[WrittenAntecedent], bound: &[Variable], modes| {
        query(language, names, name, (written, bound), modes).map_err(|error| with_relations(language, error))
    };
    let given = read(&statements, &variables, Modes::Generated)?;
    let mut premises = read(&written.hypotheses, &given.variables, Modes::Checked)?;
    premises.premises.splice(..0, read(&statements, &variables, Modes::Generated)?.premises);
    let conclusion = |all: &Vec<_>| Ok((read(all, &premises.variables, Modes::Checked)?, extent(all)));
    let conclusions = written.conclusions.iter().map(conclusion).collect::<Result<_, Diagnostic>>()?;
    Ok(Property { name, span, inputs: inputs(language, &given)?, given, is_invariant, premises, conclusions })
}

/// From the start of the first statement to the end of the last.
fn extent(all: &[WrittenAntecedent]) -> Span {
    let ends = |one: &WrittenAntecedent| match &one.statement {
        WrittenStatement::Term((_, span)) => (span.start, span.end),
        WrittenStatement::Has(left, right)
        | WrittenStatement::Below(left, right)
        | WrittenStatement::Equals(left, right) => (left.1.start, right.1.end),
    };
    Span::new(ends(&all[0]).0, ends(&all[all.len() - 1]).1)
}

/// A name, and how many `...` follow it.
type Alone = (Spanned<Symbol>, usize);

/// The names that stand alone after `for`, and the statements.
fn split(givens: &[WrittenGiven]) -> Result<(Vec<Alone>, Vec<WrittenAntecedent>), Diagnostic> {
    let (mut alone, mut statements) = (Vec::new(), Vec::new());
    for WrittenGiven { first, further } in givens {
        match (&first.statement, further.first()) {
            (WrittenStatement::Term((term, span)), _) if let Some(name) = term.as_symbol() => {
                alone.extend([((name, *span), first.dots)].iter().chain(further));
            }
            (_, None) => statements.push(first.clone()),
            (_, Some(&((name, span), _))) => {
                return Err(Diagnostic::invalid(format!("`{name}` cannot follow a statement"))
                    .at(span, "expected `for`, `when`, `where` or `holds`"));
            }
        }
    }
    Ok((alone, statements))
}

fn metavariable(
    language: &Language,
    names: &Names,
    ((name, span), dots): Alone,
    earlier: &[Variable],
) -> Result<Variable, Diagnostic> {
    let is_made_by_a_run = |class| {
        language.is_builtin(class, &[Builtin::Datum, Builtin::Primitive, Builtin::StoreCell])
            || matches!(language.role(class), Some(Role::Contexts | Role::Display))
    };
    let label = match names.metavariable(name) {
        None => "expected a metavariable, or an instance of a judgment",
        Some(class) if is_made_by_a_run(class) => "its members cannot be written in a program",
        Some(_) if earlier.iter().any(|one| one.name == name) => "it has been given already",
        Some(class) => {
            let (ellipses, is_term) = (vec![0; dots], language.is_term_class(class));
            return Ok(Variable { name, class, ellipses, span, pinned: false, is_term });
        }
    };
    Err(Diagnostic::invalid(format!("`{name}` cannot be generated")).at(span, label))
}

fn check_invariant(
    language: &Language,
    span: Span,
    variables: &[Variable],
    statements: &[WrittenAntecedent],
) -> Result<(), Diagnostic> {
    if !matches!((variables, statements), ([state], []) if state.is_term && state.ellipses.is_empty()) {
        return Err(Diagnostic::invalid("a property of reachable states is given nothing but the state")
            .at(span, "expected one metavariable for terms after this, and no other `for`"));
    }
    if !language.interleaves {
        return Err(Diagnostic::invalid("only a language that says `contexts interleave` has a graph of states")
            .at(span, "not allowed here")
            .note("to test the states that generated terms reach, write `for e when (steps* e e1)`"));
    }
    Ok(())
}

/// The metavariables that stand alone, and those that no statement gives as an output before another needs them.
fn inputs(language: &Language, given: &InferenceRule) -> Result<Vec<usize>, Diagnostic> {
    let mut is_input: Vec<Option<bool>> =
        (0..given.variables.len()).map(|at| (at < given.matched).then_some(true)).collect();
    for premise in &given.premises {
        let gives: Vec<bool> = match premise.kind {
            AntecedentKind::Holds(index) | AntecedentKind::Fails(index) if Relation::of(index).is_some() => {
                return Err(Diagnostic::invalid("a judgment about steps cannot generate terms")
                    .at(premise.span(), "expected this after `when`"));
            }
            AntecedentKind::Holds(index) | AntecedentKind::Fails(index) => {
                language.judgments[index].positions().map(|(_, is_output)| is_output).collect()
            }
            AntecedentKind::Equal => vec![true, false],
            AntecedentKind::Condition | AntecedentKind::Differ => vec![false; 2],
        };
        let assumed = premise.assumptions().iter().map(|assumption| (assumption, false));
        let mut parts: Vec<_> = assumed.chain(premise.arguments().iter().zip(gives)).collect();
        parts.sort_by_key(|&(_, is_output)| is_output);
        for (part, is_output) in parts {
            part.vars().for_each(|var| _ = is_input[var.index].get_or_insert(!is_output));
        }
    }
    Ok((0..is_input.len()).filter(|&at| is_input[at] == Some(true)).collect())
}

/// Adds the built-in judgments to an error that lists the language's own.
fn with_relations(language: &Language, error: Diagnostic) -> Diagnostic {
    if error.kind != Some(DiagnosticKind::NoJudgment) {
        return error;
    }
    let built_in = language.judgments.iter().enumerate().filter(|&(index, _)| Relation::of(index).is_some());
    let forms: Vec<String> = built_in.map(|(_, judgment)| judgment.declared().to_string()).collect();
    error.note(format!("a property can also use {}", forms.join(", ")))
}
