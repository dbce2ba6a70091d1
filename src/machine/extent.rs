//! The selected calls that have begun and not returned.
//!
//! The context is captured as such a call begins. Its return is then a value for a captured layer, which is off the
//! machine's fast path, so the steps in between run at full speed. A tail call takes its caller's place.

use super::Machine;
use crate::language::View;
use crate::semantics::{Application, Hiding, Region, Selection};
use crate::term::{Context, Symbol, Term};

/// The regions in which another may begin.
const OPEN_REGIONS: [Region; 2] = [Region::Stepped, Region::Outside];

#[derive(Clone, Default)]
pub struct DynamicExtents {
    /// Innermost last.
    open: Vec<DynamicExtent>,
    /// The selected calls that have returned since the caller last took them, innermost first.
    pub returns: Vec<Return>,
    /// The least depth at which a captured hole has been filled or left, since the caller last took it.
    pub least_left: Option<usize>,
}

#[derive(Clone, Copy)]
struct DynamicExtent {
    /// The depth of the call's context.
    depth: usize,
    region: Region,
    is_selected: bool,
    /// For a sugar's use that began with its operands: the sugar, and the count of steps then.
    use_began: Option<(Symbol, u64)>,
}

#[derive(Clone)]
pub struct Return {
    /// How many selected calls are around it.
    pub level: usize,
    pub value: Term,
}

impl<'s> Machine<'s> {
    /// Cache entries depend on the view, so this comes before the first step.
    pub fn set_view(&mut self, view: View) {
        self.hiding = Hiding::of(view, &self.cx.language).filter(|_| !self.cx.caches_nothing());
        self.selection = Selection::of(self.cx, view);
        // An outline starts with the top-level form, as if that were a call.
        if let Some(selection) = self.selection.filter(|selection| selection.is_outline) {
            self.extents.open =
                vec![DynamicExtent { depth: 0, region: selection.first_region(), is_selected: true, use_began: None }];
        }
    }

    /// What the form in focus calls.
    pub fn call(&self) -> Option<Application> {
        Application::of(self.cx, &self.focus.cache.code, &self.focus.env, &self.operands[self.focus.base..])
    }

    pub fn region(&self) -> Region {
        let innermost = self.extents.open.last().map(|extent| extent.region);
        innermost.or(self.selection.map(Selection::first_region)).unwrap_or(Region::Stepped)
    }

    /// The region that the step of the form in focus begins, if it begins one.
    pub fn region_entered(&self) -> Option<Region> {
        self.selection?.region_within(&self.call()?, self.region())
    }

    /// Whether the term before the next step is selected.
    pub fn is_selected(&self) -> bool {
        if self.sugar_being_skipped().is_some() {
            return self.extents.open.last().is_some_and(|extent| extent.is_selected);
        }
        let call = || self.next_cause().and_then(|_| self.call());
        self.selection.is_none_or(|selection| selection.selects(call().as_ref(), self.region()))
    }

    /// The sugar whose use the next step is the first of, if that use is skipped and the step is in an operand.
    pub fn sugar_being_skipped(&self) -> Option<Symbol> {
        let (sugar, began) = self.extents.open.last().filter(|extent| extent.region == Region::Skipped)?.use_began?;
        (began == self.steps).then_some(sugar)
    }

    /// How many selected calls are around the form in focus.
    pub fn call_level(&self) -> usize {
        let is_tail_call = self.extents.open.last().is_some_and(|extent| extent.depth == self.depth());
        self.extents.open.len() - usize::from(is_tail_call)
    }

    /// Whether the step of the form in focus might ever begin a region. No superblock takes such a step unasked.
    pub(super) fn is_breakpoint(&self) -> bool {
        let Some((selection, call)) = self.selected_call() else { return false };
        call.may_vary() || OPEN_REGIONS.iter().any(|&around| selection.region_within(&call, around).is_some())
    }

    /// The same, of evaluating its operands.
    pub(super) fn are_operands_a_breakpoint(&self) -> bool {
        let Some((selection, call)) = self.selected_call() else { return false };
        OPEN_REGIONS.iter().any(|&around| selection.region_within_operands(&call, around).is_some())
    }

    fn selected_call(&self) -> Option<(Selection<'s>, Application)> {
        Some((self.selection?, self.call()?))
    }

    /// Before the step at a breakpoint.
    #[cold]
    pub(super) fn open_call(&mut self) {
        let Some((selection, call)) = self.selected_call().filter(|_| self.breaks) else { return };
        if let Some(region) = selection.region_within(&call, self.region()) {
            self.capture();
            self.open_extent(&call, (self.depth(), region), None);
        }
    }

    /// Before the operands at a breakpoint.
    #[cold]
    pub(super) fn open_use(&mut self) {
        if let Some(call) = self.call().filter(|_| self.breaks) {
            self.capture();
            self.open_use_at(&call, self.depth());
        }
    }

    /// For the reference stepper, which has entered the layers of the context that `before` lacks.
    pub(super) fn open_uses_since(&mut self, before: &Context) {
        let (context, shared) = (self.rest.clone(), self.rest.shared_depth(before));
        let entered: Vec<_> = context.layers().take_while(|layer| layer.depth > shared).collect();
        for layer in entered.into_iter().rev() {
            if let Some(call) = Application::of(self.cx, &layer.code, &layer.env, &[]) {
                self.open_use_at(&call, layer.depth - 1);
            }
        }
    }

    fn open_use_at(&mut self, call: &Application, depth: usize) {
        if let Some(region) = self.selection.and_then(|one| one.region_within_operands(call, self.region())) {
            self.open_extent(call, (depth, region), call.own_name().map(|sugar| (sugar, self.steps)));
            self.pause_soon();
        }
    }

    fn open_extent(&mut self, call: &Application, (depth, region): (usize, Region), use_began: Option<(Symbol, u64)>) {
        let is_selected = self.selection.is_some_and(|selection| selection.selects(Some(call), self.region()));
        let caller = self.extents.open.pop_if(|caller| caller.depth == depth);
        let is_selected = is_selected || caller.is_some_and(|caller| caller.is_selected);
        self.extents.open.push(DynamicExtent { depth, region, is_selected, use_began });
        self.arm_breakpoints();
    }

    /// Before the next step, or before the next read if reads may be shown.
    fn pause_soon(&mut self) {
        (self.pause_at, self.fast_forward.until) = (self.pause_at.min(self.steps), 0);
        self.pauses_at_reads = self.assigned.is_some() && self.selection.is_some_and(|one| !one.is_outline);
    }

    /// Ends the calls whose contexts are at least this deep. A jump or a stuck term leaves them with no value.
    pub(super) fn close_extents(&mut self, least: usize, value: Option<&Term>) {
        self.extents.least_left = Some(self.extents.least_left.map_or(least, |known| known.min(least)));
        while let Some(extent) = self.extents.open.pop_if(|extent| extent.depth >= least) {
            let (level, value) = (self.extents.open.len(), value.filter(|_| extent.is_selected).cloned());
            self.extents.returns.extend(value.map(|value| Return { level, value }));
            self.pause_soon();
            self.arm_breakpoints();
        }
    }

    pub(super) fn arm_breakpoints(&mut self) {
        self.breaks = self.selection.is_some() && self.region() != Region::Skipped;
    }

    /// Before the context is replaced. A run that shows nothing does not pay for the comparison.
    pub(super) fn leave_for(&mut self, context: &Context) {
        if self.assigned.is_some() || !self.extents.open.is_empty() {
            self.close_extents(self.rest.shared_depth(context) + 1, None);
        }
    }
}
