//! `{plug F p}` as a pattern: finding a context of class `F` around a term that matches `p`.

use std::mem::{replace, take};
use std::rc::Rc;

use super::scrutinee::PlaceEnv;
use super::structure::Then;
use super::{At, Binding, Bindings, Doubt, Expansion, HoleTest, Matcher, Mode, Registers, ResidualEnv, Scrutinee};
use crate::language::{Pattern, Var};
use crate::term::{ClassId, Code, Context, Layer, MarkSet, Position, Term, deeper};

/// How to make the layer for one form with one hole.
pub struct ResidualLayer {
    code: Rc<Code>,
    env: ResidualEnv,
    hole_slot: usize,
    hole_position: Position,
}

impl ResidualLayer {
    pub fn make(&self, registers: &Registers, (class, hole_class): (ClassId, ClassId), outer: Context) -> Layer {
        let (code, env, hole_position) = (self.code.clone(), self.env.make(registers), self.hole_position.clone());
        Layer {
            code,
            env,
            hole_slot: self.hole_slot,
            hole_position,
            class,
            hole_class,
            blame: registers.blame,
            depth: outer.depth() + 1,
            outer,
        }
    }
}

/// A form on the way down, and the hole that was taken in it.
struct Descent {
    form: Scrutinee,
    hole: Position,
    classes: (ClassId, ClassId),
}

impl<'s> Matcher<'s> {
    pub(super) fn match_plug(
        &mut self,
        context: &Var,
        inner: &'s Pattern,
        scrutinee: Scrutinee,
        bindings: &mut Bindings<'s>,
        then: Then<'_, 's>,
    ) -> bool {
        let scrutinee = self.follow(scrutinee);
        match scrutinee.at {
            At::Unknown => return bindings.doubt(Doubt::Unsure) && then(self, bindings),
            At::Schematic(_) => return false,
            _ if self.mode == Mode::Deferring && !scrutinee.settled => {
                return bindings.doubt(Doubt::Blocked) && then(self, bindings);
            }
            _ => {}
        }
        let (mut path, origin): (Vec<Descent>, _) = (Vec::new(), bindings.origin);
        let mut pending = vec![(0, scrutinee, context.class, None)];
        while let Some((depth, scrutinee, class, descent)) = pending.pop() {
            path.truncate(depth);
            path.extend(descent);
            self.recorder.reusable &= path.is_empty();
            let mut with_context = |this: &mut Self, bindings: &mut Bindings<'s>| {
                bindings.terms[context.index] = Binding::One(this.context_of(&path));
                then(this, bindings)
            };
            bindings.origin = origin;
            if self.language.class(class).has_hole
                && self.match_then(inner, scrutinee.clone(), bindings, &mut with_context)
            {
                return true;
            }
            let form = self.with_own_position(scrutinee);
            for (hole, hole_class) in self.holes(&form, class).into_iter().rev() {
                let descent = Descent { form: form.clone(), hole: hole.position.clone(), classes: (class, hole_class) };
                pending.push((path.len(), Scrutinee { settled: true, ..hole }, hole_class, Some(descent)));
            }
        }
        false
    }

    /// `look`, with a new root for positions if the term was reached through a variable.
    pub fn with_own_position(&mut self, scrutinee: Scrutinee) -> Scrutinee {
        let mut form = self.look(scrutinee);
        if matches!(form.at, At::Template) && form.is_syntax() && !self.speculation.is_on {
            form = self.close(form, None, MarkSet::default());
        }
        if form.indirect {
            (form.position, form.indirect) = (self.new_root(), false);
        }
        form
    }

    /// The subterms that are not values, and that a context of `class` reaches in one layer. A sugar's
    /// layer stands for those of its expansion, down to the argument.
    pub fn holes(&mut self, form: &Scrutinee, class: ClassId) -> Vec<(Scrutinee, ClassId)> {
        let mut found = Vec::new();
        // The binders of the frames are not opened, even if the calling rule opens its own.
        let outer = (
            replace(&mut self.hole_test, HoleTest::NotValue),
            take(&mut self.application.opening),
            take(&mut self.explanation.is_wanted),
        );
        self.in_mode(Mode::Literal, |this| this.gather_holes(form, class, this.roots, 0, &mut found));
        (self.hole_test, self.application.opening, self.explanation.is_wanted) = outer;
        found
    }

    /// Roots up to `last_root` are those of the outermost form; later ones were made by expanding it.
    fn gather_holes(
        &mut self,
        form: &Scrutinee,
        class: ClassId,
        last_root: u32,
        depth: usize,
        found: &mut Vec<(Scrutinee, ClassId)>,
    ) {
        if !form.is_syntax() || depth > self.cx.limits.expansion_depth {
            return;
        }
        let sugar = self.sugar_of(form);
        let mut awaited = sugar.map(|sugar| self.awaited_arguments(sugar, form)).unwrap_or_default();
        awaited.retain(|argument| !self.is_value(argument));
        let is_inner_helper = depth > 0 && sugar.is_some_and(|sugar| self.cx.sugar(sugar).helper);
        let holes = match sugar.map(|sugar| self.expand(sugar, form)) {
            _ if !awaited.is_empty() => vec![(awaited.swap_remove(0), class)],
            Some(Expansion::To(expansion, _)) if expansion.position.root > last_root || is_inner_helper => {
                vec![(expansion, class)]
            }
            Some(_) => Vec::new(),
            None => {
                let productions: Vec<_> = self.candidates(class, form).collect();
                let holes =
                    productions.into_iter().filter_map(|production| self.hole_by(production, form).ok().flatten());
                holes.map(|hole| (hole.scrutinee, hole.class)).collect()
            }
        };
        for (hole, class) in holes.into_iter().filter(|(hole, _)| !hole.indirect && !hole.pinned && !hole.is_rest) {
            if hole.position.root > last_root || hole.rigid > 0 {
                deeper(|| self.gather_holes(&hole, class, last_root, depth + 1, found));
            } else if found.iter().all(|(known, _)| known.position != hole.position) {
                found.push((hole, class));
            }
        }
    }

    fn context_of(&mut self, path: &[Descent]) -> Scrutinee {
        if self.speculation.is_on {
            return Scrutinee::unknown();
        }
        let context = path.iter().fold(Context::default(), |outer, Descent { form, hole, classes }| {
            let within = Position { root: 0, path: hole.path[form.position.path.len()..].into() };
            self.layer(form, within, *classes, outer)
        });
        Scrutinee::data(Term::Context(context), None)
    }

    /// `outer[form]`, with a hole in the form. `classes` are those of the form's context and of the hole's.
    pub fn layer(&mut self, form: &Scrutinee, hole: Position, classes: (ClassId, ClassId), outer: Context) -> Context {
        let residual = self.residual_layer(form, hole);
        Context::of(self.with_registers(|registers| residual.make(registers, classes, outer)))
    }

    pub fn residual_layer(&mut self, form: &Scrutinee, hole_position: Position) -> ResidualLayer {
        let placeholder = Term::Operand(usize::MAX);
        let span = form.term.span_at(&hole_position.path);
        let hole = self.piece(Scrutinee { span, ..Scrutinee::data(placeholder.clone(), None) });
        let (code, place) = self.code_of(Scrutinee { term: form.term.fill([(&hole_position, hole)]), ..form.clone() });
        let hole_slot = match &self.places[place].env {
            // An earlier layer's placeholder may have been copied in before this one.
            PlaceEnv::Extended { terms, .. } => terms.iter().rposition(|slot| slot.term.same(&placeholder)),
            _ => None,
        };
        let hole_slot = hole_slot.expect("a hole is passed in a slot");
        ResidualLayer { code: self.cx.interner.code(code), env: self.residual_env(place), hole_slot, hole_position }
    }
}
