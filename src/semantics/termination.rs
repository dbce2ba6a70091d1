//! Where getRules stops on recursive sugars: at a cycle, which is an error, and at limits that keep it linear.

use crate::rewrite::{Matcher, Scrutinee};
use crate::syntax::{Diagnostic, DiagnosticKind};
use crate::term::Term;

/// A use with this many arguments is wide.
const WIDE: usize = 8;
/// Comparing uses that grow would be quadratic, so a cycle that starts deeper than this meets the limit instead.
const CYCLE_DEPTH: usize = 512;
/// A use that a template made is followed through this many expansions at most. It may be one link of a long chain,
/// as in a macro that recurs over a list, and to follow the rest of the chain from each link would be quadratic.
const GENERATED_DEPTH: usize = 16;

/// Whether getRules is worth running on a use. With every argument evaluated it can only find a cycle, and it does
/// not look for one in a use that may be one of a long series.
pub fn may_have_contexts(matcher: &mut Matcher, form: &Scrutinee) -> bool {
    let is_evaluated = form.term.as_pair().and_then(|cell| cell.tail.as_pair()).is_some_and(|cell| cell.is_evaluated());
    let is_in_a_series = form.term.is_generated() || form.term.cells().nth(WIDE).is_some();
    if !is_evaluated || !is_in_a_series || matcher.has_stuck_operand() {
        return true;
    }
    // A slot may hold an argument that was stuck when the use was last met.
    let mut rest = matcher.enter(form.clone());
    let parts: Vec<Scrutinee> = std::iter::from_fn(|| matcher.pop(&mut rest)).take(WIDE).collect();
    parts.iter().any(|part| matches!(part.term, Term::Slot(_)) && matcher.may_fill_hole(part))
}

/// The uses whose expansions getRules is inside, each with its sugar, outermost first.
#[derive(Default)]
pub struct Expansions(Vec<(usize, Scrutinee)>);

impl Expansions {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// False if getRules must stop here. An error is left in the matcher.
    pub fn enter(&mut self, matcher: &mut Matcher, sugar: usize, form: &Scrutinee) -> bool {
        if self.0.len() >= GENERATED_DEPTH && self.0[0].1.term.is_generated() {
            return false;
        }
        self.0.push((sugar, form.clone()));
        let Some(error) = self.runaway(matcher) else { return true };
        self.leave();
        matcher.fail::<()>(error).is_some()
    }

    pub fn leave(&mut self) {
        self.0.pop();
    }

    /// A use whose contexts need those of a use of the same shape, or that only ever grows. Comparing
    /// each use with one earlier checkpoint finds any cycle, as in Brent's algorithm.
    fn runaway(&self, matcher: &mut Matcher) -> Option<Diagnostic> {
        let (cx, limits, span) = (matcher.cx, &matcher.cx.limits, self.0[0].1.span);
        let ((sugar, latest), earlier) = self.0.split_last()?;
        if self.0.len() > limits.expansion_depth {
            return Some(limits.endless_expansion(cx.sugar(*sugar).name).at(span, "in this use"));
        }
        if let Err(error) = limits.signal.poll() {
            return Some(error);
        }
        let checkpoint = (1 << earlier.len().checked_ilog2().filter(|_| earlier.len() < CYCLE_DEPTH)?) - 1;
        if earlier[checkpoint].0 != *sugar || !matcher.same_shape(&earlier[checkpoint].1, latest) {
            return None;
        }
        let mut cycle: Vec<usize> = self.0[checkpoint..].iter().map(|(sugar, _)| *sugar).collect();
        cycle.dedup();
        let names: Vec<String> = cycle.iter().map(|&sugar| format!("`{}`", cx.sugar(sugar).name)).collect();
        let message = match &names[..] {
            [only] => format!("the contexts of {only} depend on themselves"),
            _ => format!("the contexts of these sugars depend on each other: {}", names.join(" → ")),
        };
        let kind = DiagnosticKind::ContextCycle(cycle.into_iter().collect());
        let error = Diagnostic::invalid(message).of_kind(kind).at(span, "this can never take a step");
        Some(error.note("a sugar may use itself in an evaluation position only on a smaller use"))
    }
}
