//! Whether a form may be shown, and what it is folded to if not.

use super::{Read, Readback, Stop, Wanted, Within};
use crate::term::{Origin, Span, Term};

impl Readback<'_, '_> {
    /// A form that has been read back, or what it is folded to. `unshowable` is the sugar to fold it to, if it must be.
    #[inline(never)]
    pub(super) fn judged(
        &mut self,
        term: Term,
        origin: Origin,
        unshowable: Option<usize>,
        within: Within,
    ) -> Result<Read, Stop> {
        let is_hidden = |_: &usize| self.wanted != Wanted::Any && (within.any_hidden || !self.fits_display(&term));
        let culprit = origin.sugar().filter(is_hidden).or(unshowable);
        match (culprit, self.wanted, within.focus.map(|focus| *focus)) {
            (Some(_), Wanted::Surface, _) => Err(Stop::Hidden),
            (Some(sugar), Wanted::Folded, focus) => Ok(self.folded(sugar, focus.map(|(inner, _)| inner))),
            (_, _, focus) => {
                let focus = focus.and_then(|(inner, path)| {
                    inner.focus.map(|mut inward| {
                        inward.extend(path.iter().rev());
                        inward
                    })
                });
                Ok(Read { term, focus, hidden: None })
            }
        }
    }

    fn fits_display(&mut self, form: &Term) -> bool {
        self.judged.push(form.clone());
        self.judge.is_in(self.printer.setup.language.display, &self.judge.root(form, Span::NONE))
    }

    /// `(Sugar ⋯ inner ⋯)`, where `inner` holds the focus.
    fn folded(&self, sugar: usize, inner: Option<Read>) -> Read {
        let (name, dots, hidden) =
            (Term::symbol(self.printer.setup.language.sugars[sugar].name), Term::name("⋯"), Some(Some(sugar)));
        match inner {
            Some(inner) if inner.hidden == hidden && inner.focus.as_ref().is_some_and(|path| !path.is_empty()) => inner,
            Some(Read { term, mut focus, .. }) => {
                focus.iter_mut().for_each(|path| path.push(2));
                Read { term: Term::list([name, dots.clone(), term, dots]), focus, hidden }
            }
            None => Read { term: Term::list([name, dots]), focus: None, hidden },
        }
    }
}
