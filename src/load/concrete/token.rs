//! `token` and `escapes`.

use hashbrown::HashMap;
use regex_lite::Regex;
use regex_syntax::hir::{Class, Hir, HirKind, Repetition};

use super::{braces, elements, literal, malformed, strings};
use crate::language::concrete::{
    ConcreteSyntax, Escape, EscapeMeaning, Holes, Quoted, Spelling, TokenForm, TokenValue,
};
use crate::syntax::declaration::Concrete;
use crate::syntax::{Diagnostic, Spanned};
use crate::term::{Symbol, Term};

type EscapeTables = HashMap<Symbol, Vec<Escape>>;

pub fn escapes<'d>(declarations: impl Iterator<Item = &'d Concrete>) -> Result<EscapeTables, Diagnostic> {
    let mut tables = EscapeTables::new();
    for declaration in declarations {
        if let Concrete::Escapes { name, escapes } = declaration {
            tables.entry(name.0).or_default().extend(escapes.iter().map(escape).collect::<Result<Vec<_>, _>>()?);
        }
    }
    Ok(tables)
}

fn escape((term, span): &Spanned<Term>) -> Result<Escape, Diagnostic> {
    let wrong =
        || malformed("escape", *span, "`(TEXT TEXT)`, `(TEXT BASE LEAST MOST)` or `(TEXT {syntax-error MESSAGE})`");
    let parts: Vec<&Term> = term.cells().map(|cell| &cell.head).collect();
    let Some((Term::Str(written), meaning)) = parts.split_first() else { return Err(wrong()) };
    let meaning = match *meaning {
        [Term::Str(meant)] => EscapeMeaning::Text(meant.to_string()),
        [&Term::Int(radix @ 2..=36), &Term::Int(least @ 0..), &Term::Int(most @ 1..)] if most >= least => {
            EscapeMeaning::Code { radix: radix as u32, least: least as usize, most: most as usize }
        }
        [call] => EscapeMeaning::Refused(refusal(call).ok_or_else(wrong)?),
        _ => return Err(wrong()),
    };
    Some(Escape { written: written.to_string(), meaning }).filter(|one| !one.written.is_empty()).ok_or_else(wrong)
}

fn refusal(term: &Term) -> Option<String> {
    let (_, message) = braces(term).filter(|(name, _)| *name == "syntax-error")?;
    Some(strings(&message).ok()?.concat())
}

pub fn add(
    syntax: &mut ConcreteSyntax,
    escapes: &EscapeTables,
    name: Symbol,
    options: &[Spanned<Term>],
    forms: &[(Spanned<Term>, Spanned<Term>)],
) -> Result<(), Diagnostic> {
    let id = syntax.token_named(name).expect("every token's name has been declared");
    for (written, result) in forms {
        let (spelling, value) = (spelling(syntax, escapes, written)?, value(result)?);
        if matches!(spelling, Spelling::Quoted(_)) && !matches!(value, TokenValue::String | TokenValue::Refused(_)) {
            return Err(malformed("token", result.1, "`string`"));
        }
        let (initials, further) = characters(&spelling);
        syntax.tokens[id].forms.push(TokenForm { spelling, value, initials, further });
    }
    let class = &mut syntax.tokens[id];
    let usual = match class.forms[0].value {
        _ if !class.description.is_empty() => &class.description,
        TokenValue::Variable | TokenValue::Symbol => "a name",
        TokenValue::String | TokenValue::Refused(_) => "a string",
        _ => "a number",
    };
    class.description = strings(options)?.pop().unwrap_or_else(|| usual.to_owned());
    Ok(())
}

/// A form's `initials` and `further`. A regular expression is slow to try, and these spare most tries.
fn characters(spelling: &Spelling) -> (u128, Option<u128>) {
    match spelling {
        Spelling::Regex(regex) => regex_syntax::parse(regex.as_str())
            .map_or((u128::MAX, None), |tree| (initials_of(&tree), further_in(&tree))),
        Spelling::Quoted(Quoted { prefixes, quotes, .. }) => {
            let initials = prefixes.iter().chain(quotes).filter_map(|text| text.chars().next());
            (initials.fold(0, |all, first| all | between(first, first)), None)
        }
    }
}

fn further_in(tree: &Hir) -> Option<u128> {
    let is_a_class = |part: &Hir| matches!(part.kind(), HirKind::Class(Class::Unicode(_)));
    let HirKind::Concat(parts) = tree.kind() else { return None };
    let [_anchor, first, rest] = &parts[..] else { return None };
    let HirKind::Repetition(Repetition { min: 0, max: None, greedy: true, sub }) = rest.kind() else { return None };
    (is_a_class(first) && is_a_class(sub)).then(|| initials_of(sub))
}

fn initials_of(tree: &Hir) -> u128 {
    let union = |parts: &[Hir]| parts.iter().fold(0, |all, part| all | initials_of(part));
    match tree.kind() {
        HirKind::Literal(text) => between(text.0[0].into(), text.0[0].into()),
        HirKind::Class(Class::Unicode(class)) => {
            class.iter().fold(0, |all, range| all | between(range.start(), range.end()))
        }
        HirKind::Class(Class::Bytes(_)) => u128::MAX,
        HirKind::Concat(parts) => {
            let first = parts.iter().position(|part| part.properties().minimum_len() != Some(0));
            union(&parts[..first.map_or(parts.len(), |first| first + 1)])
        }
        other => union(other.subs()),
    }
}

fn between(first: char, last: char) -> u128 {
    (first..=last.min('\x7f')).fold(0, |all, one| all | 1 << u32::from(one))
}

fn value((term, span): &Spanned<Term>) -> Result<TokenValue, Diagnostic> {
    let (name, arguments) = braces(term).unwrap_or((term.as_symbol().map_or("", Symbol::text), Vec::new()));
    Ok(match (name, &arguments[..]) {
        ("variable", []) => TokenValue::Variable,
        ("symbol", []) => TokenValue::Symbol,
        ("string", []) => TokenValue::String,
        ("exact", []) => TokenValue::Exact,
        ("integer", []) => TokenValue::Integer { radix: 10, prefix: String::new() },
        ("integer", [(Term::Int(radix @ 2..=36), _), prefix @ ..]) => {
            TokenValue::Integer { radix: *radix as u32, prefix: strings(prefix)?.concat() }
        }
        ("float", prefix) => TokenValue::Float { prefix: strings(prefix)?.concat() },
        _ if let Some(message) = refusal(term) => TokenValue::Refused(message),
        _ => {
            let values = "`variable`, `symbol`, `integer`, `float`, `exact`, `string` or `{syntax-error MESSAGE}`";
            return Err(malformed("value of a token", *span, values));
        }
    })
}

fn spelling(
    syntax: &mut ConcreteSyntax,
    tables: &EscapeTables,
    (term, span): &Spanned<Term>,
) -> Result<Spelling, Diagnostic> {
    if let Term::Str(pattern) = term {
        let regex = Regex::new(&format!("^(?:{pattern})"))
            .map_err(|error| Diagnostic::invalid("malformed regular expression").at(*span, error.to_string()))?;
        return match regex.is_match("") {
            true => Err(malformed("token", *span, "a regular expression that matches no empty text")),
            false => Ok(Spelling::Regex(regex)),
        };
    }
    let wrong = || malformed("token", *span, "a regular expression, or `{quoted (PREFIX …) (QUOTE …) OPTION …}`");
    let (_, arguments) = braces(term).filter(|(name, _)| *name == "quoted").ok_or_else(wrong)?;
    let [(prefixes, _), (quotes, _), options @ ..] = &arguments[..] else { return Err(wrong()) };
    let (prefixes, quotes) = (strings(&elements(prefixes))?, strings(&elements(quotes))?);
    if prefixes.is_empty() || quotes.is_empty() || quotes.contains(&String::new()) {
        return Err(wrong());
    }
    let mut quoted = Quoted { prefixes, quotes, escapes: Vec::new(), is_multiline: false, holes: None };
    for (option, span) in options {
        match (option.as_symbol(), &elements(option)[..]) {
            (Some(name), _) if let Some(table) = tables.get(&name) => quoted.escapes.extend_from_slice(table),
            (Some(name), _) if name.text() == "multiline" => quoted.is_multiline = true,
            (_, [(head, _), marks @ ..]) if head.same(&Term::name("holes")) && matches!(marks.len(), 2 | 3) => {
                let marks = strings(marks)?.into_iter().map(|mark| literal(syntax, &mark, *span));
                let marks = marks.collect::<Result<Vec<_>, _>>()?;
                quoted.holes = Some(Holes { open: marks[0], close: marks[1], text: marks.get(2).copied() });
            }
            _ => {
                return Err(malformed(
                    "option",
                    *span,
                    "the name of some `escapes`, `multiline`, or `(holes OPEN CLOSE)`",
                ));
            }
        }
    }
    Ok(Spelling::Quoted(quoted))
}
