//! What a name of the state stands for, as a term.

use std::collections::VecDeque;
use std::rc::Rc;

use hashbrown::HashSet;

use super::readback::Readback;
use super::{Detail, Printer, Reading, unless_hidden};
use crate::language::primitive::excerpt;
use crate::semantics::Wanted;
use crate::syntax::Diagnostic;
use crate::term::{CellKind, Ident, Meaning, StoreCell, Symbol, Term, Top};
use crate::trace::identity::symbols_in;
use crate::trace::named::{Mention, Named, address_of};

/// A line of state. A variable that has no value yet has no content.
pub struct StateLine {
    pub name: Symbol,
    pub named: Named,
    pub content: Option<Reading>,
}

impl StateLine {
    pub fn is_undefined(&self) -> bool {
        matches!(&self.named, Named::Variable(cell) if matches!(cell.get(), Term::Nil))
    }

    pub fn is_top_level_code(&self) -> bool {
        match &self.named {
            Named::Variable(cell) => cell.kind.get() == CellKind::Global && matches!(cell.get(), Term::Closure(_)),
            named => matches!(named, Named::Type(_)),
        }
    }
}

impl Printer<'_> {
    pub fn content(&mut self, named: &Named, detail: Detail) -> Result<Option<Reading>, Diagnostic> {
        let (value, is_opened) = match named {
            Named::Variable(cell) if self.type_defining(cell).is_some() => return Ok(None),
            Named::Variable(cell) => match cell.get() {
                Term::Nil => return Ok(None),
                Term::Closure(function) if function.home().is_some_and(|home| Rc::ptr_eq(&home, cell)) => {
                    (Term::Closure(function), !self.is_assigned(cell))
                }
                value => (value, false),
            },
            Named::Object(value) => (value.clone(), true),
            Named::Original(name) => return Ok(Some(Term::verbatim(&self.original_text(*name)).into())),
            Named::Type(its) => {
                let parent = its.parent.iter().map(|parent| self.operation_name(parent, parent.name));
                let eager =
                    |(name, named): (Symbol, Option<Named>)| Some(Mention { name, named: named?, is_delayed: false });
                let mentions = parent.filter_map(eager).collect();
                return Ok(self.definition_of(its).map(|definition| Reading { mentions, ..definition.into() }));
            }
            Named::Sugar(defined) => return unless_hidden(Readback::new(self, Wanted::Any).transformer(defined)),
        };
        self.value_in_detail(&value, address_of(&value).filter(|_| is_opened), detail)
    }

    /// `opened` is the object to spell out though it has a name.
    pub(super) fn value_in_detail(
        &mut self,
        value: &Term,
        opened: Option<usize>,
        detail: Detail,
    ) -> Result<Option<Reading>, Diagnostic> {
        let has_definitions = self.cx.language.has_definitions();
        let mut read = |wanted| self.settled(|this| Readback::new(this, wanted).opening(opened).alone(value));
        let folded = match detail {
            Detail::All => return read(Wanted::Any),
            _ if !has_definitions => return read(Wanted::Surface),
            _ => read(Wanted::Folded)?,
        };
        if folded.as_ref().is_some_and(|reading| !reading.hides_anything) {
            return Ok(folded);
        }
        let whole = read(Wanted::Any)?.filter(|whole| {
            let is_public = |name: Symbol| !self.cx.language.spellings.is_private(name.text());
            whole.exact
                && !whole.hides_anything
                && (detail == Detail::Program || !whole.holds_library_code)
                && symbols_in(&whole.term.inner).all(is_public)
        });
        Ok(whole.or(folded))
    }

    fn original_text(&self, name: Symbol) -> String {
        match self.cx.world.modules.borrow().inherited(Top::PROGRAM, name) {
            Meaning::Global(cell) => excerpt(&cell.get()),
            _ => excerpt(&Term::Primitive(Ident::plain(name))),
        }
    }

    /// The variables that the program has defined at the top level, in the order in which it first mentions them.
    pub fn programs_variables(&self) -> Vec<Rc<StoreCell>> {
        let modules = self.cx.world.modules.borrow();
        let mut names = modules.defined(Top::PROGRAM);
        names.sort_by_cached_key(|&name| (self.identities.vocabulary.first_place(name), name.text()));
        let own = |name| {
            if let Some(Meaning::Global(cell)) = modules.own(Top::PROGRAM, name) { Some(cell.clone()) } else { None }
        };
        names.into_iter().filter_map(own).collect()
    }

    /// The lines for the program's variables, then for some mentions, and for all that those lead to.
    pub fn whole_state(
        &mut self,
        mentions: &[Mention],
        detail: Detail,
        most: usize,
    ) -> Result<Vec<StateLine>, Diagnostic> {
        self.state_from(self.programs_variables(), mentions, detail, most)
    }

    /// The lines for the program's variables that hold data or a procedure with state, and for all that those lead to.
    pub fn data_variables(&mut self, detail: Detail, most: usize) -> Result<Vec<StateLine>, Diagnostic> {
        let is_data = |cell: &Rc<StoreCell>| match cell.get() {
            Term::Closure(closure) => closure.env.top().is_some() && !closure.code.scope.top().is_library,
            content => !matches!(content, Term::Nil | Term::Primitive(_)),
        };
        let cells = self.programs_variables().into_iter().filter(is_data).collect();
        let mut lines = self.state_from(cells, &[], detail, most)?;
        lines.retain(|line| match &line.named {
            Named::Type(_) => false,
            Named::Variable(cell) if cell.kind.get() == CellKind::Global => is_data(cell),
            _ => true,
        });
        Ok(lines)
    }

    fn state_from(
        &mut self,
        variables: Vec<Rc<StoreCell>>,
        mentions: &[Mention],
        detail: Detail,
        most: usize,
    ) -> Result<Vec<StateLine>, Diagnostic> {
        let mut pending = VecDeque::new();
        for cell in variables {
            let (name, named) = self.variable_name(&cell);
            pending.push_back((name, named.unwrap_or(Named::Variable(cell))));
        }
        pending.extend(mentions.iter().map(|one| (one.name, one.named.clone())));
        let (mut seen, mut lines) = (HashSet::new(), Vec::new());
        while let Some((name, named)) = pending.pop_front().filter(|_| lines.len() < most) {
            let named = match &named {
                Named::Variable(cell) if let Some(its) = self.type_defining(cell) => Named::Type(its),
                _ => named,
            };
            if seen.insert(named.key()) {
                let content = self.content(&named, detail)?;
                pending.extend(content.iter().flat_map(|one| &one.mentions).map(|one| (one.name, one.named.clone())));
                lines.push(StateLine { name: self.heading(name, &named), named, content });
            }
        }
        Ok(lines)
    }

    /// The name that a line of state starts with. A type's line is the same whichever operation led to it.
    pub fn heading(&mut self, mentioned: Symbol, named: &Named) -> Symbol {
        if let Named::Type(its) = named { self.operation_name(its, its.name).0 } else { mentioned }
    }

    /// Makes a variable that is still to be defined part of the state, since something else in the state mentions it.
    /// Says whether that is news.
    pub fn lift(&mut self, cell: &Rc<StoreCell>) -> bool {
        if self.is_lifted(cell) {
            return false;
        }
        self.lifted.retain(|other| other.upgrade().is_some_and(|other| matches!(other.get(), Term::Nil)));
        self.lifted.push(Rc::downgrade(cell));
        self.has_lifted |= cell.kind.get() != CellKind::Global;
        true
    }

    pub fn is_lifted(&self, cell: &Rc<StoreCell>) -> bool {
        self.lifted.iter().any(|other| other.as_ptr() == Rc::as_ptr(cell))
    }
}
