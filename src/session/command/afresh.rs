//! Starting over, for the commands that run a program more than once.

use std::rc::Rc;

use super::variant::enter_variants_of;
use crate::rewrite::GlobalContext;
use crate::syntax::{Diagnostic, Limits};
use crate::term::Top;
use crate::trace::{Engine, Run, prepare};

/// The same language in a world where the preludes and the loaded libraries have run, and nothing else.
pub fn afresh(cx: &GlobalContext) -> Result<GlobalContext, Diagnostic> {
    let fresh =
        GlobalContext { world: Rc::default(), ..cx.with_limits(Limits { steps: u64::MAX, ..cx.limits.clone() }) };
    for (language, library) in cx.world.loaded.borrow().iter() {
        let then =
            GlobalContext { language: language.clone(), opened: Vec::new(), ..fresh.with_limits(fresh.limits.clone()) };
        prepare(&then)?;
        enter_variants_of(&then, &cx.world)?;
        Run::new(&then, Engine::Lazy, None).library(library, Top::PROGRAM, &mut |_| Ok(()))?;
    }
    prepare(&fresh)?;
    enter_variants_of(&fresh, &cx.world).map(|()| fresh)
}
