//! Instantiating a template. The instance refers to what was matched by pieces, so it costs only the
//! size of the template, and each matched term still knows where it was.

use std::rc::Rc;

use smallvec::SmallVec;

use super::{At, Binding, Bindings, Matcher, Miss, Placement, Scrutinee, Sight, Status};
use crate::language::{List, Pattern, Repeat, Shape, Var, Variable};
use crate::term::{ClassId, Mark, Origin, Pair, Span, Stamp, Term};

#[derive(Clone)]
pub(super) struct Instance<'s> {
    pub variables: &'s [Variable],
    pub mark: Mark,
    pub origin: Origin,
    /// For a rule: the origin of the outermost form that it rewrites.
    pub configuration: Origin,
    /// For a sugar: the origin of its use, which a form marked `!` takes, and the mark on the use's head.
    pub used: Option<(Origin, Mark)>,
    pub span: Span,
    /// If its forms are to say where they are in their template: the start of the list that is being instantiated.
    pub place: Option<u32>,
    pub sight: Sight,
    /// For each ellipsis being repeated: which turn this is, and of how many.
    turns: SmallVec<[(usize, usize); 2]>,
}

pub(super) type Emit<'e, 's> =
    &'e mut dyn FnMut(&mut Matcher<'s>, &'s Pattern, &mut Bindings<'s>, &mut Instance<'s>) -> Option<()>;

type Elements = SmallVec<[(Term, Span); 4]>;

impl<'s> Instance<'s> {
    pub fn new(variables: &'s [Variable], mark: Mark, origin: Origin, span: Span, sight: Sight) -> Instance<'s> {
        let configuration = origin;
        Instance {
            variables,
            mark,
            origin,
            configuration,
            used: None,
            span,
            place: None,
            sight,
            turns: SmallVec::new(),
        }
    }

    /// A form that a rule builds is the user's only if all the forms that it took apart were.
    pub fn inherit(&mut self, origin: Origin) {
        if self.used.is_none() && self.origin == Origin::USER {
            self.origin = origin;
        }
    }

    /// What a metavariable is bound to in the present turns of its first `levels` ellipses.
    fn select<'b>(&self, var: &Var, levels: usize, bindings: &'b Bindings<'s>) -> &'b Binding<'s> {
        self.turns.iter().skip(var.skip.into()).take(levels).fold(&bindings.terms[var.index], |binding, &(turn, _)| {
            match binding {
                Binding::Many(all) => &all[turn],
                other => other,
            }
        })
    }

    /// Whether this occurrence is repeated by an ellipsis that does not move through its terms.
    fn copies(&self, var: &Var) -> bool {
        let own = usize::from(var.skip)..usize::from(var.skip + var.depth);
        self.turns.iter().enumerate().any(|(level, &(_, turns))| turns > 1 && !own.contains(&level))
    }
}

impl<'s> Matcher<'s> {
    pub(super) fn new_mark(&mut self) -> Mark {
        self.next_mark += 1;
        self.next_mark
    }

    pub(super) fn instantiate_scrutinee(
        &mut self,
        template: &'s Pattern,
        bindings: &mut Bindings<'s>,
        instance: &mut Instance<'s>,
    ) -> Option<Scrutinee> {
        let term = self.instantiate(template, bindings, instance)?;
        Some(self.scrutinee_of(term, instance))
    }

    pub(super) fn scrutinee_of(&mut self, term: Term, instance: &Instance) -> Scrutinee {
        match term {
            Term::Piece(index) => self.pieces[index].clone(),
            _ => Scrutinee::new(term, At::Template, self.new_root(), instance.span).seen_as(instance.sight),
        }
    }

    fn instantiate(
        &mut self,
        template: &'s Pattern,
        bindings: &mut Bindings<'s>,
        instance: &mut Instance<'s>,
    ) -> Option<Term> {
        match &template.shape {
            Shape::Literal(Term::Name(name)) => Some(Term::Name(name.with_mark(instance.mark))),
            Shape::Literal(atom) => Some(atom.clone()),
            Shape::Var(var) => {
                let scrutinee = match instance.select(var, var.depth.into(), bindings) {
                    Binding::One(scrutinee) => scrutinee.clone(),
                    _ => Scrutinee::unknown(),
                };
                Some(self.place(scrutinee, var, instance))
            }
            Shape::List(list) => {
                instance.place = instance.place.and(Some(template.span.start));
                self.instantiate_list(list, list.value_class, bindings, instance)
            }
            Shape::Call(call) => {
                let result = self.call(call, bindings, instance)?;
                let placement = match result.placement {
                    _ if call.sealed && instance.used.is_none() => Placement::Sealed,
                    Placement::Binder => Placement::Binder,
                    _ => Placement::Plain,
                };
                Some(self.piece(Scrutinee { placement, ..result }))
            }
            Shape::Repeat(_) | Shape::Plug(..) | Shape::AnySugar { .. } => None,
        }
    }

    fn place(&mut self, mut scrutinee: Scrutinee, var: &Var, instance: &Instance) -> Term {
        match scrutinee.term {
            Term::Slot(id) | Term::BinderSlot(id) if instance.sight == Sight::Value => {
                scrutinee.term = if var.binds { Term::BinderSlot(id) } else { Term::Slot(id) };
            }
            Term::Operand(index) if self.machine.statuses.get(index) == Some(&Status::Binder) => {
                scrutinee = self.follow(scrutinee.seen_as(Sight::Value));
            }
            Term::Name(_) if instance.used.is_some() && scrutinee.sight == Sight::Value => {
                scrutinee = self.follow(scrutinee)
            }
            _ => {}
        }
        scrutinee.pinned |=
            instance.variables.get(var.index).is_some_and(|variable| variable.pinned) || instance.copies(var);
        scrutinee.placement = placement(&scrutinee, var.binds, var.sealed && instance.used.is_none());
        scrutinee.transparent |= instance.used.is_some() && scrutinee.sight == Sight::Value;
        self.piece(scrutinee)
    }

    pub(super) fn instantiate_list(
        &mut self,
        list: &'s List,
        mut value_class: Option<ClassId>,
        bindings: &mut Bindings<'s>,
        instance: &mut Instance<'s>,
    ) -> Option<Term> {
        let place = instance.place;
        let last = list.items.last().and_then(Pattern::as_repeat).filter(|_| list.tail.is_none());
        let mut shared = last.and_then(|repeat| shared_rest(repeat, bindings, instance));
        let mut elements =
            self.elements(&list.items[..list.items.len() - usize::from(shared.is_some())], bindings, instance)?;
        if let (Some(rest), true) = (&mut shared, elements.is_empty()) {
            // The first cell holds the form's origin, so it cannot be shared.
            let Some(first) = self.pop(rest) else { return Some(Term::Nil) };
            elements.push((self.piece(first.clone()), first.span));
        }
        // A sugar's arguments stay syntax, for other sugars to match, unless they hold a list made at run time.
        if instance.used.is_some() && shared.as_ref().is_none_or(Scrutinee::is_syntax) {
            value_class = None;
        }
        let tail = match (shared, &list.tail) {
            (Some(rest), _) if matches!(rest.term, Term::Nil) && rest.is_syntax() => Term::Nil,
            (Some(rest), _) => self.piece(rest),
            (None, Some(tail)) => self.instantiate(tail, bindings, instance)?,
            (None, None) => Term::Nil,
        };
        // A rule's call of a procedure of the prelude is the library's form, though the redex was the user's.
        let callee = list
            .items
            .first()
            .and_then(Pattern::as_name)
            .filter(|_| self.language.has_definitions() && instance.sight == Sight::Value);
        let stamp = Stamp::generated(match (instance.used, callee.filter(|&name| !self.language.is_reserved(name))) {
            (Some((origin, _)), _) if list.visible => origin,
            (Some(_), _) if elements.first().is_some_and(|(head, _)| self.is_users_operator(head, instance)) => {
                Origin::USER
            }
            (None, Some(callee)) => Origin::of(callee, true),
            _ if list.is_rebuilt => instance.configuration,
            _ => instance.origin,
        });
        let (mut elements, first) = (elements.into_iter(), place.map_or(stamp, |start| stamp.in_template_at(start)));
        let Some((head, span)) = elements.next() else { return Some(tail) };
        Some(Term::Pair(Rc::new(
            Pair::new(head, span, Term::form(elements, tail, stamp), first).into_value(value_class),
        )))
    }

    /// Whether a program's sugar has put the user's variable or form at the head of a list, which makes it the user's call.
    fn is_users_operator(&self, head: &Term, instance: &Instance) -> bool {
        let (&Term::Piece(index), Some(maker)) = (head, instance.origin.maker()) else { return false };
        let operator = &self.pieces[index];
        let is_users = match &operator.term {
            Term::Name(name) => name.mark() == 0,
            Term::Pair(form) => form.stamp().origin == Origin::USER && !form.stamp().generated,
            _ => false,
        };
        is_users
            && matches!(operator.at, At::Code(_))
            && self.language.has_definitions()
            && !self.language.sugar_named.contains_key(&maker)
            && !self.scope_of(operator).top().is_library
            && !self.meaning(operator).is_some_and(|meaning| self.cx.is_syntactic(&meaning))
    }

    pub(super) fn elements(
        &mut self,
        templates: &'s [Pattern],
        bindings: &mut Bindings<'s>,
        instance: &mut Instance<'s>,
    ) -> Option<Elements> {
        let mut elements = Elements::new();
        for template in templates {
            self.each_repetition(template, bindings, instance, &mut |this, template, bindings, instance| {
                let term = this.instantiate(template, bindings, instance)?;
                let span = if let Term::Piece(index) = term { this.pieces[index].span } else { Span::NONE };
                elements.push((term, span.or(instance.span)));
                Some(())
            })?;
        }
        Some(elements)
    }

    /// Calls `emit` once for a plain template, and once a turn for one that ellipses follow.
    pub(super) fn each_repetition(
        &mut self,
        template: &'s Pattern,
        bindings: &mut Bindings<'s>,
        instance: &mut Instance<'s>,
        emit: Emit<'_, 's>,
    ) -> Option<()> {
        let Some(repeat) = template.as_repeat() else { return emit(self, template, bindings, instance) };
        let turns = self.turns(repeat, bindings, instance)?;
        if turns.saturating_add(self.pieces.len()) > self.cx.limits.size {
            return self.fail(self.cx.limits.too_large("an expansion").at(instance.span, "while expanding this"));
        }
        if instance.used.is_some() && turns > self.cx.limits.width() + self.cx.sources.end() as usize {
            return self.fail(self.cx.limits.too_wide(turns).at(instance.span, "while expanding this"));
        }
        (0..turns).try_for_each(|turn| {
            self.may_go_on()?;
            instance.turns.push((turn, turns));
            let emitted = self.each_repetition(&repeat.item, bindings, instance, emit);
            instance.turns.pop();
            emitted
        })
    }

    /// The common length of the sequences that an ellipsis moves through.
    fn turns(&mut self, repeat: &Repeat, bindings: &mut Bindings<'s>, instance: &Instance<'s>) -> Option<usize> {
        let mut agreed = None;
        for var in &repeat.vars {
            self.force(var.index, bindings);
            let Binding::Many(all) = instance.select(var, usize::MAX, bindings) else { continue };
            let first = *agreed.get_or_insert((var.name, all.len()));
            if first.1 != all.len() {
                // Within a metafunction, another clause may yet succeed.
                if self.application.call_depth == 0 {
                    self.explanation.unequal_lengths = Some([first, (var.name, all.len())]);
                }
                self.explanation.missed(|| Miss::Lengths(first, (var.name, all.len())));
                return None;
            }
        }
        Some(agreed.map_or(0, |(_, length)| length))
    }
}

/// The list that a template's final ellipsis would merely copy.
fn shared_rest<'s>(repeat: &Repeat, bindings: &Bindings<'s>, instance: &Instance<'s>) -> Option<Scrutinee> {
    let Binding::Rest(rest, matched) = &bindings.terms[repeat.vars.first()?.index] else { return None };
    let is_pinned = |var: &Var| instance.variables.get(var.index).is_some_and(|variable| variable.pinned);
    // A pinned binder pins nothing else in its row: it is never in an evaluation position.
    let mut terms = repeat.vars.iter().filter(|var| instance.variables.get(var.index).is_none_or(|one| one.is_term));
    (matched.id == repeat.id && !repeat.vars.iter().any(|var| var.sealed)).then(|| Scrutinee {
        pinned: rest.pinned || instance.turns.iter().any(|&(_, turns)| turns > 1) || terms.any(is_pinned),
        rigid: rest.rigid.max(1 + rigid_levels(&matched.item, instance.variables)),
        placement: placement(rest, repeat.vars.iter().any(|var| var.binds), false),
        ..rest.clone()
    })
}

/// A term that has been sealed stays so.
fn placement(term: &Scrutinee, binds: bool, is_sealed: bool) -> Placement {
    match (binds, is_sealed || term.is_sealed()) {
        (true, _) => Placement::Binder,
        (false, true) => Placement::Sealed,
        (false, false) => Placement::Plain,
    }
}

fn rigid_levels(pattern: &Pattern, variables: &[Variable]) -> u8 {
    match &pattern.unrepeated().shape {
        Shape::Var(var) => variables.get(var.index).is_some_and(|variable| variable.pinned).into(),
        _ => {
            let lists = pattern.unrepeated().children().filter(|child| child.unrepeated().as_var().is_none());
            lists.map(|child| rigid_levels(child, variables)).max().unwrap_or(0).saturating_add(1)
        }
    }
}
