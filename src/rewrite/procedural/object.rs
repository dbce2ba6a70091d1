//! Syntax objects: the records in which a sugar's procedure sees syntax.

use std::rc::Rc;

use crate::rewrite::{Matcher, Scrutinee, Sight};
use crate::term::{Blame, Ident, Kind, ModuleId, RecordType, Span, Symbol, Term, deeper};

/// `docs/reference/runtime.md` says what each holds.
#[derive(Clone, Copy)]
pub enum SyntaxField {
    Content,
    Context,
    Like,
    Seen,
    Place,
    Value,
    Module,
}

thread_local! {
    static TYPE: Rc<RecordType> = Rc::new(RecordType {
        name: Symbol::new("syntax"),
        labels: ["content", "context", "like", "seen", "place", "value", "module"].map(Symbol::new).into(),
        maker: None,
        parent: None,
        is_opaque: true,
        definition: None,
    });
}

pub fn new_object(content: Term, span: Span) -> Term {
    let place = if span == Span::NONE { Term::False } else { Term::Int(Blame::new(span.start, 0).0 as i64) };
    let its_type = TYPE.with(Rc::clone);
    let object = Term::object(Kind::Record(its_type.clone()), vec![Term::False; its_type.labels.len()]);
    for (field, content) in
        [(SyntaxField::Content, content), (SyntaxField::Seen, Term::Int(0)), (SyntaxField::Place, place)]
    {
        set_field(&object, field, content);
    }
    object
}

pub fn new_identifier(name: Ident, span: Span) -> Term {
    let object = new_object(Term::data_symbol(name.symbol().as_written()), span);
    set_field(&object, SyntaxField::Context, Term::Symbol(context_of(name)));
    object
}

/// An identifier's marks, apart from its spelling.
pub fn context_of(name: Ident) -> Ident {
    name.respelled(Symbol::CALL)
}

/// `None` if the term is no syntax object.
pub fn field(term: &Term, field: SyntaxField) -> Option<Term> {
    let Term::Object(object) = term else { return None };
    let is_syntax = matches!(&object.kind, Kind::Record(its_type) if TYPE.with(|ours| Rc::ptr_eq(ours, its_type)));
    is_syntax.then(|| object.fields.borrow()[field as usize].clone())
}

pub fn set_field(term: &Term, field: SyntaxField, content: Term) {
    if let Term::Object(object) = term {
        object.fields.borrow_mut()[field as usize] = content;
    }
}

/// The content of a list or a vector, whose elements are objects already.
pub fn sequence(is_vector: bool, items: Vec<Term>, tail: Term) -> Term {
    if is_vector { Term::vector(items[1..].to_vec()) } else { Term::data_list(items, tail) }
}

impl Matcher<'_> {
    /// Quoted syntax as an object. An identifier that is a local variable carries that variable's value.
    pub(in crate::rewrite) fn syntax_object(&mut self, quoted: &Scrutinee) -> Term {
        let (syntax, module) = (self.flatten(quoted.clone()), self.scope_of(quoted).top().module);
        self.object_of(&syntax, quoted.span, (quoted, module))
    }

    fn object_of(&self, syntax: &Term, span: Span, around @ (quoted, module): (&Scrutinee, ModuleId)) -> Term {
        match syntax {
            &Term::Name(name) => {
                let object = new_identifier(name, span);
                set_field(&object, SyntaxField::Module, Term::Int(module.into()));
                let variable = Scrutinee { term: syntax.clone(), sight: Sight::Value, ..quoted.clone() };
                if let Term::Cell(cell) = self.follow(variable).term
                    && let value @ Term::Object(_) = cell.get()
                {
                    set_field(&object, SyntaxField::Value, value);
                }
                object
            }
            Term::Pair(first) => {
                let items = syntax.cells().map(|cell| deeper(|| self.object_of(&cell.head, cell.span, around)));
                let tail = if syntax.is_list() { Term::Empty } else { self.object_of(syntax.end(), span, around) };
                new_object(sequence(first.head.as_symbol() == Some(Symbol::VECTOR), items.collect(), tail), span)
            }
            Term::Nil => new_object(Term::Empty, span),
            constant => new_object(constant.clone(), span),
        }
    }
}
