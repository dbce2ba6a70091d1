//! A superblock's instructions. Its arguments are its first operands, and each result is a further one.

use std::cell::{Cell, OnceCell};
use std::ops::Range;
use std::rc::Rc;

use elsa::FrozenMap;
use hashbrown::DefaultHashBuilder;

use super::Pace;
use super::symbolic::{EnvPath, SymbolicBlame, SymbolicState};
use super::tally::Tally;
use crate::language::primitive::{Arithmetic, Primitive};
use crate::machine::cache::{InlineCache, OperandSequence};
use crate::rewrite::{Effect, Path, Residual, Test};
use crate::term::{CellKind, ClassId, Code, Ident, Term, Variants};

pub struct Block {
    pub lines: Box<[GuardedInstruction]>,
    pub exit: Exit,
}

pub struct GuardedInstruction {
    pub instruction: Instruction,
    /// The operand that its result is, if it has one.
    pub result: u32,
    /// The `Require` and `Test` instructions on that result, and the variants that are sure to pass them all.
    pub guards: Vec<Instruction>,
    pub passing: Variants,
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
    Call(&'static Primitive, Box<[Path]>, Box<SideExit>),
    Undefined(&'static Primitive, Box<[Path]>, Box<SideExit>),
    /// Requires a cell that no superblock takes for a constant.
    Assignable(Path, Box<SideExit>),
    Is(Path, Variants),
    Same(Path, Path),
    Cons(Path, Path),
    Where(SymbolicBlame),
    Copy(Path),
    Fresh(Ident),
    Make(Box<Residual>),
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

#[repr(u8)]
pub enum Exit {
    /// No entry that is known so far can be compiled.
    Side(Box<SideExit>),
    /// At a call that has met many functions.
    Switch(Box<Switch>),
    Link(BlockLink),
}

/// A side exit for each function's code, by its address and class. Each is added when it is first needed.
pub struct Switch {
    pub callee: Path,
    pub cases: FrozenMap<(usize, Option<ClassId>), Box<SideExit>, DefaultHashBuilder>,
    /// The state that each case starts from.
    pub state: SymbolicState,
    pub no_function: SideExit,
}

pub struct BlockLink {
    pub tally: Rc<Tally>,
    /// The superblocks that wait for a value, outermost first.
    pub continuations: Box<[Jump]>,
    pub to: Destination,
    /// These exchanges put the arguments of each continuation first among the operands, and then those of `to`.
    pub swaps: Box<[(u32, u32)]>,
    /// The operands after those.
    pub spent: Range<usize>,
}

#[repr(u8)]
pub enum Destination {
    Superblock(Jump),
    /// Its one argument is a term. A value goes to the latest continuation, and any other is evaluated.
    Term {
        is_value: bool,
        class: ClassId,
        pace: Pace,
        blame: SymbolicBlame,
    },
}

/// What a superblock is to start with.
pub struct Jump {
    pub superblock: u32,
    pub env: EnvPath,
    pub arguments: usize,
    pub blame: SymbolicBlame,
    /// How many frames of the evaluation context it stands for.
    pub frames: usize,
}

/// How to put the interpreter in a symbolic state. Its instructions make what was deferred, and cannot fail.
pub struct Deoptimisation {
    pub lines: Box<[GuardedInstruction]>,
    /// How many there are after its instructions.
    pub operands: usize,
    pub frames: Box<[ResidualFrame]>,
    pub focus: ResidualFocus,
    pub class: ClassId,
    pub blame: SymbolicBlame,
    pub tally: Rc<Tally>,
}

pub struct ResidualFrame {
    pub sequence: Rc<OperandSequence>,
    pub env: EnvPath,
    pub operands: Box<[Path]>,
    pub index: u32,
    pub blame: SymbolicBlame,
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

impl Switch {
    pub fn new(callee: Path, state: SymbolicState) -> Switch {
        let no_function = SideExit::new(SymbolicState { callee: None, ..state.clone() });
        Switch { callee, cases: FrozenMap::default(), state, no_function }
    }

    /// Each new case adds to `size`.
    #[inline(never)]
    pub fn case(&self, callee: &Term, size: &Cell<usize>) -> &SideExit {
        let Term::Closure(closure) = callee else { return &self.no_function };
        let key = (Rc::as_ptr(&closure.code).addr(), closure.value_class);
        self.cases.get(&key).unwrap_or_else(|| {
            let mut state = self.state.clone();
            state.knowledge.narrow(&self.callee, Variants::CLOSURE);
            state.knowledge.pass(&self.callee, Test::Code(closure.code.clone(), closure.value_class));
            size.update(|size| size + 1);
            self.cases.insert(key, Box::new(SideExit::new(state)))
        })
    }
}
