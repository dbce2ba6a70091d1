//! The language's grammars, as Redex languages.

use super::pattern::{PatternMode, Patterns};
use super::racket::{Racket, block, code, comment, docs, indented, symbol};
use super::rules::{may_overlap, reads_the_state};
use super::{Exported, Module};
use crate::language::{Language, Pattern, Production, Shape, Whole};
use crate::render::layout::{Breaks, Doc};
use crate::syntax::declaration::Role;
use crate::term::ClassId;

/// Nonterminals that a module has if it uses them.
const SUPPLIED: [(&str, &str); 9] = [
    ("id", "variable"),
    ("operator", "(side-condition any_1 (call? (term (any_1))))"),
    ("defined", "(side-condition any_1 (not (undefined? (term any_1))))"),
    ("char", "(side-condition any_1 (char? (term any_1)))"),
    ("cell", "(side-condition any_1 (cell? (term any_1)))"),
    ("captured", "(side-condition any_1 (captured? (term any_1)))"),
    ("store", "any"),
    ("output", "string"),
    ("pending", "(side-condition any_1 (not (value? (term any_1))))"),
];

impl Module<'_> {
    /// `rest` is the remainder of the module, which says which nonterminals are needed.
    pub(super) fn languages(&mut self, rest: &str) -> String {
        let (names, language) = (self.names, self.names.language);
        let declared = [Role::Terms, Role::Values, Role::Plain, Role::Contexts].map(|role| language.classes_of(role));
        let mut lines = Vec::new();
        for id in declared.into_iter().flatten().filter(|&id| id != language.display) {
            let mut alternatives = self.alternatives(id);
            alternatives
                .extend((language.role(id) == Some(Role::Terms) && !self.uses.is_empty()).then(|| code!("use")));
            let mut text = nonterminal(names.class(id), &alternatives);
            let frames: Vec<Racket> =
                self.frames.iter().filter(|(class, _)| *class == id).map(|(_, frame)| frame.clone()).collect();
            if !frames.is_empty() {
                let margin = format!("  ({} ::= ", names.class(id)).chars().count();
                let derived = indented(margin, Doc::list("", docs(&frames), ")", Breaks::Fill));
                text.pop();
                text += &format!("\n{};; Derived for the sugars:\n{derived}", " ".repeat(margin));
            }
            lines.push(text);
        }
        lines.extend((!self.uses.is_empty()).then(|| nonterminal("use", &self.uses)));
        lines.extend(names.abbreviations.iter().map(|(name, class)| nonterminal(name, &[Racket::from(class)])));
        lines.extend(self.supplied(&(lines.concat() + rest)));

        let sorts = language.classes_of(Role::Terms).map(|id| nonterminal(names.class(id), &[code!("any")]));
        let why = "A rule takes a subterm unexamined, whatever its sort, so the rules are matched in this language.";
        format!(
            "{}\n{}\n{}",
            block("define-language Grammar", lines),
            comment(0, why),
            block("define-extended-language Machine Grammar", sorts)
        )
    }

    fn supplied(&self, text: &str) -> Vec<String> {
        let (names, language) = (self.names, self.names.language);
        let mut keywords: Vec<String> =
            language.reserved_names().filter(|name| !name.starts_with("#:")).map(symbol).collect();
        keywords.sort();
        let fixed = SUPPLIED.map(|(name, pattern)| (name, vec![Racket::quasiquoted(pattern, Vec::new())]));
        let own = [
            ("value", language.classes_of(Role::Values).map(|id| names.class(id).into()).collect()),
            ("identifier", vec![code!("(variable-except {})", keywords)]),
        ];
        let literals = names.literals.iter().map(|(name, class)| {
            (class.as_str(), vec![code!("(side-condition any_1 (eq? (term any_1) '{}))", symbol(name))])
        });
        let mentions = |name: &str| text.split([' ', '\n', '(', ')', '[', ']', '_']).any(|word| word == name);
        let all = fixed.into_iter().chain(own).chain(literals).filter(|(name, _)| mentions(name));
        all.map(|(name, alternatives)| nonterminal(name, &alternatives)).collect()
    }

    fn alternatives(&mut self, class: ClassId) -> Vec<Racket> {
        let language = self.names.language;
        let mut alternatives = Vec::from_iter(language.class(class).has_hole.then(|| code!("hole")));
        for production in &language.class(class).productions {
            match self.alternative(class, production) {
                Ok(form) => alternatives.extend(form.filter(|form| !alternatives.contains(form))),
                Err(unsupported) => {
                    self.warn(&format!("an alternative of `{}` is left out", language.class(class).name), unsupported)
                }
            }
        }
        alternatives
    }

    fn alternative(&mut self, class: ClassId, production: &Production) -> Exported<Option<Racket>> {
        let (language, mut pattern) = (self.names.language, production.pattern.clone());
        if production.except.iter().any(|except| language.covers(&except.pattern, &pattern)) {
            return Ok(None);
        }
        if language.role(class) == Some(Role::Terms) {
            // No rule matches against these, so they need no side condition on their head.
            pattern.each_part_mut(&mut |part| {
                if let Shape::List(list) = &mut part.shape {
                    list.keyword_free = false;
                }
            });
        }
        let mut tests = Vec::new();
        for except in &production.except {
            let open = except.pattern.replacing(&|var| var.hole, &language.class(Language::ANY).reference);
            if may_overlap(language, &open, &pattern) && !is_another_frame(&except.pattern, &pattern) {
                tests.push(self.unless_matching(&format!("except {}", except.pattern), &except.pattern)?);
            }
        }
        // A rule comes before a frame of the same form.
        let is_frame = !language.interleaves && language.class(class).has_hole && language.is_plain_frame(&pattern);
        for (rule, label) in language.rules.iter().zip(self.rule_names.clone()).filter(|_| is_frame) {
            if rule.whole == Whole::No
                && !reads_the_state(&rule.clause)
                && language.overlaps(&rule.clause.left, &pattern)
            {
                tests.extend(self.unless(&label, &rule.clause, Whole::No));
            }
        }
        let mut patterns = Patterns::new(self.names, PatternMode::Grammar);
        patterns.equal = production.equal.iter().flat_map(|&(a, b)| [a, b]).collect();
        Ok(Some(guarded(patterns.write(&pattern)?, &tests)))
    }
}

/// Whether two frames have their holes in different places.
fn is_another_frame(a: &Pattern, b: &Pattern) -> bool {
    let place = |frame: &Pattern| frame.children().take_while(|child| !child.is_repeat()).position(Pattern::has_hole);
    place(a).zip(place(b)).is_some_and(|(a, b)| a != b)
}

/// A frame that applies only if some tests of `any_redex` hold. They see it with nothing in its hole.
pub fn guarded(frame: Racket, tests: &[Racket]) -> Racket {
    match tests {
        [] => frame,
        [test] => code!("(side-condition (name any_redex {}) {})", frame, test),
        _ => code!("(side-condition (name any_redex {}) (and {}))", frame, tests.to_vec()),
    }
}

fn nonterminal(name: &str, alternatives: &[Racket]) -> String {
    let all = if alternatives.is_empty() { &[code!("(side-condition any #f)")] } else { alternatives };
    indented(2, Doc::list(&format!("({name} ::= "), docs(all), ")", Breaks::Fill))
}
