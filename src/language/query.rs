//! Questions about patterns, clauses and grammars that several analyses and the exports ask.

use super::{Builtin, Call, ClassKind, Clause, Language, List, Pattern, Premise, Production, Shape, Unit, Var};
use crate::syntax::declaration::Role;
use crate::term::{ClassId, Span, SugarId, Symbol};

impl From<Shape> for Pattern {
    fn from(shape: Shape) -> Pattern {
        Pattern { shape, span: Span::NONE }
    }
}

/// Two patterns are equal if they are spelled alike.
impl PartialEq for Pattern {
    fn eq(&self, other: &Pattern) -> bool {
        self.to_string() == other.to_string()
    }
}

impl Pattern {
    pub fn list(items: Vec<Pattern>) -> Pattern {
        Shape::List(List { items, ..List::default() }).into()
    }

    /// The name that heads it, or that it is.
    pub fn head(&self) -> Option<Symbol> {
        self.as_list().and_then(|list| list.items.first()).unwrap_or(self).as_name()
    }

    pub fn as_call(&self) -> Option<&Call> {
        if let Shape::Call(call) = &self.shape { Some(call) } else { None }
    }

    pub fn is_repeat(&self) -> bool {
        self.as_repeat().is_some()
    }

    /// How deeply its ellipses nest.
    pub fn nesting(&self) -> usize {
        self.children().map(Pattern::nesting).max().unwrap_or(0) + usize::from(self.is_repeat())
    }

    /// A copy, with `change` applied to each part from the outside in.
    pub fn with_parts(&self, mut change: impl FnMut(&mut Pattern)) -> Pattern {
        let mut copy = self.clone();
        copy.each_part_mut(&mut change);
        copy
    }

    pub fn with_vars(&self, mut change: impl FnMut(&mut Var)) -> Pattern {
        self.with_parts(|part| {
            if let Shape::Var(var) = &mut part.shape {
                change(var);
            }
        })
    }

    /// A copy with `by` in place of some metavariables. Those of `by` itself are left alone.
    pub fn replacing(&self, is_replaced: &impl Fn(&Var) -> bool, by: &Pattern) -> Pattern {
        let mut copy = if self.as_var().is_some_and(is_replaced) { return by.clone() } else { self.clone() };
        copy.children_mut().for_each(|child| *child = child.replacing(is_replaced, by));
        copy
    }
}

impl Premise {
    pub fn term(&self) -> &Pattern {
        let (Premise::When(term) | Premise::Where { term, .. }) = self;
        term
    }

    pub fn map(&self, mut change: impl FnMut(&Pattern) -> Pattern) -> Premise {
        match self {
            Premise::When(test) => Premise::When(change(test)),
            Premise::Where { pattern, equal, term } => {
                Premise::Where { pattern: change(pattern), equal: equal.clone(), term: change(term) }
            }
        }
    }
}

impl Clause {
    /// The calls in its templates, each with its place.
    pub fn calls(&self) -> impl Iterator<Item = (&Call, &Pattern)> {
        self.rights().into_iter().flat_map(Pattern::parts).filter_map(|part| Some((part.as_call()?, part)))
    }

    pub fn map(&self, change: impl Fn(&Pattern) -> Pattern) -> Clause {
        let premises = self.premises.iter().map(|premise| premise.map(&change)).collect();
        Clause { left: change(&self.left), premises, right: self.right.iter().map(&change).collect(), ..self.clone() }
    }
}

impl Language {
    pub fn productions(&self) -> impl Iterator<Item = &Production> {
        self.classes.iter().flat_map(|class| &class.productions)
    }

    /// The declaration that a place is in, and its file.
    pub fn declaration_at(&self, place: Span) -> Option<(&Unit, Span)> {
        let mut all = self.units.iter().flat_map(|unit| unit.declarations.iter().map(move |&(_, span)| (unit, span)));
        all.find(|(_, span)| span.start <= place.start && place.end <= span.end)
    }

    pub fn is_builtin(&self, class: ClassId, any_of: &[Builtin]) -> bool {
        matches!(self.class(class).kind, ClassKind::Builtin(builtin) if any_of.contains(&builtin))
    }

    pub fn is_name_class(&self, class: ClassId) -> bool {
        self.is_builtin(class, &[Builtin::Variable, Builtin::Symbol])
    }

    /// Whether a pattern is a metavariable that matches any term.
    pub fn takes_anything(&self, pattern: &Pattern) -> bool {
        pattern.as_var().is_some_and(|var| self.is_unexamined(var.class))
    }

    pub fn takes_only_values(&self, pattern: &Pattern) -> bool {
        self.classes_of(Role::Values).any(|values| self.class_covers(values, pattern))
    }

    /// Whether an instance of a template may be one of a class's list forms.
    pub fn may_be_form_of(&self, class: ClassId, template: &Pattern) -> bool {
        let mut forms = self.class(class).productions.iter().map(|one| &one.pattern);
        forms.any(|form| form.as_list().is_some() && self.may_become(template, form))
    }

    /// The sort of the terms that evaluate to values.
    pub fn expressions(&self) -> ClassId {
        let is_value = |one: &Production| one.pattern.as_var().is_some_and(|var| self.is_value_class(var.class));
        let mut sorts = self.classes_of(Role::Terms);
        let holding_values = sorts.clone().find(|&sort| self.class(sort).productions.iter().any(is_value));
        holding_values.or(sorts.next()).unwrap_or(Language::ANY)
    }

    /// A metavariable of a class, named as the class and a suffix.
    pub fn metavariable(&self, class: ClassId, suffix: &str, index: usize) -> Pattern {
        let name = Symbol::new(&format!("{}{suffix}", self.class(class).name));
        Shape::Var(Var { index, ..Var::new(name, class) }).into()
    }

    /// What follows the name of its class in a metavariable's name.
    pub fn suffix(&self, var: &Var) -> Option<&'static str> {
        var.name.text().strip_prefix(self.class(var.class).name.text())
    }

    /// The sugars that some clauses mention, directly or through the clauses of sugars that `is_followed` accepts.
    pub fn sugars_reached<'l>(&'l self, start: &'l [Clause], is_followed: impl Fn(SugarId) -> bool) -> Vec<SugarId> {
        let (mut pending, mut reached): (Vec<&Clause>, _) = (start.iter().collect(), Vec::new());
        while let Some(clause) = pending.pop() {
            for &used in clause.right[0].parts().into_iter().filter_map(|part| self.sugar_named.get(&part.as_name()?)) {
                if add_new(&mut reached, used) && is_followed(used) {
                    pending.extend(&self.sugars[used].clauses);
                }
            }
        }
        reached
    }
}

/// Appends an item unless it is there already, and says whether it did.
pub fn add_new<T: PartialEq>(items: &mut Vec<T>, item: T) -> bool {
    let is_new = !items.contains(&item);
    items.extend(is_new.then_some(item));
    is_new
}

/// The first of each set of equal items, in order.
pub fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut kept = Vec::new();
    items.into_iter().for_each(|item| _ = add_new(&mut kept, item));
    kept
}
