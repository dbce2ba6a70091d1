//! Judgments and their inference rules. The `type` and `subtype` rules are those of two built-in judgments.

use super::{Pattern, Var, Variable};
use crate::syntax::Spanned;
use crate::term::{Span, Symbol, Term};

pub struct Judgment {
    /// Such as `Γ ⊢ e : t`.
    pub form: Vec<FormPart>,
    pub kind: JudgmentKind,
    pub rules: Vec<InferenceRule>,
}

#[derive(Clone, Copy)]
pub enum FormPart {
    Word(Symbol),
    Input(Var),
    Output(Var),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum JudgmentKind {
    /// Every rule that applies gives derivations. In the next three, the first rule decides.
    Declared,
    /// `(e : t)`, whose environment is implicit.
    Typing,
    /// `(t1 <: t2)`
    Subtyping,
    /// A metafunction, from the list of its arguments to its result.
    Function,
    /// It has no rules, and is answered by whoever runs the search.
    External,
}

pub struct InferenceRule {
    pub name: Symbol,
    /// The file that declares it.
    pub unit: usize,
    /// One for each name, and one for each `_`. The conclusion's inputs bind the first `matched`.
    pub variables: Vec<Variable>,
    pub matched: usize,
    /// A pattern for each input and output, in the order of the judgment's form.
    pub conclusion: Vec<Pattern>,
    /// For a top-level definition: the assumptions that it adds for the forms after it.
    pub defines: Vec<Pattern>,
    pub premises: Vec<Antecedent>,
}

/// A premise of an inference rule.
pub struct Antecedent {
    pub kind: AntecedentKind,
    /// The list of its assumptions and then its arguments, under `...` if the premise is repeated.
    pub parts: Pattern,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum AntecedentKind {
    /// `when (Γ ⊢ e : t)`, by the judgment's index.
    Holds(usize),
    /// `when {not (Γ ⊢ e : t)}`
    Fails(usize),
    /// `when {even? n}`
    Condition,
    /// `where a = b`
    Equal,
    /// `when (a ≠ b)`
    Differ,
}

impl Judgment {
    /// The indices of the built-in judgments, which every language has.
    pub const TYPING: usize = 0;
    pub const SUBTYPING: usize = 1;

    /// The metavariable of each input and output, and whether it is an output.
    pub fn positions(&self) -> impl Iterator<Item = (&Var, bool)> {
        self.form.iter().filter_map(|part| match part {
            FormPart::Word(_) => None,
            FormPart::Input(var) => Some((var, false)),
            FormPart::Output(var) => Some((var, true)),
        })
    }

    /// The form's elements, with these in its positions.
    pub fn filled<T>(&self, arguments: impl IntoIterator<Item = T>, word: impl Fn(Symbol) -> T) -> Vec<T> {
        let mut arguments = arguments.into_iter();
        let part = |part: &FormPart| if let FormPart::Word(name) = *part { Some(word(name)) } else { arguments.next() };
        self.form.iter().filter_map(part).collect()
    }

    pub fn instance(&self, arguments: impl IntoIterator<Item = Term>) -> Term {
        Term::list(self.filled(arguments, Term::symbol))
    }

    /// The form as it was declared.
    pub fn declared(&self) -> Term {
        self.instance(self.positions().map(|(var, _)| Term::symbol(var.name)))
    }

    /// What a term has in the form's positions, if it has the form's words.
    pub fn arguments_in(&self, term: &Term) -> Option<Vec<Spanned<Term>>> {
        let mut arguments = Vec::new();
        for (part, cell) in self.form.iter().zip(term.cells()) {
            match *part {
                FormPart::Word(word) if cell.head.as_symbol() != Some(word) => return None,
                FormPart::Word(_) => {}
                _ => arguments.push((cell.head.clone(), cell.span)),
            }
        }
        (term.is_list() && term.cells().count() == self.form.len()).then_some(arguments)
    }
}

impl InferenceRule {
    /// An extension takes a rule's place by using its name, and so does a line typed at the prompt.
    pub fn is_replaced_by(&self, later: &InferenceRule, at_the_prompt: bool) -> bool {
        self.name == later.name && (self.unit < later.unit || at_the_prompt)
    }

    pub fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        self.conclusion.iter().chain(&self.defines).chain(self.premises.iter().map(|premise| &premise.parts))
    }
}

impl Antecedent {
    pub fn is_repeated(&self) -> bool {
        self.parts.as_repeat().is_some()
    }

    /// What `with` adds to the environment of `(e : t)`: `(x t)` for a variable, and `(X)` for an abstract type.
    pub fn assumptions(&self) -> &[Pattern] {
        self.items()[0].as_list().map_or(&[], |list| &list.items)
    }

    pub fn arguments(&self) -> &[Pattern] {
        &self.items()[1..]
    }

    pub fn span(&self) -> Span {
        self.parts.span
    }

    fn items(&self) -> &[Pattern] {
        &self.parts.unrepeated().as_list().expect("loading makes a list of a premise's parts").items
    }
}
