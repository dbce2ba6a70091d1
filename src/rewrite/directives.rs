//! What a language's `definition` clauses say of one form.

use super::template::Instance;
use super::{Attempt, Bindings, Matcher, Scrutinee, Sight};
use crate::language::Directive;
use crate::term::Origin;

/// Whether a directive makes its form a definition.
pub(super) fn defines(directive: Directive, arguments: &[Scrutinee]) -> bool {
    match directive {
        Directive::Splice | Directive::OuterVariables => false,
        Directive::NewVariables => !arguments.is_empty(),
        _ => true,
    }
}

impl Matcher<'_> {
    /// What the first `definition` that matches a form says of it, with its arguments as plain syntax.
    pub fn directives_of(&mut self, form: &Scrutinee) -> Option<Vec<(Directive, Vec<Scrutinee>)>> {
        let (language, form) = (self.language, form.clone().seen_as(Sight::Syntax));
        let head = self.head_name(&form).filter(|&head| language.is_reserved(head))?;
        let mut clauses = language.definitions.iter().filter(|clause| match clause.left.at(&[0]) {
            Some(first) if let Some(name) = first.as_name() => name == head,
            _ => language.is_keyword(head) && language.heads(&clause.left).admit(Some(head)),
        });
        clauses.find(|clause| {
            // Its own names are never bound, and take the same mark every time so that equal sugars are seen to be.
            let mut instance = Instance::new(&clause.variables, 0, Origin::USER, form.span, Sight::Syntax);
            self.application.directives.clear();
            let attempt = self.apply(
                clause,
                &form,
                &mut instance,
                Bindings::new(clause.variables.len()),
                |this, bindings, instance| this.instantiate_scrutinee(&clause.right[0], bindings, instance),
            );
            matches!(attempt, Attempt::Yes(_))
        })?;
        let mut directives = std::mem::take(&mut self.application.directives);
        for argument in directives.iter_mut().flat_map(|(_, arguments)| arguments) {
            argument.term = self.flatten(argument.clone());
        }
        Some(directives)
    }
}
