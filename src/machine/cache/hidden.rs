//! Searching the form in focus for a part that `semantics` says is hidden, so that its steps need no readback.

use std::collections::VecDeque;

use crate::desugar::Roles;
use crate::machine::Machine;
use crate::rewrite::{GlobalContext, Guard, Path, Test};
use crate::semantics::{Hiding, is_machinery, is_misfit};
use crate::term::{Ident, MarkSet, Meaning, Position, Scope, Span, Symbol, Term, deeper};

/// How many of a form's parts are searched for one that is hidden.
const MAX_SEARCHED: usize = 48;

pub(super) enum Hidden {
    Always,
    Given(Guard),
}

impl Machine<'_> {
    /// Whether the form in focus is hidden, whatever becomes of the parts at `changing`.
    pub(super) fn why_hidden(&self, changing: &[&Position]) -> Option<Hidden> {
        let code = &self.focus.cache.code;
        match self.hiding.as_ref()? {
            Hiding::Misfits { lists, fits_sugars } => {
                is_misfit(self.cx, &code.syntax, &code.scope, (lists, *fits_sugars)).then_some(Hidden::Always)
            }
            Hiding::Machinery => {
                let mut pending = VecDeque::from([(&code.syntax, Position::default())]);
                for _ in 0..MAX_SEARCHED {
                    let (part, here) = pending.pop_front()?;
                    let path = &here.path;
                    if changing.iter().take(MAX_SEARCHED + 1).any(|at| at.path[..] == path[..]) {
                        continue;
                    }
                    if let Some(hidden) = self.hides(part).filter(|_| is_read(self.cx, &code.syntax, &code.scope, path))
                    {
                        return Some(hidden);
                    }
                    // A form with no marks was written by the user, and has no template's forms inside.
                    let has_marks = path.is_empty() || part.marks() != MarkSet::default();
                    // A helper's use that is not hidden prints as another form, which may leave out some of its parts.
                    if has_marks && changing.len() <= MAX_SEARCHED && !self.cx.is_a_generated_helper(part, &code.scope)
                    {
                        for (index, cell) in (0..).zip(part.cells().take(MAX_SEARCHED.saturating_sub(pending.len()))) {
                            let mut at = here.clone();
                            at.path.push(index);
                            pending.push_back((&cell.head, at));
                        }
                    }
                }
                None
            }
        }
    }

    fn hides(&self, part: &Term) -> Option<Hidden> {
        let (cx, scope) = (self.cx, &self.focus.cache.code.scope);
        let path = match part {
            Term::Pair(_) => return is_machinery(cx, part, scope).then_some(Hidden::Always),
            Term::Operand(index) => Path::Operand(*index),
            Term::Slot(slot) => Path::Local(scope.find(*slot)?),
            Term::Name(name) if let Meaning::Local(address) = cx.meaning(scope, *name) => Path::Local(address),
            _ => return None,
        };
        let test = match path.get(&self.registers()) {
            // A definition could give a function a name to be shown by.
            Term::Closure(closure) if !cx.language.has_definitions() => {
                is_machinery(cx, &closure.code.syntax, &closure.code.scope)
                    .then(|| Test::Code(closure.code.clone(), closure.value_class))?
            }
            term => Some(Test::TemplatesCell).filter(|test| test.holds(term, &cx.language))?,
        };
        Some(Hidden::Given(Guard::Test(path, test)))
    }
}

/// Whether what is at `path` in a form is read back as a term, and under no binder.
fn is_read(cx: &GlobalContext, form: &Term, scope: &Scope, path: &[u32]) -> bool {
    if path.is_empty() || (path.len() == 1 && matches!(form.at(path), Some(Term::Slot(_) | Term::Operand(_)))) {
        return true;
    }
    let roles = Roles::of(cx, &without_operands(form), Span::NONE, scope);
    roles.parts.iter().find(|part| path.starts_with(&part.position.path)).is_some_and(|part| {
        !part.is_binder
            && part.chains[..] == [None]
            && is_read(cx, &part.term, scope, &path[part.position.path.len()..])
    })
}

fn without_operands(syntax: &Term) -> Term {
    match syntax {
        Term::Operand(_) => Term::Slot(Ident::plain(Symbol::CALL)),
        Term::Pair(first) if syntax.is_provisional() => {
            let items: Vec<_> =
                syntax.cells().map(|cell| (deeper(|| without_operands(&cell.head)), cell.span)).collect();
            Term::form(items, without_operands(syntax.end()), first.stamp())
        }
        _ => syntax.clone(),
    }
}
