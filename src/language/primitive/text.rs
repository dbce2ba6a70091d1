//! Strings, symbols and keywords.

use std::cell::RefCell;

use super::argument::{
    chain, character, copied_ranges, expected, index, length, list, range, repeated, symbol, text, within_size,
};
use super::character::foldcase_fully;
use super::{ANY, Computed, Primitive, Refusal, mutator, predicate, pure, vector};
use crate::syntax::Limits;
use crate::term::{Chars, Symbol, Term};

pub static PRIMITIVES: &[Primitive] = &[
    predicate!("symbol?", Term::Symbol(_)),
    pure("symbol=?", 1..=ANY, |all, _| chain(all, |at| symbol(all, at), Symbol::eq)),
    pure("symbol->string", 1..=1, |all, _| Ok(Term::string(symbol(all, 0)?.text()))),
    pure("string->symbol", 1..=1, |all, _| Ok(Term::data_symbol(Symbol::new(&String::from_iter(&*text(all, 0)?))))),
    pure("string->uninterned-symbol", 1..=1, |all, _| {
        Ok(Term::data_symbol(Symbol::uninterned(&String::from_iter(&*text(all, 0)?))))
    }),
    predicate!("keyword?", one if one.as_keyword().is_some()),
    pure("keyword->string", 1..=1, |all, _| {
        all[0].as_keyword().map(Term::string).ok_or_else(|| expected(0, &"a keyword"))
    }),
    pure("string->keyword", 1..=1, |all, _| Ok(Term::keyword(&String::from_iter(&*text(all, 0)?)))),
    predicate!("string?", Term::Str(_)),
    pure("string", 0..=ANY, |all, _| {
        (0..all.len()).map(|at| character(all, at)).collect::<Result<_, _>>().map(Term::mutable_string)
    }),
    pure("make-string", 1..=2, |all, limits| {
        let fill = if all.len() == 2 { character(all, 1)? } else { ' ' };
        repeated(fill, length(all, 0, limits)?).map(Term::mutable_string)
    }),
    pure("string-length", 1..=1, |all, _| Ok(Term::Int(text(all, 0)?.len() as i64))),
    pure("string-ref", 2..=2, |all, _| {
        let chars = text(all, 0)?;
        Ok(Term::character(chars[index(all, 1, chars.len())?]))
    }),
    mutator!("string-set!", 3..=3, set),
    mutator!("string-fill!", 2..=4, fill),
    mutator!("string-copy!", 3..=5, copy_into),
    pure("string-copy", 1..=3, |all, _| part(all).map(Term::mutable_string)),
    pure("substring", 2..=3, |all, _| part(all).map(Term::mutable_string)),
    pure("string-drop", 2..=2, |all, _| part(all).map(Term::mutable_string)),
    pure("string-take", 2..=2, |all, _| {
        let chars = text(all, 0)?;
        Ok(Term::mutable_string(chars[..index(all, 1, chars.len() + 1)?].to_vec()))
    }),
    pure("string-append", 0..=ANY, |all, limits| {
        let mut chars = Vec::new();
        for at in 0..all.len() {
            chars.extend_from_slice(&text(all, at)?);
            within_size(chars.len(), limits)?;
        }
        Ok(Term::mutable_string(chars))
    }),
    pure("string->list", 1..=3, |all, _| Ok(Term::data_list(part(all)?.into_iter().map(Term::character), Term::Empty))),
    pure("string->vector", 1..=3, |all, _| Ok(Term::vector(part(all)?.into_iter().map(Term::character).collect()))),
    pure("list->string", 1..=1, |all, _| gather(&list(all, 0)?, &"a list of characters")),
    pure("vector->string", 1..=3, |all, _| gather(&vector::part(all)?, &"a vector of characters")),
    pure("string-upcase", 1..=1, |all, limits| recased(all, str::to_uppercase, limits)),
    pure("string-downcase", 1..=1, |all, limits| recased(all, str::to_lowercase, limits)),
    pure("string-foldcase", 1..=1, |all, limits| bounded(foldcase_fully(&text(all, 0)?), limits)),
    pure("string=?", 1..=ANY, |all, _| ordered(all, <[char]>::eq)),
    pure("string<?", 1..=ANY, |all, _| ordered(all, <[char]>::lt)),
    pure("string>?", 1..=ANY, |all, _| ordered(all, <[char]>::gt)),
    pure("string<=?", 1..=ANY, |all, _| ordered(all, <[char]>::le)),
    pure("string>=?", 1..=ANY, |all, _| ordered(all, <[char]>::ge)),
    pure("string-ci=?", 1..=ANY, |all, _| ordered_folded(all, <[char]>::eq)),
    pure("string-ci<?", 1..=ANY, |all, _| ordered_folded(all, <[char]>::lt)),
    pure("string-ci>?", 1..=ANY, |all, _| ordered_folded(all, <[char]>::gt)),
    pure("string-ci<=?", 1..=ANY, |all, _| ordered_folded(all, <[char]>::le)),
    pure("string-ci>=?", 1..=ANY, |all, _| ordered_folded(all, <[char]>::ge)),
];

type Relation = fn(&[char], &[char]) -> bool;

fn ordered(all: &[&Term], related: Relation) -> Computed {
    chain(all, |at| text(all, at), |a, b| related(a, b))
}

fn ordered_folded(all: &[&Term], related: Relation) -> Computed {
    chain(all, |at| text(all, at).map(|chars| foldcase_fully(&chars)), |a, b| related(a, b))
}

/// The characters of the first argument between an optional start and end.
fn part(all: &[&Term]) -> Result<Vec<char>, Refusal> {
    let chars = text(all, 0)?;
    Ok(chars[range(all, 1, chars.len())?].to_vec())
}

fn gather(items: &[Term], what: &'static &'static str) -> Computed {
    let chars: Option<_> = items.iter().map(Term::as_character).collect();
    chars.map(Term::mutable_string).ok_or_else(|| expected(0, what))
}

fn recased(all: &[&Term], convert: fn(&str) -> String, limits: &Limits) -> Computed {
    bounded(convert(&String::from_iter(&*text(all, 0)?)).chars().collect(), limits)
}

fn bounded(chars: Vec<char>, limits: &Limits) -> Computed {
    within_size(chars.len(), limits).map(|_| Term::mutable_string(chars))
}

fn mutable<'t>(all: &[&'t Term]) -> Result<&'t RefCell<Vec<char>>, Refusal> {
    match all[0] {
        Term::Str(text)
            if !text.is_constant
                && let Chars::Own(chars) = &text.chars =>
        {
            Ok(chars)
        }
        Term::Str(_) => Err(expected(0, &"a string that is not a constant")),
        _ => Err(expected(0, &"a string")),
    }
}

fn set(all: &[&Term]) -> Result<impl FnOnce(), Refusal> {
    let chars = mutable(all)?;
    let (at, new) = (index(all, 1, chars.borrow().len())?, character(all, 2)?);
    Ok(move || chars.borrow_mut()[at] = new)
}

fn fill(all: &[&Term]) -> Result<impl FnOnce(), Refusal> {
    let chars = mutable(all)?;
    let (new, filled) = (character(all, 1)?, range(all, 2, chars.borrow().len())?);
    Ok(move || chars.borrow_mut()[filled].fill(new))
}

fn copy_into(all: &[&Term]) -> Result<impl FnOnce(), Refusal> {
    let (to, from) = (mutable(all)?, text(all, 2)?);
    let (target, source) = copied_ranges(all, to.borrow().len(), from.len())?;
    // The two may be one string.
    let copied = from[source].to_vec();
    Ok(move || to.borrow_mut()[target].copy_from_slice(&copied))
}
