//! Reading back an evaluation context, from the inside out. A step changes few of its layers, so what the
//! others read as is kept.

use std::rc::Rc;

use super::variables::Binders;
use super::{Filling, Read, Readback, Stop, Wanted};
use crate::term::{CellKind, Context, Ident, Layer, MarkSet, Origin, StoreCell, Symbol, Term, deeper};
use crate::trace::framed::Frame;
use crate::trace::printer::Reading;

/// The layers of the context that was last read, outermost first.
#[derive(Default)]
pub struct Frames {
    all: Vec<Known>,
    /// The first whose binders reach its hole. From there inwards, a context must be read from the outside in.
    first_binding: Option<usize>,
    /// One that is known to be folded. While it lasts, no term is fit for the surface.
    folded: Option<usize>,
}

struct Known {
    layer: Rc<Layer>,
    /// Whether it was judged, and what came of that.
    reading: Option<(bool, LayerReading)>,
}

#[derive(Clone)]
enum LayerReading {
    /// It reads the same whatever is in its hole.
    Fixed(Rc<Frame>),
    /// It is folded to this maker, whatever is in its hole.
    Folded(Origin),
    Varies,
}

impl Frames {
    /// The depth of a layer of this context that is known to be folded.
    pub fn folded_layer(&mut self, context: &Context) -> Option<usize> {
        self.follow(context);
        self.folded.map(|index| index + 1)
    }

    fn follow(&mut self, context: &Context) {
        let is_known =
            |layer: &&Rc<Layer>| self.all.get(layer.depth - 1).is_some_and(|frame| Rc::ptr_eq(&frame.layer, layer));
        let new: Vec<&Rc<Layer>> = context.layers().take_while(|layer| !is_known(layer)).collect();
        self.all.truncate(context.depth() - new.len());
        self.first_binding.take_if(|first| *first >= self.all.len());
        self.folded.take_if(|index| *index >= self.all.len());
        for layer in new.into_iter().rev() {
            self.first_binding = self.first_binding.or(has_opened_binder(&layer.code.syntax).then_some(self.all.len()));
            self.all.push(Known { layer: layer.clone(), reading: None });
        }
    }
}

fn has_opened_binder(syntax: &Term) -> bool {
    matches!(syntax, Term::BinderSlot(_))
        || (syntax.marks() != MarkSet::default() && syntax.cells().any(|cell| deeper(|| has_opened_binder(&cell.head))))
}

impl Readback<'_, '_> {
    /// `within` are further layers, outermost first, of which nothing is kept.
    pub fn in_context(mut self, context: &Context, within: &[Rc<Layer>], focus: Term) -> Result<Reading, Stop> {
        self.printer.frames.follow(context);
        if self.wanted == Wanted::Surface && self.printer.frames.folded.is_some() {
            return Err(Stop::Hidden);
        }
        let outer = self.printer.frames.first_binding.unwrap_or(context.depth());
        let hole = self.hole(Filling::Focus(focus));
        let inner = within
            .iter()
            .rev()
            .chain(context.layers().take(context.depth() - outer))
            .fold(hole, |inner, layer| layer.plug(inner));
        let mut read = self.data(&inner, &Binders::default())?;
        // The frames that have been passed, and that need not be filled unless an outer layer must see inside.
        let mut frames: Vec<Rc<Frame>> = Vec::new();
        let fill = |read: &mut Read, frames: &mut Vec<Rc<Frame>>| {
            frames.drain(..).for_each(|frame| read.term = frame.plug(std::mem::take(&mut read.term), &mut read.focus));
        };
        for index in (0..outer).rev() {
            match self.frame(index)? {
                LayerReading::Fixed(frame) if read.hidden.is_none() => {
                    self.cells.extend(frame.cells.iter().cloned());
                    frames.push(frame);
                }
                LayerReading::Folded(_) if self.wanted == Wanted::Surface => return Err(Stop::Hidden),
                reading => {
                    fill(&mut read, &mut frames);
                    read = if let LayerReading::Folded(maker) = reading {
                        self.folded(maker, Some(read))
                    } else {
                        self.layer(index, read)?
                    };
                }
            }
        }
        if !self.variables.keep_their_names() {
            fill(&mut read, &mut frames);
        }
        let mut reading = self.finish(read)?;
        frames.reverse();
        reading.term.frames = frames;
        Ok(reading)
    }

    fn hole(&mut self, filling: Filling) -> Term {
        let hole = StoreCell::new(Ident::plain(Symbol::CALL), CellKind::Named, Term::Nil);
        self.hole = Some((hole.clone(), filling));
        Term::Cell(hole)
    }

    fn layer(&mut self, index: usize, inner: Read) -> Result<Read, Stop> {
        let hole = self.hole(Filling::Read(inner));
        self.data(&self.printer.frames.all[index].layer.plug(hole), &Binders::default())
    }

    fn frame(&mut self, index: usize) -> Result<LayerReading, Stop> {
        let is_judged = self.wanted != Wanted::Any;
        if let Some((_, frame)) =
            self.printer.frames.all[index].reading.as_ref().filter(|(judged, _)| *judged == is_judged)
        {
            return Ok(frame.clone());
        }
        let layer = self.printer.frames.all[index].layer.clone();
        let roles = layer.code.syntax.as_pair().map(|form| self.printer.roles(form, &layer.code.scope));
        let examines_hole = roles.is_none_or(|roles| roles.examined.contains(&layer.hole_position));

        let path = &layer.hole_position.path;
        let mut around_hole = (0..path.len()).filter_map(|depth| layer.code.syntax.at(&path[..depth]));
        let is_all_made = around_hole.all(|form| self.printer.setup.maker(form.origin()).is_some());

        // No pattern matches a slot unless it takes any term.
        let anything = Read { term: Term::Slot(Ident::plain(Symbol::CALL)), focus: Some(Vec::new()), hidden: None };
        let mut apart = Readback::new(self.printer, if is_judged { Wanted::Surface } else { Wanted::Any });
        let frame = match apart.layer(index, anything) {
            Ok(Read { term, focus: Some(path), hidden: None })
                if !examines_hole && apart.exact && apart.variables.keep_their_names() =>
            {
                LayerReading::Fixed(Rc::new(Frame::new(term, path.into_iter().rev().collect(), apart.cells)))
            }
            Err(Stop::Hidden) if !examines_hole && is_all_made => {
                self.printer.frames.folded = Some(self.printer.frames.folded.map_or(index, |known| known.min(index)));
                LayerReading::Folded(layer.code.syntax.origin())
            }
            Ok(_) | Err(Stop::Hidden) => LayerReading::Varies,
            Err(fault) => return Err(fault),
        };
        self.printer.frames.all[index].reading = Some((is_judged, frame.clone()));
        Ok(frame)
    }
}
