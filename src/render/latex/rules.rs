//! A document of derived rules: grammars, reductions and scope rules.

use hashbrown::HashSet;

use super::escape::{width, words};
use super::notation::{Notation, laid_out, metavariable, subscripted, tokens};
use super::{BEGINNING, BLANK, COLUMNS, END};
use crate::derive::Line;
use crate::language::Pattern;
use crate::rewrite::Setup;
use crate::term::SugarId;
use crate::typing::Derived;

/// A longer name of a rule goes on a line of its own.
const LONGEST_NAME: usize = 13;

pub struct Rules<'s> {
    setup: &'s Setup,
    /// The names of the classes, as metavariables start with them.
    classes: HashSet<&'static str>,
    body: String,
}

impl<'s> Rules<'s> {
    pub fn new(setup: &'s Setup) -> Rules<'s> {
        let language = &setup.language;
        let productions = language.classes.iter().flat_map(|class| &class.productions).map(|one| &one.pattern);
        let lefts = language.sugars.iter().flat_map(|sugar| &sugar.clauses).map(|clause| &clause.left);
        let used = productions.chain(lefts).flat_map(Pattern::vars).map(|var| subscripted(var.name.text()).0);
        let classes = used.chain(language.classes.iter().map(|class| class.name.text()));
        Rules { setup, classes: classes.filter(|name| !matches!(*name, "" | "_")).collect(), body: String::new() }
    }

    pub fn add_heading(&mut self, heading: &str) {
        self.body += &format!("\n\\trHeading{{{heading}}}\n");
    }

    pub fn add_lines(&mut self, sugar: SugarId, lines: &[Line]) {
        let notation = Notation { classes: &self.classes, sugar: self.setup.sugar(sugar) };
        let is_context = |line: &Line| matches!(line, Line::Context { .. });
        let runs = lines.chunk_by(|a, b| is_context(a) && is_context(b));
        let text = runs.map(|run| if is_context(&run[0]) { notation.contexts(run) } else { notation.line(&run[0]) });
        self.add(&text.collect::<String>());
    }

    pub fn add_type_rules(&mut self, sugar: SugarId, derived: &[Derived]) {
        let notation = Notation { classes: &self.classes, sugar: self.setup.sugar(sugar) };
        let text = derived.iter().map(|one| match one {
            Derived::Rule(rule) => notation.inference(rule),
            Derived::Remark(remark) => notation.remark(remark),
        });
        self.add(&text.collect::<String>());
    }

    fn add(&mut self, text: &str) {
        if !text.is_empty() {
            self.body += &format!("\n\\begin{{treacle}}\n{}\\end{{treacle}}\n", in_short_lines(text));
        }
    }

    pub fn document(&self) -> String {
        [BEGINNING, if self.body.is_empty() { BLANK } else { &self.body }, END].concat()
    }
}

impl Notation<'_> {
    fn contexts(&self, lines: &[Line]) -> String {
        let mut classes: Vec<(&str, String)> = Vec::new();
        for line in lines {
            let Line::Context { class, frame } = line else { continue };
            match classes.iter_mut().find(|(known, _)| *known == class.text()) {
                Some((_, text)) => *text += &format!("\\trOr{{{}}}\n", self.pattern(frame)),
                None => classes.push((class.text(), self.grammar(class.text(), frame))),
            }
        }
        classes.into_iter().map(|(_, text)| text).collect()
    }

    fn grammar(&self, class: &str, alternative: &str) -> String {
        format!("\\trGrammar{{{}}}{{{}}}\n", metavariable(class), self.pattern(alternative))
    }

    fn line(&self, line: &Line) -> String {
        match line {
            Line::Rule { name, left, right, premises } => self.rule(name.text(), left, right, premises),
            Line::Declaration(text) => match text.split_once(' ').unwrap_or(("", text)) {
                ("terms", rest) if let Some((class, form)) = rest.split_once(" ::= ") => self.grammar(class, form),
                (keyword, rest) => {
                    let (first, others) = rest.split_at(rest.find("  binds ").unwrap_or(rest.len()));
                    let claims =
                        others.split("  ").skip(1).map(|claim| format!("\\trMore{{\\quad {}}}\n", self.pattern(claim)));
                    let first = format!("\\trLine{{\\trName{{{}}}}}{{{}}}\n", words(keyword), self.pattern(first));
                    first + &claims.collect::<String>()
                }
            },
            Line::Comment(comment) => self.remark(comment),
            Line::Context { class, frame } => self.grammar(class.text(), frame),
        }
    }

    fn rule(&self, name: &str, left: &str, right: &str, premises: &[String]) -> String {
        // A name in the right side that nothing matched is the template's own, however it is spelled.
        let patterns = premises.iter().filter_map(|premise| Some(premise.split_once(" = ")?.0));
        let matched: HashSet<&str> = patterns.chain([left]).flat_map(tokens).collect();
        let set = |text: &str| self.set(text, &|token| matched.contains(token));
        let label = format!("\\trLabel{{{}}}", words(name));
        let mut text = if width(name) > LONGEST_NAME {
            format!("\\trTerm{{{label}}}\\nopagebreak\n\\trTerm")
        } else {
            format!("\\trLine{{{label}}}")
        };
        if width(left) + width(right) + 5 <= COLUMNS {
            text += &format!("{{{} \\trTo{{}} {}}}\n", set(left), set(right));
        } else {
            text += &format!("{{{}}}\n", set(left));
            for (place, (indent, line)) in laid_out(right, COLUMNS - 5).iter().enumerate() {
                let start = if place == 0 { "\\trTo{}" } else { "\\hphantom{\\trTo}" };
                text += &format!("\\trMore{{~{start}~{}{}}}\n", "~".repeat(*indent), set(line));
            }
        }
        text + &premises.iter().map(|premise| format!("\\trMore{{~{}}}\n", set(premise))).collect::<String>()
    }
}

/// TeX reads a line at a time into a buffer of fixed size, and takes the end of one for a space.
fn in_short_lines(text: &str) -> String {
    let mut length = 0;
    let broken = |c| {
        length = if c == '\n' || (c == ' ' && length > 200) { 0 } else { length + 1 };
        if length == 0 { '\n' } else { c }
    };
    text.chars().map(broken).collect::<String>().replace("\n\n", "\n")
}
