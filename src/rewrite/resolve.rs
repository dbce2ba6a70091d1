//! What a name means in a scope.

use super::GlobalContext;
use crate::language::Home;
use crate::term::{Address, Ident, Meaning, Modules, Scope, SugarId, Symbol, Term, Top};

impl GlobalContext {
    /// The scope that a top-level form of the program would have now.
    pub fn program_scope(&self) -> Scope {
        let top = Top { module: Top::PROGRAM, ..Top::NONE };
        if self.language.has_definitions() { Scope::of_top(top, 0) } else { Scope::default() }
    }

    /// Whether the program's language has a variable of this name.
    pub fn is_inherited(&self, name: Symbol) -> bool {
        matches!(self.world.modules.borrow().inherited(Top::PROGRAM, name), Meaning::Global(_))
    }

    /// Whether the program has defined or imported this name, as something else than its language means by it.
    pub fn is_programs_own(&self, name: Symbol) -> bool {
        let modules = self.world.modules.borrow();
        modules.own(Top::PROGRAM, name).is_some_and(|own| !own.same(&modules.inherited(Top::PROGRAM, name)))
    }

    /// A scope in which a top-level sugar's name means that sugar.
    pub fn scope_of_sugar(&self, sugar: SugarId) -> Scope {
        if let Home::Top(top) = self.sugar(sugar).home {
            Scope::of_top(Top { time: u32::MAX, ..top }, 0)
        } else {
            Scope::default()
        }
    }

    /// A marked name that nothing binds loses its newest mark, and is looked for where its sugar was defined.
    pub fn meaning(&self, scope: &Scope, name: Ident) -> Meaning {
        if !self.language.has_definitions() {
            return scope.find(name).map_or(Meaning::Free(name.symbol()), Meaning::Local);
        }
        let recalled = self.world.modules.borrow().recall(scope, name);
        recalled.unwrap_or_else(|| self.meaning_anew(scope, name))
    }

    #[inline(never)]
    fn meaning_anew(&self, scope: &Scope, name: Ident) -> Meaning {
        let modules = self.world.modules.borrow();
        let meaning = self.look_up(&modules, scope, name);
        modules.remember(scope, name, &meaning);
        meaning
    }

    fn look_up(&self, modules: &Modules, scope: &Scope, mut name: Ident) -> Meaning {
        let (mut local, mut top) = (Some(scope), scope.top());
        loop {
            if let Some((inner, address)) = local.and_then(|inner| Some((inner, inner.find(name)?))) {
                let up = address.up + scope.depth() - inner.depth();
                return inner.sugar_at(address).map_or(Meaning::Local(Address { up, ..address }), Meaning::Sugar);
            }
            if let Some(meaning) = (name.mark() != 0).then(|| modules.find_introduced(top, name)).flatten() {
                return meaning;
            }
            let Some((original, sugar)) = name.original() else { break };
            name = original;
            match self.sugar(sugar).home {
                Home::Body { outside } => {
                    let around = local.and_then(|inner| inner.around(sugar));
                    local = around.map(|body| body.at_depth(body.depth() - u32::from(outside))).or(local);
                }
                Home::Top(home) => (local, top) = (None, home),
                Home::Language => {}
            }
        }
        let module = name.dialect().unwrap_or(if name.mark() == 0 { top.module } else { Top::BASE });
        self.at_top_level(modules, Top { module, ..scope.top() }, name.symbol())
    }

    /// What a name means outside all binders.
    pub(super) fn at_top_level(&self, modules: &Modules, top: Top, name: Symbol) -> Meaning {
        let meaning = modules.find(top.module, name, top.time, &|name| self.language.is_reserved(name));
        let is_hidden = matches!(meaning, Meaning::Global(_)) && self.hides(top, name);
        if is_hidden && modules.own(top.module, name).is_none() { Meaning::Free(name) } else { meaning }
    }

    fn hides(&self, top: Top, name: Symbol) -> bool {
        !top.is_library && !top.is_in_language() && self.language.spellings.is_hidden(name.text())
    }

    /// The sugar that something is the name of.
    pub fn sugar_meant(&self, meaning: &Meaning) -> Option<SugarId> {
        match meaning {
            Meaning::Sugar(sugar) => Some(*sugar),
            Meaning::Free(name) => self.language.sugar_named.get(name).copied(),
            Meaning::Local(_) | Meaning::Global(_) => None,
        }
    }

    /// Whether a form is headed by a helper's name that a template put there.
    pub fn is_a_generated_helper(&self, form: &Term, scope: &Scope) -> bool {
        let Some(&Term::Name(head)) = form.at(&[0]) else { return false };
        head.mark() != 0 && self.sugar_meant(&self.meaning(scope, head)).is_some_and(|sugar| self.sugar(sugar).helper)
    }

    pub fn is_syntactic(&self, meaning: &Meaning) -> bool {
        matches!(meaning, Meaning::Sugar(_))
            || matches!(meaning, &Meaning::Free(name) if self.language.is_reserved(name))
    }

    /// The names that the user could write in a scope, for suggestions and completion.
    pub fn visible_names(&self, scope: &Scope, mark: u32) -> Vec<&'static str> {
        let modules = self.world.modules.borrow();
        let local = scope.frames().flatten().filter(|bound| bound.mark() == mark).map(|bound| bound.symbol());
        let autoloads = self.world.autoloads.borrow();
        let defined = modules.search_order(scope.top().module).flat_map(|module| {
            let is_the_languages = Top { module, ..Top::NONE }.is_in_language();
            let names = modules.names(module).chain(autoloads.names(module));
            names.filter(move |name| {
                !is_the_languages
                    || !(self.language.spellings.is_private(name.text()) || self.hides(scope.top(), *name))
            })
        });
        local.chain(defined).map(Symbol::text).chain(self.public_syntax()).collect()
    }

    /// The keywords and sugars that a program is meant to use: no helper, and nothing private.
    pub fn public_syntax(&self) -> impl Iterator<Item = &'static str> {
        let language = &self.language;
        let is_helper =
            |name| language.sugar_named.get(&Symbol::new(name)).is_some_and(|&id| language.sugars[id].helper);
        self.reserved_names().filter(move |name| !language.spellings.is_private(name) && !is_helper(name))
    }

    /// The keywords, and the sugars that belong to no dialect.
    pub(super) fn reserved_names(&self) -> impl Iterator<Item = &'static str> {
        self.language.reserved_names().filter(|name| self.language.is_reserved(Symbol::new(name)))
    }
}
