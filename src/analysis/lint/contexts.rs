//! Faults in a language's contexts: terms with two decompositions, and contexts in which nothing can happen.

use crate::analysis::add_new;
use crate::language::{Class, Clause, Language, Pattern, Production, Rule, Shape, Whole};
use crate::syntax::Diagnostic;
use crate::syntax::declaration::Role;

pub fn check(language: &Language, diagnostics: &mut Vec<Diagnostic>) {
    idle_contexts(language, diagnostics);
    diagnostics.extend(ambiguous_decompositions(language));
}

/// Warnings, in the order of the source. A language that interleaves means its terms to have several decompositions.
pub fn ambiguous_decompositions(language: &Language) -> Vec<Diagnostic> {
    if language.interleaves {
        return Vec::new();
    }
    // Classes share frames, and a union has those of its parts.
    let classes = (0..).zip(&language.classes).filter(|&(id, _)| language.role(id) == Some(Role::Contexts));
    let overlaps = classes.flat_map(|(_, class)| overlaps_in(language, class)).chain(overlaps_of_plugs(language));
    let (mut overlaps, mut reported): (Vec<Overlap>, _) = (overlaps.collect(), Vec::new());
    overlaps.retain(|overlap| add_new(&mut reported, (overlap.later.span, overlap.earlier.span)));
    overlaps.sort_by_key(|overlap| overlap.later.span.start);
    overlaps.into_iter().map(Overlap::warning).collect()
}

/// Two patterns that give one term two decompositions. They may be the same one.
struct Overlap<'l> {
    description: String,
    later: &'l Pattern,
    earlier: &'l Pattern,
    /// What the earlier is called.
    label: &'static str,
}

impl Overlap<'_> {
    fn warning(self) -> Diagnostic {
        let warning = Diagnostic::warning(format!("ambiguous decomposition: {}", self.description));
        match self.later.span == self.earlier.span {
            true => warning
                .at(self.later.span, "a term may match this in two ways, and the leftmost is taken")
                .note("to make each a possible step, say `contexts interleave`"),
            false => warning
                .at(self.later.span, "a term may match this")
                .at(self.earlier.span, format!("and {}", self.label)),
        }
    }
}

/// A term has one decomposition if no frame has its hole in two places, and no two frames, and no frame and rule,
/// match it at once.
fn overlaps_in<'l>(language: &'l Language, class: &'l Class) -> Vec<Overlap<'l>> {
    // Where a frame leaves out some of its forms, only random testing can tell what is left of it.
    let is_plain = |one: &&Production| {
        language.is_plain_frame(&one.pattern)
            && one
                .except
                .iter()
                .all(|except| except.pattern.has_hole() && !language.overlaps(&except.pattern, &one.pattern))
    };
    let frames: Vec<&Pattern> = class.productions.iter().filter(is_plain).map(|one| &one.pattern).collect();
    let names: Vec<String> = match &class.united[..] {
        [] => vec![format!("`{}`", class.name)],
        parts => parts.iter().map(|&part| format!("`{}`", language.class(part).name)).collect(),
    };
    let (name, mut overlaps) = (names.join(" and "), Vec::new());
    for (index, &later) in frames.iter().enumerate() {
        if let Some(&earlier) = frames[..=index].iter().find(|earlier| language.holes_may_part(earlier, later)) {
            let description = match earlier.span == later.span {
                true => format!("a frame of {name} may have its hole in two places"),
                false => format!("two frames of {name} overlap"),
            };
            overlaps.push(Overlap { description, later, earlier, label: "this, which is tried first" });
        }
        let mut rules = language.rules.iter().filter(|rule| class.has_hole && !may_wait(language, &rule.clause));
        if let Some(Rule { name: rule, clause, .. }) = rules.find(|rule| language.overlaps(&rule.clause.left, later)) {
            let description = format!("rule `{rule}` overlaps a frame of {name}");
            overlaps.push(Overlap {
                description,
                later,
                earlier: &clause.left,
                label: "this redex, which is tried first",
            });
        }
    }
    overlaps
}

/// Whether a rule passes a subterm to a premise or to a call that may fail, and so may apply only once that is a value.
fn may_wait(language: &Language, clause: &Clause) -> bool {
    let premises = clause.rights().into_iter().take(clause.premises.len());
    let calls = clause
        .right
        .iter()
        .flat_map(Pattern::parts)
        .filter(|part| super::may_fail(clause, part) && part.as_call().is_some());
    premises.chain(calls).flat_map(Pattern::vars).any(|var| language.is_unexamined(var.class))
}

/// Rules that look for their redexes in different parts of one configuration, such as any of its threads.
fn overlaps_of_plugs(language: &Language) -> Vec<Overlap<'_>> {
    let has_a_plug = |left: &Pattern| left.parts().iter().skip(1).any(|part| matches!(part.shape, Shape::Plug(..)));
    // A premise or a repeated metavariable may pick the part, as a scheduler does.
    let is_free =
        |rule: &&Rule| rule.whole == Whole::No && rule.clause.premises.is_empty() && rule.clause.equal.is_empty();
    let rules: Vec<&Rule> =
        language.rules.iter().filter(is_free).filter(|rule| has_a_plug(&rule.clause.left)).collect();
    let overlap = |(index, later): (usize, &&'_ Rule)| {
        let earlier =
            rules[..=index].iter().position(|one| language.holes_may_part(&one.clause.left, &later.clause.left))?;
        Some((earlier, index))
    };
    let first = rules.iter().enumerate().find_map(overlap).map(|(earlier, later)| (rules[earlier], rules[later]));
    Vec::from_iter(first.map(|(earlier, later)| Overlap {
        description: format!("rule `{}` may find its redex while another part has one too", later.name),
        later: &later.clause.left,
        earlier: &earlier.clause.left,
        label: "this, which is tried first",
    }))
}

/// Contexts in which nothing can happen, and exceptions that leave nothing out.
fn idle_contexts(language: &Language, diagnostics: &mut Vec<Diagnostic>) {
    let main = language.class(language.main_contexts());
    if let Some(frame) = main.productions.first().filter(|_| !main.has_hole) {
        let error =
            Diagnostic::invalid(format!("`{}` has no `hole`, so no rule can apply to a whole program", main.name));
        diagnostics.push(error.at(frame.pattern.span, "expected `hole` as another alternative"));
    }
    for class in language.classes_of(Role::Contexts).map(|class| language.class(class)) {
        let mut exceptions: Vec<&Pattern> =
            class.productions.iter().flat_map(|frame| &frame.except).map(|one| &one.pattern).collect();
        exceptions.sort_by_key(|exception| exception.span.start);
        exceptions.dedup_by_key(|exception| exception.span);
        exceptions.retain(|exception| {
            exception.has_hole() && !class.productions.iter().any(|frame| language.overlaps(&frame.pattern, exception))
        });
        diagnostics.extend(exceptions.iter().map(|idle| {
            Diagnostic::warning("this `except` leaves nothing out").at(idle.span, "no frame of the class is like this")
        }));
    }
}
