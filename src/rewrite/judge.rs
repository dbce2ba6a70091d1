//! A judgment as a premise of a rule or of a metafunction's clause. The search is handed in, as part of the `Evaluator`.

use hashbrown::HashSet;

use super::template::Instance;
use super::{Bindings, Doubt, Matcher, Miss, Scrutinee};
use crate::language::{Call, Callee};
use crate::syntax::Diagnostic;
use crate::term::{Code, Env, Span, Stamp, Term};

/// Matches a premise's pattern and meets the premises after it.
type Rest<'r, 's> = &'r mut dyn FnMut(&mut Matcher<'s>, Scrutinee, &mut Bindings<'s>, &mut Instance<'s>) -> bool;

impl<'s> Matcher<'s> {
    /// Offers `takes` the outputs of each derivation in turn, until it takes some, or else a list of them all at once.
    pub(super) fn judge(
        &mut self,
        (judgment, call): (usize, &'s Call),
        bindings: &mut Bindings<'s>,
        instance: &mut Instance<'s>,
        takes: Rest<'_, 's>,
    ) -> Option<bool> {
        if instance.used.is_some() {
            let error = Diagnostic::invalid("a sugar cannot use a judgment: it is expanded before anything runs");
            return self.fail(error.at(instance.span, "while expanding this"));
        }
        let (cx, is_running) = (self.cx, self.machine.code.is_some() && !self.speculation.is_on);
        let Some(evaluator) = cx.evaluator.get().filter(|_| is_running) else {
            return Some(!bindings.doubt(Doubt::Unsure));
        };
        let inputs = self.elements(&call.arguments, bindings, instance)?;
        let inputs: Vec<Scrutinee> = inputs.into_iter().map(|(term, _)| self.scrutinee_of(term, instance)).collect();
        let terms: Vec<Term> = inputs.iter().map(|input| self.term_of(input.clone())).collect();
        // No guard says what the search has looked at.
        self.recorder.reusable = false;
        let (wants_all, mut all, mut seen) =
            (matches!(call.callee, Callee::Derivations(_)), Vec::new(), HashSet::new());
        let taken = (evaluator.judge)(cx, judgment, &terms, &mut |outputs| {
            if wants_all {
                let is_new = seen.insert(Term::list(outputs.clone()).to_string());
                all.extend(is_new.then(|| (self.as_results(outputs, instance.span), Span::NONE)));
                return false;
            }
            let outputs = self.as_results(outputs, instance.span);
            let outputs = self.scrutinee_of(outputs, instance);
            takes(self, outputs, bindings, instance)
        });
        let mut taken =
            taken.map_or_else(|error| self.fail(error.or_at(instance.span, "while reducing this")), Some)?;
        if !all.is_empty() {
            let all = self.scrutinee_of(Term::form(all, Term::Nil, Stamp::WRITTEN), instance);
            taken = takes(self, all, bindings, instance);
        }
        if taken == matches!(call.callee, Callee::NoDerivation(_)) {
            self.explanation.missed(|| Miss::Undefined(call, inputs));
        }
        Some(taken)
    }

    /// A list of terms that no binder around them can reach into.
    fn as_results(&mut self, outputs: Vec<Term>, span: Span) -> Term {
        let cx = self.cx;
        let closed = |output: Term| match output {
            Term::Name(name) if cx.language.is_keyword(name.symbol()) => output,
            Term::Name(_) | Term::Pair(_) => {
                Term::closure(Code::in_scope(output, span, cx.program_scope()), Env::default())
            }
            atom => atom,
        };
        let pieces = outputs.into_iter().map(|one| (self.piece(Scrutinee::data(closed(one), None)), Span::NONE));
        Term::form(pieces.collect::<Vec<_>>(), Term::Nil, Stamp::WRITTEN)
    }
}
