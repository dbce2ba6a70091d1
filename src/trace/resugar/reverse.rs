//! The reverse match: how a core form differs from the expansion that it was, and whether its use can differ so.

use std::rc::Rc;

use super::Resugarer;
use crate::analysis::Roles;
use crate::analysis::tags::{NodeId, Path, Shape, Use};
use crate::rewrite::{Expansion, Inspection, Setup};
use crate::term::{Code, Env, Ident, Meaning, Position, Scope, Span, StoreCell, Symbol, Term, Terms, deeper};
use crate::trace::readback::in_two_roles;

/// What a form's names and slots stand for. Data has none.
#[derive(Clone, Default)]
pub struct Scene {
    pub scope: Scope,
    pub env: Env,
}

pub struct Reversal<'r> {
    pub resugarer: &'r Resugarer,
    pub setup: &'r Setup,
    /// What stands in a context's hole, and the term that is there, if that is known.
    pub hole: Option<(&'r Rc<StoreCell>, Option<&'r Term>)>,
    /// Whether two terms read the same.
    pub equal: &'r mut dyn FnMut(&Term, &Term) -> bool,
    /// Set if the outcome depended on what is in the hole.
    pub saw_into_hole: bool,
}

/// A term that is now at a place in some source.
struct Edit {
    path: Path,
    term: Term,
    /// It is only a variable or a quotation that has been read, which is no step.
    is_silent: bool,
}

impl Reversal<'_> {
    /// `None` if the form is no use's. Otherwise the use, or `None` again if the form no longer is its expansion.
    pub fn undo(&mut self, form: &Term, scene: &Scene) -> Option<Option<(Term, Scene)>> {
        let Some(id) = self.resugarer.use_of(self.setup, form) else {
            let is_syntax = form.as_pair()?.value_class().is_none();
            return self
                .resugarer
                .with_atoms_undone(self.setup, form)
                .filter(|_| is_syntax)
                .map(|form| Some((form, scene.clone())));
        };
        let node = self.resugarer.tags.node(id);
        Some(self.edits(id, node.root, form, scene).map(|edits| with_edits(self.setup, &node.source, scene, edits)))
    }

    fn edits(&mut self, id: NodeId, root: u32, now: &Term, scene: &Scene) -> Option<Vec<Edit>> {
        let (resugarer, mut edits) = (self.resugarer, Vec::new());
        let node = resugarer.tags.node(id);
        if !resugarer.is_whole && self.is_as_it_was(id, now) {
            return Some(edits);
        }
        match &node.shape {
            // An argument is shown as whatever it has become, and is resugared in its turn.
            _ if node.root != root => {
                let form = resugarer.tags.core_of(id);
                edits.extend((!now.same(form)).then(|| self.edit(Path::new(), form, now, scene)).flatten());
            }
            Shape::Core { form, parts, .. } => match self.still(form, now, scene) {
                Some((now, scene)) => {
                    self.elements(form, &now, &scene, root, &mut Path::new(), &mut &parts[..], &mut edits)?
                }
                None => edits.extend(self.edit(Path::new(), form, now, scene)),
            },
            Shape::Use { expansion, used } => {
                let edits = deeper(|| self.edits(*expansion, root, now, scene))
                    .and_then(|edits| self.in_use(&node.source, used, edits, scene));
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
    fn still(&mut self, form: &Term, now: &Term, scene: &Scene) -> Option<(Term, Scene)> {
        let mut now = behind_slot(now, scene);
        if let Some((_, filling)) =
            self.hole.filter(|(hole, _)| matches!(&now, Term::Cell(cell) if Rc::ptr_eq(cell, hole)))
        {
            now = filling.filter(|filling| form.tag() != 0 && syntax_of(filling).tag() == form.tag())?.clone();
            self.saw_into_hole = true;
        }
        let Term::Closure(closure) = &now else {
            return (form.tag() != 0 && now.tag() == form.tag()).then(|| (now, scene.clone()));
        };
        let Code { syntax, scope, anchor, .. } = &*closure.code;
        let base =
            |scope: &Scope, env: &Env| scope.depth().checked_sub(*anchor).map(|up| env.up(up).top().map(Rc::as_ptr));
        let is_same = form.tag() != 0
            && syntax.tag() == form.tag()
            && base(scope, &closure.env) == base(&scene.scope, &scene.env);
        is_same.then(|| (syntax.clone(), Scene { scope: scope.clone(), env: closure.env.clone() }))
    }

    #[expect(clippy::too_many_arguments, reason = "it walks two terms and a list of parts in step")]
    fn elements(
        &mut self,
        was: &Term,
        now: &Term,
        scene: &Scene,
        root: u32,
        path: &mut Path,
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
                    let inner = deeper(|| self.edits(*node, root, now, scene))?;
                    edits.extend(
                        inner
                            .into_iter()
                            .map(|edit| Edit { path: path.iter().copied().chain(edit.path).collect(), ..edit }),
                    );
                }
                _ if was.head.as_pair().is_some() && now.as_pair().is_some() => {
                    deeper(|| self.elements(&was.head, now, scene, root, path, parts, edits))?
                }
                _ => edits.extend(self.edit(path.clone(), &was.head, now, scene)),
            }
            path.pop();
        }
        present.next().is_none().then_some(())
    }

    /// `None` if an atom is as it was, or a variable has only given way to what it was bound to.
    fn edit(&mut self, path: Path, was: &Term, now: &Term, scene: &Scene) -> Option<Edit> {
        let term = behind_slot(now, scene);
        let is_quotation = |keyword| {
            self.setup
                .language
                .form(Some(keyword))
                .rules
                .iter()
                .any(|&rule| self.setup.language.rules[rule].is_quotation())
        };
        let bound = match was {
            _ if was.same(&term) || was.as_symbol().is_some_and(|keyword| term.as_symbol() == Some(keyword)) => {
                return None;
            }
            Term::Name(name) => match self.setup.meaning(&scene.scope, *name) {
                Meaning::Local(address) => scene.env.get(address).clone(),
                Meaning::Global(cell) => Term::Cell(cell),
                _ => Term::Nil,
            },
            _ => {
                return Some(Edit {
                    path,
                    is_silent: was.at(&[0]).and_then(Term::as_symbol).is_some_and(is_quotation),
                    term: closed(term, now, scene),
                });
            }
        };
        let is_silent =
            self.setup.language.has_definitions() && matches!(&bound, Term::Cell(cell) if cell.get().same(&term));
        (!bound.same(&term)).then(|| Edit { path, term: closed(term, now, scene), is_silent })
    }

    /// Edits of an expansion as edits of its use. All must be in arguments, and an argument's copies must agree.
    fn in_use(&mut self, source: &Term, used: &Use, edits: Vec<Edit>, scene: &Scene) -> Option<Vec<Edit>> {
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
                        Code::in_scope(source.at(&path)?.clone(), Span::NONE, scene.scope.clone()),
                        scene.env.clone(),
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
            let roles = Roles::of(self.setup, source, Span::NONE, &scene.scope);
            if roles.parts.iter().any(|part| !in_two_roles(&roles, part).is_empty()) {
                return None;
            }
        }
        let is_examined = |edit: &Edit| used.examined.iter().any(|at| at.path.starts_with(&edit.path));
        (!moved.iter().any(is_examined) || self.expands_the_same(source, used, &moved, scene)).then_some(moved)
    }

    fn expands_the_same(&self, source: &Term, used: &Use, edits: &[Edit], scene: &Scene) -> bool {
        let positions: Vec<_> = edits.iter().map(|edit| Position { root: 0, path: edit.path.clone() }).collect();
        let form = source.fill(positions.iter().map(|at| (at, Term::Slot(slot(0)))));
        let mut inspection = Inspection::of_syntax(self.setup, scene.scope.clone());
        matches!(inspection.expand(used.sugar, &inspection.root(&form, Span::NONE)), Expansion::To(_, clause) if clause == used.clause)
    }
}

fn slot(index: usize) -> Ident {
    Ident::new(Symbol::slot(index, false), 1)
}

pub(super) fn syntax_of(term: &Term) -> &Term {
    if let Term::Closure(closure) = term { &closure.code.syntax } else { term }
}

fn behind_slot(term: &Term, scene: &Scene) -> Term {
    match term {
        Term::Slot(id) | Term::BinderSlot(id) if let Some(address) = scene.scope.find(*id) => {
            scene.env.get(address).clone()
        }
        _ => term.clone(),
    }
}

/// A term that stands by itself, for what was found at a place in some syntax.
fn closed(term: Term, found: &Term, scene: &Scene) -> Term {
    let is_syntax = found.as_pair().is_some_and(|cell| cell.value_class().is_none());
    if is_syntax {
        Term::closure(Code::in_scope(term, Span::NONE, scene.scope.clone()), scene.env.clone())
    } else {
        term
    }
}

fn with_edits(setup: &Setup, source: &Term, scene: &Scene, edits: Vec<Edit>) -> (Term, Scene) {
    if edits.is_empty() {
        return (source.clone(), scene.clone());
    }
    let names: Vec<Ident> = (0..edits.len()).map(slot).collect();
    let (positions, terms): (Vec<_>, Vec<_>) =
        edits.into_iter().map(|edit| (Position { root: 0, path: edit.path }, edit.term)).unzip();
    let syntax = source.fill(positions.iter().zip(names.iter().copied().map(Term::Slot)));
    (
        syntax,
        Scene {
            scope: setup.interner.scope(&scene.scope, &names),
            env: scene.env.clone().extend(Terms::Many(terms.into())),
        },
    )
}
