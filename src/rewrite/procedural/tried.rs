//! The patterns that a procedure says it tried on its use. They are kept only for the macro stepper to explain.

use super::object::{SyntaxField, field};
use crate::language::{Clause, Specification};
use crate::rewrite::GlobalContext;
use crate::rewrite::world::TriedPattern;
use crate::term::{Blame, Kind, Span, Stamp, SugarId, Symbol, Term, deeper};

/// A pattern that was tried, as syntax.
pub struct ProcedureClause {
    pub pattern: Term,
    pub span: Span,
    /// A clause with that pattern and no template to speak of, if the pattern is a list.
    pub clause: Option<Clause>,
    pub was_chosen: bool,
}

impl GlobalContext {
    /// Keeps a pattern that was tried on the whole of the running procedure's use, until one is chosen.
    pub(in crate::rewrite) fn note_pattern(&self, subject: &Term, tried: TriedPattern) {
        let procedures = self.world.procedures.borrow();
        if let Some(usage) = procedures.running.last().filter(|usage| usage.nodes[0].object.same(subject)) {
            let mut all = usage.tried.borrow_mut();
            if all.last().is_none_or(|last| !last.was_chosen) {
                all.push(tried);
            }
        }
    }

    /// Those of the run that a sugar was derived by, in order.
    pub fn procedure_clauses(&self, derived: SugarId) -> Vec<ProcedureClause> {
        let procedures = self.world.procedures.borrow();
        let Some((&(sugar, _), tried)) = procedures.derived.get(&derived).zip(procedures.tried.get(&derived)) else {
            return Vec::new();
        };
        let as_clause = |TriedPattern { pattern: object, literals, was_chosen }: &TriedPattern| {
            let (language, name, pattern) = (&*self.language, self.sugar(sugar).name, as_syntax(object));
            let syntax =
                &Term::list([Term::name("..."), as_syntax(literals), Term::list([pattern.clone(), Term::Nil])]);
            let clauses = Specification { language, name, sugar, syntax, new_repeat: &|| None }.clauses();
            let span = match field(object, SyntaxField::Place) {
                Some(Term::Int(place)) => self.sources.term_at(Blame(place as u64).user()),
                _ => Span::NONE,
            };
            ProcedureClause {
                pattern,
                span,
                clause: clauses.ok().and_then(|mut all| all.pop()),
                was_chosen: *was_chosen,
            }
        };
        tried.iter().map(as_clause).collect()
    }
}

/// A syntax object, or data that holds some, without the marks of its identifiers.
fn as_syntax(object: &Term) -> Term {
    deeper(|| match field(object, SyntaxField::Content).as_ref().unwrap_or(object) {
        Term::Symbol(name) => Term::symbol(name.symbol()),
        Term::Empty => Term::Nil,
        Term::Cons(pair) => Term::cons(as_syntax(&pair.first()), Span::NONE, as_syntax(&pair.second()), Stamp::WRITTEN),
        Term::Object(vector) if matches!(vector.kind, Kind::Vector) => Term::list(
            [vec![Term::symbol(Symbol::VECTOR)], vector.fields.borrow().iter().map(as_syntax).collect()].concat(),
        ),
        constant => constant.clone(),
    })
}
