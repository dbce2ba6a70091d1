//! Rules, sugars and metafunctions, which are all made of clauses; and binding declarations.

use super::{Call, Callee, Pattern, Production, Shape, Variable};
use crate::term::{ClassId, Origin, Symbol, Top};

#[derive(Clone)]
pub struct Clause {
    pub left: Pattern,
    pub variables: Vec<Variable>,
    /// Metavariables of `left` that were spelled alike, and so must match equal terms.
    pub equal: Vec<(usize, usize)>,
    pub premises: Vec<Premise>,
    /// One template, unless a rule is nondeterministic.
    pub right: Vec<Pattern>,
    /// Metavariables that stand for a template's own binder, made afresh each time the rule fires.
    pub fresh: Vec<usize>,
    /// Whether some binding form in `left` is opened as it is taken apart.
    pub opens: bool,
}

impl Clause {
    /// Whether it does more with what it matches than put it in a template.
    pub fn computes(&self) -> bool {
        let has_a_call = self
            .right
            .iter()
            .flat_map(Pattern::parts)
            .any(|part| matches!(part.shape, Shape::Call(_)) && part.vars().next().is_some());
        has_a_call || !self.premises.is_empty() || !self.equal.is_empty()
    }

    /// Its patterns: the left side, and those of `where`.
    pub fn lefts(&self) -> Vec<&Pattern> {
        let patterns = self.premises.iter().filter_map(|premise| match premise {
            Premise::When(_) => None,
            Premise::Where { pattern, .. } => Some(pattern),
        });
        [&self.left].into_iter().chain(patterns).collect()
    }

    /// Its templates: those of its premises, and the right side.
    pub fn rights(&self) -> Vec<&Pattern> {
        self.premises
            .iter()
            .map(|(Premise::When(term) | Premise::Where { term, .. })| term)
            .chain(&self.right)
            .collect()
    }

    /// Its patterns and its templates.
    pub fn sides_mut(&mut self) -> (Vec<&mut Pattern>, Vec<&mut Pattern>) {
        let (mut lefts, mut rights) = (vec![&mut self.left], Vec::new());
        for premise in &mut self.premises {
            match premise {
                Premise::When(condition) => rights.push(condition),
                Premise::Where { pattern, term, .. } => {
                    lefts.push(pattern);
                    rights.push(term);
                }
            }
        }
        rights.extend(&mut self.right);
        (lefts, rights)
    }
}

#[derive(Clone, PartialEq)]
pub enum Premise {
    When(Pattern),
    Where { pattern: Pattern, equal: Vec<(usize, usize)>, term: Pattern },
}

pub struct Rule {
    pub name: Symbol,
    pub clause: Clause,
    pub whole: Whole,
    /// Its firing is no step: it is not counted, and not shown.
    pub is_silent: bool,
    /// Whether the rule before it has the same left side.
    pub repeats_left: bool,
}

impl Rule {
    /// Whether it only turns quoted syntax into its datum, so that it makes no difference when it fires.
    pub fn is_quotation(&self) -> bool {
        self.is_silent
            && self.clause.premises.is_empty()
            && matches!(
                &self.clause.right[..],
                [Pattern { shape: Shape::Call(Call { callee: Callee::Quoted, .. }), .. }]
            )
    }
}

/// How much of the program a rule rewrites.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Whole {
    /// The rule rewrites only its redex.
    No,
    /// The rule rewrites the whole program, by `{plug E …}`. `left` is the redex, and this metavariable the context.
    AtFocus(usize),
    /// The rule rewrites the whole program, by a `{plug …}` of another class, and is tried once nothing else applies.
    WhenStuck,
}

pub struct Sugar {
    pub name: Symbol,
    pub clauses: Vec<Clause>,
    /// Never displayed.
    pub helper: bool,
    /// Whether some clause is a list, and not the bare name.
    pub heads_forms: bool,
    pub has_value_patterns: bool,
    /// The origin of the forms that it makes from a user's use.
    pub origin: Origin,
    pub home: Home,
}

/// The scope in which the names of a sugar's templates are resolved.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Home {
    Language,
    Top(Top),
    /// In the body that defines it, or just outside.
    Body {
        outside: bool,
    },
}

pub struct Function {
    pub name: Symbol,
    pub clauses: Vec<Clause>,
    /// Made when the search first calls it.
    pub judgment: std::cell::OnceCell<Option<super::judgment::Judgment>>,
}

pub struct BindingForm {
    pub form: Production,
    pub scopes: Vec<Scoping>,
    /// The metavariables for the variables that it assigns.
    pub assigned: Vec<usize>,
    /// The metavariable for the forms of its body, if it has one.
    pub body: Option<usize>,
    /// Whether its binders must all differ.
    pub is_distinct: bool,
}

/// One binder metavariable, and one metavariable in its scope.
pub struct Scoping {
    pub binder: usize,
    pub body: usize,
    /// How many ellipses the two go through in step. Beneath those, every binder reaches every body.
    pub paired: usize,
    /// The binder's class, if its members are patterns: they hold keywords, labels or terms besides their variables.
    pub patterns: Option<ClassId>,
}
