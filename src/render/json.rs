//! A trace as one JSON document, written a step a line as the run goes on. `docs/reference/json.md` is its specification:
//! within a version, a key or a kind may be added, and nothing may be changed or taken away.

use std::mem::{replace, take};

use hashbrown::HashMap;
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
    /// Each source place that a step has had, written out.
    places: HashMap<Span, String>,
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
    /// The redex's text, and the index of its first character in the term.
    redex: Option<(String, usize)>,
    source: Span,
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
        Trace { cx, places: HashMap::new(), head: opened(&about, "forms"), form: None, has_forms: false }
    }

    fn tree(&mut self, tree: &StateTree, form: &FormRecord, text: &mut String) {
        let branches = tree.outline(form.last);
        *text += "\n],\"tree\":[";
        for (index, TreeRow { from, edge, shown, leaf }) in branches.iter().enumerate() {
            let (output, departure) = match from {
                Some(from) => (edge.output.clone(), &Departure::of(self.cx, branches[*from].shown).1),
                None => (form.output.clone() + &edge.output, &form.departure),
            };
            let own = edge.departure.as_ref().map(|shown| Departure::of(self.cx, Some(shown)).1);
            let departure = own.as_ref().unwrap_or(departure);
            let step =
                StepRecord { rule: edge.rule, shown: *shown, store: &edge.store, output, distance: edge.distance };
            *text += if index == 0 { "\n" } else { ",\n" };
            step.open((self.cx, &mut self.places), departure, shown.map(|shown| shown.term.text(self.cx)), text);
            let path = if edge.is_on_path { ",\"on_shortest_path\":true" } else { "" };
            let end = line(&leaf.as_ref().map(|leaf| ending(leaf, &self.cx.sources)).into());
            *text += &format!(",\"from\":{}{path},\"end\":{end}}}", json!(from));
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
                let (term, next) = Departure::of(self.cx, Some(shown));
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
                step.open((self.cx, &mut self.places), &replace(&mut form.departure, next), term, text);
                text.push('}');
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

impl Departure {
    /// A term's text, and what the next step will say of it.
    fn of(cx: &GlobalContext, shown: Option<&Shown>) -> (Option<String>, Departure) {
        let (term, bytes) = shown.map(|shown| shown.term.located(cx)).unzip();
        let redex = term.as_ref().zip(bytes.flatten());
        let redex = redex.map(|(term, bytes)| (term[bytes.clone()].to_owned(), term[..bytes.start].chars().count()));
        (term, Departure { redex, source: shown.map_or(Span::NONE, |shown| shown.span) })
    }
}

impl StepRecord<'_> {
    /// Writes its object, but for the closing brace. Making a `Value` of it would take longer than the step did.
    fn open(
        self,
        (cx, places): (&GlobalContext, &mut HashMap<Span, String>),
        from: &Departure,
        term: Option<String>,
        text: &mut String,
    ) {
        let string = |string: Option<&str>| escaped(serde_json::to_string(&string).expect("a string is JSON"));
        let [rule, label] = [|rule: AppliedRule| rule.name, AppliedRule::label]
            .map(|name| string(self.rule.map(|rule| name(rule).text())));
        let redex = from.redex.as_ref().map_or("null".to_owned(), |(redex, start)| {
            format!(r#"{{"text":{},"start":{start},"end":{}}}"#, string(Some(redex)), start + redex.chars().count())
        });
        let change = |(name, value): &(Symbol, Term)| json!({ "name": Term::symbol(*name).to_string(), "value": cx.text(value) });
        let source = places.entry(from.source).or_insert_with(|| line(&place(&cx.sources, from.source)));
        let store = line(&self.store.iter().map(change).collect());
        let (term, output, steps) = (string(term.as_deref()), string(Some(&self.output)), self.distance.mixed);
        *text += &format!(
            r#"{{"rule":{rule},"label":{label},"redex":{redex},"source":{source},"term":{term},"store":{store},"output":{output},"mixed_steps":{steps}"#
        );
        if let Some(OutlineEntry { level, is_result }) = self.shown.and_then(|shown| shown.outline) {
            *text += &format!(
                r#","outline":{}"#,
                json!({ "level": level, "kind": if is_result { "result" } else { "call" } })
            );
        }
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
    escaped(value.to_string())
}

fn escaped(text: String) -> String {
    let is_unsafe = |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}');
    // Those that JSON allows in a string start with one of these bytes.
    if !text.bytes().fold(false, |found, byte| found | matches!(byte, 0x7f | 0xc2 | 0xe2)) {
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
