//! What routes are made of. Paths are read from the place where the route began, and each result is a new operand.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use super::super::plan::Sweep;
use super::super::site::Site;
use super::forecast::Forecast;
use super::tally::Tally;
use crate::primitive::{OnIntegers, Primitive};
use crate::rewrite::{Effect, Operation, Path, Recipe, Test};
use crate::term::{BlameChange, CellKind, ClassId, Code, Ident, Variants};

pub struct Block {
    pub instructions: Box<[Instruction]>,
    pub exit: Exit,
}

/// One that has a turning takes it, with no result, if it cannot be carried out.
#[repr(u8)]
pub enum Instruction {
    Require(Path, Variants, Box<Turning>),
    /// The variants pass without the test.
    Test(Path, Variants, Test, Box<Turning>),
    Get(Path, Box<Turning>),
    Part(Path, usize, Box<Turning>),
    OnIntegers(OnIntegers, [Path; 2], &'static Primitive, Box<Turning>),
    Let(Operation, Box<Turning>),
    /// Requires a cell that no route takes for a constant.
    Assignable(Path, Box<Turning>),
    Is(Path, Variants),
    Make(Recipe),
    New(Ident, CellKind, Path),
    Close(Rc<Code>, EnvPath, Option<ClassId>),
    /// Its result is a new environment.
    Extend(EnvPath, Box<[Path]>),
    Perform {
        effect: Effect,
        is_in_library: bool,
    },
}

#[derive(Clone)]
pub enum EnvPath {
    Here { up: u32 },
    Of { closure: Path, up: u32 },
    Made(usize),
}

/// Where a check has failed.
pub struct Turning {
    pub forecast: Forecast,
    pub visits: Cell<u8>,
    /// Back to the long way.
    pub back: OnceCell<Block>,
    /// On, by the site's later cases.
    pub onward: OnceCell<Block>,
}

/// How to put the machine in the state that the instructions have led to.
pub struct Exit {
    pub frames: Box<[FrameRecipe]>,
    /// Those of the frames, and then of the focus.
    pub operands: Box<[Path]>,
    /// How many are the frames'.
    pub base: usize,
    pub class: ClassId,
    pub blame: BlameChange,
    pub tally: Rc<Tally>,
    pub to: Destination,
}

pub struct FrameRecipe {
    pub sweep: Rc<Sweep>,
    pub env: EnvPath,
    pub base: u32,
    pub index: u32,
    pub blame: BlameChange,
}

pub enum Destination {
    /// If it `halts`, the next move is not for a route to make.
    Site {
        site: Rc<Site>,
        env: EnvPath,
        halts: bool,
    },
    Term {
        term: Path,
        is_value: bool,
    },
}
