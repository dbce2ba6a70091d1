//! Choosing among a cache's entries.

use std::rc::Rc;

use super::shared::{FlatForm, SharedAnswer};
use super::{CacheEntry, Caches, InlineCache};
use crate::machine::{Focus, Machine};
use crate::rewrite::{GlobalContext, Guard, Registers, Test, with_terms};
use crate::syntax::Diagnostic;
use crate::term::{Blame, ClassId, Context, Env, Term};

/// A cache with this many entries keeps further ones by the function that they are for, as at the call in `map`.
const MEGAMORPHIC: usize = 4;
/// A cache with more entries than this would spend longer on guards than on asking again.
const MAX_ENTRIES: usize = 64;
/// Past this many functions, in all caches together, their entries are forgotten.
const MAX_OVERFLOW: usize = 1 << 15;

impl Machine<'_> {
    /// The first of the focus's entries whose guards pass, or else a new one. Its temporaries follow the operands.
    #[inline(always)]
    pub fn select(&mut self) -> Result<Rc<CacheEntry>, Diagnostic> {
        let Focus { cache, env, base, class } = &self.focus;
        let inputs = GuardInputs {
            cx: self.cx,
            env,
            base: *base,
            context: &self.rest,
            is_captured: self.frames.is_empty(),
            blame: self.blame,
        };
        let (entries, mut function) = (cache.entries.borrow(), 0);
        if let Some(entry) = inputs.first_to_pass(&entries, *class, &mut self.operands, &mut function) {
            return Ok(entry);
        }
        let key = (cache.is_megamorphic() && function != 0).then_some((Rc::as_ptr(cache).addr(), function));
        if let Some((_, further)) = key.and_then(|key| self.caches.overflow.get(&key))
            && let Some(entry) = inputs.first_to_pass(further, *class, &mut self.operands, &mut 0)
        {
            return Ok(entry);
        }
        drop(entries);
        self.plan(key)
    }

    /// An answer about another such form that holds here too. Its temporaries follow the operands.
    pub(super) fn first_shared_to_pass(&mut self, form: &FlatForm) -> Option<Rc<SharedAnswer>> {
        let Focus { env, base, .. } = &self.focus;
        let inputs =
            GuardInputs { cx: self.cx, env, base: *base, context: &self.rest, is_captured: false, blame: self.blame };
        self.caches
            .shared
            .about(form)
            .iter()
            .find(|answer| inputs.pass(&answer.guards, &mut self.operands, &mut 0))
            .cloned()
    }
}

impl InlineCache {
    pub fn is_megamorphic(&self) -> bool {
        self.entries.borrow().len() >= MEGAMORPHIC
    }
}

impl Caches {
    /// A cache's further entries for the function whose code is at an address.
    pub fn overflow(&self, cache: &Rc<InlineCache>, code: usize) -> &[Rc<CacheEntry>] {
        self.overflow.get(&(Rc::as_ptr(cache).addr(), code)).map_or(&[], |(_, entries)| entries)
    }

    /// Adds an entry to a cache, or else to its overflow under `key`.
    pub(super) fn keep(&mut self, cache: &Rc<InlineCache>, key: Option<(usize, usize)>, entry: Rc<CacheEntry>) {
        if self.overflow.len() >= MAX_OVERFLOW {
            self.overflow.clear();
        }
        let mut own = cache.entries.borrow_mut();
        let entries = match key {
            Some(key) => &mut self.overflow.entry(key).or_insert_with(|| (cache.clone(), Default::default())).1,
            None => &mut own,
        };
        entries.truncate(MAX_ENTRIES - 1);
        entries.push(entry);
    }
}

/// All that a guard may read, but for the operands.
struct GuardInputs<'f> {
    pub cx: &'f GlobalContext,
    pub env: &'f Env,
    pub base: usize,
    pub context: &'f Context,
    pub is_captured: bool,
    pub blame: Blame,
}

impl GuardInputs<'_> {
    #[inline(always)]
    fn first_to_pass(
        &self,
        entries: &[Rc<CacheEntry>],
        class: ClassId,
        operands: &mut Vec<Term>,
        function: &mut usize,
    ) -> Option<Rc<CacheEntry>> {
        for entry in entries {
            if entry.class == class && (entry.guards.is_empty() || self.pass(&entry.guards, operands, function)) {
                return Some(entry.clone());
            }
        }
        None
    }

    /// If a guard finds another function than it expects, the address of that one's code is left in `function`.
    #[inline(always)]
    pub fn pass(&self, guards: &[Guard], operands: &mut Vec<Term>, function: &mut usize) -> bool {
        let height = operands.len();
        for guard in guards {
            let registers = &Registers {
                env: self.env,
                operands: &operands[self.base..],
                context: self.context,
                blame: self.blame,
            };
            let passes = match guard {
                Guard::Test(path, test) => {
                    let term = path.get(registers);
                    let holds = test.holds(term, &self.cx.language);
                    if let (false, Test::Code(..), Term::Closure(found)) = (holds, test, term) {
                        *function = Rc::as_ptr(&found.code).addr();
                    }
                    holds
                }
                Guard::Let(operation) => {
                    operation.run(registers, &self.cx.limits).map(|term| operands.push(term)).is_ok()
                }
                Guard::Undefined(primitive, paths) => with_terms(
                    paths,
                    |path| path.get(registers),
                    |terms| primitive.is_undefined(terms, &self.cx.limits),
                ),
                Guard::Captured(captured) => self.is_captured == *captured,
            };
            if !passes {
                if operands.len() > height {
                    operands.truncate(height);
                }
                return false;
            }
        }
        true
    }
}
