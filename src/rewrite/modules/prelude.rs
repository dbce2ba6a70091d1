//! Running a language's preludes, and the library code that the top level needs on the way.

use std::rc::Rc;

use crate::language::VariantContent;
use crate::rewrite::{Evaluator, GlobalContext};
use crate::syntax::{Diagnostic, Limits, Source};
use crate::term::{Code, Ident, Meaning, ModuleId, Term, Top};

impl GlobalContext {
    /// Gives the dialects their scopes, and runs the preludes that have not been run.
    pub fn prepare(&self, evaluator: Evaluator) -> Result<(), Diagnostic> {
        self.evaluator.get_or_init(|| evaluator);
        if !self.language.has_definitions() && self.language.preludes.is_empty() {
            return Ok(());
        }
        self.enter_dialects();
        let preludes = self.language.units.iter().flat_map(|unit| unit.preludes.iter().map(|one| (unit.module, one)));
        for (module, prelude) in preludes.skip(self.world.preludes.get()) {
            self.world.preludes.update(|count| count + 1);
            // Autoloaded code rests on the first prelude, so that one loads nothing.
            if self.world.preludes.get() > 1 {
                self.world.autoloads.borrow_mut().update(&self.language);
            }
            self.run_prelude(prelude, module)?;
        }
        self.world.autoloads.borrow_mut().update(&self.language);
        self.load_names_in_rules()
    }

    fn enter_dialects(&self) {
        let (mut modules, mut linker) = (self.world.modules.borrow_mut(), self.world.linker.borrow_mut());
        for dialect in &self.language.dialects {
            modules.set_parents(dialect.module, dialect.lineage.iter().copied());
            let top = Top { module: dialect.module, time: 0, is_library: true };
            for &name in &dialect.sugars {
                if modules.own(top.module, name).is_none() {
                    modules.define(top, Ident::plain(name), Meaning::Free(name.homonym(top.module)), false);
                }
            }
        }
        let main = self.language.dialect(self.language.main_dialect);
        if std::mem::replace(&mut linker.main_dialect, main.module) != main.module {
            modules.set_parents(Top::PROGRAM, main.lineage.iter().copied());
            linker.sought.clear();
        }
    }

    /// Runs a variant's prelude, unless an earlier program has named it.
    pub fn enter_variant(&self, prelude: &Source) -> Result<(), Diagnostic> {
        let is_new = self.world.variants.borrow_mut().insert(prelude.start);
        if is_new { self.run_prelude(prelude, Top::BASE) } else { Ok(()) }
    }

    pub(super) fn enter_variant_of(&self, file: &Source) -> Result<(), Diagnostic> {
        if let Some(VariantContent::Prelude(prelude)) = self.variant_of(file)? {
            self.enter_variant(prelude)
        } else {
            Ok(())
        }
    }

    fn run_prelude(&self, prelude: &Source, module: ModuleId) -> Result<(), Diagnostic> {
        let cx = &self.for_library();
        // What a program has yet to run is not the prelude's to run.
        let pending = std::mem::take(&mut self.world.linker.borrow_mut().pending);
        let output = self.world.early_output.take();
        for (form, span) in cx.parse_file(prelude, &cx.language.dialect(module).reader)? {
            let declared = cx.declare(&form, span, module, true)?;
            declared.libraries.into_iter().chain([declared.code]).try_for_each(|code| cx.run(code).map(drop))?;
        }
        self.world.linker.borrow_mut().pending = pending;
        self.world.early_output.replace(output);
        Ok(())
    }

    /// The context for the language's own code, which the user's limits are not meant for.
    pub(in crate::rewrite) fn for_library(&self) -> GlobalContext {
        self.with_limits(Limits { signal: self.limits.signal.clone(), ..Limits::default() })
    }

    /// Runs code to its value, on a machine of its own.
    pub(in crate::rewrite) fn run(&self, code: Rc<Code>) -> Result<Term, Diagnostic> {
        let (run, span) = (&self.evaluator()?.run, code.span);
        crate::term::deeper(|| run(self, code)).map_err(|error| error.or_at(span, "while evaluating this"))
    }

    pub(in crate::rewrite) fn evaluator(&self) -> Result<&Evaluator, Diagnostic> {
        self.evaluator.get().ok_or_else(|| Diagnostic::invalid("nothing can be run here"))
    }

    /// Code that runs while the program is being declared may need the libraries that it has imported so far, and
    /// its functions, though their definitions have not been reached or never will be.
    pub(in crate::rewrite) fn catch_up(&self) -> Result<(), Diagnostic> {
        let (pending, functions) = {
            let linker = &mut *self.world.linker.borrow_mut();
            (std::mem::take(&mut linker.pending), std::mem::take(&mut linker.functions))
        };
        pending.into_iter().try_for_each(|code| self.run(code).map(drop))?;
        let is_unset = |meaning: &Meaning| matches!(meaning, Meaning::Global(cell) if matches!(cell.get(), Term::Nil));
        functions.into_iter().filter(|(_, cell)| is_unset(cell)).try_for_each(|(code, _)| self.run(code).map(drop))
    }
}
