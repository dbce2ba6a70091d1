//! What stays the same throughout a run or an analysis.

use std::cell::{OnceCell, RefCell};
use std::path::PathBuf;
use std::rc::Rc;

use hashbrown::HashSet;

use super::OutsideCore;
use super::drawings::Drawings;
use super::world::{WholeFile, World};
use crate::language::{Clause, Language, Sugar};
use crate::syntax::{Diagnostic, Host, Limits, Services, Source, Sources};
use crate::term::{Code, Interner, Origin, SugarId, Symbol, Term};

type RunCode = dyn Fn(&GlobalContext, Rc<Code>) -> Result<Term, Diagnostic>;

/// Fails for a state, given as the term that it reads back as, that lacks a property which every state must have.
pub type Invariant = fn(&GlobalContext, &Term) -> Result<(), Diagnostic>;

/// Offers the outputs of each derivation of a judgment for some inputs, and says whether some were taken.
type Judge = fn(&GlobalContext, usize, &[Term], &mut dyn FnMut(Vec<Term>) -> bool) -> Result<bool, Diagnostic>;

/// What the top level needs of the modules that are built on this one, and so is handed in.
pub struct Evaluator {
    /// Runs code to its value, and adds what it prints to the world's early output.
    pub run: Box<RunCode>,
    /// Expands every use of a sugar in some code, from left to right.
    pub expand: fn(&GlobalContext, &Code) -> Result<Rc<Code>, Diagnostic>,
    /// The faults in code that can be found without running it.
    pub check: fn(&GlobalContext, &Code) -> Vec<Diagnostic>,
    pub judge: Judge,
}

pub struct GlobalContext {
    pub language: Rc<Language>,
    /// What has been defined so far. It outlives the context, in the REPL.
    pub world: Rc<World>,
    /// The language's sources, and the program's.
    pub sources: Sources,
    /// The host. A context that is to replay a run shares it.
    pub services: Services,
    /// The folders in which libraries are looked for, after the program's own.
    pub library_path: Vec<PathBuf>,
    /// The names of the program's submodules that the user wants run.
    pub submodules: Vec<String>,
    /// The program that was read last.
    pub program: Option<Rc<Source>>,
    /// Its forms, if they are declared as one module.
    pub whole: Option<Rc<WholeFile>>,
    pub evaluator: Rc<OnceCell<Evaluator>>,
    pub limits: Limits,
    /// The sugars and library procedures whose forms count as the user's.
    pub opened: Vec<Symbol>,
    pub chosen: Chosen,
    pub output_syntax: super::OutputSyntax,
    /// If set, a drawing prints as an atom that this can draw.
    pub drawings: Option<Rc<Drawings>>,
    pub interner: Rc<Interner>,
    /// The most expansions that the definition scan makes in search of one definition, if that is under the limit.
    pub scan_budget: usize,
    /// Whether each step is left to the reference stepper.
    pub steps_by_reference: bool,
    /// If set, takes the place of the core's contexts and rules.
    pub outside: Option<Rc<OutsideCore>>,
    /// In a language that interleaves, each state of a run is put to this.
    pub invariant: Option<Invariant>,
    /// If set, gathers the clauses that have applied with no step of their own, as those of metafunctions do.
    pub applied: Option<RefCell<HashSet<*const Clause>>>,
}

/// What the user has chosen to step. `semantics::Selection` says what follows from it.
#[derive(Clone, Default)]
pub struct Chosen {
    /// How many of the program's first forms run with nothing shown.
    pub silent_forms: usize,
    /// The procedures and sugars that are one step each.
    pub skipped: Vec<Symbol>,
    /// If there are any, only the steps inside these are shown.
    pub only: Vec<Symbol>,
}

impl Chosen {
    /// In a few words each, for a title.
    pub fn described(&self) -> Vec<String> {
        let only = self.only.iter().map(|name| format!("only {name}"));
        only.chain(self.skipped.iter().map(|name| format!("skipping {name}"))).collect()
    }
}

impl GlobalContext {
    pub fn new(language: Rc<Language>, limits: Limits) -> GlobalContext {
        GlobalContext {
            sources: language.sources.clone(),
            language,
            world: Rc::default(),
            services: Services::default(),
            library_path: Vec::new(),
            submodules: Vec::new(),
            program: None,
            whole: None,
            evaluator: Rc::default(),
            limits,
            opened: Vec::new(),
            chosen: Chosen::default(),
            output_syntax: Default::default(),
            drawings: None,
            interner: Rc::default(),
            scan_budget: usize::MAX,
            steps_by_reference: false,
            outside: None,
            invariant: None,
            applied: None,
        }
    }

    /// The same language and definitions, under other limits.
    pub fn with_limits(&self, limits: Limits) -> GlobalContext {
        let (world, sources, opened) = (self.world.clone(), self.sources.clone(), self.opened.clone());
        GlobalContext {
            world,
            sources,
            opened,
            chosen: self.chosen.clone(),
            output_syntax: self.output_syntax,
            services: self.services.clone(),
            library_path: self.library_path.clone(),
            submodules: self.submodules.clone(),
            program: self.program.clone(),
            whole: self.whole.clone(),
            evaluator: self.evaluator.clone(),
            interner: self.interner.clone(),
            steps_by_reference: self.steps_by_reference,
            outside: self.outside.clone(),
            invariant: self.invariant,
            ..GlobalContext::new(self.language.clone(), limits)
        }
    }

    /// Whether `semantics` is asked for each step of the whole term.
    pub fn caches_nothing(&self) -> bool {
        self.steps_by_reference || self.language.interleaves
    }

    pub fn host(&self) -> Rc<dyn Host> {
        self.services.host().clone()
    }

    pub fn sugar(&self, id: SugarId) -> &Sugar {
        self.language.sugars.get(id).unwrap_or_else(|| self.world.sugars.get(id))
    }

    /// Who made a form, unless it counts as the user's.
    pub fn maker(&self, origin: Origin) -> Option<Symbol> {
        origin.maker().filter(|maker| !self.opened.contains(maker))
    }
}
