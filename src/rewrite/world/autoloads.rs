//! The index of the autoloaded files. It is made from their lines, since parsing them would slow every start.

use std::ops::Range;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use crate::language::Language;
use crate::language::concrete::{ConcreteSyntax, Item};
use crate::syntax::Source;
use crate::term::{ModuleId, Symbol};

pub type LazyFormId = usize;

/// The text from one line that starts a form to the next.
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
        Source::new(&self.source.name, text, start)
    }
}

/// The lines whose first column has a name, a definer, or what a top-level production starts with. If that production goes on
/// after a `{newline}`, as a decorator's does, the next such line is part of its form.
fn starts_of_forms(
    syntax: &ConcreteSyntax,
    text: &str,
    lines: impl Iterator<Item = usize>,
    definers: &[&str],
) -> Vec<usize> {
    let (mut starts, mut goes_on) = (Vec::new(), false);
    for at in
        lines.filter(|&at| !text[at..].starts_with(char::is_whitespace) && syntax.comment_at(&text[at..]).is_none())
    {
        let first = syntax.longest_token(&text[at..]);
        let mut productions = syntax.sorts[0].starting.iter().map(|&index| &syntax.notations[index].items);
        let begun =
            productions.find(|items| matches!(items[..], [Item::Literal(one), ..] if Some(one) == first.literal));
        if begun.is_some() || !first.forms.is_empty() || definers.contains(&&text[at..at + first.length]) {
            starts.extend((!goes_on).then_some(at));
            goes_on = begun.is_some_and(|items| items.iter().any(|item| matches!(item, Item::Newline)));
        }
    }
    starts
}

impl Autoloads {
    /// Indexes the files that are new to the language.
    pub fn update(&mut self, language: &Language) {
        let definers: Vec<&str> = language.spellings.definers.iter().map(|definer| definer.text()).collect();
        for (unit, source) in language.units.iter().flat_map(|unit| unit.autoloads.iter().map(move |one| (unit, one))) {
            if !self.files.insert(source.start) {
                continue;
            }
            let (text, syntax) = (&source.text, language.syntax_of(&source.name));
            let lines = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1));
            let starts: Vec<usize> = match syntax {
                Some(syntax) => starts_of_forms(syntax, text, lines, &definers),
                None => lines.filter(|&at| text.as_bytes().get(at) == Some(&b'(')).collect(),
            };
            for (&start, &end) in starts.iter().zip(starts.iter().skip(1).chain([&text.len()])) {
                let form =
                    LazyForm { source: source.clone(), range: start..end, module: unit.module, is_function: false };
                match syntax {
                    Some(syntax) => self.add_written_in(language, syntax, form, &definers),
                    None => self.add(form, &definers),
                }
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

    /// It defines the word after a definer that starts a line, or else its first word.
    fn add_written_in(&mut self, language: &Language, syntax: &ConcreteSyntax, form: LazyForm, definers: &[&str]) {
        let text = &form.source.text[form.range.clone()];
        let defined = |line| definers.iter().find_map(|definer| str::strip_prefix(line, definer)?.strip_prefix(' '));
        let rest = text.lines().find_map(defined).unwrap_or(text).trim_start();
        let name = Symbol::new(&rest[..syntax.longest_token(rest).length]);
        self.defining.insert((form.module, language.variable(name)), self.forms.len());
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
