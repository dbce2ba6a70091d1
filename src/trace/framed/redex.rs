//! A term's text, and where its redex is in that.

use std::ops::Range;

use super::Framed;
use crate::rewrite::GlobalContext;

impl Framed {
    pub fn text(&self, cx: &GlobalContext) -> String {
        if cx.prints_concretely() {
            return cx.text(&self.whole());
        }
        let mut text = String::new();
        self.write(&mut text).expect("a string takes any text");
        text
    }

    /// The text, and the bytes of it that the redex takes.
    pub fn located(&self, cx: &GlobalContext) -> (String, Option<Range<usize>>) {
        let concrete = cx.prints_concretely().then(|| cx.located(&self.whole(), self.whole_path().as_deref()));
        concrete.flatten().unwrap_or_else(|| (self.text(cx), self.redex_in_s_expression()))
    }

    /// The path to the redex, from outside the frames.
    pub fn whole_path(&self) -> Option<Vec<u32>> {
        let outer = self.frames.iter().flat_map(|frame| &frame.hole);
        Some(outer.chain(self.redex.as_ref()?).copied().collect())
    }

    fn redex_in_s_expression(&self) -> Option<Range<usize>> {
        let mut start = self.frames.text().0.len();
        let mut term = &self.inner;
        for &index in self.redex.as_ref()? {
            let (opening, parts, at) = term.written_parts(index)?;
            let before = parts[..at].iter().map(|part| 1 + part.map_or(1, |part| part.to_string().len()));
            start += opening.prefix.len() + before.sum::<usize>();
            term = parts[at]?;
        }
        Some(start..start + term.to_string().len())
    }
}
