//! Passing over steps that no view of the surface could show, without pausing to read each back.

use super::Machine;
use super::plan::Step;
use crate::language::Shape;
use crate::rewrite::Setup;
use crate::term::{Code, Meaning, Term};

/// A hidden frame is looked for among this many of the innermost.
const NEAR: usize = 4;

/// While this is in force, the machine pauses only where a term might be shown.
#[derive(Clone, Copy, Default)]
pub struct Skim {
    /// The count of steps at which it ends.
    pub until: u64,
    /// Whether the user's own steps are shown even within hidden forms.
    pub stops_for_users: bool,
    /// The depth of a captured layer that is known to be hidden, for as long as it is in the context.
    pub hidden_layer: Option<usize>,
    /// The user's steps that have been passed over.
    pub users_steps: u64,
}

/// Whether a form is hidden whatever it holds: a library made it, or a sugar did and no display could admit it.
pub(super) fn is_unseen(setup: &Setup, Code { syntax, scope, .. }: &Code) -> bool {
    let (language, origin) = (&setup.language, syntax.origin());
    let Some(cell) = syntax.as_pair().filter(|_| setup.maker(origin).is_some()) else { return false };
    let keyword = match cell.head {
        Term::Name(head) if let Meaning::Free(name) = setup.meaning(scope, head) => {
            Some(name).filter(|&name| language.is_keyword(name))
        }
        _ => None,
    };
    let may_be_displayed = |keyword| {
        language.class(language.display).productions.iter().any(|one| match &one.pattern.shape {
            Shape::List(_) => language.heads(&one.pattern).admit(Some(keyword)),
            Shape::Var(var) => language.role(var.class).is_some() || language.is_unexamined(var.class),
            _ => false,
        })
    };
    origin.is_library() || keyword.is_some_and(|keyword| !may_be_displayed(keyword))
}

impl Machine<'_> {
    /// Whether the term before a step is one to pass over.
    pub(super) fn skims(&mut self, step: &Step) -> bool {
        if self.steps >= self.skim.until {
            return false;
        }
        let is_users = step.is_users.unwrap_or_else(|| self.is_at_users_form());
        let skims = step.is_skimmed(self.is_within_hidden(), is_users, self.skim.stops_for_users);
        self.skim.users_steps += u64::from(skims && is_users && !step.is_silent);
        skims
    }

    pub(super) fn is_within_hidden(&self) -> bool {
        self.skim.hidden_layer.is_some() || self.frames.iter().rev().take(NEAR).any(|frame| frame.sweep.is_unseen)
    }
}

impl Step {
    pub(super) fn is_skimmed(&self, is_within_hidden: bool, is_users: bool, stops_for_users: bool) -> bool {
        (self.is_unseen || is_within_hidden) && !(stops_for_users && (is_users || self.calls_back))
    }
}
