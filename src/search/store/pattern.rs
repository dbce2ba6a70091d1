//! A rule's patterns against nodes: matching one, and building one. Either may meet unknowns.

use smallvec::SmallVec;

use super::class::Membership;
use super::{Constraint, Maker, Node, NodeKind, Solved, Store, Unknown, UnknownRole, Unsolved};
use crate::language::judgment::MAX_ELLIPSES;
use crate::language::{Builtin, Callee, ClassKind, InferenceCall, Language, List, Pattern, Shape, Var, stem};
use crate::term::{ClassId, Symbol};

/// A place in one application of a rule: its metavariables, and the turn of each ellipsis around the place.
#[derive(Clone, Copy)]
pub struct Site {
    frame: u32,
    turns: [u32; MAX_ELLIPSES],
    level: u8,
    /// If set, a list with several ellipses takes the first split that agrees with this many of the metavariables.
    pub agreeing: Option<u16>,
}

/// The elements of a list pattern, or the arguments of a call.
#[derive(Clone, Copy)]
pub struct Row<'s> {
    pub items: &'s [Pattern],
    pub tail: Option<&'s Pattern>,
}

pub(super) type Nodes = SmallVec<[Node; 8]>;

impl Site {
    pub fn at_turn(mut self, turn: usize) -> Site {
        self.turns[usize::from(self.level)] = turn as u32;
        self.level += 1;
        self
    }

    /// A metavariable's whole value, which is a list if it stands for a sequence.
    pub fn variable(self, index: usize) -> Node {
        Node(self.frame + index as u32)
    }
}

impl<'s> Row<'s> {
    pub fn of(list: &'s List) -> Row<'s> {
        Row { items: &list.items, tail: list.tail.as_deref() }
    }
}

/// Whether an element of a list pattern stands for a run of elements.
pub(super) fn is_a_run(pattern: &Pattern) -> bool {
    match &pattern.shape {
        Shape::Call(call) => matches!(call.callee, Callee::Inference(InferenceCall::Skip)),
        shape => matches!(shape, Shape::Repeat(_)),
    }
}

impl<'s> Store<'s> {
    pub fn new_site(&mut self, variables: usize) -> Site {
        let frame = self.entries.len() as u32;
        (0..variables).for_each(|_| _ = self.add(NodeKind::Unset));
        Site { frame, turns: [0; MAX_ELLIPSES], level: 0, agreeing: None }
    }

    /// What a metavariable stands for, within those of its ellipses that are around the site.
    #[inline]
    pub fn slot(&self, var: &Var, site: Site) -> Node {
        let levels = usize::from(var.skip)..usize::from((var.skip + var.depth).min(site.level).max(var.skip));
        let element = |sequence, &turn: &u32| self.elements(sequence).get(turn as usize).copied().unwrap_or(sequence);
        site.turns[levels].iter().fold(site.variable(var.index), element)
    }

    /// Makes a metavariable an unknown, unless it has a value.
    pub fn value_of(&mut self, slot: Node, class: ClassId, is_checked: bool) -> Node {
        if matches!(self.entry(slot).kind, NodeKind::Unset) {
            self.change(slot).kind = NodeKind::Unknown(Unknown { class, is_checked, role: UnknownRole::Plain });
        }
        slot
    }

    /// A cheap test that changes nothing. `false` is certain.
    pub fn may_match(&self, pattern: &Pattern, node: Node) -> bool {
        self.agrees(pattern, node, None) != Membership::No
    }

    /// Whether a term has a pattern's literals and lengths, and the atoms that the site has for its metavariables.
    pub(super) fn agrees(&self, pattern: &Pattern, node: Node, site: Option<Site>) -> Membership {
        match (&pattern.shape, self.kind(node)) {
            (_, NodeKind::Use(_, Some(expansion))) if self.as_use(expansion).is_none() => {
                self.agrees(pattern, expansion, site)
            }
            (Shape::Var(var), _) => self.agrees_with_variable(var, node, site),
            (Shape::Call(_) | Shape::Plug(..), _) => Membership::Yes,
            (_, NodeKind::Unknown(_) | NodeKind::Use(..)) | (Shape::List(_), NodeKind::Dotted(_)) => Membership::Maybe,
            (Shape::Literal(atom), _) => self.is_literal(node, atom).into(),
            (Shape::List(list), NodeKind::List(items)) => {
                let mut verdict = Membership::Yes;
                for (at, part) in list.items.iter().enumerate() {
                    if is_a_run(part) {
                        return verdict.min(self.is_long_enough(list, items.len()).into());
                    }
                    let Some(&item) = self.items(items).get(at) else { return Membership::No };
                    verdict = verdict.min(self.agrees(part, item, site));
                    if verdict == Membership::No
                        || (at == 0 && list.is_term && !list.keyword_free && self.is_a_term_argument(item))
                    {
                        return Membership::No;
                    }
                }
                verdict.min((list.tail.is_some() || items.len() == list.items.len()).into())
            }
            (Shape::List(list), _) => (list.tail.is_some() && list.items.iter().all(is_a_run)).into(),
            _ => Membership::No,
        }
    }

    fn is_long_enough(&self, list: &List, length: usize) -> bool {
        length >= list.items.iter().filter(|part| !is_a_run(part)).count()
    }

    /// What a sugar takes as a term is no keyword, nor is a term that is being generated.
    fn is_a_term_argument(&self, node: Node) -> bool {
        self.as_unknown(node).is_some_and(|one| {
            (one.role == UnknownRole::Argument || self.invents_binders) && self.language.is_term_class(one.class)
        })
    }

    fn agrees_with_variable(&self, var: &Var, node: Node, site: Option<Site>) -> Membership {
        let is_compared = |site: &Site| site.agreeing.is_none_or(|count| var.index < usize::from(count));
        let is_open = |node| matches!(self.kind(node), NodeKind::Unknown(_) | NodeKind::Use(..));
        let value = site.filter(is_compared).map(|site| self.slot(var, site));
        match (value.filter(|&value| !matches!(self.kind(value), NodeKind::Unset)), self.language.class(var.class).kind)
        {
            (Some(value), _) if self.is_same_atom(value, node) => Membership::Yes,
            (Some(value), _) if is_open(value) || is_open(node) => Membership::Maybe,
            (Some(value), _) => (self.as_atom(value).is_none() && self.as_atom(node).is_none()).into(),
            (None, ClassKind::Builtin(builtin))
                if !is_open(node) && !matches!(builtin, Builtin::Any | Builtin::Syntax) =>
            {
                self.admits(builtin, node).into()
            }
            _ => Membership::Yes,
        }
    }

    /// `match_pattern` for a whole position of a judgment, whose terms are taken to be in its class.
    pub fn match_argument(&mut self, pattern: &'s Pattern, node: Node, class: ClassId, site: Site) -> Solved {
        match pattern.as_var().filter(|var| var.class == class).map(|var| self.slot(var, site)) {
            Some(slot) if matches!(self.entry(slot).kind, NodeKind::Unset) => {
                self.link(slot, node);
                Ok(())
            }
            _ => self.match_pattern(pattern, node, site),
        }
    }

    pub fn build_argument(&mut self, pattern: &'s Pattern, class: ClassId, site: Site) -> Solved<Node> {
        match pattern.as_var() {
            Some(var) => Ok(self.value_of(self.slot(var, site), var.class, var.class != class)),
            None => self.build(pattern, site),
        }
    }

    pub fn match_pattern(&mut self, pattern: &'s Pattern, written: Node, site: Site) -> Solved {
        if let Some(var) = pattern.as_var() {
            let slot = self.slot(var, site);
            if !matches!(self.entry(slot).kind, NodeKind::Unset) {
                return self.unify(slot, written);
            }
            if self.as_unknown(written).is_some_and(|unknown| unknown.class == Language::ANY) {
                self.value_of(slot, var.class, true);
                return self.unify(slot, written);
            }
            self.require(written, var.class)?;
            self.link(slot, written);
            return Ok(());
        }
        if matches!(pattern.shape, Shape::Plug(..)) {
            self.deferred.push(Constraint::Decomposes(written, pattern, site, 0));
            return Ok(());
        }
        let node = self.expose(written)?;
        match (&pattern.shape, self.entry(node).kind) {
            (Shape::Call(_), _) | (_, NodeKind::Unknown(_)) => {}
            (Shape::Literal(atom), _) if self.is_literal(node, atom) => return Ok(()),
            (Shape::List(list), _) if list.keyword_free && self.is_headed_by_a_keyword(node) => {
                return Err(Unsolved::Differs);
            }
            // Unification renames the form's binder to the one that the pattern already has.
            (Shape::List(_), _) if self.names_a_known_variable(pattern, site) && self.scopes(node).is_some() => {}
            (Shape::List(list), _) => return self.match_row(Row::of(list), node, site),
            _ => return Err(Unsolved::Differs),
        }
        let built = self.build(pattern, site)?;
        self.unify(built, node)
    }

    fn names_a_known_variable(&self, pattern: &Pattern, site: Site) -> bool {
        let Some(var) = pattern.as_var() else {
            return pattern.children().any(|part| self.names_a_known_variable(part, site));
        };
        self.language.is_builtin(var.class, &[Builtin::Variable])
            && matches!(self.kind(self.slot(var, site)), NodeKind::Variable(..) | NodeKind::List(_))
    }

    pub fn build(&mut self, pattern: &'s Pattern, site: Site) -> Solved<Node> {
        match &pattern.shape {
            Shape::Var(var) => Ok(self.value_of(self.slot(var, site), var.class, true)),
            Shape::Literal(atom) => Ok(self.atom(atom)),
            Shape::List(list) => {
                let node = self.build_row(Row::of(list), site)?;
                if self.invents_binders {
                    self.invent_binders(pattern, node, site);
                }
                Ok(node)
            }
            Shape::Call(call) => {
                let arguments = self.build_row(Row { items: &call.arguments, tail: None }, site)?;
                let is_a_scheme = matches!(call.callee, Callee::Inference(InferenceCall::Generalise));
                let result =
                    self.unknown(Language::ANY, if is_a_scheme { UnknownRole::Scheme } else { UnknownRole::Plain });
                self.deferred.push(Constraint::Call(call, arguments, result));
                Ok(result)
            }
            Shape::Plug(..) => {
                let whole = self.unknown(self.language.main_terms(), UnknownRole::Plain);
                self.deferred.push(Constraint::Decomposes(whole, pattern, site, 0));
                Ok(whole)
            }
            Shape::Repeat(_) | Shape::AnySugar { .. } => Err(Unsolved::Differs),
        }
    }

    /// An unknown stands for a list whose length is not known yet.
    pub fn build_row(&mut self, row: Row<'s>, site: Site) -> Solved<Node> {
        let deferred = self.deferred.len();
        match self.build_sized(row, site) {
            Err(Unsolved::Waits) => {
                self.awaited.clear();
                self.deferred.truncate(deferred);
                let list = self.unknown(Language::ANY, UnknownRole::Plain);
                self.deferred.push(Constraint::Fits(list, row, site, None));
                Ok(list)
            }
            outcome => outcome,
        }
    }

    pub(super) fn build_sized(&mut self, row: Row<'s>, site: Site) -> Solved<Node> {
        let mut nodes = Nodes::new();
        row.items.iter().try_for_each(|part| self.build_elements(part, site, &mut nodes))?;
        let Some(tail) = row.tail else { return Ok(self.list(&nodes)) };
        nodes.push(self.build(tail, site)?);
        let items = self.gather(&nodes);
        Ok(if let [only] = nodes[..] { only } else { self.add(NodeKind::Dotted(items)) })
    }

    pub fn build_elements(&mut self, part: &'s Pattern, site: Site, nodes: &mut Nodes) -> Solved {
        if !is_a_run(part) {
            nodes.push(self.build(part, site)?);
            return Ok(());
        }
        for turn in 0..self.enter_run(part, site)? {
            match part.as_repeat() {
                Some(repeat) => self.build_elements(&repeat.item, site.at_turn(turn), nodes)?,
                None => nodes.push(self.unknown(self.language.types.main_class(), UnknownRole::Plain)),
            }
        }
        Ok(())
    }

    /// Gives a form's unknown binders new variables, each spelled as the metavariable that stands for it, if one does.
    pub fn invent_binders(&mut self, pattern: &Pattern, form: Node, site: Site) {
        for binder in self.scopes(form).map(|scopes| scopes.binders).unwrap_or_default() {
            let is_a_variable = |class| self.language.is_builtin(class, &[Builtin::Variable]);
            if self.as_unknown(binder).is_some_and(|unknown| is_a_variable(unknown.class)) {
                let mut candidates = pattern.vars().filter(|var| is_a_variable(var.class));
                let own = candidates.find(|var| var.depth > 0 || self.root(self.slot(var, site)) == binder);
                let variable = self.variable(Symbol::new(own.map_or("x", |var| stem(var.name.text()))), Maker::User);
                self.link(binder, variable);
            }
        }
    }
}
