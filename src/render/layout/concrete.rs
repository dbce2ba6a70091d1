//! Choosing among the line breaks of a term in a language's own syntax. The page's `phrases.js` does the same.

use hashbrown::HashMap;
use pretty::{Arena, DocAllocator};
use unicode_width::UnicodeWidthStr;

use super::{Marks, Markup, Pretty, joined};
use crate::unparse::{Gap, LayoutBox, LayoutItem, PhraseId, TokenStyle, Unparsed};

/// A group of at most this many columns is never broken, since that would gain nothing.
const SHORT: usize = 12;

#[derive(Clone)]
pub struct Phrases<'t> {
    pieces: Vec<LayoutItem<'t>>,
    marks: HashMap<PhraseId, Vec<Markup>>,
}

/// What becomes of the breaks that belong to a region.
#[derive(Clone, Copy, PartialEq)]
enum Breaking {
    Never,
    /// As the innermost group of `pretty`'s decides.
    Together,
    /// Only if what follows does not fit as far as its own first break.
    IfNeeded,
}

struct OpenRegion {
    region: LayoutBox,
    breaking: Breaking,
    columns: usize,
    /// Where its documents start on the stack.
    start: usize,
}

impl<'t> Phrases<'t> {
    pub fn new(unparsed: Unparsed<'t>, marks: &Marks) -> Phrases<'t> {
        let mut by_node: HashMap<_, Vec<_>> = HashMap::new();
        for &(path, mark) in marks {
            let (node, is_exact) = unparsed.phrase_at(path);
            // The name of a form has no text of its own.
            if is_exact || matches!(mark, Markup::Redex | Markup::Result) {
                by_node.entry(node).or_default().push(mark);
            }
        }
        Phrases { pieces: unparsed.pieces, marks: by_node }
    }

    pub(super) fn pretty<'a>(self, arena: &'a Arena<'a, Markup>, width: usize) -> Pretty<'a> {
        let (mut docs, mut open) = (Vec::new(), Vec::<OpenRegion>::new());
        let mut widths = widths(&self.pieces).into_iter();
        for piece in self.pieces {
            let breaking = open.last().map_or(Breaking::Never, |innermost| innermost.breaking);
            match piece {
                LayoutItem::Token(token) => docs.push(match (token.kind, arena.text(token.text.into_owned())) {
                    (TokenStyle::Metavariable, text) => text.annotate(Markup::Metavariable),
                    (TokenStyle::Ellipsis, text) => text.annotate(Markup::Ellipsis),
                    (_, text) => text,
                }),
                LayoutItem::Gap(gap) => docs.push(match (gap, breaking) {
                    (Gap::Newline, _) => arena.hardline(),
                    (Gap::Space, _) | (Gap::Break, Breaking::Never) => arena.space(),
                    (Gap::Tight | Gap::Glued, _) | (Gap::Join, Breaking::Never) => arena.nil(),
                    (Gap::Break, Breaking::Together) => arena.line(),
                    (Gap::Join, Breaking::Together) => arena.line_(),
                    (Gap::Break, Breaking::IfNeeded) => arena.softline(),
                    (Gap::Join, Breaking::IfNeeded) => arena.softline_(),
                }),
                LayoutItem::Begin(region) => {
                    let columns = widths.next().unwrap_or(0);
                    let breaking = match region {
                        LayoutBox::Group if columns <= SHORT => Breaking::Never,
                        LayoutBox::Filled if columns > width / 4 * 3 => Breaking::IfNeeded,
                        LayoutBox::Group | LayoutBox::Filled => Breaking::Together,
                        _ => breaking,
                    };
                    open.push(OpenRegion { region, breaking, columns, start: docs.len() });
                }
                LayoutItem::End => {
                    let Some(OpenRegion { region, breaking, columns, start }) = open.pop() else { continue };
                    let mut wrap = |around: &dyn Fn(Pretty<'a>) -> Pretty<'a>| {
                        let inside = joined(arena, docs.split_off(start), arena.nil());
                        docs.push(around(inside));
                    };
                    match region {
                        LayoutBox::Phrase(node) if let Some(marks) = self.marks.get(&node) => {
                            wrap(&|inside| marks.iter().rfold(inside, |doc, &mark| doc.annotate(mark)));
                        }
                        // One that cannot fit is broken as those around it are. Trying each would take quadratic time.
                        LayoutBox::Group | LayoutBox::Filled if breaking == Breaking::Together && columns <= width => {
                            wrap(&Pretty::group);
                        }
                        LayoutBox::Indented(_) | LayoutBox::Block(_) | LayoutBox::Aligned => {
                            wrap(&|inside| indented(arena, inside, region, width));
                        }
                        _ => {}
                    }
                }
            }
        }
        joined(arena, docs, arena.nil())
    }
}

fn indented<'a>(arena: &'a Arena<'a, Markup>, inside: Pretty<'a>, region: LayoutBox, width: usize) -> Pretty<'a> {
    let inside = inside.into_doc();
    arena.column(move |column| {
        let further = move |outer| (region.indentation(outer, column, width) - outer).cast_signed();
        arena.nesting(move |outer| arena.nil().append(inside).nest(further(outer)).into_doc()).into_doc()
    })
}

/// The columns that each region takes on one line, in the order of their starts. One with a newline fits no line.
fn widths(pieces: &[LayoutItem]) -> Vec<usize> {
    let (mut all, mut open) = (Vec::<usize>::new(), Vec::new());
    for piece in pieces {
        let columns = match piece {
            LayoutItem::Token(token) => token.text.width(),
            LayoutItem::Gap(Gap::Newline) => usize::MAX,
            LayoutItem::Gap(gap) => matches!(gap, Gap::Space | Gap::Break).into(),
            LayoutItem::Begin(_) => {
                open.push(all.len());
                all.push(0);
                0
            }
            LayoutItem::End => open.pop().map_or(0, |ended| all[ended]),
        };
        open.last().into_iter().for_each(|&around| all[around] = all[around].saturating_add(columns));
    }
    all
}
