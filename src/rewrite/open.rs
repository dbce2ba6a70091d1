//! Opening a binding form, so that its body can be moved or evaluated: each binder becomes a fresh variable.

use hashbrown::HashMap;
use smallvec::SmallVec;

use super::scrutinee::HERE;
use super::{At, Matcher, Operation, Placement, Residual, Scrutinee, Sight, Status};
use crate::term::{MarkSet, Meaning, Position, Span, Stamp, Term, deeper};

impl Matcher<'_> {
    /// `None` if the form binds nothing, or the machine has it open already.
    pub(super) fn open(&mut self, form: &Scrutinee) -> Option<Scrutinee> {
        let is_instance = matches!(form.at, At::Template);
        let form = if is_instance { self.close(form.clone(), None, MarkSet::default()) } else { form.clone() };
        let form = Scrutinee { position: self.new_root(), indirect: false, ..form };
        let layout = self.layout(&form);
        let mut variables: HashMap<Position, Scrutinee> = HashMap::new();
        for binder in layout.parts.iter().filter(|part| part.is_binder).map(|part| &part.scrutinee) {
            let old = self.look(binder.clone().seen_as(Sight::Binder));
            let name = match &old.term {
                Term::Name(name) => *name,
                // A copy of a form that was opened before may be inside it, so its variable cannot serve again.
                Term::Fresh(variable) if old.status != Status::Binder => variable.hint(),
                _ => return None,
            };
            let variable = match layout.namesake_in_pattern(binder).and_then(|first| variables.get(first)) {
                Some(shared) => shared.clone(),
                None => self.compute(Operation::Fresh(name))?,
            };
            variables.insert(binder.position.clone(), variable);
        }
        let mut replacements = Vec::new();
        for part in &layout.parts {
            let opened = match part.chains.first() {
                None if !part.is_binder => continue,
                None => Scrutinee { placement: Placement::Binder, ..variables.get(&part.scrutinee.position)?.clone() },
                Some(None) => continue,
                Some(&chain) => {
                    let binders = layout.chain(chain).map(|link| &layout.links[link].binder);
                    let mut pairs: Vec<_> =
                        binders.map(|old| (old.clone(), variables[&old.position].clone())).collect();
                    pairs.reverse();
                    Scrutinee {
                        placement: Placement::Sealed,
                        ..self.substitute(part.scrutinee.clone().seen_as(Sight::Value), pairs)?
                    }
                }
            };
            replacements.push((&part.scrutinee.position, self.piece(opened)));
        }
        (!variables.is_empty()).then(|| Scrutinee { term: form.term.fill(replacements), ..form })
    }

    /// The form that is being evaluated, with the binding form at `inner` opened; and the new operands in it.
    pub fn restate_opened(&mut self, form: &Scrutinee, inner: &Scrutinee) -> Option<(Term, Vec<(Residual, Status)>)> {
        let opened = self.open(inner)?;
        Some(self.restate(form, &inner.position, opened))
    }

    /// The form that is being evaluated, with the variable at `position` replaced by one layer of its
    /// term, so that a context can reach inside; and the new operands in it.
    pub fn restate_unfolded(
        &mut self,
        form: &Scrutinee,
        position: &Position,
    ) -> Option<(Term, Vec<(Residual, Status)>)> {
        let variable = Scrutinee { term: form.term.at(&position.path)?.clone(), ..form.clone() };
        let list = Some(self.look(variable)).filter(|list| list.term.as_pair().is_some())?;
        let list = if list.is_syntax() { self.open(&list).unwrap_or(list) } else { list };
        Some(self.restate(form, position, list))
    }

    /// A part of a form that can be taken out and put back, and the form, which is opened if it binds. `None` if the
    /// part is in a list that the form's binders reach, or that binds.
    pub fn detachable(&mut self, form: &Scrutinee, position: &Position) -> Option<(Scrutinee, Scrutinee)> {
        let mut around = (0..position.path.len()).filter_map(|depth| form.term.at(&position.path[..depth]));
        let binds = around.any(|list| self.binds_anything(&Scrutinee { term: list.clone(), ..form.clone() }));
        let form = match position.path.len() {
            _ if !binds => form.clone(),
            1 => self.restated(form, &Position::root(0))?,
            _ => return None,
        };
        let part = position.path.iter().try_fold(form.clone(), |list, &index| {
            let mut rest = self.enter(list);
            std::iter::from_fn(|| self.pop(&mut rest)).nth(index as usize)
        });
        Some((part?, form))
    }

    /// The form with the list at `position` opened if it binds, and no longer behind a variable. It is new code.
    pub(super) fn restated(&mut self, form: &Scrutinee, position: &Position) -> Option<Scrutinee> {
        let part = Scrutinee { term: form.term.at(&position.path)?.clone(), ..form.clone() };
        let list = Some(self.look(part)).filter(|list| list.term.as_pair().is_some())?;
        let list = if list.is_syntax() { self.open(&list).unwrap_or(list) } else { list };
        let list = self.spread(list);
        let (term, At::Code(home)) = (form.term.fill([(position, self.piece(list))]), &form.at) else { return None };
        let form = self.close(self.resolve_piece(Scrutinee { term, ..form.clone() }), Some(*home), MarkSet::default());
        Some(self.with_own_position(form))
    }

    /// A list as a template's instance, whose elements are pieces. It can then be made code in any scope.
    pub(super) fn spread(&mut self, list: Scrutinee) -> Scrutinee {
        let stamp = list.term.as_pair().map_or(Stamp::WRITTEN, |cell| cell.stamp());
        let (span, mut elements) = (list.span, SmallVec::<[(Term, Span); 4]>::new());
        let mut rest = self.enter(Scrutinee { indirect: true, ..list });
        while let Some(element) = self.pop(&mut rest) {
            let span = element.span;
            let term = match (&element.term, self.meaning(&element)) {
                (Term::Name(name), Some(Meaning::Free(keyword))) if self.language.is_keyword(keyword) => {
                    Term::Name(name.with_mark(self.new_mark()))
                }
                (Term::Pair(_), _) if element.term.is_provisional() && !element.is_sealed() => {
                    let list = deeper(|| self.spread(element));
                    self.piece(list)
                }
                _ => self.piece(element),
            };
            elements.push((term, span));
        }
        let tail = if matches!(rest.term, Term::Nil) { Term::Nil } else { self.piece(rest) };
        Scrutinee::new(Term::form(elements, tail, stamp), At::Template, self.new_root(), span)
    }

    fn restate(&mut self, form: &Scrutinee, position: &Position, list: Scrutinee) -> (Term, Vec<(Residual, Status)>) {
        let mut operands = Vec::new();
        let inner = self.with_operands(list, &mut operands);
        (form.term.fill([(position, inner)]), operands)
    }

    fn with_operands(&mut self, list: Scrutinee, operands: &mut Vec<(Residual, Status)>) -> Term {
        let stamp = list.term.as_pair().map_or(Stamp::WRITTEN, |cell| cell.stamp());
        let mut elements = SmallVec::<[(Term, Span); 4]>::new();
        let mut rest = self.enter(Scrutinee { indirect: true, ..list });
        while let Some(element) = self.pop(&mut rest) {
            let span = element.span;
            let term = match (&element.term, &element.at) {
                (Term::Pair(_), At::Code(_)) if element.term.is_provisional() && !element.is_sealed() => {
                    deeper(|| self.with_operands(element, operands))
                }
                (_, At::Code(HERE)) if !element.is_sealed() => element.term,
                _ => {
                    let status = if element.is_binder() { Status::Binder } else { Status::Open };
                    operands.push((self.seal(element), status));
                    Term::Operand(self.machine.statuses.len() + operands.len() - 1)
                }
            };
            elements.push((term, span));
        }
        Term::form(elements, Term::Nil, stamp)
    }
}
