//! The bound variables of a term being read back, and which of them must be renamed to stay apart.

use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use crate::language::Language;
use crate::term::{Env, Fresh, Ident, Origin, Scope, Symbol, Term, Terms};
use crate::trace::naming::renamed;

/// A set of spellings, as bits. It may claim one that is absent, never the reverse.
pub type SpellingSet = u128;

fn bit(spelling: Symbol) -> SpellingSet {
    1 << (spelling.number() % SpellingSet::BITS)
}

/// The binders around a place in the term that is being built, by spelling.
#[derive(Clone, Default)]
pub struct Binders {
    spellings: Scope,
    variables: Env,
    all: SpellingSet,
}

#[derive(Clone)]
pub struct BoundVariable {
    /// What stands for it in the term that is built. Its spelling is settled last.
    pub shown: Rc<Fresh>,
    /// A template's variable in a template's form, which the user cannot know of.
    pub hidden: bool,
}

#[derive(Default)]
pub struct Variables {
    /// By the address of `shown`, and of the machine's own fresh variable if it has one.
    known: HashMap<*const Fresh, BoundVariable>,
    confusable: Vec<Rc<Fresh>>,
    is_confusable: HashSet<*const Fresh>,
    /// The names that have been referred to freely.
    pub free: SpellingSet,
}

impl Binders {
    pub fn with(&self, variable: &BoundVariable) -> Binders {
        let variables = self.variables.clone().extend(Terms::One([Term::Fresh(variable.shown.clone())]));
        let spelling = variable.shown.symbol.get();
        Binders { spellings: self.spellings.extend([Ident::plain(spelling)]), variables, all: self.all | bit(spelling) }
    }

    pub fn may_capture(&self, names: SpellingSet) -> bool {
        self.all & names != 0
    }

    /// The binders of one spelling, innermost first.
    fn spelled(&self, spelling: Symbol) -> impl Iterator<Item = &Rc<Fresh>> {
        let (mut scope, mut env) = (&self.spellings, &self.variables);
        std::iter::from_fn(move || {
            let address = scope.find(Ident::plain(spelling))?;
            let Term::Fresh(variable) = env.get(address) else { return None };
            (scope, env) = (scope.at_depth(scope.depth() - address.up - 1), env.up(address.up + 1));
            Some(variable)
        })
    }
}

impl Variables {
    pub fn bind(&mut self, name: Ident, form: Origin) -> BoundVariable {
        let (spelling, mark) = (name.symbol(), name.mark());
        let variable =
            BoundVariable { shown: Fresh::new(spelling, mark != 0), hidden: mark != 0 && form != Origin::USER };
        self.known.insert(Rc::as_ptr(&variable.shown), variable.clone());
        variable
    }

    /// The variable for a binder that the machine has opened.
    pub fn bind_opened(&mut self, opened: &Rc<Fresh>, form: Origin) -> BoundVariable {
        let variable = self.find(opened).unwrap_or_else(|| self.bind(opened.hint(), form));
        self.known.insert(Rc::as_ptr(opened), variable.clone());
        variable
    }

    pub fn find(&self, variable: &Rc<Fresh>) -> Option<BoundVariable> {
        self.known.get(&Rc::as_ptr(variable)).cloned()
    }

    /// A reference that a nearer binder of its spelling would seem to capture. The user's name is the one kept.
    pub fn refer(&mut self, variable: &BoundVariable, binders: &Binders) {
        let nearer =
            binders.spelled(variable.shown.symbol.get()).take_while(|binder| !Rc::ptr_eq(binder, &variable.shown));
        for binder in nearer {
            if self.is_confusable.contains(&Rc::as_ptr(&variable.shown)) {
                return;
            }
            let binder_keeps_its_name = variable.shown.from_template && !binder.from_template;
            self.rename(if binder_keeps_its_name { &variable.shown } else { binder });
        }
    }

    /// A name that no binder may seem to capture.
    pub fn refer_freely(&mut self, name: Symbol, binders: &Binders) {
        self.free |= bit(name);
        if binders.may_capture(bit(name)) {
            binders.spelled(name).for_each(|binder| self.rename(binder));
        }
    }

    /// Renames a variable if one of the others is spelled like it.
    pub fn keep_apart<'v>(&mut self, variable: &BoundVariable, mut others: impl Iterator<Item = &'v BoundVariable>) {
        let shown = &variable.shown;
        if others.any(|other| other.shown.symbol.get() == shown.symbol.get() && !Rc::ptr_eq(&other.shown, shown)) {
            self.rename(shown);
        }
    }

    pub fn keep_their_names(&self) -> bool {
        self.confusable.is_empty()
    }

    fn rename(&mut self, variable: &Rc<Fresh>) {
        if self.is_confusable.insert(Rc::as_ptr(variable)) {
            self.confusable.push(variable.clone());
        }
    }

    /// Gives each variable that would be confused a name used nowhere else.
    pub fn settle(&mut self, whole: &Term, language: &Language) {
        if self.keep_their_names() {
            return;
        }
        let (mut spellings, mut pending) = (HashSet::new(), vec![whole]);
        while let Some(term) = pending.pop() {
            match term {
                Term::Pair(cell) => pending.extend([&cell.tail, &cell.head]),
                Term::Fresh(variable) => spellings.extend([variable.symbol.get()]),
                atom => spellings.extend(atom.as_symbol()),
            }
        }
        let mut last_suffix: HashMap<Symbol, usize> = HashMap::new();
        for variable in &self.confusable {
            let (old, suffix) = (variable.symbol.get(), last_suffix.entry(variable.symbol.get()).or_default());
            while variable.symbol.get() == old
                || language.is_reserved(variable.symbol.get())
                || !spellings.insert(variable.symbol.get())
            {
                *suffix += 1;
                variable.symbol.set(renamed(language, old, *suffix));
            }
        }
    }
}
