//! From syntax to data, and from a list of data back to a list of terms.

use hashbrown::HashMap;

use super::argument::list;
use super::{Computed, Primitive, Refusal, pure};
use crate::syntax::Limits;
use crate::term::{Symbol, Term, deeper, is_tag};

pub static PRIMITIVES: &[Primitive] = &[
    pure("datum", 1..=1, |all, limits| datum(all[0], limits)),
    pure("elements", 1..=1, |all, _| list(all, 0).map(Term::list)),
];

pub fn datum(syntax: &Term, limits: &Limits) -> Computed {
    Conversion { labelled: HashMap::new(), room: limits.size }.convert(syntax)
}

struct Conversion {
    labelled: HashMap<i64, Term>,
    /// Syntax shares its parts, so a small term can stand for an enormous datum.
    room: usize,
}

impl Conversion {
    fn convert(&mut self, mut syntax: &Term) -> Computed {
        let mut labels = Vec::new();
        while let Some((label, body)) = as_label(syntax) {
            let Some(body) = body else {
                let known = self.labelled.get(&label).cloned();
                let datum = known.ok_or(Refusal::Because(&"a datum label is used before it is defined"))?;
                self.labelled.extend(labels.into_iter().map(|label| (label, datum.clone())));
                return Ok(datum);
            };
            labels.push(label);
            syntax = body;
        }
        // A container is labelled while it is still empty, so that its parts can refer to it.
        let datum = match syntax {
            Term::Nil => Term::Empty,
            Term::Name(name) => Term::data_symbol(name.symbol().as_written()),
            Term::Fresh(variable) => Term::data_symbol(variable.symbol.get()),
            Term::Pair(pair) if pair.head.as_symbol() == Some(Symbol::VECTOR) => Term::vector(Vec::new()),
            Term::Pair(pair) if pair.head.as_symbol().is_some_and(|head| is_tag(head.text())) => {
                return Err(Refusal::Because(&"a tagged literal, such as `#hash(…)`, is not supported here"));
            }
            Term::Pair(_) => Term::data_pair(Term::Empty, Term::Empty),
            other => other.clone(),
        };
        self.labelled.extend(labels.into_iter().map(|label| (label, datum.clone())));
        if let Term::Pair(pair) = syntax {
            deeper(|| self.fill(&datum, &pair.head, &pair.tail))?;
        }
        Ok(datum)
    }

    fn fill(&mut self, container: &Term, head: &Term, mut tail: &Term) -> Result<(), Refusal> {
        match container {
            Term::Object(vector) => {
                let items = tail.cells().map(|pair| self.element(&pair.head)).collect::<Result<_, _>>()?;
                vector.fields.replace(items);
            }
            Term::Cons(pair) => {
                let (first, mut others) = (self.element(head)?, Vec::new());
                while let Some(next) = tail.as_pair().filter(|_| !tail.follows_a_dot()) {
                    others.push(self.element(&next.head)?);
                    tail = &next.tail;
                }
                pair.parts.replace([first, Term::data_list(others, self.convert(tail)?)]);
            }
            _ => {}
        }
        Ok(())
    }

    fn element(&mut self, syntax: &Term) -> Computed {
        self.room = self.room.checked_sub(1).ok_or(Refusal::TooLong)?;
        self.convert(syntax)
    }
}

/// The number of `#0=body` or `#0#`, and the body if there is one.
fn as_label(syntax: &Term) -> Option<(i64, Option<&Term>)> {
    let mut parts = syntax.cells().map(|pair| &pair.head);
    match (parts.next()?.as_symbol()?, parts.next()?) {
        (Symbol::LABEL, Term::Int(label)) => Some((*label, parts.next())),
        _ => None,
    }
}
