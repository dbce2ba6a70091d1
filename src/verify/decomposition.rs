//! A term must be a value, or one redex in one context, or stuck; never two of these.

use std::rc::Rc;

use super::{Property, Violation, reread};
use crate::rewrite::{Attempt, Inspection, Mode, Setup, Subject};
use crate::term::{Context, Env, Span, Symbol, Term};

/// `term` has been read back, so each of its bound variables is distinct.
pub fn check(setup: &Setup, term: &Term) -> Result<(), Violation> {
    let Some(code) = reread(setup, &with_distinct_names(term)) else { return Ok(()) };
    let mut inspection = Inspection::of_run(setup, (&code, true), &Env::default(), &[], &[]);
    (inspection.mode, inspection.context) = (Mode::Exact, Some(Context::default()));
    let (language, root) = (inspection.language, inspection.root(&code.syntax, code.span));
    let mut readings: Vec<String> =
        inspection.is_value(&root).then(|| "it is a value".to_owned()).into_iter().collect();
    let (mut pending, mut redexes): (_, Vec<Span>) = (vec![(root, language.main_contexts())], Vec::new());
    while let Some((form, class)) = pending.pop() {
        if let Some(rule) =
            rule_for(&mut inspection, &form).filter(|_| language.class(class).has_hole && !redexes.contains(&form.span))
        {
            redexes.push(form.span);
            readings.push(format!(
                "rule `{rule}` applies to {} at column {}",
                term.at(&form.position.path).unwrap_or(&form.term),
                column(term, &form.position.path)
            ));
        }
        pending.extend(inspection.holes(&form, class).into_iter().rev());
    }
    if readings.len() < 2 {
        return Ok(());
    }
    Err(Violation { property: Property::Decomposition, notes: vec![format!("in {term}, {}", readings.join(", and "))] })
}

fn rule_for(inspection: &mut Inspection, form: &Subject) -> Option<Symbol> {
    let language = inspection.language;
    let mut rules = language.form(inspection.head_name(form)).rules.iter().map(|&rule| &language.rules[rule]);
    rules.find(|rule| matches!(inspection.apply_rule(rule, form), Attempt::Yes(_))).map(|rule| rule.name)
}

/// A pattern such as `(let ((x E)) {plug E x})` compares names, so no binder may shadow another.
fn with_distinct_names(term: &Term) -> Term {
    match term {
        Term::Fresh(variable) => Term::name(&format!("{}_{}", variable.symbol.get(), Rc::as_ptr(variable).addr())),
        Term::Pair(cell) => {
            Term::cons(with_distinct_names(&cell.head), cell.span, with_distinct_names(&cell.tail), cell.stamp())
        }
        atom => atom.clone(),
    }
}

/// Where a subterm starts in the text of a term: where the text differs once the subterm is replaced.
fn column(term: &Term, path: &[u32]) -> usize {
    let [one, other] = [0, 1].map(|digit| term.fill_one(path, Term::Int(digit)).to_string());
    1 + one.chars().zip(other.chars()).take_while(|(a, b)| a == b).count()
}
