//! The productions that could write a node: those whose term matches it, with a fitting part in each hole.
//!
//! It differs from `rewrite`'s matcher in that it ranks matches. A part that fits no production of its hole's sort is
//! only a fault, since the rest of the term should still be written in the syntax.

use smallvec::SmallVec;

use super::Unparser;
use super::tree::{PhraseId, PhraseKind, is_same_atom};
use crate::language::concrete::{HoleContent, HoleKind, Item, LayoutStyle, Repetition, SortId};
use crate::language::{Pattern, Repeat, Shape};
use crate::term::deeper;

/// How many parts must be written in foreign brackets.
type Faults = usize;

pub type Matches = SmallVec<[Match; 1]>;

#[derive(Clone)]
pub struct Match {
    pub notation: usize,
    pub faults: Faults,
    /// For each hole.
    pub fillings: Vec<Filling>,
}

#[derive(Clone, Default)]
pub enum Filling {
    #[default]
    Unfilled,
    One(PhraseId),
    /// Each comes with whether `...` follows it.
    Many(Vec<(Filling, bool)>),
}

/// A production's holes, at one item of each repetition around.
pub type HoleRow<'m> = SmallVec<[&'m Filling; 8]>;

/// Where in a production's term a match has got to.
#[derive(Clone, Copy)]
struct ProductionSite<'s> {
    holes: &'s [HoleKind],
    ellipses: usize,
}

impl Match {
    pub fn row(&self) -> HoleRow<'_> {
        self.fillings.iter().collect()
    }
}

impl Filling {
    pub fn node(&self) -> Option<PhraseId> {
        if let Filling::One(node) = *self { Some(node) } else { None }
    }

    pub fn items(&self) -> &[(Filling, bool)] {
        if let Filling::Many(items) = self { items } else { &[] }
    }
}

/// How often a repetition is written.
pub fn count(repetition: &Repetition, row: &HoleRow) -> usize {
    let filled = row[repetition.variables.clone()].iter().find(|filling| matches!(filling, Filling::Many(_)));
    filled.map_or(repetition.least, |filling| filling.items().len())
}

/// The holes at one item of a repetition, and whether `...` follows that item.
pub fn row_at<'m>(repetition: &Repetition, row: &HoleRow<'m>, index: usize) -> (HoleRow<'m>, bool) {
    let (mut inner, mut is_repeated) = (row.clone(), false);
    for variable in repetition.variables.clone() {
        if let Some((filling, has_ellipsis)) = row[variable].items().get(index) {
            (inner[variable], is_repeated) = (filling, *has_ellipsis);
        }
    }
    (inner, is_repeated)
}

impl Unparser<'_, '_> {
    /// In the order declared.
    pub(super) fn matches(&self, node: PhraseId) -> &[Match] {
        self.matches[node].get_or_init(|| deeper(|| self.find_matches(node)))
    }

    /// Those that may stand for a member of a sort, with as few faults as any.
    pub(super) fn best_matches(&self, node: PhraseId, sort: SortId) -> impl Iterator<Item = &Match> + Clone {
        let is_included =
            move |one: &&Match| self.inverse.includes[sort].contains(&self.syntax.notations[one.notation].sort);
        let all = self.matches(node).iter().filter(is_included);
        let fewest = all.clone().map(|one| one.faults).min();
        all.filter(move |one| Some(one.faults) == fewest)
    }

    fn find_matches(&self, node: PhraseId) -> Matches {
        let inverse = self.inverse;
        let candidates = match self.tree[node].kind {
            PhraseKind::List => {
                self.tree.head(node).and_then(|head| inverse.by_head.get(&head)).unwrap_or(&inverse.headless)
            }
            PhraseKind::Atom(_) => &inverse.atoms,
            _ => return Matches::new(),
        };
        let mut all: Matches = candidates.iter().filter_map(|&notation| self.match_by(notation, node)).collect();
        if let Some(atom) = self.tree.atom(node) {
            // A name that has a production of its own is no variable.
            let is_own = |one: &Match| one.fillings.is_empty();
            let has_own = atom.as_symbol().is_some() && all.iter().any(is_own);
            all.retain(|one| one.faults == 0 && (is_own(one) || !has_own));
            if let Some(magnitude) = self.tree[node].parts.clone().next().filter(|_| all.is_empty()) {
                let negation = |&notation| Match { notation, faults: 0, fillings: vec![Filling::One(magnitude)] };
                all.extend(inverse.negations.iter().map(negation));
            }
        }
        all
    }

    fn match_by(&self, index: usize, node: PhraseId) -> Option<Match> {
        let (notation, holes) = (&self.syntax.notations[index], &self.inverse.holes[index]);
        let mut fillings = vec![Filling::Unfilled; holes.len()];
        let faults = self.matched(&notation.term, node, ProductionSite { holes, ellipses: 0 }, &mut fillings)?;
        let found = Match { notation: index, faults, fillings };
        let is_whole = is_filled(&notation.items, &found.row());
        is_whole.then_some(found)
    }

    fn matched(
        &self,
        pattern: &Pattern,
        node: PhraseId,
        site: ProductionSite,
        fillings: &mut Vec<Filling>,
    ) -> Option<Faults> {
        let mut parts = self.tree[node].parts.clone();
        match (&pattern.shape, &self.tree[node].kind) {
            (_, PhraseKind::Repeated) => None,
            (Shape::Var(var), _) => {
                fillings[var.index] = Filling::One(node);
                self.faults_in(site.holes[var.index].content, node)
            }
            (Shape::Literal(literal), PhraseKind::Atom(atom)) => is_same_atom(literal, atom).then_some(0),
            (Shape::Call(negation), PhraseKind::Atom(_)) if negation.name.text() == "-" => {
                self.matched(negation.arguments.first()?, parts.next()?, site, fillings)
            }
            (Shape::List(list), PhraseKind::Omitted) => {
                let items = &list.items[usize::from(list.head_name().is_some())..];
                self.sequence(items, &vec![node; items.len()], site, fillings).map(|faults| faults + 1)
            }
            (Shape::List(list), PhraseKind::List) if list.tail.is_none() => {
                let mut elements: SmallVec<[PhraseId; 8]> = parts.collect();
                if let Some(&last) =
                    elements.last().filter(|&&last| matches!(self.tree[last].kind, PhraseKind::Omitted))
                {
                    let least = list.items.iter().map(|item| lengths(item, site).0).sum();
                    elements.resize(elements.len().max(least), last);
                }
                let faults = self.sequence(&list.items, &elements, site, fillings)?;
                // A keyword's form is not a call of the keyword.
                let is_keywords = || self.tree.head(node).is_some() && self.matches(elements[0]).is_empty();
                (faults == 0 || list.head_name().is_some() || !is_keywords()).then_some(faults)
            }
            _ => None,
        }
    }

    /// An earlier ellipsis takes as many elements as it can, unless fewer give fewer faults.
    fn sequence(
        &self,
        items: &[Pattern],
        elements: &[PhraseId],
        site: ProductionSite,
        fillings: &mut Vec<Filling>,
    ) -> Option<Faults> {
        let fixed = items.iter().take_while(|item| item.as_repeat().is_none()).count();
        let (before, elements) = elements.split_at_checked(fixed)?;
        if fixed == items.len() && !elements.is_empty() {
            return None;
        }
        let each = items.iter().zip(before).map(|(item, &node)| self.matched(item, node, site, fillings));
        let faults = each.sum::<Option<Faults>>()?;
        let Some((repeat, later)) = items[fixed..].split_first() else { return Some(faults) };

        let total = |bound: fn((usize, usize)) -> usize| {
            later.iter().map(|item| bound(lengths(item, site))).fold(0, usize::saturating_add)
        };
        let (least, most) = lengths(repeat, site);
        let least = least.max(elements.len().saturating_sub(total(|(_, most)| most)));
        let most = most.min(elements.len().checked_sub(total(|(least, _)| least))?);
        let (repeat, mut best) = (repeat.as_repeat()?, None::<(Faults, usize, Vec<Filling>)>);
        let (columns, totals) = self.repeated(repeat, &elements[..most], site);
        for count in (least..totals.len()).rev() {
            let mut tried = fillings.clone();
            let Some(rest) = self.sequence(later, &elements[count..], site, &mut tried) else { continue };
            let found = totals[count] + rest;
            if best.as_ref().is_none_or(|(fewest, ..)| found < *fewest) {
                best = Some((found, count, tried));
            }
            if found == 0 {
                break;
            }
        }
        let (fewest, count, chosen) = best?;
        *fillings = chosen;
        for (variable, mut column) in columns {
            column.truncate(count);
            fillings[variable] = Filling::Many(column);
        }
        Some(faults + fewest)
    }

    /// Matches as many elements as it can. Gives what fills each hole, and the faults in each number of elements.
    fn repeated(&self, repeat: &Repeat, elements: &[PhraseId], site: ProductionSite) -> (Vec<Column>, Vec<Faults>) {
        let mut columns: Vec<Column> = repeat.vars.iter().map(|var| (var.index, Vec::new())).collect();
        let site = ProductionSite { ellipses: site.ellipses + 1, ..site };
        let (mut totals, mut fillings) = (vec![0], vec![Filling::Unfilled; site.holes.len()]);
        for &element in elements {
            let has_ellipsis = matches!(self.tree[element].kind, PhraseKind::Repeated);
            let element = if has_ellipsis { self.tree[element].parts.start } else { element };
            let Some(faults) = self.matched(&repeat.item, element, site, &mut fillings) else { break };
            totals.push(totals[totals.len() - 1] + faults);
            for (variable, column) in &mut columns {
                column.push((std::mem::take(&mut fillings[*variable]), has_ellipsis));
            }
        }
        // Under the offside rule, an empty block cannot be written.
        let is_block = |hole: &HoleKind| hole.is_block && hole.lengths.len() == site.ellipses;
        let is_offside = self.syntax.layout.style == LayoutStyle::Offside;
        totals[0] = (is_offside && columns.iter().any(|(variable, _)| is_block(&site.holes[*variable]))).into();
        (columns, totals)
    }

    fn faults_in(&self, content: HoleContent, node: PhraseId) -> Option<Faults> {
        match (content, &self.tree[node].kind) {
            (HoleContent::Anything, _) | (_, PhraseKind::Fold | PhraseKind::Placeholder(..) | PhraseKind::Omitted) => {
                Some(0)
            }
            (HoleContent::Token(class), PhraseKind::Atom(atom)) => self.token_faults(class, atom),
            (HoleContent::Token(_), _) => None,
            (HoleContent::Phrase(sort), _) => {
                let elsewhere = || 1 + self.matches(node).iter().map(|one| one.faults).min().unwrap_or(0);
                Some(self.best_matches(node, sort).next().map_or_else(elsewhere, |best| best.faults))
            }
        }
    }
}

/// A hole, and what fills it at each element that an ellipsis has taken.
type Column = (usize, Vec<(Filling, bool)>);

/// The least and the greatest number of elements that an item of a list may take.
fn lengths(item: &Pattern, site: ProductionSite) -> (usize, usize) {
    let Some(repeat) = item.as_repeat() else { return (1, 1) };
    let declared = repeat.vars.iter().find_map(|var| site.holes[var.index].lengths.get(site.ellipses));
    declared.copied().unwrap_or((0, usize::MAX))
}

/// Whether every hole has a part, and the holes of each repetition have as many as each other.
fn is_filled(items: &[Item], row: &HoleRow) -> bool {
    items.iter().all(|item| match item {
        Item::Phrase { variable, .. } | Item::Token { variable, .. } => row[*variable].node().is_some(),
        Item::Block { variable, .. } => matches!(row[*variable], Filling::Many(_)),
        Item::Repetition(repetition) => {
            let count = count(repetition, row);
            row[repetition.variables.clone()]
                .iter()
                .all(|one| matches!(one, Filling::Unfilled) || one.items().len() == count)
                && (0..count).all(|index| is_filled(&repetition.items, &row_at(repetition, row, index).0))
        }
        Item::Not(_) => true,
        _ => is_filled(item.children(), row),
    })
}
