//! Random inputs for the parsers, the matcher and the engines. The runs are short and seeded.
//! `TREACLE_FUZZ=50` makes them fifty times as long, and `TREACLE_FUZZ_SEED` chooses other inputs.

mod matcher;
mod parsers;

use fastrand::Rng;

use crate::support::{randomly_tested_languages, treacle};

/// A generator for each case, with the seed that repeats it as the first.
fn cases(usual: u64) -> impl Iterator<Item = (u64, Rng)> {
    let setting = |name| std::env::var(name).map_or(1, |text| text.parse::<u64>().expect("a whole number"));
    let first = setting("TREACLE_FUZZ_SEED");
    (first..first + usual * setting("TREACLE_FUZZ")).map(|seed| (seed, Rng::with_seed(seed)))
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

#[test]
#[ignore = "takes minutes"]
fn the_engines_agree_on_every_built_in_language() {
    for (seed, _) in cases(1) {
        for language in randomly_tested_languages() {
            treacle(&format!("check --lang {language} --random 1000 --seed {}", seed + 10), "").ends_with(0);
        }
    }
}
