//! What is derived for a sugar, as values. `render` prints them, and the standalone engine loads them.

use crate::language::{Pattern, Premise};
pub use crate::search::FormulaKind;
use crate::syntax::declaration::{Claim, Role};
use crate::term::Symbol;

#[derive(PartialEq)]
pub enum Derived {
    /// A whole nonterminal. Each alternative is a form, and then the frames that it leaves out.
    Class(Symbol, Vec<Vec<Pattern>>),
    /// A clause of a sugar or a metafunction.
    Equation(Reduction),
    /// One more alternative of a class of terms or of contexts.
    Production {
        role: Role,
        class: Symbol,
        form: Pattern,
    },
    Binding(Pattern, Vec<Claim>),
    Rule(Symbol, Reduction),
    TypeRule {
        name: Symbol,
        premises: Vec<Formula>,
        conclusion: Formula,
    },
    /// Why a clause has no rule, or what the notation cannot say of it.
    Comment(String),
}

#[derive(Clone, PartialEq)]
pub struct Reduction {
    pub left: Pattern,
    pub right: Pattern,
    pub premises: Vec<Premise>,
}

#[derive(PartialEq)]
pub struct Formula {
    pub kind: FormulaKind,
    /// What it assumes besides the conclusion's environment: `(x t)` for a variable, and `(X)` for an abstract type.
    pub assumptions: Vec<Pattern>,
    pub sides: Vec<Pattern>,
    /// Whether `...` follows it.
    pub is_repeated: bool,
}

impl Reduction {
    pub fn map(&self, mut change: impl FnMut(&Pattern) -> Pattern) -> Reduction {
        let (left, right) = (change(&self.left), change(&self.right));
        Reduction { left, right, premises: self.premises.iter().map(|premise| premise.map(&mut change)).collect() }
    }
}
