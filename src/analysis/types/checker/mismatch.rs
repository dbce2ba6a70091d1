//! Type errors, in terms of what the user wrote.

use super::constraint::Constraint;
use super::{Checker, Culprit};
use crate::analysis::types::printer::{TypePrinter, name_unknowns};
use crate::analysis::types::store::{Clash, Type};
use crate::syntax::{Diagnostic, Severity};
use crate::term::{Term, text_within};

/// A type in a message is cut short after this many parts.
const MAX_PARTS: usize = 200;

impl Checker<'_> {
    pub(super) fn mismatch(&self, relation: Constraint, clash: Clash, blame: &Culprit) -> Diagnostic {
        let (found, expected) = self.sides(relation);
        let (form, label) = (self.form_named(blame), format!("expected {expected}, found {found}"));
        let message = match (&clash, self.argument_named(blame)) {
            (Clash::Escapes(name), _) => format!("the abstract type {name} would escape its scope in {form}"),
            (_, Some(argument)) => format!("{form} expects {expected} {argument} has type {found}"),
            (_, None) => format!("{form} has no type here: it needs {expected} where it has {found}"),
        };
        let error = Diagnostic::new(Severity::Failed, message);
        match clash {
            Clash::Differ => error.at(blame.span(), label),
            Clash::Circular => error.at(blame.span(), label).note("the type would have to contain itself"),
            Clash::Escapes(name) => error.at(blame.span(), format!("found {found}, and {name} means nothing outside")),
        }
    }

    pub(super) fn undetermined(&self, relation: Constraint, blame: &Culprit) -> Diagnostic {
        let (form, (_, expected)) = (self.form_named(blame), self.sides(relation));
        let message = match self.argument_named(blame) {
            Some(argument) => format!("{form} expects {expected} {argument} has a type that nothing determines"),
            None => format!("{form} needs {expected}, and nothing determines which"),
        };
        Diagnostic::new(Severity::Failed, message).at(blame.span(), "an annotation must give this a type")
    }

    /// What was found and what was expected, with their unknowns named alike.
    fn sides(&self, relation: Constraint) -> (String, String) {
        let spell = |found: Type, expected: Type| {
            let mut printer = TypePrinter::new(&self.store, MAX_PARTS);
            let expected = printer.spell(expected);
            printer.room = MAX_PARTS;
            let both = [expected, printer.spell(found)];
            let named = name_unknowns(&self.cx.language, &Term::list(both));
            let text = |index| named.at(&[index]).map(Term::excerpt).unwrap_or_default();
            (text(1), text(0))
        };
        match relation {
            Constraint::Equal(found, expected) | Constraint::Fits { found, pattern: expected } => {
                spell(found, expected)
            }
            Constraint::Below(lower, upper) => {
                let (lower, upper) = spell(lower, upper);
                (lower, format!("a subtype of {upper}"))
            }
            Constraint::Opens { binding, .. } => (spell(binding, binding).0, "a type that binds a variable".to_owned()),
        }
    }

    /// The sugar or keyword that heads a form, if one does.
    fn head<'b>(&self, Culprit { form: (form, _), .. }: &'b Culprit) -> Option<&'b Term> {
        let head = form.as_pair().map_or(form, |cell| &cell.head);
        head.as_symbol().is_some_and(|name| self.cx.language.is_reserved(name)).then_some(head)
    }

    fn form_named(&self, blame: &Culprit) -> String {
        format!("`{}`", brief(self.head(blame).unwrap_or(&blame.form.0)))
    }

    /// Such as "as argument 2, but `x`".
    fn argument_named(&self, blame: &Culprit) -> Option<String> {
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
