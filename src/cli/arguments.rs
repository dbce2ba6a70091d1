//! The command line, as `--help` describes it.

use std::path::{Path, PathBuf};

use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand};
use encoding_rs::Encoding;

use super::choices::{
    EXPAND_FORMATS, EXPORT_TARGETS, ExpandFormat, FORMATS, SYNTAXES, StepFormat, TABLE_FORMATS, one_of,
};
use super::derive::DeriveFlags;
use super::examples::with_examples;
use super::rules::RulesFlags;
use crate::language::View;
use crate::render::TableFormat;
use crate::rewrite::OutputSyntax;
use crate::session::command::ExportTarget;
use crate::syntax::{Limits, Signal};
use crate::trace::Engine;

const EXAMPLES: &str = "\
Examples:
  treacle step homework.scm
  treacle step --lang bool -e '(And (Or #t #f) (And #f #t))'
  treacle run --lang imp -e '(for i from 1 to 3 (print i))'
  treacle rules --lang my.lang Unless
  treacle check --lang my.lang --random 100
  treacle help step

Exit status: 0 done; 1 the program got stuck or raised an error; 2 bad usage, or a fault in
a language or in a program's syntax; 3 a limit was reached.";

/// Steps programs in the syntax they were written in. With no command, starts the REPL.
#[derive(Parser)]
#[command(name = "treacle", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub common: Common,
}

impl Arguments {
    /// Ends the process if they are faulty, or ask for help.
    pub fn given() -> Arguments {
        let matches = Arguments::command().mut_subcommands(with_examples).try_get_matches();
        let arguments = matches.and_then(|matches| Arguments::from_arg_matches(&matches));
        let arguments = arguments.unwrap_or_else(|error| with_advice(error).exit());
        let command = arguments.command.as_ref();
        let misuses_core = arguments.common.core.is_some() && !command.is_some_and(Command::takes_an_outside_core);
        let of_core =
            misuses_core.then(|| "--core serves `step` and `run`, with the engine lazy, eager or reference".into());
        if let Some(conflict) = command.and_then(Command::conflict).or(of_core) {
            Arguments::command().error(ErrorKind::ArgumentConflict, conflict).exit()
        }
        arguments
    }
}

fn with_advice(mut error: clap::Error) -> clap::Error {
    let word = |kind| error.get(kind).map(ToString::to_string).unwrap_or_default();
    let (file, clashing) =
        (word(ContextKind::InvalidSubcommand), word(ContextKind::InvalidArg) + &word(ContextKind::PriorArg));
    if Path::new(&file).is_file() {
        let message = format!("'{file}' is a file, and no command: try 'treacle step {file}' or 'treacle run {file}'");
        return Arguments::command().error(ErrorKind::InvalidSubcommand, message);
    }
    if error.kind() == ErrorKind::ArgumentConflict && clashing.contains("PROGRAM") && clashing.contains("-e ") {
        let tip = "to use a file's definitions in a term: --load FILE -e TERM";
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
    }
    error
}

impl Command {
    fn takes_an_outside_core(&self) -> bool {
        matches!(self, Command::Step { evaluation, .. } | Command::Run { evaluation, .. }
            if matches!(evaluation.engine, Engine::Lazy | Engine::Eager | Engine::Reference))
    }

    /// Why these flags cannot go together, where that depends on their values.
    fn conflict(&self) -> Option<String> {
        match self {
            Command::Expand { interactive: false, format: ExpandFormat::Text, open, .. } if !open.is_empty() => {
                Some("--open needs --interactive or --format html: as text, no macro is hidden".into())
            }
            Command::Step { skip, only, .. } if let Some(name) = skip.iter().find(|name| only.contains(name)) => {
                Some(format!("'--skip {name}' hides all that '--only {name}' would show"))
            }
            _ => None,
        }
    }
}

#[derive(Subcommand)]
pub enum Command {
    /// Print a program's steps
    #[command(mut_group("ProgramSource", |group| group.multiple(true)))]
    #[command(mut_arg("text", |text| text.help("The program itself; or terms to step after PROGRAM has run silently")))]
    Step {
        #[command(flatten)]
        program: ProgramSource,
        /// Which steps to print [default: the language's own, or surface]
        #[arg(long, value_name = "VIEW", value_parser = one_of(View::NAMED))]
        show: Option<View>,
        #[arg(long, default_value = "text", value_parser = one_of(FORMATS))]
        format: StepFormat,
        /// Open the stepper, to go forward and back by single keys
        #[arg(long, short, conflicts_with_all = ["format", "stats"])]
        interactive: bool,
        /// Take the display grammar from this file; the view is then `grammar` unless given
        #[arg(long, value_name = "FILE")]
        filter: Option<PathBuf>,
        /// Treat the forms of this sugar or library procedure as the user's; may be repeated
        #[arg(long, value_name = "NAME")]
        open: Vec<String>,
        /// Make each call of this procedure, or use of this sugar, one step; may be repeated
        #[arg(long, value_name = "NAME")]
        skip: Vec<String>,
        /// Step only inside calls of this procedure, or uses of this sugar; may be repeated
        #[arg(long, value_name = "NAME")]
        only: Vec<String>,
        #[command(flatten)]
        evaluation: EvaluationFlags,
    },
    /// Print programs' output and values
    Run {
        /// Files, each run apart from the others, or - for standard input
        #[arg(value_name = "PROGRAM", required_unless_present = "text", conflicts_with = "text")]
        files: Vec<PathBuf>,
        /// The program itself
        #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
        text: Option<String>,
        /// Leave the values out
        #[arg(long, short)]
        quiet: bool,
        #[command(flatten)]
        evaluation: EvaluationFlags,
    },
    /// Print the rules derived for sugars
    Rules(RulesFlags),
    /// Print a program's type, by the core's type rules and those derived for sugars
    Type {
        #[command(flatten)]
        program: ProgramSource,
    },
    /// Print a derivation of a judgment, or of a program's type, or say why there is none
    Derive {
        #[command(flatten)]
        program: ProgramSource,
        #[command(flatten)]
        flags: DeriveFlags,
    },
    /// Print a program fully desugared
    Expand {
        #[command(flatten)]
        program: ProgramSource,
        /// Show one expansion at a time
        #[arg(long)]
        steps: bool,
        /// Open the macro stepper, to go forward and back through the expansions
        #[arg(long, short, conflicts_with_all = ["format", "steps"])]
        interactive: bool,
        #[arg(long, default_value = "text", value_parser = one_of(EXPAND_FORMATS))]
        format: ExpandFormat,
        /// In the macro stepper or on its page, expand this library macro too; may be repeated
        #[arg(long, value_name = "MACRO")]
        open: Vec<String>,
        /// Expand this sugar and no other; may be repeated
        #[arg(long, value_name = "SUGAR")]
        only: Vec<String>,
    },
    /// Look for errors in a language, and in a program without running it
    #[command(mut_group("ProgramSource", |group| group.required(false)))]
    Check {
        #[command(flatten)]
        program: ProgramSource,
        /// Also test the language on this many generated programs
        #[arg(long, value_name = "N")]
        random: Option<u64>,
        /// Generate the same programs as an earlier run [default: chosen anew, and printed]
        #[arg(long, value_name = "N", requires = "random")]
        seed: Option<u64>,
        /// Test only this property of the language; may be repeated
        #[arg(long, value_name = "NAME", requires = "random")]
        property: Vec<String>,
        /// Print each case of a property, and what came of it
        #[arg(long, requires = "random")]
        cases: bool,
        /// Test this engine too; for a tag engine, also check the sugars as its method asks
        #[arg(long, default_value = "lazy", value_parser = one_of(&Engine::NAMED))]
        engine: Engine,
    },
    /// Step a program with each engine, and compare their costs and their traces
    Compare {
        #[command(flatten)]
        program: ProgramSource,
        #[arg(long, default_value = "table", value_parser = one_of(TABLE_FORMATS))]
        format: TableFormat,
    },
    /// Write a language, with the rules derived for its sugars, as a document or for another tool
    Export {
        #[arg(long, value_name = "TARGET", value_parser = one_of(EXPORT_TARGETS))]
        to: ExportTarget,
    },
    /// List the built-in languages
    Langs,
    /// Print a script that completes these commands in a shell
    Completions { shell: clap_complete::Shell },
    /// Evaluate terms and take declarations at a prompt
    Repl {
        /// A language file or a program to load first
        file: Option<PathBuf>,
    },
}

#[derive(Args)]
#[group(required = true, multiple = false)]
pub struct ProgramSource {
    /// A file, or - for standard input
    #[arg(value_name = "PROGRAM")]
    pub file: Option<PathBuf>,
    /// The program itself
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true)]
    pub text: Option<String>,
}

#[derive(Args, Clone, Copy)]
pub struct EvaluationFlags {
    #[arg(long, default_value = "lazy", value_parser = one_of(&Engine::NAMED))]
    pub engine: Engine,
    /// Count the steps by rule, and for `step` say how many of the user's were shown
    #[arg(long)]
    pub stats: bool,
}

#[derive(Args, Clone)]
pub struct Common {
    /// A built-in language (scheme, python, pyret, bool, lambda, imp, control, normal, need, resugaring, typed), a name that `#lang` takes, or a language file [default: the one with the program's extension, or scheme]
    #[arg(long, global = true, value_name = "NAME|FILE", help_heading = "Language")]
    pub lang: Option<String>,
    /// How to print terms; programs are always read in the language's own syntax
    #[arg(long, global = true, default_value = "own", value_parser = one_of(SYNTAXES), help_heading = "Language")]
    pub syntax: OutputSyntax,
    /// First load this file, of declarations or of terms to run; may be repeated
    #[arg(long, global = true, value_name = "FILE", help_heading = "Language")]
    pub load: Vec<PathBuf>,
    /// Leave the core's steps to this command, which answers each term with the next, a line each
    #[arg(long, global = true, value_name = "COMMAND", help_heading = "Language")]
    pub core: Option<String>,
    /// The encoding of files that have no byte-order mark, such as windows-1252, shift_jis or utf-16le
    #[arg(long, global = true, value_name = "LABEL", default_value = "utf-8", value_parser = encoding, help_heading = "Language")]
    pub encoding: &'static Encoding,
    /// Look for libraries in this folder too, after the program's own; may be repeated
    #[arg(long, global = true, value_name = "FOLDER", value_parser = folder, help_heading = "Language")]
    pub library_path: Vec<PathBuf>,
    /// Run the program's submodule of this name, such as `test`, in place of `main`; may be repeated
    #[arg(long, global = true, value_name = "NAME", help_heading = "Language")]
    pub submodule: Vec<String>,

    /// Let the program read only its own folder, and write nothing
    #[arg(long, global = true, help_heading = "System")]
    pub sandbox: bool,
    /// Give the program this word on its command line; may be repeated
    #[arg(long = "arg", global = true, value_name = "WORD", allow_hyphen_values = true, help_heading = "System")]
    pub arguments: Vec<String>,

    /// Steps of the mixed relation [default: 10000 when steps are printed, 1000000 for compare, otherwise no limit]
    #[arg(long, global = true, value_name = "N", help_heading = "Limits")]
    pub max_steps: Option<u64>,
    /// States of a nondeterministic run [default: 1000 when steps are printed, and otherwise 100000]
    #[arg(long, global = true, value_name = "N", help_heading = "Limits")]
    pub max_states: Option<usize>,
    /// Frames of evaluation context; the interactive stepper allows 100000 unless told otherwise
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::DEPTH, help_heading = "Limits")]
    pub max_depth: usize,
    /// Expansions, or calls of metafunctions, one within another [default: 50000, and one more for every two bytes of the program]
    #[arg(long, global = true, value_name = "N", help_heading = "Limits")]
    pub max_expansion_depth: Option<usize>,
    /// Parts of a term that is printed or desugared, and bytes of a string
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::SIZE, help_heading = "Limits")]
    pub max_size: usize,
    /// Digits of an integer
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::DIGITS, help_heading = "Limits")]
    pub max_digits: usize,
    /// Seconds that the command of --core may take to answer
    #[arg(long, global = true, value_name = "N", default_value_t = 30, help_heading = "Limits")]
    pub max_wait: u64,
    /// Memory, in MiB
    #[arg(long, global = true, value_name = "N", default_value_t = 4096, help_heading = "Limits")]
    pub max_memory: usize,
}

fn folder(path: &str) -> Result<PathBuf, &'static str> {
    Some(PathBuf::from(path)).filter(|path| path.is_dir()).ok_or("there is no such folder")
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or("expected a label such as windows-1252 or utf-16le")
}

impl Common {
    /// A command's own limits, with those that were given in their place.
    pub fn limits(&self, defaults: Limits, signal: &Signal) -> Limits {
        Limits {
            steps: self.max_steps.unwrap_or(defaults.steps),
            states: self.max_states.unwrap_or(defaults.states),
            depth: self.max_depth,
            expansion_depth: self.max_expansion_depth.unwrap_or(defaults.expansion_depth),
            allows_for_width: self.max_expansion_depth.is_none(),
            size: self.max_size,
            digits: self.max_digits,
            memory: self.max_memory.saturating_mul(1 << 20),
            signal: signal.clone(),
        }
    }
}
