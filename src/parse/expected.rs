//! A syntax error in words: what was found at the furthest place that any reading reached, and what could be there.

use super::lexeme::{Scanned, TokenKind};
use super::parser::{Expectation, Parser, TokenIndex};
use crate::language::concrete::ConcreteSyntax;
use crate::syntax::{Diagnostic, Source};
use crate::term::Span;

const MAX_CHOICES: usize = 6;

/// `start` is where the faulty top-level form starts.
pub fn explain(mut parser: Parser, start: TokenIndex, scanned: &Scanned, source: &Source) -> Diagnostic {
    if let Some(error) = parser.error.take() {
        return error;
    }
    let at = parser.furthest.max(start);
    if let Some((start, operator, _)) = parser.misplaced.filter(|&(_, operator, end)| operator >= start && end >= at) {
        let span = scanned.lexemes[operator].span;
        let message = format!("`{}` cannot follow this operand without parentheses", &source.text[source.range(span)]);
        return Diagnostic::invalid(message)
            .at(span, "")
            .at(parser.span(start, operator), "expected this in parentheses");
    }
    (parser.furthest, parser.expected) = (at, Some(Vec::new()));
    parser.top_level(start, &mut Vec::new());
    let label = label(parser.syntax, &parser.expected.unwrap_or_default());
    // Indentation shows at the first word of its line.
    let is_indentation = |kind: &TokenKind| matches!(kind, TokenKind::Indent | TokenKind::Dedent);
    let found = scanned.lexemes[at..].iter().find(|one| !is_indentation(&one.kind)).unwrap_or(&scanned.lexemes[at]);
    let message = match (&scanned.lexemes[at].kind, &found.kind, &scanned.fault, scanned.unclosed) {
        (_, TokenKind::Faulty, Some(fault), _) => return fault.clone(),
        (_, TokenKind::End, _, Some(bracket)) => {
            return Diagnostic::invalid("this bracket is never closed")
                .at(bracket, "opened here")
                .at(found.span, label);
        }
        (_, TokenKind::End, ..) => "the text ends too soon".to_owned(),
        (TokenKind::Newline, ..) => "the line ends too soon".to_owned(),
        (TokenKind::Indent, ..) => {
            return Diagnostic::invalid("unexpected indentation")
                .at(found.span, "expected this in line with its block");
        }
        _ => format!("unexpected `{}`", excerpt(source, found.span)),
    };
    let error = Diagnostic::invalid(message).at(found.span, label);
    match scanned.unclosed.filter(|bracket| bracket.start < found.span.start) {
        Some(bracket) => error.at(bracket, "this bracket is never closed"),
        None => error,
    }
}

fn excerpt(source: &Source, span: Span) -> &str {
    let text = source.text[source.range(span)].lines().next().unwrap_or_default();
    &text[..text.floor_char_boundary(40)]
}

/// Nearly any phrase could go on, so that is said only if there is nothing else to say.
fn label(syntax: &ConcreteSyntax, expected: &[Expectation]) -> String {
    let mut choices: Vec<String> = Vec::new();
    for expectation in expected {
        let choice = match *expectation {
            Expectation::Literal(literal) => format!("`{}`", syntax.literals[literal].text),
            Expectation::Token(class) => syntax.tokens[class].description.clone(),
            Expectation::Sort(sort) => syntax.sorts[sort].description.clone().unwrap_or_default(),
            Expectation::Described(words) => words.to_owned(),
            Expectation::Operator => continue,
        };
        choices.extend((!choices.contains(&choice)).then_some(choice));
    }
    // The outermost forms are tried last, and what they lack says most.
    if choices.len() > MAX_CHOICES {
        choices.drain(..choices.len() + 1 - MAX_CHOICES);
        choices.push("something else".to_owned());
    }
    match choices.split_last() {
        None => "expected an operator".to_owned(),
        Some((only, [])) => format!("expected {only}"),
        Some((last, others)) => format!("expected {} or {last}", others.join(", ")),
    }
}
