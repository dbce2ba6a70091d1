//! Reading back one form of syntax: its binders become variables, and its subterms are read in their scope.

use std::rc::Rc;

use hashbrown::HashMap;
use smallvec::SmallVec;

use super::variables::BoundVariable;
use super::{LexicalContext, Read, ReadError, Readback, Wanted, Within, faithful};
use crate::desugar::{Link, Part, Rest, Roles};
use crate::language::Phrase;
use crate::rewrite::{Assigned, Defined};
use crate::semantics::{FormKind, is_private};
use crate::term::{CellKind, Ident, MarkSet, Meaning, Origin, Pair, Position, Span, Stamp, Term, Terms, deeper};
use crate::trace::printer::Printer;
use crate::trace::two_roles::in_two_roles;

/// A form's roles, and what has been made of them.
struct FormInProgress<'f> {
    parts: &'f [Part],
    rest: Option<&'f Rest>,
    is_rest_faithful: bool,
    binders: HashMap<&'f Position, BoundVariable>,
    places: Vec<LexicalContext>,
    outside: &'f LexicalContext,
    within: Within,
    is_a_use: bool,
    /// Whether what it takes as it is written may be a local sugar's templates.
    holds_templates: bool,
}

impl Readback<'_, '_> {
    pub(super) fn form(&mut self, syntax: &Term, cell: &Rc<Pair>, place: &LexicalContext) -> Result<Read, ReadError> {
        let origin = if std::mem::take(&mut self.trusts_next_form) { Origin::USER } else { cell.stamp().origin };
        if let Some(read) = self.hidden_at_sight(syntax, origin, place) {
            return read;
        }
        if let Some(read) = self.as_another(cell, origin, place) {
            return read;
        }
        let roles = self.printer.roles(cell, &place.scope);
        let mut form = self.bind(&roles, origin, place);
        let term = self.parts(&roles, syntax, &mut form);
        let holds_focus = form.within.focus.is_some();
        let read = self.judge_form(&roles, &mut form, (syntax, origin), term?)?;
        // A use that would mean something else with its variables' values in it can still be shown with their names.
        let is_users = self.printer.cx.maker(origin).is_none() && self.printer.cx.language.has_definitions();
        if read.hidden.is_none() || holds_focus || !is_users || self.names_all_cells {
            return Ok(read);
        }
        self.names_all_cells = true;
        let read = self.form(syntax, cell, place);
        self.names_all_cells = false;
        read
    }

    #[inline]
    fn parts(&mut self, roles: &Roles, syntax: &Term, form: &mut FormInProgress) -> Result<Term, ReadError> {
        let (place, outer_templates) = (form.outside, self.in_templates.len());
        roles.parts.iter().filter(|part| part.is_assigned).for_each(|part| self.note_assignment(&part.term, place));
        form.holds_templates = self.holds_templates(roles, syntax, place)?;
        let term = self.copy(syntax, &mut SmallVec::new(), form);
        self.in_templates.truncate(outer_templates);
        term
    }

    /// The tail of a wide use, which is read as a use of its own, but is not judged as one.
    #[inline(never)]
    fn rest(&mut self, rest: &Rest, whole: &Term, outer: &mut FormInProgress) -> Result<Term, ReadError> {
        let place = &outer.outside.as_written();
        let cell = self.printer.use_of_rest(rest, whole);
        let read = self.remembered(&cell, place, |this| {
            let (syntax, roles) = (Term::Pair(cell.clone()), this.printer.roles(&cell, &place.scope));
            let mut form = this.bind(&roles, Origin::USER, place);
            let term = this.parts(&roles, &syntax, &mut form)?;
            outer.is_rest_faithful = this.is_faithful(&roles, &form, &syntax, &term)?;
            Ok(Read { hidden: form.within.any_hidden.then_some(None), ..term.into() })
        })?;
        Ok(outer.within.add(read, &[]).as_pair().map_or(Term::Nil, |cell| cell.tail.clone()))
    }

    /// No search of the program finds a template's assignments to its own variables, and they may never be run.
    #[inline(never)]
    fn note_assignment(&mut self, target: &Term, place: &LexicalContext) {
        let cx = self.printer.cx;
        if let &Term::Name(name) = target
            && name.mark() != 0
            && let Meaning::Local(at) = cx.meaning(&place.scope, name)
            && let Term::Cell(cell) = place.env.get(at)
            && let CellKind::Bound(binder) = cell.kind.get()
            && !self.printer.is_assigned(cell)
        {
            self.printer.has_found_assignment |= cx.world.assigned.borrow_mut().insert(Assigned::Bound(binder.get()));
        }
    }

    /// A quotation whose datum has a name prints as that, and a helper's use as the form that it carries on.
    #[inline(never)]
    fn as_another(
        &mut self,
        form: &Rc<Pair>,
        origin: Origin,
        place: &LexicalContext,
    ) -> Option<Result<Read, ReadError>> {
        let (cx, &Term::Name(head)) = (self.printer.cx, &form.head) else { return None };
        self.holds_library_code |= place.scope.top().is_library;
        if self.printer.identities.has_found_anything() && head.symbol() == self.printer.quote {
            let quoted = form.tail.as_pair()?.head.as_pair()?;
            self.is_passing = true;
            let datum = cx.world.quotation(quoted)?;
            return Some(self.data(&datum, &place.binders));
        }
        cx.language.spellings.function(Phrase::Helper).filter(|_| head.mark() != 0 && self.wanted != Wanted::Any)?;
        let other = self.printer.form_for_helper(form, &place.scope).filter(|_| cx.maker(origin).is_none())?;
        Some(self.syntax(&other, place))
    }

    /// Nothing is substituted into a local sugar's templates, but a variable in them may have been renamed.
    #[inline(never)]
    fn holds_templates(&mut self, roles: &Roles, syntax: &Term, outside: &LexicalContext) -> Result<bool, ReadError> {
        let outer_templates = self.in_templates.len();
        let cx = self.printer.cx;
        let is_own = |name: Ident| {
            let defines = |link: &Link| link.defined.as_ref().is_some_and(|defined| defined.names.contains(&name));
            roles.links.iter().any(|link| link.binder.same(&Term::Name(name)) || defines(link))
        };
        for name in roles.links.iter().flat_map(|link| link.names_in_templates(cx)) {
            if !is_own(name) && matches!(cx.meaning(&outside.scope, name), Meaning::Local(_)) {
                let outer = self.syntax(&Term::Name(name), outside)?.term;
                if matches!(outer, Term::Name(_) | Term::Fresh(_)) {
                    self.in_templates.push((name, outer));
                } else {
                    self.namesakes.push((outer, Term::symbol(name.symbol())));
                }
            }
        }
        let defines = || !self.in_templates.is_empty() && cx.is_definition(syntax, &outside.scope);
        Ok((self.in_templates.len() > outer_templates && roles.sugar.is_some()) || defines())
    }

    /// What becomes of a form that is hidden whatever its parts are. That spares finding their roles, which for
    /// a library's sugar may take thousands of expansions.
    #[inline(never)]
    fn hidden_at_sight(
        &mut self,
        syntax: &Term,
        origin: Origin,
        place: &LexicalContext,
    ) -> Option<Result<Read, ReadError>> {
        let is_hidden = self.wanted != Wanted::Any && is_private(self.printer.cx, syntax, origin, &place.scope);
        match self.wanted {
            Wanted::Surface if is_hidden => Some(Err(ReadError::Hidden)),
            _ if is_hidden && self.hole.is_none() => Some(Ok(self.folded(origin, None))),
            _ => None,
        }
    }

    /// Apart from `form`, whose stack frame is paid for at every level of a term.
    #[inline(never)]
    fn judge_form(
        &mut self,
        roles: &Roles,
        form: &mut FormInProgress,
        (syntax, origin): (&Term, Origin),
        term: Term,
    ) -> Result<Read, ReadError> {
        let (cx, within) = (self.printer.cx, std::mem::take(&mut form.within));
        let kind = match roles.sugar.map(|sugar| cx.sugar(sugar)) {
            Some(sugar) => FormKind::of_use(cx, sugar, (syntax, origin), self.is_faithful(roles, form, syntax, &term)?),
            None => FormKind::ByGrammar,
        };
        let (read, place) = (self.judged(term, origin, kind, within)?, form.outside);
        if self.may_define_state(form.is_a_use, place) {
            self.is_passing = true;
            return self.as_assignment(read, syntax, form.is_a_use, place);
        }
        Ok(read)
    }

    /// Also refers to the names that the use means without printing them as references.
    #[inline(never)]
    fn is_faithful(
        &mut self,
        roles: &Roles,
        form: &FormInProgress,
        syntax: &Term,
        printed: &Term,
    ) -> Result<bool, ReadError> {
        let outside = form.outside;
        let (cx, substituted) = (self.printer.cx, |name: Ident| self.is_substituted(name, outside));
        let may_differ = faithful::may_choose_otherwise(roles, syntax, substituted);
        let in_two_roles = roles.parts.iter().flat_map(|part| in_two_roles(roles, part));
        let in_two_roles: Vec<_> = in_two_roles.map(|name| (name, substituted(name))).collect();
        let Printer { retrials, shapes, .. } = self.printer;
        let mut is_faithful = form.is_rest_faithful
            && (!may_differ || retrials.chooses_the_same((cx, shapes), roles, (syntax, &outside.scope), printed));
        for (name, is_substituted) in in_two_roles {
            is_faithful &= !is_substituted;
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
        self.refer_to_captured(roles, outside)?;
        Ok(is_faithful)
    }

    #[inline(never)]
    fn bind<'f>(&mut self, roles: &'f Roles, origin: Origin, outside: &'f LexicalContext) -> Box<FormInProgress<'f>> {
        let mut binders = HashMap::new();
        for part in roles.parts.iter().filter(|part| part.is_binder) {
            let variable = match part.term {
                Term::Name(name) => self.variables.bind(name, origin),
                Term::Slot(id) | Term::BinderSlot(id)
                    if let Some(Term::Fresh(opened)) = outside.scope.find(id).map(|at| outside.env.get(at)) =>
                {
                    self.is_passing = true;
                    self.variables.bind_opened(opened, origin)
                }
                _ => continue,
            };
            binders.insert(&part.position, variable);
        }
        let mut places: Vec<LexicalContext> = Vec::new();
        for link in &roles.links {
            let mut place = link.outer.map_or(outside, |outer| &places[outer]).clone();
            if let Some(Defined { names, sugars }) = &link.defined {
                let variables: Vec<BoundVariable> =
                    names.iter().map(|&name| self.variables.bind(name, origin)).collect();
                place.scope = self.printer.cx.interner.scope_with_sugars(&place.scope, names, sugars);
                place.env =
                    place.env.extend(Terms::Many(variables.iter().map(|one| Term::Fresh(one.shown.clone())).collect()));
                let variables = variables.iter().zip(sugars).filter(|(_, sugar)| sugar.is_none());
                place.binders = variables.fold(place.binders.clone(), |binders, (one, _)| binders.with(one));
            }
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
                place.scope = self.printer.cx.interner.scope(&place.scope, &[*name]);
                place.env = place.env.extend(Terms::One([Term::Fresh(variable.shown.clone())]));
            }
            // A rule may have gathered binders of one spelling in one form, as in a store.
            if let (Some(variable), Term::BinderSlot(_)) = (&variable, &link.binder) {
                let earlier = roles.chain(link.outer).filter_map(|outer| binders.get(outer.position.as_ref()?));
                self.variables.keep_apart(variable, earlier);
            }
            place.binders = variable.map_or(place.binders.clone(), |variable| place.binders.with(&variable));
            places.push(place);
        }
        Box::new(FormInProgress {
            parts: &roles.parts,
            rest: roles.rest.as_ref(),
            is_rest_faithful: true,
            binders,
            places,
            outside,
            within: Within::default(),
            is_a_use: roles.sugar.is_some(),
            holds_templates: false,
        })
    }

    #[inline(never)]
    fn template(&mut self, syntax: &Term) -> Result<Term, ReadError> {
        self.with_names_read(syntax, &mut |this, name| {
            let outer = this.in_templates.iter().rfind(|(known, _)| known.symbol() == name.symbol());
            Ok(outer.map_or(Term::Name(name), |(_, outer)| outer.clone()))
        })
    }

    /// The syntax at `path` in a form, with each of its parts read back.
    fn copy(
        &mut self,
        syntax: &Term,
        path: &mut SmallVec<[u32; 4]>,
        form: &mut FormInProgress,
    ) -> Result<Term, ReadError> {
        self.count()?;
        let part = form.parts.split_first().filter(|(part, _)| part.position.path.iter().eq(path.iter())).map(
            |(part, later)| {
                form.parts = later;
                part
            },
        );
        let read = match (part, syntax) {
            (Some(part), _) if let Some(variable) = form.binders.get(&part.position) => {
                return Ok(Term::Fresh(variable.shown.clone()));
            }
            (Some(part), _) if !part.chains.is_empty() => {
                let place = part.chains.iter().copied().max().flatten().map_or(form.outside, |link| &form.places[link]);
                deeper(|| self.syntax(syntax, place))?
            }
            (Some(_), _)
                if !syntax.as_pair().is_some_and(|cell| cell.holds_objects())
                    && !matches!(syntax, Term::Slot(_) | Term::BinderSlot(_)) =>
            {
                return if form.holds_templates { self.template(syntax) } else { Ok(syntax.clone()) };
            }
            (_, Term::Pair(_)) => {
                let mut items = SmallVec::<[_; 4]>::new();
                let rest = form.rest.filter(|_| path.is_empty());
                for (index, cell) in (0..rest.map_or(u32::MAX, |rest| rest.index)).zip(syntax.cells()) {
                    path.push(index);
                    items.push((deeper(|| self.copy(&cell.head, path, form))?, Span::NONE));
                    path.pop();
                }
                path.push(items.len() as u32);
                let tail = match rest {
                    Some(rest) => deeper(|| self.rest(rest, syntax, form))?,
                    None if syntax.is_list() => Term::Nil,
                    None => self.copy(syntax.end(), path, form)?,
                };
                path.pop();
                return Ok(Term::form(items, tail, Stamp::WRITTEN));
            }
            (_, &Term::Name(name)) => match self.printer.cx.meaning(&form.outside.scope, name) {
                // What a macro drops is not left free, nor does it pass for a literal. In a language with no
                // definitions the name is of another sort, such as a type.
                Meaning::Local(_)
                    if form.is_a_use && name.mark() == 0 && self.printer.cx.language.has_definitions() =>
                {
                    self.syntax(syntax, form.outside)?
                }
                Meaning::Local(_) => return Ok(syntax.clone()),
                // A keyword or a literal, which no binder may seem to capture.
                meaning => self.keyword(name, &meaning, false, form.outside)?,
            },
            _ => deeper(|| self.syntax(syntax, form.outside))?,
        };
        Ok(form.within.add(read, path))
    }
}
