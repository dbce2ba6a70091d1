//! A list's parts as printed. They differ from its elements when it has an abbreviation or a dot.

use super::{Opening, Term};

impl<'t> Opening<'t> {
    /// What stands between the prefix and the suffix, with `None` for a dot.
    pub fn parts(&self) -> Vec<Option<&'t Term>> {
        let (mut parts, mut rest) = (Vec::new(), self.elements);
        while let Some(cell) = rest.as_pair().filter(|_| parts.is_empty() || !rest.follows_a_dot()) {
            parts.push(Some(&cell.head));
            rest = &cell.tail;
        }
        if rest.follows_a_dot() {
            parts.extend([None, Some(rest)]);
        }
        parts
    }
}

impl Term {
    /// How this is written, and which of its parts is the element at `index`, if that is written as one.
    pub fn written_parts(&self, index: u32) -> Option<(Opening<'_>, Vec<Option<&Term>>, usize)> {
        let (opening, element) = (self.opening()?, self.at(&[index])?);
        let parts = opening.parts();
        let at = parts.iter().position(|part| part.is_some_and(|part| std::ptr::eq(part, element)))?;
        Some((opening, parts, at))
    }
}
