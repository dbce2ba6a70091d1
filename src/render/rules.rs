//! Derived rules in the notation of language files, and the parts of them that LaTeX sets too.

use unicode_width::UnicodeWidthStr;

use super::layout::{Breaks, Doc, Markup};
use super::{ASIDE, Page};
use crate::analysis::{Derived, Formula, FormulaKind, Reduction, Section};
use crate::language::{Pattern, Premise};
use crate::rewrite::GlobalContext;
use crate::syntax::Spanned;
use crate::syntax::declaration::{Claim, Role};
use crate::term::Symbol;

const BETWEEN_PREMISES: &str = "    ";

pub fn rules(cx: &GlobalContext, page: Page, all: &[Derived]) -> String {
    let (mut text, aside) = (String::new(), |text: &str| page.paint(ASIDE, text));
    for (derived, is_alternative) in grouped(all) {
        let line = match derived {
            Derived::Class(name, all) => {
                let start = format!("{name} ::= ");
                let lines = alternatives(cx, all).lay_out(page.narrowed(start.width()).width).text;
                aside(&start) + &lines.replace('\n', &format!("\n{}", " ".repeat(start.width())))
            }
            Derived::Equation(equation) => relation(cx, page, "", "=", equation),
            Derived::Production { role, class, form } => {
                let start = format!("{} {class} ::=", role.keyword());
                let start = if is_alternative { " ".repeat(start.width() - 1) + &aside("|") } else { aside(&start) };
                format!("{start} {}", cx.pattern_text(form))
            }
            Derived::Binding(form, claims) => {
                let claims: Vec<String> = claims.iter().map(|one| claim(one).on_one_line().text).collect();
                format!("{} {} {}", aside("binding"), cx.pattern_text(form), claims.join("  "))
            }
            Derived::Rule(name, reduction) => relation(cx, page, &format!("rule {name}"), "-->", reduction),
            Derived::TypeRule { name, premises, conclusion } => type_rule(cx, page, *name, premises, conclusion),
            Derived::Comment(comment) => aside(&format!("; {comment}")),
        };
        text += &(line + "\n");
    }
    text
}

pub fn definition(cx: &GlobalContext, page: Page, sections: &[Section]) -> String {
    let section = |Section { heading, groups }: &Section| {
        let blocks = groups.iter().flat_map(|group| group.chunk_by(|one, _| !matches!(one, Derived::TypeRule { .. })));
        format!(";;; {heading}\n\n{}", blocks.map(|block| rules(cx, page, block)).collect::<Vec<_>>().join("\n"))
    };
    sections.iter().map(section).collect::<Vec<_>>().join("\n")
}

fn relation(
    cx: &GlobalContext,
    page: Page,
    start: &str,
    sign: &str,
    Reduction { left, right, premises }: &Reduction,
) -> String {
    let (left, right) = (cx.pattern_text(left), cx.pattern_text(right));
    let gap = if start.width() + left.width() + right.width() + 6 > page.width { "\n  " } else { " " };
    let premises: String = premises.iter().map(|one| format!("\n  {}", premise(one).on_one_line().text)).collect();
    let start = if start.is_empty() { String::new() } else { page.paint(ASIDE, start) + " " };
    format!("{start}{left}{gap}{sign} {right}{premises}")
}

pub(super) fn alternatives<'t>(cx: &'t GlobalContext, all: &'t [Vec<Pattern>]) -> Doc<'t> {
    let alternative = |(place, forms): (usize, &'t Vec<Pattern>)| {
        let bar = (place > 0).then(|| Doc::Row(vec![Doc::text("|").marked(Markup::Sign("\\mid")), Doc::text(" ")]));
        let except = forms[1..]
            .iter()
            .flat_map(|frame| [Doc::text(" "), word("except"), Doc::text(" "), Doc::phrase(cx, frame)]);
        Doc::Row(bar.into_iter().chain([Doc::phrase(cx, &forms[0])]).chain(except).collect())
    };
    Doc::words(all.iter().enumerate().map(alternative))
}

fn type_rule(cx: &GlobalContext, page: Page, name: Symbol, premises: &[Formula], conclusion: &Formula) -> String {
    let line =
        |row: Vec<Doc>| row.into_iter().map(|one| one.on_one_line().text).collect::<Vec<_>>().join(BETWEEN_PREMISES);
    let rows: Vec<String> =
        in_rows(cx, premises, page.narrowed(name.text().width() + 1).width).into_iter().map(line).collect();
    let conclusion = formula(cx, conclusion).on_one_line().text;
    let width = rows.iter().map(|row| row.width()).fold(conclusion.width(), usize::max);
    let centred = |row: &String| " ".repeat((width - row.width()) / 2) + row;
    let bar = page.paint(ASIDE, &format!("{} {name}", "─".repeat(width)));
    rows.iter().map(centred).chain([bar, centred(&conclusion)]).collect::<Vec<_>>().join("\n")
}

/// With each run of contexts sorted by class. `true` marks one that continues the declaration before it.
pub(super) fn grouped(all: &[Derived]) -> Vec<(&Derived, bool)> {
    let class = |one: &Derived| match one {
        Derived::Production { role: Role::Contexts, class, .. } => Some(*class),
        _ => None,
    };
    let mut sorted = Vec::new();
    for run in all.chunk_by(|a, b| class(a).and(class(b)).is_some()) {
        let first = |one| run.iter().position(|other| class(other) == class(one));
        let mut places: Vec<_> = (0..run.len()).map(|place| (first(&run[place]), place)).collect();
        places.sort_unstable();
        sorted.extend(places.into_iter().map(|(first, place)| (&run[place], first != Some(place))));
    }
    sorted
}

/// Premises side by side, in as many rows as they need.
pub(super) fn in_rows<'t>(cx: &'t GlobalContext, premises: &'t [Formula], room: usize) -> Vec<Vec<Doc<'t>>> {
    let (mut rows, mut used): (Vec<Vec<Doc>>, _) = (Vec::new(), 0);
    for premise in premises.iter().map(|one| formula(cx, one)) {
        used += BETWEEN_PREMISES.len() + premise.width();
        match rows.last_mut().filter(|_| used <= room) {
            Some(row) => row.push(premise),
            None => {
                used = premise.width();
                rows.push(vec![premise]);
            }
        }
    }
    rows
}

pub(super) fn formula<'t>(
    cx: &'t GlobalContext,
    Formula { kind, assumptions, sides, is_repeated }: &'t Formula,
) -> Doc<'t> {
    let (side, sign) = (|at: usize| Doc::phrase(cx, &sides[at]), |text, tex| Doc::text(text).marked(Markup::Sign(tex)));
    let assumed = |one: &'t Pattern| {
        let mut parts: Vec<Doc> = one.unrepeated().children().map(|part| Doc::phrase(cx, part)).collect();
        parts.splice(1..1, (parts.len() > 1).then(|| sign(":", ":")));
        if one.is_repeat() { Doc::words(parts).repeated() } else { Doc::words(parts) }
    };
    let whole = Doc::words(match kind {
        FormulaKind::Has => {
            let mut context: Vec<Doc> =
                [sign("Γ", "\\Gamma")].into_iter().chain(assumptions.iter().map(assumed)).collect();
            context[..assumptions.len()].iter_mut().for_each(|one| *one = Doc::Row(vec![one.clone(), sign(",", ",")]));
            [context, vec![sign("⊢", "\\vdash"), side(0), sign(":", ":"), side(1)]].concat()
        }
        FormulaKind::Below => vec![side(0), sign("<:", "<:"), side(1)],
        FormulaKind::Equal => vec![side(0), sign("=", "="), side(1)],
        FormulaKind::Opens => {
            let call = Doc::list("{", vec![Doc::text("open"), side(0), side(1)], "}", Breaks::Call);
            vec![side(2), sign("=", "="), call]
        }
        FormulaKind::Holds => (0..sides.len()).map(side).collect(),
        FormulaKind::Absent => vec![side(0), sign("∉", "\\notin"), side(1)],
    });
    if *is_repeated { whole.repeated() } else { whole }
}

pub(super) fn claim<'t>(claim: &Claim) -> Doc<'t> {
    let name = |(name, _): &Spanned<Symbol>| {
        Doc::text(name.text()).marked(if name.text() == "..." { Markup::Ellipsis } else { Markup::Metavariable })
    };
    let names = |all: &[Spanned<Symbol>]| Doc::words(all.iter().map(name));
    Doc::words(match claim {
        Claim::Binds { binders, bodies } => vec![word("binds"), names(binders), word("in"), names(bodies)],
        Claim::Assigns(variable) => vec![word("assigns"), name(variable)],
        Claim::Encloses(body) => vec![word("encloses"), name(body)],
        Claim::Distinct => vec![word("distinct")],
    })
}

pub(super) fn premise<'t>(premise: &Premise) -> Doc<'t> {
    Doc::words(match premise {
        Premise::When(test) => vec![word("when"), Doc::pattern(test)],
        Premise::Where { pattern, term, .. } => {
            vec![word("where"), Doc::pattern(pattern), Doc::text("="), Doc::pattern(term)]
        }
    })
}

fn word<'t>(text: &str) -> Doc<'t> {
    Doc::text(text).marked(Markup::Word)
}
