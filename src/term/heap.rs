//! A snapshot of the mutable objects that some terms reach, from which their contents can be restored.
//!
//! Its size is that of the live data. Unlike an undo log, it costs nothing per assignment and keeps no garbage alive.

use std::rc::{Rc, Weak};

use hashbrown::HashSet;

use super::{CellKind, Closure, Cons, Env, Meaning, Modules, StoreCell, Term};

#[derive(Default)]
pub struct Heap {
    cells: Vec<(Rc<StoreCell>, CellKind, Term)>,
    pairs: Vec<(Rc<Cons>, [Term; 2])>,
    /// Each other datum, and how many of `contents` are its own.
    data: Vec<(Term, usize)>,
    contents: Vec<Term>,
    /// A definition changes a function, by giving it a name.
    homes: Vec<(Rc<Closure>, Option<Weak<StoreCell>>)>,
    /// How many terms were looked at.
    pub size: usize,
}

#[derive(Default)]
struct Traversal {
    pending: Vec<Term>,
    seen: HashSet<usize>,
}

impl Heap {
    pub fn reached_from(roots: Vec<Term>, env: &Env) -> Heap {
        let (mut heap, mut search) = (Heap::default(), Traversal { pending: roots, ..Traversal::default() });
        search.add_env(env);
        while let Some(term) = search.pending.pop() {
            heap.size += 1;
            match &term {
                Term::Cell(cell) if search.is_new(cell) => {
                    search.pending.push(cell.get());
                    heap.cells.push((cell.clone(), cell.kind.get(), cell.get()));
                }
                Term::Closure(closure) if search.is_new(closure) => {
                    search.add_env(&closure.env);
                    heap.homes.push((closure.clone(), closure.first_home()));
                }
                Term::Pair(pair) if search.is_new(pair) => {
                    search.pending.extend([pair.tail.clone(), pair.head.clone()])
                }
                Term::Cons(pair) if search.is_new(pair) => {
                    let [first, second] = pair.parts.borrow().clone();
                    search.pending.extend([second.clone(), first.clone()]);
                    heap.pairs.push((pair.clone(), [first, second]));
                }
                Term::Cons(_) => {}
                Term::Context(context) => {
                    for layer in context.layers() {
                        if !search.is_new(layer) {
                            break;
                        }
                        search.add_env(&layer.env);
                    }
                }
                Term::Str(text) if text.is_constant => {}
                Term::Bytes(bytes) if bytes.is_constant => {}
                _ if term.identity().is_some_and(|address| search.seen.insert(address)) => {
                    let contents = term.contents();
                    search.pending.extend(contents.iter().cloned());
                    heap.data.push((term, contents.len()));
                    heap.contents.extend(contents);
                }
                _ => {}
            }
        }
        heap
    }

    pub fn restore(&self) {
        for (cell, kind, content) in &self.cells {
            cell.kind.set(*kind);
            cell.set(content.clone());
        }
        self.pairs.iter().for_each(|(pair, parts)| drop(pair.parts.replace(parts.clone())));
        let mut start = 0;
        for (datum, length) in &self.data {
            datum.restore(&self.contents[start..start + length]);
            start += length;
        }
        self.homes.iter().for_each(|(closure, home)| closure.home.set(home.clone()));
    }
}

impl Traversal {
    fn is_new<T>(&mut self, object: &Rc<T>) -> bool {
        self.seen.insert(Rc::as_ptr(object).addr())
    }

    fn add_env(&mut self, mut env: &Env) {
        while let Some(frame) = env.top().filter(|frame| self.is_new(frame)) {
            self.pending.extend(frame.terms.iter().cloned());
            env = &frame.parent;
        }
    }
}

impl Modules {
    /// Every global variable, even those that later ones hide.
    pub fn cells(&self) -> impl Iterator<Item = &Rc<StoreCell>> {
        let meanings = self.histories.values().flatten().map(|entry| &entry.meaning).chain(self.introduced.values());
        meanings.filter_map(|meaning| if let Meaning::Global(cell) = meaning { Some(cell) } else { None })
    }
}
