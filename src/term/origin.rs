//! Who made a form: the user, a sugar that the user used, or a library.

use std::cell::RefCell;

use hashbrown::HashMap;

use super::Symbol;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Origin(u16);

#[derive(Default)]
struct Makers {
    origins: HashMap<(Symbol, bool), Origin>,
    all: Vec<(Symbol, bool)>,
}

thread_local! {
    static MAKERS: RefCell<Makers> = RefCell::default();
}

impl Origin {
    pub const USER: Origin = Origin(0);

    /// The sugar or the library procedure of this name. Past 65,535 names, the last serves for all the rest.
    pub fn of(maker: Symbol, is_library: bool) -> Origin {
        MAKERS.with_borrow_mut(|Makers { origins, all }| {
            *origins.entry((maker, is_library)).or_insert_with(|| {
                all.extend((all.len() < u16::MAX.into()).then_some((maker, is_library)));
                Origin(all.len() as u16)
            })
        })
    }

    pub fn maker(self) -> Option<Symbol> {
        self.entry().map(|(maker, _)| maker)
    }

    /// A library's forms are never shown, whatever the display grammar says.
    pub fn is_library(self) -> bool {
        self.entry().is_some_and(|(_, is_library)| is_library)
    }

    fn entry(self) -> Option<(Symbol, bool)> {
        let index = usize::from(self.0).checked_sub(1)?;
        Some(MAKERS.with_borrow(|makers| makers.all[index]))
    }
}
