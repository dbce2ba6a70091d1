//! The names that a language declares: nonterminals, and with them metavariables, and metafunctions.

use crate::language::{Builtin, Callee, ClassKind, Unit};
use crate::syntax::Fault;
use crate::syntax::declaration::{Declaration, Grammar, Rewrite, Role};
use crate::term::{ClassId, Span, Symbol};

const MAX_CLASSES: usize = 250;

pub struct Names {
    /// Each class's name and kind, by id.
    pub classes: Vec<(Symbol, ClassKind)>,
    /// Each metafunction, with the file that first declares it.
    pub functions: Vec<(Symbol, usize)>,
    /// The file being compiled. A later file's classes must not turn its identifiers into metavariables.
    pub unit: usize,
    nonterminals: Vec<Nonterminal>,
    pub repeats: u16,
}

struct Nonterminal {
    name: Symbol,
    class: ClassId,
    unit: usize,
}

pub fn grammars(units: &[Unit]) -> impl Iterator<Item = (usize, &Grammar)> {
    let all =
        units.iter().enumerate().flat_map(|(number, unit)| unit.declarations.iter().map(move |(one, _)| (number, one)));
    all.filter_map(|(number, one)| if let Declaration::Grammar(grammar) = one { Some((number, grammar)) } else { None })
}

/// The sugar or metafunction that a clause belongs to.
pub fn defined_by(Rewrite { left: (left, span), .. }: &Rewrite) -> Result<Symbol, Fault> {
    let mut heads = left.cells().map(|cell| cell.head.as_symbol()).skip_while(|&head| head == Some(Symbol::CALL));
    let name =
        left.as_symbol().or(heads.next().flatten()).filter(|&name| name != Symbol::VISIBLE && name.text() != "...");
    name.ok_or_else(|| {
        Fault::invalid("this clause defines no name").at(*span, "expected a name, or a list that starts with one")
    })
}

impl Names {
    pub fn declared_in(units: &[Unit]) -> Result<Names, Fault> {
        let mut names =
            Names { classes: Vec::new(), functions: Vec::new(), unit: 0, nonterminals: Vec::new(), repeats: 0 };
        for (name, builtin) in Builtin::NAMED {
            let (name, kind) = (Symbol::new(name), ClassKind::Builtin(builtin));
            let class = names.class_of_kind(kind).unwrap_or_else(|| names.add_class(name, kind));
            names.nonterminals.push(Nonterminal { name, class, unit: 0 });
        }
        for (unit, grammar) in grammars(units) {
            names.declare(units, unit, grammar)?;
        }
        for (number, unit) in units.iter().enumerate() {
            for (declaration, _) in unit.declarations.iter() {
                let Declaration::Function(rewrite) = declaration else { continue };
                let name = defined_by(rewrite)?;
                if matches!(name.text(), "subst" | "plug" | "literal") {
                    return Err(
                        Fault::invalid(format!("`{name}` is built in")).at(rewrite.left.1, "choose another name")
                    );
                }
                names.functions.extend(names.function(name).is_none().then_some((name, number)));
            }
        }
        Ok(names)
    }

    fn declare(&mut self, units: &[Unit], unit: usize, grammar: &Grammar) -> Result<(), Fault> {
        let (name, span) = grammar.name;
        let namesakes: Vec<&Grammar> =
            grammars(units).map(|(_, other)| other).filter(|other| other.name.0 == name).collect();
        if namesakes[0].role != grammar.role {
            let fault = Fault::invalid(format!("`{name}` is already declared with `{}`", namesakes[0].role.keyword()));
            return Err(fault
                .at(span, format!("declared with `{}` here", grammar.role.keyword()))
                .at(namesakes[0].name.1, "first declared here"));
        }
        if matches!(name.text(), "_" | "hole" | "sugar") || self.classes.len() >= MAX_CLASSES {
            let label =
                format!("`_`, `hole` and `sugar` are taken, and a language has {MAX_CLASSES} nonterminals at most");
            return Err(Fault::invalid(format!("`{name}` cannot be a nonterminal")).at(span, label));
        }
        if std::ptr::eq(namesakes[0], grammar) {
            // `class x ::= variable` is only another name, so that all which knows of variables knows of `x`.
            let alias = match (&namesakes[..], &grammar.alternatives[..], grammar.role) {
                ([_], [only], Role::Plain) if only.except.is_empty() => {
                    only.pattern.0.as_symbol().and_then(|other| self.named(other))
                }
                _ => None,
            };
            let alias = alias.filter(|&class| matches!(self.kind(class), ClassKind::Builtin(_)));
            let class = alias.unwrap_or_else(|| self.add_class(name, ClassKind::Declared(grammar.role)));
            self.nonterminals.push(Nonterminal { name, class, unit });
        }
        Ok(())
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
        self.functions.iter().position(|(known, _)| *known == name)
    }

    /// A metafunction hides a built-in function of its name, though not from the files before its own.
    pub fn callee(&self, name: Symbol) -> Option<Callee> {
        let (own, built_in) = (self.function(name), Callee::built_in(name.text()));
        own.filter(|&index| built_in.is_none() || self.functions[index].1 <= self.unit)
            .map(Callee::Function)
            .or(built_in)
    }

    pub fn named(&self, name: Symbol) -> Option<ClassId> {
        self.nonterminals.iter().rfind(|known| known.name == name).map(|known| known.class)
    }

    /// The class of a metavariable: a nonterminal's name, then digits or `_suffix` or both.
    pub fn metavariable(&self, name: Symbol) -> Option<ClassId> {
        let is_spelled_by = |known: &&Nonterminal| {
            let rest =
                name.text().strip_prefix(known.name.text()).filter(|rest| rest.is_empty() || known.name.text() != "_");
            let rest = rest.map(|rest| rest.trim_start_matches(|c: char| c.is_ascii_digit()));
            rest.is_some_and(|rest| rest.is_empty() || (rest.starts_with('_') && rest.len() > 1))
        };
        let visible = self.nonterminals.iter().filter(|known| known.unit <= self.unit);
        visible.filter(is_spelled_by).max_by_key(|known| known.name.text().len()).map(|known| known.class)
    }

    pub fn new_repeat(&mut self, span: Span) -> Result<u16, Fault> {
        let too_many =
            || Fault::invalid(format!("a language has at most {} ellipses", u16::MAX)).at(span, "this is one more");
        self.repeats = self.repeats.checked_add(1).ok_or_else(too_many)?;
        Ok(self.repeats)
    }
}
