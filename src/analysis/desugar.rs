//! Full desugaring, outermost first: the eager engine, and the reference for the lazy one.
//!
//! Every expansion takes a mark of its own. A use whose clause depends on a value that is yet to be
//! computed stays as it is, for the machine to expand.

use super::Shapes;
use crate::rewrite::{Expansion, Inspection, Setup};
use crate::syntax::Fault;
use crate::term::{Mark, Scope, Span, Symbol, Term, deeper};

pub struct Desugarer<'s> {
    setup: &'s Setup,
    /// The sugars to expand, if not all.
    pub only: Option<Vec<usize>>,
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

    pub fn desugar(&mut self, program: &Term, span: Span) -> Result<Term, Fault> {
        (self.budget, self.size) = (usize::MAX, 0);
        self.term(program.clone(), span, &Scope::default(), 0)
    }

    /// The program after one more expansion, and that sugar's name; `None` if there is none to make.
    pub fn expand_one(&mut self, program: &Term, span: Span) -> Result<Option<(Term, Symbol)>, Fault> {
        (self.budget, self.size, self.last_expanded) = (1, 0, None);
        let program = self.term(program.clone(), span, &Scope::default(), 0)?;
        Ok(self.last_expanded.map(|sugar| (program, sugar)))
    }

    /// `depth` counts the expansions that the term came out of, since the last form that was in the source.
    fn term(&mut self, mut term: Term, span: Span, scope: &Scope, mut depth: usize) -> Result<Term, Fault> {
        let (language, limits) = (&self.setup.language, &self.setup.limits);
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
            let name = language.sugars[sugar].name;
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
        let Some(sugar) =
            inspection.sugar_of(&form).filter(|sugar| self.only.as_ref().is_none_or(|only| only.contains(sugar)))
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

    fn parts(&mut self, form: &Term, span: Span, scope: &Scope, depth: usize) -> Result<Term, Fault> {
        if form.as_pair().is_none() {
            return Ok(form.clone());
        }
        let roles = Box::new(self.shapes.roles(self.setup, form, span, scope));
        let (scopes, mut changed) = (roles.scopes(scope), Vec::new());
        for part in roles.parts.iter().filter(|part| !part.is_binder) {
            let inside = part.chains.iter().copied().max().flatten().map_or(scope, |link| &scopes[link]);
            let desugared = deeper(|| self.term(part.term.clone(), part.span, inside, depth))?;
            changed.extend((!desugared.same(&part.term)).then_some((&part.position, desugared)));
        }
        Ok(form.fill(changed))
    }
}

type Awaited = Vec<(crate::term::Position, Term, Span)>;
