//! The flags of `rules`, which the REPL's `:rules` takes too.

use super::choices::{RULES_FORMATS, RulesFormat, one_of};
use crate::rewrite::GlobalContext;
use crate::session::command::{self, Console, Derivation};
use crate::syntax::Diagnostic;

#[derive(clap::Parser)]
pub struct RulesFlags {
    /// [default: all]
    #[arg(value_name = "SUGAR")]
    sugars: Vec<String>,
    /// Print evaluation rules that mention no hidden form of the core
    #[arg(long)]
    standalone: bool,
    #[arg(long, default_value = "text", value_parser = one_of(RULES_FORMATS))]
    format: RulesFormat,
    /// Print what each binds, and where
    #[arg(long)]
    scope: bool,
    /// Print type rules
    #[arg(long)]
    types: bool,
    /// Print the rules of the declared judgments
    #[arg(long)]
    judgments: bool,
}

impl RulesFlags {
    pub fn print(&self, console: &mut Console, cx: &GlobalContext) -> Result<(), Diagnostic> {
        let is_drawn = self.format == RulesFormat::Dot;
        if is_drawn && (self.scope || self.types || self.judgments) {
            let message = "'--format dot' draws the standalone rules, and cannot be used with '--scope' or '--types', nor '--judgments'";
            return Err(Diagnostic::invalid(message));
        }
        let asked = [
            (is_drawn, Derivation::Automaton),
            (self.standalone && !is_drawn, Derivation::Standalone),
            (self.scope, Derivation::Scope),
            (self.types, Derivation::Types),
            (self.judgments, Derivation::Judgments),
        ];
        let derivations: Vec<_> = asked.into_iter().filter_map(|(is_asked, one)| is_asked.then_some(one)).collect();
        command::rules(
            console,
            cx,
            &self.sugars,
            &derivations,
            (self.format == RulesFormat::Latex).then(Default::default),
        )
    }
}
