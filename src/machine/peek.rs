//! Questions about the step that the machine has paused before, which change nothing.

use super::{Focus, Machine};
use crate::rewrite::{Inspection, Subject};
use crate::term::{Meaning, Symbol, Term};

impl Machine<'_> {
    /// Hands over the form in focus, as the machine saw it when it found the step.
    pub fn inspect<'m, T>(&'m self, work: impl FnOnce(&mut Inspection<'m>, &Subject) -> T) -> T {
        let Focus { site, env, base, .. } = &self.focus;
        let operands = &self.operands[*base..*base + site.statuses.len()];
        let mut inspection = Inspection::of_run(self.setup, (&site.code, true), env, operands, &site.statuses);
        (inspection.local, inspection.blame) = (Some(&self.local), self.blame);
        inspection.context = Some(self.context());
        let form = inspection.root(&site.code.syntax, site.code.span);
        work(&mut inspection, &form)
    }

    /// Whether the form in focus starts with this name, or with a function that is known by it.
    pub fn is_headed_by(&self, name: Symbol) -> bool {
        let Focus { site, env, base, .. } = &self.focus;
        let Some(form) = site.code.syntax.as_pair() else { return false };
        match form.head {
            Term::Name(head) if head.symbol() == name => true,
            Term::Name(head) | Term::Slot(head) => match self.setup.meaning(&site.code.scope, head) {
                Meaning::Local(address) => is_known_as(env.get(address), name),
                Meaning::Global(cell) => is_known_as(&cell.get(), name),
                Meaning::Sugar(_) | Meaning::Free(_) => false,
            },
            Term::Operand(index) => is_known_as(&self.operands[base + index], name),
            _ => false,
        }
    }
}

fn is_known_as(function: &Term, name: Symbol) -> bool {
    let content = if let Term::Cell(cell) = function { &cell.get() } else { function };
    match content {
        Term::Closure(closure) => closure.name() == Some(name),
        Term::Primitive(primitive) => primitive.symbol() == name,
        _ => false,
    }
}
