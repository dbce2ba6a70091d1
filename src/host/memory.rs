use std::sync::{Arc, Mutex};
use std::time::Duration;

use crate::syntax::Signal;

const INTERVAL: Duration = Duration::from_millis(20);

/// Stops whatever is running when the process outgrows its limit.
#[derive(Clone)]
pub struct Watchdog(Arc<Mutex<Vec<Signal>>>);

impl Watchdog {
    pub fn start(mebibytes: usize) -> Watchdog {
        let watchdog = Watchdog(Arc::default());
        let watched = watchdog.0.clone();
        std::thread::spawn(move || {
            let mut before = 0;
            loop {
                std::thread::sleep(INTERVAL);
                let now = memory_stats::memory_stats().map_or(0, |memory| memory.physical_mem >> 20);
                // Freed memory may stay with the process, so only growth counts against the next run.
                if now > mebibytes && now > before {
                    watched.lock().iter().flat_map(|signals| signals.iter()).for_each(Signal::exhaust_memory);
                }
                before = now;
            }
        });
        watchdog
    }

    pub fn watch(&self, signal: &Signal) {
        self.0.lock().iter_mut().for_each(|signals| signals.push(signal.clone()));
    }
}

/// The most bytes that the process has had in memory, where the system says; and otherwise those that it has now.
pub fn peak_memory() -> usize {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kibibytes =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next()?.parse::<usize>().ok());
    kibibytes.map_or_else(|| memory_stats::memory_stats().map_or(0, |memory| memory.physical_mem), |peak| peak << 10)
}
