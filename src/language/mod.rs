//! A loaded language: its grammars, rules and sugars, as data. Nothing here matches or runs a term.

pub mod annotate;
mod call;
mod class;
mod clause;
pub mod concrete;
mod dialect;
pub mod ellipsis;
mod form;
mod frames;
mod from_syntax;
mod function;
pub mod judgment;
mod location;
mod pattern;
pub mod primitive;
pub mod property;
mod query;
mod relate;
mod spellings;
pub mod type_system;
mod variant;
mod view;

use std::rc::Rc;

use hashbrown::HashMap;

pub use call::{Callee, Directive, InferenceCall, Lookup, TopCall};
pub use class::{Builtin, Class, ClassKind, Production};
pub use clause::{BindingForm, Clause, Function, Home, Premise, Rule, Scoping, Sugar, Whole};
pub use dialect::Dialect;
pub use form::{Form, Heads};
pub use from_syntax::{MAX_NESTING, Specification};
pub use location::{SourcePath, built_in, built_in_for};
pub use pattern::{Call, List, Pattern, Repeat, Shape, TailCheck, Var, Variable, stem};
pub use query::{add_new, distinct};
pub use spellings::{Phrase, Spellings};
pub use type_system::TypeSystem;
pub use variant::{Variant, VariantContent};
pub use view::View;

use crate::syntax::declaration::{Declaration, Role};
use crate::syntax::{Source, Sources, Spanned};
use crate::term::{ClassId, ModuleId, Symbol, Term, Variants};

pub struct Language {
    pub name: String,
    pub sources: Sources,
    /// What it was compiled from, a file at a time, so that it can be extended.
    pub units: Vec<Unit>,
    pub classes: Vec<Class>,
    pub bindings: Vec<BindingForm>,
    pub rules: Vec<Rule>,
    pub sugars: Vec<Sugar>,
    pub functions: Vec<Function>,
    /// What a body's forms may be besides expressions. With none, a program has no top-level scope.
    pub definitions: Vec<Clause>,
    /// Programs that are run before any other, whose definitions all others see.
    pub preludes: Vec<Rc<Source>>,
    /// The language itself, and then each dialect that has been loaded.
    pub dialects: Vec<Dialect>,
    /// The dialect that the program is in.
    pub main_dialect: ModuleId,
    pub spellings: Spellings,
    /// `None` if programs are S-expressions.
    pub syntax: Option<Rc<concrete::ConcreteSyntax>>,
    pub types: TypeSystem,
    pub judgments: Vec<judgment::Judgment>,
    pub properties: Vec<property::Property>,
    /// The display grammar, declared or generated.
    pub display: ClassId,
    /// The classes of the values that `run` does not print.
    pub unprinted: Vec<ClassId>,
    pub default_view: Option<View>,
    pub sugar_named: HashMap<Symbol, usize>,
    /// What may apply to a form headed by each keyword.
    pub keywords: HashMap<Symbol, Form>,
    /// What may apply to every other term.
    pub plain_form: Form,
    pub atoms: AtomValues,
    pub has_one_value_class: bool,
    /// Whether every decomposition of a term is a possible step.
    pub interleaves: bool,
    /// The ids of its ellipses are above the first of these, and end with the second.
    pub repeats_from: u16,
    pub last_repeat: u16,
}

/// One file's declarations, or those typed at one prompt.
#[derive(Clone, Default)]
pub struct Unit {
    pub identity: Option<std::path::PathBuf>,
    pub declarations: Rc<[Spanned<Declaration>]>,
    pub preludes: Vec<Rc<Source>>,
    pub autoloads: Vec<Rc<Source>>,
    pub variants: Vec<Variant>,
    /// The dialect that it is part of.
    pub module: ModuleId,
    /// The other dialects that it extends.
    pub parents: Vec<ModuleId>,
    /// Whether its rules and clauses replace earlier ones that would hide them.
    pub replaces: bool,
}

impl Unit {
    /// What its first declaration calls it.
    pub fn name(&self) -> Option<Symbol> {
        match self.declarations.first()? {
            (Declaration::Language(name) | Declaration::Dialect(name), _) => Some(*name),
            _ => None,
        }
    }
}

/// The class of values, if any, that every atom of a kind belongs to.
#[derive(Default)]
pub struct AtomValues {
    pub booleans: [Option<ClassId>; 2],
    pub integers: Option<ClassId>,
    pub numbers: Option<ClassId>,
    pub characters: Option<ClassId>,
    pub data: Option<ClassId>,
    pub strings: Option<ClassId>,
    pub cells: Option<ClassId>,
}

impl Language {
    /// The class of `_`, which is the first that every language has.
    pub const ANY: ClassId = 0;

    pub fn class(&self, id: ClassId) -> &Class {
        &self.classes[usize::from(id)]
    }

    /// The clauses of all rules, sugars and metafunctions.
    pub fn clauses(&self) -> impl Iterator<Item = &Clause> {
        let of_sugars = self.sugars.iter().flat_map(|sugar| &sugar.clauses);
        let of_functions = self.functions.iter().flat_map(|function| &function.clauses);
        self.rules.iter().map(|rule| &rule.clause).chain(of_sugars).chain(of_functions)
    }

    pub fn view(&self) -> View {
        self.default_view.unwrap_or(View::Surface)
    }

    /// Whether the display grammar admits the sugars that a program defines.
    pub fn displays_sugars(&self) -> bool {
        self.class(self.display).productions.iter().any(|one| matches!(one.pattern.shape, Shape::AnySugar { .. }))
    }

    pub fn has_definitions(&self) -> bool {
        !self.definitions.is_empty()
    }

    pub fn role(&self, id: ClassId) -> Option<Role> {
        match self.class(id).kind {
            ClassKind::Declared(role) => Some(role),
            ClassKind::Builtin(_) => None,
        }
    }

    /// The declared classes that have this role.
    pub fn classes_of(&self, role: Role) -> impl Iterator<Item = ClassId> + Clone {
        (0..self.classes.len() as ClassId)
            .filter(move |&id| self.role(id) == Some(role) && self.class(id).united.is_empty())
    }

    /// The class of contexts that programs are evaluated in: the first that is declared.
    pub fn main_contexts(&self) -> ClassId {
        self.classes_of(Role::Contexts).next().expect("loading supplies a class of contexts")
    }

    /// The sort of top-level forms: the first that is declared.
    pub fn main_terms(&self) -> ClassId {
        self.classes_of(Role::Terms).next().unwrap_or(Language::ANY)
    }

    /// Whether a metavariable of this class stands for a subterm, as `e` and `v` do.
    pub fn is_term_class(&self, id: ClassId) -> bool {
        matches!(self.role(id), Some(Role::Terms | Role::Values))
    }

    pub fn is_value_class(&self, id: ClassId) -> bool {
        self.role(id) == Some(Role::Values)
    }

    /// Whether what meets this part of a sugar's left side is evaluated before a clause is chosen.
    pub fn is_value_pattern(&self, pattern: &Pattern) -> bool {
        pattern.as_list().is_some_and(|list| list.awaits_value)
            || pattern.as_var().is_some_and(|var| self.is_value_class(var.class))
    }

    /// Whether a metavariable of this class takes a term without looking at it.
    pub fn is_unexamined(&self, id: ClassId) -> bool {
        matches!(
            self.class(id).kind,
            ClassKind::Declared(Role::Terms) | ClassKind::Builtin(Builtin::Any | Builtin::Syntax)
        )
    }

    pub fn is_keyword(&self, symbol: Symbol) -> bool {
        self.keywords.contains_key(&symbol)
    }

    pub fn is_reserved(&self, symbol: Symbol) -> bool {
        self.is_keyword(symbol) || self.sugar_named.contains_key(&symbol)
    }

    pub fn form(&self, head: Option<Symbol>) -> &Form {
        head.and_then(|head| self.keywords.get(&head)).unwrap_or(&self.plain_form)
    }

    /// The productions of a class that a term of this form may match.
    pub fn candidates<'l>(&'l self, form: &'l Form, class: ClassId) -> impl Iterator<Item = &'l Production> {
        form.productions[usize::from(class)].iter().map(move |&index| &self.class(class).productions[index])
    }

    /// The class of a term that is known to be a value without matching it. `None` says nothing.
    #[inline(always)]
    pub fn value_class(&self, term: &Term) -> Option<ClassId> {
        match term {
            Term::Int(_) | Term::Big(_) => self.atoms.integers,
            Term::False => self.atoms.booleans[0],
            Term::True => self.atoms.booleans[1],
            Term::Closure(closure) => closure.value_class,
            Term::Pair(pair) => pair.value_class(),
            Term::Str(_) => self.atoms.strings,
            Term::Cell(_) => self.atoms.cells,
            Term::Cons(_) | Term::Empty | Term::Symbol(_) | Term::Object(_) => self.atoms.data,
            Term::Marker(_) | Term::Primitive(_) => self.atoms.data,
            Term::Float(_) | Term::Ratio(_) => self.atoms.numbers,
            Term::Char(_) => self.atoms.characters,
            Term::Name(name) => self.keyword_value_class(name.symbol()),
            _ => None,
        }
    }

    /// The variants for which `value_class` passes a test, taking it to be `None` wherever it depends on the term.
    pub fn atoms_whose_class(&self, test: impl Fn(Option<ClassId>) -> bool) -> Variants {
        let classes = [
            (Variants::INT | Variants::BIG, self.atoms.integers),
            (Variants::FALSE, self.atoms.booleans[0]),
            (Variants::TRUE, self.atoms.booleans[1]),
            (Variants::STR, self.atoms.strings),
            (Variants::CELL, self.atoms.cells),
            (Variants::DATUM, self.atoms.data),
            (Variants::FLOAT | Variants::RATIO, self.atoms.numbers),
            (Variants::CHAR, self.atoms.characters),
        ];
        let start = Variants::ALL.only_if(test(None));
        classes.into_iter().fold(start, |all, (some, class)| all & !some | some.only_if(test(class)))
    }

    #[inline(never)]
    fn keyword_value_class(&self, name: Symbol) -> Option<ClassId> {
        self.keywords.get(&name)?.value_class
    }

    /// Keywords and sugar names, for suggestions and completion.
    pub fn reserved_names(&self) -> impl Iterator<Item = &'static str> {
        self.keywords.keys().chain(self.sugar_named.keys()).map(|symbol| symbol.text())
    }
}
