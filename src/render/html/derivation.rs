//! Derivations as a page with no script. One that is very wide is set in pieces, which link to each other.

use unicode_width::UnicodeWidthStr;

use super::escaped;
use crate::render::derivation::{conclusion, pieces, sequent};
use crate::rewrite::GlobalContext;
use crate::search::DerivationTree;

/// In characters. Each inference adds to a piece's width, so this also keeps its elements from nesting too deep.
const ROOM: usize = 150;
const NAME_WIDTH: usize = 4;

pub fn derivations(cx: &GlobalContext, trees: &[DerivationTree]) -> String {
    let mut body = String::new();
    for (number, tree) in trees.iter().enumerate() {
        let widths: Vec<usize> = tree.inferences.iter().map(|one| conclusion(cx, one).width().min(ROOM)).collect();
        let page = Pieces { cx, tree, number, roots: pieces(tree, &widths, ROOM, NAME_WIDTH).0 };
        body += "<section>\n";
        for (piece, &root) in page.roots.iter().enumerate() {
            let name =
                if piece == 0 { String::new() } else { format!("<figcaption>𝒟<sub>{piece}</sub></figcaption>") };
            body += &format!("<figure id=\"d{number}-{piece}\">{name}{}</figure>\n", page.inference(root));
        }
        body += "</section>\n";
    }
    format!(include_str!("assets/derivation.html"), style = include_str!("assets/derivation.css"), body = body)
}

struct Pieces<'p> {
    cx: &'p GlobalContext,
    tree: &'p DerivationTree,
    number: usize,
    roots: Vec<usize>,
}

impl Pieces<'_> {
    fn inference(&self, at: usize) -> String {
        let premise = |premise: &usize| match self.roots.binary_search(premise) {
            Ok(piece) => format!("<a href=\"#d{}-{piece}\">𝒟<sub>{piece}</sub></a>", self.number),
            Err(_) => self.inference(*premise),
        };
        let inference = &self.tree.inferences[at];
        let premises: String = inference.premises.iter().map(premise).collect();
        let conclusion = sequent(self.cx, inference, |word| format!("<b>{}</b>", escaped(word)), escaped);
        let rule = escaped(inference.rule);
        format!(
            "<div class=\"inference\"><div class=\"premises\">{premises}</div><code>{conclusion}</code><small>{rule}</small></div>"
        )
    }
}
