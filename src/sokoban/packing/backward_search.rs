//! The backward search behind a packing order.
//!
//! It pulls the stones off the goals by macro moves. A stone that reaches a start cell leaves the board and uses that
//! cell up, provided that each of the others can still reach an unused one. Played forward, that is a way to fill the
//! goals on a board with nothing else in the way.
//!
//! It is a feature-space search too, whose features are the stones on the board, the regions and the stones on goals. It
//! ends with an empty board or when its patience runs out, and gives the pulls to the best position that it has seen.

use std::collections::HashSet;

use super::endings;
use super::params::PackingParams;
use super::rank::{BLOCKED_LINKS, CHANCE, CROWDING, IS_REMOVAL, ON_BOARD, ON_GOALS, REGIONS, removal};
use crate::search::storage::Seeded;
use crate::search::{Budget, Halt, Meter};
use crate::sokoban::analysis::{Distances, FAR, Rooms};
use crate::sokoban::bitboard::{Bits, Cell, Patterns, Terrain};
use crate::sokoban::feature_space::{
    Arrangement, Candidate, ExpandedState, SearchTree, TreeNode, Untried, ZobristHash,
};
use crate::sokoban::matching::PushMatching;
use crate::sokoban::model::{MacroMove, Sokoban};

// The weights of moves. Within a cell of the feature space, the path with the least total weight is extended first.
const ADVISED: u16 = 0;
const ORDINARY: u16 = 1;
/// The weight of pulling a stone aside although another could leave.
const NEEDLESS: u16 = 2;

/// A stone that is so many steps from the goals is out of the way; pulling it further gains nothing.
const CLEAR_OF_GOALS: u16 = 12;
/// What distances are taken from, to put the farthest first.
const FARTHEST: u16 = 1000;

/// What the search needs to know about the level.
#[derive(Clone, Copy)]
pub(crate) struct PackingTables<'a, const N: usize> {
    pub(crate) puzzle: &'a Sokoban,
    /// That of the backward direction, whose goals are the start cells.
    pub(crate) terrain: &'a Terrain<N>,
    /// The sets of stones that are known to have no way back to the start cells.
    pub(crate) dead_patterns: &'a Patterns<N>,
    /// The pulls of a lone stone to each start cell.
    pub(crate) distances: &'a Distances,
    pub(crate) rooms: &'a Rooms<N>,
    pub(crate) budget: &'a Budget,
}

/// One macro move of the search: a stone goes from one cell to another, or off the board.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pull {
    pub(super) from: Cell,
    pub(super) to: Option<Cell>,
}

/// What the search knows of a node beside its stones.
struct Record<const N: usize> {
    /// The number of the node before, and the pull from there.
    parent: Option<(u32, Pull)>,
    /// The start cells that a stone may leave by.
    exits: Bits<N>,
}

pub(super) struct PackingSearch<'a, const N: usize> {
    tables: PackingTables<'a, N>,
    params: PackingParams,
    random: fastrand::Rng,
    /// The goals that the ending fills.
    goals: Bits<N>,
    /// By cell: the walk to the nearest of them.
    clearance: Vec<u16>,
    tree: SearchTree<N>,
    /// By the number of the node.
    records: Vec<Record<N>>,
    seen: HashSet<ZobristHash, Seeded>,
    /// Matches the stones of the position in hand to the unused start cells. All that matters is whether that can be done.
    matching: PushMatching,
    best_rank: u64,
    best_node: u32,
}

impl<'a, const N: usize> PackingSearch<'a, N> {
    /// The pulls, from the ending on, that clear the most.
    pub(super) fn run(
        tables: PackingTables<'a, N>,
        meter: &mut Meter,
        ending: &Arrangement,
        params: PackingParams,
        seed: u64,
    ) -> Result<Vec<Pull>, Halt> {
        let goals: Vec<Cell> = ending.iter().map(|stone| stone.cell).collect();
        let mut search = Self {
            tables,
            params,
            random: fastrand::Rng::with_seed(seed),
            clearance: tables.puzzle.board.distances_from(&goals),
            goals: goals.into_iter().collect(),
            tree: SearchTree::new(tables.puzzle, tables.budget),
            records: Vec::new(),
            seen: HashSet::default(),
            matching: PushMatching::new(ending.len()),
            best_rank: u64::MAX,
            best_node: 0,
        };
        let mut roots = endings::states(tables.terrain, ending);
        let exits = params.exit.map_or(tables.terrain.goals, Bits::one);
        for root in &roots {
            search.expand(root, Record { parent: None, exits }, TreeNode::ABOVE_ROOT)?;
        }
        let Some(mut state) = roots.pop() else { return Ok(Vec::new()) };
        let mut idle = 0;
        while idle < params.patience && ON_BOARD.read(search.best_rank) > 0 {
            let Some(untried) = search.tree.pop() else { break };
            meter.expand()?;
            let best_cell = ON_GOALS.and_above(search.best_rank);
            search.try_move(&untried, &mut state)?;
            idle = if ON_GOALS.and_above(search.best_rank) < best_cell { 0 } else { idle + 1 };
        }
        Ok(search.pulls_to_best())
    }

    fn try_move(&mut self, untried: &Untried<N>, state: &mut ExpandedState<N>) -> Result<(), Halt> {
        let (hop, terrain) = (untried.candidate.hop, self.tables.terrain);
        let leaves = IS_REMOVAL.read(untried.candidate.rank) == 1;
        let mut exits = self.records[untried.number as usize].exits;
        if leaves {
            self.tree.load_child_without_stone(untried, terrain, state);
            if self.params.exit.is_none() {
                exits.remove(hop.to);
            }
        } else {
            self.tree.load_child(untried, terrain, state);
        }
        let pull = Pull { from: hop.from, to: (!leaves).then_some(hop.to) };
        let record = Record { parent: Some((untried.number, pull)), exits };
        self.expand(state, record, TreeNode { weight: untried.path_weight(), ..untried.node })
    }

    fn pulls_to_best(&self) -> Vec<Pull> {
        let parent_of = |number: u32| self.records.get(number as usize)?.parent;
        let links = std::iter::successors(parent_of(self.best_node), |&(parent, _)| parent_of(parent));
        let mut pulls: Vec<Pull> = links.map(|(_, pull)| pull).collect();
        pulls.reverse();
        pulls
    }

    fn rank(&self, position: &MacroMove<N>) -> u64 {
        let stones = position.stones;
        let clearance = |cell| usize::from(self.clearance[usize::from(cell)].min(CLEAR_OF_GOALS));
        ON_BOARD.of(stones.count())
            | REGIONS.of(position.regions.into())
            | ON_GOALS.of((stones & self.goals).count())
            | BLOCKED_LINKS.of(self.tables.rooms.blocked_links(stones - self.goals).into())
            | CROWDING.of(usize::from(u16::MAX) - stones.into_iter().map(clearance).sum::<usize>())
    }

    /// Adds a node for `state` with its moves, unless it is known or some stone could never leave.
    /// `parent` already has the weight of the move that led here.
    fn expand(
        &mut self,
        state: &ExpandedState<N>,
        record: Record<N>,
        parent: TreeNode<N>,
    ) -> Result<(), Halt> {
        let (terrain, here) = (self.tables.terrain, &state.here);
        let unused_starts = if self.params.exit.is_some() { terrain.goals } else { record.exits };
        if !self.seen.insert(state.hash()) || !self.match_starts(state, unused_starts) {
            return Ok(());
        }
        // A stone that can leave has that one move. Any other has every pull.
        let (mut removals, mut pulls) = (Vec::new(), Vec::new());
        let mut moves = Vec::new();
        for from in here.movable(terrain) {
            self.tables.budget.check()?;
            moves.clear();
            here.extend(terrain, from, u16::MAX, &mut moves);
            match self.removal(state, &moves, record.exits) {
                Some(removal) => removals.push(removal),
                None => pulls.extend(moves.iter().filter_map(|step| self.pull(state, step))),
            }
        }
        let rank = self.rank(here);
        let mut candidates = weigh(removals, pulls, rank);
        let best_rank = parent.best_rank.min(rank);
        let cell = self.tree.space.cell(ON_GOALS.and_above(best_rank));
        let node = TreeNode { stones: here.stones, best_rank, cell, ..parent };
        let number = self.tree.add(node, state, &mut candidates)?;
        self.records.push(record);
        if rank < self.best_rank {
            (self.best_rank, self.best_node) = (rank, number);
        }
        Ok(())
    }

    /// A pull that leaves its stone on the board, unless it leads to a dead or known position.
    fn pull(&mut self, state: &ExpandedState<N>, step: &MacroMove<N>) -> Option<Candidate> {
        if self.tables.dead_patterns.any(step.to, step.stones, step.player) {
            return None;
        }
        let rank = self.rank(step) | CHANCE.of(usize::from(self.random.u8(..) / 2));
        (!self.seen.contains(&state.hash_after(step))).then_some(Candidate {
            weight: ORDINARY,
            rank,
            hop: step.hop(),
        })
    }

    /// The move by which a stone leaves the board, out of all its `moves`, which come shortest first.
    fn removal(
        &mut self,
        state: &ExpandedState<N>,
        moves: &[MacroMove<N>],
        exits: Bits<N>,
    ) -> Option<Candidate> {
        let (here, uses_far_starts) = (&state.here, self.params.uses_far_starts);
        let may_leave = |step: &&MacroMove<N>| exits.contains(step.to) && self.may_leave(state, step);
        let step =
            if uses_far_starts { moves.iter().rfind(may_leave) } else { moves.iter().find(may_leave) }?;
        let after = MacroMove::standing(self.tables.terrain, here.stones.without(step.from), step.player);
        let nearest = moves.iter().find(|step| exits.contains(step.to))?.length;
        let distance = if self.params.farthest_first { FARTHEST.saturating_sub(nearest) } else { nearest };
        let rank = ON_BOARD.of(after.stones.count())
            | removal::IS_ON_GOAL.of(self.goals.contains(step.from).into())
            | removal::REGIONS.of(after.regions.into())
            | removal::DISTANCE
                .of(usize::from(distance) + usize::from(self.random.u16(0..=self.params.noise)))
            | IS_REMOVAL.of(1);
        Some(Candidate { weight: ORDINARY, rank, hop: step.hop() })
    }

    /// Whether a move to an exit may take its stone off the board.
    fn may_leave(&mut self, state: &ExpandedState<N>, step: &MacroMove<N>) -> bool {
        if self.goals.contains(step.from) && step.length < self.params.least_pulls {
            return false;
        }
        if self.params.exit.is_some() {
            return true;
        }
        let puzzle = self.tables.puzzle;
        let start = puzzle.start_position().stone_on(step.to);
        // A start cell that is a goal too is no way out of the goal area.
        let is_clear = self.params.least_pulls == 0 || !self.goals.contains(step.to);
        if !is_clear || puzzle.traits[start].colour != usize::from(state.colour(step.from)) {
            return false;
        }
        // With this stone held to this start cell, each of the others must still have one.
        let mut costs = vec![PushMatching::BARRED; puzzle.traits.len()];
        costs[start] = 0;
        self.matching.total_with(state.here.stones.count_below(step.from), &costs).is_some()
    }

    /// Whether each stone can be pulled to one of `unused_starts`, of its own and of its colour.
    fn match_starts(&mut self, state: &ExpandedState<N>, unused_starts: Bits<N>) -> bool {
        let (puzzle, distances) = (self.tables.puzzle, self.tables.distances);
        let starts = puzzle.start_position().cells();
        let mut stones = state.here.stones.into_iter();
        for row in 0..starts.len() {
            let costs = self.matching.change_row(row);
            // The rows of the stones that have left take up any column.
            let Some(cell) = stones.next() else {
                costs.fill(0);
                continue;
            };
            let pulls = distances.row(distances.row_of(puzzle, cell, state.here.player));
            for (start, cost) in costs.iter_mut().enumerate() {
                let fits = unused_starts.contains(starts[start])
                    && puzzle.traits[start].colour == usize::from(state.colour(cell));
                *cost = if fits && pulls[start] != FAR { 0 } else { PushMatching::BARRED };
            }
        }
        self.matching.solve().is_some()
    }
}

/// All the moves of a position of this `rank`, with their weights.
fn weigh(mut removals: Vec<Candidate>, mut pulls: Vec<Candidate>, rank: u64) -> Vec<Candidate> {
    if removals.is_empty() {
        // Three advisors: any gain at all, a goal cleared, and a link between rooms opened. None splits the floor.
        let splits_nothing = |after| REGIONS.read(after) <= REGIONS.read(rank);
        advise(&mut pulls, |after| CROWDING.and_above(after) < CROWDING.and_above(rank));
        advise(&mut pulls, |after| ON_GOALS.read(after) < ON_GOALS.read(rank) && splits_nothing(after));
        advise(&mut pulls, |after| {
            BLOCKED_LINKS.read(after) < BLOCKED_LINKS.read(rank) && splits_nothing(after)
        });
    } else {
        // The best removal, and the best that leaves fewer regions than there are blocked links. The two counts are
        // compared on purpose: the more links are blocked, the more a removal may leave the floor split.
        advise(&mut removals, |_| true);
        advise(&mut removals, |after| removal::REGIONS.read(after) < BLOCKED_LINKS.read(rank));
        for pull in &mut pulls {
            pull.weight = NEEDLESS;
        }
    }
    pulls.append(&mut removals);
    pulls
}

/// Makes the best of the candidates whose rank `gains` weightless.
fn advise(candidates: &mut [Candidate], gains: impl Fn(u64) -> bool) {
    let gaining = candidates.iter_mut().filter(|candidate| gains(candidate.rank));
    if let Some(best) = gaining.min_by_key(|candidate| candidate.rank) {
        best.weight = ADVISED;
    }
}
