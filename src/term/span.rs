/// A range of bytes. All loaded sources share one range of offsets, so a span also names its file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// Offset 0 belongs to no source.
    pub const NONE: Span = Span { start: 0, end: 0 };

    pub fn new(start: u32, end: u32) -> Span {
        Span { start, end }
    }

    pub fn or(self, other: Span) -> Span {
        if self == Span::NONE { other } else { self }
    }
}

/// Two source offsets: of the user's form that last took a step, and of a library's or a template's form since then.
/// An error inside a library or an expansion is reported at them.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Blame(pub u64);

impl Blame {
    pub fn new(user: u32, library: u32) -> Blame {
        Blame(u64::from(library) << 32 | u64::from(user))
    }

    pub fn user(self) -> u32 {
        self.0 as u32
    }

    pub fn library(self) -> u32 {
        (self.0 >> 32) as u32
    }
}

/// The bits of a blame that a step keeps, and those that it sets.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct BlameChange {
    pub keeps: Blame,
    pub sets: Blame,
}

impl BlameChange {
    pub const NONE: BlameChange = BlameChange { keeps: Blame(u64::MAX), sets: Blame(0) };

    #[inline(always)]
    pub fn apply(self, blame: Blame) -> Blame {
        Blame(blame.0 & self.keeps.0 | self.sets.0)
    }

    pub fn then(self, next: BlameChange) -> BlameChange {
        BlameChange { keeps: Blame(self.keeps.0 & next.keeps.0), sets: next.apply(self.sets) }
    }
}
