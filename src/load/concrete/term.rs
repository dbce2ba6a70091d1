//! A production's term. It is a template when reading and a pattern when printing, so it must be fit for both.

use crate::language::concrete::Direction;
use crate::language::{Callee, Language, Pattern, Shape, Var, Variable, ellipsis};
use crate::load::names::Names;
use crate::load::reader::{Reader, Side};
use crate::syntax::{Diagnostic, Spanned};
use crate::term::{Span, Symbol, Term};

pub fn variable(name: Symbol, ellipses: Vec<u16>, span: Span) -> Variable {
    Variable { name, class: Language::ANY, ellipses, span, pinned: false, is_term: true }
}

/// The term, and the holes with one more variable for each `_`. `span` is the whole production's.
pub fn term(
    names: &mut Names,
    holes: Vec<Variable>,
    written: Option<&Spanned<Term>>,
    direction: Direction,
    span: Span,
) -> Result<(Pattern, Vec<Variable>), Diagnostic> {
    let named: Vec<&Variable> = holes.iter().filter(|hole| hole.name.text() != "_").collect();
    let written = match (written, &named[..]) {
        (Some(written), _) => written.clone(),
        (None, [only]) => (Term::symbol(only.name), only.span),
        _ => return Err(Diagnostic::invalid("this production has no term").at(span, "expected `= TERM` after it")),
    };
    let mut reader = Reader::new(names);
    reader.variables = holes;
    let (mut term, mut variables) = (reader.read(Side::Right, &written)?, reader.variables);
    if direction == Direction::PrintOnly {
        add_wildcards(&mut term, 0, &mut variables);
    }
    ellipsis::finish(&mut term, &variables, &[])?;
    term.parts().into_iter().try_for_each(|part| check(part, &variables, direction))?;
    let uses = |index| term.vars().filter(|var| var.index == index).count();
    // A repetition that the term has nothing of is printed no times.
    let is_dropped = |hole: &Variable| {
        hole.ellipses.first().is_some_and(|id| term.vars().all(|var| variables[var.index].ellipses.first() != Some(id)))
    };
    let misused = variables
        .iter()
        .enumerate()
        .find(|(index, hole)| hole.name.text() != "_" && uses(*index) != 1 && !is_dropped(hole));
    match misused.filter(|_| direction != Direction::ParseOnly && !is_refusal(&term)) {
        Some((_, hole)) => Err(Diagnostic::invalid(format!("`{}` cannot be printed", hole.name))
            .at(hole.span, "expected this once in the term")
            .note("a production that is only read is marked `parse-only`")),
        None => Ok((term, variables)),
    }
}

pub fn is_refusal(term: &Pattern) -> bool {
    matches!(&term.shape, Shape::Call(call) if matches!(call.callee, Callee::SyntaxError))
}

fn add_wildcards(pattern: &mut Pattern, depth: u8, variables: &mut Vec<Variable>) {
    if let Some(name) = pattern.as_name().filter(|name| name.text() == "_") {
        pattern.shape = Shape::Var(Var { index: variables.len(), depth, ..Var::new(name, Language::ANY) });
        variables.push(variable(name, vec![0; depth.into()], pattern.span));
    }
    let depth = depth + u8::from(pattern.as_repeat().is_some());
    pattern.children_mut().for_each(|child| add_wildcards(child, depth, variables));
}

fn check(part: &Pattern, variables: &[Variable], direction: Direction) -> Result<(), Diagnostic> {
    let (message, label) = match &part.shape {
        Shape::Call(call) => match call.callee {
            Callee::SyntaxError => return Ok(()),
            Callee::Primitive(_) if call.name.text() == "-" && call.arguments.len() == 1 => return Ok(()),
            Callee::Primitive(_) if call.callee.needs_a_run() => ("a production cannot call this", "it needs a run"),
            Callee::Primitive(_) if direction == Direction::ParseOnly => return Ok(()),
            Callee::Primitive(_) => ("this call cannot be printed", "expected it in a `parse-only` production"),
            _ => ("a production can call only primitives", "expected a sugar to do this"),
        },
        Shape::Repeat(repeat) => {
            let repetition = |var: &Var| {
                variables[var.index].ellipses[usize::from(var.depth).saturating_sub(inner_depth(&repeat.item, var) + 1)]
            };
            let mut holes = repeat.vars.iter().filter(|var| var.name.text() != "_").map(repetition);
            let first = holes.next();
            if holes.all(|other| Some(other) == first) {
                return Ok(());
            }
            ("these holes are repeated apart", "expected them in one repetition of the production")
        }
        _ => return Ok(()),
    };
    Err(Diagnostic::invalid(message).at(part.span, label))
}

/// How many of the ellipses within a template go through a variable.
fn inner_depth(template: &Pattern, var: &Var) -> usize {
    let is_it = |other: &Var| other.index == var.index;
    let own = template.as_repeat().is_some_and(|repeat| repeat.vars.iter().any(is_it));
    usize::from(own) + template.children().map(|child| inner_depth(child, var)).max().unwrap_or(0)
}
