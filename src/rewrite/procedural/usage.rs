//! A use as its procedure sees it, and the record of what the procedure looked at.

use hashbrown::HashMap;

use super::object::{SyntaxField, context_of, field, new_identifier, new_object, sequence, set_field};
use crate::language::Home;
use crate::rewrite::world::{HandledName, MacroUse, Observed, ProcedureRun, SyntaxKind, UseNode};
use crate::rewrite::{GlobalContext, Matcher, Scrutinee};
use crate::term::{Ident, Mark, Meaning, Scope, SugarId, Symbol, Term, deeper};

/// How closely a procedure has looked at a node.
#[derive(PartialEq)]
pub enum Closeness {
    Not,
    Kind,
    Content,
}

impl UseNode {
    pub fn seen(&self) -> Closeness {
        match field(&self.object, SyntaxField::Seen) {
            _ if self.kind == SyntaxKind::Evaluated => Closeness::Not,
            // The name that heads a vector is no part of its content.
            _ if self.atom.as_symbol() == Some(Symbol::VECTOR) => Closeness::Content,
            Some(Term::Int(0)) => Closeness::Not,
            Some(Term::Int(1)) => Closeness::Kind,
            _ => Closeness::Content,
        }
    }

    pub fn parts(&self) -> impl Iterator<Item = usize> {
        self.items.iter().copied().chain(self.tail)
    }
}

fn kind_of(part: &Scrutinee) -> SyntaxKind {
    match part.term {
        Term::Slot(_) | Term::BinderSlot(_) | Term::Operand(_) => SyntaxKind::Evaluated,
        _ if !part.is_syntax() => SyntaxKind::Evaluated,
        Term::Name(_) => SyntaxKind::Identifier,
        Term::Pair(_) | Term::Nil => SyntaxKind::List,
        _ => SyntaxKind::Constant,
    }
}

impl MacroUse {
    /// `None` if it is too large, and then the matcher has the error.
    pub fn of(matcher: &mut Matcher, sugar: SugarId, form: &Scrutinee) -> Option<MacroUse> {
        let scope = matcher.scope_of(form).clone();
        let mut usage = MacroUse {
            sugar,
            scope,
            nodes: Vec::new(),
            by_address: HashMap::new(),
            comparisons: Default::default(),
            tried: Default::default(),
        };
        usage.add(matcher, form.clone())?;
        // The sugar's name is the context of any bare symbol in the result.
        [0, usage.keyword()]
            .iter()
            .for_each(|&node| set_field(&usage.nodes[node].object, SyntaxField::Seen, Term::Int(2)));
        Some(usage)
    }

    pub fn keyword(&self) -> usize {
        self.nodes[0].items.first().copied().unwrap_or(0)
    }

    fn add(&mut self, matcher: &mut Matcher, part: Scrutinee) -> Option<usize> {
        let (number, kind, limits) = (self.nodes.len(), kind_of(&part), &matcher.cx.limits);
        if number > limits.width() + matcher.cx.sources.end() as usize {
            return matcher.fail(limits.too_large("the use of a procedural macro").at(part.span, "in this"));
        }
        let object = match (&part.term, kind) {
            (&Term::Name(name), SyntaxKind::Identifier) => new_identifier(name, part.span),
            (constant, SyntaxKind::Constant) => new_object(constant.clone(), part.span),
            _ => new_object(Term::marker("evaluated"), part.span),
        };
        set_field(&object, SyntaxField::Like, Term::True);
        self.by_address.extend(object.address().map(|address| (address, number)));
        let atom = if kind == SyntaxKind::List { Term::Nil } else { part.term.clone() };
        self.nodes.push(UseNode {
            object,
            kind,
            atom,
            scope: matcher.scope_of(&part).clone(),
            items: Vec::new(),
            tail: None,
        });
        if kind == SyntaxKind::List {
            let (items, tail) = matcher.parts_of_list(part);
            let mut add = |part| deeper(|| self.add(matcher, part));
            let items: Vec<usize> = items.into_iter().map(&mut add).collect::<Option<_>>()?;
            let tail = if let Some(tail) = tail { Some(add(tail)?) } else { None };
            let is_vector =
                items.first().is_some_and(|&head| self.nodes[head].atom.as_symbol() == Some(Symbol::VECTOR));
            let object = |&node: &usize| self.nodes[node].object.clone();
            let content =
                sequence(is_vector, items.iter().map(object).collect(), tail.as_ref().map_or(Term::Empty, object));
            set_field(&self.nodes[number].object, SyntaxField::Content, content);
            (self.nodes[number].items, self.nodes[number].tail) = (items, tail);
        }
        Some(number)
    }

    /// The node that a syntax object is, if it is one of this use's.
    pub fn node_of(&self, object: &Term) -> Option<usize> {
        self.by_address.get(&object.address()?).copied()
    }

    /// `None` if the object is no identifier.
    pub fn reference(&self, cx: &GlobalContext, object: &Term) -> Option<HandledName> {
        let Term::Symbol(spelling) = field(object, SyntaxField::Content)? else { return None };
        let like = self.node_of(object).or_else(|| self.node_of(&field(object, SyntaxField::Like)?));
        if let Some(node) = like.filter(|&node| self.nodes[node].kind == SyntaxKind::Identifier) {
            set_field(&self.nodes[node].object, SyntaxField::Seen, Term::Int(2));
            return Some(HandledName::Like(node, spelling.symbol()));
        }
        let name = match field(object, SyntaxField::Context)? {
            Term::Symbol(context) => context.respelled(spelling.symbol()),
            _ => spelling,
        };
        let home = if let Home::Top(top) = cx.sugar(self.sugar).home { top } else { self.scope.top() };
        // A function in another module may have made it, and then it means what it does there.
        let name = match field(object, SyntaxField::Module)? {
            Term::Int(module) if module != i64::from(home.module) && name == Ident::plain(name.symbol()) => {
                Ident::in_dialect(name.symbol(), module.try_into().ok()?)
            }
            _ => name,
        };
        Some(HandledName::Introduced(name.in_template_of(self.sugar)))
    }

    pub fn meaning(&self, cx: &GlobalContext, reference: HandledName) -> Meaning {
        meaning(cx, &self.scope, reference, |node| match &self.nodes[node] {
            UseNode { atom: Term::Name(name), scope, .. } => (*name, scope),
            UseNode { scope, .. } => (Ident::plain(Symbol::CALL), scope),
        })
    }

    pub fn observed(&self, number: usize) -> Observed {
        let node = &self.nodes[number];
        let inner = |&part: &usize| deeper(|| self.observed(part));
        match (node.seen(), node.kind, &node.atom) {
            (Closeness::Not, ..) => Observed::Nothing,
            (Closeness::Kind, kind, _) => Observed::Kind(kind),
            (_, SyntaxKind::List, _) => {
                Observed::List(node.items.iter().map(inner).collect(), node.tail.as_ref().map(inner).map(Box::new))
            }
            (_, _, &Term::Name(name)) => Observed::Identifier(number, name),
            (_, _, constant) => Observed::Constant(constant.clone()),
        }
    }
}

fn meaning<'n>(
    cx: &GlobalContext,
    scope: &Scope,
    reference: HandledName,
    written_at: impl Fn(usize) -> (Ident, &'n Scope),
) -> Meaning {
    match reference {
        HandledName::Like(node, spelling) => {
            let (name, scope) = written_at(node);
            cx.meaning(scope, name.respelled(spelling))
        }
        // No binder has the greatest mark, so the name resolves where its sugar was defined.
        HandledName::Introduced(name) => cx.meaning(scope, name.with_mark(Mark::MAX)),
    }
}

/// The identifiers of a use that stand where a procedure looked at those of another.
#[derive(Default)]
struct Counterparts {
    by_node: HashMap<usize, (Ident, Scope)>,
    /// Marks differ from one expansion to the next. What counts is which identifiers share theirs.
    contexts: Vec<(Ident, Ident)>,
}

impl Matcher<'_> {
    fn parts_of_list(&mut self, list: Scrutinee) -> (Vec<Scrutinee>, Option<Scrutinee>) {
        let mut rest = self.enter(list);
        let items = std::iter::from_fn(|| self.pop(&mut rest)).collect();
        (items, Some(rest).filter(|rest| !matches!(rest.term, Term::Nil)))
    }

    /// Whether a procedure would learn the same of this use as of the one that it has expanded.
    pub(super) fn repeats(&mut self, derivation: &ProcedureRun, form: &Scrutinee) -> bool {
        let mut found = Counterparts::default();
        if !self.is_as_observed(&derivation.observed, form.clone(), &mut found) {
            return false;
        }
        let written_at = |node| (found.by_node[&node].0, &found.by_node[&node].1);
        let meant = |reference| meaning(self.cx, self.scope_of(form), reference, written_at);
        derivation.comparisons.iter().all(|&(a, b, were_same)| meant(a).same(&meant(b)) == were_same)
    }

    fn is_as_observed(&mut self, observed: &Observed, part: Scrutinee, found: &mut Counterparts) -> bool {
        match (observed, kind_of(&part), &part.term) {
            (Observed::Nothing, ..) | (Observed::Kind(_), SyntaxKind::Evaluated, _) => true,
            (Observed::Kind(was), kind, _) => *was == kind,
            (Observed::Constant(was), SyntaxKind::Constant, constant) => was.same(constant),
            (&Observed::Identifier(node, was), SyntaxKind::Identifier, &Term::Name(name)) => {
                found.by_node.insert(node, (name, self.scope_of(&part).clone()));
                let pair = (context_of(was), context_of(name));
                let known = found.contexts.iter().find(|known| known.0 == pair.0 || known.1 == pair.1).copied();
                found.contexts.extend(known.is_none().then_some(pair));
                was.symbol() == name.symbol() && known.is_none_or(|known| known == pair)
            }
            (Observed::List(were, tail_was), SyntaxKind::List, _) => {
                let (items, tail) = self.parts_of_list(part);
                (were.len(), tail_was.is_some()) == (items.len(), tail.is_some())
                    && (were.iter().chain(tail_was.as_deref()).zip(items.into_iter().chain(tail)))
                        .all(|(was, item)| deeper(|| self.is_as_observed(was, item, found)))
            }
            _ => false,
        }
    }
}
