//! Ellipses: how long each is, and the ways to split a list among several.

use smallvec::SmallVec;

use super::class::Membership;
use super::pattern::{Nodes, is_a_run};
use super::{Constraint, Items, Node, NodeKind, Row, Site, Solved, Store, Unsolved};
use crate::language::{Language, Pattern, Repeat, Shape};

/// How many elements each part of a row takes. The tail is the last part.
pub type Split = SmallVec<[u32; 4]>;

impl<'s> Store<'s> {
    /// The length of a run, if it is known. Otherwise what it depends on is awaited.
    pub fn length(&mut self, run: &'s Pattern, site: Site) -> Solved<Option<usize>> {
        let Some(repeat) = run.as_repeat() else {
            let count = self.build(run.children().next().ok_or(Unsolved::Differs)?, site)?;
            let count = self.known(count)?;
            let NodeKind::Int(count @ 0..0x1000_0000) = self.kind(count) else { return Err(Unsolved::Differs) };
            return Ok(Some(count as usize));
        };
        let mut sequences = repeat.vars.iter().map(|var| self.kind(self.slot(var, site)));
        Ok(sequences.find_map(|kind| if let NodeKind::List(items) = kind { Some(items.len()) } else { None }))
    }

    /// Gives each of a run's sequences its length, which it waits for.
    pub fn enter_run(&mut self, run: &'s Pattern, site: Site) -> Solved<usize> {
        let (length, repeat) = (self.length(run, site)?, run.as_repeat());
        let Some(length) = length else {
            for var in repeat.iter().flat_map(|repeat| &repeat.vars) {
                let sequence = self.value_of(self.slot(var, site), Language::ANY, false);
                self.awaited.push(sequence);
            }
            return Err(Unsolved::Waits);
        };
        repeat.map_or(Ok(()), |repeat| self.set_length(repeat, site, length))?;
        Ok(length)
    }

    pub fn set_length(&mut self, repeat: &Repeat, site: Site, length: usize) -> Solved {
        for var in &repeat.vars {
            let sequence = self.root(self.slot(var, site));
            match self.kind(sequence) {
                NodeKind::List(items) if items.len() == length => {}
                NodeKind::Unset | NodeKind::Unknown(_) => {
                    let elements: Nodes = (0..length).map(|_| self.add(NodeKind::Unset)).collect();
                    let list = self.list(&elements);
                    self.link(sequence, list);
                }
                _ => return Err(Unsolved::Differs),
            }
        }
        Ok(())
    }

    /// A row with a choice of lengths becomes a constraint.
    pub(super) fn match_row(&mut self, row: Row<'s>, list: Node, site: Site) -> Solved {
        let runs = row.items.iter().filter(|part| is_a_run(part)).count();
        let is_direct = match self.kind(list) {
            NodeKind::List(items) => row.tail.is_some() || items.len() == row.items.len(),
            _ => row.tail.is_some(),
        };
        if runs == 0 && is_direct && self.fixed(list) >= row.items.len() {
            let (NodeKind::List(items) | NodeKind::Dotted(items)) = self.kind(list) else {
                return Err(Unsolved::Differs);
            };
            for (at, part) in row.items.iter().enumerate() {
                self.match_pattern(part, self.item(items, at), site)?;
            }
            let Some(tail) = row.tail else { return Ok(()) };
            let rest = self.after(list, row.items.len());
            return self.match_pattern(tail, rest, site);
        }
        let list = self.flattened(list);
        match self.kind(list) {
            NodeKind::List(items) if runs == 1 && row.tail.is_none() && row.items.iter().any(Pattern::is_repeat) => {
                let slack = (items.len() + 1).checked_sub(row.items.len()).ok_or(Unsolved::Differs)? as u32;
                let split: Split = row.items.iter().map(|part| if part.is_repeat() { slack } else { 1 }).collect();
                self.match_split(row, list, site, &split)
            }
            _ if runs == 0 && (self.fixed(list) < row.items.len() || row.tail.is_none()) => {
                let built = self.build_sized(row, site)?;
                self.unify(built, list)
            }
            _ => {
                self.deferred.push(Constraint::Fits(list, row, site, None));
                Ok(())
            }
        }
    }

    /// The list that is to be split among a row. With none, the row has been built and made equal to the term.
    pub fn list_to_split(&mut self, row: Row<'s>, found: Node, site: Site) -> Solved<Option<Node>> {
        let found = self.expose(found)?;
        let list = self.flattened(found);
        let end = if let NodeKind::Dotted(items) = self.kind(list) { self.item(items, items.len() - 1) } else { list };
        if self.as_unknown(end).is_none() {
            return Ok(Some(list));
        }
        let deferred = self.deferred.len();
        match self.build_sized(row, site) {
            Err(Unsolved::Waits) => {
                self.deferred.truncate(deferred);
                self.wait_for(end)
            }
            built => self.unify(built?, list).map(|()| None),
        }
    }

    /// The next way after `last` in which a row's single elements agree with a list. Earlier runs start shortest.
    pub fn next_split(&mut self, row: Row<'s>, list: Node, site: Site, last: Option<&Split>) -> Solved<Option<Split>> {
        let (mut split, mut free) = (Split::new(), SmallVec::<[usize; 4]>::new());
        for (at, part) in row.items.iter().enumerate() {
            let length = if is_a_run(part) { self.length(part, site)? } else { Some(1) };
            free.extend(length.is_none().then_some(at));
            split.push(length.unwrap_or(0) as u32);
        }
        free.extend(row.tail.map(|_| split.len()));
        split.extend(row.tail.map(|_| 0));
        let is_proper = matches!(self.kind(list), NodeKind::List(_));
        let slack = (self.fixed(list) as u32).checked_sub(split.iter().sum());
        match (slack.filter(|_| is_proper || row.tail.is_some()), free.last()) {
            (Some(slack), Some(&at)) => split[at] = slack,
            (Some(0), None) => {}
            _ => return Ok(None),
        }
        let mut is_new = last.is_none();
        let mut split = last.cloned().unwrap_or(split);
        while std::mem::take(&mut is_new) || advance(&mut split, &free) {
            self.cx.limits.signal.poll()?;
            match self.split_agrees(row, list, site, &split) {
                Membership::No => {}
                Membership::Maybe if site.agreeing.is_some() => {
                    let matched = (0..site.agreeing.map_or(0, usize::from)).map(|index| site.variable(index));
                    return self.wait_for_any_in(&matched.chain([list]).collect::<Nodes>());
                }
                _ => return Ok(Some(split)),
            }
        }
        Ok(None)
    }

    fn split_agrees(&self, row: Row, list: Node, site: Site, split: &Split) -> Membership {
        let (NodeKind::List(items) | NodeKind::Dotted(items)) = self.kind(list) else { return Membership::Yes };
        let starts = split.iter().scan(0, |start, &length| Some(std::mem::replace(start, *start + length as usize)));
        let singles = row.items.iter().zip(starts).filter(|(part, _)| !is_a_run(part));
        singles.map(|(part, at)| self.agrees(part, self.item(items, at), Some(site))).min().unwrap_or(Membership::Yes)
    }

    pub fn match_split(&mut self, row: Row<'s>, list: Node, site: Site, split: &Split) -> Solved {
        let items = if let NodeKind::List(items) | NodeKind::Dotted(items) = self.kind(list) {
            items
        } else {
            Items::default()
        };
        let mut start = 0;
        for (part, &length) in row.items.iter().zip(split) {
            let end = start + length as usize;
            match &part.shape {
                Shape::Repeat(repeat) => self.match_run(repeat, items.slice(start, end), site)?,
                _ if is_a_run(part) => {}
                _ => self.match_pattern(part, self.item(items, start), site)?,
            }
            start = end;
        }
        let Some(tail) = row.tail else { return Ok(()) };
        let rest = self.after(list, start);
        self.match_pattern(tail, rest, site)
    }

    fn match_run(&mut self, repeat: &'s Repeat, found: Items, site: Site) -> Solved {
        let lone = repeat.item.as_var().filter(|var| self.language.is_unexamined(var.class));
        if let Some(sequence) = lone.map(|var| self.slot(var, site))
            && matches!(self.entry(sequence).kind, NodeKind::Unset)
        {
            let list = self.add_ranked(NodeKind::List(found), u32::MAX);
            self.link(sequence, list);
            return Ok(());
        }
        self.set_length(repeat, site, found.len())?;
        (0..found.len())
            .try_for_each(|turn| self.match_pattern(&repeat.item, self.item(found, turn), site.at_turn(turn)))
    }
}

/// Moves on to the next way of sharing elements among the free parts, if there is one.
fn advance(split: &mut Split, free: &[usize]) -> bool {
    let Some(giver) = free.iter().rposition(|&at| split[at] > 0).filter(|&giver| giver > 0) else { return false };
    let rest = std::mem::take(&mut split[free[giver]]) - 1;
    split[free[giver - 1]] += 1;
    split[free[free.len() - 1]] = rest;
    true
}
