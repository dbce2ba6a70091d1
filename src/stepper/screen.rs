//! The screen, from the top: a title, the terms, what comes next or a panel, the output, a message and the keys.

use std::cell::Cell;

use super::keys::{HELP, HINTS};
use super::scene::Scene;
use super::text::{Ink, Line, lines};
use super::{Stepper, store, why};
use crate::syntax::Fault;

/// The lines of output that are shown without asking.
const OUTPUT_LINES: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Subject {
    Why,
    Store,
    Output,
    Keys,
}

pub struct Panel {
    subject: Subject,
    lines: Vec<Line>,
}

/// A window on lines that may not all fit. It learns their number only when it is drawn.
#[derive(Default)]
pub struct Pane {
    /// The first line that is shown, once it has been drawn.
    top: Cell<Option<usize>>,
    height: Cell<usize>,
    overflows: Cell<bool>,
    is_scrolled: bool,
}

impl Pane {
    /// Unless it has been scrolled, it starts at `top`.
    fn show(&self, mut all: Vec<Line>, height: usize, top: usize) -> Vec<Line> {
        self.height.set(height);
        self.overflows.set(all.len() > height);
        let top = self.top.get().filter(|_| self.is_scrolled).unwrap_or(top).min(all.len().saturating_sub(height));
        self.top.set(Some(top));
        let below = all.len().saturating_sub(top + height);
        all.truncate(top + height);
        all.drain(..top);
        for (index, arrow, count) in [(0, '↑', top), (height.saturating_sub(1), '↓', below)] {
            if count > 0 && height >= 4 {
                all[index] = Line::of(Ink::Aside, &format!("{arrow} {} more lines", count + 1));
            }
        }
        all
    }
}

impl Stepper<'_> {
    /// Exactly `height` lines, none wider than `width`.
    pub fn screen(&self, width: usize, height: usize) -> Vec<Line> {
        let room = height.saturating_sub(3);
        let mut all = vec![self.title(width)];
        all.extend(self.scene.iter().flat_map(|scene| self.body(scene, width, room)));
        all.resize(room + 1, Line::default());
        all.extend([self.status(width), hints(width)]);
        all.into_iter().take(height).map(|line| line.clipped(width)).collect()
    }

    fn body(&self, scene: &Scene, width: usize, room: usize) -> Vec<Line> {
        let (setup, subject) = (self.replay.setup, self.panel.as_ref().map(|panel| panel.subject));
        let wrapped = |all: &[Line]| all.iter().flat_map(|line| line.wrapped(width)).collect::<Vec<_>>();
        let rule = |title: &str| {
            Line::of(Ink::Aside, &format!("──{title}{}", "─".repeat(width.saturating_sub(2 + title.len()))))
        };
        let mut output = Vec::new();
        if !scene.output.is_empty() && subject.is_none() && room >= 12 {
            output = wrapped(&lines(Ink::Output, &scene.output));
            output.splice(..output.len().saturating_sub(OUTPUT_LINES), [rule(" output ")]);
        }
        let room = room - output.len();
        let (title, lower) = match &self.panel {
            Some(Panel { subject, lines }) => (subject.title(), wrapped(lines)),
            None if scene.stop().ending().is_some() => ("", wrapped(&scene.outlook(setup))),
            None => ("", scene.outlook(setup)),
        };
        // The present term has what it needs, up to a third of the room; the lower part may take the rest.
        let needed = if subject == Some(Subject::Keys) { 0 } else { scene.terms(setup, width, 1).0.len() };
        let lower_height = (lower.len() + 1).min(room - needed.min(room.div_ceil(3)));
        let height = room - lower_height;
        let (terms, start) = scene.terms(setup, width, height);
        let redex = terms.iter().position(|line| line.has(Ink::Redex)).unwrap_or(start);
        let mut all = self.panes[0].show(terms, height, redex.saturating_sub(height / 3));
        all.resize(height, Line::default());
        all.extend((lower_height > 0).then(|| rule(title)));
        let top = if subject == Some(Subject::Output) { lower.len() } else { 0 };
        all.extend(self.panes[1].show(lower, lower_height.saturating_sub(1), top));
        all.extend(output);
        all
    }

    fn title(&self, width: usize) -> Line {
        let (replay, mut parts) = (&self.replay, Vec::new());
        if let Some(scene) = &self.scene {
            let place = scene.stop().place;
            let nth = if place.nth > 0 { format!(".{}", place.nth) } else { String::new() };
            parts.push(format!("step {}{nth}{}", scene.total, if scene.is_the_end { ", the last" } else { "" }));
            parts.extend(
                (replay.program.len() > 1).then(|| format!("form {} of {}", place.form + 1, replay.program.len())),
            );
        }
        parts.push(format!("{} view", replay.view.name()));
        parts.extend(replay.setup.opened.iter().map(|name| format!("{name} is open")));
        let line = Line::of(Ink::Title, &format!(" {}", parts.join(" · ")));
        let rest = " ".repeat(width.saturating_sub(line.width()));
        line.and(Ink::Title, &rest)
    }

    fn status(&self, width: usize) -> Line {
        let Some(question) = &self.question else { return Line::of(Ink::Strong, &self.message) };
        let line = Line::of(Ink::Strong, &(question.prompt.wording() + ": ")).and(Ink::Plain, &question.answer);
        line.and(Ink::Title, " ").wrapped(width).pop().unwrap_or_default()
    }

    /// Scrolls the lower part if it is a panel or the terms all fit, by a distance that may depend on its height.
    pub(super) fn scroll(&mut self, distance: impl Fn(isize) -> isize) {
        let [terms, lower] = &mut self.panes;
        let is_lower = lower.overflows.get() && (self.panel.is_some() || !terms.overflows.get());
        let pane = if is_lower { lower } else { terms };
        let page = pane.height.get().saturating_sub(2).max(1) as isize;
        pane.top.set(pane.top.get().map(|top| top.saturating_add_signed(distance(page))));
        pane.is_scrolled = true;
    }

    pub(super) fn toggle_panel(&mut self, subject: Subject) {
        let is_open = self.panel.as_ref().is_some_and(|panel| panel.subject == subject);
        (self.panel, self.panes) = ((!is_open).then(|| Panel { subject, lines: Vec::new() }), Default::default());
        self.fill_panel();
    }

    pub(super) fn fill_panel(&mut self) {
        let Some(Panel { subject, .. }) = self.panel.take() else { return };
        match self.panel_lines(subject) {
            Ok(lines) => self.panel = Some(Panel { subject, lines }),
            Err(fault) => self.complain(&fault),
        }
    }

    fn panel_lines(&mut self, subject: Subject) -> Result<Vec<Line>, Fault> {
        let output = self.scene.as_ref().map_or("", |scene| &scene.output);
        match subject {
            Subject::Keys => Ok(HELP
                .map(|(keys, purpose)| Line::of(Ink::Strong, &format!("{keys:8}")).and(Ink::Plain, purpose))
                .into()),
            Subject::Output if output.is_empty() => Ok(lines(Ink::Aside, "nothing has been printed")),
            Subject::Output => Ok(lines(Ink::Output, output)),
            Subject::Why | Subject::Store => {
                self.come_back()?;
                match &self.replay.running {
                    None => Ok(lines(Ink::Aside, "this form could not start")),
                    Some(running) if subject == Subject::Why => Ok(why::why(&running.walker)),
                    Some(running) => store::store(&running.walker, self.replay.view),
                }
            }
        }
    }
}

impl Subject {
    fn title(self) -> &'static str {
        match self {
            Subject::Why => " why this step ",
            Subject::Store => " store ",
            Subject::Output => " output ",
            Subject::Keys => " keys ",
        }
    }
}

/// As many of the keys as fit.
fn hints(width: usize) -> Line {
    let line = |most: u8| {
        let kept = HINTS.iter().filter(|(.., rank)| *rank <= most).enumerate();
        kept.fold(Line::default(), |line, (index, (key, word, _))| {
            let gap = if index > 0 { "  " } else { "" };
            line.and(Ink::Plain, gap).and(Ink::Strong, key).and(Ink::Aside, &format!(" {word}"))
        })
    };
    (1..HINTS.len() as u8).rev().map(line).find(|line| line.width() <= width).unwrap_or_else(|| line(0))
}
