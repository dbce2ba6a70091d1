//! Standalone rules as an inference automaton, in Graphviz's DOT.

use super::dot::quoted;
use crate::standalone::{Standalone, State, unmarked};

#[derive(Default)]
struct Graph {
    text: String,
    nodes: usize,
}

/// A box is a form, a circle evaluates an argument, an edge is a case of its value, and a double outline is a result.
pub fn automata(sugars: &[Standalone]) -> String {
    let mut graph = Graph::default();
    for (index, sugar) in sugars.iter().enumerate() {
        graph.text += &format!("  subgraph cluster_{index} {{\n    label={};\n", quoted(sugar.name.text()));
        let starts: Vec<usize> =
            sugar.forms.iter().map(|form| graph.node(&form.left.to_string(), "shape=box")).collect();
        for (form, &start) in sugar.forms.iter().zip(&starts) {
            graph.state(start, "", &form.start, (sugar, &starts));
        }
        graph.text += "  }\n";
    }
    format!("digraph automata {{\n  rankdir=LR;\n{}}}\n", graph.text)
}

impl Graph {
    fn node(&mut self, label: &str, attributes: &str) -> usize {
        self.nodes += 1;
        self.text += &format!("    n{} [label={}, {attributes}];\n", self.nodes, quoted(label));
        self.nodes
    }

    fn edge(&mut self, from: usize, to: usize, label: &str, style: &str) {
        self.text += &format!("    n{from} -> n{to} [label={}, style={style}];\n", quoted(label));
    }

    fn state(&mut self, from: usize, label: &str, state: &State, forms @ (sugar, starts): (&Standalone, &[usize])) {
        match state {
            State::Evaluate { argument, then, .. } => {
                let node = self.node(argument.text(), "shape=circle");
                self.edge(from, node, label, "solid");
                self.state(node, "", then, forms);
            }
            State::Cases(value, cases) => {
                for (pattern, then) in cases {
                    let case =
                        pattern.as_ref().map_or(format!("any other {value}"), |pattern| format!("{value} = {pattern}"));
                    self.state(from, &if label.is_empty() { case } else { format!("{label}, {case}") }, then, forms);
                }
            }
            State::Rule { right, .. } => {
                let node = self.node(&unmarked(right), "shape=ellipse, peripheries=2");
                self.edge(from, node, label, "solid");
                let is_intermediate = right.head() != Some(sugar.name);
                if let Some(form) =
                    sugar.forms.iter().position(|form| is_intermediate && form.left.head() == right.head())
                {
                    self.edge(node, starts[form], "", "dashed");
                }
            }
            State::Stuck => {}
        }
    }
}
