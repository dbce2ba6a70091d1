//! Every way that a rule applies to one form.

use super::{Attempt, Binding, Bindings, Matcher, RuleResult, Scrutinee};
use crate::language::{Pattern, Rule, Shape};
use crate::term::Term;

pub struct Way {
    /// The paths to what the left side chose: each term in a `plug`, and each element between two ellipses.
    pub choices: Vec<Vec<u32>>,
    pub results: Vec<RuleResult>,
}

impl<'s> Matcher<'s> {
    /// `None` if the rule needs the evaluation context, and that is not captured.
    pub fn every_way(&mut self, rule: &'s Rule, redex: &Scrutinee) -> Option<Vec<Way>> {
        let mut ways = Vec::new();
        let attempt = self.try_rule(rule, redex, |bindings, results| {
            let mut choices = Vec::new();
            gather_choices(&rule.clause.left, bindings, Vec::new(), &mut choices);
            ways.push(Way { choices, results });
            None::<()>
        });
        (!matches!(attempt, Attempt::Yes(None))).then_some(ways)
    }
}

fn gather_choices(pattern: &Pattern, bindings: &Bindings, mut path: Vec<u32>, choices: &mut Vec<Vec<u32>>) {
    match &pattern.shape {
        Shape::Plug(context, inner) => {
            if let Binding::One(Scrutinee { term: Term::Context(context), .. }) = &bindings.terms[context.index] {
                let layers: Vec<_> = context.layers().collect();
                path.extend(layers.iter().rev().flat_map(|layer| &layer.hole_position.path));
            }
            choices.push(path.clone());
            gather_choices(inner, bindings, path, choices);
        }
        Shape::List(list) if list.branches => {
            let (mut index, repeats) = (0, |items: &[Pattern]| items.iter().any(|item| item.as_repeat().is_some()));
            for (place, item) in list.items.iter().enumerate() {
                if let Some(repeat) = item.as_repeat() {
                    let terms = repeat.vars.first().map(|var| &bindings.terms[var.index]);
                    index += if let Some(Binding::Many(all)) = terms { all.len() as u32 } else { 0 };
                    continue;
                }
                let path = [&path[..], &[index]].concat();
                choices.extend((repeats(&list.items[..place]) && repeats(&list.items[place..])).then(|| path.clone()));
                gather_choices(item, bindings, path, choices);
                index += 1;
            }
        }
        _ => {}
    }
}
