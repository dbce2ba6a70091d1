//! Resugaring an evaluation context. A step changes few of its layers, so what the others came to is kept.

use std::rc::Rc;

use super::reverse::syntax_of;
use super::{Resugarer, Reversal, ScopedEnv};
use crate::rewrite::GlobalContext;
use crate::term::{CellKind, Code, Context, Ident, Layer, Position, StoreCell, Symbol, Term};

#[derive(Default)]
pub struct Resugared {
    /// The layers of the core context that was last seen, outermost first.
    core: Vec<Rc<Layer>>,
    /// How many of them are settled, and what they came to: `None` from a failed match inwards.
    settled: Vec<(usize, Option<Context>)>,
    /// A layer that cannot be settled, since it depends on what is inside it.
    unsettled: Option<usize>,
}

impl Resugared {
    /// The outer part of the context, resugared, and the core layers within that. `None` if some match fails.
    pub fn of(
        &mut self,
        resugarer: &Resugarer,
        cx: &GlobalContext,
        context: &Context,
        focus: &Term,
    ) -> Option<(Context, &[Rc<Layer>])> {
        let is_known =
            |layer: &&Rc<Layer>| self.core.get(layer.depth - 1).is_some_and(|known| Rc::ptr_eq(known, layer));
        let new: Vec<_> = context.layers().take_while(|layer| !is_known(layer)).cloned().collect();
        self.core.truncate(context.depth() - new.len());
        self.settled.truncate(self.settled.partition_point(|(end, _)| *end <= self.core.len()));
        self.unsettled.take_if(|end| *end > self.core.len());
        self.core.extend(new.into_iter().rev());
        loop {
            let (start, outer) = self.settled.last().cloned().unwrap_or((0, Some(Context::default())));
            let outer = outer?;
            let Some(first) = self.core.get(start).filter(|_| self.unsettled.is_none() && !resugarer.is_whole) else {
                return Some((outer, &self.core[start..]));
            };
            let Some(used) = resugarer.use_of(cx, &first.code.syntax) else {
                let mut layer = Layer::clone(first);
                (layer.depth, layer.outer) = (outer.depth() + 1, outer);
                self.settled.push((start + 1, Some(Context::of(layer))));
                continue;
            };
            let is_of_the_use = |form: &Term| resugarer.root_of(form) == Some(resugarer.tags.node(used).root);
            let end =
                start + 1 + self.core[start + 1..].iter().take_while(|layer| is_of_the_use(&layer.code.syntax)).count();
            if end == self.core.len() && (is_of_the_use(syntax_of(focus)) || syntax_of(focus).as_pair().is_none()) {
                return Some((outer, &self.core[start..]));
            }
            match as_one_layer(resugarer, cx, &self.core[start..end], outer) {
                Ok(layer) => self.settled.push((end, layer.map(Context::of))),
                Err(()) => self.unsettled = Some(end),
            }
        }
    }
}

/// The layers of one use's expansion as a layer of the use. An error if that depends on what is in the hole.
fn as_one_layer(
    resugarer: &Resugarer,
    cx: &GlobalContext,
    layers: &[Rc<Layer>],
    outer: Context,
) -> Result<Option<Layer>, ()> {
    let hole = StoreCell::new(Ident::plain(Symbol::CALL), CellKind::Named, Term::Nil);
    let env = layers[0].env_with(layers[1..].iter().rfold(Term::Cell(hole.clone()), |inner, layer| layer.plug(inner)));
    let mut reversal =
        Reversal { resugarer, cx, hole: Some((&hole, None)), equal: &mut |_, _| false, saw_into_hole: false };
    let undone =
        reversal.undo(&layers[0].code.syntax, &ScopedEnv { scope: layers[0].code.scope.clone(), env }).flatten();
    if reversal.saw_into_hole {
        return Err(());
    }
    let Some((syntax, ScopedEnv { scope, env })) = undone else { return Ok(None) };
    let hole_slot = env
        .top()
        .and_then(|frame| frame.terms.iter().position(|term| term.same(&Term::Cell(hole.clone()))))
        .ok_or(())?;
    let name = Term::Slot(scope.frames().next().ok_or(())?[hole_slot]);
    let mut layer = Layer::clone(&layers[0]);
    layer.hole_position = Position { root: 0, path: syntax.path_to(&name).ok_or(())?[..].into() };
    (layer.code, layer.env, layer.hole_slot) = (Rc::new(Code { syntax, scope, ..*layers[0].code }), env, hole_slot);
    (layer.depth, layer.outer) = (outer.depth() + 1, outer);
    Ok(Some(layer))
}
