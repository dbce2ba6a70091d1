//! The views, and what they are called. `semantics/display.rs` says what each shows.

use crate::syntax::Diagnostic;

/// Which steps of a trace are shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum View {
    /// Terms that the user could have written.
    Surface,
    /// The surface steps, and every other step of the user's own code, with the sugars' machinery folded away.
    Folded,
    /// Terms that fit the display grammar, whoever wrote them.
    Grammar,
    /// Every step of the mixed relation.
    Mixed,
    /// Every step of the fully desugared program.
    Core,
    /// Each call of one of the user's procedures, and its result, as an outline.
    Calls,
}

impl View {
    /// Each view with its name, and what `--help` says of it. The stepper goes through them in this order.
    pub(crate) const NAMED: &[(&str, View, &str)] = &[
        ("surface", View::Surface, "terms that the user could have written"),
        ("folded", View::Folded, "those, and every other step of the user's code, with sugars' machinery folded away"),
        ("grammar", View::Grammar, "terms that fit the display grammar"),
        ("mixed", View::Mixed, "every step, expansions included"),
        ("core", View::Core, "every step of the fully desugared program"),
        ("calls", View::Calls, "an outline of the calls of the user's procedures, and their results"),
    ];

    pub(crate) fn names() -> Vec<&'static str> {
        View::NAMED.iter().map(|&(name, ..)| name).collect()
    }

    pub(crate) fn named(name: &str) -> Result<View, Diagnostic> {
        let unknown = || {
            Diagnostic::invalid(format!("`{name}` is not a view"))
                .note(format!("expected one of: {}", View::names().join(", ")))
        };
        View::NAMED.iter().find(|(known, ..)| *known == name).map(|&(_, view, _)| view).ok_or_else(unknown)
    }

    pub(crate) fn name(self) -> &'static str {
        View::NAMED.iter().find(|(_, view, _)| *view == self).expect("each view has a row in `View::NAMED`").0
    }
}
