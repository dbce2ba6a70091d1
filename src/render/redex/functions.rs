//! The language's metafunctions.

use super::Module;
use super::clause::{ClauseTarget, Translation};
use super::racket::{Racket, code, metafunction};
use crate::language::Whole;

impl Module<'_> {
    pub(super) fn add_functions(&mut self) {
        for (index, function) in self.names.language.functions.iter().enumerate() {
            let name = self.names.function(index);
            let mut clauses = Vec::new();
            for (number, clause) in (1..).zip(&function.clauses) {
                let mut translation = Translation::new(self.cx, self.names, clause, ClauseTarget::Metafunction);
                match self.sides(&mut translation, &format!("{name}, clause {number}"), Whole::No, &[]) {
                    Ok([left, right, conditions]) if left.has_head("name") => {
                        clauses.push(code!(
                            "[({} any_all ...) {} (where {} (any_all ...)) {}]",
                            &name,
                            right,
                            left,
                            conditions
                        ));
                    }
                    Ok([left, right, conditions]) => {
                        clauses.push(code!("[({} {}) {} {}]", &name, left.elements().to_vec(), right, conditions));
                    }
                    Err(unsupported) => {
                        let complaint = self.leave_out(&format!("the metafunction `{}`", function.name), unsupported);
                        clauses = vec![code!("[({} _ ...) {}]", &name, complaint)];
                        break;
                    }
                }
            }
            clauses.push(code!("[({} _ ...) ,undefined]", name));
            self.functions.push(metafunction(&clauses));
        }
    }
}
