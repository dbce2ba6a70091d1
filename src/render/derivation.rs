//! A derivation as text: a tree of inferences if that fits the page, and otherwise an outline.

use unicode_width::UnicodeWidthStr;

use super::{ASIDE, Page};
use crate::rewrite::GlobalContext;
use crate::search::{DerivationTree, Inference, SequentPart};

/// Between premises that are side by side.
pub(super) const GAP: usize = 3;
/// An outline is indented this many levels at most, and then starts again with the depth as a number.
const MAX_LEVELS: usize = 20;

/// An inference's conclusion, with its words and its terms as these give them.
pub(super) fn sequent(
    cx: &GlobalContext,
    inference: &Inference,
    word: impl Fn(&str) -> String,
    term: impl Fn(&str) -> String,
) -> String {
    let mut text = String::new();
    for part in &inference.conclusion {
        let is_attached = text.is_empty() || matches!(part, SequentPart::Word(name) if name.text() == ",");
        text += if is_attached { "" } else { " " };
        text += &match part {
            SequentPart::Word(name) => word(name.text()),
            SequentPart::Term(part) if let Some(part) = cx.writable(part) => {
                term(&cx.text(&part).lines().map(str::trim).collect::<Vec<_>>().join(" "))
            }
            SequentPart::Term(part) => term(&part.to_string()),
        };
    }
    text
}

pub fn conclusion(cx: &GlobalContext, inference: &Inference) -> String {
    sequent(cx, inference, str::to_owned, str::to_owned)
}

/// The trees that a derivation is set as, so that none is wider than `room` unless one inference is. Each is known by
/// its last inference, and stands in the others as a name, `name_width` wide. With them comes each inference's width.
pub(super) fn pieces(
    tree: &DerivationTree,
    own_widths: &[usize],
    room: usize,
    name_width: usize,
) -> (Vec<usize>, Vec<usize>) {
    let (mut roots, mut widths) = (vec![0], own_widths.to_vec());
    for (at, inference) in tree.inferences.iter().enumerate().rev() {
        let (label, mut inline) = (inference.rule.width() + 1, inference.premises.clone());
        inline.sort_by_key(|&premise| widths[premise]);
        let mut above = inline.iter().map(|&premise| widths[premise] + GAP).sum::<usize>().saturating_sub(GAP);
        while above + label > room
            && let Some(widest) = inline.pop_if(|widest| widths[*widest] > name_width)
        {
            above -= widths[widest] - name_width;
            roots.push(widest);
        }
        widths[at] = above.max(widths[at]) + label;
    }
    roots.sort_unstable();
    (roots, widths)
}

pub fn derivation(cx: &GlobalContext, page: Page, tree: &DerivationTree) -> String {
    let conclusions: Vec<String> = tree.inferences.iter().map(|inference| conclusion(cx, inference)).collect();
    let (roots, widths) = pieces(tree, &conclusions.iter().map(|text| text.width()).collect::<Vec<_>>(), page.width, 0);
    if roots.len() > 1 || (widths[0] > page.width && tree.inferences.len() > 1) {
        return outline(page, tree, &conclusions);
    }
    block(page, tree, &conclusions, 0).into_iter().rev().map(|(line, _)| line.trim_end().to_owned() + "\n").collect()
}

/// The lines of an inference and those above it, from the bottom up, each with its width.
fn block(page: Page, tree: &DerivationTree, conclusions: &[String], at: usize) -> Vec<(String, usize)> {
    let (Inference { rule, premises, .. }, mut above) = (&tree.inferences[at], Vec::<(String, usize)>::new());
    for &premise in premises {
        let start = above.iter().map(|(_, width)| width + GAP).max().unwrap_or(0);
        for (row, (line, width)) in block(page, tree, conclusions, premise).into_iter().enumerate() {
            above.resize(above.len().max(row + 1), Default::default());
            above[row] = (format!("{}{}{line}", above[row].0, " ".repeat(start - above[row].1)), start + width);
        }
    }
    // The bar spans the premises' conclusions, and is centred on its own.
    let (first, last) = above.first().map_or((0, 0), |(line, width)| (line.len() - line.trim_start().len(), *width));
    let (own, length) = (conclusions[at].width(), conclusions[at].width().max(last - first));
    let shift = (length - (last - first)) / 2;
    let (start, shift) = (first.saturating_sub(shift), shift.saturating_sub(first));
    let indented = |by: usize, (line, width): (String, usize)| (" ".repeat(by) + &line, by + width);
    let bar = (page.paint(ASIDE, &format!("{} {rule}", "─".repeat(length))), length + 1 + rule.width());
    let own = [indented(start + (length - own) / 2, (conclusions[at].clone(), own)), indented(start, bar)];
    own.into_iter().chain(above.into_iter().map(|line| indented(shift, line))).collect()
}

/// Each conclusion, with its premises indented beneath it.
fn outline(page: Page, tree: &DerivationTree, conclusions: &[String]) -> String {
    let (mut text, mut pending) = (String::new(), vec![(0, 0)]);
    while let Some((at, level)) = pending.pop() {
        let Inference { rule, premises, .. } = &tree.inferences[at];
        let number = if level < MAX_LEVELS { String::new() } else { format!("[{level}] ") };
        text += &format!(
            "{}{number}{}  {}\n",
            "  ".repeat(level % MAX_LEVELS),
            conclusions[at],
            page.paint(ASIDE, &format!("by {rule}"))
        );
        pending.extend(premises.iter().rev().map(|&premise| (premise, level + 1)));
    }
    text
}
