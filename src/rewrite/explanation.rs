//! Why a match failed, as data for a diagnostic.

use super::Scrutinee;
use crate::language::{Call, Callee, ClassKind, Language, Pattern};
use crate::syntax::declaration::Role;
use crate::syntax::plural;
use crate::term::Symbol;

pub enum Miss<'s> {
    Mismatch(&'s Pattern, Scrutinee),
    Unequal(Scrutinee, Scrutinee),
    Lengths((Symbol, usize), (Symbol, usize)),
    Condition(&'s Pattern),
    Undefined(&'s Call, Vec<Scrutinee>),
}

impl Miss<'_> {
    /// In words that follow the name of the rule or the clause. `show` spells what was found.
    pub fn reason(self, language: &Language, mut show: impl FnMut(Scrutinee) -> String) -> String {
        match self {
            Miss::Mismatch(pattern, found) => match bound_otherwise(pattern, &found) {
                Some(name) => {
                    format!("needs {name} as it is bound at the pattern, and this {name} has another binding")
                }
                None => format!("needs {}, and found {}", describe(language, pattern), show(found)),
            },
            Miss::Unequal(a, b) => format!("needs {} and {} to be equal", show(a), show(b)),
            Miss::Lengths((a, count), (b, other)) => {
                format!("needs as many `{b}` as `{a}`, and found {} for {count}", plural(other, "term"))
            }
            Miss::Condition(condition) => format!("needs {condition}, which is false here"),
            Miss::Undefined(Call { callee, .. }, inputs) if let Some(index) = callee.judgment() => {
                let (judgment, mut inputs) = (&language.judgments[index], inputs.into_iter().map(show));
                let arguments = judgment
                    .positions()
                    .map(|(_, is_output)| if is_output { Some("_".to_owned()) } else { inputs.next() });
                let instance = judgment.filled(arguments.flatten(), |word| word.to_string()).join(" ");
                match callee {
                    Callee::NoDerivation(_) => format!("needs ({instance}) to have no derivation, and it has one"),
                    _ => format!("needs a derivation of ({instance}), and there is none"),
                }
            }
            Miss::Undefined(call, arguments) => {
                let arguments: Vec<String> = arguments.into_iter().map(show).collect();
                format!("needs {{{} {}}}, which is undefined", call.name, arguments.join(" "))
            }
        }
    }
}

/// The name that a pattern is, if what failed to match it is spelled the same.
fn bound_otherwise(pattern: &Pattern, found: &Scrutinee) -> Option<Symbol> {
    pattern.as_name().filter(|name| found.term.as_symbol().is_some_and(|found| found.text() == name.text()))
}

fn describe(language: &Language, pattern: &Pattern) -> String {
    let Some(var) = pattern.as_var() else { return pattern.to_string() };
    match language.class(var.class).kind {
        ClassKind::Builtin(builtin) => builtin.description().to_owned(),
        ClassKind::Declared(Role::Values) => "a value".to_owned(),
        ClassKind::Declared(_) => format!("a member of `{}`", language.class(var.class).name),
    }
}

#[derive(Default)]
pub(super) struct Explanation<'s> {
    /// Whether to keep `miss`, which costs a copy of each scrutinee.
    pub is_wanted: bool,
    /// How many patterns and premises have matched so far.
    pub progress: usize,
    /// The failure that came furthest, with its progress.
    pub miss: Option<(usize, Miss<'s>)>,
    /// The outermost call that was last found undefined.
    pub undefined_call: Option<&'s Call>,
    /// The two sequences that an ellipsis last found to differ in length.
    pub unequal_lengths: Option<[(Symbol, usize); 2]>,
}

impl<'s> Explanation<'s> {
    pub fn missed(&mut self, miss: impl FnOnce() -> Miss<'s>) {
        if self.is_wanted && self.miss.as_ref().is_none_or(|(progress, _)| *progress < self.progress) {
            self.miss = Some((self.progress, miss()));
        }
    }

    /// Blames a whole list, unless something in it, past its head, was to blame.
    pub fn missed_list(&mut self, pattern: &'s Pattern, scrutinee: Scrutinee, progress_before: usize) {
        let blames_head = |head: &Pattern| match &self.miss {
            Some((_, Miss::Mismatch(blamed, found))) => {
                std::ptr::eq(*blamed, head) && bound_otherwise(head, found).is_none()
            }
            _ => false,
        };
        let head = pattern.as_list().and_then(|list| list.items.first()).filter(|head| head.as_name().is_some());
        if head.is_some_and(blames_head) || self.miss.as_ref().is_none_or(|(progress, _)| *progress < progress_before) {
            self.miss = Some((self.progress, Miss::Mismatch(pattern, scrutinee)));
        }
    }
}
