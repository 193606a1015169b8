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
use crate::search::effort::{Effort, MICROSECOND, Stopwatch};
use crate::search::storage::Seeded;
use crate::search::{Budget, Halt, Meter};
use crate::sokoban::analysis::{Distances, FAR, Rooms};
use crate::sokoban::bitboard::{Bits, Cell, Patterns, Terrain};
use crate::sokoban::feature_space::{
    Arrangement, Candidate, ExpandedState, MoveSample, SearchTree, TreeNode, Untried, ZobristHash,
};
use crate::sokoban::matching::PushMatching;
use crate::sokoban::model::{MacroMove, Sokoban, has_too_many_moves};

// The weights of moves. Within a cell of the feature space, the path with the least total weight is extended first.
const ADVISED: u16 = 0;
const ORDINARY: u16 = 1;
/// The weight of pulling a stone aside although another could leave.
const NEEDLESS: u16 = 2;

/// A stone that is so many steps from the goals is out of the way; pulling it further gains nothing.
const CLEAR_OF_GOALS: u16 = 12;
/// What distances are taken from, to put the farthest first.
const FARTHEST: u16 = 1000;
/// Where it looks at only some moves, it stops once so many stones can leave. More make a better order, more slowly.
const ENOUGH_REMOVALS: usize = 3;
/// Past so many stones, it looks only for one that can leave, and parks none.
const NEAREST_STONES: usize = 24;
/// Its expansions are still slow there, so each counts against its patience once for every such effort that it takes.
const USUAL_EXPANSION: Effort = 200 * MICROSECOND;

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

/// The sums over a position's stones that its rank needs.
#[derive(Clone, Copy)]
struct Sums {
    on_board: usize,
    on_goals: usize,
    clearance: usize,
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
    /// Whether the level has so many moves that it looks at only some.
    is_sampling: bool,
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
            is_sampling: has_too_many_moves(tables.puzzle),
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
            let stopwatch = Stopwatch::start();
            search.try_move(&untried, &mut state)?;
            let count =
                if search.is_sampling { 1 + (stopwatch.elapsed() / USUAL_EXPANSION) as usize } else { 1 };
            idle = if ON_GOALS.and_above(search.best_rank) < best_cell { 0 } else { idle + count };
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

    fn clearance(&self, cell: Cell) -> usize {
        usize::from(self.clearance[usize::from(cell)].min(CLEAR_OF_GOALS))
    }

    fn sums(&self, stones: Bits<N>) -> Sums {
        Sums {
            on_board: stones.count(),
            on_goals: (stones & self.goals).count(),
            clearance: stones.into_iter().map(|cell| self.clearance(cell)).sum(),
        }
    }

    /// The rank after a move, given the sums `before` it.
    fn rank(&self, before: Sums, step: &MacroMove<N>) -> u64 {
        let is_goal = |cell| usize::from(self.goals.contains(cell));
        let clearance = before.clearance + self.clearance(step.to) - self.clearance(step.from);
        ON_BOARD.of(before.on_board)
            | REGIONS.of(step.regions.into())
            | ON_GOALS.of(before.on_goals + is_goal(step.to) - is_goal(step.from))
            | BLOCKED_LINKS.of(self.tables.rooms.blocked_links(step.stones - self.goals).into())
            | CROWDING.of(usize::from(u16::MAX) - clearance)
    }

    /// The stones that can be pulled. Where not all will be looked at, the likeliest to leave well come first: parked
    /// ones, then those that open a closed area, then those near the `last` stone that was pulled.
    fn movable(&self, here: &MacroMove<N>, last: Cell) -> Vec<Cell> {
        let (terrain, board) = (self.tables.terrain, &self.tables.puzzle.board);
        let mut movable = Vec::from_iter(here.movable(terrain));
        if self.is_sampling {
            let fences = terrain.beside(terrain.floor - here.stones - here.reach);
            let distance = |cell| board.point(cell).manhattan(board.point(last));
            movable.sort_by_cached_key(|&cell| {
                (self.goals.contains(cell), !fences.contains(cell), distance(cell))
            });
        }
        movable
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
        let (mut moves, sums) = (Vec::new(), self.sums(here.stones));
        let sample = MoveSample::new(&self.tables.puzzle.board, terrain, here, record.exits, state.hash());
        let last = record.parent.map_or(here.player, |(_, pull)| pull.from);
        for (count, from) in self.movable(here, last).into_iter().enumerate() {
            self.tables.budget.check()?;
            moves.clear();
            let wanted = if count < NEAREST_STONES { ENOUGH_REMOVALS } else { 1 };
            if !self.is_sampling {
                here.extend(terrain, from, u16::MAX, &mut moves);
            } else if removals.len() < wanted {
                sample.extend(from, &mut moves);
            }
            match self.removal(state, &moves, record.exits) {
                Some(removal) => removals.push(removal),
                None if self.is_sampling && count >= NEAREST_STONES => {}
                None => pulls.extend(moves.iter().filter_map(|step| self.pull(state, sums, step))),
            }
        }
        let rank = self.rank(sums, here);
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
    fn pull(&mut self, state: &ExpandedState<N>, before: Sums, step: &MacroMove<N>) -> Option<Candidate> {
        if self.tables.dead_patterns.any(step.to, step.stones, step.player) {
            return None;
        }
        let rank = self.rank(before, step) | CHANCE.of(usize::from(self.random.u8(..) / 2));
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
