//! Finding the template that wrote a form, so that an error in it is not laid on a correct use.

use super::GlobalContext;
use crate::language::{Home, Pattern, Shape, Sugar};
use crate::syntax::Diagnostic;
use crate::term::{Span, Term};

/// The label of the use, in an error that blames a template.
pub const IN_THIS_USE: &str = "expanded from this use";

/// The label of the place in a library at which an error arose.
pub const BY_WAY_OF: &str = "by way of this";

impl Sugar {
    /// Whether a program or one of its files defined it, and not a language.
    pub(super) fn has_blamable_templates(&self) -> bool {
        match self.home {
            Home::Language => false,
            Home::Top(top) => !top.is_in_language(),
            Home::Body { .. } => !self.origin.is_library(),
        }
    }

    fn templates(&self) -> impl Iterator<Item = &Pattern> {
        self.clauses.iter().flat_map(|clause| &clause.right)
    }
}

impl GlobalContext {
    /// Where a form or a name starts in the template that wrote it. For a name, that is its first occurrence.
    pub fn place_in_template(&self, syntax: &Term) -> Option<u32> {
        let Term::Name(name) = syntax else { return syntax.as_pair()?.stamp().template() };
        let sugar = Some(self.sugar(name.original()?.1)).filter(|sugar| sugar.has_blamable_templates())?;
        let is_it = |part: &&Pattern| matches!(part.shape, Shape::Literal(Term::Name(other)) if other.symbol() == name.symbol());
        sugar.templates().flat_map(Pattern::parts).filter(is_it).map(|part| part.span.start).min()
    }

    /// The program's own macro, if any, in whose template this offset is.
    pub fn sugar_with_template_at(&self, offset: u32) -> Option<&Sugar> {
        let holds_it = |template: &Pattern| (template.span.start..template.span.end).contains(&offset);
        self.world
            .sugars
            .iter()
            .rev()
            .filter(|sugar| !sugar.origin.is_library())
            .find(|sugar| sugar.templates().any(holds_it))
    }

    /// Adds a place on the way from an error's own to where it arose. If that is in a template of the program's, the
    /// template comes first, and the error's own place is only the use.
    pub fn by_way_of(&self, mut error: Diagnostic, place: Span) -> Diagnostic {
        match (self.sugar_with_template_at(place.start), error.labels.first_mut()) {
            (_, Some((own, _))) if *own == place => error,
            (Some(sugar), Some((_, label))) => {
                let said = std::mem::replace(label, IN_THIS_USE.to_owned());
                error.labels.insert(0, (place, format!("in the template of `{}`: {said}", sugar.name)));
                error
            }
            _ => error.at(place, BY_WAY_OF),
        }
    }

    /// The same, for an error about a form that a template may have written.
    pub fn blaming_template(&self, error: Diagnostic, form: &Term) -> Diagnostic {
        self.by_way_of(error, self.place_in_template(form).map_or(Span::NONE, |start| self.sources.term_at(start)))
    }
}
