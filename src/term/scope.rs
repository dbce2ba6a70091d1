//! Static scopes: which identifiers are bound, and where in the environment their terms are.

use std::cell::OnceCell;
use std::mem::take;
use std::rc::Rc;

use hashbrown::HashMap;

use super::{Ident, Mark, SugarId, Top, release};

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
    top: Top,
    /// For each name, the sugar that it is bound to, if it is. Empty in a frame of variables alone.
    pub(super) sugars: Box<[Option<SugarId>]>,
    /// The depth of the innermost frame that binds a sugar, or 0.
    sugar_depth: u32,
    /// The depth of the innermost frame that binds a sugar or an unmarked name, or 0.
    written_depth: u32,
    /// The depth and index of each name from here to `skip`, or to `parent` if there is none.
    table: OnceCell<Box<Table>>,
}

type Table = HashMap<Ident, (u32, u32)>;

impl Scope {
    /// The scope of a top-level form, whose own expansions have used the marks up to `greatest_mark`.
    pub fn of_top(top: Top, greatest_mark: Mark) -> Scope {
        let (names, parent, sugars, table) = Default::default();
        let rib = Rib {
            names,
            parent,
            skip: None,
            depth: 0,
            greatest_mark,
            top,
            sugars,
            sugar_depth: 0,
            written_depth: 0,
            table,
        };
        Scope(Some(Rc::new(rib)))
    }

    pub fn extend(&self, names: impl Into<Box<[Ident]>>) -> Scope {
        self.extend_with_sugars(names, &[])
    }

    pub fn extend_with_sugars(&self, names: impl Into<Box<[Ident]>>, sugars: &[Option<SugarId>]) -> Scope {
        let (names, depth) = (names.into(), self.depth() + 1);
        let has_sugars = sugars.iter().any(Option::is_some);
        let is_written = has_sugars || names.iter().any(|name| name.mark() == 0);
        Scope(Some(Rc::new(Rib {
            written_depth: if is_written { depth } else { self.depth() - self.hidden_frames() },
            greatest_mark: names.iter().map(|name| name.mark()).fold(self.greatest_mark(), Mark::max),
            names,
            parent: self.clone(),
            skip: skip_depth(depth).map(|target| self.at_depth(target).clone()),
            depth,
            top: self.top(),
            sugars: if has_sugars { sugars.into() } else { Box::default() },
            sugar_depth: if has_sugars { depth } else { self.sugar_depth() },
            table: OnceCell::new(),
        })))
    }

    pub fn top(&self) -> Top {
        self.0.as_ref().map_or(Top::NONE, |rib| rib.top)
    }

    /// A local sugar's templates may mention any frame up to this depth.
    pub fn sugar_depth(&self) -> u32 {
        self.0.as_ref().map_or(0, |rib| rib.sugar_depth)
    }

    /// How many of the innermost frames have nothing that syntax with no marks could refer to.
    pub fn hidden_frames(&self) -> u32 {
        self.0.as_ref().map_or(0, |rib| rib.depth - rib.written_depth)
    }

    pub fn sugar_at(&self, address: Address) -> Option<SugarId> {
        let depth = Some(self.depth() - address.up).filter(|&depth| depth <= self.sugar_depth())?;
        *self.at_depth(depth).0.as_ref()?.sugars.get(address.index as usize)?
    }

    /// The scope in which a local sugar is bound.
    pub fn around(&self, sugar: SugarId) -> Option<&Scope> {
        let mut scope = self.at_depth(self.sugar_depth());
        loop {
            let rib = scope.0.as_ref()?;
            if rib.sugars.contains(&Some(sugar)) {
                return Some(scope);
            }
            scope = rib.parent.at_depth(rib.parent.sugar_depth());
        }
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
