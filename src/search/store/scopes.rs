//! What a form in the store binds, and where.

use smallvec::SmallVec;

use super::{Node, NodeKind, Store};
use crate::language::{BindingForm, Builtin, Language, Pattern, Shape, Var};
use crate::syntax::declaration::Role;
use crate::term::{ClassId, Symbol, deeper};

/// Which element of each enclosing ellipsis a part of a form is in.
pub(super) type Turns = SmallVec<[u32; 2]>;

/// What a form binds, and where. Its parts are known by their places in the store's table of elements.
#[derive(Default)]
pub struct Scopes {
    pub binders: SmallVec<[Node; 2]>,
    /// In the order of their places.
    parts: SmallVec<[(u32, PartRole); 3]>,
}

pub(super) enum PartRole {
    Binder,
    /// In the scope of these binders.
    Body(SmallVec<[Node; 2]>),
}

impl Scopes {
    pub(super) fn role(&self, place: u32) -> Option<&PartRole> {
        self.parts.binary_search_by_key(&place, |(place, _)| *place).ok().map(|index| &self.parts[index].1)
    }
}

impl<'s> Store<'s> {
    #[inline]
    pub fn scopes(&self, form: Node) -> Option<Scopes> {
        let head = self.head_name(form)?;
        let binding = bindings_for(self.language, head).find(|one| self.may_match(&one.form.pattern, form))?;
        let mut leaves = SmallVec::<[_; 4]>::new();
        self.each_leaf(&binding.form.pattern, form, &mut Turns::new(), &mut |var, turns, place| {
            leaves.push((var, turns.clone(), place));
        });
        let (mut scopes, mut binders) = (Scopes::default(), SmallVec::<[_; 2]>::new());
        for (var, turns, place) in leaves.iter().filter(|(var, ..)| var.binds) {
            self.add_binders(var.class, *place, &mut scopes, &mut |binder| binders.push((var.index, turns, binder)));
        }
        for (var, turns, place) in leaves.iter().filter(|(var, ..)| !var.binds) {
            let reaching =
                binders.iter().filter(|(binder, own, _)| reaches(binding, (*binder, own), (var.index, turns)));
            scopes.parts.push((*place, PartRole::Body(reaching.map(|&(.., binder)| binder).collect())));
        }
        scopes.binders = binders.iter().map(|&(.., binder)| binder).collect();
        scopes.parts.sort_unstable_by_key(|(place, _)| *place);
        Some(scopes)
    }

    /// Visits the place of what each metavariable of a production takes.
    pub fn each_leaf(
        &self,
        pattern: &'s Pattern,
        form: Node,
        turns: &mut Turns,
        visit: &mut dyn FnMut(&'s Var, &Turns, u32),
    ) {
        let (NodeKind::List(items), Some(list)) = (self.kind(form), pattern.as_list()) else { return };
        for ((part, turn), place) in aligned(&list.items, items.len()).zip(items.start..) {
            turns.extend(turn);
            match &part.shape {
                Shape::Var(var) => visit(var, turns, place),
                _ => self.each_leaf(part, self.items[place as usize], turns, visit),
            }
            turns.truncate(turns.len() - usize::from(turn.is_some()));
        }
    }

    pub fn at_place(&self, place: u32) -> Node {
        self.items[place as usize]
    }

    /// A binder position may hold a whole pattern, with terms and types among its variables.
    fn add_binders(&self, class: ClassId, place: u32, scopes: &mut Scopes, visit: &mut dyn FnMut(Node)) {
        let (node, productions) = (self.at_place(place), &self.language.class(class).productions);
        match self.kind(node) {
            _ if !holds_binders(self.language, class) => scopes.parts.push((place, PartRole::Body(SmallVec::new()))),
            NodeKind::List(items) | NodeKind::Dotted(items) => deeper(|| {
                let mut lists = productions.iter().map(|one| &one.pattern).filter(|one| one.as_list().is_some());
                match lists
                    .find(|one| self.may_match(one, node))
                    .filter(|_| matches!(self.kind(node), NodeKind::List(_)))
                {
                    Some(pattern) => self.each_leaf(pattern, node, &mut Turns::new(), &mut |var, _, inner| {
                        self.add_binders(var.class, inner, scopes, visit);
                    }),
                    None => (items.start..items.end).for_each(|inner| self.add_binders(class, inner, scopes, visit)),
                }
            }),
            NodeKind::Name(_) if self.entry(self.root(node)).is_closed => {}
            NodeKind::Name(name) if self.is_a_word(name.symbol()) => {}
            NodeKind::Name(_) | NodeKind::Variable(..) | NodeKind::Unknown(_) => {
                scopes.parts.push((place, PartRole::Binder));
                visit(self.root(node));
            }
            _ => {}
        }
    }
}

/// Whether the members of a class are variables, or patterns, where they are in a binder position.
pub(super) fn holds_binders(language: &Language, class: ClassId) -> bool {
    language.is_builtin(class, &[Builtin::Variable, Builtin::Any, Builtin::Syntax])
        || (language.role(class) == Some(Role::Plain) && !language.types.classes.contains(&class))
}

/// The binding declarations, of terms and of types, for the forms with this head.
pub(super) fn bindings_for(language: &Language, head: Symbol) -> impl Iterator<Item = &BindingForm> {
    let is_headed =
        move |one: &&BindingForm| one.form.pattern.as_list().is_some_and(|list| list.head_name() == Some(head));
    let of_terms = language.form(Some(head)).bindings.iter().map(|&index| &language.bindings[index]);
    of_terms.chain(language.types.bindings.iter().filter(is_headed))
}

/// Whether a binder has a part in its scope. Each is a metavariable of the binding form, at some turns of its ellipses.
pub(super) fn reaches(binding: &BindingForm, binder: (usize, &[u32]), part: (usize, &[u32])) -> bool {
    let mut claims = binding.scopes.iter().filter(|one| (one.binder, one.body) == (binder.0, part.0));
    claims.any(|claim| binder.1.iter().zip(part.1).take(claim.paired).all(|(a, b)| a == b))
}

/// The pattern for each of `length` elements, and its turn if it is repeated. The first `...` takes up the slack.
pub(super) fn aligned(items: &[Pattern], length: usize) -> impl Iterator<Item = (&Pattern, Option<u32>)> {
    let mut slack = length.saturating_sub(items.iter().filter(|item| !item.is_repeat()).count()) as u32;
    let copies = items.iter().flat_map(move |item| {
        let turns = if item.is_repeat() { std::mem::take(&mut slack) } else { 1 };
        (0..turns).map(move |turn| (item.unrepeated(), item.is_repeat().then_some(turn)))
    });
    copies.take(length)
}
