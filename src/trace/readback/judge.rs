//! Whether a form may be shown, and what it is folded to if not.

use super::{Read, Readback, Stop, Wanted, Within};
use crate::term::{Origin, Span, Symbol, Term};

/// What is known of a form before the display grammar is asked.
pub(super) enum Verdict {
    ByGrammar,
    /// A use of a sugar that the program defined, which the grammar cannot know by its spelling.
    ProgramsSugar,
    /// It has no spelling that may be shown, whoever made it; it is folded to this.
    Unshowable(Origin),
}

impl Readback<'_, '_> {
    /// A form that has been read back, or what it is folded to.
    #[inline(never)]
    pub(super) fn judged(
        &mut self,
        term: Term,
        origin: Origin,
        verdict: Verdict,
        within: Within,
    ) -> Result<Read, Stop> {
        let setup = self.printer.setup;
        let is_hidden = self.wanted != Wanted::Any
            && setup.maker(origin).is_some()
            && (within.any_hidden
                || origin.is_library()
                || self.printer.resugarer.is_some()
                || match verdict {
                    Verdict::ProgramsSugar => !setup.language.displays_sugars(),
                    _ => !self.fits_display(&term),
                });
        let culprit = match verdict {
            _ if is_hidden => Some(origin),
            Verdict::Unshowable(maker) => Some(maker),
            _ => None,
        };
        match (culprit, self.wanted, within.focus.map(|focus| *focus)) {
            (Some(_), Wanted::Surface, _) => Err(Stop::Hidden),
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
    pub(super) fn folded(&self, maker: Origin, inner: Option<Read>) -> Read {
        let name = Term::symbol(
            maker.maker().map_or_else(|| Symbol::new("⋯"), |name| self.printer.setup.language.spellings.public(name)),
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

    fn fits_display(&mut self, form: &Term) -> bool {
        self.judged.push(form.clone());
        self.judge.is_in(self.printer.setup.language.display, &self.judge.root(form, Span::NONE))
    }
}
