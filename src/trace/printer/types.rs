//! Record types, whose one definition names a constructor and other operations. Where the definition is not in force
//! at the top level, it is a line of state, in which any of those names may have been changed.

use std::rc::Rc;

use super::Printer;
use super::names::Name;
use crate::rewrite::Body;
use crate::term::{Closure, RecordType, Span, StoreCell, Symbol, Term};
use crate::trace::named::{Named, defined_type, type_named_by};

impl Printer<'_> {
    /// The type whose definition has given this variable the value that it keeps.
    pub fn type_defining(&mut self, cell: &Rc<StoreCell>) -> Option<Rc<RecordType>> {
        let its = type_named_by(cell).filter(|_| !self.is_assigned(cell))?;
        self.operations(&its).contains(&cell.name.symbol()).then_some(its)
    }

    /// The name of a function that a type's definition made as `name`, though that variable has been assigned.
    pub(super) fn old_operation(&mut self, function: &Closure, name: Symbol) -> Option<Name> {
        let copy = Term::closure(function.code.clone(), function.env.clone());
        let its = defined_type(&copy).filter(|its| self.operations(its).contains(&name))?;
        Some(self.operation_name(&its, name))
    }

    /// The name for what a type's definition made as `name`.
    pub(super) fn operation_name(&mut self, its: &Rc<RecordType>, name: Symbol) -> Name {
        let key = (Rc::as_ptr(its).addr(), Some(name), None);
        let is_its = |cell: &Rc<StoreCell>| {
            cell.name.symbol() == name && type_named_by(cell).is_some_and(|other| Rc::ptr_eq(&other, its))
        };
        let modules = &self.cx.world.modules;
        let find = || (its.clone(), modules.borrow().cells().find(|cell| is_its(cell)).cloned());
        let global = self.operations_in_force.entry((key.0, name)).or_insert_with(find).1.clone();
        if let Some(cell) = global.filter(|cell| !self.is_assigned(cell)) {
            return match self.visibility(&cell).name {
                Some(name) => (name, None),
                None => self.variable_name(&cell),
            };
        }
        // The variable had the name while its definition was still to run.
        self.naming.release(name, |holder| holder.downcast::<StoreCell>().is_ok_and(|cell| is_its(&cell)));
        let name = self.naming.find(key).unwrap_or_else(|| self.add_name(key, Some(its.clone()), name, true));
        (name, Some(Named::Type(its.clone())))
    }

    /// A type's definition, with the names that its operations print by. `None` if they cannot be changed so.
    pub(super) fn definition_of(&mut self, its: &Rc<RecordType>) -> Option<Term> {
        let (syntax, written) = (self.cx.syntax_of(its.definition.as_ref()?)?, self.operations(its));
        let printed: Vec<Symbol> = written.iter().map(|&name| self.operation_name(its, name).0).collect();
        if printed[..] == written[..] {
            return Some(syntax);
        }
        let rename = |name: Symbol| written.iter().position(|&other| other == name).map_or(name, |at| printed[at]);
        let renamed = syntax
            .map_atoms(&mut |atom| atom.as_symbol().map_or_else(|| atom.clone(), |name| Term::symbol(rename(name))));
        // A definition may make some of its names out of others.
        (self.names_defined_by(&renamed) == printed).then_some(renamed)
    }

    fn operations(&mut self, its: &Rc<RecordType>) -> Rc<[Symbol]> {
        if let Some((_, names)) = self.operations.get(&Rc::as_ptr(its).addr()) {
            return names.clone();
        }
        let syntax = its.definition.as_ref().and_then(|definition| self.cx.syntax_of(definition));
        let names: Rc<[Symbol]> = syntax.map_or(Vec::new(), |syntax| self.names_defined_by(&syntax)).into();
        self.operations.insert(Rc::as_ptr(its).addr(), (Rc::downgrade(its), names.clone()));
        names
    }

    fn names_defined_by(&self, definition: &Term) -> Vec<Symbol> {
        let mut body = Body::new(self.cx, &self.cx.program_scope(), 0);
        let names = if body.scan(definition, Span::NONE).is_ok() { body.defined.names } else { Vec::new() };
        names.into_iter().filter(|name| name.mark() == 0).map(|name| name.symbol()).collect()
    }
}
