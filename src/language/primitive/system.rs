//! A program's requests to the host.
//!
//! `{ask-host! EXCHANGE REQUEST ARGUMENT ...}` must have its effect only once its rule is certain to fire, and so cannot
//! give the answer as its result. It puts the answer into `EXCHANGE`, a vector of three: the number of requests so far,
//! whether the last was granted, and the answer or the reason. That number is the run's position in the journal. Since
//! it is part of the heap, whatever takes a run back to an earlier step takes the position back too.

use std::cell::RefCell;

use super::argument::{bytes, expected, symbol, text, vector};
use super::{Primitive, Refusal};
use crate::syntax::{Answer, Request, Services};
use crate::term::Term;

pub static PRIMITIVES: &[Primitive] = &[Primitive {
    name: "ask-host!",
    arity: 2..=4,
    apply: |all, _| exchange(all).and(request(all)).map(|_| Term::unspecified()),
    change: Some(|all| _ = ask(all, &Services::default())),
}];

impl Primitive {
    #[inline]
    pub fn asks_host(&self) -> bool {
        std::ptr::eq(self, &PRIMITIVES[0])
    }

    /// Makes the change that `apply` has checked. Gives `false` if a dry run must stop here instead.
    #[inline]
    pub fn perform(&self, all: &[&Term], services: &Services) -> bool {
        match self.change {
            _ if self.asks_host() => return ask(all, services),
            Some(change) => change(all),
            None => {}
        }
        true
    }
}

fn exchange<'t>(all: &[&'t Term]) -> Result<(&'t RefCell<Vec<Term>>, usize), Refusal> {
    let exchange = vector(all, 0)?;
    match exchange.borrow()[..] {
        [Term::Int(position @ 0..=0xffff_ffff_ffff), _, _] => Ok((exchange, position as usize)),
        _ => Err(expected(0, &"a vector of three that starts with a count")),
    }
}

/// The request, and whether bytes in its answer are to be decoded.
fn request(all: &[&Term]) -> Result<(Request, bool), Refusal> {
    let (name, path) = (symbol(all, 1)?.text(), || text(all, 2).map(|path| String::from_iter(&*path).into()));
    let request = match (name, all.len() - 2) {
        ("read-bytes" | "read-text", 1) => Request::ReadFile(path()?),
        ("create-file", 1) => Request::CreateFile(path()?),
        ("append-to-file", 2) => Request::AppendToFile(path()?, bytes(all, 3)?.clone()),
        ("delete-file", 1) => Request::DeleteFile(path()?),
        ("file-exists?", 1) => Request::FileExists(path()?),
        ("read-line", 0) => Request::ReadLine,
        ("deliver-output", 0) => Request::Nothing,
        ("now", 0) => Request::Now,
        ("arguments", 0) => Request::Arguments,
        ("environment", 0) => Request::Environment,
        _ => return Err(expected(1, &"a request that takes these arguments")),
    };
    Ok((request, name != "read-bytes"))
}

fn ask(all: &[&Term], services: &Services) -> bool {
    let (Ok((exchange, position)), Ok((request, is_text))) = (exchange(all), request(all)) else { return true };
    let Some(answer) = services.answer(position, request) else { return false };
    let is_granted = Term::boolean(answer.is_ok());
    let answer = answer.map_or_else(Term::string, |answer| as_datum(answer, is_text));
    exchange.replace(vec![Term::Int(position as i64 + 1), is_granted, answer]);
    true
}

fn as_datum(answer: Answer, is_text: bool) -> Term {
    let list = |items: Vec<Term>| Term::data_list(items, Term::Empty);
    match answer {
        Answer::Done => Term::unspecified(),
        Answer::Truth(truth) => Term::boolean(truth),
        Answer::Bytes(bytes) if is_text => Term::string(String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}')),
        Answer::Bytes(bytes) => Term::constant_bytes(bytes),
        Answer::Time(time) => Term::integer(time.as_micros().into()),
        Answer::Words(words) => list(words.iter().map(Term::string).collect()),
        Answer::Variables(variables) => list(
            variables.iter().map(|(name, value)| Term::data_pair(Term::string(name), Term::string(value))).collect(),
        ),
    }
}
