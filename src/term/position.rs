//! Positions inside a term, and replacement at them.

use smallvec::SmallVec;
use tinyvec::TinyVec;

use super::{Span, Term, deeper};

/// Element indices, from the outside in; what follows a dot counts as one more element.
/// `root` tells apart the terms that one matcher looks at.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    pub root: u32,
    pub path: Indices,
}

/// The matcher clones these all the time, and a `SmallVec` would go element by element.
pub type Indices = TinyVec<[u32; 3]>;

impl Position {
    pub fn root(root: u32) -> Position {
        Position { root, path: Indices::new() }
    }

    pub fn encloses(&self, other: &Position) -> bool {
        self.root == other.root && other.path.starts_with(&self.path)
    }
}

impl Term {
    pub fn at(&self, path: &[u32]) -> Option<&Term> {
        path.iter().try_fold(self, |term, &index| {
            let rest = (0..index).try_fold(term, |rest, _| rest.as_pair().map(|cell| &cell.tail))?;
            rest.as_pair().map(|cell| &cell.head).or((!matches!(rest, Term::Nil)).then_some(rest))
        })
    }

    /// This syntax with each atom replaced.
    pub fn map_atoms(&self, replace: &mut dyn FnMut(&Term) -> Term) -> Term {
        let Term::Pair(first) = self else { return replace(self) };
        let items: Vec<_> = self.cells().map(|cell| (deeper(|| cell.head.map_atoms(replace)), cell.span)).collect();
        Term::form(items, replace(self.end()), first.stamp())
    }

    /// Where a slot is. Only the lists that have its mark are searched.
    pub fn path_to(&self, slot: &Term) -> Option<Vec<u32>> {
        if self.same(slot) {
            return Some(Vec::new());
        }
        let cells = self.cells().take_while(|cell| cell.marks.may_contain(slot.marks().greatest()));
        (0..).zip(cells).find_map(|(index, cell)| Some([vec![index], deeper(|| cell.head.path_to(slot))?].concat()))
    }

    /// This term with the given positions replaced, sharing all that follows the last of them.
    pub fn fill<'p>(&self, replacements: impl IntoIterator<Item = (&'p Position, Term)>) -> Term {
        let mut sorted: SmallVec<[_; 4]> = replacements.into_iter().map(|(at, term)| (&at.path[..], term)).collect();
        sorted.sort_by_key(|(path, _)| *path);
        self.fill_sorted(&sorted, 0)
    }

    /// Where the element at a path was written.
    pub fn span_at(&self, path: &[u32]) -> Span {
        let cell = path.split_last().and_then(|(&index, outer)| self.at(outer)?.cells().nth(index as usize));
        cell.map_or(Span::NONE, |cell| cell.span)
    }

    /// `fill`, for one position that is not deep.
    pub fn fill_one(&self, path: &[u32], by: Term) -> Term {
        let Some((&index, inner)) = path.split_first() else { return by };
        let cells: SmallVec<[_; 8]> = self.cells().take(index as usize + 1).collect();
        let Some((last, before)) = cells.split_last() else { return self.clone() };
        let filled = Term::cons(last.head.fill_one(inner, by), last.span, last.tail.clone(), last.stamp());
        before.iter().rev().fold(filled, |tail, cell| Term::cons(cell.head.clone(), cell.span, tail, cell.stamp()))
    }

    fn fill_sorted(&self, mut replacements: &[(&[u32], Term)], depth: usize) -> Term {
        if let Some((_, term)) = replacements.first().filter(|(path, _)| path.len() == depth) {
            return term.clone();
        }
        let mut rebuilt = SmallVec::<[_; 4]>::new();
        let mut rest = self;
        while let (Term::Pair(cell), false) = (rest, replacements.is_empty()) {
            let here = replacements.iter().take_while(|(path, _)| path[depth] as usize == rebuilt.len()).count();
            rebuilt.push((deeper(|| cell.head.fill_sorted(&replacements[..here], depth + 1)), cell));
            (rest, replacements) = (&cell.tail, &replacements[here..]);
        }
        let tail = replacements.first().map_or(rest, |(_, after_the_dot)| after_the_dot).clone();
        rebuilt.into_iter().rev().fold(tail, |tail, (head, cell)| Term::cons(head, cell.span, tail, cell.stamp()))
    }
}
