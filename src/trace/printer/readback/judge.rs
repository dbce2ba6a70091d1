//! Applying the display filter to a form that has been read back, and folding it if it is hidden.

use super::{Read, ReadError, Readback, Wanted, Within};
use crate::semantics::{DisplayFilter, FormKind};
use crate::term::{Origin, Symbol, Term};

impl Readback<'_, '_> {
    /// A form that has been read back, or what it is folded to.
    #[inline(never)]
    pub(super) fn judged(
        &mut self,
        term: Term,
        origin: Origin,
        kind: FormKind,
        within: Within,
    ) -> Result<Read, ReadError> {
        // A tag engine has resugared all that it can, so no form of a sugar's that is left may be shown.
        let holds_hidden = within.any_hidden || self.printer.resugarer.is_some();
        let cx = self.printer.cx;
        let is_hidden = self.wanted != Wanted::Any
            && origin != Origin::USER
            && self.filter.get_or_insert_with(|| DisplayFilter::new(cx).into()).hides(
                &term,
                origin,
                &kind,
                holds_hidden,
            );
        let culprit = match kind {
            _ if is_hidden => Some(origin),
            FormKind::Unshowable(maker) => Some(maker),
            _ => None,
        };
        match (culprit, self.wanted, within.focus.map(|focus| *focus)) {
            (Some(_), Wanted::Surface, _) => Err(ReadError::Hidden),
            (Some(maker), Wanted::Folded | Wanted::Callback, focus) => {
                Ok(self.folded(maker, focus.map(|(inner, _)| inner)))
            }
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

    /// `(Maker ⋯ inner ⋯)`, where `inner` holds the focus. What a maker has a library do for it is part of its own fold.
    pub(super) fn folded(&mut self, maker: Origin, inner: Option<Read>) -> Read {
        self.hides_anything = true;
        let name = Term::symbol(
            maker.maker().map_or_else(|| Symbol::new("⋯"), |name| self.printer.cx.language.spellings.public(name)),
        );
        let (dots, hidden) = (Term::name("⋯"), Some(Some(maker)));
        match inner {
            Some(Read { term, focus: Some(path), hidden: Some(Some(inner)) })
                if !path.is_empty() && (inner == maker || inner.is_library()) =>
            {
                Read { term: term.fill_one(&[0], name), focus: Some(path), hidden }
            }
            Some(Read { term, mut focus, .. }) => {
                focus.iter_mut().for_each(|path| path.push(2));
                Read { term: Term::list([name, dots.clone(), term, dots]), focus, hidden }
            }
            None => Read { term: Term::list([name, dots]), focus: None, hidden },
        }
    }
}
