//! The screen, from the top: a title, the terms, what comes next or a panel, the output, a message and the keys.

use super::Stepper;
use super::bars::{divider, question, title};
use super::help::{HINTS, hints};
use super::panel::{Panel, Topic};
use super::scene::{StopView, Values};
use super::text::{Ink, Line, lines};

/// The lines of output that are shown without asking.
const OUTPUT_LINES: usize = 3;

impl Stepper<'_> {
    /// Exactly `height` lines, none wider than `width`.
    pub fn screen(&self, width: usize, height: usize) -> Vec<Line> {
        let room = height.saturating_sub(3);
        let mut all = vec![self.title(width)];
        all.extend(self.scene.iter().flat_map(|scene| self.body(scene, width, room)));
        all.resize(room + 1, Line::default());
        all.extend([self.status(width), hints(&HINTS, width)]);
        all.into_iter().take(height).map(|line| line.clipped(width)).collect()
    }

    fn body(&self, scene: &StopView, width: usize, room: usize) -> Vec<Line> {
        let (cx, topic) = (self.replay.cx, self.panel.as_ref().map(|panel| panel.topic));
        let wrapped = |all: &[Line]| all.iter().flat_map(|line| line.wrapped(width)).collect::<Vec<_>>();
        let rule = |title: &str| divider(title, width);
        let mut output = Vec::new();
        if !scene.output.is_empty() && topic.is_none() && room >= 12 {
            output = wrapped(&lines(Ink::Output, &scene.output));
            output.splice(..output.len().saturating_sub(OUTPUT_LINES), [rule(" output ")]);
        }
        let room = room - output.len();
        let (title, lower) = match &self.panel {
            Some(Panel { topic, lines }) => (topic.title(), wrapped(lines)),
            None if scene.stop().ending().is_some() => ("", wrapped(&scene.outlook(cx))),
            None => ("", scene.outlook(cx)),
        };
        // The present term has what it needs, up to a third of the room; the lower part may take the rest.
        let needed = if topic == Some(Topic::Keys) { 0 } else { scene.terms(cx, self.values, width, 1).0.len() };
        let lower_height = (lower.len() + 1).min(room - needed.min(room.div_ceil(3)));
        let height = room - lower_height;
        let (terms, start) = scene.terms(cx, self.values, width, height);
        let redex = terms.iter().position(|line| line.has(Ink::Redex)).unwrap_or(start);
        let mut all = self.panes[0].show(terms, height, redex.saturating_sub(height / 3));
        all.resize(height, Line::default());
        all.extend((lower_height > 0).then(|| rule(title)));
        let top = if topic == Some(Topic::Output) { lower.len() } else { 0 };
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
        parts.extend(replay.cx.opened.iter().map(|name| format!("{name} is open")));
        parts.extend((self.values == Values::Whole).then(|| "whole values".to_owned()));
        parts.extend(replay.cx.chosen.described());
        title(&parts, width)
    }

    fn status(&self, width: usize) -> Line {
        let Some(asked) = &self.question else { return Line::of(Ink::Strong, &self.message) };
        question(&asked.prompt.wording(), &asked.answer, width)
    }

    /// Scrolls the lower part if it is a panel or the terms all fit, by a distance that may depend on its height.
    pub(super) fn scroll(&mut self, distance: impl Fn(isize) -> isize) {
        let [terms, lower] = &mut self.panes;
        let is_lower = lower.overflows() && (self.panel.is_some() || !terms.overflows());
        if is_lower { lower } else { terms }.scroll(distance);
    }
}
