//! Plain A* over the positions of a game, with a matching as its heuristic.
//!
//! The matching is consistent. So once every node with an f below some bound has been expanded, each of them has that
//! bound less its g, and each of their other successors shows the rest by its matching or by being dead. As one half of a
//! `meeting`, it goes in the order of g, and the matching only cuts off the nodes that cannot beat the target.

use super::knowledge::Knowledge;
use super::positions::{GamePosition, PlacedMove, Positions};
use super::price_tables::Stance;
use crate::search::storage::{Column, Entry, Id, OpenList, Tree, hash};
use crate::search::{Budget, Cost, CycleChecking, Halt, TieBreak};
use crate::sokoban::analysis::HOPELESS;
use crate::sokoban::matching::Matching;

/// The part of the memory for searching. The rest is for writing it down.
pub(super) const SEARCH_MEMORY: f64 = 0.45;
/// So many nodes are taken between two looks at the clock.
const TURN: usize = 64;
/// The node of a successor that was not stored.
const NO_NODE: Id = Id::MAX;

/// A successor that is about to be stored: its place among the recorded ones, its g and its h.
type HeldSuccessor = (usize, Cost, Cost);

/// What decides which node is expanded next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum NodeOrder {
    ByF,
    ByG,
}

pub(super) struct PositionSearch<'a, const N: usize> {
    pub(super) positions: Positions<'a, N>,
    pub(super) order: NodeOrder,
    /// The bound to prove.
    target: Cost,
    pub(super) tree: Tree,
    open: OpenList,
    /// The expanded nodes in their order. Only the first `complete` are below the bound.
    pub(super) expanded: Column<Id>,
    pub(super) complete: usize,
    /// The node of each start, and then of each move of each expanded node. It saves looking them all up a second time.
    pub(super) successors: Column<Id>,
    /// No node with a lower f or g is left. It is [`Cost::MAX`] if there is no plan.
    pub(super) bound: Cost,
    /// Whether it has reached the target or a plan, or has no nodes or no memory left.
    pub(super) is_over: bool,
    /// Whether it has reached a plan that costs less than the target.
    pub(super) beats_target: bool,
    /// Whether a node was dropped only because it cannot beat the target.
    has_cut: bool,
    /// The successors of one node are stored together, so that their waits for the memory overlap.
    waiting: Vec<HeldSuccessor>,
    waiting_words: Vec<u64>,
    words: Vec<u64>,
    matching: Matching,
    /// By row of the matching: the stone whose costs it has.
    matched: Vec<Option<Stance>>,
    budget: Budget,
}

impl<'a, const N: usize> PositionSearch<'a, N> {
    /// The `budget` is all its own.
    pub(super) fn new(
        positions: Positions<'a, N>,
        order: NodeOrder,
        target: Cost,
        budget: &Budget,
    ) -> Result<Self, Halt> {
        let starts = positions.starts();
        let bits = starts[0].packed_bits();
        let mut search = Self {
            order,
            target,
            tree: Tree::new(bits, CycleChecking::Full, budget)?,
            open: OpenList::new(TieBreak::LowH, 0, budget),
            expanded: Column::new(1, budget),
            complete: 0,
            successors: Column::new(1, budget),
            bound: 0,
            is_over: false,
            beats_target: false,
            has_cut: false,
            waiting: Vec::new(),
            waiting_words: Vec::new(),
            words: vec![0; bits.div_ceil(u64::BITS as usize)],
            matching: Matching::new(positions.lone.targets.len()),
            matched: vec![None; positions.kinds.len()],
            positions,
            budget: budget.clone(),
        };
        for mut start in starts {
            budget.check()?;
            search.successors.push(NO_NODE)?;
            if let Some(h) = search.estimate(&start) {
                search.hold(&mut start, 0, h);
            }
        }
        search.store_waiting().map(|()| search)
    }

    /// Searches until it is over, or `is_late`.
    pub(super) fn run(
        &mut self,
        mut knowledge: Option<&mut Knowledge<N>>,
        is_late: &dyn Fn() -> bool,
    ) -> Result<(), Halt> {
        loop {
            self.take_turn(knowledge.as_deref_mut())?;
            if self.is_over || is_late() {
                return Ok(());
            }
        }
    }

    /// Expands a few nodes. Those that the `knowledge` shows to be dead are dropped.
    pub(super) fn take_turn(&mut self, knowledge: Option<&mut Knowledge<N>>) -> Result<(), Halt> {
        self.is_over = match self.expand_some(knowledge) {
            Err(Halt::Memory) => true,
            is_over => is_over?,
        };
        Ok(())
    }

    fn expand_some(&mut self, mut knowledge: Option<&mut Knowledge<N>>) -> Result<bool, Halt> {
        let mut position = self.positions.blank();
        let (mut after, mut moves) = (GamePosition::default(), Vec::new());
        let mut costs = vec![0; self.positions.lone.targets.len()];
        for _ in 0..TURN {
            self.budget.check()?;
            let Some(Entry { id, g, h }) = self.open.pop() else {
                self.bound = if self.has_cut { self.target } else { Cost::MAX };
                self.complete = self.expanded.len();
                return Ok(true);
            };
            self.open.peek().inspect(|next| self.tree.prefetch_node(next.id));
            if g != self.tree.g(id) {
                continue;
            }
            if g + h > self.bound {
                (self.bound, self.complete) = (g + h, self.expanded.len());
            }
            self.read(id, &mut position);
            if self.bound >= self.target || self.positions.is_finished(&position) {
                self.beats_target = self.bound < self.target;
                return Ok(true);
            }
            if knowledge.as_mut().map_or(Ok(false), |knowledge| is_dead(knowledge, &position))? {
                continue;
            }
            self.expanded.push(id)?;
            self.estimate(&position);
            self.positions.moves(&position, &mut moves);
            for &step @ PlacedMove { place, shift, cost } in &moves {
                self.successors.push(NO_NODE)?;
                let (lone, g) = (self.positions.lone, g + cost as Cost);
                Positions::<N>::make(&position, step, &mut after);
                if knowledge.is_some() && self.positions.terrain.has_freeze_deadlock(after.on_board()) {
                    continue;
                }
                lone.fill(self.positions.kinds[place], lone.stance(shift.to, shift.player), &mut costs);
                match self.matching.total_with(place, &costs) {
                    Some(h) if g + h < self.target => self.hold(&mut after, g, h),
                    estimate => self.has_cut |= estimate.is_some(),
                }
            }
            self.store_waiting()?;
        }
        Ok(false)
    }

    pub(super) fn read(&mut self, id: Id, position: &mut GamePosition) {
        self.tree.states().read(id, &mut self.words);
        position.unpack(&self.words);
    }

    /// Solves the matching for a position.
    fn estimate(&mut self, position: &GamePosition) -> Option<Cost> {
        if self.matched.len() > self.positions.lone.targets.len() {
            return None;
        }
        for (row, stone) in self.positions.stances(position).enumerate() {
            if self.matched[row].replace(stone) != Some(stone) {
                self.positions.lone.fill(stone.0, stone.1, self.matching.change_row(row));
            }
        }
        self.matching.solve()
    }

    /// Has the last recorded successor wait to be stored.
    fn hold(&mut self, position: &mut GamePosition, g: Cost, h: Cost) {
        self.positions.normalise(position);
        position.pack(&mut self.words);
        self.tree.states().prefetch_slot(hash(&self.words));
        self.waiting_words.extend_from_slice(&self.words);
        self.waiting.push((self.successors.len() - 1, g, if self.order == NodeOrder::ByF { h } else { 0 }));
    }

    fn store_waiting(&mut self) -> Result<(), Halt> {
        let states = self.waiting_words.chunks(self.words.len());
        states.clone().for_each(|state| self.tree.states().prefetch_match(hash(state)));
        for (state, (place, g, h)) in states.zip(self.waiting.drain(..)) {
            let Some((id, is_new)) = self.tree.reach(state, Tree::NO_PARENT)? else { continue };
            self.successors.row_mut(place)[0] = id;
            if is_new || g < self.tree.g(id) {
                self.tree.link(id, Tree::NO_PARENT, g)?;
                self.open.push(Entry { id, g, h }, &mut |g, h| g + h)?;
            }
        }
        self.waiting_words.clear();
        Ok(())
    }
}

fn is_dead<const N: usize>(knowledge: &mut Knowledge<N>, position: &GamePosition) -> Result<bool, Halt> {
    let (stones, player) = (position.on_board(), position.player);
    knowledge.grow();
    Ok(knowledge.patterns(stones, player, HOPELESS, false).is_some()
        || knowledge.learn_dead_corral(stones, knowledge.terrain.reach(stones, player))?)
}
