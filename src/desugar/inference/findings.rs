//! Binding inference on a sample use, to learn about a sugar. It follows the template's own names too.

use super::{BindingInference, is_argument};
use crate::desugar::Roles;
use crate::language::Home;
use crate::rewrite::{Chain, Expansion, GlobalContext, Matcher, Scrutinee};
use crate::term::{Ident, Mark, Meaning, Position, Scope, Span, SugarId, Symbol, Term};

/// What binding inference on a sample use finds besides roles.
#[derive(Clone, Default)]
pub struct Findings {
    /// The link of what the use defines in the body around it.
    pub exports: Chain,
    pub free_names: Vec<FreeName>,
    /// The names that sugars in the first template capture from it, and that it does not bind.
    pub lost_captures: Vec<Symbol>,
    /// The positions in the use that sugars in its expansion chose a clause by, each with the sugar.
    pub examined: Vec<(Position, SugarId)>,
    /// Whether some use fitted no clause.
    pub was_refused: bool,
    /// Whether some core form of the expansion fitted no production.
    pub has_misfit: bool,
    /// The root of the positions in the first expansion.
    template: Option<u32>,
    /// The mark on that expansion's own names.
    mark: Option<Mark>,
    /// Forms that an argument heads. It may name a macro, which could make anything of the rest.
    opaque: Vec<Position>,
}

/// A reference in the first template that nothing binds.
#[derive(Clone)]
pub struct FreeName {
    pub name: Ident,
    /// Where it is in the first expansion.
    pub position: Position,
    pub scope: Scope,
}

impl Findings {
    /// Tries `form` as a use of `sugar`, whatever its head has come to mean.
    pub fn of(cx: &GlobalContext, sugar: SugarId, form: &Term, span: Span) -> (Roles, Findings) {
        let scope = cx.scope_of_sugar(sugar);
        let matcher = Matcher::of_syntax(cx, scope.clone());
        let root = matcher.root(form, span);
        let mut inference = BindingInference::new(matcher, Some(sugar), (form, usize::MAX), &scope);
        inference.findings = Some(Box::default());
        inference.outermost_use(sugar, &root);
        let mut findings = *inference.findings.take().unwrap_or_default();
        findings.free_names.retain(|free| !findings.opaque.iter().any(|form| form.encloses(&free.position)));
        (inference.finish(), findings)
    }
}

impl BindingInference<'_> {
    /// A sample use has real values for its value patterns, so that each clause can be reached.
    pub(super) fn expand_by_values(&mut self, sugar: SugarId, form: &Scrutinee) -> Option<(Scrutinee, usize)> {
        self.findings.as_ref().filter(|_| self.matcher.cx.sugar(sugar).has_value_patterns)?;
        let Expansion::To(expansion, clause) = self.matcher.expand(sugar, form) else { return None };
        Some((expansion, clause))
    }

    /// The chain and the scope of the first expansion. A sample use is taken to be alone in a body.
    pub(super) fn surround(&mut self, expansion: &Scrutinee) -> (Chain, Scope) {
        let mut around = (None, self.scope.clone());
        if self.findings.is_some() && self.matcher.language.has_definitions() {
            around = self.body([expansion].into_iter(), around, false);
        }
        if let Some(findings) = &mut self.findings {
            findings.template = Some(expansion.position.root).filter(|&root| root != 0);
            findings.exports = around.0;
            findings.mark = expansion.term.subterms().find_map(|part| match part {
                Term::Name(name) if name.is_provisional() => Some(name.mark()),
                _ => None,
            });
        }
        around
    }

    pub(super) fn is_from_first_template(&self, scrutinee: &Scrutinee) -> bool {
        self.findings.as_ref().is_some_and(|findings| findings.template == Some(scrutinee.position.root))
    }

    fn is_unbound(&self, name: Ident) -> bool {
        let cx = self.matcher.cx;
        matches!(cx.meaning(&self.scope, name), Meaning::Free(name) if !cx.language.is_reserved(name))
    }

    /// Only `capture` gives a later expansion a name with the first one's mark.
    pub(super) fn has_first_mark(&self, name: Ident) -> bool {
        self.findings.as_ref().is_some_and(|findings| findings.mark == Some(name.mark()))
    }

    pub(super) fn note_capture(&mut self, name: Ident) {
        if self.is_unbound(name) {
            self.findings.iter_mut().for_each(|findings| findings.lost_captures.push(name.symbol()));
        }
    }

    pub(super) fn note_reference(&mut self, name: Ident, scrutinee: &Scrutinee) {
        if let (true, Some(findings)) = (self.is_unbound(name), &mut self.findings) {
            findings.free_names.push(FreeName {
                name,
                position: scrutinee.position.clone(),
                scope: self.scope.clone(),
            });
        }
    }

    pub(super) fn note_core_form(&mut self, form: &Scrutinee, fits: bool) {
        let Some(findings) = &mut self.findings else { return };
        findings.has_misfit |= !fits;
        if self.roles.sugar.is_some_and(|sugar| self.matcher.cx.sugar(sugar).home != Home::Language) {
            let mut rest = self.matcher.enter(form.clone());
            let head = self.matcher.pop(&mut rest);
            findings.opaque.extend(head.filter(is_argument).map(|_| form.position.clone()));
        }
    }
}
