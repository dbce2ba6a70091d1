//! Whether a term with unknowns in it belongs to a class.

use super::{CONTEXT, Constraint, Items, Node, NodeKind, Solved, Store, Unknown, Unsolved};
use crate::language::{Builtin, ClassKind, Language, List, Pattern, Shape};
use crate::syntax::declaration::Role;
use crate::term::{ClassId, Symbol, Term, deeper};

/// Ordered so that the least of several is their conjunction.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Membership {
    No,
    Maybe,
    Yes,
}

impl From<bool> for Membership {
    fn from(truth: bool) -> Membership {
        if truth { Membership::Yes } else { Membership::No }
    }
}

impl<'s> Store<'s> {
    /// Makes sure that a term is in a class, now or when its unknowns are solved.
    #[inline]
    pub fn require(&mut self, node: Node, class: ClassId) -> Solved {
        if self.language.is_unexamined(class) {
            return Ok(());
        }
        match self.check_member(node, class) {
            Err(Unsolved::Waits) => {
                self.awaited.clear();
                self.deferred.push(Constraint::Member(node, class));
                Ok(())
            }
            outcome => outcome,
        }
    }

    pub fn check_member(&mut self, node: Node, class: ClassId) -> Solved {
        let node = self.expose(node)?;
        if let Some(unknown) = self.as_unknown(node) {
            let class = if self.includes(class, unknown.class) { unknown.class } else { class };
            if class == unknown.class
                || self.language.is_unexamined(unknown.class)
                || self.includes(unknown.class, class)
            {
                let narrowed = Unknown { class, is_checked: unknown.is_checked || class != unknown.class, ..unknown };
                self.change(node).kind = NodeKind::Unknown(narrowed);
                return Ok(());
            }
        }
        match self.belongs(node, class)? {
            Membership::Yes => Ok(()),
            Membership::No => Err(Unsolved::Differs),
            Membership::Maybe => self.wait_for_any_in(&[node]),
        }
    }

    fn includes(&mut self, wider: ClassId, narrower: ClassId) -> bool {
        let language = self.language;
        let covers = || language.class_covers(wider, &language.class(narrower).reference);
        wider == narrower || *self.inclusions.entry((wider, narrower)).or_insert_with(covers)
    }

    fn belongs(&mut self, node: Node, class: ClassId) -> Solved<Membership> {
        let language = self.language;
        if language.is_unexamined(class) {
            return Ok(Membership::Yes);
        }
        let node = self.expose(node)?;
        let verdict = match (self.entry(node).kind, language.class(class).kind) {
            _ if self.entry(node).member == class => return Ok(Membership::Yes),
            (NodeKind::Unknown(unknown), _) if self.includes(class, unknown.class) => return Ok(Membership::Yes),
            (NodeKind::Unknown(unknown), _) => {
                let (this, that) = (&language.class(class).reference, &language.class(unknown.class).reference);
                let may_be = language.is_unexamined(unknown.class) || language.overlaps(this, that);
                return Ok(if may_be { Membership::Maybe } else { Membership::No });
            }
            (_, ClassKind::Builtin(builtin)) => return Ok(self.admits(builtin, node).into()),
            (_, ClassKind::Declared(Role::Contexts)) => {
                (self.head_name(node) == Some(CONTEXT) || matches!(self.as_atom(node), Some(Term::Context(_)))).into()
            }
            _ if language.types.classes == [class] => self.looks_like_a_type(node, class).into(),
            _ => deeper(|| self.fits_a_production(node, class))?,
        };
        if verdict == Membership::Yes {
            self.change(node).member = class;
        }
        Ok(verdict)
    }

    pub(super) fn admits(&self, builtin: Builtin, node: Node) -> bool {
        match (self.kind(node), builtin) {
            (NodeKind::Name(name), Builtin::Variable) => !self.is_a_word(name.symbol()),
            _ => self.as_atom(node).is_some_and(|atom| builtin.admits(&atom)),
        }
    }

    /// Whether a name that nothing binds is part of the language, and so no variable.
    pub fn is_a_word(&self, name: Symbol) -> bool {
        self.language.is_reserved(name) || self.language.types.constructors.contains(&name)
    }

    /// With one class of types, the parts of a type need no test. Any variable may stand for a type.
    fn looks_like_a_type(&self, node: Node, class: ClassId) -> bool {
        self.admits(Builtin::Variable, node)
            || self.as_scheme(node).is_some()
            || self.language.class(class).productions.iter().any(|one| self.may_match(&one.pattern, node))
    }

    fn fits_a_production(&mut self, node: Node, class: ClassId) -> Solved<Membership> {
        let (language, mut best) = (self.language, Membership::No);
        if language.types.classes.contains(&class) && self.as_scheme(node).is_some() {
            return Ok(Membership::Yes);
        }
        for production in &language.class(class).productions {
            let verdict = match (production.pattern.as_list(), self.kind(node)) {
                _ if !self.may_match(&production.pattern, node) => continue,
                // An environment that is extended at its head is then tested only once.
                (Some(List { items, tail: None, .. }), NodeKind::Dotted(found)) if matches!(&items[..], [only] if only.is_repeat()) =>
                {
                    let tail = self.belongs(self.item(found, found.len() - 1), class)?;
                    tail.min(self.items_fit(items, found.slice(0, found.len() - 1))?)
                }
                _ => self.fits(&production.pattern, node)?,
            };
            best = best.max(verdict);
            if best == Membership::Yes {
                break;
            }
        }
        Ok(best)
    }

    pub(super) fn fits(&mut self, pattern: &'s Pattern, node: Node) -> Solved<Membership> {
        if let Some(var) = pattern.as_var() {
            return self.belongs(node, var.class);
        }
        if let Shape::Plug(context, inner) = &pattern.shape {
            let mut parts = self.decompositions(node, context.class, inner)?.into_iter();
            return parts.try_fold(Membership::No, |best, (_, part)| Ok(best.max(self.fits(inner, part)?)));
        }
        let node = self.expose(node)?;
        let node = self.flattened(node);
        Ok(match (&pattern.shape, self.kind(node)) {
            (_, NodeKind::Unknown(_)) => Membership::Maybe,
            (Shape::Literal(atom), _) => self.is_literal(node, atom).into(),
            (Shape::List(list), _) if list.keyword_free && self.is_headed_by_a_keyword(node) => Membership::No,
            (Shape::List(list @ List { tail: None, .. }), NodeKind::List(found)) => {
                self.items_fit(&list.items, found)?
            }
            (Shape::List(List { items, tail: Some(tail), .. }), NodeKind::List(found) | NodeKind::Dotted(found)) => {
                let count = if items.iter().any(Pattern::is_repeat) { self.fixed(node) } else { items.len() };
                if count > self.fixed(node) {
                    return Ok(Membership::No);
                }
                let rest = self.after(node, count);
                self.items_fit(items, found.slice(0, count))?.min(self.fits(tail, rest)?)
            }
            (_, NodeKind::Dotted(found)) if self.as_unknown(self.item(found, found.len() - 1)).is_some() => {
                Membership::Maybe
            }
            _ => Membership::No,
        })
    }

    pub(super) fn items_fit(&mut self, patterns: &'s [Pattern], found: Items) -> Solved<Membership> {
        let Some((first, later)) = patterns.split_first() else { return Ok((found.len() == 0).into()) };
        let (least, most) = if first.is_repeat() { (0, found.len()) } else { (1, found.len().min(1)) };
        let (mut so_far, mut best) = (Membership::Yes, Membership::No);
        for count in 0..=most {
            if count > 0 {
                so_far = so_far.min(self.fits(first.unrepeated(), self.item(found, count - 1))?);
            }
            if so_far == Membership::No || best == Membership::Yes {
                break;
            }
            if count >= least {
                best = best.max(so_far.min(self.items_fit(later, found.slice(count, found.len()))?));
            }
        }
        Ok(best)
    }

    pub(super) fn is_literal(&self, node: Node, atom: &Term) -> bool {
        match (self.kind(node), atom) {
            (NodeKind::Name(name), Term::Name(other)) => name.symbol() == other.symbol(),
            (NodeKind::Name(_) | NodeKind::Variable(..), _) | (_, Term::Name(_)) => false,
            _ => self.as_atom(node).is_some_and(|own| own.same(atom)),
        }
    }

    pub fn head_name(&self, list: Node) -> Option<Symbol> {
        let NodeKind::Name(head) = self.kind(*self.elements(list).first()?) else { return None };
        Some(head.symbol())
    }

    /// A keyword that is a whole term, as `skip` is, may start a list that is no form.
    pub(super) fn is_headed_by_a_keyword(&self, list: Node) -> bool {
        self.head_name(list).is_some_and(|head| heads_a_form(self.language, head))
    }
}

fn heads_a_form(language: &Language, name: Symbol) -> bool {
    language.keywords.get(&name).is_some_and(|form| {
        let mut classes = form.productions.iter().zip(&language.classes);
        classes
            .any(|(indices, class)| indices.iter().any(|&index| class.productions[index].pattern.as_list().is_some()))
    })
}
