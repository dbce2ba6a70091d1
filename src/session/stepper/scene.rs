//! A stop with all that is said of it, which stays on the screen wherever the machine has gone since.

use std::rc::Rc;

use unicode_width::UnicodeWidthStr;

use super::place::Stop;
use super::replay::Replay;
use super::text::{Ink, Line, laid_out, lines};
use crate::machine::Cause;
use crate::render::{TERM_ROOM, diagnostic, elided, elided_state, indentation, state_label};
use crate::rewrite::GlobalContext;
use crate::semantics::Interleaving;
use crate::term::{Span, Term};
use crate::trace::{WalkStatus, Walker};

/// The column of rule names, on a screen that is wide enough.
const GUTTER: usize = 12;
/// The characters of a source line that are kept, before the place that is pointed at and from there on.
const AROUND: (usize, usize) = (30, 400);

/// Whether large values are shown whole.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Values {
    #[default]
    Elided,
    Whole,
}

pub struct StopView {
    /// The present stop comes last.
    trail: Vec<Rc<Stop>>,
    /// The stops that have been gone back from, nearest last.
    ahead: Vec<Rc<Stop>>,
    /// The steps of all forms so far.
    pub total: u64,
    pub is_the_end: bool,
    /// Where its top-level form was written.
    form: Span,
    pub output: String,
    /// At a branch: what may replace the redex, and the one that going forward takes.
    pub results: Vec<String>,
    choice: usize,
}

impl StopView {
    pub fn of(replay: &Replay) -> Option<StopView> {
        let (stop, walker) = (replay.stop()?, replay.running.as_ref().map(|running| &running.walker));
        Some(StopView {
            trail: replay.trail.stops().cloned().collect(),
            ahead: Vec::new(),
            total: replay.total(stop.place),
            is_the_end: replay.is_the_end(stop),
            form: replay.program[stop.place.form].1,
            output: replay.output.to_string(),
            results: walker.filter(|_| matches!(stop.then, WalkStatus::Branches)).map_or_else(Vec::new, results),
            choice: replay.choices.get(replay.chosen).copied().unwrap_or(0),
        })
    }

    pub fn stop(&self) -> &Rc<Stop> {
        &self.trail[self.trail.len() - 1]
    }

    /// Goes back a stop without the machine, if that is possible. Only the machine knows a branch's results.
    pub fn go_back(&mut self) -> bool {
        let [.., before, now] = &self.trail[..] else { return false };
        let Some(output) = self.output.strip_suffix(&now.output) else { return false };
        if matches!(before.then, WalkStatus::Branches) || matches!(now.then, WalkStatus::Branches) {
            return false;
        }
        self.output.truncate(output.len());
        (self.total, self.is_the_end) = (self.total - (now.place.steps - before.place.steps), false);
        self.ahead.extend(self.trail.pop().filter(|stop| stop.ending().is_none()));
        true
    }

    /// Undoes that.
    pub fn go_forward(&mut self) -> bool {
        let Some(next) = self.ahead.pop() else { return false };
        self.output += &next.output;
        self.total += next.place.steps - self.stop().place.steps;
        self.trail.push(next);
        true
    }

    /// The present term and those before it that fit in `height`; and the line where the present one starts.
    pub fn terms(&self, cx: &GlobalContext, values: Values, width: usize, height: usize) -> (Vec<Line>, usize) {
        let mut all = step_lines(cx, self.stop(), values, width, true);
        let own = all.len();
        for stop in self.trail.iter().rev().skip(1) {
            if all.len() >= height {
                break;
            }
            let earlier = step_lines(cx, stop, Values::Elided, width, false);
            // At an error, the last term is all that there is to see.
            if all.len() + earlier.len() > height && !all.is_empty() {
                break;
            }
            all.splice(0..0, earlier.into_iter().map(|line| line.in_ink(Ink::Aside)));
        }
        let start = all.len() - own;
        (all, start)
    }

    /// What happens next, or how the run has ended.
    pub fn outlook(&self, cx: &GlobalContext) -> Vec<Line> {
        let stop = self.stop();
        match (&stop.then, stop.next) {
            (WalkStatus::Ends(Err(error)), _) => {
                let mut all = lines(Ink::Plain, &diagnostic(&cx.sources, error, false));
                all.iter_mut().take(1).for_each(|first| *first = first.clone().in_ink(Ink::Diagnostic));
                all
            }
            (WalkStatus::Ends(Ok(value)), _) => {
                let line = Line::of(Ink::Strong, if self.is_the_end { "finished" } else { "this form is finished" });
                let value = value.as_deref().filter(|value| value.len() <= TERM_ROOM || stop.term.is_none());
                let value = value.map(|value| Line::of(Ink::Aside, ", with the value ").and(Ink::Plain, value));
                // A definition may end without a term to say what it was.
                let form = source_line(cx, self.form).filter(|_| stop.term.is_none());
                [line.then(value.unwrap_or_default())].into_iter().chain(form).collect()
            }
            (_, None) => Vec::new(),
            (_, Some((cause, span))) => {
                let next = Line::of(Ink::Aside, "next: ").then(cause_line(cx, cause));
                let place = cx.sources.describe(span);
                let next = if place.is_empty() { next } else { next.and(Ink::Aside, &format!(", at {place}")) };
                let result = |(index, text): (usize, &String)| {
                    let start = format!("{} {}: ", if index == self.choice { "→" } else { " " }, index + 1);
                    Line::of(Ink::Strong, &start).and(Ink::Plain, text)
                };
                let ask = (!self.results.is_empty()).then(|| Line::of(Ink::Aside, "choose a result by its number:"));
                let results = ask.into_iter().chain(self.results.iter().enumerate().map(result));
                [next].into_iter().chain(source_line(cx, span)).chain(results).collect()
            }
        }
    }
}

pub fn cause_line(cx: &GlobalContext, cause: Cause) -> Line {
    let kind = if matches!(cause, Cause::Rule(_)) { "rule " } else { "sugar " };
    Line::of(Ink::Plain, kind).and(Ink::Strong, cx.language.spellings.public(cause.name(cx)).text())
}

fn step_lines(cx: &GlobalContext, stop: &Stop, values: Values, width: usize, marks_redex: bool) -> Vec<Line> {
    let gutter = if width >= 60 && stop.outline.is_none() { GUTTER } else { 0 };
    let label = match stop.rule {
        None if stop.outline.is_some() => format!("  {}", indentation(stop.outline)),
        Some(rule) if gutter > 0 => format!("{rule} → "),
        Some(_) => "→ ".to_owned(),
        None => String::new(),
    };
    let margin = |taken: usize| " ".repeat((gutter + 2).saturating_sub(taken));
    let aside = |text: &str| Line::of(Ink::Aside, &(margin(0) + "  " + text));
    let mut all = stop.term.as_ref().map_or_else(Vec::new, |(term, redex)| {
        let start = Line::of(Ink::Aside, &(margin(label.width()) + &label));
        let room = if values == Values::Whole { usize::MAX } else { TERM_ROOM };
        laid_out(cx, start, width, &elided(cx, term, redex.as_deref(), room), redex.as_deref().filter(|_| marks_redex))
    });
    let state = if values == Values::Whole { stop.store.clone() } else { elided_state(cx, &stop.store).collect() };
    for (name, content) in &state {
        all.extend(laid_out(cx, aside(&state_label(cx, (*name, content), "=")), width, content, None));
    }
    let output = (!stop.output.is_empty()).then(|| Term::string(&stop.output).excerpt());
    all.extend(output.map(|output| aside("prints ").and(Ink::Output, &output).clipped(width)));
    all
}

/// The line that a span starts in, with the span marked.
fn source_line(cx: &GlobalContext, span: Span) -> Option<Line> {
    let source = cx.sources.containing(span)?;
    let (text, range) = (&source.text, source.range(span));
    let before = text[..range.start].rsplit('\n').next()?.trim_start();
    let cut = before.char_indices().rev().nth(AROUND.0).map_or(0, |(index, _)| index);
    let rest = text[range.start..].split('\n').next()?;
    let rest = &rest[..rest.floor_char_boundary(AROUND.1)];
    let (marked, after) = rest.split_at(range.len().min(rest.len()));
    let start = format!("{:>4} │ {}", source.locate(span).0, if cut > 0 { "…" } else { "" });
    Some(Line::of(Ink::Aside, &start).and(Ink::Plain, &before[cut..]).and(Ink::Redex, marked).and(Ink::Plain, after))
}

fn results(walker: &Walker) -> Vec<String> {
    let (machine, mut printer) = (&walker.machine, walker.side_printer());
    if machine.cx.language.interleaves {
        let described = |step: &Interleaving| {
            let after = step.reducts.iter().map(|reduct| printer.excerpt(&reduct.context.plug(reduct.term.clone())));
            format!("{} → {}", step.cause.name(machine.cx), after.collect::<String>())
        };
        return machine.interleavings().iter().map(described).collect();
    }
    let Some(Cause::Rule(rule)) = machine.next_cause() else { return Vec::new() };
    let terms = machine.inspect(|matcher, form| matcher.results_of(&machine.cx.language.rules[rule], form));
    (0..machine.results()).map(|index| terms.get(index).map_or("…".to_owned(), |term| printer.excerpt(term))).collect()
}
