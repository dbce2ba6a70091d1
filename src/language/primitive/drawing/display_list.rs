//! A drawing's tree of shapes, flattened to what is painted, back to front.

use std::rc::Rc;

use tiny_skia::{LineCap, LineJoin, Path, PathBuilder, Stroke, StrokeDash, Transform};

use crate::language::primitive::argument::list;
use crate::syntax::Limits;
use crate::term::{Kind, Term};

pub struct DisplayList {
    pub size: [u32; 2],
    pub items: Vec<DisplayItem>,
}

#[derive(PartialEq)]
pub struct DisplayItem {
    pub paint: Paint,
    /// Red, green, blue and opacity, from the highest byte down.
    pub colour: u32,
    /// It shows only inside all of these.
    pub clips: Rc<[Path]>,
}

#[derive(PartialEq)]
pub enum Paint {
    Fill(Path),
    Stroke(Path, Stroke, Vec<f32>),
    Text(Glyph),
}

/// A character, with its baseline starting at the origin of `place`.
#[derive(PartialEq)]
pub struct Glyph {
    pub character: char,
    pub size: f32,
    /// The family, style, weight and decoration, in the words of CSS.
    pub font: [&'static str; 4],
    pub place: Transform,
}

pub enum Flaw {
    Malformed,
    TooLarge,
}

/// Maps (x, y) to (ax + cy + e, bx + dy + f). Single precision would let the order of two moves change a pixel.
#[derive(Clone, Copy)]
struct Matrix([f64; 6]);

impl Matrix {
    fn of(self, x: f64, y: f64) -> [f64; 2] {
        let [a, b, c, d, e, f] = self.0;
        [a * x + c * y + e, b * x + d * y + f]
    }

    fn after(self, Matrix([a, b, c, d, e, f]): Matrix) -> Matrix {
        let linear = Matrix([self.0[0], self.0[1], self.0[2], self.0[3], 0.0, 0.0]);
        let ([a, b], [c, d], [e, f]) = (linear.of(a, b), linear.of(c, d), self.of(e, f));
        Matrix([a, b, c, d, e, f])
    }

    /// The symmetric matrix that makes the same ellipse of the unit circle, so that a turned circle is the same path.
    fn symmetric(self) -> Matrix {
        let [a, b, c, d, e, f] = self.0;
        let area = (a * d - b * c).abs();
        let norm = (a * a + b * b + c * c + d * d + 2.0 * area).sqrt().max(f64::MIN_POSITIVE);
        let skew = (a * b + c * d) / norm;
        Matrix([(a * a + c * c + area) / norm, skew, skew, (b * b + d * d + area) / norm, e, f])
    }
}

/// Rounds off the error of arithmetic, which is far finer than any that shows.
fn snapped(x: f64) -> f32 {
    ((x * 256.0 + 0.001).round() / 256.0) as f32 + 0.0
}

fn pixel_centre(x: f64) -> f32 {
    snapped(x).floor() + 0.5
}

impl DisplayList {
    pub fn of(drawing: &Term, limits: &Limits) -> Result<DisplayList, Flaw> {
        let fields = match drawing {
            Term::Object(object) if matches!(&object.kind, Kind::Record(its) if its.name.text() == "drawing") => {
                object.fields.borrow()
            }
            _ => return Err(Flaw::Malformed),
        };
        let [width, height, shape, ..] = &fields[..] else { return Err(Flaw::Malformed) };
        let size = [number(width)?, number(height)?].map(|side| side.round_ties_even() as u32);
        let mut pending = vec![(shape.clone(), Matrix([1.0, 0.0, 0.0, 1.0, 0.0, 0.0]), Rc::<[Path]>::from([]))];
        let (mut items, mut parts) = (Vec::new(), 0);
        while let Some((shape, matrix, clips)) = pending.pop() {
            let (tag, fields) = tagged(&shape)?;
            parts += 1 + clips.len() + fields.len();
            if parts + items.len() > limits.size || limits.signal.poll().is_err() {
                return Err(Flaw::TooLarge);
            }
            match (tag, &fields[..]) {
                ("group", shapes) => {
                    pending.extend(shapes.iter().rev().map(|one| (one.clone(), matrix, clips.clone())))
                }
                ("transform", [entries @ .., inner]) => {
                    let entries = numbers(entries)?.try_into().map_err(|_| Flaw::Malformed)?;
                    pending.push((inner.clone(), matrix.after(Matrix(entries)), clips));
                }
                ("clip", [outline, inner]) => {
                    if let Some(path) = path(outline, matrix, snapped)? {
                        let others = clips.iter().filter(|other| **other != path).cloned();
                        pending.push((inner.clone(), matrix, others.chain([path.clone()]).collect()));
                    }
                }
                (_, [Term::Int(colour), fields @ ..]) => {
                    let item = |paint| DisplayItem { paint, colour: *colour as u32, clips: clips.clone() };
                    items.extend(paints(tag, fields, matrix)?.into_iter().map(item));
                }
                _ => return Err(Flaw::Malformed),
            }
        }
        Ok(DisplayList { size, items })
    }
}

fn paints(tag: &str, fields: &[Term], matrix: Matrix) -> Result<Vec<Paint>, Flaw> {
    Ok(Vec::from_iter(match (tag, fields) {
        ("fill", [outline]) => path(outline, matrix, snapped)?.map(Paint::Fill),
        ("hairline", [outline]) => {
            let stroke = Stroke { line_cap: LineCap::Square, ..Stroke::default() };
            path(outline, matrix, pixel_centre)?.map(|path| Paint::Stroke(path, stroke, Vec::new()))
        }
        ("stroke", [width, cap, join, dashes, outline]) => {
            let dashes: Vec<f32> = numbers(&elements(dashes)?)?.into_iter().map(snapped).collect();
            let stroke = Stroke {
                width: snapped(number(width)?),
                line_cap: choice(
                    cap,
                    [("butt", LineCap::Butt), ("round", LineCap::Round), ("square", LineCap::Square)],
                )?,
                line_join: choice(
                    join,
                    [("miter", LineJoin::Miter), ("round", LineJoin::Round), ("bevel", LineJoin::Bevel)],
                )?,
                dash: StrokeDash::new(dashes.clone(), 0.0),
                ..Stroke::default()
            };
            path(outline, matrix, snapped)?.map(|path| Paint::Stroke(path, stroke, dashes))
        }
        ("text", [size, font, Term::Str(text), offsets]) => {
            let font = elements(font)?.iter().map(word).collect::<Result<Vec<_>, _>>()?;
            let (font, size) = (font.try_into().map_err(|_| Flaw::Malformed)?, snapped(number(size)?));
            let glyph = |(character, offset)| {
                let [a, b, c, d, e, f] = matrix.after(Matrix([1.0, 0.0, 0.0, 1.0, offset, 0.0])).0.map(snapped);
                Paint::Text(Glyph { character, size, font, place: Transform::from_row(a, b, c, d, e, f) })
            };
            let chars = text.chars.borrow();
            let placed = chars.iter().copied().zip(numbers(&elements(offsets)?)?);
            return Ok(placed.filter(|(character, _)| !character.is_whitespace()).map(glyph).collect());
        }
        _ => return Err(Flaw::Malformed),
    }))
}

/// `None` for an outline that has no extent.
fn path(outline: &Term, matrix: Matrix, round: fn(f64) -> f32) -> Result<Option<Path>, Flaw> {
    let (tag, fields) = tagged(outline)?;
    let (matrix, segments) = match tag {
        "polygon" | "polyline" => {
            (matrix, fields.iter().map(|segment| numbers(&elements(segment)?)).collect::<Result<_, _>>()?)
        }
        "ellipse" if let [width, height] = numbers(&fields)?[..] => {
            let (x, y) = (width / 2.0, height / 2.0);
            (matrix.after(Matrix([x, 0.0, 0.0, y, x, y])).symmetric(), unit_circle())
        }
        _ => return Err(Flaw::Malformed),
    };
    let mut builder = PathBuilder::new();
    for segment in segments {
        let at = |x, y| matrix.of(x, y).map(round);
        match segment[..] {
            [x, y] if builder.is_empty() => builder.move_to(at(x, y)[0], at(x, y)[1]),
            [x, y] => builder.line_to(at(x, y)[0], at(x, y)[1]),
            [x1, y1, x2, y2, x, y] => {
                let ([x1, y1], [x2, y2], [x, y]) = (at(x1, y1), at(x2, y2), at(x, y));
                builder.cubic_to(x1, y1, x2, y2, x, y);
            }
            _ => return Err(Flaw::Malformed),
        }
    }
    if tag != "polyline" {
        builder.close();
    }
    Ok(builder.finish())
}

fn unit_circle() -> Vec<Vec<f64>> {
    // How far a control point lies along the tangent, for a cubic curve that is closest to a quarter circle.
    let pull = 4.0 * (2f64.sqrt() - 1.0) / 3.0;
    let quarter = |(x, y): (f64, f64)| vec![x - y * pull, y + x * pull, x * pull - y, y * pull + x, -y, x];
    [vec![1.0, 0.0]].into_iter().chain([(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)].map(quarter)).collect()
}

fn elements(term: &Term) -> Result<Vec<Term>, Flaw> {
    list(&[term], 0).map_err(|_| Flaw::Malformed)
}

fn tagged(term: &Term) -> Result<(&'static str, Vec<Term>), Flaw> {
    let Term::Cons(pair) = term else { return Err(Flaw::Malformed) };
    Ok((word(&pair.first())?, elements(&pair.second())?))
}

fn word(term: &Term) -> Result<&'static str, Flaw> {
    if let Term::Symbol(name) = term { Ok(name.symbol().text()) } else { Err(Flaw::Malformed) }
}

fn choice<T>(term: &Term, choices: [(&str, T); 3]) -> Result<T, Flaw> {
    let word = word(term)?;
    choices.into_iter().find(|(name, _)| *name == word).map(|(_, chosen)| chosen).ok_or(Flaw::Malformed)
}

fn number(term: &Term) -> Result<f64, Flaw> {
    term.is_number().then(|| term.to_float()).filter(|x| x.is_finite()).ok_or(Flaw::Malformed)
}

fn numbers(terms: &[Term]) -> Result<Vec<f64>, Flaw> {
    terms.iter().map(number).collect()
}
