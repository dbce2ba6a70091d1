//! Reading one term back: carrying out its substitutions, and judging each of its forms on the way.

use std::rc::Rc;

use hashbrown::{HashMap, HashSet};
use smallvec::SmallVec;

use super::faithful;
use super::printer::{Printer, Reading};
use super::variables::{Binders, Variable, Variables};
use crate::analysis::{Part, Roles};
use crate::rewrite::Inspection;
use crate::syntax::Fault;
use crate::term::{
    Context, Env, Ident, MarkSet, Origin, Pair, Position, Scope, Span, Stamp, StoreCell, Symbol, Term, Terms, deeper,
};

#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    Any,
    /// A faithful term in which each form is the user's or fits the display grammar.
    Surface,
    /// The same, made so by folding away each form that is not.
    Folded,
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
    /// What stands in the context's hole, and the form that it stands for.
    focus: Option<(Rc<StoreCell>, Term)>,
    cells: Vec<Rc<StoreCell>>,
    seen_cells: HashSet<*const StoreCell>,
    /// Variables that one printed name stands for, so that neither may be renamed.
    namesakes: Vec<(Term, Term)>,
    exact: bool,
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
    /// If it is not the user's to see: the sugar that it was folded to, if any.
    hidden: Option<Option<usize>>,
}

/// What the parts of one form turned out to hold.
#[derive(Default)]
struct Within {
    focus: Option<(Read, SmallVec<[u32; 4]>)>,
    any_hidden: bool,
}

/// A form's roles, and what has been made of them.
struct Form<'f> {
    parts: &'f [Part],
    binders: HashMap<&'f Position, Variable>,
    places: Vec<Place>,
    outside: &'f Place,
    within: Within,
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
            self.focus = Some((part, path.into()));
        }
        term
    }
}

impl<'r, 's> Readback<'r, 's> {
    pub fn new(printer: &'r mut Printer<'s>, wanted: Wanted) -> Readback<'r, 's> {
        let mut judge = Inspection::of_syntax(printer.setup, Scope::default());
        (judge.wildcard, judge.memberships) = (Some(printer.setup.language.display), Some(HashMap::new()));
        let (variables, cells, seen_cells, judged) = Default::default();
        Readback {
            printer,
            wanted,
            judge,
            judged,
            variables,
            focus: None,
            cells,
            seen_cells,
            namesakes: Vec::new(),
            exact: true,
            size: 0,
        }
    }

    pub fn in_context(mut self, context: &Context, focus: Term) -> Result<Reading, Stop> {
        let hole = StoreCell::new(Ident::plain(Symbol::CALL), Term::Nil);
        self.focus = Some((hole.clone(), focus));
        self.alone(&context.plug(Term::Cell(hole)))
    }

    pub fn alone(mut self, term: &Term) -> Result<Reading, Stop> {
        let Read { term, mut focus, .. } = self.data(term, &Binders::default())?;
        self.variables.settle(|name| self.printer.setup.language.is_reserved(name));
        if self.namesakes.iter().any(|(a, b)| a.to_string() != b.to_string()) {
            self.exact = false;
            if self.wanted == Wanted::Surface {
                return Err(Stop::Hidden);
            }
        }
        focus.iter_mut().for_each(|path| path.reverse());
        Ok(Reading { term, redex: focus, cells: self.cells, exact: self.exact })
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
    fn data(&mut self, term: &Term, binders: &Binders) -> Result<Read, Stop> {
        self.count()?;
        let language = &self.printer.setup.language;
        match term {
            Term::Closure(closure) => {
                let place =
                    Place { scope: closure.code.scope.clone(), env: closure.env.clone(), binders: binders.clone() };
                deeper(|| self.syntax(&closure.code.syntax, &place))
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
            Term::Cell(cell) => match self.focus.take_if(|(hole, _)| Rc::ptr_eq(hole, cell)) {
                Some((_, focus)) => Ok(Read { focus: Some(Vec::new()), ..self.data(&focus, binders)? }),
                None => {
                    self.cells.extend(self.seen_cells.insert(Rc::as_ptr(cell)).then(|| cell.clone()));
                    let name = self.printer.name_of(cell);
                    self.free_name(name, cell.name.mark() != 0, binders)
                }
            },
            atom => Ok(atom.clone().into()),
        }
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
            items.push((within.add(self.data(&cell.head, binders)?, &[index]), Span::NONE));
        }
        let term = Term::form(items, self.data(list.end(), binders)?.term, Stamp::WRITTEN);
        let is_form = first.value_class().is_some() || first.head.as_symbol().is_some();
        self.judged(term, if is_form { first.stamp().origin } else { Origin::USER }, None, within)
    }

    fn syntax(&mut self, syntax: &Term, place: &Place) -> Result<Read, Stop> {
        match syntax {
            Term::Name(id) | Term::Slot(id) | Term::BinderSlot(id) if let Some(address) = place.scope.find(*id) => {
                self.data(place.env.get(address), &place.binders)
            }
            Term::Name(name) => {
                let language = &self.printer.setup.language;
                let is_helper = name.mark() != 0
                    && language.sugar_named.get(&name.symbol()).is_some_and(|&sugar| language.sugars[sugar].helper);
                self.free_name(name.symbol(), is_helper, &place.binders)
            }
            Term::Pair(cell) => self.form(syntax, cell, place),
            atom => self.data(atom, &place.binders),
        }
    }

    fn form(&mut self, syntax: &Term, cell: &Rc<Pair>, place: &Place) -> Result<Read, Stop> {
        let (origin, roles) = (cell.stamp().origin, self.printer.roles(cell, &place.scope));
        let mut form = self.bind(&roles, origin, place);
        let term = self.copy(syntax, &mut SmallVec::new(), &mut form)?;
        let Some(sugar) = roles.sugar else { return self.judged(term, origin, None, form.within) };
        let is_faithful = self.is_faithful(&roles, &form, syntax, &term)?;
        let is_helper = self.printer.setup.language.sugars[sugar].helper && cell.head.marks() != MarkSet::default();
        let unshowable = if is_helper { origin.sugar().or(Some(sugar)) } else { (!is_faithful).then_some(sugar) };
        self.judged(term, origin, unshowable, form.within)
    }

    /// Also refers to the names that the use means without printing them as references.
    #[inline(never)]
    fn is_faithful(&mut self, roles: &Roles, form: &Form, syntax: &Term, printed: &Term) -> Result<bool, Stop> {
        let outside = form.outside;
        let substituted =
            |name: Ident| outside.scope.find(name).is_some_and(|at| !matches!(outside.env.get(at), Term::Fresh(_)));
        let mut is_faithful = faithful::chooses_the_same(self.printer.setup, roles, syntax, printed, substituted);
        for name in roles.parts.iter().flat_map(|part| faithful::in_two_roles(roles, part)) {
            is_faithful &= !substituted(name);
            if is_faithful {
                let outer = self.syntax(&Term::Name(name), outside)?.term;
                let binders = roles.parts.iter().filter(|part| part.term.same(&Term::Name(name)));
                let binders = binders.filter_map(|part| form.binders.get(&part.position));
                self.namesakes.extend(binders.map(|inner| (outer.clone(), Term::Fresh(inner.shown.clone()))));
            }
        }
        let captured_binders = roles.links.iter().filter(|link| link.position.is_none());
        self.exact &=
            is_faithful && captured_binders.map(|link| link.binder.marks()).all(|marks| marks == MarkSet::default());
        for &(name, _) in roles
            .captured
            .iter()
            .filter(|&&(name, chain)| roles.chain(chain).all(|link| !link.binder.same(&Term::Name(name))))
        {
            self.exact &= name.mark() == 0 && !substituted(name);
            if name.mark() == 0 && !substituted(name) {
                let outer = self.syntax(&Term::Name(name), outside)?.term;
                self.namesakes.push((outer, Term::Name(name)));
            }
        }
        Ok(is_faithful)
    }

    #[inline(never)]
    fn bind<'f>(&mut self, roles: &'f Roles, origin: Origin, outside: &'f Place) -> Box<Form<'f>> {
        let mut binders = HashMap::new();
        for part in roles.parts.iter().filter(|part| part.is_binder) {
            let variable = match part.term {
                Term::Name(name) => self.variables.bind(name, origin),
                Term::Slot(id) | Term::BinderSlot(id)
                    if let Some(Term::Fresh(opened)) = outside.scope.find(id).map(|at| outside.env.get(at)) =>
                {
                    self.variables.bind_opened(opened, origin)
                }
                _ => continue,
            };
            binders.insert(&part.position, variable);
        }
        let mut places: Vec<Place> = Vec::new();
        for link in &roles.links {
            let mut place = link.outer.map_or(outside, |outer| &places[outer]).clone();
            let variable = match (&link.position, &link.binder) {
                (Some(position), _) if let Some(variable) = binders.get(position) => Some(variable.clone()),
                // A captured binder is not printed, so it cannot be renamed.
                (_, &Term::Name(name)) => {
                    let variable = self.variables.bind(name, origin);
                    self.namesakes.push((Term::Fresh(variable.shown.clone()), Term::Name(name)));
                    Some(variable)
                }
                _ => None,
            };
            if let (Some(variable), Term::Name(name)) = (&variable, &link.binder) {
                place.scope = self.printer.setup.interner.scope(&place.scope, &[*name]);
                place.env = place.env.extend(Terms::One([Term::Fresh(variable.shown.clone())]));
            }
            place.binders = variable.map_or(place.binders.clone(), |variable| place.binders.with(&variable));
            places.push(place);
        }
        Box::new(Form { parts: &roles.parts, binders, places, outside, within: Within::default() })
    }

    /// The syntax at `path` in a form, with each of its parts read back.
    fn copy(&mut self, syntax: &Term, path: &mut SmallVec<[u32; 4]>, form: &mut Form) -> Result<Term, Stop> {
        self.count()?;
        let part = form.parts.split_first().filter(|(part, _)| part.position.path == *path).map(|(part, later)| {
            form.parts = later;
            part
        });
        let read = match (part, syntax) {
            (Some(part), _) if let Some(variable) = form.binders.get(&part.position) => {
                return Ok(Term::Fresh(variable.shown.clone()));
            }
            (Some(part), _) => {
                let place = part.chains.iter().copied().max().flatten().map_or(form.outside, |link| &form.places[link]);
                deeper(|| self.syntax(syntax, place))?
            }
            (None, Term::Pair(_)) => {
                let mut items = Vec::new();
                for (index, cell) in (0..).zip(syntax.cells()) {
                    path.push(index);
                    items.push((deeper(|| self.copy(&cell.head, path, form))?, Span::NONE));
                    path.pop();
                }
                return Ok(Term::form(items, self.syntax(syntax.end(), form.outside)?.term, Stamp::WRITTEN));
            }
            (None, Term::Name(name)) if name.mark() == 0 && !self.printer.setup.language.is_reserved(name.symbol()) => {
                self.variables.mention(name.symbol());
                return Ok(syntax.clone());
            }
            (None, Term::Name(name)) => self.free_name(name.symbol(), false, &form.outside.binders)?,
            (None, _) => deeper(|| self.syntax(syntax, form.outside))?,
        };
        Ok(form.within.add(read, path))
    }

    /// A form that has been read back, or what it is folded to. `unshowable` is the sugar to fold it to, if it must be.
    #[inline(never)]
    fn judged(&mut self, term: Term, origin: Origin, unshowable: Option<usize>, within: Within) -> Result<Read, Stop> {
        let is_hidden = |_: &usize| self.wanted != Wanted::Any && (within.any_hidden || !self.fits_display(&term));
        let culprit = origin.sugar().filter(is_hidden).or(unshowable);
        match (culprit, self.wanted, within.focus) {
            (Some(_), Wanted::Surface, _) => Err(Stop::Hidden),
            (Some(sugar), Wanted::Folded, focus) => Ok(self.folded(sugar, focus.map(|(inner, _)| inner))),
            (_, _, focus) => {
                let focus = focus.and_then(|(inner, path)| {
                    inner.focus.map(|mut inward| {
                        inward.extend(path.iter().rev());
                        inward
                    })
                });
                Ok(Read { term, focus, hidden: None })
            }
        }
    }

    fn fits_display(&mut self, form: &Term) -> bool {
        self.judged.push(form.clone());
        self.judge.is_in(self.printer.setup.language.display, &self.judge.root(form, Span::NONE))
    }

    /// `(Sugar ⋯ inner ⋯)`, where `inner` holds the focus.
    fn folded(&self, sugar: usize, inner: Option<Read>) -> Read {
        let (name, dots, hidden) =
            (Term::symbol(self.printer.setup.language.sugars[sugar].name), Term::name("⋯"), Some(Some(sugar)));
        match inner {
            Some(inner) if inner.hidden == hidden && inner.focus.as_ref().is_some_and(|path| !path.is_empty()) => inner,
            Some(Read { term, mut focus, .. }) => {
                focus.iter_mut().for_each(|path| path.push(2));
                Read { term: Term::list([name, dots.clone(), term, dots]), focus, hidden }
            }
            None => Read { term: Term::list([name, dots]), focus: None, hidden },
        }
    }
}
