//! A core that another program implements, and the protocol: a term on one line, answered by the next term on one line.

use std::cell::RefCell;

use hashbrown::HashMap;

use crate::syntax::{Diagnostic, FirstTerm, Limits, ReaderOptions, first_term};
use crate::term::{Term, text_within};

/// The answers that are remembered are forgotten when they come to this many bytes.
const REMEMBERED_BYTES: usize = 1 << 24;

/// Sends one line, and gives the line that comes back.
pub type Exchange = Box<dyn Fn(&str) -> Result<String, Diagnostic>>;

pub struct OutsideCore {
    exchange: Exchange,
    /// By question, with their size in bytes.
    answers: RefCell<(HashMap<String, Option<Term>>, usize)>,
    pub probes: ProbePair,
}

/// Two terms that the core steps. They stand in a question for the terms that it is not to see.
#[derive(Default)]
pub struct ProbePair {
    pub terms: [Term; 2],
    pub reducts: [Term; 2],
    /// The path to an operand that the core evaluates first in the first of them.
    pub hole: Vec<u32>,
}

impl OutsideCore {
    pub fn new(exchange: Exchange) -> OutsideCore {
        OutsideCore { exchange, answers: RefCell::default(), probes: ProbePair::default() }
    }

    /// The term after this one, or `None` if the core has no step for it.
    pub fn step(&self, term: &Term, limits: &Limits) -> Result<Option<Term>, Diagnostic> {
        let question = text_within(term, limits.size).map_err(|_| limits.too_large("a term for the outside core"))?;
        if let Some(known) = self.answers.borrow().0.get(&question) {
            return Ok(known.clone());
        }
        let line =
            (self.exchange)(&question).map_err(|error| error.note(format!("it was asked: {}", term.excerpt())))?;
        let answer = match first_term(line.clone(), &mut ReaderOptions::default(), limits.digits) {
            FirstTerm::Absent => None,
            FirstTerm::Read(answer, length) if line[length..].trim().is_empty() => Some(answer),
            _ => {
                return Err(Diagnostic::invalid("the outside core's answer is not one term")
                    .note(format!("it was asked: {}", term.excerpt()))
                    .note(format!("it answered: {}", Term::string(line.trim_end()).excerpt())));
            }
        };
        let (answers, size) = &mut *self.answers.borrow_mut();
        if *size > REMEMBERED_BYTES {
            (*answers, *size) = Default::default();
        }
        *size += question.len() + line.len();
        answers.insert(question, answer.clone());
        Ok(answer)
    }
}
