//! The trial expansion that finds the roles of a form's parts, by following where they end up.

use std::collections::BTreeMap;

use hashbrown::HashSet;
use smallvec::SmallVec;

use super::roles::{Link, Part, Roles};
use crate::language::{Clause, Home};
use crate::rewrite::{At, Body, Chain, Defined, Inspection, Setup, Subject};
use crate::term::{Position, Scope, Span, Term, deeper};

/// Expansions that a trial may make, besides some for each element near the top of the use.
const BASE_FUEL: usize = 64;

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
        // A program's sugars take their arguments apart a piece at a time, and a library's do so at length.
        let fuel = sugar.map(|sugar| setup.sugar(sugar)).map_or(0, |sugar| match sugar.home {
            Home::Language => BASE_FUEL + 2 * width(),
            _ => BASE_FUEL + width() * if sugar.helper { 64 } else { 8 },
        });
        let roles = Roles { sugar, ..Roles::default() };
        let mut trial = Trial {
            inspection,
            roles,
            parts: BTreeMap::new(),
            pending: Vec::new(),
            scope: scope.clone(),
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
}

/// A use within a trial, by what matters of it: each argument's position or, for a literal, its digest.
type UseKey = (usize, Chain, Vec<(Option<Position>, u16)>);

struct Trial<'s> {
    inspection: Inspection<'s>,
    roles: Roles,
    parts: BTreeMap<Position, Part>,
    pending: Vec<(Subject, Chain, Scope)>,
    /// Where the trial is, within every binder, be it the user's or a template's.
    scope: Scope,
    tried: HashSet<UseKey>,
    fuel: usize,
    /// Whether the layout of some core form depended on what the user wrote in it.
    looked_inside: bool,
}

impl Trial<'_> {
    fn outermost_use(&mut self, sugar: usize, form: &Subject) {
        let outside = self.scope.clone();
        self.expand(sugar, form, None);
        self.drain();
        self.inspection.move_to(&outside);
        if self.fuel > 0 && self.inspection.setup.sugar(sugar).home != Home::Language {
            return;
        }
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
        while let Some((subject, chain, scope)) = self.pending.pop() {
            self.inspection.move_to(&scope);
            self.scope = scope;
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
            is_assigned: false,
            is_quoted: false,
            chains: SmallVec::new(),
        };
        self.parts.entry(position.clone()).or_insert_with(new)
    }

    fn inner_use(&mut self, sugar: usize, form: &Subject, chain: Chain) {
        let awaited = self.inspection.awaited_arguments(sugar, form);
        let is_new = self.key(sugar, form, &awaited, chain).is_none_or(|key| self.tried.insert(key));
        self.pending.extend(awaited.into_iter().map(|argument| (argument, chain, self.scope.clone())));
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
                self.pending.push((expansion, chain, self.scope.clone()));
            }
            None if self.inspection.setup.sugar(sugar).has_value_patterns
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
                self.holds_users_syntax(&rest)
            }
            _ => false,
        }
    }

    /// Whether it fits the grammar.
    fn core_form(&mut self, form: &Subject, outside: Chain) -> bool {
        let language = self.inspection.language;
        let own = Subject { position: self.inspection.new_root(), indirect: false, is_rest: false, ..form.clone() };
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

        let mut inside: Vec<(Chain, Scope)> = Vec::new();
        for link in &layout.links {
            let (outer, scope) = link.outer.map_or((outside, self.scope.clone()), |outer| inside[outer].clone());
            let binder =
                paths.binary_search(&&link.binder.position.path[..]).ok().and_then(|index| subjects.get(index));
            let scope = match binder.map(|binder| &binder.term) {
                Some(Term::Name(name)) if language.has_definitions() => scope.extend([*name]),
                _ => scope,
            };
            // A template's own binder reaches none of the user's syntax.
            let binder = binder.filter(|binder| !matches!(binder.term, Term::Name(name) if name.is_provisional()));
            let chain = binder.map_or(outer, |binder: &Subject| {
                let position = is_argument(binder).then(|| binder.position.clone());
                self.link(Link { binder: binder.term.clone(), position, defined: None, outer })
            });
            inside.push((chain, scope));
        }
        let here = (outside, self.scope.clone());
        let around = |chain: Chain| chain.map_or(&here, |link| &inside[link]).clone();
        let enclosed: Vec<_> = layout.parts.iter().zip(&subjects).filter(|(part, _)| part.is_enclosed).collect();
        let first = enclosed.first().and_then(|(part, _)| part.chains.first());
        let body = first.map(|&chain| self.body(enclosed.iter().map(|(_, subject)| *subject), around(chain)));
        for (part, subject) in layout.parts.iter().zip(subjects).rev() {
            if is_argument(&subject) && (part.is_binder || part.is_assigned) {
                let own = self.part(&subject);
                (own.is_binder, own.is_assigned) =
                    (own.is_binder || part.is_binder, own.is_assigned || part.is_assigned);
            } else if !part.is_binder && part.chains.is_empty() {
                self.quote(subject.clone());
            }
            let places = part
                .chains
                .iter()
                .map(|&chain| body.clone().filter(|_| part.is_enclosed).unwrap_or_else(|| around(chain)));
            self.pending.extend(places.map(|(chain, scope)| (subject.clone(), chain, scope)));
        }
        layout.fits
    }

    fn link(&mut self, link: Link) -> Chain {
        self.roles.links.push(link);
        Some(self.roles.links.len() - 1)
    }

    /// The chain and the scope inside a body's definitions.
    fn body<'f>(&mut self, forms: impl Iterator<Item = &'f Subject>, (outer, scope): (Chain, Scope)) -> (Chain, Scope) {
        self.looked_inside = true;
        let mut body = Body::new(self.inspection.setup, &scope, self.inspection.next_mark);
        for form in forms {
            if let Err(fault) = body.look_at(&self.inspection.flatten(form.clone()), form.span) {
                self.roles.fault.get_or_insert(fault);
            }
        }
        self.inspection.next_mark = body.last_mark;
        let all = body.defined.names.iter().copied().zip(body.defined.sugars.iter().copied());
        let (names, sugars): (Vec<_>, _) = all.filter(|(name, _)| !name.is_provisional()).unzip();
        let link = (!names.is_empty()).then_some(Link {
            binder: Term::Nil,
            position: None,
            defined: Some(Defined { names, sugars }),
            outer,
        });
        (link.map_or(outer, |link| self.link(link)), body.scope)
    }

    fn quote(&mut self, syntax: Subject) {
        if is_argument(&syntax) {
            self.part(&syntax).is_quoted = true;
        } else if syntax.term.as_pair().is_some() {
            let mut rest = self.inspection.enter(syntax);
            while let Some(element) = self.inspection.pop(&mut rest) {
                deeper(|| self.quote(element));
            }
            self.quote(rest);
        }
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
        found.extend(paths.iter().map(|_| rest.clone()));
    }

    fn finish(mut self) -> Roles {
        self.drain();
        self.roles.fault = self.inspection.fault.take().or(self.roles.fault);
        self.roles.parts = self.parts.into_values().collect();
        self.roles.parts.dedup_by(|inner, outer| {
            let encloses = outer.position.encloses(&inner.position);
            if encloses && (inner.is_quoted || outer.is_quoted) {
                outer.is_quoted = true;
                outer
                    .chains
                    .extend(inner.chains.iter().copied().filter(|_| outer.chains.is_empty()).collect::<Vec<_>>());
            }
            encloses
        });
        let Roles { parts, links, examined, captured, clauses, .. } = &self.roles;
        let is_conditional = |&(sugar, _): &(usize, usize)| {
            let sugar = self.inspection.setup.sugar(sugar);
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
    let is_rest_of_list = subject.is_rest && matches!(subject.term, Term::Pair(_) | Term::Nil);
    subject.position.root == 0 && !subject.indirect && !is_rest_of_list && matches!(subject.at, At::Code(_))
}
