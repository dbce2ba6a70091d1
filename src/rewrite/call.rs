//! Calls of the metalanguage, written in braces.

use crate::syntax::Diagnostic;
use crate::term::{CellKind, Ident, Origin, Span, Stamp, Symbol, Term, deeper};
use std::num::NonZeroU32;

use super::clause::Attempt;
use super::template::Instance;
use super::{Bindings, Effect, Expansion, Matcher, Miss, Mode, Operation, Path, Residual, Scrutinee, Sight};
use crate::language::primitive::Primitive;
use crate::language::{Call, Callee, Function, Pattern};

impl<'s> Matcher<'s> {
    pub(super) fn call(
        &mut self,
        call: &'s Call,
        bindings: &mut Bindings<'s>,
        instance: &mut Instance<'s>,
    ) -> Option<Scrutinee> {
        if instance.used.is_some() && call.callee.needs_a_run() {
            let error = Diagnostic::invalid(format!(
                "a sugar cannot call `{}`: it is expanded before anything runs",
                call.name
            ));
            return self.fail(error.at(instance.span, "while expanding this"));
        }
        let terms = self.elements(&call.arguments, bindings, instance)?;
        let arguments: Vec<Scrutinee> = terms.into_iter().map(|(term, _)| self.scrutinee_of(term, instance)).collect();
        let result = self.dispatch(call, &arguments, bindings, instance);
        if result.is_none() {
            self.explanation.undefined_call = Some(call);
            self.explanation.missed(|| Miss::Undefined(call, arguments));
        }
        result
    }

    fn dispatch(
        &mut self,
        call: &Call,
        arguments: &[Scrutinee],
        bindings: &mut Bindings,
        instance: &Instance<'s>,
    ) -> Option<Scrutinee> {
        self.recorder.depends_on_place |= !matches!(
            call.callee,
            Callee::Function(_) | Callee::Primitive(_) | Callee::Apply | Callee::Equal | Callee::Quoted
        );
        match (call.callee, arguments) {
            (Callee::Function(_), _) if self.probes.assumed.is_some() => Some(Scrutinee::unknown()),
            (Callee::Function(index), _) => self.call_function(&self.language.functions[index], arguments, instance),
            (Callee::Primitive(primitive), _) => self.call_primitive(primitive, arguments, instance),
            (Callee::Equal, [a, b]) => {
                let equal = self.equal(a.clone(), b.clone(), bindings);
                Some(self.scrutinee_of(Term::boolean(equal), instance))
            }
            (Callee::Subst | Callee::Enter, [body, pairs @ ..]) => {
                let body = &self.as_its_parts(body.clone());
                let pairs = pairs.iter().map(|pair| {
                    let mut rest = self.enter(pair.clone());
                    self.pop(&mut rest).zip(self.pop(&mut rest))
                });
                let pairs = pairs.collect::<Option<Vec<_>>>()?;
                let body = self.substitute(body.clone(), pairs)?;
                if matches!(call.callee, Callee::Enter) { self.enter_body(body) } else { Some(body) }
            }
            (Callee::Plug, [context, term]) => {
                let (context, term) = (self.path_to(context)?, self.seal(term.clone()));
                self.compute(Operation::Plug(context, term))
            }
            (Callee::Fresh, [] | [_]) => {
                let name = self.spelling(arguments.first(), "x");
                self.compute(Operation::Fresh(name))
            }
            (Callee::New | Callee::Bind, [name @ .., content]) => {
                let binder = name.first().filter(|_| matches!(call.callee, Callee::Bind));
                let kind = binder.map_or(CellKind::Named, |binder| {
                    CellKind::Bound(binder.span.start.try_into().unwrap_or(NonZeroU32::MAX))
                });
                let (name, content) = (self.spelling(name.first(), "ℓ"), self.seal(content.clone()));
                self.compute(Operation::New(name, kind, content))
            }
            (Callee::Set, [cell, content]) => {
                let cell = Some(self.look(cell.clone())).filter(|cell| matches!(cell.term, Term::Cell(_)))?.path();
                let effect = Effect::Set { cell, content: self.path_to(content)? };
                self.application.effects.push(effect);
                Some(content.clone())
            }
            (Callee::Apply, [primitive, arguments @ ..]) => match self.look(primitive.clone()).term {
                Term::Primitive(name) => {
                    self.call_primitive(Primitive::named(name.symbol().text())?, arguments, instance)
                }
                _ => None,
            },
            (Callee::Quoted, [syntax]) => self.quoted(syntax),
            (Callee::Local, []) => Some(Scrutinee::data(self.machine.local?.clone(), None)),
            (Callee::Declared, []) => {
                Some(self.scrutinee_of(Term::boolean(self.cx.world.is_declared(instance.span)), instance))
            }
            (Callee::Where, []) => self.compute(Operation::Where),
            (Callee::Print | Callee::Remark | Callee::Error | Callee::ErrorAt, [.., last]) => {
                let mut paths: Vec<Path> =
                    arguments.iter().map(|argument| self.path_to(argument)).collect::<Option<_>>()?;
                self.application.effects.push(match call.callee {
                    Callee::Print => Effect::Print(paths),
                    Callee::Remark => Effect::Remark(paths),
                    Callee::Error => Effect::Error(None, paths),
                    _ => Effect::Error(Some(paths.remove(0)), paths),
                });
                Some(last.clone())
            }
            (Callee::SyntaxError | Callee::Refuse, _) if self.probes.assumed.is_some() => Some(Scrutinee::unknown()),
            (Callee::SyntaxError | Callee::Refuse, _) => {
                let word = |argument: &Scrutinee| match self.follow(argument.clone()).term {
                    Term::Str(text) => text.to_string(),
                    _ => self.flatten(argument.clone()).excerpt(),
                };
                let message = arguments.iter().map(word).collect::<Vec<_>>().join(" ");
                let error = Diagnostic::invalid(message);
                self.fail(match call.callee {
                    Callee::Refuse => {
                        error.at(self.cx.sources.term_at(self.machine.blame.user()).or(instance.span), "here")
                    }
                    _ => error.at(instance.span, "in this use"),
                })
            }
            (Callee::Lookup(call), _) => self.lookup(call, arguments, instance),
            (Callee::Top(call), _) => self.top_call(call, arguments, instance),
            (Callee::Directive(directive), _) => {
                self.application.directives.push((directive, arguments.to_vec()));
                Some(self.scrutinee_of(Term::True, instance))
            }
            (Callee::Capture, [name]) => {
                let name = Ident::new(name.term.as_symbol()?, instance.used?.1);
                Some(self.scrutinee_of(Term::Name(name), instance))
            }
            (Callee::Expand, [form]) => {
                self.expand_head(form.clone()).or(self.probes.assumed.map(|_| Scrutinee::unknown()))
            }
            (Callee::Source, []) => {
                Some(self.scrutinee_of(Term::string(self.cx.sources.describe(instance.span)), instance))
            }
            _ => None,
        }
    }

    /// A metafunction's result for one term.
    pub fn result_of(&mut self, function: &'s Function, argument: Scrutinee) -> Option<Term> {
        let instance = Instance::new(&[], self.new_mark(), Origin::USER, Span::NONE, Sight::Value);
        self.call_function(function, &[argument], &instance).map(|result| self.term_of(result))
    }

    pub(super) fn call_function(
        &mut self,
        function: &'s Function,
        arguments: &[Scrutinee],
        caller: &Instance<'s>,
    ) -> Option<Scrutinee> {
        if self.application.call_depth >= self.cx.limits.expansion_depth {
            let error = self.cx.limits.endless_expansion(format_args!("{{{} …}}", function.name));
            return self.fail(error.at(caller.span, "called for this"));
        }
        if let Err(error) = self.cx.limits.signal.poll() {
            return self.fail(error);
        }
        let pieces: Vec<_> = arguments.iter().map(|argument| (self.piece(argument.clone()), Span::NONE)).collect();
        let scrutinee = self.scrutinee_of(Term::form(pieces, Term::Nil, Stamp::WRITTEN), caller);
        let explaining = std::mem::take(&mut self.explanation.is_wanted);
        self.application.call_depth += 1;
        let outline = self.outline(&scrutinee);
        let name = arguments.first().and_then(|first| self.plain_name(first));
        let may_match = |left: &Pattern| {
            let literal = left.as_list().and_then(|list| list.items.first()?.as_name());
            name.zip(literal).is_none_or(|(name, literal)| name == literal)
        };
        let mut attempts = function.clauses.iter().filter(|clause| may_match(&clause.left)).map(|clause| {
            if !self.may_apply(&clause.left, &scrutinee, outline) {
                return Attempt::Misfit;
            }
            let mut instance = Instance::new(
                &clause.variables,
                if caller.mark == 0 { 0 } else { self.new_mark() },
                caller.origin,
                caller.span,
                caller.sight,
            );
            instance.used = caller.used;
            let bindings = Bindings::new(clause.variables.len());
            deeper(|| {
                self.apply(clause, &scrutinee, &mut instance, bindings, |this, bindings, instance| {
                    this.instantiate_scrutinee(&clause.right[0], bindings, instance)
                })
            })
        });
        let result = match attempts.find(|attempt| !matches!(attempt, Attempt::Misfit | Attempt::No)) {
            Some(Attempt::Yes(result)) => Some(result),
            Some(Attempt::Doubtful(_)) => Some(Scrutinee::unknown()),
            _ => None,
        };
        self.application.call_depth -= 1;
        self.explanation.is_wanted = explaining;
        result
    }

    /// The path that reads a term, which is built first if need be.
    pub(super) fn path_to(&mut self, scrutinee: &Scrutinee) -> Option<Path> {
        let residual = self.seal(scrutinee.clone());
        if let Residual::Read(path) = &residual {
            return Some(path.clone());
        }
        self.compute(Operation::Make(residual)).map(|made| made.path())
    }

    /// The name that a hint suggests. It keeps the mark of the template that it came from, if any.
    fn spelling(&mut self, name: Option<&Scrutinee>, default: &str) -> Ident {
        let name = name.map(|name| self.look(name.clone().seen_as(Sight::Binder)).term);
        match name {
            Some(Term::Name(name)) if name.is_provisional() => Ident::plain(name.symbol()),
            Some(Term::Name(name)) => name,
            Some(Term::Fresh(variable)) => variable.hint(),
            _ => Ident::plain(Symbol::new(default)),
        }
    }

    fn expand_head(&mut self, mut form: Scrutinee) -> Option<Scrutinee> {
        let outer_depth = self.application.call_depth;
        let mut expanded = true;
        while let Some(sugar) = self.sugar_of(&form).filter(|&sugar| expanded && self.cx.sugar(sugar).helper) {
            self.application.call_depth += 1;
            if self.application.call_depth >= self.cx.limits.expansion_depth {
                let error = self.cx.limits.endless_expansion(self.cx.sugar(sugar).name);
                self.fail::<()>(error.at(form.span, "in this use"));
            }
            match deeper(|| self.in_mode(Mode::Literal, |this| this.expand(sugar, &form))) {
                Expansion::To(next, _) => form = next,
                _ => expanded = false,
            }
        }
        self.application.call_depth = outer_depth;
        expanded.then_some(form)
    }
}
