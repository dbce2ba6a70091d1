//! Calls of the metalanguage, whose arguments may hold unknowns. A metafunction's clauses are rules of the search.

use super::goal::{GoalId, Justification};
use super::store::{Constraint, Lexical, Maker, Node, NodeKind, Solved, Speller, Unsolved};
use super::task::Task;
use super::{Search, SearchMode};
use crate::language::primitive::Primitive;
use crate::language::{Call, Callee, InferenceCall, Language};
use crate::syntax::Diagnostic;
use crate::term::{Span, Symbol, Term};

impl<'s> Search<'s> {
    pub(super) fn call(&mut self, goal: GoalId, call: &'s Call, list: Node, result: Node) -> Solved {
        let list = self.store.known(list)?;
        let arguments = smallvec::SmallVec::<[Node; 4]>::from_slice(self.store.elements(list));
        let found = match (call.callee, &arguments[..]) {
            (Callee::Function(index), _) => return self.call_function(goal, index, list, result),
            (Callee::Primitive(primitive), _) if primitive.change.is_none() => {
                self.call_primitive(primitive, &arguments)?
            }
            (Callee::Equal, &[a, b]) => {
                let are_equal = self.store.are_equal(a, b)?;
                self.store.atom(&Term::boolean(are_equal))
            }
            (Callee::Subst, &[body, ref pairs @ ..]) => self.store.substitute_listed(body, pairs)?,
            (Callee::Plug, &[context, term]) => self.store.plug(context, term)?,
            (Callee::Fresh, _) => {
                let like = arguments.first().and_then(|&name| self.store.as_atom(name)?.as_symbol());
                self.store.variable(like.unwrap_or(Symbol::new("x")), Maker::User)
            }
            (Callee::Inference(InferenceCall::Open), &[binding, by]) => {
                let binding = self.store.known(binding)?;
                let binders = self.store.scopes(binding).map(|scopes| scopes.binders).unwrap_or_default();
                let (&[binder], Some(&body)) = (&binders[..], self.store.elements(binding).last()) else {
                    return Err(Unsolved::Differs);
                };
                let binder = self.store.known(binder)?;
                self.store.substitute(body, &[(binder, by)])?
            }
            (Callee::Inference(InferenceCall::Instantiate), &[scheme]) => self.store.instantiate(scheme)?,
            (Callee::Inference(InferenceCall::Generalise), &[of_type, ref fixed @ ..]) => {
                if self.resumes_first(goal, Task::Solve(Constraint::Call(call, list, result))) {
                    return Ok(());
                }
                self.generalise(goal, of_type, fixed)?
            }
            _ => {
                let error = Diagnostic::invalid(format!("a judgment cannot call `{}`", call.name));
                return Err(error.at(self[goal].span, "while checking this").into());
            }
        };
        self.store.deferred.push(Constraint::Equal(found, result));
        Ok(())
    }

    /// Run backwards, a clause is guessed. The call is then made as usual, in case an earlier clause also applies.
    fn call_function(&mut self, caller: GoalId, index: usize, arguments: Node, result: Node) -> Solved {
        let judgment = self.cx.language.functions[index].as_judgment(&self.cx.language)?;
        let goal = self.add_goal(caller, judgment, &[arguments, result]);
        let budget = self[goal].budget.take().filter(|_| !self.store.unknowns_in(&[arguments]).is_empty());
        self.push(goal, Task::Prove);
        if let (SearchMode::Backward(_), Some(budget)) = (&self.mode, budget) {
            let guess = self.add_goal(caller, judgment, &[arguments, result]);
            self[guess].budget = Some(budget.max(0));
            self.push(guess, Task::Prove);
        }
        Ok(())
    }

    /// For the report of the clauses that random tests have not exercised.
    pub(super) fn note_applied(&self, goal: GoalId) {
        let (Some(applied), Justification::Rule(rule)) = (&self.cx.applied, self[goal].by) else { return };
        let function = self.cx.language.functions.iter().find(|function| function.name == rule.name);
        let clauses = function.into_iter().flat_map(|function| &function.clauses).zip(self[goal].rules());
        let own = clauses.filter(|(_, own)| self[goal].is_quiet && std::ptr::eq(*own, rule));
        applied.borrow_mut().extend(own.map(|(clause, _)| std::ptr::from_ref(clause)));
    }

    fn call_primitive(&mut self, primitive: &Primitive, arguments: &[Node]) -> Solved<Node> {
        let mut terms = smallvec::SmallVec::<[Term; 4]>::new();
        for &argument in arguments {
            let argument = self.store.known(argument)?;
            terms.push(match (self.store.kind(argument), self.store.as_atom(argument)) {
                (NodeKind::Name(name), _) => Term::symbol(name.symbol()),
                (_, Some(atom)) => atom,
                _ if !self.store.unknowns_in(&[argument]).is_empty() => return self.store.wait_for_any_in(&[argument]),
                _ => Speller::new(self.cx.limits.size).spell(&mut self.store, argument),
            });
        }
        if !primitive.arity.contains(&terms.len()) {
            return Err(Unsolved::Differs);
        }
        match (primitive.apply)(&terms.iter().collect::<smallvec::SmallVec<[_; 4]>>(), &self.cx.limits) {
            Ok(result) => Ok(self.store.import(&result, Span::NONE, Language::ANY, &Lexical::default())),
            Err(refusal) => Err(refusal.past_a_limit(&self.cx.limits).map_or(Unsolved::Differs, Unsolved::from)),
        }
    }
}
