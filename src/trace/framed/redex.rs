//! Where a term's redex is in its text.

use super::Framed;
use crate::term::Term;

impl Framed {
    /// The redex, and the number of characters that are written before it.
    pub fn located_redex(&self) -> Option<(&Term, usize)> {
        let length = |term: &Term| term.to_string().chars().count();
        let mut offset: usize = self.frames.iter().map(|frame| frame.before.chars().count()).sum();
        let mut term = &self.inner;
        for &index in self.redex.as_ref()? {
            let (opening, parts, at) = term.written_parts(index)?;
            offset += opening.prefix.chars().count()
                + parts[..at].iter().map(|part| 1 + part.map_or(1, length)).sum::<usize>();
            term = parts[at]?;
        }
        Some((term, offset))
    }
}
