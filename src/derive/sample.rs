//! Patterns as terms, so that what works on a use can be asked about a whole clause.

use std::rc::Rc;

use crate::language::{Builtin, Call, ClassKind, List, Pattern, Repeat, Shape, Var};
use crate::rewrite::{At, Inspection, Subject};
use crate::term::{Context, Position, Stamp, Symbol, Term};

/// A metavariable, and its turn of each ellipsis over it.
pub type Leaf = (usize, Vec<usize>);

/// A pattern with each ellipsis repeated `length` times. Its metavariables are numbered by `leaves`.
pub fn unroll(pattern: &Pattern, length: usize, leaves: &mut Vec<Leaf>) -> Pattern {
    unroll_by(pattern, &|_| length, leaves)
}

/// `unroll`, with a length for each ellipsis.
pub fn unroll_by(pattern: &Pattern, length: &impl Fn(&Repeat) -> usize, leaves: &mut Vec<Leaf>) -> Pattern {
    let mut one = Vec::new();
    unroll_into(pattern, length, &mut Vec::new(), leaves, &mut one);
    one.pop().unwrap_or_else(|| pattern.clone())
}

fn unroll_into(
    pattern: &Pattern,
    length: &impl Fn(&Repeat) -> usize,
    turns: &mut Vec<usize>,
    leaves: &mut Vec<Leaf>,
    out: &mut Vec<Pattern>,
) {
    let mut all = |items: &[Pattern]| {
        let mut unrolled = Vec::new();
        items.iter().for_each(|item| unroll_into(item, length, turns, leaves, &mut unrolled));
        unrolled
    };
    let shape = match &pattern.shape {
        Shape::List(list) => {
            let items = all(&list.items);
            let tail = list.tail.as_deref().and_then(|tail| all(std::slice::from_ref(tail)).pop()).map(Box::new);
            Shape::List(List { items, tail, ..*list })
        }
        Shape::Call(call) => Shape::Call(Call { arguments: all(&call.arguments), ..*call }),
        Shape::Repeat(repeat) => {
            for turn in 0..length(repeat) {
                turns.push(turn);
                unroll_into(&repeat.item, length, turns, leaves, out);
                turns.pop();
            }
            return;
        }
        Shape::Var(var) => {
            let leaf =
                (var.index, turns.iter().copied().skip(var.skip.into()).take(var.depth.into()).collect::<Vec<_>>());
            let name = leaf.1.iter().fold(var.name.to_string(), |name, turn| format!("{name}_{}", turn + 1));
            let index = leaves.iter().position(|known| *known == leaf).unwrap_or_else(|| {
                leaves.push(leaf);
                leaves.len() - 1
            });
            Shape::Var(Var { index, name: Symbol::new(&name), ..*var })
        }
        other => other.clone(),
    };
    out.push(Pattern { shape, span: pattern.span });
}

/// A term that stands for all that a pattern matches, with each ellipsis taken once. A metavariable stands
/// for any term that matches `stands_for` of it. Positions in the term are positions in the pattern.
pub fn sample(inspection: &mut Inspection, pattern: &Pattern, stands_for: &impl Fn(&Pattern) -> Pattern) -> Subject {
    let term = sample_at(inspection, pattern, &mut Position::root(0), stands_for);
    inspection.root(&term, pattern.span)
}

fn sample_at(
    inspection: &mut Inspection,
    pattern: &Pattern,
    position: &mut Position,
    stands_for: &impl Fn(&Pattern) -> Pattern,
) -> Term {
    let (language, pattern) = (inspection.language, pattern.unrepeated());
    match &pattern.shape {
        Shape::Literal(atom) => atom.clone(),
        Shape::List(list) => {
            let mut items = Vec::new();
            for (index, item) in list.items.iter().chain(list.tail.as_deref()).enumerate() {
                position.path.push(index as u32);
                items.push((sample_at(inspection, item, position, stands_for), item.span));
                position.path.pop();
            }
            // A tail that takes anything stays after its dot. A variable there is taken for one more element.
            let is_open =
                list.tail.as_ref().and_then(|tail| tail.as_var()).is_some_and(|var| language.is_unexamined(var.class));
            let tail = items.pop_if(|_| is_open).map_or(Term::Nil, |(tail, _)| tail);
            Term::form(items, tail, Stamp::WRITTEN)
        }
        Shape::Var(var)
            if matches!(language.class(var.class).kind, ClassKind::Builtin(Builtin::Variable | Builtin::Symbol)) =>
        {
            Term::symbol(var.name)
        }
        Shape::Var(var)
            if position.path.last() == Some(&0)
                && let Some(keywords) = language.keywords_of(var.class) =>
        {
            Term::symbol(keywords[0])
        }
        _ => inspection.piece(Subject::new(
            Term::Context(Context::default()),
            At::Schematic(Rc::new(stands_for(pattern))),
            position.clone(),
            pattern.span,
        )),
    }
}

impl Pattern {
    /// The part of a pattern at a position in its sample.
    pub fn at(&self, path: &[u32]) -> Option<&Pattern> {
        path.iter()
            .try_fold(self.unrepeated(), |part, &index| part.children().nth(index as usize).map(Pattern::unrepeated))
    }
}
