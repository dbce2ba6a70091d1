//! Standalone rules as declarations, which the loader takes in place of their sugar.

use super::{AutomatonState, Standalone, SugarForm};
use crate::analysis::rules::value_contexts;
use crate::analysis::{Derived, add_new, distinct};
use crate::language::{Language, Pattern, Premise, Shape};
use crate::syntax::Spanned;
use crate::syntax::declaration::{
    self, Alternative, Claim, Declaration, Grammar, Rewrite, Role, WrittenBinding, WrittenResult,
};
use crate::term::{Span, Stamp, Symbol, Term};

impl Standalone {
    /// The sugar's declarations: its productions, its bindings, its contexts and then its rules.
    pub fn derived(&self, language: &Language) -> Vec<Derived> {
        let mut all: Vec<Derived> = self.forms.iter().map(|form| production(language, form)).collect();
        all.extend(self.forms.iter().filter_map(|form| self.binding(&form.left)));
        all.extend(value_contexts(language, &language.sugars[language.sugar_named[&self.name]]));
        let mut rules = Vec::new();
        for state in self.forms.iter().flat_map(|form| form.start.states()) {
            match state {
                AutomatonState::Evaluate { frames, .. } => {
                    all.extend(frames.iter().map(|(class, frame)| Derived::Production {
                        role: Role::Contexts,
                        class: language.class(*class).name,
                        form: frame.clone(),
                    }))
                }
                AutomatonState::Rule(rule) => _ = add_new(&mut rules, rule),
                _ => {}
            }
        }
        // A rule that is typed at a prompt replaces its namesake, so each has a name of its own.
        let name = |number| if rules.len() > 1 { Symbol::new(&format!("{}-{number}", self.name)) } else { self.name };
        let rules = (1..).zip(&rules).map(|(number, &rule)| Derived::Rule(name(number), rule.clone()));
        distinct(all).into_iter().chain(rules).collect()
    }

    pub(super) fn declarations(&self, language: &Language) -> Vec<Spanned<Declaration>> {
        let write = |pattern: &Pattern| (written(language, pattern, false).remove(0), Span::NONE);
        let premise = |premise: &Premise| match premise {
            Premise::When(test) => declaration::WrittenPremise::When(write(test)),
            Premise::Where { pattern, term, .. } => declaration::WrittenPremise::Where(write(pattern), write(term)),
        };
        let declaration = |derived| match derived {
            Derived::Production { role, class, form } => {
                let (name, alternatives) =
                    ((class, Span::NONE), vec![Alternative { pattern: write(&form), except: vec![] }]);
                Declaration::Grammar(Grammar { role, name, alternatives, unprinted: false, of_types: false })
            }
            Derived::Binding(form, claims) => Declaration::Binding(WrittenBinding { form: write(&form), claims }),
            Derived::Rule(name, rule) => {
                let right = vec![WrittenResult { template: write(&rule.right), repeated: false }];
                let clause =
                    Rewrite { left: write(&rule.left), right, premises: rule.premises.iter().map(premise).collect() };
                Declaration::Rule { name, clause, silent: false }
            }
            Derived::Class(..) | Derived::Equation(_) | Derived::TypeRule { .. } | Derived::Comment(_) => {
                unreachable!("standalone rules have none of these")
            }
        };
        self.derived(language).into_iter().map(|derived| (declaration(derived), Span::NONE)).collect()
    }

    fn binding(&self, left: &Pattern) -> Option<Derived> {
        let scopes =
            self.scopes.iter().filter(|(binder, term)| left.occurrences(*binder) > 0 && left.occurrences(*term) > 0);
        let claim =
            |&(binder, term)| Claim::Binds { binders: vec![(binder, Span::NONE)], bodies: vec![(term, Span::NONE)] };
        let claims: Vec<Claim> = distinct(scopes).into_iter().map(claim).collect();
        (!claims.is_empty()).then(|| Derived::Binding(left.clone(), claims))
    }
}

/// The left side, with any term where it needs a value.
fn production(language: &Language, SugarForm { left, sort, .. }: &SugarForm) -> Derived {
    let any_term = &language.class(language.classes_of(Role::Terms).last().unwrap_or(*sort)).reference;
    let form = left.with_parts(|part| {
        if language.is_value_pattern(part) {
            *part = any_term.clone();
        } else if let Shape::Var(var) = &mut part.shape {
            let stem = var.name.text().trim_end_matches(|last: char| last.is_ascii_digit());
            var.name = Symbol::new(stem.strip_suffix('_').unwrap_or(stem));
        }
    });
    Derived::Production { role: Role::Terms, class: language.class(*sort).name, form }
}

/// The elements that stand for a pattern in a declaration: one, and any ellipses after it.
fn written(language: &Language, pattern: &Pattern, is_head: bool) -> Vec<Term> {
    let all = |items: &[Pattern], has_head: bool| -> Vec<Term> {
        (0..).zip(items).flat_map(|(place, item)| written(language, item, has_head && place == 0)).collect()
    };
    let call = |name, arguments| Term::list([vec![Term::symbol(Symbol::CALL), name], arguments].concat());
    vec![match &pattern.shape {
        Shape::Literal(atom) => match atom.as_symbol() {
            // The name may be spelled like a metavariable.
            Some(name) if !is_head && !language.is_reserved(name) => {
                call(Term::name("literal"), vec![Term::symbol(name)])
            }
            name => name.map_or(atom.clone(), Term::symbol),
        },
        Shape::Var(var) => Term::symbol(var.name),
        Shape::List(list) => {
            let tail = list.tail.as_ref().map_or(Term::Nil, |tail| written(language, tail, false).remove(0));
            Term::form(all(&list.items, true).into_iter().map(|item| (item, Span::NONE)), tail, Stamp::WRITTEN)
        }
        Shape::Repeat(repeat) => return [written(language, &repeat.item, false), vec![Term::name("...")]].concat(),
        Shape::Call(one) => call(Term::symbol(one.name), all(&one.arguments, false)),
        Shape::Plug(..) | Shape::AnySugar { .. } => unreachable!("a sugar's clause has neither"),
    }]
}
