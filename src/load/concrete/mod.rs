//! From `syntax`, `token`, `escapes`, `comment`, `layout` and `extension` to a [`ConcreteSyntax`].

mod conflict;
mod notation;
mod term;
mod token;

use super::names::Names;
use crate::language::Unit;
use crate::language::concrete::{Comment, ConcreteSyntax, LayoutStyle, Literal, LiteralId, Sort, TokenClass};
use crate::syntax::declaration::{Concrete, Declaration};
use crate::syntax::{Diagnostic, Spanned};
use crate::term::{Span, Symbol, Term};

/// `None` if the files have no productions.
pub fn compile(units: &[Unit], names: &mut Names) -> Result<Option<ConcreteSyntax>, Diagnostic> {
    let all =
        units.iter().enumerate().flat_map(|(number, unit)| unit.declarations.iter().map(move |one| (number, one)));
    let declarations: Vec<(usize, &Concrete, Span)> = all
        .filter_map(
            |(unit, (one, span))| if let Declaration::Concrete(one) = one { Some((unit, one, *span)) } else { None },
        )
        .collect();
    let mut syntax = ConcreteSyntax::default();
    // A production may name a sort or a token that is declared after it.
    declarations.iter().try_for_each(|(_, one, _)| declare_name(&mut syntax, one))?;
    let escapes = token::escapes(declarations.iter().map(|(_, one, _)| *one))?;
    for &(unit, declaration, span) in &declarations {
        names.unit = unit;
        match declaration {
            Concrete::Syntax { sort, options, productions } => {
                notation::add(&mut syntax, names, sort.0, options, productions)?
            }
            Concrete::Token { name, options, forms } => token::add(&mut syntax, &escapes, name.0, options, forms)?,
            Concrete::Escapes { .. } => {}
            Concrete::Comment(marks) => match &strings(marks)?[..] {
                [open, close @ ..] if close.len() < 2 && !open.is_empty() && !close.contains(&String::new()) => {
                    syntax.comments.push(Comment { open: open.clone(), close: close.first().cloned() })
                }
                _ => return Err(malformed("comment", span, "what opens it, and perhaps what closes it")),
            },
            Concrete::Layout(options) => options.iter().try_for_each(|option| layout(&mut syntax, option))?,
            Concrete::Extension(extensions) => match strings(extensions)? {
                all if all.iter().all(|one| one.starts_with('.')) => syntax.extensions.extend(all),
                _ => return Err(malformed("extension", span, "a dot first, as in \".py\"")),
            },
        }
    }
    conflict::check(&syntax)?;
    Ok((!syntax.sorts.is_empty()).then_some(syntax))
}

fn declare_name(syntax: &mut ConcreteSyntax, declaration: &Concrete) -> Result<(), Diagnostic> {
    let (&(name, span), is_sort) = match declaration {
        Concrete::Syntax { sort, .. } => (sort, true),
        Concrete::Token { name, .. } => (name, false),
        _ => return Ok(()),
    };
    match (is_sort, syntax.sort_named(name).is_some(), syntax.token_named(name).is_some()) {
        (true, false, false) => syntax.sorts.push(Sort::new(name)),
        (false, false, false) => syntax.tokens.push(TokenClass { name, description: String::new(), forms: Vec::new() }),
        (true, true, _) | (false, _, true) => {}
        _ => {
            return Err(
                Diagnostic::invalid(format!("`{name}` is both a sort and a token")).at(span, "expected another name")
            );
        }
    }
    Ok(())
}

fn layout(syntax: &mut ConcreteSyntax, (option, span): &Spanned<Term>) -> Result<(), Diagnostic> {
    let parts = elements(option);
    let name = option.as_symbol().or(parts.first().and_then(|(head, _)| head.as_symbol())).map(Symbol::text);
    match (name, &strings(parts.get(1..).unwrap_or_default())?[..]) {
        (Some("free"), []) => syntax.layout.style = LayoutStyle::Free,
        (Some("lines"), []) => syntax.layout.style = LayoutStyle::Lines,
        (Some("offside"), []) => syntax.layout.style = LayoutStyle::Offside,
        (Some("separator"), [text]) => syntax.layout.separator = Some(literal(syntax, text, *span)?),
        (Some("continuation"), [text]) if !text.is_empty() => syntax.layout.continuation = Some(text.clone()),
        (Some("brackets"), all) if all.len() % 2 == 0 => {
            for pair in all.chunks(2) {
                let pair = (literal(syntax, &pair[0], *span)?, literal(syntax, &pair[1], *span)?);
                syntax.layout.brackets.push(pair);
            }
        }
        _ => {
            let options =
                "`free`, `lines`, `offside`, `(separator …)`, `(brackets …)` with pairs, or `(continuation …)`";
            return Err(malformed("layout", *span, options));
        }
    }
    Ok(())
}

/// A reserved token.
fn literal(syntax: &mut ConcreteSyntax, text: &str, span: Span) -> Result<LiteralId, Diagnostic> {
    soft_literal(syntax, text, span).inspect(|&id| syntax.literals[id].is_soft = false)
}

fn soft_literal(syntax: &mut ConcreteSyntax, text: &str, span: Span) -> Result<LiteralId, Diagnostic> {
    let [text] = text.split_whitespace().collect::<Vec<_>>()[..] else {
        return Err(malformed("token", span, "one token"));
    };
    Ok(syntax.literals.iter().position(|known| known.text == text).unwrap_or_else(|| {
        syntax.literals_by_initial.entry(text.as_bytes()[0]).or_default().push(syntax.literals.len());
        syntax.literals.push(Literal { text: text.to_owned(), is_soft: true });
        syntax.literals.len() - 1
    }))
}

fn malformed(what: &str, span: Span, expected: &str) -> Diagnostic {
    Diagnostic::invalid(format!("malformed {what}")).at(span, format!("expected {expected}"))
}

fn elements(list: &Term) -> Vec<Spanned<Term>> {
    list.cells().map(|cell| (cell.head.clone(), cell.span)).collect()
}

/// The name and the arguments of `{NAME …}`.
fn braces(term: &Term) -> Option<(&'static str, Vec<Spanned<Term>>)> {
    let rest = term.as_pair().filter(|cell| cell.head.as_symbol() == Some(Symbol::CALL))?.tail.as_pair()?;
    Some((rest.head.as_symbol()?.text(), elements(&rest.tail)))
}

fn strings(terms: &[Spanned<Term>]) -> Result<Vec<String>, Diagnostic> {
    let string = |(term, span): &Spanned<Term>| match term {
        Term::Str(text) => Ok(text.to_string()),
        _ => Err(Diagnostic::invalid(format!("unexpected `{}`", term.excerpt())).at(*span, "expected a string")),
    };
    terms.iter().map(string).collect()
}
