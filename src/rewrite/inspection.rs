//! Looking at terms through variables and closures, and noting what was seen.

use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use super::check::Test;
use super::subject::{HERE, Place, PlaceEnv, PlaceId};
use super::{At, Check, Effect, HoleTest, Miss, Operation, Path, Registers, Setup, Sight, Status, Subject};
use crate::language::{Call, Clause, Directive, Language, Pattern};
use crate::primitive::Refusal;
use crate::syntax::Fault;
use crate::term::{
    Address, Blame, ClassId, Code, Context, Env, Ident, Mark, Meaning, Position, Scope, Span, Symbol, Term,
};

/// Past this many checks, what an inspection finds is used once and not kept.
const MAX_CHECKS: usize = 96;

/// How hard the matcher looks at terms that have not been evaluated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// It gives up on a sugar's use or a possible value, since a context will most likely evaluate it.
    Hasty,
    /// It decides, expanding sugars in private if it must.
    Exact,
    /// It decides, and takes a sugar's use for what it is.
    Literal,
    /// It takes any term for a subterm, to find where a form's subterms are.
    Layout,
}

pub struct Inspection<'s> {
    pub setup: &'s Setup,
    pub language: &'s Language,
    pub mode: Mode,
    pub hole_test: HoleTest,
    /// What evaluation will have made of these positions by the time that a plan is carried out.
    pub foreseen: HashMap<Position, Option<Status>>,
    /// Set when a hole's candidate was passed over for being stuck.
    pub met_stuck: bool,
    /// Only whether rules match is wanted, not what they build.
    pub rehearsing: bool,
    /// The first fault. Everything fails to match from then on.
    pub fault: Option<Fault>,

    pub checks: Vec<Check>,
    /// Whether `checks` covers all that was seen, so that the result can be kept.
    pub reusable: bool,
    pub operands: Vec<Term>,
    /// The evaluation context, if the machine has it as data.
    pub context: Option<Context>,
    /// The cell that the running top-level form has to itself.
    pub local: Option<&'s Term>,
    pub blame: Blame,

    /// Whether to note in `miss` the furthest that a failed match came.
    pub explaining: bool,
    pub miss: Option<(usize, Miss<'s>)>,
    /// If set, gathers each position whose shape a pattern depended on.
    pub examined: Option<Vec<Position>>,
    /// Patterns that a schematic term might have matched.
    pub questions: Vec<(Position, &'s Pattern)>,
    /// For a schematic use: its clause, whose conditions are taken to hold and its rivals' not to.
    pub assumed: Option<&'s Clause>,
    /// A class that takes any term.
    pub wildcard: Option<ClassId>,
    /// If set, remembers which classes a list, by address, belongs to.
    pub memberships: Option<HashMap<(usize, ClassId), bool>>,
    pub next_mark: Mark,

    pub(super) statuses: &'s [Status],
    pub(super) code: Option<(&'s Code, bool)>,
    pub(super) places: Vec<Place>,
    pub(super) pieces: Vec<Subject>,
    pub(super) effects: Vec<Effect>,
    pub(super) directives: Vec<(Directive, Vec<Subject>)>,
    /// The outermost call that was last found undefined.
    pub(super) undefined_call: Option<&'s Call>,
    /// The two sequences that an ellipsis last found to differ in length.
    pub(super) unequal_lengths: Option<[(Symbol, usize); 2]>,
    pub(super) progress: usize,
    pub(super) call_depth: usize,
    pub(super) opening: bool,
    /// If set, value patterns take any term, and it is gathered here.
    pub(super) awaited: Option<Vec<Subject>>,
    pub(super) seen_by_value: HashSet<Position>,
    pub(super) roots: u32,
}

impl<'s> Inspection<'s> {
    /// An inspection of syntax alone.
    pub fn of_syntax(setup: &'s Setup, scope: Scope) -> Inspection<'s> {
        Inspection {
            setup,
            language: &setup.language,
            mode: Mode::Literal,
            hole_test: HoleTest::Unfinished,
            foreseen: HashMap::new(),
            met_stuck: false,
            rehearsing: false,
            fault: None,
            checks: Vec::new(),
            reusable: false,
            operands: Vec::new(),
            context: None,
            local: None,
            blame: Blame::default(),
            directives: Vec::new(),
            explaining: false,
            miss: None,
            examined: None,
            questions: Vec::new(),
            assumed: None,
            wildcard: None,
            memberships: None,
            next_mark: Ident::FIRST_PROVISIONAL.max(scope.greatest_mark()),
            statuses: &[],
            code: None,
            places: vec![Place { anchor: scope.depth(), scope, env: PlaceEnv::Absent }],
            pieces: Vec::new(),
            effects: Vec::new(),
            undefined_call: None,
            unequal_lengths: None,
            progress: 0,
            call_depth: 0,
            opening: false,
            awaited: None,
            seen_by_value: HashSet::new(),
            roots: 0,
        }
    }

    /// An inspection of `code` as the machine has reached it, for the only time if `once`.
    pub fn of_run(
        setup: &'s Setup,
        (code, once): (&'s Code, bool),
        env: &Env,
        operands: &[Term],
        statuses: &'s [Status],
    ) -> Inspection<'s> {
        let mut inspection = Inspection::of_syntax(setup, code.scope.clone());
        (inspection.places[HERE].anchor, inspection.places[HERE].env) = (code.anchor, PlaceEnv::Here(env.clone()));
        (inspection.mode, inspection.reusable, inspection.code) = (Mode::Hasty, !once, Some((code, once)));
        (inspection.operands, inspection.statuses) = (operands.to_vec(), statuses);
        inspection
    }

    /// The form that this inspection is about.
    pub fn root(&self, syntax: &Term, span: Span) -> Subject {
        self.resolve_piece(Subject::new(syntax.clone(), At::Code(HERE), Position::root(0), span))
    }

    pub fn new_root(&mut self) -> Position {
        self.roots += 1;
        Position::root(self.roots)
    }

    /// A term that stands for `subject` inside other syntax.
    pub fn piece(&mut self, subject: Subject) -> Term {
        self.pieces.push(subject);
        Term::Piece(self.pieces.len() - 1)
    }

    pub fn in_mode<T>(&mut self, mode: Mode, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.mode, mode);
        let result = work(self);
        self.mode = outer;
        result
    }

    pub fn fail<T>(&mut self, fault: Fault) -> Option<T> {
        self.fault.get_or_insert(fault);
        None
    }

    /// For loops over the elements of one list, which may be long.
    pub(super) fn may_go_on(&mut self) -> Option<()> {
        self.setup.limits.signal.poll().map_or_else(|fault| self.fail(fault), Some)
    }

    pub fn has_stuck_operand(&self) -> bool {
        self.statuses.contains(&Status::Stuck)
    }

    /// Reads the form that this inspection is about in another scope from now on. Only for syntax alone.
    pub fn move_to(&mut self, scope: &Scope) {
        self.places[HERE].scope = scope.clone();
    }

    pub fn scope_of(&self, subject: &Subject) -> &Scope {
        &self.places[if let At::Code(place) = subject.at { place } else { HERE }].scope
    }

    /// What a subject means, if it is a name.
    pub fn meaning(&self, subject: &Subject) -> Option<Meaning> {
        match (&subject.term, &subject.at) {
            (Term::Name(name), At::Code(_)) => Some(self.setup.meaning(self.scope_of(subject), *name)),
            (Term::Name(name), At::Template) if self.language.has_definitions() => {
                Some(self.setup.meaning(self.scope_of(subject), *name))
            }
            (Term::Name(name), _) => Some(Meaning::Free(name.symbol())),
            _ => None,
        }
    }

    pub fn is_variable(&self, subject: &Subject) -> bool {
        matches!(self.meaning(subject), Some(Meaning::Local(_) | Meaning::Global(_)))
    }

    /// What a variable, slot or operand stands for, as far as the subject's sight reaches. Learns nothing of it.
    pub fn follow(&self, mut subject: Subject) -> Subject {
        if !self.foreseen.is_empty() && !subject.indirect && !subject.is_rest && subject.sight != Sight::Syntax {
            match self.foreseen.get(&subject.position) {
                Some(None) => return Subject { at: At::Unknown, status: Status::Value, settled: true, ..subject },
                Some(&Some(status)) => (subject.status, subject.settled) = (status, true),
                None => {}
            }
        }
        loop {
            let place = match subject.at {
                At::Code(place) => place,
                At::Template => HERE,
                _ => return subject,
            };
            let address = match (&subject.term, subject.sight) {
                (&Term::Operand(index), Sight::Binder | Sight::Value) => {
                    let status = self.statuses[index];
                    if status != Status::Open {
                        (subject.status, subject.settled) = (status, true);
                    }
                    let at = self.data_at(|| Path::Operand(index));
                    subject.become_indirect(self.operands[index].clone(), at);
                    return subject;
                }
                (Term::Name(_), Sight::Value) => match self.meaning(&subject) {
                    Some(Meaning::Local(address)) => Some(address),
                    Some(Meaning::Global(cell)) => {
                        subject.become_indirect(Term::Cell(cell), At::Data(None));
                        return subject;
                    }
                    _ => None,
                },
                (&(Term::Slot(id) | Term::BinderSlot(id)), Sight::Binder | Sight::Value) => {
                    self.places[place].scope.find(id)
                }
                _ => None,
            };
            let Some(address) = address else { return subject };
            let (term, at) = self.read(place, address);
            subject.become_indirect(term, at);
        }
    }

    pub(super) fn read(&self, place: PlaceId, address: Address) -> (Term, At) {
        match &self.places[place].env {
            PlaceEnv::Here(env) => (env.get(address).clone(), self.data_at(|| Path::Local(address))),
            PlaceEnv::Of(closure, path) => {
                (closure.env.get(address).clone(), self.data_within(path, |path| Path::Captured(path, address)))
            }
            PlaceEnv::Absent => (Term::Nil, At::Unknown),
            PlaceEnv::Extended { terms, .. } if address.up == 0 && !terms.is_empty() => {
                let bound = &terms[address.index as usize];
                (bound.term.clone(), bound.at.clone())
            }
            PlaceEnv::Extended { parent, up, terms, .. } => {
                self.read(*parent, Address { up: address.up + up - u32::from(!terms.is_empty()), ..address })
            }
        }
    }

    fn data_at(&self, path: impl FnOnce() -> Path) -> At {
        At::Data(self.reusable.then(|| Rc::new(path())))
    }

    fn data_within(&self, whole: &Option<Rc<Path>>, part: impl FnOnce(Rc<Path>) -> Path) -> At {
        whole.as_ref().map_or(At::Data(None), |whole| self.data_at(|| part(whole.clone())))
    }

    /// The subject's outermost layer, seen through closures too.
    pub fn look(&mut self, mut subject: Subject) -> Subject {
        loop {
            subject = self.follow(subject);
            if subject.sight == Sight::Syntax {
                return subject;
            }
            self.note(&subject, Test::shape_of);
            let (Term::Closure(closure), At::Data(path)) = (&subject.term, &subject.at) else { return subject };
            let Code { syntax, scope, span, anchor } = (*closure.code).clone();
            subject.settled |= closure.value_class.is_some();
            self.places.push(Place { scope, anchor, env: PlaceEnv::Of(closure.clone(), path.clone()) });
            subject.become_indirect(syntax, At::Code(self.places.len() - 1));
            subject.span = span;
        }
    }

    /// The elements of a list that has been looked at, to be taken with `pop`.
    pub fn enter(&self, mut list: Subject) -> Subject {
        if !list.indirect && !list.is_rest {
            list.position.path.push(0);
        }
        list.settled |= list.term.as_pair().is_some_and(|pair| pair.value_class().is_some());
        (list.is_rest, list.status) = (true, Status::Open);
        list
    }

    pub fn pop(&mut self, rest: &mut Subject) -> Option<Subject> {
        self.note(rest, Test::shape_of);
        let element = self.first(rest)?;
        let cell = rest.term.as_pair()?.clone();
        if let At::Data(path) = &rest.at {
            rest.at = self.data_within(path, Path::Tail);
        }
        if let (Some(index), false) = (rest.position.path.last_mut(), rest.indirect) {
            *index += 1;
        }
        rest.term = cell.tail.clone();
        while matches!(rest.term, Term::Piece(_)) && !matches!(rest.at, At::Schematic(_)) {
            let tail = self.resolve_piece(rest.clone());
            *rest = if tail.term.is_list() || tail.term.as_pair().is_some() { self.enter(tail) } else { tail };
        }
        Some(element)
    }

    /// The first element of a list that has been entered, and whose first cell has been noted.
    pub(super) fn first(&self, rest: &Subject) -> Option<Subject> {
        let cell = rest.term.as_pair()?;
        let at = if let At::Data(path) = &rest.at { self.data_within(path, Path::Head) } else { rest.at.clone() };
        let (term, span, position) = (cell.head.clone(), cell.span.or(rest.span), rest.position.clone());
        let mut element = self.resolve_piece(Subject {
            term,
            at,
            span,
            position,
            is_rest: false,
            rigid: rest.rigid.saturating_sub(1),
            ..*rest
        });
        if !self.seen_by_value.is_empty() && self.seen_by_value.contains(&element.position) {
            element.sight = Sight::Value;
        }
        Some(element)
    }

    pub(super) fn resolve_piece(&self, subject: Subject) -> Subject {
        let Term::Piece(index) = subject.term else { return subject };
        let piece = &self.pieces[index];
        if self.mode == Mode::Layout {
            // One piece may be in two parts of a form, which a layout must tell apart.
            return Subject { term: piece.term.clone(), at: piece.at.clone(), ..subject };
        }
        Subject {
            sight: subject.sight,
            pinned: subject.pinned || piece.pinned,
            settled: subject.settled || piece.settled,
            ..piece.clone()
        }
    }

    /// Records a fact about a run-time term that the outcome depends on.
    pub(super) fn note(&mut self, subject: &Subject, test: impl FnOnce(&Term) -> Test) {
        let (At::Data(Some(path)), true) = (&subject.at, self.reusable) else { return };
        let test = test(&subject.term);
        for check in &mut self.checks {
            match check {
                Check::Test(known_path, known) if known_path.same(path) && known.implies(&test) => return,
                Check::Test(known_path, known @ Test::Value(_)) if known_path.same(path) && test.implies(known) => {
                    return *known = test;
                }
                _ => {}
            }
        }
        self.record(Check::Test((**path).clone(), test));
    }

    pub(super) fn record(&mut self, check: Check) {
        self.reusable &= self.checks.len() < MAX_CHECKS;
        if self.reusable {
            self.checks.push(check);
        }
    }

    pub fn with_registers<T>(&self, work: impl FnOnce(&Registers) -> T) -> T {
        let (no_env, no_context) = (Env::default(), Context::default());
        let env = if let PlaceEnv::Here(env) = &self.places[HERE].env { env } else { &no_env };
        work(&Registers {
            env,
            operands: &self.operands,
            context: self.context.as_ref().unwrap_or(&no_context),
            blame: self.blame,
        })
    }

    /// Runs an operation now, and records that it must be run again.
    pub(super) fn compute(&mut self, operation: Operation) -> Option<Subject> {
        let limits = &self.setup.limits;
        let result = self.with_registers(|registers| operation.run(registers, limits));
        self.reusable &= result.is_ok();
        self.record(Check::Let(operation));
        match result {
            Ok(term) if self.reusable => {
                self.operands.push(term.clone());
                Some(Subject::data(term, Some(Path::Operand(self.operands.len() - 1))))
            }
            Ok(term) => Some(Subject::data(term, None)),
            Err(refusal) => self.refuse(refusal),
        }
    }

    pub(super) fn refuse<T>(&mut self, refusal: Refusal) -> Option<T> {
        let limits = &self.setup.limits;
        match refusal {
            Refusal::Expected(..) | Refusal::Because(_) => None,
            Refusal::TooLong => self.fail(limits.too_large("a string, a list or a vector")),
            Refusal::TooManyDigits => {
                self.fail(Fault::limit(format!("an integer has more than {} digits", limits.digits), "--max-digits"))
            }
        }
    }
}
