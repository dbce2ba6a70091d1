//! A step as a whole program: the definitions so far, the state, the term, and the forms yet to run.
//!
//! A variable is defined as what it holds now, so no earlier form runs again. The forms that define no variables,
//! such as imports and sugars, stay as they were written.

mod forms;
mod order;

use hashbrown::HashSet;

pub use forms::Programs;

use super::identity::symbols_in;
use super::named::{Mention, Named, defined_type, is_library_object};
use super::printer::{Detail, Printer, Reading, StateLine};
use crate::language::Phrase;
use crate::rewrite::GlobalContext;
use crate::syntax::Diagnostic;
use crate::term::{CellKind, Ident, Meaning, Symbol, Term, Top};
use forms::{Begun, is_spelled, meaning_of};
use order::{Definiens, Definition, in_order};

impl Programs {
    /// The forms of the program. There is none if the term, or some state that is needed, has no spelling.
    pub fn around(
        &self,
        printer: &mut Printer,
        (term, mut mentions): (Term, Vec<Mention>),
        detail: Detail,
    ) -> Result<Option<Vec<Term>>, Diagnostic> {
        let cx = printer.cx;
        let is_private = |name: Symbol| {
            detail != Detail::All
                && cx.language.spellings.is_private(name.text())
                && printer.identities.vocabulary.first_place(name).is_none()
        };
        let is_added = self.forms.last().is_none_or(|form| form.syntax.is_none());
        if is_added || symbols_in(&term).any(|name| name.text().contains(['⋯', '⟨', '□']) || is_private(name)) {
            return Ok(None);
        }
        let rest: Vec<Term> = self.later_forms().collect();
        let Some(imports) = self.imports_to_define(printer, &rest) else { return Ok(None) };
        mentions.extend(self.sugars_to_define(cx).into_iter().chain(imports));
        let detail = if detail == Detail::Surface { Detail::Program } else { detail };
        let lines = printer.leaving_names(|printer| printer.whole_state(&mentions, detail, usize::MAX))?;
        let start = if cx.language.has_definitions() {
            let needed = [&term].into_iter().chain(&rest).flat_map(symbols_in).collect();
            self.definitions(printer, lines, needed).map(|definitions| [definitions, vec![term]].concat())
        } else {
            within_state(cx, lines, term)?.map(|term| vec![term])
        };
        let constant = &mut |atom: &Term| match atom {
            Term::Marker(_) => cx.respell(Phrase::Constant, std::slice::from_ref(atom)).unwrap_or_else(|| atom.clone()),
            _ => atom.clone(),
        };
        Ok(start.map(|start| start.iter().chain(&rest).map(|form| form.map_atoms(constant)).collect()))
    }

    /// `needed` are the names that the term and the later forms have.
    fn definitions(&self, printer: &Printer, lines: Vec<StateLine>, mut needed: HashSet<Symbol>) -> Option<Vec<Term>> {
        let cx = printer.cx;
        let mut start: Vec<&Begun> = self.earlier().iter().filter(|form| form.stays).collect();
        let (mut definitions, mut originals, mut lacking) = (Vec::new(), Vec::new(), Vec::new());
        let repeated: Vec<usize> = lines.iter().filter_map(|line| self.to_repeat(printer, line)).collect();
        for line in lines {
            let maker = meaning_of(&line.named).and_then(|meaning| self.maker_of(&meaning));
            match (&line.named, line.content) {
                _ if let Some(form) = maker.filter(|form| repeated.contains(form)) => {
                    Definition::add_name(&mut definitions, line.name, form, self.forms[form].syntax.clone()?);
                }
                (&Named::Original(name), _) => {
                    originals.push([line.name, name]);
                }
                (Named::Variable(cell), _) if matches!(cell.get(), Term::Nil) => {
                    let placeholder = || cx.respell(Phrase::Definition, &[Term::symbol(line.name)]);
                    let form = printer.is_lifted(cell).then(placeholder).flatten();
                    definitions.extend(form.map(|form| Definition::first(line.name, form, Vec::new())));
                }
                // Its definition has begun, and until that ends it holds what the language means by its name.
                (Named::Variable(cell), _) if is_inherited_value(cx, line.name, &cell.get()) => {}
                (_, Some(content)) if is_spelled(&content) => {
                    let is_pending = |one: &&Mention| {
                        let Named::Variable(cell) = &one.named else { return false };
                        cell.kind.get() != CellKind::Global
                            && matches!(cell.get(), Term::Nil)
                            && !printer.is_lifted(cell)
                    };
                    lacking.extend(content.mentions.iter().filter(is_pending).map(|one| one.name));
                    needed.extend(symbols_in(&content.term.inner));
                    definitions.push(self.definition(cx, line.name, &line.named, content)?);
                }
                (Named::Type(_), _) => return None,
                _ => lacking.push(line.name),
            }
        }
        needed.extend(start.iter().flat_map(|form| &form.syntax).flat_map(symbols_in));
        if lacking.iter().any(|name| needed.contains(name)) {
            return None;
        }
        // What the language means by a name is kept before any form hides it.
        originals.retain(|[alias, _]| needed.contains(alias));
        let hides = |form: &&Begun| {
            let meaning = |&[_, name]: &[Symbol; 2]| cx.meaning(&cx.program_scope(), Ident::plain(name));
            originals.iter().map(meaning).any(|meaning| form.meanings.iter().any(|own| own.same(&meaning)))
        };
        let later = start.split_off(start.iter().position(hides).unwrap_or(start.len()));
        let written = |forms: Vec<&Begun>| Vec::from_iter(forms.iter().filter_map(|form| form.syntax.clone()));
        let define = |names: &[Symbol; 2]| cx.respell(Phrase::Definition, &names.map(Term::symbol));
        let originals = originals.iter().map(define).collect::<Option<_>>()?;
        Some([written(start), originals, written(later), in_order(cx, definitions)?].concat())
    }

    fn definition(&self, cx: &GlobalContext, name: Symbol, named: &Named, content: Reading) -> Option<Definition> {
        let eager = content.mentions.iter().filter(|one| !one.is_delayed).map(|one| one.name).collect();
        let term = content.term.inner;
        let value = match named {
            Named::Type(_) => return Some(Definition::first(name, term, eager)),
            Named::Variable(cell) => cell.get(),
            Named::Object(value) => value.clone(),
            _ => {
                return Some(Definition::first(
                    name,
                    cx.respell(Phrase::Definition, &[Term::symbol(name), term])?,
                    eager,
                ));
            }
        };
        let is_code = matches!(value, Term::Closure(_)) && term.as_pair().is_some() && !is_library_object(&value);
        let its_type = defined_type(&value).and_then(|its| cx.syntax_of(its.definition.as_ref()?));
        let its_type = its_type.or_else(|| self.source_of_type(cx, &value));
        let definiens = if is_code { Definiens::Function(term) } else { Definiens::Value(term, its_type) };
        Some(Definition { names: vec![name], definiens, eager })
    }
}

fn is_inherited_value(cx: &GlobalContext, name: Symbol, value: &Term) -> bool {
    let inherited = cx.world.modules.borrow().inherited(Top::PROGRAM, name);
    matches!(inherited, Meaning::Global(cell) if cell.get().same(value))
}

/// In a language with no definitions, the term goes inside a form that binds its state.
fn within_state(cx: &GlobalContext, lines: Vec<StateLine>, term: Term) -> Result<Option<Term>, Diagnostic> {
    if lines.is_empty() {
        return Ok(Some(term));
    }
    let binding = |line: StateLine| Some(Term::list([Term::symbol(line.name), line.content?.term.inner]));
    let Some(bindings) = lines.into_iter().rev().map(binding).collect::<Option<Vec<_>>>() else { return Ok(None) };
    if cx.language.spellings.function(Phrase::State).is_none() {
        let error =
            Diagnostic::invalid(format!("the language `{}` cannot write its state as a program", cx.language.name));
        return Err(error.note("it needs a declaration `spell state = FUNCTION`"));
    }
    Ok(cx.respell(Phrase::State, &[Term::list(bindings), term]))
}
