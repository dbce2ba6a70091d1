//! A sugar gives way to a form of the core that a later file declares, with rules, under its name.

use super::names::defined_by;
use crate::language::Unit;
use crate::syntax::declaration::{Declaration, Role};
use crate::term::{Symbol, Term};

pub fn retire_sugars(units: &mut [Unit]) {
    let mut later: Vec<Symbol> = Vec::new();
    for unit in units.iter_mut().rev() {
        let (mut kept, mut own) = (Vec::new(), Vec::new());
        for one in unit.declarations.iter().rev() {
            match &one.0 {
                Declaration::Grammar(grammar) if grammar.role == Role::Terms => {
                    let heads =
                        grammar.alternatives.iter().filter_map(|form| form.pattern.0.as_pair()?.head.as_symbol());
                    // What is typed at a prompt replaces what was typed before it.
                    if unit.replaces { &mut later } else { &mut own }
                        .extend(heads.filter(|&head| has_a_rule(unit, head)));
                }
                Declaration::Sugar { clause, .. }
                    if defined_by(clause).is_ok_and(|name| later.contains(&name.homonym(unit.module))) =>
                {
                    continue;
                }
                _ => {}
            }
            kept.push(one);
        }
        later.append(&mut own);
        if kept.len() < unit.declarations.len() {
            unit.declarations = kept.into_iter().rev().cloned().collect();
        }
    }
}

fn has_a_rule(unit: &Unit, head: Symbol) -> bool {
    unit.declarations.iter().any(|(one, _)| matches!(one, Declaration::Rule { clause, .. } if clause.left.0.at(&[0]).and_then(Term::as_symbol) == Some(head)))
}
