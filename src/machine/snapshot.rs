//! The machine before some step, kept so that a new machine can go on from there.

use std::rc::Rc;

use super::cache::InlineCache;
use super::extent::DynamicExtents;
use super::{Focus, Machine};
use crate::language::View;
use crate::rewrite::{GlobalContext, Status};
use crate::syntax::Diagnostic;
use crate::term::{Blame, ClassId, Code, Context, Env, Heap, Span, Term};

/// It holds no cache, since what a cache has worked out may mention cells that are made later.
pub struct Snapshot {
    code: Rc<Code>,
    statuses: Vec<Status>,
    env: Env,
    class: ClassId,
    operands: Vec<Term>,
    rest: Context,
    extents: DynamicExtents,
    local: Term,
    choice: Option<usize>,
    culprit: Option<(u64, Term, Span)>,
    blame: Blame,
    steps: u64,
    silent_steps: u32,
    expansions: u64,
    expansions_in_a_row: usize,
}

impl Machine<'_> {
    /// The machine must have paused before a step.
    pub fn snapshot(&mut self) -> Snapshot {
        self.capture();
        let Focus { cache, env, class, .. } = &self.focus;
        Snapshot {
            code: cache.code.clone(),
            statuses: cache.statuses.to_vec(),
            env: env.clone(),
            class: *class,
            operands: self.operands[..cache.statuses.len()].to_vec(),
            rest: self.rest.clone(),
            extents: self.extents.clone(),
            local: self.local.clone(),
            choice: self.interleavings.chosen.or(self.ready.as_ref().and_then(|(_, choice)| *choice)),
            culprit: self.culprit.clone(),
            blame: self.blame,
            steps: self.steps,
            silent_steps: self.silent_steps,
            expansions: self.expansions,
            expansions_in_a_row: self.expansions_in_a_row,
        }
    }
}

impl Snapshot {
    /// All that can change among what it, or any of `roots`, reaches.
    pub fn heap(&self, mut roots: Vec<Term>) -> Heap {
        roots.extend(self.operands.iter().cloned().chain([Term::Context(self.rest.clone()), self.local.clone()]));
        Heap::reached_from(roots, &self.env)
    }

    /// A machine that has paused before the same step, given that the heap is as it was.
    pub fn machine<'s>(&self, cx: &'s GlobalContext, view: View) -> Result<Machine<'s>, Diagnostic> {
        let mut machine = Machine::new(cx, self.code.clone());
        machine.focus.cache = InlineCache::new(self.code.clone(), self.statuses.clone(), false);
        (machine.focus.env, machine.focus.class) = (self.env.clone(), self.class);
        (machine.operands, machine.rest) = (self.operands.clone(), self.rest.clone());
        (machine.local, machine.culprit, machine.blame) = (self.local.clone(), self.culprit.clone(), self.blame);
        (machine.steps, machine.silent_steps, machine.expansions) = (self.steps, self.silent_steps, self.expansions);
        machine.set_view(view);
        (machine.expansions_in_a_row, machine.extents) = (self.expansions_in_a_row, self.extents.clone());
        machine.run(0)?;
        self.choice.into_iter().for_each(|result| machine.choose(result));
        Ok(machine)
    }
}
