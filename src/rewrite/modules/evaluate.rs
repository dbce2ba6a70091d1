//! Top-level forms that a running program supplies: from a file, or as data.

use std::rc::Rc;

use hashbrown::HashSet;

use super::declare::Declared;
use crate::language::SourcePath;
use crate::rewrite::world::ProgramFile;
use crate::rewrite::{Evaluator, GlobalContext};
use crate::syntax::{Diagnostic, DiagnosticKind, File, Limits, Severity, Spanned};
use crate::term::{CellKind, Env, Ident, Kind, Meaning, ModuleId, Span, Stamp, StoreCell, Symbol, Term, Top, deeper};

impl GlobalContext {
    /// Where each form of a file starts, as a list of data; or why the file cannot be read, as a string.
    pub(super) fn forms_to_load(&self, path: &str, span: Span) -> Result<Term, Diagnostic> {
        let beside_program =
            || self.file(path, self.program.as_ref().map_or(span, |one| Span::new(one.start, one.start)));
        match self.file(path, span).or_else(|error| beside_program().or(Err(error))) {
            Ok(file) => self.form_numbers(&file, span),
            Err(error) => Ok(Term::string(&error.message)),
        }
    }

    /// The same for a text, which messages call by this name; or why it cannot be parsed.
    pub(super) fn forms_of_text(&self, name: &str, text: String) -> Result<Term, Diagnostic> {
        let file = File { identity: name.into(), text };
        let file = self.world.files.borrow_mut().add(SourcePath::Host(name.into()), file, &self.sources)?;
        match self.form_numbers(&file, Span::NONE) {
            Err(error) if error.severity == Severity::Invalid => Ok(Term::string(&error.message)),
            numbers => numbers,
        }
    }

    pub(super) fn form_numbers(&self, file: &ProgramFile, span: Span) -> Result<Term, Diagnostic> {
        let forms = self.loaded_forms(file, span)?;
        Ok(Term::data_list(forms.iter().map(|(_, span)| Term::Int(span.start.into())), Term::Empty))
    }

    /// For commands that run nothing: declares a form of the program, and all in the files that it would load.
    pub fn declare_unrun(&self, form: &Term, span: Span) -> Result<Declared, Diagnostic> {
        self.declare_with_loads(form, span, &mut HashSet::new())
    }

    fn declare_with_loads(&self, form: &Term, span: Span, seen: &mut HashSet<u32>) -> Result<Declared, Diagnostic> {
        self.load_names_in(form, Top::PROGRAM)?;
        let declared = self.declare(form, span, Top::PROGRAM, false)?;
        let Some(loads) = self.language.spellings.loads else { return Ok(declared) };
        for (handle, _) in self.apply_to_forms(loads, &[(form.clone(), span)], Top::PROGRAM, span)?.iter().flatten() {
            let Some(file) = self.file_known_as(handle).filter(|file| seen.insert(file.source.start)) else { continue };
            for (form, span) in self.loaded_forms(&file, span)?.iter() {
                deeper(|| self.declare_with_loads(form, *span, seen))?;
            }
        }
        Ok(declared)
    }

    fn loaded_forms(&self, file: &ProgramFile, span: Span) -> Result<Rc<[Spanned<Term>]>, Diagnostic> {
        let forms =
            self.forms_of(file, self.language.main_dialect).map_err(|error| error.or_at(span, "loaded here"))?;
        self.enter_variant_of(&file.source)?;
        Ok(forms)
    }

    /// The form of a loaded file that starts at an offset.
    pub(super) fn form_at(&self, start: u32) -> Option<(Term, Span)> {
        let file = self.world.files.borrow().at(self.sources.containing(Span::new(start, start))?.start)?;
        let forms = file.forms.get()?;
        forms.binary_search_by_key(&start, |(_, span)| span.start).ok().map(|number| forms[number].clone())
    }

    /// Declares a form, and gives a list of what is to be evaluated for it: its libraries' forms, and then itself.
    pub(super) fn evaluands(&self, form: &Term, span: Span, module: ModuleId) -> Result<Term, Diagnostic> {
        self.declare_midway(form, span, module).map(closures)
    }

    /// The same, or else what is wrong with its syntax, as a string that the program can raise.
    pub(super) fn checked_evaluands(&self, form: &Term, span: Span, module: ModuleId) -> Result<Term, Diagnostic> {
        let &Evaluator { expand, check, .. } = self.evaluator()?;
        let checked = self.declare_midway(form, span, module).and_then(|declared| {
            let faults = expand(self, &declared.code).map_or_else(|error| vec![error], |core| check(self, &core));
            // Neither an unbound name nor an expansion without end is a fault until it is reached.
            let is_fault =
                |one: &Diagnostic| one.kind != Some(DiagnosticKind::Unbound) && one.severity != Severity::Limit;
            faults.into_iter().find(is_fault).map_or(Ok(declared), Err)
        });
        match checked {
            Err(error) if error.severity == Severity::Invalid => Ok(Term::string(&error.message)),
            declared => declared.map(closures),
        }
    }

    fn declare_midway(&self, form: &Term, span: Span, module: ModuleId) -> Result<Declared, Diagnostic> {
        let before = self.world.modules.borrow().changes;
        let is_library = !matches!(self.location_of(span), SourcePath::Host(_));
        let declared = self.declare(form, span, module, is_library);
        if self.world.modules.borrow().changes != before {
            self.world.epoch.update(|epoch| epoch + 1);
        }
        declared
    }

    /// The cell that a name has outside all binders. If it is to be the module's own, it is defined there if need be.
    pub(super) fn top_level_cell(
        &self,
        name: Ident,
        top: Top,
        is_own: bool,
    ) -> Result<Option<Rc<StoreCell>>, Diagnostic> {
        let (top, name) = (Top { module: self.home_of(name, top.module), ..top }, name.symbol());
        self.load_name(top.module, name)?;
        let mut modules = self.world.modules.borrow_mut();
        if is_own && modules.own(top.module, name).is_none() {
            let inherited = modules.inherited(top.module, name);
            modules.define_variable(top, Ident::plain(name), &inherited);
            self.world.epoch.update(|epoch| epoch + 1);
        }
        let meaning = self.at_top_level(&modules, top, name);
        Ok(if let Meaning::Global(cell) = meaning { Some(cell) } else { None })
    }

    /// A program that assigns one of the language's variables gets a copy of it, so the library goes on as before.
    pub(super) fn own_cell(&self, cell: &Rc<StoreCell>, top: Top) -> Option<Rc<StoreCell>> {
        let (name, mut modules) = (cell.name.symbol(), self.world.modules.borrow_mut());
        if cell.kind.get() != CellKind::Global || top.is_in_language() || self.language.spellings.public(name) != name {
            return None;
        }
        let owner = modules.search_order(top.module).find(|&module| modules.own(module, name).is_some())?;
        let is_that_cell = modules.own(owner, name)?.same(&Meaning::Global(cell.clone()));
        if !is_that_cell || !(Top { module: owner, ..top }).is_in_language() {
            return None;
        }
        let copy = StoreCell::new(cell.name, CellKind::Global, cell.get());
        modules.define(top, Ident::plain(name), Meaning::Global(copy.clone()), false);
        self.world.epoch.update(|epoch| epoch + 1);
        Some(copy)
    }
}

fn closures(Declared { libraries, code, .. }: Declared) -> Term {
    Term::list(libraries.into_iter().chain([code]).map(|code| Term::closure(code, Env::default())))
}

/// Turns data into the syntax that spells it. Anything that has no spelling, such as a function, stands for itself.
pub(in crate::rewrite) struct ToSyntax<'c> {
    pub limits: &'c Limits,
    pub span: Span,
    pub room: usize,
}

impl ToSyntax<'_> {
    pub fn convert(&mut self, datum: &Term) -> Result<Term, Diagnostic> {
        let (mut items, mut spine) = (Vec::new(), datum.spine());
        let end = match datum {
            Term::Empty => return Ok(Term::Nil),
            Term::Symbol(name) => return Ok(Term::Name(*name)),
            Term::Str(text) => return Ok(Term::string(text.to_string())),
            Term::Cons(_) => {
                spine.by_ref().try_for_each(|pair| self.add(&pair.first(), &mut items))?;
                if spine.period().is_some() {
                    return Err(self.too_large());
                }
                self.convert(&spine.rest())?
            }
            Term::Object(object) if matches!(object.kind, Kind::Vector) => {
                items.push((Term::symbol(Symbol::VECTOR), self.span));
                object.fields.borrow().iter().try_for_each(|item| self.add(item, &mut items))?;
                Term::Nil
            }
            other => return Ok(other.clone()),
        };
        Ok(Term::form(items, end, Stamp::WRITTEN))
    }

    fn add(&mut self, datum: &Term, items: &mut Vec<(Term, Span)>) -> Result<(), Diagnostic> {
        self.limits.signal.poll()?;
        self.room = self.room.checked_sub(1).ok_or_else(|| self.too_large())?;
        items.push((deeper(|| self.convert(datum))?, self.span));
        Ok(())
    }

    fn too_large(&self) -> Diagnostic {
        self.limits.too_large("a datum that is taken as code").at(self.span, "here")
    }
}
