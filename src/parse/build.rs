//! A production's term, from what its holes have read. Each part gets the span of its text.

use crate::language::{Call, Callee, Pattern, Shape, Var};
use crate::syntax::{Diagnostic, Limits, Spanned};
use crate::term::{Span, Stamp, Term};

/// What a hole has read: under each repetition, a sequence.
pub enum Capture {
    One(Term, Span),
    Many(Vec<Capture>),
}

impl Default for Capture {
    fn default() -> Capture {
        Capture::Many(Vec::new())
    }
}

struct Builder<'b> {
    captures: &'b [Capture],
    /// Which turn each enclosing ellipsis is at, outermost first.
    turns: Vec<usize>,
    span: Span,
    limits: &'b Limits,
}

pub fn instantiate(term: &Pattern, captures: &[Capture], span: Span, limits: &Limits) -> Result<Term, Diagnostic> {
    Ok(Builder { captures, turns: Vec::new(), span, limits }.one(term)?.0)
}

impl<'b> Builder<'b> {
    /// The part of a hole's capture that the current turns select.
    fn capture(&self, var: &Var) -> &'b Capture {
        let turns = self.turns.iter().skip(var.skip.into()).take(var.depth.into());
        turns.fold(&self.captures[var.index], |capture, &turn| match capture {
            Capture::Many(all) => &all[turn],
            one => one,
        })
    }

    fn one(&mut self, pattern: &Pattern) -> Result<Spanned<Term>, Diagnostic> {
        Ok(match &pattern.shape {
            Shape::Var(var) if let Capture::One(term, span) = self.capture(var) => (term.clone(), *span),
            Shape::Literal(atom) => (atom.clone(), self.span),
            Shape::List(list) => {
                let items = self.all(&list.items)?;
                let tail = list.tail.as_ref().map_or(Ok(Term::Nil), |tail| self.one(tail).map(|(term, _)| term))?;
                let start = items.iter().map(|(_, span)| span.start).min().unwrap_or(self.span.start);
                let end = items.iter().map(|(_, span)| span.end).max().unwrap_or(self.span.end);
                (Term::form(items, tail, Stamp::WRITTEN), Span::new(start, end))
            }
            Shape::Call(call) => (self.call(call)?, self.span),
            _ => unreachable!("loading admits no other term for a production"),
        })
    }

    fn all(&mut self, patterns: &[Pattern]) -> Result<Vec<Spanned<Term>>, Diagnostic> {
        let mut items = Vec::with_capacity(patterns.len());
        patterns.iter().try_for_each(|pattern| self.add(pattern, &mut items)).map(|()| items)
    }

    fn add(&mut self, pattern: &Pattern, items: &mut Vec<Spanned<Term>>) -> Result<(), Diagnostic> {
        let Some(repeat) = pattern.as_repeat() else { return self.one(pattern).map(|item| items.push(item)) };
        let lengths = repeat.vars.iter().map(|var| match self.capture(var) {
            Capture::Many(all) => all.len(),
            Capture::One(..) => 0,
        });
        for turn in 0..lengths.min().unwrap_or(0) {
            self.turns.push(turn);
            self.add(&repeat.item, items)?;
            self.turns.pop();
        }
        Ok(())
    }

    fn call(&mut self, call: &Call) -> Result<Term, Diagnostic> {
        let arguments = self.all(&call.arguments)?;
        let arguments: Vec<&Term> = arguments.iter().map(|(term, _)| term).collect();
        let message = match call.callee {
            Callee::Primitive(primitive) => {
                let result =
                    primitive.arity.contains(&arguments.len()).then(|| (primitive.apply)(&arguments, self.limits));
                match result {
                    Some(Ok(term)) => return Ok(term),
                    _ => crate::language::primitive::explain(primitive, &arguments, result.and_then(Result::err)),
                }
            }
            _ => arguments
                .iter()
                .map(|part| if let Term::Str(text) = part { text.to_string() } else { part.excerpt() })
                .collect(),
        };
        Err(Diagnostic::invalid(message).at(self.span, "here"))
    }
}
