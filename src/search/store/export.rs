//! From nodes to terms. An unknown is first spelled as a marked name, which `name_unknowns` then replaces.

use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use super::pattern::is_a_run;
use super::scopes::{PartRole, Scopes};
use super::substitute::SCHEME;
use super::{CONTEXT, DelayedUse, Maker, Node, NodeKind, Row, Site, Store};
use crate::desugar::Roles;
use crate::language::{Language, Pattern, Shape, stem};
use crate::term::{ClassId, Ident, Span, Stamp, Symbol, Term, deeper};

/// A subterm or a binder of a sugar's use: its path, and the variables that the use binds around it.
type UsePart = (Vec<u32>, Node, Vec<Node>);

#[derive(Default)]
pub struct Speller {
    /// What each unknown that has been met is spelled as.
    pub unknowns: HashMap<Node, Term>,
    /// How many more parts may be spelled. Nodes share parts, so a small one in the store can be vast as a term.
    pub room: usize,
    /// Whether a variable that a template made has a prime, where it is free.
    pub primes: bool,
    /// The variables that would capture another under their own spelling.
    renamed: HashMap<Ident, Symbol>,
    /// The spellings that are in use. They are gathered when a variable first has to be renamed.
    spellings: Option<HashSet<Symbol>>,
    /// For each spelling, the binders around the place that is being spelled.
    in_scope: HashMap<Symbol, Vec<Ident>>,
    uses: HashMap<Node, Rc<[UsePart]>>,
}

impl Speller {
    pub fn new(room: usize) -> Speller {
        Speller { room, ..Speller::default() }
    }

    pub fn is_cut_short(&self) -> bool {
        self.room == 0
    }

    pub fn spell(&mut self, store: &mut Store, node: Node) -> Term {
        let (room, renamed) = (self.room, self.renamed.len());
        let term = self.term(store, node, None);
        if self.renamed.len() == renamed {
            return term;
        }
        self.room = room;
        self.term(store, node, None)
    }

    fn term(&mut self, store: &mut Store, node: Node, around: Option<&Scopes>) -> Term {
        if self.is_cut_short() {
            return Term::name("…");
        }
        self.room -= 1;
        let node = store.flattened(node);
        match store.kind(node) {
            NodeKind::Unset | NodeKind::Unknown(_) | NodeKind::Variable(_, Maker::Generalisation) => {
                let stem = stem_of(store.language, store.as_unknown(node).map_or(Language::ANY, |one| one.class));
                let fresh = Term::Name(Ident::new(stem, self.unknowns.len() as u32 + 1));
                self.unknowns.entry(node).or_insert(fresh).clone()
            }
            NodeKind::List(items) if store.head_name(node) == Some(CONTEXT) => {
                self.term(store, store.item(items, 1), None)
            }
            NodeKind::Name(name) if name.symbol() == SCHEME => Term::name("∀"),
            NodeKind::Name(name) if store.entry(node).is_closed => Term::symbol(name.symbol()),
            NodeKind::Name(name) => self.reference(store, name),
            NodeKind::Variable(name, _) if let Some((fresh, _)) = store.opened.iter().find(|one| one.1 == name) => {
                fresh.clone()
            }
            NodeKind::Variable(name, Maker::Template)
                if self.primes && !self.in_scope.get(&name.symbol()).is_some_and(|all| all.contains(&name)) =>
            {
                Term::name(&format!("{}′", name.symbol()))
            }
            NodeKind::Variable(name, _) => self.reference(store, name),
            kind @ (NodeKind::List(items) | NodeKind::Dotted(items)) => deeper(|| {
                let own = if around.is_none() { store.scopes(node) } else { None };
                let (scopes, mut parts) = (own.as_ref().or(around), Vec::with_capacity(items.len()));
                for place in items.start..items.end {
                    let item = store.at_place(place);
                    let part = match scopes.map(|scopes| scopes.role(place)) {
                        Some(Some(PartRole::Binder)) => self.under(store, &[item], item),
                        Some(Some(PartRole::Body(binders))) => self.under(store, binders, item),
                        _ => self.term(store, item, scopes),
                    };
                    parts.push((part, Span::NONE));
                }
                let tail = parts.pop_if(|_| matches!(kind, NodeKind::Dotted(_))).map_or(Term::Nil, |(tail, _)| tail);
                Term::form(parts, tail, Stamp::WRITTEN)
            }),
            NodeKind::Use(..) => deeper(|| self.sugar_use(store, node)),
            _ => store.as_atom(node).unwrap_or_default(),
        }
    }

    fn under(&mut self, store: &mut Store, binders: &[Node], body: Node) -> Term {
        let name = |store: &Store, binder| {
            if let NodeKind::Variable(name, _) | NodeKind::Name(name) = store.kind(binder) { Some(name) } else { None }
        };
        for name in binders.iter().filter_map(|&binder| name(store, binder)) {
            self.in_scope.entry(name.symbol()).or_default().push(name);
        }
        let term = self.term(store, body, None);
        for name in binders.iter().filter_map(|&binder| name(store, binder)) {
            self.in_scope.entry(name.symbol()).or_default().pop();
        }
        term
    }

    /// Renames the binders that stand between a name and its own. If one is a plain name, the variable gives way.
    fn reference(&mut self, store: &Store, name: Ident) -> Term {
        let between = self.in_scope.get(&name.symbol()).into_iter().flatten().rev().take_while(|&&one| one != name);
        for confused in between.map(|&binder| if binder.is_provisional() { binder } else { name }) {
            if confused.is_provisional() && !self.renamed.contains_key(&confused) && !self.renamed.contains_key(&name) {
                let taken = self.spellings.get_or_insert_with(|| store.spellings());
                let mut spellings =
                    (self.renamed.len() + 1..).map(|number| Symbol::new(&format!("{}_{number}", name.symbol())));
                self.renamed
                    .insert(confused, spellings.find(|&spelling| taken.insert(spelling)).unwrap_or(name.symbol()));
            }
        }
        Term::symbol(self.renamed.get(&name).copied().unwrap_or(name.symbol()))
    }

    /// A use as it was written, with what has been substituted into its subterms.
    fn sugar_use(&mut self, store: &mut Store, node: Node) -> Term {
        let Some(used) = store.as_use(node).cloned() else { return Term::Nil };
        let parts = self.uses.entry(node).or_insert_with(|| parts_of(store, &used)).clone();
        self.use_part(store, (&used.form.0, used.form.1), &mut Vec::new(), &mut &parts[..])
    }

    fn use_part(
        &mut self,
        store: &mut Store,
        (term, span): (&Term, Span),
        path: &mut Vec<u32>,
        parts: &mut &[UsePart],
    ) -> Term {
        if let [(at, node, binders), later @ ..] = *parts
            && at == path
        {
            *parts = later;
            return self.under(store, binders, *node);
        }
        if let Some(&given) = store.arguments.get(&span) {
            return self.term(store, given, None);
        }
        let mut elements = Vec::new();
        for (index, cell) in (0..).zip(term.cells()) {
            path.push(index);
            elements.push((deeper(|| self.use_part(store, (&cell.head, cell.span), path, parts)), Span::NONE));
            path.pop();
        }
        Term::form(elements, term.end().as_symbol().map_or(term.end().clone(), Term::symbol), Stamp::WRITTEN)
    }

    /// A list pattern, with what is known of its metavariables.
    pub fn row<'s>(&mut self, store: &mut Store<'s>, row: Row<'s>, site: Site) -> Term {
        let mut parts = Vec::new();
        for part in row.items {
            let length = if is_a_run(part) { store.length(part, site).ok().flatten() } else { None };
            match (&part.shape, length) {
                (Shape::Repeat(repeat), Some(length)) => {
                    parts.extend((0..length).map(|turn| self.pattern(store, &repeat.item, site.at_turn(turn))));
                }
                (Shape::Repeat(repeat), None) => {
                    for var in repeat.item.vars() {
                        let name = Ident::new(Symbol::new(stem(var.name.text())), self.unknowns.len() as u32 + 1);
                        let name = if var.name.text() == "_" { Term::name("_") } else { Term::Name(name) };
                        self.unknowns.entry(store.flattened(store.slot(var, site))).or_insert(name);
                    }
                    parts.extend([self.pattern(store, &repeat.item, site), Term::name("...")])
                }
                (_, Some(length @ 0..=8)) => parts.extend((0..length).map(|_| Term::name("_"))),
                _ => parts.push(self.pattern(store, part, site)),
            }
        }
        store.awaited.clear();
        let tail = row.tail.map_or(Term::Nil, |tail| self.pattern(store, tail, site));
        Term::form(parts.into_iter().map(|part| (part, Span::NONE)), tail, Stamp::WRITTEN)
    }

    pub fn pattern<'s>(&mut self, store: &mut Store<'s>, pattern: &'s Pattern, site: Site) -> Term {
        match &pattern.shape {
            Shape::Var(var) => self.spell(store, store.slot(var, site)),
            Shape::List(list) => self.row(store, Row::of(list), site),
            Shape::Call(call) => {
                let arguments = self.row(store, Row { items: &call.arguments, tail: None }, site);
                call_of(call.name, arguments)
            }
            Shape::Plug(context, inner) => {
                call_of(Symbol::new("plug"), Term::list([Term::symbol(context.name), self.pattern(store, inner, site)]))
            }
            Shape::Literal(atom) => atom.clone(),
            _ => Term::name("_"),
        }
    }
}

impl Store<'_> {
    fn spellings(&self) -> HashSet<Symbol> {
        let spelling = |kind| {
            if let NodeKind::Name(name) | NodeKind::Variable(name, _) = kind { Some(name.symbol()) } else { None }
        };
        self.entries.iter().filter_map(|entry| spelling(entry.kind)).collect()
    }
}

/// `{name argument ...}`
pub fn call_of(name: Symbol, arguments: Term) -> Term {
    Term::form([Symbol::CALL, name].map(|head| (Term::symbol(head), Span::NONE)), arguments, Stamp::WRITTEN)
}

/// What the language's metavariables for a class are spelled as. That of types serves for what has no class.
fn stem_of(language: &Language, class: ClassId) -> Symbol {
    let class = if class == Language::ANY { language.types.main_class() } else { class };
    let rules = language.judgments.iter().flat_map(|judgment| &judgment.rules);
    let example = || rules.flat_map(|rule| &rule.variables).find(|one| one.class == class && one.name.text() != "_");
    match language.role(class).is_none().then(example).flatten() {
        Some(variable) => Symbol::new(stem(variable.name.text())),
        None => language.class(class).name,
    }
}

fn parts_of(store: &mut Store, DelayedUse { form: (term, span), lexical, .. }: &DelayedUse) -> Rc<[UsePart]> {
    let roles = Roles::of(store.cx, term, *span, &lexical.scope);
    let mut variables = HashMap::new();
    let mut variable = |store: &mut Store, name: Ident| {
        let maker = if name.mark() == 0 { Maker::User } else { Maker::Template };
        *variables.entry(name).or_insert_with(|| store.variable(name.symbol(), maker))
    };
    let mut parts = Vec::new();
    for part in roles.parts.iter().filter(|part| !part.position.path.is_empty()) {
        let path = part.position.path.to_vec();
        match (&part.term, part.chains.first()) {
            (&Term::Name(name), _) if part.is_binder => {
                let own = variable(store, name);
                parts.push((path, own, vec![own]));
            }
            (_, Some(&chain)) => {
                let names = roles
                    .chain(chain)
                    .filter_map(|link| if let Term::Name(name) = link.binder { Some(name) } else { None });
                let bound: Vec<_> = names.map(|name| (name, variable(store, name))).collect();
                let node = store.import(&part.term, part.span, Language::ANY, &lexical.extend(&bound));
                parts.push((path, node, bound.into_iter().map(|(_, variable)| variable).collect()));
            }
            _ => {}
        }
    }
    parts.into()
}

/// Names the unknowns as metavariables, numbered in order, and apart from every other name in the term.
pub fn name_unknowns(term: &Term) -> Term {
    let plain = names_in(term).filter(|name| name.mark() == 0);
    let taken: HashSet<_> = plain.filter_map(|name| name.symbol().text().split('_').next()).collect();
    let (mut names, mut counts) = (HashMap::new(), HashMap::new());
    let mut next = |name: Ident| {
        let stem = name.symbol().text().trim_start_matches('?');
        let count: &mut usize = counts.entry(stem).or_default();
        let mut spellings = std::iter::repeat_with(|| {
            *count += 1;
            format!("{stem}{count}")
        });
        Ident::plain(Symbol::new(&spellings.find(|one| !taken.contains(one.as_str())).unwrap_or_default()))
    };
    rename(term, &mut |name| if name.mark() == 0 { name } else { *names.entry(name).or_insert_with(|| next(name)) })
}

/// Visits the names from left to right.
pub fn rename(term: &Term, by: &mut dyn FnMut(Ident) -> Ident) -> Term {
    term.replacing(Span::NONE, &mut |part, _| {
        if let Term::Name(name) = part { Some(Term::Name(by(*name))) } else { None }
    })
}

pub fn names_in(term: &Term) -> impl Iterator<Item = Ident> {
    term.subterms().filter_map(|part| if let Term::Name(name) = part { Some(*name) } else { None })
}
