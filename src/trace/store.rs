//! What the reader has been told of the state, and what must be said at the next step.

use std::any::Any;
use std::collections::VecDeque;
use std::rc::{Rc, Weak};

use hashbrown::{HashMap, HashSet};

use super::named::{Mention, Named, StateKey, address_of, is_library_object};
use super::printer::{Detail, Printer};
use crate::syntax::Diagnostic;
use crate::term::{CellKind, StoreCell, Symbol, Term};

#[derive(Clone, Default)]
pub struct KnownStore {
    /// In the order met.
    told: Vec<Told>,
    by_key: HashMap<StateKey, usize>,
    /// What the last term has mentioned, if a program is to be made of it.
    pub mentioned: Option<Vec<Mention>>,
    /// An outline of calls has no bodies, and so needs no lines for local functions.
    pub omits_functions: bool,
}

#[derive(Clone)]
struct Told {
    key: StateKey,
    name: Symbol,
    /// It keeps the address from being used again.
    holder: Option<Weak<dyn Any>>,
    text: Option<String>,
    /// For a plain datum: its parts. Its text is the same for as long as they are.
    parts: Option<Vec<Term>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Sighting {
    MayHaveChanged,
    InTerm,
    InState,
}

impl KnownStore {
    /// Keeps one of each, and none that has come and gone unseen.
    pub fn sift(&self, assigned: &mut Vec<Rc<StoreCell>>) {
        let mut seen = HashSet::new();
        assigned.retain(|cell| seen.insert(Rc::as_ptr(cell)));
        assigned.retain(|cell| Rc::strong_count(cell) > 1 || self.knows(cell));
    }

    fn knows(&self, cell: &Rc<StoreCell>) -> bool {
        self.by_key.contains_key(&(Rc::as_ptr(cell).addr(), None, None))
    }

    /// The lines that are news, given the cells that were `assigned`, whether anything else may have changed, and what
    /// the term mentions.
    pub fn news(
        &mut self,
        printer: &mut Printer,
        (assigned, has_changed_data): (Vec<Rc<StoreCell>>, bool),
        mentions: Vec<Mention>,
        detail: Detail,
    ) -> Result<Vec<(Symbol, Term)>, Diagnostic> {
        let (mut pending, mut news) = (VecDeque::new(), Vec::new());
        for cell in &assigned {
            // A template's variable is news only if a line has mentioned it, or it outlives its expansion.
            let is_lasting = || cell.kind.get() == CellKind::Global && printer.is_assigned(cell);
            if detail != Detail::All && cell.name.mark() != 0 && !self.knows(cell) && !is_lasting() {
                continue;
            }
            let (name, named) = printer.variable_name(cell);
            let variable = || (cell.kind.get() == CellKind::Global).then(|| Named::Variable(cell.clone()));
            pending.extend(named.or_else(variable).map(|named| (name, named, Sighting::MayHaveChanged)));
        }
        if has_changed_data {
            pending.extend(self.told.iter().filter_map(Told::if_changeable));
        }
        self.mentioned.iter_mut().for_each(|kept| kept.clone_from(&mentions));
        pending.extend(mentions.into_iter().map(|one| (one.name, one.named, Sighting::InTerm)));
        while let Some((name, named, occurrence)) = pending.pop_front() {
            if occurrence != Sighting::MayHaveChanged && self.by_key.contains_key(&named.key()) {
                continue;
            }
            let (mut is_global, mut has_identity) = (false, false);
            if let Named::Variable(cell) = &named {
                is_global = cell.kind.get() == CellKind::Global;
                has_identity = printer.identity_of(&cell.get()).is_some() && is_library_object(&cell.get());
                if matches!(cell.get(), Term::Nil) {
                    if occurrence == Sighting::InState && !is_global && printer.lift(cell) {
                        news.push((name, Term::verbatim("⟨not yet defined⟩")));
                    }
                    continue;
                }
                let is_hidden =
                    cell.name.mark() != 0 && detail != Detail::All && !printer.cx.language.has_definitions();
                if is_hidden || (self.omits_functions && matches!(cell.get(), Term::Closure(_))) {
                    continue;
                }
            }
            let content = printer.content(&named, detail)?;
            let text = content.as_ref().map(|content| content.term.to_string());
            let before = std::mem::replace(&mut self.entry(name, &named).text, text.clone());
            // The reader has the definition of a top-level variable, but not the state that it has led to.
            let is_old_news = |mentions: &[Mention]| {
                is_global
                    && !has_identity
                    && occurrence != Sighting::MayHaveChanged
                    && mentions.iter().all(|one| is_top_level(&one.named))
            };
            if let Some(content) = content.filter(|content| before != text && !is_old_news(&content.mentions)) {
                news.push((printer.heading(name, &named), content.term.inner));
                pending.extend(content.mentions.into_iter().map(|one| (one.name, one.named, Sighting::InState)));
            }
        }
        Ok(news)
    }

    fn entry(&mut self, name: Symbol, named: &Named) -> &mut Told {
        if self.told.len() == self.told.capacity() {
            self.told.retain(|told| told.holder.as_ref().is_none_or(|holder| holder.strong_count() > 0));
            self.told.reserve(self.told.len() + 16);
            self.by_key = self.told.iter().enumerate().map(|(index, told)| (told.key, index)).collect();
        }
        let key = named.key();
        let index = *self.by_key.entry(key).or_insert_with(|| {
            let holder = named.holder().as_ref().map(Rc::downgrade);
            self.told.push(Told { key, name, holder, text: None, parts: None });
            self.told.len() - 1
        });
        if let Named::Object(datum) = named {
            self.told[index].parts = (!is_library_object(datum)).then(|| datum.contents());
        }
        &mut self.told[index]
    }
}

impl Told {
    fn if_changeable(&self) -> Option<(Symbol, Named, Sighting)> {
        let named = Named::living_in(self.holder.as_ref()?.upgrade()?)?;
        if let (Named::Object(datum), Some(before)) = (&named, &self.parts) {
            let (now, is_same) =
                (datum.contents(), |(a, b): (&Term, &Term)| address_of(a) == address_of(b) && a.same(b));
            if now.len() == before.len() && now.iter().zip(before).all(is_same) {
                return None;
            }
        }
        Some((self.name, named, Sighting::MayHaveChanged))
    }
}

fn is_top_level(named: &Named) -> bool {
    matches!(named, Named::Variable(cell) if cell.kind.get() == CellKind::Global && cell.name.mark() == 0)
}
