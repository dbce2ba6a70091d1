//! A sugar's derived contexts and rules.

use super::clause::{ClauseTarget, Translation};
use super::frames::{Rival, finished};
use super::pattern::{ANONYMOUS, PENDING};
use super::racket::{Racket, code, string, symbol};
use super::rules::may_overlap;
use super::template::NO_SOURCE;
use super::variants::widened;
use super::{Exported, Module, Unsupported, fidelity, inner_contexts};
use crate::analysis::rules::{Demand, DemandKind, MAX_ASSUMPTIONS, Order, as_declared, passes, schemas};
use crate::analysis::scope::{ScopeRule, SugarScope};
use crate::language::{Callee, Clause, Language, Pattern, Var, Whole};
use crate::rewrite::GlobalContext;
use crate::syntax::{Diagnostic, Limits};
use crate::term::Symbol;

/// A sample use is small, so a derivation that goes through more expansions than this will not end.
const EXPANSION_DEPTH: usize = 200;

impl Module<'_> {
    pub(super) fn add_sugars(&mut self) -> Result<(), Diagnostic> {
        let sugars = &self.names.language.sugars;
        let scopes = (0..sugars.len()).map(|index| Ok(SugarScope::of(self.cx, index)?.rules));
        let scopes = scopes.collect::<Result<Vec<_>, Diagnostic>>()?;
        if let Some(first) = sugars.first().filter(|_| self.names.language.interleaves) {
            let why =
                Unsupported::new(first.clauses[0].left.span, "in Redex each expansion is a step that may interleave");
            self.warn("the graph of states may be larger than Treacle's", why);
        }
        if !sugars.is_empty() {
            self.rules.extend([Racket::BlankLine, Racket::Comment("The sugars.".to_owned())]);
        }
        for (index, sugar) in sugars.iter().enumerate() {
            let lengths =
                [self.frames.len(), self.scopes.len(), self.rules.len(), self.expansions.len(), self.uses.len()];
            let Err(unsupported) = self.add_sugar(index, &scopes) else { continue };
            self.cx.limits.signal.poll()?;
            self.frames.truncate(lengths[0]);
            let parts = [&mut self.scopes, &mut self.rules, &mut self.expansions, &mut self.uses];
            parts.into_iter().zip(&lengths[1..]).for_each(|(part, &length)| part.truncate(length));
            let (name, complaint) = (
                self.names.in_pattern(sugar.name),
                self.leave_out(&format!("the sugar `{}`", sugar.name), unsupported),
            );
            let left = if sugar.heads_forms { code!("({} _ ...)", name) } else { name.into() };
            let label = string(&self.rule_name(sugar.name.text()));
            self.rules.push(code!("(==> {} {} {})", &left, complaint, label));
            self.uses.push(left);
        }
        Ok(())
    }

    fn add_sugar(&mut self, index: usize, scopes: &[Vec<ScopeRule>]) -> Exported<()> {
        let (language, frames_before) = (self.names.language, self.frames.len());
        let sugar = &language.sugars[index];
        let facts = fidelity::check(language, sugar, scopes, index)?;
        let clauses: Vec<Clause> =
            sugar.clauses.iter().zip(&facts).map(|(clause, facts)| widened(language, clause, facts)).collect();

        let mut entries = Vec::new();
        for (number, (clause, facts)) in (1..).zip(clauses.iter().zip(&facts)) {
            if !facts.needs.is_empty() {
                entries.push((self.expanding_for(&facts.needs, (sugar.name, number), clause)?, true));
            }
            entries.push(self.sugar_scope(clause, facts)?);
        }
        entries.truncate(entries.iter().rposition(|(_, says_more)| *says_more).map_or(0, |last| last + 1));
        self.scopes.extend(entries.into_iter().map(|(entry, _)| entry));

        let cx = self.cx.with_limits(Limits { expansion_depth: EXPANSION_DEPTH, ..self.cx.limits.clone() });
        let mut rivals = Vec::new();
        for clause in &clauses {
            rivals.extend(self.add_value_contexts(sugar.name.text(), clause)?);
        }
        for (number, clause) in clauses.iter().enumerate() {
            let parts = schemas(&cx, (index, number), clause);
            for (part, order) in parts.map_err(|error| Unsupported::new(clause.left.span, &error.message))? {
                self.add_clause(&cx, (index, number), [&part, clause], order, &rivals)?;
            }
            self.warn_of_source(sugar.name.text(), clause);
            rivals.push(Rival::Clause(format!("{}, clause {}", sugar.name, number + 1), clause));
        }
        let is_needed = self.frames.len() > frames_before || self.names.judgments().next().is_some();
        for (clause, number) in clauses.iter().zip(1..).filter(|_| is_needed) {
            let mut translation = Translation::new(self.cx, self.names, clause, ClauseTarget::Metafunction);
            let label = format!("{}, clause {number}", sugar.name);
            let [left, right, conditions] = self.sides(&mut translation, &label, Whole::No, &[])?;
            self.expansions.push(code!("[(expansion {}) {} {}]", left, right, conditions));
        }
        Ok(())
    }

    /// An entry of `scope` that expands a use when one of the names that it captures is replaced.
    fn expanding_for(
        &mut self,
        names: &[Symbol],
        (sugar, number): (Symbol, usize),
        clause: &Clause,
    ) -> Exported<Racket> {
        let why =
            format!("it refers to `{}`, which is not in its use, so a substitution for that expands it", names[0]);
        self.warn(&format!("`{sugar}` expands sooner than in Treacle"), Unsupported::new(clause.right[0].span, why));
        let mut translation = Translation::new(self.cx, self.names, clause, ClauseTarget::Metafunction);
        let [left, right, conditions] =
            self.sides(&mut translation, &format!("{sugar}, clause {number}"), Whole::No, &[])?;
        let names: Racket = names.iter().map(|name| symbol(name.text())).collect();
        Ok(code!("[(scope {}) (part {}) (side-condition (replaces? '({}))) {}]", left, right, names, conditions))
    }

    /// `clause` is `whole`, or takes its uses of some lengths.
    fn add_clause(
        &mut self,
        cx: &GlobalContext,
        which: (usize, usize),
        [clause, whole]: [&Clause; 2],
        order: Order,
        rivals: &[Rival],
    ) -> Exported<()> {
        let (language, name) = (self.names.language, self.cx.sugar(which.0).name);
        let sooner = format!("`{name}` expands sooner than in Treacle");
        let cases = match order {
            Order::Cases(cases) if !cases.iter().any(|case| inner_contexts::looks_inside(case)) => cases,
            Order::Shadowed => return Ok(()),
            order => {
                let why = match order {
                    Order::Irregular(_) => "no one schema of contexts fits every length of its ellipses",
                    _ => inner_contexts::WHY,
                };
                self.warn(&sooner, Unsupported::new(clause.left.span, why));
                vec![Vec::new()]
            }
        };
        if inner_contexts::has_inner_contexts(cx, which, clause, &as_declared(clause), &cases) {
            self.warn(&sooner, Unsupported::new(clause.left.span, inner_contexts::WHY));
        }
        let terms = || clause.left.vars().filter(|var| language.is_unexamined(var.class));
        let (copied, single): (Vec<&Var>, _) = terms().partition(|var| clause.variables[var.index].pinned);
        let is_evaluated = |var: &&Var| cases.iter().flatten().any(|demand| demand.argument == var.index);
        if copied.len() > MAX_ASSUMPTIONS && !single.iter().all(is_evaluated) {
            let why = format!("its contexts are derived past {MAX_ASSUMPTIONS} copied arguments at most");
            self.warn(&format!("`{name}` may expand sooner than in Treacle"), Unsupported::new(clause.left.span, why));
        }
        let mut rivals = rivals.to_vec();
        for case in &cases {
            let mut translation = Translation::new(self.cx, self.names, clause, ClauseTarget::Rule);
            let (mut left, mut assumed) = (clause.left.clone(), None);
            for pass in passes(case) {
                let known = |demand: &Demand| match &demand.kind {
                    // It is from another clause, so its metavariables are none of this one's.
                    DemandKind::Assume(pattern) => pattern.with_vars(|var| (var.index, var.hole) = (ANONYMOUS, false)),
                    DemandKind::Evaluate(_) => finished(language),
                };
                let met: Vec<_> = pass.iter().map(|demand| (demand.clone(), known(demand))).collect();
                let evaluates = pass.iter().any(|demand| matches!(demand.kind, DemandKind::Evaluate(_)));
                if evaluates {
                    let mut conditions =
                        self.guards(&left, rivals.iter().filter(|rival| matches!(rival, Rival::Clause(..))))?;
                    if !clause.premises.is_empty() || !clause.equal.is_empty() {
                        let label = format!("{name}, clause {}", which.1 + 1);
                        self.unless(&label, whole, Whole::No);
                        conditions.push(code!("(applies? {} (term any_redex))", string(&label)));
                    }
                    self.add_frames(&left, &met, &conditions)?;
                }
                translation.patterns.refined.extend(met.into_iter().map(|(demand, known)| (demand.argument, known)));
                let refine = |left: Pattern, (&index, known)| left.replacing(&|var| var.index == index, known);
                left = translation.patterns.refined.iter().fold(clause.left.clone(), refine);
                assumed = if evaluates { assumed } else { Some(left.clone()) };
            }
            let (label, guards) = (self.rule_name(name.text()), self.guards(&left, rivals.iter())?);
            let rule = self.rule(translation, &label, Whole::No, &guards)?;
            self.rules.push(rule);
            rivals.extend(assumed.map(|left| Rival::Matching(format!("the case of {label}"), left)));
        }
        Ok(())
    }

    fn guards<'r>(&mut self, left: &Pattern, rivals: impl Iterator<Item = &'r Rival<'r>>) -> Exported<Vec<Racket>> {
        let (language, mut guards) = (self.names.language, Vec::new());
        let competes = |rival: &Pattern| may_overlap(language, rival, left) && !is_evaluated(language, rival, left);
        for rival in rivals {
            let guard = match rival {
                Rival::Clause(label, clause) if competes(&clause.left) => self.unless(label, clause, Whole::No),
                Rival::Matching(label, pattern) if competes(pattern) => Some(self.unless_matching(label, pattern)?),
                _ => None,
            };
            guards.extend(guard.filter(|guard| !guards.contains(guard)));
        }
        Ok(guards)
    }

    fn warn_of_source(&mut self, name: &str, clause: &Clause) {
        if let Some((_, call)) = clause.calls().find(|(call, _)| matches!(call.callee, Callee::Source)) {
            let message = format!("`{name}` has \"{NO_SOURCE}\" for its source");
            self.warn(&message, Unsupported::new(call.span, "a Redex term does not know where it was written"));
        }
    }
}

/// Whether `left` has a value in the place where `waiting` has a pending term.
fn is_evaluated(language: &Language, waiting: &Pattern, left: &Pattern) -> bool {
    let is_fixed = |part: &Pattern| part.children().take_while(|child| !child.is_repeat()).count();
    match waiting.as_var() {
        Some(var) => var.index == PENDING && language.takes_only_values(left),
        None => {
            let mut pairs = waiting.children().zip(left.children()).take(is_fixed(waiting).min(is_fixed(left)));
            pairs.any(|(waiting, left)| is_evaluated(language, waiting, left))
        }
    }
}
