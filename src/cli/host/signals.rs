//! Ctrl-C, and requests to terminate.

use signal_hook::consts::SIGINT;

use crate::syntax::Signal;

/// From now on Ctrl-C stops an evaluation. If no handler can be set, it still ends the process.
pub fn catch_interrupts(signal: &Signal) {
    let (variable, value) = signal.interrupt_flag();
    drop(signal_hook::flag::register_usize(SIGINT, variable, value));
}

/// From now on a request to terminate first calls `clean_up`. Nothing is printed after that.
#[cfg(unix)]
pub fn before_termination(clean_up: fn()) {
    use signal_hook::consts::{SIGQUIT, SIGTERM};
    let Ok(mut requests) = signal_hook::iterator::Signals::new([SIGTERM, SIGQUIT]) else { return };
    std::thread::spawn(move || {
        let (request, _output) = (requests.forever().next(), std::io::stdout().lock());
        clean_up();
        request.map(signal_hook::low_level::emulate_default_handler)
    });
}
