//! A display list's pixels.

use std::hash::{DefaultHasher, Hash, Hasher};

use tiny_skia::{FillRule, Mask, Path, PathBuilder, Pixmap, Transform};

use super::display_list::{DisplayList, Glyph, Paint};
use crate::language::primitive::Refusal;
use crate::language::primitive::argument::within_size;
use crate::syntax::Limits;

/// The colours row by row, with `margin` more columns and rows than the drawing's size.
pub fn pixels(drawing: &DisplayList, margin: u32, limits: &Limits) -> Result<Vec<u32>, Refusal> {
    let [width, height] = drawing.size.map(|side| side.saturating_add(margin));
    if within_size((width as usize).saturating_mul(height as usize), limits)? == 0 {
        return Ok(Vec::new());
    }
    let mut canvas = Pixmap::new(width, height).ok_or(Refusal::TooLong)?;
    for items in drawing.items.chunk_by(|a, b| a.clips == b.clips) {
        let mask = mask(&items[0].clips, width, height);
        for item in items {
            limits.signal.poll().map_err(|_| Refusal::TooLong)?;
            let (paint, mask, unmoved) = (brush(item.colour), mask.as_ref(), Transform::identity());
            match &item.paint {
                Paint::Fill(path) => canvas.fill_path(path, &paint, FillRule::Winding, unmoved, mask),
                // A path stroked directly may be drawn by a rougher method for thin lines.
                Paint::Stroke(path, stroke, _) => {
                    let dashed = stroke.dash.as_ref().and_then(|dash| path.dash(dash, 1.0));
                    if let Some(area) = dashed.as_ref().unwrap_or(path).stroke(stroke, 1.0) {
                        canvas.fill_path(&area, &paint, FillRule::Winding, unmoved, mask);
                    }
                }
                Paint::Text(glyph) => {
                    if let Some((path, colour)) = stand_in(glyph, item.colour) {
                        canvas.fill_path(&path, &brush(colour), FillRule::Winding, glyph.place, mask);
                    }
                }
            }
        }
    }
    let colours = canvas.pixels().iter().map(|pixel| pixel.demultiply());
    Ok(colours
        .map(|colour| u32::from_be_bytes([colour.red(), colour.green(), colour.blue(), colour.alpha()]))
        .collect())
}

fn brush(colour: u32) -> tiny_skia::Paint<'static> {
    let ([red, green, blue, opacity], mut paint) = (colour.to_be_bytes(), tiny_skia::Paint::default());
    paint.set_color_rgba8(red, green, blue, opacity);
    paint
}

fn mask(clips: &[Path], width: u32, height: u32) -> Option<Mask> {
    let (first, others) = clips.split_first()?;
    let mut mask = Mask::new(width, height)?;
    mask.fill_path(first, FillRule::Winding, false, Transform::identity());
    for clip in others {
        mask.intersect_path(clip, FillRule::Winding, false, Transform::identity());
    }
    Some(mask)
}

/// There are no fonts here. To compare text, a character is a lopsided triangle in a colour that depends on all of it.
fn stand_in(glyph: &Glyph, colour: u32) -> Option<(Path, u32)> {
    let mut hasher = DefaultHasher::new();
    (glyph.character, glyph.font, colour).hash(&mut hasher);
    let mut builder = PathBuilder::new();
    builder.move_to(0.0, 0.0);
    builder.line_to(glyph.size * 0.2, 0.0);
    builder.line_to(0.0, glyph.size * -0.7);
    Some((builder.finish()?, hasher.finish() as u32 & !0xff | colour & 0xff))
}
