//! What the linear programme misses at the two ends of a plan, where stones are in the player's way.
//!
//! Its prices give each push and each walk a reduced cost, and a plan's moves are the bound plus the sum of those.
//! Dijkstra's algorithm on real positions finds the least sum for the first half of a plan, and by pulls for the second.
//! The halves part where the stones' distances to the goals have fallen to half, so the two sums add up.

use std::sync::Arc;

use super::relaxed_tree::Link;
use super::tables::ClearingTables;
use crate::grid::Direction;
use crate::search::effort::{self, Effort, Slice, Stopwatch};
use crate::search::storage::{Entry, Id, OpenList, Tree};
use crate::search::{Budget, Cost, CycleChecking, Halt, Progress, TieBreak};
use crate::sokoban::analysis::{FAR, MOVE, SequencingBound};
use crate::sokoban::bitboard::{Bits, Cell, SearchDirection};
use crate::sokoban::prices;

/// Costs that differ by less than this share a bucket of the open list.
const GRAIN: Cost = MOVE as Cost / 8;

/// The stones after a push; going backward, before it.
#[derive(Clone, Copy)]
struct Node<const N: usize> {
    stones: Bits<N>,
    push: usize,
}

pub(super) struct SequencingSearch<const N: usize> {
    prices: Arc<SequencingBound>,
    search_direction: SearchDirection,
    tree: Tree,
    open: OpenList,
    /// By stance: the pushes to the nearest goal. A push lowers their sum by 1 at most, so no plan skips the middle.
    distances: Vec<u32>,
    middle: u32,
    words: Vec<u64>,
    /// No plan's half has less.
    pub(super) excess: Cost,
    pub(super) spent: Effort,
}

impl<const N: usize> SequencingSearch<N> {
    /// `None` if the level has no middle, or going backward if it has spare goals.
    pub(super) fn new(
        prices: Arc<SequencingBound>,
        search_direction: SearchDirection,
        tables: &mut ClearingTables<N>,
        budget: &Budget,
    ) -> Result<Option<Self>, Halt> {
        let (puzzle, table) = (tables.puzzle.clone(), tables.reduced_costs.distances.clone());
        let start = puzzle.start_position();
        let nearest = |stance| u32::from(table.row(stance).iter().copied().fold(FAR, u16::min));
        let mut search = Self {
            prices,
            search_direction,
            tree: Tree::new(N * u64::BITS as usize + u16::BITS as usize, CycleChecking::Full, budget)?,
            open: OpenList::new(TieBreak::LowH, 0, budget),
            distances: (0..table.rows()).map(nearest).collect(),
            middle: 0,
            words: vec![0; N + 1],
            excess: 0,
            spent: 0,
        };
        search.middle = search.distance(tables, start.stones(), start.player) / 2;
        let is_forward = search_direction == SearchDirection::Forward;
        if search.middle == 0 || !is_forward && tables.puzzle.has_spare_goals() {
            return Ok(None);
        }
        let stones = if is_forward { start.stones() } else { tables.terrain.goals };
        for (push, cost) in if is_forward { search.prices.of_beginnings() } else { search.endings(stones) } {
            search.offer(tables, stones, push, Link::root(cost))?;
        }
        Ok(Some(search))
    }

    /// Each push that could be the last, with the reduced cost of ending so.
    fn endings(&self, goals: Bits<N>) -> Vec<(usize, Cost)> {
        let pushes = self.prices.graph.pushes.iter().enumerate();
        let last = pushes.filter(|(_, push)| {
            goals.contains(push.to) && !goals.contains(push.from) && !goals.contains(push.stand)
        });
        last.filter_map(|(number, _)| Some((number, self.prices.of_ending(number)?))).collect()
    }

    fn distance(&self, tables: &ClearingTables<N>, stones: Bits<N>, player: Cell) -> u32 {
        let stance = |cell| tables.reduced_costs.distances.row_of(&tables.puzzle, cell, player);
        stones.into_iter().map(|cell| self.distances[stance(cell)]).sum()
    }

    /// Makes a push, or takes it back. `link` has the cost up to it.
    #[inline]
    fn offer(
        &mut self,
        tables: &mut ClearingTables<N>,
        stones: Bits<N>,
        push: usize,
        link: Link,
    ) -> Result<(), Halt> {
        let (made, Some(cost)) = (self.prices.graph.pushes[push], self.prices.of_push(push)) else {
            return Ok(());
        };
        let after = stones ^ Bits::one(made.from) ^ Bits::one(made.to);
        tables.meter.generated.add(1);
        effort::spend(prices::SEQUENCING_NODE.of(N));
        if self.search_direction == SearchDirection::Forward
            && tables.is_dead_after(after, Bits::EMPTY, made.from, made.to)
        {
            return Ok(());
        }
        self.words[..N].copy_from_slice(after.words());
        self.words[N] = push as u64;
        let link = Link { g: link.g + cost, ..link };
        let Some(id) = link.file(&mut self.tree, &self.words)? else { return Ok(()) };
        self.open.push(Entry { id, g: link.g / GRAIN, h: 0 }, &mut |g, _| g)
    }

    pub(super) fn advance(&mut self, tables: &mut ClearingTables<N>, slice: Slice) -> Result<Progress, Halt> {
        let stopwatch = Stopwatch::start();
        let mut progress = Progress::Running;
        while progress == Progress::Running && slice.remains() {
            progress = self.step(tables)?;
        }
        self.spent += stopwatch.elapsed();
        Ok(progress)
    }

    fn step(&mut self, tables: &mut ClearingTables<N>) -> Result<Progress, Halt> {
        let Some(Entry { id, g, .. }) = self.open.pop() else { return Ok(Progress::Done) };
        effort::spend(prices::RELAXED_POP);
        self.excess = self.excess.max(g * GRAIN);
        if self.tree.is_closed(id) {
            return Ok(Progress::Running);
        }
        self.tree.close(id);
        self.tree.states.read(id, &mut self.words);
        let node = Node { stones: Bits::from_words(&self.words), push: self.words[N] as usize };
        let (made, is_forward) =
            (self.prices.graph.pushes[node.push], self.search_direction == SearchDirection::Forward);
        let player = if is_forward { made.from } else { made.stand };
        let distance = self.distance(tables, node.stones, player);
        if distance == self.middle || is_forward == (distance < self.middle) {
            return Ok(Progress::Done);
        }
        tables.meter.expand()?;
        effort::spend(prices::SEQUENCING_EXPANSION.of(N));
        if !is_forward || !tables.is_dead(node.stones, tables.terrain.reach(node.stones, player), player) {
            self.expand(tables, id, node, player)?;
        }
        Ok(Progress::Running)
    }

    fn expand(
        &mut self,
        tables: &mut ClearingTables<N>,
        id: Id,
        node: Node<N>,
        player: Cell,
    ) -> Result<(), Halt> {
        let (terrain, is_forward) = (tables.terrain, self.search_direction == SearchDirection::Forward);
        let free = terrain.floor - node.stones;
        // By direction: the cells before a stone, from which the player could push it or may just have.
        let stands = Direction::ALL.map(|direction| {
            let back = direction.opposite();
            let room = if is_forward {
                terrain.shift(terrain.shift(free, back), back)
            } else {
                terrain.shift(free, direction)
            };
            terrain.shift(node.stones, back) & free & room
        });
        let (mut wanted, mut walks) = (stands[0] | stands[1] | stands[2] | stands[3], Vec::new());
        terrain.rings(player, free, |ring, steps| {
            for direction in Direction::ALL.into_iter().filter(|_| ring.meets(wanted)) {
                for stand in ring & stands[direction as usize] {
                    let from = if is_forward { terrain.step(stand, direction) } else { stand };
                    walks.extend(self.prices.graph.number(from, direction).map(|push| (push, steps)));
                }
            }
            wanted -= ring;
            !wanted.is_empty()
        });
        let g = self.tree.g(id);
        for (push, steps) in walks {
            let (last, next) = if is_forward { (node.push, push) } else { (push, node.push) };
            if let Some(cost) = self.prices.of_walk(last, next, steps) {
                self.offer(tables, node.stones, push, Link { parent: id, g: g + cost, least: 0 })?;
            }
        }
        Ok(())
    }
}
