//! The things that a step prints by name, each with a line of state.

use std::any::Any;
use std::rc::Rc;

use crate::rewrite::GlobalContext;
use crate::term::{
    Bytes, CellKind, Closure, Cons, Env, Kind, Object, RecordType, Scope, StoreCell, SugarId, Symbol, Term, Text,
};

#[derive(Clone)]
pub enum Named {
    Variable(Rc<StoreCell>),
    /// A datum or a function whose identity matters.
    Object(Term),
    /// What the language means by a name that the program gives to something else.
    Original(Symbol),
    /// A record type whose definition is not in force at the top level. That defines several names at once.
    Type(Rc<RecordType>),
    /// A sugar whose definition is neither in the term nor in force at the top level.
    Sugar(Rc<DefinedSugar>),
}

/// A sugar, with what the names in its templates stand for.
pub struct DefinedSugar {
    pub sugar: SugarId,
    pub scope: Scope,
    pub env: Env,
}

impl DefinedSugar {
    pub fn at_top_level(cx: &GlobalContext, sugar: SugarId) -> Rc<DefinedSugar> {
        Rc::new(DefinedSugar { sugar, scope: cx.scope_of_sugar(sugar), env: Env::default() })
    }
}

/// A name in a term, and what it stands for.
#[derive(Clone)]
pub struct Mention {
    pub name: Symbol,
    pub named: Named,
    /// Whether it is in code, so that the value around it can be made before the name is defined.
    pub is_delayed: bool,
}

/// An address, and which of the things that share it.
pub type StateKey = (usize, Option<Symbol>, Option<SugarId>);

impl Named {
    /// The allocation that it lives as long as. With none, it lives throughout the run.
    pub fn holder(&self) -> Option<Rc<dyn Any>> {
        match self {
            Named::Variable(cell) => Some(cell.clone()),
            Named::Object(value) => allocation(value),
            Named::Original(_) => None,
            Named::Type(its) => Some(its.clone()),
            Named::Sugar(defined) => defined.env.top().map(|frame| frame.clone() as Rc<dyn Any>),
        }
    }

    pub fn key(&self) -> StateKey {
        match self {
            Named::Variable(cell) => (Rc::as_ptr(cell).addr(), None, None),
            Named::Object(value) => (address_of(value).unwrap_or(0), None, None),
            Named::Original(name) => (0, Some(*name), None),
            Named::Type(its) => (Rc::as_ptr(its).addr(), None, None),
            Named::Sugar(one) => (one.env.top().map_or(0, |frame| Rc::as_ptr(frame).addr()), None, Some(one.sugar)),
        }
    }

    /// The variable or the object that lives in an allocation.
    pub fn living_in(holder: Rc<dyn Any>) -> Option<Named> {
        let cell = holder.downcast::<StoreCell>().map(Named::Variable);
        let object = |holder: Rc<dyn Any>| {
            (holder.downcast::<Cons>().map(Term::Cons))
                .or_else(|holder| holder.downcast::<Object>().map(Term::Object))
                .or_else(|holder| holder.downcast::<Text>().map(Term::Str))
                .or_else(|holder| holder.downcast::<Bytes>().map(Term::Bytes))
                .or_else(|holder| holder.downcast::<Closure>().map(Term::Closure))
        };
        cell.or_else(|holder| object(holder).map(Named::Object)).ok()
    }
}

/// Where a cell, a datum or a function lives.
pub fn allocation(term: &Term) -> Option<Rc<dyn Any>> {
    Some(match term {
        Term::Cell(cell) => cell.clone(),
        Term::Cons(pair) => pair.clone(),
        Term::Object(object) => object.clone(),
        Term::Str(text) => text.clone(),
        Term::Bytes(bytes) => bytes.clone(),
        Term::Closure(closure) => closure.clone(),
        _ => return None,
    })
}

/// The address of that allocation.
pub fn address_of(term: &Term) -> Option<usize> {
    if let Term::Closure(closure) = term { Some(Rc::as_ptr(closure).addr()) } else { term.identity() }
}

/// Whether only a library knows how to make it: a record with no plain constructor, or a function of a library's code.
pub fn is_library_object(term: &Term) -> bool {
    match term {
        Term::Object(object) => matches!(&object.kind, Kind::Record(its) if its.maker.is_none()),
        Term::Closure(closure) => closure.value_class.is_some() && closure.code.scope.top().is_library,
        _ => false,
    }
}

/// Whether it is a function that has no variables but top-level ones.
pub fn is_top_level_code(value: &Term) -> bool {
    match value {
        Term::Closure(function) => function.env.top().is_none(),
        _ => matches!(value, Term::Primitive(_)),
    }
}

/// The type of a record, or the one that a constructor or an accessor holds, if its definition is known.
pub fn defined_type(term: &Term) -> Option<Rc<RecordType>> {
    let own = |term: &Term| match term {
        Term::Object(object) if let Kind::Record(its) | Kind::Type(its) = &object.kind => Some(its.clone()),
        _ => None,
    };
    let is_type = |term: &Term| matches!(term, Term::Object(object) if matches!(object.kind, Kind::Type(_)));
    let found = match term {
        Term::Closure(closure) if closure.code.scope.top().is_in_language() => {
            own(&closure.captured().map(|(_, value)| value).find(is_type)?)
        }
        _ => own(term),
    };
    found.filter(|its| its.definition.is_some())
}

/// The type of the operation that a variable was defined as, or the type itself if that has the variable's name.
pub fn type_named_by(cell: &Rc<StoreCell>) -> Option<Rc<RecordType>> {
    let content = Some(cell).filter(|cell| matches!(cell.kind.get(), CellKind::Defined | CellKind::Global))?.get();
    let is_its_own = match &content {
        Term::Closure(function) => function.first_home().is_some_and(|home| home.as_ptr() == Rc::as_ptr(cell)),
        Term::Object(object) => matches!(object.kind, Kind::Type(_)),
        _ => false,
    };
    is_its_own.then(|| defined_type(&content)).flatten()
}

/// What to call an object that no variable holds.
pub fn noun(term: &Term) -> Symbol {
    Symbol::new(match term {
        Term::Cons(pair) if matches!(pair.second(), Term::Cons(_) | Term::Empty) => "list",
        Term::Cons(_) => "pair",
        Term::Object(object) => match &object.kind {
            Kind::Record(its) | Kind::Type(its) => its.name.text().trim_matches(['<', '>']),
            Kind::Vector => "vector",
            Kind::Table(tag) => tag.text(),
        },
        Term::Str(_) => "string",
        Term::Bytes(_) => "bytes",
        _ if holds_a_context(term) => "continuation",
        _ => "procedure",
    })
}

pub fn holds_a_context(function: &Term) -> bool {
    let (Term::Closure(closure), true) = (function, is_library_object(function)) else { return false };
    closure.captured().any(|(_, value)| is_a_context(&value))
}

/// Whether it is a captured context, or the form by which a language makes one a value.
pub fn is_a_context(value: &Term) -> bool {
    let is_bare = |term: &Term| matches!(term, Term::Context(_));
    match value {
        Term::Closure(form) => form.env.top().is_some_and(|slots| slots.terms.iter().any(is_bare)),
        _ => is_bare(value) || value.cells().any(|cell| is_bare(&cell.head)),
    }
}
