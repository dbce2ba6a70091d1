//! A scope rule in the notation of `binding` declarations, with remarks for what that cannot say.

use super::rule::{Binder, ScopeClaim, ScopeExtent, ScopeFacts, ScopeRule, VariableIndex};
use crate::analysis::Derived;
use crate::language::Clause;
use crate::rewrite::GlobalContext;
use crate::syntax::declaration;
use crate::term::{Span, Symbol};

impl ScopeRule<'_> {
    pub fn derived(&self, cx: &GlobalContext) -> Vec<Derived> {
        let left = cx.pattern_text(&self.clause.left);
        let Some(facts) = &self.facts else {
            return vec![Derived::Comment(format!("{left} has no scope rule: no sample use of this clause expands"))];
        };
        let writer = Writer { clause: self.clause, facts };
        let first = match writer.claims() {
            claims if !claims.is_empty() => Derived::Binding(self.clause.left.clone(), claims),
            _ => Derived::Comment(format!("{left}{}", if facts.binders.is_empty() { " binds nothing" } else { "" })),
        };
        let remarks = writer.remarks().into_iter().map(|remark| Derived::Comment(format!("  {remark}")));
        [first].into_iter().chain(remarks).collect()
    }
}

struct Writer<'w> {
    clause: &'w Clause,
    facts: &'w ScopeFacts,
}

impl Writer<'_> {
    fn name(&self, variable: VariableIndex) -> &'static str {
        self.clause.variables[variable].name.text()
    }

    fn names(&self, variables: &[VariableIndex]) -> String {
        variables.iter().map(|&variable| self.name(variable)).collect::<Vec<_>>().join(" ")
    }

    fn claims_of(&self, binder: Binder) -> impl Iterator<Item = &ScopeClaim> {
        self.facts.claims.iter().filter(move |claim| claim.binder == binder)
    }

    fn shared_ellipses(&self, binder: VariableIndex, term: VariableIndex) -> usize {
        let [binder, term] = [binder, term].map(|variable| &self.clause.variables[variable].ellipses);
        binder.iter().zip(term).take_while(|(a, b)| a == b).count()
    }

    /// Whether `binds` can say it. It pairs a binder with all its terms alike, by the fewest ellipses that it
    /// shares with any of them, or with none of them if it is followed by `...`.
    fn is_declarable(&self, claim: &ScopeClaim) -> bool {
        let Binder::Whole(binder) = claim.binder else { return false };
        let pairing = |claim: &ScopeClaim| match claim.extent {
            ScopeExtent::Every => Some(0),
            ScopeExtent::ByTurn { depth, earlier: false, same: true, later: false } => Some(depth),
            _ => None,
        };
        let least = self.claims_of(claim.binder).filter_map(pairing).min();
        pairing(claim).is_some_and(|depth| {
            Some(depth) == least && (depth == 0 || depth == self.shared_ellipses(binder, claim.term))
        })
    }

    fn claims(&self) -> Vec<declaration::Claim> {
        let name = |&variable: &VariableIndex| (self.clause.variables[variable].name, Span::NONE);
        // Binders with the same scope share a claim.
        let mut scopes: Vec<(Vec<_>, Vec<_>)> = Vec::new();
        for &binder in &self.facts.binders {
            let declared: Vec<&ScopeClaim> = self.claims_of(binder).filter(|claim| self.is_declarable(claim)).collect();
            let (Binder::Whole(variable), false) = (binder, declared.is_empty()) else { continue };
            let would_pair =
                |one: &&ScopeClaim| one.extent == ScopeExtent::Every && self.shared_ellipses(variable, one.term) > 0;
            let dots = declared.iter().all(would_pair).then(|| (Symbol::new("..."), Span::NONE));
            let binder = [name(&variable)].into_iter().chain(dots);
            let terms: Vec<_> = declared.iter().map(|claim| name(&claim.term)).collect();
            match scopes.iter_mut().find(|(_, known)| *known == terms) {
                Some((binders, _)) => binders.extend(binder),
                None => scopes.push((binder.collect(), terms)),
            }
        }
        let binds = scopes.into_iter().map(|(binders, bodies)| declaration::Claim::Binds { binders, bodies });
        let assigns = self.facts.assigned.iter().map(name).map(declaration::Claim::Assigns);
        let encloses = self.only_body().map(|body| declaration::Claim::Encloses(name(&body)));
        binds.chain(assigns).chain(encloses).collect()
    }

    /// A declaration has room for one body, of one metavariable.
    fn only_body(&self) -> Option<VariableIndex> {
        let [body] = &self.facts.bodies[..] else { return None };
        let [forms] = body[..] else { return None };
        (self.clause.variables[forms].ellipses.len() <= 1).then_some(forms)
    }

    fn remarks(&self) -> Vec<String> {
        let ScopeFacts { binders, also_references, bodies, exports, spliced, needs, .. } = self.facts;
        let mut remarks: Vec<String> = binders.iter().filter_map(|&binder| self.remark_on(binder)).collect();
        remarks
            .extend(also_references.iter().map(|&one| format!("{} also refers to an outer variable", self.name(one))));
        for body in bodies.iter().filter(|_| self.only_body().is_none()) {
            remarks.push(format!("encloses {} as one body", self.names(body)));
        }
        if !exports.is_empty() {
            let exports: Vec<String> = exports.iter().map(|&binder| self.described(binder)).collect();
            remarks.push(format!("exports {} to the body around it", exports.join(", ")));
        }
        if !spliced.is_empty() {
            remarks.push(format!("exports any definitions in {} to the body around it", self.names(spliced)));
        }
        remarks.extend(needs.iter().map(|name| format!("needs `{name}` to be bound around it")));
        remarks
    }

    fn described(&self, binder: Binder) -> String {
        match binder {
            Binder::Whole(variable) => self.name(variable).to_owned(),
            Binder::Inside(variable) => format!("what {} declares", self.name(variable)),
            Binder::Captured(name) => format!("the name `{name}`"),
        }
    }

    fn remark_on(&self, binder: Binder) -> Option<String> {
        if self.claims_of(binder).next().is_none() && !self.facts.exports.contains(&binder) {
            return Some(format!("binds {} in none of its parts", self.described(binder)));
        }
        let unsupported: Vec<&ScopeClaim> = self.claims_of(binder).filter(|claim| !self.is_declarable(claim)).collect();
        let (whole, partial): (Vec<&ScopeClaim>, _) =
            unsupported.iter().partition(|claim| claim.extent == ScopeExtent::Every);
        let whole = (!whole.is_empty()).then(|| self.names(&whole.iter().map(|claim| claim.term).collect::<Vec<_>>()));
        let places: Vec<String> = whole.into_iter().chain(partial.iter().map(|claim| self.place(claim))).collect();
        let is_by_turn = unsupported.iter().any(|claim| matches!(claim.extent, ScopeExtent::ByTurn { .. }));
        let subject = match binder {
            Binder::Whole(variable) if is_by_turn => format!("each {}", self.name(variable)),
            Binder::Inside(variable) if is_by_turn => format!("what each {} declares", self.name(variable)),
            _ => self.described(binder),
        };
        (!places.is_empty()).then(|| format!("binds {subject} in {}", places.join(" and in ")))
    }

    fn place(&self, claim: &ScopeClaim) -> String {
        let term = self.name(claim.term);
        match claim.extent {
            ScopeExtent::Every => term.to_owned(),
            ScopeExtent::ByTurn { earlier, same, later, .. } => match (earlier, same, later) {
                (false, _, false) => format!("its own {term}"),
                (true, _, true) => format!("every {term} but its own"),
                (_, false, _) => format!("every {} {term}", if later { "later" } else { "earlier" }),
                (_, true, _) => format!("its own and every {} {term}", if later { "later" } else { "earlier" }),
            },
            ScopeExtent::SomeCopies => format!("only some copies of {term}"),
            ScopeExtent::Irregular => format!("{term} in some cases only"),
        }
    }
}
