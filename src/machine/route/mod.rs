//! Routes: the cases of many hot sites, composed into one run of instructions.
//!
//! A route takes just the steps that its cases would. It saves what lies between them: a check is made once, and a
//! frame, an environment or a cell is made only if it is still needed where the route is left. Where a check fails, the
//! machine is put in the state that it would have reached, and if that happens often, this turning is composed too.

mod compose;
mod follow;
mod forecast;
mod globals;
mod instruction;
mod knowledge;
mod tally;
mod translate;

use std::cell::Cell;
use std::rc::Rc;

use super::Machine;
use super::site::Site;
use crate::term::{ClassId, Env, Term};
use compose::Composer;
use forecast::Forecast;
use globals::Globals;
pub use globals::may_be_assumed;
use instruction::Block;
use tally::Tally;

/// The visits after which a site gets a route, and a turning is composed. Debug builds hurry, to test routes more.
const HOT_SITE: u8 = if cfg!(debug_assertions) { 3 } else { 120 };
const HOT_TURNING: u8 = if cfg!(debug_assertions) { 2 } else { 24 };
/// Past this many instructions, all routes are forgotten, and those that are still hot come back.
const MAX_INSTRUCTIONS: usize = 50_000;

/// Which steps may be taken without a pause.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pace {
    Any,
    /// Those that are skimmed.
    Hidden {
        is_all_hidden: bool,
        stops_for_users: bool,
    },
}

struct Route {
    site: Rc<Site>,
    class: ClassId,
    pace: Pace,
    /// The site's route for another class or pace.
    sibling: u32,
    start: Block,
    extent: Extent,
}

/// How far a route reaches, over all of its turnings.
#[derive(Default)]
struct Extent {
    instructions: Cell<usize>,
    /// No way through it takes more steps, or makes more frames.
    longest: Cell<usize>,
}

#[derive(Default)]
pub struct Routes {
    all: Vec<Route>,
    instructions: Cell<usize>,
    globals: Globals,
}

/// What following a route writes to, besides the machine's own state.
#[derive(Default)]
pub struct Scratch {
    envs: Vec<Env>,
    operands: Vec<Term>,
    /// Those that have been taken since the counts were last brought up to date.
    tallies: Vec<Rc<Tally>>,
    /// Whether the global variables that routes rely on may have changed.
    pub must_check_globals: bool,
}

impl Routes {
    #[inline(always)]
    fn find(&self, site: &Rc<Site>, class: ClassId, pace: Pace) -> Option<&Route> {
        let mut route = self.all.get(site.route.get() as usize)?;
        // The index may be from before the routes were forgotten.
        if !Rc::ptr_eq(&route.site, site) {
            return None;
        }
        while route.class != class || route.pace != pace {
            route = self.all.get(route.sibling as usize)?;
        }
        Some(route)
    }

    fn add(&mut self, machine: &Machine, pace: Pace) {
        let (site, class, extent) = (machine.focus.site.clone(), machine.focus.class, Extent::default());
        let start = Composer::new(machine.setup, self, (&extent, pace), Forecast::at(&site, class)).onward();
        let earlier = site.route.replace(self.all.len() as u32);
        let is_its_own = self.all.get(earlier as usize).is_some_and(|route| Rc::ptr_eq(&route.site, &site));
        let sibling = if is_its_own { earlier } else { Site::NO_ROUTE };
        self.all.push(Route { site, class, pace, sibling, start, extent });
    }
}

impl Machine<'_> {
    /// Goes on by routes for as long as there are any. Gives the program's value, if it gets there.
    #[inline(always)]
    pub(super) fn follow_routes(&mut self) -> Option<Term> {
        let site = &self.focus.site;
        if site.route.get() == Site::NO_ROUTE && site.visits.get() < HOT_SITE {
            site.visits.update(|visits| visits + 1);
            return None;
        }
        let mut routes = self.routes.take().unwrap_or_default();
        let value = self.follow_all(&mut routes);
        self.routes = Some(routes);
        value
    }

    #[inline(never)]
    fn follow_all(&mut self, routes: &mut Routes) -> Option<Term> {
        if std::mem::take(&mut self.scratch.must_check_globals) && !routes.globals.are_as_assumed()
            || routes.instructions.get() > MAX_INSTRUCTIONS
        {
            routes.all.clear();
            routes.instructions.set(0);
            routes.globals.forget();
        }
        loop {
            let (pace, until) = self.pace()?;
            let Some(route) = routes.find(&self.focus.site, self.focus.class, pace) else {
                let visits = &self.focus.site.visits;
                if visits.replace(visits.get().saturating_add(1)) < HOT_SITE {
                    return None;
                }
                visits.set(0);
                routes.add(self, pace);
                continue;
            };
            if !self.has_room_for(route.extent.longest.get(), until) {
                return None;
            }
            match self.follow(routes, route) {
                follow::End::Linked => {}
                follow::End::Halted => return None,
                follow::End::Value(value) => return Some(value),
            }
        }
    }

    /// The pace that is allowed, and up to which count of steps.
    #[inline(always)]
    fn pace(&self) -> Option<(Pace, u64)> {
        if !self.pauses_at_reads {
            return Some((Pace::Any, self.pause_at));
        }
        let pace =
            || Pace::Hidden { is_all_hidden: self.is_within_hidden(), stops_for_users: self.skim.stops_for_users };
        (self.pause_at..self.skim.until).contains(&self.steps).then(|| (pace(), self.skim.until))
    }

    /// Whether no limit can be met within so many steps or frames. A limit is reported only by the long way.
    #[inline(always)]
    fn has_room_for(&self, length: usize, until: u64) -> bool {
        let limits = &self.setup.limits;
        self.steps + length as u64 <= until
            && self.depth() + length < limits.depth
            && self.expansions_in_a_row + length <= limits.expansion_depth
            && self.silent_steps < super::MAX_SILENT_STEPS
    }
}
