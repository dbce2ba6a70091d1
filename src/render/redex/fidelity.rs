//! What Redex would get wrong, because it replaces where Treacle binds, and forgets what was written.

use std::sync::LazyLock;

use super::ambiguity::{lengths, may_be_confused};
use super::variants::is_variable_class;
use super::{Exported, Unsupported};
use crate::analysis::ambiguous_decompositions;
use crate::analysis::scope::{Binder, ScopeExtent, ScopeFacts, ScopeRule};
use crate::language::{Callee, Clause, Language, Pattern, Premise, Shape, Sugar, Var};
use crate::rewrite::unroll;
use crate::syntax::Diagnostic;
use crate::syntax::declaration::Role;
use crate::term::Span;

static BINDS_NOTHING: LazyLock<ScopeFacts> = LazyLock::new(ScopeFacts::default);

/// What leaves too little of a language to be worth writing.
pub fn obstacles(language: &Language) -> Vec<Diagnostic> {
    let refusal = |why: &str, span: Span, label: &str| {
        Diagnostic::invalid(format!("`{}` cannot be exported to Redex: {why}", language.name)).at(span, label)
    };
    let definitions = language.definitions.first().map(|clause| {
        refusal("its programs make definitions", clause.left.span, "declared here").note(
            "a body is searched for definitions before it runs, and they may define sugars; a Redex language is fixed",
        )
    });
    let prelude = language.preludes.first().map(|source| {
        refusal("it has a prelude", Span::new(source.start, source.start), "this runs before every program")
            .note("a Redex term stands alone, with no library around it")
    });

    let looks_in_hole = language
        .productions()
        .flat_map(|frame| frame.except.iter().map(move |except| (&frame.pattern, &except.pattern)));
    let looks_in_hole = looks_in_hole.filter(|(frame, except)| examines_hole(language, except, frame));
    let exception = looks_in_hole.map(|(_, except)| except.span).next().map(|span| {
        refusal("a context depends on what is in its hole", span, "this looks at the term in the hole")
            .note("a Redex context is matched apart from what fills it")
    });
    [definitions, prelude, exception].into_iter().flatten().collect()
}

/// Where a term has two decompositions, of which Treacle takes the first.
pub fn ambiguities(language: &Language) -> impl Iterator<Item = Diagnostic> {
    ambiguous_decompositions(language).into_iter().map(|mut warning| {
        warning.message += ", and Redex may take a step by either";
        warning
    })
}

/// Where the machine comes back to a term that was stuck. It may then expand a use that the derived rules leave alone.
pub fn revisits(language: &Language) -> Option<Diagnostic> {
    let frames = language.productions().map(|one| &one.pattern);
    let plug = frames.flat_map(Pattern::parts).find(|part| matches!(part.shape, Shape::Plug(..)))?;
    let message = "Treacle may expand a sugar sooner than Redex, once its argument has been stuck: a Redex term does not \
        record that it was";
    Some(Diagnostic::warning(message).at(plug.span, "this waits for a term that is stuck"))
}

fn examines_hole(language: &Language, except: &Pattern, frame: &Pattern) -> bool {
    let meets = |(a, b): (usize, usize)| {
        let [except, frame] = [(except, a), (frame, b)].map(|(one, length)| unroll(one, length, &mut Vec::new()));
        let (mut except, mut frame) = (&except, &frame);
        let is_possible = except.as_list().zip(frame.as_list()).is_some_and(|(a, b)| {
            a.items.len() == b.items.len()
                && a.items.iter().zip(&b.items).all(|(a, b)| b.has_hole() || language.overlaps(a, b))
        });
        while let Some((inner, place)) = except.children().zip(frame.children()).find(|(_, part)| part.has_hole()) {
            (except, frame) = (inner, place);
        }
        let is_keyword =
            except.as_name().is_some() || except.as_var().is_some_and(|var| language.keywords_of(var.class).is_some());
        is_possible && !language.takes_anything(except) && !is_keyword
    };
    !except.has_hole() && lengths(except, frame).any(meets)
}

/// Each clause's scope rule, if Redex can substitute into the sugar's uses and still choose the right clause.
pub fn check<'r>(
    language: &Language,
    sugar: &Sugar,
    all_scopes: &'r [Vec<ScopeRule>],
    index: usize,
) -> Exported<Vec<&'r ScopeFacts>> {
    let mut all: Vec<&ScopeFacts> = Vec::new();
    for ScopeRule { clause, facts: known } in &all_scopes[index] {
        let (facts, earlier) = (known.as_ref().unwrap_or(&BINDS_NOTHING), &sugar.clauses[..all.len()]);
        if earlier.iter().zip(&all).any(|(other, &known)| may_be_confused(language, (other, known), (clause, facts))) {
            let why =
                "which clause applies depends on how an argument was written, and Redex sees only what it has come to";
            return Err(Unsupported::new(clause.left.span, why));
        }
        check_calls(language, clause)?;
        let is_hidden =
            earlier.iter().any(|other| other.premises.is_empty() && language.covers(&other.left, &clause.left));
        let may_bind = |var: &Var| language.is_unexamined(var.class) || is_variable_class(language, var.class);
        if known.is_none() && !is_hidden && clause.left.vars().any(may_bind) {
            return Err(Unsupported::new(
                clause.left.span,
                "this clause has no scope rule, since no sample use of it expands",
            ));
        }
        check_scope(clause, facts)?;
        check_captures(language, clause, facts, all_scopes)?;
        all.push(facts);
    }
    match sugar.clauses.iter().find(|clause| sugar.heads_forms && clause.left.as_name().is_some()) {
        Some(bare) => {
            Err(Unsupported::new(bare.left.span, "Redex would expand the bare name at the head of a use too"))
        }
        None => Ok(all),
    }
}

fn check_scope(clause: &Clause, facts: &ScopeFacts) -> Exported<()> {
    let unsupported = |index: usize, why: &str| {
        let variable = &clause.variables[index];
        Err(Unsupported::new(variable.span, format!("`{}` {why}", variable.name)))
    };
    if let Some(&binder) = facts.also_references.first() {
        return unsupported(binder, "is both a binder and a reference, so it can be neither replaced nor kept");
    }
    match facts.claims.iter().find(|claim| matches!(claim.extent, ScopeExtent::SomeCopies | ScopeExtent::Irregular)) {
        Some(claim) => {
            unsupported(claim.term, "is only sometimes under a binder, so no replacement in it is always right")
        }
        None => Ok(()),
    }
}

/// The metalanguage sees an argument as it was written.
fn check_calls(language: &Language, clause: &Clause) -> Exported<()> {
    let why = "it examines a term as it was written, and Redex sees only what it has come to";
    let is_term = |var: &Var| language.is_term_class(var.class) && language.is_unexamined(var.class);
    let compared = clause
        .equal
        .iter()
        .map(|&(_, other)| &clause.variables[other])
        .find(|one| one.is_term && language.is_unexamined(one.class));
    let examined = examined_call(language, clause, &is_term, &mut Vec::new());
    compared.map(|variable| variable.span).or(examined).map_or(Ok(()), |span| Err(Unsupported::new(span, why)))
}

/// Where a clause does more with a term than put it in a template.
fn examined_call(
    language: &Language,
    clause: &Clause,
    is_term: &dyn Fn(&Var) -> bool,
    seen: &mut Vec<usize>,
) -> Option<Span> {
    let holds_term = |part: &Pattern| part.vars().any(is_term);
    let takes_anything = |part: &Pattern| language.takes_anything(part.unrepeated());
    let in_premise = clause.premises.iter().find_map(|premise| match premise {
        Premise::Where { pattern, .. } if takes_anything(pattern) => None,
        Premise::When(term) | Premise::Where { term, .. } => holds_term(term).then_some(term.span),
    });
    let mut examines = |part: &Pattern| match &part.shape {
        Shape::Call(call) if holds_term(part) => match call.callee {
            Callee::Function(index) if seen.contains(&index) => false,
            Callee::Function(index) => {
                seen.push(index);
                let is_placed = |left: &Pattern| {
                    let parameters: Vec<&Pattern> = left.children().collect();
                    let is_variadic = call.arguments.iter().chain(left.children()).any(|one| one.is_repeat());
                    call.arguments.iter().enumerate().filter(|(_, argument)| holds_term(argument)).all(|(at, _)| {
                        let end = if is_variadic { parameters.len() } else { parameters.len().min(at + 1) };
                        parameters[at.min(end)..end].iter().all(|parameter| takes_anything(parameter))
                    })
                };
                let mut clauses = language.functions[index].clauses.iter();
                clauses.any(|one| !is_placed(&one.left) || examined_call(language, one, is_term, seen).is_some())
            }
            Callee::SyntaxError | Callee::Error | Callee::Capture | Callee::Expand => false,
            _ => true,
        },
        _ => false,
    };
    in_premise.or_else(|| Some(clause.rights().into_iter().flat_map(Pattern::parts).find(|part| examines(part))?.span))
}

/// A name that a sugar captures is the user's only if the user wrote the use. A Redex term does not say who did.
fn check_captures(
    language: &Language,
    clause: &Clause,
    facts: &ScopeFacts,
    all_scopes: &[Vec<ScopeRule>],
) -> Exported<()> {
    for head in clause.right[0].parts().into_iter().filter_map(|part| part.as_list()?.items.first()) {
        let rules =
            head.as_name().and_then(|name| language.sugar_named.get(&name)).map_or(&[][..], |&id| &all_scopes[id]);
        let mut needs = rules.iter().flat_map(|rule| &rule.facts).flat_map(|facts| &facts.needs);
        if let Some(name) =
            needs.find(|name| !facts.needs.contains(name) && !facts.binders.contains(&Binder::Captured(**name)))
        {
            return Err(Unsupported::new(
                head.span,
                format!("in Redex, `{head}` would refer to the user's `{name}` here"),
            ));
        }
        let mut binders = rules.iter().flat_map(|rule| &rule.facts).flat_map(|facts| &facts.binders);
        let is_hidden = |binder: &&Binder| matches!(binder, Binder::Captured(_)) && !facts.binders.contains(binder);
        if let Some(Binder::Captured(name)) = binders.find(is_hidden).filter(|_| !facts.terms.is_empty()) {
            return Err(Unsupported::new(
                head.span,
                format!("in Redex, `{head}` would capture the user's `{name}` here"),
            ));
        }
    }
    Ok(())
}

/// Where a rule looks into a part that no context reaches, as those of an abstract machine do.
pub fn unreached_operand(language: &Language) -> Option<Diagnostic> {
    let frames = || language.classes_of(Role::Contexts).flat_map(|class| &language.class(class).productions);
    let keywords = |form: &Pattern| match form.children().next() {
        Some(head) if let Some(var) = head.as_var() => language.keywords_of(var.class).unwrap_or_default(),
        head => Vec::from_iter(head.and_then(Pattern::as_name)),
    };
    let has_frames = |form: &Pattern| {
        let own = keywords(form);
        let mut others =
            frames().filter(|frame| frame.pattern.as_list().is_some()).map(|frame| keywords(&frame.pattern));
        others.any(|other| other == own || own.iter().any(|name| other.contains(name)))
    };
    let is_examined = |part: &&Pattern| {
        matches!(part.shape, Shape::Plug(..)) || keywords(part).iter().any(|&name| language.is_keyword(name))
    };
    let forms = language.rules.iter().map(|rule| &rule.clause.left).filter(|left| left.as_list().is_some());
    let operand = forms.filter(|left| !has_frames(left)).flat_map(Pattern::children).find(is_examined)?;
    let message = "a sugar's use may be stuck in Redex, which expands one only where a context reaches it";
    Some(Diagnostic::warning(message).at(operand.span, "Treacle expands a use here to match this"))
}
