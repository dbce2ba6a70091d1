//! Full desugaring: the eager engine, the reference for the lazy one, and the first half of the tag engines.
//!
//! Every expansion takes a mark of its own. A use whose clause depends on a value that is yet to be
//! computed stays as it is, for the machine to expand.

use std::rc::Rc;

use super::order::outside_in_error;
use super::tags::{ArgumentCopy, NodeId, Tags, Use};
use super::{Part, Roles, Shapes};
use crate::rewrite::{Body, GlobalContext, Matcher, Scrutinee, expand_once, sugar_used};
use crate::syntax::Diagnostic;
use crate::term::{Code, Mark, Position, Scope, Span, SugarId, Symbol, Term, deeper};

pub struct Desugarer<'s> {
    cx: &'s GlobalContext,
    /// The sugars to expand, if not all.
    pub only: Option<Vec<Symbol>>,
    /// The sugars of the uses that had to stay.
    pub postponed: Vec<Symbol>,
    /// Whether to desugar their other arguments too. That is good for comparing terms, and not for running them.
    pub enters_postponed: bool,
    /// If set, records what is done.
    pub tags: Option<&'s mut Tags>,
    /// Whether a use's arguments are desugared before it is. That needs `tags`, to know what is done already.
    pub is_inside_out: bool,
    pub expansions: u64,
    /// How many more expansions may be made.
    budget: usize,
    last_expanded: Option<Symbol>,
    last_mark: Mark,
    size: usize,
    shapes: Shapes,
}

/// Where a term is.
#[derive(Clone, Copy)]
struct TermSite<'p> {
    span: Span,
    scope: &'p Scope,
    /// The expansions that it came out of, since the last form that was in the source; and that form's number.
    depth: usize,
    root: u32,
    /// The sugar of the first of those expansions, which is the one to blame if they do not end.
    first_sugar: Option<Symbol>,
}

/// The desugared parts of a form, with their nodes if there are tags.
type Parts = Vec<(Position, NodeId)>;

enum UseResult {
    Expands(Term, Option<Box<Use>>),
    /// The arguments that meet value patterns.
    Awaits(Vec<Scrutinee>),
}

impl<'s> Desugarer<'s> {
    pub fn new(cx: &'s GlobalContext) -> Desugarer<'s> {
        Desugarer {
            cx,
            only: None,
            postponed: Vec::new(),
            enters_postponed: false,
            tags: None,
            is_inside_out: false,
            expansions: 0,
            budget: 0,
            last_expanded: None,
            last_mark: 0,
            size: 0,
            shapes: Shapes::default(),
        }
    }

    pub fn desugar(&mut self, program: &Code) -> Result<Rc<Code>, Diagnostic> {
        self.at_most(usize::MAX, program)
    }

    /// The program after one more expansion, and that sugar's name; `None` if there is none to make.
    pub fn expand_one(&mut self, program: &Code) -> Result<Option<(Rc<Code>, Symbol)>, Diagnostic> {
        let program = self.at_most(1, program)?;
        Ok(self.last_expanded.map(|sugar| (program, sugar)))
    }

    fn at_most(&mut self, expansions: usize, Code { syntax, scope, span, .. }: &Code) -> Result<Rc<Code>, Diagnostic> {
        (self.budget, self.size, self.last_expanded) = (expansions, 0, None);
        self.last_mark = self.last_mark.max(scope.greatest_mark()).max(syntax.marks().greatest());
        let (core, _) =
            self.term(syntax.clone(), TermSite { span: *span, scope, depth: 0, root: 0, first_sugar: None })?;
        Ok(Code::in_scope(core, *span, scope.clone()))
    }

    fn term(&mut self, mut term: Term, mut place: TermSite) -> Result<(Term, NodeId), Diagnostic> {
        let mut uses = Vec::new();
        let (core, mut node) = loop {
            if let Some(done) = self.tags.as_ref().and_then(|tags| tags.head(&term)) {
                break (term, done);
            }
            self.count(place)?;
            if !term.is_generated() && !matches!(term, Term::Name(name) if name.mark() != 0) {
                place = TermSite {
                    depth: if term.as_pair().is_some() { 0 } else { place.depth },
                    root: self.tags.as_mut().map_or(0, |tags| tags.new_root()),
                    ..place
                };
            }
            let Some(sugar) = self.sugar_to_expand(&term, place) else {
                let (form, parts) = self.parts(&term, place)?;
                break self.core(term, place, form, parts);
            };
            if place.depth == 0 {
                place.first_sugar = Some(self.cx.sugar(sugar).name);
            }
            match self.expand(sugar, &term, place)? {
                Ok((expansion, used)) => {
                    uses.extend(used.map(|used| (term, place.root, used)));
                    (term, place.depth) = (expansion, place.depth + 1);
                }
                Err((form, parts)) => break self.core(term, place, form, parts),
            }
        };
        while let Some(((source, root, used), tags)) = uses.pop().zip(self.tags.as_mut()) {
            node = tags.add_use(source, root, used, (&core, node));
        }
        Ok((core, node))
    }

    fn count(&mut self, TermSite { span, first_sugar, .. }: TermSite) -> Result<(), Diagnostic> {
        self.size += 1;
        if self.size > self.cx.limits.size {
            let what = first_sugar.map_or("the program".to_owned(), |sugar| format!("the expansion of `{sugar}`"));
            return Err(self.cx.limits.too_large(&what).at(span, "while expanding this").note(LAZY_HINT));
        }
        self.cx.limits.signal.poll()
    }

    fn core(&mut self, source: Term, place: TermSite, form: Term, parts: Parts) -> (Term, NodeId) {
        match &mut self.tags {
            Some(tags) => tags.add_core(source, place.root, form, parts),
            None => (form, 0),
        }
    }

    fn sugar_to_expand(&self, term: &Term, place: TermSite) -> Option<SugarId> {
        let is_wanted = |&id: &SugarId| self.only.as_ref().is_none_or(|only| only.contains(&self.cx.sugar(id).name));
        sugar_used(self.cx, term, place.scope).filter(|id| self.budget > 0 && is_wanted(id))
    }

    /// A use's expansion and its record; or, if it must wait for the run, the use as it stays.
    #[inline(never)]
    #[expect(clippy::type_complexity, reason = "it has one caller, which takes it apart at once")]
    fn expand(
        &mut self,
        sugar: SugarId,
        written: &Term,
        place: TermSite,
    ) -> Result<Result<(Term, Option<Box<Use>>), (Term, Parts)>, Diagnostic> {
        let (name, limits, inside) =
            (self.cx.sugar(sugar).name, &self.cx.limits, TermSite { depth: place.depth + 1, ..place });
        if place.depth >= limits.expansion_depth {
            return Err(limits
                .endless_expansion(place.first_sugar.unwrap_or(name))
                .at(place.span, "in this use")
                .note(LAZY_HINT));
        }
        let (mut form, mut parts) = if self.is_inside_out {
            self.arguments_first(name, written, inside)?
        } else {
            (written.clone(), Vec::new())
        };
        let mut attempt = self.attempt(sugar, &form, place)?;
        if let (UseResult::Awaits(awaited), false) = (&attempt, self.is_inside_out) {
            let awaited = awaited.iter().map(|one| (&one.position, &one.term, TermSite { span: one.span, ..inside }));
            (form, parts) = self.each(&form, awaited)?;
            attempt = self.attempt(sugar, &form, place)?;
        }
        let UseResult::Expands(expansion, mut used) = attempt else {
            self.postponed.extend((!self.postponed.contains(&name)).then_some(name));
            return Ok(Err(if self.enters_postponed { self.parts(&form, inside)? } else { (form, parts) }));
        };
        if let Some((used, tags)) = used.as_mut().zip(self.tags.as_ref()).filter(|_| !parts.is_empty()) {
            for piece in std::mem::take(&mut used.pieces) {
                tags.trace_back(&form, &parts, piece, &mut used.pieces);
            }
        }
        (self.budget, self.expansions, self.last_expanded) = (self.budget - 1, self.expansions + 1, Some(name));
        Ok(Ok((expansion, used)))
    }

    #[inline(never)]
    fn attempt(&mut self, sugar: SugarId, form: &Term, place: TermSite) -> Result<UseResult, Diagnostic> {
        let mut matcher = Matcher::of_syntax(self.cx, place.scope.clone());
        matcher.probes.examined = self.tags.is_some().then(Vec::new);
        let form = matcher.root(form, place.span);
        let sugar = matcher.sugar_of_occurrence(&form).unwrap_or(sugar);
        let Some((expansion, clause)) = expand_once(&mut matcher, sugar, &form, &mut self.last_mark)? else {
            return Ok(UseResult::Awaits(matcher.awaited_arguments(sugar, &form)));
        };
        let used = matcher.probes.examined.take().map(|mut examined| {
            examined.retain(|at| at.root == 0 && at.path.iter().any(|&index| index > 0));
            Box::new(Use { sugar, clause, pieces: ArgumentCopy::all_in(&mut matcher, expansion.clone()), examined })
        });
        Ok(UseResult::Expands(matcher.flatten(expansion), used))
    }

    /// A use with its arguments desugared. A helper's result is then there for the use's own patterns to match.
    fn arguments_first(&mut self, sugar: Symbol, form: &Term, place: TermSite) -> Result<(Term, Parts), Diagnostic> {
        let roles = Box::new(self.shapes.roles(self.cx, form, place.span, place.scope));
        if roles.error.is_some() {
            let positions: Vec<Position> = (0..form.cells().count() as u32)
                .map(|index| Position { root: 0, path: [index].into_iter().collect() })
                .collect();
            let uses = positions
                .iter()
                .zip(form.cells())
                .skip(1)
                .filter(|(_, cell)| self.sugar_to_expand(&cell.head, place).is_some());
            let uses: Vec<_> =
                uses.map(|(position, cell)| (position, &cell.head, TermSite { span: cell.span, ..place })).collect();
            return self.each(form, uses.into_iter());
        }
        let (desugared, parts) = self.parts_by(form, &roles, place)?;
        // A helper is there to be expanded before its caller is matched.
        let is_a_use = |at: &Position| {
            form.at(&at.path)
                .and_then(|part| self.sugar_to_expand(part, place))
                .is_some_and(|sugar| !self.cx.sugar(sugar).helper)
        };
        if roles.examined.iter().any(is_a_use)
            && Roles::of(self.cx, &desugared, place.span, place.scope).clauses != roles.clauses
        {
            return Err(outside_in_error(
                sugar,
                place.span,
                "with its arguments expanded, another clause would take this",
            ));
        }
        Ok((desugared, parts))
    }

    /// A form with the expansions that the definition scan makes in its body, where making them again would differ.
    #[inline(never)]
    fn with_definitions_expanded(&mut self, form: &Term, span: Span, scope: &Scope) -> Result<Term, Diagnostic> {
        let mut matcher = Matcher::of_syntax(self.cx, scope.clone());
        let root = matcher.root(form, span);
        if !self.cx.language.has_definitions() || !matcher.binds_anything(&root) {
            return Ok(form.clone());
        }
        let layout = matcher.layout(&root);
        let binders = layout.parts.iter().filter(|part| part.is_binder);
        let names =
            binders.filter_map(|part| if let Term::Name(name) = part.scrutinee.term { Some(name) } else { None });
        let (mut body, mut kept) =
            (Body::new(self.cx, &scope.extend(names.collect::<Vec<_>>()), self.last_mark), Vec::new());
        for Scrutinee { term, span, position, .. } in
            layout.parts.iter().filter(|part| part.is_enclosed).map(|part| &part.scrutinee)
        {
            kept.extend(body.scan(term, *span)?.map(|term| (position, term)));
        }
        self.last_mark = body.last_mark;
        Ok(form.fill(kept))
    }

    fn parts(&mut self, form: &Term, place: TermSite) -> Result<(Term, Parts), Diagnostic> {
        if form.as_pair().is_none() || self.budget == 0 {
            return Ok((form.clone(), Vec::new()));
        }
        let form = &self.with_definitions_expanded(form, place.span, place.scope)?;
        let roles = Box::new(self.shapes.roles(self.cx, form, place.span, place.scope));
        self.parts_by(form, &roles, place)
    }

    fn parts_by(&mut self, form: &Term, roles: &Roles, place: TermSite) -> Result<(Term, Parts), Diagnostic> {
        let scopes = roles.scopes(place.scope);
        // A step may have made a malformed form out of one whose parts the eager engine had desugared.
        let enters_all = self.enters_postponed && roles.misfit;
        let is_subterm = |part: &&Part| !part.is_binder && (enters_all || !part.chains.is_empty());
        let subterms = roles.parts.iter().filter(is_subterm).filter(|part| !part.term.is_literal());
        let placed = subterms.map(|part| {
            let scope = part.chains.iter().copied().max().flatten().map_or(place.scope, |link| &scopes[link]);
            (&part.position, &part.term, TermSite { span: part.span, scope, ..place })
        });
        self.each(form, placed)
    }

    fn each<'p>(
        &mut self,
        form: &Term,
        subterms: impl Iterator<Item = (&'p Position, &'p Term, TermSite<'p>)>,
    ) -> Result<(Term, Parts), Diagnostic> {
        let (mut changed, mut parts) = (Vec::new(), Vec::new());
        for (position, term, place) in subterms {
            let is_a_variable = term.as_pair().is_none() && self.sugar_to_expand(term, place).is_none();
            if !is_a_variable {
                let (desugared, node) = deeper(|| self.term(term.clone(), place))?;
                changed.extend((!desugared.same(term)).then_some((position, desugared)));
                parts.extend((node != 0).then(|| (position.clone(), node)));
            }
        }
        Ok((form.fill(changed), parts))
    }
}

const LAZY_HINT: &str = "the lazy engine expands a sugar only when it must";
