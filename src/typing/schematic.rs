//! A sugar's type rules, written out. They come from the derivation that checking uses, run on schematic uses: one for
//! each clause, at several lengths if it has an ellipsis.

use super::checker::{Checker, Step};
use super::condition::Relation;
use super::environment::Assumption;
use super::generalise::{LONGEST, schema};
use super::rule::{Derived, InferenceRule, Kind};
use super::sample::{Schematic, is_part_of_a_type};
use super::spelling::{Speller, name_unknowns};
use crate::language::Clause;
use crate::rewrite::Setup;
use crate::syntax::{Fault, Severity};
use crate::term::{SugarId, Symbol, Term};

/// With no schema, the rules for this many lengths are shown.
const SHOWN: usize = 3;

pub fn derived_type_rules(setup: &Setup, sugar: SugarId) -> Result<Vec<Derived>, Fault> {
    let (mut all, name) = (Vec::new(), setup.sugar(sugar).name);
    let finished = |rule: &Term| Derived::Rule(InferenceRule::read(name, &name_unknowns(&setup.language, rule)));
    for (number, clause) in setup.sugar(sugar).clauses.iter().enumerate() {
        let remark = |text: &str| Derived::Remark(format!("{} {text}.", clause.left));
        if clause.computes()
            && clause.variables.iter().any(|variable| is_part_of_a_type(&setup.language, variable.class))
        {
            all.push(remark("computes with its arguments, so it has a rule for each use"));
            continue;
        }
        let attempt = |kept: &[SugarId]| Attempt::new(setup, (sugar, number), kept);
        // A sugar's use is left in a premise only if expanding it would say too little, or gives no one rule.
        let mut best = attempt(&[])?;
        if !best.undecided.is_empty() {
            best = attempt(&best.undecided)?;
        }
        if best.general.is_none() && !best.rules.is_empty() {
            best = Some(attempt(&[&best.kept[..], &[sugar]].concat())?)
                .filter(|other| other.general.is_some())
                .unwrap_or(best);
        }
        match (&best.general, &best.fault) {
            (Some(rule), _) => all.push(finished(rule)),
            _ if !best.rules.is_empty() => {
                all.push(remark("has a rule for each number of arguments. These are the first few"));
                all.extend(best.rules.iter().take(SHOWN).map(|(_, rule)| finished(rule)));
            }
            (_, Some(fault)) => all.push(remark(&format!("has no type rule: {}", fault.message))),
            (_, None) => all.push(remark("never applies: an earlier clause takes all its uses")),
        }
    }
    Ok(all)
}

/// What one clause gives, at each length of its ellipses.
#[derive(Default)]
struct Attempt {
    kept: Vec<SugarId>,
    undecided: Vec<SugarId>,
    rules: Vec<(usize, Term)>,
    /// The one rule that serves for every length, if there is one.
    general: Option<Term>,
    fault: Option<Fault>,
}

impl Attempt {
    fn new(setup: &Setup, (sugar, number): (SugarId, usize), kept: &[SugarId]) -> Result<Attempt, Fault> {
        let (clause, mut attempt) =
            (&setup.sugar(sugar).clauses[number], Attempt { kept: kept.to_vec(), ..Attempt::default() });
        let nesting = clause.variables.iter().map(|variable| variable.ellipses.len()).max().unwrap_or(0);
        for length in 0..=[0, LONGEST, SHOWN - 1].get(nesting).copied().unwrap_or(1) {
            let (mut checker, mut schematic) =
                (Checker::new(setup), Schematic { kept: kept.to_vec(), ..Schematic::default() });
            let form = schematic.sample(&setup.language, &mut checker.store, &clause.left, length);
            let (shown, goal) = (schematic.shown(&form.0, form.1), checker.goal(&form));
            checker.schematic = Some(schematic);
            let step = match checker.expand(sugar, &goal) {
                Ok((_, chosen)) if chosen != number => continue,
                expansion => expansion.and_then(|_| checker.derive(&goal)),
            };
            let schematic = checker.schematic.take().unwrap_or_default();
            attempt.undecided.extend(&schematic.undecided);
            match step.and_then(|step| written_out(&checker, &schematic, step, shown)) {
                Ok(rule) => attempt.rules.push((length, rule)),
                Err(fault) if matches!(fault.severity, Severity::Failed | Severity::Invalid) => {
                    attempt.fault.get_or_insert(fault);
                }
                Err(limit) => {
                    setup.limits.signal.poll()?;
                    attempt.fault = Some(limit);
                    break;
                }
            }
        }
        attempt.general = match nesting {
            0 => attempt.rules.first().map(|(_, rule)| rule.clone()),
            1 if attempt.fault.is_none() => schema(&sequences(clause), &attempt.rules),
            _ => None,
        };
        Ok(attempt)
    }
}

fn sequences(clause: &Clause) -> Vec<Symbol> {
    clause.variables.iter().filter(|variable| !variable.ellipses.is_empty()).map(|variable| variable.name).collect()
}

/// The list of a rule's premises and its conclusion.
fn written_out(
    checker: &Checker,
    schematic: &Schematic,
    Step { mut premises, conclusion }: Step,
    form: Term,
) -> Result<Term, Fault> {
    let mut speller = Speller::new(checker, checker.setup.limits.size);
    // An argument that is a type lends its name to the unknown for it, unless more has been learnt.
    let mut constrained = Vec::new();
    for (name, given) in schematic.given_by_name() {
        let (name, root) = (Term::symbol(name), checker.store.root(given));
        if !checker.store.is_unknown(root) || !speller.unknowns.entry(root).or_insert(name.clone()).same(&name) {
            constrained.push((name, given));
        }
    }
    premises.sort_by_key(|goal| {
        (goal.environment.written.0, schematic.leaf(goal.span).map_or(usize::MAX, |leaf| leaf.index))
    });
    let (result, mut judgements, mut abstract_types) = (speller.spell(conclusion), Vec::new(), Vec::new());
    for goal in &premises {
        let mut assumptions = Vec::new();
        for (name, assumption) in checker.assumptions.all(&goal.environment) {
            let shown = Term::symbol(name.symbol());
            match assumption {
                // No argument can mention a template's own variable.
                Assumption::Variable(_) if name.mark() != 0 => {}
                Assumption::Variable(of_type) => assumptions.push(Term::list([shown, speller.spell(of_type)])),
                Assumption::Abstract(_) => {
                    abstract_types.extend((!abstract_types.contains(&name.symbol())).then_some(name.symbol()));
                    assumptions.push(Term::list([shown]));
                }
            }
        }
        let term = schematic.shown(&goal.term, goal.span);
        judgements.push(Kind::Has.of([Term::list(assumptions), term, speller.spell(goal.expected)]));
    }
    judgements.extend(constrained.into_iter().map(|(name, given)| Kind::Equal.of([name, speller.spell(given)])));
    for relation in checker.conditions.unmet() {
        let (kind, parts) = match relation {
            Relation::Equal(a, b) | Relation::Fits { found: a, pattern: b } => (Kind::Equal, vec![a, b]),
            Relation::Below(lower, upper) => (Kind::Below, vec![lower, upper]),
            Relation::Opens { binding, by, body } => (Kind::Opens, vec![binding, by, body]),
        };
        judgements.push(kind.of(parts.into_iter().map(|part| speller.spell(part)).collect::<Vec<_>>()));
    }
    judgements.extend(abstract_types.into_iter().map(|name| Kind::Absent.of([Term::symbol(name), result.clone()])));
    judgements.push(Kind::Has.of([Term::Nil, form, result]));
    if speller.is_cut_short() { Err(checker.setup.limits.too_large("the rule")) } else { Ok(Term::list(judgements)) }
}
