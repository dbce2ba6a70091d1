//! Type errors, in terms of what the user wrote.

use super::Search;
use super::goal::GoalId;
use super::store::{Constraint, Node, Speller, Unsolved, name_unknowns};
use super::task::Task;
use crate::desugar::{Roles, misfit, unbound};
use crate::language::judgment::JudgmentKind;
use crate::language::{Callee, InferenceCall};
use crate::syntax::{Diagnostic, Severity, Spanned};
use crate::term::{ClassId, Ident, Span, Symbol, Term};

/// A term in a message is cut short after this many parts.
pub(super) const MAX_PARTS: usize = 200;

/// What a type error points at.
struct Culprit {
    form: Spanned<Term>,
    /// `None` if no one part of the form is to blame.
    argument: Option<Spanned<Term>>,
}

impl Culprit {
    fn span(&self) -> Span {
        self.argument.as_ref().unwrap_or(&self.form).1
    }
}

impl<'s> Search<'s> {
    /// `None` if the failure is not one of a type rule's own.
    pub(super) fn type_error(&mut self, mut goal: GoalId, task: &Task<'s>, stop: &Unsolved) -> Option<Diagnostic> {
        // The subtyping that a term's rule demanded, of which this may be only a part.
        let mut below = None;
        while self[goal].kind() == JudgmentKind::Subtyping {
            (below, goal) = (Some((self.arguments(goal)[0], self.arguments(goal)[1])), self[goal].parent);
        }
        if self[goal].kind() != JudgmentKind::Typing {
            return None;
        }
        let (mut speller, store) = (Speller::new(MAX_PARTS), &mut self.store);
        let (found, words, expected) = match (task, stop, below) {
            (.., Some((lower, upper))) => (lower, "a subtype of ", Some(speller.spell(store, upper))),
            (_, Unsolved::NoRule, _) => return Some(self.uncovered(goal)),
            (_, &Unsolved::NotAType(node, class), _) => return Some(self.not_a_type(node, class)),
            (&Task::Solve(Constraint::Equal(found, expected)), ..) => (found, "", Some(speller.spell(store, expected))),
            (&Task::Solve(Constraint::Fits(found, row, site, _)), ..) => {
                (found, "", Some(speller.row(store, row, site)))
            }
            (&Task::Solve(Constraint::Absent(_, found)), ..) => (found, "", None),
            (&Task::Solve(Constraint::Call(call, arguments, _)), ..)
                if matches!(call.callee, Callee::Inference(InferenceCall::Open)) =>
            {
                (store.elements(arguments)[0], "a type that binds a variable", None)
            }
            _ => return None,
        };
        speller.room = MAX_PARTS;
        let both: Vec<Term> = expected.into_iter().chain([speller.spell(store, found)]).collect();
        let both = name_unknowns(&Term::list(both));
        let mut texts: Vec<String> = both.cells().map(|cell| self.text_of(&cell.head)).collect();
        let (found_text, expected) = (texts.pop()?, words.to_owned() + &texts.concat());
        let blame = match *task {
            Task::Solve(Constraint::Equal(_, expected)) if below.is_none() && expected == self.arguments(goal)[1] => {
                self.as_an_argument(goal)
            }
            _ => self.blame(goal, found),
        };
        Some(self.mismatch(&found_text, &expected, stop, &blame))
    }

    fn written(&self, goal: GoalId) -> Spanned<Term> {
        let source = self.subject(goal).and_then(|subject| self.store.source(subject));
        (source.map(|(term, _)| term.clone()).unwrap_or_default(), self[goal].span)
    }

    /// The form that the user wrote, from which a goal's subject was made.
    fn owner(&self, mut goal: GoalId) -> Spanned<Term> {
        while self[goal].parent != GoalId::QUESTION && self[self[goal].parent].span == self[goal].span {
            goal = self[goal].parent;
        }
        self.written(goal)
    }

    fn as_an_argument(&self, goal: GoalId) -> Culprit {
        let form = self.owner(if self[goal].parent == GoalId::QUESTION { goal } else { self[goal].parent });
        Culprit { argument: (self[goal].span != form.1).then(|| self.written(goal)), form }
    }

    /// A constraint is blamed on the premise whose type it is about, if there is one.
    fn blame(&self, goal: GoalId, found: Node) -> Culprit {
        let of_the_use = self.set_aside.iter().copied().filter(|&one| self[one].within == self[goal].within);
        let of_the_rule = (goal.index()..self.goals.len()).map(GoalId::at).filter(|&one| self[one].parent == goal);
        let is_about_it = |&one: &GoalId| {
            self[one].kind() == JudgmentKind::Typing
                && self.store.root(self.arguments(one)[1]) == self.store.root(found)
        };
        let premise = of_the_use.chain(of_the_rule).find(is_about_it);
        premise.map_or_else(|| Culprit { form: self.owner(goal), argument: None }, |one| self.as_an_argument(one))
    }

    fn mismatch(&self, found: &str, expected: &str, stop: &Unsolved, blame: &Culprit) -> Diagnostic {
        let (form, label) = (self.form_named(blame), format!("expected {expected}, found {found}"));
        let message = match (stop, self.argument_named(blame)) {
            (Unsolved::Escapes(name), _) => format!("the abstract type {name} would escape its scope in {form}"),
            (Unsolved::Undetermined, Some(argument)) => {
                format!("{form} expects {expected}{argument} has a type that nothing determines")
            }
            (Unsolved::Undetermined, None) => format!("{form} needs {expected}, and nothing determines which"),
            (_, Some(argument)) => format!("{form} expects {expected}{argument} has type {found}"),
            (_, None) => format!("{form} has no type here: it needs {expected} where it has {found}"),
        };
        let error = Diagnostic::new(Severity::Failed, message);
        match stop {
            Unsolved::Circular => error.at(blame.span(), label).note("the type would have to contain itself"),
            Unsolved::Escapes(name) => {
                error.at(blame.span(), format!("found {found}, and {name} means nothing outside"))
            }
            Unsolved::Undetermined => error.at(blame.span(), "an annotation must give this a type"),
            _ => error.at(blame.span(), label),
        }
    }

    /// Why no type rule applies to a term.
    fn uncovered(&self, goal: GoalId) -> Diagnostic {
        let (cx, subject, (term, span)) = (self.cx, self.arguments(goal)[0], self.written(goal));
        let names =
            self.assumptions(goal).map(|one| self.store.elements(one)[0]).filter(|&name| !self.is_templates(name));
        let names = names.filter_map(|name| Some(Ident::plain(self.store.as_atom(name)?.as_symbol()?)));
        let scope = cx.program_scope().extend(names.collect::<Vec<_>>());
        match term {
            _ if self.assumption_for(goal, subject).is_some() => {
                Diagnostic::invalid(format!("`{term}` is a type")).at(span, "expected a term")
            }
            Term::Name(name) if self.is_a_variable(subject) => unbound(cx, name, span, &scope),
            _ if self[goal].unfoldings > 0 => {
                let owner = cx.excerpt(&self.owner(goal).0);
                Diagnostic::invalid(format!("`{owner}` stands for a form that no type rule covers"))
                    .at(span, "its definition is at fault")
            }
            Term::Pair(_) if Roles::of(cx, &term, span, &scope).misfit => misfit(cx, &term, span, &scope),
            _ => Diagnostic::invalid(format!("no type rule of `{}` covers `{}`", cx.language.name, cx.excerpt(&term)))
                .at(span, "this has no type"),
        }
    }

    fn not_a_type(&self, node: Node, class: ClassId) -> Diagnostic {
        let (class, (term, span)) =
            (self.cx.language.class(class), self.store.source(node).cloned().unwrap_or_default());
        let known = class.productions.iter().filter_map(|one| one.pattern.as_name()).map(Symbol::text);
        Diagnostic::invalid(format!("`{}` is not a type", self.cx.excerpt(&term)))
            .at(span, format!("expected a member of `{}`, or a type variable in scope", class.name))
            .suggest(term.as_symbol().map_or("", Symbol::text), known)
    }

    /// What a message calls a form: by the sugar or keyword that heads it, if one does.
    fn form_named(&self, Culprit { form: (form, _), .. }: &Culprit) -> String {
        let head = form.as_pair().map_or(form, |cell| &cell.head);
        let is_a_word = head.as_symbol().is_some_and(|name| self.cx.language.is_reserved(name));
        format!("`{}`", if is_a_word && !self.cx.prints_concretely() { head.to_string() } else { self.brief(form) })
    }

    /// Such as " as argument 2, but `x`". In a concrete syntax, the parts of a form have no numbers.
    fn argument_named(&self, blame: &Culprit) -> Option<String> {
        let (argument, span) = blame.argument.as_ref()?;
        let mut cells = blame.form.0.cells().enumerate();
        let place = match cells.find(|(_, cell)| cell.span.start <= span.start && span.end <= cell.span.end) {
            _ if self.cx.prints_concretely() => String::new(),
            Some((0, _)) | None => " at its head".to_owned(),
            Some((number, cell)) => format!(" {} argument {number}", if cell.span == *span { "as" } else { "in" }),
        };
        Some(format!("{place}, but `{}`", self.brief(argument)))
    }

    /// A type or a judgment is in the language's syntax only if that has one for it.
    pub(super) fn text_of(&self, term: &Term) -> String {
        self.cx.writable(term).map_or_else(|| with_braces(term).excerpt(), |own| self.cx.excerpt(&own))
    }

    fn brief(&self, term: &Term) -> String {
        self.cx.text_within(term, 40).unwrap_or_else(|start| start + "…")
    }
}

fn with_braces(term: &Term) -> Term {
    term.replacing(Span::NONE, &mut |part, _| {
        let call = part.as_pair().filter(|cell| cell.head.as_symbol() == Some(Symbol::CALL))?;
        let parts: Vec<String> = call.tail.cells().map(|cell| with_braces(&cell.head).to_string()).collect();
        Some(Term::verbatim(&format!("{{{}}}", parts.join(" "))))
    })
}
