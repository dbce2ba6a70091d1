//! What `compare` prints.

use serde_json::{Value, json};

use crate::syntax::plural;
use crate::trace::{Coverage, Engine};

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

pub struct Measured {
    /// For each of `JOBS`.
    pub seconds: [f64; 3],
    pub peak_bytes: Option<u64>,
    pub core_steps: u64,
    pub expansions: u64,
    pub matches: (u64, u64),
    pub shown: usize,
    /// Of those, how many every engine shows.
    pub common: usize,
    pub coverage: Coverage,
    pub only_lazy: Difference,
    pub only_this: Difference,
}

/// How many terms, and the first few, each with the number of core steps before it.
type Difference = (usize, Vec<(u64, String)>);

const JOBS: [(&str, &str); 3] =
    [("run_seconds", "run"), ("step_seconds", "step, no printing"), ("print_seconds", "step and print")];

const COUNTS: [(&str, &str); 9] = [
    ("peak_bytes", "peak memory"),
    ("core_steps", "core steps"),
    ("expansions", "expansions"),
    ("matches_succeeded", "reverse matches"),
    ("matches_failed", "failed matches"),
    ("steps_shown", "steps shown"),
    ("steps_printed", "printed, as by all"),
    ("users_steps", "the user's steps"),
    ("users_steps_shown", "of those, shown"),
];

impl Measured {
    fn counts(&self) -> [Option<u64>; 9] {
        let Coverage { shown, all } = self.coverage;
        let known = [
            self.core_steps,
            self.expansions,
            self.matches.0,
            self.matches.1,
            self.shown as u64,
            self.common as u64,
            all,
            shown,
        ];
        std::array::from_fn(|index| index.checked_sub(1).map_or(self.peak_bytes, |index| Some(known[index])))
    }

    fn fields(&self) -> impl Iterator<Item = (&'static str, Value)> {
        let seconds = JOBS.iter().zip(self.seconds).map(|((key, _), seconds)| (*key, json!(seconds)));
        seconds.chain(COUNTS.iter().zip(self.counts()).map(|((key, _), count)| (*key, json!(count))))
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
    text += &line(COUNTS[0].1, &|measured| {
        measured.peak_bytes.map_or("-".to_owned(), |bytes| format!("{:.1} MiB", bytes as f64 / 1048576.0))
    });
    for (index, (_, label)) in COUNTS.iter().enumerate().take(7).skip(1) {
        text += &line(label, &|measured| measured.counts()[index].unwrap_or(0).to_string());
    }
    text + &line("coverage", &|Measured { coverage: Coverage { shown, all }, .. }| format!("{shown}/{all}"))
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
            let more =
                if *count > first.len() { format!("  and {} more\n", count - first.len()) } else { String::new() };
            if *count == 0 {
                String::new()
            } else {
                format!("\n{shower} shows {} that {other} cannot:\n{terms}{more}", plural(*count, "step"))
            }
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
    let keys: Vec<&str> = JOBS.iter().chain(&COUNTS).map(|(key, _)| *key).collect();
    let row = |row: &Compared| match &row.measured {
        Ok(all) => {
            let fields =
                all.fields().map(|(_, value)| if value.is_null() { ",".to_owned() } else { format!("{value},") });
            format!("{},{}\n", row.engine.name(), fields.collect::<String>())
        }
        Err(reason) => format!("{},{}\"{}\"\n", row.engine.name(), ",".repeat(keys.len()), reason.replace('"', "\"\"")),
    };
    format!("engine,{},refused\n{}", keys.join(","), rows.iter().map(row).collect::<String>())
}
