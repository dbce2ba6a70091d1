//! Reading the types that a program writes, by the grammar of types.
//! This looks only at a production's outline, so that an error can point at the innermost part that is no type.

use super::Checker;
use crate::analysis::types::environment::{TypeBinding, TypeEnvironment};
use crate::analysis::types::store::{Type, TypeNode};
use crate::language::{Builtin, ClassKind, Language, Pattern, Shape};
use crate::syntax::Diagnostic;
use crate::term::{ClassId, Ident, Span, Symbol, Term, deeper};

impl Checker<'_> {
    /// The type, or the label or number in a type, that a member of a class stands for.
    pub(super) fn annotation(
        &mut self,
        class: ClassId,
        term: &Term,
        span: Span,
        environment: &TypeEnvironment,
    ) -> Result<Type, Diagnostic> {
        let reference = &self.cx.language.class(class).reference;
        Annotation { checker: self, environment, binders: Vec::new() }.read(reference, term, span)
    }
}

struct Annotation<'a, 's> {
    checker: &'a mut Checker<'s>,
    environment: &'a TypeEnvironment,
    binders: Vec<Ident>,
}

impl Annotation<'_, '_> {
    fn read(&mut self, pattern: &Pattern, term: &Term, span: Span) -> Result<Type, Diagnostic> {
        let language = &*self.checker.cx.language;
        if let Some(&given) = self.checker.sample.as_ref().and_then(|sample| sample.given.get(&span)) {
            return Ok(given);
        }
        match (&pattern.shape, term) {
            (Shape::Var(var), _) if language.role(var.class).is_some() => self.member(var.class, term, span),
            (_, Term::Name(name)) if is_variable(language, pattern) => {
                Ok(self.variable(*name).unwrap_or_else(|| self.checker.store.atom(term)))
            }
            (_, Term::Pair(_) | Term::Nil) => self.list(pattern, term, span),
            _ => Ok(self.checker.store.atom(term)),
        }
    }

    fn member(&mut self, class: ClassId, term: &Term, span: Span) -> Result<Type, Diagnostic> {
        let language = &*self.checker.cx.language;
        let productions = || language.class(class).productions.iter().map(|production| &production.pattern);
        if let Term::Name(name) = term
            && let Some(variable) = self.variable(*name)
        {
            return Ok(variable);
        }
        match productions().find(|pattern| !is_variable(language, pattern) && fits(language, pattern, term)) {
            Some(pattern) if pattern.as_var().is_some_and(|var| language.role(var.class).is_some()) => {
                self.read(&language.class(Language::ANY).reference, term, span)
            }
            Some(pattern) => self.read(pattern, term, span),
            None => {
                let error = Diagnostic::invalid(format!("`{}` is not a type", term.excerpt())).at(
                    span,
                    format!("expected a member of `{}`, or a type variable in scope", language.class(class).name),
                );
                let known = productions().filter_map(Pattern::as_name).map(Symbol::text);
                Err(error.suggest(term.as_symbol().map_or("", Symbol::text), known))
            }
        }
    }

    fn variable(&mut self, name: Ident) -> Option<Type> {
        if let Some(index) = self.binders.iter().rev().position(|&binder| binder == name) {
            return Some(self.checker.store.leaf(TypeNode::Bound(index as u32)));
        }
        match self.checker.assumptions.find(self.environment, name)? {
            TypeBinding::Abstract(itself) => Some(itself),
            TypeBinding::Variable(_) => None,
        }
    }

    /// A variable that is directly in a production, and not under `...`, is a binder for the other parts.
    fn list(&mut self, pattern: &Pattern, term: &Term, span: Span) -> Result<Type, Diagnostic> {
        let language = &*self.checker.cx.language;
        let (outer, cells) = (self.binders.len(), term.cells().collect::<Vec<_>>());
        let parts = aligned(pattern, cells.len())
            .unwrap_or_else(|| vec![&language.class(Language::ANY).reference; cells.len()]);
        let is_headed = parts.first().is_some_and(|head| head.as_name().is_some());
        let binder = |part: &Pattern, item: &Term| match item {
            Term::Name(name) if is_headed && is_variable(language, part) => Some(*name),
            _ => None,
        };
        self.binders.extend(parts.iter().zip(&cells).filter_map(|(part, cell)| binder(part, &cell.head)));
        let items = parts.iter().zip(&cells).map(|(part, cell)| match binder(part, &cell.head) {
            Some(name) => Ok(self.checker.store.leaf(TypeNode::Binder(name.symbol()))),
            None => deeper(|| self.read(part.unrepeated(), &cell.head, cell.span.or(span))),
        });
        let items = items.collect::<Result<_, _>>()?;
        self.binders.truncate(outer);
        Ok(self.checker.store.list(items))
    }
}

fn is_variable(language: &Language, pattern: &Pattern) -> bool {
    pattern.as_var().is_some_and(|var| language.is_builtin(var.class, &[Builtin::Variable]))
}

/// Whether a term has a production's outline. What its metavariables take is looked at when that is read.
fn fits(language: &Language, pattern: &Pattern, term: &Term) -> bool {
    match &pattern.unrepeated().shape {
        Shape::Literal(atom) => atom.as_symbol().map_or(atom.same(term), |name| term.as_symbol() == Some(name)),
        Shape::Var(var) => match language.class(var.class).kind {
            ClassKind::Builtin(builtin) => builtin.admits(term),
            ClassKind::Declared(_) => true,
        },
        _ => aligned(pattern.unrepeated(), term.cells().count()).is_some_and(|parts| {
            term.is_list() && parts.iter().zip(term.cells()).all(|(part, cell)| fits(language, part, &cell.head))
        }),
    }
}

/// The part of a list pattern that goes with each of `length` elements. Its first `...` takes up the slack.
fn aligned(pattern: &Pattern, length: usize) -> Option<Vec<&Pattern>> {
    let items = &pattern.as_list()?.items;
    let mut slack = length.checked_sub(items.iter().filter(|item| item.as_repeat().is_none()).count())?;
    let copies = |item| std::iter::repeat_n(item, Pattern::as_repeat(item).map_or(1, |_| std::mem::take(&mut slack)));
    Some(items.iter().flat_map(copies).collect::<Vec<_>>()).filter(|parts| parts.len() == length)
}
