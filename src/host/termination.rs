//! Putting off a request to terminate until the terminal has been restored.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

struct Requests {
    are_obeyed_at_once: Arc<AtomicBool>,
    /// The number of a signal that is waiting, or 0.
    waiting: Arc<AtomicUsize>,
}

static REQUESTS: LazyLock<Requests> = LazyLock::new(|| {
    let requests = Requests { are_obeyed_at_once: Arc::new(true.into()), waiting: Arc::default() };
    for signal in signal_hook::consts::TERM_SIGNALS.iter().filter(|&&signal| signal != signal_hook::consts::SIGINT) {
        // Without a handler the signal ends the process at once, and only the terminal's state is lost.
        drop(signal_hook::flag::register_conditional_default(*signal, requests.are_obeyed_at_once.clone()));
        drop(signal_hook::flag::register_usize(*signal, requests.waiting.clone(), *signal as usize));
    }
    requests
});

/// A signal that comes while this exists takes effect when it is dropped.
pub struct Reprieve(&'static Requests);

impl Reprieve {
    pub fn start() -> Reprieve {
        REQUESTS.are_obeyed_at_once.store(false, Ordering::SeqCst);
        Reprieve(&REQUESTS)
    }

    pub fn is_over(&self) -> bool {
        self.0.waiting.load(Ordering::SeqCst) != 0
    }
}

impl Drop for Reprieve {
    fn drop(&mut self) {
        self.0.are_obeyed_at_once.store(true, Ordering::SeqCst);
        if self.is_over() {
            drop(signal_hook::low_level::emulate_default_handler(self.0.waiting.load(Ordering::SeqCst) as i32));
        }
    }
}
