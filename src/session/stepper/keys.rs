//! The keys, and the questions that some of them ask.

use super::Stepper;
use super::moves::Move;
use super::panel::Topic;
use super::scene::Values;
use super::search::SearchQuery;
use super::why::nearest_sugar;
use crate::language::View;
use crate::syntax::Diagnostic;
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

#[derive(Clone, Copy)]
pub enum Prompt {
    Step,
    Result,
    /// With the one that an empty answer means.
    Sugar(Option<Symbol>),
    Search {
        is_a_name: bool,
        is_backward: bool,
    },
}

pub struct PendingPrompt {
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
            Prompt::Search { is_a_name: true, is_backward: false } => "run to a use of",
            Prompt::Search { is_a_name: true, is_backward: true } => "run back to a use of",
            Prompt::Search { is_backward: false, .. } => "search for",
            Prompt::Search { is_backward: true, .. } => "search back for",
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
            Key::Char(letter @ ('v' | 'V')) => self.show_a_view(letter == 'V'),
            Key::Char(letter @ ('n' | 'N')) => match self.last_search.clone() {
                Some(search) => {
                    self.make(Move::Find(SearchQuery { is_backward: search.is_backward != (letter == 'N'), ..search }))
                }
                None => self.message = "there is no search to repeat; / starts one".to_owned(),
            },
            Key::Char('g') => self.ask(Prompt::Step),
            Key::Char('c') => self.ask(Prompt::Result),
            Key::Char('e') => {
                let likely = self.likely_sugar();
                self.ask(Prompt::Sugar(likely));
            }
            Key::Char(letter @ ('r' | 'R' | '/' | '\\')) => self
                .ask(Prompt::Search { is_a_name: letter.is_alphabetic(), is_backward: matches!(letter, 'R' | '\\') }),
            Key::Char('t') if self.replay.view != View::Calls => self.make(Move::Show(View::Calls)),
            Key::Char('t') if self.first_view != View::Calls => self.make(Move::Show(self.first_view)),
            Key::Char('t') => self.make(Move::Show(View::Folded)),
            Key::Char('a') => {
                self.values = if self.values == Values::Whole { Values::Elided } else { Values::Whole };
                self.fill_panel();
            }
            Key::Char('w') => self.toggle_panel(Topic::Why),
            Key::Char('s') => self.toggle_panel(Topic::Store),
            Key::Char('p') => self.toggle_panel(Topic::Output),
            Key::Char('?') => self.toggle_panel(Topic::Keys),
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

    /// Goes on to the next view of whole terms, or the one before. It passes over the core view if there is none.
    fn show_a_view(&mut self, is_backward: bool) {
        let views: Vec<View> =
            View::NAMED.iter().map(|&(_, view, _)| view).filter(|&view| view != View::Calls).collect();
        let (before, ahead) = (self.replay.view, if is_backward { views.len() - 1 } else { 1 });
        let from = views.iter().position(|&view| view == before).unwrap_or(views.len() - ahead);
        let view = |count: usize| views[(from + count * ahead) % views.len()];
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
        running.and_then(|running| nearest_sugar(&running.walker)).or(self.replay.cx.opened.last().copied())
    }

    fn answer(&mut self, mut question: PendingPrompt, key: Key) {
        match key {
            Key::Escape => return,
            Key::Backspace if question.answer.pop().is_none() => return,
            Key::Char(letter) => question.answer.push(letter),
            Key::Enter => {
                return match self.meaning_of(question) {
                    Ok(Some(asked)) => self.make(asked),
                    Ok(None) => {}
                    Err(error) => self.complain(&error),
                };
            }
            _ => {}
        }
        self.question = Some(question);
    }

    fn meaning_of(&mut self, PendingPrompt { prompt, answer }: PendingPrompt) -> Result<Option<Move>, Diagnostic> {
        let word = answer.trim();
        let number = || {
            let digits = word.replace([',', '_'], "");
            digits.parse::<u64>().map_err(|_| Diagnostic::invalid(format!("expected a number, and found `{word}`")))
        };
        Ok(match prompt {
            Prompt::Sugar(likely) if word.is_empty() => likely.map(|name| Move::Toggle(name.to_string())),
            _ if word.is_empty() => None,
            Prompt::Step => Some(Move::To(number()?)),
            Prompt::Result => Some(Move::Choose((number()? as usize).wrapping_sub(1))),
            Prompt::Sugar(_) => Some(Move::Toggle(word.to_owned())),
            Prompt::Search { is_a_name, is_backward } => {
                let text = if is_a_name { word.to_owned() } else { answer };
                self.last_search = Some(SearchQuery { text, is_a_name, is_backward });
                self.last_search.clone().map(Move::Find)
            }
        })
    }
}
