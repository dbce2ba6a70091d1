//! From the machine's terms to terms as they are shown. Nothing here can change a result.

use std::rc::Rc;

use hashbrown::HashMap;

use super::framed::Framed;
use super::naming::Naming;
use super::readback::Retrials;
use super::readback::{Frames, Readback, Stop, Wanted};
use super::resugar::{Resugared, Resugarer};
use crate::analysis::{Roles, Shapes, find_assignments};
use crate::machine::Machine;
use crate::rewrite::{Assigned, Inspection, Mode, Setup, Status};
use crate::syntax::Fault;
use crate::term::{CellKind, Closure, Code, Env, Ident, Meaning, Pair, Scope, Span, StoreCell, Symbol, Term};

/// The roles of forms that are gone are forgotten once the table has doubled, and has at least this many.
const MIN_REMEMBERED: usize = 2048;
const MAX_REMEMBERED: usize = 100_000;

type KnownRoles = (Rc<Pair>, Scope, Rc<Roles>);

pub struct Printer<'s> {
    pub(super) setup: &'s Setup,
    pub(super) naming: Naming,
    pub(super) frames: Frames,
    /// For the tag engines, whose terms are resugared as they are read.
    pub resugarer: Option<&'s Resugarer>,
    resugared: Resugared,
    /// Whether no local variable may print with the name of a library's.
    pub(super) is_strict: bool,
    shapes: Shapes,
    /// By the addresses of a form and its scope, which the entry keeps in use.
    roles: HashMap<(usize, usize), KnownRoles>,
    forget_at: usize,
    /// By the same addresses, so it is emptied when any of `roles` is forgotten.
    pub(super) retrials: Retrials,
}

/// A term with every substitution carried out: plain syntax, in which fresh variables stand for bound ones.
pub struct Reading {
    pub term: Framed,
    /// The cells that it names, perhaps more than once.
    pub cells: Vec<Rc<StoreCell>>,
    /// Whether its text alone, read back in, means the same. A faithful term may also rely on names that
    /// a sugar captures.
    pub exact: bool,
}

impl<'s> Printer<'s> {
    pub fn new(setup: &'s Setup) -> Printer<'s> {
        Printer {
            setup,
            naming: Naming::default(),
            frames: Frames::default(),
            resugarer: None,
            is_strict: false,
            resugared: Resugared::default(),
            shapes: Shapes::default(),
            roles: HashMap::new(),
            forget_at: MIN_REMEMBERED,
            retrials: Retrials::default(),
        }
    }

    /// The machine's whole term, unless it is not what is wanted.
    pub fn state(&mut self, machine: &Machine, wanted: Wanted) -> Result<Option<Reading>, Fault> {
        let (context, focus) = (machine.context(), machine.form().get(machine.setup));
        let Some(resugarer) = self.resugarer.filter(|_| wanted != Wanted::Any) else {
            return unless_hidden(Readback::new(self, wanted).in_context(&context, &[], focus));
        };
        let Some((outer, inner)) = self.resugared.of(resugarer, self.setup, &context, &focus) else { return Ok(None) };
        let inner = inner.to_vec();
        unless_hidden(Readback::new(self, wanted).in_context(&outer, &inner, focus))
    }

    pub fn read(&mut self, term: &Term) -> Result<Reading, Fault> {
        Ok(self.read_if(term, Wanted::Any)?.expect("any term is wanted"))
    }

    pub fn read_if(&mut self, term: &Term, wanted: Wanted) -> Result<Option<Reading>, Fault> {
        unless_hidden(Readback::new(self, wanted).alone(term))
    }

    /// Syntax that no machine has seen, with its marks turned into names where they matter.
    pub fn program(&mut self, program: &Rc<Code>) -> Result<Term, Fault> {
        Ok(self.read(&Term::closure(program.clone(), Env::default()))?.term.inner)
    }

    /// What a cell holds. A function that is known by the cell's name is spelled out.
    pub fn content(&mut self, cell: &Rc<StoreCell>, wanted: Wanted) -> Result<Option<Reading>, Fault> {
        let content = match cell.get() {
            Term::Closure(closure) if closure.home().is_some_and(|home| Rc::ptr_eq(&home, cell)) => {
                Term::closure(closure.code.clone(), closure.env.clone())
            }
            content => content,
        };
        self.read_if(&content, wanted)
    }

    /// A top-level form's value as `run` prints it, unless it is not one to print.
    pub fn result(&mut self, value: &Term) -> Result<Option<String>, Fault> {
        let (language, code, operands) =
            (&self.setup.language, Code::top(Term::Operand(0), Span::NONE), [value.clone()]);
        let mut inspection =
            Inspection::of_run(self.setup, (&code, true), &Env::default(), &operands, &[Status::Value]);
        inspection.mode = Mode::Literal;
        let root = inspection.root(&code.syntax, Span::NONE);
        if language.unprinted.iter().any(|&class| inspection.is_in(class, &root)) {
            return Ok(None);
        }
        let spelled =
            language.spellings.result.and_then(|function| inspection.result_of(&language.functions[function], root));
        inspection.fault.map_or(Ok(()), Err)?;
        Ok(Some(match spelled {
            Some(text) => self.text(&[text])?,
            None => self.read(value)?.term.to_string(),
        }))
    }

    /// Whether a variable prints by its name, and not as what its cell holds.
    pub(super) fn is_named(&self, cell: &StoreCell) -> bool {
        !matches!(cell.kind.get(), CellKind::Bound(_)) || self.is_assigned(cell)
    }

    fn is_assigned(&self, cell: &StoreCell) -> bool {
        let variable = match cell.kind.get() {
            CellKind::Named => return true,
            CellKind::Bound(binder) => Assigned::Bound(binder.get()),
            CellKind::Defined => Assigned::Defined(cell.name.symbol()),
            CellKind::Global if self.setup.world.modules.borrow().redefined.contains(&cell.name.symbol()) => {
                return true;
            }
            CellKind::Global => Assigned::Global(cell.name.symbol()),
        };
        find_assignments(self.setup);
        self.setup.world.assigned.borrow().contains(&variable)
    }

    /// The variable that a function prints as. One that is assigned may hold another by the time that it is read.
    pub(super) fn home_of(&self, function: &Closure) -> Option<Rc<StoreCell>> {
        function.home().filter(|home| !self.is_assigned(home))
    }

    /// Whether reading a variable changes how the term around it prints.
    pub(super) fn reads_otherwise(&self, cell: &Rc<StoreCell>) -> bool {
        let is_known_by_it = match cell.get() {
            Term::Closure(closure) => self.home_of(&closure).is_some_and(|home| Rc::ptr_eq(&home, cell)),
            Term::Primitive(name) => name.symbol() == cell.name.symbol(),
            _ => false,
        };
        !is_known_by_it && self.is_named(cell)
    }

    /// After data has changed in place, what was read of the context may no longer be true.
    pub(super) fn forget_frames(&mut self) {
        (self.frames, self.resugared) = Default::default();
    }

    /// For a message, where a term that is too large to read is no new fault.
    pub fn excerpt(&mut self, term: &Term) -> String {
        self.read(term).map_or_else(|_| "…".to_owned(), |reading| reading.term.inner.excerpt())
    }

    /// Terms as `print` shows them: a string as its text, and anything else as it is written.
    pub fn text(&mut self, terms: &[Term]) -> Result<String, Fault> {
        let text = |term: &Term| {
            if let Term::Str(text) = term { Ok(text.to_string()) } else { Ok(self.read(term)?.term.to_string()) }
        };
        terms.iter().map(text).collect()
    }

    pub fn name_of(&mut self, cell: &Rc<StoreCell>) -> Symbol {
        // The name of a keyword or a sugar is taken, and so is one that the program has given to another global.
        let is_taken = |name| match self.setup.meaning(&self.setup.program_scope(), Ident::plain(name)) {
            Meaning::Global(other) => {
                let is_inherited =
                    self.setup.meaning(&Scope::default(), Ident::plain(name)).same(&Meaning::Global(other.clone()));
                // A local `count` may keep its name, but a call of a local `list` would read as the library's.
                let is_confusable =
                    self.is_strict || cell.kind.get() == CellKind::Global || matches!(cell.get(), Term::Closure(_));
                !Rc::ptr_eq(&other, cell) && (is_confusable || !is_inherited)
            }
            meaning => self.setup.is_syntactic(&meaning),
        };
        self.naming.name(cell, cell.name.symbol(), is_taken)
    }

    /// A text that is the same for two states just if they are equal, up to the names of their cells.
    pub fn identity(&mut self, machine: &Machine) -> Result<Option<String>, Fault> {
        let names = (std::mem::take(&mut self.naming), std::mem::take(&mut self.frames));
        let identity =
            self.state(machine, Wanted::Any).and_then(|state| state.map_or(Ok(None), |state| self.with_store(state)));
        (self.naming, self.frames) = names;
        identity
    }

    fn with_store(&mut self, state: Reading) -> Result<Option<String>, Fault> {
        let (mut text, mut pending, mut seen) = (String::new(), vec![state], hashbrown::HashSet::new());
        while let Some(reading) = pending.pop() {
            if !reading.exact {
                return Ok(None);
            }
            text += &format!("{}\n", reading.term);
            for cell in reading.cells.iter().filter(|cell| seen.insert(Rc::as_ptr(cell))) {
                text += &format!("{}\n", self.name_of(cell));
                pending.extend(self.content(cell, Wanted::Any)?);
            }
        }
        Ok(Some(text))
    }

    #[inline(never)]
    pub(super) fn roles(&mut self, form: &Rc<Pair>, scope: &Scope) -> Rc<Roles> {
        if self.roles.len() >= self.forget_at {
            self.roles.retain(|_, (form, ..)| Rc::strong_count(form) > 1);
            (self.forget_at, self.retrials) =
                (MIN_REMEMBERED.max(2 * self.roles.len()).min(MAX_REMEMBERED), Retrials::default());
            if self.roles.len() > MAX_REMEMBERED / 2 {
                self.roles.clear();
            }
        }
        let find = || {
            (
                form.clone(),
                scope.clone(),
                Rc::new(self.shapes.roles(self.setup, &Term::Pair(form.clone()), form.span, scope)),
            )
        };
        self.roles.entry((Rc::as_ptr(form).addr(), scope.identity())).or_insert_with(find).2.clone()
    }
}

fn unless_hidden(reading: Result<Reading, Stop>) -> Result<Option<Reading>, Fault> {
    match reading {
        Ok(reading) => Ok(Some(reading)),
        Err(Stop::Hidden) => Ok(None),
        Err(Stop::Fault(fault)) => Err(fault),
    }
}
