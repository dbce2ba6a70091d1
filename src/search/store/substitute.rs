//! Free variables, capture-avoiding substitution, and type schemes.

use hashbrown::{HashMap, HashSet};
use smallvec::SmallVec;

use super::scopes::{PartRole, Scopes};
use super::{Constraint, Maker, Node, NodeKind, Solved, Store, UnknownRole, Unsolved};
use crate::language::Language;
use crate::term::{Symbol, Term, deeper};

type Pairs = SmallVec<[(Node, Node); 2]>;

/// Heads a type scheme, and is no symbol that a language can write.
pub(super) const SCHEME: Symbol = Symbol::LABEL;

struct Substitution<'p> {
    pairs: &'p [(Node, Node)],
    /// The free variables of what is put in, which no binder may capture.
    avoided: &'p [Node],
    /// Terms share parts, so each is done once.
    done: HashMap<Node, Node>,
}

/// A binding form that is being copied.
struct Renaming<'r> {
    scopes: &'r Scopes,
    binders: &'r [(Node, Node)],
}

impl Store<'_> {
    /// Each pair is a variable, a name or an unknown, and what is to replace it.
    pub fn substitute(&mut self, body: Node, pairs: &[(Node, Node)]) -> Solved<Node> {
        let mut avoided = Vec::new();
        for &(_, by) in pairs {
            let before = avoided.len();
            self.each_free(by, None, &[], &mut HashSet::new(), &mut |free, _| avoided.push(free));
            // A value is then skipped by every later substitution.
            let by = self.root(by);
            if avoided.len() == before && !matches!(self.kind(by), NodeKind::Name(_)) {
                self.change(by).is_closed = true;
            }
        }
        self.replace(body, None, &mut Substitution { pairs, avoided: &avoided, done: HashMap::new() })
    }

    /// A binding form with other variables for some of its own.
    pub(super) fn rename_binders(&mut self, form: Node, binders: &[(Node, Node)]) -> Solved<Node> {
        let (scopes, avoided) = (self.scopes(form).unwrap_or_default(), binders.iter().map(|pair| pair.1));
        let avoided: SmallVec<[Node; 2]> = avoided.collect();
        let mut nothing = Substitution { pairs: &[], avoided: &avoided, done: HashMap::new() };
        self.replace_items(self.root(form), Some(&Renaming { scopes: &scopes, binders }), &mut nothing)
    }

    fn replace(&mut self, written: Node, around: Option<&Renaming>, how: &mut Substitution) -> Solved<Node> {
        let node = self.root(written);
        let is_variable =
            |&(old, _): &(Node, Node)| matches!(self.kind(old), NodeKind::Variable(_, Maker::User | Maker::Template));
        let is_list = matches!(self.kind(node), NodeKind::List(_) | NodeKind::Dotted(_));
        if is_list && around.is_some() {
            return deeper(|| self.replace_items(node, around, how));
        }
        if how.pairs.is_empty() || (self.entry(node).is_closed && (!is_list || how.pairs.iter().all(is_variable))) {
            return Ok(written);
        }
        if let Some(&(_, by)) = how.pairs.iter().rev().find(|&&(old, _)| self.is_same_atom(old, node)) {
            return Ok(by);
        }
        if let Some(&done) = how.done.get(&node) {
            return Ok(done);
        }
        let result = match self.kind(node) {
            NodeKind::Unknown(_) => self.replace_later(written, how.pairs),
            // A use's environment has only the variables that are bound around it.
            NodeKind::Use(..) if how.pairs.iter().any(|&(old, _)| matches!(self.kind(old), NodeKind::Name(_))) => {
                let expansion = self.expose(node)?;
                deeper(|| self.replace(expansion, None, how))?
            }
            NodeKind::Use(index, _) => {
                self.with_captured(node, index, &mut |this, one| deeper(|| this.replace(one, None, how)))?
            }
            _ if is_list => deeper(|| self.replace_in_form(node, how))?,
            _ => return Ok(written),
        };
        how.done.insert(node, result);
        Ok(result)
    }

    fn replace_in_form(&mut self, form: Node, how: &mut Substitution) -> Solved<Node> {
        let Some(scopes) = self.scopes(form) else { return self.replace_items(form, None, how) };
        if scopes.binders.iter().any(|&binder| self.as_unknown(binder).is_some()) {
            return Ok(self.replace_later(form, how.pairs));
        }
        let mut binders = Pairs::new();
        for &binder in &scopes.binders {
            if let NodeKind::Variable(name, maker) = self.kind(binder)
                && how.avoided.iter().any(|&free| self.is_same_atom(free, binder))
            {
                binders.push((binder, self.variable(name.symbol(), maker)));
            }
        }
        self.replace_items(form, Some(&Renaming { scopes: &scopes, binders: &binders }), how)
    }

    fn replace_items(&mut self, list: Node, around: Option<&Renaming>, how: &mut Substitution) -> Solved<Node> {
        let kind @ (NodeKind::List(items) | NodeKind::Dotted(items)) = self.kind(list) else { return Ok(list) };
        let mut copies = SmallVec::<[Node; 8]>::new();
        for place in items.start..items.end {
            let item = self.at_place(place);
            let under = |this: &mut Self, pairs: &[(Node, Node)]| {
                this.replace(item, None, &mut Substitution { pairs, avoided: how.avoided, done: HashMap::new() })
            };
            copies.push(match around.map(|form| (form.scopes.role(place), form.binders)) {
                None | Some((None, _)) => self.replace(item, around, how)?,
                Some((Some(PartRole::Binder), renamed)) => under(self, renamed)?,
                Some((Some(PartRole::Body(binders)), renamed)) => {
                    let is_bound = |(old, _): &&(Node, Node)| binders.iter().any(|&one| self.is_same_atom(one, *old));
                    let outer = how.pairs.iter().filter(|pair| !is_bound(pair));
                    let pairs: Pairs = outer.chain(renamed.iter().filter(is_bound)).copied().collect();
                    if pairs[..] == *how.pairs { self.replace(item, None, how)? } else { under(self, &pairs)? }
                }
            });
        }
        if copies.iter().zip(self.items(items)).all(|(&new, &old)| self.root(new) == self.root(old)) {
            return Ok(list);
        }
        let items = self.gather(&copies);
        let copy =
            self.add(if matches!(kind, NodeKind::List(_)) { NodeKind::List(items) } else { NodeKind::Dotted(items) });
        self.entries[copy.0 as usize].source = self.entry(list).source;
        Ok(copy)
    }

    /// What stands for a substitution that cannot be made yet.
    fn replace_later(&mut self, body: Node, pairs: &[(Node, Node)]) -> Node {
        let unknown = self.as_unknown(body);
        let may_occur = |&(old, _): &(Node, Node)| match self.kind(old) {
            NodeKind::Variable(_, Maker::Generalisation) | NodeKind::Unknown(_) => false,
            NodeKind::Variable(_, Maker::Template) => unknown.is_none_or(|one| one.role != UnknownRole::Argument),
            _ => true,
        };
        let pairs: Pairs = pairs.iter().copied().filter(may_occur).collect();
        if pairs.is_empty() {
            return body;
        }
        let pairs: SmallVec<[Node; 2]> = pairs.into_iter().map(|(old, by)| self.list(&[old, by])).collect();
        let result = self.unknown(unknown.map_or(Language::ANY, |one| one.class), UnknownRole::Plain);
        let pairs = self.gather(&pairs);
        self.deferred.push(Constraint::Substitute { body, pairs, result });
        result
    }

    /// `pairs` are lists of two. It waits for their variables, and for the outermost form of the body.
    pub fn substitute_listed(&mut self, body: Node, pairs: &[Node]) -> Solved<Node> {
        let mut all = Pairs::new();
        for &pair in pairs {
            let &[old, by] = self.elements(pair) else { return Err(Unsolved::Differs) };
            let old = self.known(old)?;
            if !matches!(self.kind(old), NodeKind::Name(_) | NodeKind::Variable(..)) {
                return Err(Unsolved::Differs);
            }
            all.push((old, by));
        }
        self.substitute(body, &all)
    }

    /// Waits while `substitute` would only put the substitution off.
    pub fn await_body(&mut self, body: Node) -> Solved {
        let binders = self.scopes(body).map(|scopes| scopes.binders).unwrap_or_default();
        let unknown = binders.into_iter().chain([body]).find(|&one| self.as_unknown(one).is_some());
        unknown.map_or(Ok(()), |unknown| self.wait_for(unknown))
    }

    /// Visits each free variable and each unknown, with the variables that are bound around it.
    fn each_free(
        &self,
        node: Node,
        around: Option<&Scopes>,
        bound: &[Node],
        seen: &mut HashSet<Node>,
        visit: &mut dyn FnMut(Node, &[Node]),
    ) {
        let node = self.root(node);
        match self.kind(node) {
            _ if self.entry(node).is_closed => {}
            NodeKind::Variable(..) if bound.iter().any(|&binder| self.is_same_atom(binder, node)) => {}
            NodeKind::Variable(..) | NodeKind::Unknown(_) => visit(node, bound),
            NodeKind::Use(index, _) if seen.insert(node) => {
                deeper(|| {
                    self.captured(index).into_iter().for_each(|one| self.each_free(one, None, bound, seen, visit))
                });
            }
            NodeKind::List(items) | NodeKind::Dotted(items) if seen.insert(node) => deeper(|| {
                let own = if around.is_none() { self.scopes(node) } else { None };
                let scopes = own.as_ref().or(around);
                for place in items.start..items.end {
                    let item = self.at_place(place);
                    match scopes.and_then(|scopes| scopes.role(place)) {
                        None => self.each_free(item, scopes, bound, seen, visit),
                        Some(PartRole::Binder) => {}
                        Some(PartRole::Body(binders)) if binders.is_empty() => {
                            self.each_free(item, None, bound, seen, visit)
                        }
                        Some(PartRole::Body(binders)) => {
                            self.each_free(item, None, &[bound, binders].concat(), &mut HashSet::new(), visit);
                        }
                    }
                }
            }),
            _ => {}
        }
    }

    /// The variables that are bound around every occurrence of an unknown in some terms.
    pub fn bound_around(&self, unknown: Node, terms: &[Node]) -> Vec<Node> {
        let mut common: Option<Vec<Node>> = None;
        for &term in terms {
            self.each_free(term, None, &[], &mut HashSet::new(), &mut |free, bound| {
                if free == self.root(unknown) {
                    common.get_or_insert_with(|| bound.to_vec()).retain(|one| bound.contains(one));
                }
            });
        }
        common.unwrap_or_default()
    }

    /// Makes sure that a variable is not free in a term, now or when its unknowns are solved.
    pub fn require_absent(&mut self, variable: Node, within: Node) -> Solved {
        let (mut occurs, mut unknowns) = (false, Vec::new());
        self.each_free(within, None, &[], &mut HashSet::new(), &mut |free, bound| {
            occurs |= self.is_same_atom(free, variable);
            if self.as_unknown(free).is_some() && !bound.iter().any(|&binder| self.is_same_atom(binder, variable)) {
                unknowns.push(Constraint::Absent(variable, free));
            }
        });
        self.deferred.extend(unknowns);
        match self.kind(variable) {
            NodeKind::Variable(name, _) if occurs => Err(Unsolved::Escapes(name.symbol())),
            _ => Ok(()),
        }
    }

    /// The scheme that quantifies a type over some of its unknowns.
    pub fn generalise(&mut self, of_type: Node, unknowns: &[Node]) -> Solved<Node> {
        if unknowns.is_empty() {
            return Ok(of_type);
        }
        let spelling = Symbol::new("?");
        let variables: Vec<Node> = unknowns.iter().map(|_| self.variable(spelling, Maker::Generalisation)).collect();
        let pairs: Vec<_> = unknowns.iter().copied().zip(variables.iter().copied()).collect();
        let body =
            self.replace(of_type, None, &mut Substitution { pairs: &pairs, avoided: &[], done: HashMap::new() })?;
        let parts = [self.atom(&Term::symbol(SCHEME)), self.list(&variables), body];
        Ok(self.list(&parts))
    }

    /// A type scheme's list of variables, and its body.
    pub fn as_scheme(&self, node: Node) -> Option<(Node, Node)> {
        let &[_, variables, body] = self.elements(node) else { return None };
        (self.head_name(node) == Some(SCHEME)).then_some((variables, body))
    }

    /// A scheme's body, with a new unknown for each of its variables. Any other type is its own instance.
    pub fn instantiate(&mut self, scheme: Node) -> Solved<Node> {
        if self.as_unknown(scheme).is_some_and(|unknown| unknown.role == UnknownRole::Scheme) {
            return self.wait_for(scheme);
        }
        let Some((variables, body)) = self.as_scheme(scheme) else { return Ok(scheme) };
        let (class, variables) = (self.language.types.main_class(), self.elements(variables).to_vec());
        let pairs: Vec<_> = variables.into_iter().map(|one| (one, self.unknown(class, UnknownRole::Plain))).collect();
        self.replace(body, None, &mut Substitution { pairs: &pairs, avoided: &[], done: HashMap::new() })
    }
}
