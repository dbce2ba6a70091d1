//! Full desugaring, outermost first: the eager engine, and the reference for the lazy one.
//!
//! Every expansion takes a mark of its own. A use whose clause depends on a value that is yet to be
//! computed stays as it is, for the machine to expand.

use std::rc::Rc;

use super::Shapes;
use crate::rewrite::{Body, Expansion, Inspection, Setup, Subject};
use crate::syntax::Fault;
use crate::term::{Code, Mark, Scope, Span, Symbol, Term, deeper};

pub struct Desugarer<'s> {
    setup: &'s Setup,
    /// The sugars to expand, if not all.
    pub only: Option<Vec<Symbol>>,
    /// The sugars of the uses that had to stay.
    pub postponed: Vec<Symbol>,
    /// Whether to desugar their other arguments too. That is good for comparing terms, and not for running them.
    pub enters_postponed: bool,
    /// How many more expansions may be made.
    budget: usize,
    last_expanded: Option<Symbol>,
    last_mark: Mark,
    size: usize,
    shapes: Shapes,
}

impl<'s> Desugarer<'s> {
    pub fn new(setup: &'s Setup) -> Desugarer<'s> {
        Desugarer {
            setup,
            only: None,
            postponed: Vec::new(),
            enters_postponed: false,
            budget: 0,
            last_expanded: None,
            last_mark: 0,
            size: 0,
            shapes: Shapes::default(),
        }
    }

    pub fn desugar(&mut self, program: &Code) -> Result<Rc<Code>, Fault> {
        self.at_most(usize::MAX, program)
    }

    /// The program after one more expansion, and that sugar's name; `None` if there is none to make.
    pub fn expand_one(&mut self, program: &Code) -> Result<Option<(Rc<Code>, Symbol)>, Fault> {
        let program = self.at_most(1, program)?;
        Ok(self.last_expanded.map(|sugar| (program, sugar)))
    }

    fn at_most(&mut self, expansions: usize, Code { syntax, scope, span, .. }: &Code) -> Result<Rc<Code>, Fault> {
        (self.budget, self.size, self.last_expanded) = (expansions, 0, None);
        self.last_mark = self.last_mark.max(scope.greatest_mark()).max(syntax.marks().greatest());
        Ok(Code::in_scope(self.term(syntax.clone(), *span, scope, 0)?, *span, scope.clone()))
    }

    /// `depth` counts the expansions that the term came out of, since the last form that was in the source.
    fn term(&mut self, mut term: Term, span: Span, scope: &Scope, mut depth: usize) -> Result<Term, Fault> {
        let limits = &self.setup.limits;
        let mut has_desugared_values = false;
        while self.budget > 0 && !term.is_literal() {
            self.size += 1;
            if self.size > limits.size {
                let what =
                    self.last_expanded.map_or("the program".to_owned(), |sugar| format!("the expansion of `{sugar}`"));
                return Err(limits.too_large(&what).at(span, "while expanding this"));
            }
            limits.signal.poll()?;
            depth = if term.as_pair().is_some() && !term.is_generated() { 0 } else { depth };
            let Some((sugar, expansion)) = self.expand(&term, span, scope)? else {
                return self.parts(&term, span, scope, depth);
            };
            let name = self.setup.sugar(sugar).name;
            match expansion {
                Ok(_) if depth >= limits.expansion_depth => {
                    return Err(limits
                        .endless_expansion(name)
                        .at(span, "in this use")
                        .note("the lazy engine expands a sugar only when it must"));
                }
                Ok(expansion) => {
                    (term, depth, has_desugared_values) = (expansion, depth + 1, false);
                    (self.budget, self.last_expanded) = (self.budget - 1, Some(name));
                }
                Err(_) if has_desugared_values => {
                    self.postponed.extend((!self.postponed.contains(&name)).then_some(name));
                    return if self.enters_postponed { self.parts(&term, span, scope, depth + 1) } else { Ok(term) };
                }
                Err(awaited) => {
                    let desugared = awaited.iter().map(|(position, argument, span)| {
                        Ok((position, deeper(|| self.term(argument.clone(), *span, scope, depth + 1))?))
                    });
                    (term, has_desugared_values) = (term.fill(desugared.collect::<Result<Vec<_>, Fault>>()?), true);
                }
            }
        }
        Ok(term)
    }

    /// If the term is a use to expand: its sugar, and its expansion or else the arguments that it waits for.
    #[inline(never)]
    fn expand(
        &mut self,
        term: &Term,
        span: Span,
        scope: &Scope,
    ) -> Result<Option<(usize, Result<Term, Awaited>)>, Fault> {
        let mut inspection = Inspection::of_syntax(self.setup, scope.clone());
        inspection.next_mark = self.last_mark;
        let form = inspection.root(term, span);
        let Some(sugar) = inspection
            .sugar_of(&form)
            .filter(|sugar| self.only.as_ref().is_none_or(|only| only.contains(&self.setup.sugar(*sugar).name)))
        else {
            return Ok(None);
        };
        let expansion = inspection.expand(sugar, &form);
        inspection.fault.take().map_or(Ok(()), |fault| Err(fault.or_at(span, "while expanding this")))?;
        self.last_mark = inspection.next_mark;
        let expansion = match expansion {
            Expansion::To(expansion, _) => Ok(inspection.flatten(expansion)),
            Expansion::NoClause { for_a_value: false } => return Err(inspection.no_clause(sugar, &form)),
            _ => Err(inspection
                .awaited_arguments(sugar, &form)
                .into_iter()
                .map(|one| (one.position, one.term, one.span))
                .collect()),
        };
        Ok(Some((sugar, expansion)))
    }

    /// A form whose body has kept what the look for its definitions must keep.
    #[inline(never)]
    fn with_definitions_expanded(&mut self, form: &Term, span: Span, scope: &Scope) -> Result<Term, Fault> {
        let mut inspection = Inspection::of_syntax(self.setup, scope.clone());
        let root = inspection.root(form, span);
        if !self.setup.language.has_definitions() || !inspection.binds_anything(&root) {
            return Ok(form.clone());
        }
        let layout = inspection.layout(&root);
        let binders = layout.parts.iter().filter(|part| part.is_binder);
        let names = binders.filter_map(|part| if let Term::Name(name) = part.subject.term { Some(name) } else { None });
        let (mut body, mut kept) =
            (Body::new(self.setup, &scope.extend(names.collect::<Vec<_>>()), self.last_mark), Vec::new());
        for Subject { term, span, position, .. } in
            layout.parts.iter().filter(|part| part.is_enclosed).map(|part| &part.subject)
        {
            kept.extend(body.look_at(term, *span)?.map(|term| (position, term)));
        }
        self.last_mark = body.last_mark;
        Ok(form.fill(kept))
    }

    fn parts(&mut self, form: &Term, span: Span, scope: &Scope, depth: usize) -> Result<Term, Fault> {
        if form.as_pair().is_none() {
            return Ok(form.clone());
        }
        let form = &self.with_definitions_expanded(form, span, scope)?;
        let roles = Box::new(self.shapes.roles(self.setup, form, span, scope));
        let (scopes, mut changed) = (roles.scopes(scope), Vec::new());
        for part in roles.parts.iter().filter(|part| !part.is_binder && !part.chains.is_empty()) {
            let inside = part.chains.iter().copied().max().flatten().map_or(scope, |link| &scopes[link]);
            let desugared = deeper(|| self.term(part.term.clone(), part.span, inside, depth))?;
            changed.extend((!desugared.same(&part.term)).then_some((&part.position, desugared)));
        }
        Ok(form.fill(changed))
    }
}

type Awaited = Vec<(crate::term::Position, Term, Span)>;
