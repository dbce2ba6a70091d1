//! Derived rules in the notation of language files.

use super::sample::{Leaf, unroll};
use super::schema::{Event, EventKind};
use crate::language::{Clause, Language, Pattern, Premise, Shape, Var};
use crate::syntax::declaration::Role;
use crate::term::{ClassId, Symbol};

#[derive(Clone, PartialEq)]
pub enum Line {
    Context {
        class: Symbol,
        frame: String,
    },
    Rule {
        name: Symbol,
        left: String,
        right: String,
        premises: Vec<String>,
    },
    /// Any other, as it is written.
    Declaration(String),
    Comment(String),
}

impl Line {
    pub fn declaration(&self) -> String {
        match self {
            Line::Context { class, frame } => format!("contexts {class} ::= {frame}"),
            Line::Rule { name, left, right, premises } => {
                format!("rule {name} {left} --> {right} {}", premises.join(" "))
            }
            Line::Declaration(text) => text.clone(),
            Line::Comment(comment) => format!("; {comment}"),
        }
    }
}

pub(super) struct Speller<'l> {
    language: &'l Language,
    name: Symbol,
    clause: &'l Clause,
}

impl<'l> Speller<'l> {
    pub fn new(language: &'l Language, name: Symbol, clause: &'l Clause) -> Speller<'l> {
        Speller { language, name, clause }
    }

    /// The arguments that meet value patterns are evaluated first, from left to right.
    pub fn value_contexts(&self, lines: &mut Vec<Line>) {
        let language = self.language;
        let holds_values = |&class: &ClassId| {
            language
                .class(class)
                .productions
                .iter()
                .flat_map(|one| one.pattern.as_var())
                .any(|var| language.is_value_class(var.class))
        };
        let sort = language.classes_of(Role::Terms).find(holds_values).or(language.classes_of(Role::Terms).next());
        let (Some(terms), Some(values)) = (sort, language.classes_of(Role::Values).next()) else { return };
        let (mut left, mut awaited) = (self.clause.left.clone(), Vec::new());
        left.each_part_mut(&mut |part| {
            if language.is_value_pattern(part) {
                let suffix = part
                    .as_var()
                    .and_then(|var| var.name.text().strip_prefix(language.class(var.class).name.text()))
                    .unwrap_or("");
                let index = usize::MAX - awaited.len();
                let named = |class| {
                    let name = Symbol::new(&format!("{}{suffix}", language.class(class).name));
                    Pattern { shape: Shape::Var(Var { index, ..Var::new(name, class) }), span: part.span }
                };
                awaited.push((index, named(values)));
                *part = named(terms);
            }
        });
        let classes: Vec<_> = language.classes_of(Role::Contexts).map(|class| (class, class)).collect();
        for (subject, value) in awaited {
            let event = Event { subject, kind: EventKind::Evaluate(Vec::new()), backwards: false };
            self.contexts(&left, &event, &classes, &value, lines);
            replace(&mut left, subject, &value);
        }
    }

    pub fn schema(&self, cases: &[Vec<Event>], lines: &mut Vec<Line>) {
        self.cases(&self.templates(|template| template.clone()), cases, lines);
    }

    pub fn arity(
        &self,
        length: usize,
        left: Pattern,
        mut leaves: Vec<Leaf>,
        cases: &[Vec<Event>],
        lines: &mut Vec<Line>,
    ) {
        let mut patterns = self.templates(|template| unroll(template, length, &mut leaves));
        patterns[0] = left;
        self.cases(&patterns, cases, lines);
    }

    /// The left side, the right side, then the parts of the premises.
    fn templates(&self, change: impl FnMut(&Pattern) -> Pattern) -> Vec<Pattern> {
        let premises = self.clause.premises.iter().flat_map(|premise| match premise {
            Premise::When(condition) => vec![condition],
            Premise::Where { pattern, term, .. } => vec![pattern, term],
        });
        [&self.clause.left, &self.clause.right[0]].into_iter().chain(premises).map(change).collect()
    }

    fn cases(&self, patterns: &[Pattern], cases: &[Vec<Event>], lines: &mut Vec<Line>) {
        let mut rules = Vec::new();
        for case in cases {
            let mut patterns = patterns.to_vec();
            for event in case {
                let known = self.afterwards(&patterns[0], event);
                if let EventKind::Evaluate(classes) = &event.kind {
                    self.contexts(&patterns[0], event, classes, &known, lines);
                }
                patterns.iter_mut().for_each(|pattern| replace(pattern, event.subject, &known));
            }
            let mut texts = patterns.iter().map(Pattern::to_string);
            let mut next = || texts.next().unwrap_or_default();
            let (left, right) = (next(), next());
            let premises = self.clause.premises.iter().map(|premise| match premise {
                Premise::When(_) => format!("when {}", next()),
                Premise::Where { .. } => format!("where {} = {}", next(), next()),
            });
            rules.push(Line::Rule { name: self.name, left, right, premises: premises.collect() });
        }
        lines.extend(rules);
    }

    /// What a metavariable is written as once an event is over: `e2` becomes `v2`.
    fn afterwards(&self, left: &Pattern, event: &Event) -> Pattern {
        let language = self.language;
        let (Some(var), Some(values)) =
            (left.vars().find(|var| var.index == event.subject), language.classes_of(Role::Values).next())
        else {
            return left.clone();
        };
        let unused = |name: String| {
            let mut spellings = std::iter::once(name.clone()).chain((0..).map(|number| format!("{name}_{number}")));
            spellings
                .find(|name| left.vars().all(|var| var.name.text() != name))
                .map_or(var.name, |name| Symbol::new(&name))
        };
        let mut known = match &event.kind {
            EventKind::Assume(pattern) => pattern.clone(),
            EventKind::Evaluate(_) => language.class(values).reference.clone(),
        };
        // A program's pattern variable has no class in its name, so `test` becomes `v_test`.
        let whole_name = format!("_{}", var.name);
        let suffix = var.name.text().strip_prefix(language.class(var.class).name.text());
        let suffix =
            suffix.or((var.class == Language::ANY).then_some(&whole_name)).filter(|_| known.as_var().is_some());
        known.each_part_mut(&mut |part| {
            if let Shape::Var(inner) = &mut part.shape {
                inner.name = unused(format!("{}{}", inner.name, suffix.unwrap_or("")));
                inner.index = if suffix.is_some() { event.subject } else { usize::MAX };
            }
        });
        known
    }

    fn contexts(
        &self,
        left: &Pattern,
        event: &Event,
        classes: &[(ClassId, ClassId)],
        done: &Pattern,
        lines: &mut Vec<Line>,
    ) {
        for &(class, hole_class) in classes {
            let mut frame = left.clone();
            put_hole(&mut frame, event, &self.language.class(hole_class).reference, done);
            // A case may have taken the metavariable apart, and left no one place for the hole.
            let line = if left.vars().any(|var| var.index == event.subject) {
                Line::Context { class: self.language.class(class).name, frame: frame.to_string() }
            } else {
                Line::Comment(format!(
                    "In {frame}, parts are evaluated in place, as in the sugar that takes them apart."
                ))
            };
            if !lines.contains(&line) {
                lines.push(line);
            }
        }
    }
}

/// Puts the hole for a metavariable. Under an ellipsis, `e ...` becomes `v ... E e ...`.
pub fn put_hole(pattern: &mut Pattern, event: &Event, hole: &Pattern, done: &Pattern) {
    let holds_subject = |part: &Pattern| part.vars().any(|var| var.index == event.subject);
    let Shape::List(list) = &mut pattern.shape else { return replace(pattern, event.subject, hole) };
    let Some(at) = list.items.iter().position(holds_subject) else { return replace(pattern, event.subject, hole) };
    let Some(mut current) = list.items[at].as_repeat().map(|repeat| repeat.item.clone()) else {
        return put_hole(&mut list.items[at], event, hole, done);
    };
    let mut finished = list.items[at].clone();
    replace(&mut finished, event.subject, done);
    put_hole(&mut current, event, hole, done);
    if event.backwards {
        list.items.splice(at + 1..at + 1, [current, finished]);
    } else {
        list.items.splice(at..at, [finished, current]);
    }
}

pub fn replace(pattern: &mut Pattern, index: usize, by: &Pattern) {
    if pattern.as_var().is_some_and(|var| var.index == index) {
        *pattern = by.clone();
    } else {
        pattern.children_mut().for_each(|child| replace(child, index, by));
    }
}
