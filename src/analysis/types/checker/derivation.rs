//! The type rule for one use of a sugar.
//!
//! The expansion is proved to have a type as any term is, with the sugars in it expanded in turn, but the proof stops
//! at the use's arguments. What it needed of them are the rule's premises, and nothing else of the expansion is left.

use std::rc::Rc;

use hashbrown::HashSet;

use super::{Checker, Goal, RuleApplication};
use crate::analysis::types::sample::SampleUse;
use crate::rewrite::Matcher;
use crate::rewrite::{expand_once, sugar_used};
use crate::syntax::{Diagnostic, Spanned};
use crate::term::{Span, SugarId, Term};

pub(super) struct PremiseCollector {
    /// That of the use, which all that its templates make has too.
    span: Span,
    /// The depth of the use's scope.
    depth: u32,
    premises: Vec<Goal>,
}

impl PremiseCollector {
    /// Keeps a goal as a premise if it is about something that the user controls, and otherwise gives it back.
    pub fn set_aside(&mut self, checker: &Checker, goal: Goal) -> Option<Goal> {
        let (scope, is_written) = (&goal.environment.scope, goal.span != self.span);
        let is_premise = match goal.term {
            Term::Name(name) if name.mark() != 0 => false,
            Term::Name(_) if is_written && checker.sample.is_none() => true,
            // One of the use's own binders, or a name that a template captures.
            Term::Name(name) => {
                scope.find(name).is_none_or(|address| scope.depth() - address.up <= self.depth)
                    && (is_written || !checker.cx.language.is_reserved(name.symbol()))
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
    pub fn derive(&mut self, goal: &Goal) -> Result<RuleApplication, Diagnostic> {
        let (conclusion, first) = (self.store.unknown(goal.environment.level), self.obligations.count());
        let depth = goal.environment.scope.depth();
        let mut derivation = PremiseCollector { span: goal.span, depth, premises: Vec::new() };
        self.prove(goal.part((goal.term.clone(), goal.span), conclusion), Some(&mut derivation))?;

        let (mut premises, mut seen) = (derivation.premises, HashSet::new());
        premises.retain(|Goal { term, span, environment, expected, .. }| {
            let which = (*span, term.as_symbol(), term.as_pair().map(Rc::as_ptr));
            seen.insert((which, environment.written, environment.level, self.store.root(*expected)))
        });
        // What gives a variable its type comes before where the variable is used, so a mismatch is found at the use.
        premises.sort_by_key(|premise| (premise.environment.written.0, premise.span.start));
        self.blame_arguments(first, &premises);
        Ok(RuleApplication { premises, conclusion })
    }

    /// Within a derivation, a use has the type of its expansion.
    pub(super) fn unfold(&mut self, sugar: SugarId, goal: &Goal) -> Result<RuleApplication, Diagnostic> {
        if goal.depth >= self.cx.limits.expansion_depth {
            return Err(self.cx.limits.endless_expansion(self.cx.sugar(sugar).name).at(goal.span, "in this use"));
        }
        if let Some(sample) = self.sample.as_mut().filter(|_| goal.depth > 0) {
            sample.note_use(self.cx, sugar, &goal.term);
        }
        if let Some(step) = self.as_recursive_function(sugar, goal)? {
            return Ok(step);
        }
        Ok(RuleApplication { premises: vec![self.expansion_of(sugar, goal)?], conclusion: goal.expected })
    }

    pub(super) fn expansion_of(&mut self, sugar: SugarId, goal: &Goal) -> Result<Goal, Diagnostic> {
        let part = goal.part(self.expand(sugar, goal)?.0, goal.expected);
        Ok(Goal { depth: if part.span == goal.span { goal.depth + 1 } else { 0 }, ..part })
    }

    /// A use's expansion, and the number of the clause that made it.
    pub fn expand(&mut self, sugar: SugarId, goal: &Goal) -> Result<(Spanned<Term>, usize), Diagnostic> {
        let mut matcher = Matcher::of_syntax(self.cx, goal.environment.scope.clone());
        let form = matcher.root(&goal.term, goal.span);
        let Some((expansion, clause)) = expand_once(&mut matcher, sugar, &form, &mut self.last_mark)? else {
            let name = self.cx.sugar(sugar).name;
            let message = format!("the clause of `{name}` depends on a value, which only a run can find");
            return Err(Diagnostic::invalid(message).at(goal.span, "so this has no type rule"));
        };
        let span = expansion.span;
        Ok(((matcher.flatten(expansion), span), clause))
    }

    /// Whether a use that an expansion made is a premise as it stands: it is wanted, and shows nothing of the core.
    fn is_kept(&self, goal: &Goal) -> bool {
        let Some(SampleUse { kept, .. }) = &self.sample else { return false };
        let scope = &goal.environment.scope;
        let is_of_the_core = |term: &Term| {
            let Term::Name(name) = *term else { return false };
            name.mark() != 0 && (self.cx.language.is_keyword(name.symbol()) || scope.find(name).is_some())
        };
        sugar_used(self.cx, &goal.term, scope).is_some_and(|sugar| kept.contains(&sugar))
            && !goal.term.subterms().any(is_of_the_core)
    }
}
