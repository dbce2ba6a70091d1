//! The options that take one of a few words.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::language::View;
use crate::render::{Format, TableFormat};
use crate::rewrite::OutputSyntax;
use crate::session::command::DerivationFormat;
use crate::session::command::ExportTarget;

type Choice<T> = (&'static str, T, &'static str);

pub const VIEWS: [Choice<View>; 6] = [
    ("surface", View::Surface, "terms that the user could have written"),
    ("folded", View::Folded, "those, and every other step of the user's code, with sugars' machinery folded away"),
    ("grammar", View::Grammar, "terms that fit the display grammar"),
    ("mixed", View::Mixed, "every step, expansions included"),
    ("core", View::Core, "every step of the fully desugared program"),
    ("calls", View::Calls, "an outline of the calls of the user's procedures, and their results"),
];

pub const SYNTAXES: [Choice<OutputSyntax>; 2] =
    [("own", OutputSyntax::Own, "the language's own"), ("sexp", OutputSyntax::Sexp, "the S-expressions beneath")];

#[derive(Clone, Copy)]
pub enum StepFormat {
    Streamed(Format),
    Page,
}

pub const FORMATS: [Choice<StepFormat>; 7] = [
    ("text", StepFormat::Streamed(Format::Text), "laid out, with rule names and effects"),
    ("lines", StepFormat::Streamed(Format::Lines), "one bare term a line"),
    ("programs", StepFormat::Streamed(Format::Programs), "each step as a whole program, with its state"),
    ("json", StepFormat::Streamed(Format::Json), "for other programs to read"),
    ("html", StepFormat::Page, "a page to step through in a browser"),
    ("latex", StepFormat::Streamed(Format::Latex), "for lecture notes and papers"),
    ("dot", StepFormat::Streamed(Format::Dot), "a graph, for Graphviz"),
];

#[derive(Clone, Copy, PartialEq)]
pub enum RulesFormat {
    Text,
    Latex,
    Dot,
}

pub const RULES_FORMATS: [Choice<RulesFormat>; 3] = [
    ("text", RulesFormat::Text, "in the notation of language files"),
    ("latex", RulesFormat::Latex, "for lecture notes and papers"),
    ("dot", RulesFormat::Dot, "the standalone rules as an automaton, for Graphviz"),
];

#[derive(Clone, Copy, PartialEq)]
pub enum ExpandFormat {
    Text,
    Page,
}

pub const EXPAND_FORMATS: [Choice<ExpandFormat>; 2] = [
    ("text", ExpandFormat::Text, "each form, expanded"),
    ("html", ExpandFormat::Page, "a page to step through the expansions in a browser"),
];

pub const DERIVATION_FORMATS: [Choice<DerivationFormat>; 4] = [
    ("text", DerivationFormat::Text, "a tree, or an outline if that is too wide"),
    ("conclusion", DerivationFormat::Conclusion, "the last line alone"),
    ("latex", DerivationFormat::Latex, "for lecture notes and papers"),
    ("html", DerivationFormat::Html, "a page to read in a browser"),
];

pub const EXPORT_TARGETS: [Choice<ExportTarget>; 4] = [
    ("redex", ExportTarget::Redex, "a Racket module for PLT Redex"),
    ("latex", ExportTarget::Latex, "the whole definition, for lecture notes and papers"),
    ("html", ExportTarget::Page, "the same, as a page"),
    ("text", ExportTarget::Text, "the same, for a terminal"),
];

pub const TABLE_FORMATS: [Choice<TableFormat>; 3] = [
    ("table", TableFormat::Table, "for reading"),
    ("json", TableFormat::Json, "one object"),
    ("csv", TableFormat::Csv, "a row for each engine"),
];

pub fn one_of<T: Copy + Send + Sync>(choices: &'static [Choice<T>]) -> impl TypedValueParser<Value = T> {
    let chosen =
        move |given: String| choices.iter().find(|(name, ..)| *name == given).expect("clap has checked the name").1;
    PossibleValuesParser::new(choices.iter().map(|&(name, _, help)| PossibleValue::new(name).help(help))).map(chosen)
}
