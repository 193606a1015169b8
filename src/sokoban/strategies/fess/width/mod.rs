//! Best-first width search (Lipovetzky and Geffner, 2017) by single pushes or pulls, for small dense levels.
//!
//! There an estimate says little, and what counts is how many different positions are seen in a second. So a position
//! costs a few floods and one look-up. Positions are taken by their width first, and then by the matching. All stones
//! are alike to it, so it does not run on levels with restrictions.

mod pairs;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::direction_tables::DirectionTables;
use super::features;
use super::focus::Focus;
use super::member_search::{Hub, MemberSearch, Visit};
use super::params::WidthParams;
use super::targets::Targets;
use super::transpositions::{Lookup, SearchId, TranspositionTable};
use super::workspace::Workspace;
use crate::grid::Direction;
use crate::search::storage::{Column, Id};
use crate::search::{Budget, Halt, Reservation, effort};
use crate::sokoban::bitboard::{Bits, Cell, SearchDirection};
use crate::sokoban::feature_space::{
    ColouredStone, ExpandedState, NO_PARENT, ZobristHash, player_key, scatter, stone_key,
};
use crate::sokoban::model::{Hop, MacroMove, WALL};
use crate::sokoban::prices;
use pairs::{Facts, PairNovelty, Width};

/// The one colour that its stones have.
const PLAIN: u16 = 0;
/// The pushes that a closed region counts as. More keeps the floor open, and puts off pushes that must close it.
const PUSHES_A_REGION: usize = 2;
/// The same with a focus, which is for levels on which a closed region is seldom opened again by chance.
const PUSHES_A_REGION_IN_FOCUS: usize = 4;
/// Positions with more closed regions than this share a partition. More partitions make more positions novel.
const MOST_REGIONS: usize = 5;

/// A node that waits. The least is expanded first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Waiting {
    width: u8,
    estimate: u16,
    /// The number of the node, with all bits flipped if the newest goes first.
    tie: u32,
}

#[derive(Clone, Copy)]
struct Child<const N: usize> {
    hop: Hop,
    facts: Facts<N>,
    hash: ZobristHash,
    /// The regions that the player cannot enter.
    closed: usize,
}

pub(super) struct WidthSearch<const N: usize> {
    params: WidthParams,
    id: SearchId,
    targets: Targets<N>,
    /// If set, only about so many stones near the last move are moved, except in a position that is the best so far.
    focus: Option<u16>,
    /// The first positions that are yet to be filed.
    roots: Vec<ExpandedState<N>>,
    /// A row for each position: its stones, and then its id in the table above the player's cell.
    nodes: Column<u64>,
    open: BinaryHeap<Reverse<Waiting>>,
    open_memory: Reservation,
    novelty: PairNovelty<N>,
    /// The `gap` of the best position.
    least_gap: usize,
    best: Option<Hub>,
    has_progressed: bool,
    children: Vec<Child<N>>,
}

impl<const N: usize> WidthSearch<N> {
    pub(super) fn new(
        params: WidthParams,
        roots: Vec<ExpandedState<N>>,
        targets: Targets<N>,
        focus: Option<u16>,
        id: SearchId,
        budget: &Budget,
    ) -> Self {
        Self {
            params,
            id,
            targets,
            focus,
            roots,
            nodes: Column::new(N + 1, budget),
            open: BinaryHeap::new(),
            open_memory: budget.empty_reservation(),
            novelty: PairNovelty::new(budget),
            least_gap: usize::MAX,
            best: None,
            has_progressed: false,
            children: Vec::new(),
        }
    }

    fn pushes_a_region(&self) -> usize {
        if self.focus.is_some() { PUSHES_A_REGION_IN_FOCUS } else { PUSHES_A_REGION }
    }

    /// Turns a node's number into its place among ties, and back.
    fn tie(&self, number: u32) -> u32 {
        if self.params.is_oldest_first { number } else { !number }
    }

    fn add(
        &mut self,
        stones: Bits<N>,
        player: Cell,
        id: Id,
        width: Width,
        estimate: usize,
    ) -> Result<(), Halt> {
        let tie = self.tie(self.nodes.len() as u32);
        self.open_memory.cover((self.open.len() + 1) * 2 * size_of::<Waiting>())?;
        let row = self.nodes.push_row()?;
        row[..N].copy_from_slice(stones.words());
        row[N] = u64::from(id) << Id::BITS | u64::from(player);
        self.open.push(Reverse(Waiting {
            width: width as u8,
            estimate: estimate.try_into().unwrap_or(u16::MAX),
            tie,
        }));
        Ok(())
    }

    /// The stones, the player and the id of a node.
    fn node(&self, number: usize) -> (Bits<N>, Cell, Id) {
        let row = self.nodes.row(number);
        (Bits::from_words(row), row[N] as Cell, (row[N] >> Id::BITS) as Id)
    }

    fn add_root(&mut self, root: &ExpandedState<N>, table: &mut TranspositionTable) -> Result<Visit, Halt> {
        let hop = Hop::none(root.here.player);
        let (id, lookup) = table.record(root.hash(), self.id, NO_PARENT, hop)?;
        if let Lookup::Met(other) = lookup {
            return Ok(Visit::Met(table.paths(self.id, NO_PARENT, hop, Some(other))));
        }
        self.add(root.here.stones, root.here.player, id, Width::NewFact, 0)?;
        Ok(Visit::Ordinary)
    }

    fn expand(&mut self, number: usize, workspace: &mut Workspace<N>) -> Result<Visit, Halt> {
        effort::spend(prices::WIDTH_EXPANSION.of(N));
        let (stones, player, id) = self.node(number);
        let Some(distance) = self.targets.match_stones(stones, player, |_| PLAIN) else {
            return Ok(Visit::Ordinary);
        };
        let tables = &mut workspace.directions[self.id.search_direction as usize];
        let here = MacroMove::standing(&tables.terrain, stones, player);
        let gap = distance as usize + features::PUSHES_A_REGION * usize::from(here.regions);
        let is_best = gap < self.least_gap;
        if is_best {
            if tables.is_shut_off(stones, here.reach) {
                return Ok(Visit::Ordinary);
            }
            (self.least_gap, self.has_progressed) = (gap, true);
            let stones = stones.into_iter().map(|cell| ColouredStone { cell, colour: PLAIN }).collect();
            self.best = Some(Hub { stones, player, id });
        }
        workspace.meter.expand()?;
        let last_move = self.focus.and_then(|_| workspace.transpositions.hops_to_root(id).next());
        let near = last_move.map_or(WALL, |hop| hop.to);
        let fence = tables.pi_corral_fence(stones, here.reach, stones & tables.terrain.goals, near);
        let mut worth_moving = fence.unwrap_or(stones);
        if let Some(count) = self.focus.filter(|_| !is_best) {
            let movable = worth_moving & here.movable(&tables.terrain);
            (worth_moving, _) = Focus::new(Hop::none(player)).next(&tables.terrain, movable, count);
        }
        self.find_children(&here, worth_moving, tables);
        if self.params.seed != 0 {
            self.children.sort_unstable_by_key(|child| scatter(child.hash ^ self.params.seed));
        }
        self.children.iter().for_each(|child| workspace.transpositions.prefetch(child.hash));
        workspace.meter.generated.add(self.children.len());
        for index in 0..self.children.len() {
            let child = self.children[index];
            if let met @ Visit::Met(_) = self.file(&child, id, workspace)? {
                return Ok(met);
            }
        }
        Ok(Visit::Ordinary)
    }

    /// The pushes or pulls of the stones `worth_moving` that freeze none off a goal.
    fn find_children(&mut self, here: &MacroMove<N>, worth_moving: Bits<N>, tables: &mut DirectionTables<N>) {
        let (terrain, is_forward) = (tables.terrain, self.id.search_direction == SearchDirection::Forward);
        let MacroMove { stones, reach, .. } = *here;
        let stones_hash = stones.into_iter().fold(0, |hash, cell| hash ^ stone_key(cell, PLAIN));
        self.children.clear();
        for direction in Direction::ALL {
            for from in terrain.movable(stones, reach, direction) & worth_moving {
                effort::spend(prices::WIDTH_MOVE.of(N));
                let to = terrain.step(from, direction);
                let side = if is_forward { direction.opposite() } else { direction };
                let stones = stones.without(from).with(to);
                if tables.freezes(stones, to, |_, frozen| frozen & terrain.goals) {
                    continue;
                }
                let (area, regions) = here.lifted(&terrain, from);
                let (reach, cut_off) = terrain.split(area, to, side);
                let hash = stones_hash ^ stone_key(from, PLAIN) ^ stone_key(to, PLAIN) ^ player_key(&reach);
                self.children.push(Child {
                    hop: Hop { from, to, player: terrain.step(to, side) },
                    facts: Facts { stones, reach },
                    hash,
                    closed: usize::from(regions + cut_off - 1),
                });
            }
        }
    }

    /// Adds a child of the node that was last matched, unless it is known or dead, or ends the search.
    fn file(&mut self, child: &Child<N>, parent: Id, workspace: &mut Workspace<N>) -> Result<Visit, Halt> {
        let &Child { hop, facts: Facts { stones, .. }, hash, closed } = child;
        let tables = &mut workspace.directions[self.id.search_direction as usize];
        let (terrain, table) = (&tables.terrain, &mut workspace.transpositions);
        if self.id.search_direction == SearchDirection::Forward && stones.is_within(terrain.goals) {
            return Ok(Visit::Met(table.paths(self.id, parent, hop, None)));
        }
        effort::spend(prices::FESS_LOOKUP);
        match table.look_up(hash, self.id) {
            Lookup::Met(other) => return Ok(Visit::Met(table.paths(self.id, parent, hop, Some(other)))),
            Lookup::Closed => return Ok(Visit::Ordinary),
            Lookup::Open => {}
        }
        if tables.counts.pattern_verdict(tables.patterns.origin(hop.to, stones, hop.player)) {
            return Ok(Visit::Ordinary);
        }
        let Some(distance) = self.targets.distance_after_hop(hop, PLAIN) else { return Ok(Visit::Ordinary) };
        effort::spend(prices::WIDTH_NODE.of(N));
        let (id, _) = table.record(hash, self.id, parent, hop)?;
        table.mark_expanded(id, self.id, true);
        workspace.meter.stored.add(1);
        let stage = if self.params.partitions_by_distance {
            distance as usize
        } else {
            (stones - self.targets.cells).count()
        };
        let partition = stage * (MOST_REGIONS + 1) + closed.min(MOST_REGIONS);
        let width = self.novelty.record(partition, &child.facts, hop.to)?;
        self.add(stones, hop.player, id, width, distance as usize + closed * self.pushes_a_region())?;
        Ok(Visit::Ordinary)
    }
}

impl<const N: usize> MemberSearch<N> for WidthSearch<N> {
    fn step(&mut self, workspace: &mut Workspace<N>) -> Result<Visit, Halt> {
        if let Some(root) = self.roots.pop() {
            return self.add_root(&root, &mut workspace.transpositions);
        }
        let Some(Reverse(next)) = self.open.pop() else { return Ok(Visit::Exhausted) };
        self.expand(self.tie(next.tie) as usize, workspace)
    }

    fn best(&self) -> Option<&Hub> {
        self.best.as_ref()
    }

    /// That is a new least `gap`.
    fn take_progress(&mut self) -> bool {
        std::mem::take(&mut self.has_progressed)
    }

    fn unmark(&self, transpositions: &mut TranspositionTable) {
        for number in 0..self.nodes.len() {
            let (.., id) = self.node(number);
            transpositions.mark_expanded(id, self.id, false);
        }
    }
}
