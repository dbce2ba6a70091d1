//! A trace, a line of print for each line of LaTeX, so that it can break over pages anywhere and be edited by hand.

use super::escape::{character, width, words};
use super::{BEGINNING, BLANK, COLUMNS, END};
use crate::render::abbreviate::for_a_screen;
use crate::render::transcript::Transcript;
use crate::render::tree::{DrawnStep, rows};
use crate::render::{elided_state, indentation, lay_out, state_label, summary};
use crate::rewrite::GlobalContext;
use crate::syntax::Diagnostic;
use crate::term::Term;
use crate::trace::{AppliedRule, Event, Shown};

/// Deeper branches are drawn no further to the right.
const MAX_LEVELS: usize = 8;
/// A longer name of a rule goes on a line of its own.
const LONGEST_NAME: usize = 12;

pub struct LatexTrace<'s> {
    cx: &'s GlobalContext,
    /// Whether a form's environment has begun. It ends with the next one's beginning.
    is_open: bool,
    /// Output waits for the term of the step that made it.
    output: String,
    /// Whether a tree has said, at one of its branches, how the run failed.
    has_failed: bool,
}

impl<'s> LatexTrace<'s> {
    pub fn new(cx: &'s GlobalContext) -> LatexTrace<'s> {
        LatexTrace { cx, is_open: false, output: String::new(), has_failed: false }
    }

    fn begin(&mut self, text: &mut String) {
        *text += if std::mem::replace(&mut self.is_open, true) { "\\end{treacle}\n" } else { BEGINNING };
        *text += "\n\\begin{treacle}\n";
    }

    fn add(&mut self, lines: &str, text: &mut String) {
        if !self.is_open && !lines.is_empty() {
            self.begin(text);
        }
        *text += lines;
    }

    fn add_output(&mut self, text: &mut String) {
        let output = std::mem::take(&mut self.output);
        self.add(&self.step(None, None, &output, ("", "")), text);
    }

    /// A term with its rule and its effects. The branches of a tree go before its first line, and before the others.
    fn step(
        &self,
        rule: Option<AppliedRule>,
        shown: Option<&Shown>,
        output: &str,
        (first, later): (&str, &str),
    ) -> String {
        let indent = indentation(shown.and_then(|shown| shown.outline));
        let (mut text, room) = (String::new(), COLUMNS.saturating_sub(first.chars().count() + width(&indent)).max(20));
        let more = |line: &str| format!("\\trMore{{{}{}{line}}}\n", branches(later), "~".repeat(width(&indent)));
        if let Some(shown) = shown {
            let (term, redex) = for_a_screen(self.cx, &shown.term);
            let lines = marked_lines(lay_out(self.cx, room, &term, redex.as_deref()).marked(), room);
            let line = branches(first) + &words(&indent).replace(' ', "~") + &lines[0];
            text = match rule.map(|rule| rule.label().text()) {
                None => format!("\\trTerm{{{line}}}\n"),
                Some(name) if width(name) <= LONGEST_NAME => format!("\\trStep{{{}}}{{{line}}}\n", words(name)),
                Some(name) => {
                    let above = branches(&first.replace(['├', '└'], "│"));
                    format!("\\trTerm{{{above}\\trName{{{}}}}}\\nopagebreak\n\\trStep{{}}{{{line}}}\n", words(name))
                }
            };
            text.extend(lines[1..].iter().map(|line| more(line)));
        }
        for (name, content) in shown.iter().flat_map(|shown| elided_state(self.cx, &shown.store)) {
            let start = format!("  {}", state_label(self.cx, (name, &content), "↦"));
            let indent = width(&start).min(room / 2);
            let content = lay_out(self.cx, room - indent, &content, None).text;
            let entry = start + &content.replace('\n', &format!("\n{}", " ".repeat(indent)));
            text.extend(lines(&entry, room).iter().map(|line| more(&format!("\\trStore{{{line}}}"))));
        }
        if !output.is_empty() {
            for (place, line) in lines(&Term::string(output).to_string(), room - 9).iter().enumerate() {
                text += &more(&format!("\\trPrints{{{}}}{{{line}}}", if place == 0 { "prints" } else { "" }));
            }
        }
        text
    }

    fn row(&self, row @ DrawnStep { edge, node, first, later, .. }: &DrawnStep) -> String {
        let step = self.step(edge.rule, node.shown.as_ref(), &edge.output, (first, later));
        let start = if node.shown.is_some() { later } else { first };
        step + &match (&node.ending, row.remark()) {
            (Some(Err(error)), _) => ending(error, (start, later)),
            (_, Some(remark)) => format!("\\trMore{{{}~~\\trAside{{{remark}}}}}\n", branches(start)),
            _ => String::new(),
        }
    }
}

impl Transcript for LatexTrace<'_> {
    fn record(&mut self, event: &Event, text: &mut String) {
        match event {
            Event::Form => self.begin(text),
            Event::Term { rule, shown } => {
                let output = std::mem::take(&mut self.output);
                self.add(&self.step(*rule, Some(shown), &output, ("", "")), text);
            }
            Event::Output(output) => self.output += output,
            Event::Value(_) => self.add_output(text),
            Event::Tree(tree) => {
                self.add_output(text);
                self.has_failed =
                    tree.limit.is_none() && tree.endings().any(|node| matches!(node.ending, Some(Err(_))));
                rows(tree, MAX_LEVELS).for_each(|row| self.add(&self.row(&row), text));
            }
            Event::Remark(_) => {}
        }
    }

    fn close(&mut self, error: Option<&Diagnostic>, text: &mut String) {
        self.add_output(text);
        self.add(&error.filter(|_| !self.has_failed).map_or(String::new(), |error| ending(error, ("", ""))), text);
        text.extend(if self.is_open { ["\\end{treacle}\n", "", END] } else { [BEGINNING, BLANK, END] });
    }
}

fn ending(error: &Diagnostic, (first, later): (&str, &str)) -> String {
    let lines = lines(&summary(error), COLUMNS - first.chars().count());
    let line = |(place, line)| {
        format!("\\trMore{{{}\\trFault{{{line}}}}}\n", branches(if place == 0 { first } else { later }))
    };
    lines.iter().enumerate().map(line).collect()
}

fn branches(drawn: &str) -> String {
    let macro_for = |c| match c {
        '├' => "\\trFork{}",
        '└' => "\\trLast{}",
        '│' => "\\trPass{}",
        _ => "~~~",
    };
    drawn.chars().step_by(3).map(macro_for).collect()
}

fn lines(text: &str, room: usize) -> Vec<String> {
    marked_lines(text.chars().map(|c| (c, false)), room)
}

/// Laid-out text as lines of code, none wider than `room`. The marked characters are the redex.
fn marked_lines(text: impl Iterator<Item = (char, bool)>, room: usize) -> Vec<String> {
    let marked: Vec<_> = text.collect();
    let mut lines = Vec::new();
    for mut line in marked.split(|&(c, _)| c == '\n') {
        let mut indent = line.iter().take_while(|&&(c, _)| c == ' ').count();
        (line, indent) = (&line[indent..], indent.min(room * 3 / 4));
        let continued = (indent + 2).min(room / 2);
        loop {
            let (fitting, rest) = line.split_at(break_in(line, room - indent));
            lines.push("~".repeat(indent) + &fitting.chunk_by(|a, b| a.1 == b.1).map(run).collect::<String>());
            (line, indent) = (rest, continued);
            if line.is_empty() {
                break;
            }
        }
    }
    lines
}

/// How many characters go on this line: all, or up to a space in its second half, or as many as fit.
fn break_in(line: &[(char, bool)], room: usize) -> usize {
    let mut used = 0;
    let overflows = |&(c, _): &(char, bool)| {
        used += character(c).1;
        used > room
    };
    let Some(fitting) = line.iter().position(overflows) else { return line.len() };
    let space = line[..fitting].iter().rposition(|&(c, _)| c == ' ').filter(|&space| space > fitting / 2);
    space.map_or(fitting.max(1), |space| space + 1)
}

fn run(characters: &[(char, bool)]) -> String {
    let is_single_space = |at: usize| characters[at].0 == ' ' && (at == 0 || characters[at - 1].0 != ' ');
    let spelling = |at| if is_single_space(at) { " ".to_owned() } else { character(characters[at].0).0 };
    let text: String = (0..characters.len()).map(spelling).collect();
    if characters[0].1 { format!("\\trRedex{{{text}}}") } else { text }
}
