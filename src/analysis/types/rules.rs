//! A sugar's type rules, written out. They come from the derivation that checking uses, run on sample uses: one for
//! each clause, at several lengths if it has an ellipsis.

use super::checker::{Checker, Constraint, RuleApplication};
use super::environment::TypeBinding;
use super::generalise::{LONGEST, schema};
use super::printer::{TypePrinter, name_unknowns};
use super::sample::{SampleUse, as_pattern, is_part_of_a_type};
use crate::analysis::{Derived, Judgement, JudgementKind as Kind, add_new};
use crate::language::{Clause, Language, Pattern, Shape, Var, stem};
use crate::rewrite::GlobalContext;
use crate::syntax::{Diagnostic, Severity};
use crate::term::{Span, SugarId, Symbol, Term};

/// With no schema, the rules for this many lengths are shown.
const SHOWN: usize = 3;

pub fn derived_type_rules(cx: &GlobalContext, sugar: SugarId) -> Result<Vec<Derived>, Diagnostic> {
    let (mut all, name) = (Vec::new(), cx.sugar(sugar).name);
    for (number, clause) in cx.sugar(sugar).clauses.iter().enumerate() {
        let finished = |rule: &Term| type_rule(&cx.language, name, clause, rule);
        let remark = |text: &str| Derived::Comment(format!("{} {text}.", clause.left));
        if clause.computes() && clause.variables.iter().any(|variable| is_part_of_a_type(&cx.language, variable.class))
        {
            all.push(remark("computes with its arguments, so it has a rule for each use"));
            continue;
        }
        let attempt = |kept: &[SugarId]| ClauseRules::new(cx, (sugar, number), kept);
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
        match (&best.general, &best.error) {
            (Some(rule), _) => all.push(finished(rule)),
            _ if !best.rules.is_empty() => {
                all.push(remark("has a rule for each number of arguments. These are the first few"));
                all.extend(best.rules.iter().take(SHOWN).map(|(_, rule)| finished(rule)));
            }
            (_, Some(error)) => all.push(remark(&format!("has no type rule: {}", error.message))),
            (_, None) => all.push(remark("never applies: an earlier clause takes all its uses")),
        }
    }
    Ok(all)
}

/// What one clause gives, at each length of its ellipses.
#[derive(Default)]
struct ClauseRules {
    kept: Vec<SugarId>,
    undecided: Vec<SugarId>,
    rules: Vec<(usize, Term)>,
    /// The one rule that serves for every length, if there is one.
    general: Option<Term>,
    error: Option<Diagnostic>,
}

impl ClauseRules {
    fn new(cx: &GlobalContext, (sugar, number): (SugarId, usize), kept: &[SugarId]) -> Result<ClauseRules, Diagnostic> {
        let (clause, mut attempt) =
            (&cx.sugar(sugar).clauses[number], ClauseRules { kept: kept.to_vec(), ..ClauseRules::default() });
        let nesting = clause.left.nesting();
        for length in 0..=[0, LONGEST, SHOWN - 1].get(nesting).copied().unwrap_or(1) {
            let (mut checker, mut sample) =
                (Checker::new(cx), SampleUse { kept: kept.to_vec(), ..SampleUse::default() });
            let form = sample.sample(&cx.language, &mut checker.store, &clause.left, length);
            let (shown, goal) = (sample.shown(&form.0, form.1), checker.goal(&form));
            checker.sample = Some(sample);
            let step = match checker.expand(sugar, &goal) {
                Ok((_, chosen)) if chosen != number => continue,
                expansion => expansion.and_then(|_| checker.derive(&goal)),
            };
            let sample = checker.sample.take().unwrap_or_default();
            attempt.undecided.extend(&sample.undecided);
            match step.and_then(|step| written_out(&checker, &sample, step, shown)) {
                Ok(rule) => attempt.rules.push((length, rule)),
                Err(error) if matches!(error.severity, Severity::Failed | Severity::Invalid) => {
                    attempt.error.get_or_insert(error);
                }
                Err(limit) => {
                    cx.limits.signal.poll()?;
                    attempt.error = Some(limit);
                    break;
                }
            }
        }
        attempt.general = match nesting {
            0 => attempt.rules.first().map(|(_, rule)| rule.clone()),
            1 if attempt.error.is_none() => schema(&sequences(clause), &attempt.rules),
            _ => None,
        };
        Ok(attempt)
    }
}

fn sequences(clause: &Clause) -> Vec<Symbol> {
    clause.variables.iter().filter(|variable| !variable.ellipses.is_empty()).map(|variable| variable.name).collect()
}

/// A judgement as a list, so that `generalise` can fold a whole rule as it folds any term.
fn judgement(kind: Kind, assumptions: Vec<Term>, sides: impl IntoIterator<Item = Term>) -> Term {
    Term::list([Term::Int(kind as i64), Term::list(assumptions)].into_iter().chain(sides).collect::<Vec<_>>())
}

/// The rule that a list of judgements stands for. The last is its conclusion.
fn type_rule(language: &Language, name: Symbol, clause: &Clause, judgements: &Term) -> Derived {
    let is_own = |name: &str| name != "_" && clause.variables.iter().any(|one| one.name.text() == name);
    let is_type =
        |name: &str| language.types.classes.iter().any(|&class| language.class(class).name.text() == stem(name));
    let as_var = |term: &Term, _| {
        let name = term.as_symbol()?;
        let mut stems = std::iter::successors(Some(name.text()), |name| Some(name.rsplit_once('_')?.0));
        (is_type(name.text()) || stems.any(is_own)).then(|| Var::new(name, Language::ANY))
    };
    let read = |list: &Pattern| {
        let parts: Vec<Pattern> = list.unrepeated().children().cloned().collect();
        let Shape::Literal(Term::Int(kind)) = parts[0].shape else { unreachable!("`judgement` makes each") };
        let kind = [Kind::Has, Kind::Below, Kind::Equal, Kind::Opens, Kind::Absent][kind as usize];
        let assumptions = parts[1].children().cloned().collect();
        Judgement { kind, assumptions, sides: parts[2..].to_vec(), is_repeated: list.is_repeat() }
    };
    let all = as_pattern(&name_unknowns(language, judgements), Span::NONE, &as_var);
    let mut premises: Vec<Judgement> = all.children().map(read).collect();
    Derived::TypeRule { name, conclusion: premises.remove(premises.len() - 1), premises }
}

/// The list of a rule's premises and its conclusion.
fn written_out(
    checker: &Checker,
    sample: &SampleUse,
    RuleApplication { mut premises, conclusion }: RuleApplication,
    form: Term,
) -> Result<Term, Diagnostic> {
    let mut printer = TypePrinter::new(&checker.store, checker.cx.limits.size);
    // An argument that is a type lends its name to the unknown for it, unless more has been learnt.
    let mut constrained = Vec::new();
    for (name, given) in sample.given_by_name() {
        let (name, root) = (Term::symbol(name), checker.store.root(given));
        if !checker.store.is_unknown(root) || !printer.unknowns.entry(root).or_insert(name.clone()).same(&name) {
            constrained.push((name, given));
        }
    }
    premises
        .sort_by_key(|goal| (goal.environment.written.0, sample.leaf(goal.span).map_or(usize::MAX, |leaf| leaf.index)));
    let (result, mut judgements, mut abstract_types) = (printer.spell(conclusion), Vec::new(), Vec::new());
    for goal in &premises {
        let mut assumptions = Vec::new();
        for (name, assumption) in checker.assumptions.all(&goal.environment) {
            let shown = Term::symbol(name.symbol());
            match assumption {
                // No argument can mention a template's own variable.
                TypeBinding::Variable(_) if name.mark() != 0 => {}
                TypeBinding::Variable(of_type) => assumptions.push(Term::list([shown, printer.spell(of_type)])),
                TypeBinding::Abstract(_) => {
                    add_new(&mut abstract_types, name.symbol());
                    assumptions.push(Term::list([shown]));
                }
            }
        }
        let term = sample.shown(&goal.term, goal.span);
        judgements.push(judgement(Kind::Has, assumptions, [term, printer.spell(goal.expected)]));
    }
    judgements.extend(
        constrained.into_iter().map(|(name, given)| judgement(Kind::Equal, vec![], [name, printer.spell(given)])),
    );
    for relation in checker.obligations.unmet() {
        let (kind, parts) = match relation {
            Constraint::Equal(a, b) | Constraint::Fits { found: a, pattern: b } => (Kind::Equal, vec![a, b]),
            Constraint::Below(lower, upper) => (Kind::Below, vec![lower, upper]),
            Constraint::Opens { binding, by, body } => (Kind::Opens, vec![binding, by, body]),
        };
        judgements.push(judgement(kind, vec![], parts.into_iter().map(|part| printer.spell(part))));
    }
    judgements.extend(
        abstract_types.into_iter().map(|name| judgement(Kind::Absent, vec![], [Term::symbol(name), result.clone()])),
    );
    judgements.push(judgement(Kind::Has, vec![], [form, result]));
    if printer.is_cut_short() { Err(checker.cx.limits.too_large("the rule")) } else { Ok(Term::list(judgements)) }
}
