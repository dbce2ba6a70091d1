//! The reverse match: how a core form differs from the expansion that it was, and whether its use can differ so.

use std::rc::Rc;

use super::Resugarer;
use crate::desugar::Roles;
use crate::desugar::tags::{NodeId, TagShape, Use};
use crate::rewrite::{Expansion, GlobalContext, Matcher};
use crate::term::{Code, Env, Ident, Indices, Meaning, Position, Scope, Span, StoreCell, Symbol, Term, Terms, deeper};
use crate::trace::two_roles::in_two_roles;

/// What a form's names and slots stand for. Data has none.
#[derive(Clone, Default)]
pub struct ScopedEnv {
    pub scope: Scope,
    pub env: Env,
}

pub struct Reversal<'r> {
    pub resugarer: &'r Resugarer,
    pub cx: &'r GlobalContext,
    /// What stands in a context's hole, and the term that is there, if that is known.
    pub hole: Option<(&'r Rc<StoreCell>, Option<&'r Term>)>,
    /// Whether two terms read the same.
    pub equal: &'r mut dyn FnMut(&Term, &Term) -> bool,
    /// Set if the outcome depended on what is in the hole.
    pub saw_into_hole: bool,
}

/// A term that is now at a place in some source.
struct Edit {
    path: Indices,
    term: Term,
    /// It is only a variable or a quotation that has been read, which is no step.
    is_silent: bool,
}

impl Reversal<'_> {
    /// `None` if the form is no use's. Otherwise the use, or `None` again if the form no longer is its expansion.
    pub fn undo(&mut self, form: &Term, bindings: &ScopedEnv) -> Option<Option<(Term, ScopedEnv)>> {
        let Some(id) = self.resugarer.use_of(self.cx, form) else {
            let is_syntax = form.as_pair()?.value_class().is_none();
            return self
                .resugarer
                .with_atoms_undone(self.cx, form)
                .filter(|_| is_syntax)
                .map(|form| Some((form, bindings.clone())));
        };
        let node = self.resugarer.tags.node(id);
        Some(self.edits(id, node.root, form, bindings).map(|edits| with_edits(self.cx, &node.source, bindings, edits)))
    }

    fn edits(&mut self, id: NodeId, root: u32, now: &Term, bindings: &ScopedEnv) -> Option<Vec<Edit>> {
        let (resugarer, mut edits) = (self.resugarer, Vec::new());
        let node = resugarer.tags.node(id);
        if !resugarer.is_whole && self.is_as_it_was(id, now) {
            return Some(edits);
        }
        match &node.shape {
            // An argument is shown as whatever it has become, and is resugared in its turn.
            _ if node.root != root => {
                let form = resugarer.tags.core_of(id);
                edits.extend((!now.same(form)).then(|| self.edit(Indices::new(), form, now, bindings)).flatten());
            }
            TagShape::Core { form, parts, .. } => match self.still(form, now, bindings) {
                Some((now, bindings)) => {
                    self.elements(form, &now, &bindings, root, &mut Indices::new(), &mut &parts[..], &mut edits)?
                }
                None => edits.extend(self.edit(Indices::new(), form, now, bindings)),
            },
            TagShape::Use { expansion, used } => {
                let edits = deeper(|| self.edits(*expansion, root, now, bindings))
                    .and_then(|edits| self.in_use(&node.source, used, edits, bindings));
                resugarer.matches.update(|(yes, no)| if edits.is_some() { (yes + 1, no) } else { (yes, no + 1) });
                return edits;
            }
        }
        Some(edits)
    }

    /// A form that nothing has happened in has no slot, and is the very one that was tagged.
    fn is_as_it_was(&self, id: NodeId, now: &Term) -> bool {
        now.tag() != 0 && self.resugarer.tags.head(now) == Some(id) && now.same(self.resugarer.tags.core_of(now.tag()))
    }

    /// The term that is at `form`'s place, if it is that same form, in that same environment, part-way evaluated.
    fn still(&mut self, form: &Term, now: &Term, bindings: &ScopedEnv) -> Option<(Term, ScopedEnv)> {
        let mut now = behind_slot(now, bindings);
        if let Some((_, filling)) =
            self.hole.filter(|(hole, _)| matches!(&now, Term::Cell(cell) if Rc::ptr_eq(cell, hole)))
        {
            now = filling.filter(|filling| form.tag() != 0 && syntax_of(filling).tag() == form.tag())?.clone();
            self.saw_into_hole = true;
        }
        let Term::Closure(closure) = &now else {
            return (form.tag() != 0 && now.tag() == form.tag()).then(|| (now, bindings.clone()));
        };
        let Code { syntax, scope, anchor, .. } = &*closure.code;
        let base =
            |scope: &Scope, env: &Env| scope.depth().checked_sub(*anchor).map(|up| env.up(up).top().map(Rc::as_ptr));
        let is_same = form.tag() != 0
            && syntax.tag() == form.tag()
            && base(scope, &closure.env) == base(&bindings.scope, &bindings.env);
        is_same.then(|| (syntax.clone(), ScopedEnv { scope: scope.clone(), env: closure.env.clone() }))
    }

    #[expect(clippy::too_many_arguments, reason = "it walks two terms and a list of parts in step")]
    fn elements(
        &mut self,
        was: &Term,
        now: &Term,
        bindings: &ScopedEnv,
        root: u32,
        path: &mut Indices,
        parts: &mut &[(Position, NodeId)],
        edits: &mut Vec<Edit>,
    ) -> Option<()> {
        let mut present = now.cells();
        for (index, was) in (0..).zip(was.cells()) {
            let now = &present.next()?.head;
            path.push(index);
            match parts.split_first() {
                Some(((at, node), later)) if at.path == *path => {
                    *parts = later;
                    let inner = deeper(|| self.edits(*node, root, now, bindings))?;
                    edits.extend(
                        inner
                            .into_iter()
                            .map(|edit| Edit { path: path.iter().copied().chain(edit.path).collect(), ..edit }),
                    );
                }
                _ if was.head.as_pair().is_some() && now.as_pair().is_some() => {
                    deeper(|| self.elements(&was.head, now, bindings, root, path, parts, edits))?
                }
                _ => edits.extend(self.edit(path.clone(), &was.head, now, bindings)),
            }
            path.pop();
        }
        present.next().is_none().then_some(())
    }

    /// `None` if an atom is as it was, or a variable has only given way to what it was bound to.
    fn edit(&mut self, path: Indices, was: &Term, now: &Term, bindings: &ScopedEnv) -> Option<Edit> {
        let term = behind_slot(now, bindings);
        let is_quotation = |keyword| {
            self.cx.language.form(Some(keyword)).rules.iter().any(|&rule| self.cx.language.rules[rule].is_quotation())
        };
        let bound = match was {
            _ if was.same(&term) || was.as_symbol().is_some_and(|keyword| term.as_symbol() == Some(keyword)) => {
                return None;
            }
            Term::Name(name) => match self.cx.meaning(&bindings.scope, *name) {
                Meaning::Local(address) => bindings.env.get(address).clone(),
                Meaning::Global(cell) => Term::Cell(cell),
                _ => Term::Nil,
            },
            _ => {
                return Some(Edit {
                    path,
                    is_silent: was.at(&[0]).and_then(Term::as_symbol).is_some_and(is_quotation),
                    term: closed(term, now, bindings),
                });
            }
        };
        let is_silent =
            self.cx.language.has_definitions() && matches!(&bound, Term::Cell(cell) if cell.get().same(&term));
        (!bound.same(&term)).then(|| Edit { path, term: closed(term, now, bindings), is_silent })
    }

    /// Edits of an expansion as edits of its use. All must be in arguments, and an argument's copies must agree.
    fn in_use(&mut self, source: &Term, used: &Use, edits: Vec<Edit>, bindings: &ScopedEnv) -> Option<Vec<Edit>> {
        let (mut moved, mut has_copies): (Vec<Edit>, _) = (Vec::new(), false);
        for edit in &edits {
            let Some((path, piece)) = used.in_use(&edit.path) else {
                if edit.is_silent {
                    continue;
                }
                return None;
            };
            for other in used.pieces.iter().filter(|other| piece.may_be_copied && !std::ptr::eq(*other, piece)) {
                let Some(copy) = other.in_expansion(&path) else {
                    if other.from.starts_with(&path) {
                        return None;
                    }
                    continue;
                };
                has_copies = true;
                let unedited = || {
                    Some(Term::closure(
                        Code::in_scope(source.at(&path)?.clone(), Span::NONE, bindings.scope.clone()),
                        bindings.env.clone(),
                    ))
                };
                let copy =
                    edits.iter().find(|edit| edit.path == copy).map(|edit| edit.term.clone()).or_else(unedited)?;
                self.saw_into_hole |= self.hole.is_some_and(|(_, filling)| filling.is_none());
                if !(copy.same(&edit.term) || (self.equal)(&copy, &edit.term)) {
                    return None;
                }
            }
            if !piece.may_be_copied || moved.iter().all(|known| known.path != path) {
                moved.push(Edit { path, term: edit.term.clone(), ..*edit });
            }
        }
        // Copies under different binders may read alike, and still be different terms.
        if has_copies {
            let roles = Roles::of(self.cx, source, Span::NONE, &bindings.scope);
            if roles.parts.iter().any(|part| !in_two_roles(&roles, part).is_empty()) {
                return None;
            }
        }
        let is_examined = |edit: &Edit| used.examined.iter().any(|at| at.path.starts_with(&edit.path));
        (!moved.iter().any(is_examined) || self.expands_the_same(source, used, &moved, bindings)).then_some(moved)
    }

    fn expands_the_same(&self, source: &Term, used: &Use, edits: &[Edit], bindings: &ScopedEnv) -> bool {
        let positions: Vec<_> = edits.iter().map(|edit| Position { root: 0, path: edit.path.clone() }).collect();
        let form = source.fill(positions.iter().map(|at| (at, Term::Slot(slot(0)))));
        let mut matcher = Matcher::of_syntax(self.cx, bindings.scope.clone());
        matches!(matcher.expand(used.sugar, &matcher.root(&form, Span::NONE)), Expansion::To(_, clause) if clause == used.clause)
    }
}

fn slot(index: usize) -> Ident {
    Ident::new(Symbol::slot(index, false), 1)
}

pub(super) fn syntax_of(term: &Term) -> &Term {
    if let Term::Closure(closure) = term { &closure.code.syntax } else { term }
}

fn behind_slot(term: &Term, bindings: &ScopedEnv) -> Term {
    match term {
        Term::Slot(id) | Term::BinderSlot(id) if let Some(address) = bindings.scope.find(*id) => {
            bindings.env.get(address).clone()
        }
        _ => term.clone(),
    }
}

/// A term that stands by itself, for what was found at a place in some syntax.
fn closed(term: Term, found: &Term, bindings: &ScopedEnv) -> Term {
    let is_syntax = found.as_pair().is_some_and(|cell| cell.value_class().is_none());
    if is_syntax {
        Term::closure(Code::in_scope(term, Span::NONE, bindings.scope.clone()), bindings.env.clone())
    } else {
        term
    }
}

fn with_edits(cx: &GlobalContext, source: &Term, bindings: &ScopedEnv, edits: Vec<Edit>) -> (Term, ScopedEnv) {
    if edits.is_empty() {
        return (source.clone(), bindings.clone());
    }
    let names: Vec<Ident> = (0..edits.len()).map(slot).collect();
    let (positions, terms): (Vec<_>, Vec<_>) =
        edits.into_iter().map(|edit| (Position { root: 0, path: edit.path }, edit.term)).unzip();
    let syntax = source.fill(positions.iter().zip(names.iter().copied().map(Term::Slot)));
    (
        syntax,
        ScopedEnv {
            scope: cx.interner.scope(&bindings.scope, &names),
            env: bindings.env.clone().extend(Terms::Many(terms.into())),
        },
    )
}
