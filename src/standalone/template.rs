//! Filling in a template with symbolic terms, and the small operations on those.

use super::Refusal;
use super::matching::Matched;
use crate::language::{Call, Clause, Language, List, Pattern, Repeat, Shape, TailCheck, Var};
use crate::term::{ClassId, Ident, Mark, Span, Symbol, Term};

pub struct Filling<'f, 't> {
    pub language: &'f Language,
    pub clause: &'f Clause,
    pub matched: &'f Matched<'t>,
    /// Keeps the template's own names apart from those of other templates.
    pub mark: Mark,
}

impl Filling<'_, '_> {
    pub fn fill(&self, template: &Pattern) -> Result<Pattern, Refusal> {
        if self.clause.variables.iter().any(|variable| variable.ellipses.len() > 1) {
            return Err(format!("{} has an ellipsis within an ellipsis", self.clause.left));
        }
        Ok(self.at_turn(template, 0))
    }

    fn at_turn(&self, template: &Pattern, turn: usize) -> Pattern {
        let own = |name| Shape::Literal(Term::Name(Ident::new(name, self.mark)));
        shaped(match &template.shape {
            Shape::Var(var) => match self.matched.of(var.index).nth(if var.depth == 0 { 0 } else { turn }) {
                Some((term, _)) => return term.clone(),
                None => own(var.name),
            },
            Shape::Literal(Term::Name(name)) if !self.language.is_reserved(name.symbol()) => own(name.symbol()),
            Shape::List(list) => {
                let tail = list.tail.as_deref().map(|tail| Box::new(self.at_turn(tail, turn)));
                Shape::List(List { items: self.items(&list.items, turn), tail, ..*list })
            }
            Shape::Call(call) => Shape::Call(Call { arguments: self.items(&call.arguments, turn), ..*call }),
            other => other.clone(),
        })
    }

    fn items(&self, items: &[Pattern], turn: usize) -> Vec<Pattern> {
        let mut filled = Vec::new();
        for item in items {
            let Some(Repeat { item, vars, .. }) = item.as_repeat() else {
                filled.push(self.at_turn(item, turn));
                continue;
            };
            for (turn, (_, is_repeated)) in vars.iter().take(1).flat_map(|var| self.matched.of(var.index)).enumerate() {
                let item = self.at_turn(item, turn);
                filled.push(if is_repeated {
                    shaped(Shape::Repeat(Box::new(Repeat { item, id: 0, vars: Vec::new(), check: TailCheck::None })))
                } else {
                    item
                });
            }
        }
        filled
    }
}

pub fn shaped(shape: Shape) -> Pattern {
    Pattern { shape, span: Span::NONE }
}

pub fn metavariable(name: Symbol, class: ClassId) -> Pattern {
    shaped(Shape::Var(Var::new(name, class)))
}

impl Pattern {
    pub fn head(&self) -> Option<Symbol> {
        self.as_list().and_then(|list| list.items.first()).unwrap_or(self).as_name()
    }

    pub(super) fn occurrences(&self, name: Symbol) -> usize {
        self.vars().filter(|var| var.name == name).count()
    }

    pub(super) fn with(&self, name: Symbol, by: &Pattern) -> Pattern {
        let mut changed =
            if self.as_var().is_some_and(|var| var.name == name) { return by.clone() } else { self.clone() };
        changed.children_mut().for_each(|child| *child = child.with(name, by));
        changed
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
