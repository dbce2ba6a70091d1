//! Derived rules, with their metavariables set as mathematics.

use hashbrown::HashSet;

use super::escape::{code, prose, width, words};
use super::{BEGINNING, BLANK, COLUMNS, END};
use crate::derive::Line;
use crate::language::{Pattern, Sugar};
use crate::render::inference::{assumed, repeatable};
use crate::rewrite::Setup;
use crate::term::SugarId;
use crate::typing::{Derived, InferenceRule, Judgement};

/// A longer name of a rule goes on a line of its own.
const LONGEST_NAME: usize = 15;
/// The words of a `binding` declaration and of a premise, outside brackets.
const WORDS: [&str; 6] = ["binds", "in", "assigns", "encloses", "when", "where"];

pub struct Rules<'s> {
    setup: &'s Setup,
    /// The names of the classes, as metavariables start with them.
    classes: HashSet<&'static str>,
    body: String,
}

/// How one sugar's rules are written.
struct Notation<'n> {
    rules: &'n Rules<'n>,
    sugar: &'n Sugar,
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
        let notation = Notation { rules: self, sugar: self.setup.sugar(sugar) };
        let is_context = |line: &Line| matches!(line, Line::Context { .. });
        let runs = lines.chunk_by(|a, b| is_context(a) && is_context(b));
        let text = runs.map(|run| if is_context(&run[0]) { notation.contexts(run) } else { notation.line(&run[0]) });
        self.add(&text.collect::<String>());
    }

    pub fn add_type_rules(&mut self, sugar: SugarId, derived: &[Derived]) {
        let notation = Notation { rules: self, sugar: self.setup.sugar(sugar) };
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
            Line::Rule { name, left, right, premises } => {
                // A name in the right side that nothing matched is the template's own, however it is spelled.
                let patterns = premises.iter().filter_map(|premise| Some(premise.split_once(" = ")?.0));
                let matched: HashSet<&str> = patterns.chain([left.as_str()]).flat_map(tokens).collect();
                let set = |text| self.set(text, &|token| matched.contains(token));
                let (above, name) = match words(name.text()) {
                    long if width(name.text()) > LONGEST_NAME => {
                        (format!("\\trTerm{{\\trName{{{long}}}}}\\nopagebreak\n"), String::new())
                    }
                    short => (String::new(), short),
                };
                let premises: String =
                    premises.iter().map(|premise| format!("\\trMore{{\\quad{}}}\n", set(premise))).collect();
                format!("{above}\\trRule{{{name}}}{{{}}}{{{}}}\n{premises}", set(left), set(right))
            }
            Line::Declaration(text) => match text.split_once(' ').unwrap_or(("", text)) {
                ("terms", rest) if let Some((class, form)) = rest.split_once(" ::= ") => self.grammar(class, form),
                (keyword, rest) => format!("\\trLine{{\\trName{{{}}}}}{{{}}}\n", words(keyword), self.pattern(rest)),
            },
            Line::Comment(comment) => self.remark(comment),
            Line::Context { class, frame } => self.grammar(class.text(), frame),
        }
    }

    /// A sentence may have forms in it, and the sugar's metavariables.
    fn remark(&self, remark: &str) -> String {
        let lefts = self.sugar.clauses.iter().map(|clause| clause.left.to_string());
        let left = lefts
            .filter(|left| remark.starts_with(&format!("{left} ")) || left.starts_with('(') && remark.contains(left))
            .max_by_key(String::len);
        let sentence = |text: &str| {
            let is_variable = |word: &str| {
                self.sugar.clauses.iter().flat_map(|one| &one.variables).any(|one| one.name.text() == word)
            };
            let word = |word: &str| if is_variable(word) { metavariable(word) } else { prose(word) };
            if remark.starts_with(' ') && !text.contains("` ") {
                text.trim_start().split(' ').map(word).collect::<Vec<_>>().join(" ")
            } else {
                prose(text)
            }
        };
        let text = match left.as_ref().and_then(|left| Some((left, remark.split_once(left.as_str())?))) {
            Some((left, (before, after))) => {
                format!("{}\\trForm{{{}}}{}", prose(before), self.pattern(left), prose(after))
            }
            None => sentence(remark.trim_start_matches(|c| c == ' ' && remark.contains("` "))),
        };
        format!("\\trRemark{{{}{text}}}\n", if remark.starts_with(' ') { "\\quad " } else { "" })
    }

    fn inference(&self, InferenceRule { name, premises, conclusion }: &InferenceRule) -> String {
        let room = (COLUMNS + 14).saturating_sub(width(name.text())).max(COLUMNS / 2);
        let mut rows: Vec<(usize, String)> = Vec::new();
        for premise in premises.iter().map(|premise| repeatable(premise, judgement)) {
            match rows.last_mut() {
                Some((used, row)) if *used + 4 + width(&premise) <= room => {
                    *used += 4 + width(&premise);
                    *row += &format!("\\qquad{}", self.rows(&premise, room));
                }
                _ => rows.push((width(&premise), self.rows(&premise, room))),
            }
        }
        let premises = rows.into_iter().map(|(_, row)| row).collect::<Vec<_>>().join("\\\\\n   ");
        format!(
            "\\trInfer{{{}}}\n  {{{premises}}}\n  {{{}}}\n",
            words(name.text()),
            self.rows(&judgement(conclusion), room)
        )
    }

    /// A judgement, in as many rows of a table as it needs.
    fn rows(&self, judgement: &str, room: usize) -> String {
        let (mut text, mut used) = ("{}".to_owned(), 0);
        for token in tokens(judgement) {
            used += width(token);
            if used > room && token == " " {
                (text, used) = (text + "\\\\{}", 0);
            } else {
                text += &SIGNS
                    .iter()
                    .find(|(sign, _)| *sign == token)
                    .map_or_else(|| self.token(token, true), |(_, set)| (*set).to_owned());
            }
        }
        text
    }

    fn pattern(&self, text: &str) -> String {
        self.set(text, &|_| true)
    }

    fn set(&self, text: &str, may_be_metavariable: &dyn Fn(&str) -> bool) -> String {
        let (mut depth, mut set) = (0, String::new());
        for token in tokens(text) {
            depth += i32::from(matches!(token, "(" | "{")) - i32::from(matches!(token, ")" | "}"));
            if depth == 0 && WORDS.contains(&token) && token != text {
                set += &format!("\\trWord{{{token}}}");
            } else {
                set += &self.token(token, may_be_metavariable(token));
            }
        }
        set
    }

    fn token(&self, token: &str, may_be_metavariable: bool) -> String {
        let is_own =
            |name: &str| self.sugar.clauses.iter().flat_map(|one| &one.variables).any(|one| one.name.text() == name);
        let is_unclassed =
            token != "_" && (is_own(token) || token.rsplit_once('_').is_some_and(|(name, _)| is_own(name)));
        let is_metavariable = is_unclassed || self.rules.classes.contains(subscripted(token).0);
        match token {
            "..." => "$\\ldots$".to_owned(),
            _ if may_be_metavariable && is_metavariable && token != self.sugar.name.text() => metavariable(token),
            _ => code(token),
        }
    }
}

/// In a judgement's text. Control characters stand for its own signs, since no term is written with one.
const SIGNS: [(&str, &str); 7] = [
    ("\u{1}", "$\\Gamma$"),
    ("\u{2}", "${}\\vdash{}$"),
    ("\u{3}", "${}:{}$"),
    ("\u{4}", "${}<:{}$"),
    ("\u{5}", "${}={}$"),
    ("\u{6}", "${}\\notin{}$"),
    ("\u{7}", "$,{}$"),
];

fn judgement(judgement: &Judgement) -> String {
    let [context, turnstile, has, below, equals, absent, comma] = SIGNS.map(|(sign, _)| sign);
    match judgement {
        Judgement::Has { assumptions, term, of_type } => {
            let assumptions =
                assumptions.iter().map(|one| format!("{comma}{}", repeatable(one, assumed).replacen(" : ", has, 1)));
            format!("{context}{}{turnstile}{term}{has}{of_type}", assumptions.collect::<String>())
        }
        Judgement::Below(lower, upper) => format!("{lower}{below}{upper}"),
        Judgement::Equal(a, b) => format!("{a}{equals}{b}"),
        Judgement::Opens { binding, by, body } => format!("{body}{equals}{{open {binding} {by}}}"),
        Judgement::Absent(name, of_type) => format!("{name}{absent}{of_type}"),
    }
}

/// Brackets, spaces, strings and names, which together are the whole text.
fn tokens(mut text: &str) -> impl Iterator<Item = &str> {
    let is_apart = |c: char| " (){}'`,".contains(c) || c.is_control();
    std::iter::from_fn(move || {
        let (first, mut is_escaped) = (text.chars().next()?, false);
        let end = match first {
            '"' | '|' => text[1..]
                .find(|c| {
                    !std::mem::replace(&mut is_escaped, false)
                        && (c == first || {
                            is_escaped = c == '\\';
                            false
                        })
                })
                .map(|at| at + 2),
            '#' if text.starts_with("#\\") => text.char_indices().skip(3).find(|&(_, c)| is_apart(c)).map(|(at, _)| at),
            _ if is_apart(first) => Some(first.len_utf8()),
            _ => text.find(is_apart),
        };
        let (token, rest) = text.split_at(end.unwrap_or(text.len()));
        text = rest;
        Some(token)
    })
}

/// A metavariable's class, and the rest of its name.
fn subscripted(name: &str) -> (&str, &str) {
    let class = name.split('_').next().unwrap_or(name).trim_end_matches(|c: char| c.is_ascii_digit());
    (class, name[class.len()..].trim_start_matches('_'))
}

fn metavariable(name: &str) -> String {
    let (class, subscript) = if subscripted(name).0.is_empty() { (name, "") } else { subscripted(name) };
    format!("\\trMeta{{{}}}{{{}}}", words(class), words(&subscript.replace('_', ",")))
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
