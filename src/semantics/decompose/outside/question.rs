//! A form as it is put to the core, and the core's answer as a form.
//!
//! The core cannot substitute into a placeholder. So an answer is good only if each placeholder in it has the same
//! variables bound as it had in the question. Otherwise that placeholder is opened as far as the variable goes, and
//! only there are sugars expanded early.

use hashbrown::{HashMap, HashSet};

use super::probes::{number_of, placeholder};
use crate::language::{Callee, Shape};
use crate::rewrite::{GlobalContext, Matcher, expand_once, sugar_used};
use crate::syntax::Diagnostic;
use crate::term::{Ident, Mark, Position, Scope, Span, Stamp, Symbol, Term, deeper};

/// The core is to see the term at this path, and all that mentions the variable within it.
pub struct ShownSubterm {
    pub path: Vec<u32>,
    pub variable: Option<Ident>,
}

pub struct Placeholder {
    term: Term,
    scope: Scope,
    pub path: Vec<u32>,
    /// Whether it is at that path in the form itself, and under none of its binders.
    pub is_an_operand: bool,
}

pub struct Question<'q> {
    cx: &'q GlobalContext,
    openings: &'q [ShownSubterm],
    /// With the names that the core is given.
    pub term: Term,
    pub placeholders: Vec<Placeholder>,
    /// The variables that the core would confuse with another name, and what it knows them as.
    aliases: HashMap<Ident, Symbol>,
    taken: HashSet<Symbol>,
    last_mark: Mark,
    size: usize,
}

/// Where a subterm is.
#[derive(Clone, Default)]
struct SubtermSite {
    path: Vec<u32>,
    scope: Scope,
    /// The variables that the core is to see here.
    wanted: Vec<Ident>,
    expansions: usize,
}

struct AskedOperand {
    position: Position,
    term: Term,
    span: Span,
    /// The form's own binders that reach it; `None` if it is one of them.
    binders: Option<Vec<Ident>>,
}

impl<'q> Question<'q> {
    pub fn new(
        cx: &'q GlobalContext,
        (form, span): (&Term, Span),
        openings: &'q [ShownSubterm],
    ) -> Result<Self, Diagnostic> {
        let (taken, last_mark) = (names_in(form).iter().map(|name| name.symbol()).collect(), form.marks().greatest());
        let (term, placeholders, aliases) = Default::default();
        let mut question = Question { cx, openings, term, placeholders, aliases, taken, last_mark, size: 0 };
        let term = question.layer(form, span, &SubtermSite::default())?;
        question.term = term.map_atoms(&mut |atom| atom.as_symbol().map_or_else(|| atom.clone(), Term::symbol));
        Ok(question)
    }

    fn layer(&mut self, form: &Term, span: Span, site: &SubtermSite) -> Result<Term, Diagnostic> {
        let mut parts = Vec::new();
        for AskedOperand { position, term, span, binders } in operands(self.cx, form, span, &site.scope) {
            let part = match (binders, term) {
                (None, Term::Name(binder)) => self.variable(binder),
                (None, other) => other,
                (Some(binders), term) => {
                    let wanted = site.wanted.iter().copied().filter(|name| !binders.contains(name)).collect();
                    let path = [&site.path[..], &position.path].concat();
                    let inner = SubtermSite { path, scope: extended(&site.scope, binders), wanted, ..*site };
                    deeper(|| self.subterm(term, span, inner))?
                }
            };
            parts.push((position, part));
        }
        Ok(form.fill(parts.iter().map(|(position, part)| (position, part.clone()))))
    }

    fn subterm(&mut self, mut term: Term, span: Span, mut site: SubtermSite) -> Result<Term, Diagnostic> {
        let (cx, here) = (self.cx, self.openings.iter().filter(|opening| opening.path == site.path));
        let is_opened = here.clone().any(|opening| opening.variable.is_none());
        site.wanted.extend(here.filter_map(|opening| opening.variable));
        loop {
            self.size += 1;
            cx.limits.signal.poll()?;
            if self.size > cx.limits.size {
                return Err(cx.limits.too_large("a term for the outside core"));
            }
            let mut matcher = Matcher::of_syntax(cx, site.scope.clone());
            let (form, sugar) = (matcher.root(&term, span), sugar_used(cx, &term, &site.scope));
            if let Term::Name(name) = term
                && site.scope.find(name).is_some()
            {
                return Ok(self.variable(name));
            }
            let is_wanted = !site.wanted.is_empty()
                && mentioned(cx, &term, &site.wanted).iter().any(|name| site.wanted.contains(name));
            if !is_opened && !is_wanted && !matcher.is_value(&form) {
                let is_an_operand = site.expansions == 0 && site.scope.depth() == 0;
                self.placeholders.push(Placeholder { term, scope: site.scope, path: site.path, is_an_operand });
                return Ok(placeholder(self.placeholders.len() - 1));
            }
            let Some(sugar) = sugar else { return self.layer(&term, span, &site) };
            let refusal = |why: &str| {
                let error =
                    Diagnostic::invalid(format!("the outside core needs `{}` expanded, {why}", cx.sugar(sugar).name));
                error
                    .at(span, "in this use")
                    .note("a sugar is expanded wherever the core would have to substitute into it")
            };
            if site.expansions == MAX_EXPANSIONS {
                return Err(refusal("and its expansion does not end"));
            }
            let expansion = expand_once(&mut matcher, sugar, &form, &mut self.last_mark)?;
            let (expansion, _) = expansion.ok_or_else(|| refusal("and its clause depends on a value"))?;
            (term, site.expansions) = (matcher.flatten(expansion), site.expansions + 1);
        }
    }

    fn variable(&mut self, name: Ident) -> Term {
        if name.mark() == 0 && !self.cx.language.is_reserved(name.symbol()) {
            return Term::Name(name);
        }
        let unused = || {
            let mut spellings = (1..).map(|number| Symbol::new(&format!("{}_{number}", name.symbol())));
            spellings.find(|spelling| self.taken.insert(*spelling)).expect("there is no end to them")
        };
        Term::symbol(*self.aliases.entry(name).or_insert_with(unused))
    }

    /// The reduct; or else what must be opened, because the core would have substituted into it.
    pub fn read(&self, answer: &Term) -> Result<Term, Vec<ShownSubterm>> {
        // A variable that hides a keyword keeps its alias, since the core's keywords come back with no marks.
        let marked = self.aliases.iter().filter(|(name, _)| name.mark() != 0);
        let originals: HashMap<Symbol, Ident> = marked.map(|(name, alias)| (*alias, *name)).collect();
        let answer = self.with_origins(answer, &lists_in(&self.term)).map_atoms(&mut |atom| {
            atom.as_symbol()
                .and_then(|alias| originals.get(&alias))
                .map_or_else(|| atom.clone(), |name| Term::Name(*name))
        });
        let mut openings = Vec::new();
        self.compare_scopes(&answer, &Scope::default(), &mut openings);
        let put_back = |atom: &Term| number_of(atom).map_or(atom, |number| &self.placeholders[number].term).clone();
        if openings.is_empty() { Ok(answer.map_atoms(&mut { put_back })) } else { Err(openings) }
    }

    fn compare_scopes(&self, term: &Term, scope: &Scope, openings: &mut Vec<ShownSubterm>) {
        if let Some(Placeholder { term, scope: before, path, .. }) =
            number_of(term).map(|number| &self.placeholders[number])
        {
            let bound: Vec<Ident> = before.frames().chain(scope.frames()).flatten().copied().collect();
            let differs = |name: &Ident| before.find(*name).is_some() != scope.find(*name).is_some();
            let names = mentioned(self.cx, term, &bound).into_iter().filter(differs);
            openings.extend(names.map(|name| ShownSubterm { path: path.clone(), variable: Some(name) }));
        }
        for AskedOperand { term, binders, .. } in operands(self.cx, term, Span::NONE, scope) {
            deeper(|| self.compare_scopes(&term, &extended(scope, binders.unwrap_or_default()), openings));
        }
    }

    /// A list of the answer has the origin and the places of a list of the question that it is an instance of. Any
    /// other was built by the step, and has the origin of the redex.
    fn with_origins(&self, answer: &Term, lists: &[&Term]) -> Term {
        match lists.iter().find(|list| answer.as_pair().is_some() && self.is_instance(answer, list)) {
            Some(list) => self.stamped_like(answer, list, lists),
            None => {
                let items: Vec<_> =
                    answer.cells().map(|cell| (deeper(|| self.with_origins(&cell.head, lists)), Span::NONE)).collect();
                Term::form(items, answer.end().clone(), Stamp::generated(self.term.origin()))
            }
        }
    }

    fn stamped_like(&self, answer: &Term, model: &Term, lists: &[&Term]) -> Term {
        let Some(first) = model.as_pair() else { return self.with_origins(answer, lists) };
        let pairs = answer.cells().zip(model.cells());
        let items: Vec<_> = pairs
            .map(|(cell, like)| (deeper(|| self.stamped_like(&cell.head, &like.head, lists)), like.span))
            .collect();
        Term::form(items, answer.end().clone(), first.stamp())
    }

    /// Whether a term is `model` with some terms in place of its variables.
    fn is_instance(&self, term: &Term, model: &Term) -> bool {
        let is_keyword = |atom: &Term| atom.as_symbol().is_some_and(|name| self.cx.language.is_keyword(name));
        match (term, model) {
            (_, Term::Name(_)) if !is_keyword(model) => !is_keyword(term),
            (Term::Pair(a), Term::Pair(b)) => {
                deeper(|| self.is_instance(&a.head, &b.head) && self.is_instance(&a.tail, &b.tail))
            }
            _ => term.same(model),
        }
    }
}

/// Each expansion is searched for the variable again, so a sugar that unrolls without end is given up on early.
const MAX_EXPANSIONS: usize = 500;

/// A core form's subterms and binders.
fn operands(cx: &GlobalContext, form: &Term, span: Span, scope: &Scope) -> Vec<AskedOperand> {
    if form.as_pair().is_none() {
        return Vec::new();
    }
    let mut matcher = Matcher::of_syntax(cx, scope.clone());
    let layout = matcher.layout(&matcher.root(form, span));
    let binder = |link: usize| if let Term::Name(name) = layout.links[link].binder.term { Some(name) } else { None };
    let parts = layout.parts.iter().filter(|part| part.is_binder || !part.chains.is_empty());
    parts
        .map(|part| AskedOperand {
            position: part.scrutinee.position.clone(),
            term: part.scrutinee.term.clone(),
            span: part.scrutinee.span,
            binders: (!part.is_binder).then(|| layout.chain(part.chains[0]).filter_map(binder).collect()),
        })
        .collect()
}

fn extended(scope: &Scope, binders: Vec<Ident>) -> Scope {
    if binders.is_empty() { scope.clone() } else { scope.extend(binders) }
}

/// The names that a term holds, and those of `bound` that a sugar in it might capture.
fn mentioned(cx: &GlobalContext, term: &Term, bound: &[Ident]) -> HashSet<Ident> {
    let mut names = names_in(term);
    if names.iter().any(|name| cx.language.sugar_named.contains_key(&name.symbol())) {
        let parts = cx.language.clauses().flat_map(|clause| clause.rights()).flat_map(|right| right.parts());
        let captured = parts.filter_map(|part| match &part.shape {
            Shape::Call(call) if matches!(call.callee, Callee::Capture) => Some(call.arguments[0].as_name()),
            _ => None,
        });
        let captured: Vec<Option<Symbol>> = captured.collect();
        names.extend(bound.iter().filter(|name| captured.iter().any(|one| one.is_none_or(|one| one == name.symbol()))));
    }
    names
}

fn names_in(term: &Term) -> HashSet<Ident> {
    let elements = lists_in(term).into_iter().flat_map(Term::cells).map(|cell| &cell.head);
    elements.chain([term]).filter_map(|part| if let Term::Name(name) = part { Some(*name) } else { None }).collect()
}

/// Outermost first.
fn lists_in(term: &Term) -> Vec<&Term> {
    let (mut lists, mut next) = (vec![term], 0);
    while let Some(list) = lists.get(next) {
        lists.extend(list.cells().map(|cell| &cell.head).filter(|head| head.as_pair().is_some()));
        next += 1;
    }
    lists
}
