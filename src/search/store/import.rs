//! From terms to nodes, by the language's grammar and its `binding` declarations; and expanding a sugar's use.

use std::rc::Rc;

use smallvec::SmallVec;

use super::scopes::{Turns, aligned, bindings_for, reaches};
use super::{Maker, Node, NodeKind, Solved, Store};
use crate::language::{BindingForm, Builtin, ClassKind, Language, Pattern, Shape, Var};
use crate::rewrite::{Matcher, expand_once, sugar_used};
use crate::syntax::declaration::Role;
use crate::syntax::{Diagnostic, Spanned};
use crate::term::{ClassId, Env, Ident, Meaning, Scope, Span, SugarId, Term, deeper};

/// A scope and what its names stand for. A node is held as a `Term::Piece`.
#[derive(Clone, Default)]
pub struct Lexical {
    pub scope: Scope,
    env: Env,
    /// At least that of each of its nodes.
    rank: u32,
}

#[derive(Clone)]
pub struct SugarUse {
    pub sugar: SugarId,
    pub form: Spanned<Term>,
    pub lexical: Lexical,
}

/// A binder of the form that is being imported: its metavariable and turns, its name, and its variable.
type Binder = (usize, Turns, Ident, Node);

struct Form<'f> {
    binding: Option<&'f BindingForm>,
    binders: SmallVec<[Binder; 2]>,
    lexical: &'f Lexical,
}

impl Lexical {
    pub fn of(scope: Scope) -> Lexical {
        Lexical { scope, ..Lexical::default() }
    }

    pub fn extend(&self, bound: &[(Ident, Node)]) -> Lexical {
        let scope = self.scope.extend(bound.iter().map(|&(name, _)| name).collect::<Box<[Ident]>>());
        Lexical { scope, env: self.env.clone().extend_by(bound, |(_, node)| Term::Piece(node.0 as usize)), ..*self }
    }

    pub fn find(&self, name: Ident) -> Option<Node> {
        as_node(self.env.get(self.scope.find(name)?))
    }

    /// Innermost first.
    pub fn nodes(&self) -> impl Iterator<Item = Node> {
        self.env.frames().flat_map(|frame| frame.terms.iter().rev()).filter_map(as_node)
    }
}

fn as_node(term: &Term) -> Option<Node> {
    if let Term::Piece(index) = *term { Some(Node(index as u32)) } else { None }
}

impl<'s> Store<'s> {
    /// A term that stands where a member of `class` is wanted.
    pub fn import(&mut self, term: &Term, span: Span, class: ClassId, lexical: &Lexical) -> Node {
        let (language, cx) = (self.language, self.cx);
        let is_a_type = language.types.classes.contains(&class);
        let node = match term {
            _ if let Some(&given) = self.arguments.get(&span) => self.add(NodeKind::Link(given)),
            Term::Closure(closure) => {
                let inner = Lexical { scope: closure.code.scope.clone(), env: closure.env.clone(), rank: 0 };
                return deeper(|| self.import(&closure.code.syntax, closure.code.span, class, &inner));
            }
            &(Term::Slot(name) | Term::BinderSlot(name)) if let Some(address) = lexical.scope.find(name) => {
                return self.import(lexical.env.get(address), span, class, &Lexical::default());
            }
            Term::Piece(index) => self.add(NodeKind::Link(Node(*index as u32))),
            Term::Fresh(fresh) => {
                let known = self.opened.iter().find(|(known, _)| known.same(term)).map(|&(_, name)| name);
                let name = known.unwrap_or_else(|| self.new_name(fresh.symbol.get()));
                self.opened.extend(known.is_none().then(|| (term.clone(), name)));
                self.add(NodeKind::Variable(name, Maker::User))
            }
            _ if language.is_builtin(class, &[Builtin::Symbol, Builtin::Syntax]) => self.quoted(term, &[]),
            Term::Name(name) if is_a_type && language.types.constructors.contains(&name.symbol()) => {
                self.quoted(term, &[])
            }
            Term::Name(_) | Term::Pair(_)
                if (language.class(class).holds_forms || language.is_unexamined(class))
                    && let Some(sugar) = sugar_used(cx, term, &lexical.scope) =>
            {
                self.add_use(SugarUse { sugar, form: (term.clone(), span), lexical: lexical.clone() })
            }
            Term::Name(name) => match cx.meaning(&lexical.scope, *name) {
                Meaning::Local(address) => match lexical.env.get(address) {
                    Term::Piece(index) => self.add(NodeKind::Link(Node(*index as u32))),
                    value => return deeper(|| self.import(value, span, class, &Lexical::default())),
                },
                _ => self.atom(term),
            },
            Term::Pair(_) => deeper(|| self.import_form(term, span, class, lexical)),
            _ => self.atom(term),
        };
        self.sources.push((term.clone(), span));
        self.entries[node.0 as usize].source = self.sources.len() as u32;
        node
    }

    /// A term in which only these names are variables.
    fn quoted(&mut self, term: &Term, binders: &[Binder]) -> Node {
        let node = match term {
            Term::Name(name) if let Some(&(.., variable)) = binders.iter().find(|one| one.2 == *name) => {
                return self.add(NodeKind::Link(variable));
            }
            Term::Pair(_) => {
                return deeper(|| self.each_element(term, &mut |this, item, _| this.quoted(item, binders)));
            }
            _ => self.atom(term),
        };
        self.entries[node.0 as usize].is_closed = true;
        node
    }

    fn each_element(&mut self, list: &Term, import: &mut dyn FnMut(&mut Self, &Term, Span) -> Node) -> Node {
        let mut nodes: SmallVec<[Node; 8]> = list.cells().map(|cell| import(self, &cell.head, cell.span)).collect();
        if list.is_list() {
            return self.list(&nodes);
        }
        nodes.push(import(self, list.end(), Span::NONE));
        let items = self.gather(&nodes);
        self.add(NodeKind::Dotted(items))
    }

    fn import_form(&mut self, term: &Term, span: Span, class: ClassId, lexical: &Lexical) -> Node {
        let language = self.language;
        let is_free = |name: &Ident| language.types.classes.contains(&class) || lexical.scope.find(*name).is_none();
        let head = match term.as_pair().map(|cell| &cell.head) {
            Some(Term::Name(name)) => Some(name).filter(|name| is_free(name)).map(|name| name.symbol()),
            _ => None,
        };
        let is_its = |pattern: &&Pattern| {
            let keyword = pattern.as_list().and_then(|list| list.head_name());
            pattern.as_list().is_some()
                && keyword.is_none_or(|_| keyword == head)
                && has_outline(language, pattern, term)
        };
        let binding = head.and_then(|head| bindings_for(language, head).find(|one| is_its(&&one.form.pattern)));
        let is_a_sort = |other: &ClassId| match language.class(class).kind {
            ClassKind::Declared(Role::Plain) => *other == class,
            ClassKind::Builtin(_) => language.is_term_class(*other) || language.types.classes.contains(other),
            ClassKind::Declared(_) => language.is_term_class(*other),
        };
        let productions = |class: ClassId| {
            let indices = &language.form(head).productions[usize::from(class)];
            indices.iter().map(move |&index| &language.class(class).productions[index].pattern)
        };
        let production = || (0..language.classes.len() as ClassId).filter(is_a_sort).flat_map(productions).find(is_its);
        let Some(pattern) = binding.map(|one| &one.form.pattern).or_else(production) else {
            return self
                .each_element(term, &mut |this, item, at| this.import(item, at.or(span), Language::ANY, lexical));
        };
        let mut form = Form { binding, binders: SmallVec::new(), lexical };
        if binding.is_some() {
            self.find_binders(pattern, term, &mut Turns::new(), &mut form.binders);
        }
        self.import_by(pattern, (term, span), &mut Turns::new(), &form)
    }

    fn find_binders(&mut self, pattern: &Pattern, term: &Term, turns: &mut Turns, found: &mut SmallVec<[Binder; 2]>) {
        match &pattern.shape {
            Shape::Var(var) if var.binds => {
                let is_a_pattern = term.as_pair().is_some();
                for part in term.subterms() {
                    let Term::Name(name) = *part else { continue };
                    if !(is_a_pattern && self.language.is_keyword(name.symbol())) {
                        let maker = if name.mark() == 0 { Maker::User } else { Maker::Template };
                        let earlier = found.iter().find(|one| one.2 == name).map(|one| one.3);
                        let variable = earlier.unwrap_or_else(|| self.variable(name.symbol(), maker));
                        found.push((var.index, turns.clone(), name, variable));
                    }
                }
            }
            Shape::List(list) => {
                for ((part, turn), cell) in aligned(&list.items, term.cells().count()).zip(term.cells()) {
                    turns.extend(turn);
                    self.find_binders(part, &cell.head, turns, found);
                    turns.truncate(turns.len() - usize::from(turn.is_some()));
                }
            }
            _ => {}
        }
    }

    fn import_by(&mut self, pattern: &Pattern, (term, span): (&Term, Span), turns: &mut Turns, form: &Form) -> Node {
        match (&pattern.shape, term) {
            (Shape::Var(Var { binds: true, .. }), Term::Name(_) | Term::Pair(_)) if form.binding.is_some() => {
                self.quoted(term, &form.binders)
            }
            (Shape::Var(var), _) => {
                let is_in_scope = |(binder, own, ..): &&Binder| {
                    form.binding.is_some_and(|binding| reaches(binding, (*binder, own), (var.index, turns)))
                };
                let bound: SmallVec<[_; 2]> =
                    form.binders.iter().filter(is_in_scope).map(|one| (one.2, one.3)).collect();
                let inner = (!bound.is_empty()).then(|| form.lexical.extend(&bound));
                self.import(term, span, var.class, inner.as_ref().unwrap_or(form.lexical))
            }
            (Shape::List(list), Term::Pair(_) | Term::Nil) => {
                let mut parts = aligned(&list.items, term.cells().count());
                self.each_element(term, &mut |this, item, at| {
                    let Some((part, turn)) = parts.next() else {
                        return this.import(item, at.or(span), Language::ANY, form.lexical);
                    };
                    turns.extend(turn);
                    let node = this.import_by(part, (item, at.or(span)), turns, form);
                    turns.truncate(turns.len() - usize::from(turn.is_some()));
                    node
                })
            }
            (Shape::Literal(_), _) => self.quoted(term, &[]),
            _ => self.import(term, span, Language::ANY, form.lexical),
        }
    }

    pub fn add_use(&mut self, used: SugarUse) -> Node {
        let rank = used.lexical.rank;
        self.uses.push(used);
        self.add_ranked(NodeKind::Use(self.uses.len() as u32 - 1, None), rank)
    }

    pub fn as_use(&self, node: Node) -> Option<&SugarUse> {
        if let NodeKind::Use(index, _) = self.kind(node) { Some(&self.uses[index as usize]) } else { None }
    }

    /// What the names in a use's scope stand for.
    pub(super) fn captured(&self, index: u32) -> Vec<Node> {
        self.uses[index as usize].lexical.nodes().collect()
    }

    /// The same use, with the names in its scope standing for other things.
    pub(super) fn with_captured(
        &mut self,
        node: Node,
        index: u32,
        change: &mut dyn FnMut(&mut Self, Node) -> Solved<Node>,
    ) -> Solved<Node> {
        let mut used = self.uses[index as usize].clone();
        let frames: Vec<_> = used.lexical.env.frames().cloned().collect();
        let (mut env, mut is_changed) = (Env::default(), false);
        for frame in frames.iter().rev() {
            let mut terms = frame.terms.clone();
            for term in terms.iter_mut() {
                let Some(old) = as_node(term) else { continue };
                let new = change(self, old)?;
                is_changed |= self.root(new) != self.root(old);
                used.lexical.rank = used.lexical.rank.max(self.entry(self.root(new)).rank);
                *term = Term::Piece(new.0 as usize);
            }
            env = env.extend(terms);
        }
        if !is_changed {
            return Ok(node);
        }
        used.lexical.env = env;
        let copy = self.add_use(used);
        self.entries[copy.0 as usize].source = self.entry(node).source;
        Ok(copy)
    }

    pub(super) fn is_same_use(&self, a: u32, b: u32) -> bool {
        let (this, that) = (&self.uses[a as usize], &self.uses[b as usize]);
        let frames = |used: &SugarUse| used.lexical.env.top().map(Rc::as_ptr);
        frames(this) == frames(that) && this.form.0.same_syntax(&that.form.0)
    }

    /// A node's root, with the sugars at its head expanded.
    #[inline]
    pub fn expose(&mut self, node: Node) -> Solved<Node> {
        let (mut node, mut expansions) = (self.root(node), 0);
        while let NodeKind::Use(index, _) = self.entry(node).kind {
            self.allow_expansion(index, expansions)?;
            let expansion = self.expand(node)?;
            (node, expansions) = (self.root(expansion), expansions + 1);
        }
        Ok(node)
    }

    pub(super) fn allow_expansion(&self, index: u32, expansions: usize) -> Solved {
        let (cx, used) = (self.cx, &self.uses[index as usize]);
        if expansions < cx.limits.expansion_depth {
            return Ok(cx.limits.signal.poll()?);
        }
        Err(cx.limits.endless_expansion(cx.sugar(used.sugar).name).at(used.form.1, "in this use").into())
    }

    /// A use, expanded once.
    pub fn expand(&mut self, node: Node) -> Solved<Node> {
        let node = self.root(node);
        let NodeKind::Use(index, known) = self.entry(node).kind else { return Ok(node) };
        if let Some(expansion) = known {
            return Ok(expansion);
        }
        let used = self.uses[index as usize].clone();
        let ((term, span), _) = self.expansion_of(&used)?;
        self.expanded.iter_mut().for_each(|all| all.push((used.sugar, used.form.0.clone())));
        let expansion = self.import(&term, span, self.language.main_terms(), &used.lexical);
        self.change(node).kind = NodeKind::Use(index, Some(expansion));
        Ok(expansion)
    }

    /// It comes with the number of the clause that made it.
    pub fn expansion_of(
        &mut self,
        SugarUse { sugar, form, lexical }: &SugarUse,
    ) -> Result<(Spanned<Term>, usize), Diagnostic> {
        let mut matcher = Matcher::of_syntax(self.cx, lexical.scope.clone());
        let root = matcher.root(&form.0, form.1);
        self.last_mark = self.last_mark.max(lexical.scope.greatest_mark()).max(form.0.marks().greatest());
        let Some((expansion, clause)) = expand_once(&mut matcher, *sugar, &root, &mut self.last_mark)? else {
            let name = self.cx.sugar(*sugar).name;
            let message = format!("the clause of `{name}` depends on a value, which only a run can find");
            return Err(Diagnostic::invalid(message).at(form.1, "so no rule can be derived for this"));
        };
        let span = expansion.span;
        Ok(((matcher.flatten(expansion), span), clause))
    }
}

/// Whether a term has a production's literals and lengths. What its metavariables take is looked at later.
fn has_outline(language: &Language, pattern: &Pattern, term: &Term) -> bool {
    match (&pattern.shape, term) {
        (Shape::Literal(atom), _) => atom.as_symbol().map_or(atom.same(term), |name| term.as_symbol() == Some(name)),
        (Shape::Var(var), Term::Pair(_) | Term::Nil) => match language.class(var.class).kind {
            ClassKind::Builtin(builtin) => builtin.admits(term),
            ClassKind::Declared(_) => true,
        },
        (Shape::List(list), Term::Pair(_) | Term::Nil) => {
            let (length, fixed) = (term.cells().count(), list.items.iter().filter(|item| !item.is_repeat()).count());
            let is_open = list.tail.is_some() || fixed < list.items.len();
            (length == fixed || (is_open && length > fixed))
                && aligned(&list.items, length)
                    .zip(term.cells())
                    .all(|((part, _), cell)| has_outline(language, part, &cell.head))
        }
        (Shape::List(_), _) => false,
        _ => true,
    }
}
