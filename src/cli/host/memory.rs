//! Keeping the process within `--max-memory`, and within what the system allows.

use std::io::Write;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System};

use crate::syntax::{Severity, Shortage, Signal};

const INTERVAL: Duration = Duration::from_millis(20);
/// Under a cap, there may be little room to overshoot.
const INTERVAL_UNDER_CAP: Duration = Duration::from_millis(2);
const MEBIBYTE: usize = 1 << 20;

/// Stops whatever is running when the process outgrows its limit.
#[derive(Clone)]
pub struct Watchdog(Arc<Mutex<Vec<Signal>>>);

/// In resident bytes.
struct Budget {
    /// Past this, a run is told to stop.
    limit: usize,
    /// Past this, the run has not stopped in time, and the process ends.
    ceiling: usize,
    shortage: Shortage,
}

impl Budget {
    fn new(asked: usize) -> Budget {
        let unused = memory_stats::memory_stats().map_or(0, |now| now.virtual_mem.saturating_sub(now.physical_mem));
        let room = address_space().map(|cap| cap.saturating_sub(unused.min(cap / 4)));
        if room.is_some() {
            // One large request can fail before the watchdog looks. Rust then says so and aborts, which is a limit too.
            let (status, always) = (Severity::Limit.exit_status().into(), Arc::new(true.into()));
            drop(signal_hook::flag::register_conditional_shutdown(signal_hook::consts::SIGABRT, status, always));
            // So can a request for more stack, at which `stacker` panics.
            let usual = std::panic::take_hook();
            std::panic::set_hook(Box::new(move |panic| match panic.payload_as_str() {
                Some(message) if message.contains("allocate stack") => give_up(Shortage::System),
                _ => usual(panic),
            }));
        }
        // A table that doubles is for a moment in both places, and the new one is reserved before it is filled.
        let caps = [room.map(|room| (room / 5 * 2, room / 4 * 3)), resident_cap().map(|cap| (cap / 2, cap / 8 * 7))];
        let own = (asked, asked.saturating_mul(3).saturating_add(256 * MEBIBYTE));
        let (limit, ceiling) = caps.into_iter().flatten().fold(own, |a, b| (a.0.min(b.0), a.1.min(b.1)));
        Budget { limit, ceiling, shortage: if limit < asked { Shortage::System } else { Shortage::Limit } }
    }
}

/// The bytes that `ulimit` lets the process reserve.
fn address_space() -> Option<usize> {
    #[cfg(unix)]
    use rustix::process::{Resource::*, getrlimit};
    cfg_select! {
        unix => [As, Data].into_iter().filter_map(|limit| Some(getrlimit(limit).current? as usize)).min(),
        _ => None,
    }
}

/// The bytes that the process's control group, or the machine, lets it occupy.
fn resident_cap() -> Option<usize> {
    let (mut system, own) = (System::new().ok()?, sysinfo::get_current_pid().ok()?);
    system.refresh_memory();
    system.refresh_processes_specifics(ProcessesToUpdate::Some(&[own]), false, ProcessRefreshKind::nothing());
    Some(system.process(own)?.cgroup_limits().map_or(system.total_memory(), |group| group.total_memory) as usize)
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

    /// A signal that is raised when memory runs short.
    pub fn new_signal(&self) -> Signal {
        let signal = Signal::default();
        self.0.lock().iter_mut().for_each(|signals| signals.push(signal.clone()));
        signal
    }

    fn patrol(&self, Budget { limit, ceiling, shortage }: &Budget) {
        let mut before = 0;
        loop {
            std::thread::sleep(if *shortage == Shortage::System { INTERVAL_UNDER_CAP } else { INTERVAL });
            let now = resident_bytes();
            // Freed memory may stay with the process, so only growth counts against the next run.
            if now > *limit && now / MEBIBYTE > before / MEBIBYTE {
                let signals = self.0.lock();
                signals.iter().flat_map(|all| all.iter()).for_each(|signal| signal.exhaust_memory(*shortage));
            }
            if now > *ceiling {
                give_up(*shortage);
            }
            before = now;
        }
    }
}

/// Gives back to the system what a stopped run has freed, which would count against the next run while it stayed
/// resident. The allocator keeps it by thread, so the run's own thread must call this.
pub fn release_if_stopped(signal: &Signal) {
    if signal.poll().is_err() {
        mimalloc::collect(true);
    }
}

fn give_up(shortage: Shortage) -> ! {
    let error = shortage.error();
    drop(writeln!(std::io::stderr(), "error: {}\n = {}", error.message, error.notes.join("\n = ")));
    std::process::exit(error.severity.exit_status().into())
}

pub fn resident_bytes() -> usize {
    memory_stats::memory_stats().map_or(0, |memory| memory.physical_mem)
}

/// The most by which the process grows during some work. Freed memory is given back late, so samples miss little.
pub fn growth_during(work: &mut dyn FnMut()) -> usize {
    mimalloc::collect(true);
    let (before, (working, ended)) = (resident_bytes(), mpsc::channel::<()>());
    let sampler = std::thread::spawn(move || {
        let tick = || (ended.recv_timeout(INTERVAL_UNDER_CAP) == Err(RecvTimeoutError::Timeout)).then(resident_bytes);
        std::iter::from_fn(tick).max()
    });
    work();
    let last = resident_bytes();
    drop(working);
    sampler.join().ok().flatten().unwrap_or(0).max(last).saturating_sub(before)
}
