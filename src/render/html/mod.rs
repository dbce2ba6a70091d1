//! A trace as one web page that needs no other file. Rust records the terms, and the script in `html/assets` lays
//! them out, since only it knows how wide the window is.

mod data;
mod definition;
mod derivation;
mod macros;
mod story;
mod terms;
mod track;

pub use data::QuotedSources;
#[cfg(feature = "browser")]
pub use data::{keywords, lexicon};
pub use definition::definition;
pub use derivation::derivations;
pub use macros::MacroPage;
pub use story::Story;
pub use terms::TermTable;
pub use track::Track;

use super::json::line;
use crate::language::View;
use crate::rewrite::GlobalContext;
use crate::syntax::Source;
use crate::trace::Engine;

/// The page's scripts, each after those that it imports.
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
    include_str!("assets/controls.js"),
    include_str!("assets/cards.js"),
    include_str!("assets/tokens.js"),
    include_str!("assets/source.js"),
    include_str!("assets/effects.js"),
    include_str!("assets/stage.js"),
    include_str!("assets/outline.js"),
    include_str!("assets/rows.js"),
    include_str!("assets/steps.js"),
    include_str!("assets/macros.js"),
    include_str!("assets/main.js"),
];

pub struct Document<'s> {
    pub cx: &'s GlobalContext,
    pub engine: Engine,
    pub view: View,
    pub terms: TermTable,
    pub story: Story<'s>,
    pub quoted: QuotedSources,
    /// The further runs, in the mixed and the core view. Each is `None` if it would add nothing to the story.
    pub mixed: Option<Track>,
    pub core: Option<Track>,
    /// The first steps as plain text, for a reader that runs no script.
    pub plain: String,
    /// What to do, if the program has nothing to step.
    pub advice: Option<String>,
}

impl<'s> Document<'s> {
    pub fn new(cx: &'s GlobalContext, engine: Engine, view: View) -> Document<'s> {
        let (story, quoted, (terms, mixed, core, plain, advice)) =
            (Story::new(cx), QuotedSources::new(&cx.sources), Default::default());
        Document { cx, engine, view, terms, story, quoted, mixed, core, plain, advice }
    }

    pub fn html(mut self) -> String {
        let source = self.cx.sources.containing(self.story.first_form());
        let plain = self.plain.clone();
        page(source.as_deref(), &plain, "run", &self.data())
    }
}

/// `kind` tells `assets/main.js` which viewer the data are for, and `plain` is for a reader that runs no script.
fn page(source: Option<&Source>, plain: &str, kind: &str, data: &serde_json::Value) -> String {
    let title = source.map(|source| &*source.name).filter(|name| !name.starts_with('<'));
    format!(
        include_str!("assets/page.html"),
        title = escaped(title.unwrap_or("Program")),
        style = concat!(include_str!("assets/page.css"), include_str!("assets/macros.css")),
        plain = escaped(plain),
        options = include_str!("assets/options.html"),
        tools = include_str!("assets/tools.html"),
        side = include_str!("assets/side.html"),
        stage = include_str!("assets/stage.html"),
        bar = include_str!("assets/bar.html"),
        kind = kind,
        // With no `<`, nothing in it can end its element or open a comment.
        data = line(data).replace('<', "\\u003c"),
        script = script(),
    )
}

/// The modules as one. Their top-level names are all different, so it is enough to drop the imports and exports.
fn script() -> String {
    let lines = MODULES.iter().flat_map(|module| module.lines()).filter(|line| !line.starts_with("import "));
    lines.flat_map(|line| [line.strip_prefix("export ").unwrap_or(line), "\n"]).collect()
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
