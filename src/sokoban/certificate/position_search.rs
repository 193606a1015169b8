//! Plain A* over the positions of a game, with a matching as its heuristic.
//!
//! The matching is consistent. So once every node with an f below some bound has been expanded, each of them has that
//! bound less its g, and each of their other successors shows the rest by its matching or by being dead.

use super::knowledge::Knowledge;
use super::positions::{PlacedMove, Placement, Positions};
use super::price_tables::Stance;
use crate::search::storage::{Column, Entry, Id, OpenList, Tree, hash};
use crate::search::{Budget, Cost, CycleChecking, Halt, TieBreak};
use crate::sokoban::analysis::HOPELESS;
use crate::sokoban::matching::Matching;

/// The part of the memory for the search. The rest is for writing it down.
const SEARCH_MEMORY: f64 = 0.45;
/// The clock is read once in so many expansions.
const CLOCK_INTERVAL: usize = 64;
/// The node of a successor that was not stored.
const NO_NODE: Id = Id::MAX;

/// A successor that is about to be stored: its place among the recorded ones, its g and its h.
type Waiting = (usize, Cost, Cost);

pub(super) struct PositionSearch<'a, const N: usize> {
    pub(super) positions: Positions<'a, N>,
    pub(super) tree: Tree,
    /// The expanded nodes, in the order of their f. Only the first `complete` are below the bound.
    pub(super) expanded: Column<Id>,
    pub(super) complete: usize,
    /// The node of each start, and then of each move of each expanded node. It saves looking them all up a second time.
    pub(super) successors: Column<Id>,
    /// What has been proved. It is [`Cost::MAX`] if there is no plan.
    pub(super) bound: Cost,
    /// The successors of one node are stored together, so that their waits for the memory overlap.
    waiting: Vec<Waiting>,
    waiting_words: Vec<u64>,
    words: Vec<u64>,
    matching: Matching,
    /// By row of the matching: the stone whose costs it has.
    matched: Vec<Option<Stance>>,
    budget: Budget,
}

impl<'a, const N: usize> PositionSearch<'a, N> {
    pub(super) fn new(positions: Positions<'a, N>, budget: &Budget) -> Result<Self, Halt> {
        let (stones, budget) = (positions.kinds.len(), budget.portion(SEARCH_MEMORY));
        let bits = positions.starts()[0].packed_bits();
        Ok(Self {
            tree: Tree::new(bits, CycleChecking::Full, &budget)?,
            expanded: Column::new(1, &budget),
            complete: 0,
            successors: Column::new(1, &budget),
            bound: 0,
            waiting: Vec::new(),
            waiting_words: Vec::new(),
            words: vec![0; bits.div_ceil(u64::BITS as usize)],
            matching: Matching::new(positions.lone.targets.len()),
            matched: vec![None; stones],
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
        let mut open = OpenList::new(TieBreak::LowH, 0, &self.budget);
        for mut start in self.positions.starts() {
            self.successors.push(NO_NODE)?;
            if let Some(h) = self.estimate(&start) {
                self.hold(&mut start, 0, h);
            }
        }
        self.store_waiting(&mut open)?;
        match self.search(open, target, knowledge, is_late) {
            Err(Halt::Memory) => Ok(()),
            ended => ended,
        }
    }

    fn search(
        &mut self,
        mut open: OpenList,
        target: Cost,
        mut knowledge: Option<&mut Knowledge<N>>,
        is_late: &dyn Fn() -> bool,
    ) -> Result<(), Halt> {
        let mut placement = self.positions.starts().swap_remove(0);
        let (mut after, mut moves, mut has_cut) = (Placement::default(), Vec::new(), false);
        let mut costs = vec![0; self.positions.lone.targets.len()];
        while let Some(Entry { id, g, h }) = open.pop() {
            self.budget.check()?;
            open.peek().inspect(|next| self.tree.prefetch_node(next.id));
            if g != self.tree.g(id) {
                continue;
            }
            if g + h > self.bound {
                (self.bound, self.complete) = (g + h, self.expanded.len());
            }
            self.read(id, &mut placement);
            let is_time = self.expanded.len().is_multiple_of(CLOCK_INTERVAL) && is_late();
            if self.bound >= target || is_time || self.positions.is_finished(&placement) {
                return Ok(());
            }
            if knowledge.as_mut().map_or(Ok(false), |knowledge| is_dead(knowledge, &placement))? {
                continue;
            }
            self.expanded.push(id)?;
            self.estimate(&placement);
            self.positions.moves(&placement, &mut moves);
            for &step @ PlacedMove { place, shift, cost } in &moves {
                self.successors.push(NO_NODE)?;
                let (lone, g) = (self.positions.lone, g + cost as Cost);
                Positions::<N>::make(&placement, step, &mut after);
                if knowledge.is_some() && self.positions.terrain.has_freeze_deadlock(after.on_board()) {
                    continue;
                }
                lone.fill(self.positions.kinds[place], lone.stance(shift.to, shift.player), &mut costs);
                match self.matching.total_with(place, &costs) {
                    Some(h) if g + h < target => self.hold(&mut after, g, h),
                    estimate => has_cut |= estimate.is_some(),
                }
            }
            self.store_waiting(&mut open)?;
        }
        (self.bound, self.complete) = (if has_cut { target } else { Cost::MAX }, self.expanded.len());
        Ok(())
    }

    pub(super) fn read(&mut self, id: Id, placement: &mut Placement) {
        self.tree.states().read(id, &mut self.words);
        placement.unpack(&self.words);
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

    /// Has the last recorded successor wait to be stored.
    fn hold(&mut self, placement: &mut Placement, g: Cost, h: Cost) {
        self.positions.normalise(placement);
        placement.pack(&mut self.words);
        self.tree.states().prefetch_slot(hash(&self.words));
        self.waiting_words.extend_from_slice(&self.words);
        self.waiting.push((self.successors.len() - 1, g, h));
    }

    fn store_waiting(&mut self, open: &mut OpenList) -> Result<(), Halt> {
        let states = self.waiting_words.chunks(self.words.len());
        states.clone().for_each(|state| self.tree.states().prefetch_match(hash(state)));
        for (state, (place, g, h)) in states.zip(self.waiting.drain(..)) {
            let Some((id, is_new)) = self.tree.reach(state, Tree::NO_PARENT)? else { continue };
            self.successors.row_mut(place)[0] = id;
            if is_new || g < self.tree.g(id) {
                self.tree.link(id, Tree::NO_PARENT, g)?;
                open.push(Entry { id, g, h }, &mut |g, h| g + h)?;
            }
        }
        self.waiting_words.clear();
        Ok(())
    }
}

fn is_dead<const N: usize>(knowledge: &mut Knowledge<N>, placement: &Placement) -> Result<bool, Halt> {
    let (stones, player) = (placement.on_board(), placement.player);
    knowledge.grow();
    Ok(knowledge.patterns(stones, player, HOPELESS, false).is_some()
        || knowledge.learn_dead_corral(stones, knowledge.terrain.reach(stones, player))?)
}
