//! getRules, run on the shape of one use.
//!
//! A core form's contexts say which of its parts are evaluated, and in what order. A sugar's come from
//! following the same contexts through its expansion for as long as they lead to its own arguments. The
//! expansion is only rehearsed here: it becomes a step when no argument is left to evaluate.

use crate::language::{Production, Whole};
use crate::rewrite::{
    At, Attempt, Bindings, Doubt, Expansion, Hole, HoleTest, Inspection, Mode, Outcome, Recipe, Sight, Status, Subject,
};
use crate::syntax::declaration::Role;
use crate::syntax::{Fault, FaultKind};
use crate::term::{ClassId, Position, Term, deeper};

/// A use with this many arguments is wide.
const WIDE: usize = 8;
/// Comparing uses that grow would be quadratic, so a cycle that starts deeper than this meets the limit instead.
const CYCLE_DEPTH: usize = 512;
/// A use that a template made is rehearsed through this many expansions at most. It may be one of a long chain,
/// as in a macro that recurs over a list, and to rehearse the rest of the chain at each link would be quadratic.
const GENERATED_DEPTH: usize = 16;

pub struct Operand {
    pub subject: Subject,
    /// The class of contexts that it is evaluated in.
    pub class: ClassId,
}

pub enum Next {
    /// Evaluate these in turn, then ask again.
    Evaluate(Vec<Operand>),
    Reduce {
        rule: usize,
        outcomes: Vec<Outcome>,
    },
    Expand {
        sugar: usize,
        clause: usize,
        expansion: Subject,
    },
    Value(Recipe),
    Stuck,
    /// The form is a variable, and this is its term.
    Move(Recipe),
    /// The same form in other words, with more operands; not a step.
    Restate(Term, Vec<(Recipe, Status)>),
    /// Ask again with the evaluation context at hand.
    Capture,
}

/// What comes next in the form that an inspection is about, evaluated in a context of `class`.
pub fn next_in(inspection: &mut Inspection, form: &Subject, class: ClassId) -> Result<Next, Fault> {
    let mut walk =
        Walk { inspection, operands: Vec::new(), uses: Vec::new(), stuck_by_itself: false, pins: Vec::new(), rows: 0 };
    let next = match walk.inspection.sugar_of(form) {
        Some(sugar) => walk.outermost_use(sugar, form, class),
        None => walk.outermost_form(form, class),
    };
    let Walk { operands, pins, .. } = walk;
    inspection.foreseen.clear();
    inspection.questions.extend(pins.into_iter().filter_map(|position| {
        let values = inspection.language.classes_of(Role::Values).next()?;
        Some((position, &inspection.language.class(values).reference))
    }));
    match inspection.fault.take() {
        Some(fault) => Err(fault.or_at(form.span, "here")),
        None => Ok(if operands.is_empty() { next } else { Next::Evaluate(operands) }),
    }
}

struct Walk<'w, 's> {
    inspection: &'w mut Inspection<'s>,
    operands: Vec<Operand>,
    /// The uses whose expansions the walk is inside, outermost first.
    uses: Vec<(usize, Subject)>,
    /// Whether some form of the expansion is stuck through no fault of an argument.
    stuck_by_itself: bool,
    /// Schematic arguments that stopped the walk by being pinned, and would not have as values.
    pins: Vec<Position>,
    /// How many lists the walk is inside that the user wrote, and a pattern took apart.
    rows: usize,
}

/// How the walk of one form ends.
enum End<'s> {
    Value(ClassId, &'s Production, Bindings<'s>),
    /// A quotation, which is as good as a value.
    Constant,
    Stuck,
    /// A step happens here, or it is too early to tell. Either way the walk is over.
    Halt(Option<Next>),
}

enum Move<'s> {
    Into(Box<Hole<'s>>),
    End(End<'s>),
}

impl<'s> Walk<'_, 's> {
    fn outermost_form(&mut self, form: &Subject, class: ClassId) -> Next {
        match self.core_form(form, class) {
            End::Halt(Some(next)) => next,
            End::Value(class, production, bindings) if self.operands.is_empty() => {
                Next::Value(self.inspection.value(form, class, production, bindings))
            }
            _ => Next::Stuck,
        }
    }

    fn outermost_use(&mut self, sugar: usize, form: &Subject, class: ClassId) -> Next {
        self.inspection.hole_test = HoleTest::UnfinishedOrVariable;
        let (expansion, clause) = match self.inspection.expand(sugar, form) {
            Expansion::To(expansion, clause) => (expansion, clause),
            Expansion::Awaits(arguments) => {
                self.operands.extend(arguments.into_iter().map(|subject| Operand { subject, class }));
                return Next::Stuck;
            }
            Expansion::NoClause { for_a_value: false } => {
                let fault = self.inspection.no_clause(sugar, form);
                return self.inspection.fail(fault).unwrap_or(Next::Stuck);
            }
            Expansion::NoClause { for_a_value: true } | Expansion::Unsure => return Next::Stuck,
        };
        if self.needs_a_rehearsal(form) {
            self.inspection.rehearsing = true;
            let end = self.expansion(sugar, form, &expansion, class);
            self.inspection.rehearsing = false;
            if matches!(end, End::Stuck) && !self.stuck_by_itself {
                return Next::Stuck;
            }
        }
        Next::Expand { sugar, clause, expansion }
    }

    /// With nothing left to evaluate, a rehearsal can only find a cycle. It is spared a use that may be one
    /// of a long series, as in `Sum`, where it would be quadratic.
    fn needs_a_rehearsal(&mut self, form: &Subject) -> bool {
        let is_evaluated =
            form.term.as_pair().and_then(|cell| cell.tail.as_pair()).is_some_and(|cell| cell.is_evaluated());
        let is_in_a_series = form.term.is_generated() || form.term.cells().nth(WIDE).is_some();
        !(is_evaluated && is_in_a_series) || self.inspection.has_stuck_operand() || self.has_unfinished_slot(form)
    }

    /// A slot may hold an argument that was stuck when the use was last met.
    fn has_unfinished_slot(&mut self, form: &Subject) -> bool {
        let mut rest = self.inspection.enter(form.clone());
        let parts: Vec<Subject> = std::iter::from_fn(|| self.inspection.pop(&mut rest)).take(WIDE).collect();
        parts.iter().any(|part| matches!(part.term, Term::Slot(_)) && self.inspection.may_fill_hole(part))
    }

    fn expansion(&mut self, sugar: usize, form: &Subject, expansion: &Subject, class: ClassId) -> End<'s> {
        // With an empty context there is no context rule, so that a tail call stays one.
        if expansion.position.root <= form.position.root || !matches!(expansion.at, At::Template) {
            return End::Halt(None);
        }
        if self.uses.len() >= GENERATED_DEPTH && self.uses[0].1.term.is_generated() {
            return End::Halt(None);
        }
        self.uses.push((sugar, form.clone()));
        let end = match self.runaway() {
            Some(fault) => End::Halt(self.inspection.fail(fault)),
            None => deeper(|| self.inner_form(expansion, class)),
        };
        self.uses.pop();
        // Expanding a sugar to a value is a step, and one that is seen unless the sugar is a helper.
        match end {
            End::Value(..) | End::Constant if self.inspection.setup.sugar(sugar).helper && !self.uses.is_empty() => {
                End::Constant
            }
            End::Value(..) | End::Constant => End::Halt(None),
            end => end,
        }
    }

    fn inner_form(&mut self, form: &Subject, class: ClassId) -> End<'s> {
        let Some(sugar) = self.inspection.sugar_of(form) else { return self.core_form(form, class) };
        let mut expansion = self.inspection.expand(sugar, form);
        if let Expansion::Awaits(arguments) = &expansion
            && arguments.iter().all(|argument| self.visit(argument, class))
        {
            expansion = self.inspection.expand(sugar, form);
        }
        match expansion {
            Expansion::To(expansion, _) => self.expansion(sugar, form, &expansion, class),
            _ => End::Halt(None),
        }
    }

    fn core_form(&mut self, form: &Subject, class: ClassId) -> End<'s> {
        // The rules get one look at the first value of a run; after that it is swept to its end.
        let (mut last, mut in_a_row): (Option<Box<Hole<'s>>>, usize) = (None, 0);
        loop {
            let in_run = last.take().filter(|_| in_a_row > 1).and_then(|hole| self.inspection.next_in_run(*hole));
            let hole = match in_run.map_or_else(|| self.next_move(form, class), Move::Into) {
                Move::Into(hole) => hole,
                Move::End(end) => return end,
            };
            // A template's own binder reaches no argument, so a rehearsal passes it without opening it.
            let passes_binders = self.uses.is_empty() && !hole.binding_forms.is_empty()
                || !hole.binding_forms.iter().all(|inner| self.inspection.binds_only_its_own(inner));
            if hole.subject.indirect || passes_binders {
                match self.restate(form, &hole) {
                    None if self.is_outermost() && !hole.subject.indirect => {}
                    next => return End::Halt(next),
                }
            }
            if !self.visit(&hole.subject, hole.class) {
                return End::Halt(None);
            }
            (last, in_a_row) = (Some(hole), in_a_row + 1);
        }
    }

    /// Whether the walk is at the form that it began with, and has found nothing to do before it.
    fn is_outermost(&self) -> bool {
        self.uses.is_empty() && self.operands.is_empty()
    }

    /// Brings a hole that is behind a variable or under a binder within reach.
    fn restate(&mut self, form: &Subject, hole: &Hole) -> Option<Next> {
        if !self.is_outermost() {
            return None;
        }
        let restated = if hole.subject.indirect {
            self.inspection.restate_unfolded(form, &hole.subject.position)
        } else {
            hole.binding_forms.iter().rev().find_map(|inner| self.inspection.restate_opened(form, inner))
        };
        restated.map(|(syntax, operands)| Next::Restate(syntax, operands))
    }

    /// Takes a term in an evaluation position as far as the walk can. False if that ends the walk.
    fn visit(&mut self, subject: &Subject, class: ClassId) -> bool {
        // The rest of a list has no position of its own, in which it could be reduced.
        let is_a_matched_name =
            subject.term.as_pair().is_none() && (subject.rigid > 0 || self.rows > 0) && subject.position.root == 0;
        let foreseen = if subject.pinned || subject.is_rest || is_a_matched_name {
            if !self.inspection.is_value(subject) {
                self.pins.extend(matches!(subject.at, At::Schematic(_)).then(|| subject.position.clone()));
                return false;
            }
            Some(Status::Value)
        } else if subject.position.root == 0 && subject.rigid == 0 {
            // Its parts are evaluated first, and what they leave is looked at afresh.
            if self.operands.last().is_some_and(|last| subject.position.encloses(&last.subject.position)) {
                return false;
            }
            self.operands.push(Operand { subject: subject.clone(), class });
            None
        } else if let Some(argument) = self.inspection.argument_behind_helpers(subject) {
            self.inspection.met_stuck = false;
            if (self.inspection.may_fill_hole(&argument) && !self.visit(&argument, class)) || self.inspection.met_stuck
            {
                return false;
            }
            None
        } else {
            let is_row = usize::from(subject.position.root == 0);
            self.rows += is_row;
            let end = deeper(|| self.inner_form(&subject.clone().seen_as(Sight::Value), class));
            self.rows -= is_row;
            match end {
                End::Value(..) => Some(Status::Value),
                End::Constant => None,
                End::Stuck => Some(Status::Stuck),
                End::Halt(_) => return false,
            }
        };
        self.inspection.foreseen.insert(subject.position.clone(), foreseen);
        !subject.indirect && !subject.is_rest
    }

    fn next_move(&mut self, form: &Subject, class: ClassId) -> Move<'s> {
        let (hasty, blocked) = self.decide(form, class);
        let hasty = match hasty {
            Move::End(End::Stuck | End::Value(..)) if blocked => self.inspection.mode,
            decided => return decided,
        };
        self.inspection.mode = Mode::Exact;
        let (exact, _) = self.decide(form, class);
        self.inspection.mode = hasty;
        exact
    }

    /// Rules come first, then contexts, then values. Also says whether any of them was blocked.
    fn decide(&mut self, form: &Subject, class: ClassId) -> (Move<'s>, bool) {
        let language = self.inspection.language;
        let mut blocked = false;
        let halt = |next| (Move::End(End::Halt(next)), false);
        let questions = self.inspection.questions.len();
        let rules = &language.form(self.inspection.head_name(form)).rules;
        for &rule in rules.iter().filter(|_| language.class(class).has_hole) {
            match self.try_rule(rule, form) {
                Attempt::No => {}
                Attempt::Yes(None) if !self.uses.is_empty() && language.rules[rule].is_quotation() => {
                    return (Move::End(End::Constant), false);
                }
                Attempt::Yes(next) => return halt(next),
                Attempt::Doubtful(Doubt::Unsure) => return halt(None),
                Attempt::Doubtful(Doubt::Blocked) => {
                    blocked = true;
                    break;
                }
            }
        }
        self.inspection.questions.truncate(questions);
        self.inspection.met_stuck = false;
        let mut unsure = false;
        for production in self.inspection.candidates(class, form) {
            match self.inspection.hole_by(production, form) {
                Ok(Some(hole)) if !unsure => return (Move::Into(hole), blocked),
                Ok(_) => {}
                Err(doubt) => {
                    (unsure, blocked) = (unsure || doubt == Doubt::Unsure, blocked || doubt == Doubt::Blocked)
                }
            }
        }
        if unsure {
            return halt(None);
        }
        let by_argument = self.inspection.met_stuck;
        for values in language.classes_of(Role::Values) {
            for production in self.inspection.candidates(values, form) {
                match self.inspection.match_production(production, form) {
                    Some(Bindings { doubt: Some(Doubt::Unsure), .. }) => return halt(None),
                    Some(Bindings { doubt: Some(Doubt::Blocked), .. }) => blocked = true,
                    Some(bindings) => return (Move::End(End::Value(values, production, bindings)), blocked),
                    None => {}
                }
            }
        }
        self.stuck_by_itself |= !by_argument && !blocked;
        (Move::End(End::Stuck), blocked)
    }

    fn try_rule(&mut self, index: usize, form: &Subject) -> Attempt<Option<Next>> {
        let rule = &self.inspection.language.rules[index];
        debug_assert!(rule.whole != Whole::WhenStuck, "such a rule is in no form's index");
        if !self.is_outermost() {
            return self.inspection.left_matches(&rule.clause, form).map(|_| None);
        }
        let attempt = self.inspection.apply_rule(rule, form);
        attempt.map(|outcomes| Some(outcomes.map_or(Next::Capture, |outcomes| Next::Reduce { rule: index, outcomes })))
    }

    /// A use whose contexts need those of a use of the same shape, or that only ever grows. Comparing
    /// each use with one earlier checkpoint finds any cycle, as in Brent's algorithm.
    fn runaway(&mut self) -> Option<Fault> {
        let (setup, limits) = (self.inspection.setup, &self.inspection.setup.limits);
        let ((sugar, latest), earlier) = self.uses.split_last()?;
        let span = self.uses[0].1.span;
        if self.uses.len() > limits.expansion_depth {
            return Some(limits.endless_expansion(setup.sugar(*sugar).name).at(span, "in this use"));
        }
        if let Err(fault) = limits.signal.poll() {
            return Some(fault);
        }
        let checkpoint = (1 << earlier.len().checked_ilog2().filter(|_| earlier.len() < CYCLE_DEPTH)?) - 1;
        if earlier[checkpoint].0 != *sugar || !self.inspection.same_shape(&earlier[checkpoint].1, latest) {
            return None;
        }
        let mut cycle: Vec<usize> = self.uses[checkpoint..].iter().map(|(sugar, _)| *sugar).collect();
        cycle.dedup();
        let names: Vec<String> = cycle.iter().map(|&sugar| format!("`{}`", setup.sugar(sugar).name)).collect();
        let message = match &names[..] {
            [only] => format!("the contexts of {only} depend on themselves"),
            _ => format!("the contexts of these sugars depend on each other: {}", names.join(" → ")),
        };
        let kind = FaultKind::ContextCycle(cycle.into_iter().collect());
        let fault = Fault::invalid(message).of_kind(kind).at(span, "this can never take a step");
        Some(fault.note("a sugar may use itself in an evaluation position only on a smaller use"))
    }
}
