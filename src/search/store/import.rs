//! From terms to nodes, by the language's grammar and its `binding` declarations.

use hashbrown::HashMap;
use smallvec::SmallVec;

use super::scopes::{Turns, aligned, bindings_for, holds_binders, reaches};
use super::{DelayedUse, Lexical, Maker, Node, NodeKind, Store};
use crate::language::{BindingForm, Builtin, ClassKind, Language, Pattern, Shape, Var};
use crate::rewrite::sugar_used;
use crate::syntax::declaration::Role;
use crate::term::{ClassId, Ident, Meaning, Span, Term, deeper};

const FEW_BINDERS: usize = 8;

/// A binder of the form that is being imported: its metavariable and turns, its name, and its variable.
type ImportedBinder = (usize, Turns, Ident, Node);

#[derive(Default)]
struct ImportedBinders {
    all: SmallVec<[ImportedBinder; 2]>,
    /// Filled only for a form with many, which would otherwise take quadratic time.
    by_name: HashMap<Ident, Node>,
}

impl ImportedBinders {
    fn find(&self, name: Ident) -> Option<Node> {
        let mut first = self.all.iter().take(FEW_BINDERS);
        first.find(|one| one.2 == name).map(|one| one.3).or_else(|| self.by_name.get(&name).copied())
    }

    fn add(&mut self, binder: ImportedBinder) {
        self.by_name.extend((self.all.len() >= FEW_BINDERS).then_some((binder.2, binder.3)));
        self.all.push(binder);
    }
}

struct ImportedForm<'f> {
    binding: Option<&'f BindingForm>,
    binders: ImportedBinders,
    lexical: &'f Lexical,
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
            _ if language.is_builtin(class, &[Builtin::Symbol, Builtin::Syntax]) => self.quoted(term, None),
            Term::Name(name) if is_a_type && language.types.constructors.contains(&name.symbol()) => {
                self.quoted(term, None)
            }
            Term::Name(_) | Term::Pair(_)
                if (language.class(class).holds_forms || language.is_unexamined(class))
                    && let Some(sugar) = sugar_used(cx, term, &lexical.scope) =>
            {
                self.add_use(DelayedUse { sugar, form: (term.clone(), span), lexical: lexical.clone() })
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
    fn quoted(&mut self, term: &Term, binders: Option<&ImportedBinders>) -> Node {
        let node = match term {
            Term::Name(name) if let Some(variable) = binders.and_then(|all| all.find(*name)) => {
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
        let mut form = ImportedForm { binding, binders: ImportedBinders::default(), lexical };
        if binding.is_some() {
            self.find_binders(pattern, term, &mut Turns::new(), &mut form.binders);
        }
        self.import_by((pattern, false), (term, span), &mut Turns::new(), &form)
    }

    fn find_binders(&mut self, pattern: &Pattern, term: &Term, turns: &mut Turns, found: &mut ImportedBinders) {
        match &pattern.shape {
            Shape::Var(var) if var.binds => self.binders_in((var.index, turns), var.class, term, found),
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

    /// The variables of a member of a class that is in a binder position.
    fn binders_in(&mut self, owner: (usize, &Turns), class: ClassId, term: &Term, found: &mut ImportedBinders) {
        match (pattern_production(self.language, class, term), term) {
            (Some(production), _) => each_part(production, term, &mut |var, part| {
                if holds_binders(self.language, var.class) {
                    deeper(|| self.binders_in(owner, var.class, part, found));
                }
            }),
            (None, &Term::Name(name)) => {
                let maker = if name.mark() == 0 { Maker::User } else { Maker::Template };
                let earlier = found.find(name);
                let variable = earlier.unwrap_or_else(|| self.variable(name.symbol(), maker));
                found.add((owner.0, owner.1.clone(), name, variable));
            }
            (None, Term::Pair(_)) => {
                let parts = term.cells().map(|cell| &cell.head).chain([term.end()]);
                parts.for_each(|part| deeper(|| self.binders_in(owner, class, part, found)));
            }
            _ => {}
        }
    }

    /// `binds` says that the production is that of a pattern in a binder position.
    fn import_by(
        &mut self,
        (pattern, binds): (&Pattern, bool),
        (term, span): (&Term, Span),
        turns: &mut Turns,
        form: &ImportedForm,
    ) -> Node {
        match (&pattern.shape, term) {
            (Shape::Var(var), Term::Name(_) | Term::Pair(_))
                if form.binding.is_some() && (var.binds || (binds && holds_binders(self.language, var.class))) =>
            {
                match pattern_production(self.language, var.class, term) {
                    Some(production) => deeper(|| self.import_by((production, true), (term, span), turns, form)),
                    None => self.quoted(term, Some(&form.binders)),
                }
            }
            (Shape::Var(var), _) => {
                let is_a_body =
                    form.binding.is_some_and(|binding| binding.scopes.iter().any(|one| one.body == var.index));
                let is_in_scope = |(binder, own, ..): &&ImportedBinder| {
                    !binds && form.binding.is_some_and(|binding| reaches(binding, (*binder, own), (var.index, turns)))
                };
                let bound: SmallVec<[_; 2]> = form
                    .binders
                    .all
                    .iter()
                    .take_while(|_| is_a_body)
                    .filter(is_in_scope)
                    .map(|one| (one.2, one.3))
                    .collect();
                let inner = (!bound.is_empty()).then(|| form.lexical.extend(&bound));
                self.import(term, span, var.class, inner.as_ref().unwrap_or(form.lexical))
            }
            (Shape::List(list), Term::Pair(_) | Term::Nil) => {
                let mut parts = aligned(&list.items, term.cells().count());
                self.each_element(term, &mut |this, item, at| {
                    let Some((part, turn)) = parts.next().or(list.tail.as_deref().map(|tail| (tail, None))) else {
                        return this.import(item, at.or(span), Language::ANY, form.lexical);
                    };
                    turns.extend(turn);
                    let node = this.import_by((part, binds), (item, at.or(span)), turns, form);
                    turns.truncate(turns.len() - usize::from(turn.is_some()));
                    node
                })
            }
            (Shape::Literal(_), _) => self.quoted(term, None),
            _ => self.import(term, span, Language::ANY, form.lexical),
        }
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

/// The alternative of a class of patterns that a term in a binder position is.
fn pattern_production<'l>(language: &'l Language, class: ClassId, term: &Term) -> Option<&'l Pattern> {
    let productions = language.class(class).productions.iter().map(|one| &one.pattern);
    let is_its = |pattern: &&Pattern| match pattern.as_var().map(|var| language.class(var.class).kind) {
        Some(ClassKind::Builtin(builtin)) => builtin.admits(term),
        _ => has_outline(language, pattern, term),
    };
    // A word of the patterns, such as a wildcard, is no variable.
    productions.filter(is_its).min_by_key(|pattern| pattern.as_var().is_some())
}

/// Visits what each metavariable of a production takes.
fn each_part(pattern: &Pattern, term: &Term, visit: &mut dyn FnMut(&Var, &Term)) {
    match &pattern.shape {
        Shape::Var(var) => visit(var, term),
        Shape::List(list) => {
            let parts = aligned(&list.items, term.cells().count()).zip(term.cells());
            parts.for_each(|((part, _), cell)| each_part(part, &cell.head, visit));
            list.tail.iter().for_each(|tail| each_part(tail, term.end(), visit));
        }
        _ => {}
    }
}
