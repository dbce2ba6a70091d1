//! The forms by which a language's phrases ask for what only a whole step can tell. `docs/reference/runtime.md` describes each.

use smallvec::SmallVec;

use crate::term::{Span, Stamp, Symbol, Term, deeper};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StepDirective {
    Call,
    Code,
    Scope,
    Binds,
    Assigned,
    Outer,
    Unused,
    Original,
    Library,
    AsWritten,
    IfTopLevel,
    Loop,
    IfShared,
    IfUnchanged,
    /// What `Assigned` becomes outside the `Scope` that it is in.
    AssignedWithin,
    /// Stands around a redex that is an atom, and so has no stamp of its own.
    Redex,
}

const NAMED: [(&str, StepDirective); 16] = [
    ("call", StepDirective::Call),
    ("code", StepDirective::Code),
    ("scope", StepDirective::Scope),
    ("binds", StepDirective::Binds),
    ("assigned", StepDirective::Assigned),
    ("outer", StepDirective::Outer),
    ("unused", StepDirective::Unused),
    ("original", StepDirective::Original),
    ("library", StepDirective::Library),
    ("as-written", StepDirective::AsWritten),
    ("if-top-level", StepDirective::IfTopLevel),
    ("loop", StepDirective::Loop),
    ("if-shared", StepDirective::IfShared),
    ("if-unchanged", StepDirective::IfUnchanged),
    ("assigned-within", StepDirective::AssignedWithin),
    ("redex", StepDirective::Redex),
];

/// The redex keeps this stamp through every phrase that does not take it apart.
const REDEX: Stamp = Stamp { tag: 1, ..Stamp::WRITTEN };
/// Any other form that has been rephrased, and whose directives have been obeyed.
const FINISHED: Stamp = Stamp { tag: 2, ..Stamp::WRITTEN };

impl StepDirective {
    /// The directive that heads a form, and its arguments.
    pub fn of(form: &Term) -> Option<(StepDirective, SmallVec<[&Term; 4]>)> {
        let first = form.as_pair()?;
        let Term::Marker(head) = first.head else { return None };
        let &(_, directive) = NAMED.iter().find(|(name, _)| *name == head.symbol().text())?;
        Some((directive, first.tail.cells().map(|cell| &cell.head).collect()))
    }

    pub fn with<const N: usize>(self, arguments: [Term; N]) -> Term {
        Term::cons(Term::marker(NAMED[self as usize].0), Span::NONE, Term::list(arguments), Stamp::WRITTEN)
    }
}

pub fn stamped(term: Term, stamp: Stamp) -> Term {
    term.as_pair().map_or(term.clone(), |first| Term::cons(first.head.clone(), first.span, first.tail.clone(), stamp))
}

pub fn as_redex(term: Term) -> Term {
    let is_a_form = term.as_pair().is_some() && StepDirective::of(&term).is_none();
    stamped(if is_a_form { term } else { StepDirective::Redex.with([term]) }, REDEX)
}

pub fn is_redex(term: &Term) -> bool {
    term.tag() == REDEX.tag
}

pub fn as_finished(term: Term) -> Term {
    if is_finished(&term) { term } else { stamped(term, FINISHED) }
}

pub fn is_finished(term: &Term) -> bool {
    term.tag() != 0
}

/// The term with no mark on its redex, and the path to that.
pub fn located_redex(term: Term) -> (Term, Option<Vec<u32>>) {
    fn search(term: &Term) -> Option<Vec<u32>> {
        if is_redex(term) {
            return Some(Vec::new());
        }
        let (index, mut inward) =
            (0..).zip(term.cells()).find_map(|(at, cell)| Some((at, deeper(|| search(&cell.head))?)))?;
        inward.push(index);
        Some(inward)
    }
    let Some(mut path) = search(&term) else { return (term, None) };
    path.reverse();
    let marked = term.at(&path).cloned().unwrap_or_default();
    let redex = StepDirective::of(&marked)
        .map_or_else(|| stamped(marked.clone(), Stamp::WRITTEN), |(_, parts)| parts[0].clone());
    (deeper(|| term.fill_one(&path, redex)), Some(path))
}

/// A form with each element replaced. It keeps its stamp.
pub fn map_elements(form: &Term, mut replace: impl FnMut(&Term) -> Term) -> Term {
    let Term::Pair(first) = form else { return form.clone() };
    let items: SmallVec<[_; 6]> = form.cells().map(|cell| (deeper(|| replace(&cell.head)), Span::NONE)).collect();
    let stamp = first.stamp();
    let mut items = items.into_iter();
    let head = items.next().map(|(head, _)| head).unwrap_or_default();
    Term::cons(head, Span::NONE, Term::form(items, Term::Nil, Stamp::WRITTEN), stamp)
}

/// What stands for something that cannot be written, with the part of it that can.
pub fn fold(name: Symbol, inner: Option<Term>) -> Term {
    let dots = || Term::name("⋯");
    Term::list([Term::symbol(name), dots()].into_iter().chain(inner.into_iter().flat_map(|inner| [inner, dots()])))
}

pub fn elements(list: &Term) -> impl Iterator<Item = &Term> {
    list.cells().map(|cell| &cell.head)
}

/// The name that a phrase gives as a name, a symbol or a string.
pub fn name_in(term: &Term) -> Option<Symbol> {
    match term {
        Term::Name(name) | Term::Symbol(name) => Some(name.symbol()),
        Term::Str(text) => Some(Symbol::new(&text.to_string())),
        Term::Cell(cell) => Some(cell.name.symbol()),
        _ => None,
    }
}
