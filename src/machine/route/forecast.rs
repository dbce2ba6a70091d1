//! The state that the machine would be in, partway along a route, in terms of its state at the start.

use std::rc::Rc;

use super::super::plan::Sweep;
use super::super::site::Site;
use super::instruction::EnvPath;
use super::knowledge::Knowledge;
use super::tally::Tally;
use crate::rewrite::Path;
use crate::term::{BlameChange, CellKind, ClassId, Ident, Variants};

#[derive(Clone)]
pub struct Forecast {
    pub at: At,
    pub class: ClassId,
    /// Frames that have not been pushed.
    pub frames: Vec<Pending>,
    pub blame: BlameChange,
    pub tally: Tally,
    /// The sites that the present one was reached through. To meet one again is to loop.
    pub trail: Vec<*const Site>,
    pub moves: usize,

    /// How many operands and environments the instructions so far have left.
    pub made_operands: usize,
    pub made_envs: usize,
    /// Environments and cells that are put off until something needs them, and where they are if it has.
    pub envs: Vec<(Rc<Extension>, Option<usize>)>,
    pub cells: Vec<(Rc<NewCell>, Option<usize>)>,
    pub knowledge: Knowledge,
}

#[derive(Clone)]
pub enum At {
    /// The site's cases before `case` have failed.
    Site { site: Rc<Site>, env: HeldEnv, operands: Vec<Held>, case: usize },
    /// A term that has replaced the form in focus.
    Term { term: Held, is_value: bool },
}

#[derive(Clone)]
pub struct Pending {
    pub sweep: Rc<Sweep>,
    pub env: HeldEnv,
    pub operands: Vec<Held>,
    pub index: usize,
    pub blame: BlameChange,
    pub trail: usize,
}

/// A term that may not have been made yet.
#[derive(Clone)]
pub enum Held {
    At(Path),
    /// By its index in `cells`.
    Cell(usize),
    /// Whether the term at this path is of these variants.
    Is(Path, Variants),
}

/// An environment that may not have been made yet.
#[derive(Clone)]
pub enum HeldEnv {
    At(EnvPath),
    /// By its index in `envs`.
    Extended(usize),
}

pub struct Extension {
    pub parent: HeldEnv,
    pub terms: Vec<Held>,
}

pub struct NewCell {
    pub name: Ident,
    pub kind: CellKind,
    pub content: Held,
}

impl Forecast {
    pub fn at(site: &Rc<Site>, class: ClassId) -> Forecast {
        let operands = (0..site.statuses.len()).map(|index| Held::At(Path::Operand(index))).collect();
        Forecast {
            at: At::Site { site: site.clone(), env: HeldEnv::At(EnvPath::Here { up: 0 }), operands, case: 0 },
            class,
            frames: Vec::new(),
            blame: BlameChange::NONE,
            tally: Tally::default(),
            trail: vec![Rc::as_ptr(site)],
            moves: 0,
            made_operands: site.statuses.len(),
            made_envs: 0,
            envs: Vec::new(),
            cells: Vec::new(),
            knowledge: Knowledge::default(),
        }
    }

    pub fn has_a_next_case(&self) -> bool {
        matches!(&self.at, At::Site { site, case, .. } if site.cases.borrow().iter().skip(*case).any(|case| case.class == self.class))
    }

    pub fn up(&self, env: &HeldEnv, frames: u32) -> HeldEnv {
        match (env, frames) {
            (_, 0) => env.clone(),
            (HeldEnv::Extended(index), _) => self.up(&self.envs[*index].0.parent, frames - 1),
            (HeldEnv::At(EnvPath::Here { up }), _) => HeldEnv::At(EnvPath::Here { up: up + frames }),
            (HeldEnv::At(EnvPath::Of { closure, up }), _) => {
                HeldEnv::At(EnvPath::Of { closure: closure.clone(), up: up + frames })
            }
            (HeldEnv::At(EnvPath::Made(_)), _) => {
                unreachable!("an environment that is made is still known by its parts")
            }
        }
    }
}
