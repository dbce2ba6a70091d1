//! Reading back an evaluation context, from the inside out. A step changes few of its layers, so what the
//! others read as is kept.

use std::rc::Rc;

use super::memo::{MemoKey, WeakMentions};
use super::variables::Binders;
use super::{Plugged, Read, ReadError, Readback, Wanted};
use crate::language::Phrase;
use crate::rewrite::GlobalContext;
use crate::term::{CellKind, Code, Context, Env, Ident, Layer, MarkSet, Origin, StoreCell, Symbol, Term, deeper};
use crate::trace::framed::{PrintedContext, PrintedLayer};
use crate::trace::named::Mention;
use crate::trace::printer::Reading;

/// The layers of the context that was last read, outermost first.
#[derive(Default)]
pub struct Frames {
    all: Vec<KnownLayer>,
    /// The first whose binders reach its hole. From there inwards, a context must be read from the outside in.
    first_binding: Option<usize>,
    /// One that is known to be folded. While it lasts, no term is fit for the surface.
    folded: Option<usize>,
    /// The frames of the last term, and whether they were judged.
    printed: (PrintedContext, bool),
    /// How many of those are the readings of as many layers, none of which stands for others.
    settled: usize,
}

struct KnownLayer {
    layer: Rc<Layer>,
    /// Whether it was judged, and what came of that.
    reading: Option<(bool, LayerReading)>,
    /// What its reading mentions, if that is fixed.
    mentions: Vec<Mention>,
}

#[derive(Clone)]
enum LayerReading {
    /// It reads the same whatever is in its hole.
    Fixed(Rc<PrintedLayer>),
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
        let kept = context.layers().find(is_known).map_or(0, |layer| layer.depth);
        self.all.truncate(kept);
        self.settled = self.settled.min(kept);
        self.first_binding.take_if(|first| *first >= kept);
        self.folded.take_if(|index| *index >= kept);
        if kept < context.depth() {
            let known = |layer: &Rc<Layer>| KnownLayer { layer: layer.clone(), reading: None, mentions: Vec::new() };
            self.all.extend(context.layers().take(context.depth() - kept).map(known));
            self.all[kept..].reverse();
            let binds = |&index: &usize| has_opened_binder(&self.all[index].layer.code.syntax);
            self.first_binding = self.first_binding.or_else(|| (kept..self.all.len()).find(binds));
        }
    }

    /// The frames of a term: so many of the last term's, and then `inner`, which are given innermost first.
    fn print(&mut self, cx: &GlobalContext, kept: usize, inner: Vec<Rc<PrintedLayer>>, judged: bool) -> PrintedContext {
        self.printed.0.truncate(kept);
        self.printed.0.extend(inner);
        let is_settled = |(known, printed): &(&KnownLayer, &Rc<PrintedLayer>)| {
            matches!(&known.reading, Some((was, LayerReading::Fixed(own))) if *was == judged && Rc::ptr_eq(own, printed))
                && !is_a_helpers_use(cx, &known.layer.code)
        };
        self.settled = kept + self.all[kept..].iter().zip(&self.printed.0[kept..]).take_while(is_settled).count();
        self.printed.1 = judged;
        self.printed.0.clone()
    }
}

fn is_a_helpers_use(cx: &GlobalContext, code: &Code) -> bool {
    matches!(&code.syntax, Term::Pair(form) if matches!(form.head, Term::Name(head) if head.mark() != 0))
        && code.syntax.origin() == Origin::USER
        && cx.is_a_generated_helper(&code.syntax, &code.scope)
}

fn has_opened_binder(syntax: &Term) -> bool {
    matches!(syntax, Term::BinderSlot(_))
        || (syntax.cells().take_while(|cell| cell.marks != MarkSet::default()))
            .any(|cell| deeper(|| has_opened_binder(&cell.head)))
}

impl Readback<'_, '_> {
    /// `within` are further layers, outermost first, of which nothing is kept.
    pub fn in_context(&mut self, context: &Context, within: &[Rc<Layer>], focus: Term) -> Result<Reading, ReadError> {
        self.printer.frames.follow(context);
        self.is_of_a_step = true;
        if self.wanted == Wanted::Surface && self.printer.frames.folded.is_some() {
            return Err(ReadError::Hidden);
        }
        let outer = self.printer.frames.first_binding.unwrap_or(context.depth());
        let mut is_covered = matches!(&focus, Term::Closure(form) if self.is_an_extent(&form.code, &form.env));
        let hole = self.hole(Plugged::Focus(focus));
        let inner = within
            .iter()
            .rev()
            .chain(context.layers().take(context.depth() - outer))
            .fold(hole, |inner, layer| layer.plug(inner));
        self.body = self.body_around(outer);
        let mut read = self.data(&inner, &Binders::default())?;
        // The frames that have been passed, and that need not be filled unless an outer layer must see inside.
        let (mut frames, mut in_frames): (Vec<Rc<PrintedLayer>>, _) = (Vec::new(), Vec::new());
        let fill = |read: &mut Read, frames: &mut Vec<Rc<PrintedLayer>>| {
            frames.drain(..).for_each(|frame| read.term = frame.plug(std::mem::take(&mut read.term), &mut read.focus));
        };
        let (is_judged, mut kept) = (self.wanted != Wanted::Any, 0);
        let settled = if self.printer.frames.printed.1 == is_judged { self.printer.frames.settled } else { 0 };
        for index in (0..outer).rev() {
            if index < settled && !is_covered && read.hidden.is_none() && self.variables.keep_their_names() {
                kept = index + 1;
                break;
            }
            if self.is_covered(&self.printer.frames.all[index].layer, &mut is_covered) {
                continue;
            }
            match self.frame(index)? {
                LayerReading::Fixed(frame) if read.hidden.is_none() => {
                    in_frames.extend_from_slice(&self.printer.frames.all[index].mentions);
                    frames.push(frame);
                }
                LayerReading::Folded(_) if self.wanted == Wanted::Surface => return Err(ReadError::Hidden),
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
        let mentioning = self.printer.frames.all[..kept].iter().rev().filter(|known| !known.mentions.is_empty());
        mentioning.for_each(|known| in_frames.extend_from_slice(&known.mentions));
        let frames = self.printer.frames.print(self.printer.cx, kept, frames, is_judged);
        let mut reading = self.finish(read)?;
        reading.term.frames = frames;
        reading.mentions.extend(in_frames);
        Ok(reading)
    }

    /// Whether a form stands for the frames that a library has put around it, and for the sugar's own around those.
    #[inline]
    fn is_an_extent(&self, code: &Rc<Code>, env: &Env) -> bool {
        let cx = self.printer.cx;
        matches!(self.wanted, Wanted::Folded | Wanted::Callback)
            && is_a_helpers_use(cx, code)
            && cx.opened.is_empty()
            && (code.syntax.at(&[0]).and_then(Term::as_symbol)).is_some_and(|head| {
                cx.respell(Phrase::Extent, &[Term::string(head.text()), Term::closure(code.clone(), env.clone())])
                    .is_some()
            })
    }

    /// Whether a form inside a layer stands for it. Layers are asked about from the inside out, with one `is_open`.
    #[inline]
    pub(super) fn is_covered(&self, layer: &Layer, is_open: &mut bool) -> bool {
        let next =
            if *is_open { layer.code.scope.top().is_library } else { self.is_an_extent(&layer.code, &layer.env) };
        std::mem::replace(is_open, next)
    }

    /// The unfinished body, if any, of the layer that has this many around and including it.
    fn body_around(&self, depth: usize) -> Option<usize> {
        let Layer { code, env, .. } = &*self.printer.frames.all[depth.checked_sub(1)?].layer;
        self.unfinished_body(&code.scope, env)
    }

    pub(super) fn hole(&mut self, filling: Plugged) -> Term {
        let hole = StoreCell::new(Ident::plain(Symbol::CALL), CellKind::Named, Term::Nil);
        self.hole = Some((hole.clone(), filling));
        Term::Cell(hole)
    }

    fn layer(&mut self, index: usize, inner: Read) -> Result<Read, ReadError> {
        let hole = self.hole(Plugged::Read(inner));
        self.body = self.body_around(index);
        self.data(&self.printer.frames.all[index].layer.plug(hole), &Binders::default())
    }

    fn frame(&mut self, index: usize) -> Result<LayerReading, ReadError> {
        let is_judged = self.wanted != Wanted::Any;
        if let Some((_, frame)) =
            self.printer.frames.all[index].reading.as_ref().filter(|(judged, _)| *judged == is_judged)
        {
            return Ok(frame.clone());
        }
        let layer = self.printer.frames.all[index].layer.clone();
        let Layer { code, env, .. } = &*layer;
        let is_lasting = self.printer.memo.is_on
            && code.scope.sugar_depth() == 0
            && self.unfinished_body(&code.scope, env).is_none();
        let key = code.syntax.as_pair().filter(|_| is_lasting).and_then(|form| self.key(form, &code.scope, env));
        let (known, mut mentions) = (key.as_ref().and_then(|key| self.printer.memo.layers.get(key)), Vec::new());
        let frame = match known.filter(|(_, known)| known.add_to(&mut mentions)) {
            Some((printed, _)) => LayerReading::Fixed(printed.clone()),
            None => self.read_frame(index, key, &mut mentions)?,
        };
        let Frames { all, settled, .. } = &mut self.printer.frames;
        (all[index].reading, all[index].mentions) = (Some((is_judged, frame.clone())), mentions);
        *settled = index.min(*settled);
        Ok(frame)
    }

    /// What comes of it is kept under `key`, if it is plain.
    fn read_frame(
        &mut self,
        index: usize,
        key: Option<MemoKey>,
        mentions: &mut Vec<Mention>,
    ) -> Result<LayerReading, ReadError> {
        let (layer, is_judged) = (self.printer.frames.all[index].layer.clone(), self.wanted != Wanted::Any);
        let roles = layer.code.syntax.as_pair().map(|form| self.printer.roles(form, &layer.code.scope));
        let examines_hole = roles.is_none_or(|roles| roles.examined.contains(&layer.hole_position));

        let path = &layer.hole_position.path;
        let mut around_hole = (0..path.len()).filter_map(|depth| layer.code.syntax.at(&path[..depth]));
        let is_all_made = around_hole.all(|form| self.printer.cx.maker(form.origin()).is_some());

        // No pattern matches a slot unless it takes any term.
        let anything = Read { term: Term::Slot(Ident::plain(Symbol::CALL)), focus: Some(Vec::new()), hidden: None };
        let mut apart = Readback::new(self.printer, if is_judged { Wanted::Surface } else { Wanted::Any });
        apart.is_of_a_step = true;
        Ok(match apart.layer(index, anything) {
            Ok(Read { term, focus: Some(path), hidden: None })
                if !examines_hole && apart.exact && apart.variables.keep_their_names() =>
            {
                let kept = key.filter(|_| apart.is_plain()).zip(WeakMentions::of(&apart.mentions));
                let term = apart.printer.respelled(term);
                let printed = Rc::new(PrintedLayer::new(term, path.into_iter().rev().collect()));
                *mentions = apart.mentions;
                self.printer.memo.layers.extend(kept.map(|(key, mentions)| (key, (printed.clone(), mentions))));
                LayerReading::Fixed(printed)
            }
            Err(ReadError::Hidden) if !examines_hole && is_all_made => {
                self.printer.frames.folded = Some(self.printer.frames.folded.map_or(index, |known| known.min(index)));
                LayerReading::Folded(layer.code.syntax.origin())
            }
            Ok(_) | Err(ReadError::Hidden) => LayerReading::Varies,
            Err(error) => return Err(error),
        })
    }
}
