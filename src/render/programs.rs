//! Each step as a whole program, after a comment that numbers it.

use super::transcript::Transcript;
use super::{ASIDE, Page, lay_out};
use crate::language::concrete::Comment;
use crate::rewrite::GlobalContext;
use crate::syntax::Diagnostic;
use crate::term::Span;
use crate::trace::Event;

pub struct Listing<'s> {
    cx: &'s GlobalContext,
    page: Page,
    /// The lines by which the source names its language, once its first form is known.
    header: Option<String>,
    steps: u64,
    has_printed: bool,
}

impl Listing<'_> {
    pub fn new(cx: &GlobalContext, page: Page) -> Listing<'_> {
        Listing { cx, page, header: None, steps: 0, has_printed: false }
    }

    /// A syntax with no comments gets those of S-expressions, since something must part the steps.
    fn comment(&self, text: &str) -> String {
        let syntax = self.cx.language.syntax.as_ref().filter(|_| self.cx.prints_concretely());
        match syntax.and_then(|syntax| syntax.comments.iter().min_by_key(|comment| comment.close.is_some())) {
            Some(Comment { open, close: Some(close) }) => format!("{open} {text} {close}"),
            comment => format!("{} {text}", comment.map_or(";", |comment| &comment.open)),
        }
    }
}

impl Transcript for Listing<'_> {
    fn begin_form(&mut self, span: Span, _: &mut String) {
        self.header.get_or_insert_with(|| {
            let source = self.cx.sources.containing(span).or_else(|| self.cx.program.clone());
            let is_header = |line: &&str| line.starts_with("#lang") || line.starts_with("#reader");
            source
                .and_then(|source| source.text.lines().find(is_header).map(|line| format!("{line}\n")))
                .unwrap_or_default()
        });
    }

    fn record(&mut self, event: &Event, text: &mut String) {
        let Event::Term { shown, .. } = event else { return };
        self.steps += 1;
        let Some(forms) = &shown.program else { return };
        *text += if std::mem::replace(&mut self.has_printed, true) { "\n" } else { "" };
        *text += &self.page.paint(ASIDE, &self.comment(&format!("step {}", self.steps)));
        *text += "\n";
        *text += self.header.as_deref().unwrap_or_default();
        text.extend(forms.iter().map(|form| lay_out(self.cx, self.page.width, form, None).text + "\n"));
        // A line of brackets alone could be taken for the start of the next step's comment.
        if !text.lines().next_back().is_some_and(|last| last.contains(char::is_alphanumeric)) {
            *text += &(self.comment("end") + "\n");
        }
    }

    fn close(&mut self, _: Option<&Diagnostic>, _: &mut String) {}
}
