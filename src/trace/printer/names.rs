//! The name that a variable, a function, an object or a sugar prints with.

use std::any::Any;
use std::rc::Rc;

use super::Printer;
use crate::desugar::find_assignments;
use crate::language::Home;
use crate::rewrite::Assigned;
use crate::term::{CellKind, Closure, Env, Ident, Meaning, Scope, StoreCell, SugarId, Symbol, Term, Top};
use crate::trace::identity::Identity;
use crate::trace::named::{DefinedSugar, Named, StateKey, address_of, is_top_level_code, noun, type_named_by};

/// A name, and what it stands for if a line of state may be needed to say that.
pub type Name = (Symbol, Option<Named>);

/// How the program refers to a top-level variable.
#[derive(Clone, Copy)]
pub struct Visibility {
    pub name: Option<Symbol>,
    pub is_languages: bool,
}

impl Printer<'_> {
    /// Whether a variable prints by its name, and not as what its cell holds.
    pub fn is_named(&self, cell: &StoreCell) -> bool {
        !matches!(cell.kind.get(), CellKind::Bound(_)) || self.is_assigned(cell)
    }

    /// Whether a variable keeps its value, and that is never changed or compared.
    pub fn is_constant(&self, cell: &StoreCell) -> bool {
        !self.is_assigned(cell) && self.identity_of(&cell.get()).is_none()
    }

    /// Whether the program assigns any variable, or has any object whose identity matters.
    pub fn has_state(&self) -> bool {
        find_assignments(self.cx);
        self.identities.has_found_anything() || !self.cx.world.assigned.borrow().is_empty()
    }

    pub fn is_assigned(&self, cell: &StoreCell) -> bool {
        let name = cell.name.symbol();
        let variable = match cell.kind.get() {
            CellKind::Named => return true,
            CellKind::Global if self.identities.is_reassigned(name, self.now.0.0) => return true,
            CellKind::Global if self.cx.world.modules.borrow().redefined.contains(&name) => return true,
            // A top-level function that is replaced only by a later form is known by its name until then.
            kind if (kind != CellKind::Global || cell.name.mark() != 0)
                && self
                    .identities
                    .identity_at(std::ptr::from_ref(cell).addr())
                    .is_some_and(|identity| identity.is_assigned) =>
            {
                return true;
            }
            CellKind::Global => Assigned::Global(name),
            CellKind::Bound(binder) => Assigned::Bound(binder.get()),
            CellKind::Defined => Assigned::Defined(name),
        };
        find_assignments(self.cx);
        self.cx.world.assigned.borrow().contains(&variable)
    }

    /// The name of the definition that made a function, unless that variable may come to hold another.
    pub(super) fn function_name(&mut self, function: &Closure) -> Option<Name> {
        let first = function.first_home()?.upgrade().filter(|home| home.name.mark() == 0)?;
        let is_global = first.kind.get() == CellKind::Global;
        match function.home() {
            Some(home) if is_global && self.visibility(&home).is_languages => {
                Some(self.languages_name(home.name.symbol()))
            }
            Some(home) if !self.is_assigned(&home) => Some(self.variable_name(&home)),
            _ => self.old_operation(function, first.name.symbol()),
        }
    }

    /// Whether reading a variable changes how the term around it prints.
    pub fn reads_otherwise(&mut self, cell: &Rc<StoreCell>) -> bool {
        if self.cx.language.spellings.has_statements() {
            return cell.kind.get() != CellKind::Global || self.cx.is_programs_own(cell.name.symbol());
        }
        if !self.is_named(cell) {
            return false;
        }
        let content = cell.get();
        let of_value = match &content {
            Term::Primitive(name) => Some(self.languages_name(name.symbol())),
            Term::Closure(function) => self.function_name(function),
            _ => None,
        };
        let of_value = of_value.map(|(name, _)| name).or_else(|| self.object_name(&content));
        of_value.is_none_or(|name| name != self.variable_name(cell).0)
    }

    pub fn variable_name(&mut self, cell: &Rc<StoreCell>) -> Name {
        let content = cell.get();
        let name = if cell.kind.get() == CellKind::Global {
            match self.visibility(cell) {
                Visibility { name: Some(name), is_languages: true } => return (name, None),
                Visibility { name: None, is_languages: true } => return self.original(cell.name.symbol()),
                Visibility { name: Some(name), .. }
                    if is_top_level_code(&content) || (type_named_by(cell).is_some() && !self.is_assigned(cell)) =>
                {
                    return (name, None);
                }
                Visibility { name: Some(name), .. } => name,
                Visibility { name: None, .. } => self.own_name(&Named::Variable(cell.clone()), cell.name.symbol()),
            }
        } else if let Some(its) = self.type_defining(cell) {
            return self.operation_name(&its, cell.name.symbol());
        } else {
            let foreseen = self.identities.identity_at(Rc::as_ptr(cell).addr()).and_then(|identity| identity.name);
            foreseen.unwrap_or_else(|| self.own_name(&Named::Variable(cell.clone()), cell.name.symbol()))
        };
        let is_namesake = self.object_name(&content) == Some(name);
        (name, Some(if is_namesake { Named::Object(content) } else { Named::Variable(cell.clone()) }))
    }

    pub(super) fn visibility(&mut self, cell: &Rc<StoreCell>) -> Visibility {
        let (cx, modules) = (self.cx, self.cx.world.modules.borrow());
        if std::mem::replace(&mut self.definitions_seen, modules.changes) != modules.changes {
            self.globals.clear();
        }
        let find = || {
            let (own, meaning, scope) = (cell.name.symbol(), Meaning::Global(cell.clone()), cx.program_scope());
            let is_in = |module| modules.own(module, own).is_some_and(|other| other.same(&meaning));
            let is_languages = modules.search_order(Top::PROGRAM).skip(1).any(is_in);
            let means_it = |name: &Symbol| cx.meaning(&scope, Ident::plain(*name)).same(&meaning);
            // A dialect's own variable of the same name does what the language's does.
            let name = Some(own).filter(|own| means_it(own) || (is_languages && !cx.is_programs_own(*own)));
            let name = name.or_else(|| modules.names(Top::PROGRAM).filter(means_it).min_by_key(|name| name.text()));
            (cell.clone(), Visibility { name, is_languages })
        };
        self.globals.entry(Rc::as_ptr(cell).addr()).or_insert_with(find).1
    }

    /// Whether the program gives one of its language's names to something else, now or later.
    pub(super) fn is_overridden(&self, name: Symbol) -> bool {
        self.identities.vocabulary.is_defined(name) || self.cx.is_programs_own(name)
    }

    /// The name for what the language itself means by one.
    pub(super) fn languages_name(&mut self, name: Symbol) -> Name {
        if self.is_overridden(name) { self.original(name) } else { (name, None) }
    }

    fn original(&mut self, name: Symbol) -> Name {
        let named = Named::Original(name);
        (self.own_name(&named, name), Some(named))
    }

    /// What is known of an object that is changed or compared.
    #[inline]
    pub fn identity_of(&self, object: &Term) -> Option<Identity> {
        self.identities.identity_at(address_of(object)?)
    }

    /// The name of a datum or a function whose identity matters, once more than one place may refer to it.
    pub(super) fn object_name(&self, object: &Term) -> Option<Symbol> {
        let address = address_of(object).filter(|_| !matches!(object, Term::Cell(_)))?;
        let foreseen = self.identities.identity_at(address).filter(|identity| identity.shared_from <= self.now);
        let unforeseen = || self.has_named_cycles.then(|| self.naming.find((address, None, None))).flatten();
        foreseen.and_then(|identity| identity.name).or_else(unforeseen)
    }

    /// Names a datum that holds itself, though nothing changes it any more.
    pub(super) fn name_cycle(&mut self, datum: &Term) {
        self.has_named_cycles = true;
        let named = Named::Object(datum.clone());
        let (key, holder, stem) = (named.key(), named.holder(), noun(datum));
        self.add_name(key, holder, stem, true);
    }

    /// A sugar that is printed without its definition must not pass for another: one of a body that has been entered,
    /// or of the top level, whose name has been defined again.
    pub(super) fn sugar_name(&mut self, sugar: SugarId, written: Symbol, (scope, env): (&Scope, &Env)) -> Name {
        let (cx, home) = (self.cx, self.cx.sugar(sugar).home);
        let (scope, env) = match (home, scope.around(sugar)) {
            (Home::Top(_), _)
                if !cx.meaning(&cx.program_scope(), Ident::plain(written)).same(&Meaning::Sugar(sugar)) =>
            {
                (cx.scope_of_sugar(sugar), Env::default())
            }
            (Home::Body { outside }, Some(body)) if is_entered(env.up(scope.depth() - body.depth())) => {
                let depth = body.depth() - u32::from(outside);
                (body.at_depth(depth).clone(), env.up(scope.depth() - depth).clone())
            }
            _ => return (written, None),
        };
        let named = Named::Sugar(Rc::new(DefinedSugar { sugar, scope, env }));
        (self.own_name(&named, written), Some(named))
    }

    /// A name that no dry run has chosen.
    fn own_name(&mut self, named: &Named, wanted: Symbol) -> Symbol {
        let is_called = match named {
            Named::Variable(cell) => cell.kind.get() == CellKind::Global || matches!(cell.get(), Term::Closure(_)),
            _ => true,
        };
        let key = named.key();
        self.naming.find(key).unwrap_or_else(|| self.add_name(key, named.holder(), wanted, is_called))
    }

    pub(super) fn add_name(
        &mut self,
        key: StateKey,
        holder: Option<Rc<dyn Any>>,
        wanted: Symbol,
        is_called: bool,
    ) -> Symbol {
        let (cx, identities, is_strict) = (self.cx, &self.identities, self.is_strict);
        let is_taken = |name| match cx.meaning(&cx.program_scope(), Ident::plain(name)) {
            _ if identities.has_given(name) => true,
            Meaning::Global(_) if is_strict => true,
            _ if cx.language.has_definitions() && identities.is_of_any_forms() => {
                identities.vocabulary.is_taken(cx, name)
            }
            // A local `count` may keep its name, but a call of a local `list` would read as the library's.
            Meaning::Global(_) => is_called || cx.is_programs_own(name),
            meaning => cx.is_syntactic(&meaning),
        };
        self.naming.add(&cx.language, key, holder, wanted, is_taken)
    }

    /// No cell prints with this name for as long as the result is kept.
    pub fn withhold(&mut self, name: Symbol) -> Rc<()> {
        let holder = Rc::new(());
        self.naming.name(&self.cx.language, &holder, name, |_| false);
        holder
    }
}

/// A body that is only being printed has fresh variables for all that it defines.
fn is_entered(body: &Env) -> bool {
    body.top().is_some_and(|frame| frame.terms.iter().any(|term| matches!(term, Term::Nil)))
}
