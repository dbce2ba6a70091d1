//! A document of derived rules: grammars, reductions, scope rules and type rules.

use super::escape::{code, prose, width, words};
use super::{BEGINNING, BLANK, COLUMNS, END};
use crate::analysis::{Derived, Formula, Reduction, Section};
use crate::language::{Clause, Pattern, stem};
use crate::render::layout::{Doc, LaidOut, Markup};
use crate::render::rules::{alternatives, claim, formula, grouped, in_rows, premise};
use crate::rewrite::GlobalContext;

/// A longer name of a rule goes on a line of its own.
const LONGEST_NAME: usize = 13;

/// The body of the document.
#[derive(Default)]
pub struct Rules(String);

impl Rules {
    pub fn add_heading(&mut self, heading: &str) {
        self.0 += &format!("\n\\trHeading{{{}}}\n", words(heading));
    }

    /// `clauses` are those that a comment may speak of.
    pub fn add(&mut self, cx: &GlobalContext, clauses: &[Clause], all: &[Derived]) {
        let set = |(derived, is_alternative): (&Derived, bool)| match derived {
            Derived::Class(name, all) => {
                let rows: Vec<_> =
                    lines(&alternatives(cx, all).lay_out(COLUMNS)).into_iter().map(|(_, row)| row).collect();
                format!("\\trLine{{{}~$::=$}}{{{}}}\n", metavariable(name.text()), rows.join("}\n\\trTerm{"))
            }
            Derived::Equation(equation) => relation(cx, "\\trTerm".to_owned(), "\\trIs", equation),
            Derived::Production { form, .. } if is_alternative => format!("\\trOr{{{}}}\n", pattern(cx, form)),
            Derived::Production { class, form, .. } => {
                format!("\\trGrammar{{{}}}{{{}}}\n", metavariable(class.text()), pattern(cx, form))
            }
            Derived::Binding(form, claims) => {
                let claims: Vec<String> = claims.iter().map(|one| line(claim(one))).collect();
                format!(
                    "\\trLine{{\\trName{{binding}}}}{{{} {}}}\n",
                    pattern(cx, form),
                    claims.join("}\n\\trMore{\\quad ")
                )
            }
            Derived::Rule(name, reduction) => rule(cx, name.text(), reduction),
            Derived::TypeRule { name, premises, conclusion } => type_rule(cx, name.text(), premises, conclusion),
            Derived::Comment(comment) => format!("\\trRemark{{{}}}\n", remark(cx, clauses, comment)),
        };
        if !all.is_empty() {
            let text: String = grouped(all).into_iter().map(set).collect();
            self.0 += &format!("\n\\begin{{treacle}}\n{}\\end{{treacle}}\n", in_short_lines(&text));
        }
    }

    pub fn document(&self) -> String {
        [BEGINNING, if self.0.is_empty() { BLANK } else { &self.0 }, END].concat()
    }
}

pub fn definition(cx: &GlobalContext, sections: &[Section]) -> String {
    let mut document = Rules::default();
    for Section { heading, groups } in sections {
        document.add_heading(heading);
        groups.iter().for_each(|group| document.add(cx, &[], group));
    }
    document.document()
}

fn rule(cx: &GlobalContext, name: &str, reduction: &Reduction) -> String {
    let label = format!("\\trLabel{{{}}}", words(name));
    let start = if width(name) > LONGEST_NAME {
        format!("\\trTerm{{{label}}}\\nopagebreak\n\\trTerm")
    } else {
        format!("\\trLine{{{label}}}")
    };
    relation(cx, start, "\\trTo", reduction)
}

/// Two sides and the premises, after the `text` that begins their first line.
fn relation(
    cx: &GlobalContext,
    mut text: String,
    sign: &str,
    Reduction { left, right, premises }: &Reduction,
) -> String {
    let right = Doc::phrase(cx, right);
    if Doc::phrase(cx, left).width() + right.width() + 5 <= COLUMNS {
        text += &format!("{{{} {sign}{{}} {}}}\n", pattern(cx, left), line(right));
    } else {
        text += &format!("{{{}}}\n", pattern(cx, left));
        for (place, (indent, line)) in lines(&right.lay_out(COLUMNS - 5)).iter().enumerate() {
            let start = if place == 0 { format!("{sign}{{}}") } else { format!("\\hphantom{{{sign}}}") };
            text += &format!("\\trMore{{~{start}~{}{line}}}\n", "~".repeat(*indent));
        }
    }
    text + &premises.iter().map(|one| format!("\\trMore{{~{}}}\n", line(premise(one)))).collect::<String>()
}

fn type_rule(cx: &GlobalContext, name: &str, premises: &[Formula], conclusion: &Formula) -> String {
    let room = (COLUMNS + 14).saturating_sub(width(name)).max(COLUMNS / 2);
    // `{}` keeps a row that starts with `[` or `*` from being read as an argument of the `\\` before it.
    let set = |doc: Doc| {
        lines(&doc.lay_out(room)).iter().map(|(_, row)| format!("{{}}{row}")).collect::<Vec<_>>().join("\\\\")
    };
    let row = |row: Vec<Doc>| row.into_iter().map(set).collect::<Vec<_>>().join("\\qquad");
    let premises = in_rows(cx, premises, room).into_iter().map(row).collect::<Vec<_>>().join("\\\\[2pt]\n   ");
    format!("\\trInfer{{{}}}\n  {{{premises}}}\n  {{{}}}\n", words(name), set(formula(cx, conclusion)))
}

/// A sentence may have one of the sugar's left sides in it. One that is indented speaks of its metavariables.
fn remark(cx: &GlobalContext, clauses: &[Clause], remark: &str) -> String {
    let mentions = clauses.iter().filter_map(|clause| {
        let (before, after) = remark.split_once(&cx.pattern_text(&clause.left))?;
        (clause.left.as_list().is_some() || (before.is_empty() && after.starts_with(' '))).then_some((
            before,
            &clause.left,
            after,
        ))
    });
    let is_own = |word| word != "_" && clauses.iter().flat_map(|one| &one.variables).any(|one| one.name.text() == word);
    let word = |word| if is_own(word) { format!("\\trForm{{{}}}", metavariable(word)) } else { prose(word) };
    match mentions.min_by_key(|(before, _, after)| before.len() + after.len()) {
        Some((before, left, after)) => format!("{}\\trForm{{{}}}{}", prose(before), pattern(cx, left), prose(after)),
        None if remark.starts_with(' ') => {
            format!("\\quad {}", remark.split_whitespace().map(word).collect::<Vec<_>>().join(" "))
        }
        None => prose(remark),
    }
}

fn pattern(cx: &GlobalContext, pattern: &Pattern) -> String {
    line(Doc::phrase(cx, pattern))
}

fn line(doc: Doc) -> String {
    lines(&doc.on_one_line()).remove(0).1
}

/// Each line in LaTeX, and how far it is indented.
fn lines(laid_out: &LaidOut) -> Vec<(usize, String)> {
    let (mut lines, mut line) = (Vec::new(), (0, String::new()));
    for (run, marks) in laid_out.runs() {
        let mut pieces = run.split('\n');
        let first = pieces.next().unwrap_or_default();
        line.1 += &match marks.last() {
            Some(Markup::Metavariable) => metavariable(first),
            Some(Markup::Ellipsis) => "$\\ldots$".to_owned(),
            Some(Markup::Word) => format!("\\trWord{{{first}}}"),
            Some(Markup::Sign(sign)) => format!("${sign}$"),
            _ => code(first),
        };
        for piece in pieces {
            let text = piece.trim_start_matches(' ');
            lines.push(std::mem::replace(&mut line, (piece.len() - text.len(), code(text))));
        }
    }
    lines.push(line);
    lines
}

/// A metavariable's class in italics, with the rest of its name as a subscript.
fn metavariable(name: &str) -> String {
    let (class, subscript) = name.split_at(if stem(name).is_empty() { name.len() } else { stem(name).len() });
    format!("\\trMeta{{{}}}{{{}}}", words(class), words(&subscript.trim_start_matches('_').replace('_', ",")))
}

/// TeX reads a line at a time into a buffer of fixed size, and takes the end of one for a space.
pub(super) fn in_short_lines(text: &str) -> String {
    let mut length = 0;
    let broken = |c| {
        length = if c == '\n' || (c == ' ' && length > 200) { 0 } else { length + 1 };
        if length == 0 { '\n' } else { c }
    };
    text.chars().map(broken).collect::<String>().replace("\n\n", "\n")
}
