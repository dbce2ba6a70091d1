//! Sample terms for patterns, so that what works on a use can be asked about a whole clause. A position in a sample is
//! the same position in its pattern.

use std::rc::Rc;

use super::{At, Matcher, Scrutinee};
use crate::language::{Call, ClassKind, Language, List, Pattern, Repeat, Shape, Var};
use crate::syntax::declaration::Role;
use crate::term::{ClassId, Context, Position, Span, Stamp, Symbol, Term};

/// A metavariable, and its turn of each ellipsis over it.
pub type SampleLeaf = (usize, Vec<usize>);

/// A pattern with each ellipsis repeated `length` times. Its metavariables are numbered by `leaves`.
pub fn unroll(pattern: &Pattern, length: usize, leaves: &mut Vec<SampleLeaf>) -> Pattern {
    unroll_by(pattern, &|_| length, leaves)
}

/// `unroll`, with a length for each ellipsis.
pub fn unroll_by(pattern: &Pattern, length: &impl Fn(&Repeat) -> usize, leaves: &mut Vec<SampleLeaf>) -> Pattern {
    unrolled(pattern, length, &[], leaves).pop().unwrap_or_else(|| pattern.clone())
}

fn unrolled(
    pattern: &Pattern,
    length: &impl Fn(&Repeat) -> usize,
    turns: &[usize],
    leaves: &mut Vec<SampleLeaf>,
) -> Vec<Pattern> {
    match &pattern.shape {
        Shape::Repeat(repeat) => {
            let at = |turn| unrolled(&repeat.item, length, &[turns, &[turn]].concat(), leaves);
            (0..length(repeat)).flat_map(at).collect()
        }
        Shape::Var(var) => {
            let leaf: SampleLeaf =
                (var.index, turns.iter().copied().skip(var.skip.into()).take(var.depth.into()).collect());
            let name = leaf.1.iter().fold(var.name.to_string(), |name, turn| format!("{name}_{}", turn + 1));
            let index = leaves.iter().position(|known| *known == leaf).unwrap_or(leaves.len());
            leaves.extend((index == leaves.len()).then_some(leaf));
            vec![Pattern { shape: Shape::Var(Var { index, name: Symbol::new(&name), ..*var }), span: pattern.span }]
        }
        _ => vec![pattern.spliced(&mut |child| unrolled(child, length, turns, leaves))],
    }
}

/// A class is followed this deep in search of a member.
const MEMBER_DEPTH: usize = 4;

/// A term that stands for all that a pattern matches, with each ellipsis taken once. A metavariable stands
/// for any term that matches `stands_for` of it.
pub fn sample(matcher: &mut Matcher, pattern: &Pattern, stands_for: &impl Fn(&Pattern) -> Pattern) -> Scrutinee {
    let language = matcher.language;
    // A tail that takes anything stays after its dot. A variable there is taken for one more element.
    let is_dotted = |tail: &Pattern| tail.as_var().is_some_and(|var| language.is_unexamined(var.class));
    let term = build(pattern, &is_dotted, &mut Position::root(0), &mut |leaf, position| match leaf.as_var() {
        Some(var) if language.is_name_class(var.class) => Term::symbol(var.name),
        Some(var)
            if position.path.last() == Some(&0)
                && let Some(keywords) = language.keywords_of(var.class) =>
        {
            Term::symbol(keywords[0])
        }
        _ => {
            let at = At::Schematic(Rc::new(stands_for(leaf)));
            matcher.piece(Scrutinee::new(Term::Context(Context::default()), at, position.clone(), leaf.span))
        }
    });
    matcher.root(&term, pattern.span)
}

fn build(
    pattern: &Pattern,
    is_dotted: &impl Fn(&Pattern) -> bool,
    position: &mut Position,
    leaf: &mut impl FnMut(&Pattern, &Position) -> Term,
) -> Term {
    let pattern = pattern.unrepeated();
    match &pattern.shape {
        Shape::Literal(atom) => atom.clone(),
        Shape::List(list) => {
            let mut items = Vec::new();
            for (index, item) in (0..).zip(pattern.children()) {
                position.path.push(index);
                items.push((build(item, is_dotted, position, leaf), item.span));
                position.path.pop();
            }
            let tail = items.pop_if(|_| list.tail.as_deref().is_some_and(is_dotted));
            Term::form(items, tail.map_or(Term::Nil, |(tail, _)| tail), Stamp::WRITTEN)
        }
        _ => leaf(pattern, position),
    }
}

impl Language {
    /// Patterns for some members of a class, or none if a name will serve.
    pub fn members(&self, class: ClassId, numbers: &[i64]) -> Vec<Pattern> {
        let productions = || self.class(class).productions.iter().map(|one| &one.pattern);
        let atoms = match self.class(class).kind {
            ClassKind::Declared(Role::Values) if productions().any(|one| one.as_list().is_none()) => {
                return productions().filter(|one| one.as_list().is_none()).cloned().collect();
            }
            ClassKind::Declared(role) => return productions().filter(|_| role != Role::Terms).cloned().collect(),
            ClassKind::Builtin(builtin) => {
                let atoms = numbers.iter().map(|&number| Term::Int(number));
                let atoms = atoms.chain([Term::True, Term::False, Term::string("text"), Term::character('a')]);
                atoms.filter(move |atom| builtin.admits(atom) && !builtin.admits(&Term::name("x")))
            }
        };
        atoms.map(|atom| Pattern { shape: Shape::Literal(atom), span: Span::NONE }).collect()
    }

    /// One member of a class, an atom if possible, or `None` if a name will serve.
    pub fn member(&self, class: ClassId, number: i64) -> Option<Term> {
        self.member_within(class, number, MEMBER_DEPTH)
    }

    fn member_within(&self, class: ClassId, number: i64, depth: usize) -> Option<Term> {
        let rank = |one: &Pattern| match &one.shape {
            Shape::Var(var) if self.role(var.class).is_none() => 0,
            Shape::Literal(_) => 1,
            _ => 2,
        };
        let (simplest, depth) = (self.members(class, &[number]).into_iter().min_by_key(rank)?, depth.checked_sub(1)?);
        let inner = |part: &Pattern| self.member_within(part.as_var()?.class, number, depth);
        match simplest.shape {
            Shape::Var(_) => inner(&simplest),
            _ => Some(simplest.to_term(&mut |part, _| inner(part).unwrap_or(Term::name("?")))),
        }
    }
}

impl Pattern {
    /// A copy of a list or a call, with the patterns that `each` gives in place of each element.
    pub fn spliced(&self, each: &mut dyn FnMut(&Pattern) -> Vec<Pattern>) -> Pattern {
        let shape = match &self.shape {
            Shape::List(list) => {
                let items = list.items.iter().flat_map(&mut *each).collect();
                Shape::List(List {
                    items,
                    tail: list.tail.as_deref().and_then(|tail| each(tail).pop()).map(Box::new),
                    ..*list
                })
            }
            Shape::Call(call) => {
                Shape::Call(Call { arguments: call.arguments.iter().flat_map(each).collect(), ..*call })
            }
            other => other.clone(),
        };
        Pattern { shape, span: self.span }
    }

    /// The pattern as a term, with each ellipsis taken once. `leaf` gives the term for each metavariable and call.
    pub fn to_term(&self, leaf: &mut impl FnMut(&Pattern, &Position) -> Term) -> Term {
        build(self, &|_| true, &mut Position::root(0), leaf)
    }

    /// The part of a pattern at a position in its sample.
    pub fn at(&self, path: &[u32]) -> Option<&Pattern> {
        path.iter()
            .try_fold(self.unrepeated(), |part, &index| part.children().nth(index as usize).map(Pattern::unrepeated))
    }
}
