//! Reading back one form of syntax: its binders become variables, and its subterms are read in their scope.

use std::rc::Rc;

use hashbrown::HashMap;
use smallvec::SmallVec;

use super::judge::Verdict;
use super::variables::Variable;
use super::{Place, Read, Readback, Stop, Wanted, Within, faithful};
use crate::analysis::{Link, Part, Roles};
use crate::language::Home;
use crate::rewrite::{Body, Chain, Defined};
use crate::term::{Ident, MarkSet, Meaning, Origin, Pair, Position, Span, Stamp, Term, Terms, deeper};

/// A form's roles, and what has been made of them.
struct Form<'f> {
    parts: &'f [Part],
    binders: HashMap<&'f Position, Variable>,
    places: Vec<Place>,
    outside: &'f Place,
    within: Within,
}

impl Readback<'_, '_> {
    pub(super) fn form(&mut self, syntax: &Term, cell: &Rc<Pair>, place: &Place) -> Result<Read, Stop> {
        let origin = if std::mem::take(&mut self.trusts_next_form) { Origin::USER } else { cell.stamp().origin };
        if let Some(read) = self.hidden_at_sight(syntax, origin, place) {
            return read;
        }
        let roles = self.printer.roles(cell, &place.scope);
        let mut form = self.bind(&roles, origin, place);
        let term = self.copy(syntax, &mut SmallVec::new(), &mut form)?;
        self.keep_templates_names(&roles, place)?;
        let holds_focus = form.within.focus.is_some();
        let read = self.judge_form(&roles, &mut form, (syntax, origin), term)?;
        // A use that would mean something else with its variables' values in it can still be shown with their names.
        let is_users = self.printer.setup.maker(origin).is_none() && self.printer.setup.language.has_definitions();
        if read.hidden.is_none() || holds_focus || !is_users || self.names_all_cells {
            return Ok(read);
        }
        self.names_all_cells = true;
        let read = self.form(syntax, cell, place);
        self.names_all_cells = false;
        read
    }

    /// A local sugar's templates print as they were written, so the variables that they mention must too.
    #[inline(never)]
    fn keep_templates_names(&mut self, roles: &Roles, outside: &Place) -> Result<(), Stop> {
        let setup = self.printer.setup;
        let is_own = |name: Ident| {
            let defines = |link: &Link| link.defined.as_ref().is_some_and(|defined| defined.names.contains(&name));
            roles.links.iter().any(|link| link.binder.same(&Term::Name(name)) || defines(link))
        };
        for name in roles.links.iter().flat_map(|link| link.names_in_templates(setup)) {
            if !is_own(name) && matches!(setup.meaning(&outside.scope, name), Meaning::Local(_)) {
                let outer = self.syntax(&Term::Name(name), outside)?.term;
                self.namesakes.push((outer, Term::symbol(name.symbol())));
            }
        }
        Ok(())
    }

    /// What becomes of a form that is hidden whatever its parts are. That spares finding their roles, which for
    /// a library's sugar may take thousands of expansions.
    #[inline(never)]
    fn hidden_at_sight(&self, syntax: &Term, origin: Origin, place: &Place) -> Option<Result<Read, Stop>> {
        let setup = self.printer.setup;
        let is_hidden = self.wanted != Wanted::Any
            && setup.maker(origin).is_some()
            && (origin.is_library() || setup.is_a_generated_helper(syntax, &place.scope));
        match self.wanted {
            Wanted::Surface if is_hidden || self.defines_a_live_local(syntax, place) => Some(Err(Stop::Hidden)),
            _ if is_hidden && self.hole.is_none() => Some(Ok(self.folded(origin, None))),
            _ => None,
        }
    }

    /// Once a body has been entered, its definitions stand where the user could write only an expression.
    fn defines_a_live_local(&self, syntax: &Term, place: &Place) -> bool {
        let setup = self.printer.setup;
        let has_a_keyword =
            syntax.at(&[0]).and_then(Term::as_symbol).is_some_and(|head| setup.language.is_keyword(head));
        if !setup.language.has_definitions() || !has_a_keyword || !setup.is_definition(syntax, &place.scope) {
            return false;
        }
        let mut body = Body::new(setup, &place.scope, 0);
        let is_live = |&name: &Ident| matches!(setup.meaning(&place.scope, name), Meaning::Local(at) if matches!(place.env.get(at), Term::Cell(_)));
        body.look_at(syntax, Span::NONE).is_ok() && body.defined.names.iter().any(is_live)
    }

    /// Apart from `form`, whose stack frame is paid for at every level of a term.
    #[inline(never)]
    fn judge_form(
        &mut self,
        roles: &Roles,
        form: &mut Form,
        (syntax, origin): (&Term, Origin),
        term: Term,
    ) -> Result<Read, Stop> {
        let (setup, within) = (self.printer.setup, std::mem::take(&mut form.within));
        let Some(sugar) = roles.sugar.map(|sugar| setup.sugar(sugar)) else {
            return self.judged(term, origin, Verdict::ByGrammar, within);
        };
        let is_faithful = self.is_faithful(roles, form, syntax, &term)?;
        let is_generated = syntax.as_pair().is_some_and(|cell| cell.head.marks() != MarkSet::default());
        let is_opened = origin == Origin::USER && sugar.home != Home::Language;
        let verdict = match setup.maker(origin) {
            maker if is_generated && sugar.helper && !is_opened => {
                Verdict::Unshowable(maker.map_or(sugar.origin, |_| origin))
            }
            _ if !is_faithful => Verdict::Unshowable(sugar.origin),
            _ if sugar.home == Home::Language => Verdict::ByGrammar,
            _ => Verdict::ProgramsSugar,
        };
        self.judged(term, origin, verdict, within)
    }

    /// Also refers to the names that the use means without printing them as references.
    #[inline(never)]
    fn is_faithful(&mut self, roles: &Roles, form: &Form, syntax: &Term, printed: &Term) -> Result<bool, Stop> {
        let outside = form.outside;
        let (setup, printer, names_all) = (self.printer.setup, &*self.printer, self.names_all_cells);
        let substituted = |name: Ident| match setup.meaning(&outside.scope, name) {
            Meaning::Local(at) if let Term::Cell(cell) = outside.env.get(at) => {
                setup.language.atoms.cells.is_some() || !(names_all || printer.is_named(cell))
            }
            Meaning::Local(at) => !matches!(outside.env.get(at), Term::Fresh(_)),
            _ => false,
        };
        let may_differ = faithful::may_choose_otherwise(roles, syntax, substituted);
        let in_two_roles = roles.parts.iter().flat_map(|part| faithful::in_two_roles(roles, part));
        let in_two_roles: Vec<_> = in_two_roles.map(|name| (name, substituted(name))).collect();
        let is_free =
            |&&(name, chain): &&(Ident, Chain)| roles.chain(chain).all(|link| !link.binder.same(&Term::Name(name)));
        let captured: Vec<_> = roles
            .captured
            .iter()
            .filter(is_free)
            .map(|&(name, _)| (name, name.mark() == 0 && !substituted(name)))
            .collect();
        let mut is_faithful =
            !may_differ || self.printer.retrials.chooses_the_same(setup, roles, (syntax, &outside.scope), printed);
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
        for (name, is_as_written) in captured {
            self.exact &= is_as_written;
            if is_as_written {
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
            if let Some(Defined { names, sugars }) = &link.defined {
                let variables: Vec<Variable> = names.iter().map(|&name| self.variables.bind(name, origin)).collect();
                place.scope = self.printer.setup.interner.scope_with_sugars(&place.scope, names, sugars);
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
                return Ok(syntax.clone());
            }
            (_, Term::Pair(_)) => {
                let mut items = SmallVec::<[_; 4]>::new();
                for (index, cell) in (0..).zip(syntax.cells()) {
                    path.push(index);
                    items.push((deeper(|| self.copy(&cell.head, path, form))?, Span::NONE));
                    path.pop();
                }
                path.push(items.len() as u32);
                let tail = if syntax.is_list() { Term::Nil } else { self.copy(syntax.end(), path, form)? };
                path.pop();
                return Ok(Term::form(items, tail, Stamp::WRITTEN));
            }
            (_, &Term::Name(name)) => match self.printer.setup.meaning(&form.outside.scope, name) {
                Meaning::Local(_) => return Ok(syntax.clone()),
                // A keyword or a literal, which no binder may seem to capture.
                meaning => self.free_name(self.spelling(name, &meaning, form.outside), false, &form.outside.binders)?,
            },
            _ => deeper(|| self.syntax(syntax, form.outside))?,
        };
        Ok(form.within.add(read, path))
    }
}
