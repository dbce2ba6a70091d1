//! The store at a stop: the cells that the term can reach, and the program's global variables.

use std::collections::VecDeque;
use std::rc::Rc;

use hashbrown::HashSet;

use super::text::{Ink, Line, lines};
use crate::language::View;
use crate::syntax::Fault;
use crate::term::{CellKind, Ident, Meaning, StoreCell, Term, Top};
use crate::trace::{Walker, Wanted};

const MAX_CELLS: usize = 500;

pub fn store(walker: &Walker, view: View) -> Result<Vec<Line>, Fault> {
    let (setup, mut printer) = (walker.machine.setup, walker.side_printer());
    let shows_all = matches!(view, View::Mixed | View::Core);
    let wanted = if shows_all { Wanted::Any } else { Wanted::Folded };
    let mut names: Vec<_> = setup.world.modules.borrow().names(Top::PROGRAM).collect();
    names.sort_unstable_by_key(|name| name.text());
    let global = |name| match setup.meaning(&setup.program_scope(), Ident::plain(name)) {
        Meaning::Global(cell) => Some(cell),
        _ => None,
    };
    // What has only been imported from the language is not the program's.
    let is_inherited = |cell: &Rc<StoreCell>| {
        setup.meaning(&Default::default(), Ident::plain(cell.name.symbol())).same(&Meaning::Global(cell.clone()))
    };
    let named = printer.state(&walker.machine, wanted)?.into_iter().flat_map(|reading| reading.cells);
    let mut pending: VecDeque<_> = named.chain(names.into_iter().filter_map(global)).collect();
    let (mut seen, mut rows) = (HashSet::new(), Vec::new());
    while let Some(cell) = pending.pop_front() {
        let is_hidden = (cell.name.mark() != 0 && !shows_all) || is_inherited(&cell);
        if is_hidden || !seen.insert(Rc::as_ptr(&cell)) {
            continue;
        }
        if rows.len() == MAX_CELLS {
            rows.push((true, Line::of(Ink::Aside, "and more")));
            break;
        }
        let name = Line::of(Ink::Strong, printer.name_of(&cell).text());
        if matches!(cell.get(), Term::Nil) {
            rows.push((false, name.and(Ink::Aside, " has no value yet")));
        } else if let Some(content) = printer.content(&cell, wanted)? {
            let is_function = cell.kind.get() == CellKind::Global && matches!(cell.get(), Term::Closure(_));
            rows.push((is_function, name.and(Ink::Aside, " = ").and(Ink::Plain, &content.term.inner.excerpt())));
            pending.extend(content.cells);
        }
    }
    // Global functions seldom change, so they come last.
    rows.sort_by_key(|(is_function, _)| *is_function);
    let all: Vec<Line> = rows.into_iter().map(|(_, line)| line).collect();
    Ok(if all.is_empty() { lines(Ink::Aside, "the store is empty") } else { all })
}
