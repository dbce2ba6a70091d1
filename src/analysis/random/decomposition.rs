//! A term must be a value, or one redex in one context, or stuck; never two of these.

use std::rc::Rc;

use super::{Violation, reread};
use crate::rewrite::{Attempt, GlobalContext, Matcher, Mode, Scrutinee};
use crate::term::{Context, Env, Span, Symbol, Term};

/// `term` has been read back, so each of its bound variables is distinct.
pub fn check(cx: &GlobalContext, term: &Term) -> Result<(), Violation> {
    let Some(code) = reread(cx, &with_distinct_names(term)).filter(|_| !cx.language.interleaves) else { return Ok(()) };
    let mut matcher = Matcher::of_run(cx, (&code, true), &Env::default(), &[], &[]);
    (matcher.mode, matcher.machine.context) = (Mode::Exact, Some(Context::default()));
    let (language, root) = (matcher.language, matcher.root(&code.syntax, code.span));
    let mut readings: Vec<String> = matcher.is_value(&root).then(|| "it is a value".to_owned()).into_iter().collect();
    let (mut pending, mut redexes): (_, Vec<Span>) = (vec![(root, language.main_contexts())], Vec::new());
    while let Some((form, class)) = pending.pop() {
        if let Some(rule) =
            rule_for(&mut matcher, &form).filter(|_| language.class(class).has_hole && !redexes.contains(&form.span))
        {
            redexes.push(form.span);
            let (path, redex) = (&form.position.path, term.at(&form.position.path).unwrap_or(&form.term));
            readings.push(format!("rule `{rule}` applies to {} at column {}", cx.text(redex), column(cx, term, path)));
        }
        pending.extend(matcher.holes(&form, class).into_iter().rev());
    }
    if readings.len() < 2 {
        return Ok(());
    }
    Err(Violation {
        claim: "decomposition is ambiguous",
        notes: vec![format!("in {}, {}", cx.text(term), readings.join(", and "))],
    })
}

fn rule_for(matcher: &mut Matcher, form: &Scrutinee) -> Option<Symbol> {
    let language = matcher.language;
    let mut rules = language.form(matcher.head_name(form)).rules.iter().map(|&rule| &language.rules[rule]);
    rules.find(|rule| matches!(matcher.apply_rule(rule, form), Attempt::Yes(_))).map(|rule| rule.name)
}

/// A pattern such as `(let ((x E)) {plug E x})` compares names, so no binder may shadow another.
fn with_distinct_names(term: &Term) -> Term {
    term.replacing(Span::NONE, &mut |part, _| {
        let Term::Fresh(variable) = part else { return None };
        Some(Term::name(&format!("{}_{}", variable.symbol.get(), Rc::as_ptr(variable).addr())))
    })
}

/// Where a subterm starts in the text of a term: where the text differs once the subterm is replaced.
fn column(cx: &GlobalContext, term: &Term, path: &[u32]) -> usize {
    let [one, other] = [0, 1].map(|digit| cx.text(&term.fill_one(path, Term::Int(digit))));
    1 + one.chars().zip(other.chars()).take_while(|(a, b)| a == b).count()
}
