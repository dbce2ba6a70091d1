//! Reading one term back: carrying out its substitutions, and judging each of its forms on the way.

mod context;
mod datum;
mod faithful;
mod form;
mod judge;
mod tagged;
mod variables;

use std::rc::Rc;

use hashbrown::HashMap;
use smallvec::SmallVec;

pub use context::Frames;
pub use faithful::{Retrials, in_two_roles};

use super::framed::Framed;
use super::naming::numbered;
use super::printer::{Printer, Reading};
use crate::language::Home;
use crate::rewrite::Inspection;
use crate::syntax::Fault;
use crate::term::{Env, Ident, Meaning, Origin, Pair, Scope, Span, Stamp, StoreCell, Symbol, Term, deeper};
use judge::Verdict;
use variables::{Binders, Variables};

#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    Any,
    /// A faithful term in which each form is the user's or fits the display grammar.
    Surface,
    /// The same, made so by folding away each form that is not.
    Folded,
    /// That, where the form in focus is a library's call of the user's function, and all its parts can be shown.
    Callback,
}

pub enum Stop {
    Hidden,
    Fault(Fault),
}

pub struct Readback<'r, 's> {
    printer: &'r mut Printer<'s>,
    wanted: Wanted,
    judge: Inspection<'s>,
    /// The judge remembers forms by address, so they must outlive it.
    judged: Vec<Term>,
    variables: Variables,
    /// What stands in a context's hole, and what it stands for.
    hole: Option<(Rc<StoreCell>, Filling)>,
    cells: Vec<Rc<StoreCell>>,
    /// Variables that one printed name stands for, so that neither may be renamed.
    namesakes: Vec<(Term, Term)>,
    exact: bool,
    /// Whether the next form to be read is taken for the user's.
    trusts_next_form: bool,
    names_all_cells: bool,
    size: usize,
}

/// Where some syntax is: what its identifiers are bound to, and which binders will be printed around it.
#[derive(Clone)]
struct Place {
    scope: Scope,
    env: Env,
    binders: Binders,
}

struct Read {
    term: Term,
    /// The path to the focus, innermost first, if it is in here.
    focus: Option<Vec<u32>>,
    /// If it is not the user's to see: the maker that it was folded to, if any.
    hidden: Option<Option<Origin>>,
}

enum Filling {
    Focus(Term),
    Read(Read),
}

/// What the parts of one form turned out to hold.
#[derive(Default)]
struct Within {
    focus: Option<Box<(Read, SmallVec<[u32; 4]>)>>,
    any_hidden: bool,
}

impl From<Term> for Read {
    fn from(term: Term) -> Read {
        Read { term, focus: None, hidden: None }
    }
}

impl Within {
    fn add(&mut self, part: Read, path: &[u32]) -> Term {
        let term = part.term.clone();
        self.any_hidden |= part.hidden.is_some();
        if part.focus.is_some() {
            self.focus = Some(Box::new((part, path.into())));
        }
        term
    }
}

impl<'r, 's> Readback<'r, 's> {
    pub fn new(printer: &'r mut Printer<'s>, wanted: Wanted) -> Readback<'r, 's> {
        let mut judge = Inspection::of_syntax(printer.setup, Scope::default());
        (judge.wildcard, judge.memberships) = (Some(printer.setup.language.display), Some(HashMap::new()));
        let (variables, cells, judged) = Default::default();
        Readback {
            printer,
            wanted,
            judge,
            judged,
            variables,
            hole: None,
            cells,
            namesakes: Vec::new(),
            exact: true,
            trusts_next_form: false,
            names_all_cells: false,
            size: 0,
        }
    }

    pub fn alone(mut self, term: &Term) -> Result<Reading, Stop> {
        let read = self.data(term, &Binders::default())?;
        self.finish(read)
    }

    fn finish(mut self, Read { term, mut focus, .. }: Read) -> Result<Reading, Stop> {
        self.variables.settle(&term, |name| self.printer.setup.language.is_reserved(name));
        if self.namesakes.iter().any(|(a, b)| a.to_string() != b.to_string()) {
            self.exact = false;
            if self.wanted == Wanted::Surface {
                return Err(Stop::Hidden);
            }
        }
        focus.iter_mut().for_each(|path| path.reverse());
        Ok(Reading {
            term: Framed { frames: Vec::new(), inner: term, redex: focus },
            cells: self.cells,
            exact: self.exact,
        })
    }

    fn count(&mut self) -> Result<(), Stop> {
        let limits = &self.printer.setup.limits;
        self.size += 1;
        if self.size > limits.size {
            Err(Stop::Fault(limits.too_large("a term to be printed")))
        } else {
            limits.signal.poll().map_err(Stop::Fault)
        }
    }

    /// A term that was made at run time.
    #[inline(never)]
    fn data(&mut self, term: &Term, binders: &Binders) -> Result<Read, Stop> {
        let language = &self.printer.setup.language;
        match term {
            Term::Closure(closure)
                if let Some(home) = self.printer.home_of(closure).filter(|home| home.name.mark() == 0) =>
            {
                self.cell_by_name(&home, binders)
            }
            Term::Primitive(name) => self.preludes_name(*name, binders),
            Term::Cons(_) | Term::Object(_) | Term::Symbol(_) | Term::Empty => self.datum(term, binders),
            Term::Closure(closure) => {
                let place =
                    Place { scope: closure.code.scope.clone(), env: closure.env.clone(), binders: binders.clone() };
                deeper(|| self.syntax(&closure.code.syntax, &place))
            }
            Term::Pair(_)
                if term.tag() != 0
                    && let Some(read) = self.resugared(
                        term,
                        &Place { scope: Scope::default(), env: Env::default(), binders: binders.clone() },
                    ) =>
            {
                read
            }
            Term::Pair(cell) => deeper(|| self.list(cell, binders)),
            Term::Context(context) => deeper(|| self.data(&context.plug(Term::name("hole")), binders)),
            Term::Name(name) => self.free_name(name.symbol(), false, binders),
            Term::Fresh(fresh) => match self.variables.find(fresh) {
                Some(variable) => {
                    self.variables.refer(&variable, binders);
                    self.atom(Term::Fresh(variable.shown), variable.hidden)
                }
                None => {
                    let name = self.printer.naming.name(fresh, fresh.symbol.get(), |name| language.is_reserved(name));
                    self.free_name(name, false, binders)
                }
            },
            Term::Cell(cell) => match self.hole.take_if(|(hole, _)| Rc::ptr_eq(hole, cell)) {
                Some((_, Filling::Focus(focus))) if self.wanted == Wanted::Callback => {
                    self.trusts_next_form = true;
                    Ok(Read { focus: Some(Vec::new()), ..self.as_surface(&focus, binders)? })
                }
                Some((_, Filling::Focus(focus))) => Ok(Read { focus: Some(Vec::new()), ..self.data(&focus, binders)? }),
                Some((_, Filling::Read(read))) => Ok(read),
                None => self.cell(cell, binders),
            },
            atom => Ok(atom.clone().into()),
        }
    }

    fn as_surface(&mut self, term: &Term, binders: &Binders) -> Result<Read, Stop> {
        let wanted = std::mem::replace(&mut self.wanted, Wanted::Surface);
        let read = deeper(|| self.data(term, binders));
        self.wanted = wanted;
        read
    }

    /// A variable that is never assigned prints as its value, unless the value cannot be shown and the name can.
    fn cell(&mut self, cell: &Rc<StoreCell>, binders: &Binders) -> Result<Read, Stop> {
        if self.names_all_cells || self.printer.is_named(cell) {
            return self.cell_by_name(cell, binders);
        }
        if cell.name.mark() != 0 || self.wanted == Wanted::Any {
            return deeper(|| self.data(&cell.get(), binders));
        }
        match self.as_surface(&cell.get(), binders) {
            Err(Stop::Hidden) => self.cell_by_name(cell, binders),
            read => read,
        }
    }

    fn cell_by_name(&mut self, cell: &Rc<StoreCell>, binders: &Binders) -> Result<Read, Stop> {
        self.cells.push(cell.clone());
        let name = self.printer.name_of(cell);
        self.free_name(name, cell.name.mark() != 0, binders)
    }

    /// The program may have given the name to something else.
    fn preludes_name(&mut self, name: Ident, binders: &Binders) -> Result<Read, Stop> {
        match self.printer.setup.meaning(&Scope::default(), name) {
            Meaning::Global(cell) => self.cell_by_name(&cell, binders),
            _ => self.free_name(name.symbol(), false, binders),
        }
    }

    /// A sugar that is printed without its definition must not pass for another: one of a body that has been entered,
    /// or of the top level, whose name has been defined again.
    fn spelling(&self, name: Ident, meaning: &Meaning, place: &Place) -> Symbol {
        let (setup, symbol) = (self.printer.setup, name.symbol());
        let is_live = place.scope.find(name).is_some_and(|at| matches!(place.env.get(at), Term::Nil));
        let is_global = matches!(*meaning, Meaning::Sugar(sugar) if matches!(setup.sugar(sugar).home, Home::Top(_)));
        let is_taken = || match setup.meaning(&setup.program_scope(), Ident::plain(symbol)) {
            Meaning::Free(free) => setup.language.is_reserved(free),
            other => !other.same(meaning),
        };
        if (is_live || is_global) && is_taken() { numbered(symbol, 1) } else { symbol }
    }

    fn free_name(&mut self, name: Symbol, hidden: bool, binders: &Binders) -> Result<Read, Stop> {
        self.variables.refer_freely(name, binders);
        self.atom(Term::symbol(name), hidden)
    }

    fn atom(&self, term: Term, hidden: bool) -> Result<Read, Stop> {
        if hidden && self.wanted == Wanted::Surface {
            Err(Stop::Hidden)
        } else {
            Ok(Read { hidden: hidden.then_some(None), ..term.into() })
        }
    }

    fn list(&mut self, first: &Rc<Pair>, binders: &Binders) -> Result<Read, Stop> {
        let (list, mut within, mut items) = (Term::Pair(first.clone()), Within::default(), Vec::new());
        for (index, cell) in (0..).zip(list.cells()) {
            self.count()?;
            items.push((within.add(self.data(&cell.head, binders)?, &[index]), Span::NONE));
        }
        let term = Term::form(items, self.data(list.end(), binders)?.term, Stamp::WRITTEN);
        let is_form = first.value_class().is_some() || first.head.as_symbol().is_some();
        self.judged(term, if is_form { first.stamp().origin } else { Origin::USER }, Verdict::ByGrammar, within)
    }

    fn syntax(&mut self, syntax: &Term, place: &Place) -> Result<Read, Stop> {
        match syntax {
            Term::Slot(id) | Term::BinderSlot(id) if let Some(address) = place.scope.find(*id) => {
                self.data(place.env.get(address), &place.binders)
            }
            Term::Name(name) => match self.printer.setup.meaning(&place.scope, *name) {
                // A library's name for a value would mean nothing to the user.
                Meaning::Local(address)
                    if place.scope.top().is_library
                        && let Term::Cell(cell) = place.env.get(address)
                        && !self.printer.is_named(cell) =>
                {
                    deeper(|| self.data(&cell.get(), &place.binders))
                }
                Meaning::Local(address) => self.data(place.env.get(address), &place.binders),
                // What a sugar of the language takes from the prelude is its machinery.
                Meaning::Global(cell)
                    if name.mark() != 0
                        && name.original().is_none()
                        && self.wanted != Wanted::Any
                        && self.printer.setup.opened.is_empty() =>
                {
                    self.free_name(cell.name.symbol(), true, &place.binders)
                }
                Meaning::Global(cell) => self.cell_by_name(&cell, &place.binders),
                meaning => {
                    let (setup, sugar) = (self.printer.setup, self.printer.setup.sugar_meant(&meaning));
                    let is_helper = name.mark() != 0 && sugar.is_some_and(|sugar| setup.sugar(sugar).helper);
                    self.free_name(self.spelling(*name, &meaning, place), is_helper, &place.binders)
                }
            },
            Term::Pair(_)
                if syntax.tag() != 0
                    && let Some(read) = self.resugared(syntax, place) =>
            {
                read
            }
            Term::Pair(cell) => self.form(syntax, cell, place),
            atom => self.data(atom, &place.binders),
        }
    }
}
