//! Static scopes: which identifiers are bound, and where in the environment their terms are.

use std::cell::OnceCell;
use std::mem::take;
use std::rc::Rc;

use hashbrown::HashMap;

use super::{Ident, Mark, release};

/// The `index`th term of the frame that is `up` frames out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Address {
    pub up: u32,
    pub index: u32,
}

/// Scopes and environments also link each 16th frame far outwards, as a Fenwick tree does, so that a
/// lookup under 100,000 binders takes tens of hops. This is the depth that such a frame links to.
#[inline]
pub(super) fn skip_depth(depth: u32) -> Option<u32> {
    depth.is_multiple_of(16).then(|| depth & depth.wrapping_sub(1))
}

#[derive(Clone, Default)]
pub struct Scope(pub(super) Option<Rc<Rib>>);

/// The names of one frame.
pub(super) struct Rib {
    pub(super) names: Box<[Ident]>,
    pub(super) parent: Scope,
    skip: Option<Scope>,
    depth: u32,
    greatest_mark: Mark,
    /// The depth and index of each name from here to `skip`, or to `parent` if there is none.
    table: OnceCell<Box<Table>>,
}

type Table = HashMap<Ident, (u32, u32)>;

impl Scope {
    pub fn extend(&self, names: impl Into<Box<[Ident]>>) -> Scope {
        let names = names.into();
        let depth = self.depth() + 1;
        let greatest_mark = names.iter().map(|name| name.mark()).fold(self.greatest_mark(), Mark::max);
        let skip = skip_depth(depth).map(|target| self.at_depth(target).clone());
        Scope(Some(Rc::new(Rib { names, parent: self.clone(), skip, depth, greatest_mark, table: OnceCell::new() })))
    }

    pub fn depth(&self) -> u32 {
        self.0.as_ref().map_or(0, |rib| rib.depth)
    }

    pub fn greatest_mark(&self) -> Mark {
        self.0.as_ref().map_or(0, |rib| rib.greatest_mark)
    }

    pub fn at_depth(&self, depth: u32) -> &Scope {
        let mut scope = self;
        while let Some(rib) = scope.0.as_ref().filter(|rib| rib.depth > depth) {
            scope = rib.skip.as_ref().filter(|skip| skip.depth() >= depth).unwrap_or(&rib.parent);
        }
        scope
    }

    /// The names of each frame, innermost first.
    pub fn frames(&self) -> impl Iterator<Item = &[Ident]> {
        self.ribs().map(|rib| &*rib.names)
    }

    /// Within a frame, the last of two equal names wins.
    pub fn find(&self, name: Ident) -> Option<Address> {
        let mut scope = self;
        while let Some(rib) = scope.0.as_ref().filter(|rib| name.mark() <= rib.greatest_mark) {
            let found = if rib.skip.is_some() || rib.names.len() > 16 {
                rib.table.get_or_init(|| Box::new(scope.table(rib))).get(&name).copied()
            } else {
                rib.names.iter().rposition(|&bound| bound == name).map(|index| (rib.depth, index as u32))
            };
            if let Some((depth, index)) = found {
                return Some(Address { up: self.depth() - depth, index });
            }
            scope = rib.skip.as_ref().unwrap_or(&rib.parent);
        }
        None
    }

    pub fn identity(&self) -> usize {
        self.0.as_ref().map_or(0, |rib| Rc::as_ptr(rib).addr())
    }

    fn ribs(&self) -> impl Iterator<Item = &Rc<Rib>> {
        std::iter::successors(self.0.as_ref(), |rib| rib.parent.0.as_ref())
    }

    fn table(&self, top: &Rib) -> Table {
        let floor = top.skip.as_ref().unwrap_or(&top.parent).depth();
        let mut table = Table::new();
        for rib in self.ribs().take_while(|rib| rib.depth > floor) {
            for (index, &name) in rib.names.iter().enumerate().rev() {
                table.entry(name).or_insert((rib.depth, index as u32));
            }
        }
        table
    }
}

impl Drop for Rib {
    fn drop(&mut self) {
        release((self.skip.take(), take(&mut self.parent)));
    }
}
