//! The speculative expansion that finds the roles of a form's parts, by following where they end up.

mod core_form;
mod findings;
mod rest;

use std::collections::{BTreeMap, VecDeque};

use hashbrown::HashSet;
use smallvec::SmallVec;

pub use findings::{Findings, FreeName};
pub use rest::WIDE;

use super::roles::{Part, Roles};
use crate::language::Home;
use crate::rewrite::{At, Chain, GlobalContext, Matcher, Scrutinee};
use crate::term::{Position, Scope, Span, Term, deeper};
use rest::Cut;

/// Expansions that one inference may make, besides some for each element near the top of the use.
const BASE_FUEL: usize = 64;
/// Lists that it may look into for each of those. A template that copies an argument doubles them at every turn.
const VISITS_PER_FUEL: usize = 512;

impl Roles {
    pub fn of(cx: &GlobalContext, form: &Term, span: Span, scope: &Scope) -> Roles {
        let mut matcher = Matcher::of_syntax(cx, scope.clone());
        let root = matcher.root(form, span);
        let sugar = matcher.sugar_of(&root);
        let mut inference = BindingInference::new(matcher, sugar, (form, usize::MAX), scope);
        match sugar {
            Some(sugar) => inference.outermost_use(sugar, &root),
            None if form.as_pair().is_some() => inference.roles.misfit = !inference.core_form(&root, None),
            None => {}
        }
        inference.finish()
    }
}

/// A use within a speculative expansion, by what matters of it: each argument's position or, for a literal, its digest.
type UseKey = (usize, Chain, Vec<(Option<Position>, u16)>);

struct BindingInference<'s> {
    matcher: Matcher<'s>,
    roles: Roles,
    parts: BTreeMap<Position, Part>,
    pending: Vec<(Scrutinee, Chain, Scope)>,
    /// Expanded oldest first, so that one which never ends leaves fuel for the others.
    uses: VecDeque<(usize, Scrutinee, Chain, Scope)>,
    /// The current scope, within every binder, be it the user's or a template's.
    scope: Scope,
    tried: HashSet<UseKey>,
    fuel: usize,
    visits_left: usize,
    /// Whether the layout of some core form depended on what the user wrote in it.
    looked_inside: bool,
    /// Only for a sample use.
    findings: Option<Box<Findings>>,
    cut: Option<Cut>,
}

impl<'s> BindingInference<'s> {
    /// It has fuel for the first `length` elements of the form.
    fn new(
        mut matcher: Matcher<'s>,
        sugar: Option<usize>,
        (form, length): (&Term, usize),
        scope: &Scope,
    ) -> BindingInference<'s> {
        matcher.probes.examined = Some(Vec::new());
        let width = || {
            form.cells()
                .take(length)
                .flat_map(|cell| cell.head.cells().map(|inner| 1 + inner.head.cells().take(8).count()).chain([1]))
                .sum::<usize>()
        };
        // A program's sugars take their arguments apart a piece at a time, and a library's do so at length.
        let fuel = sugar.map(|sugar| matcher.cx.sugar(sugar)).map_or(0, |sugar| match sugar.home {
            Home::Language => BASE_FUEL + 2 * width(),
            _ => BASE_FUEL + width() * if sugar.helper { 64 } else { 8 },
        });
        BindingInference {
            matcher,
            roles: Roles { sugar, ..Roles::default() },
            parts: BTreeMap::new(),
            pending: Vec::new(),
            uses: VecDeque::new(),
            scope: scope.clone(),
            tried: HashSet::new(),
            fuel,
            visits_left: if sugar.is_some() { fuel.saturating_mul(VISITS_PER_FUEL) } else { usize::MAX },
            looked_inside: false,
            findings: None,
            cut: None,
        }
    }

    /// Counts one more list looked into.
    fn may_go_on(&mut self) -> bool {
        self.visits_left = self.visits_left.saturating_sub(1);
        if self.visits_left == 0 {
            self.fuel = 0;
        }
        self.visits_left > 0
    }

    fn outermost_use(&mut self, sugar: usize, form: &Scrutinee) {
        let outside = self.scope.clone();
        self.expand(sugar, form, None);
        self.drain();
        self.matcher.move_to(&outside);
        if self.fuel > 0 && self.matcher.cx.sugar(sugar).home != Home::Language {
            return;
        }
        // What meets a value pattern is evaluated outside the expansion. What the expansion drops is a term still.
        for argument in self.matcher.awaited_arguments(sugar, form) {
            self.part(&argument).chains = smallvec::smallvec![None];
        }
        let end = self.roles.rest.as_ref().map_or(u32::MAX, |rest| rest.index);
        for argument in self.matcher.arguments(sugar, form, end).into_iter().flatten().filter(is_argument) {
            let has_a_role = self
                .parts
                .range(argument.position.clone()..)
                .next()
                .is_some_and(|(at, _)| argument.position.encloses(at));
            if !has_a_role {
                let part = self.part(&argument);
                part.is_dropped = true;
                part.chains.push(None);
            }
        }
    }

    fn drain(&mut self) {
        self.place_pending();
        while let Some((sugar, form, chain, scope)) = self.uses.pop_front() {
            self.matcher.move_to(&scope);
            self.scope = scope;
            self.inner_use(sugar, &form, chain);
            self.place_pending();
        }
    }

    fn place_pending(&mut self) {
        while let Some((scrutinee, chain, scope)) = self.pending.pop() {
            self.matcher.move_to(&scope);
            self.scope = scope;
            if is_argument(&scrutinee) {
                let chains = &mut self.part(&scrutinee).chains;
                chains.extend((!chains.contains(&chain)).then_some(chain));
            } else if !self.holds_users_syntax(&scrutinee) {
            } else if let Some(sugar) = self.matcher.sugar_of(&scrutinee) {
                self.uses.push_back((sugar, scrutinee, chain, self.scope.clone()));
            } else if let Term::Name(name) = scrutinee.term {
                if self.is_from_first_template(&scrutinee) && name.is_provisional() {
                    self.note_reference(name, &scrutinee);
                } else if self.has_first_mark(name) {
                    self.note_capture(name);
                } else {
                    self.roles.captured.push((name, chain));
                }
            } else if scrutinee.term.as_pair().is_some() {
                let fits = self.core_form(&scrutinee, chain);
                self.note_core_form(&scrutinee, fits);
            }
        }
    }

    fn part(&mut self, scrutinee: &Scrutinee) -> &mut Part {
        let Scrutinee { position, term, span, .. } = scrutinee;
        let new = || Part {
            position: position.clone(),
            term: term.clone(),
            span: *span,
            is_binder: false,
            is_assigned: false,
            is_quoted: false,
            is_dropped: false,
            chains: SmallVec::new(),
        };
        self.parts.entry(position.clone()).or_insert_with(new)
    }

    fn inner_use(&mut self, sugar: usize, form: &Scrutinee, chain: Chain) {
        if chain.is_none()
            && self.roles.rest.is_none()
            && let Some(rest) = self.as_rest(sugar, form)
        {
            return self.roles.rest = Some(rest);
        }
        let awaited = self.matcher.awaited_arguments(sugar, form);
        let is_new = self.key(sugar, form, &awaited, chain).is_none_or(|key| self.tried.insert(key));
        self.pending.extend(awaited.into_iter().map(|argument| (argument, chain, self.scope.clone())));
        if is_new && self.fuel > 0 {
            self.fuel -= 1;
            self.expand(sugar, form, chain);
        }
    }

    fn expand(&mut self, sugar: usize, form: &Scrutinee, chain: Chain) {
        let start = self.matcher.probes.examined.as_ref().map_or(0, Vec::len);
        let is_outermost = self.roles.clauses.is_empty();
        let expansion = if is_outermost { self.expand_by_values(sugar, form) } else { None };
        let expansion = expansion.or_else(|| self.matcher.expand_without_values(sugar, form));
        let examined = self.matcher.probes.examined.iter().flat_map(|all| &all[start..]);
        let known = self.roles.examined.len();
        self.roles
            .examined
            .extend(examined.filter(|at| at.root == 0 && at.path.iter().any(|&index| index > 0)).cloned());
        if let Some(findings) = self.findings.as_mut().filter(|_| !is_outermost) {
            findings.examined.extend(self.roles.examined[known..].iter().map(|at| (at.clone(), sugar)));
        }
        match expansion {
            Some((expansion, clause)) => {
                self.roles.clauses.push((sugar, clause));
                let (chain, scope) = if is_outermost { self.surround(&expansion) } else { (chain, self.scope.clone()) };
                self.pending.push((expansion, chain, scope));
            }
            None if self.matcher.cx.sugar(sugar).has_value_patterns
                && self.matcher.arguments(sugar, form, 0).is_some() => {}
            None => match &mut self.findings {
                Some(findings) => findings.was_refused = true,
                None => drop(self.roles.error.get_or_insert_with(|| self.matcher.no_clause(sugar, form))),
            },
        }
    }

    /// `None` if an argument is built around the user's syntax, as an accumulator is.
    fn key(&mut self, sugar: usize, form: &Scrutinee, awaited: &[Scrutinee], chain: Chain) -> Option<UseKey> {
        let (mut rest, mut arguments) = (self.matcher.enter(form.clone()), Vec::new());
        while let (At::Template, Some(argument)) = (rest.at.clone(), self.matcher.pop(&mut rest)) {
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

    fn holds_users_syntax(&mut self, scrutinee: &Scrutinee) -> bool {
        match (&scrutinee.at, &scrutinee.term) {
            (At::Code(_), term) => !matches!(term, Term::Nil) || !scrutinee.is_rest,
            (At::Template, Term::Name(name)) => {
                !name.is_provisional() || self.is_from_first_template(scrutinee) || self.has_first_mark(*name)
            }
            (At::Template, Term::Pair(_)) if self.may_go_on() => {
                let mut rest = self.matcher.enter(scrutinee.clone());
                while let Some(element) = self.matcher.pop(&mut rest) {
                    if deeper(|| self.holds_users_syntax(&element)) {
                        return true;
                    }
                }
                self.holds_users_syntax(&rest)
            }
            _ => false,
        }
    }

    fn finish(mut self) -> Roles {
        self.drain();
        self.roles.error = self.matcher.error.take().or(self.roles.error);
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
        self.roles.has_computed = self.matcher.probes.has_computed;
        let Roles { links, captured, clauses, error, bound_twice, has_computed, .. } = &self.roles;
        self.roles.is_by_shape = !(self.looked_inside || *has_computed)
            && (captured.is_empty() && error.is_none() && bound_twice.is_none())
            && links.iter().all(|link| link.position.is_some())
            && clauses.iter().all(|&(sugar, _)| !self.matcher.cx.sugar(sugar).has_value_patterns);
        self.roles
    }
}

fn is_argument(scrutinee: &Scrutinee) -> bool {
    let is_rest_of_list = scrutinee.is_rest && matches!(scrutinee.term, Term::Pair(_) | Term::Nil);
    scrutinee.position.root == 0 && !scrutinee.indirect && !is_rest_of_list && matches!(scrutinee.at, At::Code(_))
}
