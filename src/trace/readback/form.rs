//! Reading back one form of syntax: its binders become variables, and its subterms are read in their scope.

use std::rc::Rc;

use hashbrown::HashMap;
use smallvec::SmallVec;

use super::variables::Variable;
use super::{Place, Read, Readback, Stop, Within, faithful};
use crate::analysis::{Part, Roles};
use crate::term::{Ident, MarkSet, Origin, Pair, Position, Span, Stamp, Term, Terms, deeper};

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
        let (origin, roles) = (cell.stamp().origin, self.printer.roles(cell, &place.scope));
        let mut form = self.bind(&roles, origin, place);
        let term = self.copy(syntax, &mut SmallVec::new(), &mut form)?;
        self.judge_form(&roles, &mut form, syntax, term)
    }

    /// Apart from `form`, whose stack frame is paid for at every level of a term.
    #[inline(never)]
    fn judge_form(&mut self, roles: &Roles, form: &mut Form, syntax: &Term, term: Term) -> Result<Read, Stop> {
        let (origin, within) = (syntax.origin(), std::mem::take(&mut form.within));
        let Some(sugar) = roles.sugar else { return self.judged(term, origin, None, within) };
        let is_faithful = self.is_faithful(roles, form, syntax, &term)?;
        let is_generated = syntax.as_pair().is_some_and(|cell| cell.head.marks() != MarkSet::default());
        let is_helper = is_generated && self.printer.setup.language.sugars[sugar].helper;
        let unshowable = if is_helper { origin.sugar().or(Some(sugar)) } else { (!is_faithful).then_some(sugar) };
        self.judged(term, origin, unshowable, within)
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
                return Ok(syntax.clone());
            }
            (None, Term::Name(name)) => self.free_name(name.symbol(), false, &form.outside.binders)?,
            (None, _) => deeper(|| self.syntax(syntax, form.outside))?,
        };
        Ok(form.within.add(read, path))
    }
}
