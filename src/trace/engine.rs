//! The engines, by name.

/// How sugars are evaluated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// By their derived rules, expanding each only when it must.
    #[default]
    Lazy,
    /// By their standalone rules, and lazily where they have none.
    Standalone,
    /// By desugaring the whole program first.
    Eager,
    /// Eagerly, from the outside in, with tags by which each step is resugared.
    Tagged,
    /// The same, but resugaring the whole term afresh at each step, as the method was published.
    TaggedWhole,
    /// With tags, expanding the innermost sugars first.
    InsideOut,
    /// As `Lazy`, by the plain definition of a step, with nothing cached or compiled.
    Reference,
}

impl Engine {
    pub(crate) const NAMED: [(&str, Engine, &str); 7] = [
        ("lazy", Engine::Lazy, "expand a sugar only when evaluation must"),
        ("standalone", Engine::Standalone, "use standalone rules, and lazy ones for a sugar that has none"),
        ("eager", Engine::Eager, "desugar the whole program first"),
        ("tagged", Engine::Tagged, "desugar with tags, and resugar what each step changed"),
        ("tagged-whole", Engine::TaggedWhole, "desugar with tags, and resugar the whole term at each step"),
        ("inside-out", Engine::InsideOut, "as tagged, but desugar the innermost sugars first"),
        ("reference", Engine::Reference, "as lazy, but slowly, with nothing cached or compiled"),
    ];

    pub(crate) fn name(self) -> &'static str {
        Engine::NAMED.iter().find(|(_, engine, _)| *engine == self).map_or("", |(name, ..)| name)
    }

    pub(crate) fn uses_tags(self) -> bool {
        matches!(self, Engine::Tagged | Engine::TaggedWhole | Engine::InsideOut)
    }
}
