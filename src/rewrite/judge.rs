//! A judgment as a premise of a rule or of a metafunction's clause. The search is handed in, as part of the `Evaluator`.

use super::template::Instance;
use super::{Bindings, Doubt, Matcher, Miss, Scrutinee};
use crate::language::{Call, Callee};
use crate::syntax::Diagnostic;
use crate::term::{Code, Env, Span, Stamp, Term};

impl<'s> Matcher<'s> {
    /// Offers `takes` the list of outputs of each derivation in turn, until it takes one.
    pub(super) fn judge(
        &mut self,
        (judgment, call): (usize, &'s Call),
        bindings: &mut Bindings<'s>,
        instance: &mut Instance<'s>,
        takes: &mut dyn FnMut(&mut Self, Scrutinee, &mut Bindings<'s>, &mut Instance<'s>) -> bool,
    ) -> Option<bool> {
        if instance.used.is_some() {
            let error = Diagnostic::invalid("a sugar cannot use a judgment: it is expanded before anything runs");
            return self.fail(error.at(instance.span, "while expanding this"));
        }
        let Some(evaluator) =
            self.cx.evaluator.get().filter(|_| self.machine.code.is_some() && !self.speculation.is_on)
        else {
            return Some(!bindings.doubt(Doubt::Unsure));
        };
        let inputs = self.elements(&call.arguments, bindings, instance)?;
        let inputs: Vec<Scrutinee> = inputs.into_iter().map(|(term, _)| self.scrutinee_of(term, instance)).collect();
        let terms: Vec<Term> = inputs.iter().map(|input| self.term_of(input.clone())).collect();
        // No guard says what the search has looked at.
        self.recorder.reusable = false;
        let cx = self.cx;
        let taken = (evaluator.judge)(cx, judgment, &terms, &mut |outputs| {
            let as_data = |output: Term| match output {
                Term::Name(name) if cx.language.is_keyword(name.symbol()) => output,
                Term::Name(_) | Term::Pair(_) => {
                    Term::closure(Code::in_scope(output, instance.span, cx.program_scope()), Env::default())
                }
                atom => atom,
            };
            let outputs: Vec<_> =
                outputs.into_iter().map(|one| (self.piece(Scrutinee::data(as_data(one), None)), Span::NONE)).collect();
            let outputs = self.scrutinee_of(Term::form(outputs, Term::Nil, Stamp::WRITTEN), instance);
            takes(self, outputs, bindings, instance)
        });
        if taken.as_ref().is_ok_and(|&taken| taken != matches!(call.callee, Callee::Judgment(_))) {
            self.explanation.missed(|| Miss::Undefined(call, inputs));
        }
        taken.map_or_else(|error| self.fail(error.or_at(instance.span, "while reducing this")), Some)
    }
}
