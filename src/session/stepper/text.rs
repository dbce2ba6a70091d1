//! Lines of text in several inks, which hold nothing that a terminal would obey.

use std::fmt;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::render::{LaidOut, Markup, lay_out};
use crate::rewrite::GlobalContext;
use crate::term::Term;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ink {
    Plain,
    Aside,
    Redex,
    Output,
    Diagnostic,
    /// A key, or a name that matters.
    Strong,
    Title,
    Underlined,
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

    fn letters(&self) -> Vec<(Ink, char)> {
        self.pieces().flat_map(|(ink, text)| text.chars().map(move |letter| (ink, letter))).collect()
    }

    fn of_letters(letters: &[(Ink, char)]) -> Line {
        let mut line = Line::default();
        letters.iter().for_each(|&(ink, letter)| line.push(ink, letter));
        line
    }

    /// One line or more, broken after a space if there is one near the edge.
    pub fn wrapped(&self, width: usize) -> Vec<Line> {
        let (letters, mut lines) = (self.letters(), Vec::new());
        let mut rest = &letters[..];
        while let Some(most) = fitting(rest, width) {
            let space = (most * 3 / 4..most).rfind(|&index| rest[index].1 == ' ');
            let (line, later) = rest.split_at(space.map_or(most.max(1), |space| space + 1));
            lines.push(Line::of_letters(line));
            rest = later;
        }
        lines.push(Line::of_letters(rest));
        lines
    }

    pub fn clipped(self, width: usize) -> Line {
        let letters = self.letters();
        match fitting(&letters, width).and(fitting(&letters, width.saturating_sub(1))) {
            None => self,
            Some(most) => Line::of_letters(&letters[..most]).and(Ink::Aside, if width > 0 { "…" } else { "" }),
        }
    }
}

/// How many letters fit, unless they all do.
fn fitting(letters: &[(Ink, char)], width: usize) -> Option<usize> {
    let mut column = 0;
    letters.iter().position(|(_, letter)| {
        column += letter.width().unwrap_or(0);
        column > width
    })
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
pub fn laid_out(cx: &GlobalContext, start: Line, width: usize, term: &Term, redex: Option<&[u32]>) -> Vec<Line> {
    let room = width.saturating_sub(start.width()).max(10);
    let ink = |marks: &[Markup]| if marks.contains(&Markup::Redex) { Ink::Redex } else { Ink::Plain };
    hanging(start, inked(&lay_out(cx, room, term, redex), ink).iter().flat_map(|line| line.wrapped(room)).collect())
}

/// The lines of a text, each run in the ink for its marks. Indentation has none.
pub fn inked(text: &LaidOut, ink: impl Fn(&[Markup]) -> Ink) -> Vec<Line> {
    let (mut all, mut line, mut is_indenting) = (Vec::new(), Line::default(), false);
    for (run, marks) in text.runs() {
        let ink = ink(marks);
        for letter in run.chars() {
            is_indenting = letter == '\n' || (is_indenting && letter == ' ');
            match letter {
                '\n' => all.push(std::mem::take(&mut line)),
                _ => line.push(if is_indenting { Ink::Plain } else { ink }, letter),
            }
        }
    }
    all.push(line);
    all
}
