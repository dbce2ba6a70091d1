//! All that a step can reach: its objects with their uses, its variables, and the calls in progress that own those.

use std::rc::Rc;

use hashbrown::HashMap;

use super::code::CodeReader;
use super::directive::{StepDirective, elements, is_redex};
use super::recipe::{Recipe, Recipes, construction, is_object, original};
use crate::term::{CellKind, StoreCell, Term, deeper};
use crate::trace::named::address_of;

/// Whether an object stays as it is until the loop with so many layers around it has ended.
pub type Foresight<'f> = &'f mut dyn FnMut(&Term, usize) -> bool;

#[derive(Default)]
pub struct HeapGraph {
    /// In the order met, as are the rest.
    pub objects: Vec<HeapObject>,
    pub variables: Vec<HeapVariable>,
    pub calls: Vec<CallInProgress>,
    /// By the address of an object, a cell, or a call's form: its index among its kind.
    indices: HashMap<usize, usize>,
    pub references: HashMap<usize, Term>,
    /// By the address of an `if-shared` or an `if-unchanged`: the alternative that it has taken.
    pub chosen: HashMap<usize, Term>,
}

pub struct HeapObject {
    pub value: Term,
    pub recipe: Recipe,
    /// How many places refer to it, other than through a call's variable.
    pub uses: usize,
    pub last_read: Moment,
    is_open: bool,
}

pub struct HeapVariable {
    pub cell: Rc<StoreCell>,
    /// `Nil` if it has no value.
    pub content: Term,
    /// The one call that mentions it. With none, it is at the top level.
    pub call: Option<usize>,
    pub is_assigned: bool,
}

#[derive(Default)]
pub struct CallInProgress {
    pub variables: Vec<usize>,
    /// Those that its own statements assign, whosever they are.
    pub assigned: Vec<usize>,
    /// The objects that stand in its body.
    values: Vec<(usize, Moment)>,
}

/// When an expression of the step's program is evaluated. By then a variable may hold something else than now.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Moment {
    /// Before anything is assigned.
    #[default]
    AtOnce,
    AfterRedex,
    /// Perhaps in a later top-level form.
    AnyTime,
}

/// Where in the step a term is.
#[derive(Clone, Copy, Default)]
struct StepSite {
    call: Option<usize>,
    /// Whether it is in the step's term, and not in the state.
    is_in_term: bool,
    /// How many layers are around the loop that alone uses it.
    in_loop: Option<usize>,
}

pub struct GraphBuilder<'b, 'r> {
    graph: HeapGraph,
    reader: &'b mut CodeReader<'r>,
    recipes: &'b mut Recipes,
    foresight: Foresight<'b>,
    moment: Moment,
    /// The sources of loops come last, so that all other uses of them are known.
    sources: Vec<(Term, StepSite, Moment)>,
    path: Vec<usize>,
    /// The objects that must be made by statements, since they hold themselves.
    on_cycles: Vec<usize>,
}

impl HeapGraph {
    pub fn index(&self, term: &Term) -> Option<usize> {
        let address = term.as_pair().map(|form| Rc::as_ptr(form).addr()).or_else(|| address_of(term))?;
        self.indices.get(&address).copied()
    }

    /// A variable of a call's own that holds an object, and still will at that moment.
    pub fn holder(&self, call: usize, value: &Term, moment: Moment) -> Option<usize> {
        self.calls[call].variables.iter().copied().find(|&index| {
            let HeapVariable { content, call: owner, is_assigned, .. } = &self.variables[index];
            *owner == Some(call) && content.same(value) && (moment == Moment::AtOnce || !is_assigned)
        })
    }
}

impl<'b, 'r> GraphBuilder<'b, 'r> {
    pub fn new(reader: &'b mut CodeReader<'r>, recipes: &'b mut Recipes, foresight: Foresight<'b>) -> Self {
        let (graph, moment, sources, path, on_cycles) = Default::default();
        GraphBuilder { graph, reader, recipes, foresight, moment, sources, path, on_cycles }
    }

    pub fn build(mut self, globals: &[Rc<StoreCell>], term: &Term) -> HeapGraph {
        for cell in globals {
            self.variable(cell, None);
        }
        self.moment = first_moment(term);
        self.walk(term, StepSite { is_in_term: true, ..StepSite::default() });
        let (mut variables, mut sources) = (0, 0);
        loop {
            let (term, site);
            if let Some(variable) = self.graph.variables.get(variables) {
                (term, site, self.moment) = (variable.content.clone(), StepSite::default(), Moment::AtOnce);
                variables += 1;
            } else if let Some(source) = self.sources.get(sources) {
                (term, site, self.moment) = source.clone();
                sources += 1;
            } else {
                break;
            }
            self.source(&term, site);
        }
        for call in 0..self.graph.calls.len() {
            for (object, moment) in std::mem::take(&mut self.graph.calls[call].values) {
                if self.graph.holder(call, &self.graph.objects[object].value, moment).is_none() {
                    self.count(object, moment);
                }
            }
        }
        for object in std::mem::take(&mut self.on_cycles) {
            let HeapObject { value, recipe, .. } = &mut self.graph.objects[object];
            if let (Recipe::Expression(_), Some(opened)) = (&*recipe, construction(self.reader, value)) {
                *recipe = opened;
            }
        }
        self.graph
    }

    fn walk(&mut self, term: &Term, site: StepSite) {
        match (StepDirective::of(term), term) {
            (Some((directive, arguments)), _) => self.directive(term, directive, &arguments, site),
            (_, Term::Pair(_)) => elements(term).for_each(|part| deeper(|| self.walk(part, site))),
            (_, Term::Cell(cell)) => self.variable(cell, site.call),
            _ if is_object(term) => self.object(term, StepSite { in_loop: None, ..site }),
            _ => {}
        }
        if is_redex(term) {
            self.moment = Moment::AfterRedex;
        }
    }

    /// An object is in a loop only if it is that loop's source, or in turn the source of that.
    fn source(&mut self, term: &Term, site: StepSite) {
        if is_object(term) { self.object(term, site) } else { self.walk(term, site) }
    }

    fn directive(&mut self, form: &Term, directive: StepDirective, arguments: &[&Term], site: StepSite) {
        let address = form.as_pair().map_or(0, |form| Rc::as_ptr(form).addr());
        match (directive, arguments) {
            (StepDirective::Call, [_, variables, body]) => {
                let (index, call) = (self.graph.calls.len(), Some(self.graph.calls.len()));
                self.graph.indices.insert(address, index);
                self.graph.calls.push(CallInProgress::default());
                let outside = self.moment;
                self.moment = if site.is_in_term { outside } else { Moment::AnyTime };
                self.walk(variables, StepSite { call, ..site });
                let parameters = self.graph.calls[index].variables.len();
                deeper(|| self.walk(body, StepSite { call, ..site }));
                // In the order met, they would change places from step to step.
                let HeapGraph { calls, variables, .. } = &mut self.graph;
                calls[index].variables[parameters..].sort_by_key(|&one| variables[one].cell.name.symbol().text());
                self.moment = if site.is_in_term { self.moment } else { outside };
            }
            (StepDirective::Assigned | StepDirective::AssignedWithin, [target]) => {
                self.walk(target, site);
                let cell = target.subterms().find(|part| matches!(part, Term::Cell(_)));
                let Some(variable) = cell.and_then(|cell| self.graph.index(cell)) else { return };
                self.graph.variables[variable].is_assigned = true;
                if let (StepDirective::Assigned, Some(call)) = (directive, site.call) {
                    self.graph.calls[call].assigned.push(variable);
                }
            }
            (StepDirective::Loop, &[source, &Term::Int(depth)]) if site.is_in_term => {
                self.sources.push((source.clone(), StepSite { in_loop: Some(depth as usize), ..site }, self.moment));
            }
            (StepDirective::Loop, &[source, _]) => deeper(|| self.source(source, site)),
            (StepDirective::IfShared | StepDirective::IfUnchanged, &[object, then, otherwise]) => {
                let holds = match (directive, site.in_loop) {
                    (StepDirective::IfShared, depth) => depth.is_none() || self.graph.index(object).is_some(),
                    (_, depth) => depth.is_some_and(|depth| !is_object(object) || (self.foresight)(object, depth)),
                };
                let chosen =
                    self.graph.chosen.entry(address).or_insert(if holds { then } else { otherwise }.clone()).clone();
                deeper(|| self.walk(&chosen, site));
            }
            _ => arguments.iter().for_each(|part| deeper(|| self.walk(part, site))),
        }
    }

    /// The language's own variables are left out.
    fn variable(&mut self, cell: &Rc<StoreCell>, call: Option<usize>) {
        let is_global = cell.kind.get() == CellKind::Global;
        if is_global && original(self.reader.cx, cell.name.symbol()).is_some_and(|own| Rc::ptr_eq(&own, cell)) {
            return;
        }
        let (call, count) = (call.filter(|_| !is_global), self.graph.variables.len());
        let index = *self.graph.indices.entry(Rc::as_ptr(cell).addr()).or_insert(count);
        if index < count {
            self.graph.variables[index].call.take_if(|owner| Some(*owner) != call);
            return;
        }
        let content = self.reader.alone(&cell.get());
        self.graph.variables.push(HeapVariable { cell: cell.clone(), content, call, is_assigned: false });
        call.into_iter().for_each(|call| self.graph.calls[call].variables.push(index));
    }

    fn object(&mut self, value: &Term, site: StepSite) {
        let known = self.graph.index(value);
        let recipe = known.is_none().then(|| self.recipes.of(self.reader, value));
        if let Some(Recipe::Reference(reference)) = recipe {
            self.graph.references.insert(address_of(value).unwrap_or(0), reference.clone());
            return deeper(|| self.walk(&reference, site));
        }
        let index = known.unwrap_or(self.graph.objects.len());
        if let Some(recipe) = recipe.clone() {
            self.graph.indices.insert(address_of(value).unwrap_or(0), index);
            let (value, last_read) = (value.clone(), Moment::AtOnce);
            self.graph.objects.push(HeapObject { value, recipe, uses: 0, last_read, is_open: false });
        }
        match site.call {
            Some(call) => self.graph.calls[call].values.push((index, self.moment)),
            None => self.count(index, self.moment),
        }
        match recipe {
            Some(recipe) => self.parts(index, &recipe, site),
            None if self.graph.objects[index].is_open => self.note_cycle(index),
            None => {}
        }
    }

    fn parts(&mut self, index: usize, recipe: &Recipe, site: StepSite) {
        let outside = self.moment;
        self.graph.objects[index].is_open = true;
        self.path.push(index);
        match recipe {
            Recipe::Reference(term) | Recipe::Expression(term) => {
                deeper(|| self.walk(term, StepSite { call: None, is_in_term: false, ..site }))
            }
            Recipe::Statements(statements) => {
                self.moment = Moment::AtOnce;
                deeper(|| statements.iter().for_each(|statement| self.walk(statement, StepSite::default())));
            }
        }
        self.path.pop();
        (self.graph.objects[index].is_open, self.moment) = (false, outside);
    }

    fn note_cycle(&mut self, first: usize) {
        let Some(start) = self.path.iter().rposition(|&other| other == first) else { return };
        let HeapObject { value, recipe, .. } = &self.graph.objects[first];
        if matches!(recipe, Recipe::Statements(_)) {
            return;
        }
        let can_be_opened = construction(self.reader, value).is_some();
        self.on_cycles.extend(if can_be_opened { &self.path[start..=start] } else { &self.path[start..] });
    }

    fn count(&mut self, object: usize, moment: Moment) {
        let object = &mut self.graph.objects[object];
        (object.uses, object.last_read) = (object.uses + 1, object.last_read.max(moment));
    }
}

/// If a phrase has taken the redex apart, it is not known what comes before it.
pub fn first_moment(term: &Term) -> Moment {
    if term.subterms().any(is_redex) { Moment::AtOnce } else { Moment::AfterRedex }
}
