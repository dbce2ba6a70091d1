//! The look for definitions: a body's forms are expanded just far enough to find them. It is not a step.
//!
//! What the look expands is thrown away again, so that the sugars still step as sugars, unless it defines
//! something that a second expansion would not name the same way.

use super::template::Instance;
use super::{Attempt, Bindings, Expansion, Inspection, Setup, Sight, Subject};
use crate::language::{Directive, Home};
use crate::syntax::{Fault, Severity};
use crate::term::{Ident, Mark, Meaning, Origin, Scope, Span, SugarId, Term, deeper};

/// After an expression, the look gives up on a form that takes this many expansions to show a definition.
const PATIENCE: usize = 500;

/// The names that a body defines, which make one frame.
#[derive(Clone, Default)]
pub struct Defined {
    pub names: Vec<Ident>,
    /// For each name, its sugar if it is one.
    pub sugars: Vec<Option<SugarId>>,
}

pub struct Body<'s> {
    pub(super) setup: &'s Setup,
    outside: Scope,
    /// With the definitions so far.
    pub scope: Scope,
    pub defined: Defined,
    /// Its expansions take marks above this one, each its own.
    pub last_mark: Mark,
    /// Whether any form was a definition.
    pub has_definitions: bool,
    /// At the top level: the forms of the libraries that it defines.
    pub(super) libraries: Option<Vec<std::rc::Rc<crate::term::Code>>>,
    /// Expansions that may still be made.
    budget: usize,
    has_met_an_expression: bool,
    scope_is_stale: bool,
}

/// A form as it is to be run, if that is not as it was written; and the newest mark on a name that it defines.
type Looked = (Option<Term>, Mark);

enum Head {
    Expands(Term, Span),
    Defines(Vec<(Directive, Vec<Subject>)>),
    Expression,
}

impl<'s> Body<'s> {
    pub fn new(setup: &'s Setup, scope: &Scope, last_mark: Mark) -> Body<'s> {
        Body {
            setup,
            outside: scope.clone(),
            scope: scope.clone(),
            defined: Defined::default(),
            last_mark: last_mark.max(scope.greatest_mark()),
            has_definitions: false,
            libraries: None,
            budget: setup.limits.expansion_depth,
            has_met_an_expression: false,
            scope_is_stale: false,
        }
    }

    /// Looks at the next form. Gives it anew if some of its expansion must be kept.
    pub fn look_at(&mut self, form: &Term, span: Span) -> Result<Option<Term>, Fault> {
        self.last_mark = self.last_mark.max(form.marks().greatest());
        let (kept, _) = self.form(form, span)?;
        self.refresh_scope();
        Ok(kept)
    }

    fn form(&mut self, written: &Term, mut span: Span) -> Result<Looked, Fault> {
        let (mut form, written_at, marks_before) = (written.clone(), span, self.last_mark);
        let directives = loop {
            match self.head(&form, span)? {
                Head::Expands(expansion, at) => (form, span) = (expansion, at),
                Head::Defines(directives) => break directives,
                Head::Expression => {
                    self.budget = if self.has_met_an_expression { self.budget } else { self.budget.min(PATIENCE) };
                    self.has_met_an_expression = true;
                    return Ok((None, 0));
                }
            }
        };
        let (mut newest, mut kept) = (0, Vec::new());
        for (directive, arguments) in &directives {
            if !matches!(directive, Directive::Splice) {
                (self.has_definitions, self.has_met_an_expression) = (true, false);
                self.setup.world.declared.borrow_mut().extend([written_at, span]);
                self.budget =
                    self.budget.max(self.setup.limits.expansion_depth.saturating_sub(self.defined.names.len()));
            }
            match (directive, &arguments[..]) {
                (Directive::Splice, _) => {
                    for inner in arguments {
                        let (term, mark) = deeper(|| self.form(&inner.term, inner.span))?;
                        newest = newest.max(mark);
                        kept.extend(term.map(|term| (&inner.position, term)));
                    }
                }
                (Directive::Variables, _) => {
                    let mut lists = arguments.iter().filter(|names| names.term.as_pair().is_some());
                    lists.try_for_each(|names| all_differ(&names.term, span))?;
                    newest = arguments.iter().map(|names| self.variables(&names.term)).fold(newest, Mark::max);
                }
                (&Directive::Sugar { outside }, [Subject { term: Term::Name(name), .. }, specification]) => {
                    self.sugar(*name, &specification.term, outside).map_err(|fault| fault.or_at(span, "in this"))?;
                    newest = Mark::MAX;
                }
                _ => {
                    self.link(*directive, arguments, span)?;
                    newest = Mark::MAX;
                }
            }
        }
        let must_keep = !kept.is_empty() || (newest > marks_before && !form.same(written));
        Ok((must_keep.then(|| form.fill(kept)), newest))
    }

    /// A faulty use is taken for an expression, and so reported when it is reached.
    #[inline(never)]
    fn head(&mut self, form: &Term, span: Span) -> Result<Head, Fault> {
        if form.as_pair().is_none() {
            return Ok(Head::Expression);
        }
        self.setup.limits.signal.poll()?;
        if self.defined.names.len() < 64 {
            self.refresh_scope();
        }
        let mut inspection = Inspection::of_syntax(self.setup, self.scope.clone());
        inspection.next_mark = self.last_mark;
        let root = inspection.root(form, span);
        let head = match inspection.sugar_of(&root) {
            Some(sugar) => match (self.budget > 0).then(|| inspection.expand(sugar, &root)) {
                Some(Expansion::To(expansion, _)) => {
                    self.budget -= 1;
                    Head::Expands(inspection.flatten(expansion.clone()), expansion.span)
                }
                _ => {
                    return inspection
                        .fault
                        .filter(|fault| fault.severity != Severity::Invalid)
                        .map_or(Ok(Head::Expression), Err);
                }
            },
            None => inspection.directives_of(&root).map_or(Head::Expression, Head::Defines),
        };
        if !matches!(head, Head::Expression) {
            self.last_mark = inspection.next_mark;
        }
        inspection.fault.map_or(Ok(head), |fault| Err(fault.or_at(span, "in this")))
    }

    /// Declares each name in a term. Gives their newest mark, or the greatest of all if one hides a keyword or a sugar.
    fn variables(&mut self, names: &Term) -> Mark {
        let Term::Name(name) = *names else {
            let parts = names.cells().map(|cell| &cell.head).chain(names.as_pair().map(|_| names.end()));
            return parts.map(|part| deeper(|| self.variables(part))).max().unwrap_or(0);
        };
        let before = self.setup.meaning(&self.scope, name);
        if self.libraries.is_some() {
            self.setup.world.modules.borrow_mut().define_variable(self.scope.top(), name, &before);
        } else {
            self.add(name, None);
        }
        if !self.setup.is_syntactic(&before) {
            return name.mark();
        }
        self.refresh_scope();
        Mark::MAX
    }

    fn sugar(&mut self, name: Ident, specification: &Term, outside: bool) -> Result<(), Fault> {
        let top = self.scope.top();
        let home = if self.libraries.is_some() { Home::Top(top) } else { Home::Body { outside } };
        let sugar = self.setup.define_sugar(name, specification, home, top)?;
        if self.libraries.is_some() {
            self.setup.world.modules.borrow_mut().define(top, name, Meaning::Sugar(sugar), false);
        } else {
            self.add(name, Some(sugar));
            self.refresh_scope();
        }
        Ok(())
    }

    /// Of two equal names in a frame the last counts, so both definitions of a variable set one cell.
    fn add(&mut self, name: Ident, sugar: Option<SugarId>) {
        self.defined.names.push(name);
        self.defined.sugars.push(sugar);
        self.scope_is_stale = true;
    }

    fn refresh_scope(&mut self) {
        if std::mem::take(&mut self.scope_is_stale) {
            self.scope =
                self.setup.interner.scope_with_sugars(&self.outside, &self.defined.names, &self.defined.sugars);
        }
    }
}

/// A name may be defined again, but not twice in one list.
fn all_differ(names: &Term, span: Span) -> Result<(), Fault> {
    let mut seen = hashbrown::HashMap::new();
    for (name, span) in names.cells().map(|cell| (&cell.head, cell.span.or(span))).chain([(names.end(), span)]) {
        if let Term::Name(name) = name
            && let Some(first) = seen.insert(*name, span)
        {
            return Err(Fault::bound_twice(name.symbol(), first, span));
        }
    }
    Ok(())
}

impl Inspection<'_> {
    /// What the first `definition` that matches a form says of it, with its arguments as plain syntax.
    pub fn directives_of(&mut self, form: &Subject) -> Option<Vec<(Directive, Vec<Subject>)>> {
        let (language, form) = (self.language, form.clone().seen_as(Sight::Syntax));
        let keyword = self.head_name(&form).filter(|&head| language.is_keyword(head))?;
        let mut clauses =
            language.definitions.iter().filter(|clause| language.heads(&clause.left).admit(Some(keyword)));
        clauses.find(|clause| {
            // Its own names are never bound, and take the same mark every time so that equal sugars are seen to be.
            let mut instance = Instance::new(&clause.variables, 0, Origin::USER, form.span, Sight::Syntax);
            self.directives.clear();
            let attempt = self.apply(
                clause,
                &form,
                &mut instance,
                Bindings::new(clause.variables.len()),
                |this, bindings, instance| this.instantiate_subject(&clause.right[0], bindings, instance),
            );
            matches!(attempt, Attempt::Yes(_))
        })?;
        let mut directives = std::mem::take(&mut self.directives);
        for argument in directives.iter_mut().flat_map(|(_, arguments)| arguments) {
            argument.term = self.flatten(argument.clone());
        }
        Some(directives)
    }
}
