//! The macro stepper, apart from any terminal: forward and back through the expansions of a program's forms.

mod screen;

use std::rc::Rc;

use super::pane::Pane;
use super::{Interactive, Key, Line};
use crate::desugar::stepwise::{History, Referent, ShownSugars, Stepwise, SugarUse};
use crate::render::macros::{FormView, noun};
use crate::session::command::sugar_named;
use crate::term::Symbol;

pub struct MacroStepper<'s> {
    stepwise: Stepwise<'s>,
    shown: ShownSugars,
    /// For each form, once it has been needed.
    histories: Vec<Option<Rc<History>>>,
    history: Rc<History>,
    /// How many of the history's expansions have been made.
    state: usize,
    view: FormView<'s>,
    /// The identifier whose binder is pointed out.
    selected: Option<usize>,
    /// What is being asked for, and the answer so far.
    question: Option<(Asked, String)>,
    message: String,
    shows_keys: bool,
    panes: [Pane; 2],
    has_quit: bool,
}

#[derive(Clone, Copy)]
enum Asked {
    Number,
    /// With the one that an empty answer means.
    Sugar(Option<Symbol>),
    Identifier,
}

impl Interactive for MacroStepper<'_> {
    fn press(&mut self, key: Key) {
        self.message.clear();
        match self.question.take() {
            Some((asked, answer)) => self.answer(asked, answer, key),
            None => self.obey(key),
        }
        let signal = &self.stepwise.cx.limits.signal;
        if let Err(error) = signal.poll() {
            signal.clear();
            self.stepwise.forget_forms();
            // The expansions that were made can be gone through. A form that got none is tried again when it is needed.
            self.histories.iter_mut().for_each(|history| _ = history.take_if(|history| history.uses.is_empty()));
            self.view = FormView::new(&mut self.stepwise, &self.history, self.state);
            self.message = error.on_one_line();
        }
    }

    fn screen(&self, width: usize, height: usize) -> Vec<Line> {
        self.lines(width, height)
    }

    fn has_quit(&self) -> bool {
        self.has_quit
    }
}

impl<'s> MacroStepper<'s> {
    /// The program has at least one form. Nothing is expanded until the first key, which should be `Key::Home`.
    pub fn new(mut stepwise: Stepwise<'s>, shown: ShownSugars) -> MacroStepper<'s> {
        let history = Rc::new(stepwise.unexpanded(0));
        MacroStepper {
            view: FormView::new(&mut stepwise, &history, 0),
            histories: vec![None; stepwise.forms.len()],
            stepwise,
            shown,
            history,
            state: 0,
            selected: None,
            question: None,
            message: String::new(),
            shows_keys: false,
            panes: Default::default(),
            has_quit: false,
        }
    }

    fn obey(&mut self, key: Key) {
        let (form, last_form) = (self.history.form, self.histories.len() - 1);
        match key {
            Key::Right | Key::Enter | Key::Char(' ' | 'l') => self.forward(self.state + 1),
            Key::Left | Key::Backspace | Key::Char('h') => match self.state.checked_sub(1) {
                Some(state) => self.go(form, state),
                None => self.go_to_any((0..form).rev(), usize::MAX, "this is the first expansion"),
            },
            Key::Home | Key::Char('<') => self.go_to_an_end(0..=last_form, 0),
            Key::End | Key::Char('>') => self.go_to_an_end((0..=last_form).rev(), usize::MAX),
            Key::Char('o') => self.forward(self.state + 1 + self.history.expansions_within(self.state)),
            Key::Char(']') if form < last_form => self.go(form + 1, 0),
            Key::Char('[') if form > 0 => self.go(form - 1, 0),
            Key::Char(']') => self.message = "this is the last form".to_owned(),
            Key::Char('[') => self.message = "this is the first form".to_owned(),
            Key::Char('i') => self.select(false, None),
            Key::Char('I') => self.select(true, None),
            Key::Char('/') => self.question = Some((Asked::Identifier, String::new())),
            Key::Char('g') => self.question = Some((Asked::Number, String::new())),
            Key::Char('e') => self.question = Some((Asked::Sugar(self.likely_sugar()), String::new())),
            Key::Char('a') => self.show(ShownSugars { opens_all: !self.shown.opens_all, ..self.shown.clone() }),
            Key::Char('?') => (self.shows_keys, self.panes) = (!self.shows_keys, Default::default()),
            Key::Escape if self.selected.is_some() || self.shows_keys => {
                (self.selected, self.shows_keys) = (None, false)
            }
            Key::Escape => self.message = "q quits".to_owned(),
            Key::Char('q') => self.has_quit = true,
            Key::Up | Key::Char('k') => self.scroll(|_| -1),
            Key::Down | Key::Char('j') => self.scroll(|_| 1),
            Key::PageUp => self.scroll(|page| -page),
            Key::PageDown => self.scroll(|page| page),
            Key::Char(other) => self.message = format!("`{other}` does nothing here; ? lists the keys"),
        }
    }

    fn answer(&mut self, asked: Asked, mut answer: String, key: Key) {
        match (key, asked, answer.trim()) {
            (Key::Escape, ..) | (Key::Enter, Asked::Number | Asked::Identifier | Asked::Sugar(None), "") => return,
            (Key::Enter, Asked::Sugar(Some(likely)), "") => return self.toggle(likely.text()),
            (Key::Enter, Asked::Sugar(_), name) => return self.toggle(name),
            (Key::Enter, Asked::Identifier, name) => return self.select(false, Some(name)),
            (Key::Enter, Asked::Number, word) => {
                return match word.parse::<usize>() {
                    Ok(number) => self.go(self.history.form, number.saturating_sub(1)),
                    Err(_) => self.message = format!("expected a number, and found `{word}`"),
                };
            }
            (Key::Backspace, ..) if answer.is_empty() => return,
            (Key::Backspace, ..) => _ = answer.pop(),
            (Key::Char(letter), ..) => answer.push(letter),
            _ => {}
        }
        self.question = Some((asked, answer));
    }

    fn history_of(&mut self, form: usize) -> Rc<History> {
        self.histories[form].get_or_insert_with(|| Rc::new(self.stepwise.history(form, &self.shown))).clone()
    }

    /// Goes to a state of a form, or to its last.
    fn go(&mut self, form: usize, state: usize) {
        self.history = self.history_of(form);
        self.state = state.min(self.history.states.len() - 1);
        self.view = FormView::new(&mut self.stepwise, &self.history, self.state);
        (self.selected, self.panes) = (None, Default::default());
    }

    fn forward(&mut self, state: usize) {
        match self.history.form {
            form if state < self.history.states.len() => self.go(form, state),
            form => self.go_to_any(form + 1..self.histories.len(), 0, "no expansion follows"),
        }
    }

    /// Goes to the first of these forms in which anything happens.
    fn go_to_any(&mut self, mut forms: impl Iterator<Item = usize>, state: usize, otherwise: &str) {
        match forms.find(|&form| !self.history_of(form).is_empty()) {
            Some(form) => self.go(form, state),
            None => self.message = otherwise.to_owned(),
        }
    }

    fn go_to_an_end(&mut self, forms: impl Iterator<Item = usize>, state: usize) {
        let none = format!("the program uses no {} that is shown", noun(self.stepwise.cx));
        self.go_to_any(forms, state, &none);
        if !self.message.is_empty() {
            self.go(self.histories.len() - 1, 0);
        }
    }

    /// The identifiers in the order in which `i` visits them: from the selected one, or else from the next use, and round.
    fn identifiers_from_here(&self, is_backward: bool) -> impl Iterator<Item = usize> + use<> {
        let (all, path) =
            (&self.view.identifiers, self.history.uses.get(self.state).map_or(&[][..], |used| &used.path));
        let (count, at_the_use) = (all.len(), all.partition_point(|one| one.path[..] < *path));
        let start = self.selected.map_or(at_the_use, |selected| selected + usize::from(!is_backward));
        (0..count).map(move |step| (start + if is_backward { count - 1 - step } else { step }) % count)
    }

    /// Selects the next identifier of this name, or else the next that is a variable or a sugar.
    fn select(&mut self, is_backward: bool, name: Option<&str>) {
        let is_wanted = |&index: &usize| match (&self.view.identifiers[index], name) {
            (one, Some(name)) => one.name.symbol().text() == name,
            (one, None) => !matches!(one.referent, Referent::Keyword | Referent::Syntax),
        };
        match (self.identifiers_from_here(is_backward).find(is_wanted), name) {
            (None, Some(name)) => self.message = format!("this form has no `{name}`"),
            (None, None) => self.message = "this form has no variable".to_owned(),
            (found, _) => (self.selected, self.panes) = (found, Default::default()),
        }
    }

    /// The hidden sugar that is selected or nearest, or else the last to be opened.
    fn likely_sugar(&self) -> Option<Symbol> {
        let mut nearest = self.selected.into_iter().chain(self.identifiers_from_here(false));
        nearest.find_map(|index| self.view.hidden_sugar(index, &self.stepwise, &self.shown)).or(self
            .shown
            .opened
            .last()
            .copied())
    }

    fn toggle(&mut self, name: &str) {
        let mut shown = self.shown.clone();
        shown.opened.retain(|opened| opened.text() != name);
        if shown.opened.len() == self.shown.opened.len() {
            let here = self.view.hidden_sugars(&self.stepwise, &self.shown);
            match sugar_named(self.stepwise.cx, name) {
                _ if here.into_iter().any(|hidden| hidden.text() == name) => {}
                Ok(sugar) if self.stepwise.is_shown(sugar, &shown) => {
                    return self.message = format!("`{name}` is not hidden");
                }
                Ok(_) => {}
                Err(error) => return self.message = error.on_one_line(),
            }
            shown.opened.push(Symbol::new(name));
        }
        self.show(shown);
    }

    /// Changes what is shown, and stays after the last expansion that was seen of a sugar that is shown both ways.
    fn show(&mut self, shown: ShownSugars) {
        let before = std::mem::replace(&mut self.shown, shown);
        self.histories.fill(None);
        let history = self.history_of(self.history.form);
        let is_common =
            |used: &SugarUse| [&before, &self.shown].iter().all(|one| self.stepwise.is_shown(used.sugar, one));
        let passed = self.history.uses[..self.state].iter().filter(|used| is_common(used)).count();
        let mut common = history.uses.iter().enumerate().filter(|(_, used)| is_common(used));
        let state = passed.checked_sub(1).map_or(0, |last| common.nth(last).map_or(usize::MAX, |(state, _)| state + 1));
        self.go(history.form, state);
    }
}
