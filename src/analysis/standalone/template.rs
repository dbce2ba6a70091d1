//! Filling in a template with symbolic terms, and the small operations on those.
//! The ordinary instantiator cannot serve, since ellipses and calls must stay in the result.

use super::Ineligibility;
use super::matching::Matched;
use crate::language::ellipsis::repeated;
use crate::language::{Clause, Language, Pattern, Shape};
use crate::term::{Ident, Mark, Symbol, Term};

pub struct SymbolicInstance<'f, 't> {
    pub language: &'f Language,
    pub clause: &'f Clause,
    pub matched: &'f Matched<'t>,
    /// Keeps the template's own names apart from those of other templates.
    pub mark: Mark,
}

impl SymbolicInstance<'_, '_> {
    pub fn fill(&self, template: &Pattern) -> Result<Pattern, Ineligibility> {
        if self.clause.variables.iter().any(|variable| variable.ellipses.len() > 1) {
            return Err(format!("{} has an ellipsis within an ellipsis", self.clause.left));
        }
        Ok(self.at_turn(template, 0).remove(0))
    }

    /// A template's instance at one turn of an ellipsis. There is one, unless the template is itself repeated.
    fn at_turn(&self, template: &Pattern, turn: usize) -> Vec<Pattern> {
        let own = |name| Shape::Literal(Term::Name(Ident::new(name, self.mark))).into();
        vec![match &template.shape {
            Shape::Var(var) => match self.matched.of(var.index).nth(if var.depth == 0 { 0 } else { turn }) {
                Some((term, _)) => term.clone(),
                None => own(var.name),
            },
            Shape::Literal(Term::Name(name)) if !self.language.is_reserved(name.symbol()) => own(name.symbol()),
            Shape::Repeat(repeat) => {
                let turns = repeat.vars.iter().take(1).flat_map(|var| self.matched.of(var.index)).enumerate();
                let items =
                    turns.map(|(turn, (_, is_repeated))| (self.at_turn(&repeat.item, turn).remove(0), is_repeated));
                return items
                    .map(|(item, is_repeated)| if is_repeated { repeated(item, 0, 0) } else { item })
                    .collect();
            }
            _ => template.spliced(&mut |child| self.at_turn(child, turn)),
        }]
    }
}

impl Pattern {
    pub(super) fn occurrences(&self, name: Symbol) -> usize {
        self.vars().filter(|var| var.name == name).count()
    }

    pub(super) fn with(&self, name: Symbol, by: &Pattern) -> Pattern {
        self.replacing(&|var| var.name == name, by)
    }

    pub(super) fn part(&self, path: &[usize]) -> &Pattern {
        path.iter().fold(self, |part, &index| part.children().nth(index).expect("the path was found in this term"))
    }

    pub(super) fn with_part(&self, path: &[usize], by: Pattern) -> Pattern {
        let mut whole = self.clone();
        *path.iter().fold(&mut whole, |part, &index| {
            part.children_mut().nth(index).expect("the path was found in this term")
        }) = by;
        whole
    }

    pub(super) fn path_to(&self, part: &Pattern) -> Option<Vec<usize>> {
        if std::ptr::eq(self, part) {
            return Some(Vec::new());
        }
        self.children().enumerate().find_map(|(index, child)| Some([vec![index], child.path_to(part)?].concat()))
    }
}
