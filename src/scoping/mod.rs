//! Scope rules for sugars, inferred from the core's `binding` and `definition` declarations.
//!
//! The question is that of "Inferring Scope through Syntactic Sugar" (Pombrio, Krishnamurthi and Wand). In place of
//! solving constraints, this makes up uses of each clause, follows their parts through a trial expansion, and keeps
//! the description that fits them all. That copes with ellipses and copies, at the price of being tested, not proved.

mod infer;
mod notation;
mod probe;
mod rule;
mod search;
mod sketch;
mod warnings;

pub use notation::Written;
pub use rule::{Binder, Extent, Facts, ScopeRule};

use crate::rewrite::Setup;
use crate::syntax::{Fault, Limits};
use crate::term::SugarId;

/// A made-up use is small, so an expansion of it that goes deeper or grows larger than this will not end.
const EXPANSION_DEPTH: usize = 200;
const EXPANSION_SIZE: usize = 20_000;

pub struct SugarScope<'s> {
    /// One for each clause.
    pub rules: Vec<ScopeRule<'s>>,
    pub warnings: Vec<Fault>,
}

impl<'s> SugarScope<'s> {
    /// Fails only if it is interrupted, or runs out of memory.
    pub fn of(setup: &'s Setup, id: SugarId) -> Result<SugarScope<'s>, Fault> {
        let limits = Limits { expansion_depth: EXPANSION_DEPTH, size: EXPANSION_SIZE, ..setup.limits.clone() };
        let sandbox =
            Setup { read_file: |_| Err("a made-up use reads no files".to_owned()), ..setup.with_limits(limits) };
        let (sugar, mut rules, mut warnings) = (setup.sugar(id), Vec::new(), Vec::new());
        for (number, clause) in sugar.clauses.iter().enumerate() {
            let evidence = search::gather(&sandbox, id, number)?;
            warnings.extend(warnings::unbound_references(setup, sugar, clause, &evidence.probes));
            rules.push(ScopeRule { clause, facts: infer::facts(&evidence) });
        }
        warnings.extend(warnings::dropped_binders(&setup.language, sugar, &rules));
        warnings.extend(warnings::inconsistency(sugar, &rules));
        Ok(SugarScope { rules, warnings })
    }
}
