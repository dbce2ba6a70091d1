//! Templates as Redex terms. A call that may be undefined, or has an effect, is taken out into a `where` clause.

use super::clause::{ClauseTarget, Translation};
use super::pattern::{constant, require_plain_list};
use super::primitives::{self, Domain};
use super::racket::{Racket, code, nested, repeated, string};
use super::{Exported, Unsupported};
use crate::language::{Builtin, Call, Callee, Language, Pattern, Shape, Var};
use crate::syntax::declaration::Role;

/// What `{source}` gives, since a Redex term does not know where it was written.
pub const NO_SOURCE: &str = "?";

impl<'c> Translation<'c> {
    pub(super) fn template(&mut self, template: &'c Pattern) -> Exported<Racket> {
        let names = self.patterns.names;
        match &template.shape {
            Shape::Literal(atom) => match atom.as_symbol() {
                Some(name) if self.own.binders.contains(&name) && !self.own.is_label(template) => {
                    Ok(self.patterns.name_of(name))
                }
                Some(name) if self.patterns.is_used(name.text()) => Ok(code!(",'{}", name.text())),
                Some(name) => Ok(names.in_template(name)),
                None => constant(template, atom),
            },
            Shape::Var(var) => {
                let name = self.occurrence(template, var)?;
                let is_bare_context =
                    names.language.role(var.class) == Some(Role::Contexts) && !name.text().starts_with("captured");
                Ok(if is_bare_context { code!("(suspend {})", name) } else { name })
            }
            Shape::List(list) if let Some(tail) = &list.tail => {
                let call = code!("(prepend {} {})", self.all(&list.items)?, self.template(tail)?);
                Ok(self.in_place(template, call))
            }
            Shape::List(list) => {
                require_plain_list(template, list)?;
                Ok(code!("({})", self.all(&list.items)?))
            }
            Shape::Repeat(repeat) => {
                self.repeats.push(repeat);
                let item = self.template(&repeat.item);
                self.repeats.pop();
                Ok(code!("{} ...", item?))
            }
            Shape::Call(call) => self.call(template, call),
            Shape::Plug(..) | Shape::AnySugar { .. } => {
                Err(Unsupported::new(template.span, "this is no term of Redex"))
            }
        }
    }

    fn all(&mut self, templates: &'c [Pattern]) -> Exported<Racket> {
        templates.iter().map(|template| self.template(template)).collect()
    }

    /// Redex gives a metavariable the innermost ellipses. One that belongs to outer ones is first copied for each turn.
    fn occurrence(&mut self, template: &Pattern, var: &Var) -> Exported<Racket> {
        let (name, depth) = (self.patterns.name_of(var.name), usize::from(var.depth));
        let inner = &self.repeats[(usize::from(var.skip) + depth).min(self.repeats.len())..];
        let in_step = |other: &&Var| other.skip == var.skip && other.depth == var.depth + 1;
        match inner {
            _ if depth == 0 || inner.is_empty() => Ok(name),
            [repeat] if let Some(other) = repeat.item.vars().find(in_step) => {
                let (copies, condition) = self.patterns.spread(name, other.name, depth);
                self.conditions.push(condition);
                Ok(copies)
            }
            _ => Err(Unsupported::new(template.span, "Redex would pair this with the innermost ellipses")),
        }
    }

    fn call(&mut self, template: &'c Pattern, call: &'c Call) -> Exported<Racket> {
        let (names, arguments) = (self.patterns.names, &call.arguments[..]);
        match (call.callee, arguments) {
            (Callee::Subst, _) => {
                let call = code!("(subst {})", self.all(arguments)?);
                Ok(self.in_place(template, call))
            }
            (Callee::Plug, [context, inner]) => {
                let held = context.as_var().map(|var| self.patterns.name_of(var.name));
                match held.filter(|name| !name.text().starts_with("captured") && self.is_context(context)) {
                    Some(context) => Ok(code!("(in-hole {} {})", context, self.template(inner)?)),
                    None => Ok(code!("(reinstate {})", self.all(arguments)?)),
                }
            }
            (Callee::Capture, [name]) => {
                name.as_name().map_or_else(|| self.template(name), |name| Ok(names.in_template(name)))
            }
            (Callee::Source, _) => Ok(string(NO_SOURCE).into()),
            (Callee::Fresh, _) if self.repeats.is_empty() && self.place != ClauseTarget::Metafunction => {
                Ok(self.fresh(arguments.first().and_then(Pattern::as_name).map_or("fresh", |name| name.text())).into())
            }
            (Callee::Function(index), _) => {
                let call = code!("({} {})", names.function(index), self.all(arguments)?);
                Ok(self.if_defined(template, call))
            }
            (Callee::Equal, _) => {
                let call = code!("(δ equal? {})", self.all(arguments)?);
                Ok(self.in_place(template, call))
            }
            (Callee::Primitive(_), _) if primitives::kind(call.name.text()).is_some() => self.primitive(template, call),
            (Callee::SyntaxError, _) => Ok(code!(",(give-up (term ({})))", self.all(arguments)?)),
            (Callee::Error, _) if self.place == ClauseTarget::Metafunction => {
                Ok(code!(",(give-up (term ({})))", self.all(arguments)?))
            }
            _ if is_effect(call) => self.effect(template, call),
            _ => Err(Unsupported::new(template.span, format!("the export has no counterpart of `{}` here", call.name))),
        }
    }

    fn is_context(&self, template: &Pattern) -> bool {
        template.as_var().is_some_and(|var| self.patterns.names.language.role(var.class) == Some(Role::Contexts))
    }

    fn primitive(&mut self, template: &'c Pattern, call: &'c Call) -> Exported<Racket> {
        let (language, name) = (self.patterns.names.language, call.name.text());
        let arguments = if primitives::compares_identity(name) {
            let atoms = call.arguments.iter().map(|argument| as_atom(language, argument));
            let atoms: Vec<_> = atoms.collect();
            if atoms.iter().all(Option::is_none) {
                return Err(Unsupported::new(template.span, "a Redex term has no identity to compare"));
            }
            let terms =
                atoms.into_iter().zip(&call.arguments).map(|(atom, whole)| self.template(atom.unwrap_or(whole)));
            terms.collect::<Exported<Racket>>()?
        } else {
            self.all(&call.arguments)?
        };
        let term = code!("(δ {} {})", name, arguments);
        let are_numbers = call.arguments.iter().all(|argument| is_number(language, argument));
        Ok(match primitives::kind(name) {
            Some(Domain::Total) => self.in_place(template, term),
            Some(Domain::Arithmetic | Domain::Comparison) if are_numbers => self.in_place(template, term),
            _ => self.if_defined(template, term),
        })
    }

    /// How many of the ellipses around a part it differs with.
    pub(super) fn depth_of(&self, template: &Pattern) -> usize {
        let drives = |level: &usize| template.vars().any(|var| var.depth > 0 && usize::from(var.skip) <= *level);
        (0..self.repeats.len()).filter(drives).count()
    }

    /// A call that is always defined. Redex cannot make one under `... ...`.
    fn in_place(&mut self, template: &Pattern, call: Racket) -> Racket {
        if self.repeats.len() < 2 { call } else { self.if_defined(template, call) }
    }

    fn if_defined(&mut self, template: &Pattern, call: Racket) -> Racket {
        let (result, depth) = (self.patterns.unused("defined", ""), self.depth_of(template));
        self.conditions.push(code!("(where {} {})", nested(&result, depth), nested(call, depth)));
        result.into()
    }

    fn effect(&mut self, template: &'c Pattern, call: &'c Call) -> Exported<Racket> {
        let unsupported = |why: &str| Err(Unsupported::new(template.span, format!("it calls `{}` {why}", call.name)));
        let is_per_cell = matches!(call.callee, Callee::New | Callee::Bind | Callee::Set | Callee::Primitive(_));
        let depth = self.depth_of(template);
        if self.place == ClauseTarget::Metafunction {
            return unsupported("in a metafunction, which in Redex has neither store nor output");
        } else if depth != self.repeats.len() || depth > usize::from(is_per_cell) {
            return unsupported("under an ellipsis");
        }
        self.has_effects = true;
        let arguments = self.all(&call.arguments)?;
        let (operation, class, subscript) = match call.callee {
            Callee::New | Callee::Bind => ("allocate", "cell", ""),
            Callee::Set => ("update", "any", "stored"),
            Callee::Print => ("emit", "any", "last"),
            Callee::Error => return Ok(self.error.get_or_insert(code!("(fail {})", arguments)).clone()),
            _ => return Ok(self.if_defined(template, code!("(fetch {} {})", &self.store, arguments))),
        };
        let (state, kind, arguments) = match operation {
            "emit" => (&mut self.output, "output", arguments),
            "allocate" if call.arguments.len() == 1 => (&mut self.store, "store", code!("(ℓ {})", arguments)),
            _ => (&mut self.store, "store", code!("({})", arguments)),
        };
        let result = self.patterns.unused(class, subscript);
        let before = std::mem::replace(state, self.patterns.unused(kind, ""));
        let (results, arguments) = (repeated(&result, depth), repeated(arguments, depth));
        self.conditions.push(code!("(where ({} {}) ({} {} {}))", &*state, results, operation, before, arguments));
        Ok(result.into())
    }
}

/// Whether it needs the store or the output, or ends the run.
pub fn is_effect(call: &Call) -> bool {
    matches!(call.callee, Callee::New | Callee::Bind | Callee::Set | Callee::Print | Callee::Error)
        || matches!(call.callee, Callee::Primitive(primitive) if primitive.name == "get")
}

fn is_within(language: &Language, template: &Pattern, classes: &[Builtin]) -> bool {
    let mut built_in = (0..).zip(&language.classes).filter(|&(id, _)| language.is_builtin(id, classes));
    built_in.any(|(_, class)| language.covers(&class.reference, template))
}

fn is_number(language: &Language, template: &Pattern) -> bool {
    match &template.shape {
        Shape::Call(call) => {
            matches!(call.callee, Callee::Primitive(_))
                && primitives::kind(call.name.text()) == Some(Domain::Arithmetic)
        }
        Shape::Repeat(_) => false,
        _ => is_within(language, template, &[Builtin::Number]),
    }
}

/// The atom that a template gives, as it is or as a datum. To be the same as an atom is to be equal to it.
fn as_atom<'p>(language: &Language, template: &'p Pattern) -> Option<&'p Pattern> {
    use Builtin::{Boolean, Character, Number, StoreCell, Symbol, Variable};
    match &template.shape {
        Shape::Call(call) if call.name.text() == "datum" && matches!(call.callee, Callee::Primitive(_)) => {
            as_atom(language, call.arguments.first()?)
        }
        Shape::Literal(_) => Some(template),
        Shape::Var(var) if language.keywords_of(var.class).is_some() => Some(template),
        _ => is_within(language, template, &[Boolean, Character, Number, StoreCell, Symbol, Variable])
            .then_some(template),
    }
}
