//! A derivation as a tree, in which a sugar's use has one rule, whose premises are about what the user wrote.

use super::Search;
use super::goal::{GoalId, Justification};
use super::store::{Speller, name_unknowns};
use crate::language::judgment::JudgmentKind;
use crate::syntax::Diagnostic;
use crate::term::{Symbol, Term};

/// Each inference is before its premises. The first is the conclusion.
pub struct DerivationTree {
    pub inferences: Vec<Inference>,
}

pub struct Inference {
    pub rule: &'static str,
    pub conclusion: Vec<SequentPart>,
    pub premises: Vec<usize>,
}

#[derive(Clone)]
pub enum SequentPart {
    Word(Symbol),
    Term(Term),
}

/// Which inferences a tree has.
#[derive(Clone, Copy, PartialEq)]
pub enum TreeDetail {
    Conclusion,
    Surface,
    /// The inferences about the sugars' expansions too.
    Expanded,
}

impl Search<'_> {
    /// The derivation of the last answer.
    pub fn derivation(&mut self, detail: TreeDetail) -> Result<DerivationTree, Diagnostic> {
        let (expands, end) =
            (detail == TreeDetail::Expanded, if detail == TreeDetail::Conclusion { 2 } else { self.goals.len() });
        let (mut speller, mut inferences) = (Speller::new(self.cx.limits.size), Vec::<Inference>::new());
        speller.primes = true;
        // For each goal: the inference that its premises go under, and the use that this stands for.
        let mut places: Vec<(Option<usize>, Option<GoalId>)> = vec![(None, None)];
        for goal in (1..end).map(GoalId::at) {
            let (above, folded) = places[self[goal].parent.index()];
            let is_hidden = self[goal].is_quiet || matches!(self[goal].by, Justification::None);
            if is_hidden || folded.is_some_and(|used| !self.is_users(goal, used)) {
                places.push((above, folded));
                continue;
            }
            let (own, conclusion) = (inferences.len(), self.sequent(&mut speller, goal, expands));
            if speller.is_cut_short() {
                return Err(self.cx.limits.too_large("the derivation"));
            }
            above.into_iter().for_each(|above| inferences[above].premises.push(own));
            inferences.push(Inference { rule: self.reason(goal), conclusion, premises: Vec::new() });
            let is_a_use = matches!(self[goal].by, Justification::Sugar(_));
            places.push((Some(own), (is_a_use && !expands).then_some(goal)));
        }
        let parts = inferences.iter_mut().flat_map(|inference| &mut inference.conclusion);
        let mut terms: Vec<_> =
            parts.filter_map(|part| if let SequentPart::Term(term) = part { Some(term) } else { None }).collect();
        if !speller.unknowns.is_empty() {
            let named = name_unknowns(&Term::list(terms.iter().map(|term| (**term).clone()).collect::<Vec<_>>()));
            terms.iter_mut().zip(named.cells()).for_each(|(term, cell)| **term = cell.head.clone());
        }
        Ok(DerivationTree { inferences })
    }

    fn sequent(&mut self, speller: &mut Speller, goal: GoalId, expands: bool) -> Vec<SequentPart> {
        let (word, mut parts) = (|text| SequentPart::Word(Symbol::new(text)), Vec::new());
        if self[goal].kind() == JudgmentKind::Typing {
            let local = self.assumptions(goal).take(self.local_assumptions(goal));
            let shown =
                local.map(|one| self.store.elements(one).to_vec()).filter(|one| expands || !self.is_templates(one[0]));
            for assumption in shown.collect::<Vec<_>>().into_iter().rev() {
                parts.extend((!parts.is_empty()).then(|| word(",")));
                for (at, node) in assumption.into_iter().enumerate() {
                    parts.extend((at > 0).then(|| word(":")));
                    parts.push(SequentPart::Term(speller.spell(&mut self.store, node)));
                }
            }
            parts.push(word("⊢"));
        }
        let (judgment, arguments) = (self[goal].judgment, self.arguments(goal).to_vec());
        let arguments = arguments.into_iter().map(|node| SequentPart::Term(speller.spell(&mut self.store, node)));
        parts.extend(judgment.map(|judgment| judgment.filled(arguments, SequentPart::Word)).unwrap_or_default());
        parts
    }

    /// How many of a goal's assumptions are not those of top-level definitions.
    pub(super) fn local_assumptions(&self, goal: GoalId) -> usize {
        let depth = |goal: GoalId| self.environments[self[goal].environment as usize].assumptions.scope.depth();
        (depth(goal) - depth(GoalId::QUESTION)) as usize
    }
}
