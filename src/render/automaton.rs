//! Standalone rules as an inference automaton, in Graphviz's DOT.

use super::dot::{Graph, quoted};
use crate::analysis::Reduction;
use crate::analysis::standalone::{AutomatonState, Standalone};
use crate::rewrite::GlobalContext;

/// A box is a form, a circle evaluates an argument, an edge is a case of its value, and a double outline is a result.
pub fn automata(cx: &GlobalContext, sugars: &[Standalone]) -> String {
    let mut graph = Graph { text: String::new(), nodes: 0, indent: "    " };
    for (index, sugar) in sugars.iter().enumerate() {
        graph.text += &format!("  subgraph cluster_{index} {{\n    label={};\n", quoted(sugar.name.text()));
        let starts: Vec<usize> =
            sugar.forms.iter().map(|form| graph.node(&quoted(&cx.pattern_text(&form.left)), "shape=box")).collect();
        for (form, &start) in sugar.forms.iter().zip(&starts) {
            graph.state(start, "", &form.start, (cx, sugar, &starts));
        }
        graph.text += "  }\n";
    }
    format!("digraph automata {{\n  rankdir=LR;\n{}}}\n", graph.text)
}

impl Graph {
    fn transition(&mut self, from: usize, to: usize, label: &str, style: &str) {
        self.edge(from, to, &format!("label={}, style={style}", quoted(label)));
    }

    fn state(
        &mut self,
        from: usize,
        label: &str,
        state: &AutomatonState,
        forms @ (cx, sugar, starts): (&GlobalContext, &Standalone, &[usize]),
    ) {
        match state {
            AutomatonState::Evaluate { argument, then, .. } => {
                let node = self.node(&quoted(argument.text()), "shape=circle");
                self.transition(from, node, label, "solid");
                self.state(node, "", then, forms);
            }
            AutomatonState::Cases(value, cases) => {
                for (pattern, then) in cases {
                    let case = pattern.as_ref().map_or(format!("any other {value}"), |pattern| {
                        format!("{value} = {}", cx.pattern_text(pattern))
                    });
                    self.state(from, &if label.is_empty() { case } else { format!("{label}, {case}") }, then, forms);
                }
            }
            AutomatonState::Rule(Reduction { right, .. }) => {
                let node = self.node(&quoted(&cx.pattern_text(right)), "shape=ellipse, peripheries=2");
                self.transition(from, node, label, "solid");
                let is_intermediate = right.head() != Some(sugar.name);
                if let Some(form) =
                    sugar.forms.iter().position(|form| is_intermediate && form.left.head() == right.head())
                {
                    self.transition(node, starts[form], "", "dashed");
                }
            }
            AutomatonState::Stuck => {}
        }
    }
}
