//! The types of top-level forms, each with the definitions before it and those of the preludes.

use super::goal::{GoalId, Justification};
use super::store::{Constraint, Node, Site, Solved, UnknownRole};
use super::task::Task;
use super::{DerivationTree, Search, TreeDetail};
use crate::language::judgment::{InferenceRule, Judgment};
use crate::rewrite::GlobalContext;
use crate::syntax::{Diagnostic, ReaderOptions, Spanned};
use crate::term::Term;

pub struct TypeChecker<'s> {
    search: Search<'s>,
    environment: u32,
}

/// A form's type, and the names that it defines with theirs.
pub struct FormType {
    pub of_type: Term,
    pub defined: Vec<(Term, Term)>,
}

impl<'s> TypeChecker<'s> {
    pub fn new(cx: &'s GlobalContext) -> Result<TypeChecker<'s>, Diagnostic> {
        cx.language.typing()?;
        let search = Search::new(cx);
        Ok(TypeChecker { environment: search[GoalId::QUESTION].environment, search })
    }

    /// Takes in a form's definitions, if it has a type.
    pub fn assume(&mut self, form: &Spanned<Term>) {
        self.search.assume_form(form, &mut self.environment);
    }

    pub fn check(&mut self, form: &Spanned<Term>) -> Result<FormType, Diagnostic> {
        let (search, first) = (&mut self.search, self.environment);
        if !search.check_form(form, &mut self.environment)? {
            return Err(search.why_not()?);
        }
        let spell = |search: &mut Search, node| match search.spelled(&[node]) {
            Ok(mut terms) => Ok(terms.remove(0)),
            Err(_) => Err(search.cx.limits.too_large("the type").at(form.1, "of this")),
        };
        let assumptions = |at: u32| &search.environments[at as usize].assumptions;
        let count = assumptions(self.environment).scope.depth() - assumptions(first).scope.depth();
        let (added, mut defined): (Vec<Node>, _) =
            (assumptions(self.environment).nodes().take(count as usize).collect(), Vec::new());
        for assumption in added.into_iter().rev() {
            if let &[name, of_type] = search.store.elements(assumption) {
                defined.push((spell(search, name)?, spell(search, of_type)?));
            }
        }
        Ok(FormType { of_type: spell(search, search.wanted[0])?, defined })
    }

    /// The derivation of the form that was checked last.
    pub fn derivation(&mut self, detail: TreeDetail) -> Result<DerivationTree, Diagnostic> {
        self.search.derivation(detail)
    }
}

impl<'s> Search<'s> {
    /// The environment that the preludes' definitions make. Running a prelude reports any fault in its syntax.
    pub(super) fn check_preludes(&mut self) -> u32 {
        let (cx, mut environment) = (self.cx, 0);
        let defines = cx.language.judgments[Judgment::TYPING].rules.iter().any(|rule| !rule.defines.is_empty());
        for prelude in cx.language.preludes.iter().filter(|_| defines) {
            for form in cx.parse_file(prelude, &ReaderOptions::default()).unwrap_or_default() {
                self.assume_form(&form, &mut environment);
            }
        }
        self.environments[environment as usize].library = environment;
        environment
    }

    fn assume_form(&mut self, form: &Spanned<Term>, environment: &mut u32) {
        if !self.check_form(form, environment).unwrap_or(false) {
            self.restart();
        }
    }

    fn check_form(&mut self, form: &Spanned<Term>, environment: &mut u32) -> Result<bool, Diagnostic> {
        let (language, first) = (&*self.cx.language, self.environments.len());
        self.new_question();
        self[GoalId::QUESTION].environment = *environment;
        let arguments = [
            self.import(form, language.main_terms()),
            self.store.unknown(language.types.main_class(), UnknownRole::Plain),
        ];
        self.wanted.push(arguments[1]);
        let goal = self.add_goal(GoalId::QUESTION, &language.judgments[Judgment::TYPING], &arguments);
        self.begin(goal, Task::Prove);
        let holds = self.next_answer()?;
        if holds && let Some(last) = (first..self.environments.len()).rfind(|&at| self.environments[at].is_a_definition)
        {
            *environment = last as u32;
        }
        Ok(holds)
    }

    /// A name that is defined again keeps its type, since earlier forms may refer to it.
    pub(super) fn define(&mut self, goal: GoalId, rule: &'s InferenceRule, site: Site) -> Solved {
        let mut above = std::iter::successors(Some(self[goal].parent), |&one| Some(self[one].parent));
        if rule.defines.is_empty()
            || above.find(|&one| !matches!(self[one].by, Justification::Sugar(_))) != Some(GoalId::QUESTION)
        {
            return Ok(());
        }
        let mut environment = self[GoalId::QUESTION].environment;
        let library = self.environments[self.environments[environment as usize].library as usize].assumptions.clone();
        for assumption in self.built(goal, &rule.defines, site)? {
            if let &[name, of_type] = self.store.elements(assumption)
                && let Some(earlier) = self.name_of(name).and_then(|name| {
                    let own = self.environments[environment as usize].assumptions.find(name);
                    own.filter(|&own| Some(own) != library.find(name))
                })
                && let &[_, earlier] = self.store.elements(earlier)
            {
                self.push(goal, Task::Solve(Constraint::Equal(of_type, earlier)));
            }
            environment = self.extend(environment, assumption)?;
            self.environments[environment as usize].is_a_definition = true;
        }
        Ok(())
    }
}
