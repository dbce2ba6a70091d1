//! One rule with ellipses, from the rules at several lengths. It is guessed from one, and checked against them all.
//!
//! At a fixed length, the members of the sequence `e` are named `e_1`, `e_2` and so on.

use hashbrown::HashMap;

use super::sample::is_ellipsis;
use crate::search::{names_in, rename};
use crate::term::{Ident, Symbol, Term, deeper};

const GUESSED_AT: usize = 3;
pub(super) const LONGEST: usize = 4;
/// Starts the name of each sequence of unknowns. They differ in their marks, as all unknowns do.
const UNKNOWNS: &str = "??";

pub(super) fn schema(sequences: &[Symbol], rules: &[(usize, &Term)]) -> Option<Term> {
    let (_, sample) = rules.iter().find(|(length, _)| *length == GUESSED_AT)?;
    let of_unknowns = names_in(sample).filter(|name| name.mark() != 0).map(sequence_of);
    let sequences = Sequences(sequences.iter().copied().chain(of_unknowns).collect());
    let guess = sequences.fold(&sequences.with_unknowns_by_turn(sample));
    rules.iter().all(|(length, rule)| is_alike(&sequences.unfold(&guess, *length), rule)).then_some(guess)
}

fn sequence_of(unknown: Ident) -> Symbol {
    Symbol::new(&format!("{UNKNOWNS}{}", unknown.symbol()))
}

/// Whether two rules differ only in the names of their unknowns.
fn is_alike(a: &Term, b: &Term) -> bool {
    let canonical = |term| {
        let mut numbers = HashMap::new();
        let mut renumber = |name: Ident| {
            let next = numbers.len() + 1;
            Ident::plain(Symbol::new(&format!("?{}", numbers.entry(name).or_insert(next))))
        };
        rename(term, &mut |name| if name.mark() == 0 { name } else { renumber(name) }).to_string()
    };
    canonical(a) == canonical(b)
}

fn member(sequence: Ident, turn: usize) -> Ident {
    Ident::new(Symbol::new(&format!("{}_{turn}", sequence.symbol())), sequence.mark())
}

struct Sequences(Vec<Symbol>);

impl Sequences {
    /// The sequence that a name is a member of, and its turn.
    fn split(&self, name: Ident) -> Option<(Ident, usize)> {
        let (stem, turn) = name.symbol().text().rsplit_once('_')?;
        let sequence = self.0.iter().find(|sequence| sequence.text() == stem)?;
        Some((Ident::new(*sequence, name.mark()), turn.parse().ok()?))
    }

    /// The turn that all of a term's members of sequences have, if it has some and they agree.
    fn turn_of(&self, term: &Term) -> Option<usize> {
        let mut turns = names_in(term).filter_map(|name| Some(self.split(name)?.1));
        turns.next().filter(|&first| turns.all(|turn| turn == first))
    }

    /// An unknown that goes with the names of only one turn is taken for a member of a sequence.
    fn with_unknowns_by_turn(&self, rule: &Term) -> Term {
        let mut seen = Vec::new();
        self.find_unknowns(rule, &mut seen);
        let (mut counts, mut members) = ([0; GUESSED_AT + 1], HashMap::new());
        for &(unknown, turn) in &seen {
            if !members.contains_key(&unknown) && seen.iter().all(|other| other.0 != unknown || other.1 == turn) {
                counts[turn.min(GUESSED_AT)] += 1;
                members.insert(unknown, member(Ident::new(sequence_of(unknown), counts[turn.min(GUESSED_AT)]), turn));
            }
        }
        rename(rule, &mut |name| members.get(&name).copied().unwrap_or(name))
    }

    fn find_unknowns(&self, term: &Term, seen: &mut Vec<(Ident, usize)>) {
        match self.turn_of(term) {
            Some(turn) => seen.extend(names_in(term).filter(|name| name.mark() != 0).map(|name| (name, turn))),
            None => term.cells().for_each(|cell| deeper(|| self.find_unknowns(&cell.head, seen))),
        }
    }

    /// Replaces each run of elements that go through the turns by one element and `...`.
    fn fold(&self, term: &Term) -> Term {
        if term.as_pair().is_none() || !term.is_list() {
            return term.clone();
        }
        let items: Vec<&Term> = term.cells().map(|cell| &cell.head).collect();
        let (mut rest, mut folded) = (&items[..], Vec::new());
        while let [first, others @ ..] = rest {
            let is_a_run =
                (0..GUESSED_AT).all(|index| rest.get(index).is_some_and(|item| self.turn_of(item) == Some(index + 1)));
            if is_a_run {
                let general = rename(first, &mut |name| self.split(name).map_or(name, |(sequence, _)| sequence));
                folded.extend([general, Term::name("...")]);
                rest = &rest[GUESSED_AT..];
            } else {
                folded.push(deeper(|| self.fold(first)));
                rest = others;
            }
        }
        Term::list(folded)
    }

    fn unfold(&self, term: &Term, length: usize) -> Term {
        if term.as_pair().is_none() || !term.is_list() {
            return term.clone();
        }
        let is_a_sequence = |name: Ident| self.0.contains(&name.symbol());
        let mut items = Vec::new();
        for cell in term.cells() {
            let Some(repeated) = items.pop_if(|last| is_ellipsis(&cell.head) && names_in(last).any(is_a_sequence))
            else {
                items.push(deeper(|| self.unfold(&cell.head, length)));
                continue;
            };
            let at = |turn| rename(&repeated, &mut |name| if is_a_sequence(name) { member(name, turn) } else { name });
            items.extend((1..=length).map(at));
        }
        Term::list(items)
    }
}
