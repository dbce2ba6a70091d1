//! Leaving out the ends of a large term's parts, so that a step fits a screen: `'(1 2 3 ⋯)`.
//!
//! Values go first, and then code. The forms around the redex always stay.

use smallvec::SmallVec;

use crate::rewrite::GlobalContext;
use crate::term::{Span, Symbol, Term, deeper};

/// The bytes that a step's term may take on one line, and so about twenty lines when it is laid out.
pub const TERM_ROOM: usize = 800;
/// The bytes that a line of state may take, and how many such lines a step may have.
const LINE_ROOM: usize = 320;
const MAX_LINES: usize = 12;

/// The bytes that each value and each piece of code may keep, from the mildest cut to the hardest.
const CUTS: [Elision; 6] =
    [cut(200, None), cut(80, None), cut(40, None), cut(40, Some(240)), cut(32, Some(100)), cut(24, Some(40))];
/// Where code is cut, a form around the redex keeps this many elements after the one that holds it.
const KEPT_AFTER: usize = 8;

#[derive(Clone, Copy)]
struct Elision {
    value: usize,
    code: Option<usize>,
}

const fn cut(value: usize, code: Option<usize>) -> Elision {
    Elision { value, code }
}

/// The term within `room` bytes, or as near to that as may be. The path to the redex leads to it still.
pub fn elided(cx: &GlobalContext, term: &Term, redex: Option<&[u32]>, room: usize) -> Term {
    let mut shorter = term.clone();
    for cut in CUTS {
        let fits =
            || if cx.prints_concretely() { cx.text_within(&shorter, room).is_ok() } else { shorter.fits_in(room) };
        if room == usize::MAX || fits() {
            break;
        }
        let is_a_value = redex.is_none() && term.is_generated();
        shorter = if is_a_value { start_of(term, room / 2) } else { cut.around(&shorter, redex.unwrap_or_default()) };
    }
    shorter
}

/// A step's lines of state, each elided. If there are too many, the last says how many more there are.
pub fn elided_state(cx: &GlobalContext, lines: &[(Symbol, Term)]) -> impl Iterator<Item = (Symbol, Term)> {
    let kept = if lines.len() > MAX_LINES { MAX_LINES - 1 } else { lines.len() };
    let more =
        (kept < lines.len()).then(|| (Symbol::new("⋯"), Term::verbatim(&format!("{} more", lines.len() - kept))));
    lines[..kept].iter().map(|(name, content)| (*name, elided(cx, content, None, LINE_ROOM))).chain(more)
}

impl Elision {
    /// A form that is the redex, or holds it at `path`.
    fn around(self, form: &Term, path: &[u32]) -> Term {
        let Some(first) = form.as_pair() else { return start_of(form, self.value) };
        let holder = path.first().map(|&index| index as usize);
        let kept = self.code.map_or(usize::MAX, |_| holder.unwrap_or(0) + 1 + KEPT_AFTER);
        let element = |(index, part)| match holder {
            Some(holder) if holder == index => deeper(|| self.around(part, &path[1..])),
            _ => self.aside(part),
        };
        let mut items: SmallVec<[_; 8]> =
            form.cells().map(|cell| &cell.head).take(kept).enumerate().map(element).collect();
        let is_cut = form.cells().nth(items.len()).is_some();
        if !is_cut && form.cells().zip(&items).all(|(cell, item)| cell.head.same(item)) {
            return form.clone();
        }
        items.extend(is_cut.then(Term::omitted));
        let tail = if is_cut { Term::Nil } else { form.end().clone() };
        Term::form(items.into_iter().map(|item| (item, Span::NONE)), tail, first.stamp())
    }

    fn aside(self, part: &Term) -> Term {
        match self.code {
            _ if part.is_generated() || part.as_pair().is_none() => start_of(part, self.value),
            Some(room) => start_of(part, room),
            None => deeper(|| self.around(part, &[])),
        }
    }
}

/// About `room` bytes from the start of a term. A name or a number is never cut.
fn start_of(term: &Term, room: usize) -> Term {
    let first = match term {
        Term::Name(_) | Term::Fresh(_) | Term::Int(_) => return term.clone(),
        _ if term.fits_in(room) => return term.clone(),
        Term::Pair(_) if room < 4 => return Term::omitted(),
        Term::Pair(first) => first,
        Term::Str(text) => {
            return Term::string(text.chars.borrow().iter().take(room).chain(&['⋯']).collect::<String>());
        }
        Term::Bytes(bytes) => {
            let kept: String = bytes.bytes.borrow().iter().take(room / 4).map(|byte| format!("{byte} ")).collect();
            return Term::verbatim(&format!("#u8({kept}⋯)"));
        }
        _ => return term.clone(),
    };
    // `'x` and its like are written so only while they have all their elements.
    let least = if term.opening().is_some_and(|opening| opening.suffix.is_empty()) { usize::MAX } else { 1 };
    let (mut items, mut left, mut cells) = (Vec::new(), room.saturating_sub(2), term.cells().peekable());
    while let Some(cell) = cells.next_if(|_| left >= 8 || items.len() < least) {
        let item = deeper(|| start_of(&cell.head, left.saturating_sub(2)));
        left = left.saturating_sub(if item.fits_in(left) { item.written().len() + 1 } else { left });
        items.push(item);
    }
    if cells.peek().is_some() || !term.is_list() {
        items.push(Term::omitted());
    }
    Term::form(items.into_iter().map(|item| (item, Span::NONE)), Term::Nil, first.stamp())
}
