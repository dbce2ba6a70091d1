//! Where a core form's subterms and binders are, and which binders reach which subterms.

use hashbrown::HashMap;
use smallvec::{SmallVec, smallvec};

use super::binder::BinderParts;
use super::{Binding, Matcher, Mode, Scrutinee, Sight};
use crate::language::{self, Builtin, ClassKind, Language, List, Pattern, Production};
use crate::syntax::declaration::Role;
use crate::term::{ClassId, Position, Symbol, Term, deeper};

/// The binders that reach a part: the innermost one's link, if there is any.
pub type Chain = Option<usize>;

#[derive(Default)]
pub struct Layout {
    /// In the order written.
    pub parts: Vec<LayoutPart>,
    pub links: Vec<LayoutLink>,
    /// Whether the form fits the grammar. If not, its elements are taken for subterms where any could be.
    pub fits: bool,
    /// Whether its binders must all differ.
    pub is_distinct: bool,
    /// Each variable that a pattern names again, with the place where it names it first.
    repeated_in_patterns: Vec<(Position, Position)>,
}

pub struct LayoutPart {
    pub scrutinee: Scrutinee,
    pub is_binder: bool,
    pub is_assigned: bool,
    /// One of the forms of a body.
    pub is_enclosed: bool,
    /// Empty for a binder or for quoted syntax.
    /// One chain for each time that it occurs as a term. In a core form, that is once at most.
    pub chains: SmallVec<[Chain; 1]>,
}

#[derive(Clone)]
pub struct LayoutLink {
    pub binder: Scrutinee,
    pub outer: Chain,
}

impl LayoutPart {
    fn new(scrutinee: Scrutinee, chains: SmallVec<[Chain; 1]>) -> LayoutPart {
        LayoutPart { scrutinee, is_binder: false, is_assigned: false, is_enclosed: false, chains }
    }
}

impl Layout {
    fn flag(&mut self, terms: &Binding, set: impl Fn(&mut LayoutPart)) {
        for scrutinee in terms.scrutinees() {
            let found = self.parts.binary_search_by(|part| part.scrutinee.position.cmp(&scrutinee.position));
            found.into_iter().for_each(|index| set(&mut self.parts[index]));
        }
    }

    /// Where a binder's pattern first has the same variable, if that is somewhere else.
    pub(super) fn namesake_in_pattern(&self, binder: &Scrutinee) -> Option<&Position> {
        self.repeated_in_patterns.iter().find(|(again, _)| *again == binder.position).map(|(_, first)| first)
    }

    /// The links of a chain, innermost first.
    pub fn chain(&self, chain: Chain) -> impl Iterator<Item = usize> {
        std::iter::successors(chain, |&link| self.links[link].outer)
    }
}

impl<'s> Matcher<'s> {
    /// The layout of a list that is not a sugar's use. It must not have been reached through a variable.
    pub fn layout(&mut self, form: &Scrutinee) -> Layout {
        let (language, form) = (self.language, form.clone().seen_as(Sight::Syntax));
        self.in_mode(Mode::Layout, |this| {
            let mut terms = Vec::new();
            let mut classes = language.classes_of(Role::Terms).chain(language.classes_of(Role::Values));
            let fits = classes.any(|class| this.subterms(class, &form, &mut terms));
            let binding = this.binding_of(&form);
            if let (false, Some((binding, _))) = (fits, &binding) {
                this.subterms_by(&binding.form, &form, &mut terms);
            } else if !fits && this.is_headed_as_a_type(&form) {
                language.types.classes.iter().any(|&class| this.subterms(class, &form, &mut terms));
            } else if !fits && !this.parts_of_no_term(&form, &mut terms) {
                let (keyword, mut rest) = (this.head_name(&form), this.enter(form.clone()));
                // Where no term can stand, a use is not expanded, or the form might fit in the eager engine and in no other.
                terms.extend(std::iter::from_fn(|| this.pop(&mut rest)).enumerate().map(|(index, element)| {
                    let is_term = element.term.as_pair().is_none() || may_hold_terms(language, keyword, index);
                    (element, is_term)
                }));
            }
            terms.sort_by(|(a, _), (b, _)| a.position.cmp(&b.position));
            let parts = terms.into_iter().map(|(scrutinee, is_term)| {
                LayoutPart::new(scrutinee, if is_term { smallvec![None] } else { SmallVec::new() })
            });
            let mut layout = Layout { parts: parts.collect(), fits, ..Layout::default() };
            if let Some((binding, terms)) = binding {
                layout.is_distinct = binding.is_distinct;
                this.add_scopes(binding, &terms, &mut layout);
                for index in &binding.assigned {
                    layout.flag(&terms[*index], |part| part.is_assigned = true);
                }
                binding.body.iter().for_each(|&index| layout.flag(&terms[index], |part| part.is_enclosed = true));
            }
            if !language.types.bindings.is_empty() {
                this.add_scopes_of_types(form.clone(), &mut layout);
            }
            layout
        })
    }

    /// Those of the types in a form, outside its subterms.
    fn add_scopes_of_types(&mut self, list: Scrutinee, layout: &mut Layout) {
        if let Some((binding, terms)) = self.type_binding_of(&list) {
            let repeated = std::mem::take(&mut layout.repeated_in_patterns);
            self.add_scopes(binding, &terms, layout);
            layout.repeated_in_patterns = repeated;
        }
        let mut rest = self.enter(list);
        while let Some(element) = self.pop(&mut rest) {
            let is_a_part =
                || layout.parts.binary_search_by(|part| part.scrutinee.position.cmp(&element.position)).is_ok();
            if element.term.as_pair().is_some() && !is_a_part() {
                deeper(|| self.add_scopes_of_types(element, layout));
            }
        }
    }

    /// Gathers the subterms of a keyword's form that only a plain class has, such as a machine's continuation.
    fn parts_of_no_term(&mut self, form: &Scrutinee, found: &mut Vec<(Scrutinee, bool)>) -> bool {
        let language = self.language;
        let Some(keyword) = self.head_name(form).filter(|&head| language.is_keyword(head)) else { return false };
        let has_it = |&class: &ClassId| {
            let mut forms = language.form(Some(keyword)).productions[usize::from(class)].iter();
            forms.any(|&at| language.class(class).productions[at].pattern.as_var().is_none())
        };
        !language.classes_of(Role::Terms).chain(language.classes_of(Role::Values)).any(|class| has_it(&class))
            && (language.classes_of(Role::Plain).filter(has_it))
                .any(|class| form.term.as_pair().is_none() || self.subterms(class, form, found))
    }

    fn is_headed_as_a_type(&mut self, form: &Scrutinee) -> bool {
        let (language, Some(head)) = (self.language, self.head_name(form)) else { return false };
        let is_headed = |production: &Production| production.pattern.as_list().and_then(List::head_name) == Some(head);
        let heads = |class: ClassId| language.class(class).productions.iter().any(is_headed);
        language.types.classes.iter().copied().any(heads) && !language.classes_of(Role::Terms).any(heads)
    }

    /// A keyword or a sugar's name, where a form needs a variable to assign.
    pub fn assigned_syntax(&mut self, form: &Scrutinee) -> Option<Scrutinee> {
        let form = form.clone().seen_as(Sight::Syntax);
        let (binding, terms) = self.in_mode(Mode::Layout, |this| this.binding_of(&form))?;
        let mut assigned = binding.assigned.iter().flat_map(|&index| terms[index].scrutinees());
        assigned.find(|name| self.meaning(name).is_some_and(|meaning| self.cx.is_syntactic(&meaning))).cloned()
    }

    pub fn binds_anything(&mut self, form: &Scrutinee) -> bool {
        self.in_mode(Mode::Layout, |this| this.binding_of(&form.clone().seen_as(Sight::Syntax)))
            .is_some_and(|(binding, _)| !binding.scopes.is_empty() || binding.body.is_some())
    }

    /// Whether a form of an expansion binds only names that the template introduced, and no keyword among them.
    pub fn binds_only_its_own(&mut self, form: &Scrutinee) -> bool {
        let language = self.language;
        let form = Scrutinee { position: self.new_root(), indirect: false, is_rest: false, ..form.clone() };
        let is_own = |binder: &Term| matches!(binder, Term::Name(name) if name.is_provisional() && !language.is_reserved(name.symbol()));
        self.layout(&form).parts.iter().all(|part| !part.is_binder || is_own(&part.scrutinee.term))
    }

    fn binding_of(&mut self, form: &Scrutinee) -> Option<(&'s language::BindingForm, Vec<Binding<'s>>)> {
        let language = self.language;
        language.form(self.head_name(form)).bindings.iter().find_map(|&index| {
            let binding = &language.bindings[index];
            Some((binding, self.matched_terms(&binding.form, form)?))
        })
    }

    pub(super) fn matched_terms(&mut self, production: &'s Production, form: &Scrutinee) -> Option<Vec<Binding<'s>>> {
        let mut bindings = self.match_production(production, form)?;
        (0..production.variables).for_each(|index| self.force(index, &mut bindings));
        Some(bindings.terms)
    }

    /// Gathers each subterm, and with `false` each piece of quoted syntax.
    pub(super) fn subterms(&mut self, class: ClassId, form: &Scrutinee, found: &mut Vec<(Scrutinee, bool)>) -> bool {
        let mut lists = self.candidates(class, form).filter(|production| production.pattern.as_list().is_some());
        lists.any(|production| self.subterms_by(production, form, found))
    }

    fn subterms_by(
        &mut self,
        production: &'s Production,
        form: &Scrutinee,
        found: &mut Vec<(Scrutinee, bool)>,
    ) -> bool {
        let Some(terms) = self.matched_terms(production, form) else { return false };
        let types = &self.language.types;
        for var in production.pattern.vars().filter(|var| !var.binds) {
            let class = self.language.class(var.class);
            for scrutinee in terms[var.index].scrutinees() {
                let is_reference = match scrutinee.term.as_symbol() {
                    // No variable of the program hides the name of a type.
                    Some(name) if types.classes.contains(&var.class) => !types.constructors.contains(&name),
                    None if types.classes.contains(&var.class) => matches!(scrutinee.at, super::At::Schematic(_)),
                    Some(name) => {
                        class.kind != ClassKind::Builtin(Builtin::Symbol)
                            && (!self.language.is_keyword(name) || self.is_variable(scrutinee))
                    }
                    None => false,
                };
                let is_quoted = class.kind == ClassKind::Builtin(Builtin::Syntax);
                if class.holds_terms
                    && class.kind == ClassKind::Declared(Role::Plain)
                    && deeper(|| self.parts_of_no_term(scrutinee, found))
                {
                    continue;
                }
                if class.holds_terms || is_reference || is_quoted {
                    found.push((scrutinee.clone(), !is_quoted));
                } else if scrutinee.term.as_pair().is_some() {
                    deeper(|| self.subterms(var.class, scrutinee, found));
                }
            }
        }
        true
    }

    fn add_scopes(&mut self, binding: &language::BindingForm, terms: &[Binding], layout: &mut Layout) {
        let mut found = BinderParts::default();
        for scoping in &binding.scopes {
            let mut pairs = vec![(&terms[scoping.binder], &terms[scoping.body])];
            for _ in 0..scoping.paired {
                pairs = pairs.into_iter().flat_map(in_step).collect();
            }
            for (bound, bodies) in pairs {
                let first = found.variables.len();
                bound
                    .scrutinees()
                    .into_iter()
                    .for_each(|binder| self.binder_parts(binder, scoping.patterns, &mut found));
                let binders = &found.variables;
                let mut extended: HashMap<Chain, Chain> = HashMap::new();
                for body in bodies.scrutinees() {
                    let start = layout.parts.partition_point(|part| part.scrutinee.position < body.position);
                    for part in layout.parts[start..]
                        .iter_mut()
                        .take_while(|part| body.position.encloses(&part.scrutinee.position))
                        .filter(|part| !part.chains.is_empty())
                    {
                        let link = |outer, binder: &Scrutinee| {
                            layout.links.push(LayoutLink { binder: binder.clone(), outer });
                            Some(layout.links.len() - 1)
                        };
                        let outer = part.chains[0];
                        part.chains[0] =
                            *extended.entry(outer).or_insert_with(|| binders[first..].iter().fold(outer, link));
                    }
                }
            }
        }
        let binder = |scrutinee| LayoutPart { is_binder: true, ..LayoutPart::new(scrutinee, SmallVec::new()) };
        let terms = found.terms.into_iter().map(|scrutinee| LayoutPart::new(scrutinee, smallvec![None]));
        layout.parts.splice(0..0, found.variables.into_iter().map(binder).chain(terms));
        layout.fits &= !found.has_misfit;
        layout.repeated_in_patterns = found.repeated;
        layout.parts.sort_by(|a, b| a.scrutinee.position.cmp(&b.scrutinee.position));
        layout.parts.dedup_by(|later, earlier| later.scrutinee.position == earlier.scrutinee.position);
    }
}

/// Whether some form with this keyword has terms in the element at `index`, or the grammar does not say.
fn may_hold_terms(language: &Language, keyword: Option<Symbol>, index: usize) -> bool {
    let Some(keyword) = keyword.filter(|&name| language.is_keyword(name)) else { return true };
    let forms = language.classes.iter().flat_map(|class| &class.productions).filter_map(|one| one.pattern.as_list());
    let own = forms.filter(|form| form.head_name() == Some(keyword));
    let mut patterns = own
        .flat_map(|form| match form.items.iter().position(|item| item.as_repeat().is_some()) {
            Some(first) if first <= index => &form.items[first..],
            _ => form.items.get(index..=index).unwrap_or_default(),
        })
        .peekable();
    patterns.peek().is_none() || patterns.flat_map(Pattern::vars).any(|var| language.class(var.class).holds_terms)
}

/// The first two of some binders that are one identifier.
pub fn repeated<'b>(binders: impl Iterator<Item = &'b Scrutinee>) -> Option<(&'b Scrutinee, &'b Scrutinee)> {
    let mut seen = HashMap::new();
    let may_repeat = binders.size_hint().1.is_none_or(|most| most > 1);
    binders.filter(|_| may_repeat).filter(|binder| binder.is_syntax()).find_map(|binder| {
        let Term::Name(name) = binder.term else { return None };
        Some((seen.insert(name, binder)?, binder))
    })
}

fn in_step<'b, 's>(pair: (&'b Binding<'s>, &'b Binding<'s>)) -> Vec<(&'b Binding<'s>, &'b Binding<'s>)> {
    match pair {
        (Binding::Many(a), Binding::Many(b)) => a.iter().zip(b).collect(),
        _ => vec![pair],
    }
}
