//! Matching a metavariable: whether a term belongs to a class, and whether two terms are equal.

use std::rc::Rc;

use super::guard::Test;
use super::outline::Outline;
use super::{At, Binding, Bindings, Doubt, Expansion, Matcher, Miss, Mode, Operation, Scrutinee, Sight, Status};
use crate::language::primitive::Primitive;
use crate::language::{Builtin, ClassKind, Pattern, Shape, Var};
use crate::syntax::declaration::Role;
use crate::term::{ClassId, MarkSet, Meaning, Symbol, Term, deeper};

impl<'s> Matcher<'s> {
    /// Looks at a term for the sake of `pattern`, through a sugar's use if the pattern is one for terms. If there is
    /// nothing to see, gives the match's result.
    pub(super) fn see(
        &mut self,
        pattern: &'s Pattern,
        scrutinee: &mut Scrutinee,
        is_term: bool,
        bindings: &mut Bindings,
    ) -> Option<bool> {
        if self.application.awaited.is_some() && self.application.seen_by_value.contains(&scrutinee.position) {
            return Some(false);
        }
        if let Some(examined) = &mut self.probes.examined {
            examined.push(scrutinee.position.clone());
        }
        if scrutinee.is_from_value_pattern() {
            scrutinee.sight = Sight::Value;
        }
        for depth in 0.. {
            self.look_in_place(scrutinee);
            match &scrutinee.at {
                At::Schematic(known) => return Some(self.ask(pattern, known, scrutinee)),
                _ if scrutinee.sight == Sight::Syntax && !scrutinee.is_syntax() => return Some(false),
                At::Unknown => return Some(bindings.doubt(Doubt::Unsure)),
                _ => {}
            }
            let through_sugars = is_term && scrutinee.sight == Sight::Value && self.mode != Mode::Literal;
            let Some(sugar) = through_sugars.then(|| self.sugar_of(scrutinee)).flatten() else { break };
            if self.mode == Mode::Deferring && !scrutinee.settled {
                return Some(bindings.doubt(Doubt::Blocked));
            }
            if depth >= self.cx.limits.expansion_depth {
                let error = self.cx.limits.endless_expansion(self.cx.sugar(sugar).name);
                return Some(self.fail::<()>(error.at(scrutinee.span, "in this use")).is_some());
            }
            let Expansion::To(mut expansion, _) = self.expand(sugar, scrutinee) else { return Some(false) };
            // A rule may separate the expansion's binders from their scope, so provisional marks must become real ones.
            if self.machine.code.is_some()
                && !self.speculation.is_on
                && matches!(expansion.at, At::Template)
                && expansion.is_syntax()
            {
                let home = self.home_of(&expansion);
                expansion = self.close(expansion, home, MarkSet::default());
            }
            let position = std::mem::take(&mut scrutinee.position);
            *scrutinee = Scrutinee { indirect: true, settled: scrutinee.settled, position, ..expansion };
            bindings.expansion = Some(Box::new(scrutinee.clone()));
        }
        None
    }

    fn ask(&mut self, pattern: &'s Pattern, known: &Pattern, scrutinee: &Scrutinee) -> bool {
        let covered = self.language.covers(pattern, known);
        if !covered && self.language.overlaps(pattern, known) {
            self.probes.questions.push((scrutinee.position.clone(), pattern));
        }
        covered
    }

    /// The unbound name that heads a form, or that it is. The form must come from `look`.
    pub fn head_name(&mut self, form: &Scrutinee) -> Option<Symbol> {
        match self.meaning_of_head(form).filter(|_| form.is_syntax()) {
            Some(Meaning::Free(name)) if self.language.is_keyword(name) => return Some(name),
            Some(Meaning::Global(_) | Meaning::Sugar(_)) => return None,
            None if let (Term::Pair(_), At::Code(_) | At::Template) = self.written_head(form) => return None,
            _ => {}
        }
        let mut head = match form.term {
            Term::Pair(_) => self.first(&self.enter(form.clone()))?,
            Term::Name(_) | Term::Slot(_) | Term::BinderSlot(_) | Term::Operand(_) | Term::Closure(_) => form.clone(),
            _ => return None,
        };
        self.look_in_place(&mut head);
        let visible = head.is_syntax() || (head.sight != Sight::Syntax && matches!(head.at, At::Data(_)));
        if let (true, Some(Meaning::Free(name))) = (visible, self.meaning(&head)) { Some(name) } else { None }
    }

    pub(super) fn match_var(
        &mut self,
        pattern: &'s Pattern,
        var: &'s Var,
        mut scrutinee: Scrutinee,
        bindings: &mut Bindings<'s>,
    ) -> bool {
        let class = self.language.class(var.class);
        if var.hole {
            return self.match_hole(var, scrutinee, bindings);
        }
        let is_value_class = class.kind == ClassKind::Declared(Role::Values);
        let is_label = class.kind == ClassKind::Builtin(Builtin::Symbol) && scrutinee.sight == Sight::Value;
        if is_value_class && self.mode != Mode::Layout {
            scrutinee.sight = Sight::Value;
        } else if class.kind == ClassKind::Builtin(Builtin::Syntax) {
            scrutinee.sight = Sight::Syntax;
        }
        bindings.expansion = None;
        let fits = if let (Some(awaited), true) = (&mut self.application.awaited, is_value_class) {
            awaited.push(scrutinee.clone());
            true
        } else if self.language.is_unexamined(var.class) || self.probes.wildcard == Some(var.class) {
            true
        } else if !var.binds && self.language.types.classes.contains(&var.class) {
            let written = self.in_type_scope(scrutinee.clone());
            if scrutinee.sight == Sight::Value {
                scrutinee = written.clone();
            }
            self.belongs(pattern, var.class, written, bindings)
        } else if (var.binds || is_label) && scrutinee.sight == Sight::Value {
            self.belongs(pattern, var.class, scrutinee.clone().seen_as(Sight::Binder), bindings)
        } else {
            self.belongs(pattern, var.class, scrutinee.clone(), bindings)
        };
        // A primitive needs the literal, and not the use that stands for it.
        if let Some(expansion) = bindings.expansion.take().filter(|atom| atom.term.is_literal()) {
            scrutinee = *expansion;
        }
        if fits && is_label {
            // A label is only its spelling, and no binder may claim it later.
            let spelling = self.look(scrutinee.clone().seen_as(Sight::Binder)).term.as_symbol();
            scrutinee = spelling.map_or(scrutinee, |spelling| Scrutinee::data(Term::symbol(spelling), None));
        }
        bindings.terms[var.index] = Binding::One(scrutinee);
        fits
    }

    /// Whether a term is a value as it stands, with no sugar expanded.
    pub fn is_value(&mut self, scrutinee: &Scrutinee) -> bool {
        let language = self.language;
        language.classes_of(Role::Values).any(|class| {
            let (mut bindings, scrutinee) = (Bindings::new(0), scrutinee.clone().seen_as(Sight::Value));
            let pattern = &language.class(class).reference;
            self.in_mode(Mode::Literal, |this| this.belongs(pattern, class, scrutinee, &mut bindings))
                && bindings.doubt.is_none()
        })
    }

    /// `is_value`. For a schematic term that is not one, it also records the question for the derived rules.
    pub fn must_be_value(&mut self, scrutinee: &Scrutinee) -> bool {
        let is_value = self.is_value(scrutinee);
        let values = self.language.operand_values().filter(|_| !is_value);
        if let (Some(values), At::Schematic(_)) = (values, &scrutinee.at) {
            self.probes.questions.push((scrutinee.position.clone(), &self.language.class(values).reference));
        }
        is_value
    }

    /// Whether a term that has no unknown parts is in a class.
    pub fn is_in(&mut self, class: ClassId, scrutinee: &Scrutinee) -> bool {
        self.belongs(&self.language.class(class).reference, class, scrutinee.clone(), &mut Bindings::new(0))
    }

    /// Whether a term has been found to be a value already, or is one by its kind alone.
    pub(super) fn known_value_class(&mut self, scrutinee: &Scrutinee) -> Option<ClassId> {
        if matches!(scrutinee.at, At::Unknown | At::Schematic(_)) {
            return None;
        }
        let class = self.language.value_class(&scrutinee.term);
        self.recorder.note(scrutinee, |_| Test::Value(class));
        class
    }

    fn belongs(
        &mut self,
        pattern: &'s Pattern,
        class: ClassId,
        mut scrutinee: Scrutinee,
        bindings: &mut Bindings,
    ) -> bool {
        let (language, declared) = (self.language, self.language.class(class));
        let is_value_class = declared.kind == ClassKind::Declared(Role::Values);
        let is_stand_in =
            !matches!(scrutinee.term, Term::Pair(_) | Term::Name(_) | Term::Nil) && !scrutinee.term.is_literal();
        if self.mode == Mode::Layout && (declared.holds_terms || is_stand_in || !scrutinee.is_syntax()) {
            return true;
        }
        self.follow_in_place(&mut scrutinee);
        if is_value_class {
            match scrutinee.status {
                Status::Value if language.has_one_value_class => return true,
                Status::Stuck => return false,
                _ if self.known_value_class(&scrutinee) == Some(class) => return true,
                _ => {}
            }
        }
        if let Some(answer) = self.see(pattern, &mut scrutinee, declared.holds_forms, bindings) {
            return answer;
        }
        match declared.kind {
            ClassKind::Builtin(builtin) => self.is_builtin(builtin, &scrutinee),
            ClassKind::Declared(Role::Contexts) => matches!(scrutinee.term, Term::Context(_)),
            ClassKind::Declared(_) => {
                let address = scrutinee.term.as_pair().map(|pair| (Rc::as_ptr(pair).addr(), class));
                if let Some(&known) =
                    self.probes.memberships.as_ref().zip(address).and_then(|(known, key)| known.get(&key))
                {
                    return known;
                }
                let explaining = std::mem::take(&mut self.explanation.is_wanted);
                let fits = deeper(|| self.fits_a_production(class, is_value_class, scrutinee, bindings));
                self.explanation.is_wanted = explaining;
                if let Some((known, key)) = self.probes.memberships.as_mut().zip(address) {
                    known.insert(key, fits);
                }
                fits
            }
        }
    }

    fn is_builtin(&mut self, builtin: Builtin, scrutinee: &Scrutinee) -> bool {
        if builtin == Builtin::Natural
            && matches!(scrutinee.at, At::Data(Some(_)))
            && Builtin::Integer.admits(&scrutinee.term)
        {
            self.test_with("<", scrutinee, &Scrutinee::data(Term::Int(0), None));
        }
        builtin.admits(&scrutinee.term)
            && !(builtin == Builtin::Variable
                && scrutinee.sight == Sight::Value
                && self.meaning(scrutinee).is_some_and(|meaning| self.cx.is_syntactic(&meaning)))
    }

    fn fits_a_production(
        &mut self,
        class: ClassId,
        is_value_class: bool,
        scrutinee: Scrutinee,
        bindings: &mut Bindings,
    ) -> bool {
        let language = self.language;
        let mut productions = self.candidates(class, &scrutinee);
        if is_value_class && self.mode == Mode::Deferring && !scrutinee.settled && scrutinee.term.as_pair().is_some() {
            return productions.any(|one| matches!(one.pattern.shape, Shape::List(_)))
                && bindings.doubt(Doubt::Blocked);
        }
        let (scrutinee, mut doubt) = (Scrutinee { indirect: true, ..scrutinee }, None);
        // A list may be a sugar's use that `see` has left for a production to see through.
        let is_seen = language.class(class).holds_forms || scrutinee.term.as_pair().is_none();
        let outline = if is_seen { self.outline(&scrutinee) } else { Outline::Unknown };
        for production in productions.filter(|one| outline.may_match(&one.pattern, language)) {
            let found = match production.pattern.shape {
                _ if outline.is_sure_to_match(&production.pattern, language) => return true,
                Shape::Plug(..) => self.match_unless_circular(production, &scrutinee),
                _ => self.match_production(production, &scrutinee),
            };
            match found.map(|found| found.doubt) {
                Some(None) => return true,
                found => doubt = doubt.max(found.flatten()),
            }
        }
        doubt.is_some_and(|doubt| bindings.doubt(doubt))
    }

    pub(super) fn all_equal(&mut self, pairs: &[(usize, usize)], bindings: &mut Bindings<'s>) -> bool {
        pairs.iter().all(|&(a, b)| {
            if bindings.doubt.is_some() {
                return true;
            }
            self.force(a, bindings);
            self.force(b, bindings);
            let (a, b) = (bindings.terms[a].clone(), bindings.terms[b].clone());
            self.bindings_equal(&a, &b, bindings)
        })
    }

    fn bindings_equal(&mut self, a: &Binding, b: &Binding, bindings: &mut Bindings) -> bool {
        match (a, b) {
            (Binding::One(a), Binding::One(b)) => {
                let equal = self.equal(a.clone(), b.clone(), bindings);
                if !equal {
                    self.explanation.missed(|| Miss::Unequal(a.clone(), b.clone()));
                }
                equal
            }
            (Binding::Many(a), Binding::Many(b)) => {
                a.len() == b.len() && a.iter().zip(b).all(|(a, b)| self.bindings_equal(a, b, bindings))
            }
            _ => false,
        }
    }

    /// Equality of structure. Names are compared by spelling, and variables by what they are bound to.
    pub(super) fn equal(&mut self, a: Scrutinee, b: Scrutinee, bindings: &mut Bindings) -> bool {
        if let Some(examined) = &mut self.probes.examined {
            examined.extend([a.position.clone(), b.position.clone()]);
        }
        let (a, b) = (self.look(a), self.look(b));
        match (&a.at, &b.at) {
            (At::Schematic(_), _) | (_, At::Schematic(_)) => return false,
            (At::Unknown, _) | (_, At::Unknown) => return bindings.doubt(Doubt::Unsure),
            _ => {}
        }
        match (&a.term, &b.term) {
            (Term::Pair(_), Term::Pair(_))
                if a.sight == Sight::Value
                    && let Some(equal) = self.equal_types(&a, &b, bindings) =>
            {
                equal
            }
            (Term::Pair(_), Term::Pair(_)) => {
                let (mut a, mut b) = (self.enter(a), self.enter(b));
                loop {
                    match (self.pop(&mut a), self.pop(&mut b)) {
                        (Some(x), Some(y)) if deeper(|| self.equal(x.clone(), y.clone(), bindings)) => {}
                        (None, None) => return self.equal(a, b, bindings),
                        _ => return false,
                    }
                }
            }
            (Term::Name(x), Term::Name(y)) if a.sight == Sight::Syntax || self.speculation.is_on => x == y,
            (Term::Name(x), Term::Name(y)) => x.symbol() == y.symbol(),
            (Term::Pair(_) | Term::Name(_) | Term::Nil | Term::False | Term::True, _) | (_, Term::Pair(_)) => {
                a.term.same(&b.term)
            }
            _ if !self.recorder.reusable => a.term.same(&b.term),
            _ => self.test_with("same?", &a, &b),
        }
    }

    /// Applies a predicate to two atoms, and makes the outcome depend on its answer.
    fn test_with(&mut self, predicate: &str, a: &Scrutinee, b: &Scrutinee) -> bool {
        let primitive = Primitive::named(predicate).expect("the matcher's own predicates exist");
        let answer = self.compute(Operation::Primitive(primitive, [a.path(), b.path()].into()));
        answer.is_some_and(|answer| matches!(self.look(answer).term, Term::True))
    }
}
