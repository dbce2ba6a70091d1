//! From the machine's terms to terms as they are shown. Nothing here can change a result.

mod content;
mod names;
mod readback;
mod state_key;
mod types;

use std::rc::{Rc, Weak};

use hashbrown::HashMap;

pub use content::StateLine;

use super::framed::Framed;
use super::identity::{Identities, StepTime};
use super::named::Mention;
use super::naming::Naming;
use super::resugar::{Resugared, Resugarer};
use crate::desugar::{Rest, Roles, Shapes};
use crate::language::Phrase;
use crate::machine::Machine;
use crate::rewrite::{GlobalContext, Matcher, Mode, Status};
use crate::semantics::Wanted;
use crate::syntax::Diagnostic;
use crate::term::{APOSTROPHE, Code, Env, Ident, Pair, RecordType, Scope, Span, Stamp, StoreCell, Symbol, Term};
use names::Visibility;
use readback::{Frames, Memo, ReadError, Readback, Retrials};

/// The roles of forms that are gone are forgotten once the table has doubled, and has at least this many.
const MIN_REMEMBERED: usize = 2048;
const MAX_REMEMBERED: usize = 100_000;

type KnownRoles = (Rc<Pair>, Scope, Rc<Roles>);
type KnownOperation = (Rc<RecordType>, Option<Rc<StoreCell>>);
type KnownOperations = (Weak<RecordType>, Rc<[Symbol]>);

pub struct Printer<'s> {
    pub(super) cx: &'s GlobalContext,
    pub(super) naming: Naming,
    pub(super) frames: Frames,
    memo: Memo,
    /// For the tag engines, whose terms are resugared as they are read.
    pub resugarer: Option<Rc<Resugarer>>,
    resugared: Resugared,
    /// Whether no local variable may print with the name of a library's.
    pub(super) is_strict: bool,
    has_found_assignment: bool,
    shapes: Shapes,
    /// By the addresses of a form and its scope, which the entry keeps in use.
    roles: HashMap<(usize, usize), KnownRoles>,
    /// The use that each wide tail is read as, by the address of the tail, and its unmarked head.
    rests: HashMap<(usize, Ident), Rc<Pair>>,
    forget_at: usize,
    /// By the same addresses, so it is emptied when any of `roles` is forgotten.
    retrials: Retrials,
    /// What each use of a helper prints as, if not as itself.
    helpers: HashMap<usize, (Rc<Pair>, Option<Term>)>,
    quote: Symbol,

    pub(super) identities: Rc<Identities>,
    /// Where the run is.
    pub(super) now: StepTime,
    /// By address, for as long as the count of top-level definitions is `definitions_seen`.
    globals: HashMap<usize, (Rc<StoreCell>, Visibility)>,
    definitions_seen: u32,
    /// By a type's address: the names that its definition makes, and the top-level variable that has each.
    operations: HashMap<usize, KnownOperations>,
    operations_in_force: HashMap<(usize, Symbol), KnownOperation>,
    has_named_cycles: bool,
    /// See `lift`.
    lifted: Vec<Weak<StoreCell>>,
    /// Set when a variable is lifted, which changes how the term reads.
    pub(super) has_lifted: bool,
}

/// How much of what sugars and libraries made is spelled out.
#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    /// What the program's own sugars made. A library's code is folded.
    Surface,
    /// A library's code too, as long as it has no name that is private to the language.
    Program,
    All,
}

/// A term with every substitution carried out: plain syntax, in which fresh variables stand for bound ones.
pub struct Reading {
    pub term: Framed,
    /// What it names of the state, perhaps more than once.
    pub mentions: Vec<Mention>,
    /// Whether its text alone, read back in, means the same. A faithful term may also rely on names that
    /// a sugar captures.
    pub exact: bool,
    /// Whether it has a fold, or a name that only a template knows.
    pub hides_anything: bool,
    holds_library_code: bool,
}

impl From<Term> for Reading {
    fn from(term: Term) -> Reading {
        Reading {
            term: term.into(),
            mentions: Vec::new(),
            exact: true,
            hides_anything: false,
            holds_library_code: false,
        }
    }
}

impl<'s> Printer<'s> {
    pub fn new(cx: &'s GlobalContext) -> Printer<'s> {
        Printer {
            cx,
            naming: Naming::default(),
            frames: Frames::default(),
            memo: Memo::default(),
            resugarer: None,
            is_strict: false,
            has_found_assignment: false,
            resugared: Resugared::default(),
            shapes: Shapes::default(),
            roles: HashMap::new(),
            rests: HashMap::new(),
            forget_at: MIN_REMEMBERED,
            retrials: Retrials::default(),
            helpers: HashMap::new(),
            quote: cx.language.spellings.quote.unwrap_or_else(|| Symbol::new(APOSTROPHE)),
            identities: Rc::default(),
            now: StepTime::default(),
            globals: HashMap::new(),
            definitions_seen: 0,
            operations: HashMap::new(),
            operations_in_force: HashMap::new(),
            has_named_cycles: false,
            lifted: Vec::new(),
            has_lifted: false,
        }
    }

    /// A printer that knows the names given so far, and whose own have no bearing on this one.
    pub(super) fn aside(&self) -> Printer<'s> {
        let Printer { is_strict, now, has_named_cycles, .. } = *self;
        let (naming, identities, lifted) = (self.naming.clone(), self.identities.clone(), self.lifted.clone());
        Printer { naming, identities, lifted, is_strict, now, has_named_cycles, ..Printer::new(self.cx) }
    }

    /// Does some work whose names have no bearing on later ones.
    pub(super) fn leaving_names<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let (naming, has_lifted) = (self.naming.clone(), self.has_lifted);
        let result = work(self);
        (self.naming, self.has_lifted) = (naming, has_lifted);
        result
    }

    /// The machine's whole term, unless it is not what is wanted.
    pub fn state(&mut self, machine: &Machine, wanted: Wanted) -> Result<Option<Reading>, Diagnostic> {
        let (context, focus) = (machine.context(), machine.form().get(machine.cx));
        let Some(resugarer) = self.resugarer.as_ref().filter(|_| wanted != Wanted::Any) else {
            return self.settled(|this| Readback::new(this, wanted).in_context(&context, &[], focus.clone()));
        };
        let Some((outer, inner)) = self.resugared.of(resugarer, self.cx, &context, &focus) else { return Ok(None) };
        let inner = inner.to_vec();
        unless_hidden(Readback::new(self, wanted).in_context(&outer, &inner, focus))
    }

    /// Reads again if the reading has found a variable to be assigned, since it may have substituted that elsewhere.
    fn settled(
        &mut self,
        read: impl Fn(&mut Self) -> Result<Reading, ReadError>,
    ) -> Result<Option<Reading>, Diagnostic> {
        let mut reading = read(self);
        while std::mem::take(&mut self.has_found_assignment) {
            self.forget_frames();
            reading = read(self);
        }
        unless_hidden(reading)
    }

    /// A term for a message or for output, with no name for any object.
    pub fn read(&mut self, term: &Term) -> Result<Reading, Diagnostic> {
        Ok(unless_hidden(Readback::new(self, Wanted::Any).naming_no_objects().alone(term))?
            .expect("any term is wanted"))
    }

    pub fn read_if(&mut self, term: &Term, wanted: Wanted) -> Result<Option<Reading>, Diagnostic> {
        unless_hidden(Readback::new(self, wanted).alone(term))
    }

    /// Syntax that no machine has seen, with its marks turned into names where they matter.
    pub fn program(&mut self, program: &Rc<Code>) -> Result<Term, Diagnostic> {
        Ok(self.read(&Term::closure(program.clone(), Env::default()))?.term.inner)
    }

    /// A top-level form's value as `run` prints it, unless it is not one to print.
    pub fn result(&mut self, value: &Term) -> Result<Option<String>, Diagnostic> {
        let (language, code, operands) = (&self.cx.language, Code::top(Term::Operand(0), Span::NONE), [value.clone()]);
        let mut matcher = Matcher::of_run(self.cx, (&code, true), &Env::default(), &operands, &[Status::Value]);
        matcher.mode = Mode::Literal;
        let root = matcher.root(&code.syntax, Span::NONE);
        if language.unprinted.iter().any(|&class| matcher.is_in(class, &root)) {
            return Ok(None);
        }
        let spelled =
            language.spellings.result.and_then(|function| matcher.result_of(&language.functions[function], root));
        matcher.error.map_or(Ok(()), Err)?;
        Ok(Some(match spelled {
            Some(text) => self.text(&[text])?,
            None => self.cx.text(&self.read(value)?.term.inner),
        }))
    }

    /// After more has come to be known of the state, what was read may no longer be true.
    pub(super) fn forget_frames(&mut self) {
        (self.frames, self.resugared) = Default::default();
        self.memo.forget();
    }

    /// Lets the next step's term share parts with those before it, and their bound variables. `assigned` are the cells
    /// that have been set since the last term.
    pub(super) fn expect_a_step(&mut self, assigned: &[Rc<StoreCell>], has_changed_data: bool) {
        if has_changed_data {
            (self.frames, self.resugared) = Default::default();
        }
        // A function or a type may take its name from the variable.
        let is_plain = |cell: &Rc<StoreCell>| {
            self.is_named(cell) && !matches!(cell.get(), Term::Closure(_) | Term::Object(_) | Term::Primitive(_))
        };
        if (has_changed_data && self.memo.holds_data) || !assigned.iter().all(is_plain) {
            self.memo.forget();
        }
        let is_on = !self.has_named_cycles && self.lifted.is_empty() && !self.cx.steps_by_reference;
        self.memo.renew(is_on, (self.cx.world.modules.borrow().changes, self.identities.has_found_anything()));
    }

    /// For a message, where a term that is too large to read is no new error.
    pub fn excerpt(&mut self, term: &Term) -> String {
        self.read(term).map_or_else(|_| "…".to_owned(), |reading| self.cx.excerpt(&reading.term.inner))
    }

    /// Terms as `print` shows them: a string as its text, and anything else as it is written.
    pub fn text(&mut self, terms: &[Term]) -> Result<String, Diagnostic> {
        let text = |term: &Term| {
            if let Term::Str(text) = term {
                Ok(text.to_string())
            } else {
                Ok(self.cx.text(&self.read(term)?.term.inner))
            }
        };
        terms.iter().map(text).collect()
    }

    /// With its literals as the program's reader needs them.
    fn respelled(&self, term: Term) -> Term {
        self.cx.language.dialect(self.cx.language.main_dialect).reader.respelled(&term)
    }

    /// The form that the language prints in place of a helper's use. It is syntax in the same scope.
    fn form_for_helper(&mut self, form: &Rc<Pair>, scope: &Scope) -> Option<Term> {
        let (cx, whole, &Term::Name(head)) = (self.cx, Term::Pair(form.clone()), &form.head) else { return None };
        cx.is_a_generated_helper(&whole, scope).then_some(())?;
        let find = || {
            let name = Term::string(head.symbol().text());
            let arguments: Vec<_> = [name].into_iter().chain(form.tail.cells().map(|cell| cell.head.clone())).collect();
            (form.clone(), cx.spell(Phrase::Helper, &arguments, &|name: Ident| head.respelled(name.symbol())))
        };
        self.helpers.entry(Rc::as_ptr(form).addr()).or_insert_with(find).1.clone()
    }

    /// The same term for every use that ends with this tail.
    fn use_of_rest(&mut self, Rest { index, head }: &Rest, whole: &Term) -> Rc<Pair> {
        let tail = whole.cells().nth(*index as usize).expect("a use has the tail that was left of it");
        let new = || Rc::new(Pair::new(Term::Name(*head), Span::NONE, Term::Pair(tail.clone()), Stamp::WRITTEN));
        self.rests.entry((Rc::as_ptr(tail).addr(), head.with_mark(0))).or_insert_with(new).clone()
    }

    #[inline(never)]
    fn roles(&mut self, form: &Rc<Pair>, scope: &Scope) -> Rc<Roles> {
        if self.roles.len() >= self.forget_at {
            self.helpers.retain(|_, (form, _)| Rc::strong_count(form) > 1);
            self.roles.retain(|_, (form, ..)| Rc::strong_count(form) > 1);
            (self.forget_at, self.retrials) =
                (MIN_REMEMBERED.max(2 * self.roles.len()).min(MAX_REMEMBERED), Retrials::default());
            if self.roles.len() > MAX_REMEMBERED / 2 {
                self.roles.clear();
                self.rests.clear();
            }
        }
        let find = || {
            let (cx, syntax) = (self.cx, Term::Pair(form.clone()));
            let tail = Roles::written_tail(&syntax).filter(|_| !cx.steps_by_reference);
            let roles = self.shapes.roles_up_to(cx, &syntax, form.span, scope, tail);
            (form.clone(), scope.clone(), Rc::new(roles))
        };
        self.roles.entry((Rc::as_ptr(form).addr(), scope.identity())).or_insert_with(find).2.clone()
    }
}

fn unless_hidden(reading: Result<Reading, ReadError>) -> Result<Option<Reading>, Diagnostic> {
    match reading {
        Ok(reading) => Ok(Some(reading)),
        Err(ReadError::Hidden) => Ok(None),
        Err(ReadError::Diagnostic(error)) => Err(error),
    }
}
