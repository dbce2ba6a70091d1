//! What the page's script is given. `assets/data.js` has its types. It is no stable format.

use std::collections::BTreeSet;
use std::rc::Rc;

use serde_json::{Map, Value, json};

use super::Document;
use super::terms::{State, Terms};
use super::track::{Passage, Track};
use crate::rewrite::Setup;
use crate::syntax::{Source, Sources};
use crate::term::{Ident, Span, Symbol};

/// The sources that the page points into. No other is copied into it.
struct Quoted<'s> {
    sources: &'s Sources,
    used: Vec<Rc<Source>>,
}

impl Document<'_> {
    pub(super) fn data(mut self) -> Value {
        let (entries, terms) = (&self.story.entries, &mut self.terms);
        let mut quoted = Quoted { sources: &self.setup.sources, used: Vec::new() };
        quoted.place(self.story.first_form());
        let [mixed, core] = [&self.mixed, &self.core].map(|track| match track {
            Some(track) => track.passages(entries),
            None => vec![Passage { missing: Some(0), ..Passage::default() }; entries.len()],
        });
        let steps = entries.iter().zip(mixed).zip(core).enumerate().map(|(index, ((entry, mixed), core))| {
            // The last step of a whole passage gives the entry's own term, and so is not hidden.
            let unrecorded = mixed.missing.map(|missing| missing.saturating_sub(1)).filter(|_| !entry.starts);
            let hides_steps = mixed.steps.len() > usize::from(entry.state.is_some() && mixed.missing.is_none());
            let mixed = (hides_steps && !entry.starts).then_some(&mixed.steps[..]);
            let skipped = if entry.starts { core.steps.len().saturating_sub(1) } else { 0 };
            let core = core.missing.is_none().then_some(&core.steps[skipped..]);
            without_blanks([
                ("from", json!(entry.from.filter(|from| from + 1 != index))),
                ("starts", json!(entry.starts.then_some(true))),
                ("rule", rule(terms, entry.rule)),
                ("term", entry.state.into()),
                ("lit", quoted.place(entry.lit)),
                ("store", json!((!entry.store.is_empty()).then_some(&entry.store))),
                ("output", json!((!entry.output.is_empty()).then_some(&entry.output))),
                ("end", entry.end.clone()),
                ("mixed", mixed.map(|steps| moments(terms, steps)).into()),
                ("unrecorded", json!(unrecorded.filter(|&count| count > 0 || mixed.is_some()))),
                ("core", core.map(|steps| moments(terms, steps)).into()),
            ])
        });
        let steps: Value = steps.collect();
        let shortfall = |track: &Option<Track>| track.as_ref().map(|track| json!({ "shortfall": track.shortfall }));
        let source = |source: &Rc<Source>| json!({ "name": source.name, "text": source.text });
        json!({
            "language": self.setup.language.name,
            "engine": self.engine.name(),
            "view": self.view.name(),
            "mixed": shortfall(&self.mixed),
            "core": shortfall(&self.core),
            "sources": quoted.used.iter().map(source).collect::<Value>(),
            "keywords": quoted.keywords(self.setup),
            "steps": steps,
            "tables": terms.tables(),
        })
    }
}

impl Quoted<'_> {
    fn keywords(&self, setup: &Setup) -> BTreeSet<&'static str> {
        let scope = setup.program_scope();
        let is_syntax = |name: &&str| setup.is_syntactic(&setup.meaning(&scope, Ident::plain(Symbol::new(name))));
        let names = setup.visible_names(&scope, 0).into_iter().filter(is_syntax);
        names.filter(|name| self.used.iter().any(|source| source.text.contains(name))).collect()
    }

    /// A source's number, and a range of its bytes.
    fn place(&mut self, span: Span) -> Value {
        let Some(source) = self.sources.containing(span) else { return Value::Null };
        let range = source.range(span);
        let index = self.used.iter().position(|used| Rc::ptr_eq(used, &source)).unwrap_or(self.used.len());
        self.used.extend((index == self.used.len()).then_some(source));
        json!([index, range.start, range.end])
    }
}

fn rule(terms: &mut Terms, rule: Option<Symbol>) -> Value {
    rule.map(|rule| terms.atom(rule.to_string())).into()
}

fn moments(terms: &mut Terms, steps: &[(Option<Symbol>, State)]) -> Value {
    steps.iter().map(|&(name, state)| json!([state.context, state.focus, rule(terms, name)])).collect()
}

fn without_blanks(fields: impl IntoIterator<Item = (&'static str, Value)>) -> Value {
    let kept = fields.into_iter().filter(|(_, value)| !value.is_null());
    kept.map(|(key, value)| (key.to_owned(), value)).collect::<Map<_, _>>().into()
}
