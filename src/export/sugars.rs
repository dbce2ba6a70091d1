//! A sugar's derived contexts and rules.

use super::clause::{Place, Translation};
use super::frames::finished;
use super::pattern::{ANONYMOUS, Mode, PENDING, Patterns};
use super::racket::{comment, laid_out, spaced, string};
use super::rules::{may_overlap, unless};
use super::template::NO_SOURCE;
use super::variants::{narrowed, peeled, widened};
use super::{Module, Said, Unsaid, fidelity, inside};
use crate::derive::{EventKind, MAX_ASSUMPTIONS, Order, evaluation_order, replace};
use crate::language::{Callee, Clause, Language, Pattern, Shape, Var, Whole};
use crate::scoping::{ScopeRule, SugarScope};
use crate::syntax::declaration::Role;
use crate::syntax::{Fault, Limits};

/// A clause with no one schema has this many of its shortest lengths split off, in search of one for the rest.
const MAX_PEELS: usize = 3;
/// A schematic use is small, so a derivation that goes through more expansions than this will not end.
const EXPANSION_DEPTH: usize = 200;

/// Uses that a rule or a frame must leave alone, by their label in `matches`.
#[derive(Clone)]
pub struct Rival {
    pub label: String,
    pub left: Pattern,
    /// The clause whose premises must hold too, if the rival is one.
    pub clause: Option<usize>,
}

impl Module<'_> {
    pub(super) fn add_sugars(&mut self) -> Result<(), Fault> {
        let sugars = &self.names.language.sugars;
        let scopes = (0..sugars.len()).map(|index| Ok(SugarScope::of(self.setup, index)?.rules));
        let scopes = scopes.collect::<Result<Vec<_>, Fault>>()?;
        self.rules.extend((!sugars.is_empty()).then(|| format!("\n{}", comment(3, "The sugars."))));
        for (index, sugar) in sugars.iter().enumerate() {
            let lengths =
                [self.frames.len(), self.scopes.len(), self.rules.len(), self.expansions.len(), self.uses.len()];
            let Err(unsaid) = self.add_sugar(index, &scopes) else { continue };
            self.setup.limits.signal.poll()?;
            self.frames.truncate(lengths[0]);
            let parts = [&mut self.scopes, &mut self.rules, &mut self.expansions, &mut self.uses];
            parts.into_iter().zip(&lengths[1..]).for_each(|(part, &length)| part.truncate(length));
            let (name, complaint) =
                (self.names.in_pattern(sugar.name), self.leave_out(&format!("the sugar `{}`", sugar.name), unsaid));
            let left = if sugar.heads_forms { format!("({name} _ ...)") } else { name };
            let label = string(&self.rule_name(sugar.name.text()));
            self.rules.push(laid_out(3, &format!("(==> {left} {complaint} {label})")));
            self.uses.push(left);
        }
        Ok(())
    }

    fn add_sugar(&mut self, index: usize, scopes: &[Vec<ScopeRule>]) -> Said<()> {
        let (language, frames_before) = (self.names.language, self.frames.len());
        let sugar = &language.sugars[index];
        let facts = fidelity::check(language, sugar, scopes, index)?;
        let clauses: Vec<Clause> =
            sugar.clauses.iter().zip(&facts).map(|(clause, facts)| widened(language, clause, facts)).collect();

        let entries = clauses.iter().zip(&facts).map(|(clause, facts)| self.sugar_scope(clause, facts));
        let mut entries = entries.collect::<Said<Vec<_>>>()?;
        entries.truncate(entries.iter().rposition(|(_, says_more)| *says_more).map_or(0, |last| last + 1));
        self.scopes.extend(entries.into_iter().map(|(entry, _)| entry));

        let mut rivals = Vec::new();
        for clause in &clauses {
            rivals.extend(self.add_value_contexts(sugar.name.text(), clause)?);
        }
        for (number, clause) in clauses.iter().enumerate() {
            self.add_clause((index, number), clause, &rivals, &clauses, MAX_PEELS)?;
            self.warn_of_source(sugar.name.text(), clause);
            let label = format!("{}, clause {}", sugar.name, number + 1);
            rivals.push(Rival { label, left: clause.left.clone(), clause: Some(number) });
        }
        let has_frames = self.frames.len() > frames_before;
        for (clause, number) in clauses.iter().zip(1..).filter(|_| has_frames) {
            let mut translation = Translation::new(self.setup, self.names, clause, Place::Metafunction);
            let label = format!("{}, clause {number}", sugar.name);
            let [left, right, conditions] = self.sides(&mut translation, &label, Whole::No, &[])?;
            self.expansions.push(laid_out(2, &format!("[(expansion {left}) {}]", spaced([right, conditions]))));
        }
        Ok(())
    }

    fn add_clause(
        &mut self,
        which: (usize, usize),
        clause: &Clause,
        rivals: &[Rival],
        all: &[Clause],
        peels: usize,
    ) -> Said<()> {
        let (language, name) = (self.names.language, self.setup.sugar(which.0).name);
        let setup = self.setup.with_limits(Limits { expansion_depth: EXPANSION_DEPTH, ..self.setup.limits.clone() });
        let order = evaluation_order(&setup, which, &narrowed(clause))
            .map_err(|fault| Unsaid::new(clause.left.span, &fault.message))?;
        let cases = match (order, peeled(clause).filter(|_| peels > 0)) {
            (Order::Cases(cases), _) if !cases.iter().any(|case| inside::looks_inside(case)) => cases,
            (Order::Shadowed, _) => return Ok(()),
            (Order::Irregular, Some(lengths)) => {
                return lengths.iter().try_for_each(|clause| self.add_clause(which, clause, rivals, all, peels - 1));
            }
            (order, _) => {
                let why = match order {
                    Order::Irregular => "no one schema of contexts fits every length of its ellipses",
                    _ => inside::WHY,
                };
                self.warn(&format!("`{name}` expands sooner than in Treacle"), Unsaid::new(clause.left.span, why));
                vec![Vec::new()]
            }
        };
        if inside::has_inner_contexts(&setup, which, &narrowed(clause), &cases) {
            self.warn(&format!("`{name}` expands sooner than in Treacle"), Unsaid::new(clause.left.span, inside::WHY));
        }
        let terms = || clause.left.vars().filter(|var| language.is_unexamined(var.class));
        let (copied, single): (Vec<&Var>, _) = terms().partition(|var| clause.variables[var.index].pinned);
        let is_evaluated = |var: &&Var| cases.iter().flatten().any(|event| event.subject == var.index);
        if copied.len() > MAX_ASSUMPTIONS && !single.iter().all(is_evaluated) {
            let why = format!("its contexts are derived past {MAX_ASSUMPTIONS} copied arguments at most");
            self.warn(&format!("`{name}` may expand sooner than in Treacle"), Unsaid::new(clause.left.span, why));
        }
        let mut rivals = rivals.to_vec();
        for case in &cases {
            let mut translation = Translation::new(self.setup, self.names, clause, Place::Rule);
            let (mut left, mut assumed) = (clause.left.clone(), None);
            let of_clause: Vec<Rival> = rivals.iter().filter(|rival| rival.clause.is_some()).cloned().collect();
            for event in case {
                let known = match &event.kind {
                    EventKind::Assume(pattern) => anonymous(pattern),
                    EventKind::Evaluate(_) => {
                        let mut conditions = self.guards(&left, &of_clause, all)?;
                        if !clause.premises.is_empty() || !clause.equal.is_empty() {
                            let label = format!("{name}, clause {}", which.1 + 1);
                            self.unless(&label, &all[which.1], Whole::No);
                            conditions.push(format!("(applies? {} (term any_redex))", string(&label)));
                        }
                        self.add_frames(&left, event, &conditions)?;
                        finished(language)
                    }
                };
                translation.patterns.refined.insert(event.subject, known);
                left = clause.left.clone();
                translation.patterns.refined.iter().for_each(|(&index, known)| replace(&mut left, index, known));
                assumed = if matches!(event.kind, EventKind::Assume(_)) { Some(left.clone()) } else { assumed };
            }
            let (label, guards) = (self.rule_name(name.text()), self.guards(&left, &rivals, all)?);
            let rule = self.rule(translation, &label, Whole::No, &guards)?;
            self.rules.push(rule);
            rivals.extend(assumed.map(|left| Rival { label: format!("the case of {label}"), left, clause: None }));
        }
        Ok(())
    }

    fn guards(&mut self, left: &Pattern, rivals: &[Rival], clauses: &[Clause]) -> Said<Vec<String>> {
        let (language, mut guards) = (self.names.language, Vec::new());
        for rival in rivals
            .iter()
            .filter(|rival| may_overlap(language, &rival.left, left) && !is_evaluated(language, &rival.left, left))
        {
            let guard = match rival.clause {
                Some(number) => self.unless(&rival.label, &clauses[number], Whole::No),
                None => {
                    self.add_labelled(
                        &rival.label,
                        &Patterns::new(self.names, Mode::Independent).write(&rival.left)?,
                        "()",
                    );
                    Some(unless(&rival.label, ""))
                }
            };
            guards.extend(guard.filter(|guard| !guards.contains(guard)));
        }
        Ok(guards)
    }

    fn warn_of_source(&mut self, name: &str, clause: &Clause) {
        let is_source =
            |part: &&Pattern| matches!(&part.shape, Shape::Call(call) if matches!(call.callee, Callee::Source));
        if let Some(call) = clause.rights().into_iter().flat_map(Pattern::parts).find(is_source) {
            let message = format!("`{name}` has \"{NO_SOURCE}\" for its source");
            self.warn(&message, Unsaid::new(call.span, "a Redex term does not know where it was written"));
        }
    }
}

/// Whether `left` plainly has a value where `waiting` has none.
fn is_evaluated(language: &Language, waiting: &Pattern, left: &Pattern) -> bool {
    let is_fixed = |part: &Pattern| part.children().take_while(|child| child.as_repeat().is_none()).count();
    match waiting.as_var() {
        Some(var) => {
            var.index == PENDING && language.classes_of(Role::Values).any(|values| language.class_covers(values, left))
        }
        None => {
            let mut pairs = waiting.children().zip(left.children()).take(is_fixed(waiting).min(is_fixed(left)));
            pairs.any(|(waiting, left)| is_evaluated(language, waiting, left))
        }
    }
}

/// A pattern from another clause, whose metavariables are none of this one's.
fn anonymous(pattern: &Pattern) -> Pattern {
    let mut pattern = pattern.clone();
    pattern.each_part_mut(&mut |part| {
        if let Shape::Var(var) = &mut part.shape {
            (var.index, var.hole) = (ANONYMOUS, false);
        }
    });
    pattern
}
