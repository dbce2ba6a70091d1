//! What follows from the display filter before a term is read back: forms that hide any term that holds them.
//!
//! These tests may miss a hidden form, but must never pass one that the filter would show.

use super::display::is_private;
use crate::language::{Language, List, Pattern, Shape, View};
use crate::rewrite::GlobalContext;
use crate::term::{ClassId, Meaning, Scope, Symbol, Term};

/// What a view hides.
pub enum Hiding {
    /// What sugars and libraries made, unless it fits the display grammar.
    Machinery,
    /// Whatever fits none of these, the lists in the display grammar, and is no sugar's use if those fit.
    Misfits { lists: Vec<Pattern>, fits_sugars: bool },
}

impl Hiding {
    pub fn of(view: View, language: &Language) -> Option<Hiding> {
        match view {
            View::Surface | View::Folded => Some(Hiding::Machinery),
            View::Grammar => Hiding::misfits(language),
            View::Mixed | View::Core | View::Calls => None,
        }
    }

    /// `None` if the grammar has a place for any term at all.
    fn misfits(language: &Language) -> Option<Hiding> {
        let (mut classes, mut lists, mut fits_sugars): (Vec<ClassId>, _, _) =
            (vec![language.display], Vec::new(), false);
        let mut next = 0;
        while let Some(&class) = classes.get(next) {
            next += 1;
            for part in language.class(class).productions.iter().flat_map(|one| one.pattern.parts()) {
                match &part.shape {
                    Shape::Var(var) if language.is_unexamined(var.class) => return None,
                    Shape::Var(var) if !classes.contains(&var.class) => classes.push(var.class),
                    Shape::List(_) => lists.push(part.clone()),
                    Shape::AnySugar { .. } => fits_sugars = true,
                    _ => {}
                }
            }
        }
        let mut variables =
            language.sugars.iter().flat_map(|sugar| &sugar.clauses).flat_map(|clause| &clause.variables);
        let takes_anything =
            language.has_definitions() || variables.any(|one| !one.is_term && language.is_unexamined(one.class));
        (!fits_sugars || !takes_anything).then_some(Hiding::Misfits { lists, fits_sugars })
    }
}

/// The keyword or the language's sugar that heads a form.
fn reserved_head(cx: &GlobalContext, form: &Term, scope: &Scope) -> Option<Symbol> {
    let Term::Name(head) = form.as_pair()?.head else { return None };
    if let Meaning::Free(name) = cx.meaning(scope, head) { cx.language.is_reserved(name).then_some(name) } else { None }
}

/// Whether a form fits none of the display grammar's `lists`, whatever it holds.
pub fn is_misfit(cx: &GlobalContext, form: &Term, scope: &Scope, (lists, fits_sugars): (&[Pattern], bool)) -> bool {
    let language = &cx.language;
    let may_head = |sugar, List { keyword_free, items, .. }: &List| {
        !keyword_free && items.first().is_none_or(|head| head.as_name().is_none_or(|name| name == sugar))
    };
    match reserved_head(cx, form, scope) {
        Some(head) if language.is_keyword(head) => !lists.iter().any(|list| language.heads(list).admit(Some(head))),
        Some(sugar) => !fits_sugars && !lists.iter().filter_map(Pattern::as_list).any(|list| may_head(sugar, list)),
        None => form.as_pair().is_some() && !fits_sugars && lists.is_empty(),
    }
}

/// Whether a form is hidden whatever it holds: a library made it, or a sugar did and no display could admit it.
pub fn is_machinery(cx: &GlobalContext, form: &Term, scope: &Scope) -> bool {
    let (language, origin) = (&cx.language, form.origin());
    let may_be_displayed = |keyword| {
        language.class(language.display).productions.iter().any(|one| match &one.pattern.shape {
            Shape::List(_) => language.heads(&one.pattern).admit(Some(keyword)),
            Shape::Var(var) => language.role(var.class).is_some() || language.is_unexamined(var.class),
            _ => false,
        })
    };
    let keyword = || reserved_head(cx, form, scope).filter(|&head| language.is_keyword(head));
    is_private(cx, form, origin, scope)
        || (cx.maker(origin).is_some() && keyword().is_some_and(|keyword| !may_be_displayed(keyword)))
}
