//! Composing cases: the machine's own moves, made on a forecast.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use super::super::effect::PLAIN_OUTPUT;
use super::super::plan::{Action, Case, Goto, Step, Sweep};
use super::super::site::Site;
use super::forecast::{At, Forecast, Held, Pending};
use super::instruction::{Block, Destination, Exit, FrameRecipe, Instruction, Turning};
use super::knowledge::Fails;
use super::translate::Reading;
use super::{Extent, Pace, Routes};
use crate::rewrite::{Check, Effect, EnvRecipe, Operation, Path, Setup, Test};
use crate::term::Variants;

/// No way through a route makes more moves, and none enters a function after the smaller number.
const MAX_MOVES: usize = 160;
const MAX_MOVES_TO_A_CALL: usize = 80;
/// A short loop is unrolled, which saves making its environment at every turn.
const MAX_MOVES_TO_A_TURN: usize = 32;
/// A function whose own route is larger than this is not composed into its callers'.
const SMALL_ROUTE: usize = 24;
/// A route this large grows only by a case at each turning.
const LARGE_ROUTE: usize = 1200;

pub struct Composer<'c> {
    pub setup: &'c Setup,
    pub routes: &'c Routes,
    extent: &'c Extent,
    pace: Pace,
    pub forecast: Forecast,
    instructions: Vec<Instruction>,
}

/// Why a block ends.
enum Stop {
    Link,
    Halt,
}

impl<'c> Composer<'c> {
    pub fn new(setup: &'c Setup, routes: &'c Routes, (extent, pace): (&'c Extent, Pace), forecast: Forecast) -> Self {
        Composer { setup, routes, extent, pace, forecast, instructions: Vec::new() }
    }

    /// As far as is worth going.
    pub fn onward(mut self) -> Block {
        let last = if self.extent.instructions.get() > LARGE_ROUTE { 0 } else { MAX_MOVES };
        let last = last.max(self.forecast.moves + 1);
        while self.forecast.moves < last {
            if let Err(stop) = self.advance() {
                return self.finish(stop);
            }
        }
        self.finish(Stop::Link)
    }

    /// No further.
    pub fn back(self) -> Block {
        self.finish(Stop::Halt)
    }

    pub fn emit(&mut self, instruction: Instruction) {
        self.instructions.push(instruction);
    }

    pub fn result_of(&mut self, instruction: Instruction, variants: Variants) -> Path {
        self.emit(instruction);
        let path = Path::Operand(self.forecast.made_operands);
        self.forecast.made_operands += 1;
        self.forecast.knowledge.narrow(&path, variants);
        path
    }

    pub fn turning(&self) -> Box<Turning> {
        let forecast = self.forecast.clone();
        Box::new(Turning { forecast, visits: Cell::new(0), back: OnceCell::new(), onward: OnceCell::new() })
    }

    fn advance(&mut self) -> Result<(), Stop> {
        match &mut self.forecast.at {
            At::Term { term, is_value } => {
                let (term, is_value) = (term.clone(), *is_value);
                self.give(term, is_value)
            }
            At::Site { site, env, operands, case: next } => {
                let case = site.cases.borrow().get(*next).cloned().ok_or(Stop::Halt)?;
                let (site, mut reading) = (site.clone(), Reading { env: env.clone(), operands: operands.clone() });
                *next += 1;
                // A case is right whenever its checks pass, so any that come before it may be passed over.
                if case.class != self.forecast.class || !self.can_take(&case) {
                    return Ok(());
                }
                match self.check(&case, &mut reading) {
                    Ok(()) => self.act(&site, &case.action, reading),
                    Err(Fails) => Ok(()),
                }
            }
        }
    }

    /// Whether a case needs nothing that only the long way has: the context, the blame, or a pause.
    fn can_take(&self, case: &Case) -> bool {
        let needs_more = |check: &Check| {
            matches!(
                check,
                Check::Let(Operation::Where | Operation::Plug(..) | Operation::Replace { .. }) | Check::Captured(_)
            )
        };
        !case.checks.iter().any(needs_more)
            && match &case.action {
                Action::Step(step) if let [result] = &step.results[..] => {
                    result.context.is_none()
                        && !result.effects.iter().any(|effect| matches!(effect, Effect::Error(..)))
                        && self.needs_no_pause(step)
                }
                Action::Evaluate(_) | Action::Value(_) | Action::Move(_) | Action::Restate(..) => true,
                Action::Step(_) | Action::Stuck { .. } | Action::Capture => false,
            }
    }

    fn needs_no_pause(&self, step: &Step) -> bool {
        let Pace::Hidden { is_all_hidden, stops_for_users } = self.pace else { return true };
        let is_within_hidden = is_all_hidden || self.forecast.frames.iter().any(|frame| frame.sweep.is_unseen);
        (step.is_silent && !step.is_users_read)
            || step.is_users.is_some_and(|is_users| step.is_skimmed(is_within_hidden, is_users, stops_for_users))
    }

    fn check(&mut self, case: &Case, reading: &mut Reading) -> Result<(), Fails> {
        for check in &case.checks {
            match check {
                Check::Test(path, test) => {
                    let term = self.read(path, reading);
                    self.test(&term, test)?;
                }
                Check::Let(operation) => {
                    let result = self.operate(operation, reading)?;
                    reading.operands.push(result);
                }
                Check::Captured(_) => unreachable!("such a case is not taken"),
            }
        }
        let Action::Step(step) = &case.action else { return Ok(()) };
        for effect in &step.results[0].effects {
            match effect {
                Effect::Set { cell, .. } if let cell @ Held::At(_) = self.read(cell, reading) => {
                    let instruction = Instruction::Assignable(self.path_to(&cell), self.turning());
                    self.emit(instruction);
                }
                Effect::Print(paths) | Effect::Remark(paths) => paths.iter().try_for_each(|path| {
                    let term = self.read(path, reading);
                    self.test(&term, &Test::Kind(PLAIN_OUTPUT))
                })?,
                _ => {}
            }
        }
        Ok(())
    }

    fn act(&mut self, site: &Site, action: &Action, mut reading: Reading) -> Result<(), Stop> {
        self.forecast.moves += 1;
        match action {
            Action::Step(step) => {
                self.forecast.tally.note(step, self.pace != Pace::Any);
                self.forecast.blame = self.forecast.blame.then(step.blame);
                self.perform(&step.results[0].effects, site.code.scope.top().is_library, &reading);
                self.go(&step.results[0].goto, &reading)
            }
            Action::Move(goto) => self.go(goto, &reading),
            Action::Value(recipe) => {
                self.forecast.at = At::Term { term: self.make(recipe, &reading), is_value: true };
                Ok(())
            }
            Action::Evaluate(sweep) => {
                reading.operands.truncate(site.statuses.len());
                self.sweep(sweep, 0, reading)
            }
            Action::Restate(restated, recipes) => {
                let made: Vec<Held> = recipes.iter().map(|recipe| self.make(recipe, &reading)).collect();
                reading.operands.splice(site.statuses.len().., made);
                self.arrive(restated, reading);
                Ok(())
            }
            Action::Stuck { .. } | Action::Capture => unreachable!("such a case is not taken"),
        }
    }

    fn go(&mut self, goto: &Goto, reading: &Reading) -> Result<(), Stop> {
        let (site, env) = match goto {
            Goto::Site(site, env) => (site, env),
            Goto::Term(recipe) => {
                self.forecast.at = At::Term { term: self.make(recipe, reading), is_value: false };
                return Ok(());
            }
        };
        let is_a_call = enters_a_closure(env);
        let env = self.env(env, reading);
        self.arrive(site, Reading { env, operands: Vec::new() });
        let is_large = || {
            let route = self.routes.find(site, self.forecast.class, self.pace);
            route.is_some_and(|route| route.extent.instructions.get() > SMALL_ROUTE)
        };
        let earlier = self.forecast.trail.iter().position(|&earlier| earlier == Rc::as_ptr(site));
        let moves = self.forecast.moves;
        if earlier
            .map_or_else(|| is_a_call && (moves > MAX_MOVES_TO_A_CALL || is_large()), |_| moves > MAX_MOVES_TO_A_TURN)
        {
            return Err(Stop::Link);
        }
        self.forecast.trail.truncate(earlier.unwrap_or(usize::MAX));
        self.forecast.trail.push(Rc::as_ptr(site));
        Ok(())
    }

    fn arrive(&mut self, site: &Rc<Site>, Reading { env, operands }: Reading) {
        self.forecast.at = At::Site { site: site.clone(), env, operands, case: 0 };
    }

    fn sweep(&mut self, sweep: &Rc<Sweep>, index: usize, reading: Reading) -> Result<(), Stop> {
        let Some(operand) = sweep.operands.get(index) else {
            self.arrive(sweep.finished(), reading);
            return Ok(());
        };
        let (Reading { env, operands }, Forecast { blame, trail, .. }) = (reading.clone(), &self.forecast);
        let frame = Pending { sweep: sweep.clone(), env, operands, index, blame: *blame, trail: trail.len() };
        self.forecast.frames.push(frame);
        self.forecast.class = operand.class;
        self.go(&operand.goto, &reading)
    }

    fn give(&mut self, term: Held, is_value: bool) -> Result<(), Stop> {
        if self.forecast.frames.is_empty() || (!is_value && self.test(&term, &Test::AnyValue).is_err()) {
            return Err(Stop::Link);
        }
        let Some(Pending { sweep, env, mut operands, index, blame, trail }) = self.forecast.frames.pop() else {
            return Err(Stop::Link);
        };
        operands.push(term);
        self.forecast.trail.truncate(trail);
        (self.forecast.class, self.forecast.blame) = (sweep.class, blame);
        self.sweep(&sweep, index + 1, Reading { env, operands })
    }

    fn finish(mut self, stop: Stop) -> Block {
        let (mut frames, mut paths) = (Vec::new(), Vec::new());
        for Pending { sweep, env, operands, index, blame, .. } in std::mem::take(&mut self.forecast.frames) {
            let env = self.path_to_env(&env);
            frames.push(FrameRecipe { sweep, env, base: paths.len() as u32, index: index as u32, blame });
            paths.extend(operands.iter().map(|operand| self.path_to(operand)));
        }
        let base = paths.len();
        let to = match self.forecast.at.clone() {
            At::Site { site, env, operands, .. } => {
                paths.extend(operands.iter().map(|operand| self.path_to(operand)));
                Destination::Site { site, env: self.path_to_env(&env), halts: matches!(stop, Stop::Halt) }
            }
            At::Term { term, is_value } => Destination::Term { term: self.path_to(&term), is_value },
        };
        let Forecast { class, blame, tally, moves, .. } = self.forecast;
        for count in [&self.extent.instructions, &self.routes.instructions] {
            count.update(|count| count + self.instructions.len() + 1);
        }
        self.extent.longest.update(|longest| longest.max(moves));
        let exit =
            Exit { frames: frames.into(), operands: paths.into(), base, class, blame, tally: Rc::new(tally), to };
        Block { instructions: self.instructions.into(), exit }
    }
}

fn enters_a_closure(env: &EnvRecipe) -> bool {
    match env {
        EnvRecipe::Extend(parent, _) => enters_a_closure(parent),
        _ => matches!(env, EnvRecipe::Of { .. }),
    }
}
