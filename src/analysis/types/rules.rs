//! A sample use for each clause, at several lengths if it has an ellipsis.

use super::generalise::{LONGEST, schema};
use super::sample::{TypedSample, as_pattern, inspects, is_part_of_a_type};
use crate::analysis::{Derived, Formula, FormulaKind as Kind, add_new};
use crate::language::judgment::{Judgment, JudgmentKind};
use crate::language::{Clause, Language, Pattern, Shape, Var, stem};
use crate::rewrite::GlobalContext;
use crate::search::{Sample, SampleFormula, Search, name_unknowns};
use crate::syntax::declaration::Role;
use crate::syntax::{Diagnostic, Severity};
use crate::term::{Span, SugarId, Symbol, Term};

/// If no one rule fits every length of an ellipsis, the rules for this many lengths are shown.
const SHOWN: usize = 3;
/// How many of a clause's metavariables may be taken apart into the alternatives of their classes.
const MAX_SPLITS: usize = 2;
const KINDS: [Kind; 6] = [Kind::Has, Kind::Below, Kind::Equal, Kind::Opens, Kind::Absent, Kind::Holds];

pub fn derived_judgment_rules(
    cx: &GlobalContext,
    judgment: &Judgment,
    sugar: SugarId,
) -> Result<Vec<Derived>, Diagnostic> {
    let (mut all, clauses) = (Vec::new(), &cx.sugar(sugar).clauses);
    for (number, clause) in clauses.iter().enumerate() {
        let is_a_type = |class| is_part_of_a_type(&cx.language, class);
        if inspects(clause) || (clause.computes() && clause.variables.iter().any(|variable| is_a_type(variable.class)))
        {
            all.push(remark(&clause.left, "computes with its arguments, so it has a rule for each use"));
            continue;
        }
        let own = TypeRuleDeriver { cx, judgment, sugar, number }.rules(&clause.left, MAX_SPLITS)?;
        // An earlier clause with a word of its own takes only uses in which that word would be unbound.
        let has_no_word = |earlier: &Clause| earlier.left.parts().iter().filter_map(|part| part.as_name()).count() == 1;
        let rivals =
            clauses[..number].iter().filter(|one| has_no_word(one) && cx.language.overlaps(&one.left, &clause.left));
        if own.iter().any(|one| matches!(one, Derived::TypeRule { .. })) {
            all.extend(rivals.map(|one| {
                remark(&clause.left, &format!("has what follows only where the clause for {} does not apply", one.left))
            }));
        }
        all.extend(own);
    }
    Ok(all)
}

fn remark(left: &Pattern, text: &str) -> Derived {
    Derived::Comment(format!("{left} {text}."))
}

/// Derives the rules of one judgment for one clause of a sugar.
struct TypeRuleDeriver<'d> {
    cx: &'d GlobalContext,
    judgment: &'d Judgment,
    sugar: SugarId,
    number: usize,
}

/// What a left side gives, at each length of its ellipses.
#[derive(Default)]
struct ClauseRules {
    kept: Vec<SugarId>,
    /// The sugars that were expanded by a clause which other arguments would not have chosen.
    undecided: Vec<SugarId>,
    rules: Vec<(usize, Vec<Term>)>,
    /// The rules that serve for every length, if there are such.
    general: Option<Vec<Term>>,
    error: Option<Diagnostic>,
}

impl TypeRuleDeriver<'_> {
    fn clause(&self) -> &Clause {
        &self.cx.sugar(self.sugar).clauses[self.number]
    }

    fn rules(&self, left: &Pattern, splits: usize) -> Result<Vec<Derived>, Diagnostic> {
        // A sugar's use is left in a premise only if expanding it would say too little, or gives no one rule.
        let recursive = if self.judgment.kind == JudgmentKind::Declared { self.recursive() } else { Vec::new() };
        let mut best = self.attempt(left, &recursive)?;
        if !best.undecided.is_empty() {
            best = self.attempt(left, &[&recursive[..], &best.undecided].concat())?;
        }
        if best.general.is_none() && !best.rules.is_empty() {
            let other = self.attempt(left, &[&best.kept[..], &[self.sugar]].concat())?;
            best = Some(other).filter(|other| other.general.is_some()).unwrap_or(best);
        }
        let finished = |rule: &Term| self.finished(left, rule);
        let noun = if self.judgment.kind == JudgmentKind::Typing {
            "type rule".to_owned()
        } else {
            format!("rule for {}", self.judgment.declared())
        };
        Ok(match (best.undecided.first(), &best.general, &best.error) {
            (Some(_), ..) if let Some(cases) = cases(&self.cx.language, left).filter(|_| splits > 0) => cases
                .iter()
                .map(|case| self.rules(case, splits - 1))
                .collect::<Result<Vec<_>, _>>()?
                .into_iter()
                .flatten()
                .collect(),
            (Some(&inner), ..) => {
                let name = self.cx.sugar(inner).name;
                vec![remark(left, &format!("has a rule for each use, since its arguments decide how `{name}` expands"))]
            }
            (_, Some(rules), _) => rules.iter().map(finished).collect(),
            _ if !best.rules.is_empty() => {
                let first = best.rules.iter().take(SHOWN).flat_map(|(_, rules)| rules).map(finished);
                [remark(left, "has a rule for each number of arguments. These are the first few")]
                    .into_iter()
                    .chain(first)
                    .collect()
            }
            (.., Some(error)) => vec![remark(left, &format!("has no {noun}: {}", error.message))],
            _ => vec![remark(left, "never applies: an earlier clause takes all its uses")],
        })
    }

    /// The sugars that this one leads to, and that lead to themselves.
    fn recursive(&self) -> Vec<SugarId> {
        let language = &self.cx.language;
        let reached = |sugar: SugarId| language.sugars_reached(&self.cx.sugar(sugar).clauses, |_| true);
        reached(self.sugar).into_iter().filter(|&sugar| reached(sugar).contains(&sugar)).collect()
    }

    fn attempt(&self, left: &Pattern, kept: &[SugarId]) -> Result<ClauseRules, Diagnostic> {
        let (cx, nesting) = (self.cx, left.nesting());
        let mut attempt = ClauseRules { kept: kept.to_vec(), ..ClauseRules::default() };
        for length in 0..=[0, LONGEST, SHOWN - 1].get(nesting).copied().unwrap_or(1) {
            let (used, mut search, mut expanded) =
                (TypedSample::of(&cx.language, left, length), Search::new(cx), Vec::new());
            let sample = Sample { form: &used.form, leaves: &used.leaves, kept };
            let rules = match search.clause_for(&used.form) {
                Ok(chosen) if chosen != Some(self.number) => continue,
                chosen => chosen.and_then(|_| search.sample_rules(self.judgment, &sample, &mut expanded)),
            };
            for (sugar, form) in &expanded {
                if !attempt.undecided.contains(sugar) && !form.same(&used.form.0) && used.is_undecided(cx, *sugar, form)
                {
                    add_new(&mut attempt.undecided, *sugar);
                }
            }
            match rules {
                Ok(rules) => attempt.rules.push((length, rules.into_iter().map(as_term).collect())),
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
        let first = attempt.rules.first().map(|(_, rules)| rules.clone());
        let sequences: Vec<Symbol> = left.vars().filter(|var| var.depth > 0).map(|var| var.name).collect();
        let at_each_length =
            |at: usize| attempt.rules.iter().map(|(length, rules)| (*length, &rules[at])).collect::<Vec<_>>();
        attempt.general = match (nesting, first) {
            (0, first) => first,
            (1, Some(first))
                if attempt.error.is_none() && attempt.rules.iter().all(|(_, rules)| rules.len() == first.len()) =>
            {
                (0..first.len()).map(|at| schema(&sequences, &at_each_length(at))).collect()
            }
            _ => None,
        };
        Ok(attempt)
    }

    /// The rule that a list of statements stands for. The last is its conclusion.
    fn finished(&self, left: &Pattern, statements: &Term) -> Derived {
        let language = &self.cx.language;
        let rules = language.judgments.iter().flat_map(|judgment| &judgment.rules);
        let variables = rules.flat_map(|rule| &rule.variables).chain(&self.clause().variables).map(|one| one.name);
        let names =
            variables.chain(left.vars().map(|var| var.name)).chain(language.classes.iter().map(|class| class.name));
        let stems: Vec<&str> = names.map(|name| stem(name.text())).collect();
        let as_var = |term: &Term, _| {
            let name =
                term.as_symbol().filter(|name| !stem(name.text()).is_empty() && stems.contains(&stem(name.text())))?;
            Some(Var::new(name, Language::ANY))
        };
        let read = |list: &Pattern| {
            let parts: Vec<Pattern> = list.unrepeated().children().cloned().collect();
            let Shape::Literal(Term::Int(kind)) = parts[0].shape else { unreachable!("`as_term` makes each") };
            let assumptions = parts[1].children().cloned().collect();
            Formula {
                kind: KINDS[kind as usize],
                assumptions,
                sides: parts[2..].to_vec(),
                is_repeated: list.is_repeat(),
            }
        };
        let all = as_pattern(&name_unknowns(statements), Span::NONE, &as_var);
        let mut premises: Vec<Formula> = all.children().map(read).collect();
        Derived::TypeRule {
            name: self.cx.sugar(self.sugar).name,
            conclusion: premises.remove(premises.len() - 1),
            premises,
        }
    }
}

/// A rule as a list of lists, so that `generalise` can fold it as it folds any term.
fn as_term(rule: Vec<SampleFormula>) -> Term {
    let statement = |SampleFormula { kind, assumptions, sides }| {
        Term::list([Term::Int(kind as i64), Term::list(assumptions)].into_iter().chain(sides).collect::<Vec<_>>())
    };
    Term::list(rule.into_iter().map(statement).collect::<Vec<_>>())
}

/// A left side for each alternative of the first metavariable whose class has only atoms.
fn cases(language: &Language, left: &Pattern) -> Option<Vec<Pattern>> {
    let alternatives = |var: &Var| language.class(var.class).productions.iter().map(|one| &one.pattern);
    let is_of_atoms = |var: &&Var| {
        language.role(var.class) == Some(Role::Plain) && alternatives(var).all(|one| one.as_list().is_none())
    };
    let split = *left.vars().find(|var| var.depth == 0 && is_of_atoms(var))?;
    let case = |alternative: &Pattern| {
        left.clone().with_parts(|part| match (part.as_var(), alternative.as_var()) {
            (Some(var), Some(narrower)) if var.name == split.name => {
                let is_taken = left.vars().any(|other| other.name == narrower.name);
                let name =
                    if is_taken { Symbol::new(&format!("{}_{}", narrower.name, var.name)) } else { narrower.name };
                part.shape = Shape::Var(Var { name, class: narrower.class, ..*var });
            }
            (Some(var), None) if var.name == split.name => part.shape = alternative.shape.clone(),
            _ => {}
        })
    };
    Some(alternatives(&split).map(case).collect())
}
