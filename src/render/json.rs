//! A trace as one JSON document, written a step a line as the run goes on. `docs/reference/json.md` is its specification:
//! within a version, a key or a kind may be added, and nothing may be changed or taken away.

use std::mem::{replace, take};

use serde_json::{Value, json};

use super::transcript::Transcript;
use crate::language::View;
use crate::rewrite::GlobalContext;
use crate::syntax::{Diagnostic, DiagnosticKind, Severity, Sources};
use crate::term::{Span, Symbol, Term};
use crate::trace::{AppliedRule, Distance, Engine, Event, Leaf, OutlineEntry, Shown, StateTree, TreeRow};

const VERSION: u32 = 1;

pub struct Trace<'s> {
    cx: &'s GlobalContext,
    /// The start of the document, until it is written.
    head: String,
    /// The top-level form whose steps are being written.
    form: Option<FormRecord>,
    has_forms: bool,
}

#[derive(Default)]
struct FormRecord {
    has_steps: bool,
    /// Where the last term was, and what the next step will say of it.
    last: Distance,
    departure: Departure,
    /// Output waits for the term of the step that made it.
    output: String,
}

#[derive(Default)]
struct Departure {
    term: Option<String>,
    redex: Value,
    source: Value,
}

/// What a step does, whether in a line or in a tree.
struct StepRecord<'s> {
    rule: Option<AppliedRule>,
    shown: Option<&'s Shown>,
    store: &'s [(Symbol, Term)],
    output: String,
    distance: Distance,
}

impl<'s> Trace<'s> {
    pub fn new(cx: &'s GlobalContext, engine: Engine, view: View) -> Trace<'s> {
        let about = json!({
            "format": "treacle-trace",
            "version": VERSION,
            "language": cx.language.name,
            "engine": engine.name(),
            "view": view.name(),
        });
        Trace { cx, head: opened(&about, "forms"), form: None, has_forms: false }
    }

    fn departure(&self, shown: Option<&Shown>) -> Departure {
        let (term, bytes) = shown.map(|shown| shown.term.located(self.cx)).unzip();
        let redex = term.as_ref().zip(bytes.flatten()).map(|(term, bytes)| {
            let (start, text) = (term[..bytes.start].chars().count(), &term[bytes]);
            json!({ "text": text, "start": start, "end": start + text.chars().count() })
        });
        Departure {
            term,
            redex: redex.into(),
            source: place(&self.cx.sources, shown.map_or(Span::NONE, |shown| shown.span)),
        }
    }

    fn tree(&self, tree: &StateTree, form: &FormRecord, text: &mut String) {
        let branches = tree.outline(form.last);
        *text += "\n],\"tree\":[";
        for (index, TreeRow { from, edge, shown, leaf }) in branches.iter().enumerate() {
            let (output, departure) = match from {
                Some(from) => (edge.output.clone(), &self.departure(branches[*from].shown)),
                None => (form.output.clone() + &edge.output, &form.departure),
            };
            let own = edge.departure.as_ref().map(|shown| self.departure(Some(shown)));
            let departure = own.as_ref().unwrap_or(departure);
            let step =
                StepRecord { rule: edge.rule, shown: *shown, store: &edge.store, output, distance: edge.distance };
            let mut step = step.after(self.cx, departure, shown.map(|shown| shown.term.text(self.cx)));
            step["from"] = json!(from);
            if edge.is_on_path {
                step["on_shortest_path"] = json!(true);
            }
            step["end"] = leaf.as_ref().map(|leaf| ending(leaf, &self.cx.sources)).into();
            *text += &format!("{}\n{}", if index == 0 { "" } else { "," }, line(&step));
        }
        *text += if branches.is_empty() { "]" } else { "\n]" };
        *text += &format!(
            ",\"output\":{},\"value\":null}}",
            line(&json!(if branches.is_empty() { &form.output } else { "" }))
        );
    }

    fn end_form(&mut self, value: Option<&str>, text: &mut String) {
        let Some(FormRecord { has_steps, output, .. }) = self.form.take() else { return };
        let rest = line(&json!({ "tree": null, "output": output, "value": value }));
        *text += &format!("{}],{}", if has_steps { "\n" } else { "" }, &rest[1..]);
    }
}

impl Transcript for Trace<'_> {
    fn begin_form(&mut self, span: Span, text: &mut String) {
        *text += &take(&mut self.head);
        *text += if replace(&mut self.has_forms, true) { ",\n" } else { "\n" };
        *text += &opened(&json!({ "source": place(&self.cx.sources, span) }), "steps");
        self.form = Some(FormRecord::default());
    }

    fn record(&mut self, event: &Event, text: &mut String) {
        match *event {
            Event::Term { rule, shown } => {
                let mut next = self.departure(Some(shown));
                let term = next.term.take();
                let Some(form) = &mut self.form else { return };
                let distance = Distance::to(shown) - replace(&mut form.last, Distance::to(shown));
                let step = StepRecord {
                    rule,
                    shown: Some(shown),
                    store: &shown.store,
                    output: take(&mut form.output),
                    distance,
                };
                *text += if replace(&mut form.has_steps, true) { ",\n" } else { "\n" };
                *text += &line(&step.after(self.cx, &replace(&mut form.departure, next), term));
            }
            Event::Output(output) => self.form.iter_mut().for_each(|form| form.output += output),
            Event::Tree(tree) => self.form.take().into_iter().for_each(|form| self.tree(tree, &form, text)),
            Event::Value(value) => self.end_form(value, text),
            Event::Form | Event::Remark(_) => {}
        }
    }

    fn close(&mut self, error: Option<&Diagnostic>, text: &mut String) {
        *text += &take(&mut self.head);
        self.end_form(None, text);
        let end = error.map_or(json!({ "kind": "done" }), |error| ending(&Leaf::Diagnostic(error), &self.cx.sources));
        *text += &format!("\n],\"end\":{}}}\n", line(&end));
    }
}

impl StepRecord<'_> {
    fn after(self, cx: &GlobalContext, Departure { redex, source, .. }: &Departure, term: Option<String>) -> Value {
        let change = |(name, value): &(Symbol, Term)| json!({ "name": Term::symbol(*name).to_string(), "value": cx.text(value) });
        let mut step = json!({
            "rule": self.rule.map(|rule| rule.name.text()),
            "label": self.rule.map(|rule| rule.label().text()),
            "redex": redex,
            "source": source,
            "term": term,
            "store": self.store.iter().map(change).collect::<Value>(),
            "output": self.output,
            "mixed_steps": self.distance.mixed,
        });
        if let Some(OutlineEntry { level, is_result }) = self.shown.and_then(|shown| shown.outline) {
            step["outline"] = json!({ "level": level, "kind": if is_result { "result" } else { "call" } });
        }
        step
    }
}

/// How a run or a branch ends.
pub(super) fn ending(leaf: &Leaf, sources: &Sources) -> Value {
    let error = match leaf {
        Leaf::Value(value) => return json!({ "kind": "value", "value": value }),
        Leaf::Repeats(first) => return json!({ "kind": "repeat", "of": first }),
        Leaf::NoOutcome => return json!({ "kind": "no-outcome" }),
        Leaf::Unexplored => return json!({ "kind": "unexplored" }),
        Leaf::Diagnostic(error) => error,
    };
    let kind = match error.severity {
        Severity::Failed if error.kind == Some(DiagnosticKind::Stuck) => "stuck",
        Severity::Failed | Severity::Warning => "error",
        Severity::Invalid | Severity::Unwritten => "invalid",
        Severity::Limit => "limit",
        Severity::Interrupted | Severity::Unheard => "interrupted",
        Severity::Exit(status) => return json!({ "kind": "exit", "status": status }),
    };
    let source = place(sources, error.labels.first().map_or(Span::NONE, |(span, _)| *span));
    json!({ "kind": kind, "message": error.message, "source": source, "notes": error.notes })
}

/// Null, for a span that is in no source.
fn place(sources: &Sources, span: Span) -> Value {
    let Some(source) = sources.containing(span) else { return Value::Null };
    let [(line, column), (end_line, end_column)] = source.locate_ends(span);
    json!({ "file": source.name, "line": line, "column": column, "end_line": end_line, "end_column": end_column })
}

/// The text of an object with one more field, an array, up to where its first element goes.
fn opened(object: &Value, array: &str) -> String {
    let text = line(object);
    format!("{},\"{array}\":[", &text[..text.len() - 1])
}

/// JSON in which no reader finds a line end, and no terminal a command.
pub(super) fn line(value: &Value) -> String {
    let (text, is_unsafe) = (value.to_string(), |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}'));
    if text.is_ascii() && !text.contains('\x7f') {
        return text;
    }
    text.chars().fold(String::new(), |mut safe, c| {
        if is_unsafe(c) {
            safe += &format!("\\u{:04x}", u32::from(c));
        } else {
            safe.push(c);
        }
        safe
    })
}
