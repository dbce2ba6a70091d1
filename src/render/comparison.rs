//! What `compare` prints.

use serde_json::{Value, json};

use crate::syntax::plural;
use crate::trace::{Engine, Statistics};

#[derive(Clone, Copy)]
pub enum TableFormat {
    Table,
    Json,
    Csv,
}

pub struct Compared {
    pub engine: Engine,
    /// Or why the engine cannot step the program.
    pub measured: Result<Measured, String>,
}

#[derive(Default)]
pub struct Measured {
    /// The best time for each of `JOBS`.
    pub seconds: [f64; 3],
    pub peak_bytes: u64,
    pub statistics: Statistics,
    pub shown: u64,
    /// Of those, how many every engine shows.
    pub common: u64,
    pub only_lazy: Difference,
    pub only_this: Difference,
}

/// How many terms, and the first few, each with the number of core steps before it.
pub type Difference = (usize, Vec<(u64, String)>);

const JOBS: [(&str, &str); 3] =
    [("run_seconds", "run"), ("step_seconds", "step, no printing"), ("print_seconds", "step and print")];

/// A count's key, its label in the table if it has a row there, and its value.
type Count = (&'static str, Option<&'static str>, fn(&Measured) -> u64);

const COUNTS: [Count; 8] = [
    ("core_steps", Some("core steps"), |all| all.statistics.core_steps),
    ("expansions", Some("expansions"), |all| all.statistics.expansions),
    ("matches_succeeded", Some("reverse matches"), |all| all.statistics.matches.0),
    ("matches_failed", Some("failed matches"), |all| all.statistics.matches.1),
    ("steps_shown", Some("steps shown"), |all| all.shown),
    ("steps_printed", Some("printed, as by all"), |all| all.common),
    ("users_steps", None, |all| all.statistics.coverage.all),
    ("users_steps_shown", None, |all| all.statistics.coverage.shown),
];

impl Measured {
    fn fields(&self) -> impl Iterator<Item = (&'static str, Value)> {
        let seconds = JOBS.iter().zip(self.seconds).map(|((key, _), seconds)| (*key, json!(seconds)));
        let counts = COUNTS.iter().map(|(key, _, count)| (*key, json!(count(self))));
        seconds.chain([("peak_bytes", json!(self.peak_bytes))]).chain(counts)
    }
}

/// For each job: the time of the better outside-in tag engine, over the lazy one's.
fn ratios(rows: &[Compared]) -> Option<[f64; 3]> {
    let of = |wanted: &'static [Engine]| {
        rows.iter().filter(move |row| wanted.contains(&row.engine)).flat_map(|row| &row.measured)
    };
    let best = |wanted, job: usize| of(wanted).map(|measured| measured.seconds[job]).reduce(f64::min);
    let ratio = |job| Some(best(&[Engine::Tagged, Engine::TaggedWhole], job)? / best(&[Engine::Lazy], job)?);
    Some([ratio(0)?, ratio(1)?, ratio(2)?])
}

pub fn comparison(rows: &[Compared], format: TableFormat) -> String {
    match format {
        TableFormat::Table => table(rows) + &findings(rows),
        TableFormat::Json => format!("{:#}\n", as_json(rows)),
        TableFormat::Csv => csv(rows),
    }
}

fn table(rows: &[Compared]) -> String {
    let line = |label: &str, cell: &dyn Fn(&Measured) -> String| {
        let cells = rows.iter().map(|row| format!("{:>14}", row.measured.as_ref().map_or("-".to_owned(), cell)));
        format!("{label:20}{}\n", cells.collect::<String>())
    };
    let mut text =
        format!("{:20}{}\n", "", rows.iter().map(|row| format!("{:>14}", row.engine.name())).collect::<String>());
    for (job, (_, label)) in JOBS.iter().enumerate() {
        text += &line(label, &|measured| format!("{:.3} ms", measured.seconds[job] * 1e3));
    }
    text += &line("peak memory", &|measured| format!("{:.1} MiB", measured.peak_bytes as f64 / 1048576.0));
    for (_, label, count) in COUNTS {
        text.extend(label.map(|label| line(label, &|measured| count(measured).to_string())));
    }
    text + &line("coverage", &|all| format!("{}/{}", all.statistics.coverage.shown, all.statistics.coverage.all))
}

fn findings(rows: &[Compared]) -> String {
    let mut text = String::new();
    if let Some(ratios) = ratios(rows) {
        text += "\nThe better of the two tagged engines, in time over lazy's (under 1, lazy loses):\n";
        text.extend(JOBS.iter().zip(ratios).map(|((_, job), ratio)| format!("  {job:18}{ratio:>8.2}\n")));
    }
    for Compared { engine, measured } in
        rows.iter().filter(|row| !matches!(row.engine, Engine::Lazy | Engine::TaggedWhole))
    {
        let name = engine.name();
        let list = |(count, first): &Difference, shower: &str, other: &str| {
            let terms: String =
                first.iter().map(|(step, term)| format!("  after core step {step}: {term}\n")).collect();
            let more = if *count > first.len() { &format!("  and {} more\n", count - first.len()) } else { "" };
            let heading = format!("\n{shower} shows {} that {other} cannot:\n", plural(*count, "step"));
            if *count == 0 { String::new() } else { heading + &terms + more }
        };
        text += &match measured {
            Err(reason) => format!("\n{name} cannot step this program: {reason}\n"),
            Ok(Measured { only_lazy: (0, _), only_this: (0, _), .. }) => {
                format!("\n{name} shows the same steps as lazy.\n")
            }
            Ok(measured) => list(&measured.only_lazy, "lazy", name) + &list(&measured.only_this, name, "lazy"),
        };
    }
    text
}

fn as_json(rows: &[Compared]) -> Value {
    let difference = |(count, first): &Difference| json!({"count": count, "first": first.iter().map(|(step, term)| json!({"core_step": step, "term": term})).collect::<Value>()});
    let engine = |row: &Compared| -> Value {
        let fields: Vec<(&str, Value)> = match &row.measured {
            Ok(all) => all
                .fields()
                .chain([("only_lazy", difference(&all.only_lazy)), ("only_this", difference(&all.only_this))])
                .collect(),
            Err(reason) => vec![("refused", json!(reason))],
        };
        [("engine", json!(row.engine.name()))].into_iter().chain(fields).collect()
    };
    let ratios = ratios(rows)
        .map(|ratios| JOBS.iter().map(|(key, _)| key.trim_end_matches("_seconds")).zip(ratios).collect::<Value>());
    json!({"version": 1, "engines": rows.iter().map(engine).collect::<Value>(), "tagged_over_lazy": ratios})
}

fn csv(rows: &[Compared]) -> String {
    let keys: Vec<&str> = Measured::default().fields().map(|(key, _)| key).collect();
    let row = |row: &Compared| match &row.measured {
        Ok(all) => {
            format!(
                "{},{}\n",
                row.engine.name(),
                all.fields().map(|(_, value)| format!("{value},")).collect::<String>()
            )
        }
        Err(reason) => format!("{},{}\"{}\"\n", row.engine.name(), ",".repeat(keys.len()), reason.replace('"', "\"\"")),
    };
    format!("engine,{},refused\n{}", keys.join(","), rows.iter().map(row).collect::<String>())
}
