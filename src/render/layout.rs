//! A term laid out as a Lisp programmer would: arguments under the first, and a body under its binders.

use std::ops::Range;

use pretty::{Arena, DocAllocator, DocBuilder, Render, RenderAnnotated};
use unicode_width::UnicodeWidthStr;

use super::{Page, REDEX};
use crate::analysis::Roles;
use crate::rewrite::Setup;
use crate::term::{Opening, Span, Term};

/// Deeper than this, a term stays on one line.
const MAX_DEPTH: usize = 200;

type Doc<'a> = DocBuilder<'a, Arena<'a, ()>, ()>;

#[derive(Default)]
pub struct LaidOut {
    pub text: String,
    /// Its bytes in the text, or none.
    redex: Range<usize>,
}

pub fn lay_out(setup: &Setup, width: usize, term: &Term, redex: Option<&[u32]>) -> LaidOut {
    let (arena, mut laid_out) = (Arena::new(), LaidOut::default());
    let doc = Layout { setup, arena: &arena, width }.term(term, redex, 0, 0);
    let Ok(()) = doc.render_raw(width, &mut laid_out);
    laid_out
}

impl LaidOut {
    /// Each character, and whether it is in the redex.
    pub fn marked(&self) -> impl Iterator<Item = (char, bool)> {
        self.text.char_indices().map(|(at, letter)| (letter, self.redex.contains(&at)))
    }

    pub(super) fn painted(mut self, page: Page) -> String {
        if !self.redex.is_empty() {
            let redex = page.paint(REDEX, &self.text[self.redex.clone()]);
            self.text.replace_range(self.redex, &redex);
        }
        self.text
    }
}

struct Layout<'a> {
    setup: &'a Setup,
    arena: &'a Arena<'a, ()>,
    width: usize,
}

impl<'a> Layout<'a> {
    /// `indent` is the column that the term starts at, if every form around it is broken.
    fn term(&self, term: &Term, redex: Option<&[u32]>, indent: usize, depth: usize) -> Doc<'a> {
        let is_small =
            redex.is_none_or(<[u32]>::is_empty) && term.fits_in(self.width.saturating_sub(indent + depth).min(40));
        let doc = if term.as_pair().is_none() || !term.is_list() || is_small || depth > MAX_DEPTH {
            self.arena.text(term.to_string())
        } else if let Some(Opening { prefix, elements, suffix }) =
            term.opening().filter(|opening| opening.prefix != "(")
        {
            let skipped = (term.cells().count() - elements.cells().count()) as u32;
            let inner = |index: u32| redex.and_then(|path| path.strip_prefix(&[index + skipped]));
            let items = (0..)
                .zip(elements.cells())
                .map(|(index, cell)| self.term(&cell.head, inner(index), indent + prefix.len(), depth + 1));
            self.arena
                .text(prefix.to_string())
                .append(self.joined(items.collect(), self.arena.softline()).align())
                .append(suffix)
        } else {
            self.list(term, redex, indent, depth)
        };
        if redex.is_some_and(<[u32]>::is_empty) { doc.annotate(()) } else { doc }
    }

    fn list(&self, list: &Term, redex: Option<&[u32]>, indent: usize, depth: usize) -> Doc<'a> {
        let (arena, elements) = (self.arena, list.cells().map(|cell| &cell.head).collect::<Vec<_>>());
        let items = |range: std::ops::Range<usize>, offset: usize| {
            let inner = move |index: usize| redex.and_then(|path| path.strip_prefix(&[index as u32]));
            range.map(|index| self.term(elements[index], inner(index), indent + offset, depth + 1)).collect::<Vec<_>>()
        };
        // Atoms fill the line. Anything else gets a line each.
        let are_atoms = elements.len() > 4 && elements.iter().all(|element| element.as_pair().is_none());
        let separator = || if are_atoms { arena.softline() } else { arena.line() };
        let head_width =
            matches!(elements[0], Term::Name(_) | Term::Fresh(_)).then(|| elements[0].to_string().width() + 2);
        // In `(cons 1 (cons 2 …))` the last argument stays on the line, for as long as there is room.
        let (before_last, header) = (&elements[..elements.len() - 1], header(self.setup, list, elements.len()));
        let are_few_atoms = before_last.len() <= 2 && before_last.iter().all(|element| element.as_pair().is_none());
        let lead =
            are_few_atoms.then(|| 1 + before_last.iter().map(|atom| atom.to_string().width() + 1).sum::<usize>());
        if let Some(lead) = lead.filter(|&lead| header.is_none() && lead <= 10 && indent + lead <= self.width / 2) {
            return self.joined(items(0..elements.len(), lead), arena.space()).parens();
        }
        let (on_first_line, offset) = match (head_width, header) {
            _ if indent > self.width * 3 / 4 => {
                return self.joined(items(0..elements.len(), 0), arena.softline()).parens();
            }
            (Some(_), Some(header)) => (header, 2),
            (Some(width), None) if width <= 6 || (width <= 12 && indent + width <= self.width / 2) => {
                (elements.len().min(2), width)
            }
            (Some(_), None) => (1, 2),
            (None, _) => (1, 1),
        };
        let first =
            self.joined(items(0..on_first_line, head_width.filter(|_| on_first_line > 1).unwrap_or(1)), arena.space());
        let rest = items(on_first_line..elements.len(), offset);
        let rest = if rest.is_empty() {
            arena.nil()
        } else {
            separator().append(self.joined(rest, separator())).nest(offset as isize)
        };
        first.append(rest).parens().align().group()
    }

    /// In halves, so that a wide list does not make a deep document.
    fn joined(&self, mut docs: Vec<Doc<'a>>, separator: Doc<'a>) -> Doc<'a> {
        if docs.len() < 2 {
            return docs.pop().unwrap_or_else(|| self.arena.nil());
        }
        let later = docs.split_off(docs.len() / 2);
        self.joined(docs, separator.clone()).append(separator.clone()).append(self.joined(later, separator))
    }
}

/// In a form with binders: how many elements come before the first that is wholly in their scope.
pub(super) fn header(setup: &Setup, form: &Term, length: usize) -> Option<usize> {
    let head = form.as_pair()?.head.as_symbol().filter(|&head| setup.language.is_reserved(head));
    let roles = head.map(|_| Roles::of(setup, form, Span::NONE, &setup.program_scope()))?;
    if head.is_some_and(|head| {
        setup.language.form(Some(head)).bindings.iter().any(|&at| setup.language.bindings[at].body.is_some())
    }) {
        return (length > 2 && roles.parts.iter().all(|part| part.position.path[..] != [1] || part.is_binder))
            .then_some(2);
    }
    let last_binder = roles.parts.iter().rfind(|part| part.is_binder)?.position.path[0];
    let body =
        roles.parts.iter().find(|part| part.position.path[0] > last_binder && part.chains.iter().any(Option::is_some));
    body.map(|body| body.position.path[0] as usize).filter(|&header| header < length && header <= 5)
}

impl Render for LaidOut {
    type Error = std::convert::Infallible;

    fn write_str(&mut self, text: &str) -> Result<usize, Self::Error> {
        self.text.push_str(text);
        Ok(text.len())
    }

    fn fail_doc(&self) -> Self::Error {
        unreachable!("no layout here can fail")
    }
}

impl RenderAnnotated<'_, ()> for LaidOut {
    fn push_annotation(&mut self, (): &()) -> Result<(), Self::Error> {
        self.redex.start = self.text.len();
        Ok(())
    }

    fn pop_annotation(&mut self) -> Result<(), Self::Error> {
        self.redex.end = self.text.len();
        Ok(())
    }
}
