//! Answers that hold wherever a flat form is written. A program has `x`, `(car x)` and `(+ n 1)` in many places, and
//! `semantics` need be asked about only the first of each.

use std::rc::Rc;

use hashbrown::HashMap;
use smallvec::SmallVec;

use super::InlineCache;
use crate::rewrite::{GlobalContext, Guard, Matcher, Operation, Path, Residual, RuleResult, Scrutinee, Status, Target};
use crate::semantics::{Next, Operand};
use crate::term::{ClassId, Ident, Meaning, Origin, StoreCell, Symbol, Term};

/// A longer form is unlikely to be written twice.
const MAX_PARTS: usize = 6;
/// Past this many forms, all are forgotten.
const MAX_FORMS: usize = 1 << 12;
const MAX_ANSWERS: usize = 8;

/// All that `semantics` can see of a form with no list in it, but for where it is written.
#[derive(PartialEq, Eq, Hash)]
pub struct FlatForm {
    class: ClassId,
    /// Of a list: its origin, and whether a template made it.
    stamp: Option<(Origin, bool)>,
    parts: SmallVec<[FlatPart; 4]>,
}

#[derive(PartialEq, Eq, Hash)]
enum FlatPart {
    Operand(usize, Status),
    Integer(i64),
    Boolean(bool),
    Local(Ident, u32, u32),
    /// The world keeps the address in use.
    Global(Ident, *const StoreCell),
    Free(Ident, Symbol),
}

pub struct SharedAnswer {
    pub guards: Vec<Guard>,
    action: SharedAction,
}

enum SharedAction {
    /// The operands, by their places in the form.
    Evaluate(Vec<(usize, ClassId)>),
    Reduce {
        rule: usize,
        result: Path,
    },
}

#[derive(Default)]
pub struct SharedAnswers(HashMap<FlatForm, Vec<Rc<SharedAnswer>>>);

impl FlatForm {
    pub fn of(
        cx: &GlobalContext,
        InlineCache { code, statuses, .. }: &InlineCache,
        class: ClassId,
    ) -> Option<FlatForm> {
        let part = |term: &Term| match *term {
            Term::Operand(index) => Some(FlatPart::Operand(index, statuses[index])),
            Term::Int(value) => Some(FlatPart::Integer(value)),
            Term::False | Term::True => Some(FlatPart::Boolean(matches!(term, Term::True))),
            Term::Name(name) => match cx.meaning(&code.scope, name) {
                Meaning::Local(address) => Some(FlatPart::Local(name, address.up, address.index)),
                Meaning::Global(cell) => Some(FlatPart::Global(name, Rc::as_ptr(&cell))),
                Meaning::Free(keyword) if cx.language.is_keyword(keyword) => Some(FlatPart::Free(name, keyword)),
                Meaning::Free(_) | Meaning::Sugar(_) => None,
            },
            _ => None,
        };
        let Some(list) = code.syntax.as_pair() else {
            return Some(FlatForm { class, stamp: None, parts: [part(&code.syntax)?].into_iter().collect() });
        };
        let is_flat = code.syntax.cells().enumerate().all(|(at, cell)| at < MAX_PARTS && cell.head.as_pair().is_none());
        let parts =
            (is_flat && list.is_proper()).then(|| code.syntax.cells().map(|cell| part(&cell.head)).collect())?;
        // An operand that is not in the form would move the results of the guards.
        let parts: SmallVec<_> = Option::filter(parts, |parts: &SmallVec<_>| {
            parts.iter().filter(|part| matches!(part, FlatPart::Operand(..))).count() == statuses.len()
        })?;
        Some(FlatForm { class, stamp: Some((list.stamp().origin, list.stamp().generated)), parts })
    }
}

impl SharedAnswers {
    pub fn about(&self, form: &FlatForm) -> &[Rc<SharedAnswer>] {
        self.0.get(form).map_or(&[], Vec::as_slice)
    }

    /// Keeps an answer, unless it has code in it or depends on the form's place.
    pub fn offer(&mut self, form: FlatForm, matcher: &Matcher, next: &Next) {
        let place = |Operand { scrutinee, class }: &Operand| match scrutinee.position.path[..] {
            [index] if scrutinee.is_syntax() && !scrutinee.indirect => Some((index as usize, *class)),
            _ => None,
        };
        let action = match next {
            _ if !matcher.recorder.reusable || matcher.recorder.depends_on_place => None,
            Next::Evaluate(operands) => operands.iter().map(place).collect::<Option<_>>().map(SharedAction::Evaluate),
            &Next::Reduce { rule, ref outcomes } => match &outcomes[..] {
                [RuleResult { effects, context: None, target: Target::Term(Residual::Read(path)) }]
                    if effects.is_empty() =>
                {
                    Some(SharedAction::Reduce { rule, result: path.clone() })
                }
                _ => None,
            },
            _ => None,
        };
        let Some((action, guards)) = action.and_then(|action| Some((action, copies(&matcher.recorder.guards)?))) else {
            return;
        };
        if self.0.len() >= MAX_FORMS {
            self.0.clear();
        }
        let answers = self.0.entry(form).or_default();
        answers.truncate(MAX_ANSWERS - 1);
        answers.push(Rc::new(SharedAnswer { guards, action }));
    }
}

impl SharedAnswer {
    /// The answer for another form, as if the matcher had found it.
    pub fn for_form(&self, matcher: &mut Matcher, form: &Scrutinee) -> Next {
        matcher.recorder.guards = copies(&self.guards).unwrap_or_default();
        match &self.action {
            SharedAction::Evaluate(places) => {
                let mut rest = matcher.enter(form.clone());
                let parts: SmallVec<[_; MAX_PARTS]> = std::iter::from_fn(|| matcher.pop(&mut rest)).collect();
                Next::Evaluate(
                    places.iter().map(|&(at, class)| Operand { scrutinee: parts[at].clone(), class }).collect(),
                )
            }
            SharedAction::Reduce { rule, result } => {
                let target = Target::Term(Residual::Read(result.clone()));
                Next::Reduce { rule: *rule, outcomes: vec![RuleResult { effects: Vec::new(), context: None, target }] }
            }
        }
    }
}

/// `None` if any builds something.
fn copies(guards: &[Guard]) -> Option<Vec<Guard>> {
    let copy = |guard: &Guard| match guard {
        Guard::Test(path, test) => Some(Guard::Test(path.clone(), test.clone())),
        Guard::Let(Operation::Primitive(primitive, paths)) => {
            Some(Guard::Let(Operation::Primitive(primitive, paths.clone())))
        }
        Guard::Undefined(primitive, paths) => Some(Guard::Undefined(primitive, paths.clone())),
        _ => None,
    };
    let mut all = Vec::with_capacity(guards.len());
    all.extend(guards.iter().map_while(copy));
    (all.len() == guards.len()).then_some(all)
}
