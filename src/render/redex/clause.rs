//! One clause of a rule, a sugar or a metafunction, as the parts of a Redex clause.

use hashbrown::HashMap;

use super::hygiene::OwnNames;
use super::names::{RedexNames, plain};
use super::pattern::{PatternMode, Patterns, free_ellipses};
use super::racket::{Racket, code, string};
use super::{Exported, Unsupported};
use crate::language::{Callee, Clause, Pattern, Premise, Repeat, Shape, Var};
use crate::rewrite::GlobalContext;

#[derive(Clone, Copy, PartialEq)]
pub enum ClauseTarget {
    /// In the reduction relation, where there are a store and output.
    Rule,
    /// In the test of whether a clause applies, where effects are left out.
    Test,
    Metafunction,
}

pub struct Translation<'c> {
    pub patterns: Patterns<'c>,
    pub(super) clause: &'c Clause,
    pub(super) place: ClauseTarget,
    pub(super) own: OwnNames<'c>,
    /// The ellipses around the part of a template that is being written, outermost first.
    pub(super) repeats: Vec<&'c Repeat>,
    /// Its `where` clauses and side conditions, in order.
    pub conditions: Vec<Racket>,
    /// What the store and the output are called, after the effects so far.
    pub store: String,
    pub output: String,
    /// The error that it ends the run with, if it does.
    pub error: Option<Racket>,
    /// Whether it reads or changes the store, prints, or raises an error.
    pub has_effects: bool,
}

impl<'c> Translation<'c> {
    pub fn new(
        cx: &GlobalContext,
        names: &'c RedexNames<'c>,
        clause: &'c Clause,
        place: ClauseTarget,
    ) -> Translation<'c> {
        let mut patterns = Patterns::new(names, PatternMode::Binding);
        patterns.lengths = zipped_ellipses(clause);
        Translation {
            patterns,
            clause,
            place,
            own: OwnNames::of(cx, &clause.rights()),
            repeats: Vec::new(),
            conditions: Vec::new(),
            store: "store".to_owned(),
            output: "output".to_owned(),
            error: None,
            has_effects: false,
        }
    }

    pub fn left(&mut self) -> Exported<Racket> {
        let Clause { left, variables, equal, .. } = self.clause;
        if let Some(&(_, other)) =
            equal.iter().find(|&&(a, b)| variables[a].ellipses.len() != variables[b].ellipses.len())
        {
            let why = "Redex does not compare a metavariable with itself under fewer ellipses";
            return Err(Unsupported::new(variables[other].span, why));
        }
        self.patterns.name_turns(left);
        self.patterns.write(left)
    }

    /// Takes in the premises, and gives the result. Where there are several, it is any one of them.
    pub fn right(&mut self) -> Exported<Racket> {
        self.make_binders_fresh();
        for premise in &self.clause.premises {
            let condition = match premise {
                Premise::When(test) => code!("(side-condition (term {}))", self.template(test)?),
                Premise::Where { pattern, term: Pattern { shape: Shape::Call(call), .. }, .. }
                    if let Callee::Judgment(index) | Callee::NoDerivation(index) = call.callee =>
                {
                    let holds = self.derivation(index, &call.arguments, pattern)?;
                    if matches!(call.callee, Callee::Judgment(_)) {
                        holds
                    } else {
                        code!("(side-condition (not {}))", holds)
                    }
                }
                Premise::Where { pattern, term: Pattern { shape: Shape::Call(call), .. }, .. }
                    if let Callee::Derivations(index) = call.callee =>
                {
                    self.derivations(index, &call.arguments, pattern)?
                }
                Premise::Where { pattern, term, .. } if !free_ellipses(pattern).is_empty() => {
                    self.first_match(pattern, term)?
                }
                Premise::Where { pattern, term, .. } => match (self.template(term)?, self.patterns.write(pattern)?) {
                    (_, pattern) if pattern.text() == "_" => continue,
                    (term, pattern) => code!("(where {} {})", pattern, term),
                },
            };
            self.conditions.push(condition);
        }
        let before = (self.store.clone(), self.output.clone(), self.error.clone());
        let results = self.clause.right.iter().map(|result| self.template(result)).collect::<Exported<Racket>>()?;
        if let [only] = &self.clause.right[..]
            && only.as_repeat().is_none()
        {
            return Ok(results);
        }
        if before != (self.store.clone(), self.output.clone(), self.error.clone()) {
            return Err(Unsupported::new(self.clause.right[0].span, "its results have effects of their own"));
        }
        let choice = self.patterns.unused("any", "choice");
        if self.place != ClauseTarget::Test {
            self.conditions.push(code!("(where (_ ... {} _ ...) ({}))", &choice, results));
        }
        Ok(choice.into())
    }

    fn make_binders_fresh(&mut self) {
        let made_fresh = self.clause.fresh.iter().map(|&index| self.clause.variables[index].name);
        for name in self.own.binders.clone().into_iter().chain(made_fresh) {
            let spelling = self.fresh(name.text());
            self.patterns.bind(name, spelling);
        }
    }

    /// A metavariable for a variable that is new to all that the clause has matched.
    pub(super) fn fresh(&mut self, hint: &str) -> String {
        let (names, mut name) = (self.patterns.names, plain(hint));
        while self.patterns.is_used(&name) || !names.may_be_fresh(&name) {
            name = format!("*{name}");
        }
        if self.place == ClauseTarget::Rule {
            self.conditions.push(code!("(fresh {})", &name));
            return self.patterns.unused(&name, "");
        }
        let variable = self.patterns.unused("id", &name);
        let matched = self.patterns.matched_in(&self.clause.left);
        self.conditions.push(code!("(where {} (unused {} {}))", &variable, string(&name), matched));
        variable
    }

    /// A `where` whose pattern can match in several ways, and a test that this is the first.
    fn first_match(&mut self, pattern: &Pattern, term: &'c Pattern) -> Exported<Racket> {
        let known = self.patterns.matched_in(pattern);
        self.patterns.name_turns(pattern);
        let (term, written) = (self.template(term)?, self.patterns.write(pattern)?);
        let way = code!("(term {})", self.patterns.way_of_matching(pattern)?);
        let ways =
            code!("((term-match Machine [(({}) {}) {}]) (term (({}) {})))", &known, &written, &way, &known, &term);
        Ok(code!("(where {} {}) (side-condition (first-of? {} {}))", written, term, way, ways))
    }
}

/// Numbers the ellipses of the patterns that some template goes through in step with another.
fn zipped_ellipses(clause: &Clause) -> HashMap<u16, usize> {
    fn visit(clause: &Clause, template: &Pattern, level: usize, groups: &mut Vec<Vec<u16>>) {
        let is_repeat = matches!(template.shape, Shape::Repeat(_));
        template.children().for_each(|child| visit(clause, child, level + usize::from(is_repeat), groups));
        let driven = |var: &Var| {
            let turn = level.checked_sub(var.skip.into()).filter(|&turn| is_repeat && turn < var.depth.into())?;
            clause.variables[var.index].ellipses.get(turn).copied()
        };
        let mut group: Vec<u16> = template.vars().filter_map(driven).collect();
        let joined: Vec<_> = groups.extract_if(.., |other| other.iter().any(|id| group.contains(id))).collect();
        group.extend(joined.concat());
        group.sort_unstable();
        group.dedup();
        groups.extend((group.len() > 1).then_some(group));
    }
    let mut groups = Vec::new();
    clause.rights().into_iter().for_each(|template| visit(clause, template, 0, &mut groups));
    (1..).zip(groups).flat_map(|(number, group)| group.into_iter().map(move |id| (id, number))).collect()
}
