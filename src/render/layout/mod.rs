//! The one pretty-printer. Terms, rules and Racket code become a [`Doc`], which is laid out once; text, LaTeX and HTML
//! then differ only in how they show its marks.

mod concrete;
mod header;
mod printer;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::ops::Range;

use pretty::{Arena, DocAllocator, DocBuilder};
use unicode_width::UnicodeWidthStr;

use super::{Page, REDEX};
use crate::language::{Pattern, Shape};
use crate::rewrite::GlobalContext;
use crate::term::{Term, deeper};
use crate::unparse::PhraseTree;
use concrete::Phrases;
pub(super) use header::{Headers, header, header_by};

type Pretty<'a> = DocBuilder<'a, Arena<'a, Markup>, Markup>;

#[derive(Clone)]
pub enum Doc<'t> {
    /// An atom that may head a form.
    Name(Cow<'static, str>),
    Text(Cow<'static, str>),
    /// Parts side by side, with no break between them.
    Row(Vec<Doc<'t>>),
    Marked(Markup, Box<Doc<'t>>),
    List {
        open: Cow<'static, str>,
        items: Vec<Doc<'t>>,
        close: &'static str,
        breaks: Breaks,
    },
    /// A list that is taken apart only if it does not fit, or has a mark inside. Its breaks may be known already.
    Term(&'t GlobalContext, &'t Term, Marks<'t>, Option<Breaks>),
    /// A term in a language's own syntax.
    Phrases(Phrases<'t>),
}

/// How a list is broken if it does not fit on its line.
#[derive(Clone, Copy, PartialEq)]
pub enum Breaks {
    /// Arguments go under the first.
    Call,
    /// This many items stay on the first line, and the others are indented.
    Body(usize),
    /// Each line takes as many items as fit.
    Fill,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Markup {
    Redex,
    /// What the last step made.
    Result,
    /// One of a form's identifiers, by its number.
    Identifier(usize),
    /// How a form is broken, where that need not be worked out from its text.
    Broken(Breaks),
    Metavariable,
    Ellipsis,
    /// A word of the notation, such as `where`.
    Word,
    /// A sign of a judgment, with its spelling in TeX.
    Sign(&'static str),
}

/// The marks in a term, each with its path, in the order of the paths.
pub type Marks<'t> = Vec<(&'t [u32], Markup)>;

#[derive(Default)]
pub struct LaidOut {
    pub text: String,
    /// Where each run of the text starts, and the marks around it, outermost first.
    runs: Vec<(usize, Vec<Markup>)>,
}

pub fn lay_out(cx: &GlobalContext, width: usize, term: &Term, redex: Option<&[u32]>) -> LaidOut {
    Headers::default().lay_out(cx, width, term, redex)
}

impl Headers {
    /// `lay_out`, for one of many terms.
    pub fn lay_out(&self, cx: &GlobalContext, width: usize, term: &Term, redex: Option<&[u32]>) -> LaidOut {
        printer::print(Doc::term(cx, term, redex.map(|path| (path, Markup::Redex)).into_iter().collect()), width, self)
    }
}

impl<'t> Doc<'t> {
    pub fn text(text: impl Into<String>) -> Doc<'t> {
        Doc::Text(text.into().into())
    }

    pub fn marked(self, mark: Markup) -> Doc<'t> {
        Doc::Marked(mark, Box::new(self))
    }

    pub fn list(open: &str, items: Vec<Doc<'t>>, close: &'static str, breaks: Breaks) -> Doc<'t> {
        Doc::List { open: open.to_owned().into(), items, close, breaks }
    }

    /// Parts with spaces between them, at which a line may break.
    pub fn words(items: impl IntoIterator<Item = Doc<'t>>) -> Doc<'t> {
        Doc::list("", items.into_iter().collect(), "", Breaks::Fill)
    }

    pub fn repeated(self) -> Doc<'t> {
        Doc::Row(vec![self, Doc::text(" "), Doc::text("...").marked(Markup::Ellipsis)])
    }

    pub fn term(cx: &'t GlobalContext, term: &'t Term, marks: Marks<'t>) -> Doc<'t> {
        match cx.unparsed(|| PhraseTree::of_term(term)) {
            Some(unparsed) => Doc::Phrases(Phrases::new(unparsed, &marks)),
            None => Doc::s_expression(cx, term, marks),
        }
    }

    /// A pattern for terms, in the syntax that they are printed in.
    pub fn phrase(cx: &'t GlobalContext, pattern: &Pattern) -> Doc<'t> {
        match cx.unparsed_pattern(pattern) {
            Some(unparsed) => Doc::Phrases(Phrases::new(unparsed, &Vec::new())),
            None => Doc::pattern(pattern),
        }
    }

    fn s_expression(cx: &'t GlobalContext, term: &'t Term, mut marks: Marks<'t>) -> Doc<'t> {
        let (mut own, mut breaks) = (Vec::new(), None);
        for (_, mark) in marks.extract_if(.., |(path, _)| path.is_empty()) {
            if let Markup::Broken(known) = mark { breaks = Some(known) } else { own.push(mark) }
        }
        let doc = match term {
            Term::Pair(_) => Doc::Term(cx, term, marks, breaks),
            Term::Name(_) | Term::Fresh(_) => Doc::Name(term.written()),
            _ => Doc::Text(term.written()),
        };
        own.into_iter().rfold(doc, Doc::marked)
    }

    pub fn pattern(pattern: &Pattern) -> Doc<'t> {
        let all = |skipped| deeper(|| pattern.children().skip(skipped).map(Doc::pattern).collect::<Vec<_>>());
        let metavariable = |name: &str| Doc::text(name).marked(Markup::Metavariable);
        let call = |head: Vec<Doc<'t>>| Doc::list("{", [head, all(0)].concat(), "}", Breaks::Call);
        match &pattern.shape {
            Shape::Var(var) if var.name.text() != "_" => metavariable(var.name.text()),
            Shape::List(list) if list.is_vector() => Doc::list("#(", all(1), ")", Breaks::Fill),
            Shape::List(list) => {
                let mut items = all(0);
                if list.tail.is_some() {
                    items.insert(list.items.len(), Doc::text("."));
                }
                let form = Doc::list("(", items, ")", Breaks::Call);
                if list.visible { Doc::Row(vec![Doc::text("!"), form]) } else { form }
            }
            Shape::Repeat(repeat) => Doc::pattern(&repeat.item).repeated(),
            Shape::Plug(context, _) => call(vec![Doc::Name("plug".into()), metavariable(context.name.text())]),
            Shape::Call(one) => call(vec![Doc::Name(one.name.text().into())]),
            _ => Doc::Name(pattern.to_string().into()),
        }
    }

    pub fn lay_out(self, width: usize) -> LaidOut {
        printer::print(self, width, &Headers::default())
    }

    pub fn on_one_line(self) -> LaidOut {
        self.lay_out(1 << 28)
    }

    pub fn width(&self) -> usize {
        self.clone().on_one_line().text.width()
    }
}

impl LaidOut {
    /// The text in runs, each with the marks around it, outermost first.
    pub fn runs(&self) -> impl Iterator<Item = (&str, &[Markup])> {
        let ends = self.runs.iter().skip(1).map(|(start, _)| *start).chain([self.text.len()]);
        let runs = self.runs.iter().zip(ends).map(|((start, marks), end)| (*start..end, &marks[..]));
        runs.filter(|(bytes, _)| !Range::is_empty(bytes)).map(|(bytes, marks)| (&self.text[bytes], marks))
    }

    /// Each character, and whether it is in the redex.
    pub fn marked(&self) -> impl Iterator<Item = (char, bool)> {
        self.runs().flat_map(|(run, marks)| run.chars().map(|letter| (letter, marks.contains(&Markup::Redex))))
    }

    pub(super) fn painted(self, page: Page) -> String {
        let paint = |(run, marks): (&str, &[Markup])| {
            if marks.contains(&Markup::Redex) { page.paint(REDEX, run) } else { run.to_owned() }
        };
        if page.colour { self.runs().map(paint).collect() } else { self.text }
    }
}

/// In halves, so that a wide list does not make a deep document.
fn joined<'a>(arena: &'a Arena<'a, Markup>, mut docs: Vec<Pretty<'a>>, separator: Pretty<'a>) -> Pretty<'a> {
    if docs.len() <= 16 {
        let separator = separator.into_doc();
        return docs.into_iter().reduce(|all, next| all.append(separator).append(next)).unwrap_or_else(|| arena.nil());
    }
    let later = docs.split_off(docs.len() / 2);
    joined(arena, docs, separator.clone()).append(separator.clone()).append(joined(arena, later, separator))
}
