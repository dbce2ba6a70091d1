//! Patterns in Redex's notation, and the names of their metavariables.

use hashbrown::{HashMap, HashSet};

use super::names::{RedexNames, plain};
use super::racket::{self, Racket, code, nested};
use super::{Exported, Unsupported};
use crate::language::{Builtin, ClassKind, List, Pattern, Shape, Var, stem};
use crate::syntax::declaration::Role;
use crate::term::{Symbol, Term};

/// As a metavariable's index: it stands for a value of any class.
pub const FINISHED: usize = usize::MAX;
/// As a metavariable's index: it stands for any term but a value.
pub const PENDING: usize = usize::MAX - 1;
/// As a metavariable's index: it is none of its clause's.
pub const ANONYMOUS: usize = usize::MAX - 2;

#[derive(Clone, Copy, PartialEq)]
pub enum PatternMode {
    /// In a grammar, where a bare nonterminal binds nothing.
    Grammar,
    /// Metavariables that are spelled alike are one.
    Binding,
    /// In a left side, but each metavariable is independent of the others.
    Independent,
}

pub struct Patterns<'n> {
    pub names: &'n RedexNames<'n>,
    pub mode: PatternMode,
    /// In a grammar: the metavariables that must match equal terms.
    pub equal: Vec<usize>,
    /// What some metavariables must match, in place of their own class.
    pub refined: HashMap<usize, Pattern>,
    /// The metavariables that take any name, even a keyword.
    pub binders: Vec<usize>,
    /// For each ellipsis that must be as long as another: a number that the two share.
    pub lengths: HashMap<u16, usize>,
    pub bound: HashMap<Symbol, Racket>,
    used: HashSet<String>,
    /// For an ellipsis whose length tells one way of matching from another: what each of its turns is called.
    turns: HashMap<u16, String>,
}

impl<'n> Patterns<'n> {
    pub fn new(names: &'n RedexNames<'n>, mode: PatternMode) -> Patterns<'n> {
        let (equal, refined, binders, lengths, bound, turns) = Default::default();
        // These name what is around a redex.
        let used = [names.contexts(), "store", "output"].into_iter().map(str::to_owned).collect();
        Patterns { names, mode, equal, refined, binders, lengths, bound, used, turns }
    }

    /// The name of a metavariable that has been matched.
    pub fn name_of(&self, name: Symbol) -> Racket {
        self.bound.get(&name).map_or(code!("_"), Racket::clone)
    }

    /// A term for each of a pattern's metavariables that has been matched.
    pub fn matched_in(&self, pattern: &Pattern) -> Racket {
        pattern.vars().filter_map(|var| Some(nested(self.bound.get(&var.name)?, var.depth.into()))).collect()
    }

    pub fn bind(&mut self, name: Symbol, spelling: String) {
        self.used.insert(spelling.clone());
        self.bound.insert(name, spelling.into());
    }

    pub fn is_used(&self, name: &str) -> bool {
        self.used.contains(name)
    }

    /// A metavariable of this class that is not in use, with this subscript if it can be.
    pub fn unused(&mut self, class: &str, subscript: &str) -> String {
        let wanted = if subscript.is_empty() { class.to_owned() } else { format!("{class}_{subscript}") };
        let mut spellings = [wanted].into_iter().chain((1..).map(|number| format!("{class}_{subscript}{number}")));
        let name = spellings.find(|name| !self.used.contains(name)).unwrap_or_default();
        self.used.insert(name.clone());
        name
    }

    /// A metavariable with a copy of `term` for each turn of `other`, which is under one more ellipsis than its
    /// `depth`; and the clause that binds it.
    pub fn spread(&mut self, term: Racket, other: Symbol, depth: usize) -> (Racket, Racket) {
        let copies = self.unused("any", "copy");
        let call = nested(code!("(spread {} {} ...)", term, self.name_of(other)), depth);
        (Racket::from(&copies), code!("(where {} {})", nested(copies, depth + 1), call))
    }

    /// Names the turns of the ellipses whose length the term does not settle, where no metavariable counts them.
    pub fn name_turns(&mut self, pattern: &Pattern) {
        for ellipsis in free_ellipses(pattern) {
            if let (Some(repeat), None) = (ellipsis.as_repeat(), counter(ellipsis)) {
                let name = self.unused("any", "turn");
                self.turns.insert(repeat.id, name);
            }
        }
    }

    /// What tells apart the ways in which a pattern that has been written matches, if it can match in several.
    pub fn way_of_matching(&self, pattern: &Pattern) -> Exported<Option<Racket>> {
        let is_inner = |ellipsis: &Pattern| {
            let mut outer = pattern.parts().into_iter().filter_map(Pattern::as_repeat);
            outer.any(|outer| outer.item.parts().iter().any(|part| std::ptr::eq(*part, ellipsis)))
        };
        let turns = |ellipsis: &Pattern| {
            let named = || ellipsis.as_repeat().map(|repeat| Racket::from(&self.turns[&repeat.id]));
            let name =
                counter(ellipsis).map(|var| self.name_of(var.name)).or_else(named).filter(|_| !is_inner(ellipsis));
            let why = "Redex would take every way of matching this, not the first";
            Ok(nested(name.ok_or_else(|| Unsupported::new(ellipsis.span, why))?, 1))
        };
        let lists = free_ellipses(pattern).into_iter().map(turns).collect::<Exported<Vec<_>>>()?;
        Ok((!lists.is_empty()).then(|| code!("({})", lists)))
    }

    pub fn write(&mut self, pattern: &Pattern) -> Exported<Racket> {
        self.part(pattern, false)
    }

    fn part(&mut self, pattern: &Pattern, is_operator: bool) -> Exported<Racket> {
        let language = self.names.language;
        match &pattern.shape {
            Shape::Literal(atom) => match atom.as_symbol() {
                Some(name) if self.names.literals.contains_key(name.text()) && self.mode != PatternMode::Grammar => {
                    Ok(self.unused(&self.names.in_pattern(name), "").into())
                }
                Some(name) => Ok(self.names.in_pattern(name).into()),
                None => constant(pattern, atom),
            },
            Shape::Var(var) => match (language.class(var.class).kind, self.refined.get(&var.index).cloned()) {
                (ClassKind::Builtin(Builtin::Datum | Builtin::Primitive), _) => {
                    Err(Unsupported::new(pattern.span, "Redex has no data that primitives make"))
                }
                (_, Some(Pattern { shape: Shape::Var(other), .. })) => {
                    Ok(self.metavariable(var, self.class_of(&other, is_operator)))
                }
                (_, Some(shape)) => {
                    let name = self.metavariable(var, "any");
                    let (mode, refined) = (self.mode, std::mem::take(&mut self.refined));
                    self.mode = PatternMode::Independent;
                    let shape = self.write(&shape);
                    (self.mode, self.refined) = (mode, refined);
                    Ok(code!("(name {} {})", name, shape?))
                }
                (_, None) => Ok(self.metavariable(var, self.class_of(var, is_operator))),
            },
            Shape::List(list) => self.list(pattern, list),
            Shape::Repeat(repeat) => {
                let length = self.lengths.get(&repeat.id).filter(|_| self.mode == PatternMode::Binding);
                let dots = length.map_or("...".to_owned(), |length| format!("..._{length}"));
                Ok(match (self.write(&repeat.item)?, self.turns.get(&repeat.id)) {
                    (item, None) => code!("{} {}", item, dots),
                    (item, Some(name)) if item.text() == "_" => code!("{} {}", name, dots),
                    (item, Some(name)) => code!("(name {} {}) {}", name, item, dots),
                })
            }
            Shape::Plug(context, inner) => {
                let context = self.metavariable(context, self.names.class(context.class));
                Ok(code!("(in-hole {} {})", context, self.write(inner)?))
            }
            Shape::Call(_) | Shape::AnySugar { .. } => {
                Err(Unsupported::new(pattern.span, "this is no pattern of Redex"))
            }
        }
    }

    fn list(&mut self, pattern: &Pattern, list: &List) -> Exported<Racket> {
        let tail = list.tail.as_ref().and_then(|tail| tail.as_var()).filter(|var| self.may_be_spliced(var));
        if tail.is_none() {
            require_plain_list(pattern, list)?;
        }
        let items = list.items.iter().enumerate().map(|(place, item)| self.part(item, place == 0 && list.keyword_free));
        let mut items = items.collect::<Exported<Vec<_>>>()?;
        if let Some(tail) = tail {
            items.push(code!("{} ...", self.unused("any", "rest")));
            self.bound.insert(tail.name, code!("({})", items.last()));
        }
        let written = code!("({})", items);
        let repeated_head = list.items.first().and_then(Pattern::as_repeat).and_then(|head| head.item.as_var());
        if list.keyword_free && repeated_head.is_some_and(|head| self.names.language.is_unexamined(head.class)) {
            let form = self.unused("any", "call");
            return Ok(code!("(side-condition (name {} {}) (call? (term {})))", &form, written, &form));
        }
        Ok(written)
    }

    /// Whether a metavariable after a dot is new, and takes only lists, so that an ellipsis can stand for it.
    fn may_be_spliced(&self, var: &Var) -> bool {
        let productions = &self.names.language.class(var.class).productions;
        self.mode != PatternMode::Grammar
            && !self.bound.contains_key(&var.name)
            && !productions.is_empty()
            && productions.iter().all(|one| one.pattern.as_list().is_some_and(|list| list.tail.is_none()))
    }

    fn class_of(&self, var: &Var, is_operator: bool) -> &'n str {
        let language = self.names.language;
        match var.index {
            FINISHED => self.names.value(),
            PENDING => "pending",
            _ if self.binders.contains(&var.index) && language.is_name_class(var.class) => "id",
            _ if language.role(var.class) == Some(Role::Contexts) && !var.hole => "captured",
            _ if is_operator && language.is_unexamined(var.class) => "operator",
            _ => self.names.class(var.class),
        }
    }

    fn metavariable(&mut self, var: &Var, class: &str) -> Racket {
        let own_class = self.names.language.class(var.class).name.text();
        let name = var.name.text();
        let is_abbreviated = self.names.class(var.class).trim_end_matches('*') == stem(name);
        let subscript = name.strip_prefix(own_class).or(is_abbreviated.then(|| &name[stem(name).len()..]));
        let subscript = subscript.unwrap_or(name).trim_start_matches('_');
        let subscript = plain(&format!("s{subscript}"))[1..].to_owned();
        match self.mode {
            PatternMode::Grammar if self.equal.contains(&var.index) => format!("{class}_same{subscript}").into(),
            PatternMode::Grammar => class.into(),
            _ if var.name.text() == "_" && class == "any" => code!("_"),
            PatternMode::Independent => self.unused(class, "").into(),
            PatternMode::Binding => {
                if !self.bound.contains_key(&var.name) {
                    let name = self.unused(class, &subscript);
                    self.bound.insert(var.name, name.into());
                }
                self.name_of(var.name)
            }
        }
    }
}

/// The ellipses whose length the term does not settle, since another follows them in their list.
pub fn free_ellipses(pattern: &Pattern) -> Vec<&Pattern> {
    let lists = pattern.parts().into_iter().filter(|part| part.as_list().is_some());
    let all_but_last = lists.flat_map(|list| {
        let mut ellipses: Vec<&Pattern> = list.children().filter(|item| item.as_repeat().is_some()).collect();
        ellipses.pop();
        ellipses
    });
    all_but_last.collect()
}

/// A metavariable that takes one term for each turn of an ellipsis.
fn counter(ellipsis: &Pattern) -> Option<&Var> {
    ellipsis.vars().find(|var| var.name.text() != "_" && var.depth == 1)
}

pub fn constant(pattern: &Pattern, atom: &Term) -> Exported<Racket> {
    racket::constant(atom)
        .map(Racket::Atom)
        .ok_or_else(|| Unsupported::new(pattern.span, format!("Racket has no constant `{atom}`")))
}

pub fn require_plain_list(pattern: &Pattern, list: &List) -> Exported<()> {
    if list.tail.is_some() || list.is_vector() {
        return Err(Unsupported::new(pattern.span, "Redex matches neither dotted lists nor vectors"));
    }
    Ok(())
}
