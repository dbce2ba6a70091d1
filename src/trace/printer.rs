//! From the machine's terms to terms as they are shown. Nothing here can change a result.

use std::rc::Rc;

use hashbrown::HashMap;

use super::framed::Framed;
use super::naming::Naming;
use super::readback::{Frames, Readback, Stop, Wanted};
use crate::analysis::{Roles, Shapes};
use crate::machine::Machine;
use crate::rewrite::Setup;
use crate::syntax::Fault;
use crate::term::{Code, Env, Pair, Scope, Span, StoreCell, Symbol, Term};

/// The roles of this many forms are kept from one step to the next.
const MAX_REMEMBERED: usize = 50_000;

pub struct Printer<'s> {
    pub(super) setup: &'s Setup,
    pub(super) naming: Naming,
    pub(super) frames: Frames,
    shapes: Shapes,
    /// By the addresses of a form and its scope, which the entry keeps in use.
    roles: HashMap<(usize, usize), (Rc<Pair>, Scope, Rc<Roles>)>,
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
            shapes: Shapes::default(),
            roles: HashMap::new(),
        }
    }

    /// The machine's whole term, unless it is not what is wanted.
    pub fn state(&mut self, machine: &Machine, wanted: Wanted) -> Result<Option<Reading>, Fault> {
        unless_hidden(Readback::new(self, wanted).in_context(&machine.context(), machine.form().get(machine.setup)))
    }

    pub fn read(&mut self, term: &Term) -> Result<Reading, Fault> {
        Ok(self.read_if(term, Wanted::Any)?.expect("any term is wanted"))
    }

    pub fn read_if(&mut self, term: &Term, wanted: Wanted) -> Result<Option<Reading>, Fault> {
        unless_hidden(Readback::new(self, wanted).alone(term))
    }

    /// Syntax that no machine has seen, with its marks turned into names where they matter.
    pub fn program(&mut self, program: &Term, span: Span) -> Result<Term, Fault> {
        Ok(self.read(&Term::closure(Code::top(program.clone(), span), Env::default()))?.term.inner)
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
        self.naming.name(cell, cell.name.symbol(), |name| self.setup.language.is_reserved(name))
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
                pending.push(self.read(&cell.get())?);
            }
        }
        Ok(Some(text))
    }

    #[inline(never)]
    pub(super) fn roles(&mut self, form: &Rc<Pair>, scope: &Scope) -> Rc<Roles> {
        if self.roles.len() >= MAX_REMEMBERED {
            self.roles.clear();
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
