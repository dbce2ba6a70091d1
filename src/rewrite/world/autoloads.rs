//! The index of the autoloaded files. It is made from their lines, since parsing them would slow every start.

use std::ops::Range;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use crate::language::Language;
use crate::syntax::Source;
use crate::term::{ModuleId, Symbol};

pub type LazyFormId = usize;

/// The text from one line that starts with a bracket to the next.
#[derive(Clone)]
pub struct LazyForm {
    pub source: Rc<Source>,
    range: Range<usize>,
    pub module: ModuleId,
    /// Whether it has the shape `(DEFINER (NAME …) …)`.
    pub is_function: bool,
}

#[derive(Default)]
pub struct Autoloads {
    /// Where each file that has been indexed starts.
    files: HashSet<u32>,
    forms: Vec<LazyForm>,
    /// The last form to start with a definer and this name.
    defining: HashMap<(ModuleId, Symbol), LazyFormId>,
    /// Any other form may define any name in it.
    mentioning: HashMap<(ModuleId, Symbol), Vec<LazyFormId>>,
}

impl LazyForm {
    pub fn text(&self) -> Source {
        let (text, start) =
            (self.source.text[self.range.clone()].to_owned(), self.source.start + self.range.start as u32);
        Source { name: self.source.name.clone(), text, start }
    }
}

impl Autoloads {
    /// Indexes the files that are new to the language.
    pub fn update(&mut self, language: &Language) {
        let definers: Vec<&str> = language.spellings.definers.iter().map(|definer| definer.text()).collect();
        for (unit, source) in language.units.iter().flat_map(|unit| unit.autoloads.iter().map(move |one| (unit, one))) {
            if !self.files.insert(source.start) {
                continue;
            }
            let text = &source.text;
            let lines = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1));
            let starts: Vec<usize> = lines.filter(|&at| text.as_bytes().get(at) == Some(&b'(')).collect();
            for (&start, &end) in starts.iter().zip(starts.iter().skip(1).chain([&text.len()])) {
                self.add(
                    LazyForm { source: source.clone(), range: start..end, module: unit.module, is_function: false },
                    &definers,
                );
            }
        }
    }

    fn add(&mut self, mut form: LazyForm, definers: &[&str]) {
        let (id, text) = (self.forms.len(), &form.source.text[form.range.clone()]);
        let is_delimiter = |c: char| c.is_ascii_whitespace() || "()[]'`,".contains(c);
        let (head, rest) = text[1..].split_once(is_delimiter).unwrap_or_default();
        if definers.contains(&head) {
            form.is_function = rest.trim_start().starts_with('(');
            let name = rest.split(is_delimiter).find(|word| !word.is_empty());
            self.defining.extend(name.map(|name| ((form.module, Symbol::new(name)), id)));
        } else {
            let code = rest.lines().flat_map(|line| line.split(';').next());
            for word in code.flat_map(|line| line.split(is_delimiter)).filter(|word| !word.is_empty()) {
                self.mentioning.entry((form.module, Symbol::new(word))).or_default().push(id);
            }
        }
        self.forms.push(form);
    }

    pub fn is_empty(&self) -> bool {
        self.forms.is_empty()
    }

    pub fn form(&self, id: LazyFormId) -> &LazyForm {
        &self.forms[id]
    }

    pub fn defining(&self, module: ModuleId, name: Symbol) -> Option<LazyFormId> {
        self.defining.get(&(module, name)).copied()
    }

    pub fn mentioning(&self, module: ModuleId, name: Symbol) -> &[LazyFormId] {
        self.mentioning.get(&(module, name)).map_or(&[], Vec::as_slice)
    }

    /// The names that are sure to be defined in a module, in no order.
    pub fn names(&self, module: ModuleId) -> impl Iterator<Item = Symbol> {
        self.defining.keys().filter(move |(owner, _)| *owner == module).map(|&(_, name)| name)
    }

    /// The names that a module's other forms may define, in no order.
    pub fn possible_names(&self, module: ModuleId) -> impl Iterator<Item = Symbol> {
        self.mentioning.keys().filter(move |(owner, _)| *owner == module).map(|&(_, name)| name)
    }
}
