//! Lazy desugaring beside the tag engines, by `treacle compare`.

use serde_json::Value;

use crate::header;
use crate::plot::{self, Panel};
use crate::process::{TREACLE, run};
use crate::workloads::{RESUGARING, SIZES, Workload, in_project};

const ENGINES: [&str; 4] = ["lazy", "tagged", "tagged-whole", "inside-out"];

pub fn report() -> String {
    let times = ENGINES.map(|engine| format!("{engine}, ms")).join(" | ");
    let size = SIZES[SIZES.len() - 1];
    let mut table =
        header(&format!("size {size} | run | step | step and print | {times} | shown, lazy | shown, tagged"));
    let mut panels = Vec::new();
    for workload in &RESUGARING {
        let comparisons = SIZES.map(|size| compare(workload, size));
        let largest = &comparisons[SIZES.len() - 1];
        let ratios = largest["tagged_over_lazy"]
            .as_object()
            .unwrap()
            .values()
            .map(|ratio| format!("{:.2}", ratio.as_f64().unwrap()));
        let times = ENGINES
            .map(|engine| milliseconds(largest, engine).map_or("refuses".to_owned(), |time| format!("{time:.2}")));
        let shown = ["lazy", "tagged"].map(|engine| figure(largest, engine, "steps_shown").unwrap().to_string());
        table +=
            &format!("| {} | {} |\n", workload.name, ratios.chain(times).chain(shown).collect::<Vec<_>>().join(" | "));
        let line = |engine| {
            SIZES
                .iter()
                .zip(&comparisons)
                .filter_map(|(&size, one)| Some((size as f64, milliseconds(one, engine)?)))
                .collect()
        };
        panels.push(Panel { title: workload.name, lines: ENGINES.map(line).into() });
    }
    plot::draw(&in_project("docs/engines.svg"), &ENGINES, &panels).unwrap();
    table
}

fn compare(workload: &Workload, size: usize) -> Value {
    eprintln!("{} {size}", workload.name);
    let command = [TREACLE, "compare", "--format", "json", "--lang", workload.language, "-"];
    serde_json::from_str(&run(&command, &(workload.program)(size)).output).unwrap()
}

fn figure(comparison: &Value, engine: &str, key: &str) -> Option<f64> {
    comparison["engines"].as_array()?.iter().find(|row| row["engine"] == engine)?[key].as_f64()
}

fn milliseconds(comparison: &Value, engine: &str) -> Option<f64> {
    figure(comparison, engine, "print_seconds").map(|seconds| seconds * 1e3)
}
