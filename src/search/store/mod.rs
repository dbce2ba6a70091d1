//! Terms with unknowns in them, in an arena that can be rolled back.
//!
//! Each binder of a program is a variable of its own here, so no name needs looking up. A sugar's use stays as it was
//! written, with its environment, until something looks inside it.

mod class;
mod context;
mod expand;
mod export;
mod import;
mod node;
mod pattern;
mod scopes;
mod sequence;
mod substitute;
mod trail;
mod unify;

use hashbrown::HashMap;

pub use expand::{DelayedUse, Lexical};
pub use export::{Speller, call_of, name_unknowns, names_in, rename};
use node::NodeEntry;
pub use node::{Items, Maker, Node, NodeKind, Unknown, UnknownRole};
pub use pattern::{Row, Site};
pub use sequence::Split;
pub use trail::StoreMark;

use crate::language::{Call, Language, Pattern};
use crate::rewrite::GlobalContext;
use crate::syntax::{Diagnostic, Spanned};
use crate::term::{self, ClassId, Ident, Span, SugarId, Symbol, Term};

/// Heads a context, which is the list of this, a term with a hole, and the indices that lead to the hole.
const CONTEXT: Symbol = Symbol::VISIBLE;

/// Why something could not be done.
pub enum Unsolved {
    Differs,
    Circular,
    Escapes(Symbol),
    NoRule,
    /// The node is not in this class of types.
    NotAType(Node, ClassId),
    /// The answer depends on the unknowns in `awaited`.
    Waits,
    /// A constraint still waits, and nothing is left to do.
    Undetermined,
    Error(Box<Diagnostic>),
}

pub type Solved<T = ()> = Result<T, Unsolved>;

/// What is demanded of some terms. One that depends on an unknown waits for it, so the order of a proof does not matter.
#[derive(Clone)]
pub enum Constraint<'s> {
    /// What was found, and what was expected.
    Equal(Node, Node),
    Unequal(Node, Node),
    /// What a condition has given, and the condition.
    NotFalse(Node, &'s Pattern, Site),
    Member(Node, ClassId),
    /// The variable is not free in the term.
    Absent(Node, Node),
    /// The lengths of the pattern's ellipses are yet to be chosen, after this way of choosing them.
    Fits(Node, Row<'s>, Site, Option<Split>),
    /// The term matches a `plug`, in this way or a later one.
    Decomposes(Node, &'s Pattern, Site, usize),
    /// The list of its arguments, and its result.
    Call(&'s Call, Node, Node),
    Substitute {
        body: Node,
        pairs: Items,
        result: Node,
    },
    Instance {
        scheme: Node,
        result: Node,
    },
}

pub struct Store<'s> {
    pub cx: &'s GlobalContext,
    language: &'s Language,
    entries: Vec<NodeEntry>,
    items: Vec<Node>,
    atoms: Vec<Term>,
    uses: Vec<DelayedUse>,
    sources: Vec<Spanned<Term>>,
    /// Each is the number of what waits, and the watch before it on the same unknown.
    watches: Vec<(u32, u32)>,
    /// What each entry was before it changed. Only those below the barrier are recorded.
    trail: Vec<(Node, NodeEntry)>,
    barrier: usize,
    /// The numbers of the watches on the unknowns that have been solved.
    pub woken: Vec<u32>,
    /// The constraints that have arisen, and that no one has yet taken on.
    pub deferred: Vec<Constraint<'s>>,
    pub awaited: Vec<Node>,
    /// In a sample use: the unknown that stands for the term at each of these places.
    pub arguments: HashMap<Span, Node>,
    /// If set, gathers each use that is expanded.
    pub expanded: Option<Vec<(SugarId, Term)>>,
    /// Whether a binder that is unknown becomes a new variable.
    pub invents_binders: bool,
    /// The fresh variables of a run that have been met, with what stands for each.
    opened: Vec<(Term, Ident)>,
    inclusions: HashMap<(ClassId, ClassId), bool>,
    variables: u32,
    pub last_mark: term::Mark,
}

impl From<Diagnostic> for Unsolved {
    fn from(error: Diagnostic) -> Unsolved {
        Unsolved::Error(Box::new(error))
    }
}

impl<'s> Store<'s> {
    pub fn new(cx: &'s GlobalContext) -> Store<'s> {
        let (entries, items, atoms, uses, sources, watches, trail) = Default::default();
        let (woken, deferred, awaited, arguments, opened, inclusions) = Default::default();
        Store {
            cx,
            language: &cx.language,
            entries,
            items,
            atoms,
            uses,
            sources,
            watches,
            trail,
            barrier: 0,
            woken,
            deferred,
            awaited,
            arguments,
            expanded: None,
            invents_binders: false,
            opened,
            inclusions,
            variables: 0,
            last_mark: 0,
        }
    }

    fn entry(&self, node: Node) -> &NodeEntry {
        &self.entries[node.0 as usize]
    }

    fn change(&mut self, node: Node) -> &mut NodeEntry {
        let entry = &mut self.entries[node.0 as usize];
        if (node.0 as usize) < self.barrier {
            self.trail.push((node, *entry));
        }
        entry
    }

    fn add_ranked(&mut self, kind: NodeKind, rank: u32) -> Node {
        self.entries.push(NodeEntry { kind, rank, source: 0, watch: 0, member: Language::ANY, is_closed: false });
        Node(self.entries.len() as u32 - 1)
    }

    pub fn add(&mut self, kind: NodeKind) -> Node {
        let rank = match kind {
            NodeKind::Unset | NodeKind::Unknown(_) => u32::MAX - self.entries.len() as u32,
            NodeKind::List(items) | NodeKind::Dotted(items) => {
                self.items(items).iter().map(|&item| self.entry(self.root(item)).rank).max().unwrap_or(0)
            }
            _ => 0,
        };
        self.add_ranked(kind, rank)
    }

    /// An unknown that is trusted to be in the class.
    pub fn unknown(&mut self, class: ClassId, role: UnknownRole) -> Node {
        self.add(NodeKind::Unknown(Unknown { class, is_checked: false, role }))
    }

    pub fn variable(&mut self, spelling: Symbol, maker: Maker) -> Node {
        let name = self.new_name(spelling);
        self.add(NodeKind::Variable(name, maker))
    }

    fn new_name(&mut self, spelling: Symbol) -> Ident {
        self.variables += 1;
        Ident::new(spelling, Ident::FIRST_PROVISIONAL + self.variables)
    }

    pub fn atom(&mut self, atom: &Term) -> Node {
        let kind = match *atom {
            Term::Int(value) => NodeKind::Int(value),
            Term::True | Term::False => NodeKind::Boolean(matches!(atom, Term::True)),
            Term::Name(name) => NodeKind::Name(name),
            Term::Nil => NodeKind::List(Items::default()),
            _ => {
                self.atoms.push(atom.clone());
                NodeKind::Atom(self.atoms.len() as u32 - 1)
            }
        };
        self.add_ranked(kind, 0)
    }

    /// A constant or a name, as a term.
    pub fn as_atom(&self, node: Node) -> Option<Term> {
        Some(match self.kind(node) {
            NodeKind::Int(value) => Term::Int(value),
            NodeKind::Boolean(truth) => Term::boolean(truth),
            NodeKind::Atom(index) => self.atoms[index as usize].clone(),
            NodeKind::Name(name) | NodeKind::Variable(name, _) => Term::Name(name),
            _ => return None,
        })
    }

    pub fn gather(&mut self, nodes: &[Node]) -> Items {
        self.items.extend_from_slice(nodes);
        Items { start: (self.items.len() - nodes.len()) as u32, end: self.items.len() as u32 }
    }

    pub fn list(&mut self, nodes: &[Node]) -> Node {
        let items = self.gather(nodes);
        self.add(NodeKind::List(items))
    }

    pub fn items(&self, items: Items) -> &[Node] {
        &self.items[items.start as usize..items.end as usize]
    }

    pub fn item(&self, items: Items, index: usize) -> Node {
        self.items(items)[index]
    }

    /// The elements of a proper list, and none for anything else.
    pub fn elements(&self, list: Node) -> &[Node] {
        if let NodeKind::List(items) = self.kind(list) { self.items(items) } else { &[] }
    }

    #[inline]
    pub fn root(&self, mut node: Node) -> Node {
        while let NodeKind::Link(next) = self.entry(node).kind {
            node = next;
        }
        node
    }

    #[inline]
    pub fn kind(&self, node: Node) -> NodeKind {
        self.entry(self.root(node)).kind
    }

    pub fn as_unknown(&self, node: Node) -> Option<Unknown> {
        if let NodeKind::Unknown(unknown) = self.kind(node) { Some(unknown) } else { None }
    }

    /// The syntax that a node was made from.
    pub fn source(&self, node: Node) -> Option<&Spanned<Term>> {
        self.sources.get(self.entry(self.first_written(node)).source.checked_sub(1)? as usize)
    }

    /// Follows links up to the first node that has a source, or else to the root.
    fn first_written(&self, mut node: Node) -> Node {
        while let NodeEntry { kind: NodeKind::Link(next), source: 0, .. } = *self.entry(node) {
            node = next;
        }
        node
    }

    /// Binds a node with no test, and wakes what waits for it.
    pub fn link(&mut self, node: Node, to: Node) {
        self.wake(node);
        // A type that is passed from variable to variable would otherwise make a chain of links as long as the program.
        self.change(node).kind = NodeKind::Link(self.first_written(to));
    }

    fn wake(&mut self, unknown: Node) {
        let mut watch = self.entry(unknown).watch;
        while let Some(&(number, earlier)) = self.watches.get((watch as usize).wrapping_sub(1)) {
            self.woken.push(number);
            watch = earlier;
        }
    }

    /// Has `number` put among the woken when something is learnt of any of the awaited unknowns.
    pub fn watch_awaited(&mut self, number: u32) {
        while let Some(unknown) = self.awaited.pop() {
            let unknown = self.root(unknown);
            self.watches.push((number, self.entry(unknown).watch));
            self.change(unknown).watch = self.watches.len() as u32;
        }
    }

    pub fn wait_for<T>(&mut self, unknown: Node) -> Solved<T> {
        self.awaited.push(unknown);
        Err(Unsolved::Waits)
    }

    /// What a node is once its sugars are expanded, which must not be unknown.
    pub fn known(&mut self, node: Node) -> Solved<Node> {
        let node = self.expose(node)?;
        if self.as_unknown(node).is_some() { self.wait_for(node) } else { Ok(node) }
    }
}
