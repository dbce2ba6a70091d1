//! The display filter: which terms of the mixed relation are shown.
//!
//! The paper's filter is a grammar, and a term is shown if it fits: that is the `grammar` view. The `surface` view
//! also shows whatever the user wrote, so it asks the grammar only about forms that a sugar or a library made. The
//! `folded` view replaces each form that fails by the name of its maker. Readback asks here about each form.
//!
//! Before any of that, a `Selection` says which calls the user has chosen to look inside.

use super::call::{Application, Operator};
use crate::language::{Home, Sugar, View};
use crate::rewrite::{GlobalContext, Matcher};
use crate::syntax::declaration::Role;
use crate::term::{MarkSet, Origin, Scope, Span, Symbol, Term, Top};

/// The part of a run that is stepped: `--only`, `--skip` and the `calls` view.
#[derive(Clone, Copy)]
pub struct Selection<'s> {
    cx: &'s GlobalContext,
    /// Whether calls and their results are all that is shown.
    pub is_outline: bool,
}

/// Where a step is, among the calls that have begun and not returned.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Region {
    Stepped,
    /// In no call that `--only` names.
    Outside,
    /// In a call that `--skip` names.
    Skipped,
}

impl<'s> Selection<'s> {
    /// `None` if the whole run is stepped.
    pub fn of(cx: &'s GlobalContext, view: View) -> Option<Selection<'s>> {
        let is_outline = view == View::Calls;
        (is_outline || !cx.chosen.skipped.is_empty() || !cx.chosen.only.is_empty())
            .then_some(Selection { cx, is_outline })
    }

    /// Where a top-level form starts.
    pub fn first_region(self) -> Region {
        if self.cx.chosen.only.is_empty() { Region::Stepped } else { Region::Outside }
    }

    /// The region that lasts from this call to its return, if the call begins one.
    pub fn region_within(self, call: &Application, around: Region) -> Option<Region> {
        let is_chosen = self.names(call, &self.cx.chosen.only);
        let is_listed = || {
            let is_procedure = matches!(call.callee, Operator::Procedure(_) | Operator::Spelled { .. });
            is_procedure && call.has_users_body(self.cx) && call.names(self.cx).next().is_some()
        };
        match around {
            Region::Skipped => None,
            _ if self.names(call, &self.cx.chosen.skipped) => Some(Region::Skipped),
            Region::Outside => is_chosen.then_some(Region::Stepped),
            Region::Stepped => (self.is_outline && (is_chosen || is_listed())).then_some(Region::Stepped),
        }
    }

    /// The same for a form whose operands are about to be evaluated. A procedure's arguments are evaluated before its
    /// call, but a sugar's are part of its use. An outline lists a use only when it expands.
    pub fn region_within_operands(self, call: &Application, around: Region) -> Option<Region> {
        self.region_within(call, around).filter(|_| matches!(call.callee, Operator::Syntax { .. }) && !self.is_outline)
    }

    /// Whether the term before a step is selected. The view may still hide it.
    pub fn selects(self, call: Option<&Application>, region: Region) -> bool {
        match region {
            Region::Skipped => false,
            Region::Outside => call.is_some_and(|call| self.names(call, &self.cx.chosen.only)),
            Region::Stepped => !self.is_outline || call.is_some_and(|call| self.region_within(call, region).is_some()),
        }
    }

    fn names(self, call: &Application, names: &[Symbol]) -> bool {
        call.names(self.cx).any(|name| names.contains(&name))
    }
}

/// What a term must be for a view to show it.
#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    Any,
    /// A faithful term in which each form is the user's or fits the display grammar.
    Surface,
    /// The same, made so by folding away each form that is not.
    Folded,
    /// As `Folded`, if the focus is a library's call of the user's function and all its parts can be shown.
    Callback,
}

/// Where a term stands in its run.
#[derive(Clone, Copy, PartialEq)]
pub enum Occasion {
    /// The first or the last term, which every view shows.
    Boundary,
    /// The last term, where libraries' forms may be left in it.
    LastWithLibraries,
    /// Its redex is a form that the user wrote.
    UsersStep,
    /// Its redex is a library's call of the user's function.
    Callback,
    OtherStep,
}

impl Wanted {
    pub fn of(view: View, occasion: Occasion, is_tagged: bool) -> Wanted {
        match (view, occasion) {
            (View::Mixed | View::Core, _) => Wanted::Any,
            _ if is_tagged => Wanted::Surface,
            (View::Grammar, _) | (_, Occasion::Boundary) => Wanted::Any,
            (_, Occasion::LastWithLibraries) | (View::Folded, Occasion::UsersStep) | (View::Calls, _) => Wanted::Folded,
            (View::Folded, Occasion::Callback) => Wanted::Callback,
            (View::Surface | View::Folded, _) => Wanted::Surface,
        }
    }
}

/// Whether the term after a step is left out if it reads as the term before. A dialect spells some of the core's forms
/// by sugars of the same name, and some values by calls of their constructors, and its users see no step there.
/// Data that is to be changed prints as such a call too, and a concrete syntax may write two terms alike.
pub fn may_change_nothing(
    cx: &GlobalContext,
    view: View,
    changes_data: bool,
    call: impl FnOnce() -> Option<Application>,
) -> bool {
    let has_own_syntax = cx.language.syntax.is_some() && !cx.language.spellings.has_statements();
    (changes_data || has_own_syntax || cx.language.main_dialect != Top::BASE)
        && matches!(view, View::Surface | View::Folded)
        && call().map_or(has_own_syntax, |call| !call.has_users_body(cx))
}

/// The paper's filter.
pub fn fits_display_grammar(cx: &GlobalContext, term: &Term) -> bool {
    let mut matcher = Matcher::of_membership(cx, cx.program_scope(), None);
    matcher.is_in(cx.language.display, &matcher.root(term, Span::NONE))
}

/// Whether a form is a library's, or a use of a helper that a template wrote. No grammar can admit either.
pub fn is_private(cx: &GlobalContext, form: &Term, origin: Origin, scope: &Scope) -> bool {
    cx.maker(origin).is_some() && (is_library_code(cx, form, origin) || cx.is_a_generated_helper(form, scope))
}

/// A library's data is no secret: a form of the display grammar's values that binds nothing.
fn is_library_code(cx: &GlobalContext, form: &Term, origin: Origin) -> bool {
    let is_data = |head| {
        let (language, form) = (&cx.language, cx.language.form(Some(head)));
        let has = |class| !form.productions[usize::from(class)].is_empty();
        language.is_keyword(head)
            && form.bindings.is_empty()
            && has(language.display)
            && language.classes_of(Role::Values).any(has)
    };
    origin.is_library() && !form.at(&[0]).and_then(Term::as_symbol).is_some_and(is_data)
}

/// What is known of a form before the display grammar is asked.
pub enum FormKind {
    ByGrammar,
    /// A use of a sugar that the program defined, which the grammar cannot know by its spelling.
    ProgramsSugar,
    /// It has no spelling that may be shown, whoever made it; it is folded to this.
    Unshowable(Origin),
}

impl FormKind {
    /// A use is faithful if its text, with values in place of its variables, still means the same.
    pub fn of_use(cx: &GlobalContext, sugar: &Sugar, (form, origin): (&Term, Origin), is_faithful: bool) -> FormKind {
        let is_generated = form.as_pair().is_some_and(|cell| cell.head.marks() != MarkSet::default());
        let is_opened = origin == Origin::USER && sugar.home != Home::Language;
        match cx.maker(origin) {
            maker if is_generated && sugar.helper && !is_opened => {
                FormKind::Unshowable(maker.map_or(sugar.origin, |_| origin))
            }
            _ if !is_faithful => FormKind::Unshowable(sugar.origin),
            _ if sugar.home == Home::Language => FormKind::ByGrammar,
            _ => FormKind::ProgramsSugar,
        }
    }
}

/// The filter of the `surface` and `folded` views, for one term whose forms are judged from the inside out.
pub struct DisplayFilter<'s> {
    matcher: Matcher<'s>,
    /// The matcher remembers forms by address, so they must outlive it.
    judged: Vec<Term>,
}

impl<'s> DisplayFilter<'s> {
    pub fn new(cx: &'s GlobalContext) -> DisplayFilter<'s> {
        let matcher = Matcher::of_membership(cx, Scope::default(), Some(cx.language.display));
        DisplayFilter { matcher, judged: Vec::new() }
    }

    /// Whether a form that `origin` made is hidden, given whether anything in it is.
    pub fn hides(&mut self, form: &Term, origin: Origin, kind: &FormKind, holds_hidden: bool) -> bool {
        let cx = self.matcher.cx;
        match kind {
            _ if cx.maker(origin).is_none() => false,
            _ if holds_hidden || is_library_code(cx, form, origin) => true,
            FormKind::ProgramsSugar => !cx.language.displays_sugars(),
            FormKind::ByGrammar | FormKind::Unshowable(_) => {
                self.judged.push(form.clone());
                !self.matcher.is_in(cx.language.display, &self.matcher.root(form, Span::NONE))
            }
        }
    }
}
