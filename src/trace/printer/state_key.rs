//! Telling whether two states of a run are the same.

use std::mem::{replace, take};
use std::rc::Rc;

use hashbrown::HashSet;

use super::{Detail, Printer, Reading};
use crate::machine::Machine;
use crate::semantics::Wanted;
use crate::syntax::Diagnostic;
use crate::term::{Code, Span, StoreCell, Symbol, Term};
use crate::trace::canonical::up_to_bound_names;
use crate::trace::named::{Mention, Named};
use crate::trace::naming::Naming;

impl Printer<'_> {
    /// A text that is the same for two states just if they are equal, up to the names of bound variables and of cells.
    pub fn identity(&mut self, machine: &Machine) -> Result<Option<String>, Diagnostic> {
        // A cell that a sugar's use reaches by a captured name has to keep that name.
        match self.identity_by(machine, Naming::anonymous())? {
            None => self.identity_by(machine, Naming::default()),
            identity => Ok(identity),
        }
    }

    fn identity_by(&mut self, machine: &Machine, naming: Naming) -> Result<Option<String>, Diagnostic> {
        let names = (replace(&mut self.naming, naming), take(&mut self.frames), take(&mut self.memo));
        let identity =
            self.state(machine, Wanted::Any).and_then(|state| state.map_or(Ok(None), |state| self.with_store(state)));
        (self.naming, self.frames, self.memo) = names;
        identity
    }

    fn with_store(&mut self, mut state: Reading) -> Result<Option<String>, Diagnostic> {
        // A term does not mention a top-level function as state.
        let assigned = self.programs_variables().into_iter().filter(|cell| self.is_assigned(cell));
        let mention =
            |cell: Rc<StoreCell>| Mention { name: cell.name.symbol(), named: Named::Variable(cell), is_delayed: true };
        state.mentions.extend(assigned.map(mention));
        let cells = self.contents(&state)?;
        if !state.exact || cells.iter().flat_map(|(_, content)| content).any(|content| !content.exact) {
            return Ok(None);
        }
        let mut text = self.key(&state)?;
        for (name, content) in cells {
            text += &format!("\n{name}\n{}", content.map_or(Ok(String::new()), |content| self.key(&content))?);
        }
        Ok(Some(text))
    }

    fn key(&mut self, reading: &Reading) -> Result<String, Diagnostic> {
        let (term, language) = (reading.term.whole(), &self.cx.language);
        if language.has_definitions() || !language.opens_binders() {
            return Ok(up_to_bound_names(&term));
        }
        // Two copies of a form that was opened share their variable, until they are read as plain syntax.
        let as_a_name =
            |variable: &Term| if let Term::Fresh(one) = variable { Some(Term::symbol(one.symbol.get())) } else { None };
        let written = term.replacing(Span::NONE, &mut |part, _| as_a_name(part));
        Ok(up_to_bound_names(&self.program(&Code::top(written, Span::NONE))?))
    }

    /// All the state that a term leads to, each name with what it stands for.
    fn contents(&mut self, state: &Reading) -> Result<Vec<(Symbol, Option<Reading>)>, Diagnostic> {
        let (mut all, mut seen) = (Vec::new(), HashSet::new());
        let mut pending: Vec<Mention> = state.mentions.iter().rev().cloned().collect();
        while let Some(Mention { name, named, .. }) = pending.pop() {
            if seen.insert(named.key()) {
                let content = self.content(&named, Detail::All)?;
                pending.extend(content.iter().flat_map(|content| content.mentions.iter().rev().cloned()));
                all.push((name, content));
            }
        }
        Ok(all)
    }

    /// The same, as terms.
    pub fn cells_of(&mut self, state: &Reading) -> Result<Vec<(Symbol, Term)>, Diagnostic> {
        Ok(self
            .contents(state)?
            .into_iter()
            .filter_map(|(name, content)| Some((name, content?.term.whole())))
            .collect())
    }
}
