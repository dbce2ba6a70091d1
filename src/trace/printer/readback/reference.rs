//! Reading back a reference to a variable, a function or a sugar: as a name, or as what it stands for.

use std::rc::Rc;

use super::variables::Binders;
use super::{LexicalContext, Read, ReadError, Readback};
use crate::desugar::Roles;
use crate::semantics::Wanted;
use crate::term::{Closure, Ident, Meaning, StoreCell, Symbol, Term, deeper};
use crate::trace::named::{Mention, Named, address_of, is_library_object};
use crate::trace::printer::Detail;
use crate::trace::printer::names::Name;

impl Readback<'_, '_> {
    /// A closure that may have a name, or be a library's object.
    #[inline(never)]
    pub(super) fn function(&mut self, term: &Term, closure: &Closure, binders: &Binders) -> Result<Read, ReadError> {
        if self.opened.take_if(|opened| Some(*opened) == address_of(term)).is_none() {
            if let Some(name) = self.printer.function_name(closure) {
                return self.mention(name, false, binders);
            }
            if let Some(read) = self.by_own_name(term, binders) {
                return read;
            }
        }
        self.is_passing |= self.printer.identity_of(term).is_some();
        is_library_object(term)
            .then(|| self.object(term, binders))
            .flatten()
            .unwrap_or_else(|| self.code(closure, binders))
    }

    /// A variable that is never assigned prints as its value, unless the value cannot be shown and the name can.
    pub(super) fn cell(&mut self, cell: &Rc<StoreCell>, binders: &Binders) -> Result<Read, ReadError> {
        if self.names_all_cells || self.printer.is_named(cell) {
            return self.cell_by_name(cell, binders);
        }
        if cell.name.mark() != 0 || self.wanted == Wanted::Any {
            return deeper(|| self.data(&cell.get(), binders));
        }
        let (value, mentions) = (cell.get(), self.mentions.len());
        match self.as_surface(&value, binders) {
            Err(ReadError::Hidden) => self.mentions.truncate(mentions),
            read => return read,
        }
        self.is_passing = true;
        // The name needs a line of state. If that would be folded, the fold had better be in the term.
        let has_a_line = !self.printer.cx.language.has_definitions()
            || (self.printer.value_in_detail(&value, None, Detail::Program).map_err(ReadError::Diagnostic)?)
                .is_some_and(|line| !line.hides_anything);
        if has_a_line { self.cell_by_name(cell, binders) } else { deeper(|| self.data(&value, binders)) }
    }

    fn cell_by_name(&mut self, cell: &Rc<StoreCell>, binders: &Binders) -> Result<Read, ReadError> {
        let name = self.printer.variable_name(cell);
        self.mention(name, cell.name.mark() != 0, binders)
    }

    /// A top-level variable has the name that was written, if the program can still write that.
    pub(super) fn global(
        &mut self,
        written: Ident,
        cell: &Rc<StoreCell>,
        binders: &Binders,
    ) -> Result<Read, ReadError> {
        let (cx, (name, named)) = (self.printer.cx, self.printer.variable_name(cell));
        let is_alias = written.symbol() != name
            && cx.meaning(&cx.program_scope(), Ident::plain(written.symbol())).same(&Meaning::Global(cell.clone()));
        self.mention((if is_alias { written.symbol() } else { name }, named), cell.name.mark() != 0, binders)
    }

    /// The program may have given the name to something else.
    pub(super) fn languages_name(&mut self, name: Symbol, binders: &Binders) -> Result<Read, ReadError> {
        let name = self.printer.languages_name(name);
        self.mention(name, false, binders)
    }

    /// The name of a keyword, a literal or a sugar.
    pub(super) fn keyword(
        &mut self,
        name: Ident,
        meaning: &Meaning,
        hidden: bool,
        place: &LexicalContext,
    ) -> Result<Read, ReadError> {
        let name = match *meaning {
            Meaning::Sugar(sugar) => self.printer.sugar_name(sugar, name.symbol(), (&place.scope, &place.env)),
            _ => (name.symbol(), None),
        };
        self.mention(name, hidden, &place.binders)
    }

    /// Whether an identifier prints as what it is bound to.
    pub(super) fn is_substituted(&self, name: Ident, place: &LexicalContext) -> bool {
        match self.printer.cx.meaning(&place.scope, name) {
            Meaning::Local(at) if let Term::Cell(cell) = place.env.get(at) => {
                self.printer.cx.language.atoms.cells.is_some() || !(self.names_all_cells || self.printer.is_named(cell))
            }
            Meaning::Local(at) => !matches!(place.env.get(at), Term::Fresh(_)),
            _ => false,
        }
    }

    /// Refers to the variables that a sugar's use captures from around it, which its text does not show.
    pub(super) fn refer_to_captured(&mut self, roles: &Roles, outside: &LexicalContext) -> Result<(), ReadError> {
        for &(name, chain) in &roles.captured {
            if roles.chain(chain).any(|link| link.binder.same(&Term::Name(name))) {
            } else if name.mark() == 0 && !self.is_substituted(name, outside) {
                let outer = self.syntax(&Term::Name(name), outside)?.term;
                self.namesakes.push((outer, Term::Name(name)));
            } else {
                self.exact = false;
            }
        }
        Ok(())
    }

    pub(super) fn mention(&mut self, (name, named): Name, hidden: bool, binders: &Binders) -> Result<Read, ReadError> {
        self.note(name, named);
        self.free_name(name, hidden, binders)
    }

    pub(super) fn note(&mut self, name: Symbol, named: Option<Named>) {
        self.mentions.extend(named.map(|named| Mention { name, named, is_delayed: self.is_delayed }));
    }
}
