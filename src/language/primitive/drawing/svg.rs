//! A display list as SVG.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use tiny_skia::{Path, PathSegment, Transform};

use super::display_list::{DisplayItem, DisplayList, Glyph, Paint};

pub fn document(drawing: &DisplayList) -> String {
    // One more pixel, for an outline along the far edges.
    let [width, height] = drawing.size.map(|side| side.saturating_add(1));
    let mut text = format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}">"#);
    for items in drawing.items.chunk_by(|a, b| a.clips == b.clips) {
        for path in items[0].clips.iter().map(data) {
            // The drawings on one page share their ids, so an id depends on the path alone.
            let id = format!("clip-{:x}", BuildHasherDefault::<DefaultHasher>::new().hash_one(&path));
            text += &format!(r#"<clipPath id="{id}"><path d="{path}"/></clipPath><g clip-path="url(#{id})">"#);
        }
        text.extend(items.iter().map(element));
        text += &"</g>".repeat(items[0].clips.len());
    }
    text + "</svg>"
}

fn element(item: &DisplayItem) -> String {
    let colour = format!("#{:08x}", item.colour);
    match &item.paint {
        Paint::Fill(path) => format!(r#"<path d="{}" fill="{colour}"/>"#, data(path)),
        Paint::Stroke(path, stroke, dashes) => {
            let dashes: Vec<String> = dashes.iter().map(f32::to_string).collect();
            let ends = format!(r#"stroke-linecap="{:?}" stroke-linejoin="{:?}""#, stroke.line_cap, stroke.line_join);
            format!(
                r#"<path d="{}" fill="none" stroke="{colour}" stroke-width="{}" stroke-dasharray="{}" {}/>"#,
                data(path),
                stroke.width,
                if dashes.is_empty() { "none".into() } else { dashes.join(" ") },
                ends.to_lowercase(),
            )
        }
        Paint::Text(Glyph { character, size, font, place: Transform { sx, ky, kx, sy, tx, ty } }) => {
            let [family, style, weight, decoration] = font.map(|words| words.chars().map(escaped).collect::<String>());
            let font =
                format!(r#"font-family="{family}" font-style="{style}" font-weight="{weight}" font-size="{size}""#);
            let (place, character) = (format!("matrix({sx} {ky} {kx} {sy} {tx} {ty})"), escaped(*character));
            format!(
                r#"<text transform="{place}" {font} text-decoration="{decoration}" fill="{colour}">{character}</text>"#
            )
        }
    }
}

fn escaped(character: char) -> String {
    match character {
        // XML cannot hold these in any spelling.
        '\0'..='\x1f' | '\u{fffe}' | '\u{ffff}' => "\u{fffd}".into(),
        '<' | '>' | '&' | '"' | '\'' => format!("&#{};", character as u32),
        _ => character.into(),
    }
}

fn data(path: &Path) -> String {
    let segment = |segment| match segment {
        PathSegment::MoveTo(to) => format!("M{} {}", to.x, to.y),
        PathSegment::LineTo(to) => format!("L{} {}", to.x, to.y),
        PathSegment::QuadTo(by, to) => format!("Q{} {} {} {}", by.x, by.y, to.x, to.y),
        PathSegment::CubicTo(a, b, to) => format!("C{} {} {} {} {} {}", a.x, a.y, b.x, b.y, to.x, to.y),
        PathSegment::Close => "Z".into(),
    };
    path.segments().map(segment).collect()
}
