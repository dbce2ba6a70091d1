//! Compiling entries: the machine's own moves, made on a symbolic state.

mod allocate;
mod guard;
mod link;
mod translate;

use std::rc::Rc;

use super::instruction::{Block, Exit, GuardedInstruction, Instruction, SideExit, Switch};
use super::symbolic::{Allocation, SymbolicEnv, SymbolicFocus, SymbolicFrame, SymbolicState, SymbolicTerm};
use super::{Extent, Pace, Superblocks};
use crate::machine::cache::{Action, CacheEntry, Caches, Goto, InlineCache, OperandSequence, PlannedStep, StepKind};
use crate::machine::effect::{PLAIN_OUTPUT, may_pause};
use crate::rewrite::{Effect, GlobalContext, Guard, Operation, Path, ResidualEnv, Test};
use crate::term::{CellKind, Term, Variants};
use guard::Fails;
use translate::SymbolicRegisters;

/// The most moves on one path through a superblock.
const MAX_MOVES: usize = 160;
/// After this many moves, no further function is inlined.
const MAX_MOVES_TO_A_CALL: usize = 80;
/// A short loop is unrolled, which saves a jump at every turn.
const MAX_MOVES_TO_A_TURN: usize = 32;
/// A function whose own superblock is larger than this is not compiled into its callers'.
const SMALL_SUPERBLOCK: usize = 24;
/// A superblock this large grows only by an entry at each side exit.
const LARGE_SUPERBLOCK: usize = 1200;
/// An entry with more guards than this is about one long list, and would cost more to compile than it saves.
const MAX_GUARDS: usize = 48;

pub struct Compiler<'c> {
    pub cx: &'c GlobalContext,
    pub superblocks: &'c Superblocks,
    caches: &'c Caches,
    extent: &'c Extent,
    pub pace: Pace,
    pub state: SymbolicState,
    lines: Vec<GuardedInstruction>,
    /// The operand that the last instruction gives.
    latest_result: Option<usize>,
}

/// Why a block ends.
enum BlockEnd {
    Link,
    /// At a call that is no turn of a loop.
    Call,
    Halt,
}

impl<'c> Compiler<'c> {
    pub fn new(
        cx: &'c GlobalContext,
        (superblocks, caches): (&'c Superblocks, &'c Caches),
        (extent, pace): (&'c Extent, Pace),
        state: SymbolicState,
    ) -> Self {
        Compiler { cx, superblocks, caches, extent, pace, state, lines: Vec::new(), latest_result: None }
    }

    /// Compiles moves up to a limit, or up to one that only the interpreter can make.
    pub fn onward(mut self) -> Block {
        let last = if self.extent.instructions.get() > LARGE_SUPERBLOCK { 0 } else { MAX_MOVES };
        let last = last.max(self.state.moves + 1);
        // A side exit at a term is taken for one that is no value.
        let is_unevaluated = matches!(self.state.at, SymbolicFocus::Term { is_value: false, .. });
        let mut end = is_unevaluated.then_some(BlockEnd::Link);
        while end.is_none() && self.state.moves < last {
            end = self.advance().err();
        }
        self.extent.longest.update(|longest| longest.max(self.state.moves));
        let exit = match end {
            Some(BlockEnd::Halt) if let Some(callee) = self.state.unknown_callee() => {
                Exit::Switch(Box::new(Switch::new(callee.clone(), self.state.clone())))
            }
            Some(BlockEnd::Halt) => Exit::Side(self.side_exit()),
            end => self.link(!matches!(end, Some(BlockEnd::Call))),
        };
        Block { lines: self.finish(), exit }
    }

    fn finish(&mut self) -> Box<[GuardedInstruction]> {
        self.extent.operands.update(|most| most.max(self.state.made_operands));
        for count in [&self.extent.instructions, &self.superblocks.instructions] {
            count.update(|count| count + self.lines.len() + 1);
        }
        std::mem::take(&mut self.lines).into()
    }

    pub fn emit(&mut self, instruction: Instruction) {
        if let Instruction::Require(Path::Operand(index), sure, _) | Instruction::Test(Path::Operand(index), sure, ..) =
            instruction
            && self.latest_result == Some(index)
            && let Some(GuardedInstruction { guards, passing, .. }) = self.lines.last_mut()
        {
            *passing = *passing & sure;
            return guards.push(instruction);
        }
        self.latest_result = None;
        let result = self.state.made_operands as u32;
        self.lines.push(GuardedInstruction { instruction, result, guards: Vec::new(), passing: Variants::ALL });
    }

    pub fn result_of(&mut self, instruction: Instruction, variants: Variants) -> Path {
        self.emit(instruction);
        let path = Path::Operand(self.state.made_operands);
        self.latest_result = Some(self.state.made_operands);
        self.state.made_operands += 1;
        self.state.knowledge.narrow(&path, variants);
        path
    }

    pub fn side_exit(&self) -> Box<SideExit> {
        Box::new(SideExit::new(self.state.clone()))
    }

    fn advance(&mut self) -> Result<(), BlockEnd> {
        let entry = if let SymbolicFocus::InlineCache { entry, .. } = self.state.at {
            self.state.entry(entry, self.caches)
        } else {
            None
        };
        match &mut self.state.at {
            SymbolicFocus::Term { term, is_value } => {
                let (term, is_value) = (term.clone(), *is_value);
                self.give(term, is_value)
            }
            SymbolicFocus::InlineCache { cache, env, operands, entry: next } => {
                let entry = entry.ok_or(BlockEnd::Halt)?;
                let (cache, mut from) =
                    (cache.clone(), SymbolicRegisters { env: env.clone(), operands: operands.clone() });
                *next += 1;
                // An entry is right whenever its guards pass, so any that come before it may be passed over.
                if entry.class != self.state.class || !self.can_take(&entry) {
                    return Ok(());
                }
                match self.guard(&entry, &mut from) {
                    Ok(()) => self.act(&cache, &entry.action, from),
                    Err(Fails) => Ok(()),
                }
            }
        }
    }

    /// Whether an entry needs nothing that only the interpreter has: the context, or a pause.
    fn can_take(&self, entry: &CacheEntry) -> bool {
        let needs_more = |guard: &Guard| {
            matches!(guard, Guard::Let(Operation::Plug(..) | Operation::Replace { .. }) | Guard::Captured(_))
        };
        entry.guards.len() <= MAX_GUARDS
            && !entry.guards.iter().any(needs_more)
            && match &entry.action {
                Action::Step(step) if let [result] = &step.results[..] => {
                    result.context.is_none() && !result.effects.iter().any(may_pause) && self.needs_no_pause(step)
                }
                Action::Evaluate(sequence) => {
                    !sequence.is_breakpoint || matches!(self.pace, Pace::Any | Pace::Unwatched)
                }
                Action::Value(_) | Action::Move(_) | Action::Restate(..) => true,
                Action::Step(_) | Action::Stuck { .. } | Action::Capture => false,
            }
    }

    fn needs_no_pause(&self, step: &PlannedStep) -> bool {
        let (is_all_hidden, stops_for_users) = match self.pace {
            Pace::Any | Pace::Unwatched => return true,
            _ if step.is_breakpoint => return false,
            Pace::ToBreakpoint => return true,
            Pace::Hidden { is_all_hidden, stops_for_users } => (is_all_hidden, stops_for_users),
        };
        let is_within_hidden = is_all_hidden || self.state.frames.iter().any(|frame| frame.sequence.is_hidden);
        step.kind == StepKind::Silent
            || step.is_users.is_some_and(|is_users| step.is_passed_over(is_within_hidden, is_users, stops_for_users))
    }

    fn guard(&mut self, entry: &CacheEntry, from: &mut SymbolicRegisters) -> Result<(), Fails> {
        for guard in &entry.guards {
            match guard {
                Guard::Test(path, test) => {
                    let term = self.read(path, from);
                    let callee = matches!(test, Test::Code(..)).then(|| self.state.callee.replace(term.clone()));
                    self.test(&term, test)?;
                    callee.into_iter().for_each(|earlier| self.state.callee = earlier);
                }
                Guard::Let(operation) => {
                    let result = self.operate(operation, from)?;
                    from.operands.push(result);
                }
                Guard::Undefined(primitive, paths) => {
                    let arguments: Vec<_> = paths.iter().map(|path| self.read(path, from)).collect();
                    self.require_undefined(primitive, &arguments)?;
                }
                Guard::Captured(_) => unreachable!("`can_take` refuses such an entry"),
            }
        }
        let Action::Step(step) = &entry.action else { return Ok(()) };
        for effect in &step.results[0].effects {
            match effect {
                Effect::Set { cell, .. }
                    if let SymbolicTerm::At(cell) = self.read(cell, from)
                        && !matches!(&cell, Path::Constant(Term::Cell(cell)) if cell.kind.get() != CellKind::Global) =>
                {
                    self.emit(Instruction::Assignable(cell, self.side_exit()));
                }
                Effect::Set { cell, content } if self.pace == Pace::Unwatched => {
                    let (cell, content) = (self.read(cell, from), self.read(content, from));
                    self.tell_functions_apart(&cell, &content);
                }
                Effect::Print(paths) | Effect::Remark(paths) => paths.iter().try_for_each(|path| {
                    let term = self.read(path, from);
                    self.test(&term, &Test::Kind(PLAIN_OUTPUT))
                })?,
                _ => {}
            }
        }
        Ok(())
    }

    /// A defined variable stays deferred unless it is given a function, for which a side exit tries the entry again.
    fn tell_functions_apart(&mut self, cell: &SymbolicTerm, content: &SymbolicTerm) {
        if let (Some((_, Allocation::Cell { kind: CellKind::Defined, .. })), SymbolicTerm::At(path)) =
            (self.state.deferred(cell), content)
            && !self.state.knowledge.variants(path).are_among(Variants::CLOSURE)
        {
            let next = self.state.at.clone();
            if let SymbolicFocus::InlineCache { entry, .. } = &mut self.state.at {
                *entry -= 1;
            }
            let _ = self.require(path, !Variants::CLOSURE);
            self.state.at = next;
        }
    }

    fn act(&mut self, cache: &InlineCache, action: &Action, mut from: SymbolicRegisters) -> Result<(), BlockEnd> {
        self.state.moves += 1;
        match action {
            Action::Step(step) => {
                self.state.tally.note(step, matches!(self.pace, Pace::Hidden { .. }));
                self.state.blame.change = self.state.blame.change.then(step.blame);
                self.perform(&step.results[0].effects, cache.code.scope.top().is_library, &from);
                self.go(&step.results[0].goto, &from)
            }
            Action::Move(goto) => self.go(goto, &from),
            Action::Value(residual) => {
                self.state.at = SymbolicFocus::Term { term: self.make(residual, &from), is_value: true };
                Ok(())
            }
            Action::Evaluate(sequence) => {
                from.operands.truncate(cache.statuses.len());
                self.next_operand(sequence, 0, from)
            }
            Action::Restate(restated, residuals) => {
                let made: Vec<SymbolicTerm> = residuals.iter().map(|residual| self.make(residual, &from)).collect();
                from.operands.splice(cache.statuses.len().., made);
                self.arrive(restated, from);
                Ok(())
            }
            Action::Stuck { .. } | Action::Capture => unreachable!("`can_take` refuses such an entry"),
        }
    }

    fn go(&mut self, goto: &Goto, from: &SymbolicRegisters) -> Result<(), BlockEnd> {
        let (cache, env) = match goto {
            Goto::InlineCache(cache, env) => (cache, env),
            Goto::Term(residual) => {
                self.state.at = SymbolicFocus::Term { term: self.make(residual, from), is_value: false };
                return Ok(());
            }
        };
        let (is_a_call, env) = (enters_a_closure(env), self.env(env, from));
        let is_a_call = is_a_call && !self.is_in_a_lone_function(&env);
        self.arrive(cache, SymbolicRegisters { env, operands: Vec::new() });
        let is_large =
            || self.superblocks.starting_at(cache).any(|one| one.extent.instructions.get() > SMALL_SUPERBLOCK);
        let earlier = self.state.trail.iter().position(|&earlier| earlier == Rc::as_ptr(cache));
        match (earlier, self.state.moves) {
            (Some(earlier), moves) if moves > MAX_MOVES_TO_A_TURN => {
                let is_a_loop = self.state.frames.last().is_none_or(|frame| frame.trail <= earlier);
                return Err(if is_a_loop { BlockEnd::Link } else { BlockEnd::Call });
            }
            (None, moves) if is_a_call && (moves > MAX_MOVES_TO_A_CALL || is_large()) => return Err(BlockEnd::Call),
            _ => {}
        }
        self.state.trail.truncate(earlier.unwrap_or(usize::MAX));
        self.state.trail.push(Rc::as_ptr(cache));
        Ok(())
    }

    /// Whether a call is of the only definition of a deferred body. That is most often a loop, with no other caller.
    fn is_in_a_lone_function(&self, env: &SymbolicEnv) -> bool {
        let frames = std::iter::successors(Some(env), |env| self.state.deferred_env(env).map(|(parent, _)| parent));
        frames.take(2).filter_map(|env| self.state.deferred_env(env)).any(|(_, terms)| {
            matches!(terms, [only] if matches!(self.state.allocation(only), Some(Allocation::Cell { kind: CellKind::Defined, .. })))
        })
    }

    fn arrive(&mut self, cache: &Rc<InlineCache>, SymbolicRegisters { env, operands }: SymbolicRegisters) {
        self.state.at = SymbolicFocus::InlineCache { cache: cache.clone(), env, operands, entry: 0 };
        self.state.callee = None;
    }

    fn next_operand(
        &mut self,
        sequence: &Rc<OperandSequence>,
        index: usize,
        from: SymbolicRegisters,
    ) -> Result<(), BlockEnd> {
        let Some(operand) = sequence.operands.get(index) else {
            self.arrive(sequence.finished(), from);
            return Ok(());
        };
        let (SymbolicRegisters { env, operands }, SymbolicState { blame, trail, .. }) = (from.clone(), &self.state);
        let frame =
            SymbolicFrame { sequence: sequence.clone(), env, operands, index, blame: *blame, trail: trail.len() };
        self.state.frames.push(frame);
        self.state.class = operand.class;
        self.go(&operand.goto, &from)
    }

    fn give(&mut self, term: SymbolicTerm, is_value: bool) -> Result<(), BlockEnd> {
        if self.state.frames.is_empty() || (!is_value && self.test(&term, &Test::AnyValue).is_err()) {
            return Err(BlockEnd::Link);
        }
        let Some(SymbolicFrame { sequence, env, mut operands, index, blame, trail }) = self.state.frames.pop() else {
            return Err(BlockEnd::Link);
        };
        operands.push(term);
        self.state.trail.truncate(trail);
        (self.state.class, self.state.blame) = (sequence.class, blame);
        self.next_operand(&sequence, index + 1, SymbolicRegisters { env, operands })
    }
}

fn enters_a_closure(env: &ResidualEnv) -> bool {
    match env {
        ResidualEnv::Extend(parent, _) => enters_a_closure(parent),
        _ => matches!(env, ResidualEnv::Of { .. }),
    }
}
