//! A rule's premises, and the constraints that they lead to.

use std::rc::Rc;

use smallvec::SmallVec;

use super::goal::GoalId;
use super::store::{Constraint, Node, NodeKind, Row, Site, Solved, Split, UnknownRole, Unsolved};
use super::task::Task;
use super::{Search, SearchMode};
use crate::language::judgment::{Antecedent, AntecedentKind, Judgment, JudgmentKind};
use crate::language::{Language, Pattern, Shape};
use crate::syntax::Diagnostic;
use crate::term::{ClassId, Span, Term};

impl<'s> Search<'s> {
    pub(super) fn premise(&mut self, goal: GoalId, premise: &'s Antecedent, turn: usize, mut site: Site) -> Solved {
        if premise.is_repeated() {
            self.choose_lengths(goal, std::slice::from_ref(&premise.parts), site)?;
            let repeat = &premise.parts;
            let turns = if turn == 0 {
                self.store.enter_run(repeat, site)?
            } else {
                self.store.length(repeat, site)?.unwrap_or(0)
            };
            if turn >= turns {
                return Ok(());
            }
            self.push(goal, Task::Premise(premise, turn + 1, site));
            site = site.at_turn(turn);
        }
        let arguments = premise.arguments();
        let mut side = |at: usize| {
            let built = self.store.build(&arguments[at], site)?;
            self.reread(premise, built, Language::ANY)
        };
        let constraint = match premise.kind {
            AntecedentKind::Holds(judgment) => return self.premise_goal(goal, premise, judgment, site),
            AntecedentKind::Fails(_) => {
                let refuted = self.test_goal(goal, premise, site)?;
                self.push(refuted, Task::Refute(premise, site));
                return Ok(());
            }
            AntecedentKind::Condition => Constraint::NotFalse(side(0)?, &arguments[0], site),
            AntecedentKind::Equal => Constraint::Equal(side(1)?, side(0)?),
            AntecedentKind::Differ => Constraint::Unequal(side(0)?, side(1)?),
        };
        self.store.deferred.push(constraint);
        Ok(())
    }

    /// A sugar's use or a binding form is built as a plain list, and gets its meaning by being read again.
    fn reread(&mut self, premise: &Antecedent, built: Node, class: ClassId) -> Solved<Node> {
        if !premise.is_reread || !self.store.unknowns_in(&[built]).is_empty() {
            return Ok(built);
        }
        let term = self.spelled(&[built])?.remove(0);
        Ok(self.import(&(term, Span::NONE), class))
    }

    fn premise_goal(&mut self, parent: GoalId, premise: &'s Antecedent, judgment: usize, site: Site) -> Solved {
        let judgment = &self.cx.language.judgments[judgment];
        let environment = self.assume(parent, premise.assumptions(), site)?;
        let mut arguments = SmallVec::<[Node; 4]>::new();
        for (pattern, (var, _)) in premise.arguments().iter().zip(judgment.positions()) {
            let built = self.store.build_argument(pattern, var.class, site)?;
            arguments.push(self.reread(premise, built, var.class)?);
        }
        let goal = self.add_goal(parent, judgment, &arguments);
        self[goal].environment = environment;
        self[goal].budget = self.budget_for(parent, goal);
        let root = |goal| self.subject(goal).map(|subject| self.store.root(subject));
        let is_a_part = || premise.arguments()[0].as_var().is_some() && root(goal) != root(parent);
        if judgment.kind == JudgmentKind::Typing && is_a_part() {
            self[goal].unfoldings = self[goal].unfoldings.saturating_sub(1);
        }
        if premise.is_circular && !self[goal].is_quiet && matches!(self.mode, SearchMode::Forward) {
            self[goal].circles += 1;
            if self[goal].circles > self.agenda.circles.0 {
                self.agenda.circles.1 = true;
                return Err(Unsolved::Differs);
            }
        }
        self.push(goal, Task::Prove);
        Ok(())
    }

    /// The goal for a premise's inputs, whatever its outputs are.
    pub(super) fn test_goal(&mut self, parent: GoalId, premise: &'s Antecedent, site: Site) -> Solved<GoalId> {
        let (AntecedentKind::Holds(index) | AntecedentKind::Fails(index)) = premise.kind else {
            return Err(Unsolved::NoRule);
        };
        let (judgment, mut arguments) = (&self.cx.language.judgments[index], SmallVec::<[Node; 4]>::new());
        for (pattern, (var, is_output)) in premise.arguments().iter().zip(judgment.positions()) {
            arguments.push(if is_output {
                self.store.unknown(var.class, UnknownRole::Plain)
            } else {
                let built = self.store.build_argument(pattern, var.class, site)?;
                self.reread(premise, built, var.class)?
            });
        }
        Ok(self.add_goal(parent, judgment, &arguments))
    }

    /// The inputs must be known, since a later one might have a derivation. The outputs are matched after the
    /// choice, so that what they demand goes when it does.
    pub(super) fn refute(&mut self, goal: GoalId, premise: &'s Antecedent, site: Site) -> Solved {
        self.await_ground_inputs(goal)?;
        (self[goal].is_quiet, self[goal].budget, self[goal].within) = (true, None, None);
        let choice = self.agenda.choices();
        self.or_else(goal, Task::Nothing);
        self.push(goal, Task::Refuted(choice));
        self.push(goal, Task::Prove);
        let positions = self[goal].judgment.into_iter().flat_map(Judgment::positions).enumerate();
        for (at, (var, _)) in positions.filter(|(_, (_, is_output))| *is_output) {
            let built = self.store.build_argument(&premise.arguments()[at], var.class, site)?;
            let (built, output) = (self.reread(premise, built, var.class)?, self.arguments(goal)[at]);
            self.store.unify(built, output)?;
        }
        Ok(())
    }

    fn await_ground_inputs(&mut self, goal: GoalId) -> Solved<Vec<Node>> {
        let inputs: Vec<Node> = self.inputs(goal).collect();
        self.store.awaited = self.store.unknowns_in(&inputs);
        if self.store.awaited.is_empty() { Ok(inputs) } else { Err(Unsolved::Waits) }
    }

    pub(super) fn ask_outside(&mut self, goal: GoalId) -> Solved {
        let inputs = self.await_ground_inputs(goal)?;
        let inputs = self.spelled(&inputs)?;
        let is_its = |one: &Judgment| self[goal].judgment.is_some_and(|own| std::ptr::eq(own, one));
        let index = self.cx.language.judgments.iter().position(is_its);
        let Some((index, external)) = index.zip(self.external.as_mut()) else {
            return Err(Diagnostic::invalid("only a property can use a judgment about steps").into());
        };
        let answers: Rc<[Vec<Term>]> = external(index, &inputs)?.into();
        self.answer(goal, &answers, 0)
    }

    pub(super) fn answer(&mut self, goal: GoalId, answers: &Rc<[Vec<Term>]>, first: usize) -> Solved {
        let outputs = answers.get(first).ok_or(Unsolved::NoRule)?;
        if first + 1 < answers.len() {
            self.or_else(goal, Task::Answer(answers.clone(), first + 1));
        }
        let positions = self[goal].judgment.into_iter().flat_map(|judgment| judgment.positions()).enumerate();
        for ((at, (var, _)), output) in positions.filter(|(_, (_, is_output))| *is_output).zip(outputs) {
            let found = self.import(&(output.clone(), Span::NONE), var.class);
            self.store.unify(found, self.arguments(goal)[at])?;
        }
        Ok(())
    }

    pub(super) fn solve(&mut self, goal: GoalId, constraint: &Constraint<'s>) -> Solved {
        let store = &mut self.store;
        let (found, result) = match *constraint {
            Constraint::Equal(found, expected) => return store.unify(found, expected),
            Constraint::Unequal(a, b) => return if store.are_equal(a, b)? { Err(Unsolved::Differs) } else { Ok(()) },
            Constraint::NotFalse(answer, ..) => {
                let answer = store.known(answer)?;
                return if matches!(store.kind(answer), NodeKind::Boolean(false)) {
                    Err(Unsolved::Differs)
                } else {
                    Ok(())
                };
            }
            Constraint::Member(node, class) => return store.check_member(node, class),
            Constraint::Absent(variable, within) => {
                return store.await_body(within).and_then(|()| store.require_absent(variable, within));
            }
            Constraint::Fits(found, row, site, ref last) => return self.fit(goal, found, (row, site), last.as_ref()),
            Constraint::Decomposes(whole, pattern, site, first) => {
                return self.decompose(goal, whole, (pattern, site), first);
            }
            Constraint::Call(call, arguments, result) => return self.call(goal, call, arguments, result),
            Constraint::Substitute { body, pairs, result } => {
                store.await_body(body)?;
                let pairs = store.items(pairs).to_vec();
                (store.substitute_listed(body, &pairs)?, result)
            }
            Constraint::Instance { scheme, result } => (store.instantiate(scheme)?, result),
        };
        store.deferred.push(Constraint::Equal(found, result));
        Ok(())
    }

    fn decompose(&mut self, goal: GoalId, whole: Node, (pattern, site): (&'s Pattern, Site), first: usize) -> Solved {
        let Shape::Plug(var, inner) = &pattern.shape else { return Err(Unsolved::Differs) };
        let slot = self.store.slot(var, site);
        if self.store.as_unknown(whole).is_some() && self.store.elements(slot).len() > 1 {
            let part = self.store.build(inner, site)?;
            return self.store.plug(slot, part).and_then(|filled| self.store.unify(filled, whole));
        }
        let all = self.store.decompositions(whole, var.class, inner)?;
        let (path, part) = all.get(first).ok_or(Unsolved::Differs)?;
        if first + 1 < all.len() {
            self.or_else(goal, Task::Solve(Constraint::Decomposes(whole, pattern, site, first + 1)));
        }
        self.store.match_pattern(inner, *part, site)?;
        let (context, slot) = (self.store.context(whole, path)?, self.store.value_of(slot, Language::ANY, false));
        self.store.unify(slot, context)
    }

    fn fit(&mut self, goal: GoalId, found: Node, (row, site): (Row<'s>, Site), last: Option<&Split>) -> Solved {
        if self.store.as_unknown(found).is_some() {
            if let Some(production) = self.production_for(row) {
                let own = self.store.new_site(production.variables);
                let built = self.store.build(&production.pattern, own)?;
                self.store.deferred.push(Constraint::Fits(found, row, site, None));
                return self.store.unify(found, built);
            }
            self.choose_lengths(goal, row.items, site)?;
        }
        let Some(list) = self.store.list_to_split(row, found, site)? else { return Ok(()) };
        let mut split = self.store.next_split(row, list, site, last)?.ok_or(Unsolved::Differs)?;
        if let (SearchMode::Backward(random), None) = (&mut self.mode, site.agreeing) {
            let mut all = vec![split];
            while let Some(next) = self.store.next_split(row, list, site, all.last())? {
                all.push(next);
            }
            split = all.swap_remove(random.rng.usize(..all.len()));
        } else if site.agreeing.is_none() && self.store.next_split(row, list, site, Some(&split))?.is_some() {
            self.or_else(goal, Task::Solve(Constraint::Fits(list, row, site, Some(split.clone()))));
        }
        self.store.match_split(row, list, site, &split)
    }
}
