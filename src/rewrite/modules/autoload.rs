//! Running the definitions of an autoloaded file when a program first mentions their names.

use std::cell::Cell;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use super::declare::ScannedForm;
use crate::language::{Callee, Clause, Pattern, Shape};
use crate::rewrite::GlobalContext;
use crate::rewrite::world::{LazyForm, LazyFormId};
use crate::syntax::{Diagnostic, Spanned};
use crate::term::{Ident, Meaning, ModuleId, StoreCell, SugarId, Symbol, Term, Top};

/// A name, and the module in which it is looked for.
type MentionedName = (ModuleId, Symbol);

/// The forms that are loaded together, since they may need each other.
#[derive(Default)]
struct Batch {
    forms: HashMap<LazyFormId, ParsedDefinition>,
    /// What each name has led to: forms, and the names in its templates if it is a sugar of the language.
    found: HashMap<MentionedName, (Vec<LazyFormId>, Vec<MentionedName>)>,
}

struct ParsedDefinition {
    form: LazyForm,
    terms: Vec<Spanned<Term>>,
    mentions: Vec<MentionedName>,
}

impl GlobalContext {
    /// Loads what a form needs before it runs.
    pub fn load_names_in(&self, form: &Term, module: ModuleId) -> Result<(), Diagnostic> {
        if self.world.autoloads.borrow().is_empty() || self.language.spellings.loads_on_demand {
            return Ok(());
        }
        let mut mentions = Vec::new();
        names_in(form, module, &mut mentions);
        self.load(mentions)
    }

    pub(super) fn load_names_in_rules(&self) -> Result<(), Diagnostic> {
        if self.world.autoloads.borrow().is_empty() || self.language.spellings.loads_on_demand {
            return Ok(());
        }
        let language = &self.language;
        let printer = language.spellings.result.iter().flat_map(|&function| &language.functions[function].clauses);
        let clauses = language.rules.iter().map(|rule| &rule.clause).chain(&language.definitions).chain(printer);
        self.load(self.names_in_templates(clauses))
    }

    /// Loads what a name would mean in a module, as a mention of it there does.
    pub fn load_name(&self, module: ModuleId, name: Symbol) -> Result<(), Diagnostic> {
        self.load(vec![(module, name)])
    }

    /// Loads what a sugar's templates mention, as a use of it does.
    pub fn load_names_in_sugar(&self, sugar: SugarId) -> Result<(), Diagnostic> {
        self.load(self.language.sugars.get(sugar).map_or(Vec::new(), |sugar| self.names_in_templates(&sugar.clauses)))
    }

    fn load(&self, mut mentions: Vec<MentionedName>) -> Result<(), Diagnostic> {
        let mut batch = Batch::default();
        while let Some(mention) = mentions.pop() {
            if !self.world.linker.borrow_mut().sought.insert(mention) {
                continue;
            }
            let (forms, templates) = self.seek(mention);
            mentions.extend(&templates);
            for &id in &forms {
                if self.world.linker.borrow_mut().loaded.insert(id) {
                    let parsed = self.parse(id)?;
                    mentions.extend(&parsed.mentions);
                    batch.forms.insert(id, parsed);
                }
            }
            batch.found.extend((!forms.is_empty() || !templates.is_empty()).then_some((mention, (forms, templates))));
        }
        if batch.forms.is_empty() {
            return Ok(());
        }
        let mut forms = batch.in_order();
        // A dialect's variable may start as what its name means in the dialects that it extends.
        forms.sort_by_key(|parsed| (self.language.dialect(parsed.form.module).lineage.len(), parsed.form.module));
        let cx = self.for_library();
        forms.chunk_by(|a, b| a.form.module == b.form.module).try_for_each(|forms| cx.define_all(forms))
    }

    /// Forms may need each other in ways that their text does not show. So all are declared first, and one that has not
    /// run yet runs as soon as another reaches its variable.
    fn define_all(&self, forms: &[&ParsedDefinition]) -> Result<(), Diagnostic> {
        let (mut waiting, mut cells) = (Vec::new(), Vec::new());
        let declared =
            forms.iter().flat_map(|one| one.terms.iter().map(|term| (&one.form, term))).try_for_each(|(form, term)| {
                let ScannedForm { code, names, .. } = self.scan_top_level(&term.0, term.1, form.module, true)?;
                // It might have been there all along, and so code that was declared before it sees it.
                names.iter().for_each(|(name, _)| self.world.modules.borrow_mut().backdate(form.module, *name, 0));
                if form.is_function {
                    return self.run(code).map(drop);
                }
                let unrun = Rc::new(Cell::new(Some(code)));
                for (name, _) in names {
                    if let Some(Meaning::Global(cell)) = self.world.modules.borrow().own(form.module, name) {
                        self.world.unrun.borrow_mut().insert(Rc::as_ptr(cell), unrun.clone());
                        cells.push(Rc::as_ptr(cell));
                    }
                }
                waiting.push(unrun);
                Ok(())
            });
        let ran = declared.and_then(|()| {
            waiting.iter().filter_map(|unrun| unrun.take()).try_for_each(|code| self.run(code).map(drop))
        });
        cells.iter().for_each(|cell| drop(self.world.unrun.borrow_mut().remove(cell)));
        ran
    }

    /// Runs the autoloaded definition of a variable, if that is waiting. One that fails is left to fail in its turn.
    pub(in crate::rewrite) fn demand(&self, cell: &Rc<StoreCell>) {
        let unrun = self.world.unrun.borrow().get(&Rc::as_ptr(cell)).cloned();
        if let Some((code, unrun)) = unrun.and_then(|unrun| Some((unrun.take()?, unrun))) {
            unrun.set(self.run(code.clone()).is_err().then_some(code));
        }
    }

    /// The forms that may define a name, and the names in its templates if it is a sugar of the language.
    fn seek(&self, (module, name): MentionedName) -> (Vec<LazyFormId>, Vec<MentionedName>) {
        let (modules, index) = (self.world.modules.borrow(), self.world.autoloads.borrow());
        let (mut forms, mut meaning) = (Vec::new(), &Meaning::Free(name));
        for module in modules.search_order(module) {
            if let Some(own) = modules.own(module, name) {
                meaning = own;
                break;
            }
            forms.extend(index.mentioning(module, name));
            if let Some(id) = index.defining(module, name) {
                forms.push(id);
                // A variable may start as what its name meant before, and a function's definition cannot ask.
                if index.form(id).is_function {
                    return (forms, Vec::new());
                }
            }
        }
        let sugar = self.sugar_meant(meaning).and_then(|sugar| self.language.sugars.get(sugar));
        (forms, sugar.map(|sugar| self.names_in_templates(&sugar.clauses)).unwrap_or_default())
    }

    fn parse(&self, id: LazyFormId) -> Result<ParsedDefinition, Diagnostic> {
        let form = self.world.autoloads.borrow().form(id).clone();
        let terms = self.for_library().parse_file(&form.text(), &self.language.dialect(form.module).reader)?;
        let mut mentions = Vec::new();
        if !self.language.spellings.loads_on_demand {
            terms.iter().for_each(|(term, _)| names_in(term, form.module, &mut mentions));
        }
        Ok(ParsedDefinition { form, terms, mentions })
    }

    /// Those of the metafunctions that they call are included.
    fn names_in_templates<'c>(&'c self, clauses: impl IntoIterator<Item = &'c Clause>) -> Vec<MentionedName> {
        let (mut mentions, mut called) = (Vec::new(), HashSet::new());
        let mut pending: Vec<&Pattern> = clauses.into_iter().flat_map(Clause::rights).collect();
        while let Some(pattern) = pending.pop() {
            match &pattern.shape {
                Shape::Literal(Term::Name(name)) => mentions.push((name.dialect().unwrap_or(Top::BASE), name.symbol())),
                Shape::Call(call)
                    if let Callee::Function(function) = call.callee
                        && called.insert(function) =>
                {
                    pending.extend(self.language.functions[function].clauses.iter().flat_map(Clause::rights));
                }
                _ => {}
            }
            pending.extend(pattern.children());
        }
        mentions
    }

    /// The module in which a name is looked for once no binder has taken it.
    pub(in crate::rewrite) fn home_of(&self, mut name: Ident, mut module: ModuleId) -> ModuleId {
        while let Some((original, sugar)) = name.original() {
            name = original;
            if let crate::language::Home::Top(top) = self.sugar(sugar).home {
                module = top.module;
            }
        }
        name.dialect().unwrap_or(if name.mark() == 0 { module } else { Top::BASE })
    }
}

fn names_in(term: &Term, module: ModuleId, mentions: &mut Vec<MentionedName>) {
    let mut pending = vec![term];
    while let Some(term) = pending.pop() {
        match term {
            Term::Name(name) => mentions.push((name.dialect().unwrap_or(module), name.symbol())),
            Term::Pair(cell) => pending.extend([&cell.tail, &cell.head]),
            _ => {}
        }
    }
}

impl Batch {
    /// Defining a function needs nothing, so those come first. Any other form reaches more forms than the macros that
    /// it uses do, and so follows them. Forms that may need each other reach equally many, and keep the written order.
    fn in_order(&self) -> Vec<&ParsedDefinition> {
        let mut ids: Vec<LazyFormId> = self.forms.keys().copied().collect();
        ids.sort_unstable();
        let needs: Vec<Vec<usize>> = ids.iter().map(|id| self.needed_by(&self.forms[id], &ids)).collect();
        let reach = |number: usize| {
            let (mut is_reached, mut pending, mut count) = (vec![false; ids.len()], vec![number], 0);
            while let Some(next) = pending.pop() {
                if !std::mem::replace(&mut is_reached[next], true) {
                    pending.extend(&needs[next]);
                    count += 1;
                }
            }
            count
        };
        let mut forms: Vec<(usize, &ParsedDefinition)> = ids.iter().map(|id| &self.forms[id]).enumerate().collect();
        forms.sort_by_cached_key(|&(number, parsed)| if parsed.form.is_function { 0 } else { reach(number) });
        forms.into_iter().map(|(_, parsed)| parsed).collect()
    }

    /// The places among `ids` of the forms that one mentions, itself or through the language's sugars.
    fn needed_by(&self, parsed: &ParsedDefinition, ids: &[LazyFormId]) -> Vec<usize> {
        let (mut seen, mut pending, mut needed) = (HashSet::new(), parsed.mentions.clone(), Vec::new());
        while let Some(mention) = pending.pop() {
            if let Some((forms, templates)) = self.found.get(&mention).filter(|_| seen.insert(mention)) {
                pending.extend(templates);
                needed.extend(forms.iter().filter_map(|id| ids.binary_search(id).ok()));
            }
        }
        needed
    }
}
