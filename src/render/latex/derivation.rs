//! Derivations as nested fractions. One that is too wide for the page is set in pieces, which are numbered.

use super::escape::{code, width, words};
use super::rules::in_short_lines;
use super::{BEGINNING, BLANK, COLUMNS, END};
use crate::render::derivation::{conclusion, pieces};
use crate::rewrite::GlobalContext;
use crate::search::DerivationTree;

/// The columns of a derivation, which has no column of rule names and is set in small type.
const ROOM: usize = COLUMNS + 12;
const NAME_WIDTH: usize = 4;
/// TeX cannot break a formula across pages, so a conclusion is cut short after this many rows.
const MAX_ROWS: usize = 30;

pub fn derivations(cx: &GlobalContext, trees: &[DerivationTree]) -> String {
    let mut body = String::new();
    for tree in trees {
        let conclusions: Vec<String> = tree.inferences.iter().map(|inference| conclusion(cx, inference)).collect();
        let widths: Vec<usize> = conclusions.iter().map(|text| width(text).min(ROOM)).collect();
        let (roots, _) = pieces(tree, &widths, ROOM, NAME_WIDTH);
        body += "\n\\begin{treacle}\n";
        for (number, &root) in roots.iter().enumerate() {
            let name = if number == 0 { String::new() } else { format!("\\trPiece{{{number}}}\\quad") };
            body +=
                &in_short_lines(&format!("\\trDerivation{{{name}{}}}\n", fraction(tree, &conclusions, &roots, root)));
        }
        body += "\\end{treacle}\n";
    }
    [BEGINNING, if body.is_empty() { BLANK } else { &body }, END].concat()
}

fn fraction(tree: &DerivationTree, conclusions: &[String], roots: &[usize], at: usize) -> String {
    let premise = |premise: &usize| match roots.binary_search(premise) {
        Ok(number) => format!("\\trPiece{{{number}}}"),
        Err(_) => fraction(tree, conclusions, roots, *premise),
    };
    let (inference, room) =
        (&tree.inferences[at], ROOM.saturating_sub(width(tree.inferences[at].rule) + NAME_WIDTH).max(ROOM / 2));
    let premises: Vec<String> = inference.premises.iter().map(premise).collect();
    let above: Vec<String> = premises.chunks(room / NAME_WIDTH / 2).map(|row| row.join("\\quad\n")).collect();
    let mut rows: Vec<String> = Vec::new();
    for word in conclusions[at].split(' ') {
        match rows.last_mut().filter(|row| width(row) + 1 + width(word) <= room) {
            Some(row) => *row = format!("{row} {word}"),
            None => rows.push(word.to_owned()),
        }
    }
    if rows.len() > MAX_ROWS {
        rows.splice(MAX_ROWS / 2..rows.len() - MAX_ROWS / 2, ["…".to_owned()]);
    }
    // `{}` keeps a row that starts with `[` or `*` from being read as an argument of the `\\` before it.
    let rows: Vec<String> = rows.iter().map(|row| format!("{{}}{}", code(row))).collect();
    format!("\\trBy{{{}}}{{{}}}\n{{{}}}", words(inference.rule), above.join("\\\\\n"), rows.join("\\\\\n"))
}
