//! A sugar's lazy rules: a context for each argument that is evaluated in place, and an expansion for each case.

use super::frames::{frames, having_met, value_demands};
use super::interleaved::interleaved_contexts;
use super::order::{Demand, DemandKind, Order, Unrolled, passes};
use super::split::schemas;
use crate::analysis::{Derived, Reduction, add_new};
use crate::language::{Clause, Language, Pattern, Sugar};
use crate::rewrite::{GlobalContext, unroll};
use crate::syntax::Diagnostic;
use crate::syntax::declaration::Role;
use crate::term::{SugarId, Symbol};

/// The contexts for the arguments that meet value patterns.
pub fn value_contexts(language: &Language, sugar: &Sugar) -> Vec<Derived> {
    let mut all = Vec::new();
    for clause in &sugar.clauses {
        let (mut left, demands) = value_demands(language, clause);
        for pass in demands.chunks(1) {
            add_contexts(language, &left, pass, &mut all);
            left = having_met(&left, pass);
        }
    }
    all
}

pub fn derived_rules(cx: &GlobalContext, id: SugarId) -> Result<Vec<Derived>, Diagnostic> {
    cx.load_names_in_sugar(id)?;
    let (language, sugar) = (&*cx.language, cx.sugar(id));
    let mut all = value_contexts(language, sugar);
    let parts = sugar.clauses.iter().enumerate().map(|(number, clause)| schemas(cx, (id, number), clause));
    let parts = parts.collect::<Result<Vec<_>, _>>()?;
    if language.interleaves {
        for (number, clause) in sugar.clauses.iter().enumerate() {
            all.extend(interleaved_contexts(cx, (id, number), |demand| afterwards(language, &clause.left, demand)));
            all.push(Derived::Rule(sugar.name, expansion(clause)));
        }
        all.push(Derived::Comment("It expands along with a step that needs it, or when it stands for a value.".into()));
        return Ok(all);
    }
    for (clause, order) in parts.into_iter().flatten() {
        let rule = expansion(&clause);
        match order {
            Order::Cases(cases) => add_cases(language, sugar.name, &rule, &cases, &mut all),
            Order::Shadowed => all.push(Derived::Comment(format!(
                "{} never applies: an earlier clause takes all its uses.",
                cx.pattern_text(&rule.left)
            ))),
            Order::Irregular(lengths) => {
                let why = format!("No one schema fits {}. These are its first few arities only.", rule.left);
                all.push(Derived::Comment(why));
                for (length, Unrolled { mut leaves, left, cases }) in lengths.into_iter().enumerate() {
                    let rule = Reduction { left, ..rule.map(|pattern| unroll(pattern, length, &mut leaves)) };
                    add_cases(language, sugar.name, &rule, &cases, &mut all);
                }
            }
        }
    }
    Ok(all)
}

fn expansion(clause: &Clause) -> Reduction {
    Reduction { left: clause.left.clone(), right: clause.right[0].clone(), premises: clause.premises.clone() }
}

fn add_cases(language: &Language, name: Symbol, rule: &Reduction, cases: &[Vec<Demand>], all: &mut Vec<Derived>) {
    let mut rules = Vec::new();
    for case in cases {
        let mut rule = rule.clone();
        for pass in passes(case) {
            let mut met = Vec::new();
            for demand in pass {
                met.push((demand.clone(), afterwards(language, &having_met(&rule.left, &met), demand)));
            }
            add_contexts(language, &rule.left, &met, all);
            rule = rule.map(|pattern| having_met(pattern, &met));
        }
        rules.push(Derived::Rule(name, rule));
    }
    all.extend(rules);
}

/// What a metavariable is written as once a demand is met: `e2` becomes `v2`.
fn afterwards(language: &Language, left: &Pattern, demand: &Demand) -> Pattern {
    let (Some(var), Some(values)) = (left.vars().find(|var| var.index == demand.argument), language.operand_values())
    else {
        return left.clone();
    };
    let unused = |name: String| {
        let mut spellings = std::iter::once(name.clone()).chain((0..).map(|number| format!("{name}_{number}")));
        spellings
            .find(|name| left.vars().all(|var| var.name.text() != name))
            .map_or(var.name, |name| Symbol::new(&name))
    };
    let known = match &demand.kind {
        DemandKind::Assume(pattern) => pattern,
        DemandKind::Evaluate(_) => &language.class(values).reference,
    };
    // A program's pattern variable has no class in its name, so `test` becomes `v_test`.
    let whole_name = format!("_{}", var.name);
    let suffix = language.suffix(var).or((var.class == Language::ANY).then_some(&whole_name));
    let suffix = suffix.filter(|_| known.as_var().is_some());
    known.with_vars(|inner| {
        inner.name = unused(format!("{}{}", inner.name, suffix.unwrap_or("")));
        inner.index = if suffix.is_some() { demand.argument } else { usize::MAX };
    })
}

fn add_contexts(language: &Language, left: &Pattern, pass: &[(Demand, Pattern)], all: &mut Vec<Derived>) {
    for (class, form) in frames(language, left, pass) {
        // A case may have taken the metavariable apart, and left no one place for the hole.
        let context = if form.has_hole() {
            Derived::Production { role: Role::Contexts, class: language.class(class).name, form }
        } else {
            Derived::Comment(format!("In {form}, parts are evaluated in place, as in the sugar that takes them apart."))
        };
        add_new(all, context);
    }
}
