//! The stepper and the macro stepper on a terminal.

use std::collections::VecDeque;
use std::io;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use super::host::{Input, Screen};
use crate::desugar::stepwise::{ShownSugars, Stepwise};
use crate::rewrite::GlobalContext;
use crate::session::command::{Console, Failure, Program, StepOptions};
use crate::session::stepper::{Contexts, Ending, Ink, Interactive, Key, Line, MacroStepper, Stepper};
use crate::syntax::{Diagnostic, Signal};

/// How often the terminal is looked at: for its size while nothing happens, and for Ctrl-C during a move.
const GLANCE: Duration = Duration::from_millis(100);

/// Steps a program until the user quits. Says whether the run took effect, which it does if its end was seen.
pub fn step(
    console: &mut Console,
    cx: &GlobalContext,
    program: &Program,
    options: StepOptions,
) -> Result<bool, Failure> {
    console.settle(&cx.sources, require_a_terminal("`step` prints the steps"))?;
    let contexts = Contexts::new();
    let ending = Stepper::new(&contexts, cx, program, options.settled(cx)).and_then(|stepper| {
        let screen = Screen::open().map_err(unusable)?;
        let terminal =
            TerminalScreen { screen: &screen, signal: &cx.limits.signal, progress: Some(&stepper.progress()) };
        terminal.converse(stepper).map_err(unusable)
    });
    let Some(Ending { output, result }) = console.settle(&cx.sources, ending)? else { return Ok(false) };
    let line_end = if output.is_empty() || output.ends_with('\n') { "" } else { "\n" };
    let value = console.print(&(output + line_end)).and(result);
    let printed = value.and_then(|value| value.map_or(Ok(()), |value| console.print(&(value + "\n"))));
    console.settle(&cx.sources, printed).map(|()| true)
}

/// Steps through a program's expansions until the user quits.
pub fn expand((stepwise, shown): (Stepwise, ShownSugars)) -> Result<(), Diagnostic> {
    require_a_terminal("`expand --steps` prints the expansions")?;
    let (screen, signal) = (Screen::open().map_err(unusable)?, &stepwise.cx.limits.signal);
    TerminalScreen { screen: &screen, signal, progress: None }
        .take_keys(&mut MacroStepper::new(stepwise, shown))
        .map_err(unusable)
}

fn require_a_terminal(otherwise: &str) -> Result<(), Diagnostic> {
    let error = || Diagnostic::invalid("--interactive needs a terminal").note(format!("without it, {otherwise}"));
    if Screen::is_available() { Ok(()) } else { Err(error()) }
}

fn unusable(error: io::Error) -> Diagnostic {
    Diagnostic::invalid(format!("cannot use the terminal: {error}"))
}

#[derive(Clone, Copy)]
struct TerminalScreen<'t> {
    screen: &'t Screen,
    signal: &'t Signal,
    /// The step that a move has come to, if steps are counted.
    progress: Option<&'t AtomicU64>,
}

impl TerminalScreen<'_> {
    fn converse(self, mut stepper: Stepper) -> io::Result<Option<Ending>> {
        let conversed = self.take_keys(&mut stepper);
        self.signal.clear();
        let ending = self.watched(&mut VecDeque::new(), || stepper.finish());
        conversed.map(|()| ending)
    }

    fn take_keys(self, stepper: &mut impl Interactive) -> io::Result<()> {
        let (mut typed, mut drawn) = (VecDeque::from([Input::Key(Key::Home)]), None);
        while !stepper.has_quit() {
            let size = self.screen.size();
            if typed.is_empty() && drawn.replace(size) != Some(size) {
                self.screen.draw(0, &stepper.screen(size.0, size.1))?;
            }
            let key = match typed.pop_front().map_or_else(|| self.screen.input(GLANCE), |input| Ok(Some(input)))? {
                None => continue,
                Some(Input::Quit) => break,
                Some(Input::Interrupt) => Key::Escape,
                Some(Input::Key(key)) => key,
            };
            self.signal.clear();
            self.watched(&mut typed, || stepper.press(key));
            drawn = None;
        }
        Ok(())
    }

    /// The terminal sends no signal for Ctrl-C while it gives single keys, so a thread looks out for it.
    fn watched<T>(self, typed: &mut VecDeque<Input>, work: impl FnOnce() -> T) -> T {
        std::thread::scope(|scope| {
            let (_working, ended) = mpsc::channel();
            scope.spawn(move || self.watch(typed, &ended).inspect_err(|_| self.signal.interrupt()));
            work()
        })
    }

    fn watch(self, typed: &mut VecDeque<Input>, ended: &Receiver<()>) -> io::Result<()> {
        while ended.recv_timeout(GLANCE) == Err(RecvTimeoutError::Timeout) {
            while let Some(input) = self.screen.input(Duration::ZERO)? {
                if !matches!(input, Input::Key(_)) {
                    typed.clear();
                    self.signal.interrupt();
                }
                typed.extend((input != Input::Interrupt).then_some(input));
            }
            let ((width, height), step) = (self.screen.size(), self.progress.map(|step| step.load(Ordering::Relaxed)));
            let place = step.map_or("expanding".to_owned(), |step| format!("at step {step}"));
            let line = Line::of(Ink::Strong, &format!("{place}; Ctrl-C stops"));
            self.screen.draw(height.saturating_sub(2), &[line.clipped(width)])?;
        }
        Ok(())
    }
}
