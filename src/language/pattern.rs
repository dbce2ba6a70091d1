//! Patterns and templates. They share one type: a left side can rebuild what it matched, and a right
//! side can be compared with a grammar.

use std::fmt;

use super::Callee;
use super::call::{ANY, OF_INFERENCE, SPECIAL};
use crate::term::{ClassId, Span, Symbol, Term};

#[derive(Clone)]
pub struct Pattern {
    pub shape: Shape,
    pub span: Span,
}

#[derive(Clone)]
pub enum Shape {
    Literal(Term),
    Var(Var),
    List(List),
    /// An element followed by `...`. Only in a list, a call, or a rule's results.
    Repeat(Box<Repeat>),
    /// `{plug F p}` in a left side.
    Plug(Var, Box<Pattern>),
    Call(Call),
    /// `sugar` in a display grammar, or `program-sugar`, for only those that a program defines.
    AnySugar {
        of_program: bool,
    },
}

/// A metavariable, apart from its occurrences.
#[derive(Clone)]
pub struct Variable {
    pub name: Symbol,
    pub class: ClassId,
    /// The ellipses that it is under where it is bound, outermost first.
    pub ellipses: Vec<u16>,
    pub span: Span,
    /// In a sugar: what it matches cannot be reduced in place, whatever the shape of the use.
    pub pinned: bool,
    /// Whether it stands for a subterm, as `e` and `v` do.
    pub is_term: bool,
}

/// An occurrence of a metavariable.
#[derive(Clone, Copy)]
pub struct Var {
    pub index: usize,
    pub name: Symbol,
    pub class: ClassId,
    /// In a binder position of a core form.
    pub binds: bool,
    /// In a context's production: where the hole is.
    pub hole: bool,
    /// In a template: placed under a binder that must not reach it.
    pub sealed: bool,
    /// In a rule's `plug`: the rule does nothing with the context.
    pub discarded: bool,
    /// The enclosing ellipses that select its term: `depth` of them, after the outermost `skip`.
    pub skip: u8,
    pub depth: u8,
}

#[derive(Clone, Default)]
pub struct List {
    pub items: Vec<Pattern>,
    pub tail: Option<Box<Pattern>>,
    /// The left side of a sugar that a program defined, whose head is whatever name led to it.
    pub ignores_head: bool,
    /// Marked with `!`.
    pub visible: bool,
    /// Headed by a metavariable such as `e` or `x`, so no keyword's or sugar's form matches it.
    pub keyword_free: bool,
    /// Headed as a term is, and not as a list of binders or a clause, so a sugar's use may stand for it.
    pub is_term: bool,
    /// In a sugar: a value pattern.
    pub awaits_value: bool,
    /// Matching it may have to backtrack.
    pub branches: bool,
    /// A binding form whose binders are replaced by fresh variables when it is taken apart.
    pub opens: bool,
    /// In a rule's result: part of the configuration that the left side took apart, and so of that one's origin.
    pub is_rebuilt: bool,
    /// In a template: the class of values that every instance belongs to.
    pub value_class: Option<ClassId>,
}

#[derive(Clone)]
pub struct Repeat {
    pub item: Pattern,
    /// Unique in its language. In a template, that of the left side's ellipsis which it copies, or 0.
    pub id: u16,
    /// In a left side, the metavariables that it binds; in a template, the occurrences that drive it.
    pub vars: Vec<Var>,
    /// In a left side: what must be done to know that the rest of a list matches.
    pub check: TailCheck,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TailCheck {
    /// No check is needed, since `e ...` takes any list.
    None,
    /// No check is needed if the list is known to be a value, since the grammar of values demands as much.
    NoneInValue,
    /// Each element is checked. Only its syntax matters, so a cell of the list can remember the answer.
    Once,
    Always,
}

#[derive(Clone)]
pub struct Call {
    pub name: Symbol,
    pub callee: Callee,
    pub arguments: Vec<Pattern>,
    /// Its result is placed under a binder that must not reach it.
    pub sealed: bool,
}

impl Var {
    pub fn new(name: Symbol, class: ClassId) -> Var {
        Var { index: 0, name, class, binds: false, hole: false, sealed: false, discarded: false, skip: 0, depth: 0 }
    }
}

/// A metavariable's name without its number and its suffix.
pub fn stem(name: &str) -> &str {
    name.split('_').next().unwrap_or(name).trim_end_matches(|c: char| c.is_ascii_digit())
}

impl List {
    pub fn head_name(&self) -> Option<Symbol> {
        self.items.first()?.as_name()
    }

    pub fn is_vector(&self) -> bool {
        self.head_name() == Some(Symbol::VECTOR)
    }
}

impl Pattern {
    pub fn as_list(&self) -> Option<&List> {
        match &self.shape {
            Shape::List(list) => Some(list),
            _ => None,
        }
    }

    pub fn as_var(&self) -> Option<&Var> {
        match &self.shape {
            Shape::Var(var) => Some(var),
            _ => None,
        }
    }

    pub fn as_repeat(&self) -> Option<&Repeat> {
        match &self.shape {
            Shape::Repeat(repeat) => Some(repeat),
            _ => None,
        }
    }

    pub fn as_name(&self) -> Option<Symbol> {
        match &self.shape {
            Shape::Literal(atom) => atom.as_symbol(),
            _ => None,
        }
    }

    pub fn has_hole(&self) -> bool {
        self.as_var().is_some_and(|var| var.hole) || self.children().any(Pattern::has_hole)
    }

    /// Whether a term may match it in more than one way.
    pub fn branches(&self) -> bool {
        matches!(self.shape, Shape::Plug(..) | Shape::List(List { branches: true, .. }))
    }

    /// The pattern without the ellipses that follow it.
    pub fn unrepeated(&self) -> &Pattern {
        self.as_repeat().map_or(self, |repeat| repeat.item.unrepeated())
    }

    pub fn children(&self) -> impl Iterator<Item = &Pattern> {
        let (items, last): (&[Pattern], Option<&Pattern>) = match &self.shape {
            Shape::List(list) => (&list.items, list.tail.as_deref()),
            Shape::Call(call) => (&call.arguments, None),
            Shape::Repeat(repeat) => (&[], Some(&repeat.item)),
            Shape::Plug(_, inner) => (&[], Some(inner)),
            Shape::Literal(_) | Shape::Var(_) | Shape::AnySugar { .. } => (&[], None),
        };
        items.iter().chain(last)
    }

    pub fn children_mut(&mut self) -> impl Iterator<Item = &mut Pattern> {
        let (items, last): (&mut [Pattern], Option<&mut Pattern>) = match &mut self.shape {
            Shape::List(list) => (&mut list.items, list.tail.as_deref_mut()),
            Shape::Call(call) => (&mut call.arguments, None),
            Shape::Repeat(repeat) => (&mut [], Some(&mut repeat.item)),
            Shape::Plug(_, inner) => (&mut [], Some(inner)),
            Shape::Literal(_) | Shape::Var(_) | Shape::AnySugar { .. } => (&mut [], None),
        };
        items.iter_mut().chain(last)
    }

    /// This pattern and all within it, in the order written.
    pub fn parts(&self) -> Vec<&Pattern> {
        fn gather<'p>(pattern: &'p Pattern, parts: &mut Vec<&'p Pattern>) {
            parts.push(pattern);
            pattern.children().for_each(|child| gather(child, parts));
        }
        let mut parts = Vec::with_capacity(16);
        gather(self, &mut parts);
        parts
    }

    pub fn each_part_mut(&mut self, visit: &mut impl FnMut(&mut Pattern)) {
        visit(self);
        self.children_mut().for_each(|child| child.each_part_mut(visit));
    }

    pub fn vars(&self) -> impl Iterator<Item = &Var> {
        self.parts().into_iter().filter_map(|part| match &part.shape {
            Shape::Var(var) | Shape::Plug(var, _) => Some(var),
            _ => None,
        })
    }

    /// The notation for this pattern, with each metavariable spelled by `spell`.
    pub fn spelled(&self, spell: &impl Fn(&Var) -> String) -> String {
        let all = |items: &[Pattern]| items.iter().map(|item| item.spelled(spell)).collect::<Vec<_>>().join(" ");
        match &self.shape {
            Shape::Literal(atom) => atom.to_string(),
            Shape::Var(var) => spell(var),
            Shape::List(list) if list.is_vector() => format!("#({})", all(&list.items[1..])),
            Shape::List(list) => {
                let tail = list.tail.as_ref().map_or(String::new(), |tail| format!(" . {}", tail.spelled(spell)));
                format!("{}({}{tail})", if list.visible { "!" } else { "" }, all(&list.items))
            }
            Shape::Repeat(repeat) => format!("{} ...", repeat.item.spelled(spell)),
            Shape::Plug(context, inner) => format!("{{plug {} {}}}", spell(context), inner.spelled(spell)),
            Shape::Call(call) if call.arguments.is_empty() => format!("{{{}}}", call.name),
            Shape::Call(call) => format!("{{{} {}}}", call.name, all(&call.arguments)),
            Shape::AnySugar { of_program } => if *of_program { "program-sugar" } else { "sugar" }.to_owned(),
        }
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.spelled(&|var| var.name.to_string()))
    }
}

impl Call {
    /// The arguments that its function takes, if they are not what it has.
    pub fn misuse(&self) -> Option<&'static str> {
        let is_single = |argument: &Pattern| argument.as_repeat().is_none();
        let is_pair = |pair: &Pattern| {
            pair.unrepeated().as_list().is_some_and(|pair| pair.items.len() == 2 && pair.items.iter().all(is_single))
        };
        let (count, is_fixed) = (self.arguments.len(), self.arguments.iter().all(is_single));
        let (fits, usage) = match self.callee {
            Callee::Function(_) => (true, ""),
            Callee::Primitive(primitive) => {
                let usages = ["", " TERM", " TERM TERM", " TERM TERM TERM"];
                (!is_fixed || primitive.arity.contains(&count), *usages.get(*primitive.arity.start()).unwrap_or(&" …"))
            }
            _ => {
                let (.., arity, usage) =
                    SPECIAL.iter().chain(OF_INFERENCE).find(|(name, ..)| *name == self.name.text())?.clone();
                let has_pairs = || is_single(&self.arguments[0]) && self.arguments[1..].iter().all(is_pair);
                let fits = arity.contains(&count) && (is_fixed || *arity.end() == ANY);
                (fits && (!self.callee.substitutes() || has_pairs()), usage)
            }
        };
        (!fits).then_some(usage)
    }
}
