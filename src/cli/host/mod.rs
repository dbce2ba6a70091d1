//! The outside world, for the command line alone: files, the terminal, signals, and the memory in use.

mod files;
mod memory;
mod native;
mod process;
mod sandbox;
mod screen;
mod signals;

use std::io::{IsTerminal, Write, stderr, stdout};
use std::time::Duration;

use anstream::{AutoStream, ColorChoice};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

pub use files::{ENCODING, STANDARD_INPUT, input_lines, read_input};
pub use memory::{Watchdog, growth_during, release_if_stopped, resident_bytes};
pub use native::NativeHost;
pub use process::CoreProcess;
pub use sandbox::Sandbox;
pub use screen::{Input, Screen};
pub use signals::catch_interrupts;

use crate::render::Page;
use crate::session::command::Console;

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
    Console {
        out,
        err,
        page: Page { width, colour },
        colours_messages,
        is_terminal: stdout().is_terminal(),
        reporter: None,
    }
}

/// A release build does not unwind, so no destructor would give the terminal back.
pub fn exit_on_panic() {
    const STATUS_OF_A_PANIC: i32 = 101;
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        screen::restore();
        report(panic);
        std::process::exit(STATUS_OF_A_PANIC)
    }));
}

/// The line editor writes to standard output. If that is a file or a pipe, this keeps it for the console alone.
#[cfg(unix)]
pub fn prompt_on_standard_error(console: &mut Console) -> std::io::Result<()> {
    if !console.is_terminal {
        console.out = Box::new(std::fs::File::from(rustix::io::dup(stdout())?));
        rustix::stdio::dup2_stdout(stderr())?;
    }
    Ok(())
}

/// A bar on standard error, which is drawn only on a terminal.
pub fn progress(length: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {msg} {elapsed}").expect("the template is valid");
    let bar = ProgressBar::new(length as u64).with_style(style).with_finish(ProgressFinish::AndClear);
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(250));
    }
    bar
}
