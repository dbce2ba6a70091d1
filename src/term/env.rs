//! Environments: the terms that a scope's identifiers are bound to, frame for frame.

use std::mem::take;
use std::ops::{Deref, DerefMut};
use std::rc::Rc;

use super::scope::skip_depth;
use super::{Address, Fresh, Term, release};

#[derive(Clone, Default)]
pub struct Env(Option<Rc<EnvFrame>>);

pub struct EnvFrame {
    pub terms: Terms,
    pub parent: Env,
    skip: Env,
    depth: u32,
    /// How many fresh variables existed when this frame was made. It can hold no later one.
    epoch: u32,
}

/// A frame's terms. Most frames have one or two, which then need no allocation of their own.
#[derive(Clone)]
pub enum Terms {
    One([Term; 1]),
    Two([Term; 2]),
    Many(Box<[Term]>),
}

impl Deref for Terms {
    type Target = [Term];

    #[inline(always)]
    fn deref(&self) -> &[Term] {
        match self {
            Terms::One(terms) => terms,
            Terms::Two(terms) => terms,
            Terms::Many(terms) => terms,
        }
    }
}

impl DerefMut for Terms {
    fn deref_mut(&mut self) -> &mut [Term] {
        match self {
            Terms::One(terms) => terms,
            Terms::Two(terms) => terms,
            Terms::Many(terms) => terms,
        }
    }
}

static UNBOUND: &str = "an environment is as deep as its scope";

impl Env {
    #[inline(always)]
    pub fn extend(self, terms: Terms) -> Env {
        let depth = self.depth() + 1;
        let skip = skip_depth(depth).map_or_else(Env::default, |target| self.up(depth - 1 - target).clone());
        Env(Some(Rc::new(EnvFrame { terms, parent: self, skip, depth, epoch: Fresh::count() })))
    }

    /// Each length has its own arm so that the terms are written straight into the frame, with no copy.
    #[inline(always)]
    pub fn extend_by<T>(self, sources: &[T], make: impl Fn(&T) -> Term) -> Env {
        match sources {
            [a] => self.extend(Terms::One([make(a)])),
            [a, b] => self.extend(Terms::Two([make(a), make(b)])),
            _ => self.extend(Terms::Many(sources.iter().map(make).collect())),
        }
    }

    #[inline]
    pub fn top(&self) -> Option<&Rc<EnvFrame>> {
        self.0.as_ref()
    }

    /// Innermost first.
    pub fn frames(&self) -> impl Iterator<Item = &Rc<EnvFrame>> {
        std::iter::successors(self.top(), |frame| frame.parent.top())
    }

    #[inline(always)]
    pub fn get(&self, address: Address) -> &Term {
        &self.up(address.up).top().expect(UNBOUND).terms[address.index as usize]
    }

    #[inline(always)]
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

impl EnvFrame {
    pub fn may_hold(&self, variable: &Fresh) -> bool {
        self.epoch >= variable.serial()
    }

    /// The frames that this one keeps alive.
    pub fn links(&self) -> impl Iterator<Item = &Rc<EnvFrame>> {
        self.parent.top().into_iter().chain(self.skip.top())
    }
}

impl Drop for EnvFrame {
    #[inline]
    fn drop(&mut self) {
        // Every 16th frame goes through `release`, which is enough to keep a chain of parents off the stack.
        let goes_no_further = |term: &Term| match term {
            Term::Closure(closure) => Rc::strong_count(closure) > self.terms.len(),
            Term::Context(_) => false,
            // The others guard the stack themselves.
            _ => true,
        };
        if self.depth.is_multiple_of(16) || !self.terms.iter().all(goes_no_further) {
            let terms = std::mem::replace(&mut self.terms, Terms::One([Term::Nil]));
            release((terms, take(&mut self.skip), take(&mut self.parent)));
        }
    }
}
