//! A sugar's type rules, written out. They come from the derivation that checking uses, run on schematic uses: one for
//! each clause, at several lengths if it has an ellipsis.

use super::checker::{Checker, Goal, Step};
use super::condition::Relation;
use super::environment::Assumption;
use super::generalise::{LONGEST, schema};
use super::rule::{Derived, InferenceRule, Kind};
use super::spelling::{Speller, name_unknowns};
use crate::language::{Builtin, ClassKind, Clause, Language, Pattern, Shape};
use crate::rewrite::Setup;
use crate::syntax::declaration::Role;
use crate::syntax::{Fault, Severity, Spanned};
use crate::term::{ClassId, Span, Stamp, SugarId, Symbol, Term};

/// With no schema, the rules for this many lengths are shown.
const SHOWN: usize = 3;

pub fn derived_type_rules(setup: &Setup, sugar: SugarId) -> Result<Vec<Derived>, Fault> {
    let (mut all, name) = (Vec::new(), setup.sugar(sugar).name);
    let finished = |rule: &Term| Derived::Rule(InferenceRule::read(name, &name_unknowns(&setup.language, rule)));
    for (number, clause) in setup.sugar(sugar).clauses.iter().enumerate() {
        let nesting = clause.variables.iter().map(|variable| variable.ellipses.len()).max().unwrap_or(0);
        let (mut rules, mut faults) = (Vec::new(), Vec::new());
        for length in 0..=[0, LONGEST, SHOWN - 1].get(nesting).copied().unwrap_or(1) {
            match rule_at(setup, (sugar, number), length) {
                Ok(rule) => rules.extend(rule.map(|rule| (length, rule))),
                Err(fault) if matches!(fault.severity, Severity::Failed | Severity::Invalid) => faults.push(fault),
                Err(fault) => {
                    setup.limits.signal.poll()?;
                    faults.push(fault);
                    break;
                }
            }
        }
        let remark = |text: String| Derived::Remark(format!("{} {text}", clause.left));
        if rules.is_empty() {
            all.push(remark(match faults.first() {
                Some(fault) => format!("has no type rule: {}.", fault.message),
                None => "never applies: an earlier clause takes all its uses.".to_owned(),
            }));
        } else if nesting == 0 {
            all.push(finished(&rules[0].1));
        } else if let Some(rule) =
            (nesting == 1 && faults.is_empty()).then(|| schema(&sequences(clause), &rules)).flatten()
        {
            all.push(finished(&rule));
        } else {
            all.push(remark("has a rule for each number of arguments. These are the first few.".to_owned()));
            all.extend(rules.iter().take(SHOWN).map(|(_, rule)| finished(rule)));
        }
    }
    Ok(all)
}

fn sequences(clause: &Clause) -> Vec<Symbol> {
    clause.variables.iter().filter(|variable| !variable.ellipses.is_empty()).map(|variable| variable.name).collect()
}

/// The rule for a clause with each ellipsis taken `length` times, unless another clause takes that use.
fn rule_at(setup: &Setup, (sugar, number): (SugarId, usize), length: usize) -> Result<Option<Term>, Fault> {
    let left = &setup.sugar(sugar).clauses[number].left;
    let mut sample = Sample { language: &setup.language, length, span: left.span, leaves: Vec::new() };
    let (form, shown) = sample.of(left, "").remove(0);
    let mut checker = Checker::new(setup);
    checker.is_schematic = true;
    for leaf in sample.leaves.iter().filter(|leaf| is_part_of_a_type(&setup.language, leaf.class)) {
        let namesake = sample.leaves.iter().find(|other| other.name == leaf.name);
        let unknown = namesake.and_then(|first| checker.given.get(&first.span).copied());
        let unknown = unknown.unwrap_or_else(|| checker.store.unknown(0));
        checker.given.insert(leaf.span, unknown);
    }
    let goal = checker.goal(&form);
    if checker.expand(sugar, &goal)?.1 != number {
        return Ok(None);
    }
    let step = checker.derive(&goal)?;
    written_out(&checker, step, shown, &sample.leaves).map(Some)
}

fn is_part_of_a_type(language: &Language, class: ClassId) -> bool {
    !language.is_term_class(class)
        && !matches!(language.class(class).kind, ClassKind::Builtin(Builtin::Variable | Builtin::Any | Builtin::Syntax))
}

/// A metavariable at one turn of its ellipses. A span that no source has tells it apart, wherever it goes.
struct Leaf {
    name: Symbol,
    index: usize,
    class: ClassId,
    span: Span,
}

struct Sample<'l> {
    language: &'l Language,
    length: usize,
    span: Span,
    leaves: Vec<Leaf>,
}

impl Sample<'_> {
    /// The elements that a pattern stands for: each as a term that the pattern matches, and as it is shown.
    fn of(&mut self, pattern: &Pattern, suffix: &str) -> Vec<(Spanned<Term>, Term)> {
        match &pattern.shape {
            Shape::Repeat(repeat) => {
                (1..=self.length).flat_map(|turn| self.of(&repeat.item, &format!("{suffix}_{turn}"))).collect()
            }
            Shape::Var(var) => {
                let (name, start) =
                    (Symbol::new(&format!("{}{suffix}", var.name)), u32::MAX / 2 + self.leaves.len() as u32);
                let span = Span::new(start, start + 1);
                self.leaves.push(Leaf { name, index: var.index, class: var.class, span });
                vec![((member(self.language, var.class).unwrap_or(Term::symbol(name)), span), Term::symbol(name))]
            }
            Shape::List(list) => {
                let (items, shown): (Vec<_>, Vec<_>) = list.items.iter().flat_map(|item| self.of(item, suffix)).unzip();
                let ((tail, _), shown_tail) =
                    list.tail.as_ref().and_then(|tail| self.of(tail, suffix).pop()).unwrap_or_default();
                let shown = Term::form(shown.into_iter().map(|item| (item, Span::NONE)), shown_tail, Stamp::WRITTEN);
                vec![((Term::form(items, tail, Stamp::WRITTEN), self.span), shown)]
            }
            Shape::Literal(atom) => vec![((atom.clone(), self.span), atom.clone())],
            Shape::Plug(..) | Shape::Call(_) | Shape::AnySugar { .. } => unreachable!("a sugar's left side has none"),
        }
    }
}

/// An atom of a class, if a name would not do.
fn member(language: &Language, class: ClassId) -> Option<Term> {
    let productions = || language.class(class).productions.iter().map(|production| &production.pattern);
    match language.class(class).kind {
        ClassKind::Builtin(builtin) if builtin.admits(&Term::name("x")) => None,
        // No clause is likely to single out this number.
        ClassKind::Builtin(builtin) => [Term::Int(7919), Term::True, Term::Char(97), Term::string("")]
            .into_iter()
            .find(|atom| builtin.admits(atom)),
        ClassKind::Declared(Role::Terms) => None,
        ClassKind::Declared(_) => {
            let builtins =
                || productions().filter_map(Pattern::as_var).filter(|var| language.role(var.class).is_none());
            let literal =
                |pattern: &Pattern| if let Shape::Literal(atom) = &pattern.shape { Some(atom.clone()) } else { None };
            builtins().next().map_or_else(|| productions().find_map(literal), |var| member(language, var.class))
        }
    }
}

/// The list of a rule's conclusion and premises.
fn written_out(
    checker: &Checker,
    Step { mut premises, conclusion }: Step,
    form: Term,
    leaves: &[Leaf],
) -> Result<Term, Fault> {
    let mut speller = Speller::new(checker, checker.setup.limits.size);
    // An argument that is a type lends its name to the unknown for it, unless more has been learnt.
    let mut constrained = Vec::new();
    for (leaf, &given) in leaves.iter().filter_map(|leaf| Some((leaf, checker.given.get(&leaf.span)?))) {
        let name = Term::symbol(leaf.name);
        if !checker.store.is_unknown(given)
            || !speller.unknowns.entry(checker.store.root(given)).or_insert(name.clone()).same(&name)
        {
            constrained.push((name, given));
        }
    }
    let result = speller.spell(conclusion);
    let mut judgements = vec![Kind::Has.of([Term::Nil, form, result.clone()])];
    let leaf = |goal: &Goal| leaves.iter().find(|leaf| leaf.span == goal.span);
    premises.sort_by_key(|goal| (goal.environment.written.0, leaf(goal).map(|leaf| leaf.index)));
    let mut abstract_types = Vec::new();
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
        let term = leaf(goal).map_or(goal.term.clone(), |leaf| Term::symbol(leaf.name));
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
    if speller.is_cut_short() { Err(checker.setup.limits.too_large("the rule")) } else { Ok(Term::list(judgements)) }
}
