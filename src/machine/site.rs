//! Sites: code, with what has been worked out about it.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

use super::plan::Case;
use crate::rewrite::Status;
use crate::term::{Code, Span, Term, WeakSet, hash_of, release};

/// How many new sites are kept though nothing leads to them, since the next turn of a loop may.
const RECENT: usize = 1024;

pub struct Site {
    /// Its evaluated operands stand in the syntax as `Term::Operand`.
    pub code: Rc<Code>,
    pub statuses: Box<[Status]>,
    /// It is reached once, so no case is worth keeping.
    pub once: bool,
    /// Since it was made, or last given a route.
    pub visits: Cell<u8>,
    /// The index of its latest route.
    pub route: Cell<u32>,
    pub cases: RefCell<Vec<Rc<Case>>>,
}

impl Site {
    pub const NO_ROUTE: u32 = u32::MAX;

    pub fn new(code: Rc<Code>, statuses: Vec<Status>, once: bool) -> Rc<Site> {
        let (visits, route) = (Cell::new(0), Cell::new(Site::NO_ROUTE));
        Rc::new(Site { code, statuses: statuses.into(), once, visits, route, cases: RefCell::default() })
    }

    /// A site for a whole term that is held as the one operand.
    pub fn of_operand(status: Status, once: bool) -> Rc<Site> {
        Site::new(Code::top(Term::Operand(0), Span::NONE), vec![status], once)
    }
}

impl Drop for Site {
    fn drop(&mut self) {
        release(self.cases.take());
    }
}

/// The sites that may be reached again, by their code.
pub struct Sites {
    all: WeakSet<Site>,
    recent: VecDeque<Rc<Site>>,
    data: Rc<Site>,
}

impl Default for Sites {
    fn default() -> Sites {
        Sites { all: WeakSet::default(), recent: VecDeque::new(), data: Site::of_operand(Status::Open, false) }
    }
}

impl Sites {
    pub fn of(&mut self, code: &Rc<Code>) -> Rc<Site> {
        let make = || {
            let site = Site::new(code.clone(), Vec::new(), false);
            self.recent.truncate(RECENT);
            self.recent.push_front(site.clone());
            site
        };
        self.all.intern(hash_of(Rc::as_ptr(code)), |site| Rc::ptr_eq(&site.code, code), make)
    }

    pub fn for_data(&self) -> Rc<Site> {
        self.data.clone()
    }
}

impl Drop for Sites {
    /// A loop's sites lead to each other, and would keep each other alive.
    fn drop(&mut self) {
        self.all.members().for_each(|site| release(site.cases.take()));
    }
}
