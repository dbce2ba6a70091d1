//! What the reader has been told of the store, and what must be said at the next step.

use std::collections::VecDeque;
use std::rc::{Rc, Weak};

use hashbrown::{HashMap, HashSet};

use super::printer::Printer;
use super::readback::Wanted;
use crate::syntax::Fault;
use crate::term::{CellKind, StoreCell, Symbol, Term};

#[derive(Clone, Default)]
pub struct KnownStore {
    /// In the order met. The weak reference keeps the cell's address from being used again.
    cells: Vec<(Weak<StoreCell>, Option<String>)>,
    by_address: HashMap<*const StoreCell, usize>,
}

impl KnownStore {
    /// All the cells that the reader knows of.
    pub fn cells(&self) -> impl Iterator<Item = Rc<StoreCell>> {
        self.cells.iter().filter_map(|(cell, _)| cell.upgrade())
    }

    /// Keeps one of each, and none that has come and gone unseen.
    pub fn sift(&self, assigned: &mut Vec<Rc<StoreCell>>) {
        let mut seen = HashSet::new();
        assigned.retain(|cell| seen.insert(Rc::as_ptr(cell)));
        assigned.retain(|cell| Rc::strong_count(cell) > 1 || self.by_address.contains_key(&Rc::as_ptr(cell)));
    }

    /// Of the cells that may have `changed` and those that a term has `named`, those that are news, with their contents.
    /// In the surface views, a cell that holds a sugar's machinery is known only by its name.
    pub fn news(
        &mut self,
        printer: &mut Printer,
        changed: Vec<Rc<StoreCell>>,
        named: Vec<Rc<StoreCell>>,
        shows_all: bool,
    ) -> Result<Vec<(Symbol, Term)>, Fault> {
        let flagged = |cells: Vec<Rc<StoreCell>>, flag| cells.into_iter().map(move |cell| (cell, flag));
        let (mut pending, mut news): (VecDeque<_>, _) =
            (flagged(changed, true).chain(flagged(named, false)).collect(), Vec::new());
        while let Some((cell, may_have_changed)) = pending.pop_front() {
            let is_known = self.by_address.contains_key(&Rc::as_ptr(&cell));
            // A global variable is no news until it changes, and a function cannot change in place.
            let is_old_news = cell.kind.get() == CellKind::Global && !may_have_changed;
            let is_function = matches!(cell.get(), Term::Closure(_) | Term::Primitive(_));
            let is_hidden = (!shows_all && cell.name.mark() != 0) || matches!(cell.get(), Term::Nil);
            if (is_known && !may_have_changed) || is_hidden || (is_old_news && is_function) {
                continue;
            }
            let content = printer.content(&cell, if shows_all { Wanted::Any } else { Wanted::Surface })?;
            let text = content.as_ref().map(|content| content.term.to_string());
            let before = std::mem::replace(self.text_of(&cell), text.clone());
            if let Some(content) = content.filter(|_| before != text && !is_old_news) {
                news.push((printer.name_of(&cell), content.term.inner));
                pending.extend(flagged(content.cells, false));
            }
        }
        Ok(news)
    }

    fn text_of(&mut self, cell: &Rc<StoreCell>) -> &mut Option<String> {
        if self.cells.len() == self.cells.capacity() {
            self.cells.retain(|(cell, _)| cell.strong_count() > 0);
            self.cells.reserve(self.cells.len() + 16);
            self.by_address = self.cells.iter().enumerate().map(|(index, (cell, _))| (cell.as_ptr(), index)).collect();
        }
        let index = *self.by_address.entry(Rc::as_ptr(cell)).or_insert_with(|| {
            self.cells.push((Rc::downgrade(cell), None));
            self.cells.len() - 1
        });
        &mut self.cells[index].1
    }
}
