//! The options that take one of a few words.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::render::{Format, TableFormat};
use crate::rewrite::OutputSyntax;
use crate::session::command::DerivationFormat;
use crate::session::command::ExportTarget;

type Choice<T> = (&'static str, T, &'static str);

pub const SYNTAXES: &[Choice<OutputSyntax>] =
    &[("own", OutputSyntax::Own, "the language's own"), ("sexp", OutputSyntax::Sexp, "the S-expressions beneath")];

#[derive(Clone, Copy)]
pub enum StepFormat {
    Streamed(Format),
    Page,
}

pub const FORMATS: &[Choice<StepFormat>] = &[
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

pub const RULES_FORMATS: &[Choice<RulesFormat>] = &[
    ("text", RulesFormat::Text, "in the notation of language files"),
    ("latex", RulesFormat::Latex, "for lecture notes and papers"),
    ("dot", RulesFormat::Dot, "the standalone rules as an automaton, for Graphviz"),
];

#[derive(Clone, Copy, PartialEq)]
pub enum ExpandFormat {
    Text,
    Page,
}

pub const EXPAND_FORMATS: &[Choice<ExpandFormat>] = &[
    ("text", ExpandFormat::Text, "each form, expanded"),
    ("html", ExpandFormat::Page, "a page to step through the expansions in a browser"),
];

pub const DERIVATION_FORMATS: &[Choice<DerivationFormat>] = &[
    ("text", DerivationFormat::Text, "a tree, or an outline if that is too wide"),
    ("conclusion", DerivationFormat::Conclusion, "the last line alone"),
    ("latex", DerivationFormat::Latex, "for lecture notes and papers"),
    ("html", DerivationFormat::Html, "a page to read in a browser"),
];

pub const EXPORT_TARGETS: &[Choice<ExportTarget>] = &[
    ("redex", ExportTarget::Redex, "a Racket module for PLT Redex"),
    ("latex", ExportTarget::Latex, "the whole definition, for lecture notes and papers"),
    ("html", ExportTarget::Page, "the same, as a page"),
    ("text", ExportTarget::Text, "the same, for a terminal"),
];

pub const TABLE_FORMATS: &[Choice<TableFormat>] = &[
    ("table", TableFormat::Table, "for reading"),
    ("json", TableFormat::Json, "one object"),
    ("csv", TableFormat::Csv, "a row for each engine"),
];

pub fn one_of<T: Copy + Send + Sync>(choices: &'static [Choice<T>]) -> impl TypedValueParser<Value = T> {
    let chosen =
        move |given: String| choices.iter().find(|(name, ..)| *name == given).expect("clap has checked the name").1;
    PossibleValuesParser::new(choices.iter().map(|&(name, _, help)| PossibleValue::new(name).help(help))).map(chosen)
}
