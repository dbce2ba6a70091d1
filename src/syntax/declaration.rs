//! A language file as it was written, before any name in it is understood.

use super::Spanned;
use crate::term::{Stamp, Symbol, Term};

#[derive(Clone)]
pub enum Declaration {
    Language(Symbol),
    Dialect(Symbol),
    Extends(Spanned<Term>),
    Grammar(Grammar),
    /// `contexts interleave`.
    Interleave,
    Binding(WrittenBinding),
    Rule {
        name: Symbol,
        clause: Rewrite,
        silent: bool,
    },
    Sugar {
        clause: Rewrite,
        helper: bool,
    },
    Function(Rewrite),
    Definition(Rewrite),
    Prelude(Spanned<Term>),
    Autoload(Spanned<Term>),
    Variant(Symbol, Option<Spanned<Term>>),
    Spell(Spanned<Symbol>, Spanned<Symbol>),
    Show(Spanned<Symbol>),
    Concrete(Concrete),
    Judgment(WrittenJudgment),
    /// `infer`, `type` or `subtype`.
    Inference(WrittenInference),
    Property(WrittenProperty),
}

/// A declaration about concrete syntax.
#[derive(Clone)]
pub enum Concrete {
    Syntax { sort: Spanned<Symbol>, options: Vec<Spanned<Term>>, productions: Vec<Spanned<WrittenNotation>> },
    Token { name: Spanned<Symbol>, options: Vec<Spanned<Term>>, forms: Vec<(Spanned<Term>, Spanned<Term>)> },
    Escapes { name: Spanned<Symbol>, escapes: Vec<Spanned<Term>> },
    Comment(Vec<Spanned<Term>>),
    Layout(Vec<Spanned<Term>>),
    Extension(Vec<Spanned<Term>>),
}

#[derive(Clone)]
pub struct WrittenNotation {
    pub items: Vec<Spanned<Term>>,
    pub term: Option<Spanned<Term>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Terms,
    Values,
    Contexts,
    Plain,
    Display,
}

impl Role {
    pub fn keyword(self) -> &'static str {
        match self {
            Role::Terms => "terms",
            Role::Values => "values",
            Role::Contexts => "contexts",
            Role::Plain => "class",
            Role::Display => "display",
        }
    }
}

#[derive(Clone)]
pub struct Grammar {
    pub role: Role,
    pub name: Spanned<Symbol>,
    pub alternatives: Vec<Alternative>,
    /// A class of values that are not results.
    pub unprinted: bool,
    pub of_types: bool,
}

#[derive(Clone)]
pub struct Alternative {
    pub pattern: Spanned<Term>,
    pub except: Vec<Spanned<Term>>,
}

#[derive(Clone)]
pub struct WrittenBinding {
    pub form: Spanned<Term>,
    pub claims: Vec<Claim>,
}

#[derive(Clone, PartialEq)]
pub enum Claim {
    Binds {
        binders: Vec<Spanned<Symbol>>,
        bodies: Vec<Spanned<Symbol>>,
    },
    Assigns(Spanned<Symbol>),
    /// These are the forms of a body, in which definitions are looked for.
    Encloses(Spanned<Symbol>),
    /// No two of the binders are the same.
    Distinct,
}

/// A rule, or one clause of a sugar or a metafunction.
#[derive(Clone)]
pub struct Rewrite {
    pub left: Spanned<Term>,
    pub right: Vec<WrittenResult>,
    pub premises: Vec<WrittenPremise>,
}

#[derive(Clone)]
pub struct WrittenResult {
    pub template: Spanned<Term>,
    pub repeated: bool,
}

#[derive(Clone)]
pub enum WrittenPremise {
    When(Spanned<Term>),
    Where(Spanned<Term>, Spanned<Term>),
}

#[derive(Clone)]
pub struct WrittenJudgment {
    pub form: Spanned<Term>,
    pub outputs: Vec<Spanned<Symbol>>,
}

#[derive(Clone)]
pub struct WrittenInference {
    pub name: Symbol,
    pub conclusion: WrittenStatement,
    /// The assumptions that follow a type rule's conclusion.
    pub defines: Vec<WrittenAssumption>,
    pub premises: Vec<WrittenAntecedent>,
}

#[derive(Clone)]
pub struct WrittenAntecedent {
    pub statement: WrittenStatement,
    /// How many `...` follow the statement.
    pub dots: usize,
    pub assumptions: Vec<WrittenAssumption>,
}

#[derive(Clone)]
pub struct WrittenProperty {
    pub name: Spanned<Symbol>,
    pub givens: Vec<WrittenGiven>,
    pub hypotheses: Vec<WrittenAntecedent>,
    /// Alternatives, each of which is a conjunction.
    pub conclusions: Vec<Vec<WrittenAntecedent>>,
}

/// What follows `for`: a statement, or metavariables, each with how many `...` follow it.
#[derive(Clone)]
pub struct WrittenGiven {
    pub first: WrittenAntecedent,
    pub further: Vec<(Spanned<Symbol>, usize)>,
}

#[derive(Clone)]
pub enum WrittenStatement {
    /// An instance of a judgment, or a condition.
    Term(Spanned<Term>),
    Has(Spanned<Term>, Spanned<Term>),
    Below(Spanned<Term>, Spanned<Term>),
    Equals(Spanned<Term>, Spanned<Term>),
}

/// `with x : t`, or `with X` for a new abstract type.
#[derive(Clone)]
pub struct WrittenAssumption {
    pub name: Spanned<Symbol>,
    pub of_type: Option<Spanned<Term>>,
    pub dots: usize,
}

pub(super) fn written(items: Vec<Spanned<Term>>, tail: Term) -> Term {
    Term::form(items, tail, Stamp::WRITTEN)
}

pub(super) fn headed((head, span): Spanned<Symbol>, items: Vec<Spanned<Term>>) -> Term {
    Term::cons(Term::symbol(head), span, written(items, Term::Nil), Stamp::WRITTEN)
}
