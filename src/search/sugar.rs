//! Goals about a sugar's use, which hold if they hold of its expansion.
//!
//! For a type, the expansion is proved first, and the goals about the use's arguments are set aside. They are the
//! premises of the rule for that use, so an error is found at an argument and never inside the expansion.

use std::rc::Rc;

use hashbrown::HashSet;

use super::goal::{Goal, GoalId, Justification};
use super::store::{Constraint, DelayedUse, Maker, Node, NodeKind, Solved, UnknownRole, Unsolved};
use super::task::Task;
use super::{Search, SearchMode};
use crate::language::Language;
use crate::language::judgment::JudgmentKind;
use crate::term::{Ident, Stamp, SugarId, Symbol, Term};

/// The types at which a sugar that always uses itself is being used.
pub struct Hypothesis {
    sugar: SugarId,
    arguments: Vec<Node>,
    result: Node,
    outer: Option<u32>,
}

impl<'s> Search<'s> {
    pub(super) fn unfold(&mut self, goal: GoalId) -> Solved {
        let (Some(judgment), Some(subject)) = (self[goal].judgment, self.subject(goal)) else { return Ok(()) };
        let Some(used) = self.store.as_use(subject).cloned() else { return Ok(()) };
        let (limits, is_typing) = (&self.cx.limits, judgment.kind == JudgmentKind::Typing);
        if is_typing && self[goal].unfoldings as usize >= limits.expansion_depth {
            return Err(limits
                .endless_expansion(self.cx.sugar(used.sugar).name)
                .at(self[goal].span, "in this use")
                .into());
        }
        if !is_typing && self[goal].within.is_some() && self.is_kept(&used) {
            return Err(Unsolved::Waits);
        }
        self[goal].by = Justification::Sugar(used.sugar);
        let (mut arguments, within) = (self.arguments(goal).to_vec(), self[goal].within.or(Some(goal)));
        if is_typing && self[goal].within.is_none() && self[goal].budget.is_none() {
            let found = self.store.unknown(self.cx.language.types.main_class(), UnknownRole::Plain);
            self.push(goal, Task::Solve(Constraint::Equal(found, std::mem::replace(&mut arguments[1], found))));
            self.push(goal, Task::Resume);
        }
        if is_typing && self.is_a_recursive_function(&used) {
            return self.as_a_recursive_function(goal, within, used, arguments[1]);
        }
        let at = judgment.subject.unwrap_or(0);
        arguments[at] = self.store.expand(subject)?;
        if !is_typing {
            self.store.expose(arguments[at])?;
        }
        self.prove_within(goal, within, &arguments);
        Ok(())
    }

    fn prove_within(&mut self, parent: GoalId, within: Option<GoalId>, arguments: &[Node]) -> GoalId {
        let judgment = self[parent].judgment.expect("only the question has no judgment");
        let goal = self.add_goal(parent, judgment, arguments);
        self[goal].within = within;
        self.push(goal, Task::Prove);
        goal
    }

    /// Whether a goal inside a use's expansion is about something that the user controls.
    pub(super) fn is_users(&self, goal: GoalId, within: GoalId) -> bool {
        let Some((subject, (term, span))) = self.subject(goal).and_then(|node| Some((node, self.store.source(node)?)))
        else {
            return false;
        };
        let is_written = span.or(self[within].span) != self[within].span;
        match (term, self.store.kind(subject)) {
            (Term::Name(name), _) if name.mark() != 0 => false,
            (Term::Name(_), _) if is_written && !matches!(self.mode, SearchMode::Sample(_)) => true,
            // One of the use's own binders, or a name that a template captures.
            (Term::Name(name), NodeKind::Variable(..)) => {
                let outer = self.subject(within).and_then(|node| self.store.as_use(node)?.lexical.find(*name));
                outer.is_some_and(|outer| self.store.is_same_atom(outer, subject))
            }
            (Term::Name(name), _) => is_written || !self.cx.language.is_reserved(name.symbol()),
            _ if term.is_generated() => self.store.as_use(subject).is_some_and(|used| self.is_kept(used)),
            _ => is_written,
        }
    }

    pub(super) fn sets_aside(&mut self, goal: GoalId) -> bool {
        let Some(within) = self[goal].within.filter(|&within| self[within].kind() == JudgmentKind::Typing) else {
            return false;
        };
        let is_a_premise = self[goal].budget.is_none() && self.is_users(goal, within);
        if is_a_premise {
            self.set_aside.push(goal);
        } else {
            self[goal].span = self[within].span;
        }
        is_a_premise
    }

    /// Whether a use that an expansion made is a premise as it stands: it is wanted, and shows nothing of the core.
    fn is_kept(&self, DelayedUse { sugar, form, lexical }: &DelayedUse) -> bool {
        let SearchMode::Sample(kept) = &self.mode else { return false };
        let is_of_the_core = |term: &Term| {
            let Term::Name(name) = *term else { return false };
            name.mark() != 0 && (self.cx.language.is_keyword(name.symbol()) || lexical.scope.find(name).is_some())
        };
        kept.contains(sugar) && !form.0.subterms().any(is_of_the_core)
    }

    /// The goals that are set aside, each once. What gives a variable its type comes before where the variable is used,
    /// so that a mismatch is found at the use.
    pub(super) fn premises_of_the_use(&self) -> Vec<GoalId> {
        let (mut premises, mut seen) = (self.set_aside[self.agenda.resumed..].to_vec(), HashSet::new());
        let written = |goal: GoalId| self.environments[self[goal].environment as usize].written;
        premises.retain(|&goal| {
            let &[subject, expected] = self.arguments(goal) else { return true };
            let term = self.store.source(subject).map(|(term, _)| (term.as_symbol(), term.as_pair().map(Rc::as_ptr)));
            let expected = if let NodeKind::Name(name) = self.store.kind(expected) {
                Ok(name)
            } else {
                Err(self.store.root(expected))
            };
            seen.insert((self[goal].span, term, written(goal), expected))
        });
        premises.sort_by_key(|&goal| (written(goal).0, self[goal].span.start));
        premises
    }

    pub(super) fn resume(&mut self) {
        if matches!(self.mode, SearchMode::Sample(_)) {
            return;
        }
        let (premises, first) = (self.premises_of_the_use(), self.goals.len());
        self.agenda.resumed = self.set_aside.len();
        for goal in premises {
            let suspensions = self.agenda.suspensions.len() as u32;
            self.goals.push(Goal { within: None, hypothesis: None, suspensions, ..self[goal] });
        }
        (first..self.goals.len()).rev().for_each(|index| self.push(GoalId::at(index), Task::Prove));
    }

    /// If goals have been set aside, has them proved and then this task done. It needs all that they can tell.
    pub(super) fn resumes_first(&mut self, goal: GoalId, task: Task<'s>) -> bool {
        let resumes = self.agenda.resumed < self.set_aside.len() && !matches!(self.mode, SearchMode::Sample(_));
        if resumes {
            self.push(goal, task);
            self.resume();
        }
        resumes
    }

    /// A sugar that uses itself whatever its arguments are never finishes expanding, though a lazy run of it may.
    fn is_a_recursive_function(&mut self, DelayedUse { sugar, form, .. }: &DelayedUse) -> bool {
        let language = &*self.cx.language;
        *self.recursive.entry(*sugar).or_insert_with(|| always_uses_itself(language, *sugar))
            && form.0.cells().skip(1).count() == language.sugars[*sugar].clauses[0].variables.len()
    }

    /// The uses within its expansion have the types of the use outside.
    fn as_a_recursive_function(
        &mut self,
        goal: GoalId,
        within: Option<GoalId>,
        mut used: DelayedUse,
        result: Node,
    ) -> Solved {
        let (language, (form, span)) = (&*self.cx.language, used.form.clone());
        let mut hypotheses = std::iter::successors(self[goal].hypothesis, |&one| self.hypotheses[one as usize].outer);
        let known = hypotheses.find(|&one| self.hypotheses[one as usize].sugar == used.sugar);
        let unknown = |_| self.store.unknown(language.types.main_class(), UnknownRole::Plain);
        let (types, own) = match known.map(|one| &self.hypotheses[one as usize]) {
            Some(known) => (known.arguments.clone(), known.result),
            None => (form.cells().skip(1).map(unknown).collect(), result),
        };
        self.push(goal, Task::Solve(Constraint::Equal(own, result)));
        for (cell, &expected) in form.cells().skip(1).zip(&types).collect::<Vec<_>>().into_iter().rev() {
            let argument = self.store.import(&cell.head, cell.span.or(span), language.main_terms(), &used.lexical);
            self.prove_within(goal, within, &[argument, expected]);
        }
        if known.is_some() {
            return Ok(());
        }

        // The body is proved with a variable for each argument, so that each has one type throughout.
        let (mut environment, mut parameters) = (self[goal].environment, Vec::new());
        for &of_type in &types {
            self.store.last_mark += 1;
            let name = Ident::new(Symbol::new("argument"), self.store.last_mark);
            let variable = self.store.variable(name.symbol(), Maker::Template);
            used.lexical = used.lexical.extend(&[(name, variable)]);
            let assumption = self.store.list(&[variable, of_type]);
            environment = self.extend(environment, assumption)?;
            parameters.push((Term::Name(name), span));
        }
        if let Some(head) = form.as_pair() {
            let stamp = Stamp::generated(form.origin());
            used.form.0 = Term::cons(head.head.clone(), span, Term::form(parameters, Term::Nil, stamp), stamp);
        }
        self.hypotheses.push(Hypothesis { sugar: used.sugar, arguments: types, result, outer: self[goal].hypothesis });
        let body = self.store.add_use(used);
        let body = self.store.expand(body)?;
        let body = self.prove_within(goal, within, &[body, result]);
        (self[body].environment, self[body].hypothesis) = (environment, Some(self.hypotheses.len() as u32 - 1));
        Ok(())
    }
}

/// One that only ever becomes another use, as `(Loop e) = (Loop e)` does, defines nothing, and meets the limit.
fn always_uses_itself(language: &Language, sugar: SugarId) -> bool {
    let leads_back = |start: SugarId| {
        let is_followed = |sugar| is_plain(language, sugar);
        is_followed(start) && language.sugars_reached(&language.sugars[start].clauses, is_followed).contains(&sugar)
    };
    let head = || language.sugar_named.get(&language.sugars[sugar].clauses[0].right[0].head()?);
    leads_back(sugar) && !head().is_some_and(|&head| leads_back(head))
}

/// Whether a sugar has one clause, which takes any arguments and only puts them in place.
fn is_plain(language: &Language, sugar: SugarId) -> bool {
    let Some([clause]) = language.sugars.get(sugar).map(|sugar| &sugar.clauses[..]) else { return false };
    clause.left.children().skip(1).all(|part| language.takes_anything(part))
        && clause.left.as_list().is_none_or(|list| list.tail.is_none())
        && !clause.computes()
}
