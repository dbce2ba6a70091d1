//! A program's expansions as one web page. Each form is laid out here, and equal lines are stored once.
//!
//! The page cannot expand anything. So it has a track with the library's sugars hidden, one for each that the program
//! uses, and one with all of them open. `assets/macros.js` reads the data.

use hashbrown::HashMap;
use serde_json::{Value, json};

use super::page;
use super::terms::{Id, Table};
use crate::analysis::add_new;
use crate::desugar::stepwise::{History, Referent, ShownSugars, Stepwise};
use crate::render::layout::Markup;
use crate::render::macros::{ClauseMatch, FormView, UseReport, conclusion, marked_parts, noun};
use crate::render::{diagnostic, summary};
use crate::syntax::Diagnostic;
use crate::term::Symbol;

const FORM_COLUMNS: usize = 64;
const CLAUSE_COLUMNS: usize = 44;
/// The first track may lay out `--max-size` over the first of these runs of text, and all the others over the second.
const SIZE_PER_RUN: [usize; 2] = [5, 50];

pub struct MacroPage<'s> {
    stepwise: Stepwise<'s>,
    shown: ShownSugars,
    tokens: Table<IdentifierToken>,
    /// Twice each token's number, plus one if it is marked.
    lines: Table<Vec<Id>>,
    histories: Vec<Value>,
    runs_left: usize,
    /// The first error among the expansions that are shown from the start.
    pub error: Option<Diagnostic>,
}

#[derive(Default, PartialEq, Eq, Hash)]
struct IdentifierToken {
    text: String,
    class: &'static str,
    /// The expansion that introduced it, or 0.
    expansion: usize,
    /// A key that the identifiers of one local variable share.
    variable: String,
    description: String,
}

impl<'s> MacroPage<'s> {
    pub fn new(stepwise: Stepwise<'s>, shown: ShownSugars) -> MacroPage<'s> {
        let (tokens, lines, runs_left) =
            (Table::default(), Table::default(), stepwise.cx.limits.size / SIZE_PER_RUN[0]);
        MacroPage { stepwise, shown, tokens, lines, histories: Vec::new(), runs_left, error: None }
    }

    /// Fails only if it is interrupted, or runs out of memory.
    pub fn data(&mut self) -> Result<Value, Diagnostic> {
        let (cx, tracks) = (self.stepwise.cx, self.tracks());
        cx.limits.signal.poll()?;
        let token = |one: &IdentifierToken| json!([one.text, one.class, one.expansion, one.variable, one.description]);
        Ok(json!({
            "language": cx.language.name,
            "noun": noun(cx),
            "places": self.stepwise.forms.iter().map(|form| cx.sources.describe(form.span)).collect::<Value>(),
            "tokens": self.tokens.new_rows().map(token).collect::<Value>(),
            "lines": self.lines.new_rows().map(|line| json!(line)).collect::<Value>(),
            "histories": self.histories,
            "tracks": tracks,
        }))
    }

    pub fn html(&mut self) -> Result<String, Diagnostic> {
        let plain = "`treacle expand --steps` prints these expansions as text.";
        Ok(page(self.stepwise.cx.program.as_deref(), plain, "expansions", &self.data()?))
    }

    /// Each track gives a history for every form. Where it opens nothing, that is the first track's.
    fn tracks(&mut self) -> Vec<Value> {
        let shown = self.shown.clone();
        let hidden: Vec<Vec<Symbol>> =
            (0..self.stepwise.forms.len()).map(|form| self.add_history(form, &shown)).collect();
        let (first_error, mut names) = (self.error.take(), Vec::new());
        hidden.iter().flatten().for_each(|name| _ = add_new(&mut names, name.text()));
        let mut tracks = vec![json!({ "opens": [], "histories": Vec::from_iter(0..hidden.len()) })];
        self.runs_left = self.stepwise.cx.limits.size / SIZE_PER_RUN[1];
        for opened in names.iter().map(Some).chain(names.first().map(|_| None)) {
            let mut shown = ShownSugars { opens_all: opened.is_none(), ..shown.clone() };
            shown.opened.extend(opened.map(|name| Symbol::new(name)));
            let (mut histories, count) = (Vec::new(), self.histories.len());
            for (form, hidden) in hidden.iter().enumerate() {
                let differs = hidden.iter().any(|name| opened.is_none_or(|opened| name.text() == *opened));
                histories.push(if differs { self.histories.len() } else { form });
                if differs && self.runs_left > 0 {
                    self.add_history(form, &shown);
                }
            }
            if self.runs_left == 0 {
                self.histories.truncate(count);
                break;
            }
            tracks.push(json!({ "opens": opened.map_or(json!("all"), |name| json!([name])), "histories": histories }));
        }
        self.error = first_error;
        tracks
    }

    /// Gives the sugars that are left hidden in the form.
    fn add_history(&mut self, form: usize, shown: &ShownSugars) -> Vec<Symbol> {
        let cx = self.stepwise.cx;
        let mut history = self.stepwise.history(form, shown);
        let (mut steps, mut view) = (Vec::new(), FormView::new(&mut self.stepwise, &history, 0));
        let [_, mut before] = self.add_lines(&view, &history, 0, shown);
        while let Some(used) = history.uses.get(steps.len()) {
            if self.runs_left == 0 || cx.limits.signal.poll().is_err() {
                history.error =
                    Some(cx.limits.too_large("the page").at(self.stepwise.forms[form].span, "in this form"));
                break;
            }
            let UseReport { failed, matched } = view.report(used, CLAUSE_COLUMNS);
            let mut step = json!({
                "sugar": cx.sugar(used.sugar).name.text(),
                "isOpened": !self.stepwise.is_shown(used.sugar, &self.shown),
                "through": history.expansions_within(steps.len()),
                "use": view.excerpt(&used.term),
                "failed": failed,
                "matched": matched.map(|ClauseMatch { title, place, pattern, template, bindings }| {
                    json!({ "title": title, "place": place, "pattern": pattern, "template": template, "bindings": bindings })
                }),
                "before": before,
            });
            if used.clause.is_some() {
                view = FormView::new(&mut self.stepwise, &history, steps.len() + 1);
                [step["after"], before] = self.add_lines(&view, &history, steps.len() + 1, shown);
            }
            steps.push(step);
        }
        let hidden = view.hidden_sugars(&self.stepwise, shown);
        let end = match &history.error {
            Some(error) => json!({ "error": summary(error), "text": diagnostic(&cx.sources, error, false) }),
            None => json!({ "text": conclusion(cx, &history, !hidden.is_empty()) }),
        };
        let unexpanded = steps.is_empty().then_some(before);
        self.histories.push(json!({ "steps": steps, "unexpanded": unexpanded, "end": end }));
        self.error = self.error.take().or(history.error);
        hidden
    }

    /// The numbers of a state's lines: with the last result marked, and with the next use marked.
    fn add_lines(&mut self, view: &FormView, history: &History, state: usize, shown: &ShownSugars) -> [Value; 2] {
        let (laid_out, mut namesakes) =
            (view.lay_out(FORM_COLUMNS, &marked_parts(history, state)), Namesakes::default());
        let (mut lines, mut line) = (Vec::new(), Vec::new());
        for (run, marks) in laid_out.runs() {
            self.runs_left = self.runs_left.saturating_sub(1);
            if let Some(&Markup::Identifier(index)) = marks.last() {
                let token = IdentifierToken {
                    text: run.to_owned(),
                    class: self.class(view, index, shown),
                    expansion: history.expansion_of(view.identifiers[index].name.mark()).unwrap_or(0),
                    variable: namesakes.key(view, index),
                    description: view.describe(history, index),
                };
                line.push((self.tokens.id(token), marks));
                continue;
            }
            for (number, piece) in run.split('\n').enumerate() {
                // The mark starts again on each line, so that it does not cover the indentation.
                let (indent, text) =
                    piece.split_at(if number > 0 { piece.len() - piece.trim_start().len() } else { 0 });
                lines.extend((number > 0).then(|| std::mem::take(&mut line)));
                for (text, marks) in [(indent, &[][..]), (text, marks)].into_iter().filter(|(text, _)| !text.is_empty())
                {
                    line.push((
                        self.tokens.id(IdentifierToken { text: text.to_owned(), ..IdentifierToken::default() }),
                        marks,
                    ));
                }
            }
        }
        lines.push(line);
        [Markup::Result, Markup::Redex].map(|mark| {
            let entry = |&(token, marks): &(Id, &[Markup])| 2 * token + Id::from(marks.contains(&mark));
            lines.iter().map(|line| self.lines.id(line.iter().map(entry).collect())).collect()
        })
    }

    fn class(&self, view: &FormView, index: usize, shown: &ShownSugars) -> &'static str {
        match view.identifiers[index].referent {
            Referent::Local(variable) if variable.binder == Some(index) => "binder",
            Referent::Local(_) | Referent::Global(_) => "variable",
            Referent::Sugar(sugar) if !self.stepwise.is_shown(sugar, shown) => "keyword closed",
            Referent::Sugar(_) | Referent::Keyword => "keyword",
            Referent::Unbound => "unbound",
            Referent::Syntax => "syntax",
        }
    }
}

/// The variables of each spelling, in the order met. A key made from these seldom changes from one step to the next,
/// so most lines stay equal.
#[derive(Default)]
struct Namesakes(HashMap<Symbol, Vec<usize>>);

impl Namesakes {
    fn key(&mut self, view: &FormView, index: usize) -> String {
        let Referent::Local(variable) = view.identifiers[index].referent else { return String::new() };
        let spelling = view.identifiers[index].name.symbol();
        let namesakes = self.0.entry(spelling).or_default();
        add_new(namesakes, variable.number);
        format!("{spelling} {}", namesakes.iter().take_while(|&&other| other != variable.number).count())
    }
}
