//! The machine's code as the language would write it. A variable is left as its cell, and an object as itself, since
//! their names depend on the rest of the step.

use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use super::directive::{StepDirective, as_finished, as_redex, elements, fold, is_finished, map_elements, name_in};
use crate::language::Phrase;
use crate::rewrite::GlobalContext;
use crate::term::{Closure, Code, Context, Env, Ident, Meaning, Scope, Span, Stamp, Symbol, Term, deeper};
use crate::trace::identity::Vocabulary;
use crate::trace::naming::numbered;
use crate::trace::printer::Detail;

/// What each function has been read as, by its address.
#[derive(Default)]
pub struct ReadFunctions(HashMap<usize, (Rc<Closure>, Term)>);

pub struct CodeReader<'r> {
    pub cx: &'r GlobalContext,
    vocabulary: &'r Vocabulary,
    detail: Detail,
    /// The heads of the forms that the language rephrases.
    heads: HashSet<Symbol>,
    /// What has been read of the hole of the layer that is being read.
    hole: Option<Term>,
    /// How many layers are around what is being read.
    depth: usize,
    pub functions: ReadFunctions,
}

impl<'r> CodeReader<'r> {
    pub fn new(cx: &'r GlobalContext, vocabulary: &'r Vocabulary, detail: Detail) -> CodeReader<'r> {
        let heads = heads_of(cx, Phrase::Form);
        CodeReader { cx, vocabulary, detail, heads, hole: None, depth: 0, functions: ReadFunctions::default() }
    }

    /// The whole term of a run. A library's frames are folded, unless the language has an expression for them.
    pub fn in_context(&mut self, context: &Context, focus: &Term) -> Term {
        self.depth = context.depth();
        let inner = as_redex(self.alone(focus));
        self.layers(context, inner)
    }

    pub fn alone(&mut self, term: &Term) -> Term {
        let term = self.resolved(term);
        if self.detail == Detail::All { self.filled(&term) } else { self.phrased(&term) }
    }

    fn filled(&mut self, term: &Term) -> Term {
        if is_hole(term) { self.hole.take().unwrap_or_default() } else { map_elements(term, |part| self.filled(part)) }
    }

    fn layers(&mut self, context: &Context, mut inner: Term) -> Term {
        let mut layers = context.layers().peekable();
        while let Some(layer) = layers.next() {
            if !is_in_a_library(self.cx, &layer.code) {
                (self.hole, self.depth) = (Some(inner), layer.depth - 1);
                inner = self.alone(&layer.plug(hole()));
                continue;
            }
            let mut outermost = layer;
            while let Some(outer) = layers.next_if(|outer| is_in_a_library(self.cx, &outer.code)) {
                outermost = outer;
            }
            let name = outermost.code.syntax.origin().maker().unwrap_or_else(|| Symbol::new("library"));
            let name = self.cx.language.spellings.public(name);
            let other =
                self.cx.respell(Phrase::Frame, &[Term::string(name.text()), layer.plug(Term::False), inner.clone()]);
            inner = self.carried_out(&other.unwrap_or_else(|| fold(name, Some(inner))));
        }
        inner
    }

    /// A term with its substitutions carried out, but for those of its functions.
    pub fn resolved(&self, term: &Term) -> Term {
        match term {
            Term::Closure(closure) if closure.value_class.is_none() => self.code_of(closure),
            Term::Pair(_) => map_elements(term, |part| self.resolved(part)),
            _ => term.clone(),
        }
    }

    fn code_of(&self, closure: &Closure) -> Term {
        deeper(|| self.syntax(&closure.code.syntax, &closure.code.scope, &closure.env))
    }

    fn syntax(&self, syntax: &Term, scope: &Scope, env: &Env) -> Term {
        match *syntax {
            Term::Slot(id) | Term::BinderSlot(id) if let Some(address) = scope.find(id) => {
                self.resolved(env.get(address))
            }
            Term::Name(name) => match self.cx.meaning(scope, name) {
                Meaning::Local(address) => self.resolved(env.get(address)),
                meaning if name.mark() != 0 && !self.is_syntax(name.symbol(), &meaning) => {
                    StepDirective::Original.with([Term::symbol(name.symbol())])
                }
                Meaning::Global(cell) => Term::Cell(cell),
                Meaning::Free(_) | Meaning::Sugar(_) => Term::symbol(name.symbol()),
            },
            Term::Pair(_) => {
                let items = elements(syntax).map(|part| (deeper(|| self.syntax(part, scope, env)), Span::NONE));
                Term::form(items.collect::<Vec<_>>(), Term::Nil, Stamp::WRITTEN)
            }
            _ => self.resolved(syntax),
        }
    }

    fn is_syntax(&self, name: Symbol, meaning: &Meaning) -> bool {
        self.cx.is_syntactic(meaning) || self.cx.language.spellings.is_private(name.text())
    }

    /// What a phrase gives for a value, read as code is.
    pub fn spelled(&mut self, phrase: Phrase, arguments: &[Term]) -> Option<Term> {
        let spelled = self.resolved(&self.cx.respell(phrase, arguments)?);
        Some(self.phrased(&spelled))
    }

    /// Rephrases each form, from the inside out.
    fn phrased(&mut self, term: &Term) -> Term {
        if is_hole(term) {
            return self.hole.take().unwrap_or_default();
        }
        let form = map_elements(term, |part| self.phrased(part));
        let head = form.at(&[0]).filter(|_| form.as_pair().is_some()).and_then(Term::as_symbol);
        let is_rephrased = head.is_some_and(|head| self.heads.contains(&head));
        match is_rephrased.then(|| self.cx.respell(Phrase::Form, std::slice::from_ref(&form))).flatten() {
            Some(other) => self.carried_out(&other),
            None => as_finished(self.obeyed(form)),
        }
    }

    /// Obeys the directives in what a phrase has made of a form.
    fn carried_out(&mut self, term: &Term) -> Term {
        if term.as_pair().is_none() || is_finished(term) {
            return term.clone();
        }
        let form = map_elements(term, |part| self.carried_out(part));
        as_finished(self.obeyed(form))
    }

    /// The result of a directive that needs no names.
    fn obeyed(&mut self, form: Term) -> Term {
        let Some((directive, arguments)) = StepDirective::of(&form) else { return form };
        match (directive, &arguments[..]) {
            (StepDirective::Code, [Term::Closure(function)]) => {
                let address = Rc::as_ptr(function).addr();
                if !self.functions.0.contains_key(&address) {
                    let code = self.phrased(&self.code_of(function));
                    self.functions.0.insert(address, (function.clone(), code));
                }
                self.functions.0[&address].1.clone()
            }
            (StepDirective::Code, [Term::Context(context), filling]) => self.layers(context, (*filling).clone()),
            (StepDirective::Scope, [parameters, body]) => scoped(parameters, body),
            (StepDirective::Binds, [names, body]) => {
                with_own_names(body, &names.subterms().filter_map(name_in).collect())
            }
            (StepDirective::Loop, [source]) => directive.with([(*source).clone(), Term::Int(self.depth as i64)]),
            (StepDirective::Unused, [stem]) if let Some(stem) = name_in(stem) => {
                let mut names = [stem].into_iter().chain((1..).map(|number| numbered(stem, number)));
                Term::symbol(names.find(|&name| self.vocabulary.first_place(name).is_none()).unwrap_or(stem))
            }
            _ => form.clone(),
        }
    }
}

/// The heads of the forms that a phrase has clauses for.
pub fn heads_of(cx: &GlobalContext, phrase: Phrase) -> HashSet<Symbol> {
    let function = cx.language.spellings.function(phrase).map(|index| &cx.language.functions[index]);
    let clauses = function.into_iter().flat_map(|function| &function.clauses);
    clauses.filter_map(|clause| clause.left.as_list()?.items.first()?.as_list()?.head_name()).collect()
}

/// Unless the user has opened it.
pub fn is_in_a_library(cx: &GlobalContext, Code { syntax, scope, .. }: &Code) -> bool {
    scope.top().is_library && !syntax.origin().maker().is_some_and(|maker| cx.opened.contains(&maker))
}

fn hole() -> Term {
    Term::Operand(0)
}

fn is_hole(term: &Term) -> bool {
    matches!(term, Term::Operand(_))
}

/// A function's body, in which its parameters and what it assigns are its own, unless it says that they are not.
fn scoped(parameters: &Term, body: &Term) -> Term {
    let (mut own, mut outer): (HashSet<Symbol>, HashSet<Symbol>) =
        (elements(parameters).filter_map(name_in).collect(), HashSet::new());
    for (directive, arguments) in body.subterms().filter_map(StepDirective::of) {
        match (directive, &arguments[..]) {
            (StepDirective::Assigned, [variable]) => own.extend(name_in(variable)),
            (StepDirective::Outer, [variable]) => outer.extend(name_in(variable)),
            _ => {}
        }
    }
    own.retain(|name| !outer.contains(name));
    with_own_names(body, &own)
}

fn with_own_names(term: &Term, own: &HashSet<Symbol>) -> Term {
    match (StepDirective::of(term), term) {
        (Some((StepDirective::Outer, arguments)), _) if let [variable] = arguments[..] => variable.clone(),
        (Some((StepDirective::Assigned | StepDirective::AssignedWithin, arguments)), _)
            if let [variable] = arguments[..] =>
        {
            match with_own_names(variable, own) {
                cell @ Term::Cell(_) => StepDirective::AssignedWithin.with([cell]),
                name => name,
            }
        }
        (_, Term::Cell(cell)) if own.contains(&cell.name.symbol()) => Term::Name(Ident::plain(cell.name.symbol())),
        _ => map_elements(term, |part| with_own_names(part, own)),
    }
}
