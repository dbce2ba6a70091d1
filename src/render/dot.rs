//! A trace as a graph in Graphviz's DOT: a box for each term, and an edge for each step.

use std::collections::{HashMap, VecDeque};

use super::abbreviate::for_a_screen;
use super::transcript::Transcript;
use super::{elided_state, lay_out, summary};
use crate::rewrite::GlobalContext;
use crate::syntax::Diagnostic;
use crate::term::{Symbol, Term};
use crate::trace::{AppliedRule, Event, Shown, StateTree};

const COLUMNS: usize = 60;
/// Graphviz cannot place a node or read a string that is very long, so a label is cut after this many lines.
const MAX_LINES: usize = 200;
/// A string is written in pieces of this many characters, since Graphviz reads each into a buffer of fixed size.
const PIECE: usize = 2000;

const BEGINNING: &str = "digraph trace {
  node [shape=box, style=rounded, fontname=monospace, fontsize=11, height=0.3, margin=\"0.12,0.06\"];
  edge [fontname=\"sans-serif\", fontsize=10, arrowsize=0.7];
  ranksep=0.3;
";
const VALUE: &str = "peripheries=2";
const ERROR: &str = "style=solid, color=firebrick, fontcolor=firebrick";
const ON_PATH: &str = ", color=firebrick, fontcolor=firebrick, penwidth=2.5";
const REMARK: &str = "shape=plaintext, fontname=\"sans-serif\", fontcolor=gray40";

/// Statements of DOT, with the nodes numbered from 1.
pub(super) struct Graph {
    pub text: String,
    pub nodes: usize,
    pub indent: &'static str,
}

impl Graph {
    pub fn node(&mut self, label: &str, attributes: &str) -> usize {
        self.nodes += 1;
        let comma = if attributes.is_empty() { "" } else { ", " };
        self.text += &format!("{}n{} [label={label}{comma}{attributes}];\n", self.indent, self.nodes);
        self.nodes
    }

    pub fn edge(&mut self, from: usize, to: usize, attributes: &str) {
        self.text += &format!("{}n{from} -> n{to} [{attributes}];\n", self.indent);
    }
}

pub struct DotTrace<'s> {
    cx: &'s GlobalContext,
    /// What has not been handed over yet.
    graph: Graph,
    /// The node that the next step leaves from.
    latest: Option<usize>,
    /// Output waits for the term of the step that made it.
    output: String,
    /// The message of an error that a tree has drawn where it happened.
    drawn_errors: Vec<String>,
}

impl<'s> DotTrace<'s> {
    pub fn new(cx: &'s GlobalContext) -> DotTrace<'s> {
        let graph = Graph { text: BEGINNING.to_owned(), nodes: 0, indent: "  " };
        DotTrace { cx, graph, latest: None, output: String::new(), drawn_errors: Vec::new() }
    }

    fn node(&mut self, label: &str, attributes: &str) -> usize {
        self.graph.node(&block(label), attributes)
    }

    fn term(&mut self, Shown { term, store, outline, .. }: &Shown) -> usize {
        let laid_out = |term: &Term| lay_out(self.cx, COLUMNS, term, None).text;
        let entry = |(name, content): (Symbol, Term)| {
            let label = super::state_label(self.cx, (name, &content), "=");
            format!("\n  {label}{}", laid_out(&content).replace('\n', if label.is_empty() { "\n  " } else { "\n    " }))
        };
        let label = super::indentation(*outline)
            + &laid_out(&for_a_screen(self.cx, term).0)
            + &elided_state(self.cx, store).map(entry).collect::<String>();
        self.node(&label, "")
    }

    fn edge(&mut self, from: Option<usize>, to: usize, rule: Option<AppliedRule>, output: &str, style: &str) {
        let Some(from) = from else { return };
        let printed = (!output.is_empty()).then(|| format!(" prints {}", Term::string(output)));
        let lines: Vec<String> = rule.map(|rule| format!(" {rule}")).into_iter().chain(printed).collect();
        let attributes =
            if lines.is_empty() { "style=dotted".to_owned() } else { format!("label={}", block(&lines.join("\n"))) };
        self.graph.edge(from, to, &(attributes + style));
    }

    fn note(&mut self, after: Option<usize>, label: &str, attributes: &str) -> usize {
        let note = self.node(label, attributes);
        self.edge(after, note, None, "", "");
        note
    }

    fn mark_as_value(&mut self, node: Option<usize>) {
        self.graph.text.extend(node.map(|node| format!("  n{node} [{VALUE}];\n")));
    }

    /// The output that no term has followed.
    fn add_output(&mut self) {
        let output = std::mem::take(&mut self.output);
        if !output.is_empty() {
            self.latest = Some(self.note(self.latest, &format!("prints {}", Term::string(&output)), REMARK));
        }
    }

    fn tree(&mut self, tree: &StateTree) {
        let root = self.latest.take().unwrap_or_else(|| self.node("", "shape=point, height=0.1"));
        let (mut drawn, mut pending) = (HashMap::from([(0, root)]), VecDeque::from([0]));
        while let Some(from) = pending.pop_front() {
            let (node, edges, here) = (&tree.nodes[from], tree.shown_edges(from), Some(drawn[&from]));
            match &node.ending {
                Some(Ok(_)) => self.mark_as_value(here),
                Some(Err(error)) => {
                    self.drawn_errors.push(error.message.clone());
                    if node.shown.is_some() {
                        self.note(here, &summary(error), ERROR);
                    }
                }
                None if !node.is_explored && from > 0 => _ = self.note(here, "not explored", REMARK),
                None if edges.is_empty() => _ = self.note(here, "no outcome", REMARK),
                None => {}
            }
            for edge in edges {
                let to = *drawn.entry(edge.to).or_insert_with(|| {
                    pending.push_back(edge.to);
                    match (&tree.nodes[edge.to].shown, &tree.nodes[edge.to].ending) {
                        (Some(shown), _) => self.term(shown),
                        (None, Some(Err(error))) => self.node(&summary(error), ERROR),
                        (None, _) => self.node(tree.nodes[edge.to].value().unwrap_or(""), ""),
                    }
                });
                self.edge(here, to, edge.rule, &edge.output, if edge.is_on_path { ON_PATH } else { "" });
            }
        }
    }
}

impl Transcript for DotTrace<'_> {
    fn record(&mut self, event: &Event, text: &mut String) {
        match event {
            Event::Form => self.latest = None,
            Event::Term { rule, shown } => {
                if self.latest.is_none() {
                    self.add_output();
                }
                let (node, output) = (self.term(shown), std::mem::take(&mut self.output));
                self.edge(self.latest, node, *rule, &output, "");
                self.latest = Some(node);
            }
            Event::Output(output) => self.output += output,
            Event::Value(_) => {
                self.mark_as_value(self.latest);
                self.add_output();
                self.latest = None;
            }
            Event::Tree(tree) => {
                self.add_output();
                self.tree(tree);
            }
            Event::Remark(_) => {}
        }
        *text += &std::mem::take(&mut self.graph.text);
    }

    fn close(&mut self, error: Option<&Diagnostic>, text: &mut String) {
        self.add_output();
        if let Some(error) = error.filter(|error| !self.drawn_errors.contains(&error.message)) {
            self.note(self.latest, &summary(error), ERROR);
        }
        *text += &(std::mem::take(&mut self.graph.text) + "}\n");
    }
}

/// A label of one centred line.
pub(super) fn quoted(text: &str) -> String {
    string(text.chars().map(escaped))
}

/// A label whose lines start under each other. One that is too long is broken.
fn block(text: &str) -> String {
    let lines: Vec<Vec<char>> = text.split('\n').take(MAX_LINES + 1).map(|line| line.chars().collect()).collect();
    let mut lines: Vec<&[char]> = lines.iter().flat_map(|line| line.chunks(COLUMNS + 20)).take(MAX_LINES + 1).collect();
    if let Some(last) = lines.get_mut(MAX_LINES) {
        *last = &['⋯'];
    }
    match lines[..] {
        [only] => string(only.iter().copied().map(escaped)),
        _ => string(lines.iter().flat_map(|line| line.iter().copied().map(escaped).chain(["\\l".to_owned()]))),
    }
}

fn string(characters: impl Iterator<Item = String>) -> String {
    let characters: Vec<String> = characters.collect();
    format!("\"{}\"", characters.chunks(PIECE).map(<[String]>::concat).collect::<Vec<_>>().join("\" + \""))
}

/// Graphviz reads `\N` as a node's name and `&lt;` as an entity, and SVG cannot hold a control character.
fn escaped(c: char) -> String {
    match c {
        '\\' | '"' => format!("\\{c}"),
        '&' => "&amp;".to_owned(),
        _ if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') => format!("\\\\x{:x};", u32::from(c)),
        _ => c.into(),
    }
}
