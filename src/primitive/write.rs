//! Data as text, for a program's output.

use std::fmt::{self, Write};
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use super::{Outcome, Primitive, Refusal, pure};
use crate::syntax::Limits;
use crate::term::{Kind, Object, Term, text_within};

pub static PRIMITIVES: &[Primitive] = &[
    pure("written", 1..=1, |all, limits| text(all[0], Style::Written, Labels::Cycles, limits)),
    pure("written-shared", 1..=1, |all, limits| text(all[0], Style::Written, Labels::Shared, limits)),
    pure("written-simple", 1..=1, |all, limits| text(all[0], Style::Written, Labels::None, limits)),
    pure("displayed", 1..=1, |all, limits| text(all[0], Style::Displayed, Labels::Cycles, limits)),
];

#[derive(Clone, Copy, PartialEq)]
enum Style {
    Written,
    /// Strings, characters and symbols appear bare.
    Displayed,
}

/// Which containers get a datum label.
#[derive(Clone, Copy, PartialEq)]
enum Labels {
    None,
    Cycles,
    Shared,
}

fn text(value: &Term, style: Style, labels: Labels, limits: &Limits) -> Outcome {
    let text = text_within(Printed { value, style, labels }, limits.size).map_err(|_| Refusal::TooLong)?;
    Ok(Term::mutable_string(text.chars().collect()))
}

/// A value as it is written, cut short if it is too long for a message.
pub fn excerpt(value: &Term) -> String {
    text_within(Printed { value, style: Style::Written, labels: Labels::Cycles }, 80)
        .unwrap_or_else(|start| start + " …")
}

struct Printed<'t> {
    value: &'t Term,
    style: Style,
    labels: Labels,
}

enum Task {
    Value(Term),
    /// What follows an item of a list.
    Tail(Term),
    /// An object's fields from this index on.
    Fields(Rc<Object>, usize),
}

impl fmt::Display for Printed<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let labelled = needing_labels(self.value, self.labels);
        let label_of = |term: &Term| term.address().filter(|address| labelled.contains(address));
        let mut numbers = HashMap::new();
        let mut tasks = vec![(Task::Value(self.value.clone()), self.style)];
        while let Some((task, style)) = tasks.pop() {
            let mut then = |task| tasks.push((task, style));
            match task {
                Task::Value(value) => {
                    if let Some(address) = label_of(&value) {
                        if let Some(number) = numbers.get(&address) {
                            write!(out, "#{number}#")?;
                            continue;
                        }
                        write!(out, "#{}=", numbers.len())?;
                        numbers.insert(address, numbers.len());
                    }
                    write_start(&value, style, out)?;
                    match value {
                        Term::Cons(pair) => {
                            [Task::Tail(pair.second()), Task::Value(pair.first())].into_iter().for_each(then)
                        }
                        Term::Object(object) => then(Task::Fields(object, 0)),
                        _ => {}
                    }
                }
                Task::Tail(Term::Empty) => out.write_char(')')?,
                Task::Tail(ref rest @ Term::Cons(ref pair)) if label_of(rest).is_none() => {
                    out.write_char(' ')?;
                    then(Task::Tail(pair.second()));
                    then(Task::Value(pair.first()));
                }
                Task::Tail(end) => {
                    out.write_str(" . ")?;
                    then(Task::Tail(Term::Empty));
                    then(Task::Value(end));
                }
                Task::Fields(object, at) => {
                    let is_vector = matches!(object.kind, Kind::Vector);
                    let Some(field) = object.fields.borrow().get(at).cloned() else {
                        out.write_char(if is_vector { ')' } else { '>' })?;
                        continue;
                    };
                    match &object.kind {
                        Kind::Record(its_type) if let Some(label) = its_type.labels.get(at) => {
                            write!(out, " {label}: ")?
                        }
                        _ if at > 0 || !is_vector => out.write_char(' ')?,
                        _ => {}
                    }
                    then(Task::Fields(object, at + 1));
                    tasks.push((Task::Value(field), if is_vector { style } else { Style::Written }));
                }
            }
        }
        Ok(())
    }
}

/// All of an atom, or what comes before the first part of a container.
fn write_start(value: &Term, style: Style, out: &mut fmt::Formatter) -> fmt::Result {
    match (value, style) {
        (Term::Cons(_), _) => out.write_char('('),
        (Term::Object(object), _) => match &object.kind {
            Kind::Vector => out.write_str("#("),
            Kind::Record(its_type) => write!(out, "#<{}", its_type.name),
            Kind::Type(itself) => write!(out, "#<record-type {}", itself.name),
        },
        (Term::Marker(name), _) => write!(out, "#<{}>", name.symbol()),
        (Term::Primitive(name), _) => write!(out, "#<procedure {}>", name.symbol()),
        (Term::Closure(closure), _) if let Some(name) = closure.name() => write!(out, "#<procedure {name}>"),
        (Term::Closure(_) | Term::Context(_), _) => out.write_str("#<procedure>"),
        (Term::Str(text), Style::Displayed) => write!(out, "{text}"),
        (Term::Symbol(name), Style::Displayed) => out.write_str(name.symbol().text()),
        (_, Style::Displayed) if let Some(c) = value.as_character() => out.write_char(c),
        _ => write!(out, "{value}"),
    }
}

/// The addresses of the containers that a walk meets again: from within themselves, or for `Shared`, from anywhere.
fn needing_labels(value: &Term, labels: Labels) -> HashSet<usize> {
    let (mut labelled, mut is_open, mut path) = (HashSet::new(), HashMap::new(), Vec::new());
    let mut next = (labels != Labels::None).then(|| value.clone());
    loop {
        if let Some(term) = next.take()
            && let Some(address) = term.address()
        {
            match is_open.get(&address) {
                None => {
                    is_open.insert(address, true);
                    path.push((term, address, 0));
                }
                Some(&open) if open || labels == Labels::Shared => drop(labelled.insert(address)),
                Some(_) => {}
            }
        }
        let Some((container, address, at)) = path.last_mut() else { return labelled };
        next = match container {
            Term::Cons(pair) => pair.parts.borrow().get(*at).cloned(),
            Term::Object(object) => object.fields.borrow().get(*at).cloned(),
            _ => None,
        };
        *at += 1;
        if next.is_none() {
            is_open.insert(*address, false);
            path.pop();
        }
    }
}
