//! What each clause of a sugar made of one use: why it failed, or what its pattern variables took.

use super::FormView;
use crate::analysis::distinct;
use crate::desugar::stepwise::SugarUse;
use crate::language::{Clause, Pattern, Variable};
use crate::render::layout::Doc;
use crate::render::rules::premise;
use crate::rewrite::{Matcher, Miss};
use crate::syntax::plural;
use crate::term::Term;

/// A template or a pattern variable's term is cut after this many lines.
const MAX_LINES: usize = 40;

pub struct UseReport {
    /// The pattern of each clause that failed, from the first on, and why.
    pub failed: Vec<(String, String)>,
    /// The clause after those. It may have matched and then raised an error.
    pub matched: Option<ClauseMatch>,
}

pub struct ClauseMatch {
    /// Such as "clause 2 matches".
    pub title: String,
    /// `file:line:column`, or nothing.
    pub place: String,
    /// The pattern, and under it any premises.
    pub pattern: String,
    /// Empty for a pattern that a procedure tried.
    pub template: String,
    /// Each pattern variable with its ellipses, and what it took.
    pub bindings: Vec<(String, String)>,
}

impl FormView<'_> {
    /// `used` is a use in this state. No text is wider than `width`, if it can be broken.
    pub fn report(&self, used: &SugarUse, width: usize) -> UseReport {
        if let Some(report) = self.report_of_procedure(used, width) {
            return report;
        }
        let mut failed = Vec::new();
        for (number, clause) in self.cx.sugar(used.sugar).clauses.iter().enumerate() {
            match (used.clause != Some(number)).then(|| self.why_not(used, clause)).flatten() {
                Some(reason) => failed.push((cut(Doc::phrase(self.cx, &clause.left), width), reason)),
                None => return UseReport { matched: Some(self.matched(used, (number, clause), width)), failed },
            }
        }
        UseReport { failed, matched: None }
    }

    /// The report for a procedural macro: the patterns that it tried, or else the clause derived from its run.
    fn report_of_procedure(&self, used: &SugarUse, width: usize) -> Option<UseReport> {
        let (cx, mut failed) = (self.cx, Vec::new());
        let place = cx.sources.describe(cx.place_of_procedure(used.sugar)?);
        for tried in cx.procedure_clauses(used.sugar) {
            let pattern = cut(Doc::term(cx, &tried.pattern, Vec::new()), width);
            if tried.was_chosen {
                // A clause ignores its head, and a procedure's pattern may name it.
                let keyword = tried
                    .pattern
                    .at(&[0])
                    .zip(used.term.at(&[0]))
                    .map(|(name, head)| (name.to_string(), self.excerpt(head)));
                let others = tried.clause.iter().flat_map(|clause| self.bindings(used, clause, width));
                let bindings = keyword.into_iter().filter(|(name, _)| name != "_").chain(others).collect();
                let (title, place) = (title(failed.len()), cx.sources.describe(tried.span));
                let matched = Some(ClauseMatch { title, place, pattern, template: String::new(), bindings });
                return Some(UseReport { failed, matched });
            }
            let reason = tried.clause.as_ref().and_then(|clause| self.why_not(used, clause));
            failed.push((pattern, reason.unwrap_or_else(|| "needs its guard to hold, which it does not".to_owned())));
        }
        let title = "its procedure acts as this clause".to_owned();
        let derived = cx.sugar(used.sugar).clauses.first();
        let matched = derived.map(|clause| ClauseMatch { title, place, ..self.matched(used, (0, clause), width) });
        Some(UseReport { failed, matched })
    }

    fn why_not(&self, used: &SugarUse, clause: &Clause) -> Option<String> {
        let mut matcher = Matcher::of_syntax(self.cx, used.scope.clone());
        let miss = matcher.why_not_clause(used.sugar, clause, &matcher.root(&used.term, used.span))?;
        wrong_length(&miss, &clause.left, &used.term)
            .or_else(|| Some(miss.reason(&self.cx.language, |found| self.excerpt(&matcher.shown_term(found)))))
    }

    fn matched(&self, used: &SugarUse, (number, clause): (usize, &Clause), width: usize) -> ClauseMatch {
        let pattern = [Doc::phrase(self.cx, &clause.left)].into_iter().chain(clause.premises.iter().map(premise));
        ClauseMatch {
            title: title(number),
            place: self.cx.sources.describe(clause.left.span),
            pattern: pattern.map(|doc| cut(doc, width)).collect::<Vec<_>>().join("\n"),
            template: cut(Doc::phrase(self.cx, &clause.right[0]), width),
            bindings: self.bindings(used, clause, width),
        }
    }

    fn bindings(&self, used: &SugarUse, clause: &Clause, width: usize) -> Vec<(String, String)> {
        let mut matcher = Matcher::of_syntax(self.cx, used.scope.clone());
        let terms = matcher.bindings_of_use(used.sugar, clause, &matcher.root(&used.term, used.span));
        let named = clause.variables.iter().zip(terms).filter(|(variable, _)| variable.name.text() != "_");
        distinct(named.filter_map(|(variable, term)| Some(self.binding(variable, &term?, width))))
    }

    fn binding(&self, variable: &Variable, term: &Term, width: usize) -> (String, String) {
        let (name, term) = (format!("{}{}", variable.name, " ...".repeat(variable.ellipses.len())), self.spelled(term));
        let doc = match term {
            _ if variable.ellipses.is_empty() => Doc::term(self.cx, &term, Vec::new()),
            Term::Nil => Doc::text("nothing"),
            _ => Doc::words(term.cells().map(|cell| Doc::term(self.cx, &cell.head, Vec::new()))),
        };
        let text = cut(doc, width.saturating_sub(name.len()).max(20));
        (name, text)
    }
}

fn title(earlier: usize) -> String {
    format!("clause {} matches", earlier + 1)
}

/// The reason, if it is that the use has too few or too many arguments.
fn wrong_length(miss: &Miss, left: &Pattern, form: &Term) -> Option<String> {
    let list = left.as_list().filter(|_| matches!(miss, Miss::Mismatch(blamed, _) if std::ptr::eq(*blamed, left)))?;
    let (fixed, found) = (list.items.iter().filter(|item| !item.is_repeat()).count(), form.cells().count());
    let is_open = list.tail.is_some() || fixed < list.items.len();
    let needed = format!("{}{}", if is_open { "at least " } else { "" }, plural(fixed - 1, "argument"));
    (found > 0 && (found < fixed || (found > fixed && !is_open)))
        .then(|| format!("needs {needed}, and found {}", found - 1))
}

fn cut(doc: Doc, width: usize) -> String {
    let text = doc.lay_out(width).text;
    text.match_indices('\n').nth(MAX_LINES - 1).map_or(text.clone(), |(end, _)| format!("{}\n…", &text[..end]))
}
