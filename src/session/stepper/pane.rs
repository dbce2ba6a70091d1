//! A part of the screen that scrolls.

use std::cell::Cell;

use super::text::{Ink, Line};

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
    pub fn show(&self, mut all: Vec<Line>, height: usize, top: usize) -> Vec<Line> {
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

    pub fn overflows(&self) -> bool {
        self.overflows.get()
    }

    /// `distance` is given the lines in a page.
    pub fn scroll(&mut self, distance: impl Fn(isize) -> isize) {
        let page = self.height.get().saturating_sub(2).max(1) as isize;
        self.top.set(self.top.get().map(|top| top.saturating_add_signed(distance(page))));
        self.is_scrolled = true;
    }
}
