//! getRules: a sugar's contexts, derived from those of its right side.
//!
//! ```text
//! getRules(L = R) = { L[e := □] } ∪ getRules((L = R)[e := v])    if R = C[e] for a context C and an argument e
//!                 = { L → R }                                    otherwise
//! ```
//!
//! Here it runs on one use. The expansion is speculative: it is searched for the use's arguments, and is no step.

use super::decompose::{Decomposition, decompose};
use super::termination::Expansions;
use crate::rewrite::{At, Expansion, Hole, Matcher, Scrutinee, Sight, Status};
use crate::term::{ClassId, deeper};

/// A subterm in an evaluation position.
pub struct Operand {
    pub scrutinee: Scrutinee,
    /// The class of contexts that it is evaluated in.
    pub class: ClassId,
}

/// The arguments of a use that its expansion would evaluate first, in order. With none, the use is to be expanded.
/// `None` if it is stuck because an argument is.
pub fn get_rules(
    matcher: &mut Matcher,
    (sugar, form): (usize, &Scrutinee),
    expansion: &Scrutinee,
    class: ClassId,
) -> Option<Vec<Operand>> {
    let mut search = OperandSearch::new(matcher);
    search.matcher.speculation.is_on = true;
    let end = search.expansion(sugar, form, expansion, class);
    search.matcher.speculation.is_on = false;
    let is_stuck = end == End::Stuck && !search.is_stuck_by_itself;
    Some(search.finish()).filter(|operands| !is_stuck || !operands.is_empty())
}

/// The same search in a core form: `first`, and the operands that will follow it whatever its value is.
pub fn later_operands(matcher: &mut Matcher, form: &Scrutinee, class: ClassId, first: Operand) -> Vec<Operand> {
    let mut search = OperandSearch::new(matcher);
    if search.visit(&first.scrutinee, first.class) {
        search.core_form(form, class, 1);
    }
    search.finish()
}

struct OperandSearch<'w, 's> {
    matcher: &'w mut Matcher<'s>,
    /// The holes of the context rules found so far.
    operands: Vec<Operand>,
    expansions: Expansions,
    /// Whether some form of the expansion is stuck though none of its operands is.
    is_stuck_by_itself: bool,
    /// How many lists around the search's position the user wrote and a sugar's pattern took apart.
    rows: usize,
}

/// What a form of the expansion is once the operands found in it are values.
#[derive(PartialEq)]
enum End {
    Value,
    /// A term that is a value after steps that are never shown, such as a quotation.
    Constant,
    Stuck,
    /// A redex, or unknown. The use must be expanded before anything later is evaluated.
    Halt,
}

impl<'w, 's> OperandSearch<'w, 's> {
    fn new(matcher: &'w mut Matcher<'s>) -> OperandSearch<'w, 's> {
        OperandSearch {
            matcher,
            operands: Vec::new(),
            expansions: Expansions::default(),
            is_stuck_by_itself: false,
            rows: 0,
        }
    }

    fn finish(self) -> Vec<Operand> {
        self.matcher.speculation.evaluated.clear();
        self.operands
    }

    fn expansion(&mut self, sugar: usize, form: &Scrutinee, expansion: &Scrutinee, class: ClassId) -> End {
        // R = □[e] gives no context rule, so that a tail call stays one.
        let is_an_argument = expansion.position.root <= form.position.root || !matches!(expansion.at, At::Template);
        if is_an_argument || !self.expansions.enter(self.matcher, sugar, form) {
            return End::Halt;
        }
        let end = deeper(|| self.form(expansion, class));
        self.expansions.leave();
        // Expanding a sugar to a value is a step, which is shown unless the sugar is a helper.
        match end {
            End::Value | End::Constant if self.matcher.cx.sugar(sugar).helper && !self.expansions.is_empty() => {
                End::Constant
            }
            End::Value | End::Constant => End::Halt,
            end => end,
        }
    }

    fn form(&mut self, form: &Scrutinee, class: ClassId) -> End {
        let Some(sugar) = self.matcher.sugar_of(form) else { return self.core_form(form, class, 0) };
        let mut expansion = self.matcher.expand(sugar, form);
        if let Expansion::Awaits(arguments) = &expansion
            && arguments.iter().all(|argument| self.visit(argument, class))
        {
            expansion = self.matcher.expand(sugar, form);
        }
        match expansion {
            Expansion::To(expansion, _) => self.expansion(sugar, form, &expansion, class),
            _ => End::Halt,
        }
    }

    /// Visits a form's holes in turn, of which `visited` are done.
    fn core_form(&mut self, form: &Scrutinee, class: ClassId, mut visited: usize) -> End {
        let mut last: Option<Box<Hole<'s>>> = None;
        loop {
            let next = last.take().and_then(|hole| self.matcher.next_in_run(form, *hole, visited));
            let decomposition = next.map(Decomposition::Hole).unwrap_or_else(|| {
                decompose(self.matcher, form, class, |matcher, rule| {
                    matcher.left_matches(&rule.clause, form).map(|_| rule.is_quotation())
                })
            });
            let hole = match decomposition {
                Decomposition::Hole(hole) => hole,
                Decomposition::Value(..) => return End::Value,
                Decomposition::Redex(_, true) if !self.expansions.is_empty() => return End::Constant,
                Decomposition::Redex(..) | Decomposition::Reduct(_) | Decomposition::Unsure => return End::Halt,
                Decomposition::Stuck { by_itself } => {
                    self.is_stuck_by_itself |= by_itself;
                    return End::Stuck;
                }
            };
            // By hygiene a template's own binder reaches no argument, so only such a binder may be passed.
            let may_pass = |inner| !self.expansions.is_empty() && self.matcher.binds_only_its_own(inner);
            let is_in_reach = hole.binding_forms.iter().all(may_pass) && !hole.scrutinee.indirect;
            if !is_in_reach || !self.visit(&hole.scrutinee, hole.class) {
                return End::Halt;
            }
            (last, visited) = (Some(hole), visited + 1);
        }
    }

    /// Takes a term in an evaluation position to be evaluated: `[e := v]`. False if the search ends there.
    fn visit(&mut self, term: &Scrutinee, class: ClassId) -> bool {
        let is_users = term.position.root == 0;
        let is_a_matched_name = is_users && term.term.as_pair().is_none() && (term.rigid > 0 || self.rows > 0);
        let status = if term.pinned || term.is_rest || is_a_matched_name {
            // These cannot be reduced in place, so they must be values already.
            if !self.matcher.must_be_value(term) {
                return false;
            }
            Some(Status::Value)
        } else if is_users && term.rigid == 0 {
            // An argument: this is a context rule. One that holds the last hole is looked at again when that is done.
            if self.operands.last().is_some_and(|last| term.position.encloses(&last.scrutinee.position)) {
                return false;
            }
            self.operands.push(Operand { scrutinee: term.clone(), class });
            None
        } else if let Some(argument) = self.matcher.argument_behind_helpers(term) {
            self.matcher.speculation.met_stuck = false;
            if (self.matcher.may_fill_hole(&argument) && !self.visit(&argument, class))
                || self.matcher.speculation.met_stuck
            {
                return false;
            }
            None
        } else {
            self.rows += usize::from(is_users);
            let end = deeper(|| self.form(&term.clone().seen_as(Sight::Value), class));
            self.rows -= usize::from(is_users);
            match end {
                End::Value => Some(Status::Value),
                End::Constant => None,
                End::Stuck => Some(Status::Stuck),
                End::Halt => return false,
            }
        };
        self.matcher.speculation.evaluated.insert(term.position.clone(), status);
        !term.indirect && !term.is_rest
    }
}
