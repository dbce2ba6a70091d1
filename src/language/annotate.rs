//! What can be told about a pattern once, so that the matcher need not work it out at each use.

use super::{Builtin, Callee, ClassKind, Clause, Language, List, Pattern, Premise, Repeat, Shape, TailCheck};
use crate::syntax::declaration::Role;
use crate::term::ClassId;

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Grammar,
    /// A rule's left side, or any pattern that is not a sugar's.
    Rule,
    Sugar,
}

pub fn grammar(language: &mut Language) {
    for id in 0..language.classes.len() {
        let mut productions = language.classes[id].productions.clone();
        for production in &mut productions {
            pattern(language, &mut production.pattern, Purpose::Grammar);
            production.except.iter_mut().for_each(|except| pattern(language, &mut except.pattern, Purpose::Grammar));
        }
        let lists = || productions.iter().filter_map(|production| production.pattern.as_list());
        let has_terms = lists().next().is_some()
            || productions.iter().flat_map(|one| one.pattern.as_var()).any(|var| language.is_term_class(var.class));
        let is_term = |list: &List| list.is_term && (!list.keyword_free || has_application(language));
        let (holds_forms, holds_terms) = match language.classes[id].kind {
            ClassKind::Builtin(builtin) => {
                (!matches!(builtin, Builtin::Symbol | Builtin::Syntax), builtin == Builtin::Any)
            }
            ClassKind::Declared(_) if language.types.classes.contains(&(id as ClassId)) => (false, false),
            ClassKind::Declared(Role::Plain) => {
                let holds_forms = lists().all(is_term)
                    && !(lists().count() == productions.len() && lists().all(|list| list.keyword_free));
                (holds_forms, holds_forms && has_terms)
            }
            ClassKind::Declared(_) => (true, true),
        };
        let class = &mut language.classes[id];
        (class.productions, class.holds_forms, class.holds_terms) = (productions, holds_forms, holds_terms);
    }
}

pub fn mark_discarded_contexts(clause: &mut Clause) {
    if !clause.left.branches() {
        return;
    }
    let compared = clause.premises.iter().flat_map(|premise| match premise {
        Premise::Where { equal, .. } => &equal[..],
        Premise::When(_) => &[],
    });
    let used = clause.rights().into_iter().flat_map(Pattern::vars).map(|var| var.index);
    let used: Vec<usize> = used.chain(compared.chain(&clause.equal).flat_map(|&(a, b)| [a, b])).collect();
    clause.left.each_part_mut(&mut |part| {
        if let Shape::Plug(context, _) = &mut part.shape {
            context.discarded = !used.contains(&context.index);
        }
    });
}

/// Whether some term is a list that no keyword heads.
fn has_application(language: &Language) -> bool {
    let productions = language.classes_of(Role::Terms).flat_map(|class| &language.class(class).productions);
    productions.filter_map(|production| production.pattern.as_list()).any(|list| !is_headed_by_keyword(language, list))
}

pub fn pattern(language: &Language, pattern: &mut Pattern, purpose: Purpose) {
    part(language, pattern, purpose, false);
    if purpose == Purpose::Sugar {
        pattern.children_mut().for_each(|argument| mark_value_patterns(language, argument));
    }
}

fn part(language: &Language, pattern: &mut Pattern, purpose: Purpose, repeated: bool) {
    let inner_repeated = repeated || pattern.as_repeat().is_some();
    pattern.children_mut().for_each(|child| part(language, child, purpose, inner_repeated));
    match &mut pattern.shape {
        Shape::Repeat(repeat) => repeat.vars = repeat.item.vars().copied().collect(),
        Shape::List(list) => {
            let head = list.items.first().map(Pattern::unrepeated);
            list.keyword_free =
                head.and_then(Pattern::as_var).is_some_and(|var| match language.class(var.class).kind {
                    // What a sugar binds is not declared, so any `x` of its may be a binder, which may be a keyword.
                    ClassKind::Builtin(Builtin::Variable) => !var.binds && purpose != Purpose::Sugar,
                    ClassKind::Builtin(_) => false,
                    ClassKind::Declared(Role::Plain) => !var.binds && language.class(var.class).holds_terms,
                    ClassKind::Declared(_) => !var.binds,
                });
            let repeats = list.items.iter().filter_map(Pattern::as_repeat).count();
            let heads_a_term = head.is_some_and(|head| head.as_list().is_some_and(|head| head.is_term))
                && list.items[0].as_repeat().is_none();
            list.is_term = list.keyword_free || heads_a_term || is_headed_by_keyword(language, list);
            list.branches = repeats + usize::from(list.tail.is_some()) > 1 || list.items.iter().any(Pattern::branches);
            let check = list
                .items
                .last()
                .and_then(Pattern::as_repeat)
                .filter(|_| !repeated)
                .map(|last| tail_check(language, list, last, purpose));
            if let (Some(Shape::Repeat(last)), Some(check)) = (list.items.last_mut().map(|last| &mut last.shape), check)
            {
                last.check = check;
            }
        }
        _ => {}
    }
}

pub fn is_headed_by_keyword(language: &Language, list: &List) -> bool {
    list.items.first().is_some_and(|head| match &head.shape {
        Shape::Var(var) => language.keywords_of(var.class).is_some(),
        _ => head.as_name().is_some_and(|name| language.is_keyword(name)),
    })
}

fn tail_check(language: &Language, list: &List, last: &Repeat, purpose: Purpose) -> TailCheck {
    let is_syntactic = |class| language.is_unexamined(class) || language.role(class).is_none();
    match last.item.as_var() {
        Some(var) if language.is_unexamined(var.class) => TailCheck::None,
        Some(var) if language.is_value_class(var.class) && values_end_in(language, list, var.class) => {
            TailCheck::NoneInValue
        }
        _ if purpose != Purpose::Grammar && last.id != 0 && last.vars.iter().all(|var| is_syntactic(var.class)) => {
            TailCheck::Once
        }
        _ => TailCheck::Always,
    }
}

/// Whether every value with this list's head has only members of `class` from where its last ellipsis starts.
fn values_end_in(language: &Language, list: &List, class: ClassId) -> bool {
    let Some(keyword) = list.items[0].as_name() else { return false };
    let fixed = list.items.iter().filter(|item| item.as_repeat().is_none()).count();
    let values = language.classes_of(Role::Values).flat_map(|values| &language.class(values).productions);
    let mut rivals = values
        .filter(|value| language.heads(&value.pattern).admit(Some(keyword)))
        .filter_map(|value| value.pattern.as_list());
    rivals.all(|value| {
        let is_member = |item: &Pattern| item.unrepeated().as_var().is_some_and(|var| var.class == class);
        let members_from = value.items.len() - value.items.iter().rev().take_while(|item| is_member(item)).count();
        value.tail.is_none()
            && members_from <= fixed
            && value.items[..members_from].iter().all(|item| item.as_repeat().is_none())
    })
}

/// Marks each outermost form of a value that holds a `v`. A `v` outside any is a value pattern by itself.
fn mark_value_patterns(language: &Language, pattern: &mut Pattern) {
    let awaits = pattern.as_list().is_some_and(|list| is_headed_by_keyword(language, list))
        && pattern.vars().any(|var| language.is_value_class(var.class))
        && language
            .classes_of(Role::Values)
            .any(|values| language.overlaps(&language.class(values).reference, pattern));
    match &mut pattern.shape {
        Shape::List(list) if awaits => list.awaits_value = true,
        _ => pattern.children_mut().for_each(|child| mark_value_patterns(language, child)),
    }
}

/// An argument can be reduced in place only if the expansion holds exactly it, once.
pub fn pin(language: &Language, clause: &mut Clause) {
    let mut uses = vec![0; clause.variables.len()];
    for part in clause.right.iter().flat_map(Pattern::parts) {
        match &part.shape {
            Shape::Var(var) => uses[var.index] += 1,
            Shape::Call(call) if !matches!(call.callee, Callee::Expand) => {
                part.vars().for_each(|var| uses[var.index] += 1)
            }
            _ => {}
        }
    }
    for premise in &clause.premises {
        let (Premise::When(term) | Premise::Where { term, .. }) = premise;
        term.vars().for_each(|var| uses[var.index] += 2);
    }
    for &(a, b) in &clause.equal {
        (uses[a], uses[b]) = (2, 2);
    }
    for (variable, uses) in clause.variables.iter_mut().zip(uses) {
        variable.pinned = uses > 1 || !language.is_unexamined(variable.class);
    }
}
