//! Standalone rules: evaluation rules for a sugar that mention no hidden form of the core.
//!
//! The idea is the inference automaton of "Lifting Resugaring by Lazy Desugaring". Here a clause's right side is
//! run symbolically, as a pattern, and the standalone engine is the language with the resulting rules loaded.

mod declarations;
mod drive;
mod eligible;
mod focus;
mod matching;
mod reduce;
mod template;
mod visible;

use std::rc::Rc;

use crate::analysis::Reduction;
use crate::language::Pattern;
use crate::load::Loader;
use crate::rewrite::GlobalContext;
use crate::syntax::Diagnostic;
use crate::term::{ClassId, SugarId, Symbol, Top};
use crate::trace::Engine;

/// A sugar's automaton: its clauses, and then the intermediate forms in which their evaluation resumes.
pub struct Standalone {
    pub name: Symbol,
    pub forms: Vec<SugarForm>,
    /// Each binder metavariable, and one in its scope.
    scopes: Vec<(Symbol, Symbol)>,
}

pub struct SugarForm {
    pub left: Pattern,
    pub start: AutomatonState,
    /// The class of terms that it belongs to.
    sort: ClassId,
}

pub enum AutomatonState {
    /// An argument is evaluated in place: for each class of contexts that may, by this frame.
    Evaluate {
        argument: Symbol,
        frames: Vec<(ClassId, Pattern)>,
        then: Box<AutomatonState>,
    },
    /// The first case that a value fits. The last may have no pattern.
    Cases(Symbol, Vec<(Option<Pattern>, AutomatonState)>),
    Rule(Reduction),
    Stuck,
}

/// Why a sugar has no standalone rules, in words that follow "because".
pub type Ineligibility = String;

impl Standalone {
    pub fn of(cx: &GlobalContext, sugar: SugarId) -> Result<Standalone, Ineligibility> {
        eligible::check(cx, sugar)?;
        let forms = drive::forms(cx, sugar)?;
        let clauses = &forms[..cx.sugar(sugar).clauses.len()];
        eligible::check_overlaps(&cx.language, clauses)?;
        let scopes = eligible::scopes(cx, sugar)?;
        forms.iter().try_for_each(|form| eligible::check_binders(&cx.language, &form.left, &scopes))?;
        if !clauses.iter().flat_map(|form| form.start.states()).any(|state| matches!(state, AutomatonState::Rule(_))) {
            return Err("every use of it gets stuck".to_owned());
        }
        Ok(Standalone { name: cx.sugar(sugar).name, forms, scopes })
    }
}

impl AutomatonState {
    /// This state and all that follow it.
    fn states(&self) -> Vec<&AutomatonState> {
        let later = match self {
            AutomatonState::Evaluate { then, .. } => then.states(),
            AutomatonState::Cases(_, cases) => cases.iter().flat_map(|(_, state)| state.states()).collect(),
            AutomatonState::Rule(_) | AutomatonState::Stuck => Vec::new(),
        };
        [vec![self], later].concat()
    }
}

impl GlobalContext {
    /// The language that an engine runs: for the standalone one, with sugars replaced by their rules.
    pub fn for_engine(&self, engine: Engine) -> Result<GlobalContext, Diagnostic> {
        if engine != Engine::Standalone {
            let steps_by_reference = engine == Engine::Reference;
            return Ok(GlobalContext { steps_by_reference, ..self.with_limits(self.limits.clone()) });
        }
        let all = (0..self.language.sugars.len()).flat_map(|sugar| Standalone::of(self, sugar));
        let declarations = all.flat_map(|rules| rules.declarations(&self.language)).collect();
        let loaded = Loader::extending(&self.language, self.host()).declare_parsed("<standalone rules>", declarations);
        // Standalone rules make a sugar a form of the core, which a dialect cannot then define again.
        let language = loaded.map_err(|error| match self.language.main_dialect {
            Top::BASE => error,
            _ => {
                Diagnostic::invalid("the engine `standalone` does not support this dialect").note(error.message.clone())
            }
        })?;
        Ok(GlobalContext { language: Rc::new(language), ..self.with_limits(self.limits.clone()) })
    }
}
