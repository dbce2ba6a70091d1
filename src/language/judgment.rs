//! Judgments and their inference rules. The `type` and `subtype` rules are those of two built-in judgments.

use super::{Language, Pattern, Var, Variable};
use crate::syntax::{Diagnostic, DiagnosticKind, Spanned};
use crate::term::{Span, Symbol, Term};

/// How deep a rule may nest `...`.
pub const MAX_ELLIPSES: usize = 4;

pub struct Judgment {
    /// Such as `Γ ⊢ e : t`.
    pub form: Vec<FormPart>,
    pub kind: JudgmentKind,
    /// The first input that is a term, as an index among the positions. A sugar's use there has a derived rule.
    pub subject: Option<usize>,
    pub rules: Vec<InferenceRule>,
    pub forks: Vec<SharedPrefix>,
}

/// Consecutive rules whose conclusions have the same inputs, and whose first premises are the same.
pub struct SharedPrefix {
    pub rules: std::ops::Range<usize>,
    pub premises: usize,
    /// Whether the next premise of each differs only in its outputs.
    pub has_a_test: bool,
    /// How many of their metavariables are in what they share.
    pub variables: usize,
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
    /// Whether it asks of its rule's judgment about the conclusion's own inputs, as in transitivity.
    pub is_circular: bool,
    /// Whether it is a property's, and builds a sugar's use or a binding form.
    pub is_reread: bool,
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

    pub fn new(form: Vec<FormPart>, kind: JudgmentKind, subject: Option<usize>) -> Judgment {
        Judgment { form, kind, subject, rules: Vec::new(), forks: Vec::new() }
    }

    /// Whether it has rules that a language file gave as inference rules.
    pub fn is_declared_by_rules(&self) -> bool {
        !self.rules.is_empty() && self.kind != JudgmentKind::Function
    }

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

impl Language {
    /// The judgment that a term is an instance of, and its arguments. A declared one hides a built-in one of its form.
    pub fn judgment_of(&self, term: &Term) -> Option<(usize, Vec<Spanned<Term>>)> {
        let is_usable = |judgment: &Judgment| match judgment.kind {
            JudgmentKind::Typing | JudgmentKind::Subtyping => !self.types.classes.is_empty(),
            _ => true,
        };
        let usable = self.judgments.iter().enumerate().rev().filter(|(_, judgment)| is_usable(judgment));
        usable.into_iter().find_map(|(index, judgment)| Some((index, judgment.arguments_in(term)?)))
    }

    /// `(e : t)`, if it has rules.
    pub fn typing(&self) -> Result<&Judgment, Diagnostic> {
        Some(&self.judgments[Judgment::TYPING]).filter(|typing| !typing.rules.is_empty()).ok_or_else(|| {
            Diagnostic::invalid(format!("`{}` has no type rules", self.name))
                .note("a language declares them with `types` and `type`, as the built-in `typed` does")
        })
    }

    /// The fault of a term that is no instance of a judgment.
    pub fn no_judgment(&self, (term, span): &Spanned<Term>) -> Diagnostic {
        let is_its_own = |judgment: &&Judgment| judgment.kind == JudgmentKind::Declared || !judgment.rules.is_empty();
        let forms: Vec<String> =
            self.judgments.iter().filter(is_its_own).map(|one| one.declared().to_string()).collect();
        let error = Diagnostic::invalid(format!("`{}` has the form of no judgment", term.excerpt()))
            .of_kind(DiagnosticKind::NoJudgment);
        match &forms[..] {
            [] => error.at(*span, format!("`{}` has none", self.name)).note("a language declares one with `judgment`"),
            [only] => error.at(*span, format!("expected {only}")),
            _ => error.at(*span, "this has other words").note(format!("expected one of\n{}", forms.join("\n"))),
        }
    }
}
