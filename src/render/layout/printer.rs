//! Line breaks as a Lisp programmer would put them: arguments under the first, and a body under its binders.

use std::borrow::Cow;

use pretty::{Arena, DocAllocator, Render, RenderAnnotated};
use unicode_width::UnicodeWidthStr;

use super::{Breaks, Doc, Headers, LaidOut, Marks, Markup, Pretty, joined};
use crate::rewrite::GlobalContext;
use crate::term::{Opening, Term, deeper};

/// Deeper than this, a term stays on one line.
const MAX_DEPTH: usize = 200;
/// A list of at most this many columns is not broken, if it fits where it starts.
const SMALL: usize = 40;

pub fn print(doc: Doc, width: usize, headers: &Headers) -> LaidOut {
    let (arena, mut laid_out) =
        (Arena::new(), LaidOut { text: String::with_capacity(256), runs: vec![(0, Vec::new())] });
    let Ok(()) = DocPrinter { arena: &arena, width, headers }.doc(doc, 0, 0).render_raw(width, &mut laid_out);
    laid_out
}

#[derive(Clone, Copy)]
struct DocPrinter<'a> {
    arena: &'a Arena<'a, Markup>,
    width: usize,
    headers: &'a Headers,
}

impl<'a> DocPrinter<'a> {
    /// `indent` is the column that it starts at, if every list around it is broken.
    fn doc(self, doc: Doc<'a>, mut indent: usize, depth: usize) -> Pretty<'a> {
        let (arena, room) = (self.arena, self.width.saturating_sub(indent + depth).min(SMALL));
        let is_small = matches!(doc, Doc::List { .. }) && room_after(&doc, room).is_some();
        match doc {
            Doc::Name(text) | Doc::Text(text) => arena.text(text),
            Doc::Phrases(phrases) => phrases.pretty(arena, self.width),
            Doc::Marked(mark, inner) => self.doc(*inner, indent, depth).annotate(mark),
            Doc::Row(parts) => arena.concat(parts.into_iter().map(|part| {
                let start = indent;
                indent += atom(&part).map_or(0, UnicodeWidthStr::width);
                self.doc(part, start, depth)
            })),
            Doc::List { open, items, close, .. } if is_small => {
                let items = items.into_iter().map(|item| self.doc(item, 0, 0)).collect();
                joined(arena, items, arena.space()).enclose(open, close)
            }
            Doc::List { open, items, close, breaks } => {
                deeper(|| self.list((open, close), items, breaks, indent, depth))
            }
            Doc::Term(_, term, marks, _)
                if depth > MAX_DEPTH || (marks.is_empty() && (!term.is_list() || term.fits_in(room))) =>
            {
                arena.text(term.written())
            }
            // It is taken apart only once it is found not to fit.
            Doc::Term(cx, term, marks, breaks) if marks.is_empty() && term.fits_in(self.width) => {
                let broken = arena.column(move |_| self.term(cx, term, (&marks, breaks), indent, depth).into_doc());
                broken.flat_alt(term.written()).group()
            }
            Doc::Term(cx, term, marks, breaks) => self.term(cx, term, (&marks, breaks), indent, depth),
        }
    }

    fn term(
        self,
        cx: &'a GlobalContext,
        list: &'a Term,
        (marks, breaks): (&Marks<'a>, Option<Breaks>),
        indent: usize,
        depth: usize,
    ) -> Pretty<'a> {
        let plain = Opening { prefix: "(".into(), elements: list, suffix: ")" };
        let (Opening { prefix, elements, suffix }, length) = (list.opening().unwrap_or(plain), list.cells().count());
        let item = |(index, element): (usize, &'a Term)| {
            let [start, end] =
                [index, index + 1].map(|index| marks.partition_point(|(path, _)| (path[0] as usize) < index));
            Doc::s_expression(cx, element, marks[start..end].iter().map(|&(path, mark)| (&path[1..], mark)).collect())
        };
        let mut items = Vec::with_capacity(length);
        items.extend((length - elements.cells().count()..).zip(elements.cells().map(|cell| &cell.head)).map(item));
        items.extend((!list.is_list()).then(|| Doc::Row(vec![Doc::text(". "), item((length, list.end()))])));
        let by_text = || self.headers.of(cx, list, length).map_or(Breaks::Call, Breaks::Body);
        let breaks = if prefix == "(" { breaks.unwrap_or_else(by_text) } else { Breaks::Fill };
        self.list((prefix, suffix), items, breaks, indent, depth)
    }

    fn list(
        self,
        (open, close): (Cow<'static, str>, &'static str),
        mut items: Vec<Doc<'a>>,
        breaks: Breaks,
        indent: usize,
        depth: usize,
    ) -> Pretty<'a> {
        let arena = self.arena;
        let joined = |items: Vec<Doc<'a>>, offset: usize, separator| {
            joined(arena, items.into_iter().map(|item| self.doc(item, indent + offset, depth + 1)).collect(), separator)
        };
        if breaks == Breaks::Fill || items.is_empty() {
            return joined(items, open.len(), arena.softline()).align().enclose(open, close);
        }
        // Atoms fill the line. Anything else gets a line each.
        let are_atoms = items.len() > 4 && items.iter().all(|item| atom(item).is_some());
        let separator = || if are_atoms { arena.softline() } else { arena.line() };
        let head_width = name(&items[0]).map(|name| name.width() + 2);
        // In `(cons 1 (cons 2 …))` the last argument stays on the line, for as long as there is room.
        let lead: Option<usize> = items[..items.len() - 1].iter().map(|item| Some(atom(item)?.width() + 1)).sum();
        let lead = lead.map(|atoms| atoms + 1).filter(|_| items.len() <= 3 && breaks == Breaks::Call);
        if let Some(lead) = lead.filter(|&lead| lead <= 10 && indent + lead <= self.width / 2) {
            return joined(items, lead, arena.space()).enclose(open, close);
        }
        let (on_first_line, offset) = match (head_width, breaks) {
            _ if indent > self.width * 3 / 4 => return joined(items, 0, arena.softline()).enclose(open, close),
            (Some(_), Breaks::Body(header)) => (header, 2),
            (Some(width), _) if width <= 6 || (width <= 12 && indent + width <= self.width / 2) => {
                (items.len().min(2), width)
            }
            (Some(_), _) => (1, 2),
            (None, _) => (1, 1),
        };
        let rest = items.split_off(on_first_line);
        let mut all = joined(items, head_width.filter(|_| on_first_line > 1).unwrap_or(1), arena.space());
        if !rest.is_empty() {
            all = all.append(separator().append(joined(rest, offset, separator())).nest(offset as isize));
        }
        all.enclose(open, close).align().group()
    }
}

fn atom<'d>(doc: &'d Doc) -> Option<&'d str> {
    match doc {
        Doc::Name(text) | Doc::Text(text) => Some(text),
        Doc::Marked(_, inner) => atom(inner),
        _ => None,
    }
}

fn name<'d>(doc: &'d Doc) -> Option<&'d str> {
    if let Doc::Marked(_, inner) = doc { name(inner) } else { atom(doc).filter(|_| matches!(doc, Doc::Name(_))) }
}

/// The columns that are left after it, if it fits on one line in `room`.
fn room_after(doc: &Doc, room: usize) -> Option<usize> {
    match doc {
        Doc::Name(text) | Doc::Text(text) => room.checked_sub(text.width()),
        Doc::Marked(_, inner) => room_after(inner, room),
        Doc::Row(parts) => parts.iter().try_fold(room, |room, part| room_after(part, room)),
        Doc::List { open, items, close, .. } => {
            let room = room.checked_sub(open.width() + close.len() + items.len().saturating_sub(1))?;
            items.iter().try_fold(room, |room, item| room_after(item, room))
        }
        Doc::Term(..) | Doc::Phrases(_) => None,
    }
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

impl RenderAnnotated<'_, Markup> for LaidOut {
    fn push_annotation(&mut self, mark: &Markup) -> Result<(), Self::Error> {
        let around = self.runs.last().map_or(&[][..], |(_, marks)| marks);
        self.runs.push((self.text.len(), [around, &[*mark]].concat()));
        Ok(())
    }

    fn pop_annotation(&mut self) -> Result<(), Self::Error> {
        let around = self.runs.last().and_then(|(_, marks)| marks.split_last()).map_or(&[][..], |(_, outer)| outer);
        self.runs.push((self.text.len(), around.to_vec()));
        Ok(())
    }
}
