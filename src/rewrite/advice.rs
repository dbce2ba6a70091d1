//! What to tell someone who has used a name that is not bound.

use super::{Body, GlobalContext};
use crate::language::{Pattern, Variant, VariantContent};
use crate::syntax::{as_typed, closest, parse_program};
use crate::term::{Ident, Meaning, Scope, Top, number};

impl GlobalContext {
    pub fn advice(&self, name: Ident, scope: &Scope) -> Option<String> {
        let (text, typed) = (name.symbol().text(), as_typed(name.symbol().text()));
        if typed != text && number::looks_numeric(&typed) {
            return Some(format!("its sign is a typesetter's dash: did you mean `{typed}`?"));
        }
        if let Some(variant) = self
            .language
            .variants()
            .find(|variant| self.defines(variant, name) && !self.language.spellings.is_private(text))
        {
            return Some(format!("a program that starts with `#lang {}` has it", variant.name));
        }
        if scope.top().module == Top::PROGRAM
            && let Meaning::Sugar(_) = self.meaning(&self.program_scope(), Ident::plain(name.symbol()))
        {
            return Some(format!("`{text}` is a sugar, and its definition must come before this use"));
        }
        let clauses = self.language.sugars.iter().filter(|sugar| !sugar.helper).flat_map(|sugar| &sugar.clauses);
        let literals = clauses.flat_map(|clause| clause.left.parts()).filter_map(Pattern::as_name);
        let literals = literals.filter(|literal| !self.language.spellings.is_private(literal.text()));
        let known = self.visible_names(scope, name.mark()).into_iter().chain(literals.map(|literal| literal.text()));
        closest(text, known).map(|known| format!("did you mean `{known}`?"))
    }

    fn defines(&self, variant: &Variant, name: Ident) -> bool {
        let VariantContent::Prelude(prelude) = &variant.addition else { return false };
        let forms = parse_program(prelude, self.limits.digits).into_iter().flatten();
        let mut body = Body::new(self, &Scope::default(), 0);
        forms.for_each(|(form, span)| drop(body.scan(&form, span)));
        body.defined.names.contains(&name)
    }
}
