//! The language's metafunctions.

use super::Module;
use super::clause::{ClauseTarget, Translation};
use super::racket::{block, laid_out, spaced};
use crate::language::Whole;

impl Module<'_> {
    pub(super) fn add_functions(&mut self) {
        for (index, function) in self.names.language.functions.iter().enumerate() {
            let name = self.names.function(index);
            let mut clauses = Vec::new();
            for (number, clause) in (1..).zip(&function.clauses) {
                let mut translation = Translation::new(self.cx, self.names, clause, ClauseTarget::Metafunction);
                match self.sides(&mut translation, &format!("{name}, clause {number}"), Whole::No, &[]) {
                    Ok([left, right, conditions]) if left.starts_with("(name any_redex") => {
                        clauses
                            .push(format!("[({name} any_all ...) {right} (where {left} (any_all ...)) {conditions}]"));
                    }
                    Ok([left, right, conditions]) => {
                        let left = spaced([&name, &left[1..left.len() - 1]]);
                        clauses.push(format!("[({left}) {}]", spaced([right, conditions])));
                    }
                    Err(unsupported) => {
                        let complaint = self.leave_out(&format!("the metafunction `{}`", function.name), unsupported);
                        clauses = vec![format!("[({name} _ ...) {complaint}]")];
                        break;
                    }
                }
            }
            clauses.push(format!("[({name} _ ...) ,undefined]"));
            let clauses: Vec<String> = clauses.iter().map(|clause| laid_out(2, clause)).collect();
            self.functions.push(block("define-metafunction Machine", &clauses));
        }
    }
}
