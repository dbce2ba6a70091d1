//! A trace as one web page that needs no other file. Rust records the terms, and the script in `html/assets` lays
//! them out, since only it knows how wide the window is.

mod data;
mod story;
mod terms;
mod track;

pub use story::Story;
pub use terms::Terms;
pub use track::Track;

use super::json::line;
use crate::language::View;
use crate::rewrite::Setup;
use crate::trace::Engine;

/// Each comes after those that it imports.
const MODULES: [&str; 10] = [
    include_str!("html/assets/data.js"),
    include_str!("html/assets/dom.js"),
    include_str!("html/assets/terms.js"),
    include_str!("html/assets/abridge.js"),
    include_str!("html/assets/layout.js"),
    include_str!("html/assets/source.js"),
    include_str!("html/assets/effects.js"),
    include_str!("html/assets/stage.js"),
    include_str!("html/assets/outline.js"),
    include_str!("html/assets/main.js"),
];

pub struct Document<'s> {
    pub setup: &'s Setup,
    pub engine: Engine,
    pub view: View,
    pub terms: Terms,
    pub story: Story<'s>,
    /// None, where it would add nothing to the story.
    pub mixed: Option<Track>,
    pub core: Option<Track>,
    /// The first steps as plain text, for a reader that runs no script.
    pub plain: String,
}

impl Document<'_> {
    pub fn html(self) -> String {
        let source = self.setup.sources.containing(self.story.first_form());
        let title = source.as_ref().map(|source| &*source.name).filter(|name| !name.starts_with('<'));
        let (title, plain) = (escaped(title.unwrap_or("Program")), escaped(&self.plain));
        format!(
            include_str!("html/assets/page.html"),
            title = title,
            style = include_str!("html/assets/page.css"),
            plain = plain,
            // With no `<`, nothing in it can end its element or open a comment.
            data = line(&self.data()).replace('<', "\\u003c"),
            script = script(),
        )
    }
}

/// The modules as one. Their top-level names are all different, so it is enough to drop the imports and exports.
fn script() -> String {
    let lines = MODULES.iter().flat_map(|module| module.lines()).filter(|line| !line.starts_with("import "));
    lines.flat_map(|line| [line.strip_prefix("export ").unwrap_or(line), "\n"]).collect()
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
