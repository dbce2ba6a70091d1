//! A trace as one web page that needs no other file. Rust records the terms, and the script in `html/assets` lays
//! them out, since only it knows how wide the window is.

mod data;
mod definition;
mod derivation;
mod macros;
mod story;
mod terms;
mod track;

pub use definition::definition;
pub use derivation::derivations;
pub use macros::MacroPage;
pub use story::Story;
pub use terms::TermTable;
pub use track::Track;

use super::json::line;
use crate::language::View;
use crate::rewrite::GlobalContext;
use crate::trace::Engine;

/// Each comes after those that it imports.
const MODULES: &[&str] = &[
    include_str!("assets/data.js"),
    include_str!("assets/dom.js"),
    include_str!("assets/terms.js"),
    include_str!("assets/abridge.js"),
    include_str!("assets/pen.js"),
    include_str!("assets/layout.js"),
    include_str!("assets/phrases.js"),
    include_str!("assets/block.js"),
    include_str!("assets/metrics.js"),
    include_str!("assets/moves.js"),
    include_str!("assets/preferences.js"),
    include_str!("assets/cards.js"),
    include_str!("assets/source.js"),
    include_str!("assets/effects.js"),
    include_str!("assets/stage.js"),
    include_str!("assets/outline.js"),
    include_str!("assets/main.js"),
];

pub struct Document<'s> {
    pub cx: &'s GlobalContext,
    pub engine: Engine,
    pub view: View,
    pub terms: TermTable,
    pub story: Story<'s>,
    /// None, where it would add nothing to the story.
    pub mixed: Option<Track>,
    pub core: Option<Track>,
    /// The first steps as plain text, for a reader that runs no script.
    pub plain: String,
    /// What to do, if the program has nothing to step.
    pub advice: Option<String>,
}

impl Document<'_> {
    pub fn html(self) -> String {
        let source = self.cx.sources.containing(self.story.first_form());
        let title = source.as_ref().map(|source| &*source.name).filter(|name| !name.starts_with('<'));
        let (title, plain) = (escaped(title.unwrap_or("Program")), escaped(&self.plain));
        format!(
            include_str!("assets/page.html"),
            title = title,
            style = include_str!("assets/page.css"),
            plain = plain,
            data = script_data(&self.data()),
            script = script(MODULES),
        )
    }
}

/// With no `<`, nothing in it can end its element or open a comment.
fn script_data(data: &serde_json::Value) -> String {
    line(data).replace('<', "\\u003c")
}

/// The modules as one. Their top-level names are all different, so it is enough to drop the imports and exports.
fn script(modules: &[&str]) -> String {
    let lines = modules.iter().flat_map(|module| module.lines()).filter(|line| !line.starts_with("import "));
    lines.flat_map(|line| [line.strip_prefix("export ").unwrap_or(line), "\n"]).collect()
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
