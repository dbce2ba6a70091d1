//! Judgments, as judgment forms. Redex checks modes and has no unknowns, so a rule that infers a type is left out.

use super::clause::{ClauseTarget, Translation};
use super::racket::{block, comment, laid_out, nested, spaced, string};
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
            let modes = spaced((judgment.kind == JudgmentKind::Typing).then_some("I").into_iter().chain(modes));
            let mut rules = vec![format!("  #:mode ({name} {modes})")];
            for rule in &judgment.rules {
                match self.inference_rule(index, rule) {
                    Ok(text) => rules.push(text),
                    Err(unsupported) => {
                        self.warn(&format!("the inference rule `{}` is left out", rule.name), unsupported)
                    }
                }
            }
            rules.extend(self.implicit_rules(&name, judgment));
            let about = comment(0, &judgment.declared().to_string());
            self.functions.push(format!("{about}\n{}", block("define-judgment-form Machine", &rules)));
        }
        let binder = self.names.language.types.bindings.first().filter(|_| self.names.judgments().next().is_some());
        if let Some(binding) = binder {
            let why = Unsupported::new(binding.form.pattern.span, "Redex compares them with their bound names");
            self.warn("a judgment may tell two equal types apart", why);
        }
    }

    /// The rules that a language file need not give.
    fn implicit_rules(&mut self, name: &str, judgment: &Judgment) -> Vec<String> {
        let mut rules = match judgment.kind {
            JudgmentKind::Typing => vec![format!(
                "[(where (_ any_t) ,(assq (term id) (term {ENVIRONMENT}))) --- ({name} {ENVIRONMENT} id any_t)]"
            )],
            JudgmentKind::Subtyping => vec![format!("[--- ({name} any any)]")],
            _ => Vec::new(),
        };
        if let Some(subject) = judgment.subject.filter(|_| !self.expansions.is_empty()) {
            let instance = |term: &str| {
                let position = |at| if at == subject { term.to_owned() } else { format!("any_{at}") };
                let environment = (judgment.kind == JudgmentKind::Typing).then(|| ENVIRONMENT.to_owned());
                format!(
                    "({name} {})",
                    spaced(environment.into_iter().chain((0..judgment.positions().count()).map(position)))
                )
            };
            rules.push(format!("[(where defined (expansion use)) {} --- {}]", instance("defined"), instance("use")));
        }
        rules.iter().map(|rule| laid_out(2, rule)).collect()
    }

    fn inference_rule(&mut self, index: usize, rule: &InferenceRule) -> Exported<String> {
        let (names, judgment) = (self.names, &self.names.language.judgments[index]);
        let left = Pattern { shape: Shape::List(List::default()), span: Span::NONE };
        let (equal, premises, right, fresh) = Default::default();
        let clause = Clause { left, variables: rule.variables.clone(), equal, premises, right, fresh, opens: false };
        let mut translation = Translation::new(self.cx, names, &clause, ClauseTarget::Metafunction);
        translation.patterns.unused("any", "Γ");

        let positions = || rule.conclusion.iter().zip(judgment.positions().map(|(_, is_output)| is_output));
        let inputs =
            positions().filter(|(_, is_output)| !is_output).map(|(input, _)| translation.patterns.write(input));
        let mut inputs = inputs.collect::<Exported<Vec<_>>>()?.into_iter();
        rule.premises.iter().try_for_each(|premise| translation.antecedent(premise))?;
        let argument = |(pattern, is_output)| {
            if is_output { translation.known(pattern) } else { Ok(inputs.next().unwrap_or_default()) }
        };
        let arguments = spaced(positions().map(argument).collect::<Exported<Vec<_>>>()?);
        let environment = if judgment.kind == JudgmentKind::Typing { ENVIRONMENT } else { "" };
        let conclusion = format!("({})", spaced([&names.judgment(index), environment, &arguments]));
        let bar = format!(
            "{} {}",
            "-".repeat(conclusion.chars().count().clamp(3, 60)),
            string(&self.rule_name(rule.name.text()))
        );
        let line = |premise: &String| {
            let (form, dots) = premise.split_at(premise.trim_end_matches(" ...").len());
            laid_out(3, form) + dots
        };
        let mut lines: Vec<String> = translation.conditions.iter().map(line).collect();
        lines.extend([format!("   {bar}"), laid_out(3, &conclusion)]);
        Ok(format!("  [{}]", lines.join("\n").trim_start()))
    }
}

impl<'c> Translation<'c> {
    fn antecedent(&mut self, premise: &'c Antecedent) -> Exported<()> {
        self.repeats.extend(premise.parts.as_repeat());
        let (depth, arguments) = (self.repeats.len(), premise.arguments());
        let each = |item: &str| nested(item, depth);
        let (condition, checks) = match premise.kind {
            AntecedentKind::Holds(index) => {
                let (instance, checks) = self.instance(index, premise)?;
                (instance + &" ...".repeat(depth), checks)
            }
            AntecedentKind::Fails(_) if depth > 0 => {
                return Err(Unsupported::new(premise.span(), "Redex does not repeat a premise that must fail"));
            }
            AntecedentKind::Fails(index) => {
                let outside = self.patterns.bound.clone();
                let (instance, _) = self.instance(index, premise)?;
                self.patterns.bound = outside;
                (format!("(where #f ,(judgment-holds {instance}))"), Vec::new())
            }
            AntecedentKind::Condition => (
                format!("(where {} {})", each("#f"), each(&format!("(alike #f {})", self.known(&arguments[0])?))),
                Vec::new(),
            ),
            AntecedentKind::Differ => {
                let test = format!("(alike {} {})", self.known(&arguments[0])?, self.known(&arguments[1])?);
                (format!("(where {} {})", each("#f"), each(&test)), Vec::new())
            }
            AntecedentKind::Equal => {
                let (term, mut checks) = (self.known(&arguments[1])?, Vec::new());
                let turns = arguments[0].vars().filter(|var| var.depth == 1).map(|var| self.patterns.name_of(var.name));
                let terms = match { turns }.find(|name| *name != "_") {
                    Some(turn) if self.depth_of(&arguments[1]) < depth => format!("(spread {term} {turn} ...)"),
                    _ => each(&term),
                };
                (format!("(where {} {terms})", each(&self.output_pattern(&arguments[0], &mut checks)?)), checks)
            }
        };
        self.repeats.clear();
        self.conditions.extend([condition].into_iter().chain(checks));
        Ok(())
    }

    /// A judgment's instance in a premise, and the conditions on its outputs that must follow it.
    fn instance(&mut self, index: usize, premise: &'c Antecedent) -> Exported<(String, Vec<String>)> {
        let (names, mut checks) = (self.patterns.names, Vec::new());
        let judgment = &names.language.judgments[index];
        let mut parts = vec![names.judgment(index)];
        if judgment.kind == JudgmentKind::Typing {
            let assumed =
                premise.assumptions().iter().rev().map(|one| self.known(one)).collect::<Exported<Vec<_>>>()?;
            parts.push(if assumed.is_empty() {
                ENVIRONMENT.to_owned()
            } else {
                format!("(prepend {} {ENVIRONMENT})", spaced(assumed))
            });
        }
        let positions = || premise.arguments().iter().zip(judgment.positions().map(|(_, is_output)| is_output));
        let inputs =
            positions().map(|(input, is_output)| if is_output { Ok(None) } else { self.known(input).map(Some) });
        for (input, (pattern, _)) in inputs.collect::<Exported<Vec<_>>>()?.into_iter().zip(positions()) {
            parts.push(input.map_or_else(|| self.output_pattern(pattern, &mut checks), Ok)?);
        }
        Ok((format!("({})", spaced(parts)), checks))
    }

    /// What Redex cannot have in a pattern is compared afterwards: a call, and one term for every turn of an ellipsis.
    fn output_pattern(&mut self, pattern: &'c Pattern, checks: &mut Vec<String>) -> Exported<String> {
        let has_a_call = pattern.parts().iter().any(|part| matches!(part.shape, Shape::Call(_)));
        let is_shared = !self.repeats.is_empty() && pattern.vars().any(|var| var.depth == 0 && var.name.text() != "_");
        if !has_a_call && !is_shared {
            return self.patterns.write(pattern);
        }
        let (expected, found, depth) = (self.known(pattern)?, self.patterns.unused("any", "found"), self.repeats.len());
        checks.push(format!(
            "(where {} {})",
            nested("#t", depth),
            nested(&format!("(alike {expected} {found})"), depth)
        ));
        Ok(found)
    }

    /// A template, all of whose metavariables have their terms by now.
    fn known(&mut self, template: &'c Pattern) -> Exported<String> {
        match template.vars().find(|var| self.patterns.name_of(var.name) == "_") {
            Some(var) => Err(Unsupported::new(template.span, format!("Redex cannot leave `{}` unknown", var.name))),
            // Redex would pair its own ellipses with the premise's, so it is built beforehand.
            None if !self.repeats.is_empty() && template.nesting() > 0 && self.depth_of(template) == 0 => {
                let repeats = std::mem::take(&mut self.repeats);
                let (built, name) = (self.template(template)?, self.patterns.unused("any", "same"));
                self.conditions.push(format!("(where {name} {built})"));
                self.repeats = repeats;
                Ok(name)
            }
            None => self.template(template),
        }
    }

    /// A judgment as a premise of a reduction rule or a metafunction.
    pub(super) fn derivation(&mut self, index: usize, inputs: &'c [Pattern], outputs: &Pattern) -> Exported<String> {
        let inputs = inputs.iter().map(|input| self.template(input)).collect::<Exported<Vec<_>>>()?;
        let outputs = outputs.children().map(|output| self.patterns.write(output)).collect::<Exported<Vec<_>>>()?;
        Ok(format!("(judgment-holds {})", self.question(index, inputs, outputs)))
    }

    /// `{all …}` as such a premise. The pattern takes the different outputs, of which there must be some.
    pub(super) fn derivations(&mut self, index: usize, inputs: &'c [Pattern], pattern: &Pattern) -> Exported<String> {
        let inputs = inputs.iter().map(|input| self.template(input)).collect::<Exported<Vec<_>>>()?;
        let positions = self.patterns.names.language.judgments[index].positions().filter(|(_, is_output)| *is_output);
        let outputs: Vec<String> = positions.map(|_| self.patterns.unused("any", "output")).collect();
        let (tuple, all) = (spaced(&outputs), self.patterns.unused("any", "all"));
        let found =
            format!(",(remove-duplicates (judgment-holds {} ({tuple})))", self.question(index, inputs, outputs));
        Ok(format!("(where (name {all} (_ _ ...)) {found}) (where {} {all})", self.patterns.write(pattern)?))
    }

    fn question(&self, index: usize, inputs: Vec<String>, outputs: Vec<String>) -> String {
        let (names, judgment) = (self.patterns.names, &self.patterns.names.language.judgments[index]);
        let (mut inputs, mut outputs) = (inputs.into_iter(), outputs.into_iter());
        let arguments =
            judgment.positions().filter_map(|(_, is_output)| if is_output { outputs.next() } else { inputs.next() });
        let environment = if judgment.kind == JudgmentKind::Typing { "()" } else { "" };
        format!("({})", spaced([&names.judgment(index), environment, &spaced(arguments)]))
    }
}
