//! Reading one term back: carrying out its substitutions, and judging each of its forms on the way.

mod body;
mod context;
mod datum;
mod faithful;
mod form;
mod judge;
mod memo;
mod object;
mod reference;
mod tagged;
mod transformer;
mod variables;

use std::rc::Rc;

use hashbrown::HashSet;
use smallvec::SmallVec;

pub use context::Frames;
pub use faithful::Retrials;
pub use memo::Memo;

use super::{Printer, Reading};
use crate::desugar::Roles;
use crate::language::Home;
use crate::semantics::{DisplayFilter, FormKind, Wanted};
use crate::syntax::Diagnostic;
use crate::term::{
    Closure, Env, Ident, MarkSet, Meaning, Origin, Pair, Scope, Span, Stamp, StoreCell, Symbol, Term, deeper,
};
use crate::trace::framed::{Framed, PrintedContext};
use crate::trace::identity::symbols_in;
use crate::trace::named::{Mention, Named};
use variables::{Binders, Variables};

pub enum ReadError {
    Hidden,
    Diagnostic(Diagnostic),
}

pub struct Readback<'r, 's> {
    printer: &'r mut Printer<'s>,
    wanted: Wanted,
    /// Made when a form first needs it.
    filter: Option<Box<DisplayFilter<'s>>>,
    variables: Variables,
    /// What stands in a context's hole, and what it stands for.
    hole: Option<(Rc<StoreCell>, Plugged)>,
    mentions: Vec<Mention>,
    /// Whether what is being read is inside code.
    is_delayed: bool,
    /// Whether an object whose identity matters prints by name. A message has no lines of state to explain one.
    names_objects: bool,
    /// The address of the object that is to be spelled out though it has a name.
    opened: Option<usize>,
    /// The addresses of the library's objects that are being spelled.
    objects_begun: Vec<Option<usize>>,
    /// The unfinished body that the enclosing code is directly in.
    body: Option<usize>,
    is_in_captured_context: bool,
    /// The variables that local sugars' templates mention, each with what it prints as.
    in_templates: Vec<(Ident, Term)>,
    hides_anything: bool,
    holds_library_code: bool,
    /// Variables that one printed name stands for, so that neither may be renamed.
    namesakes: Vec<(Term, Term)>,
    exact: bool,
    /// Whether the next form to be read is taken for the user's.
    trusts_next_form: bool,
    names_all_cells: bool,
    size: usize,
    /// Whether it reads the term of a step, which is much like the last step's.
    is_of_a_step: bool,
    /// Whether anything has been read that may read otherwise at the next step, though its variables hold the same.
    is_passing: bool,
    variables_read: SmallVec<[memo::EnvAddress; 8]>,
}

/// Where some syntax is: what its identifiers are bound to, and which binders will be printed around it.
#[derive(Clone)]
struct LexicalContext {
    scope: Scope,
    env: Env,
    binders: Binders,
}

impl LexicalContext {
    /// The same for syntax with no marks, without the frames that expansions add. Each step may add others.
    fn as_written(&self) -> LexicalContext {
        let (LexicalContext { scope, env, binders }, hidden) = (self, self.scope.hidden_frames());
        LexicalContext {
            scope: scope.at_depth(scope.depth() - hidden).clone(),
            env: env.up(hidden).clone(),
            binders: binders.clone(),
        }
    }
}

struct Read {
    term: Term,
    /// The path to the focus, innermost first, if it is in here.
    focus: Option<Vec<u32>>,
    /// If it is not the user's to see: the maker that it was folded to, if any.
    hidden: Option<Option<Origin>>,
}

enum Plugged {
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
        Readback {
            printer,
            wanted,
            filter: None,
            variables: Variables::default(),
            hole: None,
            mentions: Vec::new(),
            is_delayed: false,
            names_objects: true,
            opened: None,
            objects_begun: Vec::new(),
            body: None,
            is_in_captured_context: false,
            in_templates: Vec::new(),
            hides_anything: false,
            holds_library_code: false,
            namesakes: Vec::new(),
            exact: true,
            trusts_next_form: false,
            names_all_cells: false,
            size: 0,
            is_of_a_step: false,
            is_passing: false,
            variables_read: SmallVec::new(),
        }
    }

    pub fn opening(self, opened: Option<usize>) -> Self {
        Readback { opened, ..self }
    }

    pub fn naming_no_objects(self) -> Self {
        Readback { names_objects: false, ..self }
    }

    pub fn alone(mut self, term: &Term) -> Result<Reading, ReadError> {
        let read = self.data(term, &Binders::default())?;
        self.finish(read)
    }

    fn finish(&mut self, Read { term, mut focus, .. }: Read) -> Result<Reading, ReadError> {
        self.printer.memo.largest = self.printer.memo.largest.max(self.size);
        self.variables.settle(&term, &self.printer.cx.language);
        if self.namesakes.iter().any(|(a, b)| a.to_string() != b.to_string()) {
            self.exact = false;
            if self.wanted == Wanted::Surface {
                return Err(ReadError::Hidden);
            }
        }
        focus.iter_mut().for_each(|path| path.reverse());
        if self.hides_anything {
            let printed: HashSet<Symbol> = symbols_in(&term).collect();
            self.mentions.retain(|one| printed.contains(&one.name) || matches!(one.named, Named::Type(_)));
        }
        let Readback { exact, hides_anything, holds_library_code, .. } = *self;
        let term = Framed { frames: PrintedContext::default(), inner: self.printer.respelled(term), redex: focus };
        Ok(Reading { term, mentions: std::mem::take(&mut self.mentions), exact, hides_anything, holds_library_code })
    }

    fn count(&mut self) -> Result<(), ReadError> {
        let limits = &self.printer.cx.limits;
        self.size += 1;
        self.printer.memo.parts_read += 1;
        if self.size > limits.size {
            Err(ReadError::Diagnostic(limits.too_large("a term to be printed")))
        } else {
            limits.signal.poll().map_err(ReadError::Diagnostic)
        }
    }

    /// A term that was made at run time.
    #[inline(never)]
    fn data(&mut self, term: &Term, binders: &Binders) -> Result<Read, ReadError> {
        let language = &self.printer.cx.language;
        match term {
            Term::Closure(closure) if language.has_definitions() || self.printer.identities.has_found_anything() => {
                self.function(term, closure, binders)
            }
            Term::Closure(closure) => self.code(closure, binders),
            Term::Primitive(name) => self.languages_name(name.symbol(), binders),
            Term::Cons(_) | Term::Object(_) | Term::Symbol(_) | Term::Empty => self.datum(term, binders),
            Term::Str(_) | Term::Bytes(_) if self.matters(term) => self.text(term, binders),
            Term::Str(text) if !text.is_constant => self.changeable_atom(term),
            Term::Bytes(bytes) if !bytes.is_constant => self.changeable_atom(term),
            Term::Marker(_) if !term.same(&Term::unspecified()) => {
                self.object(term, binders).unwrap_or_else(|| Ok(term.clone().into()))
            }
            Term::Pair(_)
                if term.tag() != 0
                    && let Some(read) = self.resugared(
                        term,
                        &LexicalContext { scope: Scope::default(), env: Env::default(), binders: binders.clone() },
                    ) =>
            {
                read
            }
            Term::Pair(cell) => deeper(|| self.list(cell, binders)),
            Term::Context(context) => deeper(|| self.data(&context.plug(Term::name("□")), binders)),
            Term::Name(name) => self.free_name(name.symbol(), false, binders),
            Term::Fresh(fresh) => match self.variables.find(fresh) {
                Some(variable) => {
                    self.is_passing |= !Rc::ptr_eq(&variable.shown, fresh);
                    self.variables.refer(&variable, binders);
                    self.atom(Term::Fresh(variable.shown), variable.hidden)
                }
                None => {
                    self.is_passing = true;
                    let name = self
                        .printer
                        .naming
                        .name(language, fresh, fresh.symbol.get(), |name| language.is_reserved(name));
                    self.free_name(name, false, binders)
                }
            },
            Term::Cell(cell) => match self.hole.take_if(|(hole, _)| Rc::ptr_eq(hole, cell)) {
                Some((_, Plugged::Focus(focus))) if self.wanted == Wanted::Callback => {
                    self.trusts_next_form = true;
                    Ok(Read { focus: Some(Vec::new()), ..self.as_surface(&focus, binders)? })
                }
                Some((_, Plugged::Focus(focus))) => Ok(Read { focus: Some(Vec::new()), ..self.data(&focus, binders)? }),
                Some((_, Plugged::Read(read))) => Ok(read),
                None => self.cell(cell, binders),
            },
            atom => Ok(atom.clone().into()),
        }
    }

    fn changeable_atom(&mut self, atom: &Term) -> Result<Read, ReadError> {
        self.note_datum(atom);
        Ok(atom.clone().into())
    }

    fn code(&mut self, closure: &Closure, binders: &Binders) -> Result<Read, ReadError> {
        let place =
            LexicalContext { scope: closure.code.scope.clone(), env: closure.env.clone(), binders: binders.clone() };
        let (body, outer) = (self.unfinished_body(&place.scope, &place.env), (self.body, self.is_delayed));
        (self.body, self.is_delayed) = (body, true);
        self.is_passing |= body.is_some();
        let variables_read = self.variables_read.len();
        let read = deeper(|| self.syntax(&closure.code.syntax, &place));
        self.variables_read.truncate(variables_read);
        (self.body, self.is_delayed) = outer;
        if body.is_some() && body != self.body { Ok(self.as_body(read?, &closure.code.syntax, &place)) } else { read }
    }

    fn as_surface(&mut self, term: &Term, binders: &Binders) -> Result<Read, ReadError> {
        let wanted = std::mem::replace(&mut self.wanted, Wanted::Surface);
        let read = deeper(|| self.data(term, binders));
        self.wanted = wanted;
        read
    }

    fn free_name(&mut self, name: Symbol, hidden: bool, binders: &Binders) -> Result<Read, ReadError> {
        self.variables.refer_freely(name, binders);
        self.atom(Term::symbol(name), hidden)
    }

    fn atom(&mut self, term: Term, hidden: bool) -> Result<Read, ReadError> {
        self.hides_anything |= hidden && self.wanted != Wanted::Any;
        if hidden && self.wanted == Wanted::Surface {
            Err(ReadError::Hidden)
        } else {
            Ok(Read { hidden: hidden.then_some(None), ..term.into() })
        }
    }

    fn list(&mut self, first: &Rc<Pair>, binders: &Binders) -> Result<Read, ReadError> {
        let (list, mut within, mut items) = (Term::Pair(first.clone()), Within::default(), Vec::new());
        for (index, cell) in (0..).zip(list.cells()) {
            self.count()?;
            items.push((within.add(self.data(&cell.head, binders)?, &[index]), Span::NONE));
        }
        let term = Term::form(items, self.data(list.end(), binders)?.term, Stamp::WRITTEN);
        let is_form = first.value_class().is_some() || first.head.as_symbol().is_some();
        self.judged(term, if is_form { first.stamp().origin } else { Origin::USER }, FormKind::ByGrammar, within)
    }

    fn syntax(&mut self, syntax: &Term, place: &LexicalContext) -> Result<Read, ReadError> {
        match syntax {
            Term::Slot(id) | Term::BinderSlot(id) if let Some(address) = place.scope.find(*id) => {
                self.note_variable(&place.scope, address);
                self.data(place.env.get(address), &place.binders)
            }
            Term::Name(name) => match self.printer.cx.meaning(&place.scope, *name) {
                // A library's name for a value would mean nothing to the user.
                Meaning::Local(address)
                    if place.scope.top().is_library
                        && let Term::Cell(cell) = place.env.get(address)
                        && !self.printer.is_named(cell) =>
                {
                    self.note_variable(&place.scope, address);
                    deeper(|| self.data(&cell.get(), &place.binders))
                }
                Meaning::Local(address) => {
                    self.note_variable(&place.scope, address);
                    self.data(place.env.get(address), &place.binders)
                }
                // What a sugar of the language takes from the prelude is its machinery.
                Meaning::Global(cell)
                    if name.mark() != 0
                        && name.original().is_none()
                        && self.wanted != Wanted::Any
                        && self.printer.cx.opened.is_empty() =>
                {
                    self.free_name(cell.name.symbol(), true, &place.binders)
                }
                Meaning::Global(cell) => self.global(*name, &cell, &place.binders),
                meaning => {
                    let (cx, sugar) = (self.printer.cx, self.printer.cx.sugar_meant(&meaning));
                    let is_helper = name.mark() != 0 && sugar.is_some_and(|sugar| cx.sugar(sugar).helper);
                    if sugar.is_some_and(|sugar| cx.sugar(sugar).home == Home::Language) {
                        self.refer_to_captured(&Roles::of(cx, syntax, Span::NONE, &place.scope), place)?;
                    }
                    self.keyword(*name, &meaning, is_helper, place)
                }
            },
            Term::Pair(_) if place.scope.hidden_frames() > 0 && syntax.marks() == MarkSet::default() => {
                self.syntax(syntax, &place.as_written())
            }
            Term::Pair(cell) => self.remembered(cell, place, |this| {
                let resugared = if syntax.tag() == 0 { None } else { this.resugared(syntax, place) };
                resugared.unwrap_or_else(|| this.form(syntax, cell, place))
            }),
            atom => self.data(atom, &place.binders),
        }
    }
}
