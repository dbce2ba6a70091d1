//! Standalone rules as declarations, which load back in place of their sugar.

use super::template::metavariable;
use super::{Form, Standalone, State};
use crate::derive::{Line, value_contexts};
use crate::language::{Pattern, Shape};
use crate::rewrite::Setup;
use crate::syntax::declaration::Role;
use crate::term::{SugarId, Symbol};

impl Standalone {
    pub fn lines(&self, setup: &Setup, sugar: SugarId) -> Vec<Line> {
        let mut lines: Vec<Line> = self.forms.iter().map(|form| production(setup, form)).collect();
        lines.extend(self.forms.iter().filter_map(|form| self.binding(&form.left)));
        lines.extend(value_contexts(setup, sugar));
        self.forms.iter().for_each(|form| self.add(setup, &form.start, &mut lines));
        let mut distinct: Vec<Line> = Vec::new();
        lines.into_iter().for_each(|line| distinct.extend((!distinct.contains(&line)).then_some(line)));
        distinct.sort_by_key(|line| match line {
            Line::Declaration(_) | Line::Comment(_) => 0,
            Line::Context { .. } => 1,
            Line::Rule { .. } => 2,
        });
        // A rule that is typed at a prompt replaces its namesake, so each has a name of its own.
        let names =
            distinct.iter_mut().filter_map(|line| if let Line::Rule { name, .. } = line { Some(name) } else { None });
        let names: Vec<_> = names.collect();
        if names.len() > 1 {
            (1..).zip(names).for_each(|(number, name)| *name = Symbol::new(&format!("{name}-{number}")));
        }
        distinct
    }

    fn binding(&self, left: &Pattern) -> Option<Line> {
        let mut scopes: Vec<_> = self
            .scopes
            .iter()
            .filter(|(binder, term)| left.occurrences(*binder) > 0 && left.occurrences(*term) > 0)
            .collect();
        scopes.dedup();
        let claims: String = scopes.iter().map(|(binder, term)| format!(" binds {binder} in {term}")).collect();
        (!claims.is_empty()).then(|| Line::Declaration(format!("binding {left}{claims}")))
    }

    fn add(&self, setup: &Setup, state: &State, lines: &mut Vec<Line>) {
        match state {
            State::Evaluate { frames, then, .. } => {
                lines.extend(frames.iter().map(|(class, frame)| Line::Context {
                    class: setup.language.class(*class).name,
                    frame: frame.to_string(),
                }));
                self.add(setup, then, lines);
            }
            State::Cases(_, cases) => cases.iter().for_each(|(_, state)| self.add(setup, state, lines)),
            State::Rule { left, right, premises } => lines.push(Line::Rule {
                name: self.name,
                left: left.to_string(),
                right: unmarked(right),
                premises: premises.clone(),
            }),
            State::Stuck => {}
        }
    }
}

/// The left side, with any term where it needs a value.
fn production(setup: &Setup, Form { left, sort, .. }: &Form) -> Line {
    let (language, mut left) = (&setup.language, left.clone());
    let any_term = language.class(language.classes_of(Role::Terms).last().unwrap_or(*sort)).reference.clone();
    left.each_part_mut(&mut |part| match &part.shape {
        _ if language.is_value_pattern(part) => *part = any_term.clone(),
        Shape::Var(var) => {
            let stem = var.name.text().trim_end_matches(|last: char| last.is_ascii_digit());
            *part = metavariable(Symbol::new(stem.strip_suffix('_').unwrap_or(stem)), var.class);
        }
        _ => {}
    });
    Line::Declaration(format!("terms {} ::= {left}", language.class(*sort).name))
}

/// All that a rule makes of the user's form is the user's, so it needs no `!`.
pub fn unmarked(term: &Pattern) -> String {
    let mut term = term.clone();
    term.each_part_mut(&mut |part| {
        if let Shape::List(list) = &mut part.shape {
            list.visible = false;
        }
    });
    term.to_string()
}
