//! Schematic uses: a clause's left side as a term, so that a rule can be derived for it as for any use.

use hashbrown::HashMap;

use super::checker::{Checker, Goal};
use super::store::{Store, Type};
use crate::language::{Builtin, ClassKind, Language, List, Pattern, Shape, Var};
use crate::rewrite::Setup;
use crate::syntax::Spanned;
use crate::syntax::declaration::Role;
use crate::term::{ClassId, Span, Stamp, SugarId, Symbol, Term, deeper};

/// The spans of leaves start here, past every source.
const FIRST_LEAF: u32 = u32::MAX / 2;
/// Comparing patterns recurses on them, so only a use of at most this many bytes is compared with the clauses.
const MAX_COMPARED: usize = 300;

#[derive(Default)]
pub(super) struct Schematic {
    /// The metavariables, at each turn of their ellipses. Each has a span of its own, by which it is known wherever an
    /// expansion takes it.
    pub leaves: Vec<Var>,
    /// For each leaf that is a type, a label or a number: the unknown that stands for it.
    pub given: HashMap<Span, Type>,
    /// The sugars whose uses within the expansion are premises, where the user could have written them.
    pub kept: Vec<SugarId>,
    /// The sugars that were expanded by a clause which other arguments would not have chosen.
    pub undecided: Vec<SugarId>,
}

impl Schematic {
    /// A use that a left side matches, with each ellipsis taken `length` times.
    pub fn sample(&mut self, language: &Language, store: &mut Store, left: &Pattern, length: usize) -> Spanned<Term> {
        let form = self.elements(language, left, (length, left.span), "").remove(0);
        let mut unknowns = HashMap::new();
        for (span, leaf) in
            (0..).map(span_of).zip(&self.leaves).filter(|(_, leaf)| is_part_of_a_type(language, leaf.class))
        {
            self.given.insert(span, *unknowns.entry(leaf.name).or_insert_with(|| store.unknown(0)));
        }
        form
    }

    fn elements(
        &mut self,
        language: &Language,
        pattern: &Pattern,
        (length, span): (usize, Span),
        suffix: &str,
    ) -> Vec<Spanned<Term>> {
        let mut of = |part, suffix: &str| self.elements(language, part, (length, span), suffix);
        match &pattern.shape {
            Shape::Repeat(repeat) => {
                (1..=length).flat_map(|turn| of(&repeat.item, &format!("{suffix}_{turn}"))).collect()
            }
            Shape::List(list) => {
                let items: Vec<_> = list.items.iter().flat_map(|item| of(item, suffix)).collect();
                let (tail, _) = list.tail.as_ref().and_then(|tail| of(tail, suffix).pop()).unwrap_or_default();
                vec![(Term::form(items, tail, Stamp::WRITTEN), span)]
            }
            Shape::Var(var) => {
                let name = Symbol::new(&format!("{}{suffix}", var.name));
                self.leaves.push(Var { name, ..*var });
                vec![(member(language, var.class).unwrap_or(Term::symbol(name)), span_of(self.leaves.len() - 1))]
            }
            Shape::Literal(atom) => vec![(atom.clone(), span)],
            Shape::Plug(..) | Shape::Call(_) | Shape::AnySugar { .. } => unreachable!("a sugar's left side has none"),
        }
    }

    pub fn leaf(&self, span: Span) -> Option<&Var> {
        self.leaves.get(span.start.checked_sub(FIRST_LEAF)? as usize)
    }

    /// The name and the unknown of each leaf that has one.
    pub fn given_by_name(&self) -> impl Iterator<Item = (Symbol, Type)> {
        (0..).zip(&self.leaves).filter_map(|(index, leaf)| Some((leaf.name, *self.given.get(&span_of(index))?)))
    }

    /// A term with its leaves as metavariables, and no marks.
    pub fn shown(&self, term: &Term, span: Span) -> Term {
        match (self.leaf(span), term) {
            (Some(leaf), _) => Term::symbol(leaf.name),
            (_, Term::Name(name)) => Term::symbol(name.symbol()),
            (_, Term::Pair(_)) => {
                let items: Vec<_> =
                    term.cells().map(|cell| (deeper(|| self.shown(&cell.head, cell.span)), Span::NONE)).collect();
                Term::form(items, self.shown(term.end(), Span::NONE), Stamp::WRITTEN)
            }
            _ => term.clone(),
        }
    }

    pub fn note_use(&mut self, setup: &Setup, sugar: SugarId, form: &Term) {
        let (language, clauses) = (&*setup.language, &setup.sugar(sugar).clauses);
        if self.undecided.contains(&sugar) || !form.fits_in(MAX_COMPARED) {
            return;
        }
        let all_such = self.pattern(form, Span::NONE);
        let first = clauses.iter().find(|clause| language.overlaps(&clause.left, &all_such));
        if first.is_some_and(|clause| !clause.premises.is_empty() || !language.covers(&clause.left, &all_such)) {
            self.undecided.push(sugar);
        }
    }

    fn pattern(&self, term: &Term, span: Span) -> Pattern {
        let shape = match (self.leaf(span), term) {
            (Some(leaf), _) => Shape::Var(Var::new(leaf.name, leaf.class)),
            (_, Term::Pair(_) | Term::Nil) => Shape::List(List {
                items: term.cells().map(|cell| self.pattern(&cell.head, cell.span)).collect(),
                ..List::default()
            }),
            _ => Shape::Literal(self.shown(term, span)),
        };
        Pattern { shape, span }
    }
}

impl Checker<'_> {
    /// Whether a use that an expansion made is a premise as it stands: it is wanted, and shows nothing of the core.
    pub(super) fn is_kept(&self, goal: &Goal) -> bool {
        let Some(Schematic { kept, .. }) = &self.schematic else { return false };
        if !self.sugar_used(goal).is_some_and(|sugar| kept.contains(&sugar)) {
            return false;
        }
        let mut pending = vec![&goal.term];
        while let Some(term) = pending.pop() {
            if let Term::Name(name) = *term
                && name.mark() != 0
                && (self.setup.language.is_keyword(name.symbol()) || goal.environment.scope.find(name).is_some())
            {
                return false;
            }
            pending.extend(term.cells().map(|cell| &cell.head));
        }
        true
    }
}

fn span_of(leaf: usize) -> Span {
    Span::new(FIRST_LEAF + leaf as u32, FIRST_LEAF + leaf as u32 + 1)
}

pub(super) fn is_part_of_a_type(language: &Language, class: ClassId) -> bool {
    !language.is_term_class(class)
        && !matches!(language.class(class).kind, ClassKind::Builtin(Builtin::Variable | Builtin::Any | Builtin::Syntax))
}

/// An atom of a class, if a name would not do.
fn member(language: &Language, class: ClassId) -> Option<Term> {
    let productions = || language.class(class).productions.iter().map(|production| &production.pattern);
    match language.class(class).kind {
        ClassKind::Builtin(builtin) if builtin.admits(&Term::name("x")) => None,
        // No clause is likely to single out this number.
        ClassKind::Builtin(builtin) => [Term::Int(7919), Term::True, Term::Char(97), Term::string("")]
            .into_iter()
            .find(|atom| builtin.admits(atom)),
        ClassKind::Declared(Role::Terms) => None,
        ClassKind::Declared(_) => {
            let builtins =
                || productions().filter_map(Pattern::as_var).filter(|var| language.role(var.class).is_none());
            let literal =
                |pattern: &Pattern| if let Shape::Literal(atom) = &pattern.shape { Some(atom.clone()) } else { None };
            builtins().next().map_or_else(|| productions().find_map(literal), |var| member(language, var.class))
        }
    }
}
