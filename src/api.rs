//! The library's public face: text in, text out.

use std::fmt;
use std::rc::Rc;

use crate::command::read_program;
use crate::language::{self, View};
use crate::load::Loader;
use crate::render::diagnostic;
use crate::rewrite::Setup;
use crate::syntax::{Fault, Limits, Sources};
use crate::trace::{self, Engine, Event, Run};

/// A core language and its sugars. It stays on the thread that loaded it.
#[derive(Clone)]
pub struct Language {
    definition: Rc<language::Language>,
    max_steps: Option<u64>,
}

/// A fault in a language or a program, or a limit that was reached. It displays as the command line prints it.
#[derive(Clone, Debug)]
pub struct Error(String);

impl Language {
    /// One of the languages that come with Treacle, such as `bool` or `lambda`.
    pub fn built_in(name: &str) -> Result<Language, Error> {
        Language::loaded(|loader| loader.load(name))
    }

    /// The language that a file's text defines. It may extend built-in languages. Messages call the file `name`.
    pub fn parse(name: &str, text: &str) -> Result<Language, Error> {
        Language::loaded(|loader| loader.load_text(name, text))
    }

    fn loaded(load: impl FnOnce(&mut Loader) -> Result<language::Language, Fault>) -> Result<Language, Error> {
        let mut loader = Loader::new(|_| Err("the library reads no files".to_owned()));
        load(&mut loader)
            .map(|language| Language { definition: Rc::new(language), max_steps: None })
            .map_err(|fault| Error::new(&loader.sources, &fault))
    }

    /// Limits a run to this many steps. Otherwise `step` stops after 10,000, and `run` has no limit.
    pub fn with_max_steps(self, steps: u64) -> Language {
        Language { max_steps: Some(steps), ..self }
    }

    /// The value of each top-level form, or each of its outcomes if it has several. Output is left out.
    pub fn run(&self, program: &str, engine: Engine) -> Result<Vec<String>, Error> {
        self.gather(program, engine, None, |event, terms| match event {
            Event::Value(value) => terms.extend(value.map(str::to_owned)),
            Event::Tree(tree) => terms.extend(tree.endings().filter_map(|node| node.value().map(str::to_owned))),
            _ => {}
        })
    }

    /// The terms that a view shows of the run.
    pub fn step(&self, program: &str, engine: Engine, view: View) -> Result<Vec<String>, Error> {
        self.gather(program, engine, Some(view), |event, terms| match event {
            Event::Term { shown, .. } => terms.push(shown.term.to_string()),
            Event::Tree(tree) => {
                terms.extend(tree.depth_first().filter_map(|(node, _)| Some(node.shown.as_ref()?.term.to_string())))
            }
            _ => {}
        })
    }

    fn gather(
        &self,
        program: &str,
        engine: Engine,
        view: Option<View>,
        add: fn(Event, &mut Vec<String>),
    ) -> Result<Vec<String>, Error> {
        let limits = view.map_or_else(Limits::default, |_| Limits::for_stepping());
        let mut setup =
            Setup::new(self.definition.clone(), Limits { steps: self.max_steps.unwrap_or(limits.steps), ..limits });
        let mut terms = Vec::new();
        setup.sources = setup.sources.apart();
        let ended = read_program(&mut setup, "<program>", program).and_then(|forms| {
            let setup = setup.for_engine(engine)?;
            trace::prepare(&setup)?;
            Run::new(&setup, engine, view).program(&forms, &mut |event| {
                add(event, &mut terms);
                Ok(())
            })
        });
        ended.map(|()| terms).map_err(|fault| Error::new(&setup.sources, &fault))
    }
}

impl Error {
    fn new(sources: &Sources, fault: &Fault) -> Error {
        Error(diagnostic(sources, fault, false))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.0.trim_end())
    }
}

impl std::error::Error for Error {}
