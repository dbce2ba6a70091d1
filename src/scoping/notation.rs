//! A scope rule in the notation of `binding` declarations, with remarks for what that cannot say.

use super::rule::{Binder, Claim, Extent, Facts, Metavariable, ScopeRule};
use crate::language::Clause;

pub struct Written {
    /// Absent if the notation can say nothing of the clause.
    pub declaration: Option<String>,
    pub comments: Vec<String>,
}

impl ScopeRule<'_> {
    pub fn written(&self) -> Written {
        let left = &self.clause.left;
        let Some(facts) = &self.facts else {
            let comment = format!("{left} has no scope rule: no made-up use of this clause expands");
            return Written { declaration: None, comments: vec![comment] };
        };
        let writer = Writer { clause: self.clause, facts };
        let (claims, remarks) = (writer.claims(), writer.remarks());
        let verdict = if facts.binders.is_empty() { " binds nothing" } else { "" };
        let heading = claims.is_empty().then(|| format!("{left}{verdict}"));
        Written {
            declaration: (!claims.is_empty()).then(|| format!("binding {left} {}", claims.join("  "))),
            comments: heading.into_iter().chain(remarks.iter().map(|remark| format!("  {remark}"))).collect(),
        }
    }
}

struct Writer<'w> {
    clause: &'w Clause,
    facts: &'w Facts,
}

impl Writer<'_> {
    fn name(&self, variable: Metavariable) -> &'static str {
        self.clause.variables[variable].name.text()
    }

    fn names(&self, variables: &[Metavariable]) -> String {
        variables.iter().map(|&variable| self.name(variable)).collect::<Vec<_>>().join(" ")
    }

    fn claims_of(&self, binder: Binder) -> impl Iterator<Item = &Claim> {
        self.facts.claims.iter().filter(move |claim| claim.binder == binder)
    }

    fn shared_ellipses(&self, binder: Metavariable, term: Metavariable) -> usize {
        let [binder, term] = [binder, term].map(|variable| &self.clause.variables[variable].ellipses);
        binder.iter().zip(term).take_while(|(a, b)| a == b).count()
    }

    /// Whether `binds` can say it. It pairs a binder with all its terms alike, by the fewest ellipses that it
    /// shares with any of them, or with none of them if it is followed by `...`.
    fn is_declarable(&self, claim: &Claim) -> bool {
        let Binder::Whole(binder) = claim.binder else { return false };
        let pairing = |claim: &Claim| match claim.extent {
            Extent::Every => Some(0),
            Extent::ByTurn { depth, earlier: false, same: true, later: false } => Some(depth),
            _ => None,
        };
        let least = self.claims_of(claim.binder).filter_map(pairing).min();
        pairing(claim).is_some_and(|depth| {
            Some(depth) == least && (depth == 0 || depth == self.shared_ellipses(binder, claim.term))
        })
    }

    fn claims(&self) -> Vec<String> {
        // Binders with the same scope share a claim.
        let mut scopes: Vec<(String, Vec<Metavariable>)> = Vec::new();
        for &binder in &self.facts.binders {
            let declared: Vec<&Claim> = self.claims_of(binder).filter(|claim| self.is_declarable(claim)).collect();
            let (Binder::Whole(variable), false) = (binder, declared.is_empty()) else { continue };
            let would_pair = |one: &&Claim| one.extent == Extent::Every && self.shared_ellipses(variable, one.term) > 0;
            let name = format!("{}{}", self.name(variable), if declared.iter().all(would_pair) { " ..." } else { "" });
            let terms: Vec<_> = declared.iter().map(|claim| claim.term).collect();
            match scopes.iter_mut().find(|(_, known)| *known == terms) {
                Some((binders, _)) => *binders += &format!(" {name}"),
                None => scopes.push((name, terms)),
            }
        }
        let binds = scopes.iter().map(|(binders, terms)| format!("binds {binders} in {}", self.names(terms)));
        let assigns = self.facts.assigned.iter().map(|&variable| format!("assigns {}", self.name(variable)));
        let encloses = self.only_body().map(|body| format!("encloses {}", self.name(body)));
        binds.chain(assigns).chain(encloses).collect()
    }

    /// A declaration has room for one body, of one metavariable.
    fn only_body(&self) -> Option<Metavariable> {
        let [body] = &self.facts.bodies[..] else { return None };
        let [forms] = body[..] else { return None };
        (self.clause.variables[forms].ellipses.len() <= 1).then_some(forms)
    }

    fn remarks(&self) -> Vec<String> {
        let Facts { binders, also_references, bodies, exports, spliced, needs, .. } = self.facts;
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
        let unsaid: Vec<&Claim> = self.claims_of(binder).filter(|claim| !self.is_declarable(claim)).collect();
        let (whole, partial): (Vec<&Claim>, _) = unsaid.iter().partition(|claim| claim.extent == Extent::Every);
        let whole = (!whole.is_empty()).then(|| self.names(&whole.iter().map(|claim| claim.term).collect::<Vec<_>>()));
        let places: Vec<String> = whole.into_iter().chain(partial.iter().map(|claim| self.place(claim))).collect();
        let is_by_turn = unsaid.iter().any(|claim| matches!(claim.extent, Extent::ByTurn { .. }));
        let subject = match binder {
            Binder::Whole(variable) if is_by_turn => format!("each {}", self.name(variable)),
            Binder::Inside(variable) if is_by_turn => format!("what each {} declares", self.name(variable)),
            _ => self.described(binder),
        };
        (!places.is_empty()).then(|| format!("binds {subject} in {}", places.join(" and in ")))
    }

    fn place(&self, claim: &Claim) -> String {
        let term = self.name(claim.term);
        match claim.extent {
            Extent::Every => term.to_owned(),
            Extent::ByTurn { earlier, same, later, .. } => match (earlier, same, later) {
                (false, _, false) => format!("its own {term}"),
                (true, _, true) => format!("every {term} but its own"),
                (_, false, _) => format!("every {} {term}", if later { "later" } else { "earlier" }),
                (_, true, _) => format!("its own and every {} {term}", if later { "later" } else { "earlier" }),
            },
            Extent::SomeCopies => format!("only some copies of {term}"),
            Extent::Irregular => format!("{term} in some cases only"),
        }
    }
}
