//! Programs from a language's grammar, its sugars and the left sides of its rules.
//! The other sample builders give one fixed term for a pattern; this one chooses at random.
//!
//! Most random terms are stuck at once. So a rule's operands are often filled with earlier programs that
//! gave fitting values, and of several candidates the one that runs furthest is taken.

use crate::language::{Builtin, ClassKind, Clause, Language, Pattern, Production, Shape, Var, Variable};
use crate::machine::{Machine, Pause};
use crate::rewrite::{GlobalContext, Matcher};
use crate::search::Rng;
use crate::syntax::declaration::Role;
use crate::term::{ClassId, Code, Ident, Meaning, Scope, Span, Symbol, Term};
use crate::trace::Printer;

/// A generated program that is still going after so many has nothing new to show.
pub const STEPS: u64 = 60;
const CANDIDATES: usize = 3;
const FUEL: usize = 2000;
const MAX_DEPTH: i32 = 4;
/// How far below depth 0 a grammar may go in search of a term with no subterms.
const OVERDRAFT: i32 = -6;
const MAX_REMEMBERED: usize = 300;
const MAX_REMEMBERED_LENGTH: usize = 120;

pub struct Generator<'s> {
    cx: &'s GlobalContext,
    language: &'s Language,
    rng: Rng,
    /// Few, and those that the templates use, so that names collide.
    names: Vec<Symbol>,
    /// The names that the enclosing forms may have bound.
    in_scope: Vec<Symbol>,
    /// Earlier programs, with their values.
    remembered: Vec<(Term, Term)>,
    /// The clauses of the rules, and of the sugars that a user may write.
    clauses: Vec<(&'s Clause, As)>,
    /// The clause that this candidate is to use. Programs take them in turn.
    goal: Option<usize>,
    generated: usize,
    /// Patterns that may still be visited for this candidate.
    fuel: usize,
}

/// What a pattern is generated as.
#[derive(Clone, Copy, PartialEq)]
enum As {
    Itself,
    /// A rule's left side, whose operands may be terms that evaluate to what it needs.
    Redex,
    /// A sugar's left side, in which any variable may be a binder.
    Use,
}

impl<'s> Generator<'s> {
    pub fn new(cx: &'s GlobalContext, seed: u64) -> Generator<'s> {
        let language = &*cx.language;
        let mut names = vec![Symbol::new("x"), Symbol::new("y")];
        let templates =
            language.sugars.iter().flat_map(|sugar| &sugar.clauses).flat_map(|clause| clause.right[0].parts());
        // A program must not assign a prelude's variable, which the next would find changed.
        let is_free = |&name: &Symbol| matches!(cx.meaning(&Scope::default(), Ident::plain(name)), Meaning::Free(_));
        for name in templates.filter_map(Pattern::as_name).filter(|&name| !language.is_reserved(name)).filter(is_free) {
            names.extend((!names.contains(&name)).then_some(name));
        }
        let public = language.sugars.iter().filter(|sugar| !sugar.helper);
        let uses = public.flat_map(|sugar| &sugar.clauses).map(|clause| (clause, As::Use));
        let clauses = language.rules.iter().map(|rule| (&rule.clause, As::Redex)).chain(uses).collect();
        let (in_scope, remembered) = Default::default();
        Generator {
            cx,
            language,
            rng: Rng::with_seed(seed),
            names,
            in_scope,
            remembered,
            clauses,
            goal: None,
            generated: 0,
            fuel: 0,
        }
    }

    pub fn program(&mut self) -> Option<Term> {
        self.lively(self.language.classes_of(Role::Terms).next()?, &[])
    }

    /// A term for each metavariable. Those that stand for variables may be free in the others.
    pub fn members(&mut self, variables: &[Variable]) -> Option<Vec<Term>> {
        let mut names = Vec::new();
        variables.iter().map(|variable| self.sequence(variable, variable.ellipses.len(), &mut names)).collect()
    }

    fn sequence(&mut self, variable: &Variable, ellipses: usize, names: &mut Vec<Symbol>) -> Option<Term> {
        if ellipses > 0 {
            let items = (0..self.rng.usize(..=3)).map(|_| self.sequence(variable, ellipses - 1, names));
            return items.collect::<Option<Vec<_>>>().map(Term::list);
        }
        match self.language.class(variable.class).kind {
            ClassKind::Declared(Role::Terms) => {
                let term = self.lively(variable.class, names)?;
                let mut machine =
                    Machine::new(self.cx, Code::in_scope(term.clone(), Span::NONE, self.cx.program_scope()));
                if let Ok(Pause::Value(value)) = machine.run(STEPS) {
                    self.remember(term.clone(), Printer::new(self.cx).read(&value).ok()?.term.inner);
                }
                Some(term)
            }
            ClassKind::Builtin(Builtin::Variable) => {
                names.push(self.names[self.rng.usize(..self.names.len())]);
                names.last().map(|&name| Term::symbol(name))
            }
            _ => {
                (self.fuel, self.in_scope, self.goal) = (FUEL, names.clone(), None);
                let depth = self.rng.i32(0..=MAX_DEPTH);
                self.variable(&Var::new(variable.name, variable.class), As::Itself, depth)
            }
        }
    }

    /// A term of one sort that runs for a while, and may mention these variables.
    fn lively(&mut self, sort: ClassId, names: &[Symbol]) -> Option<Term> {
        let cx = self.cx;
        self.generated += 1;
        let candidates = (0..100).filter_map(|_| {
            (self.fuel, self.in_scope) = (FUEL, names.to_vec());
            self.goal = self.generated.checked_rem(self.clauses.len());
            let depth = self.rng.i32(1..=MAX_DEPTH);
            self.term(sort, depth)
        });
        candidates.take(CANDIDATES).max_by_key(|candidate| {
            let mut machine = Machine::new(cx, Code::in_scope(candidate.clone(), Span::NONE, cx.program_scope()));
            let has_a_value = matches!(machine.run(STEPS), Ok(Pause::Value(_)));
            machine.steps.min(8) + u64::from(has_a_value)
        })
    }

    pub fn remember(&mut self, program: Term, value: Term) {
        if program.fits_in(MAX_REMEMBERED_LENGTH) {
            if self.remembered.len() == MAX_REMEMBERED {
                self.remembered.swap_remove(self.rng.usize(..MAX_REMEMBERED));
            }
            self.remembered.push((program, value));
        }
    }

    fn term(&mut self, class: ClassId, depth: i32) -> Option<Term> {
        let is_due = !self.in_scope.is_empty() || self.rng.bool();
        let special = match self.rng.u8(..10) {
            _ if is_due && let Some(goal) = self.goal.take() => self.towards(goal, class, depth.max(1)),
            0..2 if !self.in_scope.is_empty() => self.rng.choice(&self.in_scope).map(|&name| Term::symbol(name)),
            _ if depth <= 0 => None,
            2..8 => self.rng.choice(0..self.clauses.len()).and_then(|goal| self.towards(goal, class, depth)),
            8 => self.rng.choice(&self.remembered).map(|(program, _)| program.clone()),
            _ => None,
        };
        special.or_else(|| self.member(class, depth))
    }

    /// A term that one of `clauses` applies to, unless it is plainly of another sort.
    fn towards(&mut self, goal: usize, sort: ClassId, depth: i32) -> Option<Term> {
        let (language, (clause, purpose)) = (self.language, self.clauses[goal]);
        let form = if purpose == As::Use { &clause.right[0] } else { &clause.left };
        let is_of = |sort| language.may_be_form_of(sort, form);
        let is_program = self.fuel == FUEL;
        (is_program || is_of(sort) || !language.classes_of(Role::Terms).any(is_of))
            .then(|| self.form(&clause.left, purpose, depth))?
    }

    fn member(&mut self, class: ClassId, depth: i32) -> Option<Term> {
        let mut productions: Vec<&Production> = self.language.class(class).productions.iter().collect();
        self.rng.shuffle(&mut productions);
        if depth <= 0 {
            productions.sort_by_key(|production| production.pattern.as_list().is_some());
        }
        productions
            .into_iter()
            .filter(|_| depth > OVERDRAFT)
            .find_map(|production| self.form(&production.pattern, As::Itself, depth))
    }

    /// A whole form, outside which its binders are not in scope.
    fn form(&mut self, pattern: &'s Pattern, purpose: As, depth: i32) -> Option<Term> {
        let outside = self.in_scope.len();
        let form = self.pattern(pattern, purpose, depth - i32::from(pattern.as_list().is_some()), &mut Vec::new());
        self.in_scope.truncate(outside);
        form
    }

    /// `named` has what each metavariable has been given, for a left side that uses one twice.
    fn pattern(
        &mut self,
        pattern: &'s Pattern,
        purpose: As,
        depth: i32,
        named: &mut Vec<(Symbol, Term)>,
    ) -> Option<Term> {
        self.fuel = self.fuel.checked_sub(1)?;
        match &pattern.shape {
            Shape::Literal(atom) => Some(atom.clone()),
            Shape::Var(var) => {
                let earlier = named.iter().find(|(name, _)| {
                    *name == var.name && purpose != As::Itself && var.depth == 0 && name.text() != "_"
                });
                let term = earlier.map(|(_, term)| term.clone()).or_else(|| self.variable(var, purpose, depth))?;
                named.push((var.name, term.clone()));
                Some(term)
            }
            Shape::List(list) => {
                let mut elements = Vec::new();
                for item in &list.items {
                    for _ in 0..if item.as_repeat().is_some() { self.rng.i32(0..=depth.clamp(1, 3)) } else { 1 } {
                        let item = item.unrepeated();
                        let earlier = (purpose != As::Itself && self.rng.bool())
                            .then(|| self.evaluating_to(item, purpose))
                            .flatten();
                        elements.push(earlier.or_else(|| self.pattern(item, purpose, depth, named))?);
                    }
                }
                Some(Term::list(elements))
            }
            Shape::Plug(context, inner) => {
                let inner = self.pattern(inner, purpose, depth, named)?;
                Some(self.around(inner.clone(), context.class, depth).unwrap_or(inner))
            }
            Shape::Repeat(_) | Shape::Call(_) | Shape::AnySugar { .. } => None,
        }
    }

    /// An earlier program whose value matches a pattern for values.
    fn evaluating_to(&mut self, pattern: &Pattern, purpose: As) -> Option<Term> {
        let language = self.language;
        let is_evaluated = match (&pattern.shape, purpose) {
            (Shape::Var(var), As::Use) => language.is_value_class(var.class),
            (Shape::List(list), As::Use) => list.awaits_value,
            (_, As::Use) => false,
            _ => pattern.as_name().is_none() && language.takes_only_values(pattern),
        };
        let variables = pattern.vars().map(|var| var.index + 1).max().unwrap_or(0);
        let production = Production {
            pattern: is_evaluated.then(|| pattern.clone())?,
            variables,
            equal: Vec::new(),
            except: Vec::new(),
        };
        let tries = (0..8).filter_map(|_| self.rng.choice(&self.remembered));
        let mut matcher = Matcher::of_syntax(self.cx, Scope::default());
        let mut fitting = tries
            .filter(|(_, value)| matcher.match_production(&production, &matcher.root(value, Span::NONE)).is_some());
        fitting.next().map(|(program, _)| program.clone())
    }

    /// A term in one frame of a class of contexts, now and then.
    fn around(&mut self, inner: Term, class: ClassId, depth: i32) -> Option<Term> {
        let frame = &self.rng.choice(&self.language.class(class).productions).filter(|_| self.rng.bool())?.pattern;
        let hole = frame.vars().find(|var| var.hole)?.name;
        self.pattern(frame, As::Redex, depth - 1, &mut vec![(hole, inner)])
    }

    fn variable(&mut self, var: &Var, purpose: As, depth: i32) -> Option<Term> {
        match self.language.class(var.class).kind {
            ClassKind::Declared(Role::Terms) => self.term(var.class, depth),
            ClassKind::Declared(Role::Values | Role::Plain) => self.member(var.class, depth),
            ClassKind::Builtin(Builtin::Any | Builtin::Syntax) => {
                self.term(self.language.classes_of(Role::Terms).next()?, depth)
            }
            ClassKind::Builtin(Builtin::Variable) if var.binds || (purpose == As::Use && self.rng.u8(..4) > 0) => {
                let name = self.binder();
                self.in_scope.push(name);
                Some(Term::symbol(name))
            }
            // Only a variable can stand for a cell in a program.
            ClassKind::Builtin(Builtin::Variable | Builtin::StoreCell) => {
                let free = self.rng.choice(&self.names).filter(|_| self.rng.u8(..4) == 0 || depth <= OVERDRAFT / 2);
                self.rng.choice(&self.in_scope).or(free).map(|&name| Term::symbol(name))
            }
            ClassKind::Builtin(Builtin::Symbol) => self.rng.choice(&self.names[..2]).map(|&name| Term::symbol(name)),
            ClassKind::Builtin(Builtin::Number | Builtin::Integer) => Some(Term::Int(self.rng.i64(-1..4))),
            ClassKind::Builtin(Builtin::Natural) => Some(Term::Int(self.rng.i64(0..4))),
            ClassKind::Builtin(Builtin::String) => self.rng.choice(["", "a", "ab"]).map(Term::string),
            ClassKind::Builtin(Builtin::Boolean) => Some(Term::boolean(self.rng.bool())),
            ClassKind::Builtin(Builtin::Character) => self.rng.choice(['a', 'b']).map(Term::character),
            ClassKind::Builtin(Builtin::Datum | Builtin::Primitive)
            | ClassKind::Declared(Role::Contexts | Role::Display) => None,
        }
    }

    /// Now and then a binder shadows a keyword or a sugar.
    fn binder(&mut self) -> Symbol {
        let mut reserved: Vec<&str> =
            if self.rng.u8(..25) == 0 { self.language.reserved_names().collect() } else { Vec::new() };
        reserved.sort_unstable();
        reserved.retain(|&name| name != Symbol::VECTOR.text());
        let choices = if self.rng.bool() { 2 } else { self.names.len() };
        self.rng.choice(reserved).map_or(self.names[self.rng.usize(..choices)], Symbol::new)
    }
}
