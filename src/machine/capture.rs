//! The evaluation context as data: to capture it, to resume it, and to show it.

use std::rc::Rc;

use super::cache::{Goto, InlineCache};
use super::{Focus, Frame, Machine};
use crate::rewrite::{GlobalContext, Matcher, Path, Registers, Status};
use crate::term::{Blame, Code, Context, Env, Span, Term};

/// Cheap to take at every step; making a term of it is not.
pub struct FormInFocus {
    cache: Rc<InlineCache>,
    env: Env,
    operands: Vec<Term>,
}

impl FormInFocus {
    pub fn get(&self, cx: &GlobalContext) -> Term {
        let InlineCache { code, statuses, whole, .. } = &*self.cache;
        let residual = || {
            let mut matcher = Matcher::of_run(cx, (code, false), &self.env, &self.operands, statuses);
            matcher.seal(matcher.root(&code.syntax, code.span))
        };
        let (env, operands, context) = (&self.env, &self.operands, &Context::default());
        let registers = &Registers { env, operands, context, blame: Blame::default() };
        // A name may come to mean something else.
        match code.syntax {
            Term::Pair(_) => whole.get_or_init(|| residual().into()).make(registers),
            _ => residual().make(registers),
        }
    }
}

/// A form that waits for the value of its hole.
pub struct PendingForm<'m> {
    pub code: &'m Code,
    pub env: &'m Env,
    /// Where the term in the hole was written.
    pub hole: Span,
    pub blame: Blame,
}

impl PendingForm<'_> {
    /// Innermost first.
    pub fn all_in(context: &Context) -> impl Iterator<Item = PendingForm<'_>> {
        context.layers().map(|layer| {
            let hole = layer.code.syntax.span_at(&layer.hole_position.path);
            PendingForm { code: &layer.code, env: &layer.env, hole, blame: layer.blame }
        })
    }
}

impl Machine<'_> {
    /// The evaluation context, innermost first, without the cost of capturing it.
    pub fn pending(&self) -> impl Iterator<Item = PendingForm<'_>> {
        let frames = self.frames.iter().rev().map(|Frame { sequence, env, index, blame, .. }| PendingForm {
            code: &sequence.code,
            env,
            hole: sequence.operands[*index as usize].span,
            blame: *blame,
        });
        frames.chain(PendingForm::all_in(&self.rest))
    }

    /// The whole evaluation context.
    pub fn context(&self) -> Context {
        self.frames.iter().fold(self.rest.clone(), |outer, frame| self.layer(frame, outer))
    }

    /// The outer part of it, which is already data.
    pub fn captured(&self) -> &Context {
        &self.rest
    }

    pub fn form(&self) -> FormInFocus {
        let Focus { cache, env, base, .. } = &self.focus;
        FormInFocus { cache: cache.clone(), env: env.clone(), operands: self.operands[*base..].to_vec() }
    }

    fn layer(&self, Frame { sequence, env, base, index, blame }: &Frame, outer: Context) -> Context {
        let (operand, operands) = (&sequence.operands[*index as usize], &self.operands[*base as usize..]);
        let residual = operand.layer.get_or_init(|| {
            let cache = sequence.after(*index as usize, None);
            let mut matcher =
                Matcher::of_run(self.cx, (&cache.code, false), env, &operands[..cache.statuses.len()], &cache.statuses);
            Box::new(
                matcher.residual_layer(&matcher.root(&cache.code.syntax, cache.code.span), operand.position.clone()),
            )
        });
        Context::of(residual.make(
            &Registers { env, operands, context: &self.rest, blame: *blame },
            (sequence.class, operand.class),
            outer,
        ))
    }

    /// Moves the frames to `rest`, where a later capture finds them done.
    pub fn capture(&mut self) {
        self.rest = self.context();
        self.frames.clear();
        self.operands.drain(..self.focus.base);
        self.focus.base = 0;
    }

    /// Replaces the context as well as the form in focus.
    pub(super) fn jump(&mut self, context: &Path, goto: &Goto) -> Option<Term> {
        let Term::Context(context) = context.get(&self.registers()).clone() else {
            unreachable!("a rule checks its context")
        };
        let value = self.go(goto);
        self.focus.class = context.layers().next().map_or(self.cx.language.main_contexts(), |layer| layer.hole_class);
        self.frames.clear();
        self.operands.drain(..self.focus.base);
        self.leave_for(&context);
        (self.focus.base, self.rest, self.fast_forward.hidden_layer) = (0, context, None);
        value
    }

    /// Hands a finished term to the innermost captured layer. With none, it is the program, and stays in focus.
    #[cold]
    pub(super) fn give_to_rest(&mut self, term: Term, status: Status) -> Option<Term> {
        self.close_extents(self.rest.depth(), (status == Status::Value).then_some(&term));
        let Some(layer) = self.rest.0.take() else {
            (self.focus.cache, self.focus.env) = (InlineCache::of_operand(status, true), Env::default());
            self.operands.push(term.clone());
            return Some(term);
        };
        self.fast_forward.hidden_layer.take_if(|depth| *depth >= layer.depth);
        (self.rest, self.focus.class, self.blame) = (layer.outer.clone(), layer.class, layer.blame);
        if self.cx.language.value_class(&term).is_some() {
            self.focus_on(layer.plug(term));
        } else {
            // Left in its slot, it would be evaluated again.
            self.focus.cache = self.caches.around(&layer, status);
            self.focus.env = layer.env.clone();
            self.operands.push(term);
        }
        None
    }
}
