//! What is in a binder position: one identifier, a list of them, or a pattern.

use hashbrown::HashMap;

use super::{At, Matcher, Scrutinee};
use crate::language::{Builtin, ClassKind, Production};
use crate::syntax::declaration::Role;
use crate::term::{ClassId, Position, Term, deeper};

#[derive(Default)]
pub(super) struct BinderParts {
    pub variables: Vec<Scrutinee>,
    /// The terms in patterns, such as a value to compare with. The pattern's own variables do not reach them.
    pub terms: Vec<Scrutinee>,
    /// Each variable that a pattern names again, as the two sides of an `or` do, with the place where it names it first.
    pub repeated: Vec<(Position, Position)>,
    /// Whether some pattern is no member of its class.
    pub has_misfit: bool,
}

impl<'s> Matcher<'s> {
    /// With no class of `patterns`, every identifier is a variable.
    pub(super) fn binder_parts(&mut self, binder: &Scrutinee, patterns: Option<ClassId>, found: &mut BinderParts) {
        let Some(class) = patterns else { return self.identifiers(binder.clone(), &mut found.variables) };
        let (start, mut firsts) = (found.variables.len(), HashMap::new());
        found.has_misfit |= !self.pattern_parts(binder, class, found);
        for variable in &found.variables[start..] {
            let Term::Name(name) = variable.term else { continue };
            let first = *firsts.entry(name).or_insert(&variable.position);
            found.repeated.extend((*first != variable.position).then(|| (variable.position.clone(), first.clone())));
        }
    }

    /// False if the term is not in the class.
    fn pattern_parts(&mut self, part: &Scrutinee, class: ClassId, found: &mut BinderParts) -> bool {
        let is_known = part.is_syntax()
            && (matches!(part.term, Term::Pair(_) | Term::Name(_) | Term::Nil) || part.term.is_literal());
        match self.language.class(class).kind {
            _ if self.language.types.classes.contains(&class) => {}
            ClassKind::Declared(Role::Terms | Role::Values) => found.terms.push(part.clone()),
            ClassKind::Declared(Role::Plain) if is_known => {
                let mut productions = self.candidates(class, part);
                return productions.any(|production| deeper(|| self.parts_by(production, part, found)));
            }
            ClassKind::Declared(Role::Plain) | ClassKind::Builtin(Builtin::Variable) => {
                self.identifiers(part.clone(), &mut found.variables);
            }
            _ => {}
        }
        true
    }

    fn parts_by(&mut self, production: &'s Production, pattern: &Scrutinee, found: &mut BinderParts) -> bool {
        let Some(terms) = self.matched_terms(production, pattern) else { return false };
        let before = (found.variables.len(), found.terms.len());
        let fits = production.pattern.vars().all(|var| {
            terms[var.index].scrutinees().into_iter().all(|part| self.pattern_parts(part, var.class, found))
        });
        if !fits {
            found.variables.truncate(before.0);
            found.terms.truncate(before.1);
        }
        fits
    }

    fn identifiers(&mut self, scrutinee: Scrutinee, found: &mut Vec<Scrutinee>) {
        match scrutinee.term {
            Term::Pair(_) => {
                let mut rest = self.enter(scrutinee);
                while let Some(element) = self.pop(&mut rest) {
                    deeper(|| self.identifiers(element, found));
                }
                self.identifiers(rest, found);
            }
            Term::Name(_) | Term::Slot(_) | Term::BinderSlot(_) | Term::Operand(_) | Term::Fresh(_) => {
                found.push(scrutinee)
            }
            _ if matches!(scrutinee.at, At::Schematic(_)) => found.push(scrutinee),
            _ => {}
        }
    }
}
