//! The module's text: the language's own parts, and as much of `support.rkt` as they need.

use std::collections::BTreeSet;

use super::hygiene::OwnNames;
use super::racket::{block, comment, laid_out, spaced, symbol};
use super::{Module, primitives};
use crate::language::{Callee, Language, Pattern, Shape};
use crate::syntax::declaration::Role;

/// Paragraphs of Racket, each of which defines some names.
const SUPPORT: &str = include_str!("support.rkt");

/// The same, for what must be defined before the table of primitives.
const ARITHMETIC: &str = concat!(include_str!("arithmetic.rkt"), "\n");

const USAGE: &str = "\
;;
;; racket THIS-FILE < PROGRAM       prints every step of each term in the program
;; (traces mixed (inject 'TERM))    draws the steps, after (require redex)

(require racket/list redex/reduction-semantics)
(provide Grammar Machine mixed inject program-of output-of failure-of successors readable canonical)
";

impl Module<'_> {
    pub(super) fn text(&mut self) -> String {
        let scopes = [&self.scopes[..], &["  [(scope (any ...)) ((part any) ...)]".to_owned()]].concat();
        let legend = "The binding forms. (binder x) is a binder, and (part e x ...) a subterm in the scope of x ....";
        let mut parts = vec![format!("{}\n{}", comment(0, legend), block("define-metafunction Machine", &scopes))];
        parts.append(&mut self.functions);
        let is_forcing = !self.expansions.is_empty() && may_need_a_hidden_frame(self.names.language);
        parts.extend(self.relations(is_forcing));

        // The grammar may add to `matches`, and has only the nonterminals that the rest mentions.
        let languages =
            self.languages(&parts.iter().chain(self.tests.iter().map(|(_, test)| test)).cloned().collect::<String>());
        if !self.tests.is_empty() {
            let tests: Vec<String> = self.tests.iter().map(|(_, test)| test.clone()).collect();
            let why = "Treacle takes the first clause that applies, in the first way that it matches. Side conditions \
                say so by asking this relation, which takes a label, a term and a store to each way of matching.";
            parts.push(format!("{}\n{}", comment(0, why), relation("matches", "reduction-relation Machine", &tests)));
        }
        let own = format!("{languages}\n{}", parts.join("\n"));
        let support = needed(&(own.clone() + USAGE), &[ARITHMETIC, &self.tables(is_forcing), SUPPORT].concat());
        format!("{}\n{own}\n;;; What follows serves the definitions above.\n\n{support}", self.heading())
    }

    fn heading(&self) -> String {
        let title =
            format!("The language {}, with the rules that Treacle derives for its sugars.", self.names.language.name);
        let mut text = format!("#lang racket/base\n{}\n{USAGE}", comment(0, &title));
        let judgments = spaced(self.names.judgments().map(|(index, _)| self.names.judgment(index)));
        text += &(if judgments.is_empty() { judgments } else { laid_out(0, &format!("(provide {judgments})")) + "\n" });
        for (place, warning) in self.warnings.iter().enumerate() {
            let at = warning.labels.first().map_or(String::new(), |(span, _)| self.cx.sources.describe(*span) + ": ");
            let start = if place == 0 { "\n;; Where this module differs from the language:\n" } else { "" };
            text += &format!("{start};;\n{}\n", comment(0, &format!("{at}{}.", warning.message)));
        }
        text
    }

    fn relations(&mut self, is_forcing: bool) -> Vec<String> {
        let [before, after, expanded] = ["before", "after", "defined"].map(|term| self.in_context(term));
        let [before, after, expanded] =
            [before, self.tidied(&after), self.tidied(&expanded)].map(|term| self.state("store", "output", &term));
        if self.rules.iter().any(|rule| rule.starts_with("   (==> ")) {
            self.rules
                .extend(["\n   with".to_owned(), laid_out(3, &format!("[(--> {before} {after}) (==> before after)]"))]);
        }
        let about = comment(0, if self.is_stateful { "A state is (STORE OUTPUT TERM)." } else { "A state is a term." });
        let (mut parts, mut later) = (Vec::new(), std::mem::take(&mut self.last_resorts));
        let name = if is_forcing || !later.is_empty() { "ordinary" } else { "mixed" };
        parts.push(format!("{about}\n{}", relation(name, "reduction-relation Machine", &self.rules)));
        if is_forcing {
            let state = self.state("store", "output", &self.in_context("use"));
            let why = "A sugar's frame stands for frames of the core. When a rule needs one of those, the sugar expands \
                before its argument is a value.";
            let rule = format!(
                "(--> (name any_state {state}) {expanded} (where use (forced-use any_state)) \
                 (where defined (expansion use)) (computed-name (car (flatten (term use)))))"
            );
            later.splice(0..0, [comment(3, why), laid_out(3, &rule)]);
        }
        if is_forcing || (!self.expansions.is_empty() && self.names.judgments().next().is_some()) {
            self.expansions.push("  [(expansion _) ,undefined]".to_owned());
            parts.push(block("define-metafunction Machine", &self.expansions));
        }
        if !later.is_empty() {
            let about = comment(0, "These rules are tried only when no ordinary one applies.");
            parts.insert(
                1,
                format!("{about}\n{}", relation("mixed", "extend-reduction-relation ordinary Machine", &later)),
            );
        }
        parts
    }

    /// The paragraphs of support that differ between languages.
    fn tables(&self, is_forcing: bool) -> String {
        let language = self.names.language;
        let heads = language.sugars.iter().filter(|sugar| sugar.heads_forms).map(|sugar| sugar.name);
        let lists = language.classes.iter().filter(|class| class.holds_terms).flat_map(|class| &class.productions);
        let of_core = lists.filter_map(|one| one.pattern.as_list()?.items.first()).flat_map(|head| {
            head.as_var()
                .and_then(|var| language.keywords_of(var.class))
                .unwrap_or_else(|| head.as_name().into_iter().collect())
        });
        let heads: BTreeSet<&str> = heads.chain(of_core).map(|name| name.text()).collect();

        let (mut reserved, mut called) = (language.reserved_names().collect::<BTreeSet<_>>(), BTreeSet::new());
        let inferred = self.names.judgments().flat_map(|(_, one)| &one.rules).flat_map(|rule| rule.patterns());
        for part in inferred.flat_map(Pattern::parts) {
            if let Shape::Call(call) = &part.shape {
                called.extend(primitives::kind(call.name.text()).map(|_| call.name.text()));
            }
        }
        for clause in language.clauses() {
            let mut exempt = OwnNames::of(self.cx, &clause.rights()).binders;
            for (call, _) in clause.calls() {
                let name = call.name.text();
                match call.callee {
                    Callee::Capture => exempt.extend(call.arguments[0].as_name()),
                    Callee::Primitive(_) | Callee::Equal => called.extend(primitives::kind(name).map(|_| name)),
                    _ => {}
                }
            }
            let parts = clause.lefts().into_iter().chain(clause.rights()).flat_map(Pattern::parts);
            reserved.extend(
                parts.filter_map(Pattern::as_name).filter(|name| !exempt.contains(name)).map(|name| name.text()),
            );
        }
        let list = |name: &str, items: String| laid_out(0, &format!("(define {name} '({items}))"));
        let called = called.into_iter().map(|name| format!("(cons '{name} {})", primitives::procedure(name)));
        let (program, with_program, output) = if self.is_stateful {
            ("(third state)", "(list-set state 2 program)", "(second state)")
        } else {
            ("state", "program", "\"\"")
        };
        let start =
            if self.keeps_binders_apart { "(term (apart ,(unreserved program)))" } else { "(unreserved program)" };
        let start = if self.is_stateful { format!("(list '() \"\" {start})") } else { start.to_owned() };
        let contexts = self.names.contexts();
        let is_value =
            language.classes_of(Role::Values).map(|id| format!("(redex-match? Machine {} t)", self.names.class(id)));
        let unforced = if is_forcing { " (not (term (forced-use ,state)))" } else { "" };
        let paragraphs = [
            format!(";; The first state of a program.\n(define (inject program) (settled {start}))"),
            format!("(define (program-of state) {program})\n(define (output-of state) {output})"),
            format!("(define (with-program state program) {with_program})"),
            format!(
                ";; The names that a program's binders must not keep.\n{}",
                list("reserved", spaced(reserved.into_iter().map(symbol)))
            ),
            format!(
                ";; The names that head a form, and so never a call.\n{}",
                list("heads", spaced(heads.into_iter().map(symbol)))
            ),
            list("keywords", spaced(language.keywords.keys().map(|name| symbol(name.text())).collect::<BTreeSet<_>>())),
            list("silent-rules", spaced(&self.silent_rules)),
            format!("(define primitives\n{})", laid_out(2, &format!("(list {})", spaced(called)))),
            format!("(define (value? t) (or {}))", spaced(is_value)),
            format!("(define (halted? state) (and (term (stuck? ,state)){unforced}))"),
            format!("(define uses-in (term-match Machine [(in-hole {contexts} use) (term use)]))"),
        ];
        paragraphs.join("\n\n") + "\n\n"
    }
}

fn relation(name: &str, head: &str, rules: &[String]) -> String {
    let (operator, arguments) = head.split_once(' ').unwrap_or((head, ""));
    format!("(define {name}\n  {})\n", block(&format!("{operator}\n   {arguments}"), rules).trim_end())
}

/// Whether a core rule could apply around an argument that is no value, or a frame is not in every class of contexts.
fn may_need_a_hidden_frame(language: &Language) -> bool {
    let is_unfinished = |part: &Pattern| {
        let is_form = part.head().is_some_and(|name| language.is_keyword(name));
        matches!(part.shape, Shape::Plug(..)) || (is_form && !language.takes_only_values(part))
    };
    let operands = language.rules.iter().flat_map(|rule| {
        let is_keyword = |(place, part): &(usize, &Pattern)| *place == 0 && part.as_name().is_some();
        rule.clause.left.children().enumerate().filter(move |item| !is_keyword(item)).map(|(_, part)| part.unrepeated())
    });
    language.classes_of(Role::Contexts).count() > 1 || operands.into_iter().any(is_unfinished)
}

/// The paragraphs that define what `text` uses, directly or through each other; and those that define nothing.
fn needed(text: &str, support: &str) -> String {
    let words = |text: &'_ str| -> BTreeSet<String> {
        let code = text.lines().filter(|line| !line.trim_start().starts_with(";;"));
        code.flat_map(|line| line.split([' ', '(', ')', '[', ']', ','])).map(str::to_owned).collect()
    };
    let paragraphs: Vec<&str> = support.trim_end().split("\n\n").collect();
    let (mut used, mut is_kept) = (words(text), vec![false; paragraphs.len()]);
    let is_wanted = |paragraph: &str, used: &BTreeSet<String>| {
        let names = defined_in(paragraph);
        names.is_empty() || names.iter().any(|name| used.contains(name))
    };
    while let Some(next) = (0..paragraphs.len()).find(|&at| !is_kept[at] && is_wanted(paragraphs[at], &used)) {
        is_kept[next] = true;
        used.extend(words(paragraphs[next]));
    }
    let kept = paragraphs.iter().zip(is_kept).filter(|(_, is_kept)| *is_kept);
    kept.map(|(paragraph, _)| format!("{paragraph}\n")).collect::<Vec<_>>().join("\n")
}

fn defined_in(paragraph: &str) -> Vec<String> {
    let first_word = |rest: &str| rest.trim_start_matches('(').split([' ', ')']).next().unwrap_or("").to_owned();
    let names = paragraph.lines().flat_map(|line| {
        let structure = line.strip_prefix("(struct ").map(|rest| first_word(rest) + "?");
        let is_metafunction = paragraph.contains("(define-metafunction");
        let clause = line.strip_prefix("  [(").filter(|_| is_metafunction);
        line.strip_prefix("(define ").or(clause).map(first_word).or(structure)
    });
    names.collect()
}
