//! Why this step: the contexts that lead to its redex, and the clause that applies there.

use super::scene::cause_line;
use super::text::{Ink, Line, hanging, lines};
use crate::language::{Clause, Variable};
use crate::machine::Cause;
use crate::rewrite::{GlobalContext, Matcher, Status};
use crate::term::{Code, Env, Layer, Span, SugarId, Symbol, Term};
use crate::trace::{Printer, Walker};

/// Of a deep context, only so many layers are listed: the outermost, and the innermost.
const LISTED: (usize, usize) = (4, 16);
/// A context's form is cut to this many columns, to leave room for what is said of it.
const FORM_WIDTH: usize = 44;

pub fn why(walker: &Walker) -> Vec<Line> {
    let (machine, cx, printer) = (&walker.machine, walker.machine.cx, &mut walker.side_printer());
    let Some(cause) = machine.next_cause() else { return lines(Ink::Aside, "no step follows in this form") };
    let mut all = contexts(walker, printer);
    let (clause, terms) = machine.inspect(|matcher, form| match cause {
        Cause::Rule(rule) => {
            let rule = &cx.language.rules[rule];
            (&rule.clause, matcher.bindings_of_rule(rule, form))
        }
        Cause::Sugar { sugar, clause } => {
            let clause = &cx.sugar(sugar).clauses[clause];
            (clause, matcher.bindings_of_use(sugar, clause, form))
        }
    });
    let place = cx.sources.describe(clause.left.span);
    let redex = printer.excerpt(&machine.form().get(cx));
    all.push(Line::of(Ink::Aside, "the redex is ").and(Ink::Redex, &redex));
    all.push(Line::of(Ink::Aside, "by ").then(cause_line(cx, cause)).and(Ink::Aside, &format!(", at {place}")));
    all.extend(hanging(Line::of(Ink::Plain, "  "), lines(Ink::Plain, &as_written(cx, clause))));
    let named = clause.variables.iter().zip(terms).filter(|(variable, _)| variable.name.text() != "_");
    let mut bound: Vec<Line> = named.filter_map(|(variable, term)| Some(binding(printer, variable, &term?))).collect();
    bound.dedup();
    all.extend(hanging(Line::of(Ink::Aside, "with "), bound));
    all
}

fn contexts(walker: &Walker, printer: &mut Printer) -> Vec<Line> {
    let (cx, context) = (walker.machine.cx, walker.machine.context());
    let omitted = LISTED.0 + 1..=context.depth().saturating_sub(LISTED.1);
    let mut row = |layer: &Layer| {
        let form = printer.excerpt(&layer.plug(Term::name("□")));
        (Line::of(Ink::Plain, &form).clipped(FORM_WIDTH), reason(cx, layer))
    };
    let mut rows: Vec<_> =
        context.layers().filter(|layer| !omitted.contains(&layer.depth)).map(|layer| row(layer)).collect();
    rows.reverse();
    let width = rows.iter().map(|(form, _)| form.width()).max().unwrap_or(0);
    let line = |(form, reason): (Line, Line)| {
        let gap = " ".repeat(width + 2 - form.width());
        Line::of(Ink::Plain, "  ").then(form).and(Ink::Plain, &gap).then(reason)
    };
    let mut all: Vec<Line> = rows.into_iter().map(line).collect();
    if !omitted.is_empty() {
        all.insert(LISTED.0, Line::of(Ink::Aside, &format!("  ⋯ {} more", omitted.count())));
    }
    let heading = if all.is_empty() { "the context is empty" } else { "in these contexts, outermost first" };
    all.insert(0, Line::of(Ink::Aside, heading));
    all
}

/// The sugar that is about to expand, or else the innermost that the redex comes from or is inside.
pub fn nearest_sugar(Walker { machine, .. }: &Walker) -> Option<Symbol> {
    let cx = machine.cx;
    let next = machine.next_cause().filter(|cause| matches!(cause, Cause::Sugar { .. }));
    next.map(|cause| cause.name(cx)).or_else(|| {
        machine.captured().layers().find_map(|layer| {
            let used = sugar_used(cx, &layer.code).map(|sugar| cx.sugar(sugar).name);
            cx.maker(layer.code.syntax.origin()).or(used)
        })
    })
}

fn sugar_used(cx: &GlobalContext, code: &Code) -> Option<SugarId> {
    let mut matcher = Matcher::of_syntax(cx, code.scope.clone());
    matcher.sugar_of(&matcher.root(&code.syntax, code.span))
}

/// What makes a layer a context: a production of the core's, or the derivation for a sugar.
fn reason(cx: &GlobalContext, layer: &Layer) -> Line {
    let public = |name| cx.language.spellings.public(name);
    let reason = match sugar_used(cx, &layer.code) {
        Some(sugar) => {
            Line::of(Ink::Strong, "derived").and(Ink::Aside, &format!(" for {}", public(cx.sugar(sugar).name)))
        }
        None => Line::of(Ink::Aside, &production(cx, layer).unwrap_or_default()),
    };
    let maker = layer.code.syntax.origin().maker().map(|maker| format!(", from {}", public(maker)));
    reason.and(Ink::Aside, &maker.unwrap_or_default())
}

fn production(cx: &GlobalContext, layer: &Layer) -> Option<String> {
    // No value could be mistaken for this.
    let unfinished = Term::closure(Code::top(Term::list([Term::name("□")]), Span::NONE), Env::default());
    let (code, operands) = (Code::top(Term::Operand(0), Span::NONE), [layer.plug(unfinished)]);
    let mut matcher = Matcher::of_run(cx, (&code, true), &Env::default(), &operands, &[Status::Open]);
    let form = matcher.with_own_position(matcher.root(&code.syntax, Span::NONE));
    let mut candidates = matcher.candidates(layer.class, &form);
    let production = candidates.find(|production| matches!(matcher.hole_by(production, &form), Ok(Some(_))))?;
    Some(cx.pattern_text(&production.pattern))
}

/// The declaration that a clause is from; or for a sugar that the program defined, its pattern and its template.
fn as_written(cx: &GlobalContext, clause: &Clause) -> String {
    let declaration = cx.language.declaration_at(clause.left.span);
    let text = |span| cx.sources.containing(span).map(|source| source.text[source.range(span)].to_owned());
    declaration.and_then(|(_, span)| text(span)).unwrap_or_else(|| {
        let sides = [&clause.left].into_iter().chain(&clause.right);
        sides.map(|side| text(side.span).unwrap_or_else(|| side.to_string())).collect::<Vec<_>>().join(" = ")
    })
}

fn binding(printer: &mut Printer, variable: &Variable, term: &Term) -> Line {
    let text = match variable.ellipses.len() {
        0 => printer.excerpt(term),
        _ if term.as_pair().is_none() => "nothing".to_owned(),
        _ => {
            let mut items: Vec<_> = term.cells().take(LISTED.1).map(|cell| printer.excerpt(&cell.head)).collect();
            items.extend(term.cells().nth(LISTED.1).map(|_| "…".to_owned()));
            items.join(" ")
        }
    };
    let name = format!("{}{}", variable.name, " ...".repeat(variable.ellipses.len()));
    Line::of(Ink::Strong, &name).and(Ink::Aside, " = ").and(Ink::Plain, &text)
}
