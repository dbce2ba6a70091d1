//! What a language's classes, metafunctions and literal names are called in the module, apart from Redex's own.

use std::collections::BTreeMap;

use super::racket::{self, Racket, code};
use crate::language::judgment::{Judgment, JudgmentKind};
use crate::language::{Builtin, ClassKind, Language, Pattern, stem};
use crate::syntax::declaration::Role;
use crate::term::{ClassId, Symbol};

/// What means something in a pattern or a term: to Redex, or as a nonterminal or a metafunction of every module.
const TAKEN: &str = "any number natural integer real string boolean variable variable-except variable-prefix \
    variable-not-otherwise-mentioned hole in-hole hide-hole name side-condition cross compatible-closure-context \
    unquote unquote-splicing mf-apply ::= ... .... \
    identifier id operator use value pending defined char cell store output captured before after \
    scope binder part as-is turns spread subst apart unused δ fetch allocate update emit fail suspend reinstate \
    expansion stuck? forced-use prepend alike pattern-binder pattern-variables";

/// What a clause says in Racket. A metavariable of the same name would hide it.
const IN_CLAUSES: &str = "term term-match quote not and car flatten eq? char? cell? captured? call? value? undefined \
    undefined? applies? first-way? first-of? replaces? halted? left-out give-up where fresh with computed-name \
    judgment-holds assq Machine Grammar --> ==>";

pub struct RedexNames<'l> {
    pub language: &'l Language,
    classes: Vec<String>,
    /// The language's own names for built-in classes.
    pub abbreviations: Vec<(String, &'static str)>,
    /// The literal names that a pattern cannot spell, each with the nonterminal that matches only it.
    pub literals: BTreeMap<&'static str, String>,
}

impl<'l> RedexNames<'l> {
    pub fn new(language: &'l Language) -> RedexNames<'l> {
        let mut names =
            RedexNames { language, classes: Vec::new(), abbreviations: Vec::new(), literals: BTreeMap::new() };
        let productions = language.productions().flat_map(|one| one.except.iter().chain([one])).map(|one| &one.pattern);
        let productions =
            productions.chain(names.judgments().flat_map(|(_, one)| &one.rules).flat_map(|rule| rule.patterns()));
        let patterns: Vec<_> = productions.chain(language.clauses().flat_map(|clause| clause.lefts())).collect();
        for (id, class) in (0..).zip(&language.classes) {
            let name = match class.kind {
                // Loading has resolved `class n ::= number`, and only the metavariables' names recall it.
                ClassKind::Builtin(builtin) => {
                    let of_class = patterns.iter().flat_map(|pattern| pattern.vars()).filter(|var| var.class == id);
                    let mut stems = of_class.map(|var| stem(var.name.text()));
                    let own = builtin_name(builtin);
                    let short = stems.find(|stem| *stem != class.name.text() && own != "any");
                    let name = short.map_or(own.to_owned(), |short| names.unused(short));
                    names.abbreviations.extend(short.map(|_| (name.clone(), own)));
                    name
                }
                ClassKind::Declared(_) => names.unused(class.name.text()),
            };
            names.classes.push(name);
        }
        for name in patterns.into_iter().flat_map(Pattern::parts).filter_map(Pattern::as_name).map(Symbol::text) {
            if names.is_special(name) && !names.literals.contains_key(name) {
                let class = names.unused(&format!("just:{name}"));
                names.literals.insert(name, class);
            }
        }
        names
    }

    fn unused(&self, name: &str) -> String {
        let mut name = plain(name);
        while self.is_taken(&name) || is_in_clauses(&name) || self.language.is_reserved(Symbol::new(&name)) {
            name.push('*');
        }
        name
    }

    fn is_taken(&self, name: &str) -> bool {
        TAKEN.split_whitespace().any(|taken| taken == name)
            || self.classes.iter().chain(self.literals.values()).any(|class| class == name)
    }

    /// Whether Redex would take this for something other than itself.
    pub fn is_special(&self, name: &str) -> bool {
        name.contains('_')
            || ["meta:", "just:", "holds:"].iter().any(|prefix| name.starts_with(prefix))
            || self.is_taken(name)
    }

    /// Whether `(fresh NAME)` can bind this, and give a variable.
    pub fn may_be_fresh(&self, name: &str) -> bool {
        let is_declared =
            self.classes.iter().any(|class| class == name) && !TAKEN.split_whitespace().any(|taken| taken == name);
        (is_declared || !self.is_special(name)) && !self.language.is_reserved(Symbol::new(name)) && !is_in_clauses(name)
    }

    pub fn class(&self, class: ClassId) -> &str {
        &self.classes[usize::from(class)]
    }

    /// The nonterminal for whatever needs no more evaluation.
    pub fn value(&self) -> &str {
        let only = self.language.classes_of(Role::Values).next().filter(|_| self.language.has_one_value_class);
        only.map_or("value", |class| self.class(class))
    }

    pub fn contexts(&self) -> &str {
        self.class(self.language.main_contexts())
    }

    pub fn function(&self, index: usize) -> String {
        let name = plain(self.language.functions[index].name.text());
        let namesakes = self.language.functions[..index].iter().filter(|other| plain(other.name.text()) == name);
        format!("meta:{name}{}", "*".repeat(namesakes.count()))
    }

    /// The judgments that are exported, with their indices.
    pub fn judgments(&self) -> impl Iterator<Item = (usize, &'l Judgment)> + use<'l> {
        let has_types = !self.language.judgments[Judgment::TYPING].rules.is_empty();
        let is_used = move |one: &Judgment| match one.kind {
            JudgmentKind::Declared => true,
            JudgmentKind::Typing | JudgmentKind::Subtyping => has_types || !one.rules.is_empty(),
            _ => false,
        };
        self.language.judgments.iter().enumerate().filter(move |(_, one)| is_used(one))
    }

    /// A judgment form's name, which is the judgment's words run together.
    pub fn judgment(&self, index: usize) -> String {
        let words = |index: usize| {
            let judgment = &self.language.judgments[index];
            judgment.filled(judgment.positions().map(|_| ""), Symbol::text).concat().replace('_', "-")
        };
        let namesakes = self.judgments().filter(|&(other, _)| other < index && words(other) == words(index));
        racket::symbol(&format!("holds:{}{}", words(index), "*".repeat(namesakes.count())))
    }

    pub fn in_pattern(&self, name: Symbol) -> String {
        self.literals.get(name.text()).cloned().unwrap_or_else(|| racket::symbol(name.text()))
    }

    pub fn in_template(&self, name: Symbol) -> Racket {
        let spelling = racket::symbol(name.text());
        if self.is_special(name.text()) { code!(",'{}", spelling) } else { spelling.into() }
    }
}

fn is_in_clauses(name: &str) -> bool {
    IN_CLAUSES.split_whitespace().any(|word| word == name)
}

/// A name that needs no escapes, and has no underscore for Redex to take as the start of a subscript.
pub fn plain(name: &str) -> String {
    let name = name.replace(|c: char| !c.is_alphanumeric() && !"!$%&*+-/:<=>?^~".contains(c), "-");
    if racket::symbol(&name) == name { name } else { format!("*{name}") }
}

fn builtin_name(builtin: Builtin) -> &'static str {
    match builtin {
        Builtin::Any | Builtin::Syntax | Builtin::Datum | Builtin::Primitive => "any",
        Builtin::Variable => "identifier",
        Builtin::Symbol => "variable",
        Builtin::Number => "real",
        Builtin::Integer => "integer",
        Builtin::Natural => "natural",
        Builtin::Character => "char",
        Builtin::String => "string",
        Builtin::Boolean => "boolean",
        Builtin::StoreCell => "cell",
    }
}
