//! `derive`.

use super::{Console, Outcome, Program};
use crate::language::judgment::{Judgment, JudgmentKind};
use crate::language::stem;
use crate::render;
use crate::rewrite::GlobalContext;
use crate::search::{DerivationTree, Search, TreeDetail, TypeChecker};
use crate::syntax::{Diagnostic, Spanned, if_flags};
use crate::term::Term;

#[derive(Clone, Copy, PartialEq, Default)]
pub enum DerivationFormat {
    #[default]
    Text,
    /// The conclusion alone.
    Conclusion,
    Latex,
    Html,
}

#[derive(Default)]
pub struct DeriveOptions {
    /// An instance of a judgment, whose term each form of the program takes the place of.
    pub goal: Option<Spanned<Term>>,
    pub format: DerivationFormat,
    /// Whether every derivation is wanted, and not only the first.
    pub all: bool,
    /// Whether the inferences about the sugars' expansions are shown.
    pub expanded: bool,
}

/// A derivation for each form, up to the first that has none. A document has those before it.
pub fn derive(console: &mut Console, cx: &GlobalContext, program: &Program, options: &DeriveOptions) -> Outcome {
    let (mut trees, mut is_first) = (Vec::new(), true);
    let derived = each_derivation(cx, program, options, &mut |tree| match options.format {
        DerivationFormat::Conclusion => console.print(&(render::conclusion(cx, &tree.inferences[0]) + "\n")),
        DerivationFormat::Text => {
            let gap = if std::mem::take(&mut is_first) { "" } else { "\n" };
            console.print(&(gap.to_owned() + &render::derivation(cx, console.page, &tree)))
        }
        _ => {
            trees.push(tree);
            Ok(())
        }
    });
    let printed = match options.format {
        _ if trees.is_empty() && derived.is_err() => Ok(()),
        DerivationFormat::Latex => console.print(&render::latex::derivations(cx, &trees)),
        DerivationFormat::Html => console.print(&render::html::derivations(cx, &trees)),
        _ => Ok(()),
    };
    console.settle(&cx.sources, printed.and(derived))
}

fn each_derivation(
    cx: &GlobalContext,
    program: &Program,
    options: &DeriveOptions,
    show: &mut dyn FnMut(DerivationTree) -> Result<(), Diagnostic>,
) -> Result<(), Diagnostic> {
    let (language, mut search, mut checker) = (&*cx.language, Search::new(cx), None);
    let detail = match options.format {
        DerivationFormat::Conclusion => TreeDetail::Conclusion,
        _ if options.expanded => TreeDetail::Expanded,
        _ => TreeDetail::Surface,
    };
    for form in program {
        let question = options.goal.as_ref().unwrap_or(form);
        let Some((index, arguments)) = language.judgment_of(&question.0) else {
            if options.goal.is_some() {
                return Err(language.no_judgment(question));
            }
            if language.typing().is_err() {
                return Err(language
                    .no_judgment(question)
                    .note(if_flags("--goal says which judgment to derive for a program")));
            }
            let checker = match &mut checker {
                Some(checker) => checker,
                none => none.insert(TypeChecker::new(cx)?),
            };
            checker.check(form)?;
            show(checker.derivation(detail)?)?;
            continue;
        };
        let (judgment, mut arguments) = (&language.judgments[index], arguments);
        if options.goal.is_some() {
            let no_term = || {
                Diagnostic::invalid("this judgment is about no term")
                    .at(question.1, "so the program has no place in it")
            };
            arguments[judgment.subject.ok_or_else(no_term)?] = form.clone();
        }
        search.ask_for(judgment, &arguments.into_iter().map(Some).collect::<Vec<_>>(), &|part| {
            is_blank(cx, judgment, part)
        });
        search.check_inputs()?;
        let mut is_found = false;
        while (options.all || !is_found) && search.next_answer()? {
            is_found = true;
            show(search.derivation(detail)?)?;
        }
        if !is_found {
            return Err(search.why_not()?);
        }
    }
    Ok(())
}

/// Whether a part of an output is `_`, or is spelled as a metavariable for an output.
fn is_blank(cx: &GlobalContext, judgment: &Judgment, part: &Term) -> bool {
    let Some(name) = part.as_symbol().filter(|&name| !cx.language.is_reserved(name)) else { return false };
    let mut outputs =
        judgment.positions().filter(|(_, is_output)| *is_output && judgment.kind != JudgmentKind::External);
    name.text() == "_" || outputs.any(|(var, _)| stem(var.name.text()) == stem(name.text()))
}
