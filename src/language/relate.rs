//! How two patterns relate: whether one matches all that the other does, and whether any term matches both.

use super::{Builtin, ClassKind, Heads, Language, List, Pattern, Shape, Var};
use crate::syntax::declaration::Role;
use crate::term::ClassId;

/// Recursive classes are unfolded this deep; beyond it the answer is "no".
const UNFOLDINGS: u32 = 6;

impl Language {
    /// Whether `general` matches everything that `specific` does. It may give false wrongly, but never true.
    pub fn covers(&self, general: &Pattern, specific: &Pattern) -> bool {
        self.covers_within(general, specific, UNFOLDINGS)
    }

    pub fn class_covers(&self, class: ClassId, specific: &Pattern) -> bool {
        self.class_covers_within(class, specific, UNFOLDINGS)
    }

    /// Whether some term matches both. A context's hole stands for a term that is not a value.
    pub fn overlaps(&self, a: &Pattern, b: &Pattern) -> bool {
        self.overlaps_within(a, b, UNFOLDINGS)
    }

    /// Whether some instance of a template may match a pattern. It may give true wrongly, but never false.
    pub fn may_become(&self, template: &Pattern, pattern: &Pattern) -> bool {
        match (&template.shape, &pattern.shape) {
            (Shape::Var(_) | Shape::Call(_), _) => true,
            (_, Shape::Var(var)) if self.role(var.class).is_some() => true,
            (_, Shape::List(list)) if list.awaits_value => true,
            (Shape::Literal(atom), Shape::Var(var)) => self.builtin(var).is_some_and(|class| class.admits(atom)),
            (_, Shape::Var(var)) => self.is_unexamined(var.class),
            (Shape::Literal(a), Shape::Literal(b)) => a.same(b),
            (Shape::List(a), Shape::List(b)) => {
                let head = a.head_name().filter(|&head| self.is_keyword(head));
                let is_excluded = match (head, self.heads(pattern)) {
                    (Some(keyword), Heads::NoKeyword) => {
                        b.keyword_free && self.form(Some(keyword)).value_class.is_none()
                    }
                    (_, heads @ Heads::Keywords(_)) => {
                        a.items.first().is_some_and(|first| first.as_var().is_none()) && !heads.admit(head)
                    }
                    _ => false,
                };
                !is_excluded
                    && (a.tail.is_some() || b.tail.is_some() || align(&a.items, &b.items, |a, b| self.may_become(a, b)))
            }
            _ => false,
        }
    }

    /// Whether a frame holds no `plug`, of which `overlaps` knows too little.
    pub fn is_plain_frame(&self, frame: &Pattern) -> bool {
        frame.parts().iter().all(|part| !matches!(part.shape, Shape::Plug(..)))
    }

    /// Whether a pattern admits a term that still has a step to take, in a class of `contexts`.
    pub(super) fn may_step(&self, pattern: &Pattern, contexts: ClassId) -> bool {
        self.may_be_unfinished(pattern, contexts, UNFOLDINGS)
    }

    /// Whether neither list needs a keyword at its head where the other can have none.
    pub(super) fn may_share_a_head(&self, a: &List, b: &List) -> bool {
        !(a.keyword_free && self.needs_keyword(b) || b.keyword_free && self.needs_keyword(a))
    }

    fn alternatives(&self, class: ClassId) -> impl Iterator<Item = &Pattern> {
        self.class(class).productions.iter().map(|production| &production.pattern)
    }

    fn builtin(&self, var: &Var) -> Option<Builtin> {
        match self.class(var.class).kind {
            ClassKind::Builtin(builtin) => Some(builtin),
            ClassKind::Declared(_) => None,
        }
    }

    fn covers_within(&self, general: &Pattern, specific: &Pattern, fuel: u32) -> bool {
        match (&general.shape, &specific.shape) {
            (Shape::Var(a), Shape::Var(b)) if a.hole && b.hole => true,
            (Shape::Var(var), _) => self.class_covers_within(var.class, specific, fuel),
            (_, Shape::Var(var)) => self.each_alternative(var, fuel, |one| self.covers_within(general, one, fuel - 1)),
            (Shape::Literal(a), Shape::Literal(b)) => a.same(b),
            (Shape::List(a), Shape::List(b)) if a.tail.is_none() && b.tail.is_none() => {
                (!a.keyword_free || !self.needs_keyword(b)) && self.covers_items(&a.items, &b.items, fuel)
            }
            (Shape::Plug(a, p), Shape::Plug(b, q)) => a.class == b.class && self.covers_within(p, q, fuel),
            _ => false,
        }
    }

    fn class_covers_within(&self, class: ClassId, specific: &Pattern, fuel: u32) -> bool {
        if self.is_unexamined(class) || specific.as_var().is_some_and(|var| var.class == class) {
            return true;
        }
        let by_alternative = match (self.class(class).kind, &specific.shape) {
            (ClassKind::Builtin(builtin), Shape::Literal(atom)) => self.admits(builtin, atom),
            (ClassKind::Builtin(a), Shape::Var(var)) => self.builtin(var).is_some_and(|b| a.includes(b)),
            (ClassKind::Builtin(_) | ClassKind::Declared(Role::Contexts), _) => false,
            _ => fuel > 0 && self.alternatives(class).any(|one| self.covers_within(one, specific, fuel - 1)),
        };
        let by_cases = |var| self.each_alternative(var, fuel, |one| self.class_covers_within(class, one, fuel - 1));
        by_alternative || specific.as_var().is_some_and(by_cases)
    }

    fn each_alternative(&self, var: &Var, fuel: u32, holds: impl Fn(&Pattern) -> bool) -> bool {
        fuel > 0 && self.is_enumerable(var.class) && self.alternatives(var.class).all(holds)
    }

    fn is_enumerable(&self, class: ClassId) -> bool {
        matches!(self.role(class), Some(Role::Values | Role::Plain))
    }

    fn covers_items(&self, general: &[Pattern], specific: &[Pattern], fuel: u32) -> bool {
        let Some((first, rest)) = general.split_first() else { return specific.is_empty() };
        let next = specific.split_first();
        match first.as_repeat() {
            Some(repeat) => {
                self.covers_items(rest, specific, fuel)
                    || next.is_some_and(|(item, others)| {
                        self.covers_within(&repeat.item, item.unrepeated(), fuel)
                            && self.covers_items(general, others, fuel)
                    })
            }
            None => next.is_some_and(|(item, others)| {
                item.as_repeat().is_none()
                    && self.covers_within(first, item, fuel)
                    && self.covers_items(rest, others, fuel)
            }),
        }
    }

    fn admits(&self, builtin: Builtin, atom: &crate::term::Term) -> bool {
        builtin.admits(atom)
            && !(builtin == Builtin::Variable && atom.as_symbol().is_some_and(|name| self.is_reserved(name)))
    }

    fn needs_keyword(&self, list: &List) -> bool {
        list.items.first().is_some_and(|head| match &head.shape {
            Shape::Var(var) => self.keywords_of(var.class).is_some(),
            _ => head.as_name().is_some_and(|name| self.is_reserved(name)),
        })
    }

    fn overlaps_within(&self, a: &Pattern, b: &Pattern, fuel: u32) -> bool {
        match (&a.shape, &b.shape) {
            (Shape::Var(var), _) if var.hole => self.may_be_unfinished(b, var.class, fuel),
            (_, Shape::Var(var)) if var.hole => self.may_be_unfinished(a, var.class, fuel),
            (Shape::Var(x), Shape::Var(y)) if x.class == y.class || self.is_unexamined(y.class) => true,
            (Shape::Var(var), _) if self.is_unexamined(var.class) => true,
            (Shape::Var(var), _) if self.is_enumerable(var.class) => {
                fuel > 0 && self.alternatives(var.class).any(|one| self.overlaps_within(one, b, fuel - 1))
            }
            (_, Shape::Var(var)) if self.is_enumerable(var.class) => self.overlaps_within(b, a, fuel),
            (Shape::Var(x), Shape::Var(y)) => {
                self.builtin(x).zip(self.builtin(y)).is_some_and(|(x, y)| x.includes(y) || y.includes(x))
            }
            (Shape::Var(var), Shape::Literal(atom)) => self.builtin(var).is_some_and(|class| self.admits(class, atom)),
            (_, Shape::Var(_)) => self.overlaps_within(b, a, fuel),
            (Shape::Literal(x), Shape::Literal(y)) => x.same(y),
            (Shape::List(x), Shape::List(y)) => {
                self.may_share_a_head(x, y)
                    && x.tail.is_none()
                    && y.tail.is_none()
                    && align(&x.items, &y.items, |x, y| self.overlaps_within(x, y, fuel))
            }
            (Shape::Plug(_, p), Shape::Plug(_, q)) => self.overlaps_within(p, q, fuel),
            _ => false,
        }
    }

    fn may_be_unfinished(&self, pattern: &Pattern, contexts: ClassId, fuel: u32) -> bool {
        match &pattern.shape {
            Shape::Var(var) if var.hole || self.is_unexamined(var.class) => true,
            _ if self.classes_of(Role::Values).any(|values| self.class_covers(values, pattern)) => false,
            Shape::Var(var) if self.is_enumerable(var.class) => {
                fuel > 0 && self.alternatives(var.class).any(|one| self.may_be_unfinished(one, contexts, fuel - 1))
            }
            Shape::Plug(_, inner) => self.may_be_unfinished(inner, contexts, fuel),
            Shape::List(_) | Shape::Literal(_) => {
                let rules = self.rules.iter().map(|rule| &rule.clause.left);
                let mut reducible = rules.chain(self.alternatives(contexts));
                fuel > 0 && reducible.any(|left| self.overlaps_within(left, pattern, fuel / 2))
            }
            _ => false,
        }
    }
}

/// Whether some one list fits both sequences of patterns, where `agree` says if an element can fit two.
pub(super) fn align(a: &[Pattern], b: &[Pattern], agree: impl Fn(&Pattern, &Pattern) -> bool) -> bool {
    // Which prefixes of `b` can match the same elements as the prefix of `a` so far.
    let mut reached = vec![vec![false; b.len() + 1]; a.len() + 1];
    reached[0][0] = true;
    for i in 0..=a.len() {
        for j in 0..=b.len() {
            if !reached[i][j] {
                continue;
            }
            let repeats = |item: Option<&Pattern>| item.is_some_and(|item| item.as_repeat().is_some());
            let (a_repeats, b_repeats) = (repeats(a.get(i)), repeats(b.get(j)));
            if a_repeats {
                reached[i + 1][j] = true;
            }
            if b_repeats {
                reached[i][j + 1] = true;
            }
            if let (Some(x), Some(y), false) = (a.get(i), b.get(j), a_repeats && b_repeats)
                && agree(x.unrepeated(), y.unrepeated())
            {
                reached[i + usize::from(!a_repeats)][j + usize::from(!b_repeats)] = true;
            }
        }
    }
    reached[a.len()][b.len()]
}
