//! What each identifier refers to, in a form that is partly expanded.

use std::rc::Rc;

use super::Stepwise;
use super::forms::ScopedForm;
use crate::term::{Env, Ident, Meaning, Scope, Span, SugarId, Symbol, Term, Terms};

/// The printer marks nothing deeper than this.
const MAX_DEPTH: usize = 200;

pub struct Identifier {
    pub path: Vec<u32>,
    pub name: Ident,
    pub referent: Referent,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Referent {
    Local(LocalVariable),
    /// With the form that defines it, if that is the program's.
    Global(Option<Span>),
    Sugar(SugarId),
    Keyword,
    Unbound,
    /// It is quoted, or is a part of some form's syntax.
    Syntax,
}

/// A variable that the form binds or defines. Its identifiers are given by their numbers.
#[derive(Clone, Copy, PartialEq)]
pub struct LocalVariable {
    /// Tells it from the form's other variables.
    pub number: usize,
    /// The identifier that binds it. There is none if a sugar supplies the name.
    pub binder: Option<usize>,
    /// The head of the form that binds it.
    pub head: Option<usize>,
    pub is_defined: bool,
}

/// A form that a keyword or a sugar heads.
pub struct HeadedForm {
    /// The number of that identifier.
    pub head: usize,
    pub length: usize,
    pub form: Rc<ScopedForm>,
}

struct Resolver<'r, 's> {
    stepwise: &'r mut Stepwise<'s>,
    /// In the order of their paths.
    identifiers: Vec<Identifier>,
    /// An environment binds each name to its index here.
    variables: Vec<LocalVariable>,
    forms: Vec<HeadedForm>,
}

impl Stepwise<'_> {
    /// The identifiers in one state of a top-level form, in the order written; and its keywords' and sugars' forms.
    pub fn identifiers(&mut self, form: usize, state: &Term) -> (Vec<Identifier>, Vec<HeadedForm>) {
        let (span, outside) = (self.forms[form].span, self.forms[form].scope.clone());
        let (scope, defined) = self.cache.with_definitions_of(state, span, &outside);
        let mut resolver =
            Resolver { stepwise: self, identifiers: Vec::new(), variables: Vec::new(), forms: Vec::new() };
        gather(state, &mut Vec::new(), &mut resolver.identifiers);
        let env = resolver.define(&Env::default(), defined.names.len(), None);
        resolver.term(state, span, &[], (&scope, &env));
        for identifier in &mut resolver.identifiers {
            if let Referent::Local(variable) = &mut identifier.referent {
                *variable = resolver.variables[variable.number];
            }
        }
        (resolver.identifiers, resolver.forms)
    }
}

fn gather(term: &Term, path: &mut Vec<u32>, found: &mut Vec<Identifier>) {
    match *term {
        Term::Name(name) if !matches!(name.symbol(), Symbol::VECTOR | Symbol::LABEL) => {
            found.push(Identifier { path: path.clone(), name, referent: Referent::Syntax })
        }
        Term::Pair(_) if path.len() < MAX_DEPTH => {
            for (index, element) in (0..).zip(term.cells().map(|cell| &cell.head).chain([term.end()])) {
                path.push(index);
                gather(element, path, found);
                path.pop();
            }
        }
        _ => {}
    }
}

impl Resolver<'_, '_> {
    fn term(&mut self, term: &Term, span: Span, path: &[u32], (scope, env): (&Scope, &Env)) {
        let form = (path.len() < MAX_DEPTH).then(|| self.stepwise.cache.form(term, span, scope));
        let Some(form) = form.flatten() else { return self.refer(self.at(path, &[]), scope, env) };
        let head = self.at(path, &[0]);
        self.refer(head, scope, env);
        let keyword =
            head.filter(|&head| matches!(self.identifiers[head].referent, Referent::Sugar(_) | Referent::Keyword));
        self.forms.extend(keyword.map(|head| HeadedForm { head, length: term.cells().count(), form: form.clone() }));
        if form.roles.sugar.is_some() || self.stepwise.cx.is_definition(term, scope) {
            self.note_definitions(term, span, path, (scope, env));
        }
        let mut envs: Vec<Env> = Vec::new();
        for link in &form.roles.links {
            let outer = link.outer.map_or(env, |outer| &envs[outer]).clone();
            envs.push(match (&link.defined, &link.binder) {
                (Some(defined), _) => self.define(&outer, defined.names.len(), head),
                (_, Term::Name(_)) => {
                    let binder = link.position.as_ref().and_then(|position| self.at(path, &position.path));
                    outer.extend(Terms::One([Term::Int(self.bind(binder, head, false) as i64)]))
                }
                _ => outer,
            });
        }
        // A binder that reaches nothing has no link.
        for part in form.roles.parts.iter().filter(|part| part.is_binder) {
            if let Some(binder) = self.at(path, &part.position.path) {
                self.bind(Some(binder), head, false);
            }
        }
        for (part, link) in form.subterms() {
            let inside = link.map_or((scope, env), |link| (&form.scopes[link], &envs[link]));
            self.term(&part.term, part.span, &[path, &part.position.path[..]].concat(), inside);
        }
    }

    /// The number of the identifier at a path within a form.
    fn at(&self, form: &[u32], within: &[u32]) -> Option<usize> {
        self.identifiers.binary_search_by(|one| one.path.iter().cmp(form.iter().chain(within))).ok()
    }

    /// The number of a new variable, or of the one that this binder has already.
    fn bind(&mut self, binder: Option<usize>, head: Option<usize>, is_defined: bool) -> usize {
        if let Some(Referent::Local(known)) = binder.map(|binder| self.identifiers[binder].referent) {
            return known.number;
        }
        let variable = LocalVariable { number: self.variables.len(), binder, head, is_defined };
        self.variables.push(variable);
        binder.into_iter().for_each(|binder| self.identifiers[binder].referent = Referent::Local(variable));
        variable.number
    }

    /// The environment inside a body. Each variable's binder is found when its definition is met.
    fn define(&mut self, outer: &Env, count: usize, head: Option<usize>) -> Env {
        outer.clone().extend(Terms::Many((0..count).map(|_| Term::Int(self.bind(None, head, true) as i64)).collect()))
    }

    /// The binder of a name that a form defines is its first occurrence there.
    fn note_definitions(&mut self, form: &Term, span: Span, path: &[u32], (scope, env): (&Scope, &Env)) {
        let start = self.identifiers.partition_point(|one| one.path[..] <= *path);
        for &name in &self.stepwise.cache.defined_by(form, span, scope).names {
            let mut within = self.identifiers[start..].iter().take_while(|one| one.path.starts_with(path));
            let binder = within.position(|one| one.name == name).map(|index| start + index);
            if let Referent::Local(LocalVariable { number, is_defined: true, .. }) = self.referent(name, scope, env) {
                (self.variables[number].binder, self.variables[number].head) = (binder, self.at(path, &[0]));
            }
            self.refer(binder, scope, env);
        }
    }

    fn refer(&mut self, identifier: Option<usize>, scope: &Scope, env: &Env) {
        if let Some(index) = identifier {
            self.identifiers[index].referent = self.referent(self.identifiers[index].name, scope, env);
        }
    }

    fn referent(&self, name: Ident, scope: &Scope, env: &Env) -> Referent {
        let cx = self.stepwise.cx;
        match cx.meaning(scope, name) {
            Meaning::Local(address) if let &Term::Int(number) = env.get(address) => {
                Referent::Local(self.variables[number as usize])
            }
            Meaning::Global(cell) => Referent::Global(self.stepwise.definitions.get(&Rc::as_ptr(&cell)).copied()),
            meaning if let Some(sugar) = cx.sugar_meant(&meaning) => Referent::Sugar(sugar),
            meaning if cx.is_syntactic(&meaning) => Referent::Keyword,
            _ => Referent::Unbound,
        }
    }
}
