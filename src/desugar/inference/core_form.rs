//! A core form within a speculative expansion: its binders, its body's definitions, and what it quotes.

use super::{BindingInference, is_argument};
use crate::desugar::roles::Link;
use crate::language::Pattern;
use crate::rewrite::{At, Body, Chain, Scrutinee, repeated};
use crate::syntax::Diagnostic;
use crate::term::{Scope, Term, deeper};

impl BindingInference<'_> {
    /// Whether it fits the grammar.
    pub(super) fn core_form(&mut self, form: &Scrutinee, outside: Chain) -> bool {
        let language = self.matcher.language;
        let own = Scrutinee { position: self.matcher.new_root(), indirect: false, is_rest: false, ..form.clone() };
        let start = self.matcher.probes.examined.as_ref().map_or(0, Vec::len);
        let layout = self.matcher.layout(&own);
        let mut examined = self.matcher.probes.examined.iter_mut().flat_map(|all| all.drain(start..));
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
        let paths: Vec<&[u32]> = layout.parts.iter().map(|part| &part.scrutinee.position.path[..]).collect();
        let mut scrutinees = Vec::new();
        self.scrutinees_at(form.clone(), &paths, 0, &mut scrutinees);

        let binders = layout.parts.iter().zip(&scrutinees).filter(|(part, one)| part.is_binder && is_argument(one));
        if let Some((first, second)) = layout.is_distinct.then(|| repeated(binders.map(|(_, one)| one))).flatten() {
            self.roles.bound_twice =
                first.term.as_symbol().map(|name| Diagnostic::bound_twice(name, first.span, second.span));
        }

        let mut inside: Vec<(Chain, Scope)> = Vec::new();
        for link in &layout.links {
            let (outer, scope) = link.outer.map_or((outside, self.scope.clone()), |outer| inside[outer].clone());
            let binder =
                paths.binary_search(&&link.binder.position.path[..]).ok().and_then(|index| scrutinees.get(index));
            let scope = match binder.map(|binder| &binder.term) {
                Some(Term::Name(name)) if language.has_definitions() || self.findings.is_some() => {
                    scope.extend([*name])
                }
                _ => scope,
            };
            // A template's own binder reaches none of the user's syntax.
            let binder = binder.filter(|binder| !matches!(binder.term, Term::Name(name) if name.is_provisional()));
            let chain = binder.map_or(outer, |binder: &Scrutinee| {
                let position = is_argument(binder).then(|| binder.position.clone());
                self.link(Link { binder: binder.term.clone(), position, defined: None, outer })
            });
            inside.push((chain, scope));
        }
        let here = (outside, self.scope.clone());
        let around = |chain: Chain| chain.map_or(&here, |link| &inside[link]).clone();
        let enclosed: Vec<_> = layout.parts.iter().zip(&scrutinees).filter(|(part, _)| part.is_enclosed).collect();
        let first = enclosed.first().and_then(|(part, _)| part.chains.first());
        let forms = enclosed.iter().map(|(_, scrutinee)| *scrutinee);
        let body = first.map(|&chain| self.body(forms, around(chain), layout.is_distinct));
        for (part, scrutinee) in layout.parts.iter().zip(scrutinees).rev() {
            if is_argument(&scrutinee) && (part.is_binder || part.is_assigned) {
                let own = self.part(&scrutinee);
                (own.is_binder, own.is_assigned) =
                    (own.is_binder || part.is_binder, own.is_assigned || part.is_assigned);
            } else if !part.is_binder && part.chains.is_empty() {
                self.quote(scrutinee.clone());
            }
            let places = part
                .chains
                .iter()
                .map(|&chain| body.clone().filter(|_| part.is_enclosed).unwrap_or_else(|| around(chain)));
            self.pending.extend(places.map(|(chain, scope)| (scrutinee.clone(), chain, scope)));
        }
        layout.fits
    }

    fn link(&mut self, link: Link) -> Chain {
        self.roles.links.push(link);
        Some(self.roles.links.len() - 1)
    }

    /// The chain and the scope inside a body's definitions.
    pub(super) fn body<'f>(
        &mut self,
        forms: impl Iterator<Item = &'f Scrutinee>,
        (outer, scope): (Chain, Scope),
        is_distinct: bool,
    ) -> (Chain, Scope) {
        let mut body = Body::new(self.matcher.cx, &scope, self.matcher.next_mark);
        for form in forms {
            if self.is_surely_an_expression(form) {
                continue;
            }
            self.looked_inside = true;
            if let Err(error) = body.scan(&self.matcher.flatten(form.clone()), form.span) {
                self.roles.error.get_or_insert(error);
            }
        }
        self.matcher.next_mark = body.last_mark;
        if is_distinct && self.roles.defined_twice.is_none() {
            self.roles.defined_twice = body.defined_twice();
        }
        let defined = Some(body.defined.without_provisional_names()).filter(|defined| !defined.names.is_empty());
        let link = defined.map(|defined| Link { binder: Term::Nil, position: None, defined: Some(defined), outer });
        (link.map_or(outer, |link| self.link(link)), body.scope)
    }

    /// Whether a template heads a form with a keyword that no definition has.
    fn is_surely_an_expression(&mut self, form: &Scrutinee) -> bool {
        let language = self.matcher.language;
        let is_own = matches!(form.at, At::Template) && matches!(form.term.at(&[0]), Some(Term::Name(_)));
        let head = (is_own && form.term.as_pair().is_some()).then(|| self.matcher.head_name(form)).flatten();
        head.is_some_and(|head| {
            let is_another = |first: &Pattern| first.as_name().is_some_and(|name| name != head);
            language.is_keyword(head)
                && language.definitions.iter().all(|one| one.left.at(&[0]).is_some_and(is_another))
        })
    }

    fn quote(&mut self, syntax: Scrutinee) {
        if is_argument(&syntax) {
            self.part(&syntax).is_quoted = true;
        } else if syntax.term.as_pair().is_some() && self.may_go_on() {
            let mut rest = self.matcher.enter(syntax);
            while let Some(element) = self.matcher.pop(&mut rest) {
                deeper(|| self.quote(element));
            }
            self.quote(rest);
        }
    }

    /// The scrutinees at sorted paths, each with the position that it came from.
    fn scrutinees_at(&mut self, scrutinee: Scrutinee, mut paths: &[&[u32]], depth: usize, found: &mut Vec<Scrutinee>) {
        while paths.first().is_some_and(|path| path.len() == depth) {
            found.push(scrutinee.clone());
            paths = &paths[1..];
        }
        let (mut rest, mut index) = (self.matcher.enter(scrutinee), 0);
        while !paths.is_empty()
            && let Some(element) = self.matcher.pop(&mut rest)
        {
            let (here, later) = paths.split_at(paths.iter().take_while(|path| path[depth] == index).count());
            deeper(|| self.scrutinees_at(element, here, depth + 1, found));
            (paths, index) = (later, index + 1);
        }
        found.extend(paths.iter().map(|_| rest.clone()));
    }
}
