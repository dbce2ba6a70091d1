//! The clause that one run of a procedure comes to. Its pattern is as much of the use as the procedure looked at, and
//! its template is the result. What the procedure only passed on is a metavariable, which getRules may find a hole in.

use hashbrown::HashMap;

use super::object::{SyntaxField, context_of, field};
use super::usage::Closeness;
use crate::language::annotate::{self, Purpose};
use crate::language::{
    Builtin, Call, Callee, ClassKind, Clause, Language, List, MAX_NESTING, Pattern, Premise, Shape, TopCall, Var,
    Variable,
};
use crate::rewrite::GlobalContext;
use crate::rewrite::world::{HandledName, MacroUse, SyntaxKind};
use crate::syntax::Diagnostic;
use crate::term::{ClassId, Ident, Kind, Span, Symbol, Term, deeper};

struct ClauseBuilder<'b> {
    cx: &'b GlobalContext,
    usage: &'b MacroUse,
    span: Span,
    variables: Vec<Variable>,
    /// The metavariable of each node that has one.
    of_node: HashMap<usize, Var>,
    premises: Vec<Premise>,
    /// The nodes whose plain data the procedure was given, by the address of that.
    copies: HashMap<usize, usize>,
    room: usize,
}

pub fn derive(cx: &GlobalContext, usage: &MacroUse, result: &Term, span: Span) -> Result<Clause, Diagnostic> {
    let copy = |node: usize| Some((field(&usage.nodes[node].object, SyntaxField::Value)?.address()?, node));
    let copies = (0..usage.nodes.len()).filter_map(copy).collect();
    let (variables, of_node, premises) = Default::default();
    let room = cx.limits.width() + cx.sources.end() as usize;
    let mut builder = ClauseBuilder { cx, usage, span, variables, of_node, premises, copies, room };
    let right = builder.template(result, 0)?;
    let uses_keyword = builder.of_node.contains_key(&usage.keyword());
    let mut left = builder.pattern(0, 0)?;
    if let (Shape::List(list), false) = (&mut left.shape, uses_keyword) {
        (list.items[0].shape, list.ignores_head) = (Shape::Literal(Term::symbol(cx.sugar(usage.sugar).name)), true);
    }
    let ClauseBuilder { variables, premises, .. } = builder;
    let (equal, fresh) = Default::default();
    let mut clause = Clause { left, variables, equal, premises, right: vec![right], fresh, opens: false };
    clause.sides_mut().0.into_iter().for_each(|left| annotate::pattern(&cx.language, left, Purpose::Sugar));
    annotate::pin(&cx.language, &mut clause);
    Ok(clause)
}

impl ClauseBuilder<'_> {
    fn at(&self, shape: Shape) -> Pattern {
        Pattern { shape, span: self.span }
    }

    fn variable(&mut self, number: usize) -> Pattern {
        let (node, index) = (&self.usage.nodes[number], self.variables.len());
        let var = *self.of_node.entry(number).or_insert_with(|| {
            let name = node.atom.as_symbol().unwrap_or_else(|| Symbol::new(&format!("e{}", index + 1)));
            let is_a_name = node.kind == SyntaxKind::Identifier && node.seen() == Closeness::Content;
            let class = is_a_name.then(|| symbol_class(&self.cx.language)).flatten().unwrap_or(Language::ANY);
            let (ellipses, span) = (Vec::new(), self.span);
            self.variables.push(Variable { name, class, ellipses, span, pinned: false, is_term: !is_a_name });
            Var { index, ..Var::new(name, class) }
        });
        self.at(Shape::Var(var))
    }

    fn pattern(&mut self, number: usize, nesting: usize) -> Result<Pattern, Diagnostic> {
        let node = &self.usage.nodes[number];
        match (node.seen(), node.kind) {
            _ if node.atom.as_symbol() == Some(Symbol::VECTOR) => Ok(self.at(Shape::Literal(node.atom.clone()))),
            (Closeness::Content, SyntaxKind::Constant) => Ok(self.at(Shape::Literal(node.atom.clone()))),
            (Closeness::Content, SyntaxKind::List) => {
                self.count(nesting)?;
                let (earlier_premises, mut part) =
                    (self.premises.len(), |&part| deeper(|| self.pattern(part, nesting + 1)));
                let items = node.items.iter().map(&mut part).collect::<Result<_, _>>()?;
                let tail = node.tail.as_ref().map(part).transpose()?.map(Box::new);
                let pattern = self.at(Shape::List(List { items, tail, ..List::default() }));
                if !self.of_node.contains_key(&number) {
                    return Ok(pattern);
                }
                // The template holds the whole of a list that was looked into.
                let premise = Premise::Where { pattern, equal: Vec::new(), term: self.variable(number) };
                self.premises.insert(earlier_premises, premise);
                Ok(self.variable(number))
            }
            _ => Ok(self.variable(number)),
        }
    }

    fn count(&mut self, nesting: usize) -> Result<(), Diagnostic> {
        if nesting > MAX_NESTING {
            let message = format!("a macro's procedure takes apart or builds syntax at most {MAX_NESTING} deep");
            return Err(Diagnostic::invalid(message));
        }
        self.room = self.room.checked_sub(1).ok_or_else(|| self.cx.limits.too_large("an expansion"))?;
        Ok(())
    }

    fn template(&mut self, result: &Term, nesting: usize) -> Result<Pattern, Diagnostic> {
        self.count(nesting)?;
        if let Some(number) = self.usage.node_of(result).or_else(|| self.unchanged_copy(result)) {
            let node = &self.usage.nodes[number];
            let is_known = node.kind == SyntaxKind::Constant && node.seen() == Closeness::Content;
            return Ok(if is_known { self.at(Shape::Literal(node.atom.clone())) } else { self.variable(number) });
        }
        if let Some(reference) = self.usage.reference(self.cx, result) {
            return self.identifier(reference);
        }
        if let Some(content) = field(result, SyntaxField::Content) {
            return deeper(|| self.template(&content, nesting));
        }
        let vector = self.at(Shape::Literal(Term::symbol(Symbol::VECTOR)));
        let mut part = |part: &Term| deeper(|| self.template(part, nesting + 1));
        let (items, tail) = match result {
            Term::Symbol(name) => return self.identifier(HandledName::Like(self.usage.keyword(), name.symbol())),
            Term::Cons(_) | Term::Empty => {
                let mut spine = result.spine();
                let items = spine.by_ref().map(|pair| part(&pair.first())).collect::<Result<_, _>>()?;
                if spine.period().is_some() {
                    return Err(Diagnostic::invalid("an expansion cannot be a circular list"));
                }
                (items, Some(&spine.rest()).filter(|end| !matches!(end, Term::Empty)).map(part).transpose()?)
            }
            Term::Object(object) if matches!(object.kind, Kind::Vector) => {
                let items = object.fields.borrow().iter().map(part).collect::<Result<Vec<_>, _>>()?;
                ([vector].into_iter().chain(items).collect(), None)
            }
            Term::Str(text) => return Ok(self.at(Shape::Literal(Term::string(text.to_string())))),
            constant => return Ok(self.at(Shape::Literal(constant.clone()))),
        };
        Ok(self.at(Shape::List(List { items, tail: tail.map(Box::new), ..List::default() })))
    }

    fn identifier(&mut self, reference: HandledName) -> Result<Pattern, Diagnostic> {
        let (cx, module) = (self.cx, self.usage.scope.top().module);
        match reference {
            HandledName::Introduced(name) => {
                cx.load_name(cx.home_of(name.with_mark(1), module), name.symbol())?;
                Ok(self.at(Shape::Literal(Term::Name(name))))
            }
            HandledName::Like(node, spelling) => match self.usage.nodes[node].atom {
                Term::Name(written) if written.symbol().as_written() != spelling => {
                    let arguments = vec![self.variable(node), self.at(Shape::Literal(Term::symbol(spelling)))];
                    let (name, callee) = (Symbol::new("identifier"), Callee::Top(TopCall::Identifier));
                    Ok(self.at(Shape::Call(Call { name, callee, arguments, sealed: false })))
                }
                _ => Ok(self.variable(node)),
            },
        }
    }

    /// The node that some data is a copy of, if to put the node in its place changes nothing but where it was written.
    fn unchanged_copy(&self, data: &Term) -> Option<usize> {
        let number = *self.copies.get(&data.address()?)?;
        let Term::Name(keyword) = self.usage.nodes[self.usage.keyword()].atom else { return None };
        self.spells(data, number, context_of(keyword)).then_some(number)
    }

    fn spells(&self, data: &Term, number: usize, context: Ident) -> bool {
        let node = &self.usage.nodes[number];
        match (&node.atom, data) {
            (&Term::Name(name), Term::Symbol(symbol)) => name == context.respelled(symbol.symbol()),
            (Term::Nil, Term::Cons(_) | Term::Empty) => {
                let mut spine = data.spine();
                let items: Vec<Term> = spine.by_ref().map(|pair| pair.first()).collect();
                let tail = Some(spine.rest()).filter(|end| !matches!(end, Term::Empty));
                (items.len(), tail.is_some()) == (node.items.len(), node.tail.is_some())
                    && items.iter().chain(&tail).zip(node.parts()).all(|(a, b)| deeper(|| self.spells(a, b, context)))
            }
            (atom, _) => node.kind == SyntaxKind::Constant && atom.same(data),
        }
    }
}

fn symbol_class(language: &Language) -> Option<ClassId> {
    language.classes.iter().position(|class| class.kind == ClassKind::Builtin(Builtin::Symbol))?.try_into().ok()
}
