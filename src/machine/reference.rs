//! `--engine reference`: the reference stepper finds and contracts each redex. The machine holds the term between
//! steps, counts them and performs their effects, so that every view and command works as usual.

use std::mem::take;
use std::rc::Rc;

use super::cache::{Action, CacheEntry, InlineCache};
use super::{Focus, Machine};
use crate::rewrite::{Path, Residual, ResidualEnv, RuleResult, Target};
use crate::semantics::{Configuration, Reduct, Subterm, Transition};
use crate::syntax::Diagnostic;
use crate::term::{Context, Term};

impl Machine<'_> {
    pub(super) fn ask_reference(&mut self) -> Result<Rc<CacheEntry>, Diagnostic> {
        let Focus { cache, env, class, .. } = self.focus.clone();
        let (code, statuses, operands) = (cache.code.clone(), cache.statuses.to_vec(), take(&mut self.operands));
        let focus = Subterm { code, env, operands, statuses, class, blame: self.blame };
        let (context, local) = (take(&mut self.rest), self.local.clone());
        let before = self.selection.map(|_| context.clone());
        let mut term =
            Configuration { context, focus, local, culprit: None, stuck_in: Context::default(), filled: Vec::new() };
        let transition = term.step(self.cx);

        let Subterm { code, env, operands, statuses, class, blame } = term.focus;
        self.focus = Focus { cache: InlineCache::new(code, statuses, true), env, base: 0, class };
        (self.rest, self.operands, self.blame) = (term.context, operands, blame);
        term.filled.iter().for_each(|(depth, value)| self.close_extents(*depth, value.as_ref()));
        before.iter().for_each(|before| self.open_uses_since(before));
        if let Some((form, span)) = term.culprit {
            self.culprit = Some((self.steps, form, span.or(self.span())));
            self.stuck_in = term.stuck_in;
        }
        Ok(match transition.map_err(|error| self.located(error))? {
            Transition::Step(cause, reducts) => self.plan_once(cause, reducts.into_iter().map(outcome).collect()),
            Transition::Value(value) => CacheEntry::unguarded(class, Action::Value(Residual::constant(value))),
            Transition::Stuck(form) => {
                CacheEntry::unguarded(class, Action::Stuck { form: Residual::constant(form), blameless: true })
            }
        })
    }
}

pub(super) fn outcome(Reduct { effects, context, term }: Reduct) -> RuleResult {
    let target = match &term {
        Term::Closure(closure) if closure.value_class.is_none() => {
            let (code, env) = (closure.code.clone(), ResidualEnv::Of { closure: Path::Constant(term), up: 0 });
            Target::Code { code, env, shared: false }
        }
        _ => Target::Term(Residual::constant(term)),
    };
    RuleResult { effects, context: Some(Path::Constant(Term::Context(context))), target }
}
