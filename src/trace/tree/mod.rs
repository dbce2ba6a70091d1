//! A nondeterministic run: its states, with equal ones merged, searched breadth first.

mod outline;
mod path;

use std::collections::VecDeque;
use std::rc::Rc;

use hashbrown::HashMap;

pub use outline::{Distance, Leaf, TreeRow};

use super::walker::{AppliedRule, Arrival, Shown, WalkStatus, Walker};
use crate::machine::Fork;
use crate::semantics::Wanted;
use crate::syntax::{Diagnostic, Severity, plural};
use crate::term::{Symbol, Term};
use path::Start;

/// The first node is where the run first branched.
pub struct StateTree {
    pub nodes: Vec<StateNode>,
    /// Why the search stopped early, if it did.
    pub limit: Option<Diagnostic>,
    /// How far the first node is from the start of its top-level form.
    pub start: Distance,
    /// In a language that interleaves: the nearest node that fails, and the shortest path to it in words.
    failure: Option<(usize, String)>,
}

#[derive(Default)]
pub struct StateNode {
    pub shown: Option<Shown>,
    pub edges: Vec<Edge>,
    /// All that was printed on the way here, since the first node.
    pub output: String,
    pub ending: Option<Result<Option<String>, Diagnostic>>,
    /// Whether the search came as far as its edges.
    pub is_explored: bool,
    /// The node that the search first came from, and by which of its forks.
    found_by: Option<(usize, usize)>,
    /// The next shown node on the shortest path to a failure, if this one is on it.
    next_on_path: Option<usize>,
}

#[derive(Clone)]
pub struct Edge {
    pub rule: Option<AppliedRule>,
    pub output: String,
    pub to: usize,
    /// The news of the store on this way to the node, which may have been found by another.
    pub store: Vec<(Symbol, Term)>,
    pub distance: Distance,
    /// Which result is taken, at each step on the way that has several.
    pub choices: Vec<usize>,
    /// The term that it leaves, with its own redex, if the steps from there have different ones.
    pub departure: Option<Rc<Shown>>,
    /// Whether it is on the shortest path to a failure. Only `shown_edges` sets this.
    pub is_on_path: bool,
}

impl StateNode {
    /// The text of its value, if the run ends here with one that is printed.
    pub fn value(&self) -> Option<&str> {
        self.ending.as_ref()?.as_ref().ok()?.as_deref()
    }
}

impl StateTree {
    /// Explores all that follows a walker which has stopped at a branch. `shown` is the term there, if it was shown.
    /// If not, `rule` is that of the first hidden step on the way from the last shown term, if there was any.
    pub fn explore(walker: &mut Walker, rule: Option<AppliedRule>, shown: Option<Shown>) -> StateTree {
        let (rule, start) = (rule.filter(|_| shown.is_none()), Distance::run_by(&walker.machine));
        let mut tree =
            StateTree { nodes: vec![StateNode { shown, ..StateNode::default() }], limit: None, start, failure: None };
        walker.forget_program();
        let searched =
            if walker.machine.cx.language.interleaves { tree.search_graph(walker) } else { tree.search(walker) };
        tree.limit = searched.err();
        tree.nodes[0].edges.iter_mut().for_each(|edge| edge.rule = rule.or(edge.rule));
        tree
    }

    /// The search in a language that interleaves, where each state is a node.
    fn search_graph(&mut self, walker: &mut Walker) -> Result<(), Diagnostic> {
        walker.stops_at_each_state = true;
        let start = Start::of(walker)?;
        self.nodes[0].ending = broken_invariant(walker)?.map(Err);
        let searched = if self.nodes[0].ending.is_none() { self.search(walker) } else { Ok(()) };
        self.find_shortest_path(walker, start).and(searched)
    }

    fn search(&mut self, walker: &mut Walker) -> Result<(), Diagnostic> {
        // By a state's key or an error's message, and all that has been printed.
        let mut known: HashMap<(Result<String, String>, String), usize> =
            key_of_state(walker)?.map(|state| ((Ok(state), String::new()), 0)).into_iter().collect();
        let forks = |walker: &mut Walker, node: usize| {
            // Every branch must hear of the changes that hidden steps have made.
            let contents = (walker.store.clone(), walker.machine.assigned.clone(), walker.machine.has_changed_data);
            let forks = walker.machine.fork();
            let is_choice = forks.len() > 1;
            let choice = move |index| is_choice.then_some(index);
            forks.into_iter().enumerate().map(move |(index, fork)| (node, fork, choice(index), contents.clone()))
        };
        let mut pending: VecDeque<(usize, Fork, _, _)> = forks(walker, 0).collect();
        while let Some((from, fork, choice, contents)) = pending.pop_front() {
            walker.machine.resume(&fork);
            (walker.store, walker.machine.assigned, walker.machine.has_changed_data) = contents;
            let departure =
                self.nodes[from].shown.as_ref().map_or(Ok(None), |shown| walker.with_chosen_redex(shown))?;
            let before = Distance::run_by(&walker.machine);
            let Arrival { rule, output, shown, then, .. } = walker.advance();
            let distance = Distance::run_by(&walker.machine) - before;
            let store = shown.as_ref().map_or(Vec::new(), |shown| shown.store.clone());
            let so_far = self.nodes[from].output.clone() + &output;
            let ending = match then {
                WalkStatus::Ends(Err(error)) if error.severity != Severity::Failed => return Err(error),
                WalkStatus::Ends(ending) => Some(ending),
                WalkStatus::Continues | WalkStatus::Branches => None,
            };
            let state = match &ending {
                Some(Err(error)) if shown.is_none() => Some(Err(error.message.clone())),
                _ => key_of_state(walker)?.map(Ok),
            };
            let to = state
                .map_or(self.nodes.len(), |state| *known.entry((state, so_far.clone())).or_insert(self.nodes.len()));
            if to == self.nodes.len() {
                let states = walker.machine.cx.limits.states;
                if to >= states {
                    return Err(Diagnostic::limit(
                        format!("stopped after {}", plural(states, "state")),
                        "--max-states",
                    ));
                }
                let ending = match ending {
                    Some(Err(_)) => ending,
                    _ => broken_invariant(walker)?.map(Err).or(ending),
                };
                let waiting = pending.len();
                pending.extend(ending.is_none().then(|| forks(walker, to)).into_iter().flatten());
                self.nodes.push(StateNode {
                    shown,
                    edges: Vec::new(),
                    output: so_far,
                    ending,
                    is_explored: pending.len() == waiting,
                    found_by: Some((from, choice.unwrap_or(0))),
                    next_on_path: None,
                });
            }
            self.nodes[from].is_explored = true;
            let choices = Vec::from_iter(choice);
            self.nodes[from].edges.push(Edge {
                rule,
                output,
                to,
                store,
                distance,
                choices,
                departure,
                is_on_path: false,
            });
        }
        Ok(())
    }

    /// The nodes where a run ends, from the leftmost choice to the rightmost.
    pub fn endings(&self) -> impl Iterator<Item = &StateNode> {
        self.depth_first().map(|(node, _)| node).filter(|node| node.ending.is_some())
    }

    /// Each node once, with how far it is from the start of its top-level form by the leftmost way.
    pub fn depth_first(&self) -> impl Iterator<Item = (&StateNode, Distance)> {
        let (mut pending, mut seen) = (vec![(0, self.start)], vec![false; self.nodes.len()]);
        std::iter::from_fn(move || {
            let (next, distance) =
                std::iter::from_fn(|| pending.pop()).find(|&(node, _)| !std::mem::replace(&mut seen[node], true))?;
            pending.extend(self.nodes[next].edges.iter().rev().map(|edge| (edge.to, distance + edge.distance)));
            Some((&self.nodes[next], distance))
        })
    }

    /// The edges from a node to the next shown ones, through any that are not shown.
    pub fn shown_edges(&self, from: usize) -> Vec<Edge> {
        let mut pending: Vec<Edge> = self.nodes[from].edges.iter().rev().cloned().collect();
        let (mut edges, mut seen) = (Vec::new(), hashbrown::HashSet::new());
        while let Some(edge) = pending.pop() {
            let node = &self.nodes[edge.to];
            if !seen.insert(edge.to) {
            } else if node.shown.is_some() || node.ending.is_some() {
                edges.push(Edge { is_on_path: self.nodes[from].next_on_path == Some(edge.to), ..edge });
            } else {
                pending.extend(node.edges.iter().rev().map(|next| Edge {
                    rule: edge.rule,
                    output: edge.output.clone() + &next.output,
                    to: next.to,
                    store: next.store.clone(),
                    distance: edge.distance + next.distance,
                    choices: [&edge.choices[..], &next.choices].concat(),
                    departure: edge.departure.clone(),
                    is_on_path: false,
                }));
            }
        }
        edges
    }

    /// The error that the run as a whole ends with, if any.
    pub fn verdict(&self) -> Result<(), Diagnostic> {
        let failures: Vec<&Diagnostic> =
            self.endings().filter_map(|node| node.ending.as_ref()?.as_ref().err()).collect();
        if let Some((node, path)) = &self.failure
            && let Some(Err(error)) = &self.nodes[*node].ending
        {
            let states = plural(self.nodes.len(), "state");
            let count = match &self.limit {
                Some(limit) => format!("{} of the first {states} failed; the search {}", failures.len(), limit.message),
                None => format!("{} of {states} failed", failures.len()),
            };
            return Err(error.clone().note(path.clone()).note(count));
        }
        match (&self.limit, failures.first()) {
            (Some(limit), _) => Err(limit.clone()),
            (None, Some(&first)) => Err(first.clone().note(format!(
                "{} of {} failed",
                failures.len(),
                plural(self.endings().count(), "outcome")
            ))),
            (None, None) if self.endings().next().is_none() => {
                Err(Diagnostic::new(Severity::Failed, "no branch of the run has an outcome"))
            }
            (None, None) => Ok(()),
        }
    }
}

/// A step may read as no change, as building a pair or reading a constant may. Where every state is a node, such a step
/// would pass for a loop, so the key also says where the next steps are.
fn key_of_state(walker: &mut Walker) -> Result<Option<String>, Diagnostic> {
    let machine = &walker.machine;
    let Some(mut key) = walker.printer.identity(machine)? else { return Ok(None) };
    if walker.stops_at_each_state {
        let contexts = machine.interleavings().iter().map(|step| &step.context).chain([machine.captured()]);
        let paths = contexts.map(|context| context.layers().flat_map(|layer| layer.hole_position.path.iter().rev()));
        paths.for_each(|path| key += &format!("\n{:?}", path.collect::<Vec<_>>()));
        key.extend(machine.next_cause().map(|cause| cause.name(machine.cx).text()));
    }
    Ok(Some(key))
}

/// The failure of the walker's state, if it lacks a property that every state must have.
fn broken_invariant(walker: &mut Walker) -> Result<Option<Diagnostic>, Diagnostic> {
    let cx = walker.machine.cx;
    let Some(invariant) = cx.invariant.filter(|_| cx.language.interleaves) else { return Ok(None) };
    let Some(state) = walker.printer.aside().state(&walker.machine, Wanted::Any)? else { return Ok(None) };
    match invariant(cx, &state.term.whole()) {
        Err(error) if error.severity == Severity::Failed => Ok(Some(error)),
        checked => checked.map(|()| None),
    }
}
