//! Judgments, as judgment forms. Redex checks modes and has no unknowns, so a rule that infers a type is left out.

use super::clause::{ClauseTarget, Translation};
use super::names::RedexNames;
use super::racket::{Racket, block, code, comment, nested, repeated, string};
use super::{Exported, Module, Unsupported};
use crate::language::judgment::{Antecedent, AntecedentKind, InferenceRule, Judgment, JudgmentKind};
use crate::language::{Clause, List, Pattern, Shape};
use crate::term::Span;

/// The environment of `(e : t)`, which in Redex is the judgment's first input.
const ENVIRONMENT: &str = "any_Γ";

impl Module<'_> {
    pub(super) fn add_judgments(&mut self) {
        for (index, judgment) in self.names.judgments() {
            let name = self.names.judgment(index);
            let modes = judgment.positions().map(|(_, is_output)| if is_output { "O" } else { "I" });
            let mode = code!("#:mode ({} {} {})", &name, environment(judgment, "I"), Racket::from_iter(modes));
            let mut rules = vec![mode.laid_out(2)];
            for rule in &judgment.rules {
                match self.inference_rule(index, rule) {
                    Ok(text) => rules.push(text),
                    Err(unsupported) => {
                        self.warn(&format!("the inference rule `{}` is left out", rule.name), unsupported)
                    }
                }
            }
            rules.extend(self.implicit_rules(&name, judgment).iter().map(|rule| rule.laid_out(2)));
            let about = comment(0, &judgment.declared().to_string());
            self.functions.push(format!("{about}\n{}", block("define-judgment-form Machine", rules)));
        }
        let binder = self.names.language.types.bindings.first().filter(|_| self.names.judgments().next().is_some());
        if let Some(binding) = binder {
            let why = Unsupported::new(binding.form.pattern.span, "Redex compares them with their bound names");
            self.warn("a judgment may tell two equal types apart", why);
        }
    }

    /// The rules that a language file need not give.
    fn implicit_rules(&mut self, name: &str, judgment: &Judgment) -> Vec<Racket> {
        let mut rules = match judgment.kind {
            JudgmentKind::Typing => vec![code!(
                "[(where (_ any_t) ,(assq (term id) (term {}))) --- ({} {} id any_t)]",
                ENVIRONMENT,
                name,
                ENVIRONMENT
            )],
            JudgmentKind::Subtyping => vec![code!("[--- ({} any any)]", name)],
            _ => Vec::new(),
        };
        if let Some(subject) = judgment.subject.filter(|_| !self.expansions.is_empty()) {
            let instance = |term: &str| {
                let position = |at| if at == subject { term.to_owned() } else { format!("any_{at}") };
                let positions: Racket = (0..judgment.positions().count()).map(position).collect();
                code!("({} {} {})", name, environment(judgment, ENVIRONMENT), positions)
            };
            rules.push(code!("[(where defined (expansion use)) {} --- {}]", instance("defined"), instance("use")));
        }
        rules
    }

    fn inference_rule(&mut self, index: usize, rule: &InferenceRule) -> Exported<String> {
        let (names, judgment) = (self.names, &self.names.language.judgments[index]);
        let left = Pattern { shape: Shape::List(List::default()), span: Span::NONE };
        let (equal, premises, right, fresh) = Default::default();
        let clause = Clause { left, variables: rule.variables.clone(), equal, premises, right, fresh, opens: false };
        let mut translation = Translation::new(self.cx, names, &clause, ClauseTarget::Metafunction);
        translation.patterns.unused("any", "Γ");

        let inputs = arguments(judgment, &rule.conclusion, false).map(|input| translation.patterns.write(input));
        let inputs = inputs.collect::<Exported<_>>()?;
        rule.premises.iter().try_for_each(|premise| translation.antecedent(premise))?;
        let outputs = arguments(judgment, &rule.conclusion, true).map(|output| translation.known(output));
        let conclusion = applied(names, index, ENVIRONMENT.into(), inputs, outputs.collect::<Exported<_>>()?);
        let bar = code!(
            "{} {}",
            "-".repeat(conclusion.doc().width().clamp(3, 60)),
            string(&self.rule_name(rule.name.text()))
        );
        let lines: Vec<String> =
            translation.conditions.iter().chain([&bar, &conclusion]).map(|line| line.laid_out(3)).collect();
        Ok(format!("  [{}]", lines.join("\n").trim_start()))
    }
}

impl<'c> Translation<'c> {
    fn antecedent(&mut self, premise: &'c Antecedent) -> Exported<()> {
        self.repeats.extend(premise.parts.as_repeat());
        let (depth, arguments, mut checks) = (self.repeats.len(), premise.arguments(), Vec::new());
        let each = |item: Racket| nested(item, depth);
        let are_unlike = |a, b| code!("(where {} {})", each(code!("#f")), each(code!("(alike {} {})", a, b)));
        let condition = match premise.kind {
            AntecedentKind::Holds(index) => repeated(self.instance(index, premise, &mut checks)?, depth),
            AntecedentKind::Fails(_) if depth > 0 => {
                return Err(Unsupported::new(premise.span(), "Redex does not repeat a premise that must fail"));
            }
            AntecedentKind::Fails(index) => {
                let outside = self.patterns.bound.clone();
                let instance = self.instance(index, premise, &mut Vec::new())?;
                self.patterns.bound = outside;
                code!("(where #f ,(judgment-holds {}))", instance)
            }
            AntecedentKind::Condition => are_unlike(code!("#f"), self.known(&arguments[0])?),
            AntecedentKind::Differ => are_unlike(self.known(&arguments[0])?, self.known(&arguments[1])?),
            AntecedentKind::Equal => {
                let term = self.known(&arguments[1])?;
                let mut turns = arguments[0].vars().filter(|var| var.depth == 1);
                let terms = match turns.find_map(|var| self.patterns.bound.get(&var.name)) {
                    Some(turn) if self.depth_of(&arguments[1]) < depth => code!("(spread {} {} ...)", term, turn),
                    _ => each(term),
                };
                code!("(where {} {})", each(self.output_pattern(&arguments[0], &mut checks)?), terms)
            }
        };
        self.repeats.clear();
        self.conditions.extend([condition].into_iter().chain(checks));
        Ok(())
    }

    /// A judgment's instance in a premise. `checks` gains the conditions on its outputs, which must follow it.
    fn instance(&mut self, index: usize, premise: &'c Antecedent, checks: &mut Vec<Racket>) -> Exported<Racket> {
        let (names, judgment) = (self.patterns.names, &self.patterns.names.language.judgments[index]);
        let assumed = premise.assumptions().iter().rev().map(|one| self.known(one)).collect::<Exported<Vec<_>>>()?;
        let extended =
            if assumed.is_empty() { ENVIRONMENT.into() } else { code!("(prepend {} {})", assumed, ENVIRONMENT) };
        let inputs =
            arguments(judgment, premise.arguments(), false).map(|input| self.known(input)).collect::<Exported<_>>()?;
        let outputs = arguments(judgment, premise.arguments(), true).map(|output| self.output_pattern(output, checks));
        Ok(applied(names, index, extended, inputs, outputs.collect::<Exported<_>>()?))
    }

    /// What Redex cannot have in a pattern is compared afterwards: a call, and one term for every turn of an ellipsis.
    fn output_pattern(&mut self, pattern: &'c Pattern, checks: &mut Vec<Racket>) -> Exported<Racket> {
        let has_a_call = pattern.parts().iter().any(|part| matches!(part.shape, Shape::Call(_)));
        let is_shared = !self.repeats.is_empty() && pattern.vars().any(|var| var.depth == 0 && var.name.text() != "_");
        if !has_a_call && !is_shared {
            return self.patterns.write(pattern);
        }
        let (expected, found, depth) = (self.known(pattern)?, self.patterns.unused("any", "found"), self.repeats.len());
        checks.push(code!(
            "(where {} {})",
            nested("#t", depth),
            nested(code!("(alike {} {})", expected, &found), depth)
        ));
        Ok(found.into())
    }

    /// A template, all of whose metavariables have their terms by now.
    fn known(&mut self, template: &'c Pattern) -> Exported<Racket> {
        match template.vars().find(|var| !self.patterns.bound.contains_key(&var.name)) {
            Some(var) => Err(Unsupported::new(template.span, format!("Redex cannot leave `{}` unknown", var.name))),
            // Redex would pair its own ellipses with the premise's, so it is built beforehand.
            None if !self.repeats.is_empty() && template.nesting() > 0 && self.depth_of(template) == 0 => {
                let repeats = std::mem::take(&mut self.repeats);
                let (built, name) = (self.template(template)?, self.patterns.unused("any", "same"));
                self.conditions.push(code!("(where {} {})", &name, built));
                self.repeats = repeats;
                Ok(name.into())
            }
            None => self.template(template),
        }
    }

    /// A judgment as a premise of a reduction rule or a metafunction.
    pub(super) fn derivation(&mut self, index: usize, inputs: &'c [Pattern], outputs: &Pattern) -> Exported<Racket> {
        let inputs = inputs.iter().map(|input| self.template(input)).collect::<Exported<_>>()?;
        let outputs = outputs.children().map(|output| self.patterns.write(output)).collect::<Exported<_>>()?;
        Ok(code!("(judgment-holds {})", applied(self.patterns.names, index, code!("()"), inputs, outputs)))
    }

    /// `{all …}` as such a premise. The pattern takes the different outputs, of which there must be some.
    pub(super) fn derivations(&mut self, index: usize, inputs: &'c [Pattern], pattern: &Pattern) -> Exported<Racket> {
        let inputs = inputs.iter().map(|input| self.template(input)).collect::<Exported<_>>()?;
        let positions = self.patterns.names.language.judgments[index].positions().filter(|(_, is_output)| *is_output);
        let outputs: Vec<Racket> = positions.map(|_| self.patterns.unused("any", "output").into()).collect();
        let question = applied(self.patterns.names, index, code!("()"), inputs, outputs.clone());
        let found = code!(",(remove-duplicates (judgment-holds {} ({})))", question, outputs);
        let all = self.patterns.unused("any", "all");
        Ok(code!("(where (name {} (_ _ ...)) {}) (where {} {})", &all, found, self.patterns.write(pattern)?, &all))
    }
}

/// What stands for the environment, if the judgment has one.
fn environment(judgment: &Judgment, form: impl Into<Racket>) -> Racket {
    (judgment.kind == JudgmentKind::Typing).then_some(form).into()
}

/// Those of an instance's arguments that are outputs, or else those that are inputs.
fn arguments<'a>(judgment: &'a Judgment, all: &'a [Pattern], are_outputs: bool) -> impl Iterator<Item = &'a Pattern> {
    all.iter()
        .zip(judgment.positions())
        .filter(move |(_, (_, is_output))| *is_output == are_outputs)
        .map(|(one, _)| one)
}

/// An instance of a judgment form, with the inputs and the outputs in their positions.
fn applied(names: &RedexNames, index: usize, assumed: Racket, inputs: Vec<Racket>, outputs: Vec<Racket>) -> Racket {
    let (judgment, mut inputs, mut outputs) =
        (&names.language.judgments[index], inputs.into_iter(), outputs.into_iter());
    let arguments =
        judgment.positions().filter_map(|(_, is_output)| if is_output { outputs.next() } else { inputs.next() });
    code!("({} {} {})", names.judgment(index), environment(judgment, assumed), Racket::from_iter(arguments))
}
