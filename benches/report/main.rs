//! Measures the release binary, and writes the results into the manual:
//! `cargo bench --bench report -- --write [bugs] [engines] [peers] [python] [stepper]`.

mod bugs;
mod engines;
mod maude;
mod peers;
mod plot;
mod process;
mod python;
#[cfg(target_os = "linux")]
mod stepper;
#[path = "../workloads.rs"]
mod workloads;

use std::fs;

const BEGIN: &str = "<!-- measured -->\n";
const END: &str = "<!-- end of measured -->";

struct Report {
    name: &'static str,
    page: &'static str,
    measure: fn() -> String,
}

const REPORTS: &[Report] = &[
    Report { name: "bugs", page: "docs/reference/properties.md", measure: bugs::report },
    Report { name: "engines", page: "docs/engines.md", measure: engines::report },
    Report { name: "peers", page: "docs/performance.md", measure: peers::report },
    Report { name: "python", page: "docs/reference/python.md", measure: python::report },
    #[cfg(target_os = "linux")]
    Report { name: "stepper", page: "docs/reference/stepper.md", measure: stepper::report },
];

fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    let is_given = |word: &str| arguments.iter().any(|argument| argument == word);
    if !is_given("--write") {
        return println!(
            "To rewrite the manual's figures: cargo bench --bench report -- --write [bugs] [engines] [peers] [python] [stepper]"
        );
    }
    let wants_all = !REPORTS.iter().any(|report| is_given(report.name));
    for report in REPORTS.iter().filter(|report| wants_all || is_given(report.name)) {
        write(report.page, &(report.measure)());
    }
}

fn write(page: &str, results: &str) {
    let (path, results) = (workloads::in_project(page), format!("{results}\nMeasured on {}.\n", hardware()));
    let text = fs::read_to_string(&path).unwrap();
    let (start, end) = text.find(BEGIN).zip(text.find(END)).expect("the page marks where its results go");
    fs::write(&path, format!("{}{BEGIN}{results}{}", &text[..start], &text[end..])).unwrap();
    println!("{results}");
}

/// The start of a table whose first column names its rows.
fn header(columns: &str) -> String {
    format!("| {columns} |\n| --- |{}\n", " ---: |".repeat(columns.matches('|').count()))
}

fn hardware() -> String {
    let listing = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = listing
        .lines()
        .find_map(|line| line.strip_prefix("model name")?.split_once(": "))
        .map_or(std::env::consts::ARCH, |(_, model)| model);
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    format!("{cores} cores of {model}, under {}", std::env::consts::OS)
}
