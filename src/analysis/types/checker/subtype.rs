//! Deciding `t1 <: t2` by the first subtype rule whose sides match. With no such rule, the two must be equal.

use super::Checker;
use super::constraint::{Constraint, Decision};
use super::instance::{RuleInstance, RuleValue};
use crate::analysis::types::environment::TypeEnvironment;
use crate::analysis::types::store::{Type, TypeNode, TypeStore};
use crate::language::type_system::{Schema, SubtypeRule};
use crate::syntax::Diagnostic;
use crate::term::Span;

impl Checker<'_> {
    pub(super) fn subtype(&mut self, lower: Type, upper: Type) -> Result<Decision, Diagnostic> {
        let cx = self.cx;
        if self.store.root(lower) == self.store.root(upper) {
            return Ok(Decision::Needs(Vec::new()));
        }
        for SubtypeRule { lower: left, upper: right, rule } in &cx.language.types.subtyping {
            let values = vec![Vec::new(); rule.metavariables.len()];
            let mut found = TypeMatcher { store: &self.store, values, equal: Vec::new(), blocked_by: None };
            if !(found.matches(left, lower, 0) && found.matches(right, upper, 0)) {
                continue;
            }
            let TypeMatcher { values, equal, blocked_by, .. } = found;
            if let Some(unknown) = blocked_by {
                return Ok(Decision::Waits(unknown));
            }
            // The rule's own unknowns may stand for parts of either side, whatever abstract types those hold.
            let environment = TypeEnvironment { level: u32::MAX, ..TypeEnvironment::default() };
            if let Some(mut instance) = RuleInstance::new(self, rule, values, &environment, Span::NONE) {
                instance.premises(None)?;
                return Ok(Decision::Needs([equal, instance.relations].concat()));
            }
        }
        Ok(Decision::Needs(vec![Constraint::Equal(lower, upper)]))
    }
}

/// Matches types in the store, which may hold unknowns, where the ordinary matcher takes terms.
struct TypeMatcher<'m> {
    store: &'m TypeStore,
    values: Vec<Vec<RuleValue>>,
    /// For the metavariables that are matched twice.
    equal: Vec<Constraint>,
    /// The match goes on past an unknown, since another part may rule it out.
    blocked_by: Option<Type>,
}

impl TypeMatcher<'_> {
    fn matches(&mut self, schema: &Schema, found: Type, turn: usize) -> bool {
        match (schema, self.store.node(found)) {
            (Schema::Any | Schema::Gap, _) => true,
            (Schema::Metavariable(index), _) => {
                match self.values[*index].get(turn) {
                    Some(&RuleValue::Type(earlier)) => self.equal.push(Constraint::Equal(earlier, found)),
                    _ => self.values[*index].push(RuleValue::Type(found)),
                }
                true
            }
            (_, TypeNode::Unknown) => {
                self.blocked_by.get_or_insert(found);
                true
            }
            (Schema::Atom(a), TypeNode::Atom(b)) => a.same(b),
            (Schema::List(schemas), TypeNode::List(items)) => self.list(schemas, items, turn),
            _ => false,
        }
    }

    fn list(&mut self, schemas: &[Schema], items: &[Type], turn: usize) -> bool {
        let Some(at) = schemas.iter().position(|schema| matches!(schema, Schema::Repeat(..) | Schema::Gap)) else {
            return schemas.len() == items.len()
                && schemas.iter().zip(items).all(|(schema, &item)| self.matches(schema, item, turn));
        };
        let Some(end) = (items.len() + 1).checked_sub(schemas.len()).map(|turns| at + turns) else { return false };
        let (repeated, earlier) = match &schemas[at] {
            Schema::Repeat(item, _) => (&**item, self.longest(item)),
            gap => (gap, 0),
        };
        (earlier == 0 || earlier == end - at)
            && self.list(&schemas[..at], &items[..at], turn)
            && items[at..end].iter().enumerate().all(|(turn, &item)| self.matches(repeated, item, turn))
            && self.list(&schemas[at + 1..], &items[end..], turn)
    }

    /// The length of the longest sequence in a schema that has been matched already.
    fn longest(&self, schema: &Schema) -> usize {
        match schema {
            Schema::Metavariable(index) => self.values[*index].len(),
            Schema::List(items) => items.iter().map(|item| self.longest(item)).max().unwrap_or(0),
            _ => 0,
        }
    }
}
