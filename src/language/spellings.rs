//! The `spell` declarations: how a language's programs are read, and how its data and state are printed.

use crate::term::Symbol;

#[derive(Default)]
pub struct Spellings {
    /// The form that quotes data. With none, it is the one that the reader's `'` stands for.
    pub quote: Option<Symbol>,
    /// Whether lists and vectors are always spelled by the functions below.
    pub quotes_only_atoms: bool,
    /// The functions by which a step spells data that cannot be quoted.
    pub list: Option<Symbol>,
    pub pair: Option<Symbol>,
    pub vector: Option<Symbol>,
    /// The metafunction that turns a top-level form's value into the text that `run` prints.
    pub result: Option<usize>,
    /// What the names start with that a language keeps to itself.
    pub private: Option<Symbol>,
    /// Patterns for the language's variables, each with whether only libraries see those. The last to match decides.
    pub hidden: Vec<(Symbol, bool)>,
    /// The metafunction that finds a file's variant in its forms.
    pub header: Option<usize>,
    /// The metafunction that lists the files which a file's forms require.
    pub needs: Option<usize>,
    /// The metafunction that lists the files which a top-level form would load if it ran.
    pub loads: Option<usize>,
    /// The metafunction that gives the forms to run for those entered at a prompt.
    pub entry: Option<usize>,
    /// The metafunction that reports the faults in a file of concrete syntax, before any of it runs.
    pub checker: Option<usize>,
    /// The heads of the forms that define only their first name, by which an autoloaded file is indexed.
    pub definers: Vec<Symbol>,
    /// Whether an autoloaded definition waits until a rule asks for it, and not only until its name is mentioned.
    pub loads_on_demand: bool,
    /// The metafunction for each `Phrase`.
    pub phrases: [Option<usize>; Phrase::NAMED.len()],
}

/// A part of a step that a language spells by a metafunction. `docs/reference/runtime.md` gives the arguments of each.
#[derive(Clone, Copy)]
pub enum Phrase {
    Object,
    Revision,
    Helper,
    Extent,
    Frame,
    Body,
    Initialisation,
    Transformer,
    Definition,
    Cycle,
    State,
    Constant,
    Sequence,
    Form,
    Reference,
    Expression,
    Construction,
    Noun,
    Call,
    Import,
    Renaming,
    Label,
    Callee,
    Silent,
}

impl Phrase {
    pub const NAMED: [(&str, Phrase); 24] = [
        ("object", Phrase::Object),
        ("revision", Phrase::Revision),
        ("helper", Phrase::Helper),
        ("extent", Phrase::Extent),
        ("frame", Phrase::Frame),
        ("body", Phrase::Body),
        ("initialisation", Phrase::Initialisation),
        ("transformer", Phrase::Transformer),
        ("definition", Phrase::Definition),
        ("cycle", Phrase::Cycle),
        ("state", Phrase::State),
        ("constant", Phrase::Constant),
        ("sequence", Phrase::Sequence),
        ("form", Phrase::Form),
        ("reference", Phrase::Reference),
        ("expression", Phrase::Expression),
        ("construction", Phrase::Construction),
        ("noun", Phrase::Noun),
        ("call", Phrase::Call),
        ("import", Phrase::Import),
        ("renaming", Phrase::Renaming),
        ("label", Phrase::Label),
        ("callee", Phrase::Callee),
        ("silent", Phrase::Silent),
    ];

    pub fn named(kind: &str) -> Option<Phrase> {
        Phrase::NAMED.iter().find(|(name, _)| *name == kind).map(|&(_, phrase)| phrase)
    }
}

impl Spellings {
    pub fn function(&self, phrase: Phrase) -> Option<usize> {
        self.phrases[phrase as usize]
    }

    /// All the metafunctions that it names.
    pub fn functions(&self) -> impl Iterator<Item = usize> {
        [self.result, self.header, self.needs, self.loads, self.entry, self.checker]
            .into_iter()
            .chain(self.phrases)
            .flatten()
    }

    /// Whether steps are written as statements. A line of state is then a statement too, and has its name in it.
    pub fn has_statements(&self) -> bool {
        self.function(Phrase::Sequence).is_some()
    }

    pub fn is_hidden(&self, name: &str) -> bool {
        let matches = |pattern: &str| match pattern.split_once('*') {
            Some((start, end)) => name.strip_prefix(start).is_some_and(|rest| rest.ends_with(end)),
            None => name == pattern,
        };
        self.hidden.iter().rfind(|(pattern, _)| matches(pattern.text())).is_some_and(|&(_, is_hidden)| is_hidden)
    }

    pub fn is_private(&self, name: &str) -> bool {
        self.private.is_some_and(|prefix| name.strip_prefix(prefix.text()).is_some_and(|rest| !rest.is_empty()))
    }

    /// A name as labels and folds give it: without the prefix, if it is private.
    pub fn public(&self, name: Symbol) -> Symbol {
        let rest = self.private.and_then(|prefix| name.text().strip_prefix(prefix.text()));
        rest.filter(|rest| !rest.is_empty()).map_or(name, Symbol::new)
    }
}
