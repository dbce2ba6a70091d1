//! Files that are modules: every form is declared before any runs, and no name is defined twice.

use std::rc::Rc;

use hashbrown::HashMap;

use super::file::placed;
use crate::language::Dialect;
use crate::rewrite::world::{DeclaredFile, InnerModule, OpenFile, ProgramFile, WholeFile};
use crate::rewrite::{Body, GlobalContext};
use crate::syntax::{Diagnostic, Source, Spanned};
use crate::term::{Code, Meaning, ModuleId, Span, Symbol, Term, Top};

type Exports = Vec<(Symbol, Meaning)>;

fn key(form: &Term, span: Span) -> (Span, usize) {
    (span, form.as_pair().map_or(0, |cell| Rc::as_ptr(cell).addr()))
}

impl GlobalContext {
    /// Whether a program has been declared as a module already.
    pub fn has_a_whole_program(&self) -> bool {
        self.world.linker.borrow().ahead.is_some()
    }

    /// The forms to run for a program's own. If its dialect has modules, they will be declared as one.
    pub fn as_whole_program(
        &mut self,
        forms: Vec<Spanned<Term>>,
        source: &Source,
    ) -> Result<Vec<Spanned<Term>>, Diagnostic> {
        let dialect = self.language.dialect(self.language.main_dialect);
        let Some(forms) = self.arranged(&forms, source.start, dialect, Top::PROGRAM)? else { return Ok(forms) };
        let numbers = forms.iter().enumerate().map(|(number, (form, span))| (key(form, *span), number)).collect();
        self.whole = Some(Rc::new(WholeFile { start: source.start, forms: forms.clone(), numbers }));
        Ok(forms)
    }

    fn arranged(
        &self,
        forms: &[Spanned<Term>],
        start: u32,
        dialect: &Dialect,
        module: ModuleId,
    ) -> Result<Option<Vec<Spanned<Term>>>, Diagnostic> {
        let Some(function) = dialect.program else { return Ok(None) };
        let start = Span::new(start, start);
        let arranged = self
            .apply_to_forms(function, forms, module, Span::NONE)
            .map_err(|error| error.or_at(start, "in this file"))?;
        let name = self.language.functions[function].name;
        let undefined =
            || Diagnostic::invalid(format!("`{{{name} …}}` is undefined for this file")).at(start, "in this file");
        Ok(Some(placed(&arranged.ok_or_else(undefined)?, start)))
    }

    /// A form of the whole program, as it was declared along with all the others.
    pub(super) fn declared_ahead(
        &self,
        form: &Term,
        span: Span,
        module: ModuleId,
        is_library: bool,
    ) -> Result<Option<(Rc<Code>, bool)>, Diagnostic> {
        let whole = self.whole.as_ref().filter(|_| module == Top::PROGRAM);
        let Some((whole, &number)) = whole.and_then(|whole| Some((whole, whole.numbers.get(&key(form, span))?))) else {
            return Ok(None);
        };
        if self.world.linker.borrow().ahead.as_ref().is_none_or(|(start, _)| *start != whole.start) {
            // If this fails, `check` goes on with the other forms, one at a time.
            self.world.linker.borrow_mut().ahead = Some((whole.start, None));
            let (declared, _) = self.declare_file(&whole.forms, whole.start, module, is_library, true)?;
            self.world.linker.borrow_mut().ahead = Some((whole.start, Some(declared)));
        }
        Ok(self.world.linker.borrow().ahead.as_ref().and_then(|(_, declared)| Some(declared.as_ref()?[number].clone())))
    }

    /// Gives the name under which the file's exports are kept.
    pub(super) fn instantiate_file(&self, file: &ProgramFile, span: Span) -> Result<String, Diagnostic> {
        let dialect = self.dialect_of(&file.source, Top::BASE).map_err(|error| error.or_at(span, "named here"))?;
        self.enter_variant_of(&file.source)?;
        self.instantiate(&self.forms_of(file, Top::BASE)?, file.source.start, dialect, span)?;
        Ok(file.source.start.to_string())
    }

    pub(super) fn instantiate_inner(&self, inner: &InnerModule, span: Span) -> Result<String, Diagnostic> {
        // One past its opening bracket, where no file starts.
        let start = inner.span.start + 1;
        self.instantiate(&inner.forms, start, self.language.dialect(inner.dialect), span)?;
        Ok(start.to_string())
    }

    /// Declares forms in a module of their own, unless that has been done, and has them run before the next form.
    fn instantiate(
        &self,
        forms: &[Spanned<Term>],
        start: u32,
        dialect: &Dialect,
        span: Span,
    ) -> Result<(), Diagnostic> {
        let name = start.to_string();
        if self.world.modules.borrow().libraries.contains_key(&name) {
            return Ok(());
        }
        self.refuse_circle(start, span)?;
        let module = self.new_module(dialect)?;
        let arranged = self.arranged(forms, start, dialect, module)?;
        let is_module = arranged.is_some();
        let (declared, exports) =
            self.declare_file(arranged.as_deref().unwrap_or(forms), start, module, true, is_module)?;
        for (code, is_definition) in declared.iter() {
            let code = if is_module && !is_definition { self.echoed(code, dialect)? } else { code.clone() };
            self.world.linker.borrow_mut().pending.push(code);
        }
        self.world.modules.borrow_mut().libraries.insert(name, exports);
        Ok(())
    }

    fn echoed(&self, code: &Rc<Code>, dialect: &Dialect) -> Result<Rc<Code>, Diagnostic> {
        let Some(echo) = dialect.echo else { return Ok(code.clone()) };
        let forms = self.apply_to_forms(echo, &[(code.syntax.clone(), code.span)], Top::BASE, code.span)?;
        let syntax = forms.and_then(|mut forms| forms.pop()).map(|(form, _)| form);
        Ok(syntax.map_or_else(|| code.clone(), |syntax| Code::in_scope(syntax, code.span, code.scope.clone())))
    }

    fn refuse_circle(&self, start: u32, span: Span) -> Result<(), Diagnostic> {
        let linker = self.world.linker.borrow();
        let Some(first) = linker.open.iter().position(|open| open.start == start) else { return Ok(()) };
        let starts = linker.open[first..].iter().map(|open| open.start).chain([start]);
        let sources = starts.filter_map(|start| self.sources.containing(Span::new(start, start)));
        let names: Vec<String> = sources.map(|one| one.name.clone()).collect();
        let error = Diagnostic::invalid(format!("these files need each other in a circle: {}", names.join(" → ")));
        Err(error.at(span, "this closes the circle"))
    }

    pub(super) fn new_module(&self, dialect: &Dialect) -> Result<ModuleId, Diagnostic> {
        let mut modules = self.world.modules.borrow_mut();
        let module = modules.new_module().ok_or_else(|| Diagnostic::invalid("there are too many libraries"))?;
        modules.set_parents(module, dialect.lineage.iter().copied());
        Ok(module)
    }

    fn declare_file(
        &self,
        forms: &[Spanned<Term>],
        start: u32,
        module: ModuleId,
        is_library: bool,
        is_module: bool,
    ) -> Result<(DeclaredFile, Exports), Diagnostic> {
        self.world.linker.borrow_mut().open.push(OpenFile { start, module, ..OpenFile::default() });
        let declared = self.declare_open_file(forms, is_library, is_module);
        let file = self.world.linker.borrow_mut().open.pop();
        Ok((declared?, file.map(|file| file.exports).unwrap_or_default()))
    }

    fn declare_open_file(
        &self,
        forms: &[Spanned<Term>],
        is_library: bool,
        is_module: bool,
    ) -> Result<DeclaredFile, Diagnostic> {
        let (since, mut places, mut declared) = (self.world.modules.borrow().time(), HashMap::new(), Vec::new());
        for (form, span) in forms {
            let module = self.world.linker.borrow().open.last().map_or(Top::PROGRAM, |file| file.module);
            self.load_names_in(form, module)?;
            let scanned = self.scan_top_level(form, *span, module, is_library)?;
            for (name, place) in scanned.names.into_iter().filter(|_| is_module) {
                if let Some(first) = places.insert((module, name), place) {
                    let error =
                        Diagnostic::invalid(format!("`{name}` is already defined")).at(place, "defined again here");
                    return Err(if first == place { error } else { error.at(first, "first defined here") });
                }
                self.world.modules.borrow_mut().backdate(module, name, since);
            }
            declared.push((scanned.code, scanned.is_definition));
        }
        if is_module {
            let module = declared.first().map_or(Top::PROGRAM, |(code, _)| code.scope.top().module);
            let names: Vec<Symbol> = self.world.modules.borrow().names(module).collect();
            names.into_iter().for_each(|name| self.world.modules.borrow_mut().backdate(module, name, since));
            // A later form may have imported what an earlier one mentions.
            forms
                .iter()
                .zip(&declared)
                .try_for_each(|((form, _), (code, _))| self.load_names_in(form, code.scope.top().module))?;
        }
        let at_end = self.world.linker.borrow_mut().open.last_mut().map(|file| std::mem::take(&mut file.at_end));
        for code in at_end.iter().flatten() {
            Body::at_top_level(self, &code.scope).scan(&code.syntax, code.span)?;
        }
        declared.iter().map(|(code, is_definition)| Ok((self.run_procedures_in(code)?, *is_definition))).collect()
    }
}
