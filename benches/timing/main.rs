//! Criterion's timings. `cargo bench --bench timing -- engines/Or1` runs some of them.

#[path = "../workloads.rs"]
mod workloads;

use std::process::{Command, Stdio};
use std::time::Duration;

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use treacle::{Engine, Language, View};
use workloads::{FIB, GROWING, RESUGARING, SIZES, Workload, in_project};

const ENGINES: [(&str, Engine); 6] = [
    ("lazy", Engine::Lazy),
    ("standalone", Engine::Standalone),
    ("eager", Engine::Eager),
    ("tagged", Engine::Tagged),
    ("tagged-whole", Engine::TaggedWhole),
    ("inside-out", Engine::InsideOut),
];

fn load(Workload { language, .. }: &Workload) -> Language {
    let loaded = match std::fs::read_to_string(in_project(language)) {
        Ok(text) => Language::parse(language, &text),
        Err(_) => Language::built_in(language),
    };
    loaded.unwrap().with_max_steps(u64::MAX)
}

/// Each engine prints what it can show. The report makes them print the same.
fn engines(criterion: &mut Criterion) {
    for workload in &RESUGARING {
        let (language, mut group) = (load(workload), criterion.benchmark_group(format!("engines/{}", workload.name)));
        for size in SIZES {
            let program = (workload.program)(size);
            for (name, engine) in ENGINES.into_iter().filter(|&(_, engine)| language.run(&program, engine).is_ok()) {
                group.bench_function(BenchmarkId::new(format!("step/{name}"), size), |bencher| {
                    bencher.iter(|| language.step(&program, engine, View::Surface).unwrap())
                });
            }
        }
    }
}

fn machine(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("machine");
    for (workload, size, value) in GROWING.iter().chain([&(FIB, 22, "17711")]) {
        let (language, program) = (load(workload), (workload.program)(*size));
        group.throughput(Throughput::Elements(*size as u64));
        group.bench_function(workload.name, |bencher| {
            bencher.iter(|| assert_eq!(language.run(&program, Engine::Lazy).unwrap(), [*value]))
        });
    }
}

/// Each text ends with a fault, so that all of it is read and none of it is run. The rate should not fall with the size.
fn parsing(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("parsing");
    let pyret = "fun f(xs):\n  cases(List) xs:\n    | empty => 0\n    | link(x, r) => x + f(r.rest)\n  end\nend\n";
    let python = "def f(xs, k=1):\n    for i, x in enumerate(xs):\n        k += {i: x * 2}[i]\n    return f'{k}'\n";
    for (name, definition) in [("pyret", pyret), ("python", python)] {
        let language = Language::built_in(name).unwrap();
        for copies in [1000, 10_000] {
            let program = definition.repeat(copies) + ")";
            group.throughput(Throughput::Bytes(program.len() as u64));
            group.bench_function(BenchmarkId::new(name, copies), |bencher| {
                bencher.iter(|| language.run(&program, Engine::Lazy).unwrap_err())
            });
        }
    }
}

/// Whole processes, since that is what a user waits for.
fn commands(criterion: &mut Criterion) {
    let mut time = |name: String, arguments: &[&str]| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_treacle"));
        command.args(arguments).stdout(Stdio::null()).stderr(Stdio::null());
        criterion.bench_function(&name, |bencher| bencher.iter(|| assert!(command.status().unwrap().success())));
    };
    time("start/scheme".to_owned(), &["run", "-e", "1"]);
    time("start/pyret".to_owned(), &["run", "--lang", "pyret", "-e", "1"]);
    time("derive/typed".to_owned(), &["rules", "--lang", "typed", "--standalone", "--scope", "--types"]);
    for language in ["lambda", "resugaring", "scheme"] {
        time(format!("derive/{language}"), &["rules", "--lang", language, "--standalone", "--scope"]);
    }
}

/// There are hundreds of timings.
fn brief() -> Criterion {
    Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1))
}

criterion_group! {
    name = all;
    config = brief();
    targets = engines, machine, parsing, commands
}
criterion_main!(all);
