//! The stepper's moves, timed through a pseudo-terminal.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::Command;
use std::time::Instant;

use rexpect::process::PtyProcess;

use crate::header;
use crate::peers::SCHEME_FIB;
use crate::process::TREACLE;

const LEFT: &str = "\x1b[D";

/// What the table calls it, its keys, and how many times they are pressed.
type Move = (&'static str, &'static str, usize);

pub fn report() -> String {
    let runs: [(&str, String, &[Move]); 3] = [
        (
            "`(fib 30)`",
            format!("{SCHEME_FIB} (fib 30)"),
            &[
                ("`>`, from the start", ">", 1),
                ("`g`, back to step 6,000,001", "g6000001\r", 1),
                ("`←`, 1,000 times", LEFT, 1000),
                ("`v`, twice, to `mixed`", "v", 2),
                ("`v`, to `core`, which runs again from the start, as `e` does", "v", 1),
                ("`g`, to step 9,999", "g9999\r", 1),
            ],
        ),
        (
            "an endless loop of `set!`",
            "(let ((n 0)) (let loop () (set! n (+ n 1)) (loop)))".into(),
            &[
                ("`g`, to step 1,000,000", "g1000000\r", 1),
                ("`g`, on to step 100,000,000", "g100000000\r", 1),
                ("`g`, back to step 50,000,000", "g50000000\r", 1),
            ],
        ),
        (
            "`(fib 30)`, with a list of a million numbers alive",
            format!("{SCHEME_FIB} (define numbers (make-list 1000000 0)) (fib 30)"),
            &[("`>`, from the start", ">", 1), ("`g`, back to step 10,000,000", "g10000000\r", 1)],
        ),
    ];
    let mut table = header("run | move | time | memory").replacen("---:", "---", 1);
    for (mut title, program, moves) in runs {
        let mut window = Window::open(&program);
        for &(name, keys, times) in moves {
            let start = Instant::now();
            (0..times).for_each(|_| window.press(keys));
            let (ms, title) = (start.elapsed().as_secs_f64() * 1e3, std::mem::take(&mut title));
            table += &format!("| {title} | {name} | {ms:.0} ms | {} MiB |\n", window.peak_mib());
        }
    }
    table
}

struct Window {
    /// Dropping it ends the stepper.
    _process: PtyProcess,
    pid: String,
    terminal: BufReader<File>,
    emulator: vt100::Parser,
}

impl Window {
    fn open(program: &str) -> Window {
        let script = r#"echo $$ && stty rows 24 columns 80 && exec "$0" step --interactive -e "$1""#;
        let mut command = Command::new("sh");
        command.args(["-c", script, TREACLE, program]).env("TERM", "xterm");
        let mut process = PtyProcess::new(command).unwrap();
        process.set_kill_timeout(Some(1000));
        let (mut terminal, mut pid) = (BufReader::new(process.get_file_handle().unwrap()), String::new());
        terminal.read_line(&mut pid).unwrap();
        let mut window = Window { _process: process, pid, terminal, emulator: vt100::Parser::default() };
        window.press("");
        window
    }

    /// Returns once the first line, which gives the step and the view, has changed.
    fn press(&mut self, keys: &str) {
        let (before, mut bytes) = (self.first_line(), [0; 1 << 16]);
        self.terminal.get_mut().write_all(keys.as_bytes()).unwrap();
        while self.first_line() == before || !self.first_line().contains(" view") {
            let count = self.terminal.read(&mut bytes).expect("the stepper is still open");
            self.emulator.process(&bytes[..count]);
        }
    }

    fn first_line(&self) -> String {
        self.emulator.screen().rows(0, 80).next().unwrap()
    }

    fn peak_mib(&self) -> u64 {
        let status = fs::read_to_string(format!("/proc/{}/status", self.pid.trim())).unwrap();
        let kib = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB")?.trim().parse().ok());
        kib.map(|kib: u64| kib / 1024).expect("Linux gives the peak memory")
    }
}
