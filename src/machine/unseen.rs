//! Telling, when a case is planned, that no term with this form in it could be shown.
//!
//! Readback has the last word on what is shown. This must only never call a form hidden that readback would show.

use std::collections::VecDeque;

use super::Machine;
use crate::analysis::Roles;
use crate::language::{Language, List, Pattern, Shape, View};
use crate::rewrite::{Check, Path, Setup, Test};
use crate::term::{ClassId, Ident, MarkSet, Meaning, Position, Scope, Span, Symbol, Term, deeper};

/// How many of a form's parts are searched for one that is hidden.
const MAX_SEARCHED: usize = 48;

/// What a view hides.
pub enum Hiding {
    /// What sugars and libraries made, unless it fits the display grammar.
    Machinery,
    /// Whatever fits none of these, the lists in the display grammar, and is no sugar's use if those fit.
    Misfits { lists: Vec<Pattern>, fits_sugars: bool },
}

pub(super) enum Unseen {
    Always,
    Given(Check),
}

impl Hiding {
    pub fn of(view: View, language: &Language) -> Option<Hiding> {
        match view {
            View::Surface | View::Folded => Some(Hiding::Machinery),
            View::Grammar => Hiding::misfits(language),
            View::Mixed | View::Core => None,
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
fn reserved_head(setup: &Setup, form: &Term, scope: &Scope) -> Option<Symbol> {
    let Term::Name(head) = form.as_pair()?.head else { return None };
    if let Meaning::Free(name) = setup.meaning(scope, head) {
        setup.language.is_reserved(name).then_some(name)
    } else {
        None
    }
}

fn is_misfit(setup: &Setup, form: &Term, scope: &Scope, (lists, fits_sugars): (&[Pattern], bool)) -> bool {
    let language = &setup.language;
    let may_head = |sugar, List { keyword_free, items, .. }: &List| {
        !keyword_free && items.first().is_none_or(|head| head.as_name().is_none_or(|name| name == sugar))
    };
    match reserved_head(setup, form, scope) {
        Some(head) if language.is_keyword(head) => !lists.iter().any(|list| language.heads(list).admit(Some(head))),
        Some(sugar) => !fits_sugars && !lists.iter().filter_map(Pattern::as_list).any(|list| may_head(sugar, list)),
        None => form.as_pair().is_some() && !fits_sugars && lists.is_empty(),
    }
}

/// Whether a form is hidden whatever it holds: a library made it, or a sugar did and no display could admit it.
fn is_machinery(setup: &Setup, form: &Term, scope: &Scope) -> bool {
    let (language, origin) = (&setup.language, form.origin());
    let may_be_displayed = |keyword| {
        language.class(language.display).productions.iter().any(|one| match &one.pattern.shape {
            Shape::List(_) => language.heads(&one.pattern).admit(Some(keyword)),
            Shape::Var(var) => language.role(var.class).is_some() || language.is_unexamined(var.class),
            _ => false,
        })
    };
    let keyword = || reserved_head(setup, form, scope).filter(|&head| language.is_keyword(head));
    setup.maker(origin).is_some()
        && (origin.is_library()
            || keyword().is_some_and(|keyword| !may_be_displayed(keyword))
            || setup.is_a_generated_helper(form, scope))
}

impl Machine<'_> {
    /// Whether the form in focus is hidden, whatever becomes of the parts at `changing`.
    pub(super) fn why_unseen(&self, changing: &[&Position]) -> Option<Unseen> {
        let code = &self.focus.site.code;
        match self.hiding.as_ref()? {
            Hiding::Misfits { lists, fits_sugars } => {
                is_misfit(self.setup, &code.syntax, &code.scope, (lists, *fits_sugars)).then_some(Unseen::Always)
            }
            Hiding::Machinery => {
                let mut pending = VecDeque::from([(&code.syntax, Vec::new())]);
                for _ in 0..MAX_SEARCHED {
                    let (part, path) = pending.pop_front()?;
                    if changing.iter().take(MAX_SEARCHED + 1).any(|at| at.path[..] == path[..]) {
                        continue;
                    }
                    if let Some(unseen) =
                        self.hides(part).filter(|_| is_read(self.setup, &code.syntax, &code.scope, &path))
                    {
                        return Some(unseen);
                    }
                    // What the user wrote holds nothing of a template's.
                    if (path.is_empty() || part.marks() != MarkSet::default()) && changing.len() <= MAX_SEARCHED {
                        let parts = (0..).zip(part.cells().take(MAX_SEARCHED));
                        pending.extend(parts.map(|(index, cell)| (&cell.head, [&path[..], &[index]].concat())));
                    }
                }
                None
            }
        }
    }

    fn hides(&self, part: &Term) -> Option<Unseen> {
        let (setup, scope) = (self.setup, &self.focus.site.code.scope);
        let path = match part {
            Term::Pair(_) => return is_machinery(setup, part, scope).then_some(Unseen::Always),
            Term::Operand(index) => Path::Operand(*index),
            Term::Slot(slot) => Path::Local(scope.find(*slot)?),
            Term::Name(name) if let Meaning::Local(address) = setup.meaning(scope, *name) => Path::Local(address),
            _ => return None,
        };
        let test = match path.get(&self.registers()) {
            // A definition could give a function a name to be shown by.
            Term::Closure(closure) if !setup.language.has_definitions() => {
                is_machinery(setup, &closure.code.syntax, &closure.code.scope)
                    .then(|| Test::Code(closure.code.clone(), closure.value_class))?
            }
            term => Some(Test::TemplatesCell).filter(|test| test.holds(term, &setup.language))?,
        };
        Some(Unseen::Given(Check::Test(path, test)))
    }
}

/// Whether what is at `path` in a form is read back as a term, and under no binder.
fn is_read(setup: &Setup, form: &Term, scope: &Scope, path: &[u32]) -> bool {
    if path.is_empty() || (path.len() == 1 && matches!(form.at(path), Some(Term::Slot(_) | Term::Operand(_)))) {
        return true;
    }
    let roles = Roles::of(setup, &without_operands(form), Span::NONE, scope);
    roles.parts.iter().find(|part| path.starts_with(&part.position.path)).is_some_and(|part| {
        !part.is_binder
            && part.chains[..] == [None]
            && is_read(setup, &part.term, scope, &path[part.position.path.len()..])
    })
}

fn without_operands(syntax: &Term) -> Term {
    match syntax {
        Term::Operand(_) => Term::Slot(Ident::plain(Symbol::CALL)),
        Term::Pair(first) if syntax.is_provisional() => {
            let items: Vec<_> =
                syntax.cells().map(|cell| (deeper(|| without_operands(&cell.head)), cell.span)).collect();
            Term::form(items, without_operands(syntax.end()), first.stamp())
        }
        _ => syntax.clone(),
    }
}
