//! The whole terminal, for as long as the stepper has it.

use std::io::{self, IsTerminal, Write, stdout};
use std::sync::Mutex;
use std::time::Duration;

use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};
use crossterm::cursor::{Hide, MoveTo, Show};
use crossterm::event::{self, Event, KeyCode, KeyEventKind, KeyModifiers};
use crossterm::style::Print;
use crossterm::terminal::{self, Clear, ClearType, DisableLineWrap, EnableLineWrap};
use crossterm::terminal::{EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{execute, queue};

use crate::session::stepper::{Ink, Key, Line};

/// What is assumed of a terminal that does not know its size.
const PLAIN_SIZE: (usize, usize) = (80, 24);
/// With a timeout of zero, crossterm does not poll the terminal.
const LEAST_PATIENCE: Duration = Duration::from_millis(1);

#[cfg(unix)]
static WATCHING: std::sync::Once = std::sync::Once::new();

/// Dropping this restores the terminal.
pub struct Screen {
    has_colour: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    Key(Key),
    Interrupt,
    Quit,
}

impl Screen {
    pub fn is_available() -> bool {
        stdout().is_terminal() && std::env::var_os("TERM").is_none_or(|kind| kind != "dumb")
    }

    pub fn open() -> io::Result<Screen> {
        #[cfg(unix)]
        WATCHING.call_once(|| super::signals::before_termination(restore));
        terminal::enable_raw_mode()?;
        let screen = Screen { has_colour: AutoStream::choice(&stdout()) != ColorChoice::Never };
        execute!(stdout(), EnterAlternateScreen, DisableLineWrap, Hide).map(|()| screen)
    }

    /// The terminal's columns and rows.
    pub fn size(&self) -> (usize, usize) {
        terminal_size::terminal_size_of(stdout())
            .map_or(PLAIN_SIZE, |(width, height)| (width.0.into(), height.0.into()))
    }

    /// Replaces the rows from this one on.
    pub fn draw(&self, first_row: usize, lines: &[Line]) -> io::Result<()> {
        let mut bytes = Vec::new();
        for (row, line) in (first_row as u16..).zip(lines) {
            queue!(bytes, MoveTo(0, row), Clear(ClearType::CurrentLine))?;
            for (ink, text) in line.pieces() {
                let style = self.style(ink);
                write!(bytes, "{style}{text}{style:#}")?;
            }
        }
        stdout().write_all(&bytes).and_then(|()| stdout().flush())
    }

    fn style(&self, ink: Ink) -> Style {
        match (ink, self.has_colour) {
            (Ink::Redex, true) => AnsiColor::Yellow.on_default().bold(),
            (Ink::Output, true) => AnsiColor::Green.on_default(),
            (Ink::Diagnostic, true) => AnsiColor::Red.on_default().bold(),
            (Ink::Redex | Ink::Title, _) => Style::new().invert(),
            (Ink::Strong | Ink::Diagnostic, _) => Style::new().bold(),
            (Ink::Underlined, _) => Style::new().underline(),
            (Ink::Aside, _) => Style::new().dimmed(),
            (Ink::Plain | Ink::Output, _) => Style::new(),
        }
    }

    /// The next key, if one that the stepper knows comes in time.
    pub fn input(&self, patience: Duration) -> io::Result<Option<Input>> {
        // To crossterm, a terminal that has hung up is one where no key is pressed.
        if !stdout().is_terminal() {
            return Err(io::ErrorKind::BrokenPipe.into());
        }
        let Some(Event::Key(key)) = next_event(patience)? else { return Ok(None) };
        Ok(Some(Input::Key(match (key.code, key.modifiers - KeyModifiers::SHIFT == KeyModifiers::CONTROL) {
            _ if key.kind == KeyEventKind::Release => return Ok(None),
            (KeyCode::Char('c'), true) => return Ok(Some(Input::Interrupt)),
            (KeyCode::Char('d'), true) => return Ok(Some(Input::Quit)),
            (KeyCode::Char('h'), true) | (KeyCode::Backspace, _) => Key::Backspace,
            (KeyCode::Char('j'), true) | (KeyCode::Enter, _) => Key::Enter,
            (KeyCode::Char(letter), false) => Key::Char(letter),
            (KeyCode::Left, _) => Key::Left,
            (KeyCode::Right, _) => Key::Right,
            (KeyCode::Up, _) => Key::Up,
            (KeyCode::Down, _) => Key::Down,
            (KeyCode::PageUp, _) => Key::PageUp,
            (KeyCode::PageDown, _) => Key::PageDown,
            (KeyCode::Home, _) => Key::Home,
            (KeyCode::End, _) => Key::End,
            (KeyCode::Esc, _) => Key::Escape,
            _ => return Ok(None),
        })))
    }
}

/// Held by the thread that is reading from the terminal.
static KEYBOARD: Mutex<()> = Mutex::new(());

/// Runs `read` with the terminal giving whole lines. If the stepper has the screen, the line is typed on its last row.
pub fn with_line_editing<T>(read: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
    if !io::stdin().is_terminal() || !terminal::is_raw_mode_enabled()? {
        return read();
    }
    let (_keyboard, last_row) = (KEYBOARD.lock(), terminal::size()?.1.saturating_sub(1));
    // Keys that are typed in raw mode are not edited, so that ends before the prompt appears.
    terminal::disable_raw_mode()?;
    execute!(stdout(), MoveTo(0, last_row), Clear(ClearType::CurrentLine), Print("the program reads a line: "), Show)?;
    let line = read();
    terminal::enable_raw_mode()?;
    execute!(stdout(), Hide).and(line)
}

fn next_event(patience: Duration) -> io::Result<Option<Event>> {
    let _keyboard = KEYBOARD.lock();
    event::poll(patience.max(LEAST_PATIENCE))?.then(event::read).transpose()
}

impl Drop for Screen {
    fn drop(&mut self) {
        // Keys that have been read ahead would otherwise wait for the next screen.
        while let Ok(Some(_)) = next_event(Duration::ZERO) {}
        restore();
    }
}

/// If this fails, the terminal has gone.
pub(super) fn restore() {
    if terminal::is_raw_mode_enabled().unwrap_or(false) {
        drop(execute!(stdout(), Show, EnableLineWrap, LeaveAlternateScreen));
        drop(terminal::disable_raw_mode());
    }
}
