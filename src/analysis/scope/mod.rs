//! Scope rules for sugars, inferred from the core's `binding` and `definition` declarations.
//!
//! The question is that of "Inferring Scope through Syntactic Sugar" (Pombrio, Krishnamurthi and Wand). In place of
//! solving constraints, this builds sample uses of each clause, follows their parts through a speculative expansion, and keeps
//! the description that fits them all. That copes with ellipses and copies, at the price of being tested, not proved.

mod declaration;
mod infer;
mod probe;
mod rule;
mod search;
mod sketch;
mod warnings;

pub use rule::{Binder, ScopeExtent, ScopeFacts, ScopeRule};

use crate::rewrite::GlobalContext;
use crate::syntax::{Diagnostic, Limits};
use crate::term::SugarId;

/// A sample use is small, so an expansion of it that goes deeper or grows larger than this will not end.
const EXPANSION_DEPTH: usize = 200;
const EXPANSION_SIZE: usize = 20_000;

pub struct SugarScope<'s> {
    /// One for each clause.
    pub rules: Vec<ScopeRule<'s>>,
    pub warnings: Vec<Diagnostic>,
}

impl<'s> SugarScope<'s> {
    /// Fails only if it is interrupted or runs out of memory, or if a library that it needs does not load.
    pub fn of(cx: &'s GlobalContext, id: SugarId) -> Result<SugarScope<'s>, Diagnostic> {
        cx.load_names_in_sugar(id)?;
        let limits = Limits { expansion_depth: EXPANSION_DEPTH, size: EXPANSION_SIZE, ..cx.limits.clone() };
        let sandbox = GlobalContext { services: Default::default(), ..cx.with_limits(limits) };
        let (sugar, mut rules, mut warnings) = (cx.sugar(id), Vec::new(), Vec::new());
        for (number, clause) in sugar.clauses.iter().enumerate() {
            let evidence = search::gather(&sandbox, id, number)?;
            warnings.extend(warnings::unbound_references(cx, sugar, clause, &evidence.probes));
            rules.push(ScopeRule { clause, facts: infer::facts(&evidence) });
        }
        warnings.extend(warnings::dropped_binders(&cx.language, sugar, &rules));
        warnings.extend(warnings::inconsistency(sugar, &rules));
        Ok(SugarScope { rules, warnings })
    }
}
