//! The mixed relation, in which a sugar's use steps as a core form does.
//!
//! ```text
//! C ::= the core's contexts | the contexts that getRules derives
//!
//! C[t] → C[t']    if a rule of the core takes t to t'
//! C[t] → C[t']    if t is a sugar's use, no derived context applies to it, and it expands to t'
//! ```
//!
//! `next_in` decides one layer of `C[t]`. `reference.rs` and `machine` apply it to whole terms.

use super::configuration::expansion_under_a_plug;
use super::decompose::{Decomposition, decompose, outside};
use super::get_rules::{Operand, get_rules};
use super::termination::may_have_contexts;
use crate::language::Whole;
use crate::rewrite::{
    Attempt, Expansion, GlobalContext, Hole, HoleTest, Matcher, Mode, Residual, RuleResult, Scrutinee, Status,
};
use crate::syntax::Diagnostic;
use crate::term::{ClassId, Symbol, Term};

/// What happens next in a form. Only `Reduce` and `Expand` are steps.
pub enum Next {
    /// Evaluate these in turn, then ask again.
    Evaluate(Vec<Operand>),
    Reduce {
        rule: usize,
        outcomes: Vec<RuleResult>,
    },
    Expand {
        sugar: usize,
        clause: usize,
        expansion: Scrutinee,
    },
    Value(Residual),
    Stuck,
    /// The form is a variable, and this is its term.
    Move(Residual),
    /// The same form with a substitution carried out or a binder opened, and its new operands.
    Restate(Term, Vec<(Residual, Status)>),
    /// A rule needs the evaluation context. Ask again once it is captured.
    Capture,
}

/// The rule or the sugar that a step uses.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Cause {
    Rule(usize),
    Sugar { sugar: usize, clause: usize },
}

impl Next {
    /// The cause and the results of a step.
    pub fn into_step(self, matcher: &mut Matcher) -> Option<(Cause, Vec<RuleResult>)> {
        match self {
            Next::Reduce { rule, outcomes } => Some((Cause::Rule(rule), outcomes)),
            Next::Expand { sugar, clause, expansion } => {
                let outcome = RuleResult { effects: Vec::new(), context: None, target: matcher.target(expansion) };
                Some((Cause::Sugar { sugar, clause }, vec![outcome]))
            }
            _ => None,
        }
    }
}

impl Cause {
    pub fn name(self, cx: &GlobalContext) -> Symbol {
        match self {
            Cause::Rule(rule) => cx.language.rules[rule].name,
            Cause::Sugar { sugar, .. } => cx.sugar(sugar).name,
        }
    }
}

/// What happens next in a form that stands in a context of `class`.
pub fn next_in(matcher: &mut Matcher, form: &Scrutinee, class: ClassId) -> Result<Next, Diagnostic> {
    let next = pending_substitution(matcher, form).unwrap_or_else(|| match matcher.sugar_of(form) {
        Some(sugar) => sugar_use(matcher, sugar, form, class),
        None => core_form(matcher, form, class),
    });
    matcher.error.take().map_or(Ok(next), |error| Err(error.or_at(form.span, "here")))
}

fn sugar_use(matcher: &mut Matcher, sugar: usize, form: &Scrutinee, class: ClassId) -> Next {
    matcher.hole_test = HoleTest::UnfinishedOrVariable;
    match matcher.expand(sugar, form) {
        Expansion::To(expansion, clause) if !may_have_contexts(matcher, form) => {
            Next::Expand { sugar, clause, expansion }
        }
        Expansion::To(expansion, clause) => match get_rules(matcher, (sugar, form), &expansion, class) {
            Some(operands) if operands.is_empty() => Next::Expand { sugar, clause, expansion },
            Some(operands) => Next::Evaluate(operands),
            None => Next::Stuck,
        },
        Expansion::Awaits(values) => {
            Next::Evaluate(values.into_iter().map(|scrutinee| Operand { scrutinee, class }).collect())
        }
        Expansion::NoClause { for_a_value: false } => {
            matcher.fail(matcher.no_clause(sugar, form)).unwrap_or(Next::Stuck)
        }
        Expansion::NoClause { for_a_value: true } | Expansion::Unsure => Next::Stuck,
    }
}

fn core_form(matcher: &mut Matcher, form: &Scrutinee, class: ClassId) -> Next {
    let decomposition = decompose(matcher, form, class, |matcher, rule| matcher.apply_rule(rule, form));
    if let Some((sugar, clause, expansion)) = expansion_under_a_plug(matcher, form) {
        return Next::Expand { sugar, clause, expansion };
    }
    match decomposition {
        Decomposition::Redex(rule, Some(outcomes)) => Next::Reduce { rule, outcomes },
        Decomposition::Redex(_, None) => Next::Capture,
        Decomposition::Reduct(term) => Next::Reduce { rule: 0, outcomes: vec![outside::result(term, form.span)] },
        Decomposition::Hole(hole) => match within_reach(matcher, form, &hole) {
            Some((syntax, operands)) => Next::Restate(syntax, operands),
            None if hole.scrutinee.indirect || hole.scrutinee.is_rest => Next::Stuck,
            None => Next::Evaluate(vec![Operand { scrutinee: hole.scrutinee, class: hole.class }]),
        },
        Decomposition::Value(class, production, parts) => Next::Value(matcher.value(form, class, production, parts)),
        Decomposition::Stuck { .. } | Decomposition::Unsure => Next::Stuck,
    }
}

/// Substitution is delayed, so a form may be a variable or an operand that stands for another.
fn pending_substitution(matcher: &mut Matcher, form: &Scrutinee) -> Option<Next> {
    match form.term {
        Term::Operand(_) => matcher.restate_unfolded(form, &form.position).map(|(term, new)| Next::Restate(term, new)),
        _ => matcher.term_behind(form).map(Next::Move),
    }
}

/// The form restated, if its hole is behind a variable or under a binder.
fn within_reach(matcher: &mut Matcher, form: &Scrutinee, hole: &Hole) -> Option<(Term, Vec<(Residual, Status)>)> {
    if hole.scrutinee.indirect {
        return matcher.restate_unfolded(form, &hole.scrutinee.position);
    }
    hole.binding_forms.iter().rev().find_map(|inner| matcher.restate_opened(form, inner))
}

/// A step by a rule for the whole program, which is tried only when no other step is left.
pub fn whole_program_step(matcher: &mut Matcher, program: &Scrutinee) -> Result<Option<Next>, Diagnostic> {
    let mut rules = matcher.language.rules.iter().enumerate().filter(|(_, rule)| rule.whole == Whole::WhenStuck);
    matcher.mode = Mode::Exact;
    let next = rules.find_map(|(index, rule)| match matcher.apply_rule(rule, program) {
        Attempt::Yes(Some(outcomes)) => Some(Next::Reduce { rule: index, outcomes }),
        _ => None,
    });
    matcher.error.take().map_or(Ok(next), Err)
}

/// Whether a form is stuck only because its context does not enter it, as with a function in normal order.
pub fn is_blameless(matcher: &mut Matcher, form: &Scrutinee, class: ClassId) -> bool {
    let main = matcher.language.main_contexts();
    class != main && matcher.binds_anything(form) && matcher.candidates(main, form).next().is_some()
}

/// The first form to get stuck is blamed, unless it is an opened variable, which may only be waiting for its binding.
pub fn is_a_better_culprit(form: &Term, statuses: &[Status], first: &Term) -> bool {
    matches!(first, Term::Fresh(_)) && !matches!(form, Term::Fresh(_)) && statuses.is_empty()
}
