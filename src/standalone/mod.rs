//! Standalone rules: evaluation rules for a sugar that mention no hidden form of the core.
//!
//! The idea is the inference automaton of "Lifting Resugaring by Lazy Desugaring". Here a clause's right side is
//! run symbolically, as a pattern, and the standalone engine is the language with the resulting rules loaded.

mod drive;
mod eligible;
mod focus;
mod matching;
mod notation;
mod reduce;
mod template;
mod visible;

pub use notation::unmarked;

use std::rc::Rc;

use crate::language::Pattern;
use crate::load::Loader;
use crate::rewrite::Setup;
use crate::syntax::Fault;
use crate::term::{ClassId, SugarId, Symbol};
use crate::trace::Engine;

/// A sugar's automaton: its clauses, and then the intermediate forms in which their evaluation resumes.
pub struct Standalone {
    pub name: Symbol,
    pub forms: Vec<Form>,
    /// Each binder metavariable, and one in its scope.
    scopes: Vec<(Symbol, Symbol)>,
}

pub struct Form {
    pub left: Pattern,
    pub start: State,
    /// The class of terms that it belongs to.
    sort: ClassId,
}

pub enum State {
    /// An argument is evaluated in place: for each class of contexts that may, by this frame.
    Evaluate {
        argument: Symbol,
        frames: Vec<(ClassId, Pattern)>,
        then: Box<State>,
    },
    /// The first case that a value fits. The last may have no pattern.
    Cases(Symbol, Vec<(Option<Pattern>, State)>),
    Rule {
        left: Pattern,
        right: Pattern,
        premises: Vec<String>,
    },
    Stuck,
}

/// Why a sugar has no standalone rules, in words that follow "because".
pub type Refusal = String;

impl Standalone {
    pub fn of(setup: &Setup, sugar: SugarId) -> Result<Standalone, Refusal> {
        eligible::check(setup, sugar)?;
        let forms = drive::forms(setup, sugar)?;
        let clauses = &forms[..setup.sugar(sugar).clauses.len()];
        eligible::check_overlaps(&setup.language, clauses)?;
        let scopes = eligible::scopes(setup, sugar)?;
        forms.iter().try_for_each(|form| eligible::check_binders(&setup.language, &form.left, &scopes))?;
        if !clauses.iter().any(|form| form.start.has_a_rule()) {
            return Err("every use of it gets stuck".to_owned());
        }
        Ok(Standalone { name: setup.sugar(sugar).name, forms, scopes })
    }
}

impl State {
    fn has_a_rule(&self) -> bool {
        match self {
            State::Evaluate { then, .. } => then.has_a_rule(),
            State::Cases(_, cases) => cases.iter().any(|(_, state)| state.has_a_rule()),
            State::Rule { .. } => true,
            State::Stuck => false,
        }
    }
}

impl Setup {
    /// The language that an engine runs: for the standalone one, with sugars replaced by their rules.
    pub fn for_engine(&self, engine: Engine) -> Result<Setup, Fault> {
        if engine != Engine::Standalone {
            return Ok(self.with_limits(self.limits.clone()));
        }
        let all = (0..self.language.sugars.len()).filter_map(|sugar| Some((sugar, Standalone::of(self, sugar).ok()?)));
        let text: String =
            all.flat_map(|(sugar, rules)| rules.lines(self, sugar)).map(|line| line.declaration() + "\n").collect();
        let language = Loader::extending(&self.language, self.read_file).declare("<standalone rules>", &text)?;
        Ok(Setup { language: Rc::new(language), ..self.with_limits(self.limits.clone()) })
    }
}
