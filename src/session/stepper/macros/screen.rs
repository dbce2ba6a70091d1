//! The macro stepper's screen, from the top: a title, the form, the clauses of its next use, a message and the keys.

use super::{Asked, MacroStepper};
use crate::desugar::stepwise::{Referent, SugarUse};
use crate::render::macros::{ClauseMatch, UseReport, conclusion, marked_parts};
use crate::render::{Markup, diagnostic};
use crate::session::stepper::bars::{divider, question, title};
use crate::session::stepper::help::{Hint, help, hints};
use crate::session::stepper::text::{Ink, Line, hanging, inked, lines};
use crate::syntax::plural;
use crate::term::Symbol;

const HINTS: [Hint; 8] = [
    ("←→", "step", 2),
    ("o", "over", 5),
    ("[]", "form", 7),
    ("i", "binders", 3),
    ("e", "open", 4),
    ("a", "open all", 6),
    ("?", "keys", 0),
    ("q", "quit", 1),
];

const HELP: [(&str, &str); 11] = [
    ("→ ←", "one expansion forward or back; also Space and Backspace, or l and h"),
    ("< >", "the first expansion and the last; also Home and End"),
    ("o", "go on until the marked use is fully expanded"),
    ("g", "go to an expansion of this form by its number"),
    ("] [", "the next top-level form, or the one before"),
    ("i I", "select the next identifier or the one before, and mark its binder"),
    ("/", "select an identifier by its name; Esc selects none"),
    ("e", "open a library's macro to see it expand, or hide it again"),
    ("a", "open them all, or hide them again"),
    ("↑ ↓", "scroll; also PgUp and PgDn, or k and j"),
    ("q", "quit; also Ctrl-D"),
];

/// The width of the words that label a clause's parts.
const LABEL: usize = 11;

impl MacroStepper<'_> {
    pub(super) fn lines(&self, width: usize, height: usize) -> Vec<Line> {
        let room = height.saturating_sub(3);
        let wrapped = |all: Vec<Line>| all.iter().flat_map(|line| line.wrapped(width)).collect::<Vec<_>>();
        let form = wrapped(self.form(width));
        let (heading, lower) = if self.shows_keys { (" keys ".to_owned(), help(&HELP)) } else { self.outlook(width) };
        let lower = wrapped(lower);
        // The form has what it needs, up to half of the room, or two thirds while an identifier is selected.
        let share = if self.shows_keys {
            0
        } else if self.selected.is_some() {
            room * 2 / 3
        } else {
            room / 2
        };
        let lower_height = (lower.len() + 1).min(room - form.len().min(share));
        let upper_height = form.len().min(room - lower_height);
        let inks = [Ink::Title, Ink::Redex, Ink::Output];
        let focus = inks.iter().find_map(|&ink| form.iter().position(|line| line.has(ink))).unwrap_or(0);

        let mut all = vec![title(&self.place(), width)];
        all.extend(self.panes[0].show(form, upper_height, focus.saturating_sub(upper_height / 3)));
        all.extend((lower_height > 0).then(|| divider(&heading, width)));
        all.extend(self.panes[1].show(lower, lower_height.saturating_sub(1), 0));
        all.resize(room + 1, Line::default());
        all.extend([self.status(width), hints(&HINTS, width)]);
        all.into_iter().take(height).map(|line| line.clipped(width)).collect()
    }

    /// Scrolls the clauses if they do not fit and no identifier is selected, and otherwise the form.
    pub(super) fn scroll(&mut self, distance: impl Fn(isize) -> isize) {
        let [form, lower] = &mut self.panes;
        if lower.overflows() && self.selected.is_none() { lower } else { form }.scroll(distance);
    }

    fn place(&self) -> Vec<String> {
        let (history, forms) = (&self.history, self.histories.len());
        let mut parts = vec![match history.uses.len() {
            0 => "no expansion".to_owned(),
            count if self.state < count => format!("expansion {} of {count}", self.state + 1),
            count => format!("after {}", plural(count, "expansion")),
        }];
        parts.extend((forms > 1).then(|| format!("form {} of {forms}", history.form + 1)));
        parts.push(self.stepwise.cx.sources.describe(self.stepwise.forms[history.form].span));
        parts.extend(self.shown.opens_all.then(|| "all are open".to_owned()));
        parts.extend(self.shown.opened.iter().filter(|_| !self.shown.opens_all).map(|name| format!("{name} is open")));
        parts.retain(|part| !part.is_empty());
        parts
    }

    /// The next use is marked, and so is the last result. A selected identifier and its variable are marked in their place.
    fn form(&self, width: usize) -> Vec<Line> {
        let marked = marked_parts(&self.history, self.state);
        let referent = |index: usize| self.view.identifiers[index].referent;
        inked(&self.view.lay_out(width, &marked), |marks| match (marks.last(), self.selected) {
            (Some(&Markup::Identifier(index)), Some(selected)) => match referent(index) {
                _ if index == selected => Ink::Title,
                Referent::Local(variable) if referent(index) == referent(selected) => {
                    if variable.binder == Some(index) { Ink::Redex } else { Ink::Underlined }
                }
                _ => Ink::Plain,
            },
            (_, None) if marks.contains(&Markup::Redex) => Ink::Redex,
            (_, None) if marks.contains(&Markup::Result) => Ink::Output,
            _ => Ink::Plain,
        })
    }

    /// A heading, and what happens next.
    fn outlook(&self, width: usize) -> (String, Vec<Line>) {
        let (cx, history) = (self.stepwise.cx, &self.history);
        if let Some(selected) = self.selected {
            return (" binding ".to_owned(), lines(Ink::Plain, &self.view.describe(history, selected)));
        }
        let hidden: Vec<_> =
            self.view.hidden_sugars(&self.stepwise, &self.shown).into_iter().map(Symbol::text).collect();
        let (used, mut all) = (history.uses.get(self.state), Vec::new());
        let error = history.error.as_ref().filter(|_| self.state + 1 == history.states.len());
        match (used, error) {
            (Some(_), Some(error)) => all.push(Line::of(Ink::Diagnostic, &format!("error: {}", error.message))),
            (None, Some(error)) => all.extend(lines(Ink::Plain, diagnostic(&cx.sources, error, false).trim_end())),
            (None, None) => all.push(Line::of(Ink::Strong, &conclusion(cx, history, !hidden.is_empty()))),
            (Some(_), None) => {}
        }
        all.extend(used.into_iter().flat_map(|used| self.clauses(used, width)));
        if !hidden.is_empty() {
            all.push(Line::of(Ink::Aside, &format!("{:LABEL$}{}", "hidden", hidden.join(" "))));
        }
        (used.map_or(String::new(), |used| format!(" next: {} ", cx.sugar(used.sugar).name)), all)
    }

    fn clauses(&self, used: &SugarUse, width: usize) -> Vec<Line> {
        let UseReport { failed, matched } = self.view.report(used, width.saturating_sub(LABEL + 3).max(20));
        let labelled = |label: &str, rest| hanging(Line::of(Ink::Aside, &format!("{label:LABEL$}")), rest);
        let mut all = Vec::new();
        if let Some(ClauseMatch { title, place, pattern, template, bindings }) = matched {
            let place = if place.is_empty() { place } else { format!(", at {place}") };
            all.push(Line::of(Ink::Strong, &title).and(Ink::Aside, &place));
            all.extend(labelled("  pattern", lines(Ink::Plain, &pattern)));
            let binding = |(name, term): &(String, String)| {
                hanging(Line::of(Ink::Strong, name).and(Ink::Aside, " = "), lines(Ink::Plain, term))
            };
            all.extend(labelled("  with", bindings.iter().flat_map(binding).collect()));
            all.extend(labelled("  template", lines(Ink::Plain, &template)));
        }
        for (number, (pattern, reason)) in (1..).zip(&failed) {
            all.extend(hanging(Line::of(Ink::Strong, &format!("clause {number} fails: ")), lines(Ink::Plain, pattern)));
            all.extend(labelled("  it", Line::of(Ink::Plain, reason).wrapped(width.saturating_sub(LABEL).max(20))));
        }
        all
    }

    fn status(&self, width: usize) -> Line {
        let Some((asked, answer)) = &self.question else { return Line::of(Ink::Strong, &self.message) };
        let wording = match asked {
            Asked::Number => "go to expansion".to_owned(),
            Asked::Sugar(Some(name)) => format!("open or hide (Enter for {name})"),
            Asked::Sugar(None) => "open or hide".to_owned(),
            Asked::Identifier => "select the identifier".to_owned(),
        };
        question(&wording, answer, width)
    }
}
