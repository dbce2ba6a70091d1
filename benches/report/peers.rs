//! Treacle beside Redex, Maude, Guile and Chez; how its time grows; and what stepping and starting cost.

use std::fs;

use crate::header;
use crate::maude;
use crate::process::{Run, TREACLE, best, run};
use crate::workloads::{FIB, GROWING, ODD, Workload, in_project};

pub const SCHEME_FIB: &str = "(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))";

pub fn report() -> String {
    [semantics(), scheme(), growth(), stepping(), start_up()].join("\n")
}

fn ours(workload: &Workload, size: usize, answer: &str) -> Run {
    best(&[TREACLE, "run", "--lang", workload.language, "-"], &(workload.program)(size), answer)
}

fn steps_of(language: &str, program: &str) -> f64 {
    let counted = run(&["sh", "-c", r#""$0" run --quiet --stats --lang "$1" - 2>&1"#, TREACLE, language], program);
    counted
        .output
        .split_whitespace()
        .next()
        .and_then(|steps| steps.parse().ok())
        .expect("--stats starts with the steps")
}

fn semantics() -> String {
    let mut table = header("work | the peer | Treacle | times faster");
    let redex = run(&["racket", "benches/peers/redex.rkt"], &(FIB.program)(11)).output;
    let figure =
        |name: &str| redex.lines().find_map(|line| line.strip_prefix(name)?.trim().parse::<f64>().ok()).unwrap();
    let theirs = figure("steps") / figure("ms") * 1e3;
    let rate = steps_of(FIB.language, &(FIB.program)(27)) / ours(&FIB, 27, "196418").seconds;
    table += &format!(
        "| fib, against Redex | {theirs:.0} steps/s | {:.1} million steps/s | {:.0} |\n",
        rate / 1e6,
        rate / theirs
    );
    for (workload, size, answer, in_maude) in [(FIB, 25, "75025", "num(75025)"), (ODD, 1_000_000, "#f", "Value: ff")] {
        let command = maude::command(&(workload.program)(size));
        let theirs = best(&["maude", "-no-banner", "benches/peers/machine.maude"], &command, in_maude).seconds;
        let seconds = ours(&workload, size, answer).seconds;
        table += &format!(
            "| {} {size}, against Maude | {theirs:.3} s | {seconds:.3} s | {:.1} |\n",
            workload.name,
            theirs / seconds
        );
    }
    table
}

fn scheme() -> String {
    let mut table =
        header("Scheme program | Guile's interpreter | Chez's | Treacle | our time over Guile's | over Chez's");
    let mut files: Vec<_> =
        fs::read_dir(in_project("benches/scheme")).unwrap().map(|entry| entry.unwrap().path()).collect();
    files.sort();
    for file in files {
        let (text, path) = (fs::read_to_string(&file).unwrap(), file.to_str().unwrap());
        let field = |name: &str| text.lines().find_map(|line| line.strip_prefix(name));
        let answer = field("; expect: ").expect("a program starts with its answer");
        // Both load the library from its source, so both expand it.
        let library = field("; needs: ")
            .map(|name| run(&["guile", "-c", &format!("(display (%search-load-path {name:?}))")], "").output);
        let loads: String = library.iter().map(|library| format!("(primitive-load {library:?})")).collect();
        let script = format!("{loads} (write (primitive-load {path:?}))");
        let guile = best(&["guile", "--no-auto-compile", "-c", &script], "", answer).seconds;
        // R6RS allows no `_` among a macro's literals, so Chez refuses Guile's library.
        let chez = library.is_none().then(|| best(&["petite", "--script", "benches/peers/chez.ss", path], "", answer));
        let mut command = vec![TREACLE, "run", path];
        command.extend(library.iter().flat_map(|library| ["--load", library]));
        let (name, seconds) = (file.file_stem().unwrap().display(), best(&command, "", answer).seconds);
        let [chez, over_chez] = chez.map_or(["refuses", ""].map(str::to_owned), |chez| {
            [format!("{:.2} s", chez.seconds), format!("{:.2}", seconds / chez.seconds)]
        });
        table +=
            &format!("| {name} | {guile:.2} s | {chez} | {seconds:.2} s | {:.2} | {over_chez} |\n", seconds / guile);
    }
    table
}

fn growth() -> String {
    let mut table = header("work | size | time | memory | time at ten times the size | memory at ten times the size");
    for (workload, size, answer) in &GROWING {
        let (small, large) = (ours(workload, *size, answer), ours(workload, size * 10, answer));
        table += &format!(
            "| {} | {size} | {:.3} s | {:.0} MiB | × {:.1} | × {:.1} |\n",
            workload.name,
            small.seconds,
            small.peak_kib / 1024.0,
            large.seconds / small.seconds,
            large.peak_kib / small.peak_kib
        );
    }
    table
}

fn stepping() -> String {
    let step = |language: &str, view: &str, program: &str| {
        let limit = u32::MAX.to_string();
        best(
            &[TREACLE, "step", "--lang", language, "--show", view, "--format", "lines", "--max-steps", &limit, "-"],
            program,
            "",
        )
    };
    let mut table = header("stepping | result");
    let hidden = [
        ("a sugar's loop", "resugaring", "(Let ((n 0)) (While (< n 1000000) (set! n (+ n 1))))"),
        ("a library's loop", "scheme", "(vector-length (vector-map - (make-vector 2000000 1)))"),
    ];
    for (name, language, program) in hidden {
        let (stepped, ran) =
            (step(language, "surface", program), best(&[TREACLE, "run", "--lang", language, "-"], program, ""));
        table += &format!(
            "| {name}: {:.1} million steps, {} shown | {:.2} s, which is {:.1} times `run` |\n",
            steps_of(language, program) / 1e6,
            stepped.output.lines().count(),
            stepped.seconds,
            stepped.seconds / ran.seconds
        );
    }
    let [_, (nest, ..), _, (arms, ..), ..] = &GROWING;
    let shown = [
        ("nest 2000", "lambda", (nest.program)(2000)),
        ("fib 17", "lambda", (FIB.program)(17)),
        ("fib 20 in Scheme", "scheme", format!("{SCHEME_FIB} (fib 20)")),
        ("odd 50000", "lambda", (ODD.program)(50_000)),
        ("arms 300", "lambda", (arms.program)(300)),
    ];
    for (name, language, program) in shown {
        let Run { seconds, peak_kib, output } = step(language, "mixed", &program);
        table += &format!(
            "| {name}, every step shown | {:.0} bytes a line, {:.0} MB/s and {:.0} steps/s, in {:.0} MiB |\n",
            output.len() as f64 / output.lines().count() as f64,
            output.len() as f64 / 1e6 / seconds,
            output.lines().count() as f64 / seconds,
            peak_kib / 1024.0
        );
    }
    table
}

fn start_up() -> String {
    let mut table = header("command | time");
    for arguments in ["run -e 1", "rules --standalone --scope", "rules --lang typed --standalone --scope --types"] {
        let command: Vec<&str> = [TREACLE].into_iter().chain(arguments.split(' ')).collect();
        table += &format!("| `treacle {arguments}` | {:.0} ms |\n", best(&command, "", "").seconds * 1e3);
    }
    table
}
