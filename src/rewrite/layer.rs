//! One layer of a context: all the holes that a form has, and the form around one of them as data.

use std::mem::{replace, take};
use std::rc::Rc;

use super::descent::within;
use super::scrutinee::PlaceEnv;
use super::{At, Expansion, Hole, HoleTest, Matcher, Mode, Placement, Registers, ResidualEnv, Scrutinee};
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

impl<'s> Matcher<'s> {
    /// `look`, with a new root for positions if the term was reached through a variable.
    pub fn with_own_position(&mut self, scrutinee: Scrutinee) -> Scrutinee {
        // Its parts are in the scope of its own binders, however it was sealed from those around it.
        let mut form = Scrutinee { placement: Placement::Plain, ..self.look(scrutinee) };
        if matches!(form.at, At::Template) && form.is_syntax() && !self.speculation.is_on {
            form = self.close(form, None, MarkSet::default());
        }
        if form.indirect {
            (form.position, form.indirect) = (self.new_root(), false);
        }
        form
    }

    /// The subterms that a context of `class` reaches in one layer, but for values unless the language interleaves.
    /// A sugar's layer stands for those of its expansion, down to the argument.
    pub fn holes(&mut self, form: &Scrutinee, class: ClassId) -> Vec<(Scrutinee, ClassId)> {
        let mut found = Vec::new();
        self.seeking_holes(|this| this.gather_holes(form, class, this.roots, 0, &mut found));
        found
    }

    /// `holes`, for a core form. The form is restated until no hole is behind a variable or under an unopened binder.
    pub(super) fn holes_within_reach(&mut self, form: &mut Scrutinee, class: ClassId) -> Vec<(Scrutinee, ClassId)> {
        let mut restated: Vec<Position> = Vec::new();
        if !form.is_syntax() && form.term.as_pair().is_some_and(|list| list.value_class().is_none()) {
            let list = self.spread(form.clone());
            *form = self.with_own_position(list);
        }
        loop {
            let holes = self.seeking_holes(|this| this.holes_of_core_form(form, class));
            let behind = holes.iter().map(|hole| &hole.scrutinee).filter(|hole| hole.indirect);
            let under = holes.iter().flat_map(|hole| hole.binding_forms.iter().rev());
            let Some(position) = behind.chain(under).map(|part| within(form, part)).find(|at| !restated.contains(at))
            else {
                let holes = holes.into_iter().filter(|hole| !hole.scrutinee.indirect && !hole.scrutinee.is_rest);
                return holes.map(|hole| (hole.scrutinee, hole.class)).collect();
            };
            *form = self.restated(form, &position).unwrap_or_else(|| form.clone());
            restated.push(position);
        }
    }

    fn seeking_holes<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        // A step under a binder may be in a value, if values are not normal forms.
        let test = if self.language.interleaves { HoleTest::Any } else { HoleTest::NotValue };
        // The binders of the frames are not opened, even if the calling rule opens its own.
        let outer = (
            replace(&mut self.hole_test, test),
            take(&mut self.application.opening),
            take(&mut self.explanation.is_wanted),
        );
        let result = self.in_mode(Mode::Literal, work);
        (self.hole_test, self.application.opening, self.explanation.is_wanted) = outer;
        result
    }

    /// Each position once, in a class that has the contexts of all the frames with a hole there.
    fn holes_of_core_form(&mut self, form: &Scrutinee, class: ClassId) -> Vec<Hole<'s>> {
        let mut found: Vec<Hole> = Vec::new();
        for production in self.candidates(class, form).filter(|_| form.is_syntax()) {
            for hole in self.every_hole_by(production, form) {
                match found.iter_mut().find(|known| known.scrutinee.position == hole.scrutinee.position) {
                    Some(known) => known.class = self.language.union(known.class, hole.class),
                    None => found.push(hole),
                }
            }
        }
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
        if !form.is_syntax() || self.error.is_some() {
            return;
        }
        let sugar = self.sugar_of(form);
        if let Some(sugar) = sugar.filter(|_| depth > self.cx.limits.expansion_depth) {
            self.error = Some(self.cx.limits.endless_expansion(self.cx.sugar(sugar).name).at(form.span, "in this use"));
            return;
        }
        let mut awaited = sugar.map(|sugar| self.awaited_arguments(sugar, form)).unwrap_or_default();
        awaited.retain(|argument| !self.is_value(argument));
        let is_inner_helper = depth > 0 && sugar.is_some_and(|sugar| self.cx.sugar(sugar).helper);
        let holes = match sugar.map(|sugar| self.expand(sugar, form)) {
            _ if !awaited.is_empty() => awaited.into_iter().take(1).map(|argument| (argument, class)).collect(),
            Some(Expansion::To(expansion, _)) if expansion.position.root > last_root || is_inner_helper => {
                vec![(expansion, class)]
            }
            Some(_) => Vec::new(),
            None => {
                // As in getRules, only a template's own binder may stand between a use and its argument.
                let mut holes = self.holes_of_core_form(form, class);
                holes.retain(|hole| depth == 0 || hole.binding_forms.iter().all(|one| self.binds_only_its_own(one)));
                holes.into_iter().map(|hole| (hole.scrutinee, hole.class)).collect()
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
