//! Every subterm that a class of contexts reaches in a term, outermost and leftmost first.
//!
//! A sugar's use is searched through its expansion. When that search comes to an argument that has a derived context,
//! it goes on in the use as it was written. So a context holds an expansion only if the hole is in the sugar's own part.

use std::cell::OnceCell;
use std::rc::Rc;

use hashbrown::HashMap;

use super::{Expansion, Matcher, Mode, Scrutinee, Sight};
use crate::term::{ClassId, Closure, Context, Position, Term};

const MAX_REPEATED_MOVES: usize = 32;

#[derive(Clone)]
pub struct Reached {
    pub scrutinee: Scrutinee,
    pub class: ClassId,
    /// The last of the moves that led to it.
    by: Option<usize>,
    /// How many of them were expansions.
    expansions: usize,
}

/// From a form into one of its holes or, with no hole, into its expansion.
struct DescentStep {
    from: Reached,
    hole: Option<(Position, ClassId)>,
    /// The context after it, once that has been asked for.
    context: OnceCell<Context>,
}

/// How much of a term a descent examines.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Thoroughness {
    /// No sugar is expanded and no binder opened.
    AsWritten,
    /// For a term that has been evaluated. Its binders are open, and a use is expanded only if no argument is a hole.
    Evaluated,
    /// Binders are opened, and every use is expanded.
    Full,
}

pub struct Descent {
    thoroughness: Thoroughness,
    moves: Vec<DescentStep>,
    pending: Vec<Reached>,
    /// What `next` gave last. Its holes are found only if the search goes on.
    last: Option<Reached>,
    /// By address: the closure that stands for an argument in an expansion, and that argument in its use.
    arguments: HashMap<usize, (Term, Reached)>,
}

impl Reached {
    pub fn is_the_whole(&self) -> bool {
        self.by.is_none()
    }
}

impl Descent {
    pub fn new(scrutinee: Scrutinee, class: ClassId, thoroughness: Thoroughness) -> Descent {
        let pending = vec![Reached { scrutinee, class, by: None, expansions: 0 }];
        Descent { thoroughness, moves: Vec::new(), pending, last: None, arguments: HashMap::new() }
    }

    /// Whether the guards that the matcher has recorded, and only a few, would lead to the same subterms again.
    pub fn is_repeatable(&self) -> bool {
        self.thoroughness == Thoroughness::Evaluated
            && self.moves.len() <= MAX_REPEATED_MOVES
            && self.moves.iter().all(|one| one.hole.is_some())
    }

    /// An error ends the search, and is left in the matcher.
    pub fn next(&mut self, matcher: &mut Matcher) -> Option<Reached> {
        if let Some(last) = self.last.take() {
            self.enter(matcher, last);
        }
        matcher.may_go_on().filter(|()| matcher.error.is_none())?;
        if self.thoroughness == Thoroughness::Full && self.moves.len() > matcher.cx.limits.size {
            return matcher.fail(matcher.cx.limits.too_large("a term that is searched for a redex"));
        }
        let mut next = self.pending.pop()?;
        while !self.arguments.is_empty()
            && let Term::Closure(closure) = &matcher.follow(next.scrutinee.clone()).term
            && let Some((_, argument)) = self.arguments.get(&Rc::as_ptr(closure).addr())
        {
            next = argument.clone();
        }
        self.last = Some(next.clone());
        Some(next)
    }

    fn enter(&mut self, matcher: &mut Matcher, from: Reached) {
        let mut form = matcher.with_own_position(from.scrutinee.clone());
        let is_a_use = matcher.sugar_of(&form).is_some();
        let holes = match self.thoroughness {
            Thoroughness::Full if !is_a_use => matcher.holes_within_reach(&mut form, from.class),
            _ => matcher.holes(&form, from.class),
        };
        let from = Reached { scrutinee: form, ..from };
        let mut inner = Vec::new();
        for (hole, class) in holes {
            let by = self.record(&from, Some((within(&from.scrutinee, &hole), class)));
            let settled = hole.settled || self.thoroughness != Thoroughness::Full;
            inner.push(Reached { scrutinee: Scrutinee { settled, ..hole }, class, by, ..from });
        }
        let expands = match self.thoroughness {
            Thoroughness::AsWritten => false,
            Thoroughness::Evaluated => inner.is_empty(),
            Thoroughness::Full => true,
        };
        match (is_a_use && expands).then(|| self.expand(matcher, &from, &inner)).flatten() {
            Some(expansion) => self.pending.push(expansion),
            None => self.pending.extend(inner.into_iter().rev()),
        }
    }

    fn record(&mut self, from: &Reached, hole: Option<(Position, ClassId)>) -> Option<usize> {
        self.moves.push(DescentStep { from: from.clone(), hole, context: OnceCell::new() });
        Some(self.moves.len() - 1)
    }

    /// `None` if the use waits for the value of an argument.
    fn expand(&mut self, matcher: &mut Matcher, from: &Reached, arguments: &[Reached]) -> Option<Reached> {
        let (form, limits) = (&from.scrutinee, &matcher.cx.limits);
        let sugar = matcher.sugar_of(form)?;
        if from.expansions >= limits.expansion_depth {
            return matcher.fail(limits.endless_expansion(matcher.cx.sugar(sugar).name).at(form.span, "in this use"));
        }
        let mut stand_ins = Vec::new();
        for argument in arguments {
            let Some(closure) = stand_in(matcher, &argument.scrutinee) else { continue };
            let (address, closure) = (Rc::as_ptr(&closure).addr(), Term::Closure(closure));
            let piece = Scrutinee { span: argument.scrutinee.span, ..Scrutinee::data(closure.clone(), None) };
            stand_ins.push((within(form, &argument.scrutinee), matcher.piece(piece)));
            self.arguments.insert(address, (closure, argument.clone()));
        }
        let term = form.term.fill(stand_ins.iter().map(|(position, piece)| (position, piece.clone())));
        let (.., scrutinee) = matcher.expansion_of(&Scrutinee { term, ..form.clone() })?;
        let scrutinee = Scrutinee { settled: form.settled, indirect: true, ..scrutinee };
        Some(Reached { scrutinee, class: from.class, by: self.record(from, None), expansions: from.expansions + 1 })
    }

    /// The moves that led to a subterm, last first.
    fn moves_to<'d>(&'d self, reached: &Reached) -> impl Iterator<Item = &'d DescentStep> + use<'d> {
        std::iter::successors(reached.by.map(|by| &self.moves[by]), |last| last.from.by.map(|by| &self.moves[by]))
    }

    pub fn context_of(&self, matcher: &mut Matcher, reached: &Reached) -> Context {
        let new: Vec<&DescentStep> = self.moves_to(reached).take_while(|one| one.context.get().is_none()).collect();
        let known = self.moves_to(reached).find_map(|one| one.context.get().cloned()).unwrap_or_default();
        new.into_iter().rev().fold(known, |outer, DescentStep { from, hole, context }| {
            let inner = match hole {
                Some((at, class)) => matcher.layer(&from.scrutinee, at.clone(), (from.class, *class), outer),
                None => outer,
            };
            context.get_or_init(|| inner).clone()
        })
    }

    /// Whether a subterm is the whole term, or what that expands to.
    pub fn is_at_the_top(&self, reached: &Reached) -> bool {
        self.moves_to(reached).all(|one| one.hole.is_none())
    }

    /// The outermost use that had to be expanded to reach a subterm, or with none the subterm itself.
    pub fn as_written<'d>(&'d self, reached: &'d Reached) -> &'d Reached {
        let outermost = self.moves_to(reached).take_while(|one| one.from.expansions > 0 || one.hole.is_none()).last();
        outermost.map_or(reached, |one| &one.from)
    }
}

/// The position of a part, from the form that it is in.
pub(super) fn within(form: &Scrutinee, part: &Scrutinee) -> Position {
    Position { root: 0, path: part.position.path[form.position.path.len()..].into() }
}

/// A new closure for an argument, by whose address it is known again. An atom that is no variable needs none.
fn stand_in(matcher: &mut Matcher, argument: &Scrutinee) -> Option<Rc<Closure>> {
    let followed = matcher.follow(argument.clone().seen_as(Sight::Value));
    let (code, env) = match &followed.term {
        Term::Closure(closure) if closure.value_class.is_none() => (closure.code.clone(), closure.env.clone()),
        term if matcher.language.value_class(term).is_some() || term.is_literal() => return None,
        Term::Fresh(_) => return None,
        _ => {
            let (code, place) = matcher.code_of(argument.clone());
            let env = matcher.residual_env(place);
            (Rc::new(code), matcher.with_registers(|registers| env.make(registers)))
        }
    };
    Some(Rc::new(Closure::new(code, env, None)))
}

impl Matcher<'_> {
    /// The sugar, the clause and the expansion of a use that has all the values that it needs. One that no clause fits
    /// is an error.
    pub fn expansion_of(&mut self, form: &Scrutinee) -> Option<(usize, usize, Scrutinee)> {
        let form = self.with_own_position(form.clone());
        let sugar = self.sugar_of(&form)?;
        match self.in_mode(Mode::Exact, |this| this.expand(sugar, &form)) {
            Expansion::To(expansion, clause) => Some((sugar, clause, expansion)),
            Expansion::NoClause { for_a_value: false } => self.fail(self.no_clause(sugar, &form)),
            _ => None,
        }
    }
}
