//! Collecting cycles, by trial deletion. Reference counts free everything else.
//!
//! Every cycle passes through an assigned cell. Of all that such cells reach, whatever has more references
//! than the others account for is held from outside, and so is what it reaches. The other cells are emptied.

use std::rc::{Rc, Weak};

use hashbrown::HashMap;

use crate::term::{Closure, Context, Frame, Layer, Pair, StoreCell, Term};

/// The fewest assignments of new cells between two collections.
const MIN_INTERVAL: usize = 512;

#[derive(Default)]
pub struct Collector {
    watched: Vec<Weak<StoreCell>>,
    collect_at: usize,
}

#[derive(Clone)]
enum Object {
    Cell(Rc<StoreCell>),
    Pair(Rc<Pair>),
    Closure(Rc<Closure>),
    Frame(Rc<Frame>),
    Layer(Rc<Layer>),
}

struct Node {
    object: Object,
    references_from_within: usize,
    live: bool,
}

impl Collector {
    pub fn watch(&mut self, cell: &Rc<StoreCell>) {
        if !cell.watched.replace(true) {
            self.watched.push(Rc::downgrade(cell));
            if self.watched.len() >= self.collect_at.max(MIN_INTERVAL) {
                self.collect();
            }
        }
    }

    pub fn collect(&mut self) {
        let node = |object| Node { object, references_from_within: 0, live: false };
        let mut nodes: Vec<Node> = self.watched.iter().filter_map(Weak::upgrade).map(Object::Cell).map(node).collect();
        let mut index: HashMap<usize, usize> =
            nodes.iter().enumerate().map(|(at, one)| (one.object.address(), at)).collect();
        let mut next = 0;
        while next < nodes.len() {
            nodes[next].object.clone().each_child(|child| {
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
                nodes[at].object.each_child(|child| held.push(index[&child.address()]));
            }
        }
        let live = nodes.iter().filter(|node| node.live).count();
        for node in nodes.into_iter().filter(|node| !node.live) {
            if let Object::Cell(cell) = node.object {
                cell.set(Term::Nil);
            }
        }
        self.watched.retain(|cell| cell.strong_count() > 0);
        // The wait grows with the work, so that each assignment pays a constant share.
        self.collect_at = self.watched.len() + MIN_INTERVAL + live / 2;
    }
}

impl Object {
    fn of(term: &Term) -> Option<Object> {
        match term {
            Term::Cell(cell) => Some(Object::Cell(cell.clone())),
            Term::Pair(pair) if pair.holds_objects() => Some(Object::Pair(pair.clone())),
            Term::Closure(closure) => Some(Object::Closure(closure.clone())),
            Term::Context(Context(layer)) => layer.clone().map(Object::Layer),
            _ => None,
        }
    }

    fn each_child(&self, visit: impl FnMut(Object)) {
        let frame = |frame: &Rc<Frame>| Object::Frame(frame.clone());
        match self {
            Object::Cell(cell) => Object::of(&cell.get()).into_iter().for_each(visit),
            Object::Pair(pair) => [&pair.head, &pair.tail].into_iter().filter_map(Object::of).for_each(visit),
            Object::Closure(closure) => closure.env.top().map(frame).into_iter().for_each(visit),
            Object::Frame(own) => own.terms.iter().filter_map(Object::of).chain(own.links().map(frame)).for_each(visit),
            Object::Layer(layer) => {
                layer.env.top().map(frame).into_iter().chain(layer.outer.0.clone().map(Object::Layer)).for_each(visit)
            }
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
            Object::Cell(cell) => of(cell),
            Object::Pair(pair) => of(pair),
            Object::Closure(closure) => of(closure),
            Object::Frame(frame) => of(frame),
            Object::Layer(layer) => of(layer),
        }
    }
}
