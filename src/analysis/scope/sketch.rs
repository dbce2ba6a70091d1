//! A left side, with shapes chosen for some of its metavariables, from which sample uses are built.

use super::rule::VariableIndex;
use crate::language::{Builtin, Clause, Language, Pattern, Shape, ellipsis};
use crate::rewrite::{unroll, unroll_by};
use crate::term::{Ident, Position, Span, Symbol, Term};

/// Enough to get past the usual conditions on a number.
const NUMBERS: [i64; 4] = [1, 0, 2, 100];
/// A recursive class is unfolded no further than this many of its metavariables.
const MAX_UNFOLDINGS: usize = 32;

#[derive(Clone)]
pub struct Sketch {
    pub left: Pattern,
    /// Where each metavariable of `left` came from.
    sources: Vec<Provenance>,
}

/// What one of a sketch's metavariables is in the clause.
#[derive(Clone, Copy)]
pub struct Provenance {
    pub owner: VariableIndex,
    /// Whether it is only a part of what the owner matches.
    pub is_inside: bool,
    /// The metavariable whose names it takes: itself, unless the two must match equal terms.
    namesake: usize,
}

/// How often each ellipsis repeats.
#[derive(Clone)]
pub struct Lengths {
    pub usual: usize,
    /// The ellipses of another length, each known by the span of what it repeats.
    pub exceptions: Vec<(Span, usize)>,
}

/// A name in a sample use, which stands for a metavariable in one turn of its ellipses.
#[derive(Clone)]
pub struct SketchName {
    /// The sketch's metavariable.
    pub variable: usize,
    pub source: Provenance,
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
            Provenance { owner, is_inside: false, namesake: pair.map_or(owner, |&(a, b)| a.min(b)) }
        };
        Sketch { left, sources: (0..clause.variables.len()).map(source).collect() }
    }

    /// The sketch with `shape` in place of a metavariable. Each of the shape's ellipses repeats `length` times.
    pub fn refined(&self, variable: usize, shape: &Pattern, length: usize) -> Sketch {
        let (mut sources, mut inner) = (self.sources.clone(), Vec::new());
        let (shape, first, outer) = (unroll(shape, length, &mut inner), sources.len(), sources[variable]);
        let is_inside = outer.is_inside || shape.as_var().is_none();
        sources.extend((first..first + inner.len()).map(|namesake| Provenance { is_inside, namesake, ..outer }));
        let depth = self.left.vars().find(|var| var.index == variable).map_or(0, |var| var.depth);
        let shape = shape.with_vars(|var| (var.index, var.skip, var.depth) = (first + var.index, 0, depth));
        Sketch { left: self.left.replacing(&|var| var.index == variable, &shape), sources }
    }

    /// The sketch in which the metavariable `follower` gets the same names as `leader`.
    pub fn identified(&self, leader: usize, follower: usize) -> Sketch {
        let mut sketch = self.clone();
        sketch.sources[follower].namesake = self.sources[leader].namesake;
        sketch
    }

    /// How many different choices `completed` has.
    pub fn choices(&self, language: &Language) -> usize {
        self.left.vars().map(|var| language.members(var.class, &NUMBERS).len()).fold(1, usize::max)
    }

    /// The sketch with a member of its class in place of each metavariable that a name would not match.
    pub fn completed(mut self, language: &Language, choice: usize) -> Sketch {
        let own = self.sources.len();
        for unfolding in 0..MAX_UNFOLDINGS {
            // What a type binds stays inside it.
            let has_no_variable =
                |one: &Pattern| !one.vars().any(|var| language.is_builtin(var.class, &[Builtin::Variable]));
            let members = |class| {
                let is_a_type = language.types.classes.contains(&class);
                language
                    .members(class, &NUMBERS)
                    .into_iter()
                    .filter(|one| !is_a_type || has_no_variable(one))
                    .collect::<Vec<_>>()
            };
            let mut classed = self.left.vars().map(|var| (var.index, members(var.class)));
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
    pub fn instance(&self, language: &Language, lengths: &Lengths) -> (Term, Vec<SketchName>) {
        let (mut numbered, mut leaves) = (Vec::new(), Vec::new());
        let unrolled = unroll_by(&self.left, &|repeat| lengths.of(repeat.item.span), &mut numbered);
        let as_written = unrolled.with_parts(|part| {
            part.span = self.left.span;
            if let Some(name) = part.as_name() {
                part.shape = Shape::Literal(Term::symbol(name));
            }
        });
        let form = as_written.to_term(&mut |leaf, position| {
            let Some(var) = leaf.as_var() else { return Term::Nil };
            let ((variable, turns), position) = (numbered[var.index].clone(), position.clone());
            let source = self.sources[variable];
            // The space keeps it apart from every name that the language has.
            let name = Ident::plain(Symbol::new(&format!("{} {turns:?}", source.namesake)));
            leaves.push(SketchName {
                variable,
                source,
                turns,
                name,
                position,
                is_open: language.is_unexamined(var.class),
            });
            Term::Name(name)
        });
        (form, leaves)
    }
}

/// Reads `(a . rest)` as `(a rest ...)`, since what follows a dot is usually a list.
fn spread_tails(language: &Language, pattern: &mut Pattern, depth: u8) {
    match &mut pattern.shape {
        Shape::Var(var) => (var.skip, var.depth) = (0, depth),
        Shape::List(list) if !list.items.iter().any(Pattern::is_repeat) => {
            let tail = list.tail.take_if(|tail| language.takes_anything(tail));
            list.items.extend(tail.map(|tail| ellipsis::repeated((*tail).clone(), 0, tail.span.end)));
        }
        _ => {}
    }
    let depth = depth + u8::from(pattern.is_repeat());
    pattern.children_mut().for_each(|child| spread_tails(language, child, depth));
}
