//! Plain A* over the positions of a game, with a matching as its heuristic, and the rows that it leaves behind.
//!
//! The matching is consistent. So once every node with an f below some bound has been expanded, each of them has that
//! bound less its g, and each of their other successors shows the rest by its matching or by being dead.

use super::encoding::{Bound, Draft, Section};
use super::knowledge::Knowledge;
use super::pattern_table::PatternTable;
use super::positions::{PlacedMove, Placement, Positions};
use super::price_tables::{PriceTables, Stance};
use super::unsupported;
use crate::search::storage::{Entry, Id, OpenList, Tree};
use crate::search::{Budget, Cost, CycleChecking, Halt, Reservation, TieBreak};
use crate::sokoban::analysis::HOPELESS;
use crate::sokoban::matching::Matching;

/// The part of the memory for the search. The rest is for writing it down.
const SEARCH_MEMORY: f64 = 0.45;
/// The clock is read once in so many expansions.
const CLOCK_INTERVAL: usize = 64;
const NO_ROW: u32 = u32::MAX;

pub(super) struct PositionSearch<'a, const N: usize> {
    positions: Positions<'a, N>,
    tree: Tree,
    words: Vec<u64>,
    matching: Matching,
    /// By row of the matching: the stone whose costs it has.
    matched: Vec<Option<Stance>>,
    /// The expanded nodes, in the order of their f. Only the first `complete` are below the bound.
    expanded: Vec<Id>,
    complete: usize,
    /// What has been proved. It is [`Cost::MAX`] if there is no plan.
    pub(super) bound: Cost,
    memory: Reservation,
    budget: Budget,
}

impl<'a, const N: usize> PositionSearch<'a, N> {
    pub(super) fn new(positions: Positions<'a, N>, budget: &Budget) -> Result<Self, Halt> {
        let (stones, budget) = (positions.kinds.len(), budget.portion(SEARCH_MEMORY));
        let bits = positions.starts()[0].packed_bits();
        Ok(Self {
            tree: Tree::new(bits, CycleChecking::Full, &budget)?,
            words: vec![0; bits.div_ceil(u64::BITS as usize)],
            matching: Matching::new(positions.lone.targets.len()),
            matched: vec![None; stones],
            expanded: Vec::new(),
            complete: 0,
            bound: 0,
            memory: budget.empty_reservation(),
            positions,
            budget,
        })
    }

    /// Searches until the `target` is proved, a plan shows that it cannot be, the memory is full, or it `is_late`.
    pub(super) fn run(
        &mut self,
        target: Cost,
        knowledge: Option<&mut Knowledge<N>>,
        is_late: &dyn Fn() -> bool,
    ) -> Result<(), Halt> {
        match self.search(target, knowledge, is_late) {
            Err(Halt::Memory) => Ok(()),
            ended => ended,
        }
    }

    fn search(
        &mut self,
        target: Cost,
        mut knowledge: Option<&mut Knowledge<N>>,
        is_late: &dyn Fn() -> bool,
    ) -> Result<(), Halt> {
        let mut open = OpenList::new(TieBreak::LowH, 0, &self.budget);
        let starts = self.positions.starts();
        let (mut placement, mut after, mut moves) = (starts[0].clone(), Placement::default(), Vec::new());
        let mut has_cut = false;
        for mut start in starts {
            let Some(h) = self.estimate(&start) else { continue };
            self.offer(&mut start, 0, h, &mut open)?;
        }
        let mut costs = vec![0; self.positions.lone.targets.len()];
        while let Some(Entry { id, g, h }) = open.pop() {
            self.budget.check()?;
            if g != self.tree.g(id) {
                continue;
            }
            if g + h > self.bound {
                (self.bound, self.complete) = (g + h, self.expanded.len());
            }
            self.tree.states().read(id, &mut self.words);
            placement.unpack(&self.words);
            let is_time = self.expanded.len().is_multiple_of(CLOCK_INTERVAL) && is_late();
            if self.bound >= target || is_time || self.positions.is_finished(&placement) {
                return Ok(());
            } else if knowledge.as_mut().map_or(Ok(false), |knowledge| is_dead(knowledge, &placement))? {
                continue;
            }
            self.memory.cover(2 * (self.expanded.len() + 1) * size_of::<Id>())?;
            self.expanded.push(id);
            self.estimate(&placement);
            self.positions.moves(&placement, &mut moves);
            for &step @ PlacedMove { place, shift, cost } in &moves {
                let (lone, g) = (self.positions.lone, g + cost as Cost);
                lone.fill(self.positions.kinds[place], lone.stance(shift.to, shift.player), &mut costs);
                let Some(h) = self.matching.total_with(place, &costs) else { continue };
                Positions::<N>::make(&placement, step, &mut after);
                if g + h >= target {
                    has_cut = true;
                } else if knowledge.is_none() || !self.positions.terrain.has_freeze_deadlock(after.on_board())
                {
                    self.offer(&mut after, g, h, &mut open)?;
                }
            }
        }
        (self.bound, self.complete) = (if has_cut { target } else { Cost::MAX }, self.expanded.len());
        Ok(())
    }

    /// Solves the matching for a placement.
    fn estimate(&mut self, placement: &Placement) -> Option<Cost> {
        if self.matched.len() > self.positions.lone.targets.len() {
            return None;
        }
        for (row, stone) in self.positions.stances(placement).enumerate() {
            if self.matched[row].replace(stone) != Some(stone) {
                self.positions.lone.fill(stone.0, stone.1, self.matching.change_row(row));
            }
        }
        self.matching.solve()
    }

    fn offer(
        &mut self,
        placement: &mut Placement,
        g: Cost,
        h: Cost,
        open: &mut OpenList,
    ) -> Result<(), Halt> {
        self.positions.normalise(placement);
        placement.pack(&mut self.words);
        let Some(id) = self.tree.relax(Tree::NO_PARENT, &self.words, g)? else { return Ok(()) };
        open.push(Entry { id, g, h }, &mut |g, h| g + h)
    }

    /// Adds the search to a certificate. Dead positions cite the `patterns`, whose knowledge must be that of the search.
    pub(super) fn write(
        mut self,
        patterns: Option<&mut PatternTable<'_, N>>,
        draft: &mut Draft,
    ) -> Result<(), Halt> {
        let Positions { puzzle, game, lone, .. } = self.positions;
        let (rows, starts) = (std::mem::take(&mut self.expanded), self.positions.starts());
        let _memory = draft.budget.reserve(self.tree.states().len() * size_of::<u32>())?;
        let mut row_of = vec![NO_ROW; self.tree.states().len()];
        rows[..self.complete].iter().zip(0..).for_each(|(&id, row)| row_of[id as usize] = row);
        let [mut section, mut stones, reasons] = [(); 3].map(|()| draft.section());
        section.number(game.write(&puzzle.board, draft));
        section.number(self.complete);
        let prices = PriceTables::new(&puzzle.board, game, lone, draft);
        let mut citer = Citer { row_of, prices, patterns, reasons, stances: Vec::new() };
        let (mut placement, mut after, mut moves) = (starts[0].clone(), Placement::default(), Vec::new());
        let proved: Bound = Some(self.bound).filter(|&bound| bound != Cost::MAX).map(|bound| bound as i64);
        for &id in &rows[..self.complete] {
            draft.budget.check()?;
            self.tree.states().read(id, &mut self.words);
            placement.unpack(&self.words);
            let bound = proved.map(|proved| proved - self.tree.g(id) as i64);
            section.square(placement.player);
            section.bound(bound);
            for stone in &placement.stones {
                stones.number(5 * stones.square_of(stone.cell()) + usize::from(stone.aside().unwrap_or(4)));
            }
            self.positions.moves(&placement, &mut moves);
            for &step in &moves {
                Positions::<N>::make(&placement, step, &mut after);
                citer.cite(&mut self, &mut after, bound.map(|bound| bound - step.cost), draft)?;
            }
            [&mut section, &mut stones, &mut citer.reasons].into_iter().try_for_each(Section::book)?;
        }
        starts.into_iter().try_for_each(|mut start| citer.cite(&mut self, &mut start, proved, draft))?;
        drop(self);
        section.append(&stones)?;
        section.append(&citer.reasons)?;
        draft.searches.push(section);
        Ok(())
    }
}

fn is_dead<const N: usize>(knowledge: &mut Knowledge<N>, placement: &Placement) -> Result<bool, Halt> {
    let (stones, player) = (placement.on_board(), placement.player);
    knowledge.grow();
    Ok(knowledge.patterns(stones, player, HOPELESS, false).is_some()
        || knowledge.learn_dead_corral(stones, knowledge.terrain.reach(stones, player))?)
}

/// Finds and writes the reason for each successor's bound.
struct Citer<'a, 'b, 'c, const N: usize> {
    /// By node.
    row_of: Vec<u32>,
    prices: PriceTables<'a>,
    patterns: Option<&'b mut PatternTable<'c, N>>,
    reasons: Section,
    stances: Vec<Stance>,
}

impl<const N: usize> Citer<'_, '_, '_, N> {
    /// The cheapest ways to find a reason come first.
    fn cite(
        &mut self,
        search: &mut PositionSearch<'_, N>,
        placement: &mut Placement,
        needed: Bound,
        draft: &mut Draft,
    ) -> Result<(), Halt> {
        self.stances.clear();
        self.stances.extend(search.positions.stances(placement));
        let (stones, player) = (placement.on_board(), placement.player);
        search.positions.normalise(placement);
        placement.pack(&mut search.words);
        let row = search.tree.states().find(&search.words).map(|id| self.row_of[id as usize]);
        if let Some(row) = row.filter(|&row| row != NO_ROW) {
            self.reasons.number(0);
            self.reasons.number(row as usize);
            return Ok(());
        }
        let mut table = self.prices.find_recent(&self.stances, needed);
        if table.is_none()
            && let Some(patterns) = &mut self.patterns
            && let Some(dead) = patterns.knowledge.patterns(stones, player, HOPELESS, false)
        {
            return patterns.cite(&dead, player, &mut self.reasons);
        } else if table.is_none() {
            table = self.prices.exact(&self.stances, needed, draft)?;
        }
        for number in [1, table.ok_or_else(unsupported)?, 0] {
            self.reasons.number(number);
        }
        Ok(())
    }
}
