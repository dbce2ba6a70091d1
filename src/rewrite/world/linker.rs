//! What has been loaded, and what is being linked.

use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use super::LazyFormId;
use crate::syntax::Spanned;
use crate::term::{Code, Meaning, ModuleId, Span, Symbol, Term};

/// Each form's code, and whether it is a definition.
pub type DeclaredFile = Rc<[(Rc<Code>, bool)]>;

#[derive(Clone, Default)]
pub struct Linker {
    /// The dialect whose names the program has.
    pub main_dialect: ModuleId,
    /// The names whose autoloaded definitions have been looked for, each with the module that mentioned it.
    pub sought: HashSet<(ModuleId, Symbol)>,
    pub loaded: HashSet<LazyFormId>,
    /// Libraries' forms that have been declared, and are to run before the next form of the program.
    pub pending: Vec<Rc<Code>>,
    /// The top-level functions that have been declared since a macro's procedure last ran, and their cells.
    pub functions: Vec<(Rc<Code>, Meaning)>,
    /// The files that are being declared, each required by the one before it.
    pub open: Vec<OpenFile>,
    /// Where the program starts that has been declared as a whole, and its forms unless that failed.
    pub ahead: Option<(u32, Option<DeclaredFile>)>,
}

/// A program in a dialect that has modules. Commands still ask for its forms one at a time.
pub struct WholeFile {
    pub start: u32,
    pub forms: Vec<Spanned<Term>>,
    pub numbers: HashMap<(Span, usize), usize>,
}

#[derive(Clone, Default)]
pub struct OpenFile {
    /// Where its source starts.
    pub start: u32,
    /// The module of its next form.
    pub module: ModuleId,
    /// The forms to be scanned after all the others.
    pub at_end: Vec<Rc<Code>>,
    pub exports: Vec<(Symbol, Meaning)>,
    /// The modules that are written inside it. Each is declared when it is first required.
    pub inner: HashMap<Symbol, InnerModule>,
}

#[derive(Clone)]
pub struct InnerModule {
    pub span: Span,
    pub dialect: ModuleId,
    pub forms: Rc<[Spanned<Term>]>,
}
