//! Running a clause's right side symbolically, for as long as that needs nothing but its arguments' values.

use super::focus::SymbolicStep;
use super::matching::SymbolicMatcher;
use super::reduce::{Reducer, SymbolicReduct};
use super::visible::hidden_in;
use super::{AutomatonState, Ineligibility, SugarForm};
use crate::analysis::Reduction;
use crate::language::{Language, Pattern, Premise, Shape, Var};
use crate::rewrite::GlobalContext;
use crate::syntax::declaration::Role;
use crate::term::{ClassId, SugarId, Symbol, Term};

/// Symbolic steps for one sugar. A right side that loops by itself, or splits without end, runs out of them.
const FUEL: usize = 400;

pub fn forms(cx: &GlobalContext, id: SugarId) -> Result<Vec<SugarForm>, Ineligibility> {
    let (language, sugar) = (&*cx.language, cx.sugar(id));
    let mut driver = Driver {
        language,
        name: sugar.name,
        reducer: Reducer { cx, last_mark: 0 },
        queue: Vec::new(),
        named: 0,
        fuel: FUEL,
    };
    for clause in &sugar.clauses {
        let (_, matched) = SymbolicMatcher { language, excluded: &[], as_syntax: true }.fit(&clause.left, &clause.left);
        let term = driver.reducer.expand_by(clause, &matched)?;
        driver.queue.push(Config::of(clause.left.clone(), term));
    }
    let mut forms = Vec::new();
    while let Some(config) = driver.queue.get(forms.len()).cloned() {
        forms.push(SugarForm {
            left: config.left.clone(),
            sort: sort_of(language, &config.term),
            start: driver.drive(config)?,
        });
    }
    Ok(forms)
}

/// The last class of terms that has a production with this head, since a wider sort is declared first.
fn sort_of(language: &Language, term: &Pattern) -> ClassId {
    let sorts = language.classes_of(Role::Terms);
    term.as_var()
        .map(|var| var.class)
        .filter(|&class| language.role(class) == Some(Role::Terms))
        .or(sorts.clone().filter(|&sort| language.may_be_form_of(sort, term)).last())
        .or(sorts.last())
        .unwrap_or(Language::ANY)
}

/// A configuration, as in supercompilation: a use as far as it is known, and the term that it stands for.
#[derive(Clone)]
struct Config {
    left: Pattern,
    term: Pattern,
    excluded: Vec<(Symbol, Pattern)>,
    /// Set where a later rule catches all other values, and would fire before any context of this case.
    must_step: bool,
}

impl Config {
    fn of(left: Pattern, term: Pattern) -> Config {
        Config { left, term, excluded: Vec::new(), must_step: false }
    }

    fn knowing(&self, name: Symbol, known: &Pattern) -> Config {
        let excluded = self.excluded.iter().filter(|(value, _)| *value != name).cloned().collect();
        Config { left: self.left.with(name, known), term: self.term.with(name, known), excluded, ..*self }
    }
}

struct Driver<'s> {
    language: &'s Language,
    name: Symbol,
    reducer: Reducer<'s>,
    /// The clauses, and then the intermediate forms.
    queue: Vec<Config>,
    named: usize,
    fuel: usize,
}

impl Driver<'_> {
    fn drive(&mut self, mut config: Config) -> Result<AutomatonState, Ineligibility> {
        // `forms` are the lengths at which the path reaches a term, and not a mere part of one.
        let (language, mut path, mut forms) = (self.language, Vec::new(), vec![0]);
        loop {
            self.fuel = self.fuel.checked_sub(1).ok_or("running it symbolically does not end")?;
            let matcher = SymbolicMatcher { language, excluded: &config.excluded, as_syntax: false };
            let focus = config.term.part(&path);
            let is_shown = hidden_in(language, focus).is_none();
            let result = match &focus.shape {
                _ if path.is_empty() && (language.takes_only_values(focus) || focus.as_var().is_some()) => None,
                Shape::Var(var)
                    if language.is_unexamined(var.class)
                        && config.term.occurrences(var.name) == 1
                        && !config.must_step =>
                {
                    return self.evaluate(&config, *var, &path);
                }
                _ if let Some(sugar) = focus.head().and_then(|head| language.sugar_named.get(&head)) => {
                    self.reducer.expand(*sugar, focus)
                }
                Shape::List(_) => match matcher.next(focus) {
                    SymbolicStep::Inside(inner) => {
                        path.extend(inner);
                        forms.push(path.len());
                        continue;
                    }
                    SymbolicStep::Rule(rule, matched, is_last) => match self.reducer.fire(rule, &matched) {
                        Ok(SymbolicReduct { term, is_settled: true, .. }) => Some(term),
                        _ if is_shown => None,
                        Ok(reduct) if is_last && !config.must_step => return self.resume(&config, &path, reduct),
                        Ok(_) if config.must_step => return self.defer(&config),
                        Ok(_) => return Err(format!("which rule takes {focus} is known only in a run")),
                        Err(refusal) => return Err(refusal),
                    },
                    SymbolicStep::Depends(_, pattern) if is_shown && !matches!(pattern.shape, Shape::Literal(_)) => {
                        None
                    }
                    SymbolicStep::Depends(..) | SymbolicStep::Stuck if config.must_step => return self.defer(&config),
                    SymbolicStep::Depends(var, pattern) => return self.split(&config, var, pattern),
                    SymbolicStep::Stuck => return Ok(AutomatonState::Stuck),
                    SymbolicStep::Unknown => None,
                },
                _ => None,
            };
            let Some(result) = result else { return self.suspend(config, &path, &forms) };
            config.term = config.term.with_part(&std::mem::take(&mut path), result);
            forms.truncate(1);
        }
    }

    fn evaluate(&mut self, config: &Config, argument: Var, path: &[usize]) -> Result<AutomatonState, Ineligibility> {
        let language = self.language;
        let (Some(values), true) = (language.operand_values(), language.has_one_value_class) else {
            return Err("the language has several classes of values".to_owned());
        };
        let matcher = SymbolicMatcher { language, excluded: &config.excluded, as_syntax: false };
        let frame = |class| {
            let hole = &language.class(matcher.class_along(class, &config.term, path)?).reference;
            Some((class, config.left.with(argument.name, hole)))
        };
        let frames = language.classes_of(Role::Contexts).filter_map(frame).collect();
        let value = self.unused(&config.left, values, Some(argument));
        let then = Box::new(self.drive(config.knowing(argument.name, &value))?);
        Ok(AutomatonState::Evaluate { argument: argument.name, frames, then })
    }

    fn split(&mut self, config: &Config, value: Var, pattern: &Pattern) -> Result<AutomatonState, Ineligibility> {
        let mut taken = vec![config.left.clone()];
        let known = pattern.with_parts(|part| {
            if let Some(var) = part.as_var() {
                *part = self.unused(&Pattern::list(taken.clone()), var.class, Some(value));
                taken.push(part.clone());
            }
        });
        let mut otherwise = config.clone();
        otherwise.excluded.push((value.name, pattern.clone()));
        let mut cases = match self.drive(otherwise)? {
            AutomatonState::Cases(name, cases) if name == value.name => cases,
            AutomatonState::Stuck => Vec::new(),
            rule @ AutomatonState::Rule(_) => vec![(None, rule)],
            // Its contexts would also take the values that the other cases are for.
            _ => vec![(None, self.defer(config)?)],
        };
        let must_step =
            cases.iter().any(|(other, _)| other.as_ref().is_none_or(|other| self.language.overlaps(other, &known)));
        let first = self.drive(Config { must_step, ..config.knowing(value.name, &known) })?;
        cases.insert(0, (Some(known), first));
        Ok(AutomatonState::Cases(value.name, cases))
    }

    /// Leaves the rest to the run, which resumes at the largest term around the focus that may be shown.
    fn suspend(
        &mut self,
        mut config: Config,
        path: &[usize],
        forms: &[usize],
    ) -> Result<AutomatonState, Ineligibility> {
        let matcher = SymbolicMatcher { language: self.language, excluded: &config.excluded, as_syntax: false };
        self.reducer.simplify(&matcher, &mut config.term, Some(path));
        let is_shown = |path: &&[usize]| hidden_in(self.language, config.term.part(path)).is_none();
        let path = forms.iter().map(|&length| &path[..length]).find(is_shown).unwrap_or(path);
        self.resume(
            &config,
            path,
            SymbolicReduct { term: config.term.part(path).clone(), premises: Vec::new(), is_settled: true },
        )
    }

    /// A rule to the term with a reduct at its focus, or else to an intermediate form that evaluates the reduct.
    fn resume(
        &mut self,
        config: &Config,
        path: &[usize],
        SymbolicReduct { term, premises, .. }: SymbolicReduct,
    ) -> Result<AutomatonState, Ineligibility> {
        if let Some(reason) =
            premises.iter().map(Premise::term).chain([&term]).find_map(|part| hidden_in(self.language, part))
        {
            return Err(reason);
        }
        let mut right = config.term.with_part(path, term.clone());
        if hidden_in(self.language, &right).is_some() {
            let hole = self.unused(&config.left, sort_of(self.language, &term), None);
            let left = self.intermediate(config, Some(&hole), config.term.with_part(path, hole.clone()))?;
            right = left.with_part(&[1], term);
        }
        // All that a rule makes of the user's form is the user's, so it needs no `!`.
        right.each_part_mut(&mut |part| {
            if let Shape::List(list) = &mut part.shape {
                list.visible = false;
            }
        });
        Ok(AutomatonState::Rule(Reduction { left: config.left.clone(), right, premises }))
    }

    /// A rule to an intermediate form that stands for the same term.
    fn defer(&mut self, config: &Config) -> Result<AutomatonState, Ineligibility> {
        let right = self.intermediate(config, None, config.term.clone())?;
        Ok(AutomatonState::Rule(Reduction { left: config.left.clone(), right, premises: Vec::new() }))
    }

    /// Names a form for a term. Its arguments are the hole, and those of the use that the term still needs.
    fn intermediate(
        &mut self,
        config: &Config,
        hole: Option<&Pattern>,
        term: Pattern,
    ) -> Result<Pattern, Ineligibility> {
        let mut arguments = Vec::new();
        needed(&config.left, &term, &mut arguments);
        if arguments.iter().filter(|argument| argument.is_repeat()).count() > 1 {
            return Err("its evaluation would resume with two ellipses".to_owned());
        }
        let name = loop {
            self.named += 1;
            let name = Symbol::new(&format!("{}_{}", self.name, self.named));
            if !self.language.is_reserved(name) {
                break name;
            }
        };
        let head = Shape::Literal(Term::symbol(name)).into();
        let left = Pattern::list([head].into_iter().chain(hole.cloned()).chain(arguments).collect());
        self.queue.push(Config::of(left.clone(), term));
        Ok(left)
    }

    /// A metavariable of a class that `left` does not have: if possible, with the suffix of `like`.
    fn unused(&self, left: &Pattern, class: ClassId, like: Option<Var>) -> Pattern {
        let wanted = like.and_then(|var| self.language.suffix(&var)).unwrap_or("").to_owned();
        let suffixes = [wanted].into_iter().chain((1..).map(|number| number.to_string()));
        let mut all = suffixes.map(|suffix| self.language.metavariable(class, &suffix, 0));
        all.find(|one| one.vars().all(|var| left.occurrences(var.name) == 0)).expect("the numbers have no end")
    }
}

fn needed(left: &Pattern, term: &Pattern, arguments: &mut Vec<Pattern>) {
    match &left.shape {
        Shape::Var(_) | Shape::Repeat(_) => {
            arguments.extend(left.vars().any(|var| term.occurrences(var.name) > 0).then(|| left.clone()))
        }
        _ => left.children().for_each(|child| needed(child, term, arguments)),
    }
}
