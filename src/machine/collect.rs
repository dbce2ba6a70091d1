//! Collecting cycles, by trial deletion. Reference counts free everything else.
//!
//! Every cycle passes through an object that was assigned, so the search starts from those. An object whose reference
//! count exceeds its references from within the search is live, and so is all that it reaches. The rest are emptied.
//!
//! Nearly all cycles are a body's frame and the functions that it defines. Those are freed early, with no search.

use std::rc::{Rc, Weak};

use hashbrown::{HashMap, HashSet};

use super::Machine;
use crate::term::{self, CellKind, Closure, Cons, Context, EnvFrame, Layer, Pair, StoreCell, Term};

/// The fewest assignments of new cells between two collections.
const MIN_INTERVAL: usize = 512;
/// The assignments between two sweeps of the latest cells.
const SWEEP_INTERVAL: usize = 32;
/// The least growth of the data, in bytes, that brings a collection forward.
const MIN_GROWTH: usize = 1 << 20;

pub struct Collector {
    watched: Vec<Watched>,
    pub is_due: bool,
    sweeps: u8,
    sweep_at: usize,
    collect_at: usize,
    /// The bytes in use after the last collection.
    bytes: usize,
    /// How much the last collection found alive.
    live: usize,
}

enum Watched {
    Cell(Weak<StoreCell>),
    Cons(Weak<Cons>),
    Datum(Weak<term::Object>),
}

#[derive(Clone)]
enum Collectable {
    Cell(Rc<StoreCell>),
    Cons(Rc<Cons>),
    Datum(Rc<term::Object>),
    Pair(Rc<Pair>),
    Closure(Rc<Closure>),
    Frame(Rc<EnvFrame>),
    Layer(Rc<Layer>),
}

struct Candidate {
    object: Collectable,
    references_from_within: usize,
    live: bool,
}

impl Machine<'_> {
    #[inline]
    pub(super) fn collect_if_due(&mut self) {
        if self.collector.is_due {
            let held = self.held_directly();
            self.collector.collect(&held);
        }
    }

    /// The addresses of the machine's environments and of what their variables hold. These are alive, and the search
    /// need not go through them into all the live data.
    #[cold]
    fn held_directly(&self) -> HashSet<usize> {
        let (mut held, mut terms) = (HashSet::new(), self.operands.clone());
        for env in self.frames.iter().map(|frame| &frame.env).chain([&self.focus.env]) {
            let new = env.frames().take_while(|frame| held.insert(Rc::as_ptr(frame).addr()));
            terms.extend(new.flat_map(|frame| frame.terms.iter().cloned()));
        }
        for term in terms {
            let content = if let Term::Cell(cell) = &term { cell.get() } else { Term::Nil };
            held.extend([term, content].iter().filter_map(Collectable::of).map(|object| object.address()));
        }
        held
    }
}

impl Collector {
    pub fn new() -> Collector {
        Collector {
            watched: Vec::new(),
            is_due: false,
            sweeps: 0,
            sweep_at: SWEEP_INTERVAL,
            collect_at: MIN_INTERVAL,
            bytes: term::bytes_in_use(),
            live: 0,
        }
    }

    /// Takes note of an object that has been assigned. `memory` is the limit on the whole process, in bytes.
    pub fn watch(&mut self, assigned: &Term, memory: usize) {
        self.watched.push(match assigned {
            Term::Cell(cell) if !cell.watched.replace(true) => Watched::Cell(Rc::downgrade(cell)),
            Term::Cons(cons) if !cons.watched.replace(true) => Watched::Cons(Rc::downgrade(cons)),
            Term::Object(object) if !object.watched.replace(true) => Watched::Datum(Rc::downgrade(object)),
            _ => return,
        });
        if self.watched.len() >= self.sweep_at {
            // Every second sweep reaches twice as far back, and so on, for the bodies that have lasted longer.
            self.sweeps = self.sweeps % 8 + 1;
            self.sweep(self.watched.len().saturating_sub((2 * SWEEP_INTERVAL) << self.sweeps.trailing_zeros()));
        }
        // Near the limit on memory the data may grow by less, so that garbage is not what reaches it.
        let growth =
            (self.bytes / 2).min(memory.saturating_sub(2 * self.bytes) / 8).max(self.bytes / 16).max(MIN_GROWTH);
        if !self.is_due && (self.watched.len() >= self.collect_at || term::bytes_in_use() > self.bytes + growth) {
            self.sweep(0);
            self.is_due = self.watched.len() >= self.collect_at / 2 || term::bytes_in_use() > self.bytes + growth / 2;
        }
    }

    /// Frees the bodies that have ended, among those of the cells watched from this index on. An inner body holds the one
    /// around it, so the latest go first.
    fn sweep(&mut self, from: usize) {
        let mut last = std::ptr::null();
        for watched in self.watched[from..].iter().rev() {
            let body = match watched {
                Watched::Cell(cell) if let Some(Term::Closure(function)) = cell.upgrade().map(|cell| cell.get()) => {
                    function.env.top().cloned()
                }
                _ => None,
            };
            if let Some(body) = body.filter(|body| std::mem::replace(&mut last, Rc::as_ptr(body)) != Rc::as_ptr(body)) {
                free_if_ended(&body);
            }
        }
        self.watched.extract_if(from.., |watched| watched.is_gone()).for_each(drop);
        self.sweep_at = self.watched.len() + SWEEP_INTERVAL;
    }

    pub fn collect_if_small(&mut self) {
        if !self.watched.is_empty() && self.watched.len() + self.live < MIN_INTERVAL {
            self.collect(&HashSet::new());
        }
    }

    /// Collects for the last time. What lives on is watched again by whichever machine next assigns it.
    pub fn finish(&mut self) {
        if !self.watched.is_empty() {
            self.sweep(0);
            self.collect(&HashSet::new());
        }
        for object in self.watched.drain(..).filter_map(|watched| watched.object()) {
            match object {
                Collectable::Cell(cell) => cell.watched.set(false),
                Collectable::Cons(cons) => cons.watched.set(false),
                Collectable::Datum(object) => object.watched.set(false),
                _ => {}
            }
        }
    }

    /// The objects at the addresses `alive` are left out of the search.
    fn collect(&mut self, alive: &HashSet<usize>) {
        let is_in_doubt = |object: &Collectable| !alive.contains(&object.address());
        let node = |object| Candidate { object, references_from_within: 0, live: false };
        let mut nodes: Vec<Candidate> =
            self.watched.iter().filter_map(Watched::object).filter(is_in_doubt).map(node).collect();
        let mut index: HashMap<usize, usize> = HashMap::with_capacity(8 * nodes.len().min(MIN_INTERVAL));
        index.extend(nodes.iter().enumerate().map(|(at, one)| (one.object.address(), at)));
        let mut next = 0;
        while next < nodes.len() {
            nodes[next].object.clone().each_child(|child| {
                if !is_in_doubt(&child) {
                    return;
                }
                let at = *index.entry(child.address()).or_insert(nodes.len());
                if at == nodes.len() {
                    nodes.push(node(child));
                }
                nodes[at].references_from_within += 1;
            });
            next += 1;
        }
        // One reference to each object is its node's own.
        let mut held: Vec<usize> = (0..nodes.len())
            .filter(|&at| nodes[at].object.references() > nodes[at].references_from_within + 1)
            .collect();
        while let Some(at) = held.pop() {
            if !std::mem::replace(&mut nodes[at].live, true) {
                nodes[at].object.each_child(|child| held.extend(index.get(&child.address())));
            }
        }
        let size = |node: &Candidate| {
            if let Collectable::Datum(object) = &node.object { 1 + object.fields.borrow().len() / 8 } else { 1 }
        };
        self.live = nodes.iter().filter(|node| node.live).map(size).sum();
        for node in nodes.into_iter().filter(|node| !node.live) {
            match node.object {
                Collectable::Cell(cell) => cell.set(Term::Nil),
                Collectable::Cons(cons) => drop(cons.parts.take()),
                Collectable::Datum(object) => drop(object.fields.take()),
                _ => {}
            }
        }
        self.watched.retain(|watched| !watched.is_gone());
        // The interval grows with the live data, so the amortised cost of an assignment is constant.
        self.collect_at = 2 * self.watched.len() + MIN_INTERVAL + (self.live + alive.len()) / 2;
        self.sweep_at = self.watched.len() + SWEEP_INTERVAL;
        (self.bytes, self.is_due) = (term::bytes_in_use(), false);
    }
}

/// Empties a frame's cells if nothing holds the frame but its caller, and functions that only those cells hold.
fn free_if_ended(body: &Rc<EnvFrame>) {
    let cells = body.terms.iter().filter_map(|term| match term {
        Term::Cell(cell) if Rc::strong_count(cell) == 1 => Some(cell),
        _ => None,
    });
    // `get` makes one more reference to the function.
    let holds_own_function = |cell: &&Rc<StoreCell>| {
        matches!(cell.get(), Term::Closure(function)
            if Rc::strong_count(&function) == 2 && function.env.top().is_some_and(|frame| Rc::ptr_eq(frame, body)))
    };
    if Rc::strong_count(body) == 1 + cells.clone().filter(holds_own_function).count() {
        cells.for_each(|cell| cell.set(Term::Nil));
    }
}

impl Watched {
    fn is_gone(&self) -> bool {
        0 == match self {
            Watched::Cell(cell) => cell.strong_count(),
            Watched::Cons(cons) => cons.strong_count(),
            Watched::Datum(object) => object.strong_count(),
        }
    }

    fn object(&self) -> Option<Collectable> {
        match self {
            Watched::Cell(cell) => cell.upgrade().map(Collectable::Cell),
            Watched::Cons(cons) => cons.upgrade().map(Collectable::Cons),
            Watched::Datum(object) => object.upgrade().map(Collectable::Datum),
        }
    }
}

impl Collectable {
    fn of(term: &Term) -> Option<Collectable> {
        match term {
            Term::Cell(cell) if cell.kind.get() != CellKind::Global => Some(Collectable::Cell(cell.clone())),
            Term::Cons(cons) => Some(Collectable::Cons(cons.clone())),
            Term::Object(object) => Some(Collectable::Datum(object.clone())),
            Term::Pair(pair) if pair.holds_objects() => Some(Collectable::Pair(pair.clone())),
            Term::Closure(closure) => Some(Collectable::Closure(closure.clone())),
            Term::Context(Context(layer)) => layer.clone().map(Collectable::Layer),
            _ => None,
        }
    }

    fn each_child(&self, visit: impl FnMut(Collectable)) {
        let frame = |frame: &Rc<EnvFrame>| Collectable::Frame(frame.clone());
        match self {
            Collectable::Cell(cell) => Collectable::of(&cell.get()).into_iter().for_each(visit),
            Collectable::Cons(cons) => cons.parts.borrow().iter().filter_map(Collectable::of).for_each(visit),
            Collectable::Datum(object) => object.fields.borrow().iter().filter_map(Collectable::of).for_each(visit),
            Collectable::Pair(pair) => [&pair.head, &pair.tail].into_iter().filter_map(Collectable::of).for_each(visit),
            Collectable::Closure(closure) => closure.env.top().map(frame).into_iter().for_each(visit),
            Collectable::Frame(own) => {
                own.terms.iter().filter_map(Collectable::of).chain(own.links().map(frame)).for_each(visit)
            }
            Collectable::Layer(layer) => layer
                .env
                .top()
                .map(frame)
                .into_iter()
                .chain(layer.outer.0.clone().map(Collectable::Layer))
                .for_each(visit),
        }
    }

    fn address(&self) -> usize {
        self.identify().0
    }

    fn references(&self) -> usize {
        self.identify().1
    }

    fn identify(&self) -> (usize, usize) {
        fn of<T>(object: &Rc<T>) -> (usize, usize) {
            (Rc::as_ptr(object).addr(), Rc::strong_count(object))
        }
        match self {
            Collectable::Cell(cell) => of(cell),
            Collectable::Cons(cons) => of(cons),
            Collectable::Datum(object) => of(object),
            Collectable::Pair(pair) => of(pair),
            Collectable::Closure(closure) => of(closure),
            Collectable::Frame(frame) => of(frame),
            Collectable::Layer(layer) => of(layer),
        }
    }
}
