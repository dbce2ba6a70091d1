//! The role of each part of a form: a subterm, a binder, or mere syntax.
//!
//! A core form's are declared. A sugar's are found by a bounded trial expansion, so they can be wrong for
//! one that takes very long to place an argument. Evaluation never depends on them.

use std::collections::BTreeMap;

use hashbrown::HashSet;
use smallvec::SmallVec;

use crate::language::Clause;
use crate::rewrite::{At, Chain, Inspection, Setup, Subject};
use crate::syntax::Fault;
use crate::term::{Ident, Position, Scope, Span, Term, deeper};

/// Expansions that a trial may make, besides two for each element near the top of the use.
const BASE_FUEL: usize = 64;

#[derive(Default)]
pub struct Roles {
    /// In the order written. None is inside another.
    pub parts: Vec<Part>,
    /// Each is after the one that it links to.
    pub links: Vec<Link>,
    /// If the form is a sugar's use: the sugar.
    pub sugar: Option<usize>,
    /// The sugar and the clause of each expansion that was tried.
    pub clauses: Vec<(usize, usize)>,
    /// The positions that choosing those clauses depended on.
    pub examined: Vec<Position>,
    /// Names that the expansion refers to as if the user had written them.
    pub captured: Vec<(Ident, Chain)>,
    /// Whether it is a core form that fits no production.
    pub misfit: bool,
    pub fault: Option<Fault>,
    /// Whether nothing of the form but its head and its length was looked at, and it binds nothing.
    pub is_by_shape: bool,
}

pub struct Part {
    pub position: Position,
    pub term: Term,
    pub span: Span,
    pub is_binder: bool,
    /// The binders that reach it, for each different way that it occurs as a term.
    pub chains: SmallVec<[Chain; 1]>,
}

pub struct Link {
    pub binder: Term,
    /// Where the binder is in the form, unless a template captured its name.
    pub position: Option<Position>,
    pub outer: Chain,
}

impl Roles {
    pub fn of(setup: &Setup, form: &Term, span: Span, scope: &Scope) -> Roles {
        let mut inspection = Inspection::of_syntax(setup, scope.clone());
        inspection.examined = Some(Vec::new());
        let root = inspection.root(form, span);
        let sugar = inspection.sugar_of(&root);
        let width = || {
            form.cells()
                .flat_map(|cell| cell.head.cells().map(|inner| 1 + inner.head.cells().take(8).count()).chain([1]))
                .sum::<usize>()
        };
        let fuel = if sugar.is_some() { BASE_FUEL + 2 * width() } else { 0 };
        let roles = Roles { sugar, ..Roles::default() };
        let mut trial = Trial {
            inspection,
            roles,
            parts: BTreeMap::new(),
            pending: Vec::new(),
            tried: HashSet::new(),
            fuel,
            looked_inside: false,
        };
        match sugar {
            Some(sugar) => trial.outermost_use(sugar, &root),
            None if form.as_pair().is_some() => trial.roles.misfit = !trial.core_form(&root, None),
            None => {}
        }
        trial.finish()
    }

    /// The links of a chain, innermost first.
    pub fn chain(&self, chain: Chain) -> impl Iterator<Item = &Link> {
        std::iter::successors(chain.map(|link| &self.links[link]), |link| link.outer.map(|outer| &self.links[outer]))
    }

    /// The scope inside each link.
    pub fn scopes(&self, outside: &Scope) -> Vec<Scope> {
        let mut scopes: Vec<Scope> = Vec::new();
        for link in &self.links {
            let outer = link.outer.map_or(outside, |outer| &scopes[outer]);
            scopes.push(if let Term::Name(name) = link.binder { outer.extend([name]) } else { outer.clone() });
        }
        scopes
    }
}

/// A use within a trial, by what matters of it: each argument's position or, for a literal, its digest.
type UseKey = (usize, Chain, Vec<(Option<Position>, u16)>);

struct Trial<'s> {
    inspection: Inspection<'s>,
    roles: Roles,
    parts: BTreeMap<Position, Part>,
    pending: Vec<(Subject, Chain)>,
    tried: HashSet<UseKey>,
    fuel: usize,
    /// Whether the layout of some core form depended on what the user wrote in it.
    looked_inside: bool,
}

impl Trial<'_> {
    fn outermost_use(&mut self, sugar: usize, form: &Subject) {
        self.expand(sugar, form, None);
        self.drain();
        // What meets a value pattern is evaluated outside the expansion. What the expansion drops is a term still.
        for argument in self.inspection.awaited_arguments(sugar, form) {
            self.part(&argument).chains = smallvec::smallvec![None];
        }
        for argument in self.inspection.arguments(sugar, form).into_iter().flatten().filter(is_argument) {
            let has_a_role = self
                .parts
                .range(argument.position.clone()..)
                .next()
                .is_some_and(|(at, _)| argument.position.encloses(at));
            if !has_a_role {
                self.part(&argument).chains.push(None);
            }
        }
    }

    fn drain(&mut self) {
        while let Some((subject, chain)) = self.pending.pop() {
            if is_argument(&subject) {
                let chains = &mut self.part(&subject).chains;
                chains.extend((!chains.contains(&chain)).then_some(chain));
            } else if !self.holds_users_syntax(&subject) {
            } else if let Some(sugar) = self.inspection.sugar_of(&subject) {
                self.inner_use(sugar, &subject, chain);
            } else if let Term::Name(name) = subject.term {
                self.roles.captured.push((name, chain));
            } else if subject.term.as_pair().is_some() {
                self.core_form(&subject, chain);
            }
        }
    }

    fn part(&mut self, subject: &Subject) -> &mut Part {
        let Subject { position, term, span, .. } = subject;
        let new = || Part {
            position: position.clone(),
            term: term.clone(),
            span: *span,
            is_binder: false,
            chains: SmallVec::new(),
        };
        self.parts.entry(position.clone()).or_insert_with(new)
    }

    fn inner_use(&mut self, sugar: usize, form: &Subject, chain: Chain) {
        let awaited = self.inspection.awaited_arguments(sugar, form);
        let is_new = self.key(sugar, form, &awaited, chain).is_none_or(|key| self.tried.insert(key));
        self.pending.extend(awaited.into_iter().map(|argument| (argument, chain)));
        if is_new && self.fuel > 0 {
            self.fuel -= 1;
            self.expand(sugar, form, chain);
        }
    }

    fn expand(&mut self, sugar: usize, form: &Subject, chain: Chain) {
        let start = self.inspection.examined.as_ref().map_or(0, Vec::len);
        let expansion = self.inspection.expand_without_values(sugar, form);
        let examined = self.inspection.examined.iter().flat_map(|all| &all[start..]);
        self.roles
            .examined
            .extend(examined.filter(|at| at.root == 0 && at.path.iter().any(|&index| index > 0)).cloned());
        match expansion {
            Some((expansion, clause)) => {
                self.roles.clauses.push((sugar, clause));
                self.pending.push((expansion, chain));
            }
            None if self.inspection.language.sugars[sugar].has_value_patterns
                && self.inspection.arguments(sugar, form).is_some() => {}
            None => drop(self.roles.fault.get_or_insert_with(|| self.inspection.no_clause(sugar, form))),
        }
    }

    /// `None` if an argument is built around the user's syntax, as an accumulator is.
    fn key(&mut self, sugar: usize, form: &Subject, awaited: &[Subject], chain: Chain) -> Option<UseKey> {
        let (mut rest, mut arguments) = (self.inspection.enter(form.clone()), Vec::new());
        while let (At::Template, Some(argument)) = (rest.at.clone(), self.inspection.pop(&mut rest)) {
            if awaited.iter().any(|value| value.position == argument.position) {
                continue;
            }
            if !is_argument(&argument) && self.holds_users_syntax(&argument) {
                return None;
            }
            let digest = if argument.term.is_literal() { argument.term.digest() } else { 0 };
            arguments.push((is_argument(&argument).then_some(argument.position), digest));
        }
        arguments.push((matches!(rest.at, At::Code(_)).then_some(rest.position), 0));
        Some((sugar, chain, arguments))
    }

    fn holds_users_syntax(&mut self, subject: &Subject) -> bool {
        match (&subject.at, &subject.term) {
            (At::Code(_), term) => !matches!(term, Term::Nil) || !subject.is_rest,
            (At::Template, Term::Name(name)) => !name.is_provisional(),
            (At::Template, Term::Pair(_)) => {
                let mut rest = self.inspection.enter(subject.clone());
                while let Some(element) = self.inspection.pop(&mut rest) {
                    if deeper(|| self.holds_users_syntax(&element)) {
                        return true;
                    }
                }
                false
            }
            _ => false,
        }
    }

    /// Whether it fits the grammar.
    fn core_form(&mut self, form: &Subject, outside: Chain) -> bool {
        let language = self.inspection.language;
        let own = Subject { position: self.inspection.new_root(), indirect: false, ..form.clone() };
        let start = self.inspection.examined.as_ref().map_or(0, Vec::len);
        let layout = self.inspection.layout(&own);
        let mut examined = self.inspection.examined.iter_mut().flat_map(|all| all.drain(start..));
        self.looked_inside |= examined.any(|at| {
            let seen = form.term.at(&at.path).filter(|_| !at.path.is_empty());
            let is_own_syntax =
                matches!(form.at, At::Template) && seen.is_some_and(|seen| !matches!(seen, Term::Piece(_)));
            !(at.path.is_empty()
                || is_own_syntax
                || (at.path[..] == [0]
                    && seen.is_some_and(|head| head.as_symbol().is_some_and(|head| language.is_reserved(head)))))
        });
        drop(examined);
        let paths: Vec<&[u32]> = layout.parts.iter().map(|part| &part.subject.position.path[..]).collect();
        let mut subjects = Vec::new();
        self.subjects_at(form.clone(), &paths, 0, &mut subjects);

        let mut chains: Vec<Chain> = Vec::new();
        for link in &layout.links {
            let outer = link.outer.map_or(outside, |outer| chains[outer]);
            let binder =
                paths.binary_search(&&link.binder.position.path[..]).ok().and_then(|index| subjects.get(index));
            // A template's own binder reaches none of the user's syntax.
            let binder = binder.filter(|binder| !matches!(binder.term, Term::Name(name) if name.is_provisional()));
            chains.push(binder.map_or(outer, |binder: &Subject| {
                let position = is_argument(binder).then(|| binder.position.clone());
                self.roles.links.push(Link { binder: binder.term.clone(), position, outer });
                Some(self.roles.links.len() - 1)
            }));
        }
        for (part, subject) in layout.parts.iter().zip(subjects).rev() {
            if part.is_binder && is_argument(&subject) {
                self.part(&subject).is_binder = true;
            }
            self.pending
                .extend(part.chains.iter().map(|chain| (subject.clone(), chain.map_or(outside, |link| chains[link]))));
        }
        layout.fits
    }

    /// The subjects at sorted paths, each with the position that it came from.
    fn subjects_at(&mut self, subject: Subject, mut paths: &[&[u32]], depth: usize, found: &mut Vec<Subject>) {
        while paths.first().is_some_and(|path| path.len() == depth) {
            found.push(subject.clone());
            paths = &paths[1..];
        }
        let (mut rest, mut index) = (self.inspection.enter(subject), 0);
        while !paths.is_empty()
            && let Some(element) = self.inspection.pop(&mut rest)
        {
            let (here, later) = paths.split_at(paths.iter().take_while(|path| path[depth] == index).count());
            deeper(|| self.subjects_at(element, here, depth + 1, found));
            (paths, index) = (later, index + 1);
        }
    }

    fn finish(mut self) -> Roles {
        self.drain();
        self.roles.fault = self.inspection.fault.take().or(self.roles.fault);
        self.roles.parts = self.parts.into_values().collect();
        self.roles.parts.dedup_by(|inner, outer| outer.position.encloses(&inner.position));
        let Roles { parts, links, examined, captured, clauses, .. } = &self.roles;
        let is_conditional = |&(sugar, _): &(usize, usize)| {
            let sugar = &self.inspection.language.sugars[sugar];
            sugar.has_value_patterns || sugar.clauses.iter().any(Clause::computes)
        };
        self.roles.is_by_shape = !self.looked_inside
            && (links.len(), examined.len(), captured.len()) == (0, 0, 0)
            && parts.iter().all(|part| part.position.path.len() == 1 && !part.is_binder)
            && !clauses.iter().any(is_conditional);
        self.roles
    }
}

fn is_argument(subject: &Subject) -> bool {
    subject.position.root == 0 && !subject.indirect && matches!(subject.at, At::Code(_))
}
