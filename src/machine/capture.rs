//! The evaluation context as data: to capture it, to resume it, and to show it.

use std::rc::Rc;

use super::plan::Goto;
use super::site::Site;
use super::{Focus, Frame, Machine};
use crate::rewrite::{Inspection, Path, Registers, Setup, Status};
use crate::term::{Code, Context, Env, Term};

/// Cheap to take at every step; making a term of it is not.
pub struct FormInFocus {
    site: Rc<Site>,
    env: Env,
    operands: Vec<Term>,
}

impl FormInFocus {
    pub fn get(&self, setup: &Setup) -> Term {
        let Site { code, statuses, .. } = &*self.site;
        let mut inspection = Inspection::of_run(setup, (code, true), &self.env, &self.operands, statuses);
        inspection.term_of(inspection.root(&code.syntax, code.span))
    }
}

impl Machine<'_> {
    /// The whole evaluation context.
    pub fn context(&self) -> Context {
        self.frames.iter().fold(self.rest.clone(), |outer, frame| self.layer(frame, outer))
    }

    /// The outer part of it, which is already data.
    pub fn captured(&self) -> &Context {
        &self.rest
    }

    pub fn form(&self) -> FormInFocus {
        let Focus { site, env, base, .. } = &self.focus;
        FormInFocus { site: site.clone(), env: env.clone(), operands: self.operands[*base..].to_vec() }
    }

    fn layer(&self, Frame { sweep, env, base, index, blame }: &Frame, outer: Context) -> Context {
        let (operand, operands) = (&sweep.operands[*index as usize], &self.operands[*base as usize..]);
        let recipe = operand.layer.get_or_init(|| {
            let site = sweep.after(*index as usize, None);
            let mut inspection = Inspection::of_run(
                self.setup,
                (&site.code, false),
                env,
                &operands[..site.statuses.len()],
                &site.statuses,
            );
            Box::new(
                inspection.layer_recipe(&inspection.root(&site.code.syntax, site.code.span), operand.position.clone()),
            )
        });
        Context::of(recipe.make(
            &Registers { env, operands, context: &self.rest, blame: *blame },
            (sweep.class, operand.class),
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
        self.focus.class =
            context.layers().next().map_or(self.setup.language.main_contexts(), |layer| layer.hole_class);
        self.frames.clear();
        self.operands.drain(..self.focus.base);
        (self.focus.base, self.rest, self.skim.hidden_layer) = (0, context, None);
        value
    }

    /// Hands a finished term to the innermost captured layer. With none, it is the program, and stays in focus.
    #[cold]
    pub(super) fn give_to_rest(&mut self, term: Term, status: Status) -> Option<Term> {
        let Some(layer) = self.rest.0.take() else {
            (self.focus.site, self.focus.env) = (Site::of_operand(status, true), Env::default());
            self.operands.push(term.clone());
            return Some(term);
        };
        self.skim.hidden_layer.take_if(|depth| *depth >= layer.depth);
        (self.rest, self.focus.class, self.blame) = (layer.outer.clone(), layer.class, layer.blame);
        if self.setup.language.value_class(&term).is_some() {
            self.focus_on(layer.plug(term));
        } else {
            // Left in its slot, it would be evaluated again.
            let syntax = layer.code.syntax.fill([(&layer.hole_position, Term::Operand(0))]);
            self.focus.site = Site::new(Rc::new(Code { syntax, ..(*layer.code).clone() }), vec![status], true);
            self.focus.env = layer.env.clone();
            self.operands.push(term);
        }
        None
    }
}
