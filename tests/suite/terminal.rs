//! The REPL, the stepper and colour, through a real pseudo-terminal.

mod macros;

use std::fs;
use std::io::{Read, Write};
use std::path::Path;
use std::process::Command;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use rexpect::process::{PtyProcess, Signal, WaitStatus};
use rexpect::session::{PtySession, spawn_command};
use tempfile::TempDir;
use vt100::Color;

use crate::support::{ROOT, command};

const PATIENCE_MS: u64 = 60_000;

fn start(home: &Path, arguments: &str, variables: &[(&str, &str)]) -> PtySession {
    let mut command = command(home, arguments);
    command.env("TERM", "xterm").env("XDG_STATE_HOME", home).envs(variables.iter().copied());
    spawn_command(command, Some(PATIENCE_MS)).unwrap()
}

/// Types at the next prompt, and waits for an answer.
fn ask(repl: &mut PtySession, keys: &str, answer: &str) {
    repl.exp_string("lambda> ").unwrap();
    repl.send(keys).and_then(|_| repl.flush()).unwrap();
    repl.exp_string(answer).unwrap();
}

#[test]
fn entries_span_lines_and_names_complete() {
    let home = tempfile::tempdir().unwrap();
    let mut repl = start(home.path(), "--lang lambda", &[("NO_COLOR", "1")]);
    ask(&mut repl, "(* 111\r 3)\r", "333");
    ask(&mut repl, ":ru\t Hygi\t\r", "(HygienicAdd E e2)");
    ask(&mut repl, ":quit\r", "\n");
    repl.exp_eof().unwrap();
}

#[test]
fn ctrl_c_stops_an_evaluation_and_loses_nothing() {
    let home = tempfile::tempdir().unwrap();
    let mut repl = start(home.path(), "--lang lambda", &[("NO_COLOR", "1")]);
    ask(&mut repl, "sugar (Triple e) = (* 3 e)\r", "\n");
    ask(&mut repl, "(Triple 111) ((λ (x) (x x)) (λ (x) (x x)))\r", "333");
    repl.send_control('c').unwrap();
    repl.exp_string("interrupted").unwrap();
    ask(&mut repl, "(Triple 222)\r", "666");
}

#[test]
fn a_paste_that_is_not_bracketed_loses_no_line() {
    let home = tempfile::tempdir().unwrap();
    let mut repl = start(home.path(), "--lang lambda", &[("NO_COLOR", "1")]);
    let paste: String = (1000..1120).map(|number| format!("(* 3\r {number})\r")).collect();
    ask(&mut repl, &paste, "\n3000");
    (1001..1120).for_each(|number| drop(repl.exp_string(&format!("\n{}", 3 * number)).unwrap()));
}

#[test]
fn redirected_output_holds_the_results_and_no_prompt() {
    for terminal in ["xterm", "dumb"] {
        let (home, mut shell) = (tempfile::tempdir().unwrap(), Command::new("sh"));
        shell.args(["-c", "exec \"$0\" --lang lambda > out.txt", env!("CARGO_BIN_EXE_treacle")]);
        shell.current_dir(&home).env("TERM", terminal).env("XDG_STATE_HOME", home.path());
        let mut repl = spawn_command(shell, Some(PATIENCE_MS)).unwrap();
        ask(&mut repl, "(* 111 3)\n:quit\n", "lambda> ");
        repl.exp_eof().unwrap();
        assert_eq!(fs::read_to_string(home.path().join("out.txt")).unwrap(), "333\n", "{terminal}");
    }
}

#[test]
fn exit_leaves_the_repl_with_its_status() {
    let ending = Window::open("repl", &[], &[]).shows("scheme> ").press("(exit 7)\r").ends();
    assert!(matches!(ending, WaitStatus::Exited(_, 7)), "{ending:?}");
}

#[test]
fn history_outlives_the_repl() {
    let home = tempfile::tempdir().unwrap();
    ask(&mut start(home.path(), "--lang lambda", &[]), "(* 111 7)\r", "777");
    ask(&mut start(home.path(), "--lang lambda", &[]), "\x1b[A\r", "777");
}

#[test]
fn a_batch_shows_its_progress() {
    let home = tempfile::tempdir().unwrap();
    fs::write(home.path().join("quick.scm"), "1").unwrap();
    fs::write(home.path().join("endless.scm"), "(let loop () (loop))").unwrap();
    let mut batch = start(home.path(), "run quick.scm endless.scm", &[]);
    batch.exp_string("quick.scm:").unwrap();
    batch.exp_string("1/2").unwrap();
}

#[test]
fn the_redex_is_highlighted_unless_colour_is_off() {
    let home = tempfile::tempdir().unwrap();
    let output = |variables| start(home.path(), "step -e '(+ 1 (* 2 3))'", variables).exp_eof().unwrap();
    assert!(output(&[]).contains("(+ 1 \x1b[1m\x1b[33m(* 2 3)\x1b[0m)"));
    assert!(!output(&[("NO_COLOR", "1")]).contains('\x1b'));
}

const LEFT: &str = "\x1b[D";
const RIGHT: &str = "\x1b[C";
const END: &str = "\x1b[F";
const PAGE_DOWN: &str = "\x1b[6~";
const CTRL_C: &str = "\x03";

/// The command in a terminal emulator, of 24 rows and 80 columns to begin with.
struct Window {
    process: PtyProcess,
    keyboard: fs::File,
    output: Receiver<Vec<u8>>,
    emulator: vt100::Parser,
    home: TempDir,
}

impl Window {
    fn open(arguments: &str, files: &[(&str, &str)], variables: &[(&str, &str)]) -> Window {
        let home = tempfile::tempdir().unwrap();
        files.iter().for_each(|(name, text)| fs::write(home.path().join(name), text).unwrap());
        let mut command = command(home.path(), arguments);
        command.env("TERM", "xterm").env("XDG_STATE_HOME", home.path()).envs(variables.iter().copied());
        let mut process = PtyProcess::new(command).unwrap();
        process.set_kill_timeout(Some(1000));
        let (keyboard, mut reader) = (process.get_file_handle().unwrap(), process.get_file_handle().unwrap());
        let (sender, output) = mpsc::channel();
        std::thread::spawn(move || {
            let mut bytes = [0; 4096];
            while reader.read(&mut bytes).is_ok_and(|count| count > 0 && sender.send(bytes[..count].to_vec()).is_ok()) {
            }
        });
        let mut window = Window { process, keyboard, output, emulator: vt100::Parser::default(), home };
        window.resize(24, 80);
        window
    }

    /// The stepper, once it is on the screen.
    fn stepping(arguments: &str) -> Window {
        let mut window = Window::open(&format!("step --interactive {arguments}"), &[], &[]);
        window.shows("q quit");
        window
    }

    fn stty(&self, arguments: &[&str]) -> String {
        let run = Command::new("stty").args(arguments).stdin(self.process.get_file_handle().unwrap()).output();
        String::from_utf8(run.unwrap().stdout).unwrap()
    }

    fn resize(&mut self, rows: u16, columns: u16) {
        self.emulator.screen_mut().set_size(rows.try_into().unwrap(), columns.try_into().unwrap());
        self.stty(&["rows", &rows.to_string(), "columns", &columns.to_string()]);
    }

    #[track_caller]
    fn until(&mut self, wanted: &str, is_ready: impl Fn(&vt100::Screen) -> bool) -> &mut Window {
        let deadline = Instant::now() + Duration::from_millis(PATIENCE_MS);
        while !is_ready(self.emulator.screen()) {
            let left = deadline.checked_duration_since(Instant::now());
            let Some(bytes) = left.and_then(|left| self.output.recv_timeout(left).ok()) else {
                panic!("expected {wanted} on this screen:\n{}", self.emulator.screen().contents());
            };
            self.emulator.process(&bytes);
        }
        self
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Window {
        self.until(text, |screen| screen.contents().contains(text))
    }

    /// Waits until the text that has some look is this.
    #[track_caller]
    fn marks(&mut self, text: &str, has_look: impl Fn(&vt100::Cell) -> bool) -> &mut Window {
        self.until(text, |screen| {
            let (rows, columns) = screen.size();
            let row = |row| (0..columns.get()).filter_map(move |column| screen.cell(row, column));
            (0..rows.get())
                .any(|at| row(at).filter(|cell| has_look(cell)).map(vt100::Cell::contents).collect::<String>() == text)
        })
    }

    fn press(&mut self, keys: &str) -> &mut Window {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    /// Waits for an empty prompt, and enters a line at it.
    #[track_caller]
    fn enter(&mut self, line: &str) -> &mut Window {
        let is_at_a_prompt = |screen: &vt100::Screen| {
            let row = screen.rows(0, 80).nth(screen.cursor_position().0.into()).unwrap();
            !screen.alternate_screen() && row.trim_end().ends_with('>') && screen.bracketed_paste()
        };
        self.until("a prompt", is_at_a_prompt).press(line).until(line, |screen| !is_at_a_prompt(screen)).press("\r")
    }

    fn write(&mut self, file: &str, text: &str) -> &mut Window {
        fs::write(self.home.path().join(file), text).unwrap();
        self
    }

    /// Waits for the end, and sees that the terminal is as it was.
    #[track_caller]
    fn ends(&mut self) -> WaitStatus {
        self.until("the first screen", |screen| !screen.alternate_screen() && !screen.hide_cursor());
        let status = self.process.wait().unwrap();
        assert!(self.stty(&["-a"]).contains(" icanon"));
        status
    }
}

#[test]
fn the_stepper_goes_forward_and_back_and_says_why() {
    let mut window = Window::stepping("--lang bool -e '(And (Or #t #f) (And #f #t))'");
    window.shows("next: sugar Or, at <-e>:1:6").marks("(Or #t #f)", |cell| cell.fgcolor() == Color::Idx(3));
    window.press("w").shows("(And □ (And #f #t))  derived for And").shows("sugar (Or e1 e2)  = (if e1 #t e2)");
    window.shows("e2 = #f").press("w").press(RIGHT).shows("Or → (And #t (And #f #t))");
    window.press(END).shows("step 6, the last").shows("finished, with the value #f");
    window.press(LEFT).shows("step 4 ·").press("vvv").shows("step 4 · mixed view").press(RIGHT).shows("(if #f #t #f)");
    window.press("v").shows("step 2 · core view").press("V").shows("step 5 · mixed view");
    window.press("vv<eOr\r").shows("step 0 · surface view · Or is open").press(" ").shows("(And (if #t #t #f)");
    assert!(matches!(window.press("q").ends(), WaitStatus::Exited(_, 0)));
}

#[test]
fn going_back_repeats_no_effect() {
    let program =
        r#"(let ((line (read-line))) (with-output-to-file "notes" (lambda () (display line))) (list line 1))"#;
    let mut window = Window::open("step --interactive main.scm", &[("main.scm", program)], &[]);
    let notes = window.home.path().join("notes");
    window.shows("q quit").press(END).shows("the program reads a line: ").press("typed\r");
    window.shows("finished, with the value (\"typed\" 1)");
    assert_eq!(fs::read_to_string(&notes).unwrap(), "typed");
    window.write("notes", "edited").press("\x1b[H").shows("step 0 ·").press(END);
    window.shows("finished, with the value (\"typed\" 1)").press("q").ends();
    assert_eq!(fs::read_to_string(&notes).unwrap(), "edited");
}

#[test]
fn the_manual_shows_a_true_screen() {
    let page = fs::read_to_string(format!("{ROOT}/docs/reference/stepper.md")).unwrap();
    let between = |start, end| page.split_once(start).unwrap().1.split_once(end).unwrap().0;
    let mut window = Window::stepping(between("Here is `treacle step -i ", "`"));
    window.press(RIGHT).press("w").until("the manual's screen", |screen| {
        let rows: Vec<_> =
            screen.rows(0, 80).map(|row| row.trim_end().to_owned()).filter(|row| !row.is_empty()).collect();
        rows.join("\n") == between("```screen\n", "\n```")
    });
}

#[test]
fn the_stepper_skips_and_searches() {
    let program = "(define (f n) (if (= n 0) 0 (+ 100 (f (- n 1))))) (list (* 2 (f 3)) (abs -7))";
    let mut window = Window::stepping(&format!("-e '{program}'"));
    window.shows("form 2 of 2").press("o").shows("(list (* 2 300) (abs -7))");
    window.press("<rf\r").shows("step 4 ·").press("n").shows("step 8 ·").press("N").shows("step 4 ·");
    window
        .press("u")
        .shows("step 18 ·")
        .press("\\(f 1)\r")
        .shows("step 8 ·")
        .press("/abs 7\r")
        .shows("no later step has");
    window
        .press("g12\r")
        .shows("step 12 ·")
        .press("gx\r")
        .shows("expected a number")
        .press("g999\r")
        .shows("the run ends");
}

#[test]
fn a_branch_can_be_chosen_again() {
    let mut window = Window::stepping("--lang resugaring -e '(+ (amb 1 2) (amb 10 20 (amb)))'");
    window.shows("→ 1: 1").press("2").shows("(+ 2 (amb 10").press("3").shows("this branch has no outcome");
    window.press(LEFT).shows("→ 3: (amb)").press("2>").shows("with the value 22");
    window.press("<1>").shows("→ 1: 10").press(RIGHT).press(RIGHT).shows("with the value 11");
}

#[test]
fn an_endless_run_is_interrupted_and_gone_back_in() {
    let mut window = Window::stepping("-e '(define n 0) (let loop () (set! n (+ n 1)) (loop))'");
    window.press("g200000\r").shows("step 20000").press("s").shows("n = 66665");
    // Any key may be slow on a busy machine, so those before a long move are seen to be done.
    window.press("hhhhhhhhx").shows("`x` does nothing").shows("n = 66663");
    window.press(END).shows("Ctrl-C stops").press(CTRL_C).shows("interrupted");
    window.press("/nowhere").shows("search for: nowhere").press("\r").shows("Ctrl-C stops");
    window.press(CTRL_C).shows("interrupted").press("<").shows("n = 0");
    assert!(matches!(window.press("q").ends(), WaitStatus::Exited(_, 0)));
}

#[test]
fn the_stepper_tells_how_a_run_failed() {
    let mut window = Window::stepping("--lang lambda -e '(+ 1 (Not (+ #t 2)))'");
    assert!(matches!(
        window.shows("stuck at (+ #t 2)").shows("needs a number").press("q").ends(),
        WaitStatus::Exited(_, 1)
    ));
    let mut window = Window::stepping("--max-steps 30 -e '(let loop () (loop))'");
    assert!(matches!(window.press(END).shows("stopped after 30 steps").press("q").ends(), WaitStatus::Exited(_, 3)));
}

#[test]
fn a_failure_deep_in_a_context_is_abbreviated() {
    let mut window = Window::stepping("--max-depth 200 -e '(define (f n) (+ 1 (f n))) (f 1)'");
    window.press(END).shows("more than 200 frames deep").shows("(⋯189⋯").press(LEFT).press("w").shows("⋯ 179 more");
}

#[test]
fn a_view_that_cannot_be_had_is_passed_over() {
    let mut window = Window::stepping("--lang lambda --show mixed -e '(Map (λ (x) x) (list 1))'");
    window.press("v").shows("no core view: the expansion of `Map`").shows("step 0 · surface view");
}

#[test]
fn the_standalone_engine_has_a_core_view() {
    let mut window = Window::stepping("--lang bool --engine standalone --show mixed -e '(Not (Not #t))'");
    window.shows("next: rule Not-1").press("v").shows("(if (if #t #f #t) #f #t)").press("V").shows("next: rule Not-1");
}

#[test]
fn a_definition_with_no_steps_to_show_is_quoted() {
    Window::stepping("-e '(define x 1)'").shows("finished").shows("1 │ (define x 1)");
}

#[test]
fn a_tall_term_scrolls_and_the_screen_follows_its_size() {
    let items: Vec<_> = (0..75).map(|n| if n == 50 { "(+ 1 2)".to_owned() } else { format!("(list {n})") }).collect();
    let mut window = Window::stepping(&format!("--lang lambda -e '(list {})'", items.join(" ")));
    window.shows("(list 51)").shows("↑ 45 more lines").press(&PAGE_DOWN.repeat(3)).shows("(list 74))");
    window.resize(10, 30);
    window
        .until("keys in the last row", |screen| screen.rows(0, 30).last().unwrap() == "←→ step  w why  ? keys  q quit");
}

#[test]
fn a_key_is_heard_when_it_comes_with_a_change_of_size() {
    let mut window = Window::stepping("-e '(let loop () (loop))'");
    // During a move the terminal is looked at only now and then, so the two are found together.
    for rows in 20..24 {
        window.press(END).shows("Ctrl-C stops").resize(rows, 80);
        window.press(CTRL_C).shows("interrupted");
        window.press("<").shows("step 0 ·");
    }
}

#[test]
fn a_long_paste_is_read_to_its_end() {
    Window::stepping("-e '(+ 1 2)'").press(&("j".repeat(3000) + "x")).shows("`x` does nothing");
}

#[test]
fn keys_left_over_from_one_stepper_do_not_reach_the_next() {
    let mut window = Window::open("", &[], &[]);
    window.enter(":step (+ 1 2)").shows("q quit").press("qq").shows("nothing has changed");
    window.enter(":step (* 4 5)").shows("q quit").press("x").shows("`x` does nothing");
}

#[test]
fn a_programs_text_cannot_drive_the_terminal() {
    let files = [("a.scm", "(display \"\\x1b;[?1049l\\a\") ; \x1b[2J\n(+ 1 2)")];
    let mut window = Window::open("step -i a.scm", &files, &[("NO_COLOR", "1")]);
    window.shows("; \\x1b;[2J").press("ll").shows("form 2 of 2").shows("\n\\x1b;[?1049l\\x7;");
    window.marks("(+ 1 2)", vt100::Cell::inverse).marks("", |cell| cell.fgcolor() != Color::Default);
    assert!(window.emulator.screen().alternate_screen());
}

#[test]
fn the_terminal_is_restored_when_the_stepper_is_terminated() {
    let mut window = Window::stepping("-e '(let loop () (loop))'");
    window.press(END).shows("Ctrl-C stops").process.signal(Signal::SIGTERM).unwrap();
    assert!(matches!(window.ends(), WaitStatus::Signaled(_, Signal::SIGTERM, _)));
}

/// The terminal does not control the process, so no signal ends it.
#[test]
#[cfg(target_os = "linux")]
fn the_stepper_ends_when_its_terminal_hangs_up() {
    use rustix::pty::{self, OpenptFlags};

    use crate::support::status_within;

    let flags = OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC;
    let emulator = fs::File::from(pty::openpt(flags).unwrap());
    pty::unlockpt(&emulator).unwrap();
    let terminal = || pty::ioctl_tiocgptpeer(&emulator, flags).unwrap();
    let mut stepper = command(Path::new(ROOT), "step -i -e 1");
    let child = stepper.env("TERM", "xterm").stdin(terminal()).stdout(terminal()).stderr(terminal()).spawn().unwrap();
    drop(stepper);
    // It must be idle, with nothing more to draw.
    let (mut drawn, mut bytes) = (Vec::new(), [0; 4096]);
    while !String::from_utf8_lossy(&drawn).contains("quit") {
        let count = (&emulator).read(&mut bytes).unwrap();
        drawn.extend(&bytes[..count]);
    }
    drop(emulator);
    assert_eq!(status_within(Duration::from_millis(PATIENCE_MS), child), Some(2));
}

#[test]
fn a_stepped_term_takes_effect_once_or_not_at_all() {
    let mut window = Window::open("", &[], &[]);
    let step = ":step (set! n (+ n 1)) (define m (* n 2)) (+ m 1)";
    window.enter("(define n 100)").enter(step).shows("q quit").press("lllll").shows("form 2 of 3").press("q");
    window.shows("nothing has changed").enter("(list 'n n)").shows("(n 100)").enter("m").shows("unbound");
    window.enter(step).shows("q quit").press("><><lq").shows("\n203\n").enter("(list n m)").shows("(101 202)");
    window.enter(":print (+ n 1)").shows("+ → 102");
}

#[test]
fn input_is_highlighted_and_brackets_are_matched() {
    let mut window = Window::open("--lang lambda", &[], &[]);
    window.shows("lambda>").press("(if (Not #t) \"(\" [x 1]");
    for (text, colour) in [("if", 4), ("Not", 5), ("#t1", 6), ("\"(\"", 2), ("[]", 3)] {
        window.marks(text, |cell| cell.fgcolor() == Color::Idx(colour));
    }
    window.press("]").marks("]", |cell| cell.fgcolor() == Color::Idx(1));
}

#[test]
fn reload_takes_edited_files_unless_they_are_faulty() {
    let base = |value| format!("language base extends scheme sugar (Base) = {value}");
    let files =
        [("base.lang", &*base(10)), ("mine.lang", "language mine extends \"base.lang\""), ("f.scm", "(define f 1)")];
    let mut window = Window::open("repl --lang mine.lang --load f.scm", &files, &[]);
    window.enter("(define (all) (list (Base) f))").enter("(define f 5)").enter("(all)").shows("(10 5)");
    window.write("base.lang", &base(20)).write("f.scm", "(define f 2)").enter(":reload");
    window
        .shows("a file defines it: (define f 5)")
        .shows("reloaded mine.lang and 1 file")
        .enter("(all)")
        .shows("(20 2)");
    window.write("base.lang", &base(30)).write("f.scm", "(define f (car 3))").enter(":reload");
    window.shows("the old definitions are kept").enter("(cons 0 (all))").shows("(0 20 2)");
}
