//! Declaring a top-level form: finding what it defines and imports, before it runs.

use std::rc::Rc;

use crate::rewrite::directives::defines;
use crate::rewrite::{Body, GlobalContext, Matcher};
use crate::syntax::{Diagnostic, Spanned};
use crate::term::{Code, Ident, ModuleId, Origin, Scope, Span, Stamp, Symbol, Term, deeper};

/// A top-level form that is ready to run.
#[derive(Clone)]
pub struct Declared {
    /// The forms of the libraries that it defines or requires, to be run first.
    pub libraries: Vec<Rc<Code>>,
    pub code: Rc<Code>,
    pub is_definition: bool,
}

/// What the scan of one top-level form found.
pub(super) struct ScannedForm {
    pub code: Rc<Code>,
    pub is_definition: bool,
    /// The unmarked names that it defines, each with the place of its definition.
    pub names: Vec<Spanned<Symbol>>,
}

impl GlobalContext {
    pub fn declare(&self, form: &Term, span: Span, module: ModuleId, is_library: bool) -> Result<Declared, Diagnostic> {
        if !self.language.has_definitions() {
            return Ok(Declared { libraries: Vec::new(), code: Code::top(form.clone(), span), is_definition: false });
        }
        let (code, is_definition) = match self.declared_ahead(form, span, module, is_library)? {
            Some(declared) => declared,
            None => {
                self.load_names_in(form, module)?;
                let ScannedForm { code, is_definition, .. } = self.scan_top_level(form, span, module, is_library)?;
                (self.run_procedures_in(&code)?, is_definition)
            }
        };
        Ok(Declared { libraries: std::mem::take(&mut self.world.linker.borrow_mut().pending), code, is_definition })
    }

    /// Declares a form whose autoloaded names are there already.
    pub(super) fn scan_top_level(
        &self,
        form: &Term,
        span: Span,
        module: ModuleId,
        is_library: bool,
    ) -> Result<ScannedForm, Diagnostic> {
        let top = self.world.modules.borrow_mut().new_top(module, is_library);
        let mut body = Body::at_top_level(self, &Scope::of_top(top, 0));
        let kept = deeper(|| body.scan(form, span))?;
        let scope = Scope::of_top(top, if kept.is_some() { body.last_mark } else { 0 });
        let mut form = kept.unwrap_or_else(|| form.clone());
        let names = body.top_level_names.unwrap_or_default();
        if is_library {
            form =
                stamped(&form, Origin::of(names.first().map_or_else(|| Symbol::new("library"), |name| name.0), true));
        }
        let code = Code::in_scope(form, span, scope);
        self.world.unsearched.borrow_mut().extend((!top.is_in_language()).then(|| code.clone()));
        if let ([(name, _)], false) = (&names[..], top.is_in_language())
            && self.defines_a_function(&code.syntax)
        {
            let cell = self.meaning(&code.scope, Ident::plain(*name));
            self.world.linker.borrow_mut().functions.push((code.clone(), cell));
        }
        Ok(ScannedForm { code, is_definition: body.has_definitions, names })
    }

    fn defines_a_function(&self, form: &Term) -> bool {
        let is_a_definer = |head: Symbol| self.language.spellings.definers.contains(&head);
        form.at(&[0]).and_then(Term::as_symbol).is_some_and(is_a_definer)
            && form.at(&[1]).and_then(Term::as_pair).is_some()
    }

    /// Whether a core form defines something itself.
    pub fn is_definition(&self, form: &Term, scope: &Scope) -> bool {
        let mut matcher = Matcher::of_syntax(self, scope.clone());
        let directives = matcher.directives_of(&matcher.root(form, Span::NONE)).unwrap_or_default();
        directives.iter().any(|(directive, arguments)| defines(*directive, arguments))
    }
}

fn stamped(syntax: &Term, origin: Origin) -> Term {
    let Some(first) = syntax.as_pair() else { return syntax.clone() };
    let items: Vec<_> = syntax.cells().map(|cell| (deeper(|| stamped(&cell.head, origin)), cell.span)).collect();
    Term::form(items, syntax.end().clone(), Stamp { origin, ..first.stamp() })
}
