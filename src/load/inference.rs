//! Compiling an inference rule, a type rule or a subtype rule.

use super::modes::{MetavariableUse, ModeChecker, Modes};
use super::names::Names;
use super::reader::{Reader, Side};
use crate::language::annotate::{self, Purpose};
use crate::language::judgment::{Antecedent, AntecedentKind, InferenceRule, Judgment, JudgmentKind};
use crate::language::{Language, Pattern, Shape, Variable};
use crate::syntax::declaration::{WrittenAntecedent, WrittenAssumption, WrittenInference, WrittenStatement};
use crate::syntax::{Diagnostic, Spanned};
use crate::term::{ClassId, Span, Stamp, Symbol, Term};

/// The rule, and the index of its judgment.
pub fn rule(
    language: &Language,
    names: &mut Names,
    written: &WrittenInference,
) -> Result<(usize, InferenceRule), Diagnostic> {
    let (index, arguments) = match &written.conclusion {
        WrittenStatement::Has(left, right) => (Judgment::TYPING, vec![left.clone(), right.clone()]),
        WrittenStatement::Below(left, right) => (Judgment::SUBTYPING, vec![left.clone(), right.clone()]),
        WrittenStatement::Term(term) | WrittenStatement::Equals(term, _) => {
            let declared = |(index, _): &(usize, _)| language.judgments[*index].kind == JudgmentKind::Declared;
            language.judgment_of(&term.0).filter(declared).ok_or_else(|| language.no_judgment(term))?
        }
    };
    let judgment = &language.judgments[index];
    let modes = if judgment.kind == JudgmentKind::Declared { Modes::Checked } else { Modes::OfTypes };
    let modes = ModeChecker::new(language, modes, &[]);
    let mut reader = RuleReader { language, reader: Reader::new(names), modes, allows_sugars: false };
    let mut conclusion = Vec::new();
    for (argument, (var, is_output)) in arguments.iter().zip(judgment.positions()) {
        conclusion.push(reader.read(argument)?);
        reader.check_names(&conclusion[conclusion.len() - 1], var.class)?;
        if !is_output {
            reader.modes.visit(
                conclusion.last_mut().expect("it has just been read"),
                MetavariableUse::Matches,
                &reader.reader.variables,
            )?;
        }
    }
    let matched = reader.modes.variables.len();
    let mut premises = reader.premises(&written.premises, judgment.kind)?;
    let mut defines = reader.read(&list(written.defines.iter().flat_map(assumption).collect(), Span::NONE))?;
    let outputs = conclusion.iter_mut().zip(judgment.positions()).filter(|(_, (_, is_output))| *is_output);
    for output in outputs.map(|(pattern, _)| pattern).chain([&mut defines]) {
        reader.modes.visit(output, MetavariableUse::Builds, &reader.reader.variables)?;
    }
    let all = conclusion.iter_mut().chain([&mut defines]).chain(premises.iter_mut().map(|one| &mut one.parts));
    let variables = reader.modes.finish(all.collect())?;
    for premise in premises.iter_mut().filter(|one| one.kind == AntecedentKind::Holds(index)) {
        premise.is_circular =
            judgment.kind == JudgmentKind::Declared && is_circular(language, judgment, &conclusion, premise, matched);
    }
    let (name, unit, defines) = (written.name, names.unit, defines.children().cloned().collect());
    Ok((index, InferenceRule { name, unit, variables, matched, conclusion, defines, premises }))
}

/// Premises with no conclusion. The metavariables that are `bound` already are the rule's first.
pub fn query(
    language: &Language,
    names: &mut Names,
    name: Symbol,
    (written, bound): (&[WrittenAntecedent], &[Variable]),
    modes: Modes,
) -> Result<InferenceRule, Diagnostic> {
    let (allows_sugars, modes) = (modes != Modes::Generated, ModeChecker::new(language, modes, bound));
    let mut reader = RuleReader { language, reader: Reader::new(names), modes, allows_sugars };
    let mut premises = reader.premises(written, JudgmentKind::External)?;
    let variables = reader.modes.finish(premises.iter_mut().map(|one| &mut one.parts).collect())?;
    let (conclusion, defines) = Default::default();
    Ok(InferenceRule { name, unit: names.unit, variables, matched: bound.len(), conclusion, defines, premises })
}

/// Whether each input of a premise is one of the conclusion's, or a type to be found.
fn is_circular(
    language: &Language,
    judgment: &Judgment,
    conclusion: &[Pattern],
    premise: &Antecedent,
    matched: usize,
) -> bool {
    let is_whole = |index| conclusion.iter().any(|own| own.as_var().is_some_and(|var| var.index == index));
    let mut inputs = premise.arguments().iter().zip(judgment.positions()).filter(|(_, (_, is_output))| !is_output);
    inputs.all(|(input, _)| {
        input.as_var().is_some_and(|var| {
            is_whole(var.index) || (var.index >= matched && language.types.classes.contains(&var.class))
        })
    })
}

struct RuleReader<'r> {
    language: &'r Language,
    reader: Reader<'r>,
    modes: ModeChecker<'r>,
    allows_sugars: bool,
}

impl RuleReader<'_> {
    fn read(&mut self, written: &Spanned<Term>) -> Result<Pattern, Diagnostic> {
        let mut pattern = self.reader.read(Side::Inference, written)?;
        annotate::pattern(self.language, &mut pattern, Purpose::Sugar);
        for part in pattern.parts() {
            let is_a_sugar = |name: &Symbol| {
                self.language
                    .sugar_named
                    .get(name)
                    .is_some_and(|&sugar| self.language.sugars[sugar].heads_forms == part.as_list().is_some())
            };
            if let Some(sugar) = part.head().filter(|name| !self.allows_sugars && is_a_sugar(name)) {
                return Err(Diagnostic::invalid(format!("`{sugar}` is a sugar, so its rule is derived"))
                    .at(part.span, "expected a form of the core"));
            }
            match &part.shape {
                Shape::Call(call) if !call.callee.serves_a_judgment() => {
                    return Err(Diagnostic::invalid(format!("an inference rule cannot call `{}`", call.name))
                        .at(part.span, "not allowed here"));
                }
                _ => {}
            }
        }
        Ok(pattern)
    }

    /// Outside a term, a name must be in some grammar, or a typing mistake would silently make a new type.
    fn check_names(&self, pattern: &Pattern, class: ClassId) -> Result<(), Diagnostic> {
        let language = self.language;
        let productions = language.classes.iter().flat_map(|class| &class.productions);
        let known = productions.flat_map(|production| production.pattern.parts()).filter_map(Pattern::as_name);
        match pattern.as_name() {
            _ if language.role(class).is_none()
                || language.is_term_class(class)
                || matches!(pattern.shape, Shape::Call(_)) =>
            {
                Ok(())
            }
            Some(name) if !known.clone().any(|known| known == name) => {
                let grammar = if language.types.classes.contains(&class) {
                    "types".to_owned()
                } else {
                    format!("`{}`", language.class(class).name)
                };
                Err(Diagnostic::invalid(format!("`{name}` is not in the grammar of {grammar}"))
                    .at(pattern.span, "expected a metavariable, or a name that a grammar has")
                    .suggest(name.text(), known.map(Symbol::text)))
            }
            _ if language.types.classes.contains(&class) => {
                pattern.children().try_for_each(|part| self.check_names(part, class))
            }
            _ => Ok(()),
        }
    }

    fn premises(&mut self, written: &[WrittenAntecedent], within: JudgmentKind) -> Result<Vec<Antecedent>, Diagnostic> {
        written.iter().map(|premise| self.premise(premise, within)).collect()
    }

    fn premise(&mut self, written: &WrittenAntecedent, within: JudgmentKind) -> Result<Antecedent, Diagnostic> {
        let (kind, arguments) = self.classify(&written.statement)?;
        let span = Span::new(
            arguments.first().map_or(0, |first| first.1.start),
            arguments.last().map_or(0, |last| last.1.end),
        );
        let (AntecedentKind::Holds(index) | AntecedentKind::Fails(index)) = kind else {
            return self.antecedent(written, kind, (arguments, span), None);
        };
        let judgment = &self.language.judgments[index];
        let message = match (judgment.kind, within) {
            (JudgmentKind::Typing, JudgmentKind::Subtyping) => "a subtype rule is about types alone",
            (JudgmentKind::External, _) if within != JudgmentKind::External => "only a property can use this judgment",
            _ => return self.antecedent(written, kind, (arguments, span), Some(judgment)),
        };
        Err(Diagnostic::invalid(message).at(span, "not allowed here"))
    }

    fn classify(&self, statement: &WrittenStatement) -> Result<(AntecedentKind, Vec<Spanned<Term>>), Diagnostic> {
        let (kind, left, right) = match statement {
            WrittenStatement::Has(left, right) => (AntecedentKind::Holds(Judgment::TYPING), left, right),
            WrittenStatement::Below(left, right) => (AntecedentKind::Holds(Judgment::SUBTYPING), left, right),
            WrittenStatement::Equals(left, right) => (AntecedentKind::Equal, left, right),
            WrittenStatement::Term(whole @ (term, _)) => {
                let parts: Vec<_> = term.cells().map(|cell| (cell.head.clone(), cell.span)).collect();
                return match (argument_of("not", term), &parts[..]) {
                    (Some(inner), _) if let Some((index, all)) = self.language.judgment_of(inner) => {
                        Ok((AntecedentKind::Fails(index), all))
                    }
                    (_, [(head, _), ..]) if head.as_symbol() == Some(Symbol::CALL) => {
                        Ok((AntecedentKind::Condition, vec![whole.clone()]))
                    }
                    _ if let Some((index, all)) = self.language.judgment_of(term) => {
                        Ok((AntecedentKind::Holds(index), all))
                    }
                    (_, [left, (sign, _), right]) if sign.as_symbol().is_some_and(|sign| sign.text() == "≠") => {
                        Ok((AntecedentKind::Differ, vec![left.clone(), right.clone()]))
                    }
                    (_, []) => Ok((AntecedentKind::Condition, vec![whole.clone()])),
                    _ => Err(self.language.no_judgment(whole)),
                };
            }
        };
        Ok((kind, vec![left.clone(), right.clone()]))
    }

    fn antecedent(
        &mut self,
        written: &WrittenAntecedent,
        kind: AntecedentKind,
        (arguments, span): (Vec<Spanned<Term>>, Span),
        judgment: Option<&Judgment>,
    ) -> Result<Antecedent, Diagnostic> {
        // The last `...` repeats the whole premise if that is about a sequence of terms, and otherwise the last `with`.
        let mut assumptions: Vec<_> = written.assumptions.iter().flat_map(assumption).collect();
        let lends = written.dots == 0
            && written.assumptions.last().is_some_and(|last| last.dots > 0)
            && self.is_a_sequence(&arguments[0].0);
        assumptions.truncate(assumptions.len() - usize::from(lends));
        let parts = list([list(assumptions, span)].into_iter().chain(arguments).collect(), span);
        let repeated = [parts].into_iter().chain(dots(written.dots + usize::from(lends), span)).collect();
        let whole = self.read(&list(repeated, span))?;
        let mut parts = whole.children().next().cloned().expect("the list has the premise");

        let uses: Vec<MetavariableUse> = match (kind, judgment) {
            (AntecedentKind::Equal, _) => vec![MetavariableUse::Binds, MetavariableUse::Builds],
            (_, None) => vec![MetavariableUse::Builds; 2],
            (_, Some(judgment)) => {
                let of_output = if matches!(kind, AntecedentKind::Fails(_)) {
                    MetavariableUse::Ignores
                } else {
                    MetavariableUse::Binds
                };
                judgment
                    .positions()
                    .map(|(_, is_output)| if is_output { of_output } else { MetavariableUse::Builds })
                    .collect()
            }
        };
        let classes = judgment.into_iter().flat_map(Judgment::positions).map(|(var, _)| var.class);
        for (argument, class) in parts.unrepeated().children().skip(1).zip(classes) {
            self.check_names(argument, class)?;
        }
        let row =
            if parts.is_repeat() { parts.children_mut().next().expect("it repeats the premise") } else { &mut parts };
        let mut items: Vec<_> = row.children_mut().zip([MetavariableUse::Builds].into_iter().chain(uses)).collect();
        items.sort_by_key(|(_, how)| *how != MetavariableUse::Builds);
        items.into_iter().try_for_each(|(item, how)| self.modes.visit(item, how, &self.reader.variables))?;
        let binds = |name| !self.language.form(Some(name)).bindings.is_empty();
        let is_a_sugar_or_binds = |name| self.language.sugar_named.contains_key(&name) || binds(name);
        let is_reread =
            self.allows_sugars && parts.parts().into_iter().filter_map(Pattern::as_name).any(is_a_sugar_or_binds);
        Ok(Antecedent { kind, parts, is_circular: false, is_reread })
    }

    fn is_a_sequence(&self, term: &Term) -> bool {
        let is_repeated = |cell: &&std::rc::Rc<crate::term::Pair>| {
            cell.tail.at(&[0]).and_then(Term::as_symbol).is_some_and(|next| next.text() == "...")
        };
        self.modes.variables.iter().any(|one| !one.ellipses.is_empty() && Some(one.name) == term.as_symbol())
            || term.cells().filter(|cell| !is_repeated(cell)).any(|cell| self.is_a_sequence(&cell.head))
    }
}

/// What a function is called on, if a term is such a call with one argument.
pub fn argument_of<'t>(function: &str, term: &'t Term) -> Option<&'t Term> {
    let is_its = term.at(&[0])?.as_symbol() == Some(Symbol::CALL) && term.at(&[1])?.as_symbol()?.text() == function;
    term.at(&[2]).filter(|_| is_its && term.cells().count() == 3)
}

pub fn list(items: Vec<Spanned<Term>>, span: Span) -> Spanned<Term> {
    (Term::form(items, Term::Nil, Stamp::WRITTEN), span)
}

fn dots(count: usize, span: Span) -> impl Iterator<Item = Spanned<Term>> {
    std::iter::repeat_n((Term::name("..."), span), count)
}

/// As a list, and the ellipses after it.
fn assumption(
    WrittenAssumption { name: (name, span), of_type, dots: count }: &WrittenAssumption,
) -> Vec<Spanned<Term>> {
    let parts = [(Term::symbol(*name), *span)].into_iter().chain(of_type.clone()).collect();
    [list(parts, *span)].into_iter().chain(dots(*count, *span)).collect()
}
