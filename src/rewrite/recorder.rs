//! Recording what a match learns about run-time terms, as guards under which its result can be used again.

use std::rc::Rc;

use super::{At, Guard, Path, Scrutinee, Test};
use crate::term::Term;

/// Past this many guards, a result is used once and not kept.
const MAX_GUARDS: usize = 96;

#[derive(Default)]
pub struct Recorder {
    pub guards: Vec<Guard>,
    /// Whether `guards` covers all that was seen, so that the result can be kept.
    pub reusable: bool,
    /// Whether the result may depend on where the form is written, and not only on what its names mean there.
    pub depends_on_place: bool,
}

impl Recorder {
    /// Records a fact about a run-time term that the outcome depends on.
    #[inline]
    pub(super) fn note(&mut self, scrutinee: &Scrutinee, test: impl FnOnce(&Term) -> Test) {
        if let (At::Data(Some(path)), true) = (&scrutinee.at, self.reusable) {
            self.require(path, test(&scrutinee.term));
        }
    }

    #[inline(never)]
    fn require(&mut self, path: &Path, test: Test) {
        for guard in &mut self.guards {
            match guard {
                Guard::Test(known_path, known) if known_path.same(path) && known.implies(&test) => return,
                Guard::Test(known_path, known @ Test::Value(_)) if known_path.same(path) && test.implies(known) => {
                    return *known = test;
                }
                _ => {}
            }
        }
        if let Test::Same(_, true) = test {
            self.guards.retain(|guard| !matches!(guard, Guard::Test(known, Test::Same(_, false)) if known.same(path)));
        }
        self.record(Guard::Test(path.clone(), test));
    }

    pub(super) fn record(&mut self, guard: Guard) {
        self.reusable &= self.guards.len() < MAX_GUARDS;
        if self.reusable {
            self.guards.push(guard);
        }
    }

    /// Where a run-time term is. Its path is needed only if the result will be kept.
    pub(super) fn data_at(&self, path: impl FnOnce() -> Path) -> At {
        At::Data(self.reusable.then(|| Rc::new(path())))
    }

    pub(super) fn data_within(&self, whole: &Option<Rc<Path>>, part: impl FnOnce(Rc<Path>) -> Path) -> At {
        whole.as_ref().map_or(At::Data(None), |whole| self.data_at(|| part(whole.clone())))
    }
}
