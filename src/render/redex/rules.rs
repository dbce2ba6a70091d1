//! The core's rules, with side conditions that say which comes first.

use super::clause::{ClauseTarget, Translation};
use super::pattern::{PatternMode, Patterns};
use super::racket::{Racket, code, string};
use super::template::is_effect;
use super::{Exported, Module};
use crate::language::{Builtin, Callee, Clause, Language, Pattern, Rule, Shape, Whole};

impl Module<'_> {
    pub(super) fn add_core_rules(&mut self) {
        let rules = &self.names.language.rules;
        let labels: Vec<String> = rules.iter().map(|rule| self.rule_name(rule.name.text())).collect();
        self.rules.push(Racket::Comment("The core.".to_owned()));
        for (index, (rule, label)) in rules.iter().zip(&labels).enumerate() {
            let is_rival = |other: &Rule| {
                !self.names.language.interleaves
                    && (other.whole == Whole::WhenStuck) == (rule.whole == Whole::WhenStuck)
                    && may_overlap(self.names.language, &other.clause.left, &rule.clause.left)
            };
            let rivals: Vec<_> = rules[..index].iter().zip(&labels).filter(|(other, _)| is_rival(other)).collect();
            let guards: Vec<Racket> = rivals
                .into_iter()
                .filter_map(|(other, label)| self.unless(label, &other.clause, other.whole))
                .collect();
            let translation = Translation::new(self.cx, self.names, &rule.clause, ClauseTarget::Rule);
            let written = self.rule(translation, label, rule.whole, &guards).or_else(|unsupported| {
                let complaint = self.leave_out(&format!("the rule `{}`", rule.name), unsupported);
                let left = Translation::new(self.cx, self.names, &rule.clause, ClauseTarget::Test).left()?;
                let rest = code!("{} {}", string(label), side_conditions(&guards));
                Ok(self.whole_rule(code!("(name any_redex {})", left), complaint, rest, rule.whole))
            });
            self.silent_rules.extend(rule.is_silent.then(|| string(label)));
            let relation = if rule.whole == Whole::WhenStuck { &mut self.last_resorts } else { &mut self.rules };
            relation.extend(Exported::ok(written));
        }
    }

    /// Redex needs a name of its own for each rule.
    pub(super) fn rule_name(&mut self, name: &str) -> String {
        let mut spellings = [name.to_owned()].into_iter().chain((2..).map(|number| format!("{name}/{number}")));
        let name = spellings.find(|name| !self.rule_names.contains(name)).unwrap_or_default();
        self.rule_names.push(name.clone());
        name
    }

    /// A test that a clause does not apply to `any_redex`. There is none for a clause that cannot be exported.
    pub(super) fn unless(&mut self, label: &str, clause: &Clause, whole: Whole) -> Option<Racket> {
        self.add_test(label, clause, whole).ok()?;
        Some(unless(label, store_argument(clause)))
    }

    /// A test that `any_redex` does not match a pattern.
    pub(super) fn unless_matching(&mut self, label: &str, pattern: &Pattern) -> Exported<Racket> {
        self.add_labelled(label, Patterns::new(self.names, PatternMode::Independent).write(pattern)?, code!("()"));
        Ok(unless(label, None))
    }

    fn add_test(&mut self, label: &str, clause: &Clause, whole: Whole) -> Exported<()> {
        let mut translation = Translation::new(self.cx, self.names, clause, ClauseTarget::Test);
        let left = translation.left()?;
        if let Whole::AtFocus(context) = whole {
            translation.patterns.bind(clause.variables[context].name, "hole".to_owned());
        }
        // A rule that is left out is taken to apply, so that a run stops there.
        if translation.right().is_err() {
            translation.conditions.clear();
        }
        let way = translation.patterns.way_of_matching(&clause.left).ok().flatten().unwrap_or(code!("()"));
        let output = (translation.output != "output").then(|| code!("(where output \"\")"));
        self.add_labelled(label, left, code!("{} {} {}", way, output, translation.conditions));
        Ok(())
    }

    fn add_labelled(&mut self, label: &str, left: Racket, rest: Racket) {
        if self.tests.iter().all(|(known, _)| known != label) {
            let store = if self.is_stateful { "store" } else { "_" };
            self.tests.push((label.to_owned(), code!("(--> ({} {} {}) {})", string(label), left, store, rest)));
        }
    }

    /// The left side, the result, and the conditions. `guards` speak of `any_redex`.
    pub(super) fn sides(
        &mut self,
        translation: &mut Translation,
        label: &str,
        whole: Whole,
        guards: &[Racket],
    ) -> Exported<[Racket; 3]> {
        translation.patterns.unused("any", "redex");
        let (clause, left) = (translation.clause, translation.left()?);
        if let Whole::AtFocus(context) = whole {
            translation.patterns.bind(clause.variables[context].name, self.names.contexts().to_owned());
        }
        let mut guards = guards.to_vec();
        let takes_every_way = self.names.language.interleaves && translation.place == ClauseTarget::Rule;
        if !takes_every_way && let Some(way) = translation.patterns.way_of_matching(&clause.left)? {
            self.add_test(label, clause, whole)?;
            guards.push(code!(
                "(first-way? (term {}) {} (term any_redex) {})",
                way,
                string(label),
                store_argument(clause)
            ));
        }
        let right = translation.right()?;
        let left = if guards.is_empty() { left } else { code!("(name any_redex {})", left) };
        Ok([left, right, code!("{} {}", side_conditions(&guards), &translation.conditions)])
    }

    pub(super) fn rule(
        &mut self,
        mut translation: Translation,
        label: &str,
        whole: Whole,
        guards: &[Racket],
    ) -> Exported<Racket> {
        let [left, right, conditions] = self.sides(&mut translation, label, whole, guards)?;
        let rest = code!("{} {}", string(label), conditions);
        let needs_the_store = guards.iter().any(|guard| guard.contains(&code!("(term store)")));
        if whole == Whole::No && !translation.has_effects && !needs_the_store {
            return Ok(code!("(==> {} {} {})", left, right, rest));
        }
        let Translation { store, output, error, .. } = translation;
        let right = if whole == Whole::No { self.in_context(right) } else { right };
        let right = self.state(&store, &output, error.unwrap_or_else(|| self.tidied(right)));
        Ok(self.whole_rule(left, right, rest, whole))
    }

    /// A rule whose result is the whole of the next state.
    fn whole_rule(&self, left: Racket, right: Racket, rest: Racket, whole: Whole) -> Racket {
        if whole == Whole::WhenStuck {
            let left = self.state("store", "output", left);
            return code!(
                "(--> (name any_state {}) {} (side-condition (halted? (term any_state))) {})",
                left,
                right,
                rest
            );
        }
        code!("(--> {} {} {})", self.state("store", "output", self.in_context(left)), right, rest)
    }

    pub(super) fn in_context(&self, term: Racket) -> Racket {
        code!("(in-hole {} {})", self.names.contexts(), term)
    }

    pub(super) fn tidied(&self, term: Racket) -> Racket {
        if self.keeps_binders_apart { code!("(apart {})", term) } else { term }
    }

    pub(super) fn state(&self, store: &str, output: &str, term: Racket) -> Racket {
        if self.is_stateful { code!("({} {} {})", store, output, term) } else { term }
    }
}

/// A test that nothing of this label in `matches` applies to `any_redex`.
fn unless(label: &str, store: Option<Racket>) -> Racket {
    code!("(not (applies? {} (term any_redex) {}))", string(label), store)
}

fn store_argument(clause: &Clause) -> Option<Racket> {
    reads_the_state(clause).then(|| code!("(term store)"))
}

fn side_conditions(tests: &[Racket]) -> Racket {
    tests.iter().map(|test| code!("(side-condition {})", test)).collect()
}

/// Whether some term may match both. It may invent a case, and misses none because of a `plug`.
pub fn may_overlap(language: &Language, a: &Pattern, b: &Pattern) -> bool {
    let widen = |part: &mut Pattern| {
        if matches!(part.shape, Shape::Plug(..))
            || part.as_var().is_some_and(|var| language.is_builtin(var.class, &[Builtin::Symbol]))
        {
            *part = language.class(Language::ANY).reference.clone();
        }
    };
    language.overlaps(&a.with_parts(widen), &b.with_parts(widen))
}

pub fn reads_the_state(clause: &Clause) -> bool {
    clause.calls().any(|(call, _)| is_effect(call) && !matches!(call.callee, Callee::Error))
}

pub fn is_stateful(language: &Language) -> bool {
    language.rules.iter().any(|rule| reads_the_state(&rule.clause))
}

/// Whether a context goes under a binder, or a rule moves a term under one.
pub fn may_capture(language: &Language) -> bool {
    let opens = |part: &Pattern| part.as_list().is_some_and(|list| list.opens);
    let of_functions = language.functions.iter().flat_map(|function| &function.clauses);
    let mut clauses = language.rules.iter().map(|rule| &rule.clause).chain(of_functions);
    language.productions().flat_map(|one| one.pattern.parts()).any(opens)
        || clauses.any(|clause| clause.opens || clause.rights().into_iter().any(has_sealed_part))
}

fn has_sealed_part(template: &Pattern) -> bool {
    match &template.shape {
        Shape::Var(var) => var.sealed,
        Shape::Call(call) if call.sealed => true,
        _ => template.children().any(has_sealed_part),
    }
}
