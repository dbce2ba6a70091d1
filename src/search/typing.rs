//! What is particular to `(e : t)`: its environment, polymorphism and annotations.

use smallvec::SmallVec;

use super::goal::{GoalId, Justification};
use super::store::{Constraint, Lexical, Maker, Node, NodeKind, Site, Solved, UnknownRole, Unsolved};
use super::task::Task;
use super::{Search, SearchMode};
use crate::language::judgment::InferenceRule;
use crate::language::{Builtin, Pattern};
use crate::syntax::Diagnostic;
use crate::term::{ClassId, Ident, deeper};

/// What is assumed of the names in scope: the list `(x t)` for a variable, and `(X)` for an abstract type.
#[derive(Clone, Default)]
pub struct Environment {
    pub assumptions: Lexical,
    /// How many of the names the user can write, and the last environment that added one, or added a type.
    pub written: (u32, u32),
    /// The environment that the preludes left, in which a template's free names are looked for.
    pub library: u32,
    /// Whether it only adds a top-level definition.
    pub is_a_definition: bool,
}

impl<'s> Search<'s> {
    pub(super) fn name_of(&self, node: Node) -> Option<Ident> {
        if let NodeKind::Name(name) | NodeKind::Variable(name, _) = self.store.kind(node) { Some(name) } else { None }
    }

    pub(super) fn is_templates(&self, name: Node) -> bool {
        match self.store.kind(name) {
            NodeKind::Name(name) => name.mark() != 0,
            kind => matches!(kind, NodeKind::Variable(_, Maker::Template)),
        }
    }

    pub(super) fn assumptions(&self, goal: GoalId) -> impl Iterator<Item = Node> {
        self.environments[self[goal].environment as usize].assumptions.nodes()
    }

    pub(super) fn assumption_for(&self, goal: GoalId, node: Node) -> Option<&[Node]> {
        let (name, environment) = (self.name_of(node)?, &self.environments[self[goal].environment as usize]);
        let is_free = matches!(self.store.kind(node), NodeKind::Name(_));
        let library = &self.environments[environment.library as usize].assumptions;
        let in_library = || library.find(Ident::plain(name.symbol())).filter(|_| is_free);
        environment.assumptions.find(name).or_else(in_library).map(|assumption| self.store.elements(assumption))
    }

    pub(super) fn extend(&mut self, outer: u32, assumption: Node) -> Solved<u32> {
        let (parts, outer) = (self.store.elements(assumption), &self.environments[outer as usize]);
        let Some(name) = self.name_of(parts[0]) else {
            let (term, span) = self.store.source(parts[0]).cloned().unwrap_or_default();
            return Err(Diagnostic::invalid(format!("`{}` cannot be bound", self.cx.excerpt(&term)))
                .at(span, "expected a name")
                .into());
        };
        let (own, is_written) = (self.environments.len() as u32, !self.is_templates(parts[0]));
        let last = if is_written || parts.len() == 1 { own } else { outer.written.1 };
        self.environments.push(Environment {
            assumptions: outer.assumptions.extend(&[(name, assumption)]),
            written: (outer.written.0 + u32::from(is_written), last),
            is_a_definition: false,
            ..*outer
        });
        Ok(own)
    }

    pub(super) fn built(
        &mut self,
        goal: GoalId,
        assumptions: &'s [Pattern],
        site: Site,
    ) -> Solved<SmallVec<[Node; 8]>> {
        let mut built = SmallVec::new();
        self.choose_lengths(goal, assumptions, site)?;
        assumptions.iter().try_for_each(|one| self.store.build_elements(one, site, &mut built))?;
        Ok(built)
    }

    /// A goal's environment, with a premise's assumptions. A new abstract type is in no type outside the premise.
    pub(super) fn assume(&mut self, goal: GoalId, assumptions: &'s [Pattern], site: Site) -> Solved<u32> {
        let mut environment = self[goal].environment;
        for assumption in self.built(goal, assumptions, site)? {
            let name = self.store.elements(assumption)[0];
            if self.store.as_unknown(name).is_some() && matches!(self.mode, SearchMode::Backward(_)) {
                self.fill(name)?;
            }
            if self.store.elements(assumption).len() == 1 {
                let outside = self.store.unknowns_in(&self.assumptions(goal).collect::<Vec<_>>());
                let absent =
                    outside.into_iter().chain([self.arguments(goal)[1]]).map(|within| Constraint::Absent(name, within));
                self.store.deferred.extend(absent.collect::<Vec<_>>());
            }
            environment = self.extend(environment, assumption)?;
        }
        Ok(environment)
    }

    /// Gives a variable the type that is assumed of it, if one is.
    pub(super) fn is_assumed(&mut self, goal: GoalId) -> Solved<bool> {
        let &[subject, expected] = self.arguments(goal) else { return Ok(false) };
        let Some(assumption) = self.assumption_for(goal, subject) else { return Ok(false) };
        let &[_, scheme] = assumption else { return Err(Unsolved::NoRule) };
        self[goal].by = Justification::Axiom("variable");
        let found = match self.store.instantiate(scheme) {
            Err(Unsolved::Waits) => {
                let result = self.store.unknown(self.cx.language.types.main_class(), UnknownRole::Plain);
                self.suspend(goal, Task::Solve(Constraint::Instance { scheme, result }));
                result
            }
            instance => instance?,
        };
        self.store.deferred.push(Constraint::Equal(found, expected));
        Ok(true)
    }

    /// Quantifies over the unknowns that are not in the environment, in the fixed terms, or in a constraint that waits.
    pub(super) fn generalise(&mut self, goal: GoalId, of_type: Node, fixed: &[Node]) -> Solved<Node> {
        let mut unknowns = self.store.unknowns_in(&[of_type]);
        unknowns.retain(|&one| self.store.as_unknown(one).is_some_and(|one| one.role == UnknownRole::Plain));
        // Run backwards, the term may be yet unknown, and a type without variables is always right.
        if unknowns.is_empty() || matches!(self.mode, SearchMode::Backward(_)) {
            return Ok(of_type);
        }
        let mut held: Vec<Node> = fixed.iter().copied().chain(self.assumptions(goal)).collect();
        let (outside, waiting) = (held.len(), self.waiting(self[goal].suspensions as usize));
        waiting.for_each(|(_, suspension)| self.terms_of(suspension, &mut held));
        held.extend(
            self.set_aside[self.agenda.resumed..]
                .iter()
                .flat_map(|&one| self.assumptions(one).chain([self.arguments(one)[1]])),
        );
        let all = unknowns.len();
        let [assumed, awaited] = [&held[..outside], &held[outside..]].map(|terms| self.store.unknowns_in(terms));
        unknowns.retain(|one| !assumed.contains(one));
        if matches!(self.mode, SearchMode::Sample(_)) && unknowns.iter().any(|one| awaited.contains(one)) {
            if unknowns.len() < all
                && fixed.is_empty()
                && self.assumptions(goal).any(|one| self.is_templates(self.store.elements(one)[0]))
            {
                return Err(Diagnostic::invalid("what it generalises depends on its own variables").into());
            }
            return Err(Unsolved::Waits);
        }
        unknowns.retain(|one| !awaited.contains(one));
        self.store.generalise(of_type, &unknowns)
    }

    /// Checks the types that a form has in it, so that an error can point at the innermost part that is no type.
    pub(super) fn check_annotations(&self, goal: GoalId, rule: &InferenceRule, site: Site) -> Solved {
        for (index, variable) in rule.variables[..rule.matched].iter().enumerate() {
            if self.cx.language.types.classes.contains(&variable.class) {
                let value = site.variable(index);
                let types = if variable.ellipses.is_empty() {
                    std::slice::from_ref(&value)
                } else {
                    self.store.elements(value)
                };
                types.iter().try_for_each(|&one| self.check_type(goal, one, variable.class))?;
            }
        }
        Ok(())
    }

    fn check_type(&self, goal: GoalId, node: Node, class: ClassId) -> Solved {
        let language = &*self.cx.language;
        let is_a_variable = |pattern: &Pattern| {
            pattern.as_var().is_some_and(|var| language.is_builtin(var.class, &[Builtin::Variable]))
        };
        let mut productions = language.class(class).productions.iter().map(|one| &one.pattern);
        match (self.store.kind(node), self.assumption_for(goal, node)) {
            _ if self.store.source(node).is_none() => Ok(()),
            (NodeKind::Unknown(_), _) | (NodeKind::Variable(..), None) | (_, Some([_])) => Ok(()),
            _ if let Some(pattern) = productions.find(|one| !is_a_variable(one) && self.store.may_match(one, node)) => {
                let mut parts = Vec::new();
                self.store.each_leaf(pattern, node, &mut SmallVec::new(), &mut |var, _, place| {
                    parts.extend(
                        language.types.classes.contains(&var.class).then_some((self.store.at_place(place), var.class)),
                    );
                });
                deeper(|| parts.into_iter().try_for_each(|(part, class)| self.check_type(goal, part, class)))
            }
            _ => Err(Unsolved::NotAType(node, class)),
        }
    }
}
