//! Libraries, imports and exports.

use std::rc::Rc;

use super::file::not_loaded;
use crate::language::{Dialect, Directive};
use crate::rewrite::world::{InnerModule, OpenFile};
use crate::rewrite::{Body, GlobalContext, Scrutinee};
use crate::syntax::Diagnostic;
use crate::term::{Code, Ident, Meaning, ModuleId, Pair, Scope, Span, Stamp, Symbol, Term, Top};

/// Where names are imported from.
enum Library<'c> {
    /// Every name of a dialect, or of the language itself.
    Dialect(&'c Dialect),
    Exports(Vec<(Symbol, Meaning)>),
}

impl GlobalContext {
    /// A library is `()` for the language itself, a file, or the name that its definition gave it.
    fn library(&self, library: &Term, span: Span) -> Result<Option<Library<'_>>, Diagnostic> {
        let name = match self.file_known_as(library) {
            _ if matches!(library, Term::Nil) => return Ok(Some(Library::Dialect(self.language.dialect(Top::BASE)))),
            Some(file) if file.location.is_language_file() => {
                let dialect = self.language.dialect_in(&file.identity);
                let missing = || not_loaded(&file.location, "this form").at(span, "named here");
                return dialect.map(|dialect| Some(Library::Dialect(dialect))).ok_or_else(missing);
            }
            Some(file) => self.instantiate_file(&file, span)?,
            None if let Some(inner) = library.as_symbol().and_then(|name| self.inner_module(name)) => {
                self.instantiate_inner(&inner, span)?
            }
            None => library.to_string(),
        };
        Ok(self.world.modules.borrow().libraries.get(&name).cloned().map(Library::Exports))
    }

    fn inner_module(&self, name: Symbol) -> Option<InnerModule> {
        self.world.linker.borrow().open.last()?.inner.get(&name).cloned()
    }

    /// The names that a library exports, if there is such a library.
    pub(super) fn exports(&self, library: &Term, span: Span) -> Result<Option<Vec<Symbol>>, Diagnostic> {
        let mut names = match self.library(library, span)? {
            None => return Ok(None),
            Some(Library::Exports(exports)) => return Ok(Some(exports.into_iter().map(|(name, _)| name).collect())),
            Some(Library::Dialect(dialect)) => self.names_of(dialect)?,
        };
        names.sort_unstable_by_key(|name| name.text());
        names.dedup();
        Ok(Some(names))
    }

    /// A dialect that defines nothing stands for those that it extends.
    fn names_of(&self, dialect: &Dialect) -> Result<Vec<Symbol>, Diagnostic> {
        let own = |module: ModuleId| -> Result<Vec<Symbol>, Diagnostic> {
            let possible: Vec<Symbol> = self.world.autoloads.borrow().possible_names(module).collect();
            possible.into_iter().try_for_each(|name| self.load_name(module, name))?;
            Ok(self.world.modules.borrow().names(module).chain(self.world.autoloads.borrow().names(module)).collect())
        };
        let mut names = own(dialect.module)?;
        if dialect.module == Top::BASE {
            names.extend(self.reserved_names().map(Symbol::new));
        } else if names.is_empty() {
            names = dialect.lineage.iter().map(|&module| own(module)).collect::<Result<Vec<_>, _>>()?.concat();
        }
        Ok(names)
    }

    /// What a name means that is to be exported, which is an error if it means nothing.
    fn exported(&self, name: Ident, scope: &Scope, span: Span, by: &str) -> Result<Meaning, Diagnostic> {
        self.load_name(self.home_of(name, scope.top().module), name.symbol())?;
        match self.meaning(scope, name) {
            meaning @ Meaning::Free(free) if !self.is_syntactic(&meaning) && !self.is_a_literal(free) => {
                let error = Diagnostic::invalid(format!("{by} exports `{free}`, which it does not define"));
                Err(error.at(span, "exported here").suggest(free.text(), self.visible_names(scope, 0)))
            }
            meaning => Ok(meaning),
        }
    }

    /// Whether the language's own patterns have this name in them, as Scheme's have `else`.
    fn is_a_literal(&self, name: Symbol) -> bool {
        let clauses = self.language.clauses().chain(&self.language.definitions);
        matches!(name.text(), "_" | "...")
            || clauses.flat_map(|clause| clause.left.parts()).any(|part| part.as_name() == Some(name))
    }
}

impl Body<'_> {
    /// Carries out a directive that belongs at the top level.
    pub(in crate::rewrite) fn link(
        &mut self,
        directive: Directive,
        arguments: &[Scrutinee],
        span: Span,
    ) -> Result<(), Diagnostic> {
        let done = match (directive, arguments) {
            (Directive::Sugar { .. }, _) => Err(Diagnostic::invalid("only a name can be defined")),
            _ if self.top_level_names.is_none() => Err(Diagnostic::invalid("this belongs at the top level")),
            (Directive::Import, _) => self.import(arguments, span),
            (Directive::ImportAll, [library]) => self.import_all(&library.term, span),
            (Directive::Library, [name, exports, forms]) => self.library(&name.term, &exports.term, &forms.term),
            (Directive::Export, _) => arguments.iter().try_for_each(|pair| self.export(&pair.term, span)),
            (Directive::AtEnd, [form]) => {
                let code = Code::in_scope(form.term.clone(), span, self.scope.clone());
                self.with_open_file(|file| file.at_end.push(code));
                Ok(())
            }
            (Directive::AtOnce, _) => arguments.iter().try_for_each(|form| self.run_at_once(form)),
            (Directive::Module, [name, dialect, forms]) => self.module(&name.term, &dialect.term, &forms.term, span),
            (Directive::Submodule, _) => self.submodule(),
            _ => Ok(()),
        };
        done.map_err(|error| error.or_at(span, "here"))
    }

    /// What is typed at a prompt is in no file.
    fn with_open_file(&self, change: impl FnOnce(&mut OpenFile)) {
        if let Some(file) = self.cx.world.linker.borrow_mut().open.last_mut() {
            change(file);
        }
    }

    fn module(&self, name: &Term, dialect: &Term, forms: &Term, span: Span) -> Result<(), Diagnostic> {
        let (Some(name), Some(Library::Dialect(dialect))) = (name.as_symbol(), self.cx.library(dialect, span)?) else {
            return Err(Diagnostic::invalid("a module needs a name, and a language that is one of Treacle's dialects"));
        };
        let forms = forms.cells().map(|cell| (cell.head.clone(), cell.span)).collect();
        self.with_open_file(|file| drop(file.inner.insert(name, InnerModule { span, dialect: dialect.module, forms })));
        Ok(())
    }

    fn run_at_once(&self, Scrutinee { term, span, .. }: &Scrutinee) -> Result<(), Diagnostic> {
        let (cx, top) = (self.cx.for_library(), self.scope.top());
        let scanned = cx.scan_top_level(term, *span, top.module, true)?;
        // Its definitions count from the form that it is part of, which may go on to use them.
        scanned.names.iter().for_each(|(name, _)| cx.world.modules.borrow_mut().backdate(top.module, *name, top.time));
        cx.catch_up()?;
        cx.run(scanned.code).map(drop)
    }

    fn import(&mut self, imports: &[Scrutinee], span: Span) -> Result<(), Diagnostic> {
        let (cx, mut last) = (self.cx, None);
        for Scrutinee { term: import, .. } in imports {
            let parts = [0, 1, 2].map(|index| import.at(&[index]));
            let [Some(&Term::Name(local)), Some(from), Some(&Term::Name(exported))] = parts else {
                return Err(Diagnostic::invalid(format!(
                    "`import` needs (NAME LIBRARY NAME), and found {}",
                    import.excerpt()
                )));
            };
            let library = match last.take() {
                Some((known, library)) if from.same(known) => library,
                _ => cx.library(from, span)?,
            };
            let meaning = match &library {
                Some(Library::Exports(all)) => {
                    all.iter().find(|(name, _)| *name == exported.symbol()).map(|one| one.1.clone())
                }
                Some(Library::Dialect(dialect)) => {
                    cx.load_name(dialect.module, exported.symbol())?;
                    let scope = Scope::of_top(Top { module: dialect.module, ..Top::NONE }, 0);
                    let meaning = cx.meaning(&scope, Ident::plain(exported.symbol()));
                    let is_unbound =
                        matches!(meaning, Meaning::Free(free) if !cx.is_syntactic(&meaning) && !cx.is_a_literal(free));
                    (dialect.module == Top::BASE || !is_unbound).then_some(meaning)
                }
                None => None,
            };
            let name = || cx.file_known_as(from).map_or_else(|| from.to_string(), |file| file.source.name.clone());
            let missing = || Diagnostic::invalid(format!("{} does not export `{}`", name(), exported.symbol()));
            cx.world.modules.borrow_mut().define(
                self.scope.top(),
                Ident::plain(local.symbol()),
                meaning.ok_or_else(missing)?,
                true,
            );
            last = Some((from, library));
        }
        Ok(())
    }

    fn import_all(&mut self, library: &Term, span: Span) -> Result<(), Diagnostic> {
        let (cx, top) = (self.cx, self.scope.top());
        let library =
            cx.library(library, span)?.ok_or_else(|| Diagnostic::invalid(format!("there is no library {library}")))?;
        let mut modules = cx.world.modules.borrow_mut();
        match library {
            Library::Exports(exports) => {
                let own = modules.defined(top.module);
                for (name, meaning) in exports.into_iter().filter(|(name, _)| !own.contains(name)) {
                    modules.define(top, Ident::plain(name), meaning, true);
                }
            }
            // Its own names come before the importer's dialect's, and those that it inherits after them.
            Library::Dialect(dialect) => {
                let before = modules.parents(top.module).to_vec();
                let is_new = |module: &ModuleId| !before.contains(module);
                let (own, inherited) = dialect.lineage.split_at(dialect.lineage.len().min(1));
                let [own, inherited] = [own, inherited].map(|some| some.iter().copied().filter(is_new));
                modules.set_parents(top.module, own.chain(before.iter().copied()).chain(inherited));
                cx.world.linker.borrow_mut().sought.retain(|(module, _)| *module != top.module);
            }
        }
        Ok(())
    }

    fn export(&mut self, pair: &Term, span: Span) -> Result<(), Diagnostic> {
        let export = self.exported_as(pair, &self.scope, span, "this file")?;
        self.with_open_file(|file| file.exports.push(export));
        Ok(())
    }

    fn exported_as(&self, pair: &Term, scope: &Scope, span: Span, by: &str) -> Result<(Symbol, Meaning), Diagnostic> {
        let [Some(&Term::Name(inner)), Some(&Term::Name(outer))] = [0, 1].map(|index| pair.at(&[index])) else {
            return Err(Diagnostic::invalid("only a name can be exported"));
        };
        let span = pair.as_pair().map_or(span, |cell| cell.span.or(span));
        Ok((outer.symbol(), self.cx.exported(inner, scope, span, by)?))
    }

    /// The file's later forms are in a module that has all its names, and may define them again.
    fn submodule(&mut self) -> Result<(), Diagnostic> {
        let (cx, outer) = (self.cx, self.scope.top().module);
        let module = cx.new_module(cx.language.dialect(Top::BASE))?;
        let mut modules = cx.world.modules.borrow_mut();
        let parents: Vec<ModuleId> = [outer].iter().chain(modules.parents(outer)).copied().collect();
        modules.set_parents(module, parents);
        self.with_open_file(|file| file.module = module);
        Ok(())
    }

    fn library(&mut self, name: &Term, exports: &Term, forms: &Term) -> Result<(), Diagnostic> {
        let (cx, name) = (self.cx, name.to_string());
        let (module, mut codes) = (cx.new_module(cx.language.dialect(Top::BASE))?, Vec::new());
        for cell in forms.cells() {
            cx.load_names_in(&cell.head, module)?;
            codes.push(cx.scan_top_level(&cell.head, cell.span, module, true)?.code);
        }
        let scope = Scope::of_top(Top { module, ..Top::NONE }, 0);
        let codes = codes.iter().map(|code| cx.run_procedures_in(code)).collect::<Result<Vec<_>, _>>()?;
        let unmarked = |cell: &Rc<Pair>| (cell.head.as_symbol().map_or(Term::Nil, Term::symbol), cell.span);
        let plain = |pair: &Term| Term::form(Vec::from_iter(pair.cells().map(unmarked)), Term::Nil, Stamp::WRITTEN);
        let exports = exports.cells().map(|cell| self.exported_as(&plain(&cell.head), &scope, Span::NONE, &name));
        let exports = exports.collect::<Result<_, _>>()?;
        cx.world.linker.borrow_mut().pending.extend(codes);
        cx.world.modules.borrow_mut().libraries.insert(name, exports);
        Ok(())
    }
}
