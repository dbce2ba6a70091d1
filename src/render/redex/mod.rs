//! A language with its derived rules, as a module for PLT Redex.
//!
//! Redex rewrites plain terms, tries every rule, and substitutes by replacing. Treacle takes the first rule that applies,
//! and binds. So the module says the order of the rules in side conditions, and substitutes by a table of binding
//! forms that includes the sugars' inferred scope rules. What would still come out differently is reported.

mod ambiguity;
mod assemble;
mod clause;
mod fidelity;
mod frames;
mod functions;
mod grammar;
mod hygiene;
mod inner_contexts;
mod judgments;
mod names;
mod pattern;
mod primitives;
mod racket;
mod rules;
mod scope;
mod sugars;
mod template;
mod variants;

use crate::rewrite::GlobalContext;
use crate::syntax::Diagnostic;
use crate::term::{ClassId, Span};
use names::RedexNames;
use racket::{Racket, code};

pub struct Export {
    /// Absent if too little of the language can be exported.
    pub module: Option<String>,
    /// What the module leaves out or does otherwise, or why there is none.
    pub diagnostics: Vec<Diagnostic>,
}

/// Why Redex cannot say something, and where that is.
struct Unsupported {
    span: Span,
    why: String,
}

type Exported<T> = Result<T, Unsupported>;

impl Unsupported {
    fn new(span: Span, why: impl Into<String>) -> Unsupported {
        Unsupported { span, why: why.into() }
    }
}

/// The parts of a module, as they are gathered.
struct Module<'m> {
    cx: &'m GlobalContext,
    names: &'m RedexNames<'m>,
    /// Whether a state has a store and output beside its term.
    is_stateful: bool,
    /// Whether binders are renamed apart after each step.
    keeps_binders_apart: bool,
    /// The alternatives of the nonterminal for sugars' uses.
    uses: Vec<Racket>,
    /// The derived frames.
    frames: Vec<(ClassId, Racket)>,
    /// The clauses of `scope`, the table of binding forms.
    scopes: Vec<Racket>,
    /// The metafunctions and the judgment forms, laid out.
    functions: Vec<String>,
    rules: Vec<Racket>,
    /// The rules that are tried when the term is otherwise stuck.
    last_resorts: Vec<Racket>,
    /// The clauses of `matches`, each with its label.
    tests: Vec<(String, Racket)>,
    /// The clauses of `expansion`.
    expansions: Vec<Racket>,
    rule_names: Vec<String>,
    silent_rules: Vec<String>,
    warnings: Vec<Diagnostic>,
}

/// Fails only if it is interrupted, or runs out of memory.
pub fn to_redex(cx: &GlobalContext) -> Result<Export, Diagnostic> {
    let language = &*cx.language;
    let obstacles = fidelity::obstacles(language);
    if !obstacles.is_empty() {
        return Ok(Export { module: None, diagnostics: obstacles });
    }
    let names = RedexNames::new(language);
    let mut module = Module {
        cx,
        names: &names,
        is_stateful: rules::is_stateful(language),
        keeps_binders_apart: rules::may_capture(language),
        uses: Vec::new(),
        frames: Vec::new(),
        scopes: Vec::new(),
        functions: Vec::new(),
        rules: Vec::new(),
        last_resorts: Vec::new(),
        tests: Vec::new(),
        expansions: Vec::new(),
        rule_names: Vec::new(),
        silent_rules: Vec::new(),
        warnings: Vec::new(),
    };
    module.add_core_scopes();
    module.add_functions();
    module.add_core_rules();
    module.add_sugars()?;
    module.add_judgments();
    module.warnings.extend(fidelity::ambiguities(language));
    module.warnings.extend(fidelity::revisits(language).filter(|_| !module.frames.is_empty()));
    module.warnings.extend(fidelity::unreached_operand(language).filter(|_| !language.sugars.is_empty()));
    Ok(Export { module: Some(module.text()), diagnostics: module.warnings })
}

impl Module<'_> {
    /// Notes that `what` is left out, and gives a term that says so if a run comes to it.
    fn leave_out(&mut self, what: &str, unsupported: Unsupported) -> Racket {
        self.warn(&format!("{what} is left out"), unsupported);
        code!(",(left-out {})", racket::string(what))
    }

    fn warn(&mut self, message: &str, Unsupported { span, why }: Unsupported) {
        let warning = Diagnostic::warning(format!("{message}: {why}")).at(span, "Redex cannot say this");
        if self.warnings.iter().all(|known| (&known.message, &known.labels) != (&warning.message, &warning.labels)) {
            self.warnings.push(warning);
        }
    }
}
