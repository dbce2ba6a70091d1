//! Leaving out the middle of a long context: `(+ 1 (⋯40⋯ (+ 1 redex)))`.

use super::{TERM_ROOM, elided};
use crate::rewrite::GlobalContext;
use crate::term::{Position, Term};
use crate::trace::Framed;
use crate::unparse::PhraseTree;

const OUTER_LEVELS: usize = 3;
const INNER_LEVELS: usize = 8;
/// A context of this many levels is shown whole.
const MAX_LEVELS: usize = 16;

/// As `abbreviated`, with large parts elided too.
pub(super) fn for_a_screen(cx: &GlobalContext, term: &Framed) -> (Term, Option<Vec<u32>>) {
    let (term, redex) = abbreviated(cx, term);
    (elided(cx, &term, redex.as_deref(), TERM_ROOM), redex)
}

/// The term to lay out, and the path to its redex.
pub fn abbreviated(cx: &GlobalContext, Framed { frames, inner, redex }: &Framed) -> (Term, Option<Vec<u32>>) {
    let mut inward = redex.as_ref().map(|path| path.iter().rev().copied().collect::<Vec<_>>());
    let is_long = redex.as_ref().is_some_and(|path| frames.len() + path.len() > MAX_LEVELS);
    let skipped = if is_long && frames.len() > OUTER_LEVELS + INNER_LEVELS {
        OUTER_LEVELS..frames.len() - INNER_LEVELS
    } else {
        0..0
    };
    let kept = frames[..skipped.start].iter().chain(&frames[skipped.end..]);
    let term = kept.rev().fold(inner.clone(), |inner, frame| frame.plug(inner, &mut inward));
    let path = inward.map(|path| path.into_iter().rev().collect::<Vec<_>>());
    let Some(path) = path.as_ref().filter(|_| is_long) else { return (term, path) };

    // The depths at which the path may be cut. In a concrete syntax, a list of clauses has no text of its own.
    let depths: Vec<usize> = match cx.unparsed(|| PhraseTree::of_term(&term)) {
        Some(unparsed) => unparsed.phrases_along(path).map(|(depth, _)| depth).collect(),
        None => (0..=path.len()).collect(),
    };
    let (outer, inner) = (OUTER_LEVELS, depths.len().saturating_sub(1 + INNER_LEVELS));
    if inner < outer || (skipped.is_empty() && depths.len() <= MAX_LEVELS + 1) {
        return (term, Some(path.clone()));
    }
    let omitted = Term::name(&format!("⋯{}⋯", skipped.len() + inner - outer));
    let (outer, (middle, inner)) = (&path[..depths[outer]], path.split_at(depths[inner]));
    let stand_in = Term::list([omitted].into_iter().chain(term.at(middle).cloned()));
    (term.fill([(&Position { root: 0, path: outer.into() }, stand_in)]), Some([outer, &[1], inner].concat()))
}
