//! Turning a template's instance into code.
//!
//! Pieces from one place, the home, go in as syntax, so that the template's binders can reach them. All
//! else is passed in slots. Marks are reused and unreachable bindings dropped, so that a sugar which
//! unrolls without end comes back to code that has been seen before, in an environment of constant size.

use smallvec::SmallVec;

use super::scrutinee::{HERE, Place, PlaceEnv, PlaceId};
use super::{At, Matcher, Placement, Scrutinee, Sight, Status};
use crate::term::{Address, Ident, Mark, MarkSet, Scope, Span, Stamp, Symbol, Term, deeper};

/// With more bindings than this above its anchor, a scope is kept whole. Copying them all would be quadratic.
const MAX_COPIED: usize = 48;

/// The syntax that would go in from each place. `None` is the template's own.
#[derive(Default)]
struct Survey {
    marks: SmallVec<[(Option<PlaceId>, MarkSet); 2]>,
    binders_home: Option<PlaceId>,
}

struct Closing {
    home: PlaceId,
    marks: MarkSet,
    floor: Mark,
    /// The real mark for each provisional one. Slots take the one for 0.
    assigned: SmallVec<[(Mark, Mark); 2]>,
    names: SmallVec<[Ident; 4]>,
    terms: Vec<Scrutinee>,
    slots: usize,
}

impl Closing {
    fn new(home: PlaceId, marks: MarkSet) -> Closing {
        Closing {
            home,
            marks,
            floor: 0,
            assigned: SmallVec::new(),
            names: SmallVec::new(),
            terms: Vec::new(),
            slots: 0,
        }
    }

    fn mark(&mut self, provisional: Mark) -> Mark {
        if let Some(&(_, mark)) = self.assigned.iter().find(|(known, _)| *known == provisional) {
            return mark;
        }
        let mark = self.marks.least_absent(self.floor);
        self.marks = self.marks.union(MarkSet::of(mark));
        self.assigned.push((provisional, mark));
        mark
    }

    fn is_local(&self, scrutinee: &Scrutinee) -> bool {
        scrutinee.is_syntax()
            && !scrutinee.is_sealed()
            && !matches!(scrutinee.at, At::Code(place) if place != self.home)
    }
}

impl Matcher<'_> {
    /// The instance as syntax at a new place. `reserved` are marks that it must not give out.
    pub(super) fn close(&mut self, instance: Scrutinee, home: Option<PlaceId>, reserved: MarkSet) -> Scrutinee {
        let instance =
            if instance.is_sealed() { Scrutinee { placement: Placement::Plain, ..instance } } else { instance };
        let mut survey = Survey::default();
        self.survey(&instance, &mut survey);
        let own_place = if let At::Code(place) = instance.at { Some(place) } else { None };
        let home = home.or(own_place).or(survey.binders_home).unwrap_or(HERE);
        let inlined = survey.marks.iter().filter(|(place, _)| place.is_none_or(|place| place == home));
        let marks = inlined.fold(reserved, |all, (_, marks)| all.union(*marks));

        let mut closing = Closing::new(home, marks);
        let (anchor, up) = self.keep_reachable(&mut closing);
        closing.floor = self.places[home].scope.at_depth(anchor).greatest_mark();
        let syntax = self.rebuild(instance.clone(), &mut closing);
        let place = self.place_of(closing, (anchor, up), true);
        Scrutinee { term: syntax, at: At::Code(place), indirect: true, ..instance }
    }

    /// The place without the slots that some syntax there cannot mention. Otherwise the body of an expansion would keep
    /// the sugar's arguments alive for as long as it ran, which the desugared program does not.
    pub(super) fn without_spent_slots(&mut self, place: PlaceId, syntax: &Term) -> PlaceId {
        let Place { scope, anchor, .. } = &self.places[place];
        let frames = scope.frames().take(frames_above(scope, *anchor) as usize);
        let is_spent = |name: &Ident| name.symbol().is_slot() && !syntax.marks().may_contain(name.mark());
        if !frames.flatten().take(MAX_COPIED).any(is_spent) {
            return place;
        }
        let mut closing = Closing::new(place, syntax.marks());
        match self.keep_reachable(&mut closing) {
            (_, 0) => place,
            kept => self.place_of(closing, kept, false),
        }
    }

    fn place_of(&mut self, closing: Closing, (anchor, up): (u32, u32), for_template: bool) -> PlaceId {
        let Closing { home, names, terms, .. } = closing;
        let scope = &self.places[home].scope;
        let base = scope.at_depth(scope.depth() - up);
        let scope = if names.is_empty() { base.clone() } else { self.cx.interner.scope(base, &names) };
        self.places.push(Place { scope, anchor, env: PlaceEnv::Extended { parent: home, up, terms, for_template } });
        self.places.len() - 1
    }

    /// The place that an instance's pieces come from, or the last of them.
    pub(super) fn home_of(&mut self, instance: &Scrutinee) -> Option<PlaceId> {
        let mut survey = Survey::default();
        self.survey(instance, &mut survey);
        survey.marks.iter().rev().find_map(|(place, _)| *place)
    }

    fn survey(&mut self, scrutinee: &Scrutinee, survey: &mut Survey) {
        if !scrutinee.is_syntax() || scrutinee.is_sealed() {
            return;
        }
        let place = if let At::Code(place) = scrutinee.at { Some(place) } else { None };
        match survey.marks.iter_mut().find(|(known, _)| *known == place) {
            Some((_, marks)) => *marks = marks.union(scrutinee.term.marks()),
            None => survey.marks.push((place, scrutinee.term.marks())),
        }
        if scrutinee.is_binder() && matches!(scrutinee.term, Term::Name(_) | Term::Pair(_)) {
            survey.binders_home = survey.binders_home.or(place);
        }
        let mut rest = &scrutinee.term;
        while let Some(cell) = rest.as_pair().filter(|_| rest.is_provisional()) {
            for part in [&cell.head, &cell.tail] {
                match part {
                    Term::Piece(index) => deeper(|| self.survey(&self.pieces[*index].clone(), survey)),
                    Term::Pair(_) if std::ptr::eq(part, &cell.head) && part.is_provisional() => {
                        deeper(|| self.survey(&Scrutinee { term: part.clone(), ..scrutinee.clone() }, survey));
                    }
                    _ => {}
                }
            }
            rest = &cell.tail;
        }
    }

    /// If expansions have left bindings that nothing can mention, copies the others into the new frame.
    /// Gives the new anchor, and how many frames to leave.
    fn keep_reachable(&self, closing: &mut Closing) -> (u32, u32) {
        let Place { scope, anchor, .. } = &self.places[closing.home];
        let above = frames_above(scope, *anchor);
        let mut reachable = SmallVec::<[(Ident, Address); 4]>::new();
        let mut seen = 0;
        for (up, names) in (0..above).zip(scope.frames()) {
            seen += names.len();
            if seen > MAX_COPIED {
                return (scope.depth(), 0);
            }
            for (index, &name) in names.iter().enumerate().rev() {
                if closing.marks.may_contain(name.mark()) && reachable.iter().all(|(inner, _)| *inner != name) {
                    reachable.push((name, Address { up, index: index as u32 }));
                }
            }
        }
        let anchor = scope.depth() - above;
        if reachable.len() == seen {
            return (anchor, 0);
        }
        for (name, address) in reachable.into_iter().rev() {
            let (term, at) = self.read(closing.home, address);
            closing.names.push(name);
            closing.terms.push(Scrutinee { at, ..Scrutinee::data(term, None) });
        }
        (anchor, above)
    }

    fn rebuild(&mut self, scrutinee: Scrutinee, closing: &mut Closing) -> Term {
        let is_local = closing.is_local(&scrutinee);
        match &scrutinee.term {
            term if is_local && !term.is_provisional() => term.clone(),
            term if scrutinee.is_syntax() && (term.is_literal() || matches!(term, Term::Nil)) => term.clone(),
            Term::Name(name) if is_local => Term::Name(name.with_mark(closing.mark(name.mark()))),
            Term::Pair(cell) if is_local => {
                let stamp = Stamp { generated: true, ..cell.stamp() };
                let mut elements = SmallVec::<[(Term, Span); 4]>::new();
                let mut rest = self.enter(Scrutinee { indirect: true, placement: Placement::Plain, ..scrutinee });
                while (!closing.is_local(&rest) || rest.term.is_provisional())
                    && let Some(element) = self.pop(&mut rest)
                {
                    let span = element.span;
                    elements.push((deeper(|| self.rebuild(element, closing)), span));
                }
                let tail = if matches!(rest.term, Term::Nil) { Term::Nil } else { self.rebuild(rest, closing) };
                Term::form(elements, tail, stamp)
            }
            _ => {
                let was_opened = matches!(scrutinee.term, Term::Operand(index) if self.machine.statuses.get(index) == Some(&Status::Binder));
                let id = Ident::new(Symbol::slot(closing.slots, scrutinee.is_from_value_pattern()), closing.mark(0));
                let binds = scrutinee.is_binder() || was_opened;
                closing.slots += 1;
                closing.names.push(id);
                closing.terms.push(self.follow(scrutinee.seen_as(Sight::Value)));
                if binds { Term::BinderSlot(id) } else { Term::Slot(id) }
            }
        }
    }

    /// The instance as plain syntax. Only for matchers of syntax alone, which give out real marks.
    pub fn flatten(&mut self, scrutinee: Scrutinee) -> Term {
        let Some(cell) = scrutinee.term.as_pair().filter(|_| scrutinee.term.is_provisional()) else {
            return scrutinee.term;
        };
        let (stamp, mut elements) = (cell.stamp(), SmallVec::<[(Term, Span); 4]>::new());
        let mut rest = self.enter(Scrutinee { indirect: true, ..scrutinee });
        while rest.term.is_provisional()
            && let Some(element) = self.pop(&mut rest)
        {
            let span = element.span;
            elements.push((deeper(|| self.flatten(element)), span));
        }
        let tail = self.resolve_piece(rest).term;
        Term::form(elements, tail, stamp)
    }
}

/// How many frames expansions have left, that no local sugar's template can see.
fn frames_above(scope: &Scope, anchor: u32) -> u32 {
    scope.depth().saturating_sub(scope.sugar_depth().max(anchor))
}
