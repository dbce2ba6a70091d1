//! Productions that cannot be read as they say, each with an example.

use crate::language::concrete::{ConcreteSyntax, Direction, Fixity, Item, Notation, SortId};
use crate::parse::Example;
use crate::syntax::{Diagnostic, Limits};

pub fn check(syntax: &ConcreteSyntax) -> Result<(), Diagnostic> {
    let read = || syntax.notations.iter().enumerate().filter(|(_, one)| one.direction != Direction::PrintOnly);
    read().try_for_each(|(index, _)| associativity(syntax, index))?;
    left_recursion(syntax)?;
    let limits = Limits::default();
    read().try_for_each(|(index, _)| ambiguity(syntax, index, &limits))
}

fn example(syntax: &ConcreteSyntax, notation: &Notation) -> String {
    Example::new(syntax, notation, 1).text()
}

/// An example without its first operand.
fn continuation(syntax: &ConcreteSyntax, notation: &Notation) -> String {
    example(syntax, notation).split_once(' ').map(|(_, rest)| rest.to_owned()).unwrap_or_default()
}

fn associativity(syntax: &ConcreteSyntax, index: usize) -> Result<(), Diagnostic> {
    let notation = &syntax.notations[index];
    let is_infix = |one: &Notation| one.first_operand().is_some() && one.has_last_operand();
    if notation.fixity.is_none() && is_infix(notation) {
        let text = format!("{} {}", example(syntax, notation), continuation(syntax, notation));
        return Err(two_ways(&text).at(notation.span, "expected a level for this, such as `left 50`"));
    }
    if !is_infix(notation) {
        let operator = syntax.sorts[notation.sort].continuing.iter().map(|&other| &syntax.notations[other]).next();
        return match operator.filter(|_| notation.fixity.is_none() && notation.has_last_operand()) {
            Some(operator) => {
                Err(two_ways(&format!("{} {}", example(syntax, notation), continuation(syntax, operator)))
                    .at(notation.span, "expected a level for this, such as `prefix 80` or `open 0`"))
            }
            None => Ok(()),
        };
    }
    let is_rival = |other: &&Notation| {
        let fixities = [other.fixity, notation.fixity];
        other.level == notation.level
            && is_infix(other)
            && fixities.contains(&Some(Fixity::Left))
            && fixities.contains(&Some(Fixity::Right))
    };
    let earlier = syntax.sorts[notation.sort].continuing.iter().take_while(|&&other| other < index);
    match earlier.map(|&other| &syntax.notations[other]).find(is_rival) {
        Some(rival) => Err(two_ways(&format!("{} {}", example(syntax, rival), continuation(syntax, notation)))
            .at(notation.span, "this associates one way")
            .at(rival.span, "and this, at the same level, the other")),
        None => Ok(()),
    }
}

fn two_ways(text: &str) -> Diagnostic {
    Diagnostic::invalid(format!("conflict: `{text}` can be read in two ways"))
}

/// What a production prints, it must be the one to read. One that prints nothing need only read something.
fn ambiguity(syntax: &ConcreteSyntax, index: usize, limits: &Limits) -> Result<(), Diagnostic> {
    let notation = &syntax.notations[index];
    let repeats = notation.items.iter().any(|item| !item.children().is_empty());
    let examples = (0..if repeats { 3 } else { 1 }).map(|turns| Example::new(syntax, notation, turns));
    let (own, lost): (Vec<_>, Vec<_>) =
        examples.map(|one| (one.reader(limits), one)).partition(|(reader, _)| *reader == Some(index));
    match lost.first().filter(|_| own.is_empty() || notation.direction == Direction::Both) {
        None => Ok(()),
        Some((Some(rival), example)) => Err(two_ways(&example.text())
            .at(notation.span, "by this production")
            .at(syntax.notations[*rival].span, "and by this one, which is taken")
            .note("a production that is only a second way to print is marked `print-only`")),
        Some((None, example)) => Err(Diagnostic::invalid(format!("conflict: `{}` cannot be read", example.text()))
            .at(notation.span, "a part of this production takes what the next part needs")),
    }
}

fn left_recursion(syntax: &ConcreteSyntax) -> Result<(), Diagnostic> {
    let mut may_be_empty = vec![false; syntax.sorts.len()];
    let starting = |sort: SortId| syntax.sorts[sort].starting.iter().map(|&index| &syntax.notations[index]);
    while let Some(sort) = (0..syntax.sorts.len()).find(|&sort| {
        !may_be_empty[sort] && starting(sort).any(|one| first_sorts(&one.items, &may_be_empty, &mut Vec::new()))
    }) {
        may_be_empty[sort] = true;
    }
    for sort in 0..syntax.sorts.len() {
        for notation in starting(sort) {
            let (mut pending, mut seen) = (Vec::new(), vec![false; syntax.sorts.len()]);
            first_sorts(&notation.items, &may_be_empty, &mut pending);
            while let Some(next) = pending.pop() {
                if !std::mem::replace(&mut seen[next], true) {
                    for one in starting(next) {
                        first_sorts(&one.items, &may_be_empty, &mut pending);
                    }
                }
            }
            if seen[sort] {
                let name = syntax.sorts[sort].name;
                return Err(Diagnostic::invalid(format!(
                    "conflict: `{}` can start with itself",
                    example(syntax, notation)
                ))
                .at(notation.span, format!("the first part of this leads back to `{name}`"))
                .note(format!("only a first operand may do that: start the production with `{name}` itself")));
            }
        }
    }
    Ok(())
}

/// Adds the sorts that the items can start with, and gives whether they can read nothing.
fn first_sorts(items: &[Item], may_be_empty: &[bool], sorts: &mut Vec<SortId>) -> bool {
    items.iter().all(|item| match item {
        Item::Phrase { sort, .. } | Item::Block { sort, .. } => {
            sorts.push(*sort);
            may_be_empty[*sort]
        }
        Item::Repetition(repetition) => first_sorts(&repetition.items, may_be_empty, sorts) || repetition.least == 0,
        Item::Written { items, .. } | Item::Not(items) => {
            first_sorts(items, may_be_empty, sorts) || item.reads_nothing()
        }
        other => other.reads_nothing(),
    })
}
