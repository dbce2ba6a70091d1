//! The module's text: the language's own parts, and as much of `support.rkt` as they need.

use std::collections::BTreeSet;

use super::hygiene::OwnNames;
use super::racket::{Racket, block, code, comment, metafunction, symbol};
use super::{Module, primitives};
use crate::language::{Callee, Language, Pattern, Shape};
use crate::syntax::declaration::Role;

/// Paragraphs of Racket, each of which defines some names.
const SUPPORT: &str = include_str!("support.rkt");

/// The paragraphs that must be defined before the table of primitives.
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
        self.scopes.push(code!("[(scope (any ...)) ((part any) ...)]"));
        let legend = "The binding forms. (binder x) is a binder, and (part e x ...) a subterm in the scope of x ....";
        let mut parts = vec![format!("{}\n{}", comment(0, legend), metafunction(&self.scopes))];
        parts.append(&mut self.functions);
        let is_forcing = !self.expansions.is_empty() && may_need_a_hidden_frame(self.names.language);
        parts.extend(self.relations(is_forcing));
        // The grammar may add to `matches`, and has only the nonterminals that the rest mentions.
        let tests = self.tests.iter().map(|(_, test)| test.laid_out(0));
        let languages = self.languages(&parts.iter().cloned().chain(tests).collect::<String>());
        if !self.tests.is_empty() {
            let tests: Vec<Racket> = self.tests.iter().map(|(_, test)| test.clone()).collect();
            let why = "Treacle takes the first clause that applies, in the first way that it matches. Side conditions \
                say so by asking this relation, which takes a label, a term and a store to each way of matching.";
            parts.push(format!("{}\n{}", comment(0, why), relation("matches", None, &tests)));
        }
        let own = format!("{languages}\n{}", parts.join("\n"));
        let support = needed(&(own.clone() + USAGE), &[ARITHMETIC, &self.tables(is_forcing), SUPPORT].concat());
        format!("{}\n{own}\n;;; What follows serves the definitions above.\n\n{support}", self.heading())
    }

    fn heading(&self) -> String {
        let title =
            format!("The language {}, with the rules that Treacle derives for its sugars.", self.names.language.name);
        let mut text = format!("#lang racket/base\n{}\n{USAGE}", comment(0, &title));
        let judgments: Vec<String> = self.names.judgments().map(|(index, _)| self.names.judgment(index)).collect();
        text.extend((!judgments.is_empty()).then(|| code!("(provide {})", judgments).laid_out(0) + "\n"));
        for (place, warning) in self.warnings.iter().enumerate() {
            let at = warning.labels.first().map_or(String::new(), |(span, _)| self.cx.sources.describe(*span) + ": ");
            let start = if place == 0 { "\n;; Where this module differs from the language:\n" } else { "" };
            text += &format!("{start};;\n{}\n", comment(0, &format!("{at}{}.", warning.message)));
        }
        text
    }

    fn relations(&mut self, is_forcing: bool) -> Vec<String> {
        let [before, after, expanded] = ["before", "after", "defined"].map(|term| self.in_context(term.into()));
        let [before, after, expanded] =
            [before, self.tidied(after), self.tidied(expanded)].map(|term| self.state("store", "output", term));
        if self.rules.iter().any(|rule| rule.has_head("==>")) {
            self.rules.extend([
                Racket::BlankLine,
                code!("with"),
                code!("[(--> {} {}) (==> before after)]", before, after),
            ]);
        }
        let about = comment(0, if self.is_stateful { "A state is (STORE OUTPUT TERM)." } else { "A state is a term." });
        let mut later = std::mem::take(&mut self.last_resorts);
        if is_forcing {
            let why = "A sugar's frame stands for frames of the core. When a rule needs one of those, the sugar expands \
                before its argument is a value.";
            let rule = code!(
                "(--> (name any_state {}) {} (where use (forced-use any_state)) \
                 (where defined (expansion use)) (computed-name (car (flatten (term use)))))",
                self.state("store", "output", self.in_context(code!("use"))),
                expanded
            );
            later.splice(0..0, [Racket::Comment(why.to_owned()), rule]);
        }
        let name = if later.is_empty() { "mixed" } else { "ordinary" };
        let mut parts = vec![format!("{about}\n{}", relation(name, None, &self.rules))];
        if !later.is_empty() {
            let about = comment(0, "These rules are tried only when no ordinary one applies.");
            parts.push(format!("{about}\n{}", relation("mixed", Some(name), &later)));
        }
        if is_forcing || (!self.expansions.is_empty() && self.names.judgments().next().is_some()) {
            self.expansions.push(code!("[(expansion _) ,undefined]"));
            parts.push(metafunction(&self.expansions));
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
        let list = |name: &str, items: Racket| code!("(define {} '({}))", name, items).laid_out(0);
        let called: Racket =
            called.into_iter().map(|name| code!("(cons '{} {})", name, primitives::procedure(name))).collect();
        let (program, with_program, output) = if self.is_stateful {
            ("(third state)", "(list-set state 2 program)", "(second state)")
        } else {
            ("state", "program", "\"\"")
        };
        let start = if self.keeps_binders_apart {
            code!("(term (apart ,(unreserved program)))")
        } else {
            code!("(unreserved program)")
        };
        let start = if self.is_stateful { code!("(list '() \"\" {})", start) } else { start };
        let is_value =
            language.classes_of(Role::Values).map(|id| code!("(redex-match? Machine {} t)", self.names.class(id)));
        let unforced = is_forcing.then(|| code!("(not (term (forced-use ,state)))"));
        let paragraphs = [
            format!(
                ";; The first state of a program.\n{}",
                code!("(define (inject program) (settled {}))", start).laid_out(0)
            ),
            format!("(define (program-of state) {program})\n(define (output-of state) {output})"),
            format!("(define (with-program state program) {with_program})"),
            format!(
                ";; The names that a program's binders must not keep.\n{}",
                list("reserved", reserved.into_iter().map(symbol).collect())
            ),
            format!(
                ";; The names that head a form, and so never a call.\n{}",
                list("heads", heads.into_iter().map(symbol).collect())
            ),
            list(
                "keywords",
                BTreeSet::from_iter(language.keywords.keys().map(|name| symbol(name.text()))).iter().collect(),
            ),
            list("silent-rules", self.silent_rules.iter().collect()),
            format!("(define primitives\n{})", code!("(list {})", called).laid_out(2)),
            code!("(define (value? t) (or {}))", Racket::from_iter(is_value)).doc().on_one_line().text,
            code!("(define (halted? state) (and (term (stuck? ,state)) {}))", unforced).laid_out(0),
            format!("(define uses-in (term-match Machine [(in-hole {} use) (term use)]))", self.names.contexts()),
        ];
        paragraphs.join("\n\n") + "\n\n"
    }
}

fn relation(name: &str, base: Option<&str>, rules: &[Racket]) -> String {
    let head = base.map_or("reduction-relation\n  ".to_owned(), |base| format!("extend-reduction-relation\n   {base}"));
    let relation = block(&format!("{head} Machine"), rules.iter().map(|rule| rule.laid_out(3)));
    format!("(define {name}\n  {})\n", relation.trim_end())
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
