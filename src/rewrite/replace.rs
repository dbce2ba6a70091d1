//! Replacing a fresh variable: the one substitution that enters substituted terms.
//!
//! It copies only what holds the variable, and skips every frame that is older than it.

use std::rc::Rc;

use hashbrown::HashMap;

use crate::term::{Closure, Context, Env, Fresh, Layer, MarkSet, Scope, Term, Terms, deeper};

pub fn replace(term: &Term, variable: &Rc<Fresh>, by: &Term) -> Term {
    let mut replacement = Replacement { variable, by, terms: HashMap::new(), envs: HashMap::new() };
    replacement.term(term).unwrap_or_else(|| term.clone())
}

/// Its methods give `None` for what is unchanged, and remember their answers by address to keep sharing.
struct Replacement<'r> {
    variable: &'r Rc<Fresh>,
    by: &'r Term,
    terms: HashMap<usize, Option<Term>>,
    envs: HashMap<usize, Option<Env>>,
}

impl Replacement<'_> {
    fn term(&mut self, term: &Term) -> Option<Term> {
        let address = match term {
            Term::Fresh(variable) if Rc::ptr_eq(variable, self.variable) => return Some(self.by.clone()),
            Term::Pair(pair) if pair.holds_objects() => Rc::as_ptr(pair).addr(),
            Term::Closure(closure) => Rc::as_ptr(closure).addr(),
            Term::Context(Context(Some(layer))) => Rc::as_ptr(layer).addr(),
            _ => return None,
        };
        if let Some(known) = self.terms.get(&address) {
            return known.clone();
        }
        let replaced = deeper(|| self.compound(term));
        self.terms.insert(address, replaced.clone());
        replaced
    }

    /// What changes is no longer known to be a value: `(x 1)` may have become a redex.
    fn compound(&mut self, term: &Term) -> Option<Term> {
        match term {
            Term::Pair(pair) => {
                let (head, tail) = either(self.term(&pair.head), &pair.head, self.term(&pair.tail), &pair.tail)?;
                Some(Term::cons(head, pair.span, tail, pair.stamp()))
            }
            Term::Closure(closure) => {
                let Closure { code, env, .. } = &**closure;
                let replaced = self.env(env).filter(|_| !self.binds(&code.syntax, &code.scope, env))?;
                Some(Term::closure(code.clone(), replaced))
            }
            Term::Context(Context(Some(layer))) => {
                let outer = Term::Context(layer.outer.clone());
                match either(self.env(&layer.env), &layer.env, self.term(&outer), &outer)? {
                    (env, Term::Context(outer)) => Some(Term::Context(Context::of(with(layer, env, outer)))),
                    _ => None,
                }
            }
            _ => None,
        }
    }

    fn env(&mut self, env: &Env) -> Option<Env> {
        let frame = env.top().filter(|frame| frame.may_hold(self.variable))?;
        let address = Rc::as_ptr(frame).addr();
        if let Some(known) = self.envs.get(&address) {
            return known.clone();
        }
        let parent = deeper(|| self.env(&frame.parent));
        let terms: Vec<_> = frame.terms.iter().map(|term| self.term(term)).collect();
        let replaced = (parent.is_some() || terms.iter().any(Option::is_some)).then(|| {
            let terms = terms.into_iter().zip(frame.terms.iter()).map(|(new, old)| new.unwrap_or_else(|| old.clone()));
            parent.unwrap_or_else(|| frame.parent.clone()).extend(Terms::Many(terms.collect()))
        });
        self.envs.insert(address, replaced.clone());
        replaced
    }

    /// Whether this syntax has the variable in a binder position. It is then a copy of the form that was
    /// opened, in which the variable cannot be free.
    fn binds(&self, syntax: &Term, scope: &Scope, env: &Env) -> bool {
        match syntax {
            Term::BinderSlot(id) => scope.find(*id).is_some_and(
                |address| matches!(env.get(address), Term::Fresh(bound) if Rc::ptr_eq(bound, self.variable)),
            ),
            Term::Pair(_) if syntax.marks() != MarkSet::default() => {
                syntax.cells().any(|cell| deeper(|| self.binds(&cell.head, scope, env)))
            }
            _ => false,
        }
    }
}

fn with(layer: &Layer, env: Env, outer: Context) -> Layer {
    let mut layer = layer.clone();
    (layer.env, layer.outer) = (env, outer);
    layer
}

/// Both, if either is new.
fn either<A: Clone, B: Clone>(new_a: Option<A>, a: &A, new_b: Option<B>, b: &B) -> Option<(A, B)> {
    (new_a.is_some() || new_b.is_some())
        .then(|| (new_a.unwrap_or_else(|| a.clone()), new_b.unwrap_or_else(|| b.clone())))
}
