//! The names that a language declares: nonterminals, and with them metavariables, and metafunctions.

use hashbrown::{HashMap, HashSet};

use crate::language::{Builtin, Callee, ClassKind, Dialect, Unit};
use crate::syntax::Diagnostic;
use crate::syntax::declaration::{Declaration, Grammar, Rewrite, Role};
use crate::term::{ClassId, Ident, ModuleId, Span, Symbol, Term, Top};

const MAX_CLASSES: usize = 250;

#[derive(Default)]
pub struct Names {
    /// Each class's name and kind, by id.
    pub classes: Vec<(Symbol, ClassKind)>,
    /// Each metafunction, with the file that first declares it.
    pub functions: Vec<(Symbol, usize)>,
    /// The file being compiled. A later file's classes must not turn its identifiers into metavariables.
    pub unit: usize,
    /// By the first byte of their names.
    nonterminals: HashMap<Option<u8>, Vec<Nonterminal>>,
    pub repeats: u16,
    pub dialects: Vec<Dialect>,
    /// The keywords and the sugars, once the grammar is compiled.
    pub reserved: HashSet<Symbol>,
    /// The files that keep their metafunctions from other languages.
    private: HashSet<usize>,
    /// Each file's dialect.
    modules: Vec<ModuleId>,
    /// The sugars of each dialect but the language itself.
    sugars: HashSet<(ModuleId, Symbol)>,
}

struct Nonterminal {
    name: Symbol,
    text: &'static str,
    class: ClassId,
    unit: usize,
}

pub fn grammars(units: &[Unit]) -> impl Iterator<Item = (usize, &Grammar)> {
    let all =
        units.iter().enumerate().flat_map(|(number, unit)| unit.declarations.iter().map(move |(one, _)| (number, one)));
    all.filter_map(|(number, one)| if let Declaration::Grammar(grammar) = one { Some((number, grammar)) } else { None })
}

fn has_private_functions(unit: &Unit) -> bool {
    let says_so = |kind: Symbol, value: Symbol| (kind.text(), value.text()) == ("functions", "private");
    unit.declarations.iter().any(|(one, _)| matches!(one, Declaration::Spell(kind, value) if says_so(kind.0, value.0)))
}

/// The name in `{literal ...}`, which is how a sugar is given that name.
pub fn as_literal(term: &Term) -> Option<Symbol> {
    let mut parts = term.cells().map(|cell| cell.head.as_symbol());
    match [(); 4].map(|()| parts.next()) {
        [Some(Some(Symbol::CALL)), Some(Some(head)), Some(name), None] if head.text() == "literal" => {
            name.filter(|name| name.text() == "...")
        }
        _ => None,
    }
}

/// The sugar or metafunction that a clause belongs to.
pub fn defined_by(Rewrite { left: (left, span), .. }: &Rewrite) -> Result<Symbol, Diagnostic> {
    if let Some(name) = as_literal(left).or_else(|| as_literal(left.at(&[0])?)) {
        return Ok(name);
    }
    let mut heads = left.cells().map(|cell| cell.head.as_symbol()).skip_while(|&head| head == Some(Symbol::CALL));
    let name =
        left.as_symbol().or(heads.next().flatten()).filter(|&name| name != Symbol::VISIBLE && name.text() != "...");
    name.ok_or_else(|| {
        Diagnostic::invalid("this clause defines no name").at(*span, "expected a name, or a list that starts with one")
    })
}

impl Names {
    pub fn declared_in(units: &[Unit]) -> Result<Names, Diagnostic> {
        let (dialects, modules) = (Dialect::all_in(units), units.iter().map(|unit| unit.module).collect());
        let mut names = Names { dialects, modules, ..Names::default() };
        for unit in units.iter().filter(|unit| unit.module != Top::BASE) {
            for (declaration, _) in unit.declarations.iter() {
                let Declaration::Sugar { clause, .. } = declaration else { continue };
                let name = defined_by(clause)?;
                if names.sugars.insert((unit.module, name)) {
                    names
                        .dialects
                        .iter_mut()
                        .filter(|one| one.module == unit.module)
                        .for_each(|one| one.sugars.push(name));
                }
            }
        }
        for (name, builtin) in Builtin::NAMED {
            let (name, kind) = (Symbol::new(name), ClassKind::Builtin(builtin));
            let class = names.class_of_kind(kind).unwrap_or_else(|| names.add_class(name, kind));
            names.add_nonterminal(name, class, 0);
        }
        names.private = (0..units.len()).filter(|&unit| has_private_functions(&units[unit])).collect();
        for (unit, grammar) in grammars(units) {
            names.declare(units, unit, grammar)?;
        }
        for (number, unit) in units.iter().enumerate() {
            for (declaration, _) in unit.declarations.iter() {
                let Declaration::Function(rewrite) = declaration else { continue };
                names.unit = number;
                let name = defined_by(rewrite)?;
                if matches!(name.text(), "subst" | "plug" | "literal") {
                    return Err(
                        Diagnostic::invalid(format!("`{name}` is built in")).at(rewrite.left.1, "choose another name")
                    );
                }
                let is_new = names.function(name).is_none_or(|known| names.is_kept_from(known, number));
                names.functions.extend(is_new.then_some((name, number)));
            }
        }
        Ok(Names { unit: 0, ..names })
    }

    /// A dialect may add clauses to a private metafunction. In another language, they make a new one.
    fn is_kept_from(&self, function: usize, unit: usize) -> bool {
        let owner = self.functions[function].1;
        owner != unit && self.private.contains(&owner) && self.modules[unit] == Top::BASE
    }

    fn declare(&mut self, units: &[Unit], unit: usize, grammar: &Grammar) -> Result<(), Diagnostic> {
        let (name, span) = grammar.name;
        let namesakes: Vec<&Grammar> =
            grammars(units).map(|(_, other)| other).filter(|other| other.name.0 == name).collect();
        if namesakes[0].role != grammar.role {
            let error =
                Diagnostic::invalid(format!("`{name}` is already declared with `{}`", namesakes[0].role.keyword()));
            return Err(error
                .at(span, format!("declared with `{}` here", grammar.role.keyword()))
                .at(namesakes[0].name.1, "first declared here"));
        }
        if matches!(name.text(), "_" | "hole" | "sugar") || self.classes.len() >= MAX_CLASSES {
            let label =
                format!("`_`, `hole` and `sugar` are taken, and a language has {MAX_CLASSES} nonterminals at most");
            return Err(Diagnostic::invalid(format!("`{name}` cannot be a nonterminal")).at(span, label));
        }
        if std::ptr::eq(namesakes[0], grammar) {
            // `class x ::= variable` is an alias, so that `x` is treated as `variable` is everywhere.
            let alias = match (&namesakes[..], &grammar.alternatives[..], grammar.role) {
                ([_], [only], Role::Plain) if only.except.is_empty() => {
                    only.pattern.0.as_symbol().and_then(|other| self.named(other))
                }
                _ => None,
            };
            let alias = alias.filter(|&class| matches!(self.kind(class), ClassKind::Builtin(_)));
            let class = alias.unwrap_or_else(|| self.add_class(name, ClassKind::Declared(grammar.role)));
            self.add_nonterminal(name, class, unit);
        }
        Ok(())
    }

    fn add_nonterminal(&mut self, name: Symbol, class: ClassId, unit: usize) {
        let text = name.text();
        self.nonterminals.entry(text.bytes().next()).or_default().push(Nonterminal { name, text, class, unit });
    }

    fn starting_like(&self, name: &str) -> &[Nonterminal] {
        self.nonterminals.get(&name.bytes().next()).map_or(&[], Vec::as_slice)
    }

    pub fn lineage(&self, module: ModuleId) -> &[ModuleId] {
        self.dialects.iter().find(|dialect| dialect.module == module).map_or(&[], |dialect| &dialect.lineage)
    }

    /// The sugar or keyword that a name stands for in the file being compiled.
    pub fn sugar(&self, name: Symbol) -> Symbol {
        self.sugar_among(self.lineage(self.modules[self.unit]), name)
    }

    fn sugar_among(&self, dialects: &[ModuleId], name: Symbol) -> Symbol {
        dialects
            .iter()
            .find(|&&module| self.sugars.contains(&(module, name)))
            .map_or(name, |&module| name.homonym(module))
    }

    /// A name in a clause. In a dialect, one that is no sugar or keyword is looked for in that dialect.
    pub fn literal(&self, name: Symbol) -> Ident {
        let (module, meant) = (self.modules[self.unit], self.sugar(name));
        if module == Top::BASE || self.reserved.contains(&meant) {
            Ident::plain(meant)
        } else {
            Ident::in_dialect(name, module)
        }
    }

    /// What a name would stand for if the dialect being compiled did not define it.
    pub fn inherited(&self, name: Symbol) -> Ident {
        let ancestors = self.lineage(self.modules[self.unit]).get(1..).unwrap_or_default();
        match self.sugar_among(ancestors, name) {
            sugar if sugar != name => Ident::plain(sugar),
            _ if self.reserved.is_empty() => Ident::plain(name),
            _ if self.reserved.contains(&name) => Ident::in_dialect(name, Top::BASE),
            _ => Ident::in_dialect(name, ancestors.first().copied().unwrap_or(Top::BASE)),
        }
    }

    pub fn add_class(&mut self, name: Symbol, kind: ClassKind) -> ClassId {
        self.classes.push((name, kind));
        (self.classes.len() - 1) as ClassId
    }

    pub fn class_of_kind(&self, kind: ClassKind) -> Option<ClassId> {
        self.classes.iter().position(|(_, known)| *known == kind).map(|id| id as ClassId)
    }

    pub fn kind(&self, class: ClassId) -> ClassKind {
        self.classes[usize::from(class)].1
    }

    pub fn function(&self, name: Symbol) -> Option<usize> {
        let first = self.functions.iter().position(|(known, _)| *known == name)?;
        let is_later = |&(known, unit): &(Symbol, usize)| known == name && unit <= self.unit;
        let later = || self.functions.iter().rposition(is_later).unwrap_or(first);
        Some(if self.is_kept_from(first, self.unit) { later() } else { first })
    }

    /// A metafunction hides a built-in function of its name, though not from the files before its own.
    pub fn callee(&self, name: Symbol) -> Option<Callee> {
        let (own, built_in) = (self.function(name), Callee::built_in(name.text()));
        own.filter(|&index| built_in.is_none() || self.functions[index].1 <= self.unit)
            .map(Callee::Function)
            .or(built_in)
    }

    pub fn named(&self, name: Symbol) -> Option<ClassId> {
        self.starting_like(name.text()).iter().rfind(|known| known.name == name).map(|known| known.class)
    }

    /// The class of a metavariable: a nonterminal's name, then digits or `_suffix` or both.
    pub fn metavariable(&self, name: Symbol) -> Option<ClassId> {
        let name = name.text();
        let is_spelled_by = |known: &&Nonterminal| {
            let known = known.text;
            let rest = name.strip_prefix(known).filter(|rest| rest.is_empty() || known != "_");
            let rest = rest.map(|rest| rest.trim_start_matches(|c: char| c.is_ascii_digit()));
            rest.is_some_and(|rest| rest.is_empty() || (rest.starts_with('_') && rest.len() > 1))
        };
        let visible = self.starting_like(name).iter().filter(|known| known.unit <= self.unit);
        visible.filter(is_spelled_by).max_by_key(|known| known.text.len()).map(|known| known.class)
    }

    pub fn new_repeat(&mut self, span: Span) -> Result<u16, Diagnostic> {
        let too_many = || {
            Diagnostic::invalid(format!("a language has at most {} ellipses", u16::MAX)).at(span, "this is one more")
        };
        self.repeats = self.repeats.checked_add(1).ok_or_else(too_many)?;
        Ok(self.repeats)
    }
}
