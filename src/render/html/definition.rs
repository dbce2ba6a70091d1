//! A whole definition as a page, with no script.

use super::escaped;
use crate::analysis::{Derived, Reduction, Section};
use crate::language::stem;
use crate::render::layout::{Doc, Markup};
use crate::render::rules::{alternatives, claim, formula, grouped, premise};
use crate::rewrite::GlobalContext;

/// A longer term is laid out on several lines.
const COLUMNS: usize = 72;

pub fn definition(cx: &GlobalContext, sections: &[Section]) -> String {
    let (mut contents, mut body) = (String::new(), String::new());
    for (number, Section { heading, groups }) in sections.iter().enumerate() {
        contents += &format!("<a href=\"#section-{number}\">{}</a>\n", escaped(heading));
        body += &format!("<h2 id=\"section-{number}\">{}</h2>\n", escaped(heading));
        for group in groups {
            let entries: String =
                grouped(group).into_iter().map(|(one, goes_on)| entry(cx, one, goes_on) + "\n").collect();
            body += &format!("<section>\n{entries}</section>\n");
        }
    }
    let (title, style) = (escaped(&cx.language.name), include_str!("assets/definition.css"));
    format!(include_str!("assets/definition.html"), title = title, style = style, contents = contents, body = body)
}

fn entry(cx: &GlobalContext, derived: &Derived, is_alternative: bool) -> String {
    let row = |label: &str, content: &str| format!("<div class=\"row\"><span>{label}</span><div>{content}</div></div>");
    let relation = |sign: &str, Reduction { left, right, premises }: &Reduction| {
        let premises: String = premises.iter().map(|one| format!("<br>{}", code(premise(one)))).collect();
        format!("{} {sign} {}{premises}", code(Doc::phrase(cx, left)), code(Doc::phrase(cx, right)))
    };
    match derived {
        Derived::Class(name, all) => row(&format!("{} ::=", metavariable(name.text())), &code(alternatives(cx, all))),
        Derived::Production { form, .. } if is_alternative => row("|", &code(Doc::phrase(cx, form))),
        Derived::Production { class, form, .. } => {
            row(&format!("{} ::= ⋯ |", metavariable(class.text())), &code(Doc::phrase(cx, form)))
        }
        Derived::Binding(form, claims) => {
            row("", &code(Doc::words([Doc::phrase(cx, form)].into_iter().chain(claims.iter().map(claim)))))
        }
        Derived::Rule(name, reduction) => row(&label(name.text()), &relation("⟶", reduction)),
        Derived::Equation(equation) => row("", &relation("=", equation)),
        Derived::TypeRule { name, premises, conclusion } => {
            let premises: String = premises.iter().map(|one| code(formula(cx, one))).collect();
            let fraction = format!("<div class=\"premises\">{premises}</div>{}", code(formula(cx, conclusion)));
            format!("<figure><div>{fraction}</div><figcaption>{}</figcaption></figure>", label(name.text()))
        }
        Derived::Comment(comment) => row("", &format!("<em>{}</em>", escaped(comment))),
    }
}

fn label(name: &str) -> String {
    format!("<small>[{}]</small>", escaped(name))
}

fn code(doc: Doc) -> String {
    let run = |(text, marks): (&str, &[Markup])| match marks.last() {
        Some(Markup::Metavariable) => metavariable(text),
        Some(Markup::Ellipsis) => "…".to_owned(),
        Some(Markup::Word) => format!("<b>{}</b>", escaped(text)),
        _ => escaped(text),
    };
    format!("<code>{}</code>", doc.lay_out(COLUMNS).runs().map(run).collect::<String>())
}

fn metavariable(name: &str) -> String {
    let (class, subscript) = name.split_at(if stem(name).is_empty() { name.len() } else { stem(name).len() });
    format!("<var>{}<sub>{}</sub></var>", escaped(class), escaped(subscript.trim_start_matches('_')))
}
