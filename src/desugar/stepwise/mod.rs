//! Expansion one use at a time, for the macro stepper: leftmost and outermost first.
//!
//! Each step starts again from the whole form, so what an expansion defines is in scope for the next. A use that is not
//! shown stays as it is, and its subterms are expanded in place.

mod forms;
mod identifiers;

use hashbrown::HashMap;

pub use identifiers::{HeadedForm, Identifier, LocalVariable, Referent};

use crate::language::Home;
use crate::rewrite::{GlobalContext, Matcher, expand_once};
use crate::syntax::{Diagnostic, Spanned, plural};
use crate::term::{Mark, Meaning, Position, Scope, Span, StoreCell, SugarId, Symbol, Term, deeper};
use forms::FormCache;

pub struct Stepwise<'s> {
    pub cx: &'s GlobalContext,
    pub forms: Vec<TopForm>,
    /// Where the program defines each of its global variables.
    definitions: HashMap<*const StoreCell, Span>,
    cache: FormCache,
}

pub struct TopForm {
    /// As it was written. Declaring it may have expanded a part, and those steps are to be seen too.
    pub syntax: Term,
    pub span: Span,
    scope: Scope,
    /// Why it could not be declared.
    error: Option<Diagnostic>,
}

/// Which sugars are expanded.
#[derive(Clone, Default)]
pub struct ShownSugars {
    /// If there are any, these and no others.
    pub only: Vec<Symbol>,
    /// Those of libraries that are expanded beside the program's own.
    pub opened: Vec<Symbol>,
    pub opens_all: bool,
}

/// The expansion of one top-level form.
pub struct History {
    pub form: usize,
    /// The form as written, and then after each expansion.
    pub states: Vec<Term>,
    /// The use that is expanded in each state. The last state has one only if that use fails.
    pub uses: Vec<SugarUse>,
    pub error: Option<Diagnostic>,
    /// The sugars of uses that stay because their clause depends on a value.
    pub postponed: Vec<Symbol>,
}

pub struct SugarUse {
    pub sugar: SugarId,
    /// `None` if it fails.
    pub clause: Option<usize>,
    pub path: Vec<u32>,
    pub term: Term,
    pub span: Span,
    pub scope: Scope,
    /// The greatest mark that its expansion may have.
    last_mark: Mark,
}

struct UseSearch<'u> {
    shown: &'u ShownSugars,
    path: Vec<u32>,
    last_mark: Mark,
    postponed: Vec<Symbol>,
}

impl<'s> Stepwise<'s> {
    /// Declares the program's forms, and runs none. The forms of the libraries that it defines in its own text count too.
    pub fn new(cx: &'s GlobalContext, program: &[Spanned<Term>]) -> Stepwise<'s> {
        let mut forms = Vec::new();
        for (syntax, span) in program.iter().cloned() {
            let declared = cx.declare_unrun(&syntax, span);
            let libraries = declared.iter().flat_map(|declared| &declared.libraries);
            for code in libraries.filter(|code| span.start < code.span.start && code.span.end <= span.end) {
                forms.push(TopForm {
                    syntax: code.syntax.clone(),
                    span: code.span,
                    scope: code.scope.clone(),
                    error: None,
                });
            }
            let scope = declared.as_ref().map_or_else(|_| cx.program_scope(), |declared| declared.code.scope.clone());
            forms.push(TopForm { syntax, span, scope, error: declared.err() });
        }
        let (mut cache, mut definitions) = (FormCache::new(cx), HashMap::new());
        for form in &forms {
            for &name in &cache.defined_by(&form.syntax, form.span, &form.scope).names {
                if let Meaning::Global(cell) = cx.meaning(&form.scope, name) {
                    definitions.entry(std::rc::Rc::as_ptr(&cell)).or_insert(form.span);
                }
            }
        }
        Stepwise { cx, forms, definitions, cache }
    }

    /// Whether a sugar belongs to a library. In a language whose programs define nothing, none does.
    pub fn is_of_a_library(&self, sugar: SugarId) -> bool {
        let cx = self.cx;
        let source = cx.place_of_sugar(sugar).and_then(|place| cx.sources.containing(place));
        match cx.sugar(sugar).home {
            Home::Language => cx.language.has_definitions() && source.is_some_and(|source| source.is_built_in()),
            Home::Top(top) => {
                let program = cx.program.as_ref().map(|program| program.start);
                (top.is_library || top.is_in_language()) && source.map(|source| source.start) != program
            }
            Home::Body { .. } => false,
        }
    }

    /// Whether the uses of a sugar are expanded. A library's private sugars come with the one that led to them.
    pub fn is_shown(&self, id: SugarId, shown: &ShownSugars) -> bool {
        let sugar = self.cx.sugar(id);
        let is_among = |names: &[Symbol]| names.iter().any(|name| name.text() == sugar.name.text());
        let is_private = (sugar.helper && sugar.home == Home::Language)
            || self.cx.language.spellings.public(sugar.name) != sugar.name;
        let is_opened = shown.opens_all || is_among(&shown.opened);
        if shown.only.is_empty() {
            is_opened || !self.is_of_a_library(id) || (is_private && !shown.opened.is_empty())
        } else {
            is_opened || is_among(&shown.only)
        }
    }

    /// What was learned of forms during an interrupt may be incomplete.
    pub fn forget_forms(&mut self) {
        self.cache = FormCache::new(self.cx);
    }

    /// A history in which nothing has been expanded.
    pub fn unexpanded(&self, form: usize) -> History {
        History {
            form,
            states: vec![self.forms[form].syntax.clone()],
            uses: Vec::new(),
            error: None,
            postponed: Vec::new(),
        }
    }

    pub fn history(&mut self, form: usize, shown: &ShownSugars) -> History {
        let mut history = self.unexpanded(form);
        let error = self.extend(&mut history, shown).err().or_else(|| self.forms[form].error.clone());
        History { error: error.map(|error| error.or_at(self.forms[form].span, "while expanding this")), ..history }
    }

    fn extend(&mut self, history: &mut History, shown: &ShownSugars) -> Result<(), Diagnostic> {
        let (limits, TopForm { syntax, span, scope, .. }) = (&self.cx.limits, &self.forms[history.form]);
        let (mut state, span, outside, mut size) = (syntax.clone(), *span, scope.clone(), 0);
        let mut last_mark = scope.greatest_mark().max(syntax.marks().greatest());
        let largest = syntax.subterms().count() + limits.width();
        loop {
            let scope = self.cache.with_definitions_of(&state, span, &outside).0;
            let mut search = UseSearch { shown, path: Vec::new(), last_mark, postponed: Vec::new() };
            let Some((used, expansion)) = self.next_use(&state, span, &scope, &mut search) else {
                history.postponed = search.postponed;
                return limits.signal.poll();
            };
            if history.uses.len() as u64 >= limits.steps {
                let (count, name) = (plural(limits.steps, "expansion"), self.cx.sugar(used.sugar).name);
                return Err(Diagnostic::limit(
                    format!("stopped after {count}, with `{name}` still to expand"),
                    "--max-steps",
                ));
            }
            let position = Position { root: 0, path: used.path[..].into() };
            last_mark = used.last_mark;
            match expansion {
                Ok(expansion) => state = state.fill([(&position, expansion)]),
                Err(error) => {
                    history.uses.push(used);
                    return Err(error);
                }
            }
            // Every state is searched and shown whole, so a form that grows takes quadratic time.
            let parts = state.subterms().take(largest + 1).count();
            size += parts;
            if parts > largest {
                let message = format!("the next expansion would make this form more than {largest} parts long");
                return Err(Diagnostic::limit(message, "--max-size"));
            } else if size > limits.size {
                return Err(limits.too_large("the series of expansions"));
            }
            history.uses.push(used);
            history.states.push(state.clone());
            limits.signal.poll()?;
        }
    }

    /// The first use in a term that is shown, and its expansion.
    fn next_use(
        &mut self,
        term: &Term,
        span: Span,
        scope: &Scope,
        search: &mut UseSearch,
    ) -> Option<(SugarUse, Result<Term, Diagnostic>)> {
        if let Some(found) = self.expanded(term, span, scope, search) {
            return Some(found);
        }
        let form = self.cache.form(term, span, scope)?;
        let (depth, mut subterms) = (search.path.len(), form.subterms().collect::<Vec<_>>());
        // A sugar that another defines has its real names only once that one has been expanded.
        if form.roles.links.iter().flat_map(|link| &link.defined).any(|defined| defined.has_sugars()) {
            subterms.sort_by_cached_key(|&(part, link)| {
                !self
                    .cache
                    .defined_by(&part.term, part.span, link.map_or(scope, |link| &form.scopes[link]))
                    .has_sugars()
            });
        }
        subterms.into_iter().find_map(|(part, link)| {
            search.path.splice(depth.., part.position.path.iter().copied());
            deeper(|| self.next_use(&part.term, part.span, link.map_or(scope, |link| &form.scopes[link]), search))
        })
    }

    #[inline(never)]
    fn expanded(
        &self,
        term: &Term,
        span: Span,
        scope: &Scope,
        search: &mut UseSearch,
    ) -> Option<(SugarUse, Result<Term, Diagnostic>)> {
        let mut matcher = Matcher::of_syntax(self.cx, scope.clone());
        matcher.next_mark = search.last_mark;
        let form = matcher.root(term, span);
        matcher.sugar_named_in(&form).filter(|&sugar| self.is_shown(sugar, search.shown))?;
        let sugar = matcher.sugar_of(&form)?;
        let mut last_mark = matcher.next_mark;
        let Some(result) = expand_once(&mut matcher, sugar, &form, &mut last_mark).transpose() else {
            let name = self.cx.sugar(sugar).name;
            search.postponed.extend((!search.postponed.contains(&name)).then_some(name));
            return None;
        };
        let (clause, path) = (result.as_ref().ok().map(|(_, clause)| *clause), search.path.clone());
        let used = SugarUse { sugar, clause, path, term: term.clone(), span, scope: scope.clone(), last_mark };
        Some((used, result.map(|(expansion, _)| matcher.flatten(expansion))))
    }
}

impl History {
    /// Whether there is nothing to see but the form as it was written.
    pub fn is_empty(&self) -> bool {
        self.uses.is_empty() && self.error.is_none()
    }

    /// How many of the expansions that follow one are within its result.
    pub fn expansions_within(&self, state: usize) -> usize {
        let is_within = |later: &&SugarUse| later.clause.is_some() && later.path.starts_with(&self.uses[state].path);
        self.uses.iter().skip(state + 1).take_while(is_within).count()
    }

    /// The number of the expansion that made a mark, counted from 1.
    pub fn expansion_of(&self, mark: Mark) -> Option<usize> {
        let index = self.uses.partition_point(|used| used.last_mark < mark);
        (mark > self.states[0].marks().greatest() && index < self.uses.len()).then_some(index + 1)
    }
}
