//! A trace, a step at a time.

use unicode_width::UnicodeWidthStr;

use super::abbreviate::for_a_screen;
use super::layout::Headers;
use super::outline::indentation;
use super::transcript::{Format, Transcript};
use super::{ASIDE, OUTPUT, Page, elided_state, state_label};
use crate::rewrite::GlobalContext;
use crate::syntax::Diagnostic;
use crate::term::Term;
use crate::trace::{AppliedRule, Event, Shown};

/// A longer rule name pushes its own line to the right, and no other.
const MAX_GUTTER: usize = 14;

pub struct Steps<'s> {
    pub(super) cx: &'s GlobalContext,
    pub(super) page: Page,
    pub(super) format: Format,
    /// The width of the column of rule names.
    gutter: usize,
    has_begun: bool,
    /// Output waits for the term of the step that made it.
    output: String,
    headers: Headers,
}

impl<'s> Steps<'s> {
    pub fn new(cx: &'s GlobalContext, page: Page, format: Format) -> Steps<'s> {
        let rules = cx.language.rules.iter().map(|rule| rule.name);
        let names = rules.chain(cx.language.sugars.iter().filter(|sugar| !sugar.helper).map(|sugar| sugar.name));
        let gutter = names.map(|name| name.text().width()).max().unwrap_or(0).min(MAX_GUTTER);
        Steps { cx, page, format, gutter, has_begun: false, output: String::new(), headers: Headers::default() }
    }

    /// The lines for an event, each with its newline.
    pub fn text(&mut self, event: &Event) -> String {
        match (event, self.format) {
            (Event::Form, Format::Text) if std::mem::replace(&mut self.has_begun, true) => "\n".to_owned(),
            (Event::Value(_), Format::Text) => self.finish(),
            (Event::Term { shown, .. }, Format::Lines) => self.bare(shown),
            (Event::Term { rule, shown }, Format::Text) => {
                let output = std::mem::take(&mut self.output);
                self.step(*rule, Some(shown), &output, ("", ""))
            }
            (Event::Output(text), Format::Text) => {
                self.output += text;
                String::new()
            }
            (Event::Tree(tree), _) => self.finish() + &self.tree(tree),
            _ => String::new(),
        }
    }

    /// A term by itself. An empty line ends one that takes several.
    pub(super) fn bare(&self, shown: &Shown) -> String {
        let text = shown.term.text(self.cx);
        format!("{}{text}\n{}", indentation(shown.outline), if text.contains('\n') { "\n" } else { "" })
    }

    /// The output that no term has followed.
    pub fn finish(&mut self) -> String {
        let output = std::mem::take(&mut self.output);
        self.step(None, None, &output, ("", ""))
    }

    /// A term with its rule and its effects. The branches of a tree go before its first line, and before the others.
    pub(super) fn step(
        &self,
        rule: Option<AppliedRule>,
        shown: Option<&Shown>,
        output: &str,
        (first, later): (&str, &str),
    ) -> String {
        // An outline has no labels, and is indented in their place.
        let label = match shown.and_then(|shown| shown.outline) {
            Some(entry) => indentation(Some(entry)),
            None => {
                let label = rule.map_or(String::new(), |rule| format!("{rule} →"));
                format!("{}{label} ", " ".repeat((self.gutter + 2).saturating_sub(label.width())))
            }
        };
        let indent = if shown.is_some() { label.width() } else { self.gutter + 3 };
        let page = self.page.narrowed(indent + first.width());
        let margin = format!("\n{}{}", " ".repeat(indent), self.page.paint(ASIDE, later));
        let mut text = String::new();
        if let Some(Shown { term, .. }) = shown {
            let (term, redex) = for_a_screen(self.cx, term);
            text = self.page.paint(ASIDE, &format!("{label}{first}"))
                + &self
                    .headers
                    .lay_out(self.cx, page.width, &term, redex.as_deref())
                    .painted(page)
                    .replace('\n', &margin);
        }
        for (name, content) in shown.iter().flat_map(|shown| elided_state(self.cx, &shown.store)) {
            let start = format!("  {}", state_label(self.cx, (name, &content), "="));
            let content = self
                .headers
                .lay_out(self.cx, page.narrowed(start.width()).width, &content, None)
                .text
                .replace('\n', &(margin.clone() + &" ".repeat(start.width())));
            text += &(margin.clone() + &self.page.paint(ASIDE, &start) + &content);
        }
        if !output.is_empty() {
            text += &(margin.clone()
                + &self.page.paint(ASIDE, "  prints ")
                + &self.page.paint(OUTPUT, &Term::string(output).to_string()));
        }
        if text.is_empty() { text } else { format!("{}\n", text.trim_start_matches('\n')) }
    }

    /// A remark under the last term.
    pub(super) fn aside(&self, branches: &str, remark: &str) -> String {
        format!("{}{}\n", " ".repeat(self.gutter + 3), self.page.paint(ASIDE, &format!("{branches}{remark}")))
    }
}

impl Transcript for Steps<'_> {
    fn record(&mut self, event: &Event, text: &mut String) {
        match (event, self.format) {
            (Event::Term { shown, .. }, Format::Lines) if !self.cx.prints_concretely() => {
                *text += &indentation(shown.outline);
                shown.term.write(text).expect("a string takes any text");
                text.push('\n');
            }
            _ => *text += &self.text(event),
        }
    }

    fn close(&mut self, _: Option<&Diagnostic>, text: &mut String) {
        *text += &self.finish();
    }
}
