//! The command line, as `--help` describes it.

use std::path::{Path, PathBuf};

use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{Args, CommandFactory, Parser, Subcommand};

use super::choices::{FORMATS, RULES_FORMATS, RulesFormat, StepFormat, TABLE_FORMATS, TARGETS, Target, VIEWS, one_of};
use super::examples;
use crate::language::View;
use crate::render::TableFormat;
use crate::syntax::Limits;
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
        let arguments =
            Arguments::try_parse().unwrap_or_else(|error| match error.get(ContextKind::InvalidSubcommand) {
                Some(ContextValue::String(file)) if Path::new(file).is_file() => {
                    let message = format!(
                        "'{file}' is a file, and no command: try 'treacle step {file}' or 'treacle run {file}'"
                    );
                    Arguments::command().error(ErrorKind::InvalidSubcommand, message).exit()
                }
                _ => error.exit(),
            });
        if let Some(Command::Rules { format: RulesFormat::Dot, scope, types, .. }) = arguments.command
            && (scope || types)
        {
            let message = "'--format dot' draws the standalone rules, and cannot be used with '--scope' or '--types'";
            Arguments::command().error(ErrorKind::ArgumentConflict, message).exit();
        }
        arguments
    }
}

#[derive(Subcommand)]
pub enum Command {
    /// Print a program's steps
    #[command(after_help = examples::STEP)]
    Step {
        #[command(flatten)]
        program: ProgramSource,
        /// Which steps to print [default: the language's own, or surface]
        #[arg(long, value_name = "VIEW", value_parser = one_of(&VIEWS))]
        show: Option<View>,
        #[arg(long, default_value = "text", value_parser = one_of(&FORMATS))]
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
        #[command(flatten)]
        evaluation: Evaluation,
    },
    /// Print programs' output and values
    #[command(after_help = examples::RUN)]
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
        evaluation: Evaluation,
    },
    /// Print the rules derived for sugars
    #[command(after_help = examples::RULES)]
    Rules {
        /// [default: all]
        #[arg(value_name = "SUGAR")]
        sugars: Vec<String>,
        /// Print evaluation rules that mention no hidden form of the core
        #[arg(long)]
        standalone: bool,
        #[arg(long, default_value = "text", value_parser = one_of(&RULES_FORMATS))]
        format: RulesFormat,
        /// Print what each binds, and where
        #[arg(long)]
        scope: bool,
        /// Print type rules
        #[arg(long)]
        types: bool,
    },
    /// Print a program's type, by the core's type rules and those derived for sugars
    #[command(after_help = examples::TYPE)]
    Type {
        #[command(flatten)]
        program: ProgramSource,
    },
    /// Print a program fully desugared
    #[command(after_help = examples::EXPAND)]
    Expand {
        #[command(flatten)]
        program: ProgramSource,
        /// Show one expansion at a time
        #[arg(long)]
        steps: bool,
        /// Expand this sugar and no other; may be repeated
        #[arg(long, value_name = "SUGAR")]
        only: Vec<String>,
    },
    /// Look for faults in a language, and in a program without running it
    #[command(mut_group("ProgramSource", |group| group.required(false)))]
    #[command(after_help = examples::CHECK)]
    Check {
        #[command(flatten)]
        program: ProgramSource,
        /// Also test the language on this many generated programs
        #[arg(long, value_name = "N")]
        random: Option<u64>,
        /// Generate the same programs as an earlier run [default: chosen anew, and printed]
        #[arg(long, value_name = "N", requires = "random")]
        seed: Option<u64>,
        /// Test this engine too; for a tag engine, also check the sugars as its method asks
        #[arg(long, default_value = "lazy", value_parser = one_of(&Engine::NAMED))]
        engine: Engine,
    },
    /// Step a program with each engine, and compare their costs and their traces
    #[command(after_help = examples::COMPARE)]
    Compare {
        #[command(flatten)]
        program: ProgramSource,
        #[arg(long, default_value = "table", value_parser = one_of(&TABLE_FORMATS))]
        format: TableFormat,
        /// Step with this engine alone, and print the process's peak memory
        #[arg(long, hide = true, value_parser = one_of(&Engine::NAMED))]
        peak_of: Option<Engine>,
    },
    /// Write a language, with the rules derived for its sugars, for another tool
    #[command(after_help = examples::EXPORT)]
    Export {
        #[arg(long, value_name = "TOOL", value_parser = one_of(&TARGETS))]
        to: Target,
    },
    /// List the built-in languages
    #[command(after_help = examples::LANGS)]
    Langs,
    /// Print a script that completes these commands in a shell
    #[command(after_help = examples::COMPLETIONS)]
    Completions { shell: clap_complete::Shell },
    /// Evaluate terms and take declarations at a prompt
    #[command(after_help = examples::REPL)]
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
pub struct Evaluation {
    #[arg(long, default_value = "lazy", value_parser = one_of(&Engine::NAMED))]
    pub engine: Engine,
    /// Count the steps by rule, and for `step` say how many of the user's were shown
    #[arg(long)]
    pub stats: bool,
}

#[derive(Args, Clone)]
pub struct Common {
    /// A built-in language (scheme, bool, lambda, imp, control, normal, need, resugaring, typed) or a language file
    #[arg(long, global = true, value_name = "NAME|FILE", default_value = "scheme", help_heading = "Language")]
    pub lang: String,
    /// First load this file, of declarations or of terms to run; may be repeated
    #[arg(long, global = true, value_name = "FILE", help_heading = "Language")]
    pub load: Vec<PathBuf>,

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
    /// Memory, in MiB
    #[arg(long, global = true, value_name = "N", default_value_t = 4096, help_heading = "Limits")]
    pub max_memory: usize,
}

impl Common {
    /// The limits for a command that prints steps, or for one that does not.
    pub fn limits(&self, prints_steps: bool) -> Limits {
        let defaults = if prints_steps { Limits::for_stepping() } else { Limits::default() };
        Limits {
            steps: self.max_steps.unwrap_or(defaults.steps),
            states: self.max_states.unwrap_or(defaults.states),
            depth: self.max_depth,
            expansion_depth: self.max_expansion_depth.unwrap_or(defaults.expansion_depth),
            allows_for_width: self.max_expansion_depth.is_none(),
            size: self.max_size,
            digits: self.max_digits,
            signal: defaults.signal,
        }
    }
}
