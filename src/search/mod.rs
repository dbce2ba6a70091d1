//! The one search for derivations. It checks a judgment, finds its outputs, derives a sugar's rule, and runs backwards
//! to generate terms.
//!
//! It is depth-first, with unification. What is left to do is a list of tasks, and a choice is a task to do in place of
//! those that followed it. A task that depends on an unknown is suspended until that is solved.

mod call;
mod control;
mod definition;
mod failure;
mod finish;
mod fork;
mod goal;
mod inverse;
mod mismatch;
mod premise;
mod random;
mod reduction;
mod rng;
mod rule;
mod sample;
mod store;
mod sugar;
mod task;
mod tree;
mod typing;

use hashbrown::HashMap;

pub use definition::TypeChecker;
pub use reduction::answers;
pub use rng::Rng;
pub use sample::{FormulaKind, Sample, SampleFormula};
pub use store::{name_unknowns, names_in, rename};
pub use tree::{DerivationTree, Inference, SequentPart, TreeDetail};

use crate::language::Language;
use crate::language::judgment::{InferenceRule, Judgment};
use crate::rewrite::GlobalContext;
use crate::syntax::{Diagnostic, Spanned};
use crate::term::{Span, SugarId, Term};
use control::{Agenda, DeadEnd};
use goal::{Goal, GoalId};
use random::RandomChoices;
use store::{Lexical, Node, Speller, Store, StoreMark, UnknownRole};
use sugar::Hypothesis;
use task::Task;
use typing::Environment;

/// Gives every tuple of outputs that an external judgment, known by its index, has for some inputs.
pub type External<'s> = Box<dyn FnMut(usize, &[Term]) -> Result<Vec<Vec<Term>>, Diagnostic> + 's>;

pub struct Search<'s> {
    pub external: Option<External<'s>>,
    /// How many tasks one question may take.
    pub limit: usize,
    cx: &'s GlobalContext,
    store: Store<'s>,
    agenda: Agenda<'s>,
    /// The goals of the derivation so far, each after its parent. The first stands for the question.
    goals: Vec<Goal<'s>>,
    environments: Vec<Environment>,
    hypotheses: Vec<Hypothesis>,
    /// The goals about the arguments of the use whose rule is being derived.
    set_aside: Vec<GoalId>,
    /// What the question wants: its metavariables, or its judgment's outputs.
    wanted: Vec<Node>,
    /// The failure that came furthest.
    failure: Option<DeadEnd<'s>>,
    mode: SearchMode,
    /// The state once the preludes have their types: the store, the number of environments, and the last of them.
    library: (StoreMark, usize, u32),
    /// Which sugars are typed as recursive functions are, of those that have been asked about.
    recursive: HashMap<SugarId, bool>,
}

enum SearchMode {
    Forward,
    /// The question is about a sample use, in which these sugars' uses are left as premises.
    Sample(Vec<SugarId>),
    Backward(RandomChoices),
}

impl<'s> Search<'s> {
    pub fn new(cx: &'s GlobalContext) -> Search<'s> {
        let (agenda, goals, environments, hypotheses, set_aside, wanted, recursive) = Default::default();
        let mut search = Search {
            external: None,
            limit: cx.limits.size,
            cx,
            store: Store::new(cx),
            agenda,
            goals,
            environments,
            hypotheses,
            set_aside,
            wanted,
            failure: None,
            mode: SearchMode::Forward,
            library: Default::default(),
            recursive,
        };
        search.environments.push(Environment::default());
        let environment = search.check_preludes();
        search.library = (search.store.mark(), search.environments.len(), environment);
        search.reset();
        search
    }

    /// Forgets every question, and keeps the memory.
    fn reset(&mut self) {
        let (mark, environments, environment) = self.library;
        self.store.clear(mark);
        self.environments.truncate(environments);
        (self.mode, self.store.invents_binders) = (SearchMode::Forward, false);
        self.new_question();
        self[GoalId::QUESTION].environment = environment;
    }

    fn new_question(&mut self) {
        self.agenda.clear();
        self.goals.clear();
        self.goals.push(Goal::question());
        self.hypotheses.clear();
        self.set_aside.clear();
        self.wanted.clear();
        self.failure = None;
    }

    /// Asks for the premises of a rule, with terms for some of its metavariables, which are known by their indices.
    pub fn start(&mut self, rule: &'s InferenceRule, given: &[(usize, Term)]) {
        self.reset();
        let site = self.store.new_site(rule.variables.len());
        for (index, term) in given {
            let node = self.import(&(term.clone(), Span::NONE), rule.variables[*index].class);
            self.store.link(site.variable(*index), node);
        }
        self.wanted.extend((0..rule.variables.len()).map(|index| site.variable(index)));
        self.begin(GoalId::QUESTION, Task::Premises(rule, 0, site));
    }

    /// Asks for a judgment's outputs.
    pub fn ask(&mut self, judgment: usize, inputs: &[Term]) {
        let (judgment, mut inputs) = (&self.cx.language.judgments[judgment], inputs.iter());
        let given = |(_, is_output): (_, bool)| Some(((!is_output).then(|| inputs.next())??.clone(), Span::NONE));
        self.ask_for(judgment, &judgment.positions().map(given).collect::<Vec<_>>(), &|_| false);
    }

    /// Asks for an instance of a judgment. What is not given is wanted. In an output, a blank name stands for anything.
    pub fn ask_for(
        &mut self,
        judgment: &'s Judgment,
        given: &[Option<Spanned<Term>>],
        is_blank: &dyn Fn(&Term) -> bool,
    ) {
        self.reset();
        let mut arguments = Vec::new();
        for ((var, is_output), given) in judgment.positions().zip(given) {
            let mut blanks = HashMap::new();
            given.iter().filter(|_| is_output).for_each(|(term, span)| {
                term.replacing(*span, &mut |part, span| {
                    let name = part.as_symbol().filter(|_| is_blank(part))?;
                    let fresh =
                        self.store.unknown(if part.same(term) { var.class } else { Language::ANY }, UnknownRole::Plain);
                    let unknown = if name.text() == "_" { fresh } else { *blanks.entry(name).or_insert(fresh) };
                    self.store.arguments.insert(span, unknown);
                    None
                });
            });
            let node = match given {
                Some(term) => self.import(term, var.class),
                None => self.store.unknown(var.class, UnknownRole::Plain),
            };
            self.wanted.extend(is_output.then_some(node));
            arguments.push(node);
        }
        self.store.arguments.clear();
        let goal = self.add_goal(GoalId::QUESTION, judgment, &arguments);
        self.begin(goal, Task::Prove);
    }

    /// Fails if an input that `ask_for` was given is not in its position's class, which the rules take for granted.
    pub fn check_inputs(&mut self) -> Result<(), Diagnostic> {
        let goal = GoalId::at(1);
        let positions =
            self[goal].judgment.into_iter().flat_map(Judgment::positions).zip(self.arguments(goal).to_vec());
        for ((var, _), node) in positions.filter(|((_, is_output), _)| !is_output) {
            match self.store.check_member(node, var.class) {
                Err(store::Unsolved::Error(error)) => return Err(*error),
                Err(_) => {
                    let (term, span) = self.store.source(node).cloned().unwrap_or_default();
                    return Err(Diagnostic::invalid(format!("`{}` cannot stand for `{}`", term.excerpt(), var.name))
                        .at(span, format!("expected a member of `{}`", self.cx.language.class(var.class).name)));
                }
                Ok(()) => {}
            }
        }
        Ok(())
    }

    fn import(&mut self, (term, span): &Spanned<Term>, class: crate::term::ClassId) -> Node {
        self.store.import(term, *span, class, &Lexical::of(self.cx.program_scope()))
    }

    /// A term for each of the rule's metavariables, or for each of the judgment's outputs.
    /// An unknown that is left is spelled as a metavariable for types.
    pub fn values(&mut self) -> Result<Vec<Term>, Diagnostic> {
        self.spelled(&self.wanted.clone())
    }

    /// `values`, for only some.
    pub fn values_of(&mut self, indices: &[usize]) -> Result<Vec<Term>, Diagnostic> {
        self.spelled(&indices.iter().map(|&index| self.wanted[index]).collect::<Vec<_>>())
    }

    fn spelled(&mut self, nodes: &[Node]) -> Result<Vec<Term>, Diagnostic> {
        let mut speller = Speller::new(self.cx.limits.size);
        let terms: Vec<Term> = nodes.iter().map(|&node| speller.spell(&mut self.store, node)).collect();
        if speller.is_cut_short() {
            return Err(self.cx.limits.too_large("an output of the judgment"));
        }
        if speller.unknowns.is_empty() {
            return Ok(terms);
        }
        Ok(name_unknowns(&Term::list(terms)).cells().map(|cell| cell.head.clone()).collect())
    }
}
