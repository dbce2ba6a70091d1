//! Putting names for the variables and objects in a term, and taking its calls in progress out as functions.

use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use super::code::heads_of;
use super::directive::{StepDirective, elements, fold, is_redex, map_elements, name_in, stamped};
use super::graph::{HeapGraph, Moment};
use super::names::TopLevelNames;
use super::recipe::{Noun, Recipe, is_object};
use crate::language::Phrase;
use crate::rewrite::GlobalContext;
use crate::syntax::Spanned;
use crate::term::{Stamp, StoreCell, Symbol, Term, deeper};
use crate::trace::named::{address_of, noun};

/// What is printed for a value is marked so, and is the first to be left out where there is no room.
const VALUE: Stamp = Stamp { generated: true, ..Stamp::WRITTEN };

pub struct StatementWriter<'w> {
    cx: &'w GlobalContext,
    graph: &'w HeapGraph,
    pub names: TopLevelNames<'w>,
    /// The top-level forms that have begun.
    earlier: &'w [Spanned<Term>],
    /// Each library that has been mentioned, with its name.
    pub libraries: Vec<(Symbol, Symbol)>,
    /// Whether the redex is a variable whose value is written just as it is.
    pub reads_quietly: bool,
    /// The heads of the forms that the language may revise once they are written.
    revised: HashSet<Symbol>,
    written: Written,
    moment: Moment,
    /// The top-level names in the body of the call that is being written.
    in_body: Vec<Symbol>,
}

/// Some statements, with the top-level names in them.
#[derive(Default)]
pub struct Written {
    pub statements: Vec<Term>,
    /// The objects and libraries that must be defined first.
    pub needs: Vec<Symbol>,
    pub variables: Vec<Symbol>,
}

impl<'w> StatementWriter<'w> {
    pub fn new(
        cx: &'w GlobalContext,
        graph: &'w HeapGraph,
        names: TopLevelNames<'w>,
        earlier: &'w [Spanned<Term>],
    ) -> Self {
        let (libraries, reads_quietly, written, moment, in_body) = Default::default();
        let revised = heads_of(cx, Phrase::Revision);
        StatementWriter { cx, graph, names, earlier, revised, libraries, reads_quietly, written, moment, in_body }
    }

    /// The terms, after the functions for their calls in progress.
    pub fn statements(&mut self, terms: &[Term], moment: Moment) -> Written {
        self.moment = moment;
        for term in terms {
            let statement = self.write(term, None);
            self.written.statements.push(statement);
        }
        self.in_body.clear();
        std::mem::take(&mut self.written)
    }

    /// The variables of the call that it is in are left as cells.
    fn write(&mut self, term: &Term, call: Option<usize>) -> Term {
        let written = match (StepDirective::of(term), term) {
            (Some((directive, arguments)), _) => self.directive(term, directive, &arguments, call),
            (_, Term::Pair(_)) => {
                let form = map_elements(term, |part| self.write(part, call));
                let is_revised =
                    form.at(&[0]).and_then(Term::as_symbol).is_some_and(|head| self.revised.contains(&head));
                let form = is_revised
                    .then(|| self.cx.respell(Phrase::Revision, std::slice::from_ref(&form)))
                    .flatten()
                    .unwrap_or(form);
                if is_redex(term) { form } else { stamped(form, Stamp::WRITTEN) }
            }
            (_, Term::Cell(cell)) => self.variable(term, cell),
            (_, Term::Symbol(name)) => Term::symbol(name.symbol()),
            (_, Term::Marker(_) | Term::Float(_))
                if let Some(other) = self.cx.respell(Phrase::Constant, std::slice::from_ref(term)) =>
            {
                self.write(&other, call)
            }
            _ if is_object(term) => self.object(term, call),
            _ => term.clone(),
        };
        if is_redex(term) {
            self.moment = self.moment.max(Moment::AfterRedex);
        }
        written
    }

    fn directive(&mut self, form: &Term, directive: StepDirective, arguments: &[&Term], call: Option<usize>) -> Term {
        let address = form.as_pair().map_or(0, |form| Rc::as_ptr(form).addr());
        match (directive, arguments) {
            (StepDirective::Call, &[stem, _, body])
                if let Some((stem, index)) = name_in(stem).zip(self.graph.index(form)) =>
            {
                deeper(|| self.call(stem, index, body))
            }
            (StepDirective::Redex, &[inner]) => {
                let written = self.write(inner, call);
                if let Term::Cell(cell) = inner {
                    self.reads_quietly = is_object(&cell.get()) && self.reads_as(&cell.get(), call).same(&written);
                }
                stamped(directive.with([written]), form.as_pair().map_or(Stamp::WRITTEN, |form| form.stamp()))
            }
            (StepDirective::Original, &[name]) if let Some(name) = name_in(name) => self.original(name, call),
            (StepDirective::Library, &[name]) if let Some(library) = name_in(name) => {
                let known = self.libraries.iter().find(|(other, _)| *other == library).map(|&(_, name)| name);
                let name = known.unwrap_or_else(|| self.names.of_library(self.graph, library));
                self.libraries.extend(known.is_none().then_some((library, name)));
                self.needing(name)
            }
            (StepDirective::AsWritten, &[value]) => self.as_written(value),
            (StepDirective::IfTopLevel, &[variable, then, otherwise]) => {
                let is_at_top_level =
                    self.graph.index(variable).is_some_and(|index| self.names.variables[index].is_some());
                self.write(if is_at_top_level { then } else { otherwise }, call)
            }
            (StepDirective::IfShared | StepDirective::IfUnchanged, &[_, _, otherwise]) => {
                self.write(self.graph.chosen.get(&address).unwrap_or(otherwise), call)
            }
            (
                StepDirective::Assigned | StepDirective::AssignedWithin | StepDirective::Outer | StepDirective::Loop,
                &[inner, ..],
            ) => self.write(inner, call),
            _ => fold(Symbol::new("spelling"), None),
        }
    }

    fn variable(&mut self, term: &Term, cell: &StoreCell) -> Term {
        match self.graph.index(term).map(|index| self.names.variables[index]) {
            Some(None) => term.clone(),
            Some(Some(name)) => {
                self.written.variables.push(name);
                self.at_top_level(name)
            }
            None => self.at_top_level(cell.name.symbol()),
        }
    }

    fn original(&mut self, name: Symbol, call: Option<usize>) -> Term {
        match self.cx.respell(Phrase::Reference, &[Term::symbol(name), Term::boolean(self.cx.is_programs_own(name))]) {
            Some(other) => self.write(&other, call),
            None => self.at_top_level(name),
        }
    }

    /// The top-level form that has defined an object under the name that it still has.
    fn as_written(&self, value: &Term) -> Term {
        let (cx, own) = (self.cx, Noun::of(self.cx, value).stem);
        let defines_it = |form: &&Term| {
            let defined = cx.respell(Phrase::Silent, std::slice::from_ref(form)).unwrap_or_default();
            elements(&defined).any(|name| name.as_symbol() == Some(own))
        };
        let has_own_name = self.graph.index(value).and_then(|index| self.names.objects[index]) == Some(own);
        let form = self.earlier.iter().map(|(form, _)| form).rfind(defines_it).filter(|_| has_own_name);
        form.cloned().unwrap_or_else(|| fold(own, None))
    }

    fn at_top_level(&mut self, name: Symbol) -> Term {
        self.in_body.push(name);
        Term::symbol(name)
    }

    fn needing(&mut self, name: Symbol) -> Term {
        self.written.needs.push(name);
        self.at_top_level(name)
    }

    fn holder(&self, value: &Term, call: Option<usize>) -> Option<Term> {
        let holder = self.graph.holder(call?, value, self.moment)?;
        Some(Term::Cell(self.graph.variables[holder].cell.clone()))
    }

    /// The name that a variable's value is written as, or `Nil`.
    fn reads_as(&self, value: &Term, call: Option<usize>) -> Term {
        let reference = address_of(value).and_then(|address| self.graph.references.get(&address));
        let named = || match reference.and_then(StepDirective::of) {
            Some((StepDirective::Library | StepDirective::Original, name)) => name_in(name[0]),
            _ => self.names.objects[self.graph.index(value)?],
        };
        self.holder(value, call).or_else(|| named().map(Term::symbol)).unwrap_or_default()
    }

    fn object(&mut self, value: &Term, call: Option<usize>) -> Term {
        let graph = self.graph;
        if let Some(reference) = address_of(value).and_then(|address| graph.references.get(&address)) {
            return deeper(|| self.write(reference, call));
        }
        let Some(index) = graph.index(value) else { return fold(noun(value), None) };
        match (self.holder(value, call), self.names.objects[index], &graph.objects[index].recipe) {
            (Some(holder), ..) => holder,
            (_, Some(name), _) => self.needing(name),
            (_, None, Recipe::Expression(expression)) => stamped(deeper(|| self.write(expression, None)), VALUE),
            (_, None, _) => fold(noun(value), None),
        }
    }

    /// Defines a function that does what is left of a call, and gives the expression that stands for the call.
    fn call(&mut self, stem: Symbol, index: usize, body: &Term) -> Term {
        let (graph, name, outside) = (self.graph, self.names.passing(stem), std::mem::take(&mut self.in_body));
        let body = self.write(body, Some(index));
        let mut taken = std::mem::take(&mut self.in_body);
        let (mut own, mut parameters, mut outer) = (HashMap::new(), Vec::new(), Vec::new());
        for variable in
            graph.calls[index].variables.iter().map(|&at| &graph.variables[at]).filter(|one| one.call.is_some())
        {
            let wanted = self.cx.language.spellings.public(variable.cell.name.symbol());
            let name = if taken.contains(&wanted) || variable.cell.name.mark() != 0 {
                self.names.passing(wanted)
            } else {
                wanted
            };
            taken.push(name);
            own.insert(Rc::as_ptr(&variable.cell), name);
            if !matches!(variable.content, Term::Nil) {
                parameters.push(Term::list([Term::symbol(name), self.write(&variable.content, None)]));
            }
        }
        for name in graph.calls[index].assigned.iter().filter_map(|&variable| self.names.variables[variable]) {
            outer.extend((!outer.contains(&name)).then_some(name));
        }
        self.in_body = outside;
        let arguments = [
            Term::symbol(name),
            Term::list(parameters),
            Term::list(outer.into_iter().map(Term::symbol)),
            named(&body, &own),
        ];
        let both = self.cx.respell(Phrase::Call, &arguments).unwrap_or_default();
        let [definition, expression] = elements(&both).collect::<Vec<_>>()[..] else { return fold(stem, None) };
        self.written.statements.push(definition.clone());
        expression.clone()
    }
}

fn named(term: &Term, own: &HashMap<*const StoreCell, Symbol>) -> Term {
    match term {
        Term::Cell(cell) => Term::symbol(own.get(&Rc::as_ptr(cell)).copied().unwrap_or(cell.name.symbol())),
        _ => map_elements(term, |part| named(part, own)),
    }
}
