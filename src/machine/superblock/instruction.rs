//! A superblock's instructions. Its arguments are its first operands, and each result is pushed as a further one.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use super::Pace;
use super::symbolic::{EnvPath, SymbolicState};
use super::tally::Tally;
use crate::language::primitive::{Arithmetic, Primitive};
use crate::machine::cache::{InlineCache, OperandSequence};
use crate::rewrite::{Effect, Operation, Path, Residual, Test};
use crate::term::{BlameChange, CellKind, ClassId, Code, Ident, Variants};

/// With each instruction, the variants of its result for which the next is a guard that is sure to pass.
pub type Instructions = Box<[(Instruction, Variants)]>;

pub struct Block {
    pub instructions: Instructions,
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
    Arithmetic(Arithmetic, [Path; 2], &'static Primitive, Box<SideExit>),
    Let(Operation, Box<SideExit>),
    Undefined(Operation, Box<SideExit>),
    /// Requires a cell that no superblock takes for a constant.
    Assignable(Path, Box<SideExit>),
    Is(Path, Variants),
    Same(Path, Path),
    Cons(Path, Path),
    Where(BlameChange),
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

/// Where a guard has failed, or a superblock starts.
pub struct SideExit {
    pub state: SymbolicState,
    pub visits: Cell<u8>,
    pub back: OnceCell<Box<Deoptimisation>>,
    /// Compiled once the exit is hot: it tries the cache's later entries.
    pub onward: OnceCell<Block>,
}

pub enum Exit {
    /// No entry that is known so far can be compiled.
    Side(Box<SideExit>),
    Link {
        tally: Rc<Tally>,
        /// The superblocks that wait for a value, outermost first.
        continuations: Box<[Jump]>,
        to: Destination,
    },
}

pub enum Destination {
    Superblock(Jump),
    /// A value goes to the latest continuation. Any other term is evaluated in a context of `class`.
    Term {
        term: Argument,
        is_value: bool,
        class: ClassId,
        pace: Pace,
        blame: BlameChange,
    },
}

/// What a superblock is to start with.
pub struct Jump {
    pub superblock: u32,
    pub env: EnvPath,
    pub arguments: Box<[Argument]>,
    pub blame: BlameChange,
    /// How many frames of the evaluation context it stands for.
    pub frames: usize,
}

pub enum Argument {
    /// The last use of an operand.
    Move(usize),
    Copy(Path),
}

/// How to put the interpreter in a symbolic state. Its instructions make what was deferred, and cannot fail.
pub struct Deoptimisation {
    pub instructions: Instructions,
    pub frames: Box<[ResidualFrame]>,
    pub focus: ResidualFocus,
    pub class: ClassId,
    pub blame: BlameChange,
    pub tally: Rc<Tally>,
}

pub struct ResidualFrame {
    pub sequence: Rc<OperandSequence>,
    pub env: EnvPath,
    pub operands: Box<[Path]>,
    pub index: u32,
    pub blame: BlameChange,
}

pub enum ResidualFocus {
    InlineCache { cache: Rc<InlineCache>, env: EnvPath, operands: Box<[Path]> },
    Term { term: Path, is_value: bool },
}

impl SideExit {
    pub fn new(state: SymbolicState) -> SideExit {
        SideExit { state, visits: Cell::new(0), back: OnceCell::new(), onward: OnceCell::new() }
    }
}
