//! Keeping the process within `--max-memory`, and within what the system allows.

use std::io::Write;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::caps;
use crate::syntax::{Shortage, Signal};

const INTERVAL: Duration = Duration::from_millis(20);
/// Under a cap, there may be little room to overshoot.
const INTERVAL_UNDER_CAP: Duration = Duration::from_millis(2);
const MEBIBYTE: usize = 1 << 20;

/// Prepares for `ulimit -v`, if it is set. That may start the command again, so it must come first.
#[cfg(unix)]
pub fn fit_address_space() {
    use std::os::unix::process::CommandExt;
    const RESERVE: &str = "MIMALLOC_ARENA_RESERVE";

    if caps::address_space().is_none() {
        return;
    }
    // Before `main` the allocator reserves a gibibyte, which may leave no room for stacks. It obeys only this variable.
    if let (None, Ok(path)) = (std::env::var_os(RESERVE), std::env::current_exe()) {
        drop(std::process::Command::new(path).args(std::env::args_os().skip(1)).env(RESERVE, "32MiB").exec());
    }
    // One large request can fail before the watchdog looks. Rust then says so and aborts, which is a limit too.
    let (status, always) = (Shortage::System.fault().severity.exit_status().into(), Arc::new(true.into()));
    drop(signal_hook::flag::register_conditional_shutdown(signal_hook::consts::SIGABRT, status, always));
}

#[cfg(not(unix))]
pub fn fit_address_space() {}

/// Stops whatever is running when the process outgrows its limit.
#[derive(Clone)]
pub struct Watchdog(Arc<Mutex<Vec<Signal>>>);

/// In bytes that are in memory.
struct Budget {
    /// Past this, a run is told to stop.
    limit: usize,
    /// Past this, it has not listened, and the process ends.
    ceiling: usize,
    shortage: Shortage,
}

impl Budget {
    fn new(asked: usize) -> Budget {
        let unused = memory_stats::memory_stats().map_or(0, |now| now.virtual_mem.saturating_sub(now.physical_mem));
        let room = caps::address_space().map(|cap| cap.saturating_sub(unused.min(cap / 4)));
        // A table that doubles is for a moment in both places, and the new one is reserved before it is filled.
        let caps = [room.map(|room| (room / 5 * 2, room / 4 * 3)), caps::resident().map(|cap| (cap / 2, cap / 8 * 7))];
        let own = (asked, asked.saturating_mul(3).saturating_add(256 * MEBIBYTE));
        let (limit, ceiling) = caps.into_iter().flatten().fold(own, |a, b| (a.0.min(b.0), a.1.min(b.1)));
        Budget { limit, ceiling, shortage: if limit < asked { Shortage::System } else { Shortage::Limit } }
    }
}

impl Watchdog {
    pub fn start(mebibytes: usize) -> Watchdog {
        let watchdog = Watchdog(Arc::default());
        let own = watchdog.clone();
        let thread = std::thread::Builder::new().stack_size(MEBIBYTE / 4);
        // Where no thread can be had, a run that needs little memory should still work.
        drop(thread.spawn(move || own.patrol(&Budget::new(mebibytes.saturating_mul(MEBIBYTE)))));
        watchdog
    }

    pub fn watch(&self, signal: &Signal) {
        self.0.lock().iter_mut().for_each(|signals| signals.push(signal.clone()));
    }

    fn patrol(&self, Budget { limit, ceiling, shortage }: &Budget) {
        let mut before = 0;
        loop {
            std::thread::sleep(if *shortage == Shortage::System { INTERVAL_UNDER_CAP } else { INTERVAL });
            let now = memory_stats::memory_stats().map_or(0, |memory| memory.physical_mem);
            // Freed memory may stay with the process, so only growth counts against the next run.
            if now > *limit && now / MEBIBYTE > before / MEBIBYTE {
                let signals = self.0.lock();
                signals.iter().flat_map(|all| all.iter()).for_each(|signal| signal.exhaust_memory(*shortage));
            }
            if now > *ceiling {
                let fault = shortage.fault();
                drop(writeln!(std::io::stderr(), "error: {}\n = {}", fault.message, fault.notes.join("\n = ")));
                std::process::exit(fault.severity.exit_status().into());
            }
            before = now;
        }
    }
}

/// The most bytes that the process has had in memory, where the system says; and otherwise those that it has now.
pub fn peak_memory() -> usize {
    let peak = caps::bytes_in("/proc/self/status", "VmHWM:");
    peak.or_else(|| memory_stats::memory_stats().map(|memory| memory.physical_mem)).unwrap_or(0)
}
