//! Where the next step of a symbolic term is.

use super::matching::{Fit, Matched, SymbolicMatcher, unfinished};
use crate::language::{Pattern, Production, Rule, Shape, Var, Whole};
use crate::syntax::declaration::Role;
use crate::term::{ClassId, Term};

pub enum SymbolicStep<'l, 't> {
    /// The part at this path is evaluated first.
    Inside(Vec<usize>),
    /// This rule fires, if its right side is defined. `true` if no later one could instead.
    Rule(&'l Rule, Matched<'t>, bool),
    Depends(Var, &'l Pattern),
    Stuck,
    Unknown,
}

impl<'l> SymbolicMatcher<'l> {
    pub fn next<'t>(&self, form: &'t Pattern) -> SymbolicStep<'l, 't> {
        let classes = self.language.classes_of(Role::Contexts);
        let frames = classes
            .flat_map(|class| &self.language.class(class).productions)
            .filter(|frame| frame.pattern.as_list().is_some());
        let holes: Vec<_> = frames.clone().map(|frame| self.hole_by(frame, form)).collect();
        let hole = holes.iter().find_map(|hole| hole.as_ref().ok()).map(|(path, _)| path);
        let is_unclear = holes.iter().any(|hole| !matches!(hole, Ok(_) | Err(Fit::No)));

        // An argument may be a value already, but then evaluating it first changes nothing.
        if let Some(path) = hole {
            // Where evaluation goes on past a free variable, an argument may be left as one, and never be a value.
            let open = form.with_part(path, Shape::Literal(Term::name("free")).into());
            if form.part(path).as_var().is_some()
                && frames.flat_map(|frame| self.hole_by(frame, &open)).any(|(other, _)| other != *path)
            {
                return SymbolicStep::Unknown;
            }
            let waiting = form.with_part(path, unfinished());
            if self.rules(form).all(|rule| matches!(self.fit(&rule.clause.left, &waiting).0, Fit::No)) {
                return SymbolicStep::Inside(path.clone());
            }
        }
        let mut rules = self
            .rules(form)
            .map(|rule| (rule, self.fit(&rule.clause.left, form)))
            .filter(|(_, (fit, _))| !matches!(fit, Fit::No));
        match rules.next() {
            Some((rule, (Fit::Yes, matched))) if rule.clause.equal.is_empty() => {
                SymbolicStep::Rule(rule, matched, rules.next().is_none())
            }
            Some((_, (Fit::Depends(var, pattern), _))) => SymbolicStep::Depends(var, pattern),
            None if !is_unclear && !self.may_be_awaited(form) => SymbolicStep::Stuck,
            _ => SymbolicStep::Unknown,
        }
    }

    /// Whether a form that no rule takes may yet be a value, or what a handler further out is waiting for.
    fn may_be_awaited(&self, form: &Pattern) -> bool {
        let language = self.language;
        let values = language.classes_of(Role::Values).map(|values| &language.class(values).reference);
        let parts = language.rules.iter().flat_map(|rule| rule.clause.left.parts());
        let plugged =
            parts.filter_map(|part| if let Shape::Plug(_, inner) = &part.shape { Some(&**inner) } else { None });
        let mut whole = language
            .rules
            .iter()
            .filter(|rule| rule.whole != Whole::No)
            .map(|rule| &rule.clause.left)
            .chain(plugged)
            .chain(values);
        whole.any(|pattern| language.overlaps(pattern, form))
    }

    fn rules(&self, form: &Pattern) -> impl Iterator<Item = &'l Rule> + use<'l> {
        let language = self.language;
        language.form(form.head().filter(|_| form.as_list().is_some())).rules.iter().map(|&rule| &language.rules[rule])
    }

    /// The path to a frame's hole, and the class of contexts there.
    fn hole_by(&self, frame: &'l Production, form: &Pattern) -> Result<(Vec<usize>, ClassId), Fit<'l>> {
        let (fit, matched) = self.fit(&frame.pattern, form);
        let is_under_a_binder = frame
            .pattern
            .parts()
            .iter()
            .any(|part| part.as_list().is_some_and(|list| list.opens) || matches!(part.shape, Shape::Plug(..)));
        match fit {
            Fit::No => return Err(Fit::No),
            Fit::Yes if !is_under_a_binder && frame.equal.is_empty() => {}
            _ => return Err(Fit::Unknown),
        }
        for except in &frame.except {
            match self.fit(&except.pattern, form).0 {
                Fit::No => {}
                Fit::Yes => return Err(Fit::No),
                _ => return Err(Fit::Unknown),
            }
        }
        let hole = frame.pattern.vars().find(|var| var.hole).ok_or(Fit::No)?;
        let path = matched.of(hole.index).next().and_then(|(term, _)| form.path_to(term));
        path.map(|path| (path, hole.class)).ok_or(Fit::Unknown)
    }

    /// If contexts of a class lead down a path: the class that they reach there.
    pub fn class_along(&self, class: ClassId, form: &Pattern, path: &[usize]) -> Option<ClassId> {
        if path.is_empty() {
            return Some(class);
        }
        let frames = self.language.class(class).productions.iter();
        let mut holes = frames.filter_map(|frame| self.hole_by(frame, form).ok());
        holes.find_map(|(step, inner)| {
            self.class_along(inner, form.part(&step), path.strip_prefix(&step[..]).filter(|_| !step.is_empty())?)
        })
    }
}
