//! Templates as Redex terms. A call that may be undefined, or has an effect, is taken out into a `where` clause.

use super::clause::{ClauseTarget, Translation};
use super::pattern::{constant, require_plain_list};
use super::primitives::{self, Domain};
use super::racket::{nested, spaced, string};
use super::{Exported, Unsupported};
use crate::language::{Builtin, Call, Callee, Language, Pattern, Shape, Var};
use crate::syntax::declaration::Role;

/// What `{source}` gives, since a Redex term does not know where it was written.
pub const NO_SOURCE: &str = "?";

impl<'c> Translation<'c> {
    pub(super) fn template(&mut self, template: &'c Pattern) -> Exported<String> {
        let names = self.patterns.names;
        match &template.shape {
            Shape::Literal(atom) => match atom.as_symbol() {
                Some(name) if self.own.binders.contains(&name) && !self.own.is_label(template) => {
                    Ok(self.patterns.name_of(name).to_owned())
                }
                Some(name) if self.patterns.is_used(name.text()) => Ok(format!(",'{name}")),
                Some(name) => Ok(names.in_template(name)),
                None => constant(template, atom),
            },
            Shape::Var(var) => {
                let name = self.occurrence(template, var)?;
                let is_bare_context =
                    names.language.role(var.class) == Some(Role::Contexts) && !name.starts_with("captured");
                Ok(if is_bare_context { format!("(suspend {name})") } else { name })
            }
            Shape::List(list) if let Some(tail) = &list.tail => {
                let call = format!("(prepend {} {})", self.all(&list.items)?, self.template(tail)?);
                Ok(self.in_place(template, call))
            }
            Shape::List(list) => {
                require_plain_list(template, list)?;
                Ok(format!("({})", self.all(&list.items)?))
            }
            Shape::Repeat(repeat) => {
                self.repeats.push(repeat);
                let item = self.template(&repeat.item);
                self.repeats.pop();
                Ok(format!("{} ...", item?))
            }
            Shape::Call(call) => self.call(template, call),
            Shape::Plug(..) | Shape::AnySugar { .. } => {
                Err(Unsupported::new(template.span, "this is no term of Redex"))
            }
        }
    }

    fn all(&mut self, templates: &'c [Pattern]) -> Exported<String> {
        Ok(spaced(templates.iter().map(|template| self.template(template)).collect::<Exported<Vec<_>>>()?))
    }

    /// Redex gives a metavariable the innermost ellipses. One that belongs to outer ones is first copied for each turn.
    fn occurrence(&mut self, template: &Pattern, var: &Var) -> Exported<String> {
        let (name, depth) = (self.patterns.name_of(var.name).to_owned(), usize::from(var.depth));
        let inner = &self.repeats[(usize::from(var.skip) + depth).min(self.repeats.len())..];
        let in_step = |other: &&Var| other.skip == var.skip && other.depth == var.depth + 1;
        match inner {
            _ if depth == 0 || inner.is_empty() => Ok(name),
            [repeat] if let Some(other) = repeat.item.vars().find(in_step) => {
                let other = self.patterns.name_of(other.name).to_owned();
                let (copies, condition) = self.patterns.spread(&name, &other, depth);
                self.conditions.push(condition);
                Ok(copies)
            }
            _ => Err(Unsupported::new(template.span, "Redex would pair this with the innermost ellipses")),
        }
    }

    fn call(&mut self, template: &'c Pattern, call: &'c Call) -> Exported<String> {
        let (names, arguments) = (self.patterns.names, &call.arguments[..]);
        match (call.callee, arguments) {
            (Callee::Subst, _) => {
                let call = format!("(subst {})", self.all(arguments)?);
                Ok(self.in_place(template, call))
            }
            (Callee::Plug, [context, inner]) => {
                let held = context.as_var().map(|var| self.patterns.name_of(var.name).to_owned());
                match held.filter(|name| !name.starts_with("captured") && self.is_context(context)) {
                    Some(context) => Ok(format!("(in-hole {context} {})", self.template(inner)?)),
                    None => Ok(format!("(reinstate {})", self.all(arguments)?)),
                }
            }
            (Callee::Capture, [name]) => {
                name.as_name().map_or_else(|| self.template(name), |name| Ok(names.in_template(name)))
            }
            (Callee::Source, _) => Ok(string(NO_SOURCE)),
            (Callee::Fresh, _) if self.repeats.is_empty() && self.place != ClauseTarget::Metafunction => {
                Ok(self.fresh(arguments.first().and_then(Pattern::as_name).map_or("fresh", |name| name.text())))
            }
            (Callee::Function(index), _) => {
                let call = format!("({})", spaced([names.function(index), self.all(arguments)?]));
                Ok(self.if_defined(template, call))
            }
            (Callee::Equal, _) => {
                let call = format!("(δ equal? {})", self.all(arguments)?);
                Ok(self.in_place(template, call))
            }
            (Callee::Primitive(_), _) if primitives::kind(call.name.text()).is_some() => self.primitive(template, call),
            (Callee::SyntaxError, _) => Ok(format!(",(give-up (term ({})))", self.all(arguments)?)),
            (Callee::Error, _) if self.place == ClauseTarget::Metafunction => {
                Ok(format!(",(give-up (term ({})))", self.all(arguments)?))
            }
            _ if is_effect(call) => self.effect(template, call),
            _ => Err(Unsupported::new(template.span, format!("the export has no counterpart of `{}` here", call.name))),
        }
    }

    fn is_context(&self, template: &Pattern) -> bool {
        template.as_var().is_some_and(|var| self.patterns.names.language.role(var.class) == Some(Role::Contexts))
    }

    fn primitive(&mut self, template: &'c Pattern, call: &'c Call) -> Exported<String> {
        let (language, name) = (self.patterns.names.language, call.name.text());
        let arguments = if primitives::compares_identity(name) {
            let atoms = call.arguments.iter().map(|argument| as_atom(language, argument));
            let atoms: Vec<_> = atoms.collect();
            if atoms.iter().all(Option::is_none) {
                return Err(Unsupported::new(template.span, "a Redex term has no identity to compare"));
            }
            let texts =
                atoms.into_iter().zip(&call.arguments).map(|(atom, whole)| self.template(atom.unwrap_or(whole)));
            spaced(texts.collect::<Exported<Vec<_>>>()?)
        } else {
            self.all(&call.arguments)?
        };
        let text = format!("(δ {})", spaced([name, &arguments]));
        let are_numbers = call.arguments.iter().all(|argument| is_number(language, argument));
        Ok(match primitives::kind(name) {
            Some(Domain::Total) => self.in_place(template, text),
            Some(Domain::Arithmetic | Domain::Comparison) if are_numbers => self.in_place(template, text),
            _ => self.if_defined(template, text),
        })
    }

    /// How many of the ellipses around a part it differs with.
    pub(super) fn depth_of(&self, template: &Pattern) -> usize {
        let drives = |level: &usize| template.vars().any(|var| var.depth > 0 && usize::from(var.skip) <= *level);
        (0..self.repeats.len()).filter(drives).count()
    }

    /// A call that is always defined. Redex cannot make one under `... ...`.
    fn in_place(&mut self, template: &Pattern, call: String) -> String {
        if self.repeats.len() < 2 { call } else { self.if_defined(template, call) }
    }

    fn if_defined(&mut self, template: &Pattern, call: String) -> String {
        let (result, depth) = (self.patterns.unused("defined", ""), self.depth_of(template));
        self.conditions.push(format!("(where {} {})", nested(&result, depth), nested(&call, depth)));
        result
    }

    fn effect(&mut self, template: &'c Pattern, call: &'c Call) -> Exported<String> {
        let unsupported = |why: &str| Err(Unsupported::new(template.span, format!("it calls `{}` {why}", call.name)));
        let is_per_cell = matches!(call.callee, Callee::New | Callee::Bind | Callee::Set | Callee::Primitive(_));
        let depth = self.depth_of(template);
        if self.place == ClauseTarget::Metafunction {
            return unsupported("in a metafunction, which in Redex has neither store nor output");
        } else if depth != self.repeats.len() || depth > usize::from(is_per_cell) {
            return unsupported("under an ellipsis");
        }
        self.has_effects = true;
        let (arguments, dots) = (self.all(&call.arguments)?, " ...".repeat(depth));
        let (operation, class, subscript) = match call.callee {
            Callee::New | Callee::Bind => ("allocate", "cell", ""),
            Callee::Set => ("update", "any", "stored"),
            Callee::Print => ("emit", "any", "last"),
            Callee::Error => return Ok(self.error.get_or_insert(format!("(fail {arguments})")).clone()),
            _ => return Ok(self.if_defined(template, format!("(fetch {} {arguments})", self.store))),
        };
        let (state, kind, arguments) = match operation {
            "emit" => (&mut self.output, "output", arguments),
            "allocate" if call.arguments.len() == 1 => (&mut self.store, "store", format!("(ℓ {arguments})")),
            _ => (&mut self.store, "store", format!("({arguments})")),
        };
        let result = self.patterns.unused(class, subscript);
        let before = std::mem::replace(state, self.patterns.unused(kind, ""));
        self.conditions.push(format!("(where ({state} {result}{dots}) ({operation} {before} {arguments}{dots}))"));
        Ok(result)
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
