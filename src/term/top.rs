//! The place of a top-level form among a program's modules.

pub type ModuleId = u16;

/// The modules of programs are numbered below this, and those of dialects above it.
pub(super) const FIRST_DIALECT: ModuleId = 0xf000;

/// Where and when a top-level form was read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Top {
    pub module: ModuleId,
    /// Each top-level form has its own, and keeps the sugars that were in force then.
    pub time: u32,
    pub is_library: bool,
}

impl Top {
    /// The module of a language's prelude. Every other inherits from it.
    pub const BASE: ModuleId = 0;
    pub const PROGRAM: ModuleId = 1;
    pub const NONE: Top = Top { module: Top::BASE, time: u32::MAX, is_library: false };

    /// The module of a language's dialect, counting from 1.
    pub fn of_dialect(number: ModuleId) -> ModuleId {
        FIRST_DIALECT.saturating_add(number)
    }

    /// Whether it is in a prelude, the language's or a dialect's.
    pub fn is_in_language(self) -> bool {
        self.module == Top::BASE || self.module > FIRST_DIALECT
    }
}
