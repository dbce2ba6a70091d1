//! A language's types, and the rules that give its core forms their types.

use super::Clause;
use crate::syntax::declaration::TypeRelation;
use crate::term::{ClassId, Symbol, Term};

#[derive(Default)]
pub struct TypeSystem {
    /// The classes that were declared with `types`.
    pub classes: Vec<ClassId>,
    pub rules: Vec<TypeRule>,
    pub subtyping: Vec<SubtypeRule>,
}

pub struct TypeRule {
    /// Only its left side is used. Its metavariables are the first of the rule's.
    pub form: Clause,
    pub result: Schema,
    pub rule: Inference,
}

pub struct SubtypeRule {
    pub lower: Schema,
    pub upper: Schema,
    pub rule: Inference,
}

/// What the two kinds of rule have in common.
pub struct Inference {
    pub name: Symbol,
    /// The file that declares it.
    pub unit: usize,
    pub metavariables: Vec<Metavariable>,
    /// For each `...`, the matched sequences that it goes with. There is at least one, and they must be equally long.
    pub repetitions: Vec<Vec<usize>>,
    pub premises: Vec<TypePremise>,
}

impl Inference {
    /// An extension takes a rule's place by using its name, and so does a line typed at the prompt.
    pub fn is_replaced_by(&self, later: &Inference, at_the_prompt: bool) -> bool {
        self.name == later.name && (self.unit < later.unit || at_the_prompt)
    }
}

pub struct Metavariable {
    pub name: Symbol,
    pub class: ClassId,
    pub is_sequence: bool,
    /// Whether matching the rule binds it. If not, it is an unknown type.
    pub is_matched: bool,
}

/// A type or a term in a rule.
pub enum Schema {
    Atom(Term),
    Metavariable(usize),
    List(Vec<Schema>),
    Repeat(Box<Schema>, Repetition),
    /// `_`
    Any,
    /// `_ ...`
    Gap,
    /// `{skip n}`: that many elements.
    Skip(Box<Schema>),
    /// `{open t1 t2}`: the body of the binding type `t1`, with `t2` for its variable.
    Open(Box<Schema>, Box<Schema>),
}

/// An index into a rule's `repetitions`.
pub type Repetition = usize;

pub struct TypePremise {
    pub relation: TypeRelation,
    pub left: Schema,
    pub right: Schema,
    pub assumptions: Vec<Assumption>,
    pub repetition: Option<Repetition>,
}

pub struct Assumption {
    pub name: Schema,
    /// `None` makes the name an abstract type.
    pub of_type: Option<Schema>,
    pub repetition: Option<Repetition>,
}
