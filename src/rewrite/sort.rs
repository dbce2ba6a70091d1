//! Whether a form's subterms are of the sorts that it needs, in a language with several.

use super::{Matcher, Mode, Scrutinee, Sight};
use crate::syntax::declaration::Role;
use crate::term::ClassId;

impl Matcher<'_> {
    /// A subterm that is a core form of another sort than this form needs there, and that sort.
    pub fn missorted(&mut self, form: &Scrutinee) -> Option<(Scrutinee, ClassId)> {
        let (language, form) = (self.language, form.clone().seen_as(Sight::Syntax));
        let mut first = None;
        self.in_mode(Mode::Layout, |this| {
            let productions: Vec<_> =
                language.classes_of(Role::Terms).flat_map(|class| this.candidates(class, &form)).collect();
            for production in productions.into_iter().filter(|one| one.pattern.as_list().is_some()) {
                let Some(terms) = this.matched_terms(production, &form) else { continue };
                let sorted = production.pattern.vars().filter(|var| language.role(var.class) == Some(Role::Terms));
                let mut parts = sorted
                    .flat_map(|var| terms[var.index].scrutinees().into_iter().map(|part| (part.clone(), var.class)));
                let Some(wrong) = parts.find(|(part, sort)| this.is_only_of_other_sorts(part, *sort)) else {
                    return first = None;
                };
                first = first.take().or(Some(wrong));
            }
        });
        first
    }

    fn is_only_of_other_sorts(&mut self, form: &Scrutinee, sort: ClassId) -> bool {
        let language = self.language;
        let mut sorts = vec![sort];
        for index in 0.. {
            let Some(&class) = sorts.get(index) else { break };
            let named = language.class(class).productions.iter().filter_map(|one| Some(one.pattern.as_var()?.class));
            sorts.extend(named.filter(|class| !sorts.contains(class)).collect::<Vec<_>>());
        }
        let is_core = form.term.as_pair().is_some() && self.sugar_named_in(form).is_none();
        let mut fits = |class| self.subterms(class, form, &mut Vec::new());
        is_core && !sorts.into_iter().any(&mut fits) && language.classes_of(Role::Terms).any(fits)
    }
}
