//! Data as text, for a program's output.

use std::fmt::{self, Write};
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use super::datum::datum;
use super::{Computed, Primitive, Refusal, pure};
use crate::syntax::{FirstTerm, Limits, ReaderOptions, first_term};
use crate::term::{Comparisons, Kind, Object, Symbol, Term, text_within, write_quoted};

pub static PRIMITIVES: &[Primitive] = &[
    pure("written", 1..=2, |all, limits| text(all, WriteStyle::Written, Labels::Cycles, limits)),
    pure("written-shared", 1..=2, |all, limits| text(all, WriteStyle::Written, Labels::Shared, limits)),
    pure("written-simple", 1..=2, |all, limits| text(all, WriteStyle::Written, Labels::None, limits)),
    pure("displayed", 1..=2, |all, limits| text(all, WriteStyle::Displayed, Labels::Cycles, limits)),
];

thread_local! {
    static DEFAULT_SPELLINGS: Term = {
        let text = include_str!("../../../stdlib/written.scm").to_owned();
        match first_term(text, &mut ReaderOptions::default(), Limits::DIGITS) {
            FirstTerm::Read(syntax, _) => datum(&syntax, &Limits::default()).unwrap_or_default(),
            _ => Term::Empty,
        }
    };
}

#[derive(Clone, Copy, PartialEq)]
enum WriteStyle {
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

fn text(all: &[&Term], style: WriteStyle, labels: Labels, limits: &Limits) -> Computed {
    let (value, spellings) = (all[0], all.get(1).copied().unwrap_or(&Term::Empty));
    let text = text_within(Printed { value, style, labels, spellings }, limits.size).map_err(|_| Refusal::TooLong)?;
    Ok(Term::mutable_string(text.chars().collect()))
}

/// A value as it is written, cut short if it is too long for a message.
pub fn excerpt(value: &Term) -> String {
    text_within(Printed { value, style: WriteStyle::Written, labels: Labels::Cycles, spellings: &Term::Empty }, 80)
        .unwrap_or_else(|start| start + " …")
}

struct Printed<'t> {
    value: &'t Term,
    style: WriteStyle,
    labels: Labels,
    spellings: &'t Term,
}

enum WriteTask {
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
        let mut tasks = vec![(WriteTask::Value(self.value.clone()), self.style)];
        while let Some((task, style)) = tasks.pop() {
            let mut then = |task| tasks.push((task, style));
            match task {
                WriteTask::Value(value) => {
                    if let Some(address) = label_of(&value) {
                        if let Some(number) = numbers.get(&address) {
                            write!(out, "#{number}#")?;
                            continue;
                        }
                        write!(out, "#{}=", numbers.len())?;
                        numbers.insert(address, numbers.len());
                    }
                    self.write_start(&value, style, out)?;
                    match value {
                        Term::Cons(pair) => {
                            [WriteTask::Tail(pair.second()), WriteTask::Value(pair.first())].into_iter().for_each(then)
                        }
                        Term::Object(object) if shows_fields(&object) => then(WriteTask::Fields(object, 0)),
                        _ => {}
                    }
                }
                WriteTask::Tail(Term::Empty) => out.write_char(')')?,
                WriteTask::Tail(ref rest @ Term::Cons(ref pair)) if label_of(rest).is_none() => {
                    out.write_char(' ')?;
                    then(WriteTask::Tail(pair.second()));
                    then(WriteTask::Value(pair.first()));
                }
                WriteTask::Tail(end) => {
                    out.write_str(" . ")?;
                    then(WriteTask::Tail(Term::Empty));
                    then(WriteTask::Value(end));
                }
                WriteTask::Fields(object, at) => {
                    let is_vector = matches!(object.kind, Kind::Vector);
                    let Some(field) = object.fields.borrow().get(at).cloned() else {
                        if is_vector { out.write_char(')') } else { self.spell("record-end", None, out) }?;
                        continue;
                    };
                    match &object.kind {
                        Kind::Record(its_type) if let Some(label) = its_type.labels.get(at) => {
                            self.spell("field", Some(*label), out)?
                        }
                        _ if at > 0 || !is_vector => out.write_char(' ')?,
                        _ => {}
                    }
                    then(WriteTask::Fields(object, at + 1));
                    tasks.push((WriteTask::Value(field), if is_vector { style } else { WriteStyle::Written }));
                }
            }
        }
        Ok(())
    }
}

impl Printed<'_> {
    /// All of an atom, or what comes before the first part of a container.
    fn write_start(&self, value: &Term, style: WriteStyle, out: &mut fmt::Formatter) -> fmt::Result {
        match (value, style) {
            (Term::Cons(_), _) => out.write_char('('),
            (Term::Object(object), _) => match &object.kind {
                Kind::Vector => out.write_str("#("),
                Kind::Table(tag) => self.spell("opaque-record", Some(*tag), out),
                Kind::Record(its_type) if its_type.is_opaque => self.spell("opaque-record", Some(its_type.name), out),
                Kind::Record(its_type) => self.spell("record-start", Some(its_type.name), out),
                Kind::Type(itself) => self.spell("record-type", Some(itself.name), out),
            },
            (Term::Marker(name), _) if value.as_keyword().is_none() => self.spell("marker", Some(name.symbol()), out),
            (Term::Primitive(name), _) => self.spell("named-procedure", Some(name.symbol()), out),
            (Term::Closure(closure), _) if let name @ Some(_) = closure.name() => {
                self.spell("named-procedure", name, out)
            }
            (Term::Closure(_) | Term::Context(_), _) => self.spell("procedure", None, out),
            (Term::Str(text), WriteStyle::Displayed) => write!(out, "{text}"),
            (Term::Symbol(name), WriteStyle::Displayed) => out.write_str(name.symbol().text()),
            (Term::Symbol(name), _) if needs_bars(name.symbol().text()) => {
                write_quoted(name.symbol().text(), '|', "", out)
            }
            (_, WriteStyle::Displayed) if let Some(c) = value.as_character() => out.write_char(c),
            _ => write!(out, "{value}"),
        }
    }

    fn spell(&self, kind: &str, name: Option<Symbol>, out: &mut fmt::Formatter) -> fmt::Result {
        let entries = self.spellings.spine().chain(DEFAULT_SPELLINGS.with(Term::spine));
        let template = entries
            .filter_map(|cell| if let Term::Cons(entry) = cell.first() { Some(entry) } else { None })
            .find_map(|entry| match &*entry.parts.borrow() {
                [Term::Symbol(key), Term::Str(template)] if key.symbol().text() == kind => Some(template.to_string()),
                _ => None,
            });
        out.write_str(&template.unwrap_or_default().replace('~', name.map_or("", Symbol::text)))
    }
}

/// Output may go to another implementation's reader, so this is stricter than a step's spelling of a name.
fn needs_bars(name: &str) -> bool {
    let starts_as = |word: &str| name.get(1..=word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
    name.contains(['|', '\\', '(', ')', '[', ']'])
        || (name.starts_with(['+', '-']) && (starts_as("nan.0") || starts_as("inf.0")))
}

/// The container whose parts are written, if `value` is one.
fn container_address(value: &Term) -> Option<usize> {
    match value {
        Term::Object(object) if !shows_fields(object) => None,
        _ => value.address(),
    }
}

fn shows_fields(object: &Object) -> bool {
    match &object.kind {
        Kind::Vector => true,
        Kind::Record(its_type) => !its_type.is_opaque,
        Kind::Type(_) | Kind::Table(_) => false,
    }
}

/// The addresses of the containers that a walk meets again: from within themselves, or for `Shared`, from anywhere.
fn needing_labels(value: &Term, labels: Labels) -> HashSet<usize> {
    let (mut labelled, mut is_open, mut path) = (HashSet::new(), HashMap::new(), Vec::new());
    let mut next = (labels != Labels::None).then(|| value.clone());
    loop {
        if let Some(term) = next.take()
            && let Some(address) = container_address(&term)
        {
            match is_open.get(&address) {
                None => {
                    is_open.insert(address, true);
                    path.push((term, address, 0));
                }
                Some(&open) if open || labels == Labels::Shared => {
                    Comparisons::note(&term, &term);
                    labelled.insert(address);
                }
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
