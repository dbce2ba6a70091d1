//! Reading a term as a pattern or a template.

use super::names::Names;
use crate::language::ellipsis::repeated;
use crate::language::{Call, Callee, ClassKind, List, Pattern, Shape, Var, Variable};
use crate::syntax::declaration::Role;
use crate::syntax::{Diagnostic, Spanned};
use crate::term::{ClassId, Span, Symbol, Term};

/// Everything that works on patterns recurses on them.
const MAX_NESTING: usize = 100;

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Grammar(Role),
    Left,
    Right,
    /// In an inference rule, where a pattern may be matched or built. Each occurrence is a metavariable of its own.
    Inference,
}

/// The metavariables of one production or one clause.
pub struct Reader<'n> {
    pub names: &'n mut Names,
    pub variables: Vec<Variable>,
    pub equal: Vec<(usize, usize)>,
    side: Side,
    ellipses: Vec<u16>,
    nesting: usize,
    in_plug: bool,
}

impl<'n> Reader<'n> {
    pub fn new(names: &'n mut Names) -> Reader<'n> {
        let (variables, equal, ellipses) = (Vec::new(), Vec::new(), Vec::new());
        Reader { names, variables, equal, side: Side::Left, ellipses, nesting: 0, in_plug: false }
    }

    pub fn read(&mut self, side: Side, (term, span): &Spanned<Term>) -> Result<Pattern, Diagnostic> {
        self.side = side;
        self.pattern(term, *span)
    }

    /// The elements of a list from the `skipped`th on, as a list.
    pub fn read_rest(&mut self, (term, span): &Spanned<Term>, skipped: usize) -> Result<List, Diagnostic> {
        self.side = Side::Left;
        self.list(term.cells().nth(skipped - 1).map_or(&Term::Nil, |cell| &cell.tail), *span)
    }

    fn pattern(&mut self, term: &Term, span: Span) -> Result<Pattern, Diagnostic> {
        self.nest(1, span)?;
        let shape = match term {
            Term::Name(name) => self.name(name.symbol(), span)?,
            Term::Pair(cell) if cell.head.as_symbol() == Some(Symbol::CALL) => self.braces(&cell.tail, span)?,
            Term::Pair(cell) if cell.head.as_symbol() == Some(Symbol::VISIBLE) => {
                if self.side != Side::Right {
                    return Err(Diagnostic::invalid("`!` marks a form of a right side")
                        .at(span, "expected a pattern without `!`"));
                }
                Shape::List(List { visible: true, ..self.list(&cell.tail, span)? })
            }
            Term::Pair(_) | Term::Nil => Shape::List(self.list(term, span)?),
            atom => Shape::Literal(atom.clone()),
        };
        self.nesting -= 1;
        Ok(Pattern { shape, span })
    }

    fn nest(&mut self, levels: usize, span: Span) -> Result<(), Diagnostic> {
        self.nesting += levels;
        if self.nesting > MAX_NESTING {
            return Err(Diagnostic::invalid(format!("a pattern or template nests at most {MAX_NESTING} deep"))
                .at(span, "this is deeper"));
        }
        Ok(())
    }

    fn list(&mut self, list: &Term, span: Span) -> Result<List, Diagnostic> {
        let mut items = Vec::new();
        let mut cells = list.cells().peekable();
        // A call that follows a dot is read as the rest of the list.
        while let Some(cell) = cells.next_if(|cell| cell.head.as_symbol() != Some(Symbol::CALL)) {
            let dots: Vec<Span> =
                std::iter::from_fn(|| cells.next_if(|next| is_ellipsis(&next.head))).map(|dots| dots.span).collect();
            if let (Some(&second), false) = (dots.get(1), self.side == Side::Right) {
                return Err(
                    Diagnostic::invalid("a pattern cannot repeat a repetition").at(second, "expected one `...`")
                );
            }
            self.nest(dots.len(), cell.span)?;
            let id = dots
                .first()
                .filter(|_| self.side != Side::Right)
                .map(|&span| self.names.new_repeat(span))
                .transpose()?;
            self.ellipses.extend(id);
            let item = self.pattern(&cell.head, cell.span)?;
            self.ellipses.truncate(self.ellipses.len() - usize::from(id.is_some()));
            self.nesting -= dots.len();
            items.push(dots.iter().fold(item, |item, dots| repeated(item, id.unwrap_or(0), dots.end)));
        }
        let end = cells.next().map_or_else(|| list.end().clone(), |call| Term::Pair(call.clone()));
        let tail = Some(&end).filter(|end| !matches!(end, Term::Nil)).map(|end| self.pattern(end, span)).transpose()?;
        Ok(List { items, tail: tail.map(Box::new), ..List::default() })
    }

    fn name(&mut self, name: Symbol, span: Span) -> Result<Shape, Diagnostic> {
        if matches!(name, Symbol::VECTOR | Symbol::LABEL) {
            return Ok(Shape::Literal(Term::symbol(name)));
        }
        let in_display = self.side == Side::Grammar(Role::Display);
        let class = self
            .names
            .metavariable(name)
            .filter(|&class| in_display || self.names.kind(class) != ClassKind::Declared(Role::Display));
        match (name.text(), class) {
            ("...", _) => Err(Diagnostic::invalid("`...` repeats what precedes it").at(span, "nothing precedes this")),
            (word @ ("sugar" | "program-sugar"), _) if in_display => {
                Ok(Shape::AnySugar { of_program: word != "sugar" })
            }
            _ if self.side == Side::Right => self.reference(name, class, span),
            (_, Some(class)) => self.bind(name, class, span).map(Shape::Var),
            (_, None) => Ok(self.literal(name)),
        }
    }

    fn literal(&self, name: Symbol) -> Shape {
        Shape::Literal(match self.side {
            Side::Grammar(_) => Term::symbol(self.names.sugar(name)),
            _ => Term::Name(self.names.literal(name)),
        })
    }

    fn find(&self, name: Symbol) -> Option<usize> {
        self.variables.iter().position(|known| known.name == name).filter(|_| name.text() != "_")
    }

    fn bind(&mut self, name: Symbol, class: ClassId, span: Span) -> Result<Var, Diagnostic> {
        let (index, kind) = (self.variables.len(), self.names.kind(class));
        let is_context = kind == ClassKind::Declared(Role::Contexts);
        // In a grammar, only a variable in `{plug E x}` refers back: it is how a context says "needs x".
        let must_be_equal =
            self.side == Side::Left || (self.in_plug && kind == ClassKind::Builtin(crate::language::Builtin::Variable));
        if let Some(earlier) = self.find(name).filter(|_| must_be_equal) {
            if self.variables[earlier].ellipses.len() != self.ellipses.len() {
                let error = Diagnostic::invalid(format!("`{name}` is used twice, under different numbers of `...`"));
                return Err(error
                    .at(span, "two uses must match equal terms")
                    .at(self.variables[earlier].span, "first used here"));
            }
            self.equal.push((earlier, index));
        }
        let is_term = matches!(
            kind,
            ClassKind::Declared(Role::Terms | Role::Values) | ClassKind::Builtin(crate::language::Builtin::Any)
        );
        self.variables.push(Variable { name, class, ellipses: self.ellipses.clone(), span, pinned: false, is_term });
        Ok(Var {
            hole: is_context && self.side == Side::Grammar(Role::Contexts) && !self.in_plug,
            ..self.occurrence(index)
        })
    }

    pub fn occurrence(&self, index: usize) -> Var {
        let Variable { name, class, ellipses, .. } = &self.variables[index];
        Var { index, depth: ellipses.len() as u8, ..Var::new(*name, *class) }
    }

    fn reference(&self, name: Symbol, class: Option<ClassId>, span: Span) -> Result<Shape, Diagnostic> {
        if let Some(index) = self.find(name) {
            return Ok(Shape::Var(self.occurrence(index)));
        }
        if class.is_some_and(|class| matches!(self.names.kind(class), ClassKind::Declared(Role::Terms | Role::Values)))
        {
            let bound: Vec<String> = self
                .variables
                .iter()
                .filter(|one| one.name.text() != "_")
                .map(|one| format!("`{}`", one.name))
                .collect();
            let label = if bound.is_empty() {
                "the left side binds nothing".to_owned()
            } else {
                format!("expected one of {}", bound.join(", "))
            };
            return Err(
                Diagnostic::invalid(format!("the metavariable `{name}` is not bound by the left side")).at(span, label)
            );
        }
        Ok(self.literal(name))
    }

    fn braces(&mut self, contents: &Term, span: Span) -> Result<Shape, Diagnostic> {
        let Some((name, cell)) = contents.as_pair().and_then(|cell| Some((cell.head.as_symbol()?, cell))) else {
            return Err(
                Diagnostic::invalid("braces call the metalanguage").at(span, "expected a function's name after `{`")
            );
        };
        let arguments: Vec<_> = cell.tail.cells().collect();
        match (name.text(), &arguments[..]) {
            ("literal", [only]) if let Some(name) = only.head.as_symbol() => Ok(self.literal(name)),
            ("inherited", [only]) if let (Some(inner), None) = (only.head.as_symbol(), self.names.function(name)) => {
                Ok(Shape::Literal(Term::Name(self.names.inherited(inner))))
            }
            ("literal", _) => {
                Err(Diagnostic::invalid("`literal` takes one name").at(span, "expected `{literal NAME}`"))
            }
            _ if matches!(self.side, Side::Right | Side::Inference) => self.call(name, cell.span, &cell.tail, span),
            ("plug", [context, inner]) => {
                let outer = std::mem::replace(&mut self.in_plug, true);
                let (context, inner) =
                    (self.pattern(&context.head, context.span)?, self.pattern(&inner.head, inner.span)?);
                self.in_plug = outer;
                match context.as_var().filter(|var| self.names.kind(var.class) == ClassKind::Declared(Role::Contexts)) {
                    Some(var) => Ok(Shape::Plug(*var, Box::new(inner))),
                    None => Err(Diagnostic::invalid("`plug` needs a context")
                        .at(context.span, "expected a metavariable for contexts, such as `E`")),
                }
            }
            _ => {
                let error = Diagnostic::invalid(format!("a pattern cannot call `{name}` like this"));
                Err(error
                    .at(span, "expected `{plug CONTEXT PATTERN}` or `{literal NAME}`")
                    .note("a condition goes after `when`"))
            }
        }
    }

    fn call(&mut self, name: Symbol, name_span: Span, arguments: &Term, span: Span) -> Result<Shape, Diagnostic> {
        let of_inference = Callee::of_inference(name.text()).filter(|_| self.side == Side::Inference);
        let Some(callee) = self.names.callee(name).or(of_inference) else {
            let known = Callee::names().chain(self.names.functions.iter().map(|(name, _)| name.text()));
            let error = Diagnostic::invalid(format!("the metalanguage has no function `{name}`"));
            return Err(error
                .at(name_span, "expected a built-in function, or one declared with `function`")
                .suggest(name.text(), known));
        };
        let call = Call { name, callee, arguments: self.list(arguments, span)?.items, sealed: false };
        match call.misuse() {
            Some(usage) => Err(Diagnostic::invalid(format!("wrong arguments for `{name}`"))
                .at(span, format!("expected `{{{name}{usage}}}`"))),
            None => Ok(Shape::Call(call)),
        }
    }
}

fn is_ellipsis(term: &Term) -> bool {
    term.as_symbol().is_some_and(|name| name.text() == "...")
}
