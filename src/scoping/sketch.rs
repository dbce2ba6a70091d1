//! A left side, with shapes chosen for some of its metavariables, from which uses are made up.

use super::rule::Metavariable;
use crate::derive::{unroll, unroll_by};
use crate::language::{Builtin, ClassKind, Clause, Language, Pattern, Shape, ellipsis};
use crate::syntax::declaration::Role;
use crate::term::{ClassId, Ident, Position, Span, Stamp, Symbol, Term};

/// Enough to get past the usual conditions on a number.
const NUMBERS: [i64; 4] = [1, 0, 2, 100];
/// A recursive class is unfolded no further than this many of its metavariables.
const MAX_UNFOLDINGS: usize = 32;

#[derive(Clone)]
pub struct Sketch {
    pub left: Pattern,
    /// For each metavariable of `left`.
    sources: Vec<Source>,
}

/// What one of a sketch's metavariables is in the clause.
#[derive(Clone, Copy)]
pub struct Source {
    pub owner: Metavariable,
    /// Whether it is only a part of what the owner matches.
    pub is_inside: bool,
    /// The metavariable whose names it takes: itself, unless the two must match equal terms.
    namesake: usize,
}

/// How often each ellipsis repeats.
#[derive(Clone)]
pub struct Lengths {
    pub usual: usize,
    /// By the span of what is repeated.
    pub exceptions: Vec<(Span, usize)>,
}

/// A name in a made-up use, which stands for a metavariable in one turn of its ellipses.
#[derive(Clone)]
pub struct Leaf {
    /// The sketch's metavariable.
    pub variable: usize,
    pub source: Source,
    pub turns: Vec<usize>,
    pub name: Ident,
    pub position: Position,
    /// Whether any syntax at all could be in its place.
    pub is_open: bool,
}

impl Lengths {
    pub fn all(usual: usize) -> Lengths {
        Lengths { usual, exceptions: Vec::new() }
    }

    fn of(&self, repeated: Span) -> usize {
        self.exceptions.iter().find(|(span, _)| *span == repeated).map_or(self.usual, |&(_, length)| length)
    }
}

impl Sketch {
    pub fn of(language: &Language, clause: &Clause) -> Sketch {
        let mut left = clause.left.clone();
        spread_tails(language, &mut left, 0);
        let source = |owner| {
            let pair = clause.equal.iter().find(|&&(a, b)| a.max(b) == owner);
            Source { owner, is_inside: false, namesake: pair.map_or(owner, |&(a, b)| a.min(b)) }
        };
        Sketch { left, sources: (0..clause.variables.len()).map(source).collect() }
    }

    /// With `shape` in the place of a metavariable. Each of the shape's ellipses repeats `length` times.
    pub fn refined(&self, variable: usize, shape: &Pattern, length: usize) -> Sketch {
        let (Sketch { mut left, mut sources }, mut inner) = (self.clone(), Vec::new());
        let (mut shape, first, outer) = (unroll(shape, length, &mut inner), sources.len(), sources[variable]);
        let is_inside = outer.is_inside || shape.as_var().is_none();
        sources.extend((first..first + inner.len()).map(|namesake| Source { is_inside, namesake, ..outer }));
        left.each_part_mut(&mut |part| {
            let Some(depth) = part.as_var().filter(|var| var.index == variable).map(|var| var.depth) else { return };
            shape.each_part_mut(&mut |part| {
                if let Shape::Var(var) = &mut part.shape {
                    (var.index, var.skip, var.depth) = (first + var.index, 0, depth);
                }
            });
            *part = shape.clone();
        });
        Sketch { left, sources }
    }

    /// With the same names for `follower` as for `leader`.
    pub fn identified(&self, leader: usize, follower: usize) -> Sketch {
        let mut sketch = self.clone();
        sketch.sources[follower].namesake = self.sources[leader].namesake;
        sketch
    }

    /// How many different choices `completed` has.
    pub fn choices(&self, language: &Language) -> usize {
        self.left.vars().map(|var| members(language, var.class).len()).fold(1, usize::max)
    }

    /// With one of its class's members for each metavariable that a name would not match.
    pub fn completed(mut self, language: &Language, choice: usize) -> Sketch {
        let own = self.sources.len();
        for unfolding in 0..MAX_UNFOLDINGS {
            let mut classed = self.left.vars().map(|var| (var.index, members(language, var.class)));
            let Some((variable, members)) = classed.find(|(_, members)| !members.is_empty()) else { break };
            drop(classed);
            // Varying the choice further in leads out of a recursive class.
            let choice = choice + if variable < own { 0 } else { unfolding };
            self = self.refined(variable, &members[choice % members.len()], 1);
        }
        self
    }

    /// The spans of what its ellipses repeat.
    pub fn ellipses(&self) -> Vec<Span> {
        self.left.parts().into_iter().filter_map(Pattern::as_repeat).map(|repeat| repeat.item.span).collect()
    }

    /// A use, with a name of its own for each leaf.
    pub fn instance(&self, language: &Language, lengths: &Lengths) -> (Term, Vec<Leaf>) {
        let (mut numbered, mut leaves) = (Vec::new(), Vec::new());
        let unrolled = unroll_by(&self.left, &|repeat| lengths.of(repeat.item.span), &mut numbered);
        let form = written(&unrolled, self.left.span, &mut Position::root(0), &mut |index, class, position| {
            let (variable, turns) = numbered[index].clone();
            let source = self.sources[variable];
            // The space keeps it apart from every name that the language has.
            let name = Ident::plain(Symbol::new(&format!("{} {turns:?}", source.namesake)));
            leaves.push(Leaf { variable, source, turns, name, position, is_open: language.is_unexamined(class) });
            Term::Name(name)
        });
        (form, leaves)
    }
}

/// Reads `(a . rest)` as `(a rest ...)`, since what follows a dot is usually a list.
fn spread_tails(language: &Language, pattern: &mut Pattern, depth: u8) {
    match &mut pattern.shape {
        Shape::Var(var) => (var.skip, var.depth) = (0, depth),
        Shape::List(list) if list.items.iter().all(|item| item.as_repeat().is_none()) => {
            let tail = list.tail.take_if(|tail| tail.as_var().is_some_and(|var| language.is_unexamined(var.class)));
            list.items.extend(tail.map(|tail| ellipsis::repeated((*tail).clone(), 0, tail.span.end)));
        }
        _ => {}
    }
    let depth = depth + u8::from(pattern.as_repeat().is_some());
    pattern.children_mut().for_each(|child| spread_tails(language, child, depth));
}

/// Patterns for some members of a class, or none if a name will serve.
fn members(language: &Language, class: ClassId) -> Vec<Pattern> {
    let class = language.class(class);
    let productions = || class.productions.iter().map(|one| &one.pattern);
    let is_atom = |pattern: &Pattern| pattern.as_list().is_none();
    let atoms = match class.kind {
        ClassKind::Declared(Role::Terms) => Vec::new(),
        ClassKind::Declared(Role::Values) if productions().any(is_atom) => {
            return productions().filter(|one| is_atom(one)).cloned().collect();
        }
        ClassKind::Declared(_) => return productions().cloned().collect(),
        ClassKind::Builtin(Builtin::Number | Builtin::Integer | Builtin::Natural) => NUMBERS.map(Term::Int).to_vec(),
        ClassKind::Builtin(Builtin::Boolean) => vec![Term::True, Term::False],
        ClassKind::Builtin(Builtin::String) => vec![Term::string("text")],
        ClassKind::Builtin(Builtin::Character) => vec![Term::Char('a'.into())],
        ClassKind::Builtin(_) => Vec::new(),
    };
    atoms.into_iter().map(|atom| Pattern { shape: Shape::Literal(atom), span: Span::NONE }).collect()
}

/// A pattern with no ellipses, as a user would write it.
fn written(
    pattern: &Pattern,
    span: Span,
    position: &mut Position,
    leaf: &mut impl FnMut(usize, ClassId, Position) -> Term,
) -> Term {
    match &pattern.shape {
        Shape::Literal(atom) => atom.as_symbol().map_or_else(|| atom.clone(), Term::symbol),
        Shape::Var(var) => leaf(var.index, var.class, position.clone()),
        Shape::List(list) => {
            let mut items = Vec::new();
            for (index, item) in (0..).zip(pattern.children()) {
                position.path.push(index);
                items.push((written(item, span, position, leaf), span));
                position.path.pop();
            }
            let tail = items.pop_if(|_| list.tail.is_some()).map_or(Term::Nil, |(tail, _)| tail);
            Term::form(items, tail, Stamp::WRITTEN)
        }
        _ => Term::Nil,
    }
}
