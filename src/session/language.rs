//! A loaded language, as the library offers it.

use std::rc::Rc;

use super::{Error, Session};
use crate::analysis::property::{chosen, is_refuted};
use crate::language::{Language as Definition, View};
use crate::load::Loader;
use crate::syntax::{Diagnostic, NoHost};
use crate::trace::{Engine, Event, StateNode};

/// A core language and its sugars. It stays on the thread that loaded it.
#[derive(Clone)]
pub struct Language {
    pub(super) definition: Rc<Definition>,
    pub(super) max_steps: Option<u64>,
}

impl Language {
    /// One of the languages that come with Treacle, such as `bool` or `lambda`.
    pub fn built_in(name: &str) -> Result<Language, Error> {
        Language::loaded(|loader| loader.load(name))
    }

    /// The language that a file's text defines. It may extend built-in languages. Messages call the file `name`.
    pub fn parse(name: &str, text: &str) -> Result<Language, Error> {
        Language::loaded(|loader| loader.load_text(name, text))
    }

    fn loaded(load: impl FnOnce(&mut Loader) -> Result<Definition, Diagnostic>) -> Result<Language, Error> {
        let mut loader = Loader::new(Rc::new(NoHost));
        let definition = load(&mut loader).map_err(|error| Error::new(&loader.sources, &error))?;
        Ok(Language { definition: Rc::new(definition), max_steps: None })
    }

    /// Limits each run to this many steps, in sessions too. Otherwise `step` stops after 10,000, and `run` never.
    pub fn with_max_steps(self, steps: u64) -> Language {
        Language { max_steps: Some(steps), ..self }
    }

    /// The value of each top-level form, or each of its outcomes if it has several. Output is left out.
    pub fn run(&self, program: &str, engine: Engine) -> Result<Vec<String>, Error> {
        self.gather(program, engine, None)
    }

    /// The terms that a view shows of the run.
    pub fn step(&self, program: &str, engine: Engine, view: View) -> Result<Vec<String>, Error> {
        self.gather(program, engine, Some(view))
    }

    /// Whether random testing refutes a property before so many cases have passed. The benchmarks time this.
    #[doc(hidden)]
    pub fn refutes(&self, property: &str, cases: u64, seed: u64) -> Result<bool, Error> {
        let cx = Session::new(self)?.cx;
        let refuted = chosen(&cx.language, &[property.to_owned()]).and_then(|all| is_refuted(&cx, all[0], cases, seed));
        refuted.map_err(|error| Error::new(&cx.sources, &error))
    }

    fn gather(&self, program: &str, engine: Engine, view: Option<View>) -> Result<Vec<String>, Error> {
        let (mut session, mut texts) = (Session::new(self)?, Vec::new());
        let mut evaluation = session.submit("<program>", program, engine, view)?;
        let cx = evaluation.cx;
        let ended = evaluation.finish(&mut |event| {
            match (event, view) {
                (Event::Value(value), None) => texts.extend(value.map(str::to_owned)),
                (Event::Tree(tree), None) => {
                    texts.extend(tree.endings().filter_map(StateNode::value).map(str::to_owned))
                }
                (Event::Term { shown, .. }, _) => texts.push(shown.term.text(cx)),
                (Event::Tree(tree), _) => {
                    texts.extend(tree.depth_first().filter_map(|(node, _)| Some(node.shown.as_ref()?.term.text(cx))))
                }
                _ => {}
            }
            Ok(())
        });
        ended.map(|()| texts).map_err(|error| Error::new(&evaluation.cx.sources, &error))
    }
}
