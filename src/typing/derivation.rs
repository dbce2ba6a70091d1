//! The type rule for one use of a sugar.
//!
//! The expansion is proved to have a type as any term is, with the sugars in it expanded in turn, but the proof stops
//! at the use's arguments. What it needed of them are the rule's premises, and nothing else of the expansion is left.

use std::rc::Rc;

use hashbrown::HashSet;

use super::checker::{Checker, Goal, Step};
use crate::rewrite::{Expansion, Inspection};
use crate::syntax::{Fault, Spanned};
use crate::term::{Span, SugarId, Term};

pub(super) struct Derivation {
    /// That of the use, which all that its templates make has too.
    span: Span,
    /// The depth of the use's scope.
    depth: u32,
    premises: Vec<Goal>,
}

impl Derivation {
    /// Keeps a goal as a premise if it is about something that the user controls, and otherwise gives it back.
    pub fn set_aside(&mut self, checker: &Checker, goal: Goal) -> Option<Goal> {
        let (scope, is_written) = (&goal.environment.scope, goal.span != self.span);
        let is_premise = match goal.term {
            Term::Name(name) if name.mark() != 0 => false,
            Term::Name(_) if is_written && checker.schematic.is_none() => true,
            // One of the use's own binders, or a name that a template captures.
            Term::Name(name) => {
                scope.find(name).is_none_or(|address| scope.depth() - address.up <= self.depth)
                    && (is_written || !checker.setup.language.is_reserved(name.symbol()))
            }
            _ if goal.term.is_generated() => checker.is_kept(&goal),
            _ => is_written,
        };
        if is_premise {
            self.premises.push(Goal { hypotheses: None, ..goal });
            return None;
        }
        Some(Goal { span: self.span, ..goal })
    }
}

impl Checker<'_> {
    pub(super) fn derive(&mut self, goal: &Goal) -> Result<Step, Fault> {
        let (conclusion, first) = (self.store.unknown(goal.environment.level), self.conditions.count());
        let depth = goal.environment.scope.depth();
        let mut derivation = Derivation { span: goal.span, depth, premises: Vec::new() };
        self.prove(goal.part((goal.term.clone(), goal.span), conclusion), Some(&mut derivation))?;

        let (mut premises, mut seen) = (derivation.premises, HashSet::new());
        premises.retain(|Goal { term, span, environment, expected, .. }| {
            let which = (*span, term.as_symbol(), term.as_pair().map(Rc::as_ptr));
            seen.insert((which, environment.written, environment.level, self.store.root(*expected)))
        });
        // What gives a variable its type comes before where the variable is used, so a mismatch is found at the use.
        premises.sort_by_key(|premise| (premise.environment.written.0, premise.span.start));
        self.blame_arguments(first, &premises);
        Ok(Step { premises, conclusion })
    }

    /// Within a derivation, a use has the type of its expansion.
    pub(super) fn unfold(&mut self, sugar: SugarId, goal: &Goal) -> Result<Step, Fault> {
        if goal.depth >= self.setup.limits.expansion_depth {
            return Err(self.setup.limits.endless_expansion(self.setup.sugar(sugar).name).at(goal.span, "in this use"));
        }
        if let Some(schematic) = self.schematic.as_mut().filter(|_| goal.depth > 0) {
            schematic.note_use(self.setup, sugar, &goal.term);
        }
        if let Some(step) = self.as_recursive_function(sugar, goal)? {
            return Ok(step);
        }
        Ok(Step { premises: vec![self.expansion_of(sugar, goal)?], conclusion: goal.expected })
    }

    pub(super) fn expansion_of(&mut self, sugar: SugarId, goal: &Goal) -> Result<Goal, Fault> {
        let part = goal.part(self.expand(sugar, goal)?.0, goal.expected);
        Ok(Goal { depth: if part.span == goal.span { goal.depth + 1 } else { 0 }, ..part })
    }

    /// A use's expansion, and the number of the clause that made it.
    pub(super) fn expand(&mut self, sugar: SugarId, goal: &Goal) -> Result<(Spanned<Term>, usize), Fault> {
        let mut inspection = Inspection::of_syntax(self.setup, goal.environment.scope.clone());
        inspection.next_mark = self.last_mark;
        let form = inspection.root(&goal.term, goal.span);
        let expansion = inspection.expand(sugar, &form);
        inspection.fault.take().map_or(Ok(()), |fault| Err(fault.or_at(goal.span, "while expanding this")))?;
        self.last_mark = inspection.next_mark;
        match expansion {
            Expansion::To(expansion, clause) => {
                let span = expansion.span;
                Ok(((inspection.flatten(expansion), span), clause))
            }
            Expansion::NoClause { for_a_value: false } => Err(inspection.no_clause(sugar, &form)),
            _ => {
                let name = self.setup.sugar(sugar).name;
                Err(Fault::invalid(format!("the clause of `{name}` depends on a value, which only a run can find"))
                    .at(goal.span, "so this has no type rule"))
            }
        }
    }
}
