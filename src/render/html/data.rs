//! What the page's script is given. `assets/data.js` has its types. It is no stable format.

use std::collections::BTreeSet;
use std::mem::replace;
use std::rc::Rc;

use serde_json::{Map, Value, json};

use super::Document;
use super::terms::{FocusedTerm, TermTable};
use super::track::{Passage, Track};
use crate::language::concrete::{ConcreteSyntax, Spelling};
use crate::rewrite::GlobalContext;
use crate::syntax::{Source, Sources};
use crate::term::{Ident, Span, Symbol};
use crate::trace::AppliedRule;

/// The sources that the page points into. No other is copied into it.
pub struct QuotedSources {
    sources: Sources,
    used: Vec<Rc<Source>>,
    /// For each used source, the end of each character that is not ASCII: in bytes, and in UTF-16 units.
    offsets: Vec<Vec<(usize, usize)>>,
    /// How many have been given to the page.
    given: usize,
}

impl Document<'_> {
    /// The whole run at first. After that, its steps from `first` on, and the sources and rows that are new.
    pub fn data(&mut self) -> Value {
        let first = replace(&mut self.story.given, self.story.entries.len());
        let (entries, terms, quoted) = (&self.story.entries[first..], &mut self.terms, &mut self.quoted);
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
                ("from", json!(entry.from.filter(|from| from + 1 != first + index))),
                ("starts", json!(entry.starts.then_some(true))),
                ("rule", rule(terms, entry.rule)),
                ("term", entry.state.into()),
                ("lit", quoted.place(entry.lit)),
                ("depth", json!(Some(entry.depth).filter(|&depth| depth > 0))),
                ("kept", json!(entry.kept_depth)),
                ("level", json!(entry.outline.map(|outline| outline.level))),
                ("isResult", json!(entry.outline.and_then(|outline| outline.is_result.then_some(true)))),
                ("isOnPath", json!(entry.is_on_path.then_some(true))),
                ("store", json!((!entry.store.is_empty()).then_some(&entry.store))),
                ("variables", json!(entry.variables)),
                ("output", json!((!entry.output.is_empty()).then_some(&entry.output))),
                ("end", entry.end.clone()),
                ("mixed", mixed.map(|steps| snapshots(terms, steps)).into()),
                ("unrecorded", json!(unrecorded.filter(|&count| count > 0 || mixed.is_some()))),
                ("core", core.map(|steps| snapshots(terms, steps)).into()),
            ])
        });
        let steps: Value = steps.collect();
        let shortfall = |track: &Option<Track>| track.as_ref().map(|track| json!({ "shortfall": track.shortfall }));
        let source = |source: &Rc<Source>| json!({ "name": source.name, "text": source.text });
        json!({
            "language": self.cx.language.name,
            "engine": self.engine.name(),
            "view": self.view.name(),
            "selection": self.cx.chosen.described(),
            "advice": self.advice,
            "mixed": shortfall(&self.mixed),
            "core": shortfall(&self.core),
            "sources": quoted.used[replace(&mut quoted.given, quoted.used.len())..].iter().map(source).collect::<Value>(),
            "keywords": keywords(self.cx, |name| quoted.used.iter().any(|source| source.text.contains(name))),
            "lexicon": self.cx.language.syntax.as_deref().map(lexicon),
            "hasStatements": self.cx.language.spellings.has_statements(),
            "first": first,
            "steps": steps,
            "tables": terms.new_rows(self.cx),
        })
    }
}

impl QuotedSources {
    pub fn new(sources: &Sources) -> QuotedSources {
        QuotedSources { sources: sources.clone(), used: Vec::new(), offsets: Vec::new(), given: 0 }
    }

    /// A source's number, and a range of its text as JavaScript counts.
    pub fn place(&mut self, span: Span) -> Value {
        let Some(source) = self.sources.containing(span) else { return Value::Null };
        let range = source.range(span);
        let index = self.used.iter().position(|used| Rc::ptr_eq(used, &source)).unwrap_or(self.used.len());
        if index == self.used.len() {
            self.offsets.push(wide_characters(&source.text));
            self.used.push(source);
        }
        let offsets = &self.offsets[index];
        let [start, end] = [range.start, range.end].map(|byte| {
            let before = &offsets[..offsets.partition_point(|&(end, _)| end <= byte)];
            before.last().map_or(byte, |(end, units)| units + byte - end)
        });
        json!([index, start, end])
    }
}

/// The reserved words of a language's own syntax, or else those names of forms and sugars that are wanted.
pub fn keywords(cx: &GlobalContext, is_wanted: impl Fn(&str) -> bool) -> BTreeSet<&str> {
    if let Some(syntax) = &cx.language.syntax {
        let reserved = syntax.literals.iter().filter(|literal| !literal.is_soft).map(|literal| &literal.text[..]);
        return reserved.filter(|text| text.starts_with(char::is_alphabetic)).collect();
    }
    let scope = cx.program_scope();
    let is_syntax = |name: &&str| cx.is_syntactic(&cx.meaning(&scope, Ident::plain(Symbol::new(name))));
    cx.visible_names(&scope, 0).into_iter().filter(is_syntax).filter(|name| is_wanted(name)).collect()
}

/// Enough to colour a source by.
pub fn lexicon(syntax: &ConcreteSyntax) -> Value {
    let comments = syntax.comments.iter().map(|comment| json!([comment.open, comment.close]));
    let quotes = syntax.tokens.iter().flat_map(|class| &class.forms).flat_map(|form| match &form.spelling {
        Spelling::Quoted(quoted) => &quoted.quotes[..],
        Spelling::Regex(_) => &[],
    });
    json!({ "comments": comments.collect::<Value>(), "quotes": quotes.collect::<BTreeSet<_>>() })
}

fn wide_characters(text: &str) -> Vec<(usize, usize)> {
    let ends = text.chars().scan((0, 0), |end, character| {
        *end = (end.0 + character.len_utf8(), end.1 + character.len_utf16());
        Some((!character.is_ascii()).then_some(*end))
    });
    ends.flatten().collect()
}

fn rule(terms: &mut TermTable, rule: Option<AppliedRule>) -> Value {
    rule.map(|rule| terms.atom(rule.to_string())).into()
}

fn snapshots(terms: &mut TermTable, steps: &[(Option<AppliedRule>, FocusedTerm)]) -> Value {
    steps.iter().map(|&(name, state)| json!([state.context, state.focus, rule(terms, name)])).collect()
}

fn without_blanks(fields: impl IntoIterator<Item = (&'static str, Value)>) -> Value {
    let kept = fields.into_iter().filter(|(_, value)| !value.is_null());
    kept.map(|(key, value)| (key.to_owned(), value)).collect::<Map<_, _>>().into()
}
