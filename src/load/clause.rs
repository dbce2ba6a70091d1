//! Compiling one rule, or one clause of a sugar or a metafunction.

use super::names::{Names, as_literal, defined_by};
use super::reach::{Reach, reach, revise};
use super::reader::{Reader, Side};
use super::{binders, configuration, index, inference};
use crate::language::annotate::{self, Purpose};
use crate::language::ellipsis::{self, repeated};
use crate::language::judgment::JudgmentKind;
use crate::language::{Builtin, Call, Callee, ClassKind, Clause, Language, Pattern, Premise, Shape, Variable, Whole};
use crate::rewrite::GlobalContext;
use crate::syntax::declaration::{self, Rewrite, WrittenResult};
use crate::syntax::{Diagnostic, Spanned};
use crate::term::{Symbol, Term};

#[derive(Clone, Copy, PartialEq)]
pub enum ClauseKind {
    Rule,
    Sugar,
    Function,
    /// It matches a whole form as a rule does, and sees syntax as a sugar does.
    Definition,
}

pub fn compile(
    cx: &GlobalContext,
    names: &mut Names,
    kind: ClauseKind,
    rewrite: &Rewrite,
) -> Result<(Clause, Whole), Diagnostic> {
    let language = &*cx.language;
    let mut reader = Reader::new(names);
    let mut clause = read(language, &mut reader, kind, rewrite)?;
    check_calls(&clause, kind)?;
    let kind = if kind == ClauseKind::Definition { ClauseKind::Sugar } else { kind };
    if kind != ClauseKind::Sugar {
        make_binders_fresh(cx, &mut reader, &mut clause, kind);
    }
    clause.variables = reader.variables;

    let count = clause.variables.len();
    let (mut lefts, mut rights) = clause.sides_mut();
    let opens = kind != ClauseKind::Sugar && binders::in_rule(cx, count, &mut lefts, &mut rights);
    for left in lefts {
        annotate::pattern(language, left, if kind == ClauseKind::Sugar { Purpose::Sugar } else { Purpose::Rule });
    }
    for right in rights {
        if kind == ClauseKind::Sugar {
            binders::mark(cx, right);
        }
        // Where a language interleaves, a value may have steps left in it.
        if !language.interleaves {
            mark_values(cx, right, kind);
        }
    }
    clause.opens = opens;
    for premise in &mut clause.premises {
        // A judgment's outputs are no form.
        let Premise::Where { pattern, term: Pattern { shape: Shape::Call(call), .. }, .. } = premise else { continue };
        let mut outputs = call.callee.judgment().map(|_| pattern);
        for _ in 0..if matches!(call.callee, Callee::Derivations(_)) { 3 } else { 1 } {
            let Some(list) = outputs.take() else { break };
            if let Shape::List(list) = &mut list.shape {
                (list.keyword_free, list.is_term) = (false, false);
            }
            outputs = list.children_mut().next();
        }
    }

    let (lefts, variables) = (clause.lefts().into_iter().cloned().collect::<Vec<_>>(), clause.variables.clone());
    for right in clause.sides_mut().1 {
        ellipsis::finish(right, &variables, &lefts.iter().collect::<Vec<_>>())?;
    }
    for right in clause.right.iter_mut().filter(|_| kind == ClauseKind::Rule) {
        configuration::mark_rebuilt(language, &clause.left, right);
    }
    match (kind, &mut clause.left.shape) {
        (ClauseKind::Sugar, _) => annotate::pin(language, &mut clause),
        (ClauseKind::Function, Shape::List(arguments)) => (arguments.keyword_free, arguments.is_term) = (false, false),
        (ClauseKind::Rule, Shape::Plug(context, redex)) if context.class == language.main_contexts() => {
            let whole = Whole::AtFocus(context.index);
            clause.left = (**redex).clone();
            return Ok((clause, whole));
        }
        (ClauseKind::Rule, Shape::Plug(..)) => return Ok((clause, Whole::WhenStuck)),
        (ClauseKind::Rule, _) => annotate::mark_discarded_contexts(&mut clause),
        _ => {}
    }
    Ok((clause, Whole::No))
}

fn read(language: &Language, reader: &mut Reader, kind: ClauseKind, rewrite: &Rewrite) -> Result<Clause, Diagnostic> {
    let left = read_left(reader, kind, rewrite)?;
    let equal = std::mem::take(&mut reader.equal);
    let mut premises = Vec::new();
    for premise in &rewrite.premises {
        premises.push(match premise {
            declaration::WrittenPremise::When(condition)
                if let Some(premise) = judged(language, reader, condition)? =>
            {
                premise
            }
            declaration::WrittenPremise::When(condition) => Premise::When(reader.read(Side::Right, condition)?),
            declaration::WrittenPremise::Where(pattern, term) => {
                let term = reader.read(Side::Right, term)?;
                let pattern = reader.read(Side::Left, pattern)?;
                Premise::Where { pattern, equal: std::mem::take(&mut reader.equal), term }
            }
        });
    }
    let result = |WrittenResult { template, repeated: dots }: &WrittenResult| {
        reader
            .read(Side::Right, template)
            .map(|result| if *dots { repeated(result, 0, template.1.end) } else { result })
    };
    let right = rewrite.right.iter().map(result).collect::<Result<_, _>>()?;
    Ok(Clause { left, variables: Vec::new(), equal, premises, right, fresh: Vec::new(), opens: false })
}

/// A premise that is an instance of a judgment matches its outputs against a call with its inputs.
fn judged(
    language: &Language,
    reader: &mut Reader,
    (term, span): &Spanned<Term>,
) -> Result<Option<Premise>, Diagnostic> {
    let (negated, collected) = (inference::argument_of("not", term), inference::argument_of("all", term));
    let instance = negated.or(collected).unwrap_or(term);
    let is_a_call = instance.at(&[0]).and_then(Term::as_symbol) == Some(Symbol::CALL);
    let Some((index, arguments)) = language.judgment_of(instance).filter(|_| !is_a_call) else { return Ok(None) };
    let judgment = &language.judgments[index];
    if judgment.kind == JudgmentKind::External {
        return Ok(None);
    }
    let (mut inputs, mut outputs) = (Vec::new(), Vec::new());
    for (argument, (_, is_output)) in arguments.into_iter().zip(judgment.positions()) {
        if is_output { outputs.push(argument) } else { inputs.push(reader.read(Side::Right, &argument)?) }
    }
    let known = reader.variables.len();
    let outputs = inference::list(outputs, *span);
    let (callee, outputs) = match (negated, collected) {
        (Some(_), _) => (Callee::NoDerivation(index), outputs),
        (_, Some(_)) => (Callee::Derivations(index), inference::list(vec![outputs, (Term::name("..."), *span)], *span)),
        _ => (Callee::Judgment(index), outputs),
    };
    let pattern = reader.read(Side::Left, &outputs)?;
    // What a derivation that does not exist would have given cannot be used.
    if matches!(callee, Callee::NoDerivation(_)) {
        reader.variables[known..].iter_mut().for_each(|variable| variable.name = Symbol::new("_"));
    }
    let call = Call { name: Symbol::new(&judgment.declared().to_string()), callee, arguments: inputs, sealed: false };
    let term = Pattern { shape: Shape::Call(call), span: *span };
    Ok(Some(Premise::Where { pattern, equal: std::mem::take(&mut reader.equal), term }))
}

/// A sugar's name is a name however it is spelled. A metafunction's left side is the list of its arguments.
fn read_left(reader: &mut Reader, kind: ClauseKind, rewrite: &Rewrite) -> Result<Pattern, Diagnostic> {
    let (left, span) = &rewrite.left;
    let first = left.as_pair().filter(|_| as_literal(left).is_none());
    let in_braces = first.is_some_and(|cell| cell.head.as_symbol() == Some(Symbol::CALL));
    let shape = match (kind, first) {
        (ClauseKind::Rule | ClauseKind::Definition, _) => return reader.read(Side::Left, &rewrite.left),
        (ClauseKind::Function, None) => {
            return Err(
                Diagnostic::invalid("a metafunction is called in braces").at(*span, format!("expected `{{{left} …}}`"))
            );
        }
        (ClauseKind::Function, _) => Shape::List(reader.read_rest(&rewrite.left, 1 + usize::from(in_braces))?),
        (ClauseKind::Sugar, _) if in_braces => {
            return Err(
                Diagnostic::invalid("a sugar is written in round brackets").at(*span, "braces are for `function`")
            );
        }
        (ClauseKind::Sugar, None) => Shape::Literal(Term::symbol(reader.names.sugar(defined_by(rewrite)?))),
        (ClauseKind::Sugar, Some(head)) => {
            let mut list = reader.read_rest(&rewrite.left, 1)?;
            list.items.insert(
                0,
                Pattern {
                    shape: Shape::Literal(Term::symbol(reader.names.sugar(defined_by(rewrite)?))),
                    span: head.span,
                },
            );
            Shape::List(list)
        }
    };
    Ok(Pattern { shape, span: *span })
}

fn check_calls(clause: &Clause, kind: ClauseKind) -> Result<(), Diagnostic> {
    for part in clause.lefts().into_iter().chain(clause.rights()).flat_map(Pattern::parts) {
        let message = match (&part.shape, kind) {
            (Shape::Plug(..), ClauseKind::Sugar | ClauseKind::Definition) => {
                "a sugar cannot match a context: it is expanded before anything runs".to_owned()
            }
            (Shape::Call(call), ClauseKind::Sugar | ClauseKind::Definition) if call.callee.needs_a_run() => {
                format!("a sugar cannot call `{}`: it is expanded before anything runs", call.name)
            }
            (Shape::Call(call), ClauseKind::Sugar | ClauseKind::Definition) if call.callee.judgment().is_some() => {
                "a sugar cannot use a judgment: it is expanded before anything runs".to_owned()
            }
            (Shape::Call(call), ClauseKind::Rule) if matches!(call.callee, Callee::Capture) => {
                "only a sugar can `capture` a name".to_owned()
            }
            (Shape::Call(call), ClauseKind::Rule | ClauseKind::Sugar)
                if matches!(call.callee, Callee::Directive(_)) =>
            {
                format!("only a `definition` can call `{}`", call.name)
            }
            _ => continue,
        };
        return Err(Diagnostic::invalid(message).at(part.span, "not allowed here"));
    }
    Ok(())
}

/// Turns each binder of the template's own that a call needs into a metavariable, bound afresh at each firing.
fn make_binders_fresh(cx: &GlobalContext, reader: &mut Reader, clause: &mut Clause, kind: ClauseKind) {
    let needs_a_run = |part: &&Pattern| matches!(&part.shape, Shape::Call(call) if call.callee.needs_a_run());
    let Some(class) = reader.names.class_of_kind(ClassKind::Builtin(Builtin::Variable)) else { return };
    let mut fresh = Vec::new();
    // A sugar may call a metafunction too, and can have no fresh variables.
    for right in clause
        .sides_mut()
        .1
        .into_iter()
        .filter(|right| kind == ClauseKind::Rule || right.parts().iter().any(needs_a_run))
    {
        for name in binders::passed_to_calls(cx, right) {
            let index = reader.variables.len();
            reader.variables.push(Variable {
                name,
                class,
                ellipses: Vec::new(),
                span: right.span,
                pinned: false,
                is_term: false,
            });
            fresh.push(index);
            right.each_part_mut(&mut |part| {
                if part.as_name() == Some(name) {
                    part.shape = Shape::Var(reader.occurrence(index));
                }
            });
        }
    }
    clause.fresh = fresh;
}

/// Marks the forms that are values whatever was matched, which are then built as data and never examined.
fn mark_values(cx: &GlobalContext, right: &mut Pattern, kind: ClauseKind) {
    let language = &*cx.language;
    let is_closed = |part: &Pattern| match &part.shape {
        Shape::Var(var) => {
            language.is_value_class(var.class)
                || (kind == ClauseKind::Rule && language.class(var.class).kind != ClassKind::Builtin(Builtin::Variable))
        }
        _ => part.as_name().is_none_or(|name| language.is_keyword(name)),
    };
    let class_of = |part: &Pattern| {
        let is_form = part.as_list().is_some_and(|list| annotate::is_headed_by_keyword(language, list));
        let class =
            (is_form && part.parts().into_iter().all(is_closed)).then(|| index::value_class(language, part))??;
        Some((class, part.parts().len()))
    };
    let classes: Vec<_> = right.parts().into_iter().map(class_of).collect();
    let reach = if classes.iter().any(Option::is_some) { reach(cx, right) } else { Vec::new() };
    let is_inert = |reach: &Reach| reach.binds_for.is_none() && (kind == ClauseKind::Sugar || reach.binders.is_empty());
    revise(right, |id, part| {
        if let Shape::List(list) = &mut part.shape {
            list.value_class =
                classes[id].filter(|(_, parts)| reach[id..id + parts].iter().all(is_inert)).map(|(class, _)| class);
        }
    });
}
