//! A superblock's instructions. Paths start from the state at its entry, and each result is pushed as a new operand.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use super::symbolic::{EnvPath, SymbolicState};
use super::tally::Tally;
use crate::language::primitive::{OnIntegers, Primitive};
use crate::machine::cache::{InlineCache, OperandSequence};
use crate::rewrite::{Effect, Operation, Path, Residual, Test};
use crate::term::{BlameChange, CellKind, ClassId, Code, Ident, Variants};

pub struct Block {
    pub instructions: Box<[Instruction]>,
    pub exit: Exit,
}

/// An instruction that fails gives no result, and takes its side exit.
#[repr(u8)]
pub enum Instruction {
    Require(Path, Variants, Box<SideExit>),
    /// A term of these variants passes without running the test.
    Test(Path, Variants, Test, Box<SideExit>),
    Get(Path, Box<SideExit>),
    Part(Path, usize, Box<SideExit>),
    OnIntegers(OnIntegers, [Path; 2], &'static Primitive, Box<SideExit>),
    Let(Operation, Box<SideExit>),
    Undefined(Operation, Box<SideExit>),
    /// Requires a cell that no superblock takes for a constant.
    Assignable(Path, Box<SideExit>),
    Is(Path, Variants),
    Same(Path, Path),
    Make(Residual),
    New(Ident, CellKind, Path),
    Close(Rc<Code>, EnvPath, Option<ClassId>),
    /// Its result is a new environment.
    Extend(EnvPath, Box<[Path]>),
    Perform {
        effect: Effect,
        is_in_library: bool,
    },
}

/// Where a guard has failed.
pub struct SideExit {
    pub state: SymbolicState,
    pub visits: Cell<u8>,
    /// Restores the state, and returns to the interpreter.
    pub back: OnceCell<Block>,
    /// Compiled once the exit is hot: it tries the cache's later entries.
    pub onward: OnceCell<Block>,
}

/// How to put the machine in the state that the instructions have led to.
pub struct Exit {
    pub frames: Box<[ResidualFrame]>,
    /// Those of the frames, and then of the focus.
    pub operands: Box<[Path]>,
    /// How many of `operands` belong to the frames.
    pub base: usize,
    pub class: ClassId,
    pub blame: BlameChange,
    pub tally: Rc<Tally>,
    pub to: Destination,
}

pub struct ResidualFrame {
    pub sequence: Rc<OperandSequence>,
    pub env: EnvPath,
    pub base: u32,
    pub index: u32,
    pub blame: BlameChange,
}

pub enum Destination {
    /// If it `halts`, the interpreter must make the next move.
    InlineCache {
        cache: Rc<InlineCache>,
        env: EnvPath,
        halts: bool,
    },
    Term {
        term: Path,
        is_value: bool,
    },
}
