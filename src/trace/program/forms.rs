//! What the top-level forms so far have defined, and which of them a step's program can keep as they were written.

use std::rc::Rc;

use crate::language::{Home, SourcePath};
use crate::rewrite::{Declared, GlobalContext};
use crate::syntax::{Diagnostic, Spanned};
use crate::term::{Code, Ident, Kind, Meaning, Span, StoreCell, Symbol, Term, Top};
use crate::trace::identity::symbols_in;
use crate::trace::named::{
    DefinedSugar, Mention, Named, address_of, is_library_object, is_top_level_code, type_named_by,
};
use crate::trace::printer::{Printer, Reading, StateLine};

/// The top-level forms of a run, from which its steps' programs are made.
pub struct Programs {
    /// The program's top-level forms as they were written. A form that its dialect has added has none.
    pub(super) written: Vec<Option<Term>>,
    /// Those that have begun. The last is running.
    pub(super) forms: Vec<Begun>,
}

pub(super) struct Begun {
    pub(super) syntax: Option<Term>,
    /// What it has defined or imported.
    pub(super) meanings: Vec<Meaning>,
    /// The variables of the libraries that it has defined or required, other than built-in ones.
    in_libraries: Vec<Rc<StoreCell>>,
    pub(super) stays: bool,
    has_printed: bool,
    has_steps: bool,
}

impl Programs {
    pub fn of(cx: &GlobalContext, forms: &[Spanned<Term>]) -> Result<Programs, Diagnostic> {
        let dialect = cx.language.dialect(cx.language.main_dialect);
        // A dialect may have split, moved and added forms, and will do so again.
        let source = cx.program.as_ref().filter(|_| cx.whole.is_some());
        let originals = source.map(|source| cx.forms_in(source, dialect)).transpose()?.unwrap_or_default();
        let original = |span: Span| originals.iter().position(|(_, own)| (own.start..own.end).contains(&span.start));
        let places: Vec<Option<usize>> = forms.iter().map(|(_, span)| original(*span)).collect();
        let written = forms.iter().zip(&places).map(|((form, span), place)| match place {
            Some(index) if places.iter().filter(|other| *other == place).count() == 1 => Some(&originals[*index].0),
            None if source.is_some() && span.start == span.end => None,
            _ => Some(form),
        });
        let written = written.map(|form| form.map(|form| dialect.reader.respelled(form))).collect();
        Ok(Programs { written, forms: Vec::new() })
    }

    pub fn begin(&mut self, cx: &GlobalContext, Declared { libraries, code, is_definition }: &Declared) {
        let made_by = |code: &Code| cx.world.modules.borrow().made_by(code.scope.top().time);
        let variable = |made| if let (Meaning::Global(cell), false) = made { Some(cell) } else { None };
        let is_users =
            |code: &&Rc<Code>| cx.sources.containing(code.span).is_some_and(|source| !is_built_in(&source.name));
        let in_libraries =
            libraries.iter().filter(is_users).flat_map(|code| made_by(code)).filter_map(variable).collect();
        let stays = *is_definition && made_by(code).into_iter().find_map(variable).is_none();
        let meanings = made_by(code).into_iter().map(|(meaning, _)| meaning).collect();
        let syntax = self.written[self.forms.len()].clone();
        self.forms.push(Begun { syntax, meanings, in_libraries, stays, has_printed: false, has_steps: false });
    }

    /// Notes what the running form has done.
    pub fn note(&mut self, output: &str, is_a_step: bool) {
        if let Some(form) = self.forms.last_mut() {
            form.has_printed |= !output.is_empty();
            form.has_steps |= is_a_step;
        }
    }

    pub fn later_forms(&self) -> impl Iterator<Item = Term> {
        self.written[self.forms.len()..].iter().flatten().cloned()
    }

    pub(super) fn earlier(&self) -> &[Begun] {
        &self.forms[..self.forms.len().saturating_sub(1)]
    }

    pub(super) fn maker_of(&self, meaning: &Meaning) -> Option<usize> {
        self.earlier().iter().rposition(|form| form.meanings.iter().any(|other| other.same(meaning)))
    }

    /// The program's sugars that no form which stays has defined.
    pub(super) fn sugars_to_define(&self, cx: &GlobalContext) -> Vec<Mention> {
        let modules = cx.world.modules.borrow();
        let mut sugars: Vec<_> = (modules.defined(Top::PROGRAM).into_iter())
            .filter_map(|name| match *modules.own(Top::PROGRAM, name)? {
                Meaning::Sugar(sugar) => Some((sugar, name)),
                _ => None,
            })
            .collect();
        // A module's later forms are declared already, and will define theirs.
        let is_missing = |maker: Option<usize>| maker.map_or(cx.whole.is_none(), |form| !self.forms[form].stays);
        sugars.retain(|&(sugar, _)| is_missing(self.maker_of(&Meaning::Sugar(sugar))));
        sugars.sort_by_key(|&(sugar, _)| sugar);
        let mention = |(sugar, name)| Mention {
            name,
            named: Named::Sugar(DefinedSugar::at_top_level(cx, sugar)),
            is_delayed: true,
        };
        sugars.into_iter().map(mention).collect()
    }

    /// A library that stays is loaded afresh. If it may have had state, what is imported from it is defined over it,
    /// with that state. That is no use if a later form imports more, nor if loading it prints.
    pub(super) fn imports_to_define(&self, printer: &Printer, rest: &[Term]) -> Option<Vec<Mention>> {
        let (cx, earlier) = (printer.cx, self.earlier());
        if earlier.iter().any(|form| form.stays && form.has_printed) {
            return None;
        }
        let variables: Vec<&Rc<StoreCell>> = earlier.iter().flat_map(|form| &form.in_libraries).collect();
        let is_plain = |cell: &&Rc<StoreCell>| {
            let value = cell.get();
            let holds_nothing =
                address_of(&value).is_none() || is_top_level_code(&value) || type_named_by(cell).is_some();
            holds_nothing && printer.is_constant(cell)
        };
        if variables.iter().all(is_plain) || !printer.has_state() {
            return Some(Vec::new());
        }
        let modules = cx.world.modules.borrow();
        let mut names = Vec::from_iter(modules.names(Top::PROGRAM));
        names.sort_by_key(|name| name.text());
        let is_a_librarys =
            |home| matches!(home, Home::Top(top) if top.module != Top::PROGRAM && !top.is_in_language());
        let import = |name: Symbol| {
            let named = match modules.own(Top::PROGRAM, name)? {
                Meaning::Global(cell) if variables.iter().any(|own| Rc::ptr_eq(own, cell)) => {
                    Named::Variable(cell.clone())
                }
                &Meaning::Sugar(sugar) if is_a_librarys(cx.sugar(sugar).home) => {
                    Named::Sugar(DefinedSugar::at_top_level(cx, sugar))
                }
                _ => return None,
            };
            Some(Mention { name, named, is_delayed: true })
        };
        let head = |form: &Term| form.at(&[0]).and_then(Term::as_symbol);
        let imports_as = |later: &Term| {
            let is_an_import =
                |form: &&Begun| form.stays && form.meanings.iter().any(|one| matches!(one, Meaning::Global(_)));
            earlier.iter().filter(is_an_import).any(|form| form.syntax.as_ref().and_then(head) == head(later))
        };
        (!rest.iter().any(imports_as)).then(|| names.into_iter().filter_map(import).collect())
    }

    /// The form that has defined a record's constructor.
    pub(super) fn source_of_type(&self, cx: &GlobalContext, record: &Term) -> Option<Term> {
        let Term::Object(object) = record else { return None };
        let Kind::Record(its) = &object.kind else { return None };
        let constructor = cx.meaning(&cx.program_scope(), Ident::plain(its.maker?));
        self.forms[self.maker_of(&constructor)?].syntax.clone()
    }

    /// The earlier form to run again for a line that has no spelling, if that is sure to give the same again.
    pub(super) fn to_repeat(&self, printer: &Printer, line: &StateLine) -> Option<usize> {
        let lacks_spelling = !line.is_undefined() && !line.content.as_ref().is_some_and(is_spelled);
        let meaning = meaning_of(&line.named).filter(|meaning| lacks_spelling || is_a_bare_type(meaning))?;
        let form = self.maker_of(&meaning)?;
        let Begun { meanings, has_printed, has_steps, .. } = &self.forms[form];
        let is_constant = |meaning: &Meaning| match meaning {
            Meaning::Global(cell) => printer.is_constant(cell),
            _ => true,
        };
        // A library's function may have been made from some state, unless it is an operation of a new type.
        let is_a_librarys =
            |meaning: &Meaning| matches!(meaning, Meaning::Global(cell) if is_library_object(&cell.get()));
        let may_hold_state = meanings.iter().any(is_a_librarys) && !meanings.iter().any(is_a_bare_type);
        let reads_no_state = !printer.has_state() || !(*has_steps || may_hold_state);
        (!has_printed && reads_no_state && meanings.iter().all(is_constant)).then_some(form)
    }
}

/// Whether it is a variable that holds a record type which has no record of its definition.
fn is_a_bare_type(meaning: &Meaning) -> bool {
    let Meaning::Global(cell) = meaning else { return false };
    matches!(cell.get(), Term::Object(object) if matches!(&object.kind, Kind::Type(its) if its.definition.is_none()))
}

fn is_built_in(source: &str) -> bool {
    source.strip_prefix("stdlib/").and_then(SourcePath::in_stdlib).is_some()
}

pub(super) fn meaning_of(named: &Named) -> Option<Meaning> {
    match named {
        Named::Variable(cell) => Some(Meaning::Global(cell.clone())),
        Named::Sugar(defined) => Some(Meaning::Sugar(defined.sugar)),
        _ => None,
    }
}

pub(super) fn is_spelled(content: &Reading) -> bool {
    !content.hides_anything && !symbols_in(&content.term.inner).any(|name| name.text().contains('⟨'))
}
