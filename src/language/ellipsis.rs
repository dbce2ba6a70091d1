//! A template's ellipses: which metavariables each one moves through, and which merely copy the left side's.

use super::{Pattern, Repeat, Shape, TailCheck, Var, Variable};
use crate::syntax::{Diagnostic, plural};
use crate::term::Span;

/// `lefts` are the patterns that bound the `variables`.
pub fn finish(template: &mut Pattern, variables: &[Variable], lefts: &[&Pattern]) -> Result<(), Diagnostic> {
    let originals: Vec<&Repeat> = lefts.iter().flat_map(|left| left.parts()).filter_map(Pattern::as_repeat).collect();
    Ellipses { variables, originals }.attach(template, 0, &[])
}

struct Ellipses<'e> {
    variables: &'e [Variable],
    originals: Vec<&'e Repeat>,
}

impl Ellipses<'_> {
    /// `level` counts the ellipses around the template, and `companions` share the innermost with it.
    fn attach(&self, template: &mut Pattern, level: u8, companions: &[Var]) -> Result<(), Diagnostic> {
        match &mut template.shape {
            Shape::Var(var) if var.depth > level => {
                let message = format!(
                    "`{}` matches a sequence, and needs {} after it",
                    var.name,
                    plural(var.depth - level, "more `...`").trim_end_matches('s')
                );
                let error = Diagnostic::invalid(message)
                    .at(template.span, "expected `...` after this, or after a list around it");
                Err(error.at(self.variables[var.index].span, "bound under `...` here"))
            }
            Shape::Var(var) => {
                // In `((x e) ...) ...` an `x` that was matched beside `e ...` keeps in step with it.
                let own = &self.variables[var.index].ellipses;
                let leaders = companions
                    .iter()
                    .filter(|other| other.depth <= level && self.variables[other.index].ellipses.starts_with(own));
                var.skip = level - leaders.map(|other| other.depth).fold(var.depth, u8::max);
                Ok(())
            }
            Shape::Repeat(repeat) => {
                let companions = std::mem::take(&mut repeat.vars);
                self.attach(&mut repeat.item, level + 1, &companions)?;
                repeat.vars = repeat
                    .item
                    .vars()
                    .filter(|var| (var.skip..var.skip + var.depth).contains(&level))
                    .copied()
                    .collect();
                if repeat.vars.is_empty() {
                    let error = Diagnostic::invalid("this `...` has nothing to repeat");
                    return Err(error.at(template.span, "expected a metavariable that the left side binds under `...`"));
                }
                repeat.id = self
                    .originals
                    .iter()
                    .find(|original| is_copy(&repeat.item, &original.item))
                    .map_or(0, |original| original.id);
                Ok(())
            }
            _ => template.children_mut().try_for_each(|child| self.attach(child, level, companions)),
        }
    }
}

/// A name in a template is a new identifier, so one that holds a name copies nothing.
fn is_copy(template: &Pattern, original: &Pattern) -> bool {
    let children_are = || {
        template.children().count() == original.children().count()
            && template.children().zip(original.children()).all(|(a, b)| is_copy(a, b))
    };
    match (&template.shape, &original.shape) {
        (Shape::Var(a), Shape::Var(b)) => a.index == b.index,
        (Shape::Literal(a), Shape::Literal(b)) => a.is_literal() && a.same(b),
        (Shape::List(a), Shape::List(b)) => !a.visible && a.tail.is_some() == b.tail.is_some() && children_are(),
        (Shape::Repeat(_), Shape::Repeat(_)) => children_are(),
        _ => false,
    }
}

/// `item ...`, ending at `end`. In a template, `finish` revises which metavariables drive it.
pub fn repeated(item: Pattern, id: u16, end: u32) -> Pattern {
    let (span, vars) = (Span::new(item.span.start, end), item.vars().copied().collect());
    Pattern { shape: Shape::Repeat(Box::new(Repeat { item, id, vars, check: TailCheck::Always })), span }
}
