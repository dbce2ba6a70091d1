//! Calls of the metalanguage, written in braces.

use super::clause::Attempt;
use super::subject::{HERE, Place, PlaceEnv};
use super::template::Instance;
use super::{At, Bindings, Effect, Expansion, Inspection, Miss, Mode, Operation, Path, Recipe, Sight, Subject};
use crate::language::{Call, Callee, Function};
use crate::primitive::Primitive;
use crate::syntax::Fault;
use crate::term::{Ident, MarkSet, Span, Stamp, Symbol, Term, deeper};

impl<'s> Inspection<'s> {
    pub(super) fn call(
        &mut self,
        call: &'s Call,
        bindings: &mut Bindings<'s>,
        instance: &mut Instance<'s>,
    ) -> Option<Subject> {
        if instance.used.is_some() && call.callee.needs_a_run() {
            let fault =
                Fault::invalid(format!("a sugar cannot call `{}`: it is expanded before anything runs", call.name));
            return self.fail(fault.at(instance.span, "while expanding this"));
        }
        let terms = self.elements(&call.arguments, bindings, instance)?;
        let arguments: Vec<Subject> = terms.into_iter().map(|(term, _)| self.subject_of(term, instance)).collect();
        let result = self.dispatch(call, &arguments, bindings, instance);
        if result.is_none() {
            self.missed(|| Miss::Undefined(call, arguments));
        }
        result
    }

    fn dispatch(
        &mut self,
        call: &Call,
        arguments: &[Subject],
        bindings: &mut Bindings,
        instance: &Instance<'s>,
    ) -> Option<Subject> {
        match (call.callee, arguments) {
            (Callee::Function(_), _) if self.assumed.is_some() => Some(Subject::unknown()),
            (Callee::Function(index), _) => self.call_function(&self.language.functions[index], arguments, instance),
            (Callee::Primitive(primitive), _) => self.call_primitive(primitive, arguments, instance),
            (Callee::Equal, [a, b]) => {
                let equal = self.equal(a.clone(), b.clone(), bindings);
                Some(self.subject_of(Term::boolean(equal), instance))
            }
            (Callee::Subst, [body, pairs @ ..]) => {
                let pairs = pairs.iter().map(|pair| {
                    let mut rest = self.enter(pair.clone());
                    self.pop(&mut rest).zip(self.pop(&mut rest))
                });
                let pairs = pairs.collect::<Option<Vec<_>>>()?;
                self.substitute(body.clone(), pairs)
            }
            (Callee::Plug, [context, term]) => {
                let (context, term) = (self.path_to(context)?, self.seal(term.clone()));
                self.compute(Operation::Plug(context, term))
            }
            (Callee::Fresh, [] | [_]) => {
                let name = self.spelling(arguments.first(), "x");
                self.compute(Operation::Fresh(name))
            }
            (Callee::New, [name @ .., content]) => {
                let (name, content) = (self.spelling(name.first(), "ℓ"), self.seal(content.clone()));
                self.compute(Operation::New(name, content))
            }
            (Callee::Set, [cell, content]) => {
                let cell = Some(self.look(cell.clone())).filter(|cell| matches!(cell.term, Term::Cell(_)))?.path();
                let effect = Effect::Set { cell, content: self.path_to(content)? };
                self.effects.push(effect);
                Some(content.clone())
            }
            (Callee::Print | Callee::Error, [.., last]) => {
                let paths = arguments.iter().map(|argument| self.path_to(argument)).collect::<Option<_>>()?;
                self.effects.push(if matches!(call.callee, Callee::Print) {
                    Effect::Print(paths)
                } else {
                    Effect::Error(paths)
                });
                Some(last.clone())
            }
            (Callee::Capture, [name]) => {
                let name = Ident::new(name.term.as_symbol()?, instance.used?.1);
                Some(self.subject_of(Term::Name(name), instance))
            }
            (Callee::Expand, [form]) => self.expand_head(form.clone()).or(self.assumed.map(|_| Subject::unknown())),
            (Callee::Source, []) => {
                Some(self.subject_of(Term::string(self.setup.sources.describe(instance.span)), instance))
            }
            _ => None,
        }
    }

    fn call_function(
        &mut self,
        function: &'s Function,
        arguments: &[Subject],
        caller: &Instance<'s>,
    ) -> Option<Subject> {
        if self.call_depth >= self.setup.limits.expansion_depth {
            let fault = self.setup.limits.endless_expansion(format_args!("{{{} …}}", function.name));
            return self.fail(fault.at(caller.span, "called for this"));
        }
        if let Err(fault) = self.setup.limits.signal.poll() {
            return self.fail(fault);
        }
        let pieces: Vec<_> = arguments.iter().map(|argument| (self.piece(argument.clone()), Span::NONE)).collect();
        let subject = self.subject_of(Term::form(pieces, Term::Nil, Stamp::WRITTEN), caller);
        let explaining = std::mem::take(&mut self.explaining);
        self.call_depth += 1;
        let mut attempts = function.clauses.iter().map(|clause| {
            let mut instance =
                Instance::new(&clause.variables, self.new_mark(), caller.origin, caller.span, caller.sight);
            instance.used = caller.used;
            let bindings = Bindings::new(clause.variables.len());
            deeper(|| {
                self.apply(clause, &subject, &mut instance, bindings, |this, bindings, instance| {
                    this.instantiate_subject(&clause.right[0], bindings, instance)
                })
            })
        });
        let result = match attempts.find(|attempt| !matches!(attempt, Attempt::No)) {
            Some(Attempt::Yes(result)) => Some(result),
            Some(Attempt::Doubtful(_)) => Some(Subject::unknown()),
            _ => None,
        };
        self.call_depth -= 1;
        self.explaining = explaining;
        result
    }

    fn call_primitive(
        &mut self,
        primitive: &'static Primitive,
        arguments: &[Subject],
        instance: &Instance,
    ) -> Option<Subject> {
        if !primitive.arity.contains(&arguments.len()) {
            return None;
        }
        let arguments: Vec<Subject> = arguments.iter().map(|argument| self.look(argument.clone())).collect();
        if arguments.iter().any(|one| matches!(one.at, At::Unknown | At::Schematic(_))) {
            return Some(Subject::unknown());
        }
        if arguments.iter().all(Subject::is_syntax) {
            let result =
                (primitive.apply)(&arguments.iter().map(|one| &one.term).collect::<Vec<_>>(), &self.setup.limits);
            return result
                .map_or_else(|refusal| self.refuse(refusal), Some)
                .map(|atom| self.subject_of(atom, instance));
        }
        self.compute(Operation::Primitive(primitive, arguments.iter().map(Subject::path).collect()))
    }

    /// The way to a term, which is built first if need be.
    fn path_to(&mut self, subject: &Subject) -> Option<Path> {
        let recipe = self.seal(subject.clone());
        if let Recipe::Read(path) = &recipe {
            return Some(path.clone());
        }
        self.compute(Operation::Make(recipe)).map(|made| made.path())
    }

    /// The name that a hint suggests. It keeps the mark of the template that it came from, if any.
    fn spelling(&mut self, name: Option<&Subject>, default: &str) -> Ident {
        let name = name.map(|name| self.look(name.clone().seen_as(Sight::Binder)).term);
        match name {
            Some(Term::Name(name)) if name.is_provisional() => Ident::plain(name.symbol()),
            Some(Term::Name(name)) => name,
            Some(Term::Fresh(variable)) => variable.hint(),
            _ => Ident::plain(Symbol::new(default)),
        }
    }

    fn expand_head(&mut self, mut form: Subject) -> Option<Subject> {
        let outer_depth = self.call_depth;
        let mut expanded = true;
        while let Some(sugar) = self.sugar_of(&form).filter(|&sugar| expanded && self.language.sugars[sugar].helper) {
            self.call_depth += 1;
            if self.call_depth >= self.setup.limits.expansion_depth {
                let fault = self.setup.limits.endless_expansion(self.language.sugars[sugar].name);
                self.fail::<()>(fault.at(form.span, "in this use"));
            }
            match deeper(|| self.in_mode(Mode::Literal, |this| this.expand(sugar, &form))) {
                Expansion::To(next, _) => form = next,
                _ => expanded = false,
            }
        }
        self.call_depth = outer_depth;
        expanded.then_some(form)
    }

    /// `{subst body (x term) ...}`. It binds identifiers in the body's scope and replaces none of them.
    pub(super) fn substitute(&mut self, mut body: Subject, pairs: Vec<(Subject, Subject)>) -> Option<Subject> {
        let (mut names, mut terms, mut opened) = (Vec::new(), Vec::new(), Vec::new());
        let (mut home, mut marks) = (HERE, MarkSet::default());
        for (binder, term) in pairs {
            let binder = self.look(binder.seen_as(Sight::Binder));
            match (&binder.term, &binder.at) {
                (Term::Name(name), at) => {
                    home = if let At::Code(place) = at { *place } else { home };
                    marks = marks.union(binder.term.marks());
                    names.push(*name);
                    terms.push(self.follow(term.seen_as(Sight::Value)));
                }
                (Term::Fresh(_), _) => opened.push((binder.path(), term)),
                _ => return None,
            }
        }
        if !names.is_empty() && body.is_syntax() && !body.term.is_literal() {
            if body.term.is_provisional() || matches!(body.at, At::Template) {
                body = self.close(body, Some(home), marks);
            }
            let At::Code(parent) = body.at else { return None };
            let scope = self.setup.interner.scope(&self.places[parent].scope, &names);
            let env = PlaceEnv::Extended { parent, up: 0, terms, for_template: false };
            self.places.push(Place { scope, anchor: self.places[parent].anchor, env });
            (body.at, body.indirect) = (At::Code(self.places.len() - 1), true);
        }
        opened.into_iter().try_fold(body, |body, (variable, term)| {
            let operation = Operation::Replace { term: self.seal(body), variable, by: self.seal(term) };
            self.compute(operation)
        })
    }
}
