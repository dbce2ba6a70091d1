//! A program that runs only as far as it is asked to.

use std::collections::VecDeque;

use super::command::Program;
use super::error::Error;
use super::progress::{Branch, Progress, Step};
use crate::language::View;
use crate::rewrite::GlobalContext;
use crate::syntax::{Diagnostic, Spanned};
use crate::term::{Span, Term};
use crate::trace::{Distance, Engine, Event, Run, Sink};

/// Runs a program as it is iterated over, up to its first error. If it is dropped sooner, the session keeps what
/// has been done so far.
#[must_use = "nothing runs until this is iterated over"]
pub struct Evaluation<'s> {
    pub(crate) cx: &'s GlobalContext,
    pub(crate) run: Run<'s>,
    forms: VecDeque<Spanned<Term>>,
    is_within_a_form: bool,
    unread: VecDeque<Result<Progress, Error>>,
}

impl<'s> Evaluation<'s> {
    pub(super) fn new(cx: &'s GlobalContext, program: Program, engine: Engine, view: Option<View>) -> Evaluation<'s> {
        let run = Run::of(cx, &program, engine, view);
        Evaluation { cx, run, forms: program.into(), is_within_a_form: false, unread: VecDeque::new() }
    }

    /// Where the form is that the next `advance` begins, if it begins one.
    pub(crate) fn upcoming(&self) -> Option<Span> {
        self.forms.front().filter(|_| !self.is_within_a_form).map(|(_, span)| *span)
    }

    /// Runs on to the next shown term, output or end of a form. Gives `false` if nothing was left to run.
    pub(crate) fn advance(&mut self, sink: Sink) -> Result<bool, Diagnostic> {
        if !std::mem::take(&mut self.is_within_a_form) {
            let Some((form, span)) = self.forms.pop_front() else { return Ok(false) };
            self.run.begin(&form, span, sink)?;
        }
        self.is_within_a_form = self.run.advance(sink)?;
        Ok(true)
    }

    pub(crate) fn finish(&mut self, sink: Sink) -> Result<(), Diagnostic> {
        while self.advance(sink)? {}
        Ok(())
    }
}

impl Iterator for Evaluation<'_> {
    type Item = Result<Progress, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.unread.is_empty() {
            let (cx, mut news, mut output) = (self.cx, Vec::new(), String::new());
            let advanced = self.advance(&mut |event| {
                match event {
                    Event::Form => {}
                    Event::Output(text) => output += text,
                    Event::Remark(text) => news.push(Progress::ErrorOutput(text.to_owned())),
                    Event::Term { rule, shown } => {
                        news.push(Progress::Step(Step::new(cx, rule, shown, std::mem::take(&mut output))))
                    }
                    Event::Value(value) => news.push(Progress::Value(value.map(str::to_owned))),
                    Event::Tree(tree) => {
                        let branches = tree.outline(Distance::default()).into_iter();
                        news.push(Progress::Branches(branches.map(|branch| Branch::new(cx, branch)).collect()))
                    }
                }
                Ok(())
            });
            self.unread
                .extend((!output.is_empty()).then_some(Progress::Output(output)).into_iter().chain(news).map(Ok));
            match advanced {
                Ok(true) => {}
                Ok(false) => break,
                Err(error) => {
                    self.forms.clear();
                    self.unread.push_back(Err(Error::new(&cx.sources, &error)));
                }
            }
        }
        self.unread.pop_front()
    }
}
