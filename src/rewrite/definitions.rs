//! The definition scan: a body's forms are expanded just far enough to find them. It is not a step.
//!
//! What the scan expands is thrown away again, so that the sugars still step as sugars, unless it defines
//! something that a second expansion would not name the same way.

use super::directives::defines;
use super::{Expansion, GlobalContext, Matcher, Scrutinee};
use crate::language::{Directive, Home};
use crate::syntax::{Diagnostic, Severity, Spanned};
use crate::term::{Ident, Mark, Meaning, Scope, Span, SugarId, Symbol, Term, deeper};

/// After an expression, the scan gives up on a form that takes this many expansions to show a definition.
const PATIENCE: usize = 500;

/// The names that a body defines, which make one frame.
#[derive(Clone, Default)]
pub struct Defined {
    pub names: Vec<Ident>,
    /// For each name, its sugar if it is one.
    pub sugars: Vec<Option<SugarId>>,
}

impl Defined {
    pub fn has_sugars(&self) -> bool {
        self.sugars.iter().any(Option::is_some)
    }

    /// Without the names that only a speculative expansion has.
    pub fn without_provisional_names(&self) -> Defined {
        let all = self.names.iter().copied().zip(self.sugars.iter().copied());
        let (names, sugars) = all.filter(|(name, _)| !name.is_provisional()).unzip();
        Defined { names, sugars }
    }
}

pub struct Body<'s> {
    pub(super) cx: &'s GlobalContext,
    outside: Scope,
    /// With the definitions so far.
    pub scope: Scope,
    pub defined: Defined,
    /// Where each of those names is written.
    name_spans: Vec<Span>,
    /// The names that it leaves to the scope outside it.
    outer_names: Vec<Ident>,
    /// Its expansions take marks above this one, each its own.
    pub last_mark: Mark,
    /// Whether any form was a definition.
    pub has_definitions: bool,
    /// At the top level: the names that it defines, each with the place of its definition.
    pub(super) top_level_names: Option<Vec<Spanned<Symbol>>>,
    /// The definition that is being carried out.
    place: Span,
    /// Expansions that may still be made.
    budget: usize,
    has_met_an_expression: bool,
    scope_is_stale: bool,
}

/// A form as it is to be run, if that is not as it was written; and the newest mark on a name that it defines.
type ScannedForm = (Option<Term>, Mark);

enum Head {
    Expands(Term, Span),
    Defines(Vec<(Directive, Vec<Scrutinee>)>),
    Expression,
}

impl<'s> Body<'s> {
    pub fn new(cx: &'s GlobalContext, scope: &Scope, last_mark: Mark) -> Body<'s> {
        Body {
            cx,
            outside: scope.clone(),
            scope: scope.clone(),
            defined: Defined::default(),
            name_spans: Vec::new(),
            outer_names: Vec::new(),
            last_mark: last_mark.max(scope.greatest_mark()),
            has_definitions: false,
            top_level_names: None,
            place: Span::NONE,
            budget: cx.limits.expansion_depth.min(cx.scan_budget),
            has_met_an_expression: false,
            scope_is_stale: false,
        }
    }

    pub(super) fn at_top_level(cx: &'s GlobalContext, scope: &Scope) -> Body<'s> {
        Body { top_level_names: Some(Vec::new()), ..Body::new(cx, scope, 0) }
    }

    /// Scans the next form. Gives it anew if some of its expansion must be kept.
    pub fn scan(&mut self, form: &Term, span: Span) -> Result<Option<Term>, Diagnostic> {
        self.last_mark = self.last_mark.max(form.marks().greatest());
        let (kept, _) = self.form(form, span)?;
        self.refresh_scope();
        Ok(kept)
    }

    /// The error of the first name that the body defines again.
    pub fn defined_twice(&self) -> Option<Diagnostic> {
        let (mut seen, mut all) = (hashbrown::HashMap::new(), self.defined.names.iter().zip(&self.name_spans));
        all.find_map(|(name, &span)| Some(Diagnostic::bound_twice(name.symbol(), seen.insert(name, span)?, span)))
    }

    fn form(&mut self, written: &Term, mut span: Span) -> Result<ScannedForm, Diagnostic> {
        let (mut form, written_at, marks_before) = (written.clone(), span, self.last_mark);
        let directives = loop {
            match self.head(&form, span)? {
                Head::Expands(expansion, at) => (form, span) = (expansion, at),
                Head::Defines(directives) => break directives,
                Head::Expression => {
                    self.budget = if self.has_met_an_expression { self.budget } else { self.budget.min(PATIENCE) };
                    self.has_met_an_expression = true;
                    return Ok((None, 0));
                }
            }
        };
        let (mut newest, mut kept) = (0, Vec::new());
        for (directive, arguments) in &directives {
            if defines(*directive, arguments) {
                (self.has_definitions, self.has_met_an_expression) = (true, false);
                self.cx.world.declared.borrow_mut().extend([written_at, span]);
                let left = self.cx.limits.expansion_depth.saturating_sub(self.defined.names.len());
                self.budget = self.budget.max(left.min(self.cx.scan_budget));
            }
            self.place = span;
            match (directive, &arguments[..]) {
                (Directive::Splice, _) => {
                    for inner in arguments {
                        let (term, mark) = deeper(|| self.form(&inner.term, inner.span))?;
                        newest = newest.max(mark);
                        kept.extend(term.map(|term| (&inner.position, term)));
                    }
                }
                (Directive::Variables, _) => {
                    let mut lists = arguments.iter().filter(|names| names.term.as_pair().is_some());
                    lists.try_for_each(|names| all_differ(&names.term, span))?;
                    for names in arguments {
                        newest = newest.max(self.variables(&names.term));
                        self.name_spans.resize(self.defined.names.len(), names.span);
                    }
                }
                (Directive::OuterVariables, _) => self.outer_names.extend(names_among(arguments)),
                (Directive::NewVariables, _) => {
                    for name in names_among(arguments) {
                        newest = newest.max(self.new_variable(name)?);
                        self.name_spans.resize(self.defined.names.len(), span);
                    }
                }
                (&Directive::Sugar { outside }, [Scrutinee { term: Term::Name(name), .. }, specification]) => {
                    self.sugar(*name, &specification.term, outside).map_err(|error| error.or_at(span, "in this"))?;
                    self.name_spans.resize(self.defined.names.len(), arguments[0].span);
                    newest = Mark::MAX;
                }
                _ => {
                    self.link(*directive, arguments, span)?;
                    newest = Mark::MAX;
                }
            }
        }
        let must_keep = !kept.is_empty() || (newest > marks_before && !form.same(written));
        Ok((must_keep.then(|| form.fill(kept)), newest))
    }

    /// A faulty use is taken for an expression, and so reported when it is reached.
    #[inline(never)]
    fn head(&mut self, form: &Term, span: Span) -> Result<Head, Diagnostic> {
        if form.as_pair().is_none() {
            return Ok(Head::Expression);
        }
        self.cx.limits.signal.poll()?;
        if self.defined.names.len() < 64 {
            self.refresh_scope();
        }
        let mut matcher = Matcher::of_syntax(self.cx, self.scope.clone());
        matcher.next_mark = self.last_mark;
        let root = matcher.root(form, span);
        let head = match (matcher.directives_of(&root), matcher.sugar_of(&root)) {
            (Some(directives), _) => Head::Defines(directives),
            (None, Some(sugar)) => match (self.budget > 0).then(|| matcher.expand(sugar, &root)) {
                Some(Expansion::To(expansion, _)) => {
                    self.budget -= 1;
                    Head::Expands(matcher.flatten(expansion.clone()), expansion.span)
                }
                _ => {
                    return matcher
                        .error
                        .filter(|error| error.severity != Severity::Invalid)
                        .map_or(Ok(Head::Expression), Err);
                }
            },
            (None, None) => Head::Expression,
        };
        if !matches!(head, Head::Expression) {
            self.last_mark = matcher.next_mark;
        }
        matcher.error.map_or(Ok(head), |error| Err(error.or_at(span, "in this")))
    }

    /// Declares each name in a term. Gives their newest mark, or the greatest of all if one hides a keyword or a sugar.
    fn variables(&mut self, names: &Term) -> Mark {
        let Term::Name(name) = *names else {
            let parts = names.cells().map(|cell| &cell.head).chain(names.as_pair().map(|_| names.end()));
            return parts.map(|part| deeper(|| self.variables(part))).max().unwrap_or(0);
        };
        let before = self.cx.meaning(&self.scope, name);
        if self.top_level_names.is_some() {
            self.cx.world.modules.borrow_mut().define_variable(self.scope.top(), name, &before);
            self.note(name);
        } else {
            self.add(name, None);
        }
        if !self.cx.is_syntactic(&before) {
            return name.mark();
        }
        self.refresh_scope();
        Mark::MAX
    }

    fn new_variable(&mut self, name: Ident) -> Result<Mark, Diagnostic> {
        if self.top_level_names.is_some() {
            // The variable starts as what its name meant, which may be waiting to be loaded.
            self.cx.load_name(self.scope.top().module, name.symbol())?;
        } else if self.outer_names.contains(&name) || self.defined.names.contains(&name) {
            return Ok(0);
        }
        Ok(self.variables(&Term::Name(name)))
    }

    fn sugar(&mut self, name: Ident, specification: &Term, outside: bool) -> Result<(), Diagnostic> {
        let top = self.scope.top();
        let home = if self.top_level_names.is_some() { Home::Top(top) } else { Home::Body { outside } };
        let sugar = self.cx.world.define_sugar(&self.cx.language, name, (specification, self.place), home, top)?;
        if self.top_level_names.is_some() {
            self.cx.world.modules.borrow_mut().define(top, name, Meaning::Sugar(sugar), false);
            self.note(name);
        } else {
            self.add(name, Some(sugar));
            self.refresh_scope();
        }
        Ok(())
    }

    fn note(&mut self, name: Ident) {
        let names = self.top_level_names.iter_mut().filter(|_| name.mark() == 0);
        names.for_each(|names| names.push((name.symbol(), self.place)));
    }

    /// Of two equal names in a frame the last counts, so both definitions of a variable set one cell.
    fn add(&mut self, name: Ident, sugar: Option<SugarId>) {
        self.defined.names.push(name);
        self.defined.sugars.push(sugar);
        self.scope_is_stale = true;
    }

    fn refresh_scope(&mut self) {
        if std::mem::take(&mut self.scope_is_stale) {
            self.scope = self.cx.interner.scope_with_sugars(&self.outside, &self.defined.names, &self.defined.sugars);
        }
    }
}

fn names_among(arguments: &[Scrutinee]) -> impl Iterator<Item = Ident> {
    arguments.iter().filter_map(|argument| if let Term::Name(name) = argument.term { Some(name) } else { None })
}

/// A name may be defined again, but not twice in one list.
fn all_differ(names: &Term, span: Span) -> Result<(), Diagnostic> {
    let mut seen = hashbrown::HashMap::new();
    for (name, span) in names.cells().map(|cell| (&cell.head, cell.span.or(span))).chain([(names.end(), span)]) {
        if let Term::Name(name) = name
            && let Some(first) = seen.insert(*name, span)
        {
            return Err(Diagnostic::bound_twice(name.symbol(), first, span));
        }
    }
    Ok(())
}
