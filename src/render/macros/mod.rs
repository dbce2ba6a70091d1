//! One state of a form's expansion, as the macro stepper shows it in the terminal and on its page.

mod clauses;

use hashbrown::{HashMap, HashSet};

pub use clauses::{ClauseMatch, UseReport};

use super::layout::{Breaks, Doc, LaidOut, Markup, header_by};
use crate::analysis::distinct;
use crate::desugar::stepwise::{HeadedForm, History, Identifier, LocalVariable, Referent, ShownSugars, Stepwise};
use crate::rewrite::GlobalContext;
use crate::term::{Ident, Span, Symbol, Term};

pub struct FormView<'s> {
    cx: &'s GlobalContext,
    pub identifiers: Vec<Identifier>,
    /// The identifiers that a template introduced, where that matters, each with its expansion's number: `tmp₁`.
    numbered: HashMap<Ident, Symbol>,
    /// For the head of each form, how that form is broken.
    breaks: Vec<(usize, Breaks)>,
    term: Term,
}

impl<'s> FormView<'s> {
    pub fn new(stepwise: &mut Stepwise<'s>, history: &History, state: usize) -> FormView<'s> {
        let (identifiers, forms) = stepwise.identifiers(history.form, &history.states[state]);
        let locals = identifiers.iter().filter(|one| matches!(one.referent, Referent::Local(_)));
        let spellings: HashSet<&str> = locals.map(|one| one.name.symbol().text()).collect();
        let (mut numbered, mut taken) = (HashMap::new(), HashSet::new());
        for &Identifier { name, .. } in &identifiers {
            if name.mark() != 0 && spellings.contains(name.symbol().text()) && !numbered.contains_key(&name) {
                let mut spelling = subscripted(name.symbol(), history.expansion_of(name.mark()).unwrap_or(0));
                // A template that an expansion made may hold two identifiers of one spelling.
                while !taken.insert(spelling.clone()) {
                    spelling.push('′');
                }
                numbered.insert(name, Symbol::new(&spelling));
            }
        }
        let broken = |HeadedForm { head, length, form }| {
            let header = header_by(stepwise.cx, identifiers[head].name.symbol(), &form.roles, length);
            (head, header.map_or(Breaks::Call, Breaks::Body))
        };
        let breaks = forms.into_iter().map(broken).collect();
        let view = FormView { cx: stepwise.cx, identifiers, numbered, breaks, term: Term::Nil };
        FormView { term: view.spelled(&history.states[state]), ..view }
    }

    /// The form, with a mark on each identifier and on the parts at these paths.
    pub fn lay_out(&self, width: usize, parts: &[(&[u32], Markup)]) -> LaidOut {
        let names = self.identifiers.iter().enumerate().map(|(index, one)| (&one.path[..], Markup::Identifier(index)));
        let form_of = |head: usize| self.identifiers[head].path.split_last().map_or(&[][..], |(_, form)| form);
        let breaks = self.breaks.iter().map(|&(head, breaks)| (form_of(head), Markup::Broken(breaks)));
        let mut marks: Vec<_> = parts.iter().copied().chain(names).chain(breaks).collect();
        marks.sort_by_key(|(path, _)| *path);
        Doc::term(self.cx, &self.term, marks).lay_out(width)
    }

    /// The sugar that an identifier names, if it is not shown.
    pub fn hidden_sugar(&self, index: usize, stepwise: &Stepwise, shown: &ShownSugars) -> Option<Symbol> {
        let Referent::Sugar(sugar) = self.identifiers[index].referent else { return None };
        (!stepwise.is_shown(sugar, shown)).then(|| Symbol::new(self.cx.sugar(sugar).name.text()))
    }

    pub fn hidden_sugars(&self, stepwise: &Stepwise, shown: &ShownSugars) -> Vec<Symbol> {
        distinct((0..self.identifiers.len()).filter_map(|index| self.hidden_sugar(index, stepwise, shown)))
    }

    /// A part of the form, on one short line.
    pub fn excerpt(&self, part: &Term) -> String {
        self.cx.excerpt(&self.spelled(part))
    }

    fn spelling(&self, name: Ident) -> Symbol {
        self.numbered.get(&name).copied().unwrap_or(name.symbol())
    }

    fn spelled(&self, term: &Term) -> Term {
        let spell =
            |part: &Term| if let Term::Name(name) = *part { Some(Term::symbol(self.spelling(name))) } else { None };
        term.replacing(Span::NONE, &mut |part, _| spell(part))
    }

    /// What an identifier refers to, and which expansion introduced it, in a sentence.
    pub fn describe(&self, history: &History, index: usize) -> String {
        let (cx, Identifier { name, referent, .. }) = (self.cx, &self.identifiers[index]);
        let meaning = match *referent {
            Referent::Local(variable) => self.describe_local(variable, index),
            Referent::Global(Some(span)) => format!("is the variable defined at {}", cx.sources.describe(span)),
            Referent::Global(None) => "is a variable of a library".to_owned(),
            Referent::Sugar(sugar) => {
                let place = cx.place_of_sugar(sugar).map(|place| cx.sources.describe(place));
                match place.filter(|place| !place.is_empty()) {
                    Some(place) => format!("is the {} at {place}", noun(cx)),
                    None => format!("is a {}", noun(cx)),
                }
            }
            Referent::Keyword => "is a keyword of the core".to_owned(),
            Referent::Unbound => "is not bound".to_owned(),
            Referent::Syntax => "is only syntax here".to_owned(),
        };
        let origin = history.expansion_of(name.mark()).map(|number| {
            format!("; it comes from expansion {number}, of `{}`", cx.sugar(history.uses[number - 1].sugar).name)
        });
        format!("`{}` {meaning}{}", self.spelling(*name), origin.unwrap_or_default())
    }

    fn describe_local(&self, LocalVariable { binder, head, is_defined, .. }: LocalVariable, index: usize) -> String {
        let by = head.map_or(String::new(), |head| format!(" by `{}`", self.spelling(self.identifiers[head].name)));
        let verb = if is_defined { "defined" } else { "bound" };
        match binder {
            Some(binder) if binder == index => format!("is {verb} here{by}"),
            Some(binder) => format!("refers to the `{}` {verb}{by}", self.spelling(self.identifiers[binder].name)),
            None => format!("is {verb}{by}, which supplies the name"),
        }
    }
}

/// The result of the last expansion before a state, and the use that is next.
pub fn marked_parts(history: &History, state: usize) -> Vec<(&[u32], Markup)> {
    let parts = [(state.checked_sub(1), Markup::Result), (Some(state), Markup::Redex)];
    parts.into_iter().filter_map(|(state, mark)| Some((&history.uses.get(state?)?.path[..], mark))).collect()
}

/// What a language's users call a sugar.
pub fn noun(cx: &GlobalContext) -> &'static str {
    if cx.language.has_definitions() { "macro" } else { "sugar" }
}

/// Why nothing more is expanded in a history that has no error.
pub fn conclusion(cx: &GlobalContext, history: &History, hides_some: bool) -> String {
    match (history.postponed.first(), history.uses.is_empty(), hides_some) {
        (Some(sugar), ..) => format!("a use of `{sugar}` stays, because its clause depends on a value"),
        (None, _, true) => format!("only hidden {}s are left in this form", noun(cx)),
        (None, true, false) => format!("this form uses no {}", noun(cx)),
        (None, false, false) => "this form is fully expanded".to_owned(),
    }
}

fn subscripted(name: Symbol, number: usize) -> String {
    let lowered = |digit: char| char::from_u32('₀' as u32 + digit.to_digit(10)?);
    name.text().chars().chain(number.to_string().chars().filter_map(lowered)).collect()
}
