//! The `calls` view: each selected call alone, and then its result.

use std::rc::Rc;

use super::read::{OutlineEntry, Shown};
use super::{WalkStatus, Walker};
use crate::machine::Return;
use crate::semantics::Wanted;
use crate::syntax::Diagnostic;
use crate::term::{Code, Env, Span, Stamp, Term};
use crate::trace::printer::Printer;

/// What a pause of the machine has yet to show. The machine stays where it is until all of it is shown.
#[derive(Default)]
pub(super) struct PendingOutline {
    /// The top-level form, which heads its calls.
    heading: Option<Rc<Code>>,
    /// Its text, until the next line has been shown.
    heading_text: Option<String>,
    /// Last first, each with where it was written.
    waiting: Vec<(Term, OutlineEntry, Span)>,
    then: Option<WalkStatus>,
}

impl PendingOutline {
    pub fn headed_by(heading: Option<Rc<Code>>) -> PendingOutline {
        PendingOutline { heading, ..PendingOutline::default() }
    }
}

impl Walker<'_> {
    /// Notes what has returned since the last pause and what is about to be called, which `then` follows.
    pub(super) fn add_to_outline(&mut self, then: WalkStatus) {
        let (machine, mut entries) = (&mut self.machine, Vec::new());
        for Return { level, value } in std::mem::take(&mut machine.extents.returns) {
            let has_no_result = self.is_definition || machine.cx.language.spellings.has_statements();
            let is_blank = level == 0 && has_no_result && matches!(self.printer.result(&value), Ok(None));
            entries.extend((!is_blank).then_some((value, OutlineEntry { level, is_result: true }, Span::NONE)));
        }
        let is_at_a_call = machine.next_cause().is_some() && machine.is_selected();
        let heading = self.outline.heading_text.take_if(|_| is_at_a_call || !entries.is_empty());
        if is_at_a_call {
            let entry = OutlineEntry { level: machine.call_level(), is_result: false };
            let call = as_the_users(machine.form().get(machine.cx));
            // The first call may be the top-level form itself, whose arguments may have taken steps that change no text.
            let is_first = entry.level == 0 && entries.is_empty();
            self.outline.heading.take_if(|_| is_first && machine.steps == 0);
            let is_heading = is_first && heading.is_some() && heading == text_of(&mut self.printer, &call);
            entries.extend((!is_heading).then(|| (call, entry, machine.span())));
        }
        // A definition that calls nothing has no outline.
        if let Some(form) = self.outline.heading.take_if(|_| !self.is_definition || !entries.is_empty()) {
            let (span, entry) = (form.span, OutlineEntry { level: 0, is_result: false });
            let heading = Term::closure(form, Env::default());
            self.outline.heading_text = entries.is_empty().then(|| text_of(&mut self.printer, &heading)).flatten();
            entries.insert(0, (heading, entry, span));
        }
        entries.reverse();
        (self.outline.waiting, self.outline.then) = (entries, Some(then));
    }

    /// The next of those, and what follows it. `None` if the machine may go on.
    pub(super) fn next_in_outline(&mut self) -> Result<Option<(Option<Shown>, WalkStatus)>, Diagnostic> {
        let Some((term, entry, span)) = self.outline.waiting.pop() else {
            return Ok(self.outline.then.take().map(|then| (None, then)));
        };
        let shown = Shown { outline: Some(entry), span, ..self.part(&term)? };
        let then = self.outline.then.take_if(|_| self.outline.waiting.is_empty());
        Ok(Some((Some(shown), then.unwrap_or(WalkStatus::Continues))))
    }

    fn part(&mut self, term: &Term) -> Result<Shown, Diagnostic> {
        if self.machine.cx.language.spellings.has_statements() {
            return Ok(self.part_in_statements(term));
        }
        self.catch_up();
        let reading = match self.printer.read_if(term, Wanted::Folded)? {
            Some(reading) => reading,
            None => self.printer.read(term)?,
        };
        self.with_state(reading)
    }
}

fn text_of(printer: &mut Printer, term: &Term) -> Option<String> {
    // A statement is never a call itself.
    (!printer.cx.language.spellings.has_statements()).then_some(())?;
    Some(printer.read(term).ok()?.term.to_string())
}

/// A call that a library or a template makes would be folded to the name of its maker.
fn as_the_users(call: Term) -> Term {
    let Term::Closure(closure) = &call else { return call };
    let Some(first) = closure.code.syntax.as_pair() else { return call };
    let syntax = Term::cons(first.head.clone(), first.span, first.tail.clone(), Stamp::WRITTEN);
    Term::closure(Rc::new(Code { syntax, ..(*closure.code).clone() }), closure.env.clone())
}
