//! A sugar that a program defines. Its patterns have no classes: every name that is not a literal takes any term.
//!
//! `load/reader.rs` reads a language file's patterns instead, where names have classes and carry no marks.

use super::annotate::{self, Purpose};
use super::{Clause, Language, List, Pattern, Shape, Var, Variable, ellipsis};
use crate::syntax::{Diagnostic, Spanned};
use crate::term::{Ident, Span, SugarId, Symbol, Term};

/// Everything that works on patterns recurses on them.
pub const MAX_NESTING: usize = 250;

/// `(ELLIPSIS (LITERAL ...) (PATTERN TEMPLATE) ...)`, as `declare-sugar` is given it.
pub struct Specification<'a> {
    pub language: &'a Language,
    pub name: Symbol,
    pub sugar: SugarId,
    pub syntax: &'a Term,
    /// An id for an ellipsis that no other has, if any is left.
    pub new_repeat: &'a dyn Fn() -> Option<u16>,
}

struct ClauseReader<'a> {
    specification: &'a Specification<'a>,
    literals: &'a [Ident],
    ellipsis: Option<Symbol>,
    in_template: bool,
    bound: Vec<Ident>,
    variables: Vec<Variable>,
    ellipses: Vec<u16>,
}

impl Specification<'_> {
    pub fn clauses(&self) -> Result<Vec<Clause>, Diagnostic> {
        let parts: Vec<_> = self.syntax.cells().collect();
        let [ellipsis, literals, clauses @ ..] = &parts[..] else {
            return Err(Diagnostic::invalid("a sugar is specified by an ellipsis, its literals and its clauses"));
        };
        let literals = literals.head.cells().map(|cell| match cell.head {
            Term::Name(name) => Ok(name),
            _ => Err(Diagnostic::invalid("a literal must be a name").at(cell.span, "expected a name")),
        });
        let literals = literals.collect::<Result<Vec<_>, _>>()?;
        let ellipsis = ellipsis.head.as_symbol().filter(|&name| literals.iter().all(|one| one.symbol() != name));
        let clause = |clause: &Term, span| {
            let sides: Vec<_> = clause.cells().map(|cell| (cell.head.clone(), cell.span)).collect();
            let (bound, variables, ellipses) = Default::default();
            let reader = ClauseReader {
                specification: self,
                literals: &literals,
                ellipsis,
                in_template: false,
                bound,
                variables,
                ellipses,
            };
            match &sides[..] {
                [left, right] if left.0.as_pair().is_some() => reader.clause(left, right),
                _ => Err(Diagnostic::invalid(format!("this is no clause for `{}`", self.name))
                    .at(span, "expected a list that is its pattern, and then a template")),
            }
        };
        clauses.iter().map(|cell| clause(&cell.head, cell.span)).collect()
    }
}

impl ClauseReader<'_> {
    fn clause(mut self, (left, span): &Spanned<Term>, right: &Spanned<Term>) -> Result<Clause, Diagnostic> {
        let Specification { language, name, .. } = *self.specification;
        let mut list = self.list(left.as_pair().map_or(left, |head| &head.tail), *span, 0)?;
        list.items.insert(0, Pattern { shape: Shape::Literal(Term::symbol(name)), span: *span });
        let mut left = Pattern { shape: Shape::List(List { ignores_head: true, ..list }), span: *span };
        annotate::pattern(language, &mut left, Purpose::Sugar);
        self.in_template = true;
        let mut right = self.pattern(&right.0, right.1, 0)?;
        ellipsis::finish(&mut right, &self.variables, &[&left])?;
        let (equal, premises, fresh) = Default::default();
        let mut clause =
            Clause { left, variables: self.variables, equal, premises, right: vec![right], fresh, opens: false };
        annotate::pin(language, &mut clause);
        Ok(clause)
    }

    fn is_ellipsis(&self, term: &Term) -> bool {
        self.ellipsis.is_some() && term.as_symbol() == self.ellipsis
    }

    fn pattern(&mut self, term: &Term, span: Span, nesting: usize) -> Result<Pattern, Diagnostic> {
        if nesting > MAX_NESTING {
            let error = Diagnostic::invalid(format!("a pattern or template nests at most {MAX_NESTING} deep"));
            return Err(error.at(span, "this is deeper"));
        }
        let shape = match term {
            Term::Name(name) if self.is_ellipsis(term) => {
                let error = Diagnostic::invalid(format!("`{}` repeats what precedes it", name.symbol()));
                return Err(error.at(span, "nothing precedes this"));
            }
            Term::Name(name) => self.name(*name, span)?,
            // In `(... TEMPLATE)`, the ellipsis is a name like any other.
            Term::Pair(cell) if self.in_template && self.is_ellipsis(&cell.head) && term.cells().count() == 2 => {
                let (ellipsis, escaped) = (self.ellipsis.take(), cell.tail.at(&[0]).unwrap_or(term));
                let escaped = self.pattern(escaped, span, nesting + 1);
                self.ellipsis = ellipsis;
                return escaped;
            }
            Term::Pair(_) | Term::Nil => Shape::List(self.list(term, span, nesting)?),
            Term::Slot(_) | Term::BinderSlot(_) | Term::Operand(_) => {
                return Err(
                    Diagnostic::invalid("a sugar cannot hold a term that has been evaluated").at(span, "in this")
                );
            }
            atom => Shape::Literal(atom.clone()),
        };
        Ok(Pattern { shape, span })
    }

    fn list(&mut self, list: &Term, span: Span, nesting: usize) -> Result<List, Diagnostic> {
        let (mut items, mut cells) = (Vec::<Pattern>::new(), list.cells().peekable());
        while let Some(cell) = cells.next() {
            let dots: Vec<Span> = std::iter::from_fn(|| cells.next_if(|next| self.is_ellipsis(&next.head)))
                .map(|dots| dots.span)
                .collect();
            let binds_a_sequence = !self.in_template && !dots.is_empty();
            if binds_a_sequence && (dots.len() > 1 || items.iter().any(|item| item.as_repeat().is_some())) {
                let error = Diagnostic::invalid("a list in a pattern has one ellipsis at most");
                return Err(error.at(dots[dots.len() - 1], "this is another"));
            }
            let id = binds_a_sequence.then(|| (self.specification.new_repeat)().unwrap_or(0));
            self.ellipses.extend(id);
            let item = self.pattern(&cell.head, cell.span.or(span), nesting + 1 + dots.len())?;
            self.ellipses.truncate(self.ellipses.len() - usize::from(binds_a_sequence));
            items.push(dots.iter().fold(item, |item, dots| ellipsis::repeated(item, id.unwrap_or(0), dots.end)));
        }
        let tail = Some(list.end()).filter(|end| !matches!(end, Term::Nil));
        let tail = tail.map(|end| self.pattern(end, span, nesting + 1).map(Box::new)).transpose()?;
        Ok(List { items, tail, ..List::default() })
    }

    fn name(&mut self, name: Ident, span: Span) -> Result<Shape, Diagnostic> {
        let (spelling, known) = (name.symbol(), self.bound.iter().position(|&bound| bound == name));
        let is_wildcard = spelling.text() == "_";
        let index = match known.filter(|_| !is_wildcard) {
            _ if matches!(spelling, Symbol::VECTOR | Symbol::LABEL) => {
                return Ok(Shape::Literal(Term::symbol(spelling)));
            }
            Some(index) if self.in_template => index,
            Some(index) => {
                let error = Diagnostic::invalid(format!("`{spelling}` is in this pattern twice"))
                    .at(span, "expected a new name");
                return Err(error.at(self.variables[index].span, "first used here"));
            }
            None if self.in_template || self.literals.contains(&name) => {
                return Ok(Shape::Literal(Term::Name(name.in_template_of(self.specification.sugar))));
            }
            None => {
                let (class, ellipses) = (Language::ANY, self.ellipses.clone());
                self.variables.push(Variable { name: spelling, class, ellipses, span, pinned: false, is_term: true });
                self.bound.push(name);
                self.bound.len() - 1
            }
        };
        Ok(Shape::Var(Var {
            index,
            depth: self.variables[index].ellipses.len() as u8,
            ..Var::new(spelling, Language::ANY)
        }))
    }
}
