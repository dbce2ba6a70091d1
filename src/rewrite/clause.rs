//! Applying a clause: its left side, its premises, then its right side. Why one fails is kept as data.

use super::template::Instance;
use super::{
    Binding, Bindings, Doubt, Effect, Guard, Matcher, Miss, Mode, Operation, Path, Residual, Scrutinee, Sight, Target,
};
use crate::language::{Call, Callee, Clause, Pattern, Premise, Rule, Shape, Whole};
use crate::term::{Context, Ident, Origin, Term};

pub enum Attempt<T> {
    /// The left side does not match.
    Misfit,
    /// It matches, and the premises or the right side fail.
    No,
    Doubtful(Doubt),
    Yes(T),
}

/// One result of a rule.
pub struct RuleResult {
    pub effects: Vec<Effect>,
    /// The context that replaces the whole of the present one.
    pub context: Option<Path>,
    pub target: Target,
}

impl<'s> Matcher<'s> {
    /// Whether a clause's left side matches, whatever its premises would say.
    pub fn left_matches(&mut self, clause: &'s Clause, scrutinee: &Scrutinee) -> Attempt<Bindings<'s>> {
        let mut bindings = Bindings::new(clause.variables.len());
        let equal = &mut |this: &mut Self, bindings: &mut Bindings<'s>| this.all_equal(&clause.equal, bindings);
        match (self.match_then(&clause.left, scrutinee.clone(), &mut bindings, equal), bindings.doubt) {
            (false, _) => Attempt::Misfit,
            (true, Some(doubt)) => Attempt::Doubtful(doubt),
            (true, None) => Attempt::Yes(bindings),
        }
    }

    /// The first way that a clause matches, meets its premises, and is accepted by `finish`.
    pub(super) fn apply<T>(
        &mut self,
        clause: &'s Clause,
        scrutinee: &Scrutinee,
        instance: &mut Instance<'s>,
        mut bindings: Bindings<'s>,
        mut finish: impl FnMut(&mut Self, &mut Bindings<'s>, &mut Instance<'s>) -> Option<T>,
    ) -> Attempt<T> {
        // Opening a binder is costly, so it waits until the clause is known to match.
        let opens = clause.opens && instance.used.is_none();
        if let Some(failed @ (Attempt::Misfit | Attempt::Doubtful(_))) =
            opens.then(|| self.left_matches(clause, scrutinee))
        {
            return failed.doubt();
        }
        let (was_opening, effects) =
            (std::mem::replace(&mut self.application.opening, opens), self.application.effects.len());
        let (mut result, mut failure, origin) = (None, Attempt::Misfit, instance.origin);
        let fits = self.match_then(&clause.left, scrutinee.clone(), &mut bindings, &mut |this, bindings| {
            this.application.effects.truncate(effects);
            failure = Attempt::No;
            this.probes.has_computed |= this.probes.examined.is_some() && clause.computes();
            let is_conditional = !(clause.equal.is_empty() && clause.premises.is_empty());
            if let Some(assumed) = this.probes.assumed.filter(|_| is_conditional && !this.speculation.is_on) {
                result = std::ptr::eq(assumed, clause).then(|| finish(this, bindings, instance)).flatten();
                return result.is_some();
            }
            if !this.all_equal(&clause.equal, bindings) || bindings.doubt.is_some() {
                return bindings.doubt.is_some();
            }
            this.explanation.progress += 1;
            instance.origin = origin;
            instance.inherit(bindings.origin);
            for &index in &clause.fresh {
                let variable = this.compute(Operation::Fresh(Ident::plain(clause.variables[index].name)));
                bindings.terms[index] = variable.map_or(Binding::Unbound, Binding::One);
            }
            this.in_mode(Mode::Exact, |this| {
                result =
                    this.meets(&clause.premises, bindings, instance).and_then(|()| finish(this, bindings, instance));
            });
            result.is_some() || bindings.doubt.is_some()
        });
        self.application.opening = was_opening;
        match (result, bindings.doubt.filter(|_| fits)) {
            (Some(result), None) => {
                let takes_no_step = self.application.call_depth > 0 || self.language.interleaves;
                if let Some(applied) = self.cx.applied.as_ref().filter(|_| takes_no_step) {
                    applied.borrow_mut().insert(clause);
                }
                Attempt::Yes(result)
            }
            (_, doubt) => {
                self.application.effects.truncate(effects);
                doubt.map_or(failure, Attempt::Doubtful)
            }
        }
    }

    fn meets(
        &mut self,
        premises: &'s [Premise],
        bindings: &mut Bindings<'s>,
        instance: &mut Instance<'s>,
    ) -> Option<()> {
        for (at, premise) in premises.iter().enumerate() {
            let holds = match premise {
                Premise::Where { pattern, equal, term: Pattern { shape: Shape::Call(call), .. } }
                    if let Some(judgment) = call.callee.judgment() =>
                {
                    // If a later premise fails, the next derivation is tried.
                    let is_wanted = !matches!(call.callee, Callee::NoDerivation(_));
                    let (later, effects) =
                        (if is_wanted { &premises[at + 1..] } else { &[] }, self.application.effects.len());
                    let is_found =
                        self.judge((judgment, call), bindings, instance, &mut |this, outputs, bindings, instance| {
                            this.application.effects.truncate(effects);
                            this.match_then(pattern, outputs, bindings, &mut |this, bindings| {
                                this.all_equal(equal, bindings)
                            }) && this.meets(later, bindings, instance).is_some()
                        })?;
                    if is_wanted {
                        return is_found.then_some(());
                    }
                    !is_found
                }
                Premise::When(condition) => {
                    let answer = self.instantiate_scrutinee(condition, bindings, instance)?.seen_as(Sight::Value);
                    let answer = self.look(answer);
                    let known = !matches!(answer.at, super::At::Unknown) || !bindings.doubt(Doubt::Unsure);
                    if matches!(answer.term, Term::False) {
                        self.explanation.missed(|| Miss::Condition(condition));
                    }
                    known && !matches!(answer.term, Term::False)
                }
                Premise::Where { pattern, equal, term } => {
                    let term = self.instantiate_scrutinee(term, bindings, instance)?;
                    self.match_then(pattern, term, bindings, &mut |this, bindings| this.all_equal(equal, bindings))
                }
            };
            if !holds || bindings.doubt.is_some() {
                return None;
            }
            self.explanation.progress += 1;
        }
        Some(())
    }

    /// A rule's results. `Yes(None)` if it needs the evaluation context, and that is not captured.
    pub fn apply_rule(&mut self, rule: &'s Rule, redex: &Scrutinee) -> Attempt<Option<Vec<RuleResult>>> {
        self.try_rule(rule, redex, |_, results| Some(results))
    }

    /// Offers `accept` the results of each way that a rule applies, until it takes some.
    pub(super) fn try_rule<T>(
        &mut self,
        rule: &'s Rule,
        redex: &Scrutinee,
        mut accept: impl FnMut(&Bindings<'s>, Vec<RuleResult>) -> Option<T>,
    ) -> Attempt<Option<T>> {
        let clause = &rule.clause;
        let mut bindings = Bindings::new(clause.variables.len());
        if let Whole::AtFocus(context) = rule.whole {
            let attempt = self.left_matches(clause, redex);
            if !matches!(attempt, Attempt::Yes(_)) {
                return attempt.doubt();
            }
            self.recorder.record(Guard::Captured(self.machine.context.is_some()));
            if self.machine.context.is_none() {
                return Attempt::Yes(None);
            }
            bindings.terms[context] =
                self.compute(Operation::Make(Residual::Context)).map_or(Binding::Unbound, Binding::One);
        }
        let mut instance = Instance::new(&clause.variables, self.new_mark(), Origin::USER, redex.span, Sight::Value);
        instance.configuration = redex.term.origin();
        self.apply(clause, redex, &mut instance, bindings, |this, bindings, instance| {
            let (shared, mut outcomes) = (this.application.effects.len(), Vec::new());
            for result in &clause.right {
                this.each_repetition(result, bindings, instance, &mut |this, template, bindings, instance| {
                    let (context, term) = this.result(rule, template, bindings, instance)?;
                    let target = this.target(term);
                    outcomes.push(RuleResult { effects: this.application.effects.clone(), context, target });
                    this.application.effects.truncate(shared);
                    Some(())
                })?;
            }
            accept(bindings, outcomes).map(Some)
        })
    }

    /// How far a rule came before it failed, and what stopped it.
    pub fn why_not(&mut self, rule: &'s Rule, redex: &Scrutinee) -> Option<(usize, Miss<'s>)> {
        (self.explanation.is_wanted, self.explanation.progress, self.machine.context) =
            (true, 0, Some(Context::default()));
        self.apply_rule(rule, redex);
        self.explanation.is_wanted = false;
        self.explanation.miss.take()
    }

    fn result(
        &mut self,
        rule: &Rule,
        template: &'s Pattern,
        bindings: &mut Bindings<'s>,
        instance: &mut Instance<'s>,
    ) -> Option<(Option<Path>, Scrutinee)> {
        match (&template.shape, rule.whole) {
            (_, Whole::No) => Some((None, self.instantiate_scrutinee(template, bindings, instance)?)),
            (Shape::Call(Call { callee: Callee::Plug, arguments, .. }), _) => {
                let context = self.instantiate_scrutinee(&arguments[0], bindings, instance)?;
                let context = Some(self.look(context)).filter(|context| matches!(context.term, Term::Context(_)))?;
                Some((Some(context.path()), self.instantiate_scrutinee(&arguments[1], bindings, instance)?))
            }
            _ => {
                let empty = Path::Constant(Term::Context(Context::default()));
                Some((Some(empty), self.instantiate_scrutinee(template, bindings, instance)?))
            }
        }
    }
}

impl<T> Attempt<T> {
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Attempt<U> {
        match self {
            Attempt::Yes(result) => Attempt::Yes(change(result)),
            failed => failed.doubt(),
        }
    }

    /// The same failure, for an attempt at something else.
    fn doubt<U>(self) -> Attempt<U> {
        match self {
            Attempt::Doubtful(doubt) => Attempt::Doubtful(doubt),
            Attempt::Misfit => Attempt::Misfit,
            Attempt::No | Attempt::Yes(_) => Attempt::No,
        }
    }
}
