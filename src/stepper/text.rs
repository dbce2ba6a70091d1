//! Lines of text in several inks, which hold nothing that a terminal would obey.

use std::fmt;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::render::{Page, lay_out};
use crate::rewrite::Setup;
use crate::term::Term;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ink {
    Plain,
    Aside,
    Redex,
    Output,
    Fault,
    /// A key, or a name that matters.
    Strong,
    Title,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Line(Vec<(Ink, String)>);

impl Line {
    pub fn of(ink: Ink, text: &str) -> Line {
        Line::default().and(ink, text)
    }

    pub fn and(mut self, ink: Ink, text: &str) -> Line {
        text.chars().for_each(|letter| self.push(ink, letter));
        self
    }

    pub fn then(mut self, rest: Line) -> Line {
        self.0.extend(rest.0);
        self
    }

    fn push(&mut self, ink: Ink, letter: char) {
        let reorders = matches!(letter, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        match self.0.last_mut() {
            _ if letter == '\t' => (0..4).for_each(|_| self.push(ink, ' ')),
            _ if letter.is_control() || reorders => {
                format!("\\x{:x};", u32::from(letter)).chars().for_each(|letter| self.push(ink, letter))
            }
            Some((last, text)) if *last == ink => text.push(letter),
            _ => self.0.push((ink, letter.into())),
        }
    }

    pub fn pieces(&self) -> impl Iterator<Item = (Ink, &str)> {
        self.0.iter().map(|(ink, text)| (*ink, &**text))
    }

    pub fn width(&self) -> usize {
        self.pieces().map(|(_, text)| text.width()).sum()
    }

    pub fn has(&self, ink: Ink) -> bool {
        self.pieces().any(|(own, _)| own == ink)
    }

    pub fn in_ink(mut self, ink: Ink) -> Line {
        self.0.iter_mut().for_each(|(own, _)| *own = ink);
        self
    }

    /// One line or more, none of them wider than this.
    pub fn wrapped(&self, width: usize) -> Vec<Line> {
        let (mut lines, mut line, mut column) = (Vec::new(), Line::default(), 0);
        for (ink, letter) in self.pieces().flat_map(|(ink, text)| text.chars().map(move |letter| (ink, letter))) {
            let own = letter.width().unwrap_or(0);
            if column + own > width && column > 0 {
                lines.push(std::mem::take(&mut line));
                column = 0;
            }
            line.push(ink, if own > width { '…' } else { letter });
            column += own;
        }
        lines.push(line);
        lines
    }

    pub fn clipped(self, width: usize) -> Line {
        match width {
            _ if self.width() <= width => self,
            0 | 1 => Line::default(),
            _ => self.wrapped(width - 1).swap_remove(0).and(Ink::Aside, "…"),
        }
    }
}

impl fmt::Display for Line {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.pieces().try_for_each(|(_, text)| out.write_str(text))
    }
}

pub fn lines(ink: Ink, text: &str) -> Vec<Line> {
    text.lines().map(|line| Line::of(ink, line)).collect()
}

/// `first` before the first line, and as much space before each other.
pub fn hanging(first: Line, lines: Vec<Line>) -> Vec<Line> {
    let margin = Line::of(Ink::Plain, &" ".repeat(first.width()));
    [first].into_iter().chain(std::iter::repeat(margin)).zip(lines).map(|(start, line)| start.then(line)).collect()
}

/// A term as a trace lays it out, after `start` and within `width`.
pub fn laid_out(setup: &Setup, start: Line, width: usize, term: &Term, redex: Option<&[u32]>) -> Vec<Line> {
    let page = Page { width: width.saturating_sub(start.width()).max(10), colour: true };
    // A term spells its own control characters, so each escape here starts the redex's colour or ends it.
    let text = lay_out(setup, page, term, redex);
    let (mut all, mut line) = (Vec::new(), Line::default());
    for (index, piece) in text.split('\x1b').enumerate() {
        let (ink, piece) = match piece.split_once('m').filter(|_| index > 0) {
            Some((code, rest)) => (if code == "[0" { Ink::Plain } else { Ink::Redex }, rest),
            None => (Ink::Plain, piece),
        };
        for (index, row) in piece.split('\n').enumerate() {
            let text = if index > 0 { row.trim_start_matches(' ') } else { row };
            all.extend((index > 0).then(|| std::mem::take(&mut line)));
            line = line.and(Ink::Plain, &row[..row.len() - text.len()]).and(ink, text);
        }
    }
    all.push(line);
    hanging(start, all.iter().flat_map(|line| line.wrapped(page.width)).collect())
}
