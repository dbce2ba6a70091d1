//! The matcher's state, and how it looks at a term through variables and closures.

use hashbrown::{HashMap, HashSet};

use super::explanation::Explanation;
use super::guard::Test;
use super::recorder::Recorder;
use super::scrutinee::{HERE, Place, PlaceEnv, PlaceId};
use super::{At, Effect, GlobalContext, Guard, Operation, Path, Registers, Scrutinee, Sight, Status};
use crate::language::primitive::Refusal;
use crate::language::{Clause, Directive, Language, Pattern};
use crate::syntax::Diagnostic;
use crate::term::{Address, Blame, ClassId, Code, Context, Env, Ident, Mark, Meaning, Position, Scope, Span, Term};

/// How the matcher treats subterms that have not been evaluated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// A sugar's use, or a form that may be a value, gives `Doubt::Blocked`, since a context will most likely evaluate it.
    Deferring,
    /// A sugar's use is matched by its expansion, which is not a step.
    Exact,
    /// A sugar's use is matched as it is written.
    Literal,
    /// Any term matches a subterm's pattern. This finds where a form's subterms are.
    Layout,
}

/// Which terms a hole may hold.
#[derive(Clone, PartialEq)]
pub enum HoleTest {
    /// Those that evaluation has yet to visit.
    Unfinished,
    /// Those, and variables too, so that a sugar's expansion gets their values in slots.
    UnfinishedOrVariable,
    /// Those that are not values, visited or not.
    NotValue,
    Any,
    At(Position),
}

pub struct Matcher<'s> {
    pub cx: &'s GlobalContext,
    pub language: &'s Language,
    pub mode: Mode,
    pub hole_test: HoleTest,
    /// The first error. Everything fails to match from then on.
    pub error: Option<Diagnostic>,
    pub machine: MachineView<'s>,
    pub recorder: Recorder,
    pub speculation: Speculation,
    pub probes: Probes<'s>,
    pub(super) explanation: Explanation<'s>,
    pub(super) application: ClauseState,

    /// The scopes and environments that scrutinees are in.
    pub(super) places: Vec<Place>,
    /// What each `Term::Piece` stands for.
    pub(super) pieces: Vec<Scrutinee>,
    /// How many roots of positions, and how many marks, have been given out.
    pub(super) roots: u32,
    pub next_mark: Mark,
}

/// What a matcher may read of the run. It is empty for a matcher of syntax alone.
#[derive(Default)]
pub struct MachineView<'s> {
    /// The form in focus, and whether it is reached only once.
    pub(super) code: Option<(&'s Code, bool)>,
    /// Its evaluated operands, then the results of recorded operations.
    pub operands: Vec<Term>,
    pub(super) statuses: &'s [Status],
    /// The evaluation context, if the machine has it as data.
    pub context: Option<Context>,
    /// The cell that the running top-level form has to itself.
    pub(super) local: Option<&'s Term>,
    pub(super) blame: Blame,
    /// The parts of the form that a `plug` has searched though no frame has evaluated them, each with its class.
    pub searched: Vec<(Position, ClassId)>,
}

/// The state of a speculative expansion.
#[derive(Default)]
pub struct Speculation {
    /// Only whether rules match is wanted, not what they build.
    pub is_on: bool,
    /// What evaluation will have made of these positions. `None` is a value that is not known.
    pub evaluated: HashMap<Position, Option<Status>>,
    /// Set when a hole's candidate was passed over for being stuck.
    pub met_stuck: bool,
}

/// What an analysis assumes of a match, or gathers from it. A run uses none of it.
#[derive(Default)]
pub struct Probes<'s> {
    /// If set, gathers each position whose shape a pattern depended on.
    pub examined: Option<Vec<Position>>,
    /// If those are gathered: whether a clause has gone on to a condition or a call.
    pub has_computed: bool,
    /// Patterns that a schematic term might have matched.
    pub questions: Vec<(Position, &'s Pattern)>,
    /// For a schematic use: its clause, whose conditions are taken to hold and its rivals' not to.
    pub assumed: Option<&'s Clause>,
    /// A class that takes any term.
    pub(super) wildcard: Option<ClassId>,
    /// If set, remembers which classes a list, by address, belongs to.
    pub(super) memberships: Option<HashMap<(usize, ClassId), bool>>,
}

/// The state of the clause that is being applied.
#[derive(Default)]
pub(super) struct ClauseState {
    pub effects: Vec<Effect>,
    pub directives: Vec<(Directive, Vec<Scrutinee>)>,
    /// How many calls of metafunctions it is inside.
    pub call_depth: usize,
    /// Whether the binding forms that its pattern matches are to be opened.
    pub opening: bool,
    /// If set, value patterns take any term, and it is gathered here.
    pub awaited: Option<Vec<Scrutinee>>,
    /// The arguments of a sugar's use that its patterns see as values.
    pub seen_by_value: HashSet<Position>,
    /// The terms that a production that is a `plug` is being tried on, or has failed on since the outermost such try began.
    pub plugged: HashMap<[usize; 3], Term>,
}

impl<'s> Matcher<'s> {
    /// A matcher of syntax alone.
    pub fn of_syntax(cx: &'s GlobalContext, scope: Scope) -> Matcher<'s> {
        Matcher {
            cx,
            language: &cx.language,
            mode: Mode::Literal,
            hole_test: HoleTest::Unfinished,
            error: None,
            machine: MachineView::default(),
            recorder: Recorder::default(),
            speculation: Speculation::default(),
            probes: Probes::default(),
            explanation: Explanation::default(),
            application: ClauseState::default(),
            next_mark: Ident::FIRST_PROVISIONAL.max(scope.greatest_mark()),
            places: vec![Place { anchor: scope.depth(), scope, env: PlaceEnv::Absent }],
            pieces: Vec::new(),
            roots: 0,
        }
    }

    /// A matcher of `code` as the machine has reached it, for the only time if `once`.
    pub fn of_run(
        cx: &'s GlobalContext,
        (code, once): (&'s Code, bool),
        env: &Env,
        operands: &[Term],
        statuses: &'s [Status],
    ) -> Matcher<'s> {
        let mut matcher = Matcher::of_syntax(cx, code.scope.clone());
        (matcher.places[HERE].anchor, matcher.places[HERE].env) = (code.anchor, PlaceEnv::Here(env.clone()));
        (matcher.mode, matcher.recorder.reusable, matcher.machine.code) = (Mode::Deferring, !once, Some((code, once)));
        (matcher.machine.operands, matcher.machine.statuses) = (operands.to_vec(), statuses);
        matcher
    }

    /// A matcher that remembers which classes each list is in, and takes any term for one of class `wildcard`.
    pub fn of_membership(cx: &'s GlobalContext, scope: Scope, wildcard: Option<ClassId>) -> Matcher<'s> {
        let probes = Probes { wildcard, memberships: Some(HashMap::new()), ..Probes::default() };
        Matcher { probes, ..Matcher::of_syntax(cx, scope) }
    }

    /// What a rule may ask of the run: the top-level form's own cell, the place to blame, and the context if it is captured.
    pub fn set_machine_state(&mut self, local: &'s Term, blame: Blame, context: Option<Context>) {
        (self.machine.local, self.machine.blame, self.machine.context) = (Some(local), blame, context);
    }

    /// The form that this matcher is about.
    pub fn root(&self, syntax: &Term, span: Span) -> Scrutinee {
        self.resolve_piece(Scrutinee::new(syntax.clone(), At::Code(HERE), Position::root(0), span))
    }

    pub fn new_root(&mut self) -> Position {
        self.roots += 1;
        Position::root(self.roots)
    }

    /// A term that stands for `scrutinee` inside other syntax.
    pub fn piece(&mut self, scrutinee: Scrutinee) -> Term {
        // Where there is one there are a few, and to grow the vector in turn would take longer.
        self.pieces.reserve(if self.pieces.is_empty() { 16 } else { 0 });
        self.pieces.push(scrutinee);
        Term::Piece(self.pieces.len() - 1)
    }

    pub fn in_mode<T>(&mut self, mode: Mode, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.mode, mode);
        let result = work(self);
        self.mode = outer;
        result
    }

    pub fn fail<T>(&mut self, error: Diagnostic) -> Option<T> {
        self.error.get_or_insert(error);
        None
    }

    /// For loops over the elements of one list, which may be long.
    pub(super) fn may_go_on(&mut self) -> Option<()> {
        self.cx.limits.signal.poll().map_or_else(|error| self.fail(error), Some)
    }

    pub fn has_stuck_operand(&self) -> bool {
        self.machine.statuses.contains(&Status::Stuck)
    }

    /// Reads the form that this matcher is about in another scope from now on. Only for syntax alone.
    pub fn move_to(&mut self, scope: &Scope) {
        self.places[HERE].scope = scope.clone();
    }

    pub fn scope_of(&self, scrutinee: &Scrutinee) -> &Scope {
        &self.places[if let At::Code(place) = scrutinee.at { place } else { HERE }].scope
    }

    /// What a scrutinee means, if it is a name.
    pub fn meaning(&self, scrutinee: &Scrutinee) -> Option<Meaning> {
        self.meaning_at(&scrutinee.term, &scrutinee.at)
    }

    #[inline]
    fn meaning_at(&self, term: &Term, at: &At) -> Option<Meaning> {
        let &Term::Name(name) = term else { return None };
        Some(match at {
            At::Code(place) => self.cx.meaning(&self.places[*place].scope, name),
            At::Template if self.language.has_definitions() => self.cx.meaning(&self.places[HERE].scope, name),
            _ => Meaning::Free(name.symbol()),
        })
    }

    /// The first element of a list, or else the term itself. No variable is followed.
    #[inline]
    pub(super) fn written_head<'f>(&'f self, form: &'f Scrutinee) -> (&'f Term, &'f At) {
        match form.term.as_pair().map(|cell| &cell.head) {
            Some(&Term::Piece(index)) => (&self.pieces[index].term, &self.pieces[index].at),
            head => (head.unwrap_or(&form.term), &form.at),
        }
    }

    /// What that means, if it is a name in syntax.
    #[inline]
    pub(super) fn meaning_of_head(&self, form: &Scrutinee) -> Option<Meaning> {
        let (head, at) = self.written_head(form);
        self.meaning_at(head, Some(at).filter(|at| matches!(at, At::Code(_) | At::Template))?)
    }

    pub fn is_variable(&self, scrutinee: &Scrutinee) -> bool {
        matches!(self.meaning(scrutinee), Some(Meaning::Local(_) | Meaning::Global(_)))
    }

    /// What a variable, slot or operand stands for, as far as the scrutinee's `Sight` allows. Records no guard.
    pub fn follow(&self, mut scrutinee: Scrutinee) -> Scrutinee {
        self.follow_in_place(&mut scrutinee);
        scrutinee
    }

    pub(super) fn follow_in_place(&self, scrutinee: &mut Scrutinee) {
        if !self.speculation.evaluated.is_empty()
            && !scrutinee.indirect
            && !scrutinee.is_rest
            && scrutinee.sight != Sight::Syntax
        {
            match self.speculation.evaluated.get(&scrutinee.position) {
                Some(None) => (scrutinee.at, scrutinee.status, scrutinee.settled) = (At::Unknown, Status::Value, true),
                Some(&Some(status)) => (scrutinee.status, scrutinee.settled) = (status, true),
                None => {}
            }
        }
        loop {
            let place = match scrutinee.at {
                At::Code(place) => place,
                At::Template => HERE,
                _ => return,
            };
            let address = match (&scrutinee.term, scrutinee.sight) {
                (&Term::Operand(index), Sight::Binder | Sight::Value) => {
                    let status = self.machine.statuses[index];
                    if status != Status::Open {
                        (scrutinee.status, scrutinee.settled) = (status, true);
                    }
                    let at = self.recorder.data_at(|| Path::Operand(index));
                    return scrutinee.become_indirect(self.machine.operands[index].clone(), at);
                }
                // Data that is taken as code may hold a function or a record.
                (Term::Closure(_) | Term::Object(_) | Term::Primitive(_), Sight::Binder | Sight::Value) => {
                    return scrutinee.become_indirect(scrutinee.term.clone(), At::Data(None));
                }
                (Term::Name(_), Sight::Value) => match self.meaning(scrutinee) {
                    Some(Meaning::Local(address)) => Some(address),
                    Some(Meaning::Global(cell)) => {
                        if self.machine.code.is_some() {
                            self.cx.demand(&cell);
                        }
                        return scrutinee.become_indirect(Term::Cell(cell), At::Data(None));
                    }
                    _ => None,
                },
                (&(Term::Slot(id) | Term::BinderSlot(id)), Sight::Binder | Sight::Value) => {
                    self.places[place].scope.find(id)
                }
                _ => None,
            };
            let Some(address) = address else { return };
            let (term, at) = self.read(place, address);
            scrutinee.become_indirect(term, at);
        }
    }

    pub(super) fn read(&self, place: PlaceId, address: Address) -> (Term, At) {
        match &self.places[place].env {
            PlaceEnv::Here(env) => (env.get(address).clone(), self.recorder.data_at(|| Path::Local(address))),
            PlaceEnv::Of(closure, path) => (
                closure.env.get(address).clone(),
                self.recorder.data_within(path, |path| Path::Captured(path, address)),
            ),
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

    /// `follow`, and also enters closures, until the outermost constructor is known. Records guards on it.
    pub fn look(&mut self, mut scrutinee: Scrutinee) -> Scrutinee {
        self.look_in_place(&mut scrutinee);
        scrutinee
    }

    pub(super) fn look_in_place(&mut self, scrutinee: &mut Scrutinee) {
        while scrutinee.sight != Sight::Syntax {
            self.follow_in_place(scrutinee);
            self.recorder.note(scrutinee, Test::shape_of);
            let (Term::Closure(closure), At::Data(path)) = (&scrutinee.term, &scrutinee.at) else { return };
            let Code { syntax, scope, span, anchor } = (*closure.code).clone();
            scrutinee.settled |= closure.value_class.is_some();
            self.places.push(Place { scope, anchor, env: PlaceEnv::Of(closure.clone(), path.clone()) });
            scrutinee.become_indirect(syntax, At::Code(self.places.len() - 1));
            scrutinee.span = span;
        }
    }

    /// Starts on the elements of a list that `look` gave. `pop` takes them in turn.
    pub fn enter(&self, mut list: Scrutinee) -> Scrutinee {
        if !list.indirect && !list.is_rest {
            list.position.path.push(0);
        }
        list.settled |= list.term.as_pair().is_some_and(|pair| pair.value_class().is_some());
        (list.is_rest, list.status) = (true, Status::Open);
        list
    }

    pub fn pop(&mut self, rest: &mut Scrutinee) -> Option<Scrutinee> {
        self.recorder.note(rest, Test::shape_of);
        let element = self.first(rest)?;
        self.pass_first(rest);
        Some(element)
    }

    /// Moves on from the first element of a list that has been entered, and whose first cell already has a guard.
    #[inline(always)]
    pub(super) fn pass_first(&self, rest: &mut Scrutinee) {
        let Term::Pair(cell) = std::mem::take(&mut rest.term) else { return };
        if let At::Data(path) = &rest.at {
            rest.at = self.recorder.data_within(path, Path::Tail);
        }
        if let (Some(index), false) = (rest.position.path.last_mut(), rest.indirect) {
            *index += 1;
        }
        rest.term = cell.tail.clone();
        while matches!(rest.term, Term::Piece(_)) && !matches!(rest.at, At::Schematic(_)) {
            let tail = self.resolve_piece(rest.clone());
            *rest = if tail.term.is_list() || tail.term.as_pair().is_some() { self.enter(tail) } else { tail };
        }
    }

    /// The first element of a list that has been entered, and whose first cell already has a guard.
    #[inline(always)]
    pub(super) fn first(&self, rest: &Scrutinee) -> Option<Scrutinee> {
        let cell = rest.term.as_pair()?;
        let at =
            if let At::Data(path) = &rest.at { self.recorder.data_within(path, Path::Head) } else { rest.at.clone() };
        let (term, span, position) = (cell.head.clone(), cell.span.or(rest.span), rest.position.clone());
        let mut element = self.resolve_piece(Scrutinee {
            term,
            at,
            span,
            position,
            is_rest: false,
            rigid: rest.rigid.saturating_sub(1),
            ..*rest
        });
        if !self.application.seen_by_value.is_empty() && self.application.seen_by_value.contains(&element.position) {
            element.sight = Sight::Value;
        }
        Some(element)
    }

    #[inline(always)]
    pub(super) fn resolve_piece(&self, scrutinee: Scrutinee) -> Scrutinee {
        if let Term::Piece(index) = scrutinee.term { self.piece_for(&self.pieces[index], scrutinee) } else { scrutinee }
    }

    fn piece_for(&self, piece: &Scrutinee, scrutinee: Scrutinee) -> Scrutinee {
        if self.mode == Mode::Layout {
            // One piece may be in two parts of a form, which a layout must tell apart.
            return Scrutinee { term: piece.term.clone(), at: piece.at.clone(), ..scrutinee };
        }
        Scrutinee {
            sight: scrutinee.sight,
            pinned: scrutinee.pinned || piece.pinned,
            settled: scrutinee.settled || piece.settled,
            ..piece.clone()
        }
    }

    pub fn with_registers<T>(&self, work: impl FnOnce(&Registers) -> T) -> T {
        let (no_env, no_context) = (Env::default(), Context::default());
        let env = if let PlaceEnv::Here(env) = &self.places[HERE].env { env } else { &no_env };
        work(&Registers {
            env,
            operands: &self.machine.operands,
            context: self.machine.context.as_ref().unwrap_or(&no_context),
            blame: self.machine.blame,
        })
    }

    /// Runs an operation now, and records it as a guard so that a cache entry runs it again.
    pub(super) fn compute(&mut self, operation: Operation) -> Option<Scrutinee> {
        let limits = &self.cx.limits;
        let result = self.with_registers(|registers| operation.run(registers, limits));
        match operation {
            _ if result.is_ok() => self.recorder.record(Guard::Let(operation)),
            Operation::Primitive(primitive, paths) => self.recorder.record(Guard::Undefined(primitive, paths)),
            _ => self.recorder.reusable = false,
        }
        match result {
            Ok(term) if self.recorder.reusable => {
                self.machine.operands.push(term.clone());
                Some(Scrutinee::data(term, Some(Path::Operand(self.machine.operands.len() - 1))))
            }
            Ok(term) => Some(Scrutinee::data(term, None)),
            Err(refusal) => self.refuse(refusal),
        }
    }

    pub(super) fn refuse<T>(&mut self, refusal: Refusal) -> Option<T> {
        refusal.past_a_limit(&self.cx.limits).and_then(|error| self.fail(error))
    }
}
