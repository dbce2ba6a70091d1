//! The keys, and the questions that some of them ask.

use super::Stepper;
use super::moves::Move;
use super::quest::Quest;
use super::screen::Subject;
use super::why::nearest_sugar;
use crate::language::View;
use crate::syntax::Fault;
use crate::term::Symbol;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Char(char),
    Left,
    Right,
    Up,
    Down,
    PageUp,
    PageDown,
    Home,
    End,
    Enter,
    Backspace,
    Escape,
}

/// For the line of keys, in the order shown: each with its word, and how soon it is left out when there is no room.
pub const HINTS: [(&str, &str, u8); 12] = [
    ("←→", "step", 2),
    ("o", "over", 4),
    ("u", "out", 10),
    ("g", "go", 6),
    ("r", "run", 9),
    ("/", "find", 7),
    ("w", "why", 3),
    ("s", "store", 8),
    ("v", "view", 5),
    ("e", "expand", 11),
    ("?", "keys", 0),
    ("q", "quit", 1),
];

pub const HELP: [(&str, &str); 15] = [
    ("→ ←", "forward and back; also Space and Backspace, or l and h"),
    ("< >", "the first step and the last; also Home and End"),
    ("g", "go to a step by its number"),
    ("o u", "step over the redex, or out of the form around it"),
    ("r R", "run on, or back, to a use of a sugar, rule or function"),
    ("/ \\", "search forward, or backward, for some text"),
    ("n N", "repeat the last search or run, or do so the other way"),
    ("1-9 c", "at a branch, take that result; c asks for any number"),
    ("e", "open a sugar to see it expand, or close it again"),
    ("v V", "the next view, or the one before"),
    ("w", "why this step: its contexts, its rule and the bindings"),
    ("s p", "the store, or what has been printed"),
    ("↑ ↓", "scroll; also PgUp and PgDn, or k and j"),
    ("Ctrl-C", "stop a long move; like Esc, it closes a question or panel"),
    ("q", "quit; also Ctrl-D"),
];

#[derive(Clone, Copy)]
pub enum Prompt {
    Step,
    Result,
    /// With the one that an empty answer means.
    Sugar(Option<Symbol>),
    Quest {
        is_a_name: bool,
        is_backward: bool,
    },
}

pub struct Question {
    pub prompt: Prompt,
    pub answer: String,
}

impl Prompt {
    pub fn wording(self) -> String {
        match self {
            Prompt::Step => "go to step",
            Prompt::Result => "take result",
            Prompt::Sugar(Some(name)) => return format!("open or close (Enter for {name})"),
            Prompt::Sugar(None) => "open or close",
            Prompt::Quest { is_a_name: true, is_backward: false } => "run to a use of",
            Prompt::Quest { is_a_name: true, is_backward: true } => "run back to a use of",
            Prompt::Quest { is_backward: false, .. } => "search for",
            Prompt::Quest { is_backward: true, .. } => "search back for",
        }
        .to_owned()
    }
}

impl Stepper<'_> {
    pub fn press(&mut self, key: Key) {
        self.message.clear();
        if let Some(question) = self.question.take() {
            return self.answer(question, key);
        }
        match key {
            Key::Right | Key::Enter | Key::Char(' ' | 'l') => self.make(Move::Forward),
            Key::Left | Key::Backspace | Key::Char('h') => self.make(Move::Back),
            Key::Home | Key::Char('<') => self.make(Move::First),
            Key::End | Key::Char('>') => self.make(Move::Last),
            Key::Char('o') => self.make(Move::Over),
            Key::Char('u') => self.make(Move::Out),
            Key::Char(digit @ '1'..='9') => self.make(Move::Choose(digit as usize - '1' as usize)),
            Key::Char(letter @ ('v' | 'V')) => {
                let ahead = if letter == 'v' { 1 } else { View::NAMED.len() - 1 };
                self.show_a_view(ahead);
            }
            Key::Char(letter @ ('n' | 'N')) => match self.last_quest.clone() {
                Some(quest) => {
                    self.make(Move::Find(Quest { is_backward: quest.is_backward != (letter == 'N'), ..quest }))
                }
                None => self.message = "there is no search to repeat; / starts one".to_owned(),
            },
            Key::Char('g') => self.ask(Prompt::Step),
            Key::Char('c') => self.ask(Prompt::Result),
            Key::Char('e') => {
                let likely = self.likely_sugar();
                self.ask(Prompt::Sugar(likely));
            }
            Key::Char(letter @ ('r' | 'R' | '/' | '\\')) => {
                self.ask(Prompt::Quest { is_a_name: letter.is_alphabetic(), is_backward: matches!(letter, 'R' | '\\') })
            }
            Key::Char('w') => self.toggle_panel(Subject::Why),
            Key::Char('s') => self.toggle_panel(Subject::Store),
            Key::Char('p') => self.toggle_panel(Subject::Output),
            Key::Char('?') => self.toggle_panel(Subject::Keys),
            Key::Up | Key::Char('k') => self.scroll(|_| -1),
            Key::Down | Key::Char('j') => self.scroll(|_| 1),
            Key::PageUp => self.scroll(|page| -page),
            Key::PageDown => self.scroll(|page| page),
            Key::Escape if self.panel.take().is_some() => {}
            Key::Escape => self.message = "q quits".to_owned(),
            Key::Char('q') => self.has_quit = true,
            Key::Char(other) => self.message = format!("`{other}` does nothing here; ? lists the keys"),
        }
    }

    /// A view that cannot be had is passed over, or it would bar the way to the others.
    fn show_a_view(&mut self, ahead: usize) {
        let before = self.replay.view;
        let view = |count: usize| View::NAMED[(before as usize + count * ahead) % View::NAMED.len()].1;
        self.make(Move::Show(view(1)));
        if self.replay.view == before && view(1) == View::Core {
            let reason = format!("no core view: {}", self.message);
            self.make(Move::Show(view(2)));
            self.message = reason;
        }
    }

    /// The sugar that is nearest the redex, or else the last to be opened.
    fn likely_sugar(&mut self) -> Option<Symbol> {
        let running = self.come_back().ok().and(self.replay.running.as_ref());
        running.and_then(|running| nearest_sugar(&running.walker)).or(self.replay.setup.opened.last().copied())
    }

    fn answer(&mut self, mut question: Question, key: Key) {
        match key {
            Key::Escape => return,
            Key::Backspace if question.answer.pop().is_none() => return,
            Key::Char(letter) => question.answer.push(letter),
            Key::Enter => {
                return match self.meaning_of(question) {
                    Ok(Some(asked)) => self.make(asked),
                    Ok(None) => {}
                    Err(fault) => self.complain(&fault),
                };
            }
            _ => {}
        }
        self.question = Some(question);
    }

    fn meaning_of(&mut self, Question { prompt, answer }: Question) -> Result<Option<Move>, Fault> {
        let word = answer.trim();
        let number = || {
            let digits = word.replace([',', '_'], "");
            digits.parse::<u64>().map_err(|_| Fault::invalid(format!("expected a number, and found `{word}`")))
        };
        Ok(match prompt {
            Prompt::Sugar(likely) if word.is_empty() => likely.map(|name| Move::Toggle(name.to_string())),
            _ if word.is_empty() => None,
            Prompt::Step => Some(Move::To(number()?)),
            Prompt::Result => Some(Move::Choose((number()? as usize).wrapping_sub(1))),
            Prompt::Sugar(_) => Some(Move::Toggle(word.to_owned())),
            Prompt::Quest { is_a_name, is_backward } => {
                let text = if is_a_name { word.to_owned() } else { answer };
                self.last_quest = Some(Quest { text, is_a_name, is_backward });
                self.last_quest.clone().map(Move::Find)
            }
        })
    }
}
