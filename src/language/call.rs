//! Calls of the metalanguage, as they are written in braces.

use std::ops::RangeInclusive;

use crate::language::primitive::Primitive;

#[derive(Clone, Copy)]
pub enum Callee {
    Primitive(&'static Primitive),
    Function(usize),
    Subst,
    /// `subst` into a body, whose own definitions are then bound too.
    Enter,
    Plug,
    Equal,
    Fresh,
    New,
    /// `new`, for a cell that prints as its content unless it is assigned.
    Bind,
    Set,
    Apply,
    Quoted,
    Local,
    Where,
    Print,
    /// `print`, to standard error.
    Remark,
    Declared,
    Error,
    ErrorAt,
    SyntaxError,
    /// `syntax-error`, at the place that an error would point at.
    Refuse,
    Capture,
    Expand,
    Source,
    Lookup(Lookup),
    Top(TopCall),
    Directive(Directive),
    /// A premise that is a judgment, by its index. Its arguments are the inputs, and it gives the list of outputs.
    Judgment(usize),
    /// A premise `{not JUDGMENT}`, which holds if the judgment has no derivation.
    NoDerivation(usize),
    /// A premise `{all JUDGMENT}`, which gives the list of outputs of each derivation.
    Derivations(usize),
    Inference(InferenceCall),
}

/// A call that only an inference rule can make.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum InferenceCall {
    Open,
    Skip,
    Generalise,
    Instantiate,
}

/// The calls that only an inference rule can make, each with how many arguments it takes and what they are.
pub(super) static OF_INFERENCE: &[(&str, Callee, RangeInclusive<usize>, &str)] = &[
    ("open", Callee::Inference(InferenceCall::Open), 2..=2, " TYPE TYPE"),
    ("skip", Callee::Inference(InferenceCall::Skip), 1..=1, " NUMBER"),
    ("generalise", Callee::Inference(InferenceCall::Generalise), 1..=ANY, " TYPE ENVIRONMENT ..."),
    ("generalize", Callee::Inference(InferenceCall::Generalise), 1..=ANY, " TYPE ENVIRONMENT ..."),
    ("instantiate", Callee::Inference(InferenceCall::Instantiate), 1..=1, " SCHEME"),
];

/// A call on lists of names.
#[derive(Clone, Copy)]
pub enum Lookup {
    Repeated,
    Numbered,
    Rows,
}

/// A call that is about names, files or the top level.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TopCall {
    Advice,
    Identifier,
    IsBound,
    IsMain,
    IsLibrary,
    TopLevel,
    Subforms,
    FormsAround,
    Respell,
    Definitions,
    Submodules,
    ModuleOf,
    ErrorIn { is_syntax_error: bool },
    ReadFile,
    File,
    FindFile,
    Exports,
    Defined,
    DefinedWith,
    FormsIn,
    FormsOf,
    SourceOf,
    EvaluateForm,
    Evaluate,
    NewModule,
    Own,
    Run,
    SyntaxObject,
    SameMeaning,
    TriedPattern,
}

/// What a `definition` says of its form.
#[derive(Clone, Copy)]
pub enum Directive {
    Variables,
    /// Variables, but for those that the body has already or leaves to the scope outside it.
    NewVariables,
    OuterVariables,
    Sugar {
        outside: bool,
    },
    Splice,
    Import,
    ImportAll,
    Library,
    Export,
    AtOnce,
    AtEnd,
    Submodule,
    Module,
}

pub(super) const ANY: usize = usize::MAX;

/// Each name, with how many arguments it takes and what they are.
pub(super) static SPECIAL: &[(&str, Callee, RangeInclusive<usize>, &str)] = &[
    ("subst", Callee::Subst, 1..=ANY, " BODY (VARIABLE TERM) ..."),
    ("enter", Callee::Enter, 1..=ANY, " BODY (VARIABLE TERM) ..."),
    ("plug", Callee::Plug, 2..=2, " CONTEXT TERM"),
    ("equal?", Callee::Equal, 2..=2, " TERM TERM"),
    ("first-repeated", Callee::Lookup(Lookup::Repeated), 0..=ANY, " NAME ..."),
    ("numbered", Callee::Lookup(Lookup::Numbered), 0..=ANY, " TERM ..."),
    ("rows-for", Callee::Lookup(Lookup::Rows), 2..=2, " (NAME ...) ((NAME TERM ...) ...)"),
    ("fresh", Callee::Fresh, 0..=1, " NAME"),
    ("new", Callee::New, 1..=2, " NAME TERM"),
    ("bind", Callee::Bind, 2..=2, " NAME TERM"),
    ("set", Callee::Set, 2..=2, " CELL TERM"),
    ("apply", Callee::Apply, 1..=ANY, " PRIMITIVE TERM ..."),
    ("quoted", Callee::Quoted, 1..=1, " SYNTAX"),
    ("local", Callee::Local, 0..=0, ""),
    ("where", Callee::Where, 0..=0, ""),
    ("print", Callee::Print, 1..=ANY, " TERM ..."),
    ("remark", Callee::Remark, 1..=ANY, " TERM ..."),
    ("declared?", Callee::Declared, 0..=0, ""),
    ("error", Callee::Error, 1..=ANY, " TERM ..."),
    ("error-at", Callee::ErrorAt, 2..=ANY, " PLACE TERM ..."),
    ("syntax-error", Callee::SyntaxError, 1..=ANY, " TERM ..."),
    ("refuse", Callee::Refuse, 1..=ANY, " TERM ..."),
    ("advice", Callee::Top(TopCall::Advice), 1..=1, " NAME"),
    ("capture", Callee::Capture, 1..=1, " NAME"),
    ("expand", Callee::Expand, 1..=1, " TERM"),
    ("source", Callee::Source, 0..=0, ""),
    ("identifier", Callee::Top(TopCall::Identifier), 2..=ANY, " LIKE PART ..."),
    ("bound?", Callee::Top(TopCall::IsBound), 1..=1, " NAME"),
    ("main?", Callee::Top(TopCall::IsMain), 0..=0, ""),
    ("library?", Callee::Top(TopCall::IsLibrary), 1..=1, " SYNTAX"),
    ("top-level", Callee::Top(TopCall::TopLevel), 1..=2, " NAME OWN?"),
    ("subforms", Callee::Top(TopCall::Subforms), 3..=3, " SYNTAX (HEAD ...) (BARRIER ...)"),
    ("forms-around", Callee::Top(TopCall::FormsAround), 2..=2, " SYNTAX (HEAD ...)"),
    ("respell", Callee::Top(TopCall::Respell), 3..=3, " SYNTAX PATTERN REPLACEMENT"),
    ("definitions", Callee::Top(TopCall::Definitions), 1..=1, " BODY"),
    ("submodules", Callee::Top(TopCall::Submodules), 0..=0, ""),
    ("syntax-error-at", Callee::Top(TopCall::ErrorIn { is_syntax_error: true }), 2..=ANY, " PART TERM ..."),
    ("error-in", Callee::Top(TopCall::ErrorIn { is_syntax_error: false }), 2..=ANY, " PART TERM ..."),
    ("read-file", Callee::Top(TopCall::ReadFile), 1..=2, " PATH FOLDS-CASE?"),
    ("file", Callee::Top(TopCall::File), 1..=1, " PATH"),
    ("find-file", Callee::Top(TopCall::FindFile), 1..=1, " PATH"),
    ("exports", Callee::Top(TopCall::Exports), 1..=1, " LIBRARY"),
    ("defined", Callee::Top(TopCall::Defined), 0..=0, ""),
    ("defined-with", Callee::Top(TopCall::DefinedWith), 1..=1, " NAME"),
    ("forms-in", Callee::Top(TopCall::FormsIn), 2..=2, " PATH PLACE"),
    ("forms-of", Callee::Top(TopCall::FormsOf), 2..=2, " NAME TEXT"),
    ("source-of", Callee::Top(TopCall::SourceOf), 1..=1, " FILE"),
    ("evaluate-form", Callee::Top(TopCall::EvaluateForm), 2..=2, " FORM MODULE"),
    ("evaluate", Callee::Top(TopCall::Evaluate), 4..=4, " DATUM MODULE PLACE CHECKS?"),
    ("module-of", Callee::Top(TopCall::ModuleOf), 1..=1, " SYNTAX"),
    ("new-module", Callee::Top(TopCall::NewModule), 0..=0, ""),
    ("own", Callee::Top(TopCall::Own), 1..=1, " CELL"),
    ("run", Callee::Top(TopCall::Run), 1..=1, " TERM"),
    ("syntax-object", Callee::Top(TopCall::SyntaxObject), 1..=1, " SYNTAX"),
    ("same-meaning?", Callee::Top(TopCall::SameMeaning), 2..=2, " IDENTIFIER IDENTIFIER"),
    ("tried-pattern", Callee::Top(TopCall::TriedPattern), 4..=4, " SUBJECT PATTERN LITERALS CHOSEN"),
    ("declare", Callee::Directive(Directive::Variables), 0..=ANY, " NAME ..."),
    ("declare-once", Callee::Directive(Directive::NewVariables), 0..=ANY, " NAME ..."),
    ("declare-outer", Callee::Directive(Directive::OuterVariables), 0..=ANY, " NAME ..."),
    ("declare-sugar", Callee::Directive(Directive::Sugar { outside: false }), 2..=2, " NAME SPECIFICATION"),
    ("declare-outer-sugar", Callee::Directive(Directive::Sugar { outside: true }), 2..=2, " NAME SPECIFICATION"),
    ("splice", Callee::Directive(Directive::Splice), 0..=ANY, " FORM ..."),
    ("import", Callee::Directive(Directive::Import), 0..=ANY, " (NAME LIBRARY NAME) ..."),
    ("import-all", Callee::Directive(Directive::ImportAll), 1..=1, " LIBRARY"),
    ("export", Callee::Directive(Directive::Export), 0..=ANY, " (NAME NAME) ..."),
    ("at-once", Callee::Directive(Directive::AtOnce), 0..=ANY, " FORM ..."),
    ("at-end", Callee::Directive(Directive::AtEnd), 1..=1, " FORM"),
    ("submodule", Callee::Directive(Directive::Submodule), 0..=0, ""),
    ("module", Callee::Directive(Directive::Module), 3..=3, " NAME DIALECT (FORM ...)"),
    ("library", Callee::Directive(Directive::Library), 3..=3, " LIBRARY ((NAME NAME) ...) (FORM ...)"),
];

impl Callee {
    pub fn built_in(name: &str) -> Option<Callee> {
        let special = SPECIAL.iter().find(|(known, ..)| *known == name).map(|&(_, callee, ..)| callee);
        special.or(Primitive::named(name).map(Callee::Primitive))
    }

    pub fn names() -> impl Iterator<Item = &'static str> {
        SPECIAL.iter().map(|&(name, ..)| name).chain(Primitive::all().map(|primitive| primitive.name))
    }

    /// The judgment that it asks about, if it stands for such a premise.
    pub fn judgment(self) -> Option<usize> {
        let (Callee::Judgment(index) | Callee::NoDerivation(index) | Callee::Derivations(index)) = self else {
            return None;
        };
        Some(index)
    }

    pub fn of_inference(name: &str) -> Option<Callee> {
        OF_INFERENCE.iter().find(|(known, ..)| *known == name).map(|&(_, callee, ..)| callee)
    }

    /// Whether the search can make this call. It may backtrack, so it can have no effects.
    pub fn serves_a_judgment(self) -> bool {
        match self {
            Callee::Primitive(primitive) => primitive.change.is_none(),
            _ => matches!(
                self,
                Callee::Function(_)
                    | Callee::Subst
                    | Callee::Plug
                    | Callee::Equal
                    | Callee::Fresh
                    | Callee::Inference(_)
            ),
        }
    }

    pub fn substitutes(self) -> bool {
        matches!(self, Callee::Subst | Callee::Enter)
    }

    /// Whether it means anything only while a program runs, and so not in a sugar.
    pub fn needs_a_run(self) -> bool {
        match self {
            Callee::Primitive(primitive) => primitive.name == "get" || primitive.change.is_some(),
            Callee::Subst | Callee::Enter | Callee::Plug | Callee::Fresh | Callee::New | Callee::Bind => true,
            Callee::Set | Callee::Apply | Callee::Quoted | Callee::Local | Callee::Where => true,
            Callee::Print | Callee::Remark | Callee::Declared | Callee::Error | Callee::ErrorAt => true,
            Callee::Refuse | Callee::Top(TopCall::TopLevel | TopCall::FormsOf | TopCall::SourceOf) => true,
            Callee::Top(TopCall::FormsIn | TopCall::EvaluateForm | TopCall::Evaluate | TopCall::TriedPattern) => true,
            Callee::Top(
                TopCall::NewModule | TopCall::Own | TopCall::Run | TopCall::SyntaxObject | TopCall::SameMeaning,
            ) => true,
            _ => false,
        }
    }

    /// Whether it reads a cell, or changes a cell or a datum.
    pub fn uses_the_store(self) -> bool {
        matches!(self, Callee::Set) || (matches!(self, Callee::Primitive(_)) && self.needs_a_run())
    }
}
