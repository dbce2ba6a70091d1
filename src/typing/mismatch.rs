//! Type errors, in terms of what the user wrote.

use super::checker::Checker;
use super::condition::Relation;
use super::spelling::Speller;
use super::store::{Clash, Type};
use crate::syntax::{Fault, Severity, Spanned};
use crate::term::{Span, Term, text_within};

/// A type in a message is cut short after this many parts.
const MAX_PARTS: usize = 200;

#[derive(Clone)]
pub(super) struct Blame {
    pub form: Spanned<Term>,
    /// `None` if no one part of the form is at fault.
    pub argument: Option<Spanned<Term>>,
}

impl Blame {
    pub fn span(&self) -> Span {
        self.argument.as_ref().unwrap_or(&self.form).1
    }
}

impl Checker<'_> {
    pub(super) fn mismatch(&self, relation: Relation, clash: Clash, blame: &Blame) -> Fault {
        let (found, expected) = self.sides(relation);
        let (form, label) = (self.form_named(blame), format!("expected {expected}, found {found}"));
        let message = match (&clash, self.argument_named(blame)) {
            (Clash::Escapes(name), _) => format!("the abstract type {name} would escape its scope in {form}"),
            (_, Some(argument)) => format!("{form} expects {expected} {argument} has type {found}"),
            (_, None) => format!("{form} has no type here: it needs {expected} where it has {found}"),
        };
        let fault = Fault::new(Severity::Failed, message);
        match clash {
            Clash::Differ => fault.at(blame.span(), label),
            Clash::Circular => fault.at(blame.span(), label).note("the type would have to contain itself"),
            Clash::Escapes(name) => fault.at(blame.span(), format!("found {found}, and {name} means nothing outside")),
        }
    }

    pub(super) fn undetermined(&self, relation: Relation, blame: &Blame) -> Fault {
        let (form, (_, expected)) = (self.form_named(blame), self.sides(relation));
        let message = match self.argument_named(blame) {
            Some(argument) => format!("{form} expects {expected} {argument} has a type that nothing determines"),
            None => format!("{form} needs {expected}, and nothing determines which"),
        };
        Fault::new(Severity::Failed, message).at(blame.span(), "an annotation must give this a type")
    }

    /// What was found and what was expected, with their unknowns named alike.
    fn sides(&self, relation: Relation) -> (String, String) {
        let spell = |found: Type, expected: Type| {
            let mut speller = Speller::new(self, MAX_PARTS);
            let both = [expected, found].map(|side| speller.with_room(MAX_PARTS).spell(side));
            let named = speller.name_unknowns(&Term::list(both));
            let text = |index| named.at(&[index]).map(Term::excerpt).unwrap_or_default();
            (text(1), text(0))
        };
        match relation {
            Relation::Equal(found, expected) | Relation::Fits { found, pattern: expected } => spell(found, expected),
            Relation::Below(lower, upper) => {
                let (lower, upper) = spell(lower, upper);
                (lower, format!("a subtype of {upper}"))
            }
            Relation::Opens { binding, .. } => (spell(binding, binding).0, "a type that binds a variable".to_owned()),
        }
    }

    /// The sugar or keyword that heads a form, if one does.
    fn head<'b>(&self, Blame { form: (form, _), .. }: &'b Blame) -> Option<&'b Term> {
        let head = form.as_pair().map_or(form, |cell| &cell.head);
        head.as_symbol().is_some_and(|name| self.setup.language.is_reserved(name)).then_some(head)
    }

    fn form_named(&self, blame: &Blame) -> String {
        format!("`{}`", brief(self.head(blame).unwrap_or(&blame.form.0)))
    }

    /// Such as "as argument 2, but `x`".
    fn argument_named(&self, blame: &Blame) -> Option<String> {
        let (argument, span) = blame.argument.as_ref()?;
        let mut cells = blame.form.0.cells().enumerate();
        let place = match cells.find(|(_, cell)| cell.span.start <= span.start && span.end <= cell.span.end) {
            Some((0, _)) | None => "at its head".to_owned(),
            Some((number, cell)) => format!("{} argument {number}", if cell.span == *span { "as" } else { "in" }),
        };
        Some(format!("{place}, but `{}`", brief(argument)))
    }
}

fn brief(term: &Term) -> String {
    text_within(term, 40).unwrap_or_else(|start| start + "…")
}
