//! Environments: the terms that a scope's identifiers are bound to, frame for frame.

use std::mem::take;
use std::rc::Rc;

use smallvec::SmallVec;

use super::scope::skip_depth;
use super::{Address, Fresh, Term, release};

#[derive(Clone, Default)]
pub struct Env(Option<Rc<Frame>>);

pub struct Frame {
    pub terms: SmallVec<[Term; 2]>,
    pub parent: Env,
    skip: Env,
    depth: u32,
    /// How many fresh variables existed when this frame was made. It can hold no later one.
    epoch: u32,
}

static UNBOUND: &str = "an environment is as deep as its scope";

impl Env {
    #[inline]
    pub fn extend(self, terms: SmallVec<[Term; 2]>) -> Env {
        let depth = self.depth() + 1;
        let skip = skip_depth(depth).map_or_else(Env::default, |target| self.up(depth - 1 - target).clone());
        Env(Some(Rc::new(Frame { terms, parent: self, skip, depth, epoch: Fresh::count() })))
    }

    #[inline]
    pub fn top(&self) -> Option<&Rc<Frame>> {
        self.0.as_ref()
    }

    #[inline]
    pub fn get(&self, address: Address) -> &Term {
        &self.up(address.up).top().expect(UNBOUND).terms[address.index as usize]
    }

    #[inline]
    pub fn up(&self, frames: u32) -> &Env {
        if frames >= 16 {
            return self.far_up(frames);
        }
        (0..frames).fold(self, |env, _| &env.top().expect(UNBOUND).parent)
    }

    fn far_up(&self, frames: u32) -> &Env {
        let (mut env, depth) = (self, self.depth() - frames);
        while let Some(frame) = env.top().filter(|frame| frame.depth > depth) {
            let skips = skip_depth(frame.depth).is_some_and(|target| target >= depth);
            env = if skips { &frame.skip } else { &frame.parent };
        }
        env
    }

    #[inline]
    fn depth(&self) -> u32 {
        self.top().map_or(0, |frame| frame.depth)
    }
}

impl Frame {
    pub fn may_hold(&self, variable: &Fresh) -> bool {
        self.epoch >= variable.serial()
    }

    /// The frames that this one keeps alive.
    pub fn links(&self) -> impl Iterator<Item = &Rc<Frame>> {
        self.parent.top().into_iter().chain(self.skip.top())
    }
}

impl Drop for Frame {
    #[inline]
    fn drop(&mut self) {
        let shared_parent = self.parent.top().is_none_or(|parent| Rc::strong_count(parent) > 2);
        if !(shared_parent && self.terms.iter().all(Term::is_literal)) {
            release((take(&mut self.terms), take(&mut self.skip), take(&mut self.parent)));
        }
    }
}
