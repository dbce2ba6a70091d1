//! The outside world, for `cli` and `repl` alone: files, the terminal, and the memory in use.

mod caps;
mod encoding;
mod files;
mod memory;
mod screen;
mod termination;

use std::io::{IsTerminal, Write, stderr, stdout};
use std::time::Duration;

use anstream::{AutoStream, ColorChoice};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

pub use files::{STANDARD_INPUT, input_lines, read_file, read_input};
pub use memory::{Watchdog, fit_address_space, peak_memory};
pub use screen::{Input, Screen};

use crate::command::Console;
use crate::render::Page;

/// The width that is assumed of a file or a pipe.
const PLAIN_WIDTH: usize = 100;

pub fn console() -> Console<'static> {
    let (colour, colours_messages) =
        (AutoStream::choice(&stdout()) != ColorChoice::Never, AutoStream::choice(&stderr()) != ColorChoice::Never);
    // Without colour the stream is left alone, so that what a program prints is not filtered.
    let out: Box<dyn Write> = if colour { Box::new(AutoStream::always(stdout())) } else { Box::new(stdout()) };
    let err: Box<dyn Write> =
        if colours_messages { Box::new(AutoStream::always(stderr())) } else { Box::new(stderr()) };
    let width = terminal_size::terminal_size_of(stdout()).map_or(PLAIN_WIDTH, |(width, _)| width.0.into());
    Console { out, err, page: Page { width, colour }, colours_messages, is_terminal: stdout().is_terminal() }
}

/// A bar on standard error, which is drawn only on a terminal.
pub fn progress(length: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {msg} {elapsed}")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::new(length as u64).with_style(style).with_finish(ProgressFinish::AndClear);
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(250));
    }
    bar
}
