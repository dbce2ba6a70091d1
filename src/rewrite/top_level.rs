//! Declaring a top-level form: its definitions, its imports, and the libraries that it defines.

use std::rc::Rc;

use super::{Body, Inspection, Setup, Subject};
use crate::language::Directive;
use crate::syntax::Fault;
use crate::term::{Code, Ident, Meaning, ModuleId, Origin, Scope, Span, Stamp, Symbol, Term, Top, deeper};

/// A top-level form that is ready to run.
pub struct Declared {
    /// The forms of the libraries that it defines, to be run first.
    pub libraries: Vec<Rc<Code>>,
    pub code: Rc<Code>,
    pub is_definition: bool,
}

impl Setup {
    pub fn declare(&self, form: &Term, span: Span, module: ModuleId, is_library: bool) -> Result<Declared, Fault> {
        if !self.language.has_definitions() {
            return Ok(Declared { libraries: Vec::new(), code: Code::top(form.clone(), span), is_definition: false });
        }
        self.world.modules.borrow_mut().redefined.clear();
        let top = self.world.new_top(module, is_library);
        let mut body = Body::new(self, &Scope::of_top(top, 0), 0);
        body.libraries = Some(Vec::new());
        let kept = body.look_at(form, span)?;
        let scope = Scope::of_top(top, if kept.is_some() { body.last_mark } else { 0 });
        let mut form = kept.unwrap_or_else(|| form.clone());
        if is_library {
            let name = self.world.modules.borrow().first_defined_at(top.time);
            form = stamped(&form, Origin::of(name.unwrap_or_else(|| Symbol::new("library")), true));
        }
        let code = Code::in_scope(form, span, scope);
        self.world.unsearched.borrow_mut().extend((module != Top::BASE).then(|| code.clone()));
        Ok(Declared { libraries: body.libraries.unwrap_or_default(), code, is_definition: body.has_definitions })
    }

    /// Whether a core form defines something itself.
    pub fn is_definition(&self, form: &Term, scope: &Scope) -> bool {
        let mut inspection = Inspection::of_syntax(self, scope.clone());
        let directives = inspection.directives_of(&inspection.root(form, Span::NONE)).unwrap_or_default();
        directives.iter().any(|(directive, _)| !matches!(directive, Directive::Splice))
    }

    /// The names that a library exports. The library `()` is the language itself.
    pub(super) fn exports(&self, library: &Term) -> Option<Vec<Symbol>> {
        if !matches!(library, Term::Nil) {
            return Some(
                self.world.libraries.borrow().get(&library.to_string())?.iter().map(|(name, _)| *name).collect(),
            );
        }
        let mut names = self.visible_names(&Scope::default(), 0);
        names.sort_unstable();
        names.dedup();
        Some(names.into_iter().map(Symbol::new).collect())
    }
}

fn stamped(syntax: &Term, origin: Origin) -> Term {
    let Some(first) = syntax.as_pair() else { return syntax.clone() };
    let items: Vec<_> = syntax.cells().map(|cell| (deeper(|| stamped(&cell.head, origin)), cell.span)).collect();
    Term::form(items, syntax.end().clone(), Stamp { origin, ..first.stamp() })
}

impl Body<'_> {
    /// Carries out an `import` or a `library`.
    pub(super) fn link(&mut self, directive: Directive, arguments: &[Subject], span: Span) -> Result<(), Fault> {
        let done = match (directive, arguments) {
            _ if self.libraries.is_none() => Err(Fault::invalid("this belongs at the top level")),
            (Directive::Import, _) => arguments.iter().try_for_each(|import| self.import(&import.term)),
            (Directive::Library, [name, exports, forms]) => self.library(&name.term, &exports.term, &forms.term),
            _ => Err(Fault::invalid("only a name can be defined")),
        };
        done.map_err(|fault| fault.or_at(span, "here"))
    }

    fn import(&mut self, import: &Term) -> Result<(), Fault> {
        let (setup, name_at) = (self.setup, |index| import.at(&[index]).and_then(Term::as_symbol));
        let (Some(local), Some(library), Some(exported)) = (name_at(0), import.at(&[1]), name_at(2)) else {
            return Err(Fault::invalid(format!("`import` needs (NAME LIBRARY NAME), and found {}", import.excerpt())));
        };
        let meaning = match setup.world.libraries.borrow().get(&library.to_string()) {
            Some(exports) => exports.iter().find(|(name, _)| *name == exported).map(|(_, meaning)| meaning.clone()),
            None => Some(setup.meaning(&Scope::default(), Ident::plain(exported))),
        };
        let meaning = meaning.ok_or_else(|| Fault::invalid(format!("{library} does not export `{exported}`")))?;
        setup.world.modules.borrow_mut().define(self.scope.top(), Ident::plain(local), meaning, true);
        Ok(())
    }

    fn library(&mut self, name: &Term, exports: &Term, forms: &Term) -> Result<(), Fault> {
        let (setup, libraries) = (self.setup, self.libraries.get_or_insert_default());
        let module = setup.world.new_module().ok_or_else(|| Fault::invalid("there are too many libraries"))?;
        for cell in forms.cells() {
            let declared = deeper(|| setup.declare(&cell.head, cell.span, module, true))?;
            libraries.extend(declared.libraries.into_iter().chain([declared.code]));
        }
        let scope = Scope::of_top(Top { module, ..Top::NONE }, 0);
        let export = |pair: &Term| {
            let [inner, outer] = [0, 1].map(|index| pair.at(&[index]).and_then(Term::as_symbol));
            let (inner, outer) = inner.zip(outer).ok_or_else(|| Fault::invalid("only a name can be exported"))?;
            match setup.meaning(&scope, Ident::plain(inner)) {
                meaning @ Meaning::Free(_) if !setup.is_syntactic(&meaning) => {
                    let fault = Fault::invalid(format!("{name} exports `{inner}`, which it does not define"));
                    let span = pair.as_pair().map_or(Span::NONE, |cell| cell.span);
                    Err(fault.at(span, "exported here").suggest(inner.text(), setup.visible_names(&scope, 0)))
                }
                meaning => Ok((outer, meaning)),
            }
        };
        let exports = exports.cells().map(|cell| export(&cell.head)).collect::<Result<_, _>>()?;
        setup.world.libraries.borrow_mut().insert(name.to_string(), exports);
        Ok(())
    }
}
