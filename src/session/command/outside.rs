//! `--core`.

use std::rc::Rc;

use crate::load::Loader;
use crate::rewrite::{Exchange, GlobalContext, OutsideCore};
use crate::semantics::find_probes;
use crate::syntax::Diagnostic;

/// From now on, the program at the other end of `exchange` takes the core's steps.
pub fn use_outside_core(cx: &mut GlobalContext, exchange: Exchange) -> Result<(), Diagnostic> {
    if cx.language.has_definitions() || !cx.language.preludes.is_empty() {
        let error = Diagnostic::invalid("--core does not support a language with definitions or a prelude");
        return Err(error.note("--lang must name a file with the core's grammar and your sugars"));
    }
    cx.language = Rc::new(Loader::extending(&cx.language, cx.host()).for_an_outside_core()?);
    cx.sources = cx.language.sources.clone();
    let mut core = OutsideCore::new(exchange);
    core.probes = find_probes(cx, &core)?;
    cx.outside = Some(Rc::new(core));
    Ok(())
}
