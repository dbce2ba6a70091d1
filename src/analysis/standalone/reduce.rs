//! One symbolic step: the expansion of a sugar's use, or the firing of a rule.

use super::focus::SymbolicStep;
use super::matching::{Fit, Matched, SymbolicMatcher};
use super::template::SymbolicInstance;
use super::visible::hidden_in;
use super::{Ineligibility, eligible};
use crate::language::{Callee, Clause, Language, Pattern, Premise, Rule, Shape, Whole};
use crate::load::reach;
use crate::rewrite::GlobalContext;
use crate::term::{Mark, SugarId};

pub struct Reducer<'s> {
    pub cx: &'s GlobalContext,
    pub last_mark: Mark,
}

/// What a rule gives. Unless it is settled, calls or premises remain for the run to carry out.
pub struct SymbolicReduct {
    pub term: Pattern,
    pub premises: Vec<Premise>,
    pub is_settled: bool,
}

impl Reducer<'_> {
    fn fill(&self, clause: &Clause, matched: &Matched, template: &Pattern) -> Result<Pattern, Ineligibility> {
        SymbolicInstance { language: &self.cx.language, clause, matched, mark: self.last_mark }.fill(template)
    }

    pub fn expand_by(&mut self, clause: &Clause, matched: &Matched) -> Result<Pattern, Ineligibility> {
        if clause.computes() || clause.calls().next().is_some() {
            return Err(format!("the clause {} calls the metalanguage", clause.left));
        }
        self.last_mark += 1;
        self.fill(clause, matched, &clause.right[0])
    }

    /// `None` if the use is to stay as it is: it is recursive, or its clause is not yet known.
    pub fn expand(&mut self, sugar: SugarId, form: &Pattern) -> Option<Pattern> {
        let language = &*self.cx.language;
        let is_recursive = language.sugars_reached(&language.sugars[sugar].clauses, |_| true).contains(&sugar);
        if is_recursive || language.sugars[sugar].has_value_patterns {
            return None;
        }
        let (clause, matched) = clause_for(language, sugar, form)?;
        self.expand_by(clause, &matched).ok()
    }

    pub fn fire(&mut self, rule: &Rule, matched: &Matched) -> Result<SymbolicReduct, Ineligibility> {
        let (clause, name) = (&rule.clause, rule.name);
        let ([right], Whole::No) = (&clause.right[..], rule.whole) else {
            return Err(format!("the rule `{name}` has several results, or rewrites the whole program"));
        };
        let is_portable = |callee| {
            matches!(
                callee,
                Callee::Primitive(_) | Callee::Subst | Callee::Equal | Callee::Set | Callee::Print | Callee::Error
            )
        };
        if let Some((_, call)) = clause.calls().find(|(call, _)| !is_portable(call.callee)) {
            return Err(format!("the rule `{name}` needs {call}, which only a run can carry out"));
        }
        self.last_mark += 1;
        let premise = |premise: &Premise| match premise {
            Premise::When(condition) => self.fill(clause, matched, condition).map(Premise::When),
            Premise::Where { pattern, term, .. } if pattern.to_string() == "_" => Ok(Premise::Where {
                pattern: pattern.clone(),
                equal: Vec::new(),
                term: self.fill(clause, matched, term)?,
            }),
            Premise::Where { .. } => Err(format!("the rule `{name}` matches the result of a call")),
        };
        let premises = clause.premises.iter().map(premise).collect::<Result<Vec<_>, _>>()?;
        let term = self.substituted(self.fill(clause, matched, right)?)?;
        let is_pending =
            |part: &&Pattern| matches!(&part.shape, Shape::Call(call) if !matches!(call.callee, Callee::Subst));
        Ok(SymbolicReduct { is_settled: premises.is_empty() && !term.parts().iter().any(is_pending), term, premises })
    }

    /// Takes the steps beside the focus that only select from values, as `(first (list v1 v2))` does, where they
    /// are hidden. Such a step has no effect and cannot fail, so when it is taken makes no difference.
    pub fn simplify(&mut self, matcher: &SymbolicMatcher, term: &mut Pattern, focus: Option<&[usize]>) {
        let language = matcher.language;
        let looks_at_syntax =
            |head| language.sugar_named.get(&head).is_some_and(|&sugar| eligible::check(self.cx, sugar).is_err());
        if term.as_list().is_none() || language.takes_only_values(term) || term.head().is_some_and(looks_at_syntax) {
            return;
        }
        for (index, child) in term.children_mut().enumerate() {
            self.simplify(matcher, child, focus.and_then(|path| path.strip_prefix(&[index])));
        }
        if focus.is_none()
            && hidden_in(language, term).is_some()
            && let SymbolicStep::Rule(rule, matched, _) = matcher.next(term)
            && let Ok(SymbolicReduct { term: value, is_settled: true, .. }) = self.fire(rule, &matched)
            && language.takes_only_values(&value)
        {
            *term = value;
        }
    }

    /// Carries out each `subst` for a template's own names. One for the user's must wait for the run.
    fn substituted(&self, mut term: Pattern) -> Result<Pattern, Ineligibility> {
        for child in term.children_mut() {
            *child = self.substituted(child.clone())?;
        }
        let Shape::Call(call) = &mut term.shape else { return Ok(term) };
        if !matches!(call.callee, Callee::Subst) {
            return Ok(term);
        }
        let mut pairs = call.arguments.split_off(1);
        let count = pairs.len();
        for pair in pairs.extract_if(.., |pair| pair.as_list().is_some() && pair.head().is_some()) {
            self.replace(&mut call.arguments[0], pair.part(&[0]), pair.part(&[1]))?;
        }
        if pairs.is_empty() {
            return Ok(call.arguments.remove(0));
        }
        // What has been put in is the user's, and the user's binders must not reach it.
        if pairs.len() < count {
            return Err("it binds the user's variables together with its own".to_owned());
        }
        call.arguments.extend(pairs);
        Ok(term)
    }

    fn replace(&self, body: &mut Pattern, name: &Pattern, by: &Pattern) -> Result<(), Ineligibility> {
        let language = &*self.cx.language;
        let is_name =
            |part: &Pattern| matches!((&part.shape, &name.shape), (Shape::Literal(a), Shape::Literal(b)) if a.same(b));
        let (parts, reach) = (body.parts(), reach(self.cx, body));
        let may_be_rebound = |part: &Pattern| {
            let Some(&sugar) = part.head().and_then(|head| language.sugar_named.get(&head)) else { return false };
            let holds_name = |term: &Pattern| term.parts().into_iter().any(is_name);
            clause_for(language, sugar, part).map_or(holds_name(part), |(clause, matched)| {
                let mut variables = clause.variables.iter().enumerate();
                variables.any(|(index, one)| !one.is_term && matched.of(index).any(|(term, _)| holds_name(term)))
            })
        };
        if let Some(part) = parts.iter().find(|part| may_be_rebound(part)) {
            return Err(format!("{part} may bind `{name}` anew"));
        }
        let is_free = |id: usize| {
            is_name(parts[id])
                && reach[id].binds_for.is_none()
                && !reach[id].binders.iter().any(|&binder| is_name(parts[binder]))
        };
        let paths: Vec<_> =
            (0..parts.len()).filter(|&id| is_free(id)).filter_map(|id| body.path_to(parts[id])).collect();
        let binds_users_name =
            parts.iter().filter_map(|part| part.as_var()).any(|var| language.is_name_class(var.class));
        if !paths.is_empty() && binds_users_name {
            return Err(format!("the value of `{name}` may go under a binder of the user's"));
        }
        paths.iter().for_each(|path| *body = body.with_part(path, by.clone()));
        Ok(())
    }
}

/// The clause that a use takes, whatever its metavariables stand for.
fn clause_for<'l, 't>(language: &'l Language, sugar: SugarId, form: &'t Pattern) -> Option<(&'l Clause, Matched<'t>)> {
    let matcher = SymbolicMatcher { language, excluded: &[], as_syntax: true };
    let mut fits = language.sugars[sugar].clauses.iter().map(|clause| (clause, matcher.fit(&clause.left, form)));
    let (clause, (fit, matched)) = fits.find(|(_, (fit, _))| !matches!(fit, Fit::No))?;
    matches!(fit, Fit::Yes).then_some((clause, matched))
}
