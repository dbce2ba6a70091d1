//! Matching a metavariable: whether a term belongs to a class, and whether two terms are equal.

use std::rc::Rc;

use super::check::Test;
use super::subject::{Place, PlaceEnv};
use super::{At, Binding, Bindings, Doubt, Expansion, Inspection, Miss, Mode, Operation, Sight, Status, Subject};
use crate::language::{Builtin, ClassKind, Pattern, Shape, Var};
use crate::primitive::Primitive;
use crate::syntax::declaration::Role;
use crate::term::{ClassId, Closure, Code, Env, MarkSet, Meaning, Symbol, Term, deeper};

pub(super) enum Seen {
    Term(Subject),
    /// There is nothing to see, and this is the match's result.
    Answer(bool),
}

impl<'s> Inspection<'s> {
    /// Looks at a term for the sake of `pattern`, through a sugar's use if the pattern is one for terms.
    pub(super) fn see(
        &mut self,
        pattern: &'s Pattern,
        mut subject: Subject,
        is_term: bool,
        bindings: &mut Bindings,
    ) -> Seen {
        if self.awaited.is_some() && self.seen_by_value.contains(&subject.position) {
            return Seen::Answer(false);
        }
        if let Some(examined) = &mut self.examined {
            examined.push(subject.position.clone());
        }
        if subject.is_from_value_pattern() {
            subject.sight = Sight::Value;
        }
        for depth in 0.. {
            subject = self.look(subject);
            match &subject.at {
                At::Schematic(known) => return Seen::Answer(self.ask(pattern, known, &subject)),
                _ if subject.sight == Sight::Syntax && !subject.is_syntax() => return Seen::Answer(false),
                At::Unknown => return Seen::Answer(bindings.doubt(Doubt::Unsure)),
                _ => {}
            }
            let through_sugars = is_term && subject.sight == Sight::Value && self.mode != Mode::Literal;
            let Some(sugar) = through_sugars.then(|| self.sugar_of(&subject)).flatten() else { break };
            if self.mode == Mode::Hasty && !subject.settled {
                return Seen::Answer(bindings.doubt(Doubt::Blocked));
            }
            if depth >= self.setup.limits.expansion_depth {
                let fault = self.setup.limits.endless_expansion(self.setup.sugar(sugar).name);
                return Seen::Answer(self.fail::<()>(fault.at(subject.span, "in this use")).is_some());
            }
            let Expansion::To(mut expansion, _) = self.expand(sugar, &subject) else { return Seen::Answer(false) };
            // A rule may part the expansion's binders from their scope, so its marks must be real ones.
            if self.code.is_some() && !self.rehearsing && matches!(expansion.at, At::Template) && expansion.is_syntax()
            {
                let home = self.home_of(&expansion);
                expansion = self.close(expansion, home, MarkSet::default());
            }
            subject = Subject { indirect: true, settled: subject.settled, position: subject.position, ..expansion };
        }
        Seen::Term(subject)
    }

    fn ask(&mut self, pattern: &'s Pattern, known: &Pattern, subject: &Subject) -> bool {
        let covered = self.language.covers(pattern, known);
        if !covered && self.language.overlaps(pattern, known) {
            self.questions.push((subject.position.clone(), pattern));
        }
        covered
    }

    /// The unbound name that heads a form, or that it is. The form has been looked at.
    pub fn head_name(&mut self, form: &Subject) -> Option<Symbol> {
        let head = match form.term {
            Term::Pair(_) => self.first(&self.enter(form.clone()))?,
            _ => form.clone(),
        };
        let head = self.look(head);
        let visible = head.is_syntax() || (head.sight != Sight::Syntax && matches!(head.at, At::Data(_)));
        if let (true, Some(Meaning::Free(name))) = (visible, self.meaning(&head)) { Some(name) } else { None }
    }

    pub(super) fn match_var(
        &mut self,
        pattern: &'s Pattern,
        var: &'s Var,
        mut subject: Subject,
        bindings: &mut Bindings<'s>,
    ) -> bool {
        let class = self.language.class(var.class);
        if var.hole {
            return self.match_hole(var, subject, bindings);
        }
        let is_value_class = class.kind == ClassKind::Declared(Role::Values);
        let is_label = class.kind == ClassKind::Builtin(Builtin::Symbol) && subject.sight == Sight::Value;
        if is_value_class && self.mode != Mode::Layout {
            subject.sight = Sight::Value;
        } else if class.kind == ClassKind::Builtin(Builtin::Syntax) {
            subject.sight = Sight::Syntax;
        }
        let fits = if let (Some(awaited), true) = (&mut self.awaited, is_value_class) {
            awaited.push(subject.clone());
            true
        } else if self.language.is_unexamined(var.class) || self.wildcard == Some(var.class) {
            true
        } else if !var.binds && self.language.types.classes.contains(&var.class) {
            let written = self.out_of_scope(subject.clone());
            if subject.sight == Sight::Value {
                subject = written.clone();
            }
            self.belongs(pattern, var.class, written, bindings)
        } else if (var.binds || is_label) && subject.sight == Sight::Value {
            self.belongs(pattern, var.class, subject.clone().seen_as(Sight::Binder), bindings)
        } else {
            self.belongs(pattern, var.class, subject.clone(), bindings)
        };
        if fits && is_label {
            // A label is only its spelling, and no binder may claim it later.
            let spelling = self.look(subject.clone().seen_as(Sight::Binder)).term.as_symbol();
            subject = spelling.map_or(subject, |spelling| Subject::data(Term::symbol(spelling), None));
        }
        bindings.terms[var.index] = Binding::One(subject);
        fits
    }

    /// A type, where no variable of the program can hide the names in it.
    fn out_of_scope(&mut self, written: Subject) -> Subject {
        let sight = written.sight;
        let mut written = if sight == Sight::Value { self.look(written.seen_as(Sight::Binder)) } else { written };
        // What a template made may hold slots, which need their scope. Its parts come here in their turn.
        let is_users = !written.term.is_provisional() && written.term.marks() == MarkSet::default();
        if is_users && matches!(written.at, At::Code(_)) {
            let closure = Closure::new(Code::top(written.term.clone(), written.span), Env::default(), None);
            let (scope, anchor) = (closure.code.scope.clone(), closure.code.anchor);
            self.places.push(Place { scope, anchor, env: PlaceEnv::Of(Rc::new(closure), None) });
            written.at = At::Code(self.places.len() - 1);
        }
        written.seen_as(sight)
    }

    /// Whether a term is a value as it stands, with no sugar expanded.
    pub fn is_value(&mut self, subject: &Subject) -> bool {
        let language = self.language;
        language.classes_of(Role::Values).any(|class| {
            let (mut bindings, subject) = (Bindings::new(0), subject.clone().seen_as(Sight::Value));
            let pattern = &language.class(class).reference;
            self.in_mode(Mode::Literal, |this| this.belongs(pattern, class, subject, &mut bindings))
                && bindings.doubt.is_none()
        })
    }

    /// Whether a term that has no unknown parts is in a class.
    pub fn is_in(&mut self, class: ClassId, subject: &Subject) -> bool {
        self.belongs(&self.language.class(class).reference, class, subject.clone(), &mut Bindings::new(0))
    }

    /// Whether a term has been found to be a value already, or is one by its kind alone.
    pub(super) fn known_value_class(&mut self, subject: &Subject) -> Option<ClassId> {
        if matches!(subject.at, At::Unknown | At::Schematic(_)) {
            return None;
        }
        let class = self.language.value_class(&subject.term);
        self.note(subject, |_| Test::Value(class));
        class
    }

    fn belongs(&mut self, pattern: &'s Pattern, class: ClassId, subject: Subject, bindings: &mut Bindings) -> bool {
        let (language, declared) = (self.language, self.language.class(class));
        let is_value_class = declared.kind == ClassKind::Declared(Role::Values);
        let is_stand_in =
            !matches!(subject.term, Term::Pair(_) | Term::Name(_) | Term::Nil) && !subject.term.is_literal();
        if self.mode == Mode::Layout && (declared.holds_terms || is_stand_in || !subject.is_syntax()) {
            return true;
        }
        let subject = self.follow(subject);
        if is_value_class {
            match subject.status {
                Status::Value if language.has_one_value_class => return true,
                Status::Stuck => return false,
                _ if self.known_value_class(&subject) == Some(class) => return true,
                _ => {}
            }
        }
        let subject = match self.see(pattern, subject, declared.holds_forms, bindings) {
            Seen::Term(subject) => subject,
            Seen::Answer(answer) => return answer,
        };
        match declared.kind {
            ClassKind::Builtin(builtin) => self.is_builtin(builtin, &subject),
            ClassKind::Declared(Role::Contexts) => matches!(subject.term, Term::Context(_)),
            ClassKind::Declared(_) => {
                let address = subject.term.as_pair().map(|pair| (Rc::as_ptr(pair).addr(), class));
                if let Some(&known) = self.memberships.as_ref().zip(address).and_then(|(known, key)| known.get(&key)) {
                    return known;
                }
                let explaining = std::mem::take(&mut self.explaining);
                let fits = deeper(|| self.fits_a_production(class, is_value_class, subject, bindings));
                self.explaining = explaining;
                if let Some((known, key)) = self.memberships.as_mut().zip(address) {
                    known.insert(key, fits);
                }
                fits
            }
        }
    }

    fn is_builtin(&mut self, builtin: Builtin, subject: &Subject) -> bool {
        if builtin == Builtin::Natural
            && matches!(subject.at, At::Data(Some(_)))
            && Builtin::Integer.admits(&subject.term)
        {
            self.test_with("<", subject, &Subject::data(Term::Int(0), None));
        }
        builtin.admits(&subject.term)
            && !(builtin == Builtin::Variable
                && subject.sight == Sight::Value
                && self.meaning(subject).is_some_and(|meaning| self.setup.is_syntactic(&meaning)))
    }

    fn fits_a_production(
        &mut self,
        class: ClassId,
        is_value_class: bool,
        subject: Subject,
        bindings: &mut Bindings,
    ) -> bool {
        let language = self.language;
        let candidates = &language.form(self.head_name(&subject)).productions[usize::from(class)];
        let mut productions = candidates.iter().map(|&index| &language.class(class).productions[index]);
        if is_value_class && self.mode == Mode::Hasty && !subject.settled && subject.term.as_pair().is_some() {
            return productions.any(|one| matches!(one.pattern.shape, Shape::List(_)))
                && bindings.doubt(Doubt::Blocked);
        }
        let (subject, mut doubt) = (Subject { indirect: true, ..subject }, None);
        for production in productions {
            match self.match_production(production, &subject).map(|found| found.doubt) {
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
                    self.missed(|| Miss::Unequal(a.clone(), b.clone()));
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
    pub(super) fn equal(&mut self, a: Subject, b: Subject, bindings: &mut Bindings) -> bool {
        if let Some(examined) = &mut self.examined {
            examined.extend([a.position.clone(), b.position.clone()]);
        }
        let (a, b) = (self.look(a), self.look(b));
        match (&a.at, &b.at) {
            (At::Schematic(_), _) | (_, At::Schematic(_)) => return false,
            (At::Unknown, _) | (_, At::Unknown) => return bindings.doubt(Doubt::Unsure),
            _ => {}
        }
        match (&a.term, &b.term) {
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
            (Term::Name(x), Term::Name(y)) if a.sight == Sight::Syntax || self.rehearsing => x == y,
            (Term::Name(x), Term::Name(y)) => x.symbol() == y.symbol(),
            (Term::Pair(_) | Term::Name(_) | Term::Nil | Term::False | Term::True, _) | (_, Term::Pair(_)) => {
                a.term.same(&b.term)
            }
            _ if !self.reusable => a.term.same(&b.term),
            _ => self.test_with("same?", &a, &b),
        }
    }

    /// Applies a predicate to two atoms, and makes the outcome depend on its answer.
    fn test_with(&mut self, predicate: &str, a: &Subject, b: &Subject) -> bool {
        let primitive = Primitive::named(predicate).expect("the matcher's own predicates exist");
        let answer = self.compute(Operation::Primitive(primitive, [a.path(), b.path()].into()));
        answer.is_some_and(|answer| matches!(self.look(answer).term, Term::True))
    }
}
