//! The table of binding forms: for each form, which parts are binders, and which binders reach each of the others.
//!
//! Redex's own `#:binding-forms` would not do. It takes every symbol for a variable, a field's label included, and has
//! no way to bind a name that a sugar captures.

use super::hygiene::OwnNames;
use super::names::RedexNames;
use super::pattern::{PatternMode, Patterns, constant};
use super::racket::{Racket, code, nested, repeated};
use super::variants::is_variable_class;
use super::{Exported, Module, Unsupported};
use crate::analysis::scope::{Binder, ScopeExtent, ScopeFacts};
use crate::language::{Builtin, Clause, Language, Pattern, Shape, Var};
use crate::syntax::declaration::Role;
use crate::term::Symbol;

struct ScopeEntry<'e> {
    patterns: Patterns<'e>,
    form: &'e Pattern,
    /// A binder, a metavariable in its scope, and which of that one's terms it reaches.
    claims: Vec<(Binder, usize, ScopeExtent)>,
    /// The metavariables for names that are no variables.
    labels: Vec<usize>,
    conditions: Vec<Racket>,
}

impl Module<'_> {
    pub(super) fn add_core_scopes(&mut self) {
        let language = self.names.language;
        let mut entries = Vec::new();
        for binding in &language.bindings {
            let extent = |depth| ScopeExtent::ByTurn { depth, earlier: false, same: true, later: false };
            let claims = binding.scopes.iter().map(|one| (Binder::Whole(one.binder), one.body, extent(one.paired)));
            let binders = binding.scopes.iter().map(|one| one.binder).collect();
            entries.push(self.entry(&binding.form.pattern, binders, claims.collect(), Vec::new()));
        }
        let mut forms: Vec<&Pattern> = language.bindings.iter().map(|binding| &binding.form.pattern).collect();
        let classes = (0..)
            .zip(&language.classes)
            .filter(|&(id, _)| !matches!(language.role(id), Some(Role::Contexts | Role::Display)));
        for form in classes.flat_map(|(_, class)| &class.productions).map(|one| &one.pattern) {
            let has_labels = form.as_list().is_some() && form.vars().any(|var| is_label_class(language, var));
            if has_labels && !forms.iter().any(|known| language.covers(known, form)) {
                forms.push(form);
                entries.push(self.entry(form, Vec::new(), Vec::new(), Vec::new()));
            }
        }
        for entry in entries {
            match entry {
                Ok(entry) => self.scopes.push(entry),
                Err(unsupported) => self.warn("a binding form is left out", unsupported),
            }
        }
    }

    /// The entry for a sugar's clause, and whether it says more than that every part is a term.
    pub(super) fn sugar_scope(&self, clause: &Clause, facts: &ScopeFacts) -> Exported<(Racket, bool)> {
        let language = self.names.language;
        if facts.binders.iter().any(|binder| matches!(binder, Binder::Inside(_))) {
            return Ok((self.by_expansion(clause, facts)?, true));
        }
        let binders = whole_binders(facts);
        let own = OwnNames::of(self.cx, &[&clause.right[0]]);
        let is_label = |var: &&Var| {
            let is_term = facts.terms.contains(&var.index) || facts.claims.iter().any(|claim| claim.term == var.index);
            let is_placed_as_one =
                language.is_unexamined(var.class) && own.is_only_a_label(&clause.right[0], var.index);
            (is_variable_class(language, var.class) || (is_placed_as_one && !is_term)) && !binders.contains(&var.index)
        };
        let labels: Vec<usize> = clause.left.vars().filter(is_label).map(|var| var.index).collect();
        let says_more = !facts.binders.is_empty()
            || !labels.is_empty()
            || clause.left.vars().any(|var| is_label_class(language, var));
        let claims = facts.claims.iter().map(|claim| (claim.binder, claim.term, claim.extent)).collect();
        let form = clause.left.with_parts(|part| {
            // What meets a value pattern may not have been evaluated yet.
            let within = part.vars().min_by_key(|var| var.depth).copied().filter(|_| language.is_value_pattern(part));
            if let Some(var) = within {
                part.shape = Shape::Var(Var { class: language.expressions(), ..var });
            }
        });
        Ok((self.entry(&form, binders, claims, labels)?, says_more))
    }

    fn entry(
        &self,
        form: &Pattern,
        binders: Vec<usize>,
        claims: Vec<(Binder, usize, ScopeExtent)>,
        labels: Vec<usize>,
    ) -> Exported<Racket> {
        let form = &numbered_apart(form);
        let mut entry = ScopeEntry {
            patterns: Patterns::new(self.names, PatternMode::Binding),
            form,
            claims,
            labels,
            conditions: Vec::new(),
        };
        entry.patterns.binders = binders;
        let (left, right) = (entry.patterns.write(form)?, instance(self.names, form, &mut |var| entry.marked(var))?);
        Ok(code!("[(scope {}) {} {}]", left, right, entry.conditions))
    }

    /// Where binders are found deep in an argument, the use is expanded, rewritten, and folded back.
    fn by_expansion(&self, clause: &Clause, facts: &ScopeFacts) -> Exported<Racket> {
        let right = &clause.right[0];
        let is_placed_once =
            |var: &Var| right.vars().filter(|other| other.index == var.index && other.depth == var.depth).count() == 1;
        if clause.computes()
            || !clause.left.vars().all(is_placed_once)
            || !OwnNames::of(self.cx, &[right]).binders.is_empty()
        {
            return Err(Unsupported::new(
                clause.left.span,
                "its binders are inside an argument, and its expansion cannot be folded back",
            ));
        }
        let [mut before, mut after] = [(); 2].map(|()| Patterns::new(self.names, PatternMode::Binding));
        (before.binders, after.binders) = (whole_binders(facts), whole_binders(facts));
        let left = before.write(&clause.left)?;
        for var in clause.left.vars() {
            let class = if after.binders.contains(&var.index) { "id" } else { "any" };
            let name = before.unused(class, "new");
            after.bind(var.name, name);
        }
        let built =
            |patterns: &Patterns, template| instance(self.names, template, &mut |var| Ok(patterns.name_of(var.name)));
        let (expansion, pattern) = (built(&before, right)?, after.write(right)?);
        let folded = built(&after, &clause.left)?;
        Ok(code!("[(scope {}) {} (where {} (part {}))]", left, folded, pattern, expansion))
    }
}

impl ScopeEntry<'_> {
    /// A metavariable, marked as a binder, or as a subterm with the binders that reach it.
    fn marked(&mut self, var: &Var) -> Exported<Racket> {
        let name = self.patterns.name_of(var.name);
        if self.patterns.binders.contains(&var.index) {
            let marker = if is_a_pattern(self.patterns.names.language, var) { "pattern-binder" } else { "binder" };
            return Ok(code!("({} {})", marker, name));
        } else if self.labels.contains(&var.index) || is_label_class(self.patterns.names.language, var) {
            return Ok(name);
        }
        let claims: Vec<_> = self.claims.iter().filter(|claim| claim.1 == var.index).copied().collect();
        let binders = claims.into_iter().map(|(binder, _, extent)| self.reaching(binder, var, extent));
        Ok(code!("(part {} {})", name, binders.collect::<Exported<Racket>>()?))
    }

    /// The names of a binder that reach one of a metavariable's terms.
    fn reaching(&mut self, binder: Binder, term: &Var, extent: ScopeExtent) -> Exported<Racket> {
        let unsupported =
            || Unsupported::new(self.form.span, "its binders and their scopes are under too many ellipses");
        let binder = match binder {
            Binder::Captured(name) => return Ok(code!("(as-is {})", self.patterns.names.in_template(name))),
            Binder::Whole(index) | Binder::Inside(index) => {
                self.form.vars().find(|var| var.index == index).ok_or_else(unsupported)?
            }
        };
        let (name, depth) = (self.patterns.name_of(binder.name), usize::from(binder.depth));
        let name = if is_a_pattern(self.patterns.names.language, binder) {
            code!("(pattern-variables {})", name)
        } else {
            name
        };
        match extent {
            ScopeExtent::Every | ScopeExtent::ByTurn { depth: 0, .. } => Ok(repeated(name, depth)),
            ScopeExtent::ByTurn { depth: paired, earlier, same, later } => {
                let (mut name, mut dots) = (name, depth.saturating_sub(paired));
                if earlier || later {
                    let (reaching, truth) =
                        (self.patterns.unused("any", "reaching"), |flag| if flag { "#t" } else { "#f" });
                    let turns =
                        code!("(turns {} {} {} {})", truth(earlier), truth(same), truth(later), nested(&name, depth));
                    self.conditions.push(code!("(where {} {})", nested(&reaching, 2), turns));
                    (name, dots) = (paired == 1).then_some((reaching.into(), 1)).ok_or_else(unsupported)?;
                }
                match usize::from(term.depth).checked_sub(paired) {
                    Some(0) => Ok(repeated(name, dots)),
                    Some(1) => {
                        let (copies, condition) = self.patterns.spread(nested(name, dots), term.name, paired);
                        self.conditions.push(condition);
                        Ok(copies)
                    }
                    _ => Err(unsupported()),
                }
            }
            ScopeExtent::SomeCopies | ScopeExtent::Irregular => Err(unsupported()),
        }
    }
}

fn is_a_pattern(language: &Language, binder: &Var) -> bool {
    language.bindings.iter().flat_map(|binding| &binding.scopes).any(|scope| scope.patterns == Some(binder.class))
}

fn whole_binders(facts: &ScopeFacts) -> Vec<usize> {
    let whole = |binder: &Binder| if let Binder::Whole(index) = binder { Some(*index) } else { None };
    facts.binders.iter().filter_map(whole).collect()
}

/// Whether a metavariable takes a name, or any syntax, as it was written.
fn is_label_class(language: &Language, var: &Var) -> bool {
    let is_label = |class| language.is_builtin(class, &[Builtin::Symbol, Builtin::Syntax]);
    let alternatives = &language.class(var.class).productions;
    is_label(var.class)
        || (!language.is_term_class(var.class)
            && alternatives.iter().any(|one| one.pattern.as_var().is_some_and(|var| is_label(var.class))))
}

/// The form with no two metavariables spelled alike, and none spelled `_`, so that it can be built again.
fn numbered_apart(form: &Pattern) -> Pattern {
    let mut place = 0;
    form.with_vars(|var| {
        if var.name.text() == "_" || form.vars().filter(|other| other.name == var.name).count() > 1 {
            place += 1;
            var.name = Symbol::new(&format!("{}_{place}", var.name));
        }
    })
}

/// A pattern with no calls, as a term.
fn instance(
    names: &RedexNames,
    template: &Pattern,
    spell: &mut dyn FnMut(&Var) -> Exported<Racket>,
) -> Exported<Racket> {
    let mut parts = || template.children().map(|child| instance(names, child, spell)).collect::<Exported<Racket>>();
    match &template.shape {
        Shape::Literal(atom) => {
            atom.as_symbol().map_or_else(|| constant(template, atom), |name| Ok(names.in_template(name)))
        }
        Shape::Var(var) => spell(var),
        Shape::List(_) => Ok(code!("({})", parts()?)),
        Shape::Repeat(_) => Ok(code!("{} ...", parts()?)),
        _ => Err(Unsupported::new(template.span, "this cannot be built again from its parts")),
    }
}
