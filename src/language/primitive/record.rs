//! Records, and their types. Each call of `record-type` makes a type unlike any other.

use std::cell::RefCell;
use std::rc::Rc;

use super::argument::{expected, index, list, symbol};
use super::{ANY, Computed, Primitive, Refusal, mutator, predicate, pure};
use crate::term::{Kind, Object, RecordType, Term};

pub static PRIMITIVES: &[Primitive] = &[
    pure("record-type", 3..=6, |all, _| {
        let name = symbol(all, 0)?;
        let labels: Result<Vec<_>, _> = list(all, 1)?.iter().map(|label| symbol(&[label], 0)).collect();
        let labels = labels.map_err(|_| expected(1, &"a list of symbols"))?;
        let maker = if matches!(all[2], Term::False) { None } else { Some(symbol(all, 2)?) };
        let is_given = |at: usize| all.get(at).is_some_and(|one| !matches!(one, Term::False));
        let parent = is_given(3).then(|| record_type(all, 3).cloned()).transpose()?;
        if parent.as_ref().is_some_and(|parent| parent.labels.len() > labels.len()) {
            return Err(expected(1, &"a list that starts with the parent's labels"));
        }
        let definition = is_given(5).then(|| all[5].clone());
        Ok(Term::object(
            Kind::Type(Rc::new(RecordType { name, labels, maker, parent, is_opaque: is_given(4), definition })),
            Vec::new(),
        ))
    }),
    pure("record", 1..=ANY, |all, _| make(record_type(all, 0)?, all[1..].iter().map(|one| one.duplicate()).collect())),
    pure("list->record", 2..=2, |all, _| make(record_type(all, 0)?, list(all, 1)?)),
    predicate!("record?", one if as_record(one).is_some()),
    pure("record-of?", 2..=2, |all, _| Ok(Term::boolean(fields_if_of(all[0], record_type(all, 1)?).is_some()))),
    pure("record-ref", 3..=3, |all, _| field(all).map(|(fields, at)| fields.borrow()[at].duplicate())),
    mutator!("record-set!", 4..=4, set),
    pure("record-type-name", 1..=1, |all, _| Ok(Term::string(record_type(all, 0)?.name.text()))),
    pure("record-type-of", 1..=1, |all, _| Ok(Term::object(Kind::Type(record(all)?.1.clone()), Vec::new()))),
    pure("record-fields", 1..=1, |all, _| Ok(Term::data_list(record(all)?.0.fields.borrow().clone(), Term::Empty))),
];

fn as_record(term: &Term) -> Option<(&Object, &Rc<RecordType>)> {
    let Term::Object(object) = term else { return None };
    if let Kind::Record(its_type) = &object.kind { Some((object, its_type)) } else { None }
}

fn record<'t>(all: &[&'t Term]) -> Result<(&'t Object, &'t Rc<RecordType>), Refusal> {
    as_record(all[0]).ok_or_else(|| expected(0, &"a record"))
}

pub fn record_type<'t>(all: &[&'t Term], at: usize) -> Result<&'t Rc<RecordType>, Refusal> {
    match all[at] {
        Term::Object(object) if let Kind::Type(found) = &object.kind => Ok(found),
        _ => Err(expected(at, &"a record type")),
    }
}

fn make(its_type: &Rc<RecordType>, fields: Vec<Term>) -> Computed {
    // A type with no labels is a tuple, of any length.
    if fields.len() != its_type.labels.len() && !its_type.labels.is_empty() {
        return Err(Refusal::Because(&"a record needs one value for each of its fields"));
    }
    Ok(Term::object(Kind::Record(its_type.clone()), fields))
}

pub fn fields_if_of<'t>(term: &'t Term, wanted: &Rc<RecordType>) -> Option<&'t RefCell<Vec<Term>>> {
    let (object, mut found) = as_record(term)?;
    while !Rc::ptr_eq(found, wanted) {
        found = found.parent.as_ref()?;
    }
    Some(&object.fields)
}

/// For the arguments `record type index`: the record's fields, and the index.
fn field<'t>(all: &[&'t Term]) -> Result<(&'t RefCell<Vec<Term>>, usize), Refusal> {
    let wanted = record_type(all, 1)?;
    let fields = fields_if_of(all[0], wanted).ok_or_else(|| expected(0, &"a record of the given type"))?;
    Ok((fields, index(all, 2, wanted.labels.len())?))
}

fn set(all: &[&Term]) -> Result<impl FnOnce(), Refusal> {
    let (fields, at) = field(all)?;
    Ok(move || fields.borrow_mut()[at] = all[3].duplicate())
}
