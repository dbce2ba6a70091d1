//! Operands that need no frame: a variable, a form that is one step from its value, or such a form over variables.
//!
//! A shortcut takes the same steps as the long way, and changes nothing unless it gets to the value.

use super::Machine;
use super::plan::{Action, Case, Cause, Goto, Sweep};
use super::select::Facts;
use super::site::Site;
use crate::rewrite::{Check, Operation, Path, Recipe, Registers, Test};
use crate::term::{ClassId, Term};

/// What a site's first case allows.
pub enum Shortcut {
    /// It silently gives the value in this cell.
    Read(Path),
    /// It gives a term at once.
    Leaf,
    /// It evaluates operands, which may all be read.
    Flat,
}

impl Shortcut {
    pub fn of(case: &Case) -> Option<Shortcut> {
        let step = match &case.action {
            Action::Value(_) => return Some(Shortcut::Leaf),
            Action::Evaluate(_) => return Some(Shortcut::Flat),
            Action::Step(step) if matches!(step.cause, Cause::Rule(_)) => step,
            _ => return None,
        };
        let [result] = &step.results[..] else { return None };
        let (Goto::Term(recipe), None, []) = (&result.goto, &result.context, &result.effects[..]) else { return None };
        let read = step.is_silent.then(|| cell_read_by(&case.checks, recipe)).flatten();
        Some(read.map_or(Shortcut::Leaf, |cell| Shortcut::Read(cell.clone())))
    }
}

/// The cell, if all that these do is to see that it holds a value, and give that.
fn cell_read_by<'c>(checks: &'c [Check], recipe: &Recipe) -> Option<&'c Path> {
    let (before, rest) = checks.split_at(checks.iter().position(|check| matches!(check, Check::Let(_)))?);
    let [Check::Let(Operation::Primitive(primitive, paths)), after @ ..] = rest else { return None };
    let [cell @ (Path::Local(_) | Path::Constant(_))] = &paths[..] else { return None };
    let is_cell_test =
        |check: &Check| matches!(check, Check::Test(path, Test::Kind(_) | Test::Value(_)) if path.same(cell));
    let is_value_test = |check: &Check| matches!(check, Check::Test(Path::Operand(0), Test::Value(Some(_))));
    let gives_it = matches!(recipe, Recipe::Read(Path::Operand(0)));
    (primitive.name == "get" && gives_it && before.iter().all(is_cell_test) && after.iter().all(is_value_test))
        .then_some(cell)
}

impl Machine<'_> {
    /// The value of one of `around`'s operands, which shares its environment.
    #[inline(always)]
    pub(super) fn value_by_shortcut(&mut self, site: &Site, class: ClassId, around: &Sweep) -> Option<Term> {
        let (_, shortcut) = site.shortcut.get()?.as_ref().filter(|(known, _)| *known == class)?;
        let is_free = self.steps < self.pause_at && !self.pauses_at_reads;
        let is_skimmed = || around.is_unseen && self.steps < self.skim.until && site.code.scope.top().is_library;
        if !is_free && !is_skimmed() {
            return None;
        }
        let base = self.operands.len();
        let value = match shortcut {
            Shortcut::Read(cell) => return self.read(cell),
            Shortcut::Leaf => self.leaf(site, base),
            Shortcut::Flat => self.flat(site, base),
        };
        self.drop_operands(base);
        value
    }

    #[inline(always)]
    fn read(&self, cell: &Path) -> Option<Term> {
        let Term::Cell(cell) = cell.get(&self.registers()) else { return None };
        let (value, language) = (cell.get(), &self.setup.language);
        (language.has_one_value_class && language.value_class(&value).is_some()).then_some(value)
    }

    /// The site's operands, if it has any, start at `base`.
    #[inline(always)]
    fn passes(&mut self, case: &Case, base: usize) -> bool {
        let facts = Facts {
            setup: self.setup,
            env: &self.focus.env,
            base,
            context: &self.rest,
            is_captured: false,
            blame: self.blame,
        };
        facts.pass(&case.checks, &mut self.operands)
    }

    #[inline(always)]
    fn leaf(&mut self, site: &Site, base: usize) -> Option<Term> {
        let cases = site.cases.borrow();
        let case = cases.first()?;
        let (recipe, counter) = match &case.action {
            Action::Value(recipe) => (recipe, None),
            Action::Step(step) if let Goto::Term(recipe) = &step.results[0].goto => {
                (recipe, (!step.is_silent).then_some(step.counter))
            }
            _ => return None,
        };
        if !self.passes(case, base) {
            return None;
        }
        let value = recipe.make(&Registers { operands: &self.operands[base..], ..self.registers() });
        self.setup.language.value_class(&value)?;
        if let Some(counter) = counter {
            (self.steps, self.silent_steps, self.expansions_in_a_row) = (self.steps + 1, 0, 0);
            self.counts.steps[counter] += 1;
        }
        Some(value)
    }

    #[inline(always)]
    fn flat(&mut self, site: &Site, base: usize) -> Option<Term> {
        let cases = site.cases.borrow();
        let case = cases.first()?;
        let Action::Evaluate(sweep) = &case.action else { return None };
        let finished = sweep.finished_if_reached()?;
        if !matches!(finished.shortcut.get(), Some(Some((class, Shortcut::Leaf))) if *class == sweep.class)
            || !self.passes(case, base)
        {
            return None;
        }
        self.drop_operands(base);
        for operand in &sweep.operands {
            let Goto::Site(inner, env) = &operand.goto else { return None };
            let Some(Some((class, Shortcut::Read(cell)))) = inner.shortcut.get() else { return None };
            let value = self.read(cell).filter(|_| *class == operand.class && env.is_here())?;
            self.operands.push(value);
        }
        self.leaf(finished, base)
    }
}
